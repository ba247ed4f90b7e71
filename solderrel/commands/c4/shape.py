"""What shape does a ball take between two pads?"""

import math
from collections.abc import Iterator
from dataclasses import field, replace

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.c4.joint import FlipChipJoint, Printing
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics import joint_shape, paste
from solderrel.units import MICRON

STEADY_ANGLES_DEG = (30.0, 90.0)
"""Goldmann takes the stress concentration at a corner as constant between these."""
HIGHEST_LAND_SHARE = 1 / 3
_OUTLINE_POINTS = 81


@frozen(kw_only=True)
class PastePrint:
    metal_um3: float
    area_ratio: float
    transfer_efficiency: float | None


@frozen(kw_only=True)
class JointShape:
    """Heights are above the land; angles are measured outside the solder."""

    chip_pad_radius_um: float
    land_radius_um: float
    land_height_um: float
    height_um: float
    volume_um3: float
    ball_diameter_um: float
    sphere_radius_um: float
    widest_diameter_um: float
    chip_angle_deg: float
    land_angle_deg: float
    joint: FlipChipJoint = field(repr=False)


@frozen(kw_only=True)
class ShapeResult(JointShape):
    paste: PastePrint | None
    warnings: tuple[Notice, ...]


def reflow(joint: FlipChipJoint, *, printing: Printing | None, pitch: float | None) -> ShapeResult:
    """Return a joint's shape, with the metal of any printed paste added to its solder."""
    printed = _print(printing) if printing else None
    if printed:
        joint = replace(joint, volume=joint.volume + printed.metal_um3 * MICRON**3)
    shape = shape_of(joint)
    warnings = [*shape_warnings(shape, pitch), *(_print_warnings(printed) if printed else ())]
    return ShapeResult(**vars(shape), paste=printed, warnings=tuple(warnings))


def shape_of(joint: FlipChipJoint) -> JointShape:
    """Return the slice of a sphere that a joint forms (Goldmann 1969, eqs 5, 6 and B1 to B3)."""
    pads = joint.pads
    if joint.volume <= 0 or joint.height <= 0:
        raise InputError(
            "there is too little solder to cover the land and reach the chip",
            "Give more solder, or a lower land.",
        )
    gap = joint.height + pads.land_height
    radii = {"top_radius": pads.chip_radius, "bottom_radius": pads.land_radius}
    chip_angle, land_angle = joint_shape.contact_angles(gap, **radii)
    return JointShape(
        chip_pad_radius_um=float(pads.chip_radius) / MICRON,
        land_radius_um=float(pads.land_radius) / MICRON,
        land_height_um=pads.land_height / MICRON,
        height_um=joint.height / MICRON,
        volume_um3=joint.volume / MICRON**3,
        ball_diameter_um=float(joint_shape.ball_diameter(joint.volume)) / MICRON,
        sphere_radius_um=float(joint_shape.sphere_radius(gap, **radii)) / MICRON,
        widest_diameter_um=float(joint_shape.widest_diameter(gap, **radii)) / MICRON,
        chip_angle_deg=math.degrees(chip_angle),
        land_angle_deg=math.degrees(land_angle),
        joint=joint,
    )


def outline(shape: JointShape) -> tuple[Array, Array]:
    """Return levels above the substrate, and the solder's radius at each, in µm."""
    gap = shape.height_um + shape.land_height_um
    levels = np.linspace(0, gap, _OUTLINE_POINTS)
    return levels, joint_shape.radius_at(
        levels, height=gap, top_radius=shape.chip_pad_radius_um, bottom_radius=shape.land_radius_um
    )


def shape_warnings(shape: JointShape, pitch: float | None = None) -> Iterator[Notice]:
    """Say where a shape lies outside what Goldmann assumes, or touches its neighbours."""
    if pitch is not None and shape.widest_diameter_um >= pitch / MICRON:
        yield Notice(
            "bridging",
            f"The joint is {shape.widest_diameter_um:.4g} µm wide at a pitch of "
            f"{pitch / MICRON:.4g} µm: neighbours would bridge.",
        )
    low, high = STEADY_ANGLES_DEG
    for side, angle in (("chip", shape.chip_angle_deg), ("land", shape.land_angle_deg)):
        if not low <= angle <= high:
            yield Notice(
                "contact-angle",
                f"The angle at the {side} is {angle:.1f} degrees. Goldmann's life ratios take the "
                f"corner's stress concentration as constant only from {low:g} to {high:g}.",
            )
    if shape.land_height_um > HIGHEST_LAND_SHARE * (shape.height_um + shape.land_height_um):
        yield Notice(
            "land-height", "The land fills more than a third of the gap, which Goldmann excludes."
        )


def _print(printing: Printing) -> PastePrint:
    opening = {"area": printing.area, "stencil": printing.stencil}
    efficiency = None
    if printing.deposit is not None:
        efficiency = float(paste.transfer_efficiency(deposit=printing.deposit, **opening))
    deposit = printing.deposit or printing.area * printing.stencil
    return PastePrint(
        metal_um3=paste.METAL_FRACTION * deposit / MICRON**3,
        area_ratio=float(paste.area_ratio(perimeter=printing.perimeter, **opening)),
        transfer_efficiency=efficiency,
    )


def _print_warnings(printed: PastePrint) -> Iterator[Notice]:
    if printed.area_ratio < paste.LEAST_AREA_RATIO:
        yield Notice(
            "area-ratio",
            f"The aperture's area ratio is {printed.area_ratio:.3f}. Below "
            f"{paste.LEAST_AREA_RATIO}, type 3 paste prints short and unevenly: use a thinner "
            "stencil or a larger aperture.",
        )
    if (printed.transfer_efficiency or 0) > 1:
        yield Notice("deposit", "The deposit is larger than its aperture: check the units of both.")
