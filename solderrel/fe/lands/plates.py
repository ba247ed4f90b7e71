"""The board or the body, meshed in bricks and condensed to the solder's nodes on it."""

from collections.abc import Sequence

import numpy as np
from scipy import linalg, sparse

from solderrel.arrays import Array, Indices
from solderrel.fe.condensation import flexibility
from solderrel.fe.elements import elastic_system
from solderrel.fe.lands.joint_mesh import Face
from solderrel.fe.lands.lines import Lines, within
from solderrel.fe.lands.problem import MaterialBlock
from solderrel.fe.mesh import Mesh, grid_mesh
from solderrel.fe.pad_block import PACKAGE_SIDE
from solderrel.frozen import frozen


@frozen
class Bricks:
    """A plate with its face at z = 0."""

    lines: tuple[Array, Array, Array]
    mesh: Mesh
    blocks: Indices
    """The block that each element lies in; -1 is air."""


@frozen
class Condensed:
    unknowns: Indices
    """Of the solder."""
    stiffness: Array
    heating: Array
    """The force per kelvin on solder that is held at rest."""


def bricks_of(blocks: Sequence[MaterialBlock], lines: Lines, side: int) -> Bricks:
    spans = np.array([(block.x, block.y, block.depth) for block in blocks])
    x, y = (within(lines.plan[axis], (0.0, spans[:, axis].max())) for axis in (0, 1))
    depths = lines.body_depths if side == PACKAGE_SIDE else lines.board_depths
    mesh = grid_mesh(x, y, side * depths)
    centres = np.abs(mesh.nodes[mesh.elements].mean(axis=1))
    numbers = np.full(len(centres), -1)
    for number, (low, high) in enumerate(spans.mT):
        numbers[((centres > low) & (centres < high)).all(axis=1)] = number
    return Bricks((x, y, depths), mesh, numbers)


def condense(
    blocks: Sequence[MaterialBlock], lines: Lines, side: int, faces: Sequence[tuple[Face, bool]]
) -> Condensed:
    """Condense a plate. Each face says whether it stands for its image in the diagonal too."""
    bricks = bricks_of(blocks, lines, side)
    materials = [block.material for block in blocks]
    stiffness, heating = elastic_system(bricks.mesh, materials, bricks.blocks)
    shape = (*map(len, bricks.lines), 3)
    numbering = np.arange(len(heating)).reshape(shape)
    free = (stiffness.diagonal() > 0).reshape(shape)
    free[0, ..., 0] = free[:, 0, :, 1] = False
    free[0, 0, free[0, 0, :, 2].argmax(), 2] = False

    tied = [_ties(face, bricks.lines) for face, _ in faces]
    if any(twinned for _, twinned in faces):
        image = numbering.swapaxes(0, 1)[..., [1, 0, 2]].ravel()
        tied = [
            (unknowns, (ties + ties[image]) / 2 if twinned else ties)
            for (unknowns, ties), (_, twinned) in zip(tied, faces, strict=True)
        ]
    loads = sparse.csc_array(sparse.hstack([ties for _, ties in tied]))
    loads.sort_indices()
    order = np.argsort(loads.indices[loads.indptr[:-1]])
    unknowns = np.concatenate([own for own, _ in tied])[order]
    all_loads = sparse.csr_array(
        sparse.hstack([sparse.csc_array(heating[:, None]), loads[:, order]])
    )
    slices = [numbers[own] for numbers, own in zip(numbering, free, strict=True)]
    yielding = flexibility(stiffness, slices, all_loads)

    # The plate is pinned, and may have a bonded node at the pin: let its lift be an unknown too.
    lift = (unknowns % 3 == 2).astype(float)
    pinned = yielding[1:, 1:] + yielding[1:, 1:].diagonal().mean() * np.outer(lift, lift)
    condensed = linalg.cho_solve(linalg.cho_factor(pinned), np.eye(len(lift)))
    if side == PACKAGE_SIDE:
        lifting = condensed @ lift
        condensed -= np.outer(lifting, lifting) / (lifting @ lift)
    return Condensed(unknowns, condensed, condensed @ yielding[1:, 0])


def _ties(face: Face, lines: Sequence[Array]) -> tuple[Indices, sparse.csr_array]:
    """Return a face's unknowns, and each as a weighted sum (a column) of the plate's unknowns."""
    weights = [sparse.csr_array(_projection(*pair)) for pair in zip(lines, face.lines, strict=True)]
    ties = sparse.csc_array(sparse.eye_array(3))
    for along in reversed(weights):
        ties = sparse.csc_array(sparse.kron(along, ties))
    moves = np.repeat(face.nodes[..., None] >= 0, 3, axis=-1)
    moves[face.lines[0] == 0, ..., 0] = moves[:, face.lines[1] == 0, :, 1] = False
    unknowns = 3 * face.nodes[..., None] + np.arange(3)
    return unknowns[moves], sparse.csr_array(ties[:, np.flatnonzero(moves)])


def _projection(lines: Array, chosen: Array) -> Array:
    """Return weights (line, chosen line) that fit a broken line by least squares on fewer knots.

    So a coarse joint spreads its load over a fine plate, and does not stiffen it.
    """
    inside = (lines >= chosen[0]) & (lines <= chosen[-1])
    own, weights = lines[inside], np.zeros((len(lines), len(chosen)))
    if len(own) == len(chosen):
        weights[inside] = np.eye(len(own))
        return weights
    hats = np.array([np.interp(own, chosen, unit) for unit in np.eye(len(chosen))])
    widths = np.diff(own)
    overlaps = np.diag(np.append(widths, 0) + np.append(0, widths)) + np.diag(widths, 1)
    weighted = hats @ (overlaps + overlaps.T)
    weights[inside] = np.linalg.solve(weighted @ hats.T, weighted).T
    return weights
