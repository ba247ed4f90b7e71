"""Darveaux's life: cycles to start a crack, then to grow it across the joint."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.roots import increasing_root

_ENERGY_SEARCH = (1e-6, 1e12)  # Pa


@frozen(kw_only=True)
class DarveauxConstants:
    """``N0 = k1 * w**k2`` and ``da/dN = k3 * w**k4``, in the units that they were fitted in.

    Every method takes and returns SI.

    Attributes
    ----------
    initiation_factor, initiation_exponent
        k1, positive, and k2, negative.
    growth_factor, growth_exponent
        k3 and k4, both positive.
    energy_unit, length_unit
        The size of the unit of w [Pa], and of the unit of crack length [m].
    """

    initiation_factor: float
    initiation_exponent: float
    growth_factor: float
    growth_exponent: float
    energy_unit: float
    length_unit: float

    def initiation_cycles(self, energy: Real) -> Array:
        """Return the cycles before a crack starts [1]_.

        Holds for the alloy, mesh and energies of the constants' fit.

        Parameters
        ----------
        energy
            Inelastic energy density gained in one cycle. [Pa]

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 14.
        """
        return self.initiation_factor * np.power(
            energy / self.energy_unit, self.initiation_exponent
        )

    def growth_rate(self, energy: Real) -> Array:
        """Return the crack's growth in each cycle [m], by [1]_.

        Holds for the alloy, mesh and energies of the constants' fit.

        Parameters
        ----------
        energy
            Inelastic energy density gained in one cycle. [Pa]

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 15.
        """
        in_own_unit = self.growth_factor * np.power(energy / self.energy_unit, self.growth_exponent)
        return in_own_unit * self.length_unit

    def cycles(self, *, energy: Real, diameter: Real) -> Array:
        """Return the cycles until the crack has crossed the joint [1]_.

        Holds for the alloy, mesh and energies of the constants' fit.

        Parameters
        ----------
        energy, diameter
            Energy density per cycle [Pa], and the full width of the interface that cracks [m].

        References
        ----------
        .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, eq 16.
        """
        return self.initiation_cycles(energy) + diameter / self.growth_rate(energy)

    def crack_length(self, *, cycles: Real, energy: Real, diameter: Real) -> Array:
        """Return the crack's length [m] after some cycles, from zero to the diameter.

        Derived here from `initiation_cycles` and `growth_rate`. Holds where they do.

        Parameters
        ----------
        cycles, energy, diameter
            Cycles so far [-], energy density per cycle [Pa], and the interface's width [m].
        """
        grown = (cycles - self.initiation_cycles(energy)) * self.growth_rate(energy)
        return np.clip(grown, 0.0, diameter)

    def energy_for(self, *, cycles: Real, diameter: Real) -> Array:
        """Return the largest energy density per cycle [Pa] with which a joint lasts some cycles.

        Derived here as the inverse of `cycles`. Holds where that does.

        Parameters
        ----------
        cycles, diameter
            The wanted life [-], and the full width of the interface that cracks [m].
        """

        def shortfall(log_energy: Array) -> Array:
            return np.log(cycles / self.cycles(energy=np.exp(log_energy), diameter=diameter))

        return np.exp(increasing_root(shortfall, *np.log(_ENERGY_SEARCH)))
