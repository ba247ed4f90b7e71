"""What a life test observed: for each row of units, the span in which they failed."""

from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from solderrel.arrays import Array, Mask
from solderrel.frozen import frozen


@frozen
class LifeData:
    """The failures and survivors of a life test.

    ``count`` units were good at ``last_good`` and had failed by ``failed_by``.

    The two are equal for a failure seen as it happened. ``failed_by`` is infinite for a survivor,
    and ``last_good`` is zero for a unit found failed at its first read-out.
    """

    last_good: Array
    failed_by: Array
    count: Array

    @classmethod
    def of(cls, last_good: ArrayLike, failed_by: ArrayLike, count: ArrayLike = 1.0) -> Self:
        """Sort the rows, merge equal ones and drop those with no units."""
        rows = np.array(np.broadcast_arrays(last_good, failed_by, count), float).reshape(3, -1)
        rows = rows[:, rows[2] > 0]
        good, failed, units = rows[:, np.lexsort((rows[0], rows[1]))]
        first = np.ones(len(units), bool)
        first[1:] = (good[1:] != good[:-1]) | (failed[1:] != failed[:-1])
        merged = np.bincount(np.cumsum(first) - 1, units).astype(float)
        return cls(good[first], failed[first], merged)

    @classmethod
    def pooled(cls, groups: list[Self]) -> Self:
        return cls.of(*np.hstack([[each.last_good, each.failed_by, each.count] for each in groups]))

    @property
    def survived(self) -> Mask:
        return np.isinf(self.failed_by)

    @property
    def exact(self) -> Mask:
        return self.last_good == self.failed_by

    @property
    def read_out(self) -> Mask:
        """Which rows are failures known only to lie between two read-outs."""
        return ~self.survived & ~self.exact

    @property
    def failures(self) -> int:
        return round(self.count[~self.survived].sum())

    @property
    def suspensions(self) -> int:
        return round(self.count[self.survived].sum())

    @property
    def first_failure(self) -> float:
        return float(self.failed_by.min())

    @property
    def last_seen(self) -> Array:
        """The last time at which anything was learnt of each row."""
        return np.where(self.survived, self.last_good, self.failed_by)

    def after(self, start: float) -> Self:
        """Return the same test on a clock that starts at ``start``, before any failure."""
        return type(self)(np.maximum(self.last_good - start, 0), self.failed_by - start, self.count)
