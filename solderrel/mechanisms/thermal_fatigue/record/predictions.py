"""A model's lives for measured tests, by the path that ``predict`` takes."""

from collections.abc import Iterable

import numpy as np

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.inputs import Input
from solderrel.design.measured import MeasuredTest, SkippedTest
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Model
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.mechanisms.thermal_fatigue.runner import run_model


@frozen
class Predicted:
    test: MeasuredTest
    cycles: float
    low: float
    high: float
    """Factors on that life which bound its range."""

    @property
    def is_scored(self) -> bool:
        return self.test.is_scored

    @property
    def ratio(self) -> float:
        return self.cycles / (self.test.cycles or np.nan)


def outcome_of(test: MeasuredTest, model: Model, catalog: Catalog = BUILT_IN) -> Outcome:
    """Run a model on a test's part and cycle. It sees nothing else of the test."""
    inputs = {**DEFAULTS, **test.inputs, "model": Input(model.name)}
    (outcome,) = run_model(model, inputs, Cycles.of([test.load]), catalog)
    return outcome


def predict_tests(
    tests: Iterable[MeasuredTest], model: Model, catalog: Catalog = BUILT_IN
) -> tuple[list[Predicted], list[SkippedTest]]:
    """Return the tests that the model can assess with their lives, and the rest with reasons."""
    predicted, skipped = [], []
    for test in tests:
        outcome = outcome_of(test, model, catalog)
        lives = outcome.lives
        if lives is None or not np.isfinite(lives.cycles).all():
            skipped.append(SkippedTest(test.id, outcome.refusal or "the cycle does no damage"))
        else:
            values = (outcome.spread(each).item() for each in (lives.cycles, *lives.error.ends()))
            predicted.append(Predicted(test, *values))
    return predicted, skipped
