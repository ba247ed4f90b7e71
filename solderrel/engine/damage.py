"""Damage by case, design and load, and Miner's rule over the loads."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from solderrel.arrays import Array, Indices, Real
from solderrel.design.vendor_test import has_test
from solderrel.engine.batches import Outcome, batch_key, stacked
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import RIVAL_LAWS, LifeError
from solderrel.engine.mechanism import Design
from solderrel.engine.service import Service
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.stats.system import EarlierPhase, LifeDistribution
from solderrel.units import DAYS_PER_YEAR

_ARRAYS = ("lives", "yearly", "once", "low", "high", "rivals", "before_service")
_EXACT = LifeError(1.0, 1.0)


@frozen
class LoadPeriods:
    """The years in which each load starts and stops acting."""

    starts: Real = 0.0
    stops: Real = np.inf
    changes: tuple[float, ...] = ()
    """When each phase but the first begins."""

    @classmethod
    def of(cls, cycles: Cycles) -> "LoadPeriods":
        if len(cycles.phase_starts) < 2:
            return cls()
        edges = (*cycles.phase_starts, np.inf)
        spans = [
            (0.0, np.inf) if load.phase is None else edges[load.phase : load.phase + 2]
            for load in cycles.loads
        ]
        starts, stops = np.reshape(spans, (-1, 2)).T
        return cls(starts, stops, cycles.phase_starts[1:])


@frozen(eq=False)
class Damage:
    """The terms of Miner's sum for a whole board.

    Arrays run over cases, designs and loads. A damage of 1 is the characteristic life.

    Where a model refused a design they hold NaN.
    """

    lives: Array
    """Characteristic cycles."""
    yearly: Array
    """While the load's phase lasts."""
    once: Array
    """From the cycles that come once, at the start of life or of their phase."""
    low: Array
    high: Array
    rivals: Array
    """The `LifeError` of each life; the rivals have a further axis."""
    before_service: Array
    """The initial damage that no load did, by case and design, with a last axis of one."""
    sources: Sequence[Sequence[tuple[Outcome, Indices, Indices]]] = ()
    """By design: each outcome behind it, with the design's rows in that and their cases."""
    timing: LoadPeriods = LoadPeriods()

    @classmethod
    def under(
        cls, cycles: Cycles, lives: Array, error: LifeError = _EXACT, initial_damage: Real = 0.0
    ) -> "Damage":
        """Return the terms of Miner's sum, n/N; the last axis of ``lives`` runs over the loads."""
        yearly, once = cycles.per_day * DAYS_PER_YEAR / lives, cycles.count / lives
        low, high, rivals = map(np.asarray, (error.low, error.high, error.rivals))
        before = np.zeros((*yearly.shape[:-1], 1)) + initial_damage
        return cls(lives, yearly, once, low, high, rivals, before, timing=LoadPeriods.of(cycles))

    @cached_property
    def rate(self) -> Array:
        """The damage of a year in the last phase, by case and design."""
        return self._rate_from(max(self.timing.changes, default=0.0))

    @cached_property
    def initial(self) -> Array:
        """The damage at the start of life, by case and design."""
        return self._once_at(0.0) + self.before_service[..., 0]

    @cached_property
    def growth(self) -> LifeDistribution:
        """How the damage of each case and design grows through the phases."""
        earlier = tuple(
            EarlierPhase(stop - start, self._rate_from(start), self._once_at(stop))
            for start, stop in pairwise((0.0, *self.timing.changes))
        )
        return LifeDistribution(self.rate, 1.0, self.initial, earlier=earlier)

    def by(self, years: float) -> Array:
        """Return the damage after some years, by case and design."""
        return self.growth.damage_at(years)

    def shares(self, years: float | None) -> Array:
        """Return each load's share of the damage in some years, or else in the whole life."""
        starts, stops, until = self.timing.starts, self.timing.stops, self._until(years)[..., None]
        acting = np.maximum(np.minimum(until, stops) - starts, 0.0)
        damage = self.once * ((starts == 0) | (until > starts)) + self.yearly * acting
        total = damage.sum(axis=-1, keepdims=True)
        return damage / np.where(total > 0, total, 1.0)

    def phase_shares(self, years: float | None) -> Array:
        """Return each phase's share of that damage, on the last axis."""
        until = self._until(years)
        ends = [np.minimum(until, change) for change in self.timing.changes]
        reached = np.stack([self.growth.damage_at(end) for end in (*ends, until)], axis=-1)
        return np.diff(reached, prepend=0.0) / np.where(reached[..., -1:] > 0, reached[..., -1:], 1)

    def _until(self, years: float | None) -> Array:
        if years is not None:
            return np.asarray(years)
        # A life that never ends has all its damage once the last phase has begun.
        last_begun = np.nextafter(max(self.timing.changes, default=0.0), np.inf)
        whole_life = np.nextafter(self.growth.time_to_damage(1.0), np.inf)
        return np.where(np.isfinite(whole_life), whole_life, last_begun)

    def _rate_from(self, year: float) -> Array:
        acting = (self.timing.starts <= year) & (year < self.timing.stops)
        return (self.yearly if np.all(acting) else self.yearly * acting).sum(axis=-1)

    def _once_at(self, year: float) -> Array:
        return (self.once * np.equal(self.timing.starts, year)).sum(axis=-1)

    def error(self, years: float | None) -> LifeError:
        """Return the error of each whole life, by case and design. The loads err together."""
        shares = self.shares(years)
        sums = (
            (shares / self.low).sum(axis=-1),
            (shares / self.high).sum(axis=-1),
            (shares[..., None] / self.rivals).sum(axis=-2),
        )
        return LifeError(*(1 / np.where(each > 0, each, 1.0) for each in sums))

    def with_lives_times(self, factors: Real) -> "Damage":
        """Return the damage if each life were longer by a factor, given by case and design."""
        by_load = np.asarray(factors)[..., None]
        less = {
            name: getattr(self, name) / by_load for name in ("yearly", "once", "before_service")
        }
        return replace(self, lives=self.lives * by_load, **less)

    def of_designs(self, places: Sequence[int]) -> "Damage":
        """Return the damage of some designs."""
        arrays = {name: getattr(self, name)[:, places] for name in _ARRAYS}
        return replace(self, **arrays, sources=[self.sources[place] for place in places])

    def of_cases(self, cases: Indices | slice) -> "Damage":
        """Return the numbers of some cases."""
        arrays = {name: getattr(self, name)[cases] for name in _ARRAYS}
        return replace(self, **arrays, sources=())

    def with_designs(self, places: Sequence[int], other: "Damage") -> "Damage":
        """Return the damage with that of some designs replaced."""
        arrays = {name: getattr(self, name).copy() for name in _ARRAYS}
        for name, array in arrays.items():
            array[:, places] = getattr(other, name)
        new = dict(zip(places, other.sources, strict=True))
        sources = [new.get(place, old) for place, old in enumerate(self.sources)]
        return replace(self, **arrays, sources=sources)

    def beside(self, other: "Damage") -> "Damage":
        """Return the damage of these designs, and then of some more."""
        arrays: dict[str, Any] = {
            name: np.hstack([getattr(self, name), getattr(other, name)]) for name in _ARRAYS
        }
        return replace(self, **arrays, sources=[*self.sources, *other.sources])

    def refusals(self, design: int) -> Mapping[str, Indices]:
        """Return the reasons why a design has no life, each with the cases that it holds for."""
        found: dict[str, list[Indices]] = {}
        for outcome, _, cases in self.sources[design]:
            if outcome.refusal:
                found.setdefault(outcome.refusal, []).append(cases)
        return {reason: np.concatenate(cases) for reason, cases in found.items()}

    def notices(self, design: int) -> Iterator[tuple[Notice, int]]:
        """Yield the model's warnings for a design, each with the number of its cases."""
        for outcome, rows, _ in self.sources[design]:
            for notice, where in () if outcome.refusal else outcome.parts.notices:
                if amount := int(where[rows % len(where)].any(axis=1).sum()):
                    yield notice, amount


