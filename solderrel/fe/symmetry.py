"""The mirrors that an assembly really has, so that only its distinct joints are solved."""

from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from solderrel.arrays import Array, Indices
from solderrel.errors import InputError
from solderrel.fe.problem import BallProblem
from solderrel.frozen import frozen

MOST_DISTINCT_JOINTS = 650
"""Memory grows with the square of this, and time with its cube."""
MOST_LEFT_OUT = 0.05
"""The share of joints that may be dropped to make a large array symmetric."""

_MIRROR_X = np.diag([-1.0, 1.0, 1.0])
_MIRROR_Y = np.diag([1.0, -1.0, 1.0])
_DIAGONAL = np.eye(3)[[1, 0, 2]]
_SAME_PLACE = 0.01


@frozen
class Symmetry:
    mirrored: tuple[bool, bool]
    """Whether the plates are cut at x = 0, and at y = 0."""
    operations: Array
    """Every 3 × 3 matrix that maps the assembly onto itself."""
    points: Array
    """The distinct joints, from the largest x down."""
    twin: Indices
    """For each joint of the whole array, the distinct joint that stands for it."""

    @property
    def name(self) -> str:
        return {1: "none", 2: "half", 4: "quarter", 8: "eighth"}[len(self.operations)]

    @property
    def weights(self) -> Array:
        """How many joints each distinct one stands for in the cut plates."""
        return np.bincount(self.twin) / 2.0 ** sum(self.mirrored)

    def allowed_motions(self, point: Array) -> Array:
        """Return the projector onto the six motions that the mirrors through a point permit."""
        place = np.append(point, 0.0)
        moved = np.abs(self.operations @ place - place).max(axis=1)
        through = self.operations[moved <= 1e-9 * np.abs(self.points).max()]
        projector = np.zeros((6, 6))
        projector[:3, :3] = through.mean(axis=0)
        projector[3:, 3:] = (np.linalg.det(through)[:, None, None] * through).mean(axis=0)
        return projector


def find_symmetry(problem: BallProblem, *, use: bool = True) -> Symmetry:
    """Return the symmetry of the ball map, the layers and the materials together."""
    points = problem.points
    mirrored = (use and _maps(problem, _MIRROR_X), use and _maps(problem, _MIRROR_Y))
    diagonal = all(mirrored) and _has_square_plates(problem) and _maps(problem, _DIAGONAL)

    operations = np.eye(3)[None]
    for mirror, holds in zip((_MIRROR_X, _MIRROR_Y, _DIAGONAL), (*mirrored, diagonal), strict=True):
        if holds:
            operations = np.concatenate([operations, mirror @ operations])

    near = _SAME_PLACE * problem.cell
    folded = np.where(mirrored, np.abs(points) * (np.abs(points) > near), points)
    if diagonal:
        folded = np.sort(folded, axis=1)[:, ::-1]
        folded[:, 1] = np.where(folded[:, 0] - folded[:, 1] < near, folded[:, 0], folded[:, 1])
    alike = KDTree(folded).query_ball_point(folded, 4 * near)
    firsts = np.array([np.min(group) for group in alike])
    distinct, twin = np.unique(firsts, return_inverse=True)
    order = np.lexsort(-folded[distinct].T[::-1])
    return Symmetry(mirrored, operations, folded[distinct[order]], np.argsort(order)[twin])


def within_reach(problem: BallProblem) -> BallProblem:
    """Return the problem, less a few joints if it is too large without the symmetry they spoil."""
    if len(find_symmetry(problem).points) <= MOST_DISTINCT_JOINTS:
        return problem
    mirrors = (_MIRROR_X, _MIRROR_Y, _MIRROR_X @ _MIRROR_Y)
    kept = np.all([_has_image(problem, mirror) for mirror in mirrors], axis=0)
    if kept.mean() >= 1 - MOST_LEFT_OUT:
        trimmed = replace(problem, positions=tuple(map(tuple, problem.points[kept].tolist())))
        if len(find_symmetry(trimmed).points) <= MOST_DISTINCT_JOINTS:
            return trimmed
    raise InputError(
        f"this ball map has over {MOST_DISTINCT_JOINTS} joints that are not mirror images of "
        "each other, which is too many for finite elements",
        "Describe the part by its body, pitch and number of joints instead.",
    )


def _has_image(problem: BallProblem, operation: Array) -> Array:
    distances, _ = KDTree(problem.points).query(problem.points @ operation[:2, :2])
    return np.asarray(distances <= _SAME_PLACE * problem.cell)


def _maps(problem: BallProblem, operation: Array) -> bool:
    return bool(_has_image(problem, operation).all())


def _has_square_plates(problem: BallProblem) -> bool:
    return all(
        np.isclose(*region.size, atol=0) and region.material.cte[0] == region.material.cte[1]
        for plate in (problem.package, problem.board)
        for layer in plate.layers
        for region in layer.regions
    )
