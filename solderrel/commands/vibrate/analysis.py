"""A board's margins with the engine's verdict on them, and what to change."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly
from solderrel.engine.verdict import Judgement, Verdict, judge
from solderrel.frozen import frozen
from solderrel.mechanisms.vibration.analysis import finding_of, solve
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.remedies import remedies
from solderrel.mechanisms.vibration.result import Remedy, Vibration
from solderrel.mechanisms.vibration.supports import Support
from solderrel.notices import Doubt, Notice, Topic, apart_from
from solderrel.render.verdict_blocks import in_doubt

_MODES_ALONE = (
    "NO TARGET: these are the modes alone. For margins, give --vibration or --shock; "
    '"solderrel catalog vibration" lists the profiles.'
)


@frozen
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
    assembly: Assembly, catalog: Catalog, loads: Sequence[Shaking], supports: Sequence[Support]
) -> VibrationResult:
    """Find a board's modes, and each part's margin. What is given replaces the file's own."""
    return _judged(assembly, solve(assembly, catalog, loads=loads, supports=supports))


def changes_for(solved: Vibration) -> tuple[Remedy, ...]:
    """Try the changes that may raise the least margin."""
    return tuple(remedies(solved.study))


def _judged(assembly: Assembly, solved: Vibration) -> VibrationResult:
    """Judge the margins alone: a part with no life in temperature cycles still has one."""
    notices = [
        *apart_from(Topic.OTHER_PARTS, assembly.notices),
        *solved.notices,
    ]
    judgement, headline = Judgement("no-target", ""), _MODES_ALONE
    if solved.loads:
        finding = finding_of(solved)
        waived = [each for each in assembly.skipped if each.kind == "waived"]
        judgement = judge(
            None, assembly.target, notices=notices, skipped=waived, findings=[finding]
        )
        headline = " ".join(
            [f"{judgement.headline}:", finding.summary, *in_doubt(judgement.doubts)]
        )
    return VibrationResult(
        name=assembly.name,
        source=assembly.source,
        verdict=judgement.verdict,
        **vars(solved),
        changes=changes_for(solved),
        doubts=judgement.doubts,
        accepted_doubts=judgement.accepted_doubts,
        warnings=(*notices, *judgement.notices),
        headline=headline,
    )
