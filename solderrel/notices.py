"""What a reader must be told beside a result."""

from collections.abc import Iterable
from dataclasses import field
from enum import Enum, auto
from typing import TypeVar

from solderrel.frozen import frozen


class Topic(Enum):
    """What a notice is about, where that decides whether it still holds or where it is shown."""

    GENERAL = auto()
    LEVEL_OF_LIFE = auto()
    """The model's own level of life, which a test of the part replaces."""
    OWN_TEST = auto()
    """The test that the part is anchored on."""
    TEST_BOARD = auto()
    """What that test's board was, which is known where whole products are tested."""
    OUTSIDE_FIT = auto()
    """An input beyond what a set of constants was fitted on."""
    RECALLED = auto()
    STAND_IN = auto()
    """The part is modelled as another kind."""
    OPEN_KIND = auto()
    """The board's files do not settle what the part is."""
    ESTIMATED_BODY = auto()
    NO_THICKNESS = auto()
    """The board's file gives none, which is no matter once one is stated."""
    LEFT_OUT = auto()
    """Something stated that the life does not include."""
    TOLERANCES = auto()
    OTHER_PARTS = auto()
    """The parts that could not be assessed; of no concern to one that was."""
    LOG_STRETCH = auto()
    BARE_AIR = auto()
    """A log is of the air alone, with nothing said of the box or the power."""
    STEADY_AIR = auto()
    """A log's air hardly swings, which is no fault where the power makes the cycles."""
    UNREAD_COLUMNS = auto()
    """Of a log, unless a mission goes on to read some of them."""
    POWER = auto()
    """When the parts are powered, where that is assumed or switches nothing."""
    BOARD_HEAT = auto()
    """How the rises under the parts were worked out."""
    STANDING = auto()
    """A caveat of the method, which is the same in every run that uses it."""
    HOW_READ = auto()
    """What was found in a file, where nothing was amiss."""
    NOT_COVERED = auto()
    """A load on a part that no mechanism assesses."""


@frozen
class Notice:
    """Something to know about a result. The code is stable; the message is for people."""

    code: str
    message: str
    topic: Topic = field(default=Topic.GENERAL, repr=False)
    proviso: str = field(default="", repr=False)
    """An assumption on which a pass hangs, in a few words for the headline."""


class Doubt(Notice):
    """A reason why a pass cannot be signed. Its message says what would settle it.

    It travels with the other notices of a log, a board or a part, and the engine finds it there.
    """


_STANDING = (Topic.HOW_READ, Topic.LOG_STRETCH, Topic.OTHER_PARTS, Topic.STANDING)
"""The same from run to run, or said elsewhere in other words."""


def is_particular(notice: Notice) -> bool:
    """Tell a warning about this run from a doubt, and from what every run would say."""
    return notice.topic not in _STANDING and not isinstance(notice, Doubt)


def doubts_among(notices: Iterable[Notice]) -> tuple[Doubt, ...]:
    return tuple(notice for notice in notices if isinstance(notice, Doubt))


_Notice = TypeVar("_Notice", bound=Notice)


def apart_from(topic: Topic, notices: Iterable[_Notice]) -> tuple[_Notice, ...]:
    """Return the notices that are about anything else."""
    return tuple(notice for notice in notices if notice.topic is not topic)
