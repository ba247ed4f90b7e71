"""Darveaux's crack-growth life, from the energy density of the user's own finite elements."""

from solderrel.catalog.batch import PartBatch
from solderrel.design.families import AREA_ARRAYS
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, Model, Step, Validation
from solderrel.mechanisms.thermal_fatigue.models import fitted_laws
from solderrel.mechanisms.thermal_fatigue.models.crack_growth import DEFAULT_CONSTANTS, grow_crack
from solderrel.units import STRESS


def evaluate(parts: PartBatch, cycles: Cycles) -> Lives:
    energy = parts.number("fe.energy")
    constants = fitted_laws.choose_constants(parts, {"darveaux": DEFAULT_CONSTANTS})["darveaux"]
    fitted_laws.use_constants(parts, [constants])
    fitted_laws.require_own_load(parts, cycles)
    if not constants.library:
        fitted_laws.warn_of_foreign_recipe(parts)
    crack = grow_crack(parts, cycles, energy, constants)
    return Lives(
        crack.cycles,
        *fitted_laws.range_factors(parts, constants),
        Validation(False, 0, "no test checks the constants with your finite elements"),
        [
            Step("energy_mpa", "Energy density in a cycle", "W, as given", energy, STRESS),
            *crack.steps,
        ],
    )


MODEL = Model(
    name="darveaux",
    title="Darveaux crack growth, from your own finite-element energy",
    source="Darveaux 2000, with the constants of Yang et al. 2022 unless others are named",
    validated_range="that of its constants; the built-in sets are for tin-lead area arrays",
    range_basis=fitted_laws.RANGE_BASIS,
    evaluate=evaluate,
    families=AREA_ARRAYS,
)
