"""What a life test says: a Weibull fit of each group, with bounds, and whether groups differ."""

from dataclasses import field, replace
from typing import Literal, TypeAlias

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.fit import notices as fit_warnings
from solderrel.commands.fit.life_test import UNGROUPED, ChainLife, LifeTest, check_distinct_lives
from solderrel.design.vendor_test import DEFAULT_CONFIDENCE, DEFAULT_TEST_BETA
from solderrel.errors import InputError, located, quote
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.stats import ranks, weibull, weibull_fit
from solderrel.stats.life_data import LifeData
from solderrel.stats.weibull import CHARACTERISTIC_FRACTION
from solderrel.stats.weibull_fit import LifeCurve, WeibullFit
from solderrel.stats.weibull_groups import compare_groups
from solderrel.stats.weibull_threshold import FEWEST_DISTINCT_FAILURES, ThresholdFit, fit_threshold
from solderrel.words import brief_repr

Method: TypeAlias = Literal["likelihood", "three-parameter", "rank-regression"]
Bounds: TypeAlias = tuple[float, float]
"""Lower and upper; zero or infinite on a side that the data leave open."""

_REPORTED_FRACTIONS = np.array([CHARACTERISTIC_FRACTION, 0.1, 0.01])


@frozen
class NoFailures:
    """What survivors alone show, one-sided. Only ``max_failed`` needs no beta."""

    survived_cycles: float
    samples: int
    max_failed: float
    beta: float
    beta_origin: Literal["user", "default"]


@frozen
class GroupFit:
    """``eta`` is always the time to 63.2 % failed, any failure-free time included."""

    name: str
    failures: int
    suspensions: int
    data: LifeData = field(repr=False)
    method: Method | None = None
    eta: float | None = None
    beta: float | None = None
    eta_bounds: Bounds | None = None
    beta_bounds: Bounds | None = None
    b10: float | None = None
    b10_bounds: Bounds | None = None
    b1: float | None = None
    b1_bounds: Bounds | None = None
    failure_free: float | None = None
    failure_free_bounds: Bounds | None = None
    scale: float | None = None
    """Eta less the failure-free time: what textbooks call eta in a three-parameter fit."""
    log_likelihood: float | None = None
    r_squared: float | None = None
    no_failures: NoFailures | None = None
    warnings: tuple[Notice, ...] = ()
    curve: LifeCurve | None = field(default=None, repr=False)

    def points(self) -> tuple[Array, Array]:
        """Return the times and fractions failed that the data show by themselves."""
        return ranks.plotting_positions(self.data)

    def line(self, fractions: Array) -> Array:
        """Return the fitted times to these fractions failed; without failures, their bound."""
        if self.no_failures and self.eta_bounds:
            eta, beta = self.eta_bounds[0], self.no_failures.beta
        else:
            eta, beta = self.eta or np.nan, self.beta or np.nan
        start = self.failure_free or 0.0
        return start + weibull.time_to_fraction(fractions, eta=eta - start, beta=beta)

    def band(self, fractions: Array, confidence: float) -> Array:
        """Return the lower and upper bounds on those times."""
        if self.curve is None:
            return np.full((2, len(fractions)), np.nan)
        return self.curve.time_bounds(fractions, weibull_fit.likelihood_drop(confidence))


@frozen
class GroupComparison:
    """Likelihood-ratio tests of one distribution for all, of one eta, and of one beta."""

    differ: bool
    p_value: float
    eta_p_value: float | None
    beta_p_value: float | None


@frozen
class FitResult:
    source: str
    read_as: str
    unit: str
    method: Method
    confidence: float
    given_beta: float | None
    groups: tuple[GroupFit, ...]
    comparison: GroupComparison | None
    criterion: str | None
    chains: tuple[ChainLife, ...]
    warnings: tuple[Notice, ...]

    __repr__ = brief_repr


def fit_life_test(
    test: LifeTest,
    *,
    method: Method = "likelihood",
    confidence: float = DEFAULT_CONFIDENCE,
    beta: float | None = None,
) -> FitResult:
    """Fit each group. With ``beta`` the shape is taken as known, and only eta is fitted."""
    if beta is not None and method != "likelihood":
        raise InputError(f"a given beta cannot be used with {method}", "Leave out one of the two.")
    with located(file=test.source):
        _check_size(test)
        groups = [_fit_group(*each, method, confidence, beta) for each in test.groups.items()]
        if not test.chains and not any(group.eta_bounds for group in groups):
            raise InputError(groups[0].warnings[0].message)
    return FitResult(
        source=test.source,
        read_as=test.read_as,
        unit=test.unit,
        method=method,
        confidence=confidence,
        given_beta=beta,
        groups=tuple(groups),
        comparison=_compare(list(test.groups.values()), confidence, beta),
        criterion=test.criterion,
        chains=test.chains,
        warnings=test.warnings,
    )


