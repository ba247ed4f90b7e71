"""Steinberg's limit as a strain of the board's surface, and the fatigue that cycles of it do."""

import math

import numpy as np

from solderrel.arrays import Array
from solderrel.units import INCH

EXPONENT = 6.4
"""Cycles to failure go as the strain's amplitude to minus this power."""
SHOCK_FACTOR = 6.0
"""A shock may reach this many times the limit."""
USUAL_SPAN = 4 * INCH
"""Our choice: a joint cannot know the size of its board, which Steinberg's rule holds."""
_RAYLEIGH_MEAN = 2 ** (EXPONENT / 2) * math.gamma(1 + EXPONENT / 2)
CYCLES_AT_LIMIT = 2e7 * _RAYLEIGH_MEAN / 3**EXPONENT
"""Of a steady amplitude, so that a narrow band whose 3 sigma is the limit lasts 2e7 cycles."""
_NARROWEST = 0.999


def strain_limit(*, constant: float, length: float, span: float = USUAL_SPAN) -> float:
    """Return the 3-sigma strain [-] under a part that lasts 2e7 random cycles.

    Steinberg allows the deflection ``0.00022 B / (C h r sqrt(L))`` in inches [1]_. In the half
    sine that he presumes, the surface strain is ``(h / 2) pi**2 r / B**2`` times that. Holds as a
    screen, for a board that bends by less than its thickness; the rule knows no alloy.

    Parameters
    ----------
    constant
        C, by the kind of part. [-]
    length, span
        L, the part's longer side, and B. [m]

    References
    ----------
    .. [1] D. S. Steinberg, Vibration Analysis for Electronic Equipment, 3rd ed. (Wiley, 2000), as
       quoted by T. Irvine (2013).
    """
    return math.pi**2 / 2 * 0.00022 / (constant * span / INCH * math.sqrt(length / INCH))


def dirlik_rate(moments: Array) -> Array:
    """Return the sum of amplitude**EXPONENT that a Gaussian response counts each second [1]_.

    Holds for a stationary response of any bandwidth. For a single tone Dirlik's weights are 0/0,
    and amplitudes follow Rayleigh's distribution.

    Parameters
    ----------
    moments
        Of the strain's spectrum: the orders 0, 1, 2 and 4 along the first axis. [Hz**order]

    References
    ----------
    .. [1] T. Dirlik, Application of Computers in Fatigue Analysis, thesis, Warwick (1985).
    """
    zeroth, first, second, fourth = np.maximum(moments, 1e-80)
    irregularity = second / np.sqrt(zeroth * fourth)
    mean_frequency = first / zeroth * np.sqrt(second / fourth)
    with np.errstate(divide="ignore", invalid="ignore"):
        exponential = np.maximum(2 * (mean_frequency - irregularity**2) / (1 + irregularity**2), 0)
        rest = 1 - irregularity - exponential + exponential**2
        ratio = (irregularity - mean_frequency - exponential**2) / rest
        scaled = rest / (1 - ratio)
        # Dirlik's Q, which is 1.25 (gamma - D3 - D2 R) / D1, reduces to 1.25 D1.
        tail = exponential * (1.25 * exponential) ** EXPONENT * math.gamma(1 + EXPONENT)
        mean = tail + _RAYLEIGH_MEAN * (1 - exponential - scaled * (1 - np.abs(ratio) ** EXPONENT))
    mean = np.where((irregularity < _NARROWEST) & (mean > 0), mean, _RAYLEIGH_MEAN)
    return np.sqrt(fourth / second) * zeroth ** (EXPONENT / 2) * mean


def equivalent_strain(summed_amplitudes: Array) -> Array:
    """Return the `strain_limit` [-] that some cycles just use up.

    Derived here from Miner's rule. Holds where life goes as the amplitude to minus `EXPONENT`, with
    no endurance limit.

    Parameters
    ----------
    summed_amplitudes
        The sum of the strain's amplitude**EXPONENT over the cycles. [-]
    """
    return (summed_amplitudes / CYCLES_AT_LIMIT) ** (1 / EXPONENT)
