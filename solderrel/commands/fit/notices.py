"""The reasons to distrust a Weibull fit."""

import numpy as np

from solderrel.notices import Notice
from solderrel.stats import weibull
from solderrel.stats.life_data import LifeData
from solderrel.stats.weibull import CHARACTERISTIC_FRACTION
from solderrel.stats.weibull_fit import (
    LifeCurve,
    WeibullFit,
    determines_scale,
)
from solderrel.stats.weibull_threshold import ThresholdFit

FEW_FAILURES = 10
_TOO_FEW_FOR_A_SHAPE = 3
_UNLIKELY = 0.01
_FAR_BEYOND = 1.5


def undetermined(data: LifeData) -> Notice:
    if not determines_scale(data):
        return Notice(
            "undetermined",
            "Every unit had failed by its first read-out, which sets no life. Read out sooner.",
        )
    reason = (
        "no unit is known to have outlived the first failure"
        if data.last_good.max() <= data.first_failure * (1 + 1e-9)
        else "the units found failed are no older than those found good"
    )
    return Notice(
        "undetermined",
        f"The data do not determine beta: {reason}. Give --beta from a like test, or test longer.",
    )


def about_fit(data: LifeData, curve: LifeCurve, *, beta_is_given: bool) -> list[Notice]:
    notices = []
    failures = f"{data.failures} failure{'' if data.failures == 1 else 's'}"
    if data.failures <= _TOO_FEW_FOR_A_SHAPE and not beta_is_given:
        notices.append(
            Notice(
                "too-few-failures",
                f"{failures} cannot set beta: it comes out too high, and the true bounds are much "
                "wider than these. Do not sign on this fit; give --beta from a like test.",
            )
        )
    elif data.failures < FEW_FAILURES:
        bias = "" if beta_is_given else "beta tends to come out high, and "
        notices.append(
            Notice("few-failures", f"With {failures}, {bias}the bounds are somewhat too narrow.")
        )
    eta = float(curve.times(np.array(CHARACTERISTIC_FRACTION)))
    if eta > _FAR_BEYOND * data.last_seen.max():
        notices.append(
            Notice(
                "extrapolated",
                f"Eta is {eta / data.last_seen.max():.2g} times the longest time seen, so it rests "
                "on the Weibull shape holding far past the test.",
            )
        )
    if curve.beta < 1 and not isinstance(curve, ThresholdFit):
        notices.append(
            Notice(
                "not-wear-out",
                "Beta is below 1, a falling failure rate: that points to defects, not fatigue.",
            )
        )
    return notices


def about_first_failure(data: LifeData, fit: WeibullFit) -> list[Notice]:
    """Check the early tail, where B1 lies, by how likely the first failure is under the fit."""

    def chance_of_none_by(time: float) -> float:
        ages = np.minimum(time, np.where(data.survived, data.last_good, np.inf))
        hazards = weibull.cumulative_hazard(ages, eta=fit.eta, beta=fit.beta)
        return float(np.exp(-hazards @ data.count))

    if chance_of_none_by(data.last_good[~data.survived].min()) < _UNLIKELY:
        return [
            Notice(
                "poor-tail",
                "The fit expects failures well before the first one seen, so B1 and B10 are "
                "likely too short. Try --method three-parameter.",
            )
        ]
    if chance_of_none_by(data.first_failure) > 1 - _UNLIKELY:
        return [
            Notice(
                "early-failure",
                "The first failure is far earlier than the fit expects. Look for a second failure "
                "mode, such as a faulty joint, before relying on B1.",
            )
        ]
    return []


def about_threshold(fit: ThresholdFit, plain: WeibullFit, drop: float) -> list[Notice]:
    if fit.log_likelihood - plain.log_likelihood >= drop:
        return []
    return [
        Notice(
            "threshold-not-shown",
            "The failure-free time may be zero, so the data do not call for it. The two-parameter "
            "fit is the safer one.",
        )
    ]


def no_threshold(fewest_failures: int) -> Notice:
    return Notice(
        "no-threshold",
        f"The data set no failure-free time: that takes {fewest_failures} different failures or "
        "more, and a peak in the likelihood before the first. This is the two-parameter fit.",
    )
