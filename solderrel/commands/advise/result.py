"""The result of `advise`. Field names are JSON keys; those with ``repr=False`` are internal."""

from collections.abc import Mapping
from dataclasses import field
from typing import Any, Literal, TypeAlias

from solderrel.design.assembly import Skipped
from solderrel.engine.changes import Scope
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import ShownTarget
from solderrel.engine.spreads import Unknown
from solderrel.engine.verdict import Certainty, Verdict
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.words import brief_repr

Standing: TypeAlias = Literal["misses", "near", "clear", "no-target"]
_UNEXPLAINED = 3.0


@frozen
class Observed:
    """When a part was seen to crack, in the user's own unit."""

    value: float
    unit: str
    years: float | None = None
    """The same, where it is known."""


@frozen
class Gain:
    """One change, as the model sees it."""

    lever: str
    description: str
    scope: Scope
    life_factor: float
    """On the part's years to the target's fraction; of two for one, on those of the pair."""
    years_to_target: float
    board_years_to_target: float | None
    """None if the change leaves another part unassessed."""
    meets_target: bool | None
    """Of the board."""
    observed: float | None
    """The observed life times the factor, in its unit."""
    inputs: Mapping[str, Any]
    """What to state in the assembly file, and what to remove from it."""
    removed: tuple[str, ...]
    caveats: tuple[str, ...]
    is_advisable: bool = field(repr=False)


@frozen
class Unseen:
    """A change that may well matter, but for which the model gives no number."""

    lever: str
    description: str
    reason: str


@frozen
class PartAdvice:
    refs: tuple[str, ...]
    model: str
    standing: Standing
    years_to_target: float
    failure_share: float
    """Of the board's failures."""
    anchored: bool
    """On the part's test."""
    observed: Observed | None
    changes: tuple[Gain, ...]
    """The greatest gain first."""
    not_modelled: tuple[Unseen, ...]
    parts: tuple[PartPrediction, ...] = field(repr=False)

    @property
    def is_unexplained(self) -> bool:
        """Whether it cracked so far below the low end of its range that the cause is another."""
        seen = self.observed.years if self.observed else None
        return bool(seen and seen * _UNEXPLAINED < self.parts[0].years_to_target_range.low)


@frozen
class PlanStep:
    """A change made on top of those before it."""

    refs: tuple[str, ...]
    """None for a change of the whole board."""
    lever: str
    description: str
    board_years_to_target: float
    meets_target: bool


@frozen
class Advice:
    name: str
    source: str
    verdict: Verdict
    certainty: Certainty | None
    doubts: tuple[Doubt, ...]
    target: ShownTarget | None
    board_years_to_target: float | None
    plan: tuple[PlanStep, ...]
    """Only for a board whose lives earn no pass."""
    parts: tuple[PartAdvice, ...]
    more_parts: int
    """Others that miss or near the target."""
    unknowns: tuple[Unknown, ...]
    skipped: tuple[Skipped, ...]
    """The parts that could not be assessed."""
    warnings: tuple[Notice, ...]
    prediction: Prediction = field(repr=False)

    __repr__ = brief_repr
