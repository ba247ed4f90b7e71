"""The seven measures by which a part is qualified (Särkkä 2008, Table 33)."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.qualify.carried import CarriedTest
from solderrel.design.inputs import Input
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.roots import increasing_root
from solderrel.stats import weibull
from solderrel.stats.failure_rate import time_to_hazard_rate
from solderrel.units import FIT, YEAR
from solderrel.words import stated_percent

FAILURE_FREE_FRACTION = 0.001
"""Särkkä reads "no failure" as at most this share failed."""
_FIELD_FRACTIONS = {"b0.1": 0.001, "b1": 0.01, "b50": 0.5}
MEASURE_UNITS = {
    "failure-free": "cycles",
    "characteristic": "cycles",
    **dict.fromkeys(_FIELD_FRACTIONS, "years"),
    "warranty": "fraction",
    "fit": "years",
}
_TEST_LIVES = (1e-3, 1e12)


@frozen
class Measure:
    name: str
    label: str
    unit: Literal["cycles", "years", "fraction"]
    value: Callable[[CarriedTest, float], float]
    """From the characteristic life in the test. A fraction falls as it grows; the others rise."""
    failed_at_target: Callable[[CarriedTest, float], float]
    """From the target: the share of parts that have failed when it is just met."""
    years_of_target: Callable[[float], float] | None = None
    """Where the target is such a share in some years, which the engine then judges."""

    def needed(self, part: CarriedTest, target: float) -> float:
        """Return the characteristic life in the test that just meets a target."""

        def surplus(log_cycles: Array) -> Array:
            # In logarithms each measure is nearly a straight line, which the search finds at once.
            with np.errstate(divide="ignore"):
                return np.log(self._margin(part, math.exp(log_cycles), target))

        low, high = map(math.log, _TEST_LIVES)
        root = float(increasing_root(surplus, low, high))
        if root >= high:
            raise InputError(
                f"no test life meets the target for {self.name}",
                "Check the target, the field, and the part's own constant rate (intrinsic_fit).",
            )
        return math.exp(root)

    def _margin(self, part: CarriedTest, test_cycles: float, target: float) -> float:
        if self.years_of_target is None:
            return self.value(part, test_cycles) / target
        years, share = self.years_of_target(target), Input(self.failed_at_target(part, target))
        own = replace(part.board.service.target, years=years, max_failed=share)
        return part.after(test_cycles, own).margin.item()


def seven_measures(*, warranty_years: float, fit_limit: float) -> list[Measure]:
    """Return the measures in Särkkä's order."""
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
    return Measure(
        f"b{100 * fraction:.6g}",
        f"Years to {stated_percent(fraction)} failed",
        "years",
        lambda part, cycles: part.after(cycles).distribution.board_time_to(fraction).item(),
        lambda *_: fraction,
        lambda target: target,
    )


def failed_by(years: float, part: CarriedTest, test_cycles: float) -> float:
    """Return the share of parts that fail in some years, had the test shown that life."""
    hazard = part.after(test_cycles).distribution.board_hazard(years)
    return weibull.fraction_from_hazard(hazard).item()


def _in_reference_test(name: str, label: str, fraction: float) -> Measure:
    def value(part: CarriedTest, cycles: float) -> float:
        eta = part.reference_cycles(cycles)
        return float(weibull.time_to_fraction(fraction, eta=eta, beta=part.test_beta))

    return Measure(name, label, "cycles", value, lambda *_: fraction)


def _failed_in_warranty(years: float) -> Measure:
    return Measure(
        "warranty",
        f"Failed by year {years:g}",
        "fraction",
        lambda part, cycles: failed_by(years, part, cycles),
        lambda _, target: target,
        lambda _: years,
    )


def _time_to_rate(fit_limit: float) -> Measure:
    per_year = fit_limit * FIT * YEAR

    def value(part: CarriedTest, cycles: float) -> float:
        lives = part.after(cycles).distribution
        left, start = np.maximum(per_year - lives.constant_rate, 0.0), lives.failure_free
        # Taking the harshest phase throughout errs on the safe side.
        rate = np.max([lives.rate, *(phase.rate for phase in lives.earlier)])
        with np.errstate(over="ignore"):
            years = time_to_hazard_rate(left, eta=(1 - start) / rate, beta=part.beta)
        return lives.time_to_damage(start + years * rate).item()

    def failed(part: CarriedTest, years: float) -> float:
        return float(weibull.fraction_from_hazard(per_year * years / part.beta))

    return Measure("fit", f"Years to {fit_limit:,g} FIT", "years", value, failed)
