"""Engelmaier's fatigue model, and its stress-dependent form (Särkkä 2008, eqs 10 to 16)."""

import math
from dataclasses import dataclass

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.units import MINUTE, MPA, ZERO_CELSIUS

LEADED_STRESS = 1.38 * MPA
"""The scale of the leaded damage term, 200 psi (eq 13)."""


@dataclass(frozen=True)
class ExponentConstants:
    """``-c = base + per_kelvin * (mean in °C) + per_log_dwell * ln(1 + relaxation_time/dwell)``."""

    base: float
    per_kelvin: float
    per_log_dwell: float
    relaxation_time: float


TIN_LEAD_EXPONENT = ExponentConstants(0.442, 6e-4, -1.74e-2, 360 * MINUTE)
"""Eq 11. The stress-dependent form uses it for every alloy."""


@dataclass(frozen=True)
class Ductility:
    """The whole coefficient ``2 eps_f = slope * ln(swing) + intercept`` (eq 16, As and Bs).

    A slope of zero makes it the constant of the classic model.
    """

    slope: float
    intercept: float

    @property
    def least_swing(self) -> float:
        """The swing [K] below which the logarithm would give a gentler cycle a shorter life."""
        return math.exp(1 - self.intercept / self.slope) if self.slope else 1.0

    def at(self, swing: Real) -> Array:
        """Return ``2 eps_f`` for a swing [K], held constant below `least_swing`."""
        return self.slope * np.log(np.maximum(swing, self.least_swing)) + self.intercept


@dataclass(frozen=True)
class PowerDuctility:
    """``2 eps_f = factor * swing**exponent``, which has no peak and no zero to guard against."""

    factor: float
    exponent: float

    def at(self, swing: Real) -> Array:
        """Return ``2 eps_f`` for a swing [K]."""
        return self.factor * np.power(swing, self.exponent)


LEADED_DUCTILITY = Ductility(0.0, 0.558)
"""Table 47."""


def fatigue_exponent(
    *, mean_temperature: Real, dwell: Real, constants: ExponentConstants = TIN_LEAD_EXPONENT
) -> Array:
    """Return the negative exponent c, from the joint's mean [K] and half-cycle dwell [s]."""
    return -(
        constants.base
        + constants.per_kelvin * (mean_temperature - ZERO_CELSIUS)
        + constants.per_log_dwell * np.log1p(constants.relaxation_time / dwell)
    )


def free_mismatch(*, board_cte: Real, board_swing: Real, part_cte: Real, part_swing: Real) -> Array:
    """Return the difference in free strain between board and part over a cycle (eq 14).

    Expansions are in 1/K and swings in K.
    """
    return np.abs(board_cte * board_swing - part_cte * part_swing)


def leadless_damage(*, slip: Real, height: Real, factor: Real) -> Array:
    """Return the cyclic damage term of a leadless joint (eq 12).

    ``slip`` is neutral distance times free mismatch [m], ``height`` the joint's [m], and
    ``factor`` the empirical F.
    """
    return factor * np.divide(slip, height)


def leaded_damage(*, slip: Real, height: Real, area: Real, stiffness: Real, factor: Real) -> Array:
    """Return the damage term of a leaded joint (eq 13), with area [m²] and stiffness [N/m]."""
    return factor * stiffness * np.square(slip) / (LEADED_STRESS * area * height)


def median_cycles(*, damage: Real, ductility: Real, exponent: Real) -> Array:
    """Return the median life of the whole part, ``N50 = (damage/ductility)**(1/c) / 2`` (eq 10)."""
    with np.errstate(over="ignore"):
        return np.power(np.divide(damage, ductility), np.divide(1, exponent)) / 2


def damage_for_median(*, cycles: Real, ductility: Real, exponent: Real) -> Array:
    """Return the damage term that gives a median life: the inverse of `median_cycles`."""
    return ductility * np.power(2 * cycles, exponent)
