"""Package and board, condensed to what the joints feel.

A joint's *motion* is the rigid motion of its package-side clamp against its board-side one,
about the joint's centre: three shifts and three turns. Its *force* is conjugate to that, times
the joint's weight in the symmetry. The plates are linear::

    motion = free_motion * warming - flexibility @ force

The coarse grid cannot resolve the dimple under a pad, and the joint's own blocks do. So the
coarse grid's version of one such block is subtracted at every joint.
"""

import numpy as np
from scipy import linalg, sparse

from solderrel.arrays import Array
from solderrel.fe.condensation import flexibility
from solderrel.fe.elements import rigid_motions
from solderrel.fe.materials import IN_PLANE
from solderrel.fe.pad_block import BOARD_SIDE, PACKAGE_SIDE, face_height, uniform_states
from solderrel.fe.plate_grid import (
    PAD_MODES,
    SAME_LINE,
    PlateGrid,
    build_grid,
    pad_pattern,
    plan_lines,
)
from solderrel.fe.problem import BallProblem, LayeredPlate
from solderrel.fe.symmetry import Symmetry
from solderrel.frozen import frozen


@frozen
class ElasticStructure:
    stiffness: Array
    """Of the motions of all distinct joints, with the package otherwise free."""
    free_motion: Array
    """Per kelvin, if the joints carried no force."""
    free_strains: Array
    """Per kelvin (joint, 6): xx, yy, xy at the package's pad, then the board's, less expansion."""
    strains_per_force: Array

    def forces(self, motions: Array, warming: float) -> Array:
        return self.stiffness @ (self.free_motion * warming - motions.ravel())

    def strains(self, forces: Array, warming: float) -> Array:
        return self.free_strains * warming + self.strains_per_force @ forces


def condense_plates(problem: BallProblem, symmetry: Symmetry) -> ElasticStructure:
    count = len(symmetry.points)
    compliance = np.zeros((6 * count, 6 * count))
    free_motion = np.zeros(6 * count)
    free_strains = np.empty((count, 6))
    strains_per_force = np.empty((count, 6, 6 * count))
    for plate, side, own in (
        (problem.package, PACKAGE_SIDE, slice(0, 3)),
        (problem.board, BOARD_SIDE, slice(3, 6)),
    ):
        per_kelvin, per_force = _pad_responses(problem, symmetry, plate, side)
        compliance += per_force[:, :6].reshape(compliance.shape)
        free_motion += side * per_kelvin[:, :6].ravel()
        free_strains[:, own] = per_kelvin[:, 6:]
        strains_per_force[:, own] = -side * per_force[:, 6:]
        del per_force

    # Motions that a mirror forbids have no flexibility at all; a trace of it keeps the inverse.
    blocks = compliance.reshape(count, 6, count, 6)
    trace = 1e-6 * np.diag(np.repeat(compliance.diagonal().reshape(-1, 2, 3).max(axis=(0, 2)), 3))
    for joint, point in enumerate(symmetry.points):
        forbidden = np.eye(6) - symmetry.allowed_motions(point)
        blocks[joint, :, joint] += forbidden @ trace @ forbidden
    stiffness = _invert_for_free_package(compliance, symmetry)
    return ElasticStructure(stiffness, free_motion, free_strains, strains_per_force)


def _pad_responses(
    problem: BallProblem, symmetry: Symmetry, plate: LayeredPlate, side: int
) -> tuple[Array, Array]:
    """Return the pads' nine modes per kelvin (joint, 9), and per force (joint, 9, forces)."""
    x, y = plan_lines(plate, problem, symmetry.mirrored)
    grid = build_grid(plate, x, y, side=side, cell=problem.cell)
    pattern = pad_pattern(plate.pad_diameter / 2, face_height(problem, plate, side))
    loads = sparse.hstack(
        [sparse.csr_array(grid.heating[:, None]), _pad_loads(grid, symmetry, *pattern)]
    )
    whole = flexibility(grid.stiffness, _supported(grid, plate, symmetry), sparse.csr_array(loads))

    count = len(symmetry.points)
    per_kelvin = whole[0, 1:].reshape(count, PAD_MODES).copy()
    per_force = np.ascontiguousarray(whole[1:, 1:].reshape(count, PAD_MODES, count, -1)[..., :6])
    known: dict[object, Array] = {}
    for joint, (point, weight) in enumerate(zip(symmetry.points, symmetry.weights, strict=True)):
        lines = [
            _lines_beside(along, centre, problem.cell, mirrored=cut)
            for along, centre, cut in zip((x, y), point, symmetry.mirrored, strict=True)
        ]
        stack = plate.stack_at(*point)
        key = (stack, *(tuple(np.round(along / problem.cell, 6)) for along in lines))
        if key not in known:
            block = build_grid(plate, *lines, side=side, cell=problem.cell, like=point)
            clamp = uniform_states(block.mesh.nodes, stack, side)[:, 0]
            known[key] = _clamped_response(block, clamp, pattern, held=plate.held)
        local, allowed = known[key].copy(), symmetry.allowed_motions(point)
        local[:6] = allowed @ local[:6]
        per_kelvin[joint] -= local[:, 0]
        per_kelvin[joint, 6:] -= stack[0][1].expansion[IN_PLANE]
        per_force[joint, :, joint] -= local[:, 1:7] @ allowed / weight
    return per_kelvin, per_force.reshape(count, PAD_MODES, -1)


