"""The shape of a reflowed ball: a slice of a sphere between two round pads (Goldmann 1969)."""

import numpy as np

from solderrel.arrays import Array, Real


def segment_volume(height: Real, *, top_radius: Real, bottom_radius: Real) -> Array:
    """Return the solder volume [m³] of a joint [1]_.

    Holds for round, fully wetted pads under a part too light to flatten the joint.

    Parameters
    ----------
    height, top_radius, bottom_radius
        Of the joint, and of its two pads. [m]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 6.
    """
    return np.pi * height / 6 * (np.square(height) + 3 * (top_radius**2 + bottom_radius**2))


def segment_height(volume: Real, *, top_radius: Real, bottom_radius: Real) -> Array:
    """Return the height [m] of a joint: the one real root of its volume's equation [1]_.

    Holds where `segment_volume` does.

    Parameters
    ----------
    volume, top_radius, bottom_radius
        Of the solder [m³], and of the two pads [m].

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eq 6.
    """
    pads = np.hypot(top_radius, bottom_radius)
    return 2 * pads * np.sinh(np.arcsinh(3 * volume / (np.pi * pads**3)) / 3)


def ball_volume(diameter: Real) -> Array:
    """Return the volume [m³] of a ball of some ``diameter`` [m].

    Derived here. Holds for a sphere: a ball before reflow.
    """
    return np.pi * np.power(diameter, 3) / 6


def ball_diameter(volume: Real) -> Array:
    """Return the diameter [m] of the ball that holds a ``volume`` [m³].

    Derived here. Holds for a sphere: a ball before reflow.
    """
    return np.cbrt(6 * volume / np.pi)


def land_radius(*, length: Real, width: Real) -> Array:
    """Return the radius [m] that stands for a rectangular land [1]_.

    It is half the side of the square of equal area. Holds where the joint turns round in section
    just above the land.

    Parameters
    ----------
    length, width
        The land's sides. [m]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969).
    """
    return np.sqrt(length * width) / 2


def centre_height(height: Real, *, top_radius: Real, bottom_radius: Real) -> Array:
    """Return how far the sphere's centre lies above the bottom pad [m]; it may lie below.

    Derived here. Holds where `segment_volume` does.

    Parameters
    ----------
    height, top_radius, bottom_radius
        Of the joint, and of its two pads. [m]
    """
    return (np.square(height) + top_radius**2 - bottom_radius**2) / (2 * height)


def sphere_radius(height: Real, *, top_radius: Real, bottom_radius: Real) -> Array:
    """Return the radius [m] of the sphere of which the joint is a slice.

    Derived here. Holds where `segment_volume` does.

    Parameters
    ----------
    height, top_radius, bottom_radius
        Of the joint, and of its two pads. [m]
    """
    centre = centre_height(height, top_radius=top_radius, bottom_radius=bottom_radius)
    return np.hypot(bottom_radius, centre)


def radius_at(level: Real, *, height: Real, top_radius: Real, bottom_radius: Real) -> Array:
    """Return the joint's radius [m] at a level above the bottom pad.

    Derived here. Holds for levels from zero to the height.

    Parameters
    ----------
    level, height, top_radius, bottom_radius
        The level, the joint's height, and the radii of its two pads. [m]
    """
    centre = centre_height(height, top_radius=top_radius, bottom_radius=bottom_radius)
    return np.sqrt(bottom_radius**2 + level * (2 * centre - level))


def widest_diameter(height: Real, *, top_radius: Real, bottom_radius: Real) -> Array:
    """Return the joint's greatest width [m], at its equator or else at the larger pad.

    Derived here. Holds where `segment_volume` does.

    Parameters
    ----------
    height, top_radius, bottom_radius
        Of the joint, and of its two pads. [m]
    """
    centre = centre_height(height, top_radius=top_radius, bottom_radius=bottom_radius)
    level = np.clip(centre, 0.0, height)
    return 2 * radius_at(level, height=height, top_radius=top_radius, bottom_radius=bottom_radius)


def contact_angles(height: Real, *, top_radius: Real, bottom_radius: Real) -> tuple[Array, Array]:
    """Return the angles [rad] outside the solder, at the top and the bottom pad.

    Holds for any slice: unlike the printed cosines [1]_, these pass 90 degrees when the centre lies
    beyond a pad.

    Parameters
    ----------
    height, top_radius, bottom_radius
        Of the joint, and of its two pads. [m]

    References
    ----------
    .. [1] L. S. Goldmann, IBM J. Res. Dev. 13, 251 (1969), eqs B1 to B3.
    """
    centre = centre_height(height, top_radius=top_radius, bottom_radius=bottom_radius)
    return np.arctan2(top_radius, height - centre), np.arctan2(bottom_radius, centre)
