"""The ``[holes]`` table of the assembly file."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from solderrel.design.inputs import Input
from solderrel.design.kinds import Choice, Exact, Name, Quantity, Whole
from solderrel.design.laminate import THROUGH_THICKNESS
from solderrel.design.load import Condition
from solderrel.design.sections import InnerTable, Key, Section
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import CYCLES, FRACTION, LENGTH, NUMBER, TEMPERATURE

if TYPE_CHECKING:
    from solderrel.design.assembly import Assembly

QUALITIES = {"poor": 3.5, "marginal": 4.8, "good": 6.7, "superior": 8.7, "extraordinary": 10.0}
"""The index KQ, as Coombs and Holden (2016) name its values."""


@frozen
class _Quality(Quantity):
    """An index, or its name."""

    def read(self, raw: object) -> Input:
        word = str(raw).strip().lower()
        if word in QUALITIES:
            return Input(QUALITIES[word], note=word)
        if not any(map(str.isdigit, word)):
            fix = f"Choose from: {', '.join(QUALITIES)}; or give the index, from 1 to 10."
            raise InputError(f"{quote(raw)} is no quality of plating", fix)
        return super().read(raw)

    def schema(self) -> dict[str, Any]:
        return super().schema() | {"examples": list(QUALITIES)}


_DRILL = Quantity(LENGTH, 0.05, 10)
_PASSES = Whole(least=0, most=20)
_CYCLES = Quantity(CYCLES, 1, 1e9)
_SHAPE = Quantity(NUMBER, 0.5, 30)
_OTHER_LAMINATE = {"material": Key(Name("material"), "A catalog material."), **THROUGH_THICKNESS}
HOLES = Section(
    {
        "drill": Key(_DRILL, "The diameter of a through hole, where no board file gives it."),
        "plating": Key(Quantity(LENGTH, 0.005, 0.2), "The copper on the wall; unstated, 25 um."),
        "quality": Key(
            _Quality(NUMBER, 1, 10),
            f"Of the plating: {', '.join(QUALITIES)}, or the index; unstated, good.",
        ),
        "ductility": Key(Quantity(FRACTION, 2, 100), "Of the plated copper; unstated, 30 %."),
        "reflows": Key(_PASSES, "Passes of reflow, wave and hot-air levelling; unstated, 2."),
        "reflow_peak": Key(Quantity(TEMPERATURE, 130, 300), "Their peak; unstated, 245 C."),
        "beta": Key(_SHAPE, "Weibull shape; unstated, 5."),
        "test.condition": Key(Condition(), "A coupon test's cycle, given as for a part's test."),
        "test.characteristic_cycles": Key(_CYCLES, "The coupons' characteristic (63.2 %) life."),
        "test.mean_cycles": Key(Exact(CYCLES, 1, 1e9), "Or their mean life."),
        "test.first_failure_cycles": Key(_CYCLES, "Or the cycles to the first failure."),
        "test.survived_cycles": Key(_CYCLES, "Or the cycles that every coupon survived."),
        "test.samples": Key(Whole(least=1, most=100_000), "Coupons in the test."),
        "test.beta": Key(_SHAPE, "The test's Weibull shape, for a bound on the life."),
        "test.confidence": Key(Quantity(FRACTION, 50, 99.99), "Confidence of that bound."),
        "test.method": Key(
            Choice(("chamber", "ist")), "In a chamber, or heated by a current; unstated, chamber."
        ),
        "test.reflows": Key(_PASSES, "The passes that the coupons had first; unstated, none."),
        "test.drill": Key(_DRILL, "The coupons' drill; unstated, the board's smallest."),
        "test.board_thickness": Key(
            Quantity(LENGTH, 0.02, 20), "Their thickness; unstated, the board's."
        ),
        "test.differences": Key(
            InnerTable(Section({f"board.{name}": key for name, key in _OTHER_LAMINATE.items()})),
            "Their laminate, as keys of the board, if it is not the product's.",
        ),
    }
)
TABLES = {"holes": HOLES}
SITE_KEYS = {
    **{f"holes.{name}": key for name, key in HOLES.keys.items()},
    "holes.depth": Key(Quantity(FRACTION), "The share of the board that a hole passes through."),
    "holes.length": Key(Quantity(LENGTH), "The length of its barrel."),
}
"""The inputs of a group of holes, beside the board's."""


def if_idle(assembly: "Assembly") -> Iterator[Notice]:
    """Name the laminate's keys that count for nothing without ``[holes]``. Joints heed its tg."""
    typed = [key for key, given in assembly.board.inputs.items() if given.origin == "user"]
    idle = [f"board.{key}" for key in THROUGH_THICKNESS if key in typed and key != "tg"]
    if idle and "holes" not in assembly.tables:
        message = f"Only plated holes use {' and '.join(idle)}. To assess them, add --holes."
        yield Notice("unused-input", message)
