"""Rainflow counting to ASTM E1049, on whole arrays."""

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.frozen import frozen

_LEAST_YIELD = 0.02
"""A pass that removes a smaller share of the reversals is slower than a plain stack."""


@frozen
class Rainflow:
    """For each cycle, the samples at its two extremes, the earlier first, and its count."""

    first: Indices
    second: Indices
    count: Array
    """1 for a closed cycle, 0.5 for a half cycle of the residue."""

    def ranges(self, values: Array) -> Array:
        """Return each cycle's range in the record that was counted."""
        return np.abs(values[self.first] - values[self.second])


def reversals(values: Array) -> Indices:
    """Return the peaks and valleys, with both ends; a flat one is given by its first sample."""
    changes = values[1:] != values[:-1]
    moves = np.flatnonzero(changes)
    if not moves.size:
        return moves
    rising = (values[1:] > values[:-1])[changes]
    turns = moves[np.flatnonzero(rising[1:] != rising[:-1])]
    return np.concatenate(([0], turns + 1, moves[-1:] + 1))


def count_cycles(values: Array) -> Rainflow:
    """Count a finite record that happens once; what does not close is left as half cycles.

    This is the four-point rule, which gives the ranges, means and counts of ASTM E1049 5.4.4.
    A record that starts and ends at its highest value leaves two halves of one cycle.
    """
    points = reversals(values)
    levels = values[points]
    firsts, seconds = [], []
    while points.size > 3:
        closed = _closed_pairs(levels)
        if 2 * closed.size < _LEAST_YIELD * points.size:
            break
        firsts.append(points[closed])
        seconds.append(points[closed + 1])
        keep = np.ones(points.size, dtype=bool)
        keep[closed] = keep[closed + 1] = False
        kept = np.flatnonzero(keep)
        points, levels = points[kept], levels[kept]
    pairs, residue = _by_stack(levels.tolist())
    first = np.concatenate([*firsts, points[pairs[0::2]], points[residue[:-1]]])
    second = np.concatenate([*seconds, points[pairs[1::2]], points[residue[1:]]])
    count = np.ones(first.size)
    count[first.size - len(residue[1:]) :] = 0.5
    return Rainflow(first, second, count)


def from_highest(values: Array) -> Indices:
    """Return the order that runs a repeating record from its highest sample round to it again."""
    top = int(np.argmax(values))
    return np.concatenate((np.arange(top, values.size), np.arange(top + 1)))


def _closed_pairs(levels: Array) -> Indices:
    """Return the starts of ranges that lie within both their neighbours, no two adjacent."""
    ranges = np.diff(levels)
    np.abs(ranges, out=ranges)
    inner = ranges[1:-1]
    enclosed = (inner <= ranges[:-2]) & (inner <= ranges[2:])
    # Equal ranges in a row are all enclosed but share their ends; take every other one.
    enclosed[1::2] &= ~enclosed[:-1:2]
    enclosed[1:-1:2] &= ~enclosed[2::2]
    return np.flatnonzero(enclosed) + 1


def _by_stack(levels: list[float]) -> tuple[list[int], list[int]]:
    pairs: list[int] = []
    stack: list[int] = []
    for point, level in enumerate(levels):
        while len(stack) > 2:
            before, start, end = levels[stack[-3]], levels[stack[-2]], levels[stack[-1]]
            if not abs(start - before) >= abs(end - start) <= abs(level - end):
                break
            pairs += stack[-2:]
            del stack[-2:]
        stack.append(point)
    return pairs, stack
