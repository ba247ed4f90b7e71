"""All the joints of a quarter of the part, between the condensed body and board."""

from dataclasses import replace

import numpy as np
from scipy import linalg, sparse

from solderrel.arrays import Array
from solderrel.fe.elements import assemble_vector, gauss_positions
from solderrel.fe.integration import NotConvergedError, Tangent
from solderrel.fe.lands.joint_mesh import Face, JointMesh, land_mesh
from solderrel.fe.lands.lines import Lines, grid_lines
from solderrel.fe.lands.plates import condense
from solderrel.fe.lands.problem import Land, LandProblem, LandResolution
from solderrel.fe.mesh import Mesh
from solderrel.fe.meshed_solder import WHOLE_JOINT, MeshedSolder
from solderrel.fe.pad_block import BOARD_SIDE, PACKAGE_SIDE
from solderrel.fe.stepping import Solver, TimeStep

UNDER, FILLET, CRACK_PATH = range(WHOLE_JOINT + 1, WHOLE_JOINT + 4)
"""Further volumes of a land joint. Its package and board layers are the halves of `UNDER`."""

_HELD = 1e6
"""A spring this much stiffer than the plates holds a node on a mirror plane."""
_THROAT_SAMPLES = 64


def distinct_lands(problem: LandProblem, resolution: LandResolution) -> dict[Land, bool]:
    """Return the lands to solve, and whether each stands for its image in the diagonal too."""
    if not (resolution.use_symmetry and problem.has_diagonal_mirror):
        return dict.fromkeys(problem.lands, False)
    return {land: land != land.swapped for land in problem.lands if land.x >= land.y}


def meshed_joints(
    problem: LandProblem, resolution: LandResolution, worst: Land | None
) -> tuple[Lines, list[JointMesh]]:
    """Return the grid and each distinct joint, all coarse but for the worst."""
    lands, resolution = distinct_lands(problem, resolution), resolution.suited_to(problem)
    fine = [] if worst is None else [worst, worst.swapped] if lands[worst] else [worst]
    lines = grid_lines(problem, resolution, fine)
    return lines, [
        land_mesh(land, problem.standoff, lines, resolution, fine=land == worst) for land in lands
    ]


class MountedPart(MeshedSolder):
    """Its averages are those of the worst joint, or with none named, each joint's crack path."""

    blocks: Array

    def __init__(
        self, problem: LandProblem, resolution: LandResolution, worst: Land | None = None
    ) -> None:
        lands = distinct_lands(problem, resolution)
        lines, joints = meshed_joints(problem, resolution, worst)
        starts = np.cumsum([0, *(len(joint.mesh.nodes) for joint in joints)])[:-1]
        placed = list(zip(joints, starts, lands.values(), strict=True))
        mesh = Mesh(
            np.vstack([joint.mesh.nodes for joint in joints]),
            np.vstack([joint.mesh.elements + start for joint, start, _ in placed]),
        )
        owners = np.repeat(range(len(joints)), [len(joint.mesh.elements) for joint in joints])
        copies = 1.0 + np.array(list(lands.values()))[owners]
        super().__init__(problem, mesh, mean_dilatation=resolution.mean_dilatation, copies=copies)

        self.blocks, self._heating = np.zeros((self.size, self.size)), np.zeros(self.size)
        for blocks, side in ((problem.body, PACKAGE_SIDE), (problem.board, BOARD_SIDE)):
            faces = [
                (_renumbered(face, start), twinned)
                for joint, start, twinned in placed
                for face in (joint.on_body if side == PACKAGE_SIDE else joint.on_board)
            ]
            plate = condense(blocks, lines, side, faces)
            self.blocks[np.ix_(plate.unknowns, plate.unknowns)] = plate.stiffness
            self._heating[plate.unknowns] = plate.heating
        held = np.flatnonzero((mesh.nodes == 0) & [True, True, False])
        self.blocks[held, held] = _HELD * self.blocks.max()

        points = gauss_positions(mesh)
        averages = {
            land: land_averages(
                land, problem.standoff, points, self.volumes * (owners == n)[:, None]
            )
            for n, land in enumerate(lands)
            if worst in (land, None)
        }
        paths = [each[CRACK_PATH] for each in averages.values()]
        self.averages = averages[worst] if worst else np.array(paths)

        rows, columns = np.repeat(self._unknowns, 24, axis=1), np.tile(self._unknowns, 24)
        self._places, self._entries = np.unique(rows * self.size + columns, return_inverse=True)
        bulk = sparse.csr_array(self.elements.bulk_stiffness)
        self._bulk_entries = bulk[self._places // self.size, self._places % self.size]

    def load(self, step: TimeStep) -> None:
        self._load(step.temperature, (step.temperature - self.start_temperature) * self._heating)

    def factorise(self, tangent: Tangent) -> Solver:
        shear = assemble_vector(self._shear_matrices(tangent), self._entries, len(self._places))
        matrix = self.blocks.copy()
        matrix.ravel()[self._places] += shear + self._bulk * self._bulk_entries
        try:
            factor = linalg.cho_factor(matrix.T, lower=True, overwrite_a=True, check_finite=False)
        except linalg.LinAlgError:
            raise NotConvergedError from None
        return lambda forces: linalg.cho_solve(factor, forces, check_finite=False)


def _renumbered(face: Face, start: int) -> Face:
    return replace(face, nodes=np.where(face.nodes < 0, -1, face.nodes + start))


def land_averages(land: Land, standoff: float, points: Array, volumes: Array) -> Array:
    """Return the points' weights in each volume of one joint; others have no ``volumes``."""
    under = volumes * (points[..., :2] < [land.x[1], land.y[1]]).all(axis=-1)
    upper = points[..., 2] > -standoff / 2
    means = [each / each.sum() for each in (under * upper, under * ~upper, volumes, under)]
    lengths = land.crack_lengths
    throat = _throat(land, points, volumes - under) if lengths[1] else 0 * volumes
    return np.array([*means, throat, np.average([means[UNDER], throat], axis=0, weights=lengths)])


def _throat(land: Land, points: Array, volumes: Array) -> Array:
    """Return weights for the mean along the throat, from the points that are nearest to it."""
    assert land.fillet
    axis, beyond = land.fillet.axis, volumes > 0
    section = points[beyond][:, [axis, 2]] - [(land.x, land.y)[axis][1], 0.0]
    along = (np.arange(_THROAT_SAMPLES) + 0.5) / _THROAT_SAMPLES * land.fillet.throat / np.sqrt(2)
    distances = np.linalg.norm(section - along[:, None, None], axis=-1)
    # A row of points across the joint's width is equally near.
    nearest = volumes[beyond] * (distances < distances.min(axis=1, keepdims=True) * (1 + 1e-6))
    weights = np.zeros_like(volumes)
    weights[beyond] = (nearest / nearest.sum(axis=1, keepdims=True)).mean(axis=0)
    return weights
