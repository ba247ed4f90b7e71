"""Reflow warpage of a moulded BGA as two freely expanding layers (Särkkä 2008, eqs 37 to 41)."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.units import ZERO_CELSIUS

FLAT_TEMPERATURE = ZERO_CELSIUS + 25


@frozen(kw_only=True)
class MouldCompound:
    """The glass transition [K], and the expansion [1/K] below and above it."""

    tg: float
    cte_below: float
    cte_above: float

    def strain(self, temperature: Real) -> Array:
        """Return the free strain [-] since `FLAT_TEMPERATURE` [1]_.

        Holds for a dry, fully cured compound with a sharp glass transition.

        Parameters
        ----------
        temperature
            Of the package. [K]

        References
        ----------
        .. [1] J. Särkkä, thesis (2008), eq 37.
        """
        below = np.minimum(temperature, self.tg) - min(FLAT_TEMPERATURE, self.tg)
        above = np.maximum(temperature, self.tg) - max(FLAT_TEMPERATURE, self.tg)
        return self.cte_below * below + self.cte_above * above


def warpage(
    temperature: Real, *, side: Real, thickness: Real, mould: MouldCompound, substrate_cte: Real
) -> Array:
    """Return how far the centre stands above the edges [m].

    The layers form concentric arcs, whose mid-planes lie half the total thickness apart [1]_. Holds
    as a screen for two-layer plastic packages whose die covers at most 10 % of the moulding.

    Parameters
    ----------
    temperature, substrate_cte
        Of the package [K], and the substrate's expansion [1/K].
    side, thickness
        The moulding's side, not its diagonal, and mould plus substrate. [m]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eqs 37 to 41.
    """
    substrate_strain = substrate_cte * (temperature - FLAT_TEMPERATURE)
    half_angle = side * (mould.strain(temperature) - substrate_strain) / thickness
    # The rise r * (1 - cos(half_angle)), written so that a flat package divides by nothing.
    shortening = np.sinc(half_angle / (2 * np.pi)) ** 2
    return side * (1 + substrate_strain) * half_angle / 4 * shortening
