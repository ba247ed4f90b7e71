"""A strip of creeping joints between a part and a board that both stretch and bend.

The strip runs along the half diagonal. Arrays over its nodes have the node as their first axis;
all else broadcasts. Stresses and strains are ranges over one cycle.
"""

from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Array, Mask, Real
from solderrel.frozen import frozen
from solderrel.physics.creep import CreepLaw
from solderrel.physics.layer_stack import Layer

REFERENCE_STRAIN = 0.01
YOUNG_PER_SHEAR = 2.7
"""Of solder, with a Poisson ratio of 0.35."""
PAD_ON_HALF_SPACE = 0.43
"""A rigid disc slides by this times force over shear modulus and diameter (Mindlin 1949)."""
_HALF = 5
_UNDER_PAD = 2 * _HALF + 1 - 3
_MOST_PASSES = 60
_TOLERANCE = 1e-5
"""Newton's error is the square of its last step."""


@frozen
class Cubic:
    """``linear * stress + cubic * stress**3``, for a stress in Pa."""

    linear: Real
    cubic: Real

    def __call__(self, stress: Real) -> Array:
        return np.multiply(stress, self.linear + self.cubic * np.square(stress))

    def inverse(self, value: Real) -> Array:
        """Return the stress [Pa] that gives a value.

        Derived here. Holds for two positive coefficients.

        Parameters
        ----------
        value
            A strain [-], slip [m] or force per width [N/m], as the coefficients have it.
        """
        scale = 2 * np.sqrt(np.divide(self.linear, 3 * self.cubic))
        return scale * np.sinh(np.arcsinh(3 * value / (self.linear * scale)) / 3)


def flow_range(law: CreepLaw, *, cold: Real, hot: Real, dwell: Real, ramp: Real) -> Array:
    """Return the stress range [Pa] that drives the reference strain through one cycle.

    Assumed here: solder creeps forwards at the hot end, during the dwell and the last quarter of
    the ramp, and back at the mean temperature. Holds with the model's fit, on cycles of 30 min to 4
    h.

    Parameters
    ----------
    cold, hot
        The joint's extremes. [K]
    dwell, ramp
        The hot dwell, and the rise to it. [s]
    """
    rate = REFERENCE_STRAIN / (dwell + ramp / 4)
    return law.steady_stress(rate=rate, temperature=hot) + law.steady_stress(
        rate=rate, temperature=(hot + cold) / 2
    )


def inelastic_strain(stress: Real, flow: Real) -> Array:
    """Return the inelastic strain range [-] at a stress range.

    Assumed here to go as the cube of the stress. Holds best near the reference strain, where it
    meets the creep law.

    Parameters
    ----------
    stress, flow
        The equivalent stress range, and `flow_range`. [Pa]
    """
    return REFERENCE_STRAIN * np.abs(np.divide(stress, flow)) ** 3


def imposed_inelastic_strain(strain: Real, *, modulus: Real, flow: Real) -> Array:
    """Return the inelastic part [-] of a strain range that solder and a spring take up in series.

    Derived here. Holds where `inelastic_strain` does.

    Parameters
    ----------
    strain, modulus, flow
        The total range [-], the spring's modulus [Pa], and `flow_range` [Pa].
    """
    solder = Cubic(np.divide(1, modulus), REFERENCE_STRAIN / flow**3)
    return inelastic_strain(solder.inverse(strain), flow)


def shear_modulus_under_pad(layers: Sequence[Layer], diameter: Real) -> Array:
    """Return the shear modulus [Pa] of the uniform solid that is as compliant under a pad.

    The first layer carries the pad, and the last goes on without end. Assumed here: shear fades
    over the depth of the film that would be as soft as a half-space. Holds in both limits, a thin
    film and a half-space; between them it is an estimate.

    Parameters
    ----------
    diameter
        Of the pad. [m]
    """
    depth = PAD_ON_HALF_SPACE * np.pi / 4 * diameter
    compliance: Real = 0.0
    reaching: Real = 1.0
    for layer in layers[:-1]:
        passing = reaching * np.exp(-layer.thickness / depth)
        compliance, reaching = compliance + (reaching - passing) / layer.shear_modulus, passing
    return np.divide(1, compliance + reaching / layers[-1].shear_modulus)


def creeping_height(*, height: Real, diameter: Real) -> Array:
    """Return the height [m] of the cylinder that creeps as fast as a ball between its pads.

    Derived here: the rate goes as the inverse cube of the section, so creep gathers at the necks.
    Holds exactly for a squat ball, and within 13 % up to a height of 0.8 diameters.

    Parameters
    ----------
    height, diameter
        Of the joint, and of its pads. [m]
    """
    return height / (1 + 2 * np.square(height / diameter))


def glued_share(*, length: Real, lag: Real) -> Array:
    """Return the mean share [-] of its full load that a plate takes up through a soft bond.

    The load builds up from the plate's edge by shear lag [1]_. Holds for a thin elastic bond, with
    no peel.

    Parameters
    ----------
    length, lag
        From the centre to the edge, and the shear-lag length. [m]

    References
    ----------
    .. [1] O. Volkersen, Luftfahrtforschung 15, 41 (1938) (second-hand).
    """
    reach = np.divide(length, lag)
    return 1 - np.tanh(reach) / reach


