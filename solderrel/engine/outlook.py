"""How do the fraction failed and the failure rate of a part or a board go with time?"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import field
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.engine.shown import Range
from solderrel.frozen import frozen
from solderrel.stats.failure_rate import hazard_rate_of
from solderrel.stats.system import LifeDistribution
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.units import FIT, YEAR

if TYPE_CHECKING:
    from solderrel.engine.prediction import Prediction

_POINTS = 120
_LONGEST_YEARS = 1e5
_MOST_YEARLY_ROWS = 30
_FIT_PER_YEAR = FIT * YEAR


@frozen
class Outlook:
    """The fraction failed and the failure rate over the years.

    Rows are the central prediction, then the low and the high end of its range.
    """

    years: Array
    fraction_failed: Array
    hazard_fit: Array


@frozen
class Rates:
    """How a part or a board fails over the service life, which ends at the last of ``years``."""

    years: tuple[float, ...]
    hazard_fit: tuple[float, ...]
    """The rate among the survivors, at that instant."""
    fraction_failed: tuple[float, ...]
    mean_fit: float
    """The constant rate that would leave as many survivors."""
    mtbf_hours: float
    mean_fit_range: Range
    fraction_failed_range: Range
    """At the end of the service life."""
    distribution: LifeDistribution = field(repr=False)
    distribution_range: tuple[LifeDistribution, LifeDistribution] = field(repr=False)
    """With every life at the low end of its range, and at the high end."""

    def outlook(self) -> Outlook:
        """Return the curves over the service life, and a little beyond."""
        return _curves(
            (self.distribution, *self.distribution_range), self.years[-1] / 20, self.years[-1] * 2
        )


def outlook(prediction: Prediction) -> Outlook | None:
    """Return the curves over a span that holds the target and the range; None with no damage."""
    board, ends = prediction.assessment, prediction.board.years_to_target_range
    if board is None or ends is None:
        return None
    marks = [ends.low, ends.high, prediction.assembly.target.years]
    finite = [min(mark, _LONGEST_YEARS) for mark in marks if mark and np.isfinite(mark)]
    if not finite or np.isinf(ends.low):
        return None
    return _curves((board.distribution, *board.uncertainty.ends), min(finite) / 3, max(finite) * 3)


def every_year(years: float) -> list[float]:
    """Return each year of a service life; of a long one, evenly spaced years."""
    step = math.ceil(years / _MOST_YEARLY_ROWS)
    return [*map(float, range(step, math.ceil(years), step)), years]


def rates_of(
    distribution: LifeDistribution, range_factors: Iterable[Real], years: Sequence[float]
) -> Rates:
    """Return the rates and fractions of a board, which may hold one part alone."""
    shortest, longest = map(distribution.with_lives_times, range_factors)
    times = np.array([0.0, *years])
    hazards = np.array([each.board_hazard(times) for each in (distribution, longest, shortest)])
    mean_fit, *mean_fits = ((hazards[:, -1] - hazards[:, 0]) / years[-1] / _FIT_PER_YEAR).tolist()
    failed = fraction_from_hazard(hazards[:, 1:])
    return Rates(
        years=tuple(years),
        hazard_fit=tuple(_fit_at(distribution, times[1:]).tolist()),
        fraction_failed=tuple(failed[0].tolist()),
        mean_fit=mean_fit,
        mtbf_hours=1e9 / mean_fit if mean_fit else math.inf,
        mean_fit_range=Range(*mean_fits),
        fraction_failed_range=Range(*failed[1:, -1].tolist()),
        distribution=distribution,
        distribution_range=(shortest, longest),
    )


def _curves(cases: Sequence[LifeDistribution], first_year: float, last_year: float) -> Outlook:
    years = np.geomspace(first_year, last_year, _POINTS)
    return Outlook(
        years,
        np.array([fraction_from_hazard(case.board_hazard(years)) for case in cases]),
        np.array([_fit_at(case, years) for case in cases]),
    )


def _fit_at(distribution: LifeDistribution, years: Array) -> Array:
    return hazard_rate_of(distribution.board_hazard, years) / _FIT_PER_YEAR
