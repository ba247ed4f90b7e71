"""The mesher against areas and integrals that are known exactly."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solderrel.errors import InputError
from solderrel.fe.board.mesher import MAX_OUTLINE_POINTS, Circle, mesh_board


def rectangle(left, bottom, right, top):
    return 1e-3 * np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


def star(radii):
    angles = np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    return np.asarray(radii)[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


BOARD = rectangle(0, 0, 150, 100)


@settings(max_examples=25, derandomize=True, deadline=None)
@given(
    radii=st.lists(st.sampled_from([0.03, 0.04, 0.055, 0.08]), min_size=5, max_size=14),
    slot_width=st.floats(0.5, 8),
    screw_x=st.floats(-0.03, 0.03),
)
def test_triangles_cover_an_outline_less_its_slot_exactly(radii, slot_width, screw_x):
    slot = rectangle(-12, -slot_width / 2, 12, slot_width / 2)

    mesh = mesh_board([star(radii), slot], circles=[Circle(screw_x, 0.008, 0.003)], divisions=20)

    wedges = np.multiply(radii, np.roll(radii, 1)) * np.sin(2 * np.pi / len(radii)) / 2
    assert mesh.areas.min() > 0
    assert mesh.areas.sum() == pytest.approx(wedges.sum() - 24e-6 * slot_width, rel=2e-3)
    # Euler: a sheet with one hole has as many sides as nodes and triangles together.
    assert (3 * len(mesh.triangles) + len(mesh.edges)) / 2 == len(mesh.nodes) + len(mesh.triangles)


def test_points_and_a_circles_rim_become_nodes():
    wanted = np.array([[0.0312, 0.0], [0.0771, 0.0433], [0.15, 0.1]])

    mesh = mesh_board([BOARD], circles=[Circle(0.01, 0.01, 0.003)], points=wanted)

    assert np.linalg.norm(mesh.nodes - wanted[:, None], axis=2).min(axis=1).max() < 1e-12
    assert np.isclose(np.linalg.norm(mesh.nodes - 0.01, axis=1), 0.003).sum() == 24
    assert mesh.areas.sum() == pytest.approx(0.015, rel=1e-12)


def test_weights_read_a_linear_field_exactly_and_average_a_square_one():
    mesh = mesh_board([BOARD[::-1]])
    x, y = mesh.nodes.T
    places = np.random.default_rng(1).uniform(0, 0.1, (200, 2))
    upright = mesh.over_rectangles(
        np.array([[0.07, 0.05]]), np.array([[0.06, 0.01]]), np.array([np.pi / 2])
    )

    assert mesh.at_points(places) @ (2 * x - y) == pytest.approx(places @ [2, -1])
    assert upright @ (y - 0.05) ** 2 == pytest.approx(0.06**2 / 12, rel=0.01)


def test_a_ring_beside_the_board_is_another_piece():
    mesh = mesh_board([BOARD, rectangle(160, 0, 180, 20)], divisions=10)

    assert len(set(mesh.pieces)) == 2


@pytest.mark.parametrize(
    ("rings", "cause"),
    [
        ([], "no area"),
        ([BOARD[:2]], "no area"),
        ([BOARD, rectangle(140, 40, 160, 60)], "crosses itself at 150.0, [46]0.00 mm"),
        ([BOARD, rectangle(140, 40, 150, 60)], "touches itself at 150.0"),
        ([star(np.resize([0.05, 0.06], MAX_OUTLINE_POINTS + 2))], "more than 4,000 corners"),
    ],
)
def test_an_outline_that_cannot_be_meshed_is_refused(rings, cause):
    with pytest.raises(InputError, match=cause):
        mesh_board(rings)
