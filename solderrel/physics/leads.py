"""The stiffness of a gull-wing or J lead, as a curved beam.

The lead is clamped at the solder and cannot rotate at the body, which is free to rise. Its centre
line runs from the solder to the body in the x-z plane. Lengths are in metres and angles in radians;
arguments broadcast.
"""

from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.physics.layer_stack import isotropic_shear_modulus

_GAUSS_POINTS = 8
_SHEAR_FACTOR = 1.2


@frozen
class Segment:
    """A straight piece or an arc: its length [m], and the angle that it turns through [rad]."""

    length: Real
    turn: Real = 0.0


def gull_wing(*, height: Real, bend_radius: Real, shoulder: Real, leg_angle: Real) -> list[Segment]:
    """Return a gull-wing's centre line, less the foot, which the solder holds rigid.

    Derived here. Holds for a leg angle above 0 and up to 90 degrees, and bends that fit the height.

    Parameters
    ----------
    height, bend_radius, shoulder
        The centre line's rise, the radius of its bends, and its straight length at the body. [m]
    leg_angle
        Between the leg and the board. [rad]
    """
    leg = (height - 2 * bend_radius * (1 - np.cos(leg_angle))) / np.sin(leg_angle)
    bend = bend_radius * leg_angle
    return [Segment(bend, leg_angle), Segment(leg), Segment(bend, -leg_angle), Segment(shoulder)]


def j_lead(*, height: Real, bend_radius: Real, shoulder: Real, foot_radius: Real) -> list[Segment]:
    """Return a J lead's centre line, from the bottom of the J.

    Derived here. Holds for two radii that together fit the height.

    Parameters
    ----------
    height, bend_radius, shoulder, foot_radius
        The rise, the bend and the straight length at the body, and the radius of the J. [m]
    """
    quarter = np.pi / 2
    return [
        Segment(foot_radius * quarter, quarter),
        Segment(height - bend_radius - foot_radius),
        Segment(bend_radius * quarter, quarter),
        Segment(shoulder),
    ]


def lead_stiffness(
    line: Sequence[Segment], *, width: Real, thickness: Real, modulus: Real, poisson: Real
) -> tuple[Array, Array]:
    """Return the stiffness [N/m] along the lead's plane and across it.

    Derived here by Castigliano's theorem. Holds for a slender elastic lead of constant section. It
    was not compared with measured leads; holding the body's height would double a TSOP's.

    Parameters
    ----------
    width, thickness
        Of the lead's section. [m]
    modulus, poisson
        Young's modulus [Pa], and Poisson's ratio [-].
    """
    to_end_x, to_end_z, heading, weight = _sample(line)
    cos, sin, one = np.cos(heading), np.sin(heading), np.ones_like(heading)
    shear_modulus = isotropic_shear_modulus(modulus=modulus, poisson=poisson)
    wide, thin = np.maximum(width, thickness), np.minimum(width, thickness)
    torsion_constant = wide * thin**3 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))
    shear_rigidity = shear_modulus * width * thickness / _SHEAR_FACTOR

    def flexibility(rigidity: Real, *unit_loads: Array) -> Array:
        loads = np.stack(unit_loads, axis=-1)
        integral = np.einsum("...p,...pi,...pj->...ij", weight, loads, loads)
        return integral / np.asarray(rigidity)[..., None, None]

    in_plane = (
        flexibility(modulus * width * thickness**3 / 12, -to_end_z, to_end_x, one)
        + flexibility(modulus * width * thickness, cos, sin, 0 * one)
        + flexibility(shear_rigidity, -sin, cos, 0 * one)
    )
    across = (
        flexibility(modulus * thickness * width**3 / 12, to_end_x * cos + to_end_z * sin, -sin, cos)
        + flexibility(shear_modulus * torsion_constant, to_end_x * sin - to_end_z * cos, cos, sin)
        + flexibility(shear_rigidity, one, 0 * one, 0 * one)
    )
    along = 1 / (in_plane[..., 0, 0] - in_plane[..., 0, 2] ** 2 / in_plane[..., 2, 2])
    return along, np.asarray(np.linalg.inv(across)[..., 0, 0], float)


def diagonal_stiffness(*, along: Real, across: Real, direction: Real) -> Array:
    """Return the stiffness [N/m] that stores the same energy under a slip at an angle to the lead.

    Derived here. Holds where the slip's direction is imposed, as it is between part and board.

    Parameters
    ----------
    along, across, direction
        The two of `lead_stiffness` [N/m], and the plan angle from the lead's plane [rad].
    """
    return along * np.cos(direction) ** 2 + across * np.sin(direction) ** 2


def _sample(line: Sequence[Segment]) -> tuple[Array, Array, Array, Array]:
    """Return offsets to the line's end, headings and lengths at Gauss points on a last axis."""
    nodes, weights = np.polynomial.legendre.leggauss(_GAUSS_POINTS)
    along = np.append((nodes + 1) / 2, 1.0)
    sizes = np.broadcast_arrays(*(size for piece in line for size in (piece.length, piece.turn)))
    start = np.zeros((*sizes[0].shape, 1), complex)
    heading = start.real
    places, headings, lengths = [], [], []
    for length, turn in zip(sizes[::2], sizes[1::2], strict=True):
        turned = turn[..., None] * along
        chord = length[..., None] * along * np.sinc(turned / (2 * np.pi))
        place = start + chord * np.exp(1j * (heading + turned / 2))
        places.append(place[..., :-1])
        headings.append(heading + turned[..., :-1])
        lengths.append(length[..., None] * weights / 2)
        start, heading = place[..., -1:], heading + turned[..., -1:]
    to_end = start - np.concatenate(places, axis=-1)
    return to_end.real, to_end.imag, np.concatenate(headings, -1), np.concatenate(lengths, -1)
