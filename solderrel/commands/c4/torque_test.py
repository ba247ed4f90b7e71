"""The torque test of a flip chip: twist it until its joints crack (Goldmann 1969, eqs 3, 4, 9)."""

import numpy as np

from solderrel.arrays import Array, Real


def effective_distance(distances: Array, hardening: float) -> float:
    """Return the distance [m] from the neutral point at which all the joints' load acts [1]_.

    Holds for identical joints between a rigid chip and substrate.

    Parameters
    ----------
    distances, hardening
        Of each joint from that point [m], and the solder's hardening exponent [-].

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 3.
    """
    return float(np.sum(distances ** (1 + hardening)) / np.sum(distances**hardening))


def mean_strain(*, twist: Real, distance: Real, height: Real) -> Array:
    """Return the mean shear strain [-] of a joint [1]_.

    Holds for a small twist between a rigid chip and substrate.

    Parameters
    ----------
    twist, distance, height
        Of the chip [rad], from the neutral point [m], and of the joint [m].

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 4.
    """
    return np.multiply(twist, distance) / height


def mean_stress(*, load: Real, height: Real, volume: Real) -> Array:
    """Return a joint's shear load over its mean section [Pa].

    Against `mean_strain` it follows the solder's own law, ``A * strain**hardening`` [1]_. Holds up
    to the peak load, where cracking starts.

    Parameters
    ----------
    load, height, volume
        The shear force on one joint [N], its height [m], and its solder [m³].

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 4.
    """
    return np.multiply(load, height) / volume


def interface_strength(*, load: Real, radius: Real) -> Array:
    """Return the shear strength [Pa] of an interface [1]_.

    Holds only for the interface at which the joints broke.

    Parameters
    ----------
    load, radius
        The peak shear force on one joint [N], and the interface's radius [m].

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq A8.
    """
    return np.divide(load, np.pi * radius**2)
