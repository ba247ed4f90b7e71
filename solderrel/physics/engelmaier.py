"""Engelmaier's fatigue model, and its stress-dependent form (Särkkä 2008, eqs 10 to 16)."""

import math

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.units import MINUTE, MPA, ZERO_CELSIUS

LEADED_STRESS = 1.38 * MPA
"""The scale of the leaded damage term, 200 psi (eq 13)."""


@frozen
class ExponentConstants:
    """``-c = base + per_kelvin * (mean in °C) + per_log_dwell * ln(1 + relaxation_time/dwell)``."""

    base: float
    per_kelvin: float
    per_log_dwell: float
    relaxation_time: float


TIN_LEAD_EXPONENT = ExponentConstants(0.442, 6e-4, -1.74e-2, 360 * MINUTE)
"""Eq 11. The stress-dependent form uses it for every alloy."""


@frozen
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
        """Return ``2 eps_f`` [-], held constant below `least_swing`.

        Holds for leadless joints from 30 to 180 K; below, the thesis [1]_ calls it pessimistic.

        Parameters
        ----------
        swing
            The joint's temperature range. [K]

        References
        ----------
        .. [1] J. Särkkä, thesis (2008), eq 16.
        """
        return self.slope * np.log(np.maximum(swing, self.least_swing)) + self.intercept


@frozen
class PowerDuctility:
    """``2 eps_f = factor * swing**exponent``, which has no peak and no zero to guard against."""

    factor: float
    exponent: float

    def at(self, swing: Real) -> Array:
        """Return ``2 eps_f`` [-].

        Holds for leadless plastic packages, for which the thesis [1]_ uses it from 45 to 165 K.

        Parameters
        ----------
        swing
            The joint's temperature range. [K]

        References
        ----------
        .. [1] J. Särkkä, thesis (2008), Table 36.
        """
        return self.factor * np.power(swing, self.exponent)


LEADED_DUCTILITY = Ductility(0.0, 0.558)
"""Table 47."""


def fatigue_exponent(
    *, mean_temperature: Real, dwell: Real, constants: ExponentConstants = TIN_LEAD_EXPONENT
) -> Array:
    """Return the negative exponent c [-].

    Holds for the alloy of the constants. The thesis [1]_ exercises it on means of 35 to 55 °C and
    dwells of 3.75 to 720 min.

    Parameters
    ----------
    mean_temperature, dwell
        The joint's mean over the cycle [K], and the dwell at one end [s].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 11.
    """
    return -(
        constants.base
        + constants.per_kelvin * (mean_temperature - ZERO_CELSIUS)
        + constants.per_log_dwell * np.log1p(constants.relaxation_time / dwell)
    )


def free_mismatch(*, board_cte: Real, board_swing: Real, part_cte: Real, part_swing: Real) -> Array:
    """Return the difference in free strain [-] between board and part over a cycle [1]_.

    Holds where each has one temperature throughout, and an expansion that does not change with it.

    Parameters
    ----------
    board_cte, part_cte
        Thermal expansion. [1/K]
    board_swing, part_swing
        Temperature range. [K]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 14.
    """
    return np.abs(board_cte * board_swing - part_cte * part_swing)


def leadless_damage(*, slip: Real, height: Real, factor: Real) -> Array:
    """Return the cyclic damage term [-] of a leadless joint, which takes all of the slip [1]_.

    Holds for neutral distances of 0.3 to 25.5 mm and heights of 0.04 to 0.8 mm. It has no local
    mismatch.

    Parameters
    ----------
    slip, height
        Neutral distance times `free_mismatch`, and the joint's effective height. [m]
    factor
        The empirical F: 1, or 0.7 for castellations. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 12.
    """
    return factor * np.divide(slip, height)


def leaded_damage(*, slip: Real, height: Real, area: Real, stiffness: Real, factor: Real) -> Array:
    """Return the cyclic damage term [-] of a leaded joint [1]_.

    Holds for the thesis's effective stiffnesses of 1 to 2 N/mm. It has no local mismatch, so Alloy
    42 leads come out far too long-lived.

    Parameters
    ----------
    slip, height
        Neutral distance times `free_mismatch`, and half the stencil's thickness. [m]
    area, stiffness, factor
        Two thirds of the wetted area [m²], the lead's diagonal stiffness [N/m], and F [-].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 13.
    """
    return factor * stiffness * np.square(slip) / (LEADED_STRESS * area * height)


def median_cycles(*, damage: Real, ductility: Real, exponent: Real) -> Array:
    """Return the median life of the whole part, ``N50 = (damage/ductility)**(1/c) / 2`` [1]_.

    Holds for a negative exponent. Four tin-lead tests checked it, and no field life.

    Parameters
    ----------
    damage, ductility, exponent
        The cyclic damage term, the whole of 2 eps_f, and c. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 10.
    """
    with np.errstate(over="ignore"):
        return np.power(np.divide(damage, ductility), np.divide(1, exponent)) / 2


def damage_for_median(*, cycles: Real, ductility: Real, exponent: Real) -> Array:
    """Return the damage term [-] that gives a median life.

    Holds where `median_cycles` [1]_ does, whose inverse it is.

    Parameters
    ----------
    cycles, ductility, exponent
        The median life, the whole of 2 eps_f, and c. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 10.
    """
    return ductility * np.power(2 * cycles, exponent)
