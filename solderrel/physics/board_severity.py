"""How much harder one board is on its joints than another (Särkkä 2008, eq. 33)."""

from typing import NamedTuple

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.units import GPA, MICRON, MM, PPM

# Inferred: these give every modulus and expansion in the thesis's Tables 23 and 29.
_OUTER_COPPER = 35 * MICRON
_INNER_COPPER = 25 * MICRON
_BARE_MODULUS, _MODULUS_PER_COPPER = 15 * GPA, 65 * GPA
_BARE_EXPANSION, _EXPANSION_PER_COPPER = 16 * PPM, 2 * PPM


class Laminate(NamedTuple):
    """A finished board: thickness [m], in-plane modulus [Pa] and expansion [1/K]."""

    thickness: Real
    modulus: Real
    cte: Real


def copper_fraction(*, thickness: Real, copper_layers: Real) -> Real:
    """Return the share [-] of a board's thickness that is copper.

    Inferred from the thesis's boards [1]_: 35 µm in each outer layer and 25 µm in each inner one.
    Holds for such boards, of 0.8 to 3.6 mm.

    Parameters
    ----------
    thickness, copper_layers
        Of the finished board [m], and their number [-].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), Tables 23 and 29.
    """
    outer = np.minimum(copper_layers, 2)
    copper = outer * _OUTER_COPPER + (copper_layers - outer) * _INNER_COPPER
    return np.minimum(copper / thickness, 1.0)


def built_up(*, thickness: Real, copper_layers: Real) -> Laminate:
    """Return an FR-4 board whose modulus and expansion rise in a line with its copper.

    Holds for the thesis's boards [1]_, of 0.8 to 3.6 mm, from which it is inferred.

    Parameters
    ----------
    thickness, copper_layers
        Of the finished board [m], and their number [-].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), Tables 23 and 29.
    """
    copper = copper_fraction(thickness=thickness, copper_layers=copper_layers)
    return Laminate(
        thickness,
        _BARE_MODULUS + _MODULUS_PER_COPPER * copper,
        _BARE_EXPANSION + _EXPANSION_PER_COPPER * copper,
    )


REFERENCE_BOARD = built_up(thickness=2.35 * MM, copper_layers=10)
"""The test board of IPC-9701, with the layers that the thesis's Table 23 gives it."""


def board_severity(*, thickness_ratio: Real, modulus_ratio: Real, cte_ratio: Real) -> Array:
    """Return the life on a reference board over the life on this one [-].

    Thick, stiff and fast-expanding boards shorten life; the thesis [1]_ words the ratio upside
    down. Holds for 0.8 to 3.6 mm and 14 to 18 ppm/K. Its powers come from finite elements of one
    ceramic BGA, and that of expansion is too weak for plastic parts.

    Parameters
    ----------
    thickness_ratio, modulus_ratio, cte_ratio
        This board over the reference. [-]

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 33.
    """
    return (
        np.power(thickness_ratio, 1 / 6)
        * np.power(modulus_ratio, 1 / 4)
        * np.power(cte_ratio, 5 / 2)
    )


def severity_against(board: Laminate, reference: Laminate) -> Real:
    """Return the life on the ``reference`` over that on the ``board`` [-].

    Holds where `board_severity` [1]_ does.

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), eq 33.
    """
    return board_severity(
        thickness_ratio=board.thickness / reference.thickness,
        modulus_ratio=board.modulus / reference.modulus,
        cte_ratio=board.cte / reference.cte,
    )


def fr4(thickness: Real, copper_layers: Real | None = None) -> Laminate:
    """Return a board that is like the reference [1]_ in whatever is not stated.

    Holds where `built_up` does.

    Parameters
    ----------
    thickness, copper_layers
        Of the finished board [m], and their number [-].

    References
    ----------
    .. [1] J. Särkkä, thesis (2008), Table 23.
    """
    if copper_layers is None:
        return REFERENCE_BOARD._replace(thickness=thickness)
    return built_up(thickness=thickness, copper_layers=copper_layers)
