"""A ball array as finite elements take it."""

from collections.abc import Sequence

import numpy as np

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.joints import standoff
from solderrel.design.assembly import Point
from solderrel.fe.problem import BallProblem, Film, LayeredPlate, PlateLayer, Region, Trapezoid
from solderrel.fe.solution import check_size
from solderrel.mechanisms.thermal_fatigue.models.fe.ball_map import ball_map
from solderrel.mechanisms.thermal_fatigue.models.fe.materials import (
    BOARD_MARGIN,
    board_material,
    body_around,
    named_material,
    package_layers,
    scalar,
    solder_of,
)
from solderrel.units import MICRON, MM

BALL_FAMILIES = ("plastic-bga", "flip-chip-bga", "tape-bga", "ceramic-bga", "wlcsp")
AVERAGING_LAYER = 25 * MICRON

_LOWEST_JOINT = 2.4 * AVERAGING_LAYER
_PAD_THICKNESS = 25 * MICRON


def ball_problem(parts: PartBatch, cycle: Trapezoid, positions: Sequence[Point]) -> BallProblem:
    height = scalar(standoff(parts))
    if height < _LOWEST_JOINT:
        parts.refuse(f"finite elements need a stand-off of {_LOWEST_JOINT / MM:g} mm or more")
    points = ball_map(parts, positions)
    package = _package(parts, points)
    problem = BallProblem(
        positions=points,
        height=height,
        averaging_layer=AVERAGING_LAYER,
        solder=solder_of(parts),
        package=package,
        board=_board(parts, package.size),
        cycle=cycle,
    )
    check_size(problem)
    return problem


def _package(parts: PartBatch, points: Sequence[Point]) -> LayeredPlate:
    pad = scalar(parts.number("joint.pad_diameter"))
    body = body_around(parts, 2 * np.abs(points).max(axis=0) + 1.001 * pad)
    return LayeredPlate(
        pad_diameter=pad, layers=package_layers(parts, body), films=_package_films(parts)
    )


def _package_films(parts: PartBatch) -> tuple[Film, ...]:
    copper = named_material(parts, "copper")
    if parts.family == "wlcsp":
        # Hsieh's stack: under-bump metal, the pad in its repassivation, and polymer under both.
        polymer = named_material(parts, "PBO")
        return (
            Film(8.6 * MICRON, copper),
            Film(11.5 * MICRON, copper, polymer),
            Film(7.5 * MICRON, polymer, polymer),
        )
    return () if parts.family == "ceramic-bga" else (Film(_PAD_THICKNESS, copper),)


def _board(parts: PartBatch, body: Point) -> LayeredPlate:
    thickness = scalar(parts.number("board.thickness"))
    size = (body[0] + 2 * BOARD_MARGIN, body[1] + 2 * BOARD_MARGIN)
    return LayeredPlate(
        pad_diameter=scalar(parts.number("joint.board_pad_diameter")),
        layers=(PlateLayer(thickness, (Region(board_material(parts), size),)),),
        films=(Film(_PAD_THICKNESS, named_material(parts, "copper")),),
    )
