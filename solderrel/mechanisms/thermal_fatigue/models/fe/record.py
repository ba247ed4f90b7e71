"""Fitting the life law of ``fe`` to the stored energies of the published tests, and scoring it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache

import numpy as np

from solderrel.catalog.constant_sets import CREEP_LAWS
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.solders import constants_of
from solderrel.design.measured import MeasuredTest, SkippedTest
from solderrel.engine.error_bands import range_factors
from solderrel.mechanisms.thermal_fatigue.models.fe.life_law import (
    FILES,
    REFERENCE_CRACK,
    REFERENCE_ENERGY,
    REFERENCE_SWING,
    Joints,
    LifeLaw,
    LifeLawFit,
    SimulatedTest,
    shipped,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.fit import covariance
from solderrel.mechanisms.thermal_fatigue.record.predictions import Predicted
from solderrel.mechanisms.thermal_fatigue.record.scores import scores
from solderrel.units import MM, MPA

_CREEP_SIGNS = {"schubert-2003-creep": 1.0, "yang-2022-anand": -1.0}
"""The creep laws of SnAgCu and tin-lead. Their life laws lie to either side of a common one."""
_BALL_PRIORS = {
    "log_cycles": (7.0, 3.0),
    "log_cycles_of_sac_over_mean": (0.0, 0.5),
    "energy_exponent": (0.7, 0.3),
    "energy_exponent_of_sac_over_mean": (0.0, 0.1),
    "crack_exponent": (0.5, 0.5),
    "swing_exponent": (1.0, 0.5),
}
"""Mean and deviation, all assumed. They keep a fit sane when it has few tests of one solder."""
_LAND_PRIORS = _BALL_PRIORS | {
    "energy_exponent": (1.0, 0.0),
    "energy_exponent_of_sac_over_mean": (0.0, 0.0),
    "crack_exponent": (0.0, 0.0),
    "swing_exponent": (0.0, 0.0),
}
"""Life is the inverse of the energy, as in Syed 2004. The few tests can set only its level."""
_PRIORS = {"balls": _BALL_PRIORS, "lands": _LAND_PRIORS}
_MOULDED_LANDS = ("qfn",)
"""Its one test gives neither die nor board, so it is scored but sets no level."""
_MOULDED_ARRAYS = ("plastic-bga", "tape-bga")


def fit(
    tests: Iterable[MeasuredTest], simulated: Mapping[str, SimulatedTest], joints: Joints = "balls"
) -> LifeLawFit:
    """Return the laws from all sources, and their error when each is left out in turn."""
    usable = _usable(tests, simulated)
    families = Counter(test.family for test in usable)
    unscored = _refitted(LifeLawFit({}, 0.0, dict(families), simulated, {}), usable, joints)
    (score,) = scores(list(_source_out(usable, unscored, joints)), lambda _: "")
    return replace(unscored, error=score.rms_ln_error)


def _refitted(record: LifeLawFit, tests: Iterable[MeasuredTest], joints: Joints) -> LifeLawFit:
    usable = _usable(tests, record.simulated)
    moulded = [test for test in usable if test.family in _MOULDED_ARRAYS]
    return replace(
        record,
        laws=_laws(usable, record.simulated, joints),
        moulded_laws=_laws(moulded, record.simulated, "lands") if moulded else {},
    )


def source_out_predictions(
    tests: Sequence[MeasuredTest],
) -> tuple[list[Predicted], list[SkippedTest]]:
    """Return each published test's life by the laws fitted to the other sources' tests.

    Nothing is simulated, so this suits the shipped table alone.
    """
    found = {
        each.test.id: each
        for joints in FILES
        for each in _source_out(tests, shipped(joints), joints)
    }
    return [found[test.id] for test in tests if test.id in found], [
        SkippedTest(test.id, f"fe has no stored simulation of this {test.family}")
        for test in tests
        if test.id not in found
    ]


def _source_out(
    tests: Sequence[MeasuredTest], record: LifeLawFit, joints: Joints
) -> Iterator[Predicted]:
    @cache
    def without(source: str, *, is_moulded_land: bool) -> LifeLawFit:
        others = [test for test in tests if test.source != source]
        if is_moulded_land:
            return _refitted(shipped("balls"), others, "balls").for_moulded_lands()
        return _refitted(record, others, joints)

    for test in (test for test in tests if test.id in record.simulated):
        fitted = without(test.source, is_moulded_land=test.family in _MOULDED_LANDS)
        found, swing = record.simulated[test.id], test.load.swing
        law, energy = fitted.laws[_creep(test)], found.energy_mpa * MPA
        cycles = law.cycles(energy=energy, crack_length=found.crack_length_mm * MM, swing=swing)
        deviation = fitted.deviation(law, test.family, energy=energy, swing=swing)
        yield Predicted(test, *map(float, (cycles, *range_factors(deviation))))


def _usable(
    tests: Iterable[MeasuredTest], simulated: Mapping[str, SimulatedTest]
) -> list[MeasuredTest]:
    failed = (test for test in tests if test.id in simulated and test.failed and test.cycles)
    return [test for test in failed if test.family not in _MOULDED_LANDS]


def _creep(test: MeasuredTest) -> str:
    creep = constants_of(BUILT_IN.entry("solder", test.solder), BUILT_IN, *CREEP_LAWS)
    return creep.name if creep else ""


def _laws(
    tests: Sequence[MeasuredTest], simulated: Mapping[str, SimulatedTest], joints: Joints
) -> dict[str, LifeLaw]:
    """Generalised least squares on ln(life), with priors."""
    energies = np.array([simulated[test.id].energy_mpa for test in tests])
    cracks = np.array([simulated[test.id].crack_length_mm for test in tests])
    creeps = np.array([_creep(test) for test in tests])
    signs = np.array([_CREEP_SIGNS[creep] for creep in creeps])
    relief = np.log(REFERENCE_ENERGY / MPA / energies)
    length = np.log(cracks * MM / REFERENCE_CRACK)
    mildness = np.log([REFERENCE_SWING / test.load.swing for test in tests])
    terms = np.array([np.ones(len(tests)), signs, relief, signs * relief, length, mildness])
    means, deviations = np.array(list(_PRIORS[joints].values())).T
    spread = terms * deviations[:, None] ** 2
    misses = np.log([test.cycles or np.nan for test in tests]) - means @ terms
    level, level_gap, exponent, exponent_gap, crack_exponent, swing_exponent = (
        means + spread @ np.linalg.solve(terms.T @ spread + covariance(tests), misses)
    ).tolist()
    # With a source left out, no test may be in one of the solders.
    tested = {
        creep: energies[creeps == creep] if creep in creeps else energies for creep in _CREEP_SIGNS
    }
    return {
        creep: LifeLaw(
            reference_cycles=float(np.exp(level + sign * level_gap)),
            energy_exponent=exponent + sign * exponent_gap,
            crack_exponent=crack_exponent,
            swing_exponent=swing_exponent,
            least_energy_mpa=float(tested[creep].min()),
            most_energy_mpa=float(tested[creep].max()),
        )
        for creep, sign in _CREEP_SIGNS.items()
    }
