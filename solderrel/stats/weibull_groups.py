"""Whether groups of units share one Weibull distribution, by likelihood-ratio tests."""

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.roots import increasing_root
from solderrel.stats.life_data import LifeData
from solderrel.stats.weibull_fit import WeibullFit, determines_scale, determines_shape
from solderrel.stats.weibull_likelihood import Likelihood

_LOG_BETA_RANGE = (np.log(0.01), np.log(1000.0))


@frozen
class RatioTest:
    """Twice the log-likelihood gained by ``freedoms`` more parameters."""

    statistic: float
    freedoms: int

    @property
    def p_value(self) -> float | None:
        """The chance of so large a gain if the groups were alike; None if nothing was tested."""
        from scipy.special import chdtrc

        return float(chdtrc(self.freedoms, max(self.statistic, 0))) if self.freedoms else None


@frozen
class GroupTests:
    """``etas`` takes the betas to be equal. ``betas`` covers the groups that have one."""

    etas: RatioTest
    betas: RatioTest

    @property
    def both(self) -> RatioTest:
        return RatioTest(
            self.etas.statistic + self.betas.statistic, self.etas.freedoms + self.betas.freedoms
        )


def compare_groups(groups: list[LifeData], *, beta: float | None = None) -> GroupTests | None:
    """Test the groups, those without failures included; None if no common beta can be found."""
    pooled = LifeData.pooled(groups)
    shaped = [group for group in groups if determines_shape(group)] if beta is None else []
    if not determines_scale(pooled) or (beta is None and not (shaped and determines_shape(pooled))):
        return None
    # A group that never failed, or was never seen good, reaches a log-likelihood of zero.
    apart = _with_common_beta([group for group in groups if determines_scale(group)], beta)
    etas = RatioTest(2 * (apart - WeibullFit(pooled, beta=beta).log_likelihood), len(groups) - 1)
    if len(shaped) < 2:
        return GroupTests(etas, RatioTest(0.0, 0))
    free = sum(WeibullFit(group).log_likelihood for group in shaped)
    return GroupTests(etas, RatioTest(2 * (free - _with_common_beta(shaped)), len(shaped) - 1))


def _with_common_beta(groups: list[LifeData], beta: float | None = None) -> float:
    """Return the peak log-likelihood when each group has its own eta."""
    likelihoods = [Likelihood(group) for group in groups]

    def fall(log_beta: Array) -> Array:
        slopes = [each.peak_with_beta(np.exp(log_beta)).slopes[1] for each in likelihoods]
        return np.round(np.arcsinh(-np.sum(slopes) * np.exp(log_beta)), 7)

    if beta is None:
        beta = float(np.exp(increasing_root(fall, *_LOG_BETA_RANGE)))
    return sum(float(each.peak_with_beta(beta).value) for each in likelihoods)
