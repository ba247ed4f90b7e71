"""One joint on its full mesh, between the condensed blocks of package and board."""

import numpy as np
from scipy import linalg, sparse

from solderrel.arrays import Array
from solderrel.fe.elements import assemble_matrix, assemble_vector, rigid_motions
from solderrel.fe.integration import NotConvergedError, Tangent
from solderrel.fe.mesh import joint_mesh
from solderrel.fe.meshed_solder import MeshedSolder
from solderrel.fe.pad_block import PadBlock
from solderrel.fe.problem import BallProblem, Resolution
from solderrel.fe.stepping import Solver


class MeshedJoint(MeshedSolder):
    """The nodes on the board's pad come first, and those on the package's last."""

    blocks: sparse.csr_array

    def __init__(
        self, problem: BallProblem, resolution: Resolution, *, package: PadBlock, board: PadBlock
    ) -> None:
        mesh = joint_mesh(problem, resolution)
        super().__init__(problem, mesh, mean_dilatation=resolution.mean_dilatation)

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
        pads = self.clamp_motions @ motion + self.pad_motions @ np.append(warming, strains)
        self._load(temperature, self.blocks @ pads)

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

    def _banded(self, matrix: sparse.csr_array) -> Array:
        lower = sparse.coo_array(sparse.tril(matrix))
        places = lower.col.astype(np.intp) * (self._band_width - 1) + lower.row
        return assemble_vector(lower.data, places, self.size * self._band_width)
