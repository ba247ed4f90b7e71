"""The censored Weibull fit against SciPy's, from the same arrays to the same eta and beta."""

import numpy as np
from harness import Figure, best_seconds, faster_than
from scipy import stats

from solderrel.stats.life_data import LifeData
from solderrel.stats.weibull_fit import WeibullFit

STOP = 1000.0
CALLS = 20


def compare(units: int) -> Figure:
    lives = np.minimum(STOP * np.random.default_rng(1).weibull(6, units), STOP)
    survived = lives == STOP

    def ours() -> tuple[float, float]:
        fit = WeibullFit(LifeData.of(lives, np.where(survived, np.inf, lives)))
        return fit.beta, fit.eta

    def scipys() -> tuple[float, float]:
        beta, _, eta = stats.weibull_min.fit(
            stats.CensoredData.right_censored(lives, survived), floc=0
        )
        return beta, eta

    np.testing.assert_allclose(ours(), scipys(), rtol=1e-3)
    own = best_seconds(lambda: [ours() for _ in range(CALLS)], 5) / CALLS
    peer = best_seconds(scipys, 5)
    return faster_than(f"A Weibull fit of {units:,} units", own, "SciPy", peer, at_least=20)


def measure() -> list[Figure]:
    return [compare(32), compare(10_000)]
