"""The stiffness that one joint of a leadless part works against (Clech 1996, eqs 18-23 and 37).

Lengths are in metres, moduli in Pa and stiffnesses in N/m.
"""

from dataclasses import dataclass

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.physics.layer_stack import Layer, isotropic_shear_modulus


@dataclass(frozen=True)
class Slab:
    """A part or a board: thickness [m], moduli in tension and flexure [Pa], Poisson's ratio."""

    thickness: Real
    modulus: Real
    flexural_modulus: Real
    poisson: Real


@dataclass(frozen=True)
class Springs:
    """K1, K2 and K3 [N/m]: the part stretches, the board stretches, and both bend."""

    part: Array
    board: Array
    bending: Array

    def in_series(self, *, mirrored: bool = False) -> Array:
        """Return K. Mirrored parts share the board's stretch and cannot bend it (eqs 18, 19)."""
        if mirrored:
            return 1 / (1 / self.part + 2 / self.board)
        return 1 / (1 / self.part + 1 / self.board + 1 / self.bending)


def plate_springs(
    *, part: Slab, board: Slab, neutral_distance: Real, pitch: Real, height: Real
) -> Springs:
    """Return the springs of a square or area-array part (eqs 20, 21).

    The board terms take 1 - ν², for a ring load on an endless plate. The paper prints 1 - ν,
    which does not give its own worked example.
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
    """Return the springs of a part with two terminals (eqs 22, 23)."""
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

    Die and tape stretch, and the elastomer between them shears, with a free edge. The paper
    describes this model without equations; these follow from shear lag.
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
    """Return R: underfill divides the joint's free strain by it, and multiplies K by it (eq 37).

    ``stiffness`` is K without underfill, and the underfill's thickness is the joint's height.
    The slip between die and substrate follows a sinh, of which the joint takes its share.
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
