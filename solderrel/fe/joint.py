"""One joint on its full mesh, between the condensed blocks of package and board."""

import numpy as np
from scipy import linalg, sparse

from solderrel.arrays import Array
from solderrel.fe.elements import assemble_matrix, assemble_vector, rigid_motions, solder_elements
from solderrel.fe.integration import NotConvergedError, Tangent
from solderrel.fe.mesh import joint_mesh
from solderrel.fe.pad_block import PadBlock
from solderrel.fe.problem import Problem, Resolution
from solderrel.fe.stepping import Solver

PACKAGE_LAYER, BOARD_LAYER, WHOLE_JOINT = range(3)
"""The volumes that results are averaged over."""


class MeshedJoint:
    """The solder's nodes are the unknowns; the board's pad comes first and the package's last."""

    def __init__(
        self, problem: Problem, resolution: Resolution, *, package: PadBlock, board: PadBlock
    ) -> None:
        self.solder = problem.solder
        self.start_temperature = problem.start_temperature
        self.mesh = joint_mesh(problem, resolution)
        self.elements = solder_elements(self.mesh, mean_dilatation=resolution.mean_dilatation)
        self.volumes = self.elements.volumes
        self.size = self.mesh.nodes.size

        heights = self.mesh.nodes[self.mesh.elements, 2].mean(axis=1)
        edge = problem.height / 2 - problem.averaging_layer
        members = np.array([heights > edge, heights < -edge, np.ones(len(heights), bool)])
        self.members = np.broadcast_to(members[..., None], (3, *self.volumes.shape))
        self.averages = self.members * self.volumes
        self.averages /= self.averages.sum(axis=(1, 2), keepdims=True)

        face = len(board.stiffness)
        between = sparse.csr_array((self.size - 2 * face,) * 2)
        self.blocks = sparse.csr_array(
            sparse.block_diag([board.stiffness, between, package.stiffness])
        )
        self.clamp_motions = np.zeros((self.size, 6))
        self.clamp_motions[-face:] = rigid_motions(self.mesh.nodes[-face // 3 :]).reshape(-1, 6)
        # Per kelvin, then per strain of the package (3) and of the board (3).
        self.pad_motions = np.zeros((self.size, 7))
        self.pad_motions[-face:, :4] = package.free_motion
        self.pad_motions[:face, [0, 4, 5, 6]] = board.free_motion

        self._unknowns = self.mesh.unknowns
        self._strain_rows = self.elements.deviatoric.reshape(-1, 40, 24)
        self._unit_stiffness = self.elements.deviatoric.mT @ self.elements.deviatoric
        rows, columns = np.repeat(self._unknowns, 24, axis=1), np.tile(self._unknowns, 24)
        self._band_width = max(int((rows - columns).max()), face) + 1
        self._lower = np.flatnonzero(rows >= columns)
        self._band_places = (columns * self._band_width + rows - columns).ravel()[self._lower]
        self._block_band = self._banded(self.blocks)
        self._bulk_band = self._banded(self.elements.bulk_stiffness)
        self.load(self.start_temperature, np.zeros(6), np.zeros(6))

    def load(self, temperature: float, motion: Array, strains: Array) -> None:
        """Set the temperature, the clamps' relative motion and the plates' in-plane strains."""
        warming = temperature - self.start_temperature
        self._bulk = self.solder.bulk_modulus(temperature)
        swelling = self.solder.thermal_strain(start=self.start_temperature, end=temperature)
        pads = self.clamp_motions @ motion + self.pad_motions @ np.append(warming, strains)
        self._force = self.blocks @ pads + self._bulk * swelling * self.elements.swelling_force

    def strain(self, displacement: Array) -> Array:
        return (self._strain_rows @ displacement[self._unknowns][..., None]).reshape(-1, 8, 5)

    def residual(self, displacement: Array, stress: Array) -> Array:
        forces = (stress * self.volumes[..., None]).reshape(-1, 1, 40) @ self._strain_rows
        linear = self.blocks @ displacement
        linear += self._bulk * (self.elements.bulk_stiffness @ displacement)
        return assemble_vector(forces, self._unknowns, self.size) + linear - self._force

    def factorise(self, tangent: Tangent) -> Solver:
        band = self._bulk * self._bulk_band + self._block_band
        matrices = self._shear_matrices(tangent).ravel()[self._lower]
        band += assemble_vector(matrices, self._band_places, len(band))
        try:
            factor = linalg.cholesky_banded(
                band.reshape(self.size, -1).T, lower=True, overwrite_ab=True, check_finite=False
            )
        except linalg.LinAlgError:
            raise NotConvergedError from None
        return lambda forces: linalg.cho_solve_banded((factor, True), forces, check_finite=False)

    def stiffness(self, tangent: Tangent) -> sparse.csr_array:
        shear = assemble_matrix(self._shear_matrices(tangent), self.mesh)
        return shear + self.blocks + self._bulk * self.elements.bulk_stiffness

    def average(self, field: Array) -> Array:
        """Return a field's mean over the package layer, the board layer and the whole joint."""
        return np.tensordot(self.averages, field, axes=2)

    def _shear_matrices(self, tangent: Tangent) -> Array:
        across = (self.volumes * tangent.across)[:, None] @ self._unit_stiffness.reshape(-1, 8, 576)
        flow = (tangent.direction[:, :, None] @ self.elements.deviatoric)[:, :, 0]
        along = (flow * (self.volumes * tangent.along)[..., None]).mT @ flow
        return along + across.reshape(along.shape)

    def _banded(self, matrix: sparse.csr_array) -> Array:
        lower = sparse.coo_array(sparse.tril(matrix))
        places = lower.col.astype(np.intp) * (self._band_width - 1) + lower.row
        return assemble_vector(lower.data, places, self.size * self._band_width)
