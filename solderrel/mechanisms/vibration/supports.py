"""What holds a board: screws, pins and edges, and the unknowns of the plate that they fix."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.board import MountingHole, Point
from solderrel.design.inputs import Inputs, Origin, values_of
from solderrel.design.position import POSITION, lower_left
from solderrel.errors import InputError, quote, suggest
from solderrel.fe.board.mesh import BoardMesh
from solderrel.fe.board.plate import DEFLECTION, SLOPE_X, SLOPE_Y
from solderrel.fe.board.rings import nearest_on_board
from solderrel.frozen import frozen
from solderrel.mechanisms.vibration.keys import EDGE_KINDS, MAX_SUPPORTS, POINT_KINDS
from solderrel.mechanisms.vibration.laminate import outline_rings
from solderrel.units import MM
from solderrel.words import some_of, trimmed

Mounting: TypeAlias = Literal["clamped", "pinned"]
"""How screws are taken to hold. A real one lies between the two."""

HEAD_PER_DRILL = 1.7
_USUAL_DRILL = 3.2 * MM
USUAL_HEAD = HEAD_PER_DRILL * _USUAL_DRILL
_ON_EDGE = 0.1 * MM
_LEAST_SPREAD = 0.01
"""Supports that lie within this share of the board's size from one line hold it like a hinge."""
_EDGE_SIDES = {"left": (0, -1), "right": (0, 1), "bottom": (1, -1), "top": (1, 1)}
_HOW_TO_SUPPORT = (
    'Give each support, measured from the lower left corner: --support "screw at 5, 5 mm", '
    '--support "pin H1" or --support "clamped left"; in an assembly file, a [[support]] with '
    'at = "5, 5 mm", ref = "H1" or edge = "left", and its kind.'
)


@frozen
class Support:
    kind: str
    point: Point | None = None
    """From the board's lower left corner; None for an edge."""
    edge: str | None = None
    head: float = 0.0
    """The diameter that a screw clamps."""
    ref: str = ""
    origin: Origin = "user"


def supports_of(table: Inputs, assembly: Assembly) -> list[Support]:
    """Return the supports of a ``[[support]]`` table."""
    stated = {key: value for key, value in values_of(table).items() if value is not False}
    if len(stated.keys() & {"edge", "at", "ref", "mounting_holes"}) != 1:
        raise InputError(
            "does not say where it is, or says so twice", "Give edge, at, ref or mounting_holes."
        )
    kinds = EDGE_KINDS if "edge" in stated else POINT_KINDS
    kind = stated.get("kind", kinds[0])
    if kind not in kinds:
        what = "an edge" if "edge" in stated else "a place"
        raise InputError(f"{quote(kind)} is not for {what}", f"Use {' or '.join(kinds)}.")
    if "head" in stated and kind != "screw":
        raise InputError("only a screw has a head", "Remove head.")
    if "edge" in stated:
        return [Support(kind, edge=stated["edge"])]
    if "mounting_holes" in stated:
        found = mounting_screws(assembly)
    else:
        point = stated["at"] if "at" in stated else _place_of(stated["ref"], assembly)
        found = [_screw_at(point, stated.get("ref", ""), stated.get("head"), assembly)]
    return [
        replace(each, kind=kind, head=stated.get("head", each.head) if kind == "screw" else 0.0)
        for each in found
    ]


def mounting_screws(assembly: Assembly) -> list[Support]:
    """Return a screw in each mounting hole."""
    rings = outline_rings(assembly.board)
    screws = [
        Support("screw", (hole.x, hole.y), None, HEAD_PER_DRILL * hole.diameter, hole.ref, "file")
        for hole in _holes(assembly)
        # A panel's frame has holes too.
        if _reaches_board((hole.x, hole.y), HEAD_PER_DRILL * hole.diameter, rings)
    ]
    if not screws or len(screws) > MAX_SUPPORTS:
        amount = f"more than {MAX_SUPPORTS}" if screws else "no"
        raise InputError(
            f"the board has {amount} mounting holes, so its supports are not known",
            f"{_HOW_TO_SUPPORT} {_size_words(rings)}",
        )
    return screws


def held_unknowns(mesh: BoardMesh, supports: Sequence[Support], mounting: Mounting) -> Mask:
    """Return (node, 3): the unknowns that the supports hold."""
    held = np.zeros((len(mesh.nodes), 3), dtype=bool)
    for support in supports:
        if support.edge:
            nodes, slope_along = held_edge(mesh, support.edge)
            held[nodes, DEFLECTION] = held[nodes, slope_along] = True
            held[nodes] |= support.kind == "clamped"
        else:
            distances = np.linalg.norm(mesh.nodes - np.array(support.point), axis=1)
            held[distances.argmin(), DEFLECTION] = True
            if support.kind == "screw" and mounting == "clamped":
                held[distances < 1.001 * support.head / 2] = True
    return held


