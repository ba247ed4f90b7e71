"""What is assumed of a group of holes where nothing is stated."""

from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.rules import board, laminate
from solderrel.design.inputs import Input
from solderrel.engine.spreads import Spread
from solderrel.mechanisms.plated_holes.keys import QUALITIES
from solderrel.units import MICRON, PPM, ZERO_CELSIUS

DEFAULT_BETA = assumed(5.0, "Wu (2011) measured 4.9, 5.7 and 11.9")
HIGH_TG_LAMINATE = "Isola-370HR"
"""It stands for all high-Tg FR-4."""
SPREADS = {
    "board.cte_z": Spread("expansion through its thickness", ends=(45 * PPM, 80 * PPM)),
    "holes.quality": Spread("plating quality", ends=(QUALITIES["marginal"], QUALITIES["superior"])),
}
_DEFAULTS = {
    "holes.plating": assumed(25 * MICRON, "usual for classes 2 and 3 (Coombs and Holden 2016)"),
    "holes.quality": assumed(QUALITIES["good"], "good"),
    "holes.ductility": assumed(0.3, "ANSI/VITA 51.1, Appendix F"),
    "holes.reflows": assumed(2, "one for each side"),
    "holes.reflow_peak": assumed(ZERO_CELSIUS + 245, "usual for lead-free solder"),
}


def _length(holes: PartBatch) -> Input:
    thickness = holes.number("board.thickness")
    if holes.given("holes.depth"):
        return derived(holes.number("holes.depth") * thickness, "its share of the thickness")
    return derived(thickness, "the board's thickness")


def _always(given: Input) -> Rule:
    return lambda _: given


RULES: dict[str, Rule] = {
    "board.thickness": board.RULES["board.thickness"],
    **laminate.RULES,
    **{key: _always(given) for key, given in _DEFAULTS.items()},
    "holes.length": _length,
}
