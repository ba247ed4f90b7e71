"""The result of `predict`. Field names are JSON keys; those with ``repr=False`` are internal."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import ShownInput
from solderrel.design.vendor_test import has_test
from solderrel.engine.assessment import Assessment
from solderrel.engine.lives import Validation
from solderrel.engine.mechanism import Design, Finding
from solderrel.engine.shown import INLINE, Range, ShownLoad, ShownPhase, ShownTarget
from solderrel.engine.spreads import IfTested, Unknown
from solderrel.engine.verdict import Certainty, Verdict
from solderrel.engine.working import Working
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.words import brief_repr

Gate: TypeAlias = Literal["part", "board"]


@dataclass(frozen=True, slots=True)
class LoadLife:
    """A part under one load."""

    name: str
    characteristic_cycles: float
    damage_share: float
    """Of the damage by the target's years; with no target, by the characteristic life."""
    details: Mapping[str, float]


@frozen
class ModelLife:
    """A part by one model, for setting models side by side."""

    model: str
    characteristic_years: float
    years_to_target: float
    years_to_target_range: Range
    fraction_failed: float | None
    range_factors: Range
    loads: tuple[LoadLife, ...]
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class PartPrediction:
    """One part's life, with its range and the inputs behind it.

    Lives are of one whole part. A life that no load ever uses up is infinite.
    """

    ref: str
    family: str
    solder: str
    model: str
    law: str | None
    """What carried its test to the field, if it has one: its model, or an acceleration law."""
    beta: float
    quantity: int
    characteristic_years: float
    """Until 63.2 % have cracked, before any redundancy or constant rate."""
    years_to_target: float
    """Until the target's fraction of this part has failed."""
    years_to_target_range: Range
    fraction_failed: float | None
    """At the target's years, by the central prediction."""
    failure_share: float
    """Of the board's failures, until the target's fraction has failed."""
    failure_free_years: float | None
    """Only with the three-parameter Weibull."""
    range_factors: Range
    validation: Validation
    loads: tuple[LoadLife, ...]
    phase_shares: tuple[float, ...]
    """Each phase's share of its damage."""
    inputs: Mapping[str, ShownInput]
    warnings: tuple[Notice, ...]
    models: tuple[ModelLife, ...] | None
    """Only when all models are asked for."""
    part: Part = field(repr=False)
    design: Design = field(repr=False, compare=False)
    """Shared by the sites that were computed as one."""
    working: Working = field(repr=False, compare=False)

    __repr__ = brief_repr

    @property
    def is_anchored(self) -> bool:
        """Whether its life rests on a test of its own."""
        return has_test(self.design.inputs)

    @property
    def worst_load(self) -> LoadLife | None:
        """The load that does most damage, if any does, in the phase that does most."""
        damaging = [load for load in self.loads if load.damage_share > 0]
        if len(self.phase_shares) > 1:
            # A log's damage is spread over many loads, so one of a mild phase may outweigh each.
            worst = self.phase_shares.index(max(self.phase_shares))
            own = {load.name for load in self.working.loads if load.phase in (None, worst)}
            damaging = [load for load in damaging if load.name in own]
        return max(damaging, key=lambda load: load.damage_share, default=None)


@frozen
class BoardPrediction:
    """The assessed parts in series. The ranges hold 90 % of the samples of their errors."""

    fraction_failed: float | None = None
    years_to_target: float | None = None
    fraction_failed_range: Range | None = None
    years_to_target_range: Range | None = None
    probability_of_meeting_target: float | None = None
    unvalidated_share: float | None = None
    """Of its failures, those of the parts whose life no test validates."""


@frozen
class ChangedInput:
    key: str
    old: Any
    new: Any
    unit: str | None


@frozen
class ChangedPart:
    ref: str
    old_years_to_target: float | None
    new_years_to_target: float | None
    life_ratio: float | None = None
    """New over old: of the characteristic life or the years to target, whichever moved more."""
    inputs: tuple[ChangedInput, ...] = ()
    status: str | None = None
    """Of a part that came or went: how the other revision skips it, if it is there at all."""


