"""Closed polygons. A ring is an array of corners, whose last joins its first."""

from collections.abc import Iterator, Sequence

import numpy as np

from solderrel.arrays import Array, Mask, Real

_PAIRS_AT_ONCE = 500_000
_CORNERS = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2


def cross(first: Array, second: Array) -> Array:
    """Return twice the signed area between plane vectors, which lie along the last axis."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def turned(points: Array, angle: Real) -> Array:
    """Turn points, which lie along the last axis, anticlockwise about the origin."""
    places = (points @ [1, 1j]) * np.exp(1j * angle)
    return np.stack([places.real, places.imag], axis=-1)


def rectangle(centre: Sequence[float], size: Sequence[float], rotation: float) -> Array:
    """Return the ring of a rectangle that is turned about its centre."""
    return turned(_CORNERS * size, rotation) + centre


def sides(rings: Sequence[Array]) -> tuple[Array, Array]:
    """Return where each side starts, and where it ends."""
    return np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])


def ring_area(ring: Array) -> float:
    """Return the area within one ring, whichever way it runs."""
    corners = ring - ring[0]
    return abs(float(cross(corners, np.roll(corners, -1, axis=0)).sum())) / 2


def contains(rings: Sequence[Array], points: Array) -> Mask:
    """Say which points lie within an odd number of rings: on the board, and in no cut-out."""
    starts, ends = sides(rings)
    inside = np.zeros(len(points), dtype=bool)
    for rows in _batches(len(points), len(starts)):
        height = points[rows, 1, None]
        point, side = np.nonzero((starts[:, 1] > height) != (ends[:, 1] > height))
        run = ends[side] - starts[side]
        is_left = cross(run, points[rows][point] - starts[side]) * run[:, 1] > 0
        inside[rows] = np.bincount(point[is_left], minlength=len(height)) % 2
    return inside


def nearest_on_sides(point: Array, starts: Array, ends: Array) -> Array:
    """Return the place on each side that is nearest to a point. Arguments broadcast."""
    run = ends - starts
    squared_length = np.maximum((run**2).sum(axis=-1), 1e-300)
    share = np.clip(((point - starts) * run).sum(axis=-1) / squared_length, 0, 1)
    return starts + share[..., None] * run


def nearest_on_board(rings: Sequence[Array], point: Array) -> Array:
    """Return a point itself if it is on the board, or else the nearest place on an edge."""
    if contains(rings, point[None])[0]:
        return point
    places = nearest_on_sides(point, *sides(rings))
    return places[np.linalg.norm(places - point, axis=1).argmin()]


def thinned(ring: Array, tolerance: float) -> Array:
    """Drop the corners that move a ring by less than a tolerance (Douglas and Peucker 1973)."""
    # Two corners that are far apart are true corners, wherever the drawing began.
    ring = np.roll(ring, -np.linalg.norm(ring - ring[0], axis=1).argmax(), axis=0)
    closed = np.vstack([ring, ring[:1]])
    kept = np.zeros(len(ring), dtype=bool)
    stretches = [(0, len(ring))]
    while stretches:
        first, last = stretches.pop()
        kept[first] = True
        between = closed[first:last]
        chord = nearest_on_sides(between, closed[first], closed[last])
        offsets = np.linalg.norm(between - chord, axis=1)
        if offsets.max() > tolerance:
            farthest = first + int(offsets.argmax())
            stretches += [(first, farthest), (farthest, last)]
    return ring[kept]


def first_crossing(rings: Sequence[Array]) -> Array | None:
    """Return a place where two sides cross, if there is one."""
    starts, ends = sides(rings)
    runs = ends - starts
    for rows in _batches(len(starts), len(starts)):
        start, run = starts[rows, None], runs[rows, None]
        before, after = cross(runs, start - starts), cross(runs, ends[rows, None] - starts)
        straddles = cross(run, starts - start) * cross(run, ends - start) < 0
        for one, other in np.argwhere(straddles & (before * after < 0))[:1]:
            share = before[one, other] / (before[one, other] - after[one, other])
            return start[one, 0] + share * run[one, 0]
    return None


def _batches(rows: int, columns: int) -> Iterator[slice]:
    step = max(1, _PAIRS_AT_ONCE // columns)
    return (slice(first, first + step) for first in range(0, rows, step))
