"""What a laminate does through its thickness: keys of the board, and of a catalog material."""

from solderrel.design.kinds import Quantity
from solderrel.design.sections import Key
from solderrel.units import EXPANSION, MODULUS, TEMPERATURE

THROUGH_THICKNESS = {
    "cte_z": Key(
        Quantity(EXPANSION, 5, 400), "Expansion through the thickness, below the glass transition."
    ),
    "cte_z_above_tg": Key(Quantity(EXPANSION, 5, 800), "The same above the glass transition."),
    "tg": Key(Quantity(TEMPERATURE, 50, 400), "The laminate's glass transition."),
    "modulus_z": Key(Quantity(MODULUS, 0.1, 500), "Modulus through the thickness."),
}
THROUGH_THICKNESS_KEYS = tuple(f"board.{name}" for name in THROUGH_THICKNESS)
