"""What would make plated holes last longer. One process makes them all, so each is of the board."""

from collections.abc import Iterator

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.laminate import is_grade_unknown
from solderrel.design.inputs import Input
from solderrel.engine.changes import SMALLER_SWING, Change
from solderrel.engine.readings import OpenQuestion
from solderrel.mechanisms.plated_holes.keys import QUALITIES
from solderrel.mechanisms.plated_holes.rules import HIGH_TG_LAMINATE
from solderrel.notices import Doubt
from solderrel.units import EXPANSION, TEMPERATURE

_PRACTICE = "the model hardly sees it, though in practice {} last much longer"
HARDLY_SEEN = {
    "holes.plating": _PRACTICE.format("holes with thicker plating"),
    "holes.drill": _PRACTICE.format("wider holes"),
    **dict.fromkeys(
        ("board.thickness", "holes.length", "holes.depth"), _PRACTICE.format("shorter holes")
    ),
}
_SWELLING = ("cte_z", "cte_z_above_tg", "tg")
_FEWEST_REFLOWS = 2
_LEAST_GAIN = 1.05


def changes_for(holes: PartBatch) -> Iterator[Change]:
    """Yield the changes that suit a group of holes."""
    better = _high_tg(holes)
    cte, above, tg = (given.value for given in better.values())
    if holes.number("board.cte_z").item() > _LEAST_GAIN * cte:
        yield Change(
            "better-laminate",
            f"A high-Tg laminate: {EXPANSION.format(cte)} through its thickness, "
            f"Tg {TEMPERATURE.format(tg)}",
            better,
            scope="board",
            caveat=f"As {HIGH_TG_LAMINATE}, with {EXPANSION.format(above)} above Tg. It is the "
            "lower expansion that helps: check it on the data sheet.",
        )
    if (passes := holes.value("holes.reflows")) > _FEWEST_REFLOWS:
        yield Change(
            "fewer-reflows",
            f"Reflows {passes} to {passes - 1}",
            {"holes.reflows": Input(passes - 1)},
            scope="board",
            caveat="One published test found a pass to cost three times what the model says.",
        )
    quality = holes.number("holes.quality").item()
    name = next((name for name, index in QUALITIES.items() if index > _LEAST_GAIN * quality), None)
    if name and not holes.given("test.condition"):
        yield Change(
            "plating-quality",
            f"Plating of {name} quality",
            {"holes.quality": Input(QUALITIES[name])},
            scope="board",
            caveat="Only a coupon test shows that a maker reaches it.",
            is_advisable=False,
        )
    yield SMALLER_SWING
    yield Change("plating", "Thicker plating", why_unranked=HARDLY_SEEN["holes.plating"])
    yield Change("drill", "A wider drill", why_unranked=HARDLY_SEEN["holes.drill"])


def laminate_question(holes: PartBatch) -> OpenQuestion | None:
    """Return the board as high-Tg FR-4, if nothing says that it is not."""
    if not is_grade_unknown(holes) or (holes.given("board.cte_z") and holes.given("board.tg")):
        return None
    why = (
        "the coupons' result gives the holes another life"
        if holes.given("test.condition")
        else "plated holes last longer"
    )
    doubt = Doubt(
        "unknown-laminate",
        f"The laminate is not known, and decides the verdict: {why} in high-Tg FR-4 than in the "
        "standard kind that is assumed. State board.material, or board.cte_z and board.tg from its "
        "data sheet.",
    )
    unstated = {key: given for key, given in _high_tg(holes).items() if not holes.given(key)}
    return OpenQuestion(unstated, doubt)


def _high_tg(holes: PartBatch) -> dict[str, Input]:
    listed = holes.catalog.entry("material", HIGH_TG_LAMINATE)
    return {f"board.{key}": Input(listed[key]) for key in _SWELLING}
