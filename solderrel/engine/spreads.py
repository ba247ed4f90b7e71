"""How far an assumed input may lie from the truth, and what knowing it is worth."""

from typing import Literal

from solderrel.engine.shown import Range
from solderrel.frozen import frozen


@frozen
class Spread:
    """How far one assumed input may lie from the truth."""

    words: str
    share: float = 0.0
    amount: float = 0.0
    """It may lie this share of its value, plus this amount, to either side."""
    ends: tuple[float, float] | None = None
    """Or else between these."""

    def limits(self, value: float) -> tuple[float, float]:
        width = self.share * abs(value) + self.amount
        return self.ends or (value - width, value + width)


@frozen
class Unknown:
    """An input that was assumed or given with a tolerance, and what knowing it is worth."""

    key: str
    refs: tuple[str, ...]
    """The parts that it belongs to; none for an input of the board or of a load."""
    load: str | None
    description: str
    origin: Literal["assumed", "tolerance"]
    value: float
    low: float
    high: float
    """The value used and the ends that it may have, in ``unit``; of a size, the first side."""
    unit: str | None
    life_factor_low: float
    life_factor_high: float
    """The least and the greatest factor on the board's life between those ends."""
    range_narrowing: float
    """The share by which the ratio of the ends of the board's range falls once it is known."""


@frozen
class IfTested:
    """What a test of a site is worth, if it finds the life that is predicted."""

    refs: tuple[str, ...]
    years_to_target_range: Range
    tested_years_to_target_range: Range