def bed_rigidity(*, stiffness: Real, radius: Real) -> Array:
    """Return the rigidity [N m] of the plate that would resist a disc's warpage as a bed does.

    Derived here, from equal energy at one uniform curvature. Holds for a disc that is stiff beside
    its bed; a softer one is held flatter.

    Parameters
    ----------
    stiffness, radius
        The bed's pressure per deflection [Pa/m], and the disc's radius [m].
    """
    return np.multiply(stiffness, np.power(radius, 4)) / 96


def bonded_slip_share(*, length: Real, compliance: Real, bond: Real, foundation: Real) -> Array:
    """Return the share [-] of the free slip that is left across a bond, at its end.

    It is Volkersen's shear lag [1]_. Holds for a thin elastic bond between two uniform plates, with
    no peel.

    Parameters
    ----------
    length, compliance
        From the centre to the end [m], and both plates' strain per force and width [m/N].
    bond, foundation
        Slip per shear stress of the bond, and of the plates in series with it. [m/Pa]

    References
    ----------
    .. [1] O. Volkersen, Luftfahrtforschung 15, 41 (1938) (second-hand).
    """
    lag = np.sqrt((bond + foundation) / compliance)
    return (1 - glued_share(length=length, lag=lag)) * bond / (bond + foundation)


def graded_nodes(*, start: Array, end: Array, crowded: Array) -> tuple[Array, Array]:
    """Return the places and trapezoidal widths [m] of nodes that crowd at one place and the end.

    Assumed here. Holds for the model's fit, which was made on these eleven nodes.

    Parameters
    ----------
    start, end, crowded
        Distances from the centre: to the first joint, the last, and the die's corner. [m]
    """
    span = end - start
    middle = np.clip(crowded, start + 0.15 * span, end - 0.15 * span)
    steps = np.linspace(0, np.pi, _HALF + 1).reshape(-1, *[1] * middle.ndim)
    inner = start + (middle - start) * np.sin(steps / 2)
    outer = middle + (end - middle) * (1 - np.cos(steps[1:])) / 2
    places = np.concatenate([inner, outer])
    padded = np.concatenate([places[:1], places, places[-1:]])
    return places, (padded[2:] - padded[:-2]) / 2


def nodes_with_pad(*, pad: Array, start: Array, end: Array) -> tuple[Array, Array, Mask]:
    """Return places and widths [m] of nodes on a centre pad and a land, and which are on the land.

    Assumed here: eight nodes on the pad and three on the land. Holds for a pad that ends before it.

    Parameters
    ----------
    pad, start, end
        Distances from the centre: to the pad's corner, and to both ends of the land. [m]
    """
    pad, start, end = np.broadcast_arrays(pad, start, end)
    index = np.arange(2 * _HALF + 1).reshape(-1, *[1] * pad.ndim)
    on_land = index >= _UNDER_PAD
    widths = np.where(on_land, (end - start) / 3, pad / _UNDER_PAD)
    places = np.where(on_land, start + widths * (index - _UNDER_PAD + 0.5), widths * (index + 0.5))
    return places, widths, on_land


def shared_stress(*, free_slip: Array, compliance: Array, slip: Cubic, force: Cubic) -> Array:
    """Return the shear stress range [Pa] in the joints at each node.

    Derived here: ``sum_j compliance[min(i, j)] * force_j + slip_i = free_slip_i``, solved by
    Newton's method. The matrix is that of a chain, so each pass is one sweep inwards and one
    outwards. Holds for an elastic part and board, and joints that have not cracked.

    Parameters
    ----------
    free_slip
        How far part and board would slide past each other without joints. [m]
    compliance
        Their slip between the centre and the node, per force and width. [m²/N]
    slip, force
        A node's own slip [m], and the force per width that it carries [N/m], by its stress.
    """
    links = np.diff(compliance, axis=0, prepend=0.0)
    alone = Cubic(slip.linear + compliance * force.linear, slip.cubic + compliance * force.cubic)
    stress = alone.inverse(free_slip)
    for _ in range(_MOST_PASSES):
        square = stress * stress
        slip_slope = slip.linear + 3 * slip.cubic * square
        spring = (force.linear + 3 * force.cubic * square) / slip_slope
        unmet = free_slip - slip(stress)
        step = (unmet - _chain(links, spring, force(stress) + spring * unmet)) / slip_slope
        stress = stress + step
        if not (np.abs(step).max(axis=0) > _TOLERANCE * np.abs(stress).max(axis=0)).any():
            break
    return stress


def _chain(links: Array, springs: Array, loads: Array) -> Array:
    """Return the movement of each node of a chain that is held before its first link."""
    reduced = []
    spring: Real = 0.0
    load: Real = 0.0
    for node in reversed(range(len(loads))):
        spring = spring + springs[node]
        kept = 1 / (1 + spring * links[node])
        spring, load = spring * kept, (load + loads[node]) * kept
        reduced.append((kept, load * links[node]))
    movement = np.empty_like(loads)
    before: Real = 0.0
    for node, (kept, pushed) in enumerate(reversed(reduced)):
        before = movement[node] = before * kept + pushed
    return movement
