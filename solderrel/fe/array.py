"""All distinct joints together, each in its reduced form, coupled through the condensed plates."""

import numpy as np
from scipy import linalg

from solderrel.arrays import Array, Indices
from solderrel.fe.integration import NotConvergedError, Tangent
from solderrel.fe.plates import ElasticStructure
from solderrel.fe.problem import BallProblem
from solderrel.fe.reduced_joint import ReducedJoint
from solderrel.fe.stepping import Solver


class JointArray:
    """The unknowns are the mode amplitudes of each joint in turn; its first six are its motion."""

    def __init__(
        self,
        problem: BallProblem,
        structure: ElasticStructure,
        reduced: ReducedJoint,
        kinds: Indices,
        weights: Array,
    ) -> None:
        self.solder = problem.solder
        self.start_temperature = problem.start_temperature
        self.structure, self.reduced = structure, reduced
        self.volumes = np.outer(weights, reduced.volumes)
        points, _, modes = reduced.strains.shape
        self.size = len(weights) * modes
        self._shape = (len(weights), modes)
        self._weights = weights[:, None]
        self._block_stiffness = reduced.block_stiffness[kinds]
        self._block_forces = reduced.block_forces[kinds]
        self._strain_rows = reduced.strains.reshape(-1, modes)
        self._unit_stiffness = (reduced.strains.mT @ reduced.strains).reshape(points, -1)

    def load(self, temperature: float, strains: Array) -> None:
        """Set the temperature, and the plates' in-plane strains (joint, 6)."""
        self._warming = temperature - self.start_temperature
        bulk = self.solder.bulk_modulus(temperature)
        swelling = self.solder.thermal_strain(start=self.start_temperature, end=temperature)
        pads = np.insert(strains, 0, self._warming, axis=1)
        force = np.einsum("jml,jl->jm", self._block_forces, pads)
        self._force = self._weights * (force + bulk * swelling * self.reduced.swelling_force)
        linear = self._block_stiffness + bulk * self.reduced.bulk_stiffness
        self._linear = self._weights[..., None] * linear

    def motions(self, displacement: Array) -> Array:
        return displacement.reshape(self._shape)[:, :6]

    def strain(self, displacement: Array) -> Array:
        strains = displacement.reshape(self._shape) @ self._strain_rows.T
        return strains.reshape(*self.volumes.shape, 5)

    def residual(self, displacement: Array, stress: Array) -> Array:
        amplitudes = displacement.reshape(self._shape)
        forces = (stress * self.volumes[..., None]).reshape(len(stress), -1) @ self._strain_rows
        forces += (self._linear @ amplitudes[..., None])[..., 0] - self._force
        forces[:, :6] -= self.structure.forces(amplitudes[:, :6], self._warming).reshape(-1, 6)
        return forces.ravel()

    def factorise(self, tangent: Tangent) -> Solver:
        """Condense each joint's inner modes, which leaves one dense matrix of the motions."""
        flow = (tangent.direction.swapaxes(0, 1) @ self.reduced.strains).swapaxes(0, 1)
        joints = (flow * (self.volumes * tangent.along)[..., None]).mT @ flow + self._linear
        joints += ((self.volumes * tangent.across) @ self._unit_stiffness).reshape(joints.shape)
        sites = np.arange(len(joints))
        matrix = self.structure.stiffness.copy()
        try:
            inner = np.linalg.inv(joints[:, 6:, 6:])
            following = inner @ joints[:, 6:, :6]
            condensed = joints[:, :6, :6] - joints[:, :6, 6:] @ following
            matrix.reshape(len(sites), 6, -1, 6)[sites, :, sites] += condensed
            factor = linalg.cho_factor(matrix.T, lower=True, overwrite_a=True, check_finite=False)
        except linalg.LinAlgError:
            raise NotConvergedError from None

        def solve(forces: Array) -> Array:
            outer_forces, inner_forces = np.split(forces.reshape(*self._shape, 1), [6], axis=1)
            on_motions = (outer_forces - following.mT @ inner_forces).ravel()
            motions = linalg.cho_solve(factor, on_motions, check_finite=False).reshape(-1, 6, 1)
            return np.hstack([motions, inner @ inner_forces - following @ motions]).ravel()

        return solve
