"""Clech's stress-strain loops and fatigue law for near-eutectic tin-lead (Clech 1996, eqs 1-29).

The joint lies on a stress reduction line when hot and on another when cold. Each half cycle starts
from zero stress, flows plastically up to its line, and relaxes along the line through the dwell.
Stresses are magnitudes in shear. All arguments broadcast.
"""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.units import INCH, PPM, PSI, ZERO_CELSIUS

SOLDER_CTE = 24 * PPM
CORRELATION_BAND = (0.434, 2.7)
"""Bounds on life that hold the 19 tests behind the fatigue law. They are no confidence limits."""

_CLOSURE = 1e-12
_MAX_PASSES = 60


def flow_stress(temperature: Real) -> Array:
    """Return tau_P [Pa] of the flow law ``strain = (stress/tau_P)**2`` [1]_.

    Holds for tin-lead from -55 to 125 °C. It falls to zero at 165 °C.

    Parameters
    ----------
    temperature
        Of the joint. [K]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 5 and 6.
    """
    return (49367 - 299 * np.subtract(temperature, ZERO_CELSIUS)) * PSI


def solder_modulus(temperature: Real) -> Array:
    """Return Young's modulus [Pa], by [1]_.

    Holds for tin-lead from -55 to 125 °C.

    Parameters
    ----------
    temperature
        Of the joint. [K]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eq 17c.
    """
    return 1.45e5 * (32 - 0.088 * np.subtract(temperature, ZERO_CELSIUS)) * PSI


def creep_coefficient(temperature: Real) -> Array:
    """Return A [1/(s Pa³)] of the creep law ``rate = A * stress**3``, in shear [1]_.

    Holds for tin-lead from -55 to 125 °C.

    Parameters
    ----------
    temperature
        Of the joint. [K]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 8 and 17.
    """
    return 7.298e13 * np.exp(np.divide(-5412, temperature)) / solder_modulus(temperature) ** 3


def joint_cycles(*, energy: Real, area: Real) -> Array:
    """Return the characteristic life of one joint [1]_.

    Holds for near-eutectic tin-lead in cycles from 25..65 to -55..125 °C, with dwells up to 50 min.
    Its constant belongs to the loops of this module: give it no other energy.

    Parameters
    ----------
    energy, area
        The sum of the global and the local loop [Pa], and the crack area [m²].

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eq 1.
    """
    with np.errstate(divide="ignore"):
        return 6.149e7 * (area / INCH**2) / np.power(energy / PSI, 0.998)


@frozen
class Dwell:
    """One end of the cycle: its line's slope [Pa], temperature [K], time [s] and tau_P [Pa]."""

    slope: Real
    temperature: Real
    time: Real
    flow_stress: Real


@frozen
class HalfLoop:
    """Plastic flow up to ``peak_stress``, then relaxation to ``relaxed_stress``."""

    peak_stress: Array
    relaxed_stress: Array
    plastic_strain: Array
    strain: Array
    work: Array
    sensitivity: Array
    """The change of ``strain`` with the gap that the half cycle starts from, 0 to 1."""


@frozen
class Loop:
    """A closed loop. It leaves zero stress for the hot line at ``start_strain``."""

    start_strain: Array
    hot: HalfLoop
    cold: HalfLoop

    @property
    def energy(self) -> Array:
        """The loop's area: inelastic strain energy density per cycle [Pa]."""
        return self.hot.work + self.cold.work


