"""Options that hold a quantity with its unit."""

from contextlib import AbstractContextManager

from solderrel.errors import located
from solderrel.units import Dimension, parse


def option_named(name: str) -> AbstractContextManager[None]:
    """Name the option in any input error raised inside the block."""
    return located(place=name)


def quantity(text: str, dimension: Dimension, option: str) -> float:
    """Return the SI value of an option such as ``--side "25 mm"``."""
    with option_named(option):
        return parse(text, dimension)
