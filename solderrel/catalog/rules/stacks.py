"""What a package is made of: its layers where the die is, and outside the die. Bottom first."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.materials import is_ceramic, layer_of, stated_layers
from solderrel.catalog.rules.outline import is_large_array, is_two_sided
from solderrel.catalog.rules.typical import has_typical, kind_of
from solderrel.design.families import LEADED, TWO_TERMINAL
from solderrel.design.inputs import Input
from solderrel.frozen import frozen
from solderrel.physics.layer_stack import Layer
from solderrel.units import MM

_DIE_ATTACH = 0.03 * MM
_THINNEST_MOULD = 0.05 * MM


@frozen
class Stacks:
    """Each layer's role is the name of its material."""

    inner: list[Layer]
    outer: list[Layer] | None = None
    """Beyond the die's corner; None where the body is the same all over."""


def stacks(parts: PartBatch) -> Stacks:
    """Return a part's layers as stated, or else those typical of its family."""
    if parts.given("layers"):
        outer = stated_layers(parts, "outer_layers") if parts.given("outer_layers") else None
        return Stacks(stated_layers(parts, "layers"), outer)
    typical = _typical(parts)
    _record(parts, "layers", typical.inner)
    if parts.given("outer_layers"):
        return Stacks(typical.inner, stated_layers(parts, "outer_layers"))
    if typical.outer:
        _record(parts, "outer_layers", typical.outer)
    return typical


def is_solid(parts: PartBatch) -> bool:
    """Return whether the body is one slab of its substrate."""
    if parts.family in ("ceramic-bga", "column-array", "lccc", *TWO_TERMINAL):
        return True
    if parts.family in (*LEADED, "qfn"):
        # A kind that names its body's material has no die: a can, a housing or a core.
        kind = kind_of(parts)
        return kind is not None and "substrate" in kind.inputs
    has_substrate = parts.family in ("plastic-bga", "flip-chip-bga", "lga")
    return has_substrate and parts.given("substrate") and is_ceramic(parts.material("substrate"))


def usual_cap(parts: PartBatch) -> Array:
    """Return the height of the mould over the substrate of a typical array."""
    return np.where(is_large_array(parts), 1.15, 0.7) * MM


def _typical(parts: PartBatch) -> Stacks:
    family = parts.family
    if family in ("wlcsp", "flip-chip"):
        return Stacks([_die(parts)])
    if family in LEADED and not is_solid(parts):
        return _leaded(parts)
    if family == "qfn" and not is_solid(parts):
        return _discrete(parts) if has_typical(parts, "die") else _qfn(parts)
    substrate = layer_of(parts.material("substrate"), parts.number("substrate_thickness"))
    if is_solid(parts):
        return Stacks([substrate])
    if family == "micro-bga":
        return Stacks([substrate, _layer(parts, "elastomer", 0.15 * MM), _die(parts)])
    if family == "flip-chip-bga":
        return Stacks([substrate, _layer(parts, "underfill", 0.08 * MM), _die(parts)], [substrate])
    if family != "lga" and parts.value("cavity_down"):
        stiffener = [_layer(parts, "die-attach", 0.05 * MM), _layer(parts, "copper", 0.7 * MM)]
        return Stacks([substrate, *stiffener])
    return _moulded(parts, substrate)


def _moulded(parts: PartBatch, substrate: Layer) -> Stacks:
    die = _die(parts)
    if parts.given("thickness"):
        covered = die.thickness + _DIE_ATTACH + _THINNEST_MOULD
        cap = np.maximum(parts.number("thickness") - substrate.thickness, covered)
    else:
        cap = np.maximum(usual_cap(parts), die.thickness + 0.2 * MM)
    over_die = _layer(parts, "mould", cap - die.thickness - _DIE_ATTACH)
    inner = [substrate, _layer(parts, "die-attach", _DIE_ATTACH), die, over_die]
    return Stacks(inner, [substrate, _layer(parts, "mould", cap)])


def _qfn(parts: PartBatch) -> Stacks:
    frame, die = parts.material("lead_frame"), _die(parts)
    paddle = parts.number("substrate_thickness")
    cap = (
        np.maximum(parts.number("thickness") - paddle, _THINNEST_MOULD)
        if parts.given("thickness")
        else 0.65 * MM
    )
    over_die = np.maximum(cap - _DIE_ATTACH - die.thickness, 0.1 * MM)
    attach = _layer(parts, "die-attach", _DIE_ATTACH)
    return Stacks(
        [layer_of(frame, paddle), attach, die, _layer(parts, "qfn-mould", over_die)],
        [layer_of(frame, paddle / 2), _layer(parts, "qfn-mould", cap + paddle / 2)],
    )


def _discrete(parts: PartBatch) -> Stacks:
    """A diode or a power part: its frame runs out to the lands at its full thickness."""
    frame = layer_of(parts.material("lead_frame"), parts.number("substrate_thickness"))
    die, cap = _die(parts), np.maximum(parts.number("thickness") - frame.thickness, _THINNEST_MOULD)
    over_die = _layer(parts, "mould", np.maximum(cap - die.thickness, _THINNEST_MOULD))
    return Stacks([frame, die, over_die], [frame, _layer(parts, "mould", cap)])


def _leaded(parts: PartBatch) -> Stacks:
    frame, die = parts.material("lead_frame"), _die(parts)
    thickness: Real
    if parts.given("thickness") or has_typical(parts, "thickness"):
        thickness = parts.number("thickness")
    elif parts.family == "j-lead":
        thickness = 3.4 * MM
    elif is_two_sided(parts):
        thickness = 1.0 * MM
    else:
        thickness = np.where(np.maximum(*parts.sides("body")) <= 24.0001 * MM, 1.4, 3.4) * MM

    def moulded(*core: Layer) -> list[Layer]:
        cover = (thickness - sum(layer.thickness for layer in core)) / 2
        mould = _layer(parts, "mould", np.maximum(cover, _THINNEST_MOULD))
        return [mould, *core, mould]

    return Stacks(moulded(layer_of(frame, 0.15 * MM), die), moulded(layer_of(frame, 0.08 * MM)))


def _layer(parts: PartBatch, material: str, thickness: Real) -> Layer:
    return layer_of(parts.catalog.entry("material", material), thickness)


def _die(parts: PartBatch) -> Layer:
    return _layer(parts, "silicon", parts.number("die_thickness"))


def _record(parts: PartBatch, key: str, layers: list[Layer]) -> None:
    """List the assumed layers among the inputs, in the form that a file would state them."""
    names = ("material", "thickness", "modulus", "poisson", "cte")
    tables = tuple(
        tuple(
            (name, Input(getattr(layer, "role" if name == "material" else name))) for name in names
        )
        for layer in layers
    )
    parts.fill(key, Input(tables, "default", "typical of the family, in catalog materials"))
