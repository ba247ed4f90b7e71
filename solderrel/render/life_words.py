"""Lives and the parts that they belong to, in words."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.assembly import Assembly
from solderrel.design.families import chip_words, family_words
from solderrel.design.load import Load
from solderrel.engine.shown import CREDIBLE_YEARS, Range
from solderrel.frozen import frozen
from solderrel.units import DAYS_PER_YEAR
from solderrel.words import MISSING, number, plural, some_of, stated_percent

if TYPE_CHECKING:
    from solderrel.engine.prediction import PartPrediction, Prediction

LONGEST_YEARS = 10_000
"""Where a trend or the arithmetic is the point, lives are written up to this."""
_CHAMBER_SWING, _CHAMBER_PER_DAY = 75.0, 8.0
"""Assumed: no service swings so far [K] so often."""


@frozen
class LifeScale:
    """How lives are written: in years, or under a test condition in its cycles."""

    unit: str = "years"
    per_year: float = 1.0
    longest: float = LONGEST_YEARS

    def life(self, years: float | None, digits: int = 3) -> str:
        if years is None:
            return MISSING
        if math.isinf(years):
            return "never"
        life = years * self.per_year
        return f"over {self.longest:,.0f}" if life > self.longest else number(life, digits)

    def span(self, ends: Range | None) -> str:
        if ends is None or math.isinf(ends.low):
            return MISSING
        if ends.low * self.per_year > self.longest:
            return self.life(ends.low)
        return f"{self.life(ends.low, 2)} to {self.life(ends.high, 2)}"

    def stated(self, years: float) -> str:
        """Write a target, with its unit."""
        amount = float(f"{years * self.per_year:.6g}")
        return f"{amount:,.12g} {plural(amount, self.unit.removesuffix('s'))}"

    def title(self, fraction: str) -> str:
        """Head a column of lives to some fraction failed."""
        return f"{self.unit.capitalize()} to\n{fraction}\nfailed"


years, span = LifeScale().life, LifeScale().span


def life_scale(assembly: Assembly) -> LifeScale:
    """Return the scale that suits an assembly's loads and target."""
    load, target = assembly.only_cycle, assembly.target
    if load and (target.cycles or _is_a_test(load)):
        return LifeScale("cycles", load.per_day * DAYS_PER_YEAR, math.inf)
    longest = CREDIBLE_YEARS
    while longest < 2 * (target.years or 0.0):
        longest *= 10
    return LifeScale(longest=longest)


def _is_a_test(load: Load) -> bool:
    is_harsh = load.swing >= _CHAMBER_SWING and load.per_day >= _CHAMBER_PER_DAY
    return is_harsh or BUILT_IN.find("test", load.name) is not None


def allowed(prediction: Prediction) -> str:
    """Write the target's fraction."""
    return stated_percent(prediction.assembly.target.max_failed.value)


def alike(parts: Iterable[PartPrediction]) -> list[list[PartPrediction]]:
    """Group the parts that were computed as one, keeping the worst first."""
    groups: dict[object, list[PartPrediction]] = {}
    for part in parts:
        groups.setdefault((part.design, part.part.label), []).append(part)
    return list(groups.values())


def leading(groups: list[list[PartPrediction]]) -> list[list[PartPrediction]]:
    """Of sites that fail as one item, keep only the weakest."""
    firsts = {group[0].design.mechanism: group for group in reversed(groups)}
    return [
        group
        for group in groups
        if not (mechanism := group[0].design.mechanism).counts_weakest_only
        or group is firsts[mechanism]
    ]


def refs(group: Sequence[PartPrediction], most: int = 1) -> str:
    """Name the parts of one row."""
    names = [part.ref if part.quantity == 1 else f"{part.ref} x{part.quantity}" for part in group]
    return some_of(names, most)


def kind(part: PartPrediction) -> str:
    """Name a part as its board file does, or by its family, with the size and type of a chip."""
    if part.part.label or part.family != "chip":
        return part.part.label or family_words(part.family)
    return chip_words(part.working.word("package"), part.working.word("chip_type") or "chip")


def identity(group: Sequence[PartPrediction], most: int = 2) -> tuple[str, str]:
    """List the values and the part numbers of one row, as the board's files give them."""
    values = dict.fromkeys(filter(None, (each.part.value for each in group)))
    numbers = dict.fromkeys(filter(None, (each.part.part_number for each in group)))
    return some_of(list(values), most), some_of(list(numbers), most)
