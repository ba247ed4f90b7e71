"""How do a test and a field condition compare?"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.lookup import Catalog
from solderrel.design.inputs import Input
from solderrel.design.load import Load, Profile
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import (
    check_conditions,
    cycle_of,
    laws_for,
)
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import (
    DEFAULT_FAMILY,
    category_of,
    check_solid,
)
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import short_dwell_notices
from solderrel.notices import Notice
from solderrel.stats.system import miner_sum
from solderrel.units import DAY

DEFAULT_TEST_CYCLES = Input(1000.0, "default")
_LEAST_FITTED_SWING = 30.0
_LONGEST_FITTED_CYCLE = 2 * DAY


@dataclass(frozen=True)
class Factor:
    """Field over test, for equal damage. It counts in the spread only if it suits the solder."""

    model: str
    cycles_factor: float
    time_factor: float
    suits_solder: bool
    constants: str
    source: str
    fitted_solder: str | None = None
    recalled: bool = False
    ref: str | None = None
    """The part, where this is a life model's own ratio for it."""


@dataclass(frozen=True)
class Spread:
    """Of the factors in cycles."""

    least: float
    median: float
    greatest: float
    ratio: float


@dataclass(frozen=True)
class ModelLives:
    """One part's characteristic cycles by a life model: in the test, then under each load."""

    model: str
    source: str
    ref: str
    cycles: Array
    recalled: bool


@dataclass(frozen=True)
class Comparison:
    """The two conditions, and what is known of the part."""

    test: Profile
    service: Profile
    solder: Input
    family: Input = DEFAULT_FAMILY
    test_cycles: Input = DEFAULT_TEST_CYCLES
    """Engelmaier's factors depend a little on the life itself."""

    @property
    def loads(self) -> tuple[Load, ...]:
        """The field's repeating loads."""
        return tuple(load for load in self.service.loads if load.per_day)


@dataclass(frozen=True)
class Acceleration:
    test: str
    environment: str
    solder: str
    category: str
    test_cycles: float
    factors: tuple[Factor, ...]
    spread: Spread
    warnings: tuple[Notice, ...]
    comparison: Comparison = field(repr=False)


def accel(
    comparison: Comparison,
    catalog: Catalog,
    of_part: Iterable[ModelLives] = (),
    notices: Sequence[Notice] = (),
) -> Acceleration:
    """Return the factor by every law, and by each life model of a part."""
    (test,), loads = comparison.test.loads, comparison.loads
    solder = catalog.entry("solder", comparison.solder.value)
    category = category_of(comparison.family.value)
    check_conditions(test, loads)
    check_solid(solder, (test, *loads))
    own = [
        Factor(
            each.model,
            *_over_the_mix(each.cycles[1:] / each.cycles[0], test, loads),
            suits_solder=True,
            constants="the life model's own",
            source=each.source,
            recalled=each.recalled,
            ref=each.ref,
        )
        for each in of_part
    ]
    named = {each.model for each in own}
    laws = laws_for(comparison.family.value, solder, catalog)
    laws = [law for law in laws if law.name not in named]
    extrapolated = [
        notice for law in laws if law.suits for notice in law.range_notices((test, *loads))
    ]
    general = [
        Factor(
            law.name,
            *_over_the_mix(law.factors(test, loads, comparison.test_cycles.value), test, loads),
            suits_solder=law.suits,
            constants=law.constants,
            source=law.source,
            fitted_solder=law.solder or None,
            recalled=law.recalled,
        )
        for law in laws
    ]
    factors = (*general, *own)
    suited = [each.cycles_factor for each in factors if each.suits_solder]
    return Acceleration(
        test=comparison.test.name,
        environment=comparison.service.name,
        solder=solder.name,
        category=category.name,
        test_cycles=comparison.test_cycles.value,
        factors=factors,
        spread=Spread(
            min(suited), float(np.median(suited)), max(suited), max(suited) / min(suited)
        ),
        warnings=tuple(
            dict.fromkeys((*_notices(comparison, factors, solder.name), *extrapolated, *notices))
        ),
        comparison=comparison,
    )


def _over_the_mix(ratios: Array, test: Load, loads: Sequence[Load]) -> tuple[float, float]:
    """Return the factors in cycles and in time, summing the loads by Miner's rule."""
    per_day = np.array([load.per_day for load in loads])
    test_cycles_a_day = float(miner_sum(per_day, ratios))
    return float(per_day.sum()) / test_cycles_a_day, test.per_day / test_cycles_a_day


def _notices(comparison: Comparison, factors: Sequence[Factor], solder: str) -> Iterator[Notice]:
    (test,), loads = comparison.test.loads, comparison.loads
    yield from (*comparison.test.notices, *comparison.service.notices)
    yield from short_dwell_notices((test, *loads))
    if len(loads) < len(comparison.service.loads):
        yield Notice("one-time-loads", "Loads that happen once have no rate, and are left out.")
    if any(load.swing < _LEAST_FITTED_SWING - 1e-9 for load in loads):
        yield Notice(
            "outside-range",
            f"The laws were fitted to chamber tests; swings under {_LEAST_FITTED_SWING:g} K lie "
            "far outside them.",
        )
    if any(cycle_of(load).duration > _LONGEST_FITTED_CYCLE for load in loads):
        yield Notice(
            "outside-range",
            "A cycle lasts days. Creep is complete long before, but Norris-Landzberg's frequency "
            "term goes on shortening the life.",
        )
    if not any(each.suits_solder and (each.fitted_solder or each.ref) for each in factors):
        yield Notice("no-constants", f"No law was fitted to {solder}: the spread says nothing.")
    if all(each.cycles_factor < 1 for each in factors):
        yield Notice("no-acceleration", "The field's cycle is harsher than the test's.")
