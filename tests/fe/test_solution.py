"""Whole assemblies, against CalculiX, an independent prototype and physical laws."""

from dataclasses import replace

import numpy as np
import pytest
from fe_calculix import steps_at
from fe_cases import (
    AS_CALCULIX,
    HSIEH_CYCLE,
    LIGHT,
    NORTON_SOLDER,
    cycle,
    grid,
    hsieh,
    isotropic,
    layer,
    small_ceramic,
    small_plastic,
    yang,
)

from solderrel.errors import InputError
from solderrel.fe.meshed_solder import PACKAGE_LAYER, WHOLE_JOINT
from solderrel.fe.problem import Resolution
from solderrel.fe.solution import check_size, solve
from solderrel.fe.symmetry import within_reach
from solderrel.units import MM, MPA

TRAINED = replace(LIGHT, snapshots=32, trained_modes=16, sample_points=120)
DWELL = [60, 60, 90, 135, 202.5, 52.5]
CALCULIX_STEPS = steps_at(HSIEH_CYCLE, np.cumsum([56.25] * 8 + DWELL + ([112.5] * 8 + DWELL) * 2))


def megapascals(solution):
    return solution.replay.energies / MPA


def assert_near(solution, package_layer, board_layer, whole):
    assert megapascals(solution)[:2] == pytest.approx([package_layer, board_layer], rel=0.05)
    assert megapascals(solution)[WHOLE_JOINT] == pytest.approx(whole, rel=0.03)


def light(columns, rows):
    return solve(small_ceramic(columns, rows), LIGHT)


def test_a_small_array_agrees_with_calculix():
    """The values are CalculiX's, with every joint meshed: benchmarks/fe_speed.py."""
    solution = solve(small_ceramic(), AS_CALCULIX, steps=CALCULIX_STEPS)

    assert megapascals(solution) == pytest.approx([0.3154, 0.1464, 0.0662], rel=0.02)
    assert solution.positions[solution.critical] == pytest.approx([1.905 * MM] * 2)


def test_a_partial_die_agrees_with_calculix_and_moves_the_worst_joint_under_its_corner():
    """The values are CalculiX's, with every joint meshed: benchmarks/fe_verify.py."""
    solution = solve(small_plastic(), AS_CALCULIX, steps=CALCULIX_STEPS)

    assert megapascals(solution) == pytest.approx([0.1879, 0.1096, 0.0269], rel=0.05)
    assert solution.positions[solution.critical] == pytest.approx([1.2 * MM] * 2)
    assert solution.layer == PACKAGE_LAYER


def test_the_small_array_on_the_usual_mesh_matches_the_prototype():
    assert_near(solve(small_ceramic(), Resolution(most_cycles=1)), 0.326, 0.144, 0.0629)


@pytest.mark.parametrize(
    ("held", "energies"), [(False, (0.676, 0.423, 0.261)), (True, (1.211, 1.188, 0.543))]
)
def test_yang_16_by_16_matches_the_prototype(held, energies):
    solution = solve(yang(held=held))

    assert_near(solution, *energies)
    assert (solution.stabilised, solution.cycles) == (True, 2)


def test_hsieh_vehicles_match_the_prototype_and_rank_as_their_measured_lives(published):
    lives = np.array([row["measured_eta"] for row in published("hsieh-measured-lives.csv")])
    prototype = [
        (0.423, 1.008, 0.350),
        (0.627, 1.466, 0.526),
        (2.407, 0.222, 0.770),
        (1.296, 0.388, 0.514),
    ]

    solutions = [solve(hsieh(vehicle)) for vehicle in (1, 2, 3, 4)]

    for solution, energies in zip(solutions, prototype, strict=True):
        assert_near(solution, *energies)
    logs = np.log([solution.energy for solution in solutions])
    assert list(np.argsort(logs)) == list(np.argsort(-lives))
    refitted = np.exp(np.polyval(np.polyfit(logs, np.log(lives), 1), logs))
    assert refitted == pytest.approx(lives, rel=0.15)


