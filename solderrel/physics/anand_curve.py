"""Anand solder pulled at a constant rate and temperature (Yang et al. 2022, eqs 9 to 11)."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.physics.creep import AnandConstants


def stress_at(strain: Real, *, rate: Real, temperature: Real, constants: AnandConstants) -> Array:
    """Return the equivalent stress [Pa] of a solder that is pulled to an inelastic strain.

    The initial stress stands inside the bracket, where the paper [1]_ prints the current one. Holds
    at a constant rate and temperature below the solidus, also for a solder that starts above
    saturation and softens, and for a hardening exponent of 1.

    Parameters
    ----------
    strain, rate, temperature
        Equivalent inelastic strain [-], its rate [1/s], and the temperature [K].

    References
    ----------
    .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 10.
    """
    saturated, gap, decay = _approach(rate, temperature, constants)
    return saturated - gap * np.exp(_log_gap_left(decay * strain, constants.hardening_exponent))


def work_to(strain: Real, *, rate: Real, temperature: Real, constants: AnandConstants) -> Array:
    """Return the inelastic work per volume [Pa] up to a strain.

    Derived here as the area under `stress_at`. Holds where that does; it is no finite-element
    volume average, so no life law takes it.

    Parameters
    ----------
    strain, rate, temperature
        Equivalent inelastic strain [-], its rate [1/s], and the temperature [K].
    """
    saturated, gap, decay = _approach(rate, temperature, constants)
    log_left = _log_gap_left(decay * strain, constants.hardening_exponent)
    power = 2 - constants.hardening_exponent
    area = -np.expm1(power * log_left) / power if power else -log_left
    return saturated * strain - gap * area / np.where(decay > 0, decay, 1.0)


def _approach(
    rate: Real, temperature: Real, constants: AnandConstants
) -> tuple[Array, Array, Array]:
    """Return the saturated stress, the first gap below it, and that gap's first decay rate."""
    ratio = constants.stress_ratio(rate=rate, temperature=temperature)
    resistance = constants.saturated_resistance(rate=rate, temperature=temperature)
    gap = 1 - constants.initial_resistance / resistance
    hardening = constants.hardening_modulus * np.abs(gap) ** (constants.hardening_exponent - 1)
    return ratio * resistance, ratio * resistance * gap, hardening / resistance


def _log_gap_left(scaled_strain: Array, exponent: float) -> Array:
    if exponent == 1:
        return -scaled_strain
    return np.log1p((exponent - 1) * scaled_strain) / (1 - exponent)
