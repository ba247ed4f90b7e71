"""The bare board as a plate: its outline, stiffness, density and damping."""

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch, Unassessable, assumed, derived
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.rules.board import has_metal_core, has_rigid_board
from solderrel.design.board import Board
from solderrel.design.inputs import Input
from solderrel.design.position import POSITION, lower_left
from solderrel.errors import InputError
from solderrel.fe.board.rings import ring_area
from solderrel.mechanisms.vibration.steinberg import USUAL_SPAN
from solderrel.physics.layer_stack import isotropic_shear_modulus
from solderrel.units import GPA

_FROM_RULES = ("thickness", "flexural_modulus", "poisson")
_CALIBRATIONS = ("mass", "first_mode")
_SMALLEST_PIECE = 0.01
"""As a share of the board's area. A smaller figure is taken for lettering."""
_WOVEN_SHEAR_MODULUS = 4 * GPA
_STIFFEST_ALUMINIUM = 85 * GPA


def outline_rings(board: Board) -> list[Array]:
    """Return the outline and then its cut-outs, from the board's lower left corner."""
    if board.shape is None:
        fix = 'Give a rectangle, such as size = "150 x 100 mm" under [board] in an assembly file.'
        raise InputError(
            f"vibration needs the board's closed outline, but {board.no_shape_reason}",
            f"Mend it in the layout. Or {fix[0].lower()}{fix[1:]}" if board.outline else fix,
        )
    corner = np.array(lower_left(board))
    return [ring - corner for ring in board.shape.rings]


def loose_piece(board: Board) -> str:
    """Say where the outline draws a sizeable piece beside the board; or nothing."""
    if board.shape is None:
        return ""
    least = _SMALLEST_PIECE * ring_area(np.array(board.shape.boundary))
    for ring in map(np.array, board.shape.loose):
        if ring_area(ring) > least:
            middle = (ring.min(axis=0) + ring.max(axis=0)) / 2 - lower_left(board)
            return f"the outline has a loose piece at {POSITION.written(middle.round(4))}"
    return ""


def plate_inputs(board: Board, catalog: Catalog) -> dict[str, Input]:
    """Return the board's inputs that bear on its vibration, each stated or filled in."""
    batch = PartBatch(board.site_inputs, catalog, RULES)
    try:
        numbers = {key: batch.number(f"board.{key}").item() for key in _FROM_RULES}
    except Unassessable as reason:
        raise InputError(f"the board {reason}", "Complete it under [board].") from None
    isotropic = float(
        isotropic_shear_modulus(modulus=numbers["flexural_modulus"], poisson=numbers["poisson"])
    )
    is_woven = not has_rigid_board(batch).item() and isotropic > _WOVEN_SHEAR_MODULUS
    usual = {
        "in_plane_shear_modulus": assumed(_WOVEN_SHEAR_MODULUS, "glass cloth is soft in shear")
        if is_woven
        else derived(isotropic, "as an isotropic solid"),
        "density": _density(batch),
        "damping": assumed(0.02),
        "steinberg_span": assumed(USUAL_SPAN, "4 in"),
    }
    used = {key: batch.used[f"board.{key}"] for key in _FROM_RULES}
    return {
        **{key: Input(numbers[key], given.origin, given.note) for key, given in used.items()},
        **{key: board.inputs.get(key, fallback) for key, fallback in usual.items()},
        **{key: board.inputs[key] for key in _CALIBRATIONS if key in board.inputs},
    }


def _density(batch: PartBatch) -> Input:
    if not has_rigid_board(batch).item():
        return assumed(2000.0, "a laminate with its copper")
    if not has_metal_core(batch).item():
        return assumed(3900.0, "as alumina")
    if batch.number("board.modulus").item() < _STIFFEST_ALUMINIUM:
        return assumed(2700.0, "as aluminium")
    return assumed(8900.0, "as copper")
