"""The names that a sweep's table and its plot share."""

from typing import Any

from solderrel.commands.sweep.result import ShownAxis, Sweep
from solderrel.render.life_words import allowed
from solderrel.words import trimmed


def axis_title(axis: ShownAxis, gap: str = " ") -> str:
    """Write ``die (mm)``."""
    return f"{axis.key}{gap}({axis.unit})" if axis.unit else axis.key


def value_words(value: Any) -> str:
    """Write a value of an axis."""
    if isinstance(value, float):
        return trimmed(value, 4)
    return str(value).lower() if isinstance(value, bool) else str(value)


def with_unit(axis: ShownAxis, value: Any) -> str:
    """Write ``6.5 mm``."""
    return f"{value_words(value)} {axis.unit or ''}".rstrip()


def life_title(sweep: Sweep) -> str:
    """Say which life the sweep shows."""
    return f"Years to {allowed(sweep.prediction)} of {sweep.ref or 'boards'} failed"
