"""Ordinary least squares with intervals and leave-one-out residuals."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen

_FULL_LEVERAGE = 1 - 1e-9


def student_t(confidence: float, freedoms: int) -> float:
    """Return the standard errors on each side of a two-sided interval; NaN with no freedom."""
    from scipy.special import stdtrit

    return float(stdtrit(freedoms, (1 + confidence) / 2)) if freedoms > 0 else np.nan


def unexplained_shares(terms: Mapping[str, Array], beside: Mapping[str, Array]) -> dict[str, float]:
    """Return the share of each term's variance that the others, and ``beside``, do not share.

    It is the inverse of the variance inflation factor: near zero, the term's effect cannot be
    told from theirs.
    """
    shares = {}
    for name, values in terms.items():
        others = np.transpose([*beside.values(), *(terms[each] for each in terms if each != name)])
        left = values - others @ np.linalg.lstsq(others, values)[0]
        shares[name] = float(left @ left / (len(values) * np.var(values)))
    return shares


@frozen
class LeastSquares:
    """The fit of ``response`` by the columns of ``design``, which must be independent.

    Whatever needs more rows than there are is NaN.
    """

    design: Array
    response: Array

    @cached_property
    def _solver(self) -> Array:
        sizes = np.linalg.norm(self.design, axis=0)
        return np.linalg.pinv(self.design / sizes) / sizes[:, None]

    @cached_property
    def coefficients(self) -> Array:
        return self._solver @ self.response

    @property
    def residuals(self) -> Array:
        return self.response - self.design @ self.coefficients

    @property
    def freedoms(self) -> int:
        rows, columns = self.design.shape
        return rows - columns

    @property
    def scatter(self) -> float:
        """The standard deviation of a row about the fit."""
        squares = float(self.residuals @ self.residuals)
        return (squares / self.freedoms) ** 0.5 if self.freedoms else np.nan

    @property
    def standard_errors(self) -> Array:
        return self.scatter * np.linalg.norm(self._solver, axis=1)

    @property
    def left_out_residuals(self) -> Array:
        """Each row's residual from the fit of the other rows."""
        leverage = self._leverage(self.design)
        return self.residuals / np.where(leverage < _FULL_LEVERAGE, 1 - leverage, np.nan)

    def prediction_margin(self, rows: Array, confidence: float) -> Array:
        """Return half the width of the interval that holds a new observation at each row."""
        spread = self.scatter * np.sqrt(1 + self._leverage(rows))
        return student_t(confidence, self.freedoms) * spread

    def _leverage(self, rows: Array) -> Array:
        return np.sum(rows @ (self._solver @ self._solver.T) * rows, axis=1)
