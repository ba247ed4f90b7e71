"""Fills a board's outline with triangles, which grow finer towards given circles."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import Delaunay, KDTree, QhullError

from solderrel.arrays import Array, Indices
from solderrel.errors import InputError
from solderrel.fe.board.mesh import BoardMesh
from solderrel.fe.board.rings import (
    contains,
    cross,
    first_crossing,
    nearest_on_sides,
    ring_area,
    sides,
    thinned,
)
from solderrel.frozen import frozen
from solderrel.units import LENGTH
from solderrel.words import number

DIVISIONS = 40
"""Triangles along the side of a square board."""
MAX_OUTLINE_POINTS = 4000
"""Corners that remain once the outline is thinned to a fiftieth of a triangle."""
MAX_NODES = 60_000

_AROUND = 24
_ARC = 2 * math.pi / _AROUND
_ROW_HEIGHT = math.sqrt(3) / 2
_SPLITTING_ROUNDS = 12
_REDRAW = "Redraw it as one closed line, with each cut-out wholly inside."


class Circle(NamedTuple):
    x: float
    y: float
    radius: float


def mesh_points(points: Array) -> BoardMesh | None:
    """Join some (point, 2) places into triangles; None if they lie on one line."""
    try:
        joined = Delaunay(points)
    except QhullError:
        return None
    whole = BoardMesh(points, joined.simplices.astype(np.intp), joined.convex_hull.astype(np.intp))
    return replace(whole, triangles=whole.triangles[whole.areas > 1e-9 * whole.areas.max()])


def mesh_board(
    rings: Sequence[ArrayLike],
    *,
    circles: Sequence[Circle] = (),
    points: ArrayLike = (),
    divisions: float = DIVISIONS,
) -> BoardMesh:
    """Mesh what lies within an outline and outside its cut-outs.

    Parameters
    ----------
    rings
        The outline and the cut-outs, as corners in any order of turning. [m]
    circles
        Each gets a ring of nodes, and finer triangles around it. It is filled, not cut out. [m]
    points
        Places on the board that must be nodes. [m]
    divisions
        The side of a triangle is the root of the board's area over this. [-]
    """
    drawn = [np.asarray(ring, dtype=float).reshape(-1, 2) for ring in rings]
    *cut_outs, whole = sorted(ring_area(ring) for ring in drawn if len(ring) > 2) or [0.0]
    if whole < 1e-8:
        raise InputError("the board's outline encloses no area", _REDRAW)
    sizing = _Sizing(math.sqrt(max(whole - sum(cut_outs), whole / 10)) / divisions, circles)
    corners = _thinned_rings(drawn, sizing.largest)
    fixed = np.asarray(points, dtype=float).reshape(-1, 2)
    for point in fixed:
        corners = [_through(ring, point, sizing.largest / 40) for ring in corners]
    nodes, edges = _edge_nodes(corners, sizing)
    for point in fixed[contains(corners, fixed)]:
        if np.linalg.norm(nodes - point, axis=1).min() > sizing.largest / 40:
            nodes = np.vstack([nodes, point])
    for candidates, gap in _inner_candidates(corners, sizing):
        nodes = np.vstack([nodes, _with_room(candidates, gap, nodes, edges, corners, sizing)])
        if len(nodes) > MAX_NODES:
            raise _too_intricate(f"more than {MAX_NODES:,} nodes")
    return _triangulated(nodes, edges, corners)


@frozen
class _Sizing:
    largest: float
    circles: Sequence[Circle]

    def at(self, points: Array) -> Array:
        size = np.full(len(points), self.largest)
        for x, y, radius in self.circles:
            distance = np.hypot(points[:, 0] - x, points[:, 1] - y)
            size = np.minimum(size, _ARC * np.maximum(distance, radius))
        return size


def _thinned_rings(drawn: Sequence[Array], size: float) -> list[Array]:
    # Thinning can push an edge across a cut-out that lies close to it; then thin less.
    for tolerance in (size / 50, size / 2000):
        rings = [thinned(ring, tolerance) for ring in drawn if len(ring) > 2]
        rings = [ring for ring in rings if len(ring) > 2]
        if sum(map(len, rings)) > MAX_OUTLINE_POINTS:
            raise _too_intricate(f"more than {MAX_OUTLINE_POINTS:,} corners")
        crossing = first_crossing(rings)
        if crossing is None:
            return rings
        place = _place(crossing)
    raise InputError(f"the board's outline crosses itself at {place}", _REDRAW)


def _through(ring: Array, point: Array, tolerance: float) -> Array:
    """Make a corner of a point that lies on a side."""
    if np.linalg.norm(ring - point, axis=1).min() <= tolerance:
        return ring
    places = nearest_on_sides(point, *sides([ring]))
    distances = np.linalg.norm(places - point, axis=1)
    side = distances.argmin()
    return np.insert(ring, side + 1, places[side], 0) if distances[side] <= tolerance else ring


def _edge_nodes(rings: Sequence[Array], sizing: _Sizing) -> tuple[Array, Indices]:
    """Divide each side at the local size, and return the nodes with the edges between them."""
    divided = [
        np.vstack([_divided(start, end, sizing) for start, end in zip(*sides([ring]), strict=True)])
        for ring in rings
    ]
    nodes = np.vstack(divided)
    numbers = np.split(np.arange(len(nodes)), np.cumsum([len(ring) for ring in divided])[:-1])
    return nodes, np.vstack([np.column_stack([ring, np.roll(ring, -1)]) for ring in numbers])


def _divided(start: Array, end: Array, sizing: _Sizing) -> Array:
    length = math.dist(start, end)
    shares = np.linspace(0, 1, 2 + int(8 * length / sizing.largest))
    middles = start + (shares[1:, None] + shares[:-1, None]) / 2 * (end - start)
    needed = np.r_[0, np.cumsum(length / len(middles) / sizing.at(middles))]
    steps = np.linspace(0, needed[-1], max(1, round(needed[-1])), endpoint=False)
    return start + np.interp(steps, needed, shares)[:, None] * (end - start)


def _inner_candidates(rings: Sequence[Array], sizing: _Sizing) -> Iterator[tuple[Array, float]]:
    """Yield groups of places, the most wanted first, with the room that each needs in sizes."""

    def around(circle: Circle, radius: float, turn: float, count: int = _AROUND) -> Array:
        angles = 2 * math.pi * (np.arange(count) + turn) / count
        return circle[:2] + radius * np.column_stack([np.cos(angles), np.sin(angles)])

    for circle in sizing.circles:
        yield around(circle, circle.radius, 0), 0.3
    for circle in sizing.circles:
        yield np.array([circle[:2]]), 0.3
        yield around(circle, 0.55 * circle.radius, 0, _AROUND // 2), 0.6
    step, growing = 0, list(sizing.circles)
    while growing:
        step += 1
        growth = (1 + _ROW_HEIGHT * _ARC) ** step
        growing = [circle for circle in growing if _ARC * circle.radius * growth < sizing.largest]
        for circle in growing:
            yield around(circle, circle.radius * growth, step / 2), 0.6
    corners = np.vstack(rings)
    low, extent = corners.min(axis=0), np.ptp(corners, axis=0) / sizing.largest
    row, column = np.mgrid[: int(extent[1] / _ROW_HEIGHT) + 2, : int(extent[0]) + 2]
    lattice = np.column_stack([(column + row % 2 / 2).ravel(), _ROW_HEIGHT * row.ravel()])
    yield low + sizing.largest * lattice, 0.6


def _with_room(
    places: Array, gap: float, nodes: Array, edges: Indices, rings: Sequence[Array], sizing: _Sizing
) -> Array:
    """Keep the places on the board that crowd no node, and would cut no edge off its triangle."""
    places = places[contains(rings, places)]
    room = gap * sizing.at(places)
    low, high = places.min(axis=0, initial=np.inf), places.max(axis=0, initial=-np.inf)
    near = ((nodes > low - sizing.largest) & (nodes < high + sizing.largest)).all(axis=1)
    places = places[KDTree(nodes[near]).query(places)[0] > room]
    starts, ends = nodes[edges.T]
    distance, edge = KDTree((starts + ends) / 2).query(places)
    return places[distance > np.linalg.norm(ends - starts, axis=1)[edge] / 2]


def _triangulated(nodes: Array, edges: Indices, rings: Sequence[Array]) -> BoardMesh:
    """Join the nodes by Delaunay's rule, halving each edge that the triangles do not follow."""
    centre, span = nodes.mean(axis=0), np.ptp(nodes, axis=0).max()
    # Four far points keep the straight edges off the hull, where they would give flat triangles.
    far = 4.0 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])
    for _ in range(_SPLITTING_ROUNDS):
        triangles = Delaunay(np.vstack([(nodes - centre) / span, far])).simplices.astype(np.intp)
        triangles = triangles[(triangles < len(nodes)).all(axis=1)]
        followed = np.stack([triangles, np.roll(triangles, 1, axis=1)], axis=-1)
        code = [len(nodes), 1]
        lost = ~np.isin(np.sort(edges) @ code, np.sort(followed) @ code)
        if not lost.any() or len(nodes) > MAX_NODES:
            break
        middles = len(nodes) + np.arange(lost.sum())
        halves = [np.column_stack([ends, middles]) for ends in edges[lost].T]
        nodes = np.vstack([nodes, nodes[edges[lost]].mean(axis=1)])
        edges = np.vstack([edges[~lost], *halves])
    if lost.any():
        raise InputError(f"the board's outline touches itself at {_place(nodes[-1])}", _REDRAW)
    triangles = triangles[contains(rings, nodes[triangles].mean(axis=1))]
    first, second, third = nodes[triangles.T]
    clockwise = cross(second - first, third - first) < 0
    triangles[clockwise] = triangles[clockwise, ::-1]
    used = np.unique(triangles)
    return BoardMesh(nodes[used], np.searchsorted(used, triangles), np.searchsorted(used, edges))


def _place(point: Array) -> str:
    x, y = (number(LENGTH.shown(float(coordinate)), 4) for coordinate in point)
    return f"{x}, {y} mm"


def _too_intricate(need: str) -> InputError:
    return InputError(
        f"the board's outline needs {need}", "Leave small cut-outs and ornaments out of it."
    )
