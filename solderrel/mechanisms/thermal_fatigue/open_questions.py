"""What is assumed in carrying a part's test, and becomes a doubt where the verdict hangs on it."""

from collections.abc import Iterator

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.board import has_rigid_board
from solderrel.catalog.solders import is_like
from solderrel.design.inputs import Input, value_or
from solderrel.engine.readings import OpenQuestion
from solderrel.notices import Doubt, Topic

_SHAPE = Doubt(
    "test-shape-decides",
    "A test scattered more than the field is assumed to, and its Weibull shape would give another "
    "verdict. State the part's beta, or give --beta.",
)
_SOLDER = Doubt(
    "test-solder-decides",
    "A test was in another kind of solder, and the verdict rests on the model's ratio between the "
    "two, which no model gets right. A test in the product's solder would settle it.",
)
_BOARD = Doubt(
    "test-board-decides",
    "A test is taken to have been on a metal or ceramic board like the product's. Had it been on "
    "FR-4, the verdict would differ. State test.board_material.",
    Topic.TEST_BOARD,
)


def questions_about_test(part: PartBatch) -> Iterator[OpenQuestion]:
    """Yield what else may be true of a tested part."""
    inputs = part.inputs
    beta, in_test = inputs["beta"], value_or(inputs, "test.beta", None)
    is_assumed = beta.origin == "default" and "failure_free" not in inputs
    if is_assumed and in_test and in_test < beta.value:
        yield OpenQuestion({"beta": Input(in_test)}, _SHAPE)
    solder = inputs["solder"]
    tested = part.catalog.entry("solder", value_or(inputs, "test.solder", solder.value))
    if not is_like(tested, part.solder):
        yield OpenQuestion({"test.solder": solder}, _SOLDER)
    if "test.board_material" not in inputs and has_rigid_board(part).any():
        yield OpenQuestion({"test.board_material": Input("FR-4")}, _BOARD)