def closed_loop(strain_span: Real, *, hot: Dwell, cold: Dwell) -> Loop:
    """Return the stable loop between two stress reduction lines [1]_.

    The unknown is the gap at which the hot half starts. The mismatch between the two halves'
    strains rises with it, so a bracketed Newton search finds the one root; the paper's own
    averaging fails to close about one loop in six. Holds for tin-lead, with no creep on the ramps.

    Parameters
    ----------
    strain_span
        How far the two lines lie apart at zero stress, from zero up. [-]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 3 to 16.
    """
    hot_terms, cold_terms = _terms(hot), _terms(cold)
    span = np.broadcast_arrays(strain_span, *hot_terms, *cold_terms)[0].astype(float)
    low, high, gap = np.zeros_like(span), span, span / 2
    for _ in range(_MAX_PASSES):
        up = _half_loop(gap, *hot_terms)
        down = _half_loop(span - gap + up.strain, *cold_terms)
        excess = up.strain - down.strain
        closed = (np.abs(excess) <= _CLOSURE * up.strain) | (high - low <= 1e-15 * high)
        if closed.all():
            return Loop(span - gap, up, down)
        low, high = np.where(excess < 0, gap, low), np.where(excess > 0, gap, high)
        slope = up.sensitivity + down.sensitivity - up.sensitivity * down.sensitivity
        trial = gap - excess / np.where(closed, 1.0, slope)
        inside = (trial > low) & (trial < high)
        gap = np.where(closed, gap, np.where(inside, trial, (low + high) / 2))
    raise ArithmeticError("a hysteresis loop did not close")


def local_mismatch_span(*, effective_cte: Real, swing: Real) -> Array:
    """Return the shear strain span [-] between solder and what it is bonded to.

    The paper [1]_ writes it in normal strain; the factor √3 turns it into shear at equal energy.
    Holds for tin-lead, whose expansion is `SOLDER_CTE`.

    Parameters
    ----------
    effective_cte, swing
        Of lead and board, weighted by modulus times thickness [1/K], and the range [K].

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 27 and 28.
    """
    return np.sqrt(3) * np.abs(effective_cte - SOLDER_CTE) * swing


def local_slope(*, restraint: Real, temperature: Real) -> Array:
    """Return the slope [Pa] of the local stress reduction line [1]_, in shear.

    Holds where `solder_modulus` does.

    Parameters
    ----------
    restraint, temperature
        Σ E·h of lead and board over the joint's height [Pa], and that of the dwell [K].

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 27 and 29.
    """
    return 1 / (3 * (1 / solder_modulus(temperature) + 1 / restraint))


def _terms(dwell: Dwell) -> tuple[Array, Array, Array]:
    relaxation = 2 * dwell.slope * creep_coefficient(dwell.temperature) * dwell.time
    return np.divide(1, dwell.slope), 1 / np.square(dwell.flow_stress), relaxation


def _half_loop(gap: Array, compliance: Array, plasticity: Array, relaxation: Array) -> HalfLoop:
    # Written so that no step subtracts nearly equal numbers.
    root = np.sqrt(compliance * compliance + 4 * plasticity * gap)
    peak = 2 * gap / (compliance + root)
    peak_squared = peak * peak
    creep = relaxation * peak_squared
    ratio = np.sqrt(1 + creep)
    relaxed = peak / ratio
    creep_strain = compliance * peak * creep / (ratio * (1 + ratio))
    plastic_strain = plasticity * peak_squared
    creep_gain = compliance * creep * (2 + creep + ratio) / ((1 + ratio) * (1 + creep) * ratio)
    return HalfLoop(
        peak_stress=peak,
        relaxed_stress=relaxed,
        plastic_strain=plastic_strain,
        strain=plastic_strain + creep_strain,
        work=2 / 3 * plastic_strain * peak + creep_strain * (peak + relaxed) / 2,
        sensitivity=(2 * plasticity * peak + creep_gain) / root,
    )


def outline(loop: Loop, points: int = 24) -> tuple[Array, Array]:
    """Return strain [-] and signed stress [Pa] around one loop, along a new last axis.

    Derived here from the flow law and the lines, for drawing. Holds for any `closed_loop`.

    Parameters
    ----------
    points
        On each plastic branch. [-]
    """
    rise = np.linspace(0, 1, points)
    strains, stresses = [], []
    start = loop.start_strain[..., None]
    for sign, half in ((1, loop.hot), (-1, loop.cold)):
        end = start + sign * half.strain[..., None]
        relaxed = sign * half.relaxed_stress[..., None]
        strains += [start + sign * half.plastic_strain[..., None] * rise**2, end, end]
        stresses += [sign * half.peak_stress[..., None] * rise, relaxed, 0 * relaxed]
        start = end
    return np.concatenate(strains, axis=-1), np.concatenate(stresses, axis=-1)