def damage_of(service: Service, designs: Sequence[Design], count: int = 1) -> Damage:
    """Run each design's model in ``count`` cases. Inputs that differ between cases are arrays."""
    shape = count, len(designs), len(service.cycles.names)
    arrays = {name: np.full(shape, np.nan) for name in _ARRAYS}
    arrays["rivals"] = np.ones((*shape, RIVAL_LAWS))
    arrays["before_service"] = np.zeros((*shape[:2], 1))
    sources: list[list[tuple[Outcome, Indices, Indices]]] = [[] for _ in designs]
    for places in _batches(designs):
        first, rows = designs[places[0]], len(places) * count
        inputs = stacked([designs[place].inputs for place in places], count)
        cycles = service.cycles.for_cases(np.arange(rows) % count)
        for outcome in first.mechanism.lives(inputs, cycles, service.catalog, rows, first.tested):
            member, cases = np.divmod(outcome.cases, count)
            owners = places[member]
            if lives := outcome.lives:
                by_load = outcome.spread(lives.cycles)
                terms = Damage.under(outcome.cycles, by_load, lives.error, lives.initial_damage)
                for name, array in arrays.items():
                    array[cases, owners] = getattr(terms, name)
            if count > 1:
                # The steps of a million variants would fill the memory, and nobody reads them.
                outcome = replace(outcome, cycles=service.cycles, lives=None)
            # The rows of one design are adjacent.
            starts = [0, *(np.flatnonzero(np.diff(owners)) + 1).tolist()]
            numbers = np.arange(len(owners))
            for start, end in zip(starts, [*starts[1:], len(owners)], strict=True):
                sources[owners[start]].append((outcome, numbers[start:end], cases[start:end]))
    return Damage(**arrays, sources=sources, timing=LoadPeriods.of(service.cycles))


def life_ratio(before: Real, after: Real) -> Array:
    """Return the factor on life when a damage changes; 1 where there is none either way."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        return np.where(np.equal(before, after), 1.0, np.divide(before, after))


def _batches(designs: Sequence[Design]) -> Iterator[Indices]:
    """Yield the places of designs that are alike in kind."""
    batches: dict[object, list[int]] = {}
    for place, design in enumerate(designs):
        # An anchor belongs to one design, so a tested one stays alone.
        is_tested = has_test(design.inputs)
        key = (
            place
            if is_tested or len(designs) == 1
            else (design.mechanism, batch_key(design.inputs))
        )
        batches.setdefault(key, []).append(place)
    return map(np.array, batches.values())
