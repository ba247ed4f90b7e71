"""The fraction failed as the data show it, with no distribution assumed; and rank regression."""

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.stats import weibull
from solderrel.stats.life_data import LifeData

MAX_RANKED_FAILURES = 1_000_000
_TURNBULL_PASSES = 3000
_TURNBULL_TOLERANCE = 1e-7


@frozen
class RankLine:
    eta: float
    beta: float
    r_squared: float


def plotting_positions(data: LifeData) -> tuple[Array, Array]:
    """Return times, and the fraction failed by each, for a probability plot."""
    if data.read_out.any() or data.failures > MAX_RANKED_FAILURES:
        return turnbull_estimate(data)
    return median_ranks(data)


def median_ranks(data: LifeData) -> tuple[Array, Array]:
    """Return each exact failure and its median rank, (rank - 0.3) / (units + 0.4) (Benard).

    Ranks are adjusted for earlier survivors (Johnson 1964). A survivor outlives a failure at the
    same time.
    """
    order = np.lexsort((data.survived, data.last_good))
    times, failed, count = data.last_good[order], ~data.survived[order], data.count[order]
    units = count.sum()
    repeats = count[failed].astype(int)
    survivors_before = np.repeat(np.cumsum(count * ~failed)[failed], repeats)
    on_test = units - survivors_before - np.arange(repeats.sum())
    ranks = (units + 1) * -np.expm1(np.cumsum(-np.log1p(1 / on_test)))
    return np.repeat(times[failed], repeats), (ranks - 0.3) / (units + 0.4)


def turnbull_estimate(data: LifeData) -> tuple[Array, Array]:
    """Return the most likely fraction failed by each read-out where it rises (Turnbull 1976)."""
    ends = np.unique(data.failed_by)
    first = np.searchsorted(ends, data.last_good, side="right") - data.exact
    past = np.searchsorted(ends, data.failed_by, side="right")
    share = np.full(len(ends), 1 / len(ends))
    for _ in range(_TURNBULL_PASSES):
        reached = np.concatenate([[0], np.cumsum(share)])
        weight = data.count / (reached[past] - reached[first])
        steps = np.bincount(first, weight, len(ends) + 1) - np.bincount(past, weight, len(ends) + 1)
        before, share = share, share * np.cumsum(steps)[:-1] / data.count.sum()
        if np.abs(share - before).max() < _TURNBULL_TOLERANCE:
            break
    fractions = np.cumsum(share)
    least = 0.05 / data.count.sum()
    shown = np.isfinite(ends) & (share > least) & (fractions < 1 - least)
    return ends[shown], fractions[shown]


def rank_regression(data: LifeData) -> RankLine:
    """Fit ln(time) on ln(hazard) of the median ranks, since the scatter lies in the times."""
    times, fractions = median_ranks(data)
    log_time, log_hazard = np.log(times), np.log(weibull.hazard_from_fraction(fractions))
    slope, intercept = np.polyfit(log_hazard, log_time, 1)
    correlation = np.corrcoef(log_hazard, log_time)[0, 1]
    return RankLine(float(np.exp(intercept)), float(1 / slope), float(correlation**2))
