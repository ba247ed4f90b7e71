"""Predicting measured tests with constants that were fitted without each test's source."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import TypeAlias

from solderrel.catalog.lookup import Catalog
from solderrel.design.measured import MeasuredPair, MeasuredTest, MeasuredTests, SkippedTest
from solderrel.engine.lives import Model
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.record.predictions import Predicted, predict_tests

Predictor: TypeAlias = Callable[[Sequence[MeasuredTest]], tuple[list[Predicted], list[SkippedTest]]]
"""From some tests of one source: those that get a life, and the rest with their reasons."""


@frozen
class Trial:
    """What a model's ``cross_validation.predictor`` may fit to."""

    table: MeasuredTests
    """The tests that are to be predicted."""
    pairs: Sequence[MeasuredPair]
    """The published ratios of two lives."""
    catalog: Catalog

    def tests_for(self, model: Model) -> list[MeasuredTest]:
        """Return the failed tests that a model can assess, or refuse too few sources of them."""
        assessed, _ = predict_tests(self.table.tests, model, self.catalog)
        tests = [each.test for each in assessed if each.is_scored]
        if len({test.source for test in tests}) < 2:
            raise InputError(
                f"has no two sources whose tests {model.name} can assess",
                "Leave out --cross-validate to see why rows are skipped.",
                file=self.table.file,
            )
        return tests

    def predictor(self, fitted_without: Callable[[str], Model]) -> Predictor:
        """Return a predictor from the function that fits a model to all but one source."""
        model_for = cache(fitted_without)
        return lambda tests: predict_tests(tests, model_for(tests[0].source), self.catalog)
