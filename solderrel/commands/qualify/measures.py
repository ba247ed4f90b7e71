"""The seven measures by which a part is qualified (Särkkä 2008, Table 33)."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from solderrel.mechanisms.thermal_fatigue.acceleration_laws import Law
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.stats import weibull
from solderrel.stats.failure_rate import time_to_hazard_rate
from solderrel.stats.system import LifeDistribution
from solderrel.units import FIT, YEAR

FAILURE_FREE_FRACTION = 0.001
"""The thesis reads "no failure" as at most this share failed."""
_FIELD_FRACTIONS = {"b0.1": 0.001, "b1": 0.01, "b50": 0.5}
MEASURE_UNITS = {
    "failure-free": "cycles",
    "characteristic": "cycles",
    **dict.fromkeys(_FIELD_FRACTIONS, "years"),
    "warranty": "fraction",
    "fit": "years",
}


@dataclass(frozen=True)
class Assumptions:
    """What stands between a characteristic life in the test and the measures."""

    case: Case
    beta: float
    test_beta: float
    law: Law | None = None

    def wear(self, test_cycles: float) -> LifeDistribution:
        return self.case.wear(test_cycles, beta=self.beta, law=self.law)


@dataclass(frozen=True)
class Measure:
    name: str
    label: str
    unit: Literal["cycles", "years", "fraction"]
    value: Callable[[Assumptions, float], float]
    """From the characteristic life in the test. A fraction falls as it grows; the others rise."""
    failed_at_target: Callable[[Assumptions, float], float]
    """From the target: the share of parts that have failed when it is just met."""

    def margin(self, assumptions: Assumptions, test_cycles: float, target: float) -> float:
        """Return a number that rises with the test life, and is zero where the target is met."""
        # In logarithms each measure is nearly a straight line, which a root search finds at once.
        with np.errstate(divide="ignore"):
            surplus = float(np.log(self.value(assumptions, test_cycles) / target))
        return -surplus if self.unit == "fraction" else surplus


def seven_measures(*, warranty_years: float, fit_limit: float) -> list[Measure]:
    """Return the measures in the thesis's order."""
    return [
        _in_reference_test("failure-free", "TC3 cycles to 0.1 %", FAILURE_FREE_FRACTION),
        _in_reference_test(
            "characteristic", "TC3 cycles to 63.2 %", weibull.CHARACTERISTIC_FRACTION
        ),
        *(time_to_fraction(fraction) for fraction in _FIELD_FRACTIONS.values()),
        _failed_in_warranty(warranty_years),
        _time_to_rate(fit_limit),
    ]


def time_to_fraction(fraction: float) -> Measure:
    """Return the years in the field until a share of the parts has failed."""
    percent = f"{100 * fraction:.6g}"
    return Measure(
        f"b{percent}",
        f"Years to {percent} % failed",
        "years",
        lambda given, cycles: float(given.wear(cycles).part_time_to(fraction)[0]),
        lambda *_: fraction,
    )


def _in_reference_test(name: str, label: str, fraction: float) -> Measure:
    def value(given: Assumptions, cycles: float) -> float:
        eta = given.case.reference_cycles(cycles)
        return float(weibull.time_to_fraction(fraction, eta=eta, beta=given.test_beta))

    return Measure(name, label, "cycles", value, lambda *_: fraction)


def _failed_in_warranty(years: float) -> Measure:
    def value(given: Assumptions, cycles: float) -> float:
        return float(weibull.fraction_from_hazard(given.wear(cycles).board_hazard(years)))

    label = f"Failed by year {years:g}"
    return Measure("warranty", label, "fraction", value, lambda _, target: target)


def _time_to_rate(fit_limit: float) -> Measure:
    per_year = fit_limit * FIT * YEAR

    def value(given: Assumptions, cycles: float) -> float:
        wear = given.wear(cycles)
        with np.errstate(over="ignore"):
            unworn = time_to_hazard_rate(per_year, eta=1 / wear.rate, beta=given.beta)
        return float(wear.time_to_damage(unworn * wear.rate)[0])

    def failed(given: Assumptions, years: float) -> float:
        return float(weibull.fraction_from_hazard(per_year * years / given.beta))

    return Measure("fit", f"Years to {fit_limit:,g} FIT", "years", value, failed)
