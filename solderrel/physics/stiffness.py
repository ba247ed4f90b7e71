"""The stiffness that one joint of a leadless part works against (Clech 1996, eqs 18-23 and 37).

Lengths are in metres, moduli in Pa and stiffnesses in N/m.
"""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.physics.layer_stack import Layer, isotropic_shear_modulus


@frozen
class Slab:
    """A part or a board: thickness [m], moduli in tension and flexure [Pa], Poisson's ratio."""

    thickness: Real
    modulus: Real
    flexural_modulus: Real
    poisson: Real


@frozen
class Springs:
    """K1, K2 and K3 [N/m]: the part stretches, the board stretches, and both bend."""

    part: Array
    board: Array
    bending: Array

    def in_series(self, *, mirrored: bool = False) -> Array:
        """Return K [N/m]; ``mirrored`` parts share the board's stretch and cannot bend it [1]_.

        Holds for a leadless part alone on its board, or back to back with its like.

        References
        ----------
        .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 18 and 19.
        """
        if mirrored:
            return 1 / (1 / self.part + 2 / self.board)
        return 1 / (1 / self.part + 1 / self.board + 1 / self.bending)


def plate_springs(
    *, part: Slab, board: Slab, neutral_distance: Real, pitch: Real, height: Real
) -> Springs:
    """Return the springs of one joint of a square or area-array part [1]_.

    The board terms take 1 - ν², for a ring load on an endless plate; the printed 1 - ν does not
    give the paper's own example. Holds for thin elastic plates, joined in a ring.

    Parameters
    ----------
    neutral_distance, pitch, height
        From the centre to the critical joint, between joints, and of the joint. [m]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 20 and 21.
    """
    share = np.divide(pitch, neutral_distance)
    part_rigidity = _rigidity(part.flexural_modulus, part.thickness, part.poisson)
    return Springs(
        part=share * part.modulus * part.thickness / (1 - part.poisson),
        board=share * _board_stretch(board),
        bending=share
        * (part_rigidity + _board_rigidity(board))
        / _arm(part.thickness, height, board) ** 2,
    )


def beam_springs(
    *, part: Slab, board: Slab, neutral_distance: Real, width: Real, height: Real
) -> Springs:
    """Return the springs of one joint of a part with two terminals [1]_.

    Holds where the part, and a strip of board as wide as it, act as elastic beams.

    Parameters
    ----------
    neutral_distance, width, height
        From the centre to the joint, of the part, and of the joint. [m]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eqs 22 and 23.
    """
    share = np.divide(width, neutral_distance)
    rigidity = sum(_rigidity(slab.flexural_modulus, slab.thickness, 0.0) for slab in (part, board))
    return Springs(
        part=share * part.modulus * part.thickness,
        board=share * board.modulus * board.thickness,
        bending=share * rigidity / _arm(part.thickness, height, board) ** 2,
    )


def compliant_layer_springs(
    *,
    tape: Layer,
    elastomer: Layer,
    die: Layer,
    board: Slab,
    neutral_distance: Real,
    pitch: Real,
    height: Real,
) -> tuple[Springs, Array]:
    """Return the springs and the effective expansion [1/K] of a micro-BGA.

    Die and tape stretch, and the elastomer between them shears, with a free edge. The paper [1]_
    gives no equations; these follow from shear lag. Holds for an elastomer far softer than both. No
    measured life checks it.

    Parameters
    ----------
    neutral_distance, pitch, height
        From the centre to the critical joint, between joints, and of the joint. [m]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996).
    """
    die_compliance, tape_compliance = (
        1 / (layer.biaxial_modulus * layer.thickness) for layer in (die, tape)
    )
    compliance = die_compliance + tape_compliance
    reach = neutral_distance * np.sqrt(compliance * elastomer.shear_modulus / elastomer.thickness)
    uncoupled = np.tanh(reach) / reach
    cte = tape.cte - (tape.cte - die.cte) * tape_compliance / compliance * (1 - uncoupled)
    share = np.divide(pitch, neutral_distance)
    rigidity = sum(
        _rigidity(layer.modulus, layer.thickness, layer.poisson) for layer in (die, tape)
    )
    springs = Springs(
        part=share
        * compliance
        / (tape_compliance * (die_compliance + tape_compliance * uncoupled)),
        board=share * _board_stretch(board),
        bending=share
        * (rigidity + _board_rigidity(board))
        / _arm(tape.thickness, height, board) ** 2,
    )
    return springs, cte


def underfill_ratio(
    *,
    stiffness: Real,
    underfill: Layer,
    part: Slab,
    board: Slab,
    neutral_distance: Real,
    pitch: Real,
) -> Array:
    """Return R [-]: underfill divides the joint's free strain by it, and multiplies K by it [1]_.

    The slip between die and substrate follows a sinh, of which the joint takes its share. Holds for
    a bonded underfill as thick as the joint is high, below its glass transition, that expands about
    as solder does. The paper verifies strain, not life.

    Parameters
    ----------
    stiffness
        K without underfill. [N/m]
    neutral_distance, pitch
        From the centre to the critical joint, and between joints. [m]

    References
    ----------
    .. [1] J.-P. Clech, Surface Mount International, 136 (1996), eq 37.
    """
    filled, die, substrate = (
        body.thickness / isotropic_shear_modulus(modulus=body.modulus, poisson=body.poisson)
        for body in (underfill, part, board)
    )
    shear_compliance = filled + (die + substrate) / 3
    reach = np.sqrt(pitch * neutral_distance / (stiffness * shear_compliance))
    return shear_compliance / filled * reach / np.tanh(reach)


def _rigidity(modulus: Real, thickness: Real, poisson: Real) -> Real:
    return modulus * thickness**3 / (12 * (1 - poisson))


def _board_stretch(board: Slab) -> Real:
    return 2 * board.modulus * board.thickness / (1 - board.poisson**2)


def _board_rigidity(board: Slab) -> Real:
    return board.flexural_modulus * board.thickness**3 / (6 * (1 - board.poisson**2))


def _arm(part_thickness: Real, height: Real, board: Slab) -> Real:
    return part_thickness / 2 + height + board.thickness / 2
