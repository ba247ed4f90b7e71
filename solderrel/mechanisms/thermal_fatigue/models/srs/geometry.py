"""How each family enters Clech's method: its springs, its crack stages and its local layer."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch, assumed, derived
from solderrel.catalog.rules.joints import standoff
from solderrel.catalog.rules.materials import layer_of
from solderrel.catalog.rules.outline import chip_sides, is_two_sided
from solderrel.catalog.rules.service import underfill_layer
from solderrel.catalog.rules.stacks import is_solid, stacks
from solderrel.design.families import AREA_ARRAYS, DIE_SIZED, LEADED, TWO_TERMINAL
from solderrel.frozen import frozen
from solderrel.notices import Topic
from solderrel.physics import stiffness
from solderrel.physics.layer_stack import Layer, bond, side_by_side
from solderrel.physics.stiffness import Slab, Springs
from solderrel.units import MIL

_PAD_THICKNESS = 1 * MIL
_LOCAL_KEYS = ("modulus", "thickness", "cte")


@frozen
class Stage:
    """One stretch of the crack's path, and what strains it."""

    height: Array
    area: Array
    stiffness: Array
    cte: Real
    springs: Springs | None = None
    underfill_ratio: Real = 1.0


@frozen
class Geometry:
    distance: Array
    """From the centre to the critical joint."""
    stages: list[Stage]
    local: Layer
    critical_joints: Array


def geometry(parts: PartBatch) -> Geometry:
    """Return what the loops need, from whatever the part states."""
    layered = _has_layers(parts)
    under_die = layered and _fails_under_die(parts)
    distance = _critical_distance(parts, under_die)
    beyond_die = _layers_beyond_die(parts, distance) if under_die else None
    if layered and parts.family != "micro-bga":
        _fill_from_layers(parts, distance, beyond_die)
    return Geometry(
        distance=distance,
        stages=[_stage(parts, distance, *joint) for joint in _heights_and_areas(parts)],
        local=_local_layer(parts, layered, beyond_die),
        critical_joints=_critical_joints(parts, distance, under_die),
    )


def _has_layers(parts: PartBatch) -> bool:
    """Return whether the body is taken as a stack, not as one slab with stated properties."""
    if parts.family in LEADED:
        return False
    uniform = parts.given("cte") or is_solid(parts) or parts.family in ("wlcsp", "flip-chip")
    return parts.given("layers") or not uniform


def _fails_under_die(parts: PartBatch) -> bool:
    """Return whether the layers are those of a die that covers only a part of the array."""
    if parts.family not in AREA_ARRAYS or parts.family in DIE_SIZED:
        return False
    has_die = parts.family in ("plastic-bga", "flip-chip-bga") or parts.given("die")
    return stacks(parts).outer is not None or (has_die and parts.given("layers"))


def _layers_beyond_die(parts: PartBatch, distance: Array) -> list[Layer] | None:
    """Return the layers above the critical joint, if it lies outside the die and they are known."""
    if _is_distance_stated(parts) or not parts.holds(distance > parts.number("die_distance")):
        return None
    outer = stacks(parts).outer
    parts.warn(
        "assumed-geometry",
        "The nearest joints lie outside the die, but only the die's layers are known, so the "
        "mismatch is too large. State outer_layers.",
        outer is None,
        topic=Topic.LEVEL_OF_LIFE,
    )
    return outer


def _fill_from_layers(parts: PartBatch, distance: Array, beyond_die: list[Layer] | None) -> None:
    plate = bond(stacks(parts).inner)
    if beyond_die:
        share = parts.number("die_distance") / distance
        mean = share * plate.bottom_cte + (1 - share) * bond(beyond_die).bottom_cte
        parts.fill("cte", derived(mean, "the bottom face (eq 31), from the centre to the joint"))
    elif parts.family != "qfn":
        parts.fill("cte", derived(plate.bottom_cte, "the bottom face of its layers (eq 31)"))
    if not parts.given("modulus"):
        parts.fill("srs.bonded", assumed(False, "as printed"))
        flexural = plate.flexural_modulus(bonded=parts.value("srs.bonded"))
        parts.fill("flexural_modulus", derived(flexural, "of its layers (eq 35)"))


def _is_distance_stated(parts: PartBatch) -> bool:
    """With neither die nor body, the neutral distance is taken as that of the critical joint."""
    return parts.given("neutral_distance") and not parts.given("die", "body")


def _critical_distance(parts: PartBatch, under_die: bool) -> Array:
    if under_die and not _is_distance_stated(parts):
        return np.maximum(parts.number("die_distance"), parts.number("inner_distance"))
    distance = parts.number("neutral_distance")
    if parts.family in TWO_TERMINAL and not parts.given("neutral_distance"):
        return np.maximum(distance - parts.number("joint.length") / 2, distance / 2)
    return distance


