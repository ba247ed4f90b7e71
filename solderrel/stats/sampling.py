"""Seeded Latin hypercube samples.

Each variable takes the middle of every stratum once, in an order that its name seeds. So adding a
variable leaves the others as they were, and the quantiles of one variable alone are exact.
"""

import random
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from solderrel.arrays import Array, Indices

TAIL = 0.05
"""The share of samples beyond each end of a 90 % range."""


def sample_count(at_most: int) -> int:
    """Return the largest count that has a stratum centred on each end of the range."""
    period = round(1 / TAIL)
    return max(at_most - period // 2, 0) // period * period + period // 2


def range_ranks(count: int) -> tuple[int, int]:
    """Return the places of the range's ends among sorted samples."""
    low = int(TAIL * count)
    return low, count - 1 - low


def uniform(name: str, count: int) -> Array:
    """Return samples spread evenly between -1 and 1."""
    return (2 * _order(name, count) + 1) / count - 1


@lru_cache(maxsize=64)
def normal(name: str, count: int, *, shared: str, correlation: float) -> Array:
    """Return normal samples, scaled so that the ends of their 90 % range are -1 and 1.

    Variables that name the same ``shared`` one have that correlation with each other.
    """
    scores = _normal_scores(count)
    own, common = scores[_order(name, count)], scores[_order(shared, count)]
    mixed = np.sqrt(correlation) * common + np.sqrt(1 - correlation) * own
    return scores[np.argsort(np.argsort(mixed, kind="stable"), kind="stable")]


@lru_cache(maxsize=64)
def _order(name: str, count: int) -> Indices:
    # Python's generator gives the same stream in every release; NumPy's does not promise to.
    keys = np.frombuffer(random.Random(name).randbytes(8 * count), "<u8")
    return np.argsort(keys, kind="stable")


@lru_cache(maxsize=8)
def _normal_scores(count: int) -> Array:
    quantile = NormalDist().inv_cdf
    return np.array([quantile((rank + 0.5) / count) for rank in range(count)]) / quantile(1 - TAIL)
