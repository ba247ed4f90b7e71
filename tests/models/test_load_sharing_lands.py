"""The default model's ratios of life on lands, against the inverse of finite elements' energy."""

import numpy as np
import pytest
from fe_land_cases import checked_chips, keys_of_chip
from land_correction import AGREEMENT, assessed_grid, references
from land_grid import CHAMBER, fast_outcome, read_grid

REFIT = "run benchmarks/land_correction.py"
CHIPS = {name: row for name, row in checked_chips().items() if row["hot_c"] >= 100}
CHIP_2512 = {"family": "chip", "body": "6.35 x 3.2 mm"}
QFN_48 = {"family": "qfn", "body": "7 mm", "joints": "48", "pitch": "0.5 mm"}


def life(keys, cycle=CHAMBER):
    return fast_outcome(keys, cycle).lives.cycles.item()


def land_factor(keys):
    steps = fast_outcome(keys).lives.steps
    return next(step.value.item() for step in steps if step.key == "land_factor")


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
    usual = references()
    changed = [
        each.miss(usual[each.setting])
        for each in assessed_grid()
        if (each.group, each.row["role"], each.row["family"]) == ("qfn", "trend", "qfn")
    ]

    assert len(changed) > 20
    assert np.abs(np.log(changed)).max() < np.log(AGREEMENT), REFIT


def test_a_silicon_chip_fails_sooner_than_one_of_alumina():
    assert life(CHIP_2512 | {"substrate": "silicon"}) < life(CHIP_2512)


def test_a_thin_board_that_cannot_bend_brings_a_qfn_no_factor():
    def factor(thickness):
        return land_factor(QFN_48 | {"mirrored": "true", "board.thickness": thickness})

    assert factor("0.8 mm") == factor("2.4 mm") < 1


def test_in_tin_lead_a_qfn_gains_less_from_a_thin_board():
    def gain(solder):
        part = QFN_48 | {"solder": solder}
        return life(part | {"board.thickness": "0.8 mm"}) / life(part)

    assert 1 < gain("SnPb") < 0.85 * gain("SAC305")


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
        return land_factor(CHIP_2512 | {"joint.standoff": gap})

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
