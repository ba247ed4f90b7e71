"""A part as ``load-sharing`` sees it: two zones of body over a strip of joints.

Every number here is assumed, not fitted.
"""

from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch, assumed
from solderrel.catalog.rules.joints import effective_height
from solderrel.catalog.rules.materials import layer_of
from solderrel.catalog.rules.outline import chip_sides, half_diagonal, is_perimeter_array
from solderrel.catalog.rules.stacks import stacks
from solderrel.catalog.rules.typical import has_tab
from solderrel.design.families import AREA_ARRAYS, BALL_ARRAYS, LEADED, TWO_TERMINAL
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strip import (
    creeping_height,
    glued_share,
    graded_nodes,
    nodes_with_pad,
    shear_modulus_under_pad,
)
from solderrel.physics.layer_stack import EquivalentPlate, Layer, bond, mid_heights
from solderrel.units import MICRON, MM, PPM

_FILLETS = {"lga": 0.05, "qfn": 0.05, "led": 0.05, "lccc": 0.15, "chip": 0.2}
"""What the solder beside a land adds to the height that shears, in mm."""
_GLUED_DIE = ("plastic-bga", "tape-bga", "lga")
_REPASSIVATION = 15 * MICRON
"""The two polymer layers under a wafer-level ball (Hsieh, Table 1)."""
_THICKEST_FILM = 31 * MICRON
_PAD_TO_CORNER = 1.0 * MM
_PAD_COVERAGE = 0.5


@frozen
class JointSize:
    height: Array
    area: Array
    part_pad: Array
    board_pad: Array
    """Diameters; of a land, that of a circle of its area."""
    lead_compliance: Real
    is_free_standing: bool
    """A ball or column, which bends as well as shears."""
    is_ball: bool

    @property
    def diameter(self) -> Array:
        return np.sqrt(4 * self.area / np.pi)

    @property
    def creeping_height(self) -> Array:
        if not self.is_ball:
            return self.height
        return creeping_height(height=self.height, diameter=self.diameter)

    @property
    def stress_ratio(self) -> Real:
        """The equivalent stress per shear stress, with the bending of a free-standing joint."""
        bending = (1.36 * self.height / self.diameter) ** 2 if self.is_free_standing else 0.0
        return np.sqrt(3 * (1 + bending))


@frozen
class Body:
    """The plates out to the die's corner and beyond it."""

    inner: EquivalentPlate
    outer: EquivalentPlate
    die_distance: Array
    has_die: bool
    die_thickness: Real
    bottom_thickness: Real
    bottom_cte: Real
    local_cte: Real
    """Of what the solder is bonded to."""
    pad_shear_modulus: Real
    shear_compliance: Array
    """Of the layers between the joints and the neutral plane [m/Pa]."""


@frozen
class Strip:
    """Nodes along the half diagonal, on the first axis."""

    start: Array
    end: Array
    places: Array
    widths: Array
    coverage: Real
    """The share of the area that is solder."""
    can_fail: Real
    """1 at nodes that are joints, 0 on a centre pad."""

    @property
    def mean_coverage(self) -> Array:
        return np.mean(self.coverage * np.ones_like(self.places), axis=0)


def is_underfilled(parts: PartBatch) -> bool:
    return parts.family in AREA_ARRAYS and parts.switched_on("underfill")


def joint_of(parts: PartBatch) -> JointSize:
    area = parts.number("joint.area")
    in_array = parts.family in AREA_ARRAYS
    if in_array and not parts.given("joint.area"):
        pads = parts.number("joint.pad_diameter"), parts.number("joint.board_pad_diameter")
    else:
        pads = (np.sqrt(4 * area / np.pi),) * 2
    lead = 1 / parts.number("stiffness") if parts.family in LEADED else 0.0
    height = effective_height(parts, _FILLETS.get(parts.family, 0.0) * MM)
    return JointSize(height, area, *pads, lead, in_array, parts.family in BALL_ARRAYS)


def body_of(parts: PartBatch, joint: JointSize, die_lag: Real) -> Body:
    """Return the body. ``die_lag`` is the shear-lag length [m] of the glue under a die."""
    stack = stacks(parts)
    inner = stack.inner
    if parts.family in _GLUED_DIE:
        corner = half_diagonal(parts, "die") if stack.outer else parts.number("neutral_distance")
        share, mould = glued_share(length=corner, lag=die_lag), (stack.outer or inner)[-1]
        inner = [_glued(layer, share, mould) if _is_die(layer) else layer for layer in inner]
    plate = _plate(parts, inner)
    below = (
        np.clip(plate.neutral_height - middle + layer.thickness / 2, 0, layer.thickness)
        / layer.shear_modulus
        for layer, middle in zip(inner, mid_heights(inner), strict=True)
    )
    # A film, such as a solder mask, takes the expansion of the layer that it lies on.
    solid = (layer for layer in inner if parts.holds(layer.thickness > _THICKEST_FILM))
    bottom_cte = next(solid, inner[0]).cte
    return Body(
        inner=plate,
        outer=_plate(parts, stack.outer) if stack.outer else plate,
        die_distance=parts.number("die_distance" if stack.outer else "neutral_distance"),
        has_die=bool(stack.outer),
        die_thickness=sum(layer.thickness for layer in stack.inner if _is_die(layer)),
        bottom_thickness=inner[0].thickness,
        bottom_cte=bottom_cte,
        local_cte=_local_cte(parts, plate.mean_cte if len(inner) == 1 else bottom_cte),
        pad_shear_modulus=shear_modulus_under_pad(_over_pad(parts, inner), joint.part_pad),
        shear_compliance=np.asarray(sum(below)),
    )


