"""Power laws fitted to finite-element results."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen


@frozen(kw_only=True)
class PowerLaw:
    """``cycles = factor * (damage / unit)**-exponent`` (Hsieh, eqs 2 and 3).

    The damage is the creep energy density [Pa] or the equivalent creep strain gained in one
    cycle. ``unit`` is the size of the unit that it was fitted in: 1 for a strain.
    """

    factor: float
    exponent: float
    unit: float

    def cycles(self, damage: Real) -> Array:
        """Return the life of the part, as the statistic that the law [1]_ was fitted to.

        Holds for the creep law, mesh, averaging and cycle of that fit.

        Parameters
        ----------
        damage
            Creep energy density [Pa] or equivalent creep strain [-] gained in one cycle.

        References
        ----------
        .. [1] M.-C. Hsieh, "Modeling Correlation for Solder Joint Fatigue Life", eqs 2 and 3.
        """
        return self.factor * np.power(damage / self.unit, -self.exponent)

    def damage_for(self, cycles: Real) -> Array:
        """Return the largest damage per cycle, [Pa] or [-], with which a part lasts some cycles.

        Derived here as the inverse of `cycles`. Holds where that does.

        Parameters
        ----------
        cycles
            The wanted life. [-]
        """
        return self.unit * np.power(self.factor / cycles, 1 / self.exponent)


@frozen(kw_only=True)
class EnergySurrogate:
    """``energy = factor * pitch**a * ball_diameter**b * body**c`` (Yang et al. 2022, eq 17).

    The methods take and return SI. ``energy_unit`` [Pa] and ``length_unit`` [m] are the sizes of
    the units that the factor was fitted in.
    """

    factor: float
    pitch_exponent: float
    ball_diameter_exponent: float
    body_exponent: float
    energy_unit: float
    length_unit: float

    def energy(self, *, pitch: Real, ball_diameter: Real, body: Real) -> Array:
        """Return the inelastic energy density [Pa] that the corner joint gains in one cycle [1]_.

        Holds only for the package, alloy, board and cycle of the finite elements behind it.

        Parameters
        ----------
        pitch, ball_diameter, body
            The last is the balls along one side times the pitch. [m]

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 17.
        """
        return (
            self.energy_unit
            * self.factor
            * np.power(pitch / self.length_unit, self.pitch_exponent)
            * np.power(ball_diameter / self.length_unit, self.ball_diameter_exponent)
            * np.power(body / self.length_unit, self.body_exponent)
        )

    def body_for(self, *, energy: Real, pitch: Real, ball_diameter: Real) -> Array:
        """Return the package size [m] that gives an energy density.

        Derived here as the inverse of `energy`. Holds where that does.

        Parameters
        ----------
        energy, pitch, ball_diameter
            Energy density per cycle [Pa], and the array's dimensions [m].
        """
        at_unit_size = self.energy(pitch=pitch, ball_diameter=ball_diameter, body=self.length_unit)
        return self.length_unit * np.power(energy / at_unit_size, 1 / self.body_exponent)
