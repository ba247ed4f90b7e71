"""The torque test of a flip chip: twist it until its joints crack (Goldmann 1969, eqs 3, 4, 9)."""

import numpy as np

from solderrel.arrays import Array, Real


def effective_distance(distances: Array, hardening: float) -> float:
    """Return the distance [m] from the neutral point at which all the joints' load acts."""
    return float(np.sum(distances ** (1 + hardening)) / np.sum(distances**hardening))


def mean_strain(*, twist: Real, distance: Real, height: Real) -> Array:
    """Return the shear strain of a joint at a distance [m], for a twist [rad]."""
    return np.multiply(twist, distance) / height


def mean_stress(*, load: Real, height: Real, volume: Real) -> Array:
    """Return a joint's shear load [N] over its mean section [Pa].

    Against `mean_strain` it follows the solder's own law, ``A * strain**hardening`` (eq 4).
    """
    return np.multiply(load, height) / volume


def interface_strength(*, load: Real, radius: Real) -> Array:
    """Return the shear strength [Pa] of an interface that broke under a load [N] (eq A8)."""
    return np.divide(load, np.pi * radius**2)
