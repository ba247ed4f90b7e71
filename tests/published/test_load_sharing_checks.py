"""The parts of the model that its first form shares, against a separate implementation of that."""

from dataclasses import replace

import numpy as np
import pytest

from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL, creep_factor
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import strains_of
from solderrel.mechanisms.thermal_fatigue.record.predictions import outcome_of
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.units import MM, MPA, PPM


@pytest.fixture(scope="module")
def cases(published):
    """The check values ignore a board's layer count, and the stated neutral distance of a QFN."""
    checks = {row["id"]: row for row in published("load-sharing-checks.csv")}
    found = []
    for test in read_measured_lives().tests:
        if test.family != "qfn" and test.id in checks:
            inputs = {
                key: given for key, given in test.inputs.items() if "copper_layers" not in key
            }
            outcome = outcome_of(replace(test, inputs=inputs), MODEL)
            strains = strains_of(outcome.parts, outcome.cycles, 4 * MM)
            found.append((test, outcome.cycles, strains, checks[test.id]))
    return found


def assert_match(check, **values):
    computed = {name: np.ravel(value)[0] for name, value in values.items()}
    expected = {name: check[name] for name in values}
    assert computed == pytest.approx(expected, rel=1e-4, abs=1e-9), check["id"]


def test_geometry_flow_stress_and_local_strain_of_every_test(cases):
    assert len(cases) == 59
    for _, cycles, strains, check in cases:
        assert_match(
            check,
            L_mm=strains.strip.end / MM,
            x0_mm=strains.strip.start / MM,
            xd_mm=strains.body.die_distance / MM,
            h_mm=strains.joint.height / MM,
            d_mm=strains.joint.diameter / MM,
            rho=strains.strip.coverage,
            sigma1_mpa=strains.flow / MPA,
            eps_local=strains.local,
            phi=creep_factor(cycles),
        )


def test_free_strain_of_parts_without_a_glued_die(cases):
    for test, _, strains, check in cases:
        if test.family != "plastic-bga":
            assert_match(
                check,
                cte_mean_in=strains.body.inner.mean_cte / PPM,
            )
        if test.family not in ("plastic-bga", "gull-wing"):
            assert_match(check, gamma_free=strains.free)


def test_shared_strain_of_joints_without_necks(cases):
    lands = [case for case in cases if case[0].family == "lccc"]
    assert len(lands) == 15
    for _, _, strains, check in lands:
        assert_match(check, eps_global=strains.shared)
