"""From the loose lines of a board's edge to its closed outline and cut-outs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import compress, pairwise, product

import numpy as np

from solderrel.arrays import Array
from solderrel.design.board import BoardShape, Point, Ring
from solderrel.fe.board.rings import contains, ring_area
from solderrel.readers.boards.formats.layout import Line
from solderrel.units import MM

_GAPS_BRIDGED = (0.005 * MM, 0.1 * MM)
"""Ends this near are one point. The wider gap is tried only if the narrow one closes nothing."""
_SMALLEST_RING = 0.01 * MM**2
_MOST_BOUNDARIES = 20
_MOST_PLACES = 200

Graph = dict[Point, set[Point]]


def closed_shape(edges: Sequence[Line], places: Sequence[Point]) -> tuple[BoardShape | None, str]:
    """Return the outline around the footprints at ``places``, or else why there is none."""
    if not edges:
        return None, "the file draws no outline"
    sample = np.array(places[:: len(places) // _MOST_PLACES + 1]).reshape(-1, 2)
    for gap in _GAPS_BRIDGED:
        graph = _graph(edges, gap)
        loose_ends = _prune(graph)
        rings = sorted(_rings(graph), key=_area, reverse=True)
        boundaries, held = _boundaries(rings, sample)
        if len(boundaries) > 1:
            return None, f"the file draws {len(boundaries)} separate boards"
        if boundaries and 2 * held >= len(sample):
            others = [ring for ring in rings if ring is not boundaries[0]]
            return _shape(boundaries[0], others), ""
    if loose_ends:
        x, y = (coordinate / MM for coordinate in loose_ends[0])
        return None, f"the outline has a gap at x = {x:.2f} mm, y = {y:.2f} mm (y upwards)"
    return None, "most footprints lie outside the outline"


def _area(ring: Ring) -> float:
    return ring_area(np.array(ring))


def _boundaries(rings: Sequence[Ring], places: Array) -> tuple[list[Ring], int]:
    """Return the outermost rings that hold footprints, and how many they hold."""
    boundaries = []
    remaining = places
    for ring in rings[:_MOST_BOUNDARIES]:
        inside = contains([np.array(ring)], remaining)
        # A logo or a spare footprint in a drawing's frame does not make that a board.
        if inside.sum() > len(places) / _MOST_BOUNDARIES:
            boundaries.append(ring)
            remaining = remaining[~inside]
    return boundaries, len(places) - len(remaining)


def _shape(boundary: Ring, rings: Sequence[Ring]) -> BoardShape:
    inside = contains([np.array(boundary)], np.array([ring[0] for ring in rings]))
    return BoardShape(boundary, tuple(compress(rings, inside)), tuple(compress(rings, ~inside)))


def _graph(edges: Sequence[Line], gap: float) -> Graph:
    """Join the lines end to end. One that is drawn twice counts once."""
    ends: dict[tuple[int, int], Point] = {}

    def joined(point: Point) -> Point:
        column, row = math.floor(point[0] / gap), math.floor(point[1] / gap)
        for across, up in product((0, -1, 1), repeat=2):
            near = ends.get((column + across, row + up))
            if near and math.dist(near, point) <= gap:
                return near
        return ends.setdefault((column, row), point)

    graph: Graph = defaultdict(set)
    for line in edges:
        for start, end in pairwise((joined(line[0]), *line[1:-1], joined(line[-1]))):
            if start != end:
                graph[start].add(end)
                graph[end].add(start)
    return graph


def _prune(graph: Graph) -> list[Point]:
    """Remove the lines that lead nowhere, and return the loose ends that they had."""
    loose_ends = sorted(point for point, neighbours in graph.items() if len(neighbours) == 1)
    waiting = list(loose_ends)
    while waiting:
        point = waiting.pop()
        for neighbour in graph.pop(point, ()):
            graph[neighbour].discard(point)
            if len(graph[neighbour]) <= 1:
                waiting.append(neighbour)
    return loose_ends


def _rings(graph: Graph) -> Iterator[Ring]:
    """Yield the way round the outside of each connected figure."""
    seen: set[Point] = set()
    for leftmost in sorted(graph):
        if leftmost in seen:
            continue
        waiting = [leftmost]
        while waiting:
            fresh = graph[waiting.pop()] - seen
            seen |= fresh
            waiting += fresh
        ring = _walk_round(graph, leftmost)
        if _area(ring) > _SMALLEST_RING:
            yield ring


def _walk_round(graph: Graph, leftmost: Point) -> Ring:
    """Keep to the right at every fork, which leads anticlockwise round the outside."""
    steps: dict[tuple[Point, Point], None] = {}
    previous, here = (leftmost[0] - 1, leftmost[1]), leftmost
    while True:
        back = _bearing(here, previous)
        turns = ((_bearing(here, to) - back) % math.tau or math.tau for to in graph[here])
        _, following = min(zip(turns, graph[here], strict=True))
        if (here, following) in steps:
            return tuple(start for start, _ in steps)
        steps[here, following] = None
        previous, here = here, following


def _bearing(start: Point, end: Point) -> float:
    return math.atan2(end[1] - start[1], end[0] - start[0])
