"""How far predictions lie from measured lives."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from solderrel.arrays import Array
from solderrel.design.measured import MeasuredTest
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.record.predictions import Predicted


@frozen
class Score:
    name: str
    tests: int
    within_factor_2: int
    share_within_factor_2: float
    median_error_factor: float
    worst_error_factor: float
    rms_ln_error: float
    """Weighted by `weights`, like the bias."""
    unweighted_rms_ln_error: float
    bias_factor: float
    """The geometric mean of predicted over measured: above 1 is optimistic."""
    within_range: int
    range_coverage: float
    designs: int
    """Tests of one assembly in other solders and cycles share their error, and count as one."""
    designs_within_factor_2: int
    """By the geometric mean of a design's ratios."""
    design_rms_ln_error: float
    """Each design weighs the same."""


def weights(tests: Sequence[MeasuredTest]) -> Array:
    """Weigh tests by grade, so that a source counts as the root of its summed grades."""
    of_source: Counter[str] = Counter()
    for test in tests:
        of_source[test.source] += test.weight  # type: ignore[assignment]
    return np.array([test.weight / np.sqrt(of_source[test.source]) for test in tests])


def is_in_range(each: Predicted) -> bool:
    return each.low <= 1 / each.ratio <= each.high


def scores(predicted: Sequence[Predicted], group: Callable[[MeasuredTest], str]) -> list[Score]:
    """Return the score of each group of the failed tests, the largest group first."""
    scored = [each for each in predicted if each.is_scored]
    names = np.array([group(each.test) for each in scored], object)
    weight = weights([each.test for each in scored])
    errors = np.log([each.ratio for each in scored])
    covered = np.array([is_in_range(each) for each in scored])
    numbers: dict[object, int] = {}
    designs = np.array([numbers.setdefault(each.test.design, len(numbers)) for each in scored])
    return [
        _score(name, *(values[names == name] for values in (errors, weight, covered, designs)))
        for name, _ in Counter(names.tolist()).most_common()
    ]


def _score(name: str, errors: Array, weight: Array, covered: Array, designs: Array) -> Score:
    by_design = [errors[designs == design] for design in set(designs.tolist())]
    close = np.abs(errors) <= np.log(2)
    return Score(
        name=name,
        tests=len(errors),
        within_factor_2=int(close.sum()),
        share_within_factor_2=float(close.mean()),
        median_error_factor=float(np.exp(np.median(np.abs(errors)))),
        worst_error_factor=float(np.exp(np.abs(errors).max())),
        rms_ln_error=float(np.sqrt(np.average(errors**2, weights=weight))),
        unweighted_rms_ln_error=float(np.sqrt(np.mean(errors**2))),
        bias_factor=float(np.exp(np.average(errors, weights=weight))),
        within_range=int(covered.sum()),
        range_coverage=float(covered.mean()),
        designs=len(by_design),
        designs_within_factor_2=sum(bool(abs(each.mean()) <= np.log(2)) for each in by_design),
        design_rms_ln_error=float(np.sqrt(np.mean([np.mean(each**2) for each in by_design]))),
    )
