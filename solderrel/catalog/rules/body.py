"""A part's substrate and die, and its properties as one uniform body."""

import numpy as np

from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.rules.joints import resistor_height
from solderrel.catalog.rules.materials import is_ceramic
from solderrel.catalog.rules.outline import chip_sides, is_large_array
from solderrel.catalog.rules.stacks import is_solid, stacks, usual_cap
from solderrel.catalog.rules.typical import has_typical
from solderrel.design.families import TWO_TERMINAL
from solderrel.design.inputs import Input
from solderrel.physics.layer_stack import bond
from solderrel.units import MM

_SUBSTRATES = {
    "tape-bga": "tape",
    "micro-bga": "tape",
    **dict.fromkeys(("wlcsp", "flip-chip"), "silicon"),
    **dict.fromkeys(("ceramic-bga", "column-array", "lccc", "led"), "alumina"),
}
_CHIP_BODIES = {"resistor": "alumina", "capacitor": "barium-titanate", "inductor": "ferrite"}
_SUBSTRATE_THICKNESSES = {"tape-bga": 0.08, "micro-bga": 0.05, "flip-chip-bga": 1.1, "qfn": 0.2}
_DIE_THICKNESSES = {
    "flip-chip-bga": 0.75,
    "flip-chip": 0.6,
    "wlcsp": 0.35,
    "micro-bga": 0.38,
    "qfn": 0.25,
}


def has_ceramic_body(parts: PartBatch) -> bool:
    """Return whether the joints hang from a ceramic or from bare silicon."""
    if parts.family in ("wlcsp", "flip-chip"):
        return True
    return is_solid(parts) and is_ceramic(parts.material("substrate"))


def has_usual_substrate(parts: PartBatch) -> bool:
    """Return whether the substrate is that of the family, or else plays no part."""
    return "substrate" not in parts.used or parts.material("substrate") is parts.catalog.entry(
        "material", _substrate(parts).value
    )


def _substrate(parts: PartBatch) -> Input:
    if parts.family == "chip":
        return assumed(_CHIP_BODIES[parts.value("chip_type")], "by chip_type")
    return assumed(_SUBSTRATES.get(parts.family, "laminate"))


def _substrate_thickness(parts: PartBatch) -> Input:
    if not is_solid(parts):
        if parts.family in _SUBSTRATE_THICKNESSES:
            return assumed(_SUBSTRATE_THICKNESSES[parts.family] * MM)
        return _moulded_substrate_thickness(parts)
    if parts.given("thickness") or has_typical(parts, "thickness"):
        return derived(parts.number("thickness"), "the body's")
    if parts.family not in TWO_TERMINAL:
        return assumed(1.0 * MM)
    if parts.family == "chip" and parts.value("chip_type") != "resistor":
        height = np.minimum(np.minimum(*chip_sides(parts)), 1.6 * MM)
        return assumed(height, "a multilayer chip is as tall as wide, up to 1.6 mm")
    return Input(
        resistor_height(parts), "catalog", "height of a thick-film resistor of this length"
    )


def _moulded_substrate_thickness(parts: PartBatch) -> Input:
    usual = np.where(is_large_array(parts), 0.56, 0.3) * MM
    if not parts.given("thickness") or (parts.family != "lga" and parts.value("cavity_down")):
        return assumed(usual)
    share = usual / (usual + usual_cap(parts))
    return assumed(share * parts.number("thickness"), "a typical share of the body's thickness")


def _die_thickness(parts: PartBatch) -> Input:
    if parts.family in ("wlcsp", "flip-chip"):
        for key in ("thickness", "substrate_thickness"):
            if parts.given(key):
                return derived(parts.number(key), "the body is the die")
    return assumed(_DIE_THICKNESSES.get(parts.family, 0.28) * MM)


def _cavity_down(parts: PartBatch) -> Input:
    if parts.family == "tape-bga" and parts.holds(np.maximum(*parts.sides("body")) >= 22.9999 * MM):
        return assumed(True, "usual for tape of 23 mm or more")
    return assumed(False)


def _of_layers(parts: PartBatch, name: str) -> Input:
    if name != "thickness" and is_solid(parts) and not parts.given("layers"):
        return parts.material("substrate").inputs[name]
    return derived(getattr(bond(stacks(parts).inner), name), "of its layers")


def _cte(parts: PartBatch) -> Input:
    if is_solid(parts) and not parts.given("layers"):
        return parts.material("substrate").inputs["cte"]
    layers = stacks(parts)
    inner = bond(layers.inner).mean_cte
    if layers.outer is None:
        return derived(inner, "mean of its layers")
    share = parts.number("die_distance") / parts.number("neutral_distance")
    mean = share * inner + (1 - share) * bond(layers.outer).mean_cte
    return derived(mean, "mean of its layers, from the centre to the farthest joint")


RULES: dict[str, Rule] = {
    "chip_type": lambda _: assumed("resistor"),
    "substrate": _substrate,
    "substrate_thickness": _substrate_thickness,
    "die_thickness": _die_thickness,
    "cavity_down": _cavity_down,
    "thickness": lambda parts: _of_layers(parts, "thickness"),
    "modulus": lambda parts: _of_layers(parts, "modulus"),
    "poisson": lambda parts: _of_layers(parts, "poisson"),
    "flexural_modulus": lambda parts: derived(parts.number("modulus"), "as in tension"),
    "cte": _cte,
}
