"""A board's margins with the engine's verdict on them, and what to change."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from solderrel.commands.vibrate import options
from solderrel.design.assembly import Assembly
from solderrel.engine.verdict import Judgement, Verdict, judge
from solderrel.errors import InputError
from solderrel.mechanisms.vibration.analysis import finding_of, solve
from solderrel.mechanisms.vibration.remedies import remedies
from solderrel.mechanisms.vibration.result import Remedy, Vibration
from solderrel.notices import Doubt, Notice, Topic
from solderrel.readers.assembly import read_assembly
from solderrel.readers.library import read_catalog
from solderrel.readers.settings import read_settings

_File: TypeAlias = str | PathLike[str]
_MODES_ALONE = (
    "NO TARGET: these are the modes alone. For margins, give --vibration or --shock; "
    '"solderrel catalog vibration" lists the profiles.'
)


@dataclass(frozen=True)
class _Judged:
    name: str
    source: str
    verdict: Verdict


@dataclass(frozen=True, repr=False)
class VibrationResult(Vibration, _Judged):
    """A board's modes, its parts' margins and the verdict. Attributes are the keys of its JSON."""

    changes: tuple[Remedy, ...]
    doubts: tuple[Doubt, ...]
    accepted_doubts: tuple[Doubt, ...]
    warnings: tuple[Notice, ...]
    headline: str = field(repr=False)

    def __repr__(self) -> str:
        return f"<VibrationResult {self.name!r}: {self.verdict}, {self.in_brief}>"


def vibrate(
    assembly: Assembly | _File,
    *,
    vibration: _File | Iterable[_File] | None = None,
    duration: str | Iterable[str] | None = None,
    unit: str | None = None,
    column: str | None = None,
    shock: str | Iterable[str] | None = None,
    support: str | Iterable[str] | None = None,
    mass: str | None = None,
    first_mode: str | None = None,
    damping: str | float | None = None,
    bom: _File | None = None,
    accept: str | Iterable[str] | None = None,
    library: _File | Iterable[_File] | None = None,
) -> VibrationResult:
    """Find a board's modes, and each part's margin under vibration and shock.

    ``assembly`` is one that was loaded, or the name of an assembly or board file. Each keyword is
    the option of ``solderrel vibrate`` with its name, and takes the same text:
    ``vibration="navmat-p9492", duration="10 min"``. One that may be repeated takes a list.

    Raises
    ------
    InputError
        For a bad file or keyword, or a board that its supports do not hold.
    """
    own_libraries = assembly.libraries if isinstance(assembly, Assembly) else ()
    catalog = read_catalog([*own_libraries, *map(Path, _listed(library))])
    loads = [
        *options.vibrations(
            _listed(vibration), _listed(duration), catalog, unit=unit, column=column
        ),
        *options.shocks(_listed(shock), catalog),
    ]
    if not isinstance(assembly, Assembly):
        assembly = read_assembly(Path(assembly), catalog, Path(bom) if bom else None)
    elif bom:
        raise InputError("bom is for a board file", "Give the file's name for the assembly.")
    assembly = options.with_board(assembly, mass=mass, first_mode=first_mode, damping=damping)
    target = assembly.target.with_stated(read_settings(catalog, accept=_listed(accept)))
    supports = options.supports(_listed(support), assembly)
    solved = solve(assembly, catalog, loads=loads, supports=supports)
    return _judged(replace(assembly, target=target), solved)


def _listed(given: object) -> list[Any]:
    if isinstance(given, Iterable) and not isinstance(given, str):
        return list(given)
    return [] if given is None else [given]


def _judged(assembly: Assembly, solved: Vibration) -> VibrationResult:
    """Judge the margins alone: a part with no life in temperature cycles still has one."""
    notices = [
        *(notice for notice in assembly.notices if notice.topic is not Topic.OTHER_PARTS),
        *solved.notices,
    ]
    judgement, headline = Judgement("no-target", ""), _MODES_ALONE
    if solved.loads:
        finding = finding_of(solved)
        waived = [each for each in assembly.skipped if each.kind == "waived"]
        judgement = judge(
            None, assembly.target, notices=notices, skipped=waived, findings=[finding]
        )
        headline = f"{judgement.headline}: {finding.summary}"
        if codes := dict.fromkeys(doubt.code for doubt in judgement.doubts):
            headline += f" In doubt: {', '.join(codes)}."
    return VibrationResult(
        name=assembly.name,
        source=assembly.source,
        verdict=judgement.verdict,
        **vars(solved),
        changes=tuple(remedies(solved.study)),
        doubts=judgement.doubts,
        accepted_doubts=judgement.accepted_doubts,
        warnings=(*notices, *judgement.notices),
        headline=headline,
    )
