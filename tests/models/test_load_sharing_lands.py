"""The default model's ratios of life on lands, against the inverse of finite elements' energy."""

import numpy as np
import pytest
from fe_land_cases import checked_chips, keys_of_chip
from land_correction import AGREEMENT, assessed_grid, misses, references
from land_grid import CHAMBER, fast_outcome, read_grid

REFIT = "run benchmarks/land_correction.py"
CHIPS = {name: row for name, row in checked_chips().items() if row["hot_c"] >= 100}
CHIP_2512 = {"family": "chip", "body": "6.35 x 3.2 mm"}
QFN_48 = {"family": "qfn", "body": "7 mm", "joints": "48", "pitch": "0.5 mm"}


def life(keys, cycle=CHAMBER):
    return fast_outcome(keys, cycle).lives.cycles.item()


def life_of_chip(name):
    row = CHIPS[name]
    return life(keys_of_chip(row), f"{row['cold_c']:g}..{row['hot_c']:g} C, 24/day")


@pytest.mark.parametrize(
    ("first", "second"),
    [
        *((name, "2512") for name in CHIPS if name != "2512"),
        ("2512-gap50", "2512-gap15"),
        ("2512-fullfillet", "2512-smallfillet"),
    ],
)
def test_chips_keep_the_ratios_of_an_independent_program(first, second):
    expected = CHIPS[second]["w_path_mpa"] / CHIPS[first]["w_path_mpa"]

    found = life_of_chip(first) / life_of_chip(second)

    assert 1 / AGREEMENT < found / expected < AGREEMENT, REFIT


def test_a_wider_chip_of_the_same_length_fails_sooner():
    assert life_of_chip("1210") < life_of_chip("1206")


def test_one_change_to_a_qfn_moves_its_life_as_in_finite_elements():
    assert np.abs(np.log(misses("qfn", "trend"))).max() < np.log(AGREEMENT), REFIT


def test_the_correction_leaves_the_life_of_each_usual_part():
    factors = [each.factor for each in references().values()]

    assert factors == pytest.approx(np.ones(len(factors)), abs=0.02), REFIT


def test_no_gain_is_taken_from_the_nearly_elastic_joints_of_a_moulded_body_beyond_twice():
    moulded = [each.factor for each in assessed_grid() if each.shape.parts.family == "qfn"]

    assert max(moulded) == 2


def test_the_stored_energies_are_of_what_the_catalog_builds_today():
    usual = [case for case in read_grid() if case.row["role"] == "trend"][::4]

    stale = [case.keys for case in usual if case.problem.fingerprint != case.row["fingerprint"]]

    assert not stale, "run benchmarks/land_grid.py"


def test_beyond_the_simulated_parts_the_factor_stays_at_the_nearest_of_them():
    def factor(gap):
        steps = fast_outcome(CHIP_2512 | {"joint.standoff": gap}).lives.steps
        return next(step.value.item() for step in steps if step.key == "land_factor")

    assert factor("0.1 mm") == factor("0.3 mm") > factor("0.05 mm")


@pytest.mark.parametrize(
    ("keys", "is_checked"),
    [
        (CHIP_2512, True),
        (QFN_48, True),
        ({"package": "DPAK"}, True),
        (CHIP_2512 | {"joint.standoff": "0.3 mm"}, False),
        (CHIP_2512 | {"board.material": "aluminium"}, False),
        ({"family": "lga", "body": "7 mm"}, False),
    ],
)
def test_a_land_is_called_checked_within_the_grid_and_never_validated(keys, is_checked):
    validation = fast_outcome(keys).lives.validation

    assert not validation.validated
    assert validation.checked_against_finite_elements == is_checked
    assert ("checked against finite elements" in validation.note) == is_checked
