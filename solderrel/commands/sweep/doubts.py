"""Why the points of a sweep that meet the target might still not pass a prediction."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.commands.sweep.axis import Axis
from solderrel.commands.sweep.what_if import Outcomes, WhatIf
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input
from solderrel.design.keys import PART
from solderrel.design.overrides import with_inputs
from solderrel.engine.batches import with_numbers
from solderrel.engine.mechanism import Finding
from solderrel.engine.prediction import Prediction
from solderrel.engine.verdict import answer_of
from solderrel.notices import Doubt, Topic
from solderrel.readers.unusual_values import unusual_values

_SAID_ELSEWHERE = (Topic.OTHER_PARTS, Topic.OWN_TEST)
"""The sweep lists its own unassessed parts, and a test may be long enough at other points."""


def sweep_doubts(study: WhatIf, outcomes: Outcomes, prediction: Prediction) -> tuple[Doubt, ...]:
    """Return the doubts of the assembly as it is that hold throughout, and those of the values."""
    target = study.service.target
    if not target.years:
        return ()
    doubts = [
        doubt
        for doubt in prediction.doubts
        if doubt.topic not in _SAID_ELSEWHERE and doubt.code not in outcomes.denials
    ]
    doubts += filter(None, (not_swept(study, finding) for finding in prediction.findings))
    doubts += _unusual_passes(study, outcomes)
    return tuple(doubt for doubt in dict.fromkeys(doubts) if doubt.code not in target.accept)


def not_swept(study: WhatIf, finding: Finding) -> Doubt | None:
    """Return a doubt unless a margin passes as it is, and is the same at every point."""
    if moving := [axis.key for axis in study.axes if axis.key in finding.rests_on]:
        return Doubt(
            "not-swept",
            f"Only lives are swept, but the margin in {finding.subject} moves with "
            f"{' and '.join(moving)} too: run predict at the value that you choose. As it is: "
            f"{finding.summary}",
        )
    if answer_of(finding) == "pass":
        return None
    message = f"Only lives are swept, and {finding.subject} would pass at no point."
    return Doubt("not-swept", f"{message} {finding.summary}")


def _unusual_passes(study: WhatIf, outcomes: Outcomes) -> Iterator[Doubt]:
    """A slip of unit in the values would otherwise give a limit with no word of warning."""
    meets = (outcomes.margin >= 1).reshape(len(study.axes[0].values), -1)
    for place, axis in enumerate(study.axes):
        passing = np.flatnonzero(meets.any(axis=1 - place))
        if axis.is_numeric and passing.size:
            for end in dict.fromkeys(passing[[0, -1]].tolist()):
                if assembly := _typed_in(study, axis, axis.values[end]):
                    yield from unusual_values(assembly, study.service.catalog)


def _typed_in(study: WhatIf, axis: Axis, value: float) -> Assembly | None:
    """Return the assembly with a value of its board, or of the varied part, stated."""
    assembly, design = study.service.assembly, study.designs[0]
    if axis.key.startswith("board."):
        return replace(assembly, board=assembly.board.with_stated({axis.key: Input(value)}))
    if axis.key not in PART.keys or not design.mechanism.takes(axis.key):
        return None
    stated = {axis.key: with_numbers(axis.key, value, design.inputs.get(axis.key))}
    return replace(assembly, parts=(with_inputs(design.sites[0], stated),))
