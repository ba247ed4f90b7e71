"""The plate element against exact solutions."""

import numpy as np
import pytest

from solderrel.fe.board.mesher import mesh_board
from solderrel.fe.board.modes import natural_modes
from solderrel.fe.board.plate import BoardPlate, bending_rigidity

RIGIDITY = bending_rigidity(thickness=1, modulus=12 * 0.91, poisson=0.3, shear_modulus=12 * 0.35)
"""That of an isotropic plate with D = 1."""


def test_any_mesh_holds_a_uniform_curvature_exactly():
    mesh = mesh_board([[(0, 0), (1, 0.1), (0.7, 0.5), (1.1, 0.9), (0.2, 1)]], divisions=6)
    x, y = mesh.nodes.T
    shape = np.column_stack(
        [x**2 - 1.5 * y**2 + 2 * x * y + x - 3, 2 * x + 2 * y + 1, 2 * x - 3 * y]
    )
    plate, curvature = BoardPlate(mesh, RIGIDITY), np.array([2, -3, 4])

    found = plate.curvatures(shape[..., None], np.zeros(shape.shape, bool))[..., 0]
    forces = plate.stiffness @ shape.ravel()

    assert found == pytest.approx(np.tile(curvature, (len(x), 1)))
    assert shape.ravel() @ forces == pytest.approx(
        curvature @ RIGIDITY @ curvature * mesh.areas.sum()
    )
    assert np.abs(np.delete(forces.reshape(-1, 3), mesh.edges.ravel(), axis=0)).max() < 1e-8


def test_frequency_and_curvature_converge_with_the_square_of_the_element_size():
    """Navier's supported square: omega = pi**2 (m**2 + n**2), and the first shape is two sines."""
    divisions, errors = (6, 12, 24, 48), []
    for each in divisions:
        mesh = mesh_board([[(0, 0), (1, 0), (1, 1), (0, 1)]], divisions=each)
        on_sides, on_ends = (np.abs(mesh.nodes - 0.5) > 0.5 - 1e-9).T
        held = np.column_stack([on_sides | on_ends, on_ends, on_sides])
        modes = natural_modes(BoardPlate(mesh, RIGIDITY), mesh.node_areas, held, 4)
        exact = 2 * np.pi**2 * np.sin(np.pi * mesh.nodes).prod(axis=1)
        inner = np.abs(mesh.nodes - 0.5).max(axis=1) < 0.3
        curvature = np.abs(modes.curvatures[inner, 0, 0]) / exact[inner] - 1
        frequency = 2 * modes.frequencies[3] / (8 * np.pi) - 1
        errors.append((abs(frequency), np.sqrt(np.mean(curvature**2))))

    frequency_rate, curvature_rate = -np.polyfit(np.log(divisions), np.log(errors), 1)[0]

    assert frequency_rate == pytest.approx(2, abs=0.2)
    assert curvature_rate > 1.7
