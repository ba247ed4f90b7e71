"""Pieces that many results share. Field names are JSON keys."""

from collections.abc import Sequence
from dataclasses import field

from solderrel.design.assembly import CONSERVATIVE_CHANCE, Target
from solderrel.design.load import Load
from solderrel.design.mission import Phase
from solderrel.frozen import frozen
from solderrel.units import TEMPERATURE, TIME

CREDIBLE_YEARS = 100
"""Beyond this a fatigue life says only that the part is not the limit."""
INLINE = {"inline": True}
"""As a field's metadata: JSON holds the items of this mapping in the field's place."""


@frozen
class Range:
    low: float
    high: float


@frozen
class ShownTarget:
    years: float | None
    max_failed: float
    conservative: bool
    """Whether the verdict was judged on the low end of the range."""
    chance: float | None = None
    """The chance of meeting it that was demanded."""
    cycles: float | None = None
    """Where it was stated so."""


@frozen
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
    phase: str | None = None
    """None if it acts throughout."""
    is_counted: bool = field(default=False, repr=False)
    """It comes from a log, and its name holds its temperatures."""


@frozen
class ShownPhase:
    name: str
    years: float | None
    """As stated. The last phase runs on."""
    start_years: float
    damage_share: float | None
    """Of the damage by the target's years, with each part weighed by its share of the failures."""


def shown_target(target: Target) -> ShownTarget:
    """Return a target as results give it."""
    conservative = target.chance == CONSERVATIVE_CHANCE
    return ShownTarget(
        target.years, target.max_failed.value, conservative, target.chance, target.cycles
    )


def shown_load(load: Load, phases: Sequence[Phase] = ()) -> ShownLoad:
    """Return a load as results give it."""
    cold, hot = TEMPERATURE.shown(load.cold), TEMPERATURE.shown(load.hot)
    hot_dwell, cold_dwell, ramp = map(TIME.shown, (load.hot_dwell, load.cold_dwell, load.ramp))
    phase = phases[load.phase].title if phases and load.phase is not None else None
    timing = hot_dwell, cold_dwell, ramp, load.per_day, load.count
    return ShownLoad(load.name, cold, hot, *timing, load.power, phase, bool(load.duration))
