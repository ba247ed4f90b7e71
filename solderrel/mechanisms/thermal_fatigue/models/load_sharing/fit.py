"""Fitting the constants of ``load-sharing``: generalised least squares on ln(life), with priors."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.measured import MeasuredPair, MeasuredTest
from solderrel.engine.lives import Model
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import (
    BLIND_ERROR,
    Constants,
    FamilyRecord,
    Fit,
    Record,
    shipped,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import (
    MODEL,
    creep_factor,
    life,
    model_with,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.ranges import construction_of
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import strains_of
from solderrel.mechanisms.thermal_fatigue.record.predictions import (
    Predicted,
    outcome_of,
    predict_tests,
)
from solderrel.mechanisms.thermal_fatigue.record.scores import scores
from solderrel.units import MM

_PRIORS = {
    "reference_cycles": (7.0, 3.0),
    "strain_exponent": (0.7, 0.3),
    "free_strain_exponent": (0.6, 0.4),
    "local_weight": (-1.0, 0.7),
    "die_lag_mm": (np.log(2.5), 0.7),
    "creep_exponent": (0.2, 0.2),
}
"""Mean and deviation, all assumed; of the logarithm, except for an exponent."""
_TEST_SCATTER, _SOURCE_SCATTER, _FAMILY_SCATTER, _PAIR_SCATTER = 0.25, 0.2, 0.25, 0.3
"""Assumed, in ln(life): of a grade A test, and shared by a source and by a family within it."""
_LOG_LAGS = np.linspace(np.log(0.2), np.log(40), 266)
_STARTING_LAGS = (1.25, 2.5, 5.0)
"""The worst joint moves as the die stiffens, so the fit can have several minima."""
_PRIOR_SOURCES = 3
"""A family's error is drawn towards the blind one, as if that came from so many sources."""


@frozen
class _Strains:
    """A row for each test; the shared and free strains, as logarithms, at each shear-lag length."""

    log_shared: Array
    log_free: Array
    land: Array
    local: Array
    creep: Array
    swing: Array

    @classmethod
    def of(cls, tests: Sequence[MeasuredTest], catalog: Catalog) -> "_Strains":
        shared, free = np.empty((2, len(tests), len(_LOG_LAGS)))
        others = np.empty((len(tests), 4))
        for row, test in enumerate(tests):
            outcome = outcome_of(test, MODEL, catalog)
            cycles = outcome.cycles
            strains = strains_of(outcome.parts, cycles, np.exp(_LOG_LAGS)[:, None] * MM)
            shared[row], free[row] = strains.shared[:, 0], strains.free[:, 0]
            each = strains.land.on_life, strains.local, creep_factor(cycles), cycles.swing
            others[row] = [values[0, 0] for values in each]
        return cls(np.log(shared), np.log(free), *others.T)

    def log_lives(self, constants: Constants) -> Array:
        steps = np.arange(len(_LOG_LAGS))
        place = np.interp(np.log(constants.die_lag_mm), _LOG_LAGS, steps)
        shares = np.maximum(1 - np.abs(steps - place), 0.0)
        shared, free = np.exp(self.log_shared @ shares), np.exp(self.log_free @ shares)
        return np.log(
            self.land
            * life(
                constants,
                shared=shared,
                local=self.local,
                free=free,
                creep=self.creep,
                swing=self.swing,
            )
        )


def covariance(tests: Sequence[MeasuredTest]) -> Array:
    """Return the assumed covariance of the tests' errors in ln(life)."""
    sources = np.array([test.source for test in tests], object)
    families = np.array([test.family for test in tests], object)
    shared = _SOURCE_SCATTER**2 + _FAMILY_SCATTER**2 * (families[:, None] == families)
    own = np.diag([_TEST_SCATTER**2 / test.weight for test in tests])
    return own + (sources[:, None] == sources) * shared


