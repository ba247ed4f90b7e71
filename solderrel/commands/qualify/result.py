"""The result of ``qualify``. Field names are JSON keys; those with ``repr=False`` are internal."""

from collections.abc import Mapping
from dataclasses import field
from typing import Literal, TypeAlias

from solderrel.commands.qualify.chamber_plan import ChamberRun, Plan
from solderrel.commands.qualify.inquiry import Inquiry
from solderrel.design.assembly import Skipped
from solderrel.design.inputs import Inputs, ShownInput
from solderrel.engine.outlook import Rates
from solderrel.engine.shown import Range, ShownTarget
from solderrel.engine.verdict import Certainty, Verdict
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Chain
from solderrel.notices import Doubt, Notice
from solderrel.words import brief_repr

Answer: TypeAlias = Literal["yes", "no", "cannot-tell"]
AS_VERDICT: dict[str, Verdict] = {
    "yes": "pass",
    "no": "fail",
    "cannot-tell": "incomplete",
    "no-target": "no-target",
    "no-result": "no-target",
}
"""What each of its verdicts is in the words of `predict`."""


@frozen
class Judged:
    """One measure. Its answer counts towards the verdict only if it is ``required``."""

    name: str
    label: str
    unit: str
    value: float | None
    target: float | None
    required: bool
    needed_test_cycles: float | None
    answer: Answer | None


@frozen
class Alternative:
    """The same question under another Weibull shape or law."""

    model: str
    beta: float
    test_beta: float
    recalled: bool
    needed_test_cycles: float
    run: ChamberRun | None
    answer: Answer | None


@frozen
class Qualification:
    """Values and fractions are bounds on the safe side where the test result is one."""

    verdict: Answer | Literal["no-target", "no-result"]
    certainty: Certainty | None
    doubts: tuple[Doubt, ...]
    accepted_doubts: tuple[Doubt, ...]
    law: str
    ref: str | None
    """The file's part; of a whole board, the one that its test accelerates least."""
    is_board: bool
    environment: str
    inputs: Mapping[str, ShownInput]
    category: str
    solder: str
    beta: float
    test_beta: float
    confidence: float
    test_cycles: float | None
    is_bound: bool
    cycles_factor: float
    time_factor: float
    characteristic_years: float | None
    target: ShownTarget
    fraction_failed: float | None
    fraction_failed_range: Range | None
    probability_of_meeting_target: float | None
    measures: tuple[Judged, ...]
    needed_test_cycles: float | None
    chain: Chain | None
    """iFIT's steps for the same test life, whatever the law."""
    plan: Plan | None
    alternatives: tuple[Alternative, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]
    inquiry: Inquiry = field(repr=False)
    stated: Inputs = field(repr=False)
    scope: str = field(repr=False)
    """What the verdict leaves out, in the words of `predict`."""
    cautions: tuple[Notice, ...] = field(repr=False)
    """The warnings that a yes or a plan would not stand under another assumption."""
    rates: Rates | None = field(repr=False)
    """Of the part in the field, from the result."""
    least_failed: float | None = field(repr=False)
    """At the target's years, from the upper bound that a first failure sets on the life."""

    __repr__ = brief_repr