def test_equal_expansion_does_no_work():
    problem = small_plastic()
    stiff, soft = isotropic(131, 0.28, 17), isotropic(20, 0.2, 17)
    package = (layer(0.3, (soft, 4.8)), layer(0.3, (stiff, 3.2), (soft, 4.8)))
    problem = replace(
        problem,
        solder=replace(NORTON_SOLDER, ctes=(17e-6,)),
        package=replace(problem.package, layers=package),
        board=replace(problem.board, layers=(layer(1.0, (soft, 6.4)),)),
    )

    solution = solve(problem, replace(LIGHT, most_cycles=5))

    assert np.abs(megapascals(solution)).max() < 1e-12
    assert solution.stabilised


def without_two_corners():
    positions = grid(5, 4, 1.27, keep=lambda x, y: x < 2 or abs(y) < 1)
    return replace(small_ceramic(5, 4), positions=positions)


@pytest.mark.parametrize(
    ("problem", "symmetry"),
    [
        (small_ceramic(5, 5), "eighth"),
        (small_ceramic(5, 4), "quarter"),
        (without_two_corners(), "half"),
    ],
)
def test_symmetry_changes_nothing(problem, symmetry):
    """Each run trains its own modes, which is all that parts them.

    Rounding decides between sample points of equal merit, so the energies differ by up to about
    1 % from one processor's linear algebra to another's.
    """
    folded, whole = solve(problem, TRAINED), solve(problem, replace(TRAINED, use_symmetry=False))

    assert (folded.symmetry, whole.symmetry) == (symmetry, "none")
    assert megapascals(folded) == pytest.approx(megapascals(whole), rel=0.015)


def test_a_quarter_turn_changes_nothing():
    assert megapascals(light(6, 4)) == pytest.approx(megapascals(light(4, 6)), rel=0.015)


def test_an_odd_array_lies_on_the_curve_through_the_even_ones():
    sizes = [6, 8, 10, 12]
    even = [megapascals(light(size, size))[WHOLE_JOINT] for size in sizes]

    expected = np.polyval(np.polyfit(sizes, even, 3), 9)

    assert megapascals(light(9, 9))[WHOLE_JOINT] == pytest.approx(expected, rel=0.005)


def test_the_estimated_error_of_the_steps_is_about_the_true_one():
    problem = replace(small_ceramic(), solder=hsieh(1).solder)
    usual = replace(LIGHT, ramp_steps=12, dwell_steps=12)

    found = solve(problem, usual, estimate_error=True)
    fine = solve(problem, replace(usual, ramp_steps=48, dwell_steps=48))

    error = abs(found.energy / fine.energy - 1)
    assert error < 0.015
    assert found.step_error == pytest.approx(error, abs=0.01)


def test_a_small_cycle_says_that_it_has_not_settled():
    problem = replace(small_ceramic(), solder=hsieh(1).solder, cycle=cycle(20, 45, 300, 300))

    solution = solve(problem, replace(LIGHT, most_cycles=2))

    assert (solution.stabilised, solution.cycles) == (False, 2)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"positions": grid(51, 51, 1.27)}, "4 to 2500 joints"),
        ({"positions": grid(3, 1, 1.27)}, "4 to 2500 joints"),
        ({"positions": grid(4, 4, 0.63)}, "leave no gap"),
        ({"positions": grid(4, 4, 0.75)}, "would touch"),
        ({"positions": grid(6, 6, 1.27)}, "do not fit under the body"),
        ({"averaging_layer": 0.4 * MM}, "two averaging layers"),
    ],
)
def test_impossible_geometry_is_refused(change, words):
    with pytest.raises(InputError, match=words):
        replace(small_ceramic(), **change)


def test_a_large_array_drops_the_few_joints_that_spoil_its_symmetry_or_is_refused():
    full = small_ceramic(40, 40)
    one_short = replace(full, positions=full.positions[1:])
    kept = np.random.default_rng(0).random(1600) < 0.7
    scattered = replace(full, positions=tuple(map(tuple, full.points[kept])))

    assert len(within_reach(one_short).positions) == 1596
    with pytest.raises(InputError, match="not mirror images"):
        check_size(scattered)
