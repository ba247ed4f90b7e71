"""docs/models/load-sharing.md worked again in mm, MPa and dense matrices, for SAC on ceramic."""

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import shipped
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.lands import shipped_corrections

FITTED = shipped().constants
DAILY = {"cold": "20 C", "hot": "70 C", "hot_dwell": "6 h", "cold_dwell": "6 h", "ramp": "1 h"}
DAILY |= {"per_day": 1}
CHAMBER = dict.fromkeys(("hot_dwell", "cold_dwell", "ramp"), "15 min")
CHAMBER |= {"cold": "-40 C", "hot": "125 C", "per_day": 24}
# Modulus, Poisson's ratio, expansion and shear modulus; then a dielectric's slip per stress.
BOARDS = {
    "FR-4": (22e3, 0.2, 17e-6, 4e3, 0.0),
    "aluminium": (70e3, 0.33, 23.5e-6, 70e3 / 2.66, 0.1 / 2e3),
    "alumina": (320e3, 0.23, 6.8e-6, 130e3, 0.0),
}
CHIP = {"package": "2512"}
ARRAY = {"family": "ceramic-bga", "body": "17 mm", "pitch": "1 mm", "joints": 256}
ARRAY |= {"joint": {"pad_diameter": "0.5 mm", "standoff": "0.4 mm"}}


def creep_in(strain, modulus, flow):
    stress = brentq(lambda stress: stress / modulus + 0.01 * (stress / flow) ** 3 - strain, 0, 1e4)
    return 0.01 * (stress / flow) ** 3


def flow_range(hot, cold):
    rate = 0.01 / (6 * 3600 + 3600 / 4)
    ends = np.array([hot, (hot + cold) / 2])
    return np.arcsinh((rate * np.exp(6500 / ends) / 277984) ** (1 / 6.41)).sum() / 0.02447


def nodes(start, end):
    middle, turn = end - 0.15 * (end - start), np.linspace(0, np.pi, 6)
    inner = start + (middle - start) * np.sin(turn / 2)
    places = np.r_[inner, middle + (end - middle) * (1 - np.cos(turn[1:])) / 2]
    return places, np.gradient(places) * np.r_[0.5, np.ones(9), 0.5]


def by_hand(*, balls, board="FR-4", mirrored=False, rises=(0, 0), underfill=False):
    modulus, poisson, board_cte, board_shear, dielectric = BOARDS[board]
    part_swing, board_swing = 50 + rises[0], 50 + rises[1]
    swing = (part_swing + board_swing) / 2
    flow = flow_range(293.15 + swing, 293.15)
    if balls:
        body, height, area, start, end = 1.0, 0.4, np.pi / 16, 0.0, 7.5 * np.sqrt(2)
    else:
        body, height, area, start, end = 0.55, 0.23, 1.6, 2.675, 3.175
    pad, (places, widths) = np.sqrt(4 * area / np.pi), nodes(start, end)
    solder = area if balls else 1.0
    if balls:
        widths = (widths + 0.5 * (places == places[-1])) * 2 / 3

    part, plate = 320e3 / 0.77, modulus / (1 - poisson)
    part_bending = 3 * (body + height) ** 2 / (part * body**3)
    board_bending = 3 * (1.6 + height) ** 2 / (plate * 1.6**3)
    compliance = 1 / (part * body) + 1 / (plate * 1.6)
    compliance += 1 / (plate * 1.6) if mirrored else part_bending + board_bending
    mismatch = np.hypot(board_cte * board_swing - 6.8e-6 * part_swing, 2e-6 * swing)

    slender = balls * height / pad
    ratio = np.sqrt(3 + 3 * (1.36 * slender) ** 2)
    spring = 2.7 * height / 38e3 + slender**2 * height / (0.75 * 38e3) + dielectric
    spring += area / pad * (0.43 + slender**2 / 2) * (1 / 130e3 + 1 / board_shear)
    through = body / 2 / 130e3 + min(1.6, end - start) / (3 * board_shear)
    filler = underfill * (1 - solder) * 3e3 / height

    def unmet(stress):
        creep = 0.01 * (ratio * stress / flow) ** 3
        slip = spring * stress + ratio * height / (1 + 2 * slender**2) * creep
        carried = solder * stress + filler * slip
        yielded = compliance * np.minimum.outer(places, places) @ (widths * carried)
        return (yielded + through * carried + slip - mismatch * places) / mismatch

    shared = 0.01 * (ratio * fsolve(unmet, np.ones(11), xtol=1e-11).max() / flow) ** 3
    free = mismatch * end / height
    if underfill:
        lift = np.hypot(8e-6, 2e-6) * swing * 1.3 / 0.7
        filler_compliance = solder / (1 - solder) / 8e3
        shared = np.hypot(shared, creep_in(lift, 1 / (1 / 38e3 + filler_compliance), flow))
        reach = end / np.sqrt((1 / filler + through) / compliance)
        left = np.tanh(reach) / reach / (1 + filler * through)
        left = (left * 100 + end) / (100 + end)
        free = np.hypot(free * left, np.sqrt(3) * lift / (1 + 200 * filler_compliance))
    local = creep_in(15.2e-6 * swing, 38e3, flow)
    time_and_peak = (30 / 420) ** (1 / 3) * np.exp(1414 * (1 / (293.15 + swing) - 1 / 398.15))
    ripple = (9 / swing) ** 4 * np.sqrt(10 / 420)
    return (
        FITTED.reference_cycles
        * ((shared + FITTED.local_weight * local) / 0.003) ** -FITTED.strain_exponent
        * (free / 0.03) ** -FITTED.free_strain_exponent
        * time_and_peak**FITTED.creep_exponent
        * (1 + (100 / swing) ** 2) ** 0.25
        * (1 + ripple)
        / (1 + ripple / 9)
    )


