"""The coarse brick mesh of a whole plate, and how a pad's load spreads onto it."""

from itertools import pairwise, product

import numpy as np
from scipy import sparse

from solderrel.arrays import Array, Indices
from solderrel.errors import InputError
from solderrel.fe.elements import elastic_system, in_plane_stretches, rigid_motions
from solderrel.fe.mesh import Mesh, graded, grid_mesh
from solderrel.fe.problem import BallProblem, LayeredPlate, PlateLayer, Region
from solderrel.frozen import frozen

MOST_GRID_CELLS = 6000
"""In the plane of one plate. A regular array of the largest size needs about half of this."""
PAD_MODES = 9
"""Six rigid motions, then the strains xx, yy and xy."""
SAME_LINE = 0.03
"""Grid lines closer than this share of the pitch are merged."""


@frozen
class PlateGrid:
    x: Array
    y: Array
    face: int
    """The level of nodes that the pads act on; the films' levels come before it."""
    mesh: Mesh
    stiffness: sparse.csr_array
    heating: Array
    """Force per kelvin."""

    def solid_unknowns(self) -> tuple[Indices, np.ndarray]:
        """Return the unknowns' numbers (x, y, level, axis), and which of them are not in air."""
        solid = (self.stiffness.diagonal() > 0).reshape(len(self.x), len(self.y), -1, 3)
        return np.arange(solid.size).reshape(solid.shape), solid

    def spread(self, points: Array, forces: Array) -> sparse.csr_array:
        """Return nodal loads for forces (pad, point, 3, mode) at points (pad, point, 2)."""
        cells, fractions = [], []
        for lines, along in zip((self.x, self.y), np.moveaxis(points, -1, 0), strict=True):
            cell = np.clip(np.searchsorted(lines, along) - 1, 0, len(lines) - 2)
            fraction = (along - lines[cell]) / np.diff(lines)[cell]
            cells.append(cell)
            fractions.append((1 - fraction, fraction))

        levels = len(self.mesh.nodes) // (len(self.x) * len(self.y))
        shape = (self.mesh.nodes.size, PAD_MODES * len(points))
        columns = np.broadcast_to(np.arange(shape[1]).reshape(-1, 1, 1, PAD_MODES), forces.shape)
        loads = sparse.csr_array(shape)
        for right, up in product((0, 1), repeat=2):
            node = ((cells[0] + right) * len(self.y) + cells[1] + up) * levels + self.face
            rows = np.broadcast_to(3 * node[..., None, None] + np.arange(3)[:, None], forces.shape)
            shares = (fractions[0][right] * fractions[1][up])[..., None, None] * forces
            places = (rows.ravel(), columns.ravel())
            loads = loads + sparse.csr_array((shares.ravel(), places), shape)
        return loads


def pad_pattern(radius: float, height: float) -> tuple[Array, Array]:
    """Return points of equal area on a pad, and the forces (point, 3, mode) of each unit load.

    The same weights, applied to displacements, give the least-squares amplitude of each mode.
    """
    rings, sectors = 6, 24
    radii = radius * np.sqrt((np.arange(rings) + 0.5) / rings)
    spots = np.outer(radii, np.exp(2j * np.pi * (np.arange(sectors) + 0.5) / sectors)).ravel()
    points = np.column_stack([spots.real, spots.imag, np.full(len(spots), height)])
    modes = np.concatenate([rigid_motions(points), in_plane_stretches(points)], axis=2)
    flat = modes.reshape(-1, PAD_MODES)
    return points[:, :2], np.linalg.solve(flat.T @ flat, flat.T).T.reshape(modes.shape)


def plan_lines(
    plate: LayeredPlate, problem: BallProblem, mirrored: tuple[bool, bool]
) -> tuple[Array, Array]:
    """Return the grid lines in x and in y."""
    x, y = (
        _grid_lines(plate, np.unique(problem.points[:, axis]), problem.cell, axis, mirrored=cut)
        for axis, cut in enumerate(mirrored)
    )
    if (len(x) - 1) * (len(y) - 1) > MOST_GRID_CELLS:
        raise InputError(
            "the ball map is too irregular, or too wide without symmetry, to mesh",
            "Describe a regular, fuller array by body, pitch and joints, or use predict.",
        )
    return x, y


def _grid_lines(
    plate: LayeredPlate, joints: Array, cell: float, axis: int, *, mirrored: bool
) -> Array:
    """Return lines through each joint, beside it and on each edge, and wider ones between."""
    half = plate.size[axis] / 2
    edges = [region.size[axis] / 2 for layer in plate.layers for region in layer.regions]
    wanted = [0.0, half, -half, *joints, *(joints + cell / 2), *(joints - cell / 2)]
    kept: list[float] = []
    for line in dict.fromkeys([*wanted, *edges, *np.negative(edges)]):
        inside = (0 if mirrored else -half) <= line <= half
        if inside and all(abs(line - other) > SAME_LINE * cell for other in kept):
            kept.append(line)

    lines = [np.array([min(kept)])]
    for start, end in pairwise(sorted(kept)):
        length = end - start
        if length < 0.6 * cell:
            fractions = np.ones(1)
        elif joints.min() < (start + end) / 2 < joints.max() or (mirrored and end < joints.max()):
            fractions = np.linspace(0, 1, int(np.ceil(length / cell - 0.01)) + 1)[1:]
        else:
            count = int(np.ceil(np.log2(1 + 2 * length / cell) - 0.01))
            fractions = graded(count, 2.0 if end > 0 else 0.5)[1:]
        lines.append(start + length * fractions)
    return np.concatenate(lines)


def plate_levels(plate: LayeredPlate, cell: float) -> tuple[Array, list[PlateLayer], int]:
    """Return the depth of each level of nodes, the layer above each, and the face's level."""
    pieces = [
        PlateLayer(film.thickness, (Region(film.around_pad, plate.size),))
        for film in plate.films
        if film.around_pad
    ]
    face = len(pieces)
    for number, layer in enumerate(plate.layers):
        most = 2 if number else 3
        count = most if len(plate.layers) == 1 else min(most, 1 + int(3 * layer.thickness / cell))
        shares = np.diff(graded(count, 1.6))
        pieces += [PlateLayer(layer.thickness * share, layer.regions) for share in shares]
    depths = np.cumsum([0.0, *(piece.thickness for piece in pieces)])
    return depths - depths[face], pieces, face


def build_grid(
    plate: LayeredPlate, x: Array, y: Array, *, side: int, cell: float, like: Array | None = None
) -> PlateGrid:
    """Mesh a plate with its face at z = 0. With ``like``, it is everywhere as at that point."""
    depths, pieces, face = plate_levels(plate, cell)
    mesh = grid_mesh(x, y, side * depths)
    centres = mesh.nodes[mesh.elements[:: len(pieces)]].mean(axis=1)[:, :2]
    reach = 2 * np.abs(centres if like is None else np.broadcast_to(like, centres.shape))
    materials = list(dict.fromkeys(one.material for piece in pieces for one in piece.regions))
    numbers = np.full((len(centres), len(pieces)), -1)
    for level, piece in enumerate(pieces):
        for region in reversed(piece.regions):
            numbers[(reach <= region.size).all(axis=1), level] = materials.index(region.material)
    return PlateGrid(x, y, face, mesh, *elastic_system(mesh, materials, numbers.ravel()))
