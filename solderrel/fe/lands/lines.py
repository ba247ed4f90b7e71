"""The lines of the grid that board, body and solder share: fine at the worst joint's edges."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from solderrel.arrays import Array
from solderrel.fe.lands.problem import Land, LandProblem, LandResolution, MaterialBlock, Span
from solderrel.frozen import frozen
from solderrel.units import MICRON

SAME_LINE = 0.5 * MICRON
_AWAY_FROM_THE_CRACK = 2
"""Elements at a toe's end and at a land's sides are this much larger than at its heel."""
_SLIVER = 0.1
"""An edge between materials moves to a line that is within this share of an element's size."""


@frozen
class Lines:
    plan: tuple[Array, Array]
    body_depths: Array
    board_depths: Array


@frozen
class Sizes:
    """Elements that grow with their distance from some places, each with its own first size."""

    seeds: Sequence[tuple[float, float]]
    growth: float

    def at(self, places: Array) -> Array:
        seeds, first = np.array(self.seeds).T
        away = np.abs(places[:, None] - seeds)
        return np.log(self.growth) * (first / (self.growth - 1) + away).min(axis=1)

    def fill(self, lines: Iterable[float]) -> Array:
        """Return the lines, with as many between them as these sizes ask for."""
        ends = sorted(lines)
        filled = [np.array(ends[:1])]
        for start, end in pairwise(ends):
            places = start + (end - start) * (1 - np.cos(np.linspace(0, np.pi, 129))) / 2
            passed = np.cumsum([0.0, *np.diff(places) / self.at((places[1:] + places[:-1]) / 2)])
            count = max(round(passed[-1]), 1)
            filled.append(np.interp(np.linspace(0, passed[-1], count + 1)[1:], passed, places))
        return np.concatenate(filled)


def grid_lines(problem: LandProblem, resolution: LandResolution, fine: Sequence[Land]) -> Lines:
    x, y = (_plan_lines(problem, resolution, fine, axis) for axis in (0, 1))
    first = resolution.fine_size if fine else resolution.coarse_size / 3
    sizes = Sizes([(0.0, first)], resolution.growth)
    wetted = [land.fillet.height for land in problem.lands if land.fillet]
    return Lines((x, y), _depths(problem.body, wetted, sizes), _depths(problem.board, [], sizes))


def within(lines: Array, span: Span) -> Array:
    return lines[(lines > span[0] - SAME_LINE) & (lines < span[1] + SAME_LINE)]


def thinned(lines: Array, span: Span, resolution: LandResolution) -> Array:
    """Return the few lines of a span that a coarse joint has."""
    own = within(lines, span)
    sizes = Sizes([(end, resolution.coarse_size) for end in span], resolution.growth)
    wanted = sizes.fill([own[0], own[-1]])
    return np.unique(own[np.abs(own - wanted[:, None]).argmin(axis=1)])


def _plan_lines(
    problem: LandProblem, resolution: LandResolution, fine: Sequence[Land], axis: int
) -> Array:
    seeds = []
    for land in problem.lands:
        size = resolution.fine_size if land in fine else resolution.coarse_size
        wider = min(_AWAY_FROM_THE_CRACK * size, resolution.coarse_size)
        is_across = land.fillet and land.fillet.axis != axis
        seeds += [(edge, wider if is_across else size) for edge in (land.x, land.y)[axis]]
        seeds.append((land.pad[axis][1], wider))
    sizes = Sizes(seeds, resolution.growth)
    body, board = (
        [edge for block in blocks for edge in (block.x, block.y)[axis]]
        for blocks in (problem.body, problem.board)
    )
    lines = _distinct([0.0, max(body), max(board), *(edge for edge, _ in seeds)])
    for edge in sorted(edge for edge in body + board if edge > 0):
        room = min(sizes.at(np.array([edge]))[0], resolution.coarse_size)
        if np.abs(np.subtract(lines, edge)).min() > _SLIVER * room:
            lines.append(edge)
    return sizes.fill(lines)


def _depths(blocks: Sequence[MaterialBlock], others: Sequence[float], sizes: Sizes) -> Array:
    return sizes.fill(_distinct([*(depth for block in blocks for depth in block.depth), *others]))


def _distinct(lines: Iterable[float]) -> list[float]:
    kept: list[float] = []
    for line in lines:
        if line >= 0 and all(abs(line - other) > SAME_LINE for other in kept):
            kept.append(line)
    return kept
