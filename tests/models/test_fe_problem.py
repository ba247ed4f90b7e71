"""From a part's keys to what the finite elements solve."""

from pathlib import Path

import numpy as np
import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.readers.assembly import assembly_from_table, read_assembly
from solderrel.units import GPA, MM, PPM, ZERO_CELSIUS

LOAD = {"cold": "-40 C", "hot": "125 C", "hot_dwell": "10 min", "ramp": "15 min", "per_day": 24}


def assembly_of(board=None, **keys):
    part = {"ref": "U1", "family": "plastic-bga", "body": "12 mm", "pitch": "0.8 mm"} | keys
    table = {"format": 1, "board": board or {}, "load": [LOAD], "part": [part]}
    return assembly_from_table(table, Path("board.toml"), BUILT_IN)


def problem_of(board=None, **keys):
    assembly = assembly_of(board, **keys)
    outcome, problem = fe.planned(inputs_of(assembly, assembly.parts[0]), *assembly.loads, BUILT_IN)
    assert problem, outcome.refusal
    return problem


def in_pitches(problem):
    return np.abs(problem.points / problem.cell).round(6)


def test_stated_values_reach_the_mesh():
    joint = {"standoff": "0.3 mm", "pad_diameter": "0.4 mm", "board_pad_diameter": "0.35 mm"}
    board = {"thickness": "2 mm", "cte_x": "14 ppm/K", "cte_y": "16 ppm/K", "modulus": "30 GPa"}

    problem = problem_of(board, joint=joint)

    pads = (problem.package.pad_diameter, problem.board.pad_diameter)
    assert (problem.height, *pads) == pytest.approx((0.3 * MM, 0.4 * MM, 0.35 * MM))
    ((thickness, material),) = problem.board.stack_at(0, 0)
    assert (thickness, material.modulus) == pytest.approx((2 * MM, 30 * GPA))
    assert material.cte[:2] == pytest.approx((14 * PPM, 16 * PPM))
    cycle = problem.cycle
    assert (cycle.cold, cycle.ramp, cycle.hot_dwell) == pytest.approx((ZERO_CELSIUS - 40, 900, 600))


def test_sac_softens_with_temperature_as_schubert_gives_it():
    solder = problem_of().solder

    for kelvin in (233, 398):
        modulus = solder.shear_modulus(kelvin) * 2 * (1 + solder.poisson)
        assert modulus == pytest.approx((61251 - 58.5 * kelvin) * 1e6, rel=1e-4)


@pytest.mark.parametrize(
    ("family", "is_moulded"), [("plastic-bga", True), ("tape-bga", True), ("flip-chip-bga", False)]
)
def test_the_die_covers_its_own_rectangle(family, is_moulded):
    package = problem_of(family=family, die="8 x 4 mm", die_thickness="0.3 mm").package

    def silicon(x, y):
        stack = package.stack_at(x * MM, y * MM)
        return sum(thickness for thickness, one in stack if one.cte[0] < 3 * PPM)

    def height(x):
        return sum(thickness for thickness, _ in package.stack_at(x * MM, 0))

    assert [silicon(3.9, 1.9), silicon(4.1, 0), silicon(0, 2.1)] == pytest.approx([0.3 * MM, 0, 0])
    assert (height(5) == pytest.approx(height(0))) == is_moulded


def test_few_joints_fill_rings_from_the_rim():
    from_centre = in_pitches(problem_of(joints=160)).max(axis=1)

    assert len(from_centre) == 160
    assert set(from_centre) == {3.5, 4.5, 5.5, 6.5}


def test_a_nearly_full_grid_lacks_its_corners():
    places = in_pitches(problem_of(joints=192))

    assert len(places) == 192
    assert places.sum(axis=1).max() == 12


def test_a_square_body_gets_a_square_grid():
    problem = problem_of(family="flip-chip-bga", body="42.5 mm", pitch="1 mm", joints=1704)

    assert np.ptp(problem.points, axis=0) == pytest.approx([41 * MM, 41 * MM])


def test_a_board_file_gives_the_real_ball_map(root):
    assembly = read_assembly(root / "examples/sensor.kicad_pcb")
    part = assembly.part("U1")
    missing_one = part.joint_positions[:20] + part.joint_positions[21:]

    _, problem = fe.planned(inputs_of(assembly, part), *assembly_of().loads, BUILT_IN, missing_one)

    assert len(problem.positions) == 143
    assert problem.points == pytest.approx(np.array(missing_one), abs=1e-9)


def test_power_cycling_is_refused():
    assembly = assembly_of(temperature_rise="30 K")

    outcome, problem = fe.planned(inputs_of(assembly, assembly.parts[0]), *assembly.loads, BUILT_IN)

    assert problem is None
    assert "no power cycling" in outcome.refusal
