"""The life law of `fe`, and the stored simulations that it was fitted to."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.fe.solution import solve
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe
from solderrel.mechanisms.thermal_fatigue.models.fe.life_law import shipped
from solderrel.mechanisms.thermal_fatigue.models.fe.record import fit, source_out_predictions
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.units import MPA

REFIT = "run scripts/refit_fe.py"


@pytest.fixture(scope="module")
def tests():
    return read_measured_lives().tests


@pytest.fixture(scope="module")
def problems(tests):
    planned = {
        test.id: fe.planned(DEFAULTS | test.inputs, test.load, BUILT_IN)[1] for test in tests
    }
    return {name: problem for name, problem in planned.items() if problem}


def test_the_stored_energies_are_of_what_the_catalog_builds_today(problems):
    simulated = {**shipped("balls").simulated, **shipped("lands").simulated}
    stored = {name: found.fingerprint for name, found in simulated.items()}

    assert {name: problem.fingerprint for name, problem in problems.items()} == stored, REFIT


def test_a_stored_energy_is_what_the_solver_gives_today(problems):
    name = "syed04-cbga64-m40to125-sac"

    energy = solve(problems[name]).energy / MPA

    assert energy == pytest.approx(shipped().simulated[name].energy_mpa, rel=0.02), f"{REFIT} --all"


@pytest.mark.parametrize("joints", ["balls", "lands"])
def test_the_shipped_laws_follow_from_the_stored_energies(tests, joints):
    again = fit(tests, shipped(joints).simulated, joints)

    assert again.error == pytest.approx(shipped(joints).error, rel=0.005), REFIT
    for group, law in shipped(joints).laws.items():
        assert asdict(again.laws[group]) == pytest.approx(asdict(law), rel=0.005), REFIT
    for group, law in shipped(joints).moulded_laws.items():
        assert asdict(again.moulded_laws[group]) == pytest.approx(asdict(law), rel=0.005), REFIT


def test_a_moulded_land_lives_as_the_inverse_of_its_energy_but_no_longer_than_a_ball():
    creep, shape = "schubert-2003-creep", {"crack_length": 0.6e-3, "swing": 165.0}
    lands, balls = shipped().for_moulded_lands().laws[creep], shipped().laws[creep]
    energies = np.array([0.06, 0.03, 1e-4]) * MPA

    harsh, usual, nearly_elastic = lands.cycles(energy=energies, **shape)

    assert usual == pytest.approx(2 * harsh)
    assert nearly_elastic == pytest.approx(balls.cycles(energy=energies[-1], **shape))


def test_the_fit_recovers_a_law_that_made_the_lives(tests):
    simulated = shipped().simulated

    def life(test):
        found = simulated[test.id]
        level = (2000 if test.solder == "SnPb" else 1000) * 165 / test.load.swing
        return level * (found.energy_mpa / 0.1) ** -0.6 * (found.crack_length_mm / 0.4) ** 0.5

    made = [replace(test, cycles=life(test)) for test in tests if test.id in simulated]
    laws = fit(made, simulated).laws

    assert [law.reference_cycles for law in laws.values()] == pytest.approx([1000, 2000], rel=0.03)
    assert [law.energy_exponent for law in laws.values()] == pytest.approx([0.6, 0.6], abs=0.02)
    assert laws["schubert-2003-creep"].crack_exponent == pytest.approx(0.5, abs=0.05)
    assert laws["schubert-2003-creep"].swing_exponent == pytest.approx(1.0, abs=0.05)


def test_a_source_has_no_say_in_its_own_predictions(tests):
    def lives(table):
        predicted, _ = source_out_predictions(table)
        is_own = np.array([each.test.source == "Hsieh" for each in predicted])
        cycles = np.array([each.cycles for each in predicted])
        return cycles[is_own], cycles[~is_own]

    changed = [replace(test, cycles=1e5) if test.source == "Hsieh" else test for test in tests]
    (own, others), (own_after, others_after) = lives(tests), lives(changed)

    assert len(own) == 4
    assert own_after == pytest.approx(own)
    assert others_after != pytest.approx(others, rel=0.05)


def test_the_range_widens_away_from_the_tests():
    record = shipped()
    law = record.laws["schubert-2003-creep"]

    def deviation(family="wlcsp", energy=0.1, swing=165.0):
        return record.deviation(law, family, energy=energy * MPA, swing=swing)

    assert deviation() == pytest.approx(record.error)
    assert min(deviation("micro-bga"), deviation(energy=1e-5), deviation(swing=40.0)) > deviation()
