"""Materials in SI. Strains are ordered xx, yy, zz, xy, xz, yz, with engineering shears."""

from typing import Self

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.physics.creep import CreepLaw

IN_PLANE = [0, 1, 3]


@frozen(kw_only=True)
class Elastic:
    """A linear material whose stiffness is the same in every direction of the board's plane."""

    modulus: float
    poisson: float
    modulus_z: float
    poisson_z: float
    shear_modulus_z: float
    cte: tuple[float, float, float]

    @classmethod
    def isotropic(cls, *, modulus: float, poisson: float, cte: float) -> Self:
        return cls(
            modulus=modulus,
            poisson=poisson,
            modulus_z=modulus,
            poisson_z=poisson,
            shear_modulus_z=modulus / (2 * (1 + poisson)),
            cte=(cte, cte, cte),
        )

    @property
    def stiffness(self) -> Array:
        compliance = np.zeros((6, 6))
        compliance[:2, :2] = np.array([[1, -self.poisson], [-self.poisson, 1]]) / self.modulus
        compliance[:2, 2] = compliance[2, :2] = -self.poisson_z / self.modulus
        compliance[2, 2] = 1 / self.modulus_z
        compliance[3, 3] = 2 * (1 + self.poisson) / self.modulus
        compliance[4, 4] = compliance[5, 5] = 1 / self.shear_modulus_z
        return np.asarray(np.linalg.inv(compliance), float)

    @property
    def expansion(self) -> Array:
        return np.array([*self.cte, 0.0, 0.0, 0.0])


@frozen(kw_only=True)
class CreepingSolder:
    """A creeping alloy. Modulus and expansion are tables, held constant beyond their ends."""

    creep: CreepLaw
    temperatures: tuple[float, ...]
    moduli: tuple[float, ...]
    ctes: tuple[float, ...]
    poisson: float

    def shear_modulus(self, temperature: float) -> float:
        return self._modulus(temperature) / (2 * (1 + self.poisson))

    def bulk_modulus(self, temperature: float) -> float:
        return self._modulus(temperature) / (3 * (1 - 2 * self.poisson))

    def thermal_strain(self, *, start: float, end: float) -> float:
        """Return the integral of the expansion coefficient between two temperatures."""
        knots = np.sort(np.clip([start, end, *self.temperatures], min(start, end), max(start, end)))
        integral = np.trapezoid(np.interp(knots, self.temperatures, self.ctes), knots)
        return float(np.sign(end - start) * integral)

    def _modulus(self, temperature: float) -> float:
        return float(np.interp(temperature, self.temperatures, self.moduli))