def _pad_loads(
    grid: PlateGrid, symmetry: Symmetry, spots: Array, forces: Array
) -> sparse.csr_array:
    """Return each distinct joint's unit loads, folded into the part of the plate that is meshed."""
    points = symmetry.points[:, None] + spots
    patterns = np.broadcast_to(forces, (*points.shape[:2], *forces.shape[1:])).copy()
    flips = np.where(symmetry.mirrored, np.where(points < 0, -1.0, 1.0), 1.0)
    points *= flips
    patterns[:, :, :2] *= flips[..., None]
    loads = grid.spread(points, patterns)
    if len(symmetry.operations) == 8:
        return (loads + grid.spread(points[..., ::-1], patterns[:, :, [1, 0, 2]])) / 2
    return loads


def _supported(grid: PlateGrid, plate: LayeredPlate, symmetry: Symmetry) -> list[np.ndarray]:
    """Return the free unknowns row by row, from the largest x down."""
    numbering, free = grid.solid_unknowns()
    middle_x, middle_y = np.abs(grid.x).argmin(), np.abs(grid.y).argmin()
    if symmetry.mirrored[0]:
        free[0, :, :, 0] = False
    if symmetry.mirrored[1]:
        free[:, 0, :, 1] = False
    if plate.held:
        free[:, :, -1] = False
    else:
        # Just enough to stop rigid motion. The joints' forces balance, so these carry none.
        free[middle_x, middle_y, grid.face] = False
        free[middle_x, middle_y, grid.face + 1, :2] = False
        if not any(symmetry.mirrored):
            free[-1, middle_y, grid.face, 1] = False
    return [row[is_free] for row, is_free in zip(numbering[::-1], free[::-1], strict=True)]


def _lines_beside(lines: Array, centre: float, cell: float, *, mirrored: bool) -> Array:
    """Return the grid lines of one joint's block, measured from the joint."""
    offsets = (np.union1d(lines, -lines) if mirrored else lines) - centre
    inner = offsets[np.abs(offsets) < (0.5 - 1.01 * SAME_LINE) * cell]
    return np.concatenate([[-cell / 2], inner, [cell / 2]])


def _clamped_response(
    block: PlateGrid, clamp: Array, pattern: tuple[Array, Array], *, held: bool
) -> Array:
    """Return a coarse block's pad modes (9, 10): per kelvin beyond its clamp's, then per load."""
    numbering, free = block.solid_unknowns()
    on_side = np.ones(free.shape[:2], bool)
    on_side[1:-1, 1:-1] = False
    free[on_side, block.face :] = False
    free[on_side, :, :2] = False
    if held:
        free[:, :, -1] = False
    unbalanced = block.heating - block.stiffness @ clamp
    pad = block.spread(pattern[0][None], pattern[1][None])
    loads = sparse.csr_array(np.column_stack([unbalanced, pad.toarray()]))
    return flexibility(block.stiffness, [numbering[free]], loads)[1:]


def _inverse(compliance: Array) -> Array:
    try:
        factor = linalg.cho_factor(compliance, check_finite=False)
    except linalg.LinAlgError:
        # A block that overhangs the body or straddles a die's edge can be softer than the plate
        # it was subtracted from. The plates are as good as rigid in those few patterns.
        scale = 1 / np.sqrt(np.abs(compliance.diagonal()))
        values, vectors = linalg.eigh(compliance * np.outer(scale, scale))
        vectors *= scale[:, None] / np.sqrt(np.abs(values))
        return vectors @ vectors.T
    return linalg.cho_solve(factor, np.eye(len(compliance), order="F"), overwrite_b=True).T


def _invert_for_free_package(compliance: Array, symmetry: Symmetry) -> Array:
    """Return the stiffness, without the supports that held the package while it was condensed."""
    centres = np.column_stack([symmetry.points, np.zeros(len(symmetry.points))])
    turns = np.broadcast_to(np.eye(6)[3:], (len(centres), 3, 6))
    rigid = np.concatenate([rigid_motions(centres), turns], axis=1).reshape(-1, 6)
    permitted = symmetry.allowed_motions(np.zeros(2)).diagonal() > 0.99
    rigid = rigid[:, permitted]

    # A support under a pad is stiffer than that pad's subtracted block. Springs in the rigid
    # motions make up for it, and are released with the supports.
    largest = compliance.diagonal().reshape(-1, 6).max(axis=0)
    springs = 10 * largest[permitted]
    compliance += (rigid * springs) @ rigid.T
    stiffness = _inverse(compliance)
    reactions = stiffness @ rigid
    stiffness -= reactions @ np.linalg.solve(rigid.T @ reactions, reactions.T)
    return stiffness
