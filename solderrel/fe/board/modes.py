"""The natural modes of a plate whose mass is lumped at its nodes."""

import math

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from solderrel.arrays import Array, Mask
from solderrel.fe.board.plate import DEFLECTION, BoardPlate
from solderrel.frozen import frozen


@frozen(eq=False)
class Modes:
    """Lowest first. Each shape is scaled to a modal mass of 1."""

    frequencies: Array
    """[Hz]"""
    participations: Array
    """How strongly an acceleration of all the supports drives each. [kg^0.5]"""
    deflections: Array
    """(node, mode)."""
    curvatures: Array
    """(node, 3, mode)."""


def natural_modes(plate: BoardPlate, masses: Array, held: Mask, count: int) -> Modes:
    """Return the lowest modes.

    Parameters
    ----------
    masses
        At each node. [kg]
    held
        (node, 3): the unknowns that supports hold at zero. If they leave the plate free to move
        rigidly, those motions come first, at 0 Hz.
    """
    free = np.flatnonzero(~held.ravel())
    by_node = np.zeros(held.shape)
    by_node[:, DEFLECTION] = masses
    inertia = by_node.ravel()[free]
    moving = np.flatnonzero(inertia)
    roots = np.sqrt(inertia[moving])
    # A shift of the order of the first mode keeps the matrix definite with no supports at all.
    shift = plate.rigidity[0, 0] / (masses.sum() * plate.mesh.areas.sum())
    shifted = plate.stiffness[free][:, free] + sparse.diags_array(shift * inertia)
    factors = splu(
        sparse.csc_array(shifted, dtype=float),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )

    def deflected(vectors: Array) -> Array:
        forces = np.zeros((len(free), vectors.shape[1]), order="F")
        forces[moving] = roots[:, None] * vectors
        return factors.solve(forces)

    # The slopes have no mass, so the problem is an ordinary one in the deflections alone.
    flexibility = LinearOperator(
        shape=(len(moving), len(moving)),
        dtype=np.dtype(float),
        matvec=lambda vector: roots * deflected(vector.reshape(-1, 1))[moving, 0],
    )
    start = np.random.default_rng(0).normal(size=len(moving))
    values, vectors = eigsh(flexibility, min(count, len(moving) - 1), v0=start, tol=1e-8)
    values, vectors = values[::-1], vectors[:, ::-1]
    unknowns = np.zeros((held.size, len(values)))
    unknowns[free] = deflected(vectors) / values
    shapes = unknowns.reshape(len(masses), 3, -1)
    return Modes(
        frequencies=np.sqrt(np.maximum(1 / values - shift, 0)) / (2 * math.pi),
        participations=masses @ shapes[:, DEFLECTION],
        deflections=shapes[:, DEFLECTION],
        curvatures=plate.curvatures(shapes, held),
    )