def can_move_rigidly(mesh: BoardMesh, held: Mask) -> bool:
    """Return whether some piece of the board could lift or tilt without bending."""
    for piece in range(mesh.pieces.max() + 1):
        nodes, fixed = mesh.nodes[mesh.pieces == piece], held[mesh.pieces == piece]
        if not fixed[:, DEFLECTION].any():
            return True
        points = nodes[fixed[:, DEFLECTION]]
        offsets = (points - points.mean(axis=0)) / np.ptp(nodes, axis=0).max()
        tilts = np.vstack([offsets, np.eye(2)[fixed[:, SLOPE_X:].any(axis=0)], np.zeros(2)])
        if np.linalg.svd(tilts, compute_uv=False)[-1] < _LEAST_SPREAD:
            return True
    return False


def held_edge(mesh: BoardMesh, edge: str) -> tuple[Mask, int]:
    """Return the nodes of the board's outermost straight stretches, and their slope along it."""
    axis, outwards = _EDGE_SIDES[edge]
    reach = outwards * mesh.nodes[:, axis]
    ends = mesh.edges[(reach[mesh.edges] > reach.max() - _ON_EDGE).all(axis=1)]
    runs = np.abs(np.diff(mesh.nodes[ends], axis=1))[:, 0]
    straight = runs[:, axis] < 0.01 * runs[:, 1 - axis]
    if runs[straight, 1 - axis].sum() < 0.1 * np.ptp(mesh.nodes[:, 1 - axis]):
        raise InputError(
            f"the board has no straight {edge} edge to hold", "Give a row of pins in its place."
        )
    return np.isin(np.arange(len(reach)), ends[straight]), (SLOPE_Y, SLOPE_X)[axis]


def _screw_at(point: Point, ref: str, head: float | None, assembly: Assembly) -> Support:
    drills = (
        hole.diameter
        for hole in _holes(assembly)
        if math.dist((hole.x, hole.y), point) < hole.diameter / 2
    )
    head = head or HEAD_PER_DRILL * next(drills, _USUAL_DRILL)
    rings = outline_rings(assembly.board)
    is_in_box = np.abs(np.clip(point, 0, rings[0].max(axis=0)) - point).max() <= _ON_EDGE
    if not (is_in_box and _reaches_board(point, head, rings)):
        raise InputError(
            f"{POSITION.written(point)} is off the board",
            f"Measure from its lower left corner, seen from the top. {_size_words(rings)}",
        )
    return Support("screw", point, None, head, ref)


def _reaches_board(point: Point, head: float, rings: Sequence[Array]) -> bool:
    """A screw's centre may lie in a hole or a notch that the outline draws."""
    return math.dist(nearest_on_board(rings, np.array(point)), point) <= 0.45 * head


def _size_words(rings: Sequence[Array]) -> str:
    width, height = (trimmed(side / MM, 4) for side in rings[0].max(axis=0))
    return f"The board is {width} by {height} mm."


def _holes(assembly: Assembly) -> list[MountingHole]:
    """Return the mounting holes, placed from the board's lower left corner."""
    left, bottom = lower_left(assembly.board)
    return [
        hole._replace(x=hole.x - left, y=hole.y - bottom) for hole in assembly.board.mounting_holes
    ]


def _place_of(ref: str, assembly: Assembly) -> Point:
    left, bottom = lower_left(assembly.board)
    holes = [(hole.ref, (hole.x, hole.y)) for hole in _holes(assembly) if hole.ref]
    footprints: list[Part | Skipped] = [*assembly.parts, *assembly.skipped]
    parts = [
        (each.ref, (each.placement.x - left, each.placement.y - bottom))
        for each in footprints
        if each.placement
    ]
    for places in (holes, parts):
        found = [point for name, point in places if name.lower() == ref.lower()]
        if len(found) == 1:
            return found[0]
        if found:
            raise InputError(f"{len(found)} places have the ref {quote(ref)}", "Give each by at.")
    names = [name for name, _ in holes]
    listing = f"The mounting holes are {some_of(names, 12)}." if holes else "Give its place by at."
    raise InputError(
        f"{quote(ref)} is no hole or placed part of the board",
        suggest(ref, names, otherwise=listing),
    )
