"""Pieces that many results share. Field names are JSON keys."""

from dataclasses import dataclass

from solderrel.design.assembly import CONSERVATIVE_CHANCE, Target
from solderrel.design.load import Load
from solderrel.units import TEMPERATURE, TIME

INLINE = {"inline": True}
"""As a field's metadata: JSON holds the items of this mapping in the field's place."""


@dataclass(frozen=True)
class Range:
    low: float
    high: float


@dataclass(frozen=True)
class ShownTarget:
    years: float | None
    max_failed: float
    conservative: bool
    """Whether the verdict was judged on the low end of the range."""
    chance: float | None = None
    """The chance of meeting it that was demanded."""


@dataclass(frozen=True)
class ShownLoad:
    name: str
    cold_c: float
    hot_c: float
    hot_dwell_min: float
    cold_dwell_min: float
    ramp_min: float
    per_day: float
    count: float
    power: str


def shown_target(target: Target) -> ShownTarget:
    """Return a target as results give it."""
    conservative = target.chance == CONSERVATIVE_CHANCE
    return ShownTarget(target.years, target.max_failed.value, conservative, target.chance)


def shown_load(load: Load) -> ShownLoad:
    """Return a load as results give it."""
    cold, hot = TEMPERATURE.shown(load.cold), TEMPERATURE.shown(load.hot)
    hot_dwell, cold_dwell, ramp = map(TIME.shown, (load.hot_dwell, load.cold_dwell, load.ramp))
    return ShownLoad(
        load.name, cold, hot, hot_dwell, cold_dwell, ramp, load.per_day, load.count, load.power
    )