def _check_size(test: LifeTest) -> None:
    check_distinct_lives(sum(len(data.count) for data in test.groups.values()))
    for name, data in test.groups.items():
        if not data.count.size or not data.last_seen.max():
            raise InputError(
                "has no unit that ran" + ("" if name == UNGROUPED else f" in group {quote(name)}"),
                "Check the counts and cycles, and that not every chain was open from the start.",
            )


def _fit_group(
    name: str, data: LifeData, method: Method, confidence: float, beta: float | None
) -> GroupFit:
    group = GroupFit(name, data.failures, data.suspensions, data)
    if not data.failures:
        return _bound_without_failures(group, confidence, beta)
    if not weibull_fit.determines_scale(data) or not (beta or weibull_fit.determines_shape(data)):
        return replace(group, warnings=(fit_warnings.undetermined(data),))
    plain = WeibullFit(data, beta=beta)
    threshold = fit_threshold(data) if method == "three-parameter" else None
    drop = weibull_fit.likelihood_drop(confidence)
    group = _with_curve(group, threshold or plain, drop)
    warnings = fit_warnings.about_fit(data, threshold or plain, beta_is_given=beta is not None)
    if beta is not None:
        group = replace(group, beta_bounds=None)
    if method == "rank-regression":
        group = _by_rank_regression(group)
    if threshold:
        group = _with_threshold(group, threshold, drop)
        warnings += fit_warnings.about_threshold(threshold, plain, drop)
    elif method == "three-parameter":
        warnings.append(fit_warnings.no_threshold(FEWEST_DISTINCT_FAILURES))
    else:
        warnings += fit_warnings.about_first_failure(data, plain)
    return replace(group, warnings=tuple(warnings))


def _with_curve(group: GroupFit, curve: LifeCurve, drop: float) -> GroupFit:
    eta, b10, b1 = curve.times(_REPORTED_FRACTIONS).tolist()
    eta_bounds, b10_bounds, b1_bounds = map(_pair, curve.time_bounds(_REPORTED_FRACTIONS, drop).T)
    return replace(
        group,
        method="likelihood",
        eta=eta,
        beta=curve.beta,
        eta_bounds=eta_bounds,
        beta_bounds=_pair(curve.beta_bounds(drop)),
        b10=b10,
        b10_bounds=b10_bounds,
        b1=b1,
        b1_bounds=b1_bounds,
        log_likelihood=curve.log_likelihood,
        curve=curve,
    )


def _with_threshold(group: GroupFit, fit: ThresholdFit, drop: float) -> GroupFit:
    bounds = _pair(fit.failure_free_bounds(drop))
    return replace(
        group,
        method="three-parameter",
        failure_free=fit.failure_free,
        failure_free_bounds=bounds,
        scale=fit.shifted.eta,
    )


def _by_rank_regression(group: GroupFit) -> GroupFit:
    data = group.data
    if data.read_out.any():
        raise InputError(
            "rank regression needs exact failures, and these were found at read-outs",
            "Leave out --method: maximum likelihood uses the intervals.",
        )
    if data.exact.sum() < 2 or data.failures > ranks.MAX_RANKED_FAILURES:
        raise InputError(
            f"rank regression needs from 2 different to {ranks.MAX_RANKED_FAILURES:,} failures in "
            "each group",
            "Leave out --method.",
        )
    line = ranks.rank_regression(data)
    eta, b10, b1 = weibull.time_to_fraction(_REPORTED_FRACTIONS, eta=line.eta, beta=line.beta)
    return replace(
        group,
        method="rank-regression",
        eta=float(eta),
        beta=line.beta,
        b10=float(b10),
        b1=float(b1),
        log_likelihood=None,
        r_squared=line.r_squared,
    )


def _bound_without_failures(group: GroupFit, confidence: float, beta: float | None) -> GroupFit:
    data, shape = group.data, beta or DEFAULT_TEST_BETA
    eta = weibull_fit.eta_bound_without_failures(data, beta=shape, confidence=confidence)
    # The age to speak of is the one at which most stopped; the latest of them, if several tie.
    age = float(data.last_good[np.lexsort((data.last_good, data.count * (data.last_good > 0)))[-1]])
    samples = round(data.count[data.last_good >= age].sum())
    max_failed = 1 - (1 - confidence) ** (1 / samples)
    shown = NoFailures(age, samples, max_failed, shape, "user" if beta else "default")
    group = replace(group, eta_bounds=(eta, np.inf), no_failures=shown)
    if beta is None:
        # The default beta is cautious for eta, and for that very reason too hopeful for B1.
        return group
    _, b10, b1 = group.line(_REPORTED_FRACTIONS).tolist()
    return replace(group, b10_bounds=(b10, np.inf), b1_bounds=(b1, np.inf))


def _compare(
    groups: list[LifeData], confidence: float, beta: float | None
) -> GroupComparison | None:
    tests = compare_groups(groups, beta=beta) if len(groups) > 1 else None
    if tests is None or (p_value := tests.both.p_value) is None:
        return None
    return GroupComparison(
        p_value < 1 - confidence, p_value, tests.etas.p_value, tests.betas.p_value
    )


def _pair(bounds: Array) -> Bounds:
    return float(bounds[0]), float(bounds[1])
