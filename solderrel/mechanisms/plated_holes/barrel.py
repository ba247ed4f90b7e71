"""The strain in a plated barrel and its fatigue life, after IPC-TR-579 (1988)."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.roots import increasing_root
from solderrel.units import PPM, PSI

COPPER_MODULUS = 12e6 * PSI
COPPER_TANGENT_MODULUS = 0.1e6 * PSI
COPPER_YIELD_STRENGTH = 25_000 * PSI
COPPER_TENSILE_STRENGTH = 40_000 * PSI
COPPER_CTE = 18 * PPM
"""Plated copper as ANSI/VITA 51.1, Appendix F, has it. The five hold only as one set."""
STRAIN_DISTRIBUTION = 1.6
PERFECT_QUALITY = 10.0
_LOG_CYCLES = (-6.0, 30.0)


def free_mismatch(*, cold: Real, hot: Real, cte_below: Real, cte_above: Real, tg: Real) -> Array:
    """Return how much more, or less, the laminate would stretch than the copper if both were free.

    Holds for a sharp glass transition: the equation of [1]_, split at that temperature.

    Parameters
    ----------
    cold, hot, tg
        The ends of the cycle, and the laminate's glass transition. [K]
    cte_below, cte_above
        The laminate's expansion through its thickness on each side of that. [1/K]

    References
    ----------
    .. [1] ANSI/VITA 51.1-2013 (R2018), Appendix F.
    """
    swing = np.subtract(hot, cold)
    above = np.maximum(hot - np.maximum(cold, tg), 0.0)
    return np.abs(cte_below * (swing - above) + cte_above * above - COPPER_CTE * swing)


def laminate_spring(*, length: Real, drill: Real, plating: Real, modulus: Real) -> Array:
    """Return the stress [Pa] in the barrel for each unit of strain that the laminate is held back.

    A ring of laminate, half the barrel's length wide, pulls on the tube [1]_. Holds for a plating
    thinner than the hole's radius.

    Parameters
    ----------
    length, drill, plating
        The barrel's length, its outer diameter and its wall. [m]
    modulus
        The laminate's, through its thickness. [Pa]

    References
    ----------
    .. [1] ANSI/VITA 51.1-2013 (R2018), Appendix F.
    """
    laminate = np.square(length + drill) - np.square(drill)
    copper = np.square(drill) - np.square(drill - 2 * plating)
    return modulus * laminate / copper


def barrel_strain(*, mismatch: Real, spring: Real) -> Array:
    """Return the mean strain range of the barrel, whose copper hardens linearly past its yield.

    Holds with the whole range taken from zero stress, as the factors of `effective_strain` suppose.
    The stress that [1]_ prints lacks a factor and an elastic branch; this is the balance of forces.

    Parameters
    ----------
    mismatch
        From `free_mismatch`. [-]
    spring
        From `laminate_spring`. [Pa]

    References
    ----------
    .. [1] ANSI/VITA 51.1-2013 (R2018), Appendix F.
    """
    offset = COPPER_YIELD_STRENGTH * (1 - COPPER_TANGENT_MODULUS / COPPER_MODULUS)
    elastic = mismatch * spring / (spring + COPPER_MODULUS)
    plastic = (mismatch * spring - offset) / (spring + COPPER_TANGENT_MODULUS)
    return np.maximum(elastic, plastic)


def effective_strain(
    *, strain: Real, quality: Real, distribution: Real = STRAIN_DISTRIBUTION
) -> Array:
    """Return the strain range at the barrel's worst spot.

    Holds for the qualities that [1]_ names, from 3.5 (poor) to 10 (extraordinary).

    Parameters
    ----------
    strain
        From `barrel_strain`. [-]
    quality, distribution
        The plating's quality index KQ, and the strain distribution factor Kd. [-]

    References
    ----------
    .. [1] C. F. Coombs and H. T. Holden, Printed Circuits Handbook, 7th ed. (2016), 60.4.2.
    """
    return np.multiply(strain, distribution) * PERFECT_QUALITY / quality


def strain_for_life(*, cycles: Real, ductility: Real) -> Array:
    """Return the effective strain range at which plated copper has some mean life.

    Holds from a few cycles up; it has no endurance limit, and no term for dwell or ramp [1]_.

    Parameters
    ----------
    cycles
        The mean life. [-]
    ductility
        The plating's strain at fracture. [-]

    References
    ----------
    .. [1] W. Engelmaier, in IPC-TR-579 (1988), as ANSI/VITA 51.1, Appendix F, gives it.
    """
    plastic = np.power(cycles, -0.6) * np.power(ductility, 0.75)
    exponent = 0.1785 * np.log10(np.divide(1e5, cycles))
    strength = 0.9 * COPPER_TENSILE_STRENGTH / COPPER_MODULUS
    return plastic + strength * np.power(np.exp(ductility) / 0.36, exponent)


def mean_life(*, strain: Real, ductility: Real) -> Array:
    """Return the mean cycles to a cracked barrel; with no strain, infinity.

    Holds as `strain_for_life` does. Derived here as its inverse.

    Parameters
    ----------
    strain
        From `effective_strain`. [-]
    ductility
        The plating's strain at fracture. [-]
    """
    log_strain = np.log(np.maximum(strain, 1e-300))

    def excess(log_cycles: Array) -> Array:
        return log_strain - np.log(strain_for_life(cycles=10**log_cycles, ductility=ductility))

    log_cycles = increasing_root(excess, *_LOG_CYCLES)
    return np.where(log_cycles < _LOG_CYCLES[1], 10**log_cycles, np.inf)
