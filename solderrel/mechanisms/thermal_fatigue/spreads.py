"""How far a real part may lie from what the rules assume for it. Every figure here is assumed."""

from solderrel.engine.spreads import Spread
from solderrel.units import PPM

SPREADS = {
    "die": Spread("die size", 0.3),
    "body": Spread("body size", 0.15),
    "board.thickness": Spread("thickness", 0.5),
    "board.cte": Spread("expansion", amount=2 * PPM),
    "board.modulus": Spread("modulus", 0.25),
    "cte": Spread("expansion", amount=1 * PPM),
    "die_thickness": Spread("die thickness", 0.3),
    "substrate_thickness": Spread("substrate thickness", 0.3),
    "joint.standoff": Spread("stand-off", 0.25),
    "joint.ball_diameter": Spread("ball diameter", 0.15),
    "joint.pad_diameter": Spread("package pad diameter", 0.15),
    "joint.length": Spread("joint length", 0.25),
    "joint.width": Spread("joint width", 0.2),
    "fillet.height": Spread("fillet height", 0.3),
    "stiffness": Spread("lead stiffness", 0.5),
    "board_rise": Spread("heating of the board", 0.1),
    # From a mixed field population to the shape that Särkkä (2008) takes for a chamber test.
    "beta": Spread("Weibull shape in the field", ends=(3.0, 8.0)),
}
_HELD_KEYS = (
    "board.cte",
    "board.modulus",
    "cte",
    "die_thickness",
    "substrate_thickness",
    "joint.length",
    "joint.width",
    "fillet.height",
    "stiffness",
)
"""The default model has no term of its own for these: their error is in its measured one."""
_HELD_SHARE = 0.5
"""Test vehicles are more alike than products, so their unstated inputs vary half as much."""


def held_half_width(key: str, value: float) -> float:
    """Return how much of a tolerance the default model's measured error already holds."""
    if key not in _HELD_KEYS:
        return 0.0
    low, high = SPREADS[key].limits(value)
    return _HELD_SHARE * (high - low) / 2
