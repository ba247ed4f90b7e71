"""The tables of the assembly file that say how a board is held and shaken."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from solderrel.design.kinds import TEXT, Choice, Flag, Quantity
from solderrel.design.position import POSITION
from solderrel.design.sections import InnerTables, Key, Section
from solderrel.design.shaking import PULSE_KEYS, SPECTRUM_KEYS, OftenThousands
from solderrel.notices import Notice
from solderrel.units import LENGTH, TIME
from solderrel.words import some_of

if TYPE_CHECKING:
    from solderrel.design.assembly import Assembly

MAX_SUPPORTS = 100
MAX_LOADS = 20
EDGES = ("left", "right", "top", "bottom")
EDGE_KINDS = ("supported", "clamped")
POINT_KINDS = ("screw", "pin")

_NAME = Key(TEXT, "A name for reports.")
SUPPORT = Section(
    {
        "edge": Key(Choice(EDGES), "A straight edge that is held, seen from the top."),
        "at": Key(POSITION, "Or a place, from the board's lower left corner."),
        "ref": Key(TEXT, "Or a mounting hole or a part, by its reference."),
        "mounting_holes": Key(Flag(), "Or true, for each of the board's mounting holes."),
        "kind": Key(
            Choice((*EDGE_KINDS, *POINT_KINDS)),
            "How it holds; unstated, an edge is supported and a place is a screw.",
        ),
        "head": Key(Quantity(LENGTH, 1, 40), "The diameter that a screw's head or washer clamps."),
    }
)
VIBRATION = Section(
    {
        "name": _NAME,
        "profile": replace(
            SPECTRUM_KEYS["profile"],
            description="A catalog name, a table's file, or points of frequency and level.",
        ),
        "duration": Key(
            OftenThousands(TIME, 0.01, 1e8), "How long it acts in all, normal to the board."
        ),
        "unit": SPECTRUM_KEYS["unit"],
        "column": Key(TEXT, "The heading of the levels, in a file that has several."),
    }
)
SHOCK = Section(
    {
        "name": _NAME,
        "pulse": replace(
            PULSE_KEYS["pulse"], description='A catalog name, or like "half-sine, 100 g, 6 ms".'
        ),
    }
)
TABLES = {
    "support": InnerTables(SUPPORT, MAX_SUPPORTS),
    "vibration": InnerTables(VIBRATION, MAX_LOADS),
    "shock": InnerTables(SHOCK, MAX_LOADS),
}
_OF_THE_BOARD = ("density", "mass", "damping", "first_mode", "steinberg_span")
_OF_THE_PLATE = ("thickness", "material", "copper_layers", "modulus", "flexural_modulus", "poisson")
RESTS_ON = frozenset(
    {
        *(f"board.{key}" for key in (*_OF_THE_BOARD, *_OF_THE_PLATE)),
        *("kind", "family", "package", "chip_type", "body", "pitch", "sides", "quantity"),
        *("board.size", "board.in_plane_shear_modulus"),
        *("at", "mass", "steinberg_constant", "strain_limit"),
    }
)
"""The keys of the board and of its parts that move a margin."""


def is_shaken(assembly: "Assembly") -> bool:
    """Return whether an assembly has a vibration or a shock. Supports alone load nothing."""
    return bool(assembly.tables.get("vibration") or assembly.tables.get("shock"))


def if_idle(assembly: "Assembly") -> Iterator[Notice]:
    """Name the supports and the board's keys that count for nothing without a load."""
    idle = [f"board.{key}" for key in _OF_THE_BOARD if key in assembly.board.inputs]
    idle += ["[[support]]"] if assembly.tables.get("support") else []
    if idle and not is_shaken(assembly):
        yield Notice(
            "unused-input",
            f"Only vibration and shock use {some_of(idle)}. To assess them, add a [[vibration]] "
            "or a [[shock]].",
        )
