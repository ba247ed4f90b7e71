"""Thermal-cycling tests with a measured life, against which models are scored and fitted."""

from collections.abc import Hashable

from solderrel.design.families import DIE_SIZED
from solderrel.design.inputs import Inputs
from solderrel.design.load import Load
from solderrel.frozen import frozen

WEIGHT_OF_GRADE = {"A": 1.0, "B": 0.5, "C": 0.2}
_OF_ONE_RUN = ("solder", "test.beta")


@frozen
class MeasuredTest:
    """A model sees only ``inputs`` and ``load``."""

    id: str
    source: str
    """The publication or laboratory, in short. Its tests share their errors."""
    inputs: Inputs
    """The part's keys, its solder, and the board's keys as ``board.KEY``."""
    load: Load
    cycles: float | None = None
    """The characteristic life, converted if another was stated; a bound unless ``failed``."""
    life_kind: str = "eta"
    failed: bool = True
    grade: str = "B"
    """A is first-hand and fully described, B lacks an input, and C is only a trend."""

    @property
    def is_scored(self) -> bool:
        """Whether it gives a life, and not just a bound on one."""
        return self.failed and self.cycles is not None

    @property
    def weight(self) -> float:
        """By its grade, and halved where the size of the body is not known."""
        is_sized = "body" in self.inputs or ("die" in self.inputs and self.family in DIE_SIZED)
        return WEIGHT_OF_GRADE[self.grade] * (1.0 if is_sized else 0.5)

    @property
    def design(self) -> Hashable:
        """What is the same in tests of one assembly, whatever their solder and cycle."""
        keys = self.inputs.keys() - _OF_ONE_RUN
        return self.source, frozenset((key, self.inputs[key].value) for key in keys)

    @property
    def family(self) -> str:
        return self.inputs["family"].value

    @property
    def solder(self) -> str:
        return self.inputs["solder"].value


@frozen
class MeasuredPair:
    """The life of one assembly over that of another which differs in one respect."""

    id: str
    varied: str
    first: MeasuredTest
    second: MeasuredTest
    ratio: float
    is_independent: bool
    """False where both lives are also rows of the table of tests."""


@frozen
class SkippedTest:
    id: str
    reason: str


@frozen
class MeasuredTests:
    tests: tuple[MeasuredTest, ...]
    skipped: tuple[SkippedTest, ...] = ()
    file: str = ""
    """Empty for the published tests that ship with the program."""
    unread_columns: tuple[str, ...] = ()