def _is_die(layer: Layer) -> bool:
    return layer.role == "silicon" or (not layer.role and bool(np.all(layer.cte < 4 * PPM)))


def _glued(die: Layer, share: Array, mould: Layer) -> Layer:
    """Return a die that acts as silicon by the share that its glue lets it, and else as mould.

    The lag behind the share is fitted, and stands for more than the glue. Scaled by the root of the
    thickness, as for glue alone, it would favour a thicker die, against the finite elements.
    """
    if _is_die(mould):
        return replace(die, modulus=share * die.modulus)
    of_die, of_mould = share * die.modulus, (1 - share) * mould.modulus
    cte = (of_die * die.cte + of_mould * mould.cte) / (of_die + of_mould)
    return replace(die, modulus=of_die + of_mould, cte=cte)


def _plate(parts: PartBatch, layers: list[Layer]) -> EquivalentPlate:
    """Bond the layers. What is stated of the whole body replaces what they would give."""
    stated = {key: parts.number(key) for key in ("cte", "poisson") if parts.given(key)}
    plate = bond([replace(layer, **stated) for layer in layers])  # type: ignore[arg-type]
    if parts.given("modulus"):
        stiffer = parts.number("modulus") / plate.modulus
        stretching, bending = plate.membrane_stiffness * stiffer, plate.rigidity * stiffer
        plate = replace(plate, membrane_stiffness=stretching, rigidity=bending)
    if parts.given("flexural_modulus"):
        stiffer = parts.number("flexural_modulus") / plate.flexural_modulus(bonded=True)
        return replace(plate, rigidity=plate.rigidity * stiffer)
    return plate


def _local_cte(parts: PartBatch, bottom_cte: Real) -> Real:
    if parts.given("local.cte"):
        return parts.number("local.cte")
    return parts.number("lead.cte") if parts.family in LEADED else bottom_cte


def _over_pad(parts: PartBatch, layers: list[Layer]) -> list[Layer]:
    if parts.family in LEADED:
        return layers[:1]
    if parts.family == "wlcsp" and len(layers) == 1:
        return [layer_of(parts.catalog.entry("material", "PBO"), _REPASSIVATION), *layers]
    return layers


def strip_of(parts: PartBatch, joint: JointSize, body: Body) -> Strip:
    end = parts.number("neutral_distance")
    # Underfill bonds the middle of a perimeter array too.
    start = 0 * end if is_underfilled(parts) else parts.number("inner_distance")
    coverage = np.minimum(_coverage(parts, joint), 1.0)
    if _has_centre_pad(parts, end):
        pad = np.minimum(end - _PAD_TO_CORNER, start)
        places, widths, on_land = nodes_with_pad(pad=pad, start=start, end=end)
        coverage = np.where(on_land, coverage, _PAD_COVERAGE)
        return Strip(start, end, places, widths * 2 / 3, coverage, on_land.astype(float))
    places, widths = graded_nodes(start=start, end=end, crowded=body.die_distance)
    if parts.family in AREA_ARRAYS:
        node, pitch = np.arange(len(places)).reshape(-1, 1, 1), parts.number("pitch")
        widths = (
            widths + (node == 0) * np.minimum(pitch / 2, start) + (node == node[-1]) * pitch / 2
        )
    if parts.family not in TWO_TERMINAL:
        # A plate widens away from its centre, which a strip does not.
        widths = widths * (2 + start / end) / 3
    return Strip(start, end, places, widths, coverage, 1.0)


def _coverage(parts: PartBatch, joint: JointSize) -> Array:
    pitch = chip_sides(parts)[1] if parts.family in TWO_TERMINAL else parts.number("pitch")
    if parts.family not in AREA_ARRAYS:
        return joint.area / (parts.number("joint.length") * pitch)
    return joint.area / pitch**2 * (1.0 if is_perimeter_array(parts) else parts.number("fill"))


def _has_centre_pad(parts: PartBatch, end: Array) -> bool:
    if parts.family != "qfn" or has_tab(parts):
        return False
    parts.fill("exposed_pad", assumed(True))
    return parts.value("exposed_pad") and parts.holds(end > _PAD_TO_CORNER)