def land_factor(board="FR-4", mirrored=False, **_):
    modulus, _, cte, *_ = BOARDS[board]
    crack = 1 + np.sqrt(2) * 0.275 * 0.55 / (0.275 + 0.55) / 0.5
    measures = {
        "standoff_mm": 0.03,
        "distance_mm": 3.175,
        "land_area_mm2": 1.6,
        "land_length_mm": 0.5,
        "fillet_length_mm": 0.55,
        "crack_over_land": crack,
        "crack_by_stiffness": crack,
        "thickness_mm": 0.55,
        "modulus_gpa": 320,
        "cte_ppm_per_k": 6.8,
        "board_thickness_mm": np.inf if mirrored else 1.6,
        "board_modulus_gpa": modulus / 1e3,
        "board_cte_ppm_per_k": cte / 1e-6,
    }
    chip = shipped_corrections()["chip"]
    return chip.scale * np.prod(
        [
            np.clip(measures[name], power.least, power.most) ** power.exponent
            for name, power in chip.powers.items()
        ]
    )


@pytest.fixture
def predict(one_part):
    def predicted(part, load=DAILY, **board):
        return one_part(part, load, solder="SAC305", board={"thickness": "1.6 mm"} | board)

    return predicted


@pytest.mark.parametrize("balls", [False, True], ids=["chip", "array"])
@pytest.mark.parametrize(
    ("keys", "case"),
    [
        ({}, {}),
        ({}, {"board": "aluminium"}),
        ({}, {"board": "alumina"}),
        ({"mirrored": True}, {"mirrored": True}),
        ({"temperature_rise": "30 K", "board_rise": "10 K"}, {"rises": (30, 10)}),
        ({"temperature_rise": "30 K"}, {"rises": (30, 27)}),
    ],
    ids=str,
)
def test_the_life_of_a_ceramic_part(predict, balls, keys, case):
    result = predict((ARRAY if balls else CHIP) | keys, material=case.get("board", "FR-4"))
    expected = by_hand(balls=balls, **case) * (1 if balls else land_factor(**case))
    assert result.cycles == pytest.approx(expected, rel=1e-6)


def test_the_life_of_an_underfilled_array(predict):
    expected = by_hand(balls=True, underfill=True)
    assert predict(ARRAY | {"underfill": True}).cycles == pytest.approx(expected, rel=1e-6)


def test_an_underfill_of_no_stiffness_does_nothing_however_it_expands(predict):
    foam = {"underfill": True, "underfill_modulus": "0.1 MPa", "underfill_cte": "200 ppm/K"}
    assert predict(ARRAY | foam).cycles == pytest.approx(predict(ARRAY).cycles, rel=0.01)


def test_a_ceramic_board_strains_the_solder_under_a_plastic_part(predict):
    part = {"family": "lga", "body": "10 mm"}
    expected = creep_in(15.2e-6 * 50, 38e3, flow_range(343.15, 293.15))
    assert predict(part, material="alumina").details["local_strain"] == pytest.approx(expected)


def test_a_glued_die_acts_partly_as_silicon_and_else_as_mould(predict):
    part = {"family": "plastic-bga", "body": "15 mm", "die": "8 x 6 mm", "die_thickness": "0.4 mm"}
    reach = 5 / FITTED.die_lag_mm
    silicon, mould = np.array([131 * (reach - np.tanh(reach)), 20 * np.tanh(reach)]) / reach
    die = [silicon / 0.72 * 0.4, mould / 0.72 * 0.4]
    weights = [24 / 0.8 * 0.3, 3 / 0.65 * 0.03, *die, 20 / 0.75 * 0.27]
    expected = np.average([15.5, 45, 2.8, 11, 11], weights=weights)
    assert predict(part).details["mean_cte_ppm_per_k"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("load", "board", "terms"),
    [
        (CHAMBER, {}, []),
        (CHAMBER | {"hot_dwell": "405 min", "per_day": 1}, {}, [0.1 * np.log(3.5)]),
        (CHAMBER | {"hot": "150 C"}, {}, [0.25, np.log(190 / 180)]),
        (CHAMBER, {"thickness": "0.4 mm"}, [0.3 * np.log(2)]),
        (CHAMBER, {"modulus": "2 GPa"}, [0.3 * np.log(5)]),
        (CHAMBER, {"cte": "13 ppm/K"}, [0.2]),
        (CHAMBER, {"material": "aluminium"}, [0.4, 0.4]),
        (CHAMBER, {"potting": True}, [0.4]),
    ],
)
def test_the_range_adds_its_terms_in_quadrature(predict, load, board, terms):
    deviation = np.linalg.norm([shipped().record.families["ceramic-bga"].error, *terms])
    factor = np.exp(1.645 * deviation)
    assert predict(ARRAY, load, **board).band == pytest.approx((1 / factor, factor))


@pytest.mark.parametrize(
    ("keys", "board"),
    [
        ({"substrate": "HITCE"}, {}),
        ({"body": "3 mm", "joints": 9}, {}),
        ({}, {"material": "RT-duroid-6002"}),
        ({}, {"thickness": "0.2 mm"}),
        ({}, {"cte": "10 ppm/K"}),
        ({}, {"coating": True}),
        ({"substrate_thickness": "2 mm"}, {}),
    ],
    ids=str,
)
def test_an_assembly_unlike_every_test_is_not_validated(predict, keys, board):
    assert predict(ARRAY | {"substrate": "ceramic"}, coating=False).json["validation"]["validated"]
    assert not predict(ARRAY | keys, **board).json["validation"]["validated"]
