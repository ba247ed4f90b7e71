"""How far a real part may lie from what the rules assume for it. Every figure here is assumed."""

from dataclasses import dataclass
from typing import Literal

from solderrel.units import PPM

_HELD_SHARE = 0.5
"""Test vehicles are more alike than products, so their unstated inputs vary half as much."""


@dataclass(frozen=True)
class Spread:
    words: str
    share: float = 0.0
    amount: float = 0.0
    """It may lie this share of its value, plus this amount, to either side."""
    own_term: bool = False
    """Whether the default model widens its range while this input is missing."""

    def half_width(self, value: float) -> float:
        return self.share * abs(value) + self.amount


SPREADS = {
    "die": Spread("die size", 0.3, own_term=True),
    "body": Spread("body size", 0.15, own_term=True),
    "board.thickness": Spread("thickness", 0.5, own_term=True),
    "board.cte": Spread("expansion", amount=2 * PPM),
    "board.modulus": Spread("modulus", 0.25),
    "cte": Spread("expansion", amount=1 * PPM),
    "die_thickness": Spread("die thickness", 0.3),
    "substrate_thickness": Spread("substrate thickness", 0.3),
    "joint.standoff": Spread("stand-off", 0.25, own_term=True),
    "joint.ball_diameter": Spread("ball diameter", 0.15, own_term=True),
    "joint.pad_diameter": Spread("package pad diameter", 0.15, own_term=True),
    "joint.length": Spread("joint length", 0.25),
    "joint.width": Spread("joint width", 0.2),
    "fillet.height": Spread("fillet height", 0.3),
    "stiffness": Spread("lead stiffness", 0.5),
    "board_rise": Spread("heating of the board", 0.1),
}


@dataclass(frozen=True)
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


def held_half_width(key: str, value: float) -> float:
    """Return how much of a tolerance the default model's measured error already holds."""
    spread = SPREADS.get(key)
    if spread is None or spread.own_term or key == "board_rise":
        return 0.0
    return _HELD_SHARE * spread.half_width(value)
