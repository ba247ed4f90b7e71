"""The damage that a part takes when its inputs or its loads are other than stated."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array, Indices, Real
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Size
from solderrel.design.load import varied_load
from solderrel.engine.cycles import Cycles
from solderrel.engine.distribution import damage
from solderrel.engine.prediction import PartPrediction
from solderrel.mechanisms.thermal_fatigue.models.registry import SLOW_MODELS
from solderrel.mechanisms.thermal_fatigue.parts import assess, inputs_of
from solderrel.notices import Notice
from solderrel.stats.system import LifeDistribution
from solderrel.units import DAYS_PER_YEAR, ZERO_CELSIUS

LoadChanges: TypeAlias = Mapping[int, Mapping[str, Real]]
"""New values by a load's place and key. An array has one entry for each case."""

_COLDEST = ZERO_CELSIUS - 200 - 1e-9
_CYCLE_FIELDS = {"cold": ("board_cold", "part_cold"), "hot": ("board_hot", "part_hot")}


@dataclass(frozen=True)
class Damage:
    """One part's damage in each case; NaN where the model refused the case."""

    rate: Array
    """A year; 1 is the characteristic life."""
    spent: Array
    low: Array
    high: Array
    """The factors on life that bound the model's range."""
    used: dict[str, Input] = field(default_factory=dict)
    refusals: list[tuple[str, Indices]] = field(default_factory=list)
    notices: list[tuple[Notice, Indices]] = field(default_factory=list)

    def by(self, years: float) -> Array:
        """Return the damage after some years."""
        return self.spent + self.rate * years


@dataclass(frozen=True)
class Service:
    """An assembly's loads, with what a model needs to assess a part under them."""

    assembly: Assembly
    catalog: Catalog
    cycles: Cycles
    impossible: NDArray[np.str_]
    """By case: why its loads cannot be, or nothing."""

    @classmethod
    def of(cls, assembly: Assembly, catalog: Catalog) -> "Service":
        years = assembly.target.years
        cycles = Cycles.of(assembly.loads, years * DAYS_PER_YEAR if years else None)
        return cls(assembly, catalog, cycles, np.array(""))

    def with_loads(self, changes: LoadChanges, count: int = 1) -> "Service":
        """Return the service with other values in its loads."""
        arrays: dict[str, Array] = {}
        impossible = self.impossible
        for column, values in changes.items():
            numbers, fits = varied_load(self.assembly.loads[column], values)
            impossible = np.where(fits, impossible, "its dwells need more than 24 hours a day")
            impossible = np.where(numbers["cold"] < _COLDEST, "it is below -200 C", impossible)
            numbers["cold"] = np.maximum(numbers["cold"], _COLDEST)
            for key, number in numbers.items():
                for name in _CYCLE_FIELDS.get(key, (key,)):
                    if name not in arrays:
                        arrays[name] = np.repeat(getattr(self.cycles, name), count, axis=0)
                    arrays[name][:, column] = number
        cycles = replace(self.cycles, **arrays)  # type: ignore[arg-type]
        return replace(self, cycles=cycles, impossible=impossible)

    def damage(self, inputs: Inputs, count: int = 1, *, tested: Inputs | None = None) -> Damage:
        """Assess ``count`` variants of a part at once. An anchor stays with the ``tested`` part."""
        rate, spent, low, high = np.full((4, count), np.nan)
        result = Damage(rate, spent, low, high)
        for outcome in assess(inputs, self.cycles, self.catalog, count, tested=tested):
            cases, lives = outcome.cases, outcome.lives
            if lives is None:
                result.refusals.append((outcome.refusal, cases))
                continue
            cycles = outcome.spread(lives.cycles)
            rate[cases], spent[cases] = damage(outcome.cycles, cycles)
            total = result.by(self.horizon)[cases]
            for ends, factors in ((low, lives.low), (high, lives.high)):
                yearly, once = damage(outcome.cycles, cycles * factors)
                ends[cases] = life_ratio(total, once + yearly * self.horizon)
            result.used.update(outcome.parts.used)
            for notice, where in outcome.parts.notices:
                result.notices.append(
                    (notice, cases[where.any(axis=1) | np.zeros_like(cases, bool)])
                )
        return result

    @property
    def horizon(self) -> float:
        """The years over which damage is compared. Only one-time loads make the choice matter."""
        return self.assembly.target.years or 10.0


def slow_refs(assembly: Assembly, catalog: Catalog) -> list[str]:
    """Return the parts whose model takes seconds for each run."""
    return [
        part.ref
        for part in assembly.parts
        if inputs_of(assembly, part, catalog)["model"].value in SLOW_MODELS
    ]


def life_ratio(before: Real, after: Real) -> Array:
    """Return the factor on life when a damage changes; 1 where there is none either way."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.where(np.equal(before, after), 1.0, np.divide(before, after))


def first_number(given: Input) -> float:
    """Return a number, or the first side of a size."""
    return float(np.ravel(given.value)[0])


def with_numbers(key: str, numbers: Real, like: Input | None = None) -> Input:
    """Return an input with other values. A size keeps its proportions, or else is square."""
    if not isinstance(KEYS[key].kind, Size):
        return Input(numbers)
    first, second = np.ravel(like.value)[:2] if like else (1.0, 1.0)
    sides = numbers, numbers * (second / first)
    return Input(np.stack(sides, axis=-1) if np.ndim(numbers) else sides)


def designs_of(parts: Iterable[PartPrediction]) -> tuple[list[list[PartPrediction]], Indices]:
    """Group the parts that were computed as one, worst first; and give each part's group."""
    places: dict[int, int] = {}
    groups: list[list[PartPrediction]] = []
    index = []
    for part in parts:
        place = places.setdefault(id(part.trace), len(groups))
        if place == len(groups):
            groups.append([])
        groups[place].append(part)
        index.append(place)
    return groups, np.array(index, np.intp)


def damage_by_design(wear: LifeDistribution, index: Indices) -> tuple[Array, Array]:
    """Return each design's damage a year and that spent once, from the wear of the parts."""
    firsts = np.unique(index, return_index=True)[1]
    return wear.rate[firsts], np.broadcast_to(wear.spent, wear.rate.shape)[firsts]


def catalog_of(parts: Sequence[PartPrediction]) -> Catalog:
    """Return the catalog that some parts were assessed with."""
    return parts[0].trace.outcome.parts.catalog
