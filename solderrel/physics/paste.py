"""Solder paste: what a stencil prints, and what it does to a joint (Särkkä 2008, section 6.3)."""

import numpy as np

from solderrel.arrays import Array, Real

METAL_FRACTION = 0.5
"""The metal in paste, by volume."""
LEADLESS_PASTE_SHARE = 1.0
BALL_PASTE_SHARE = 1 / 3
"""The paste's share of a ball joint's solder. Inferred from Fig 40; the text says 0.1 to 0.4."""
LARGEST_MEASURED_CHANGE = 0.12
LEAST_AREA_RATIO = 0.66
"""Below it, type 3 paste does not leave the aperture reliably."""


def height_factor(*, paste_change: Real, paste_share: Real) -> Array:
    """Return the factor [-] on a joint's height, ``(1 + share * change)**(1/3)`` [1]_.

    Holds for changes of up to 12 % either way, the largest that the thesis measured.

    Parameters
    ----------
    paste_change
        The change in printed volume, above -1. [-]
    paste_share
        The paste's share of the joint's solder, above 0 and at most 1. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), section 6.3.
    """
    return np.cbrt(1 + np.multiply(paste_share, paste_change))


def area_ratio(*, area: Real, perimeter: Real, stencil: Real) -> Array:
    """Return an aperture's area over that of its walls [-], by [1]_.

    Holds for straight walls. Type 3 paste needs `LEAST_AREA_RATIO`.

    Parameters
    ----------
    area, perimeter, stencil
        Of the aperture [m²], its edge [m], and the stencil's thickness [m].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), section 6.3.
    """
    return np.divide(area, perimeter * stencil)


def transfer_efficiency(*, deposit: Real, area: Real, stencil: Real) -> Array:
    """Return a deposit's volume over that of its aperture [-], by [1]_.

    Holds for straight walls, and for the paste as printed, with its flux.

    Parameters
    ----------
    deposit, area, stencil
        Its volume [m³], the aperture's area [m²], and the stencil's thickness [m].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), section 6.3.
    """
    return np.divide(deposit, area * stencil)
