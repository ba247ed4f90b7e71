"""Acceleration factors: the field cycles that do the damage of one test cycle."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen


@frozen
class NorrisLandzbergConstants:
    """n [-], m [-] and theta [K]. With m and theta zero, the law is Coffin and Manson's."""

    range_exponent: float
    frequency_exponent: float
    activation_temperature: float


def norris_landzberg_factor(
    *,
    range_ratio: Real,
    frequency_ratio: Real,
    field_peak: Real,
    test_peak: Real,
    constants: NorrisLandzbergConstants,
) -> Array:
    """Return the field cycles that do the damage of one test cycle.

    Life goes as ``range**-n * frequency**m * exp(theta / peak)`` [1]_: a slow cycle creeps more, so
    fewer are survived. Holds only for the alloy, package and conditions that the constants were
    fitted to. Arguments broadcast.

    Parameters
    ----------
    range_ratio, frequency_ratio
        Temperature range and cycling frequency, each field over test. [-]
    field_peak, test_peak
        Highest joint temperature of the cycle. [K]

    References
    ----------
    .. [1] K. C. Norris and A. H. Landzberg, IBM J. Res. Dev. 13, 266 (1969).
    """
    swing = np.power(range_ratio, -constants.range_exponent)
    creep = np.power(frequency_ratio, constants.frequency_exponent)
    inverse_peak_gap = np.divide(1, field_peak) - np.divide(1, test_peak)
    return swing * creep * np.exp(constants.activation_temperature * inverse_peak_gap)


def ductility_correction(
    *, field_ductility: Real, field_exponent: Real, test_ductility: Real, test_exponent: Real
) -> Array:
    """Return the multiplier [-] that makes a Norris-Landzberg factor stress-dependent.

    It is the ratio of ``ductility**(-1/c)`` in the two cycles [1]_. Holds between chamber tests of
    100 to 180 K and 30 to 60 min; the thesis uses it for nothing else.

    Parameters
    ----------
    field_ductility, test_ductility
        The whole of 2 eps_f. [-]
    field_exponent, test_exponent
        Engelmaier's negative exponent c. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 35.
    """
    in_field = np.power(field_ductility, np.divide(-1, field_exponent))
    return in_field / np.power(test_ductility, np.divide(-1, test_exponent))
