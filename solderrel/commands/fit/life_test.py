"""The results of a life test, as read from a file and ready to be fitted."""

from collections.abc import Mapping
from typing import Literal

from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.stats.life_data import LifeData

UNGROUPED = "all"
MAX_DISTINCT_LIVES = 20_000


@frozen
class ChainLife:
    """One daisy chain. ``cycles`` is its failure, or the last cycle that it survived."""

    chain: str
    group: str
    status: Literal["failed", "survived", "excluded"]
    cycles: float
    last_good: float | None = None
    rule: Literal["event", "drift"] | None = None
    event_cycles: float | None = None
    drift_cycles: float | None = None
    unconfirmed_cycles: float | None = None
    initial_ohms: float | None = None


@frozen
class LifeTest:
    """``read_as`` says how the file was understood, and ``unit`` what its times count."""

    source: str
    groups: Mapping[str, LifeData]
    read_as: str
    unit: str = "cycles"
    criterion: str | None = None
    chains: tuple[ChainLife, ...] = ()
    warnings: tuple[Notice, ...] = ()


def check_distinct_lives(count: int) -> None:
    """Refuse more different lives than a fit can bound in seconds."""
    if count > MAX_DISTINCT_LIVES:
        raise InputError(
            f"has more than {MAX_DISTINCT_LIVES:,} different lives, the limit",
            "Round them, or split the file.",
        )
