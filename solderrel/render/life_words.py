"""Lives and the parts that they belong to, in words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from solderrel.engine.shown import Range
from solderrel.words import MISSING, number, stated_percent

if TYPE_CHECKING:
    from solderrel.engine.prediction import PartPrediction, Prediction

LONGEST_YEARS = 10_000
"""Beyond this a fatigue life says only that the part is not the limit."""
_CHIP_TYPES = {"resistor": "res", "capacitor": "cap", "inductor": "ind"}


def years(value: float | None, digits: int = 3) -> str:
    """Write a life in years."""
    if value is None:
        return MISSING
    if math.isinf(value):
        return "never"
    return f">{LONGEST_YEARS:,}" if value > LONGEST_YEARS else number(value, digits)


def span(ends: Range | None) -> str:
    """Write a range of years."""
    if ends is None or math.isinf(ends.low):
        return MISSING
    if ends.low > LONGEST_YEARS:
        return years(ends.low)
    return f"{years(ends.low, 2)} to {years(ends.high, 2)}"


def allowed(prediction: Prediction) -> str:
    """Write the target's fraction."""
    return stated_percent(prediction.assembly.target.max_failed.value)


def alike(parts: Iterable[PartPrediction]) -> list[list[PartPrediction]]:
    """Group the parts that were computed as one, keeping the worst first."""
    groups: dict[object, list[PartPrediction]] = {}
    for part in parts:
        groups.setdefault((part.design, part.part.label), []).append(part)
    return list(groups.values())


def refs(group: Sequence[PartPrediction], most: int = 2) -> str:
    """Name the parts of one row."""
    names = [part.ref if part.quantity == 1 else f"{part.ref} x{part.quantity}" for part in group]
    return (
        ", ".join(names)
        if len(names) <= most
        else f"{', '.join(names[: most - 1])} +{len(names) - most + 1}"
    )


def kind(part: PartPrediction) -> str:
    """Name a part as its board file does, or by its family, with the size and type of a chip."""
    if part.part.label or part.family != "chip":
        return part.part.label or part.family
    size, chip_type = part.working.word("package"), part.working.word("chip_type") or "chip"
    return f"{size} {_CHIP_TYPES.get(chip_type, chip_type)}" if size.isdigit() else chip_type
