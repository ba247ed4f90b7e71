"""From board files and their overrides to an assembly in which every footprint is accounted for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.assembly import Assembly, Skipped
from solderrel.design.families import AREA_ARRAYS
from solderrel.design.inputs import Input, Inputs
from solderrel.errors import InputError
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.assemble import overrides as corrections
from solderrel.readers.boards.assemble.bare_board import bare_board
from solderrel.readers.boards.assemble.mirrors import mirrored_partners
from solderrel.readers.boards.assemble.panels import name_footprints
from solderrel.readers.boards.assemble.parts import Entry, entry_of
from solderrel.readers.boards.formats.bom import listed
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.readers.boards.formats.registry import read_layout
from solderrel.readers.boards.identify.classify import Verdict, classify
from solderrel.readers.boards.identify.package import Skip
from solderrel.readers.boards.identify.roles import letters, natural_order
from solderrel.units import MM

_STIFF_FAMILIES = (*AREA_ARRAYS, "qfn", "lccc")
_SMALLEST_MIRRORED = 3 * MM
_UNASSESSED = Notice(
    "unassessed-parts",
    "The board cannot pass until an assembly file waives or describes each part that is not "
    'assessed. "solderrel import BOARD --output assembly.toml" starts one, with the waivers.',
    topic=Topic.OTHER_PARTS,
)


def read_board(
    files: Sequence[Path],
    bom: Path | None = None,
    overrides: Sequence[corrections.Override] = (),
    stated: Inputs | None = None,
) -> Assembly:
    """Return a board's assembly, without loads. ``stated`` is the user's ``[board]`` table."""
    if not files:
        raise InputError("names no file", "Give the board's file.", place="board, file")
    return assembly_of(read_layout(files, bom), files[0], overrides, stated or {})


def assembly_of(
    layout: Layout, path: Path, overrides: Sequence[corrections.Override], stated: Inputs
) -> Assembly:
    """Do as `read_board` with a layout that is already read."""
    try:
        board, board_notices = bare_board(layout, stated)
    except InputError as error:
        raise error.at(file=path) from None
    entries, boards = _entries(layout.footprints)
    unlisted = {
        e.part.ref for e, f in zip(entries, layout.footprints, strict=True) if f.missing_from_bom
    }
    entries, override_notices = corrections.apply(entries, overrides)
    entries = sorted(_with_mirrors(entries), key=lambda entry: natural_order(entry.part.ref))
    parts = tuple(entry.part for entry in entries if not entry.skip)
    notices = _notices(layout, boards, [part.ref for part in parts if part.ref in unlisted], stated)
    if any(entry.skip and entry.skip.kind == "unassessed" for entry in entries):
        override_notices.append(_UNASSESSED)
    return Assembly(
        name=Path(path.name.removesuffix(".gz")).stem,
        source=str(path),
        board=board,
        parts=parts,
        skipped=tuple(
            Skipped(
                entry.part.ref,
                entry.skip.kind,
                entry.skip.reason,
                None if entry.is_copy else entry.part.placement,
                entry.is_copy,
            )
            for entry in entries
            if entry.skip
        ),
        notices=(*notices, *board_notices, *override_notices),
    )


def _entries(footprints: Sequence[Footprint]) -> tuple[list[Entry], int]:
    naming = name_footprints(footprints)
    copy = Skip("waived", f"a copy on another of the panel's {naming.boards} boards")
    verdicts: dict[object, Verdict] = {}
    entries = []
    for number, (ref, footprint) in enumerate(zip(naming.refs, footprints, strict=True)):
        alike = replace(footprint, ref=letters(footprint.ref), x=0, y=0, rotation=0)
        if alike not in verdicts:
            verdicts[alike] = classify(footprint)
        entry = entry_of(ref, footprint, verdicts[alike])
        entries.append(
            replace(entry, skip=copy, is_copy=True) if number in naming.copies else entry
        )
    return entries, naming.boards


def _with_mirrors(entries: Sequence[Entry]) -> Iterator[Entry]:
    placements = {
        part.ref: part.placement
        for part in (entry.part for entry in entries if _stiffens_board(entry))
        if part.placement and min(part.placement.size or (0,)) >= _SMALLEST_MIRRORED
    }
    partners = mirrored_partners(placements)
    for entry in entries:
        part = entry.part
        if part.ref in partners:
            found = {"mirrored": Input(True, "file", f"back to back with {partners[part.ref]}")}
            yield replace(entry, part=replace(part, inputs=found | dict(part.inputs)))
        else:
            yield entry


def _stiffens_board(entry: Entry) -> bool:
    """A waived package is still there."""
    if entry.is_copy or (entry.skip and entry.skip.kind != "waived"):
        return False
    inputs = entry.part.inputs
    if "family" in inputs:
        return inputs["family"].value in _STIFF_FAMILIES
    listed = BUILT_IN.find("package", inputs["package"].value) if "package" in inputs else None
    return listed is not None and listed["family"] in _STIFF_FAMILIES


def _notices(layout: Layout, boards: int, unlisted: list[str], stated: Inputs) -> Iterator[Notice]:
    if all(footprint.pads is None for footprint in layout.footprints):
        yield Notice(
            "placement-only",
            "A placement file cannot show what it omits, and exports often leave parts out: check "
            "that your largest packages are listed. Packages were told from names alone.",
        )
        if len(sides := {footprint.side for footprint in layout.footprints}) == 1:
            yield Notice(
                "one-side",
                f"Only the {sides.pop()} side is placed. If the other has parts too, give both "
                "files in board.file.",
            )
    if boards > 1:
        yield Notice("panel", f"The file is a panel of {boards} boards. The result is for one.")
    if unlisted:
        message = (
            f"Placed but not in the bill of materials, so taken as fitted: {listed(unlisted)}."
        )
        yield Notice("not-in-bom", message)
    settled = "default-thickness" if {"thickness", "layers"} & stated.keys() else ""
    yield from (Notice(code, message) for code, message in layout.notes if code != settled)
