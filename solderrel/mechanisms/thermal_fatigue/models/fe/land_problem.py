"""A chip, castellated ceramic, QFN, LGA or tab package as finite elements take it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.joints import standoff
from solderrel.catalog.rules.materials import layer_of
from solderrel.catalog.rules.stacks import is_solid
from solderrel.catalog.rules.typical import has_tab
from solderrel.design.assembly import Point
from solderrel.fe.lands.problem import LandProblem, MaterialBlock, Span, centred
from solderrel.fe.lands.solution import check_size
from solderrel.fe.materials import Elastic
from solderrel.fe.problem import Trapezoid
from solderrel.mechanisms.thermal_fatigue.models.fe.land_pattern import LandPattern, land_pattern
from solderrel.mechanisms.thermal_fatigue.models.fe.materials import (
    BOARD_MARGIN,
    board_material,
    elastic_of,
    is_uniform,
    named_material,
    package_layers,
    scalar,
    sides_of,
    solder_of,
)
from solderrel.units import MICRON, MM

LAND_FAMILIES = ("chip", "led", "lccc", "qfn", "lga")

_BOARD_FOIL, _SUBSTRATE_FOIL = 35 * MICRON, 25 * MICRON
_PLATING = 15 * MICRON
_THINNEST_GAP, _THICKEST_GAP = 5 * MICRON, 0.5 * MM


def land_problem(parts: PartBatch, cycle: Trapezoid, positions: Sequence[Point]) -> LandProblem:
    gap = scalar(standoff(parts))
    if not _THINNEST_GAP <= gap <= _THICKEST_GAP:
        parts.refuse(
            f"finite elements need a stand-off of {_THINNEST_GAP / MM:g} to "
            f"{_THICKEST_GAP / MM:g} mm under a land"
        )
    parts.warn(
        "unused-input",
        "To set the size of the meshed joint, give joint.length and joint.width.",
        parts.given("joint.area") and parts.family != "lga",
    )
    pattern = land_pattern(parts, positions)
    problem = LandProblem(
        lands=pattern.lands,
        standoff=gap,
        body=_body(parts, pattern),
        board=_board(parts, pattern),
        solder=solder_of(parts),
        cycle=cycle,
        die=sides_of(parts, "die") if "die" in parts.used else None,
    )
    check_size(problem)
    return problem


def _body(parts: PartBatch, pattern: LandPattern) -> tuple[MaterialBlock, ...]:
    layers = list(_layers(parts, pattern.body))
    if is_solid(parts) and len(layers) == 1 and layers[0].depth[1] > 4 * _PLATING:
        return _plated(layers[0], pattern, named_material(parts, "nickel"))
    if is_solid(parts) or is_uniform(parts) or parts.given("layers"):
        return tuple(layers)
    return (*layers, *_metal(parts, pattern))


def _plated(
    body: MaterialBlock, pattern: LandPattern, plating: Elastic
) -> tuple[MaterialBlock, ...]:
    """Return a slab whose lands are plated below, above and up its side, within its sizes."""
    slab = replace(body, depth=(_PLATING, body.depth[1] - _PLATING))
    wetted = {land.fillet.axis for land in pattern.lands if land.fillet}
    x, y = (side - 2 * _PLATING * (axis in wetted) for axis, side in enumerate(pattern.body))
    terminations = (MaterialBlock(plating, land.x, land.y, body.depth) for land in pattern.lands)
    return slab, *terminations, _centred_block(body.material, (x, y), slab.depth)


def _layers(parts: PartBatch, body: Point) -> Iterator[MaterialBlock]:
    depth = 0.0
    for layer in package_layers(parts, body):
        for region in reversed(layer.regions):
            yield _centred_block(region.material, region.size, (depth, depth + layer.thickness))
        depth += layer.thickness


def _metal(parts: PartBatch, pattern: LandPattern) -> list[MaterialBlock]:
    """Return the lands of a body that the catalog built, in place of its smeared metal."""
    if parts.family == "lga":
        copper = named_material(parts, "copper")
        return [
            MaterialBlock(copper, land.x, land.y, (0.0, _SUBSTRATE_FOIL)) for land in pattern.lands
        ]
    frame = elastic_of(layer_of(parts.material("lead_frame"), 0.0))
    depth = (0.0, scalar(parts.number("substrate_thickness")))
    blocks = [_centred_block(named_material(parts, "qfn-mould"), pattern.body, depth)]
    if not has_tab(parts) and all(land.can_fail for land in pattern.lands):
        paddle = np.minimum(sides_of(parts, "exposed_pad_size"), pattern.body)
        blocks.append(_centred_block(frame, (paddle[0], paddle[1]), depth))
    return blocks + [MaterialBlock(frame, land.x, land.y, depth) for land in pattern.lands]


def _board(parts: PartBatch, pattern: LandPattern) -> tuple[MaterialBlock, ...]:
    copper, pads = named_material(parts, "copper"), [land.pad for land in pattern.lands]
    x, y = np.maximum(pattern.body, 2 * np.max(pads, axis=(0, 2))) + 2 * BOARD_MARGIN
    depth = (_BOARD_FOIL, _BOARD_FOIL + scalar(parts.number("board.thickness")))
    laminate = _centred_block(board_material(parts), (float(x), float(y)), depth)
    return laminate, *(MaterialBlock(copper, *pad, (0.0, _BOARD_FOIL)) for pad in pads)


def _centred_block(material: Elastic, size: Point, depth: Span) -> MaterialBlock:
    return MaterialBlock(material, centred(size[0]), centred(size[1]), depth)
