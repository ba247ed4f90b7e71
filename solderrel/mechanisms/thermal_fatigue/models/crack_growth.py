"""From an energy density to a life by Darveaux's law, whichever model supplies the energy."""

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.constant_sets import darveaux_constants
from solderrel.catalog.entries import Entry
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Step
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.fitted_laws import (
    covers_family,
    service_cycles,
    warn_outside,
)
from solderrel.notices import Topic
from solderrel.units import LENGTH, STRESS

DEFAULT_CONSTANTS = "yang-2022"


@frozen
class CrackGrowth:
    cycles: Array
    steps: list[Step]
    energy_limit: Array | None
    """The energy [Pa] at which the life equals the cycles of service, if there is a target."""


def grow_crack(parts: PartBatch, cycles: Cycles, energy: Array, constants: Entry) -> CrackGrowth:
    law = darveaux_constants(constants)
    diameter = parts.number("joint.pad_diameter")
    warn_outside(parts, constants, "energy_range", "energy", energy, STRESS)
    warn_outside(parts, constants, "pad_diameter_range", "pad", diameter, LENGTH)
    if not covers_family(parts, constants):
        parts.warn(
            "outside-range",
            f"{constants.name} was fitted on {constants['family']} parts.",
            topic=Topic.OUTSIDE_FIT,
        )
    in_unit = f"(W in {constants['energy_unit']})"
    steps = [
        Step(
            "initiation_cycles",
            "Cycles to start a crack",
            f"N0 = {law.initiation_factor:g} * {in_unit}^{law.initiation_exponent:g}",
            law.initiation_cycles(energy),
        ),
        Step(
            "growth_per_cycle_mm",
            "Crack growth in a cycle",
            f"da/dN = {law.growth_factor:g} {constants['length_unit']} * "
            f"{in_unit}^{law.growth_exponent:g}",
            law.growth_rate(energy),
            LENGTH,
        ),
        Step(
            "growth_cycles",
            "Cycles to cross the pad",
            "pad diameter / (da/dN)",
            diameter / law.growth_rate(energy),
        ),
    ]
    share = 1.0
    if "part_factor" in constants.inputs:
        share = constants["part_factor"]
        steps.append(Step("part_factor", "Part over joint", "several joints are at risk", share))
    limit = None
    if (service := service_cycles(cycles)) is not None:
        limit = law.energy_for(cycles=service / share, diameter=diameter)
        steps += [
            Step("service_cycles", "Cycles in the target's years", "N", service),
            Step(
                "crack_length_mm",
                "Crack length by then",
                "(N - N0) * da/dN, from 0 to the pad diameter",
                law.crack_length(cycles=service, energy=energy, diameter=diameter),
                LENGTH,
            ),
            Step("energy_limit_mpa", "Energy for 63.2 % failed by then", "life = N", limit, STRESS),
        ]
    return CrackGrowth(share * law.cycles(energy=energy, diameter=diameter), steps, limit)
