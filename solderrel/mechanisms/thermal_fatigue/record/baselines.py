"""Two guesses that use no mechanics, which a model must beat to be worth anything.

Each is a life for an hour's cycle from -40 to 125 C, carried to other cycles by Norris and
Landzberg. ``one-life`` has one for all parts; ``two-lives`` has a second for ceramic and silicon.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.catalog.rules.body import has_ceramic_body
from solderrel.design.measured import MeasuredTest
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import range_factors
from solderrel.engine.lives import Lives, Model, Validation
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL, creep_factor
from solderrel.mechanisms.thermal_fatigue.record.cross_validation import Predictor, Trial
from solderrel.mechanisms.thermal_fatigue.record.predictions import outcome_of
from solderrel.mechanisms.thermal_fatigue.record.scores import weights

BASELINES = ("one-life", "two-lives")
_REFERENCE_SWING = 165.0


def fitted_baseline(name: str, tests: Sequence[MeasuredTest], catalog: Catalog = BUILT_IN) -> Model:
    """Return a baseline with the weighted mean lives of some tests, and their scatter as range."""
    unit = _model(name, np.zeros(2), 0.0)
    outcomes = [(test, outcome_of(test, unit, catalog)) for test in tests if test.is_scored]
    known = [(test, each.parts, each.lives) for test, each in outcomes if each.lives]
    logs = np.log([test.cycles / lives.cycles.item() for test, _, lives in known])  # type: ignore[operator]
    kinds = np.array([_kind(name, parts) for _, parts, _ in known])
    weight = weights([test for test, _, _ in known])
    groups = ((kinds == kind) | (kind not in kinds) for kind in (0, 1))
    means = np.array([np.average(logs[group], weights=weight[group]) for group in groups])
    return _model(name, means, np.sqrt(np.average((logs - means[kinds]) ** 2, weights=weight)))


def baseline_predictor(name: str, trial: Trial) -> Predictor:
    """Return a baseline that is refitted without each source, on the default model's tests."""
    tests = trial.tests_for(MODEL)

    def fitted_without(source: str) -> Model:
        others = [test for test in tests if test.source != source]
        return fitted_baseline(name, others, trial.catalog)

    return trial.predictor(fitted_without)


def _kind(name: str, parts: PartBatch) -> int:
    return int(name == "two-lives" and has_ceramic_body(parts))


def _evaluate(name: str, log_lives: Array, error: float, parts: PartBatch, cycles: Cycles) -> Lives:
    exponent = BUILT_IN.entry("constants", "norris-landzberg")["range_exponent"]
    carried = (_REFERENCE_SWING / cycles.swing) ** exponent * creep_factor(cycles)
    life = np.exp(log_lives[_kind(name, parts)]) * carried
    return Lives(life, *range_factors(error), Validation(False, 0))


def _model(name: str, log_lives: Array, error: float) -> Model:
    return Model(name, name, "", "", "", partial(_evaluate, name, log_lives, error))
