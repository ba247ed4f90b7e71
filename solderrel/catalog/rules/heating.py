"""A powered part's rises: from its watts, or the one from the other."""

import numpy as np

from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.rules.body import has_ceramic_body
from solderrel.design.families import LEADED
from solderrel.design.inputs import Input
from solderrel.units import MM

_TO_THE_BOARD = {
    "a soldered tab or pad": 15.0,
    "two end joints": 66.0,
    "bare silicon on bumps": 60.0,
    "balls or lands": 200.0,
    "leads": 250.0,
}
"""Assumed, from the run of data sheets: K/W times the side of a square of the body's area in mm.

That gives 2.7 K/W for a 5 x 6 mm power QFN, 58 for an 0603, 15 for a 2512, 12 for a 17 mm BGA and
57 for an SO-8.
"""


def _heat_path(parts: PartBatch) -> str:
    family = parts.family
    has_pad = parts.given("tab") or parts.switched_on("exposed_pad")
    if has_pad or family == "led":
        return "a soldered tab or pad"
    if family == "chip":
        return "two end joints"
    if family in ("wlcsp", "flip-chip"):
        return "bare silicon on bumps"
    return "leads" if family in LEADED else "balls or lands"


def _thermal_resistance(parts: PartBatch) -> Input:
    path, (length, width) = _heat_path(parts), parts.sides("body")
    return assumed(
        _TO_THE_BOARD[path] * MM / np.sqrt(length * width),
        f"usual for a body of this size whose heat leaves through {path}",
    )


def _temperature_rise(parts: PartBatch) -> Input:
    if not parts.given("dissipation"):
        return derived(parts.number("board_rise"), "that of the board under it")
    own = parts.number("dissipation") * parts.number("thermal_resistance")
    return derived(
        parts.number("board_rise") + own, "the board's rise + dissipation x thermal_resistance"
    )


def _board_rise(parts: PartBatch) -> Input:
    if parts.given("spreading_resistance") and parts.given("dissipation"):
        own = parts.number("dissipation") * parts.number("spreading_resistance")
        return derived(
            parts.number("neighbour_rise") + own,
            "neighbour_rise + dissipation x spreading_resistance",
        )
    if not parts.given("temperature_rise"):
        parts.refuse("its watts need a board_rise, or its place on the board")
    # A warm board strains a body that expands less than it does; a cool board strains any other.
    share = 0.9 if has_ceramic_body(parts) else 0.5
    return assumed(
        share * parts.number("temperature_rise"),
        f"{share} of the part's rise: of 0.5 and 0.9, the worse for this body",
    )


RULES: dict[str, Rule] = {
    "thermal_resistance": _thermal_resistance,
    "temperature_rise": _temperature_rise,
    "board_rise": _board_rise,
}
