"""A ``[constants.NAME]`` entry as the law that `solderrel.physics` evaluates."""

from dataclasses import fields, replace

from solderrel.catalog.entries import Entry
from solderrel.catalog.laws import SURROGATE_PREDICTORS
from solderrel.design.inputs import values_of
from solderrel.physics.acceleration import NorrisLandzbergConstants
from solderrel.physics.creep import AnandConstants, CreepLaw, GarofaloConstants
from solderrel.physics.darveaux import DarveauxConstants
from solderrel.physics.engelmaier import (
    TIN_LEAD_EXPONENT,
    Ductility,
    ExponentConstants,
    PowerDuctility,
)
from solderrel.physics.power_laws import EnergySurrogate, PowerLaw
from solderrel.units import LENGTH, MPA, STRESS

CREEP_LAWS = ("anand", "garofalo")


def norris_landzberg_constants(entry: Entry) -> NorrisLandzbergConstants:
    return NorrisLandzbergConstants(
        entry["range_exponent"], entry["frequency_exponent"], entry["activation_temperature"]
    )


def darveaux_constants(entry: Entry) -> DarveauxConstants:
    return DarveauxConstants(
        initiation_factor=entry["k1"],
        initiation_exponent=entry["k2"],
        growth_factor=entry["k3"],
        growth_exponent=entry["k4"],
        energy_unit=STRESS.to_si(1.0, entry["energy_unit"]),
        length_unit=LENGTH.to_si(1.0, entry["length_unit"]),
    )


def energy_surrogate(entry: Entry) -> EnergySurrogate:
    """A dimension that the set leaves out has no effect."""
    stated = values_of(entry.inputs)
    return EnergySurrogate(
        factor=entry["factor"],
        energy_unit=STRESS.to_si(1.0, entry["energy_unit"]),
        length_unit=LENGTH.to_si(1.0, entry["length_unit"]),
        **{
            f"{name}_exponent": stated.get(f"exponents.{name}", 0.0)
            for name in SURROGATE_PREDICTORS
        },
    )


def exponent_constants(entry: Entry) -> ExponentConstants:
    """A constant that the set leaves out is tin-lead's."""
    return replace(TIN_LEAD_EXPONENT, **_inner_table(entry, "exponent"))


def stress_ductility(entry: Entry, package: str) -> Ductility | None:
    """Return the ductility on one of the `DUCTILITY_PACKAGES`, if the set has it whole."""
    stated = _inner_table(entry, package)
    return Ductility(**stated) if len(stated) == len(fields(Ductility)) else None


def power_ductility(entry: Entry) -> PowerDuctility | None:
    stated = _inner_table(entry, "power")
    return PowerDuctility(**stated) if len(stated) == len(fields(PowerDuctility)) else None


def power_law(entry: Entry) -> PowerLaw:
    unit = STRESS.to_si(1.0, entry["energy_unit"]) if entry["law"] == "energy-power" else 1.0
    return PowerLaw(factor=entry["factor"], exponent=entry["exponent"], unit=unit)


def creep_law(entry: Entry) -> CreepLaw:
    if entry["law"] == "anand":
        return AnandConstants(**{field.name: entry[field.name] for field in fields(AnandConstants)})
    return GarofaloConstants(
        rate_factor=entry["rate_factor"],
        stress_factor=entry["stress_factor_per_mpa"] / MPA,
        stress_exponent=entry["stress_exponent"],
        activation_temperature=entry["activation_temperature"],
    )


def _inner_table(entry: Entry, name: str) -> dict[str, float]:
    keys = (key for key in entry.inputs if key.startswith(f"{name}."))
    return {key.removeprefix(f"{name}."): entry[key] for key in keys}