class Fitter:
    """Fits the failed tests that the model can assess, and ratios of lives in two cycles."""

    def __init__(
        self,
        tests: Sequence[MeasuredTest],
        pairs: Sequence[MeasuredPair],
        catalog: Catalog = BUILT_IN,
    ) -> None:
        assessed, _ = predict_tests(tests, MODEL, catalog)
        self.tests = [each.test for each in assessed if each.is_scored]
        self._catalog = catalog
        self._pairs = [pair for pair in pairs if pair.is_independent]
        sides = [side for pair in self._pairs for side in (pair.first, pair.second)]
        self._strains = _Strains.of([*self.tests, *sides], catalog)
        self._sources = np.array([test.source for test in self.tests], object)
        self._covariance = covariance(self.tests)

    def constants(self, without: str | None = None) -> Constants:
        """Fit all but one source. Pairs by that source's first author are left out with it."""
        from scipy.linalg import solve_triangular
        from scipy.optimize import least_squares

        kept: Mask = self._sources != without
        author = (without or "").split()[:1]
        paired = np.array([pair.first.source.split()[:1] != author for pair in self._pairs], bool)
        measured = np.log([test.cycles or np.nan for test in self.tests])
        ratios = np.log([pair.ratio for pair in self._pairs])
        root = np.linalg.cholesky(self._covariance[kept][:, kept])
        means, deviations = np.array(list(_PRIORS.values())).T

        def residuals(values: Array) -> Array:
            lives, sides = np.split(self._strains.log_lives(_constants(values)), [len(measured)])
            of_tests = solve_triangular(root, (lives - measured)[kept], lower=True)
            of_pairs = (sides[::2] - sides[1::2] - ratios)[paired] / _PAIR_SCATTER
            return np.concatenate([of_tests, of_pairs, (values - means) / deviations])

        is_lag = np.array(list(_PRIORS)) == "die_lag_mm"
        starts = (
            np.asarray(np.where(is_lag, np.log(start), means), float) for start in _STARTING_LAGS
        )
        fits = (least_squares(residuals, start) for start in starts)
        return _constants(min(fits, key=lambda fit: fit.cost).x)

    def model_without(self, source: str) -> Model:
        """Return the model with the constants of all other sources."""
        return model_with(replace(shipped(), constants=self.constants(without=source)))

    def fit(self) -> Fit:
        """Return the constants from all sources, and the record of leaving out each in turn."""
        left_out: list[Predicted] = []
        for source in dict.fromkeys(self._sources):
            own = (test for test in self.tests if test.source == source)
            left_out += predict_tests(own, self.model_without(source), self._catalog)[0]
        return Fit(self.constants(), _record(left_out, self._catalog))


def _constants(values: Array) -> Constants:
    return Constants(
        **{
            name: float(value if name.endswith("exponent") else np.exp(value))
            for name, value in zip(_PRIORS, values, strict=True)
        }
    )


def _record(left_out: Sequence[Predicted], catalog: Catalog) -> Record:
    (overall,) = scores(left_out, lambda _: "")
    families = {}
    for score in scores(left_out, lambda test: test.family):
        tests = [each.test for each in left_out if each.test.family == score.name]
        sources = len({test.source for test in tests})
        assessed = [outcome_of(test, MODEL, catalog).parts for test in tests]
        builds = [construction_of(parts) for parts in assessed]
        distances = [parts.number("neutral_distance").item() / MM for parts in assessed]
        pooled = sources * score.rms_ln_error**2 + _PRIOR_SOURCES * BLIND_ERROR**2
        families[score.name] = FamilyRecord(
            tests=score.tests,
            designs=score.designs,
            within_factor_2=score.within_factor_2,
            validated=len({test.design for test in tests if test.grade != "C"}) > 1,
            error=float(np.sqrt(pooled / (sources + _PRIOR_SOURCES))),
            least_distance_mm=min(distances),
            most_distance_mm=max(distances),
            constructions={
                name: [end(build[name].item() for build in builds) for end in (min, max)]
                for name in builds[0]
                if all(name in build for build in builds)
            },
        )
    return Record(overall.tests, overall.within_factor_2, overall.rms_ln_error, families)
