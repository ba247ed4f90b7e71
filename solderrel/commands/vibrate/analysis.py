"""A board's margins with the engine's verdict on them, and what to change."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from solderrel.design.assembly import Assembly
from solderrel.engine.shown import INLINE
from solderrel.engine.verdict import Verdict, judge
from solderrel.mechanisms.vibration.analysis import finding_of
from solderrel.mechanisms.vibration.remedies import remedies
from solderrel.mechanisms.vibration.result import Remedy, Vibration
from solderrel.notices import Doubt, Notice, Topic


@dataclass(frozen=True)
class JudgedVibration:
    name: str
    source: str
    verdict: Verdict
    vibration: Vibration = field(metadata=INLINE)
    changes: Sequence[Remedy]
    doubts: tuple[Doubt, ...]
    accepted_doubts: tuple[Doubt, ...]
    warnings: tuple[Notice, ...]
    headline: str = field(repr=False)


def judged(assembly: Assembly, result: Vibration) -> JudgedVibration:
    """Judge the margins alone: a part with no life in temperature cycles still has one."""
    notices = [
        *(notice for notice in assembly.notices if notice.topic is not Topic.OTHER_PARTS),
        *result.notices,
    ]
    if not result.loads:
        headline = (
            'NO TARGET: these are the modes alone. For margins, give --vibration or --shock; '
            '"solderrel catalog vibration" lists the profiles.'
        )
        return JudgedVibration(
            assembly.name, assembly.source, "no-target", result, (), (), (), (*notices,), headline
        )
    finding = finding_of(result)
    waived = [each for each in assembly.skipped if each.kind == "waived"]
    judgement = judge(None, assembly.target, notices=notices, skipped=waived, findings=[finding])
    return JudgedVibration(
        name=assembly.name,
        source=assembly.source,
        verdict=judgement.verdict,
        vibration=result,
        changes=remedies(result.study),
        doubts=judgement.doubts,
        accepted_doubts=judgement.accepted_doubts,
        warnings=(*notices, *judgement.notices),
        headline=f"{judgement.headline}: {finding.summary}",
    )