def _heights_and_areas(parts: PartBatch) -> list[tuple[Array, Array]]:
    height = parts.number("joint.height") if parts.given("joint.height") else standoff(parts)
    stages = [(height, parts.number("joint.area"))]
    has_fillet = parts.family in ("lccc", "chip") and not parts.given("joint.height", "joint.area")
    if has_fillet or parts.given("fillet.height", "fillet.area"):
        stages.append((parts.number("fillet.height"), parts.number("fillet.area")))
    return stages


def _stage(parts: PartBatch, distance: Array, height: Array, area: Array) -> Stage:
    if parts.family in LEADED or parts.given("stiffness"):
        return Stage(height, area, parts.number("stiffness"), parts.number("cte"))
    springs, cte = _springs(parts, distance, height)
    bare = springs.in_series(mirrored=parts.switched_on("mirrored"))
    if parts.family not in AREA_ARRAYS or not parts.switched_on("underfill"):
        return Stage(height, area, bare, cte, springs)
    ratio = stiffness.underfill_ratio(
        stiffness=bare,
        underfill=underfill_layer(parts, height),
        part=_slab(parts),
        board=_slab(parts, "board."),
        neutral_distance=distance,
        pitch=parts.number("pitch"),
    )
    return Stage(height, area, bare * ratio, cte, springs, ratio)


def _springs(parts: PartBatch, distance: Array, height: Array) -> tuple[Springs, Real]:
    board = _slab(parts, "board.")
    if parts.family == "micro-bga" and _has_layers(parts):
        layers = stacks(parts).inner
        if len(layers) != 3:
            parts.refuse("a micro-BGA has three layers: tape, elastomer and die")
        springs, cte = stiffness.compliant_layer_springs(
            tape=layers[0],
            elastomer=layers[1],
            die=layers[2],
            board=board,
            neutral_distance=distance,
            pitch=parts.number("pitch"),
            height=height,
        )
        return springs, parts.number_or("cte", derived(cte, "shear lag between die and tape"))
    if parts.family in TWO_TERMINAL:
        width = chip_sides(parts)[1]
        springs = stiffness.beam_springs(
            part=_slab(parts), board=board, neutral_distance=distance, width=width, height=height
        )
    else:
        springs = stiffness.plate_springs(
            part=_slab(parts),
            board=board,
            neutral_distance=distance,
            pitch=parts.number("pitch"),
            height=height,
        )
    return springs, parts.number("cte")


def _slab(parts: PartBatch, prefix: str = "") -> Slab:
    keys = ("thickness", "modulus", "flexural_modulus", "poisson")
    return Slab(*(parts.number(prefix + key) for key in keys))


def _local_layer(parts: PartBatch, layered: bool, beyond_die: list[Layer] | None) -> Layer:
    unstated = [key for key in _LOCAL_KEYS if not parts.given(f"local.{key}")]
    if layered and unstated and parts.family != "qfn":
        above = side_by_side(_layers_above_joint(parts, beyond_die))
        for key in unstated:
            parts.fill(f"local.{key}", derived(getattr(above, key), "the layers above the joint"))
    else:
        prefix, whose = ("lead.", "the lead's") if parts.family in LEADED else ("", "the body's")
        for key in unstated:
            parts.fill(f"local.{key}", derived(parts.number(prefix + key), whose))
    modulus, thickness, cte = (parts.number(f"local.{key}") for key in _LOCAL_KEYS)
    return Layer(thickness, modulus, 0.0, cte)


def _layers_above_joint(parts: PartBatch, beyond_die: list[Layer] | None) -> list[Layer]:
    """Return the layers with the copper pad in the place of the solder mask (eq 32)."""
    above = beyond_die or stacks(parts).inner
    if parts.family == "micro-bga":
        return above[:1]
    copper = parts.catalog.entry("material", "copper")
    if above[0].role == "solder-mask":
        return [layer_of(copper, above[0].thickness), *above[1:]]
    return above if above[0].role == "copper" else [layer_of(copper, _PAD_THICKNESS), *above]


def _critical_joints(parts: PartBatch, distance: Array, under_die: bool) -> Array:
    if parts.given("critical_joints"):
        return parts.number("critical_joints")
    if under_die:
        ring = 4 * np.maximum(np.floor(np.sqrt(2) * distance / parts.number("pitch") + 1e-9), 1)
        usual = derived(ring, "the ring of joints at the die's edge")
    elif parts.family in TWO_TERMINAL:
        usual = assumed(2, "both terminals")
    elif parts.family in LEADED and is_two_sided(parts):
        usual = derived(np.ceil(parts.number("joints") / 2), "the leads of one side")
    else:
        usual = assumed(4, "the corners")
    return parts.number_or("critical_joints", usual)
