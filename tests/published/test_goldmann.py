"""Goldmann, IBM J. Res. Dev. 13, 251 (1969). Any one unit of length works: these are in mil."""

import math

import numpy as np
import pytest

from solderrel.commands.c4 import goldmann, torque_test
from solderrel.commands.c4.goldmann import Pads
from solderrel.physics import joint_shape
from solderrel.units import GRAM_FORCE, MIL, MPA


def pads(land_radius, land_height_um=0.0):
    return Pads(chip_radius=2.0, land_radius=land_radius, land_height=land_height_um / 25.4)


def cycles(land_radius, volume, fatigue=1.9):
    """Relative to design 1 of Table 3, which lasted 3400 cycles."""
    merits = [
        goldmann.merit(pads(radius), volume=amount, strength_ratio=1.59, hardening=0.58)
        for radius, amount in ((land_radius, volume), (3.0, 60.0))
    ]
    return 3400 * goldmann.life_ratio(
        merit_ratio=merits[0] / merits[1], hardening=0.58, fatigue=fatigue
    )


def test_heights_of_table_3(published):
    rows = published("goldmann-measured-lives.csv")

    heights = [pads(row["r0_mil"]).height(row["volume_mil3"]) for row in rows]

    assert heights == pytest.approx([row["computed_height_mil"] for row in rows], abs=5e-7)


@pytest.mark.parametrize(
    ("land", "height", "angles", "radius"),
    [(2.5, 3.5, (43.99491, 60.25512), 2.879378), (3.0, 2.0, (41.63354, 94.76364), 3.010399)],
)
def test_contact_angles_keep_their_sign_past_90_degrees(land, height, angles, radius):
    radii = {"top_radius": 2.0, "bottom_radius": land}

    assert np.degrees(joint_shape.contact_angles(height, **radii)) == pytest.approx(angles)
    assert joint_shape.sphere_radius(height, **radii) == pytest.approx(radius)


@pytest.mark.parametrize(
    ("land", "volume", "expected"),
    [(3, 90, 4197.721), (3.76, 60, 931.0995), (2, 60, 2928.079), (2.5, 81, 7122.283)],
)
def test_life_relative_to_design_1(land, volume, expected):
    assert cycles(land, volume) == pytest.approx(expected)


def test_table_3_prints_the_life_for_an_exponent_of_2():
    assert cycles(3, 90, fatigue=2) == pytest.approx(4240, abs=5)


def test_both_predictions_lie_within_7_percent_of_the_tests(published):
    _, *rows = published("goldmann-measured-lives.csv")

    ratios = [cycles(row["r0_mil"], row["volume_mil3"]) / row["measured_cycles"] for row in rows]

    assert ratios == pytest.approx([1.049, 0.931], abs=5e-4)


def test_a_chip_half_as_large_again_loses_56_percent():
    kept = goldmann.life_ratio(merit_ratio=1.0, slip_ratio=1.5, hardening=0.58, fatigue=2)

    assert 1 - kept == pytest.approx(0.56, abs=0.005)


@pytest.mark.parametrize(
    ("land", "height", "volume"), [(2.5, 3.543989, 80.3670), (3.0, 3.991187, 114.7908)]
)
def test_best_height_and_volume(land, height, volume):
    best = goldmann.best_height(pads(land), 0.58)

    assert (best, pads(land).volume(best)) == pytest.approx((height, volume))


def test_the_optimum_has_the_life_of_eq_17_corrected():
    balanced = pads(2 * goldmann.balanced_radius_ratio(1.59))
    volume = balanced.volume(goldmann.best_height(balanced, 0.58))
    merit = goldmann.merit(balanced, volume=volume, strength_ratio=1.59, hardening=0.58)

    life = goldmann.life_ratio(
        merit_ratio=math.pi * 0.5 * merit, slip_ratio=30 * 4e-6 * 100, hardening=0.58, fatigue=1.9
    )

    assert life == pytest.approx(719.1593)


def test_a_raised_land_lowers_the_best_volume():
    raised = pads(3.0, land_height_um=15)

    height = goldmann.best_height(raised, 0.6)

    assert height + raised.land_height == pytest.approx(4.13729, abs=5e-6)
    assert raised.volume(height) == pytest.approx(104.868, abs=5e-4)


def test_a_land_too_high_leaves_no_optimum():
    assert goldmann.best_height(pads(3.0, land_height_um=30), 0.4) is None


def test_a_flat_joint_prefers_a_land_smaller_than_the_balanced_one():
    best = goldmann.best_land_radius(chip_radius=2, volume=10, strength_ratio=1.5625, hardening=1)

    assert best == pytest.approx(2.129315)


@pytest.mark.parametrize(
    ("hardening", "fatigue", "window"),
    [(2 / 3, 2, (0.6367729, 1.635729)), (0.58, 1.9, (0.6506036, 1.583067))],
)
def test_volumes_that_keep_nine_tenths_of_the_life(hardening, fatigue, window):
    joint = pads(2.5)
    best = joint.volume(goldmann.best_height(joint, hardening))

    volumes = goldmann.volume_window(joint, retained=0.9, hardening=hardening, fatigue=fatigue)

    assert np.divide(volumes, best) == pytest.approx(window)


@pytest.mark.parametrize(
    ("plastic", "design"), [(0.35, 0.5767329), (0.30, 0.5284149), (0.14, 0.3329492), (1, 1)]
)
def test_design_value_of_the_hardening_exponent(plastic, design):
    assert goldmann.design_hardening(plastic) == pytest.approx(design)


def test_life_kept_at_the_extremes_of_the_exponent():
    kept = goldmann.retained_at_extremes(hardening=0.576733, fatigue=2)

    assert kept == pytest.approx(0.8208, abs=5e-5)


def test_interface_strengths_of_table_2():
    loads = np.array([20.4, 32.5]) * GRAM_FORCE

    substrate, chip = torque_test.interface_strength(load=loads, radius=2 * MIL) / MPA

    assert (substrate, chip) == pytest.approx((24.67593, 39.31214))
    assert 2 * goldmann.balanced_radius_ratio(chip / substrate) == pytest.approx(2.525, abs=1e-3)


def test_the_twist_of_eq_3_lies_on_the_solders_law():
    height = pads(3.0).height(60.0)

    strain = torque_test.mean_strain(twist=math.radians(1.629058), distance=30, height=height)

    stress = torque_test.mean_stress(load=32.5, height=height, volume=60)
    assert stress == pytest.approx(2 * strain**0.35)


def test_far_pads_weigh_more_in_the_effective_distance():
    distances = np.repeat([20, 20 * math.sqrt(2)], 4)

    assert torque_test.effective_distance(distances, 0.35) == pytest.approx(24.39305)
