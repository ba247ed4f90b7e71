"""The solder's stress after one implicit time step, at many points at once (radial return).

Stresses and strains are five-component deviators. Anand's and Garofalo's laws both reduce to one
equation in x, the logarithm of the step's equivalent creep strain::

    3 G exp(x) + flow_stress(x) = trial_stress
"""

from typing import Self

import numpy as np

from solderrel.arrays import Array
from solderrel.fe.materials import CreepingSolder
from solderrel.frozen import frozen
from solderrel.physics.creep import AnandConstants, CreepLaw, log_sinh

EQUIVALENT = np.sqrt(1.5)
"""A deviator's length times this is von Mises stress; over this, equivalent strain."""

_TOLERANCE = 1e-7
_MOST_ITERATIONS = 60
_SMALLEST_STRAIN = 1e-18


class NotConvergedError(ArithmeticError):
    """An iteration failed; a shorter step may succeed."""


@frozen
class Tangent:
    """The slope of stress on strain: ``across * I + along * outer(direction, direction)``."""

    across: Array
    along: Array
    direction: Array

    @classmethod
    def elastic(cls, shear_modulus: float, shape: tuple[int, ...]) -> Self:
        return cls(np.full(shape, 2 * shear_modulus), np.zeros(shape), np.zeros((*shape, 5)))


@frozen
class CreepResponse:
    stress: Array
    creep: Array
    resistance: Array
    tangent: Tangent


@frozen(kw_only=True)
class Increment:
    """What a step starts from. A second-order step shifts ``creep`` and shortens ``flow_time``."""

    creep: Array
    resistance: Array
    temperature: float
    duration: float
    flow_time: float


def initial_resistance(law: CreepLaw) -> float:
    """Return Anand's state variable [Pa] before any flow. Garofalo's law has none: 1 stands in."""
    return law.initial_resistance if isinstance(law, AnandConstants) else 1.0


def respond(solder: CreepingSolder, strain: Array, increment: Increment) -> CreepResponse:
    """Return the state that a total deviatoric strain leads to at the end of a step."""
    shear = solder.shear_modulus(increment.temperature)
    elastic = strain - increment.creep
    size = np.sqrt(np.einsum("...i,...i", elastic, elastic)) + _SMALLEST_STRAIN
    direction = elastic / size[..., None]
    trial = 2 * shear * EQUIVALENT * size

    flow, stress, slope, resistance = _return_to_flow_stress(solder.creep, shear, trial, increment)
    slope = np.maximum(slope, 1e-6 * stress)
    across = 2 * shear * stress / trial
    along = 2 * shear * slope / (3 * shear * flow + slope) - across
    return CreepResponse(
        across[..., None] * elastic,
        increment.creep + (EQUIVALENT * flow)[..., None] * direction,
        resistance,
        Tangent(across, along, direction),
    )


def _return_to_flow_stress(
    law: CreepLaw, shear: float, trial: Array, increment: Increment
) -> tuple[Array, Array, Array, Array]:
    """Return the creep increment, the flow stress, its slope on x, and the new resistance."""
    if isinstance(law, AnandConstants):
        multiplier, sensitivity = law.stress_multiplier, law.rate_sensitivity
    else:
        multiplier, sensitivity = law.stress_factor, 1 / law.stress_exponent
    offset = np.log(increment.flow_time * law.rate_factor)
    offset -= law.activation_temperature / increment.temperature

    resistance = increment.resistance
    hardening: Array | float = 0.0
    high = np.log(trial / (3 * shear))
    low = np.full_like(high, -np.inf)
    log_flow = np.minimum(high, offset + log_sinh(multiplier * trial / resistance) / sensitivity)
    for _ in range(_MOST_ITERATIONS):
        flow = np.exp(log_flow)
        if isinstance(law, AnandConstants):
            resistance, hardening = _harden(law, flow, log_flow - offset, increment)
        sinh = np.exp(sensitivity * (log_flow - offset))
        ratio = np.arcsinh(sinh) / multiplier
        stress = resistance * ratio
        slope = resistance * (sensitivity / multiplier) * sinh / np.sqrt(1 + sinh * sinh)
        slope += hardening * ratio

        excess = 3 * shear * flow + stress - trial
        settled = np.abs(excess) <= _TOLERANCE * trial
        if settled.all():
            return flow, stress, slope, resistance
        low = np.where(excess < 0, log_flow, low)
        high = np.where(excess > 0, log_flow, high)
        newton = log_flow - excess / np.maximum(3 * shear * flow + slope, 1e-200)
        bisected = np.where(np.isfinite(low), (low + high) / 2, log_flow - 2)
        inside = (newton >= low) & (newton <= high)
        log_flow = np.where(settled, log_flow, np.where(inside, newton, bisected))
    raise NotConvergedError


def _harden(
    law: AnandConstants, flow: Array, log_compensated_rate: Array, increment: Increment
) -> tuple[Array, Array]:
    """Return Anand's resistance and its slope on x, integrated exactly at a constant rate."""
    power, exponent = law.hardening_exponent - 1, law.saturation_exponent
    saturated = law.saturation_resistance * np.exp(exponent * log_compensated_rate)
    gap = saturated - increment.resistance
    modulus = law.hardening_modulus * increment.duration / increment.flow_time
    progress = modulus * flow / saturated * np.abs(gap / saturated) ** power
    base = 1 + power * progress
    remaining = base ** (-1 / power) if power else np.exp(-progress)
    gap_closing = gap * (1 - law.hardening_exponent * exponent) + power * exponent * saturated
    slope = exponent * saturated * (1 - remaining) + remaining * progress / base * gap_closing
    return saturated - gap * remaining, slope
