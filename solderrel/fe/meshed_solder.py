"""Creeping solder on a full mesh, held by a linear structure: what balls and lands share."""

import numpy as np
from scipy import sparse

from solderrel.arrays import Array, Real
from solderrel.fe.elements import assemble_vector, solder_elements
from solderrel.fe.integration import Tangent
from solderrel.fe.mesh import Mesh
from solderrel.fe.problem import Cycled

PACKAGE_LAYER, BOARD_LAYER, WHOLE_JOINT = range(3)
"""The volumes that every joint's results are averaged over."""


class MeshedSolder:
    """The solder's nodes are the unknowns."""

    blocks: Array | sparse.csr_array
    """The stiffness of all that is not solder."""
    averages: Array
    """The weights of the points in each volume that is reported: volume, element, point."""

    def __init__(
        self, problem: Cycled, mesh: Mesh, *, mean_dilatation: bool, copies: Real = 1.0
    ) -> None:
        self.solder = problem.solder
        self.start_temperature = problem.start_temperature
        self.mesh = mesh
        self.elements = solder_elements(mesh, mean_dilatation=mean_dilatation, copies=copies)
        self.volumes = self.elements.volumes
        self.size = mesh.nodes.size
        self._unknowns = mesh.unknowns
        self._strain_rows = self.elements.deviatoric.reshape(-1, 40, 24)
        self._unit_stiffness = self.elements.deviatoric.mT @ self.elements.deviatoric

    def strain(self, displacement: Array) -> Array:
        return (self._strain_rows @ displacement[self._unknowns][..., None]).reshape(-1, 8, 5)

    def residual(self, displacement: Array, stress: Array) -> Array:
        forces = (stress * self.volumes[..., None]).reshape(-1, 1, 40) @ self._strain_rows
        linear = self.blocks @ displacement
        linear += self._bulk * (self.elements.bulk_stiffness @ displacement)
        return assemble_vector(forces, self._unknowns, self.size) + linear - self._force

    def average(self, field: Array) -> Array:
        """Return a field's mean over each volume that is reported."""
        return np.tensordot(self.averages, field, axes=2)

    def _shear_matrices(self, tangent: Tangent) -> Array:
        across = (self.volumes * tangent.across)[:, None] @ self._unit_stiffness.reshape(-1, 8, 576)
        flow = (tangent.direction[:, :, None] @ self.elements.deviatoric)[:, :, 0]
        along = (flow * (self.volumes * tangent.along)[..., None]).mT @ flow
        return along + across.reshape(along.shape)

    def _load(self, temperature: float, force: Array) -> None:
        """Set the temperature, and the force that the structure would put on solder at rest."""
        self._bulk = self.solder.bulk_modulus(temperature)
        swelling = self.solder.thermal_strain(start=self.start_temperature, end=temperature)
        self._force = force + self._bulk * swelling * self.elements.swelling_force
