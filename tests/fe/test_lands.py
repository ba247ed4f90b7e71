"""Finite elements for lands, against an independent program and against laws of mechanics."""

from dataclasses import replace

import numpy as np
import pytest
from fe_cases import isotropic
from fe_land_cases import LIGHT, checked_chip, checked_chips, small_qfn
from land_grid import CHAMBER, problem_of

from solderrel.errors import InputError
from solderrel.fe.elements import solder_elements
from solderrel.fe.lands.mounted import FILLET, MountedPart
from solderrel.fe.lands.problem import Fillet, Land
from solderrel.fe.lands.solution import solve_lands
from solderrel.units import MM, MPA, PPM

DFN = {"family": "qfn", "body": "2 mm", "pitch": "0.65 mm", "joints": "6"}


@pytest.mark.parametrize("name", ["0402", "2512"])
def test_a_chip_has_the_energy_that_an_independent_program_finds(name):
    row = checked_chips()[name]

    solution = solve_lands(checked_chip(row))

    assert solution.energy / MPA == pytest.approx(row["w_under_mpa"], rel=0.07)
    assert solution.path_energy / MPA == pytest.approx(row["w_path_mpa"], rel=0.07)
    assert solution.replay.energies[FILLET] / MPA == pytest.approx(row["w_45_mpa"], rel=0.15)
    assert solution.critical.crack_lengths[1] / MM == pytest.approx(row["crack_45_mm"], rel=0.01)


def test_equal_expansion_does_no_work():
    def matched(blocks):
        alike = {"cte": (problem.solder.ctes[0],) * 3}
        return tuple(replace(one, material=replace(one.material, **alike)) for one in blocks)

    problem = problem_of(DFN, CHAMBER)
    problem = replace(problem, body=matched(problem.body), board=matched(problem.board))

    assert solve_lands(problem, LIGHT).path_energy == pytest.approx(0, abs=1e-3)


def test_an_eighth_gives_what_a_quarter_does():
    eighth, quarter = (
        solve_lands(small_qfn(), replace(LIGHT, use_symmetry=use)) for use in (True, False)
    )

    assert (eighth.symmetry, quarter.symmetry) == ("eighth", "quarter")
    assert eighth.path_energy == pytest.approx(quarter.path_energy, rel=0.03)
    assert eighth.relative_energies == pytest.approx(quarter.relative_energies, rel=1e-3)


def test_a_part_turned_by_a_right_angle_has_the_same_energy():
    problem = problem_of(DFN, CHAMBER)
    turned = replace(
        problem,
        **{
            group: tuple(one.swapped for one in getattr(problem, group))
            for group in ("lands", "body", "board")
        },
    )

    first, second = solve_lands(problem, LIGHT), solve_lands(turned, LIGHT)

    assert second.critical == first.critical.swapped
    assert second.replay.energies == pytest.approx(first.replay.energies, rel=1e-3)


def test_a_body_is_free_to_rise_and_a_board_is_not():
    part = MountedPart(problem_of(DFN, CHAMBER), LIGHT)
    heights = part.mesh.nodes[:, 2]
    on_board = heights == heights.min()

    lift_of_body, lift_of_board = (np.outer(on, [0, 0, 1]).ravel() for on in (~on_board, on_board))

    held = lift_of_board @ part.blocks @ lift_of_board
    assert held > 0
    assert abs(lift_of_body @ part.blocks @ lift_of_body) < 1e-6 * held


def test_a_straight_fillet_holds_a_prism_of_solder():
    chip = problem_of({"family": "chip", "body": "1 x 0.5 mm"}, CHAMBER)
    (land,) = chip.lands
    straight = replace(land, fillet=replace(land.fillet, sag=0.0))

    mesh = solve_lands(replace(chip, lands=(straight,)), LIGHT).replay.mesh

    section = (0.25 + 0.25) * 0.03 + 0.25 * 0.175 / 2
    volume = solder_elements(mesh, mean_dilatation=True).volumes.sum()
    assert volume / MM**3 == pytest.approx(0.5 * section, rel=1e-3)


def test_the_throat_of_a_straight_fillet_is_the_diagonal_of_the_square_inside_it():
    fillet = Fillet(axis=0, length=3.0, height=6.0, sag=0.0)

    assert fillet.throat == pytest.approx(2 * np.sqrt(2), rel=1e-6)


def test_the_worst_land_of_a_ceramic_array_is_a_corner():
    keys = {"family": "lga", "body": "4 mm", "pitch": "1 mm", "joints": "16"}
    problem = problem_of(keys, CHAMBER)
    ceramic = isotropic(320, 0.23, 6.8)
    problem = replace(problem, body=tuple(replace(one, material=ceramic) for one in problem.body))
    assert problem.board[0].material.cte[0] > 15 * PPM

    assert solve_lands(problem, LIGHT).critical.centre == pytest.approx((1.5 * MM, 1.5 * MM))


@pytest.mark.parametrize(
    ("spans", "words"),
    [
        ([((0.2, 0.5), (0.1, 0.3)), ((0.2, 0.5), (0.3, 0.5))], "touch"),
        ([((0.2, 0.5), (-0.1, 0.3))], "touch"),
        ([((0.8, 1.1), (0.1, 0.3))], "do not fit"),
    ],
)
def test_lands_must_lie_apart_and_under_the_body(spans, words):
    lands = tuple(Land(*map(tuple, MM * np.array(pair))) for pair in spans)

    with pytest.raises(InputError, match=words):
        replace(problem_of(DFN, CHAMBER), lands=lands)