@frozen
class ChangedMargin:
    """The least margin of a mechanism that gives no life."""

    subject: str
    old: float
    new: float
    is_regression: bool


@frozen
class Comparison:
    """A prediction against a stored one."""

    file: str
    margin: float
    added: tuple[ChangedPart, ...]
    removed: tuple[ChangedPart, ...]
    better: tuple[ChangedPart, ...]
    worse: tuple[ChangedPart, ...]
    unchanged: int
    beyond_margin: tuple[str, ...]
    """The references of the worse parts that lost more than the margin."""
    gate: Gate
    """Whose life must keep within the margin: each part's, or the board's."""
    board_life_ratio: float | None
    least_margins: tuple[ChangedMargin, ...]
    is_regression: bool
    warnings: tuple[Notice, ...]
    lost_life: bool = field(repr=False, default=False)
    """Whether the lives alone miss the gate."""


@dataclass(frozen=True)
class Prediction:
    """One assembly's parts, worst first, and the board's verdict."""

    name: str
    source: str
    verdict: Verdict
    certainty: Certainty | None = None
    doubts: tuple[Doubt, ...] = ()
    accepted_doubts: tuple[Doubt, ...] = ()
    law: str | None = None
    """Those of the parts that have a test."""
    board: BoardPrediction = field(default_factory=BoardPrediction)
    target: ShownTarget | None = None
    phases: tuple[ShownPhase, ...] = ()
    loads: tuple[ShownLoad, ...] = ()
    """Of the air in the box. Where the power varies, each heated part has its own."""
    parts: tuple[PartPrediction, ...] = ()
    other_results: Mapping[str, object] = field(default_factory=dict, metadata=INLINE)
    """Those of the mechanisms that were asked for, each under its own key."""
    skipped: tuple[Skipped, ...] = ()
    warnings: tuple[Notice, ...] = ()
    errors: tuple[str, ...] = ()
    top_unknown: Unknown | None = None
    """The input that is most worth finding out, where it was looked for."""
    if_tested: IfTested | None = None
    """Likewise, the site that is most worth testing."""
    baseline: Comparison | None = None
    headline: str = field(repr=False, default="ERROR")
    unknowns: tuple[Unknown, ...] = field(repr=False, default=())
    sites: tuple[PartPrediction, ...] = field(repr=False, default=())
    """The parts and the other mechanisms' sites, in one ranking."""
    findings: tuple[Finding, ...] = field(repr=False, default=())
    deciding: Finding | None = field(repr=False, default=None)
    """The finding that sets the verdict, where the lives alone would give a better one."""
    assembly: Assembly = field(repr=False, default=Assembly(""))
    assessment: Assessment | None = field(repr=False, default=None, compare=False)
    """For an analysis that goes on to change the board; None if no site has a life."""
    scope: str = field(repr=False, default="")
    """What the headline says after the verdict."""

    __repr__ = brief_repr

    def __getattr__(self, name: str) -> Any:
        results = vars(self).get("other_results", {})
        if name in results:
            return results[name]
        raise AttributeError(f"a prediction has no attribute {name!r}")

    @property
    def findings_by_key(self) -> dict[str, Finding]:
        """The findings, each by the key under which JSON holds its result."""
        results = self.other_results.items()
        return {key: each for key, held in results for each in self.findings if each.result is held}

    def misses_alone(self, part: PartPrediction) -> bool:
        """Return whether one such part would miss the target on a board of its own."""
        if self.target is None or self.target.years is None:
            return False
        judged = (
            part.years_to_target_range.low if self.target.conservative else part.years_to_target
        )
        return judged < self.target.years


@frozen
class Batch:
    """One prediction for each file."""

    assemblies: Sequence[Prediction]

    @property
    def warnings(self) -> list[Notice]:
        return [notice for each in self.assemblies for notice in each.warnings]
