"""Reducing many cycles to a few that do the same damage, whichever life model judges them."""

import numpy as np

from solderrel.arrays import Array, Indices


def thin(weights: Array, most: int) -> tuple[Indices, Array]:
    """Pick at most so many items, each with the number that it stands for.

    Heavy items all stay. Light ones are picked at even steps of their running weight, so the
    total weight is kept and no random numbers are needed.
    """
    if weights.size <= most:
        return np.arange(weights.size), np.ones(weights.size)
    step = weights.sum() / most
    heavy, light = np.flatnonzero(weights >= step), np.flatnonzero(weights < step)
    running = np.cumsum(weights[light])
    picks = max(1, round(running[-1] / step))
    step = running[-1] / picks
    picked = light[np.searchsorted(running, (np.arange(picks) + 0.5) * step)]
    stands_for = np.concatenate((np.ones(heavy.size), step / weights[picked]))
    return np.concatenate((heavy, picked)), stands_for


def group(features: Array, weights: Array, *, tolerance: float, most: int) -> list[Indices]:
    """Split items into groups, always the one with most spread, until little spread is left.

    ``features`` has a row for each item, scaled so that a unit step may change the logarithm of
    its damage by one; ``weights`` sum to one. Putting a group at its weighted mean then moves
    the damage by about half its weighted variance, and that sum is brought under ``tolerance``.
    """
    order = np.arange(weights.size)
    starts, sizes = np.zeros(1, np.intp), np.array([weights.size])
    spreads = _spreads(features, weights, sizes)
    whole, made = spreads.sum(), np.empty((3, 0))
    # A half has less spread than its group, so all that may be among the first cuts are made at
    # once, level by level. Each group is a run of `order`.
    while True:
        totals = spreads.sum(axis=1)
        least = np.sort(np.concatenate((made[0], totals, np.zeros(most))))[-most]
        worth = (totals >= least) & (totals > 0) & (sizes > 1)
        if not worth.any():
            break
        starts, sizes, spreads = starts[worth], sizes[worth], spreads[worth]
        owner = np.repeat(np.arange(sizes.size), sizes)
        places = np.arange(owner.size) + (starts - _firsts(sizes))[owner]
        positions = features[order[places], spreads.argmax(axis=1)[owner]]
        by_position = np.lexsort((positions, owner))
        members = order[places] = order[places][by_position]
        below = _best_cuts(positions[by_position], weights[members], sizes)
        cuts, halves = starts + below, np.column_stack((below, sizes - below)).ravel()
        spreads = _spreads(features[members], weights[members], halves)
        gains = totals[worth] - spreads.reshape(sizes.size, -1).sum(axis=1)
        made = np.hstack((made, [totals[worth], gains, cuts]))
        starts, sizes = np.column_stack((starts, cuts)).ravel(), halves
    _, gains, cuts = made[:, np.argsort(-made[0], kind="stable")[: most - 1]]
    needed = whole - (np.cumsum(gains) - gains) > tolerance
    return np.split(order, np.sort(cuts[needed]).astype(np.intp))


def _firsts(sizes: Indices) -> Indices:
    return np.cumsum(sizes) - sizes


def _spreads(features: Array, weights: Array, sizes: Indices) -> Array:
    """Return half the weighted sum of squares of each run of items, along each feature."""
    firsts, by_item = _firsts(sizes), weights[:, None]
    means = np.add.reduceat(by_item * features, firsts) / np.add.reduceat(by_item, firsts)
    return np.add.reduceat(by_item * (features - np.repeat(means, sizes, axis=0)) ** 2, firsts) / 2


def _best_cuts(positions: Array, weights: Array, sizes: Indices) -> Indices:
    """Return how many of each sorted run lie below the cut that leaves the least variance."""
    firsts = _firsts(sizes)

    def each(values: Array) -> Array:
        return np.repeat(values, sizes)

    def running(values: Array) -> Array:
        sums = np.cumsum(values)
        return sums - each(sums[firsts] - values[firsts])

    shares = weights / each(np.add.reduceat(weights, firsts))
    moment = running(shares * (positions - each(np.add.reduceat(shares * positions, firsts))))
    below = running(shares)
    gain = moment**2 / np.maximum(below * (1 - below), 1e-12)
    gain[firsts + sizes - 1] = -1.0
    best = np.flatnonzero(gain == each(np.maximum.reduceat(gain, firsts)))
    return best[np.searchsorted(best, firsts)] - firsts + 1
