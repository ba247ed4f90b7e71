"""From a temperature record to its cycles, and from those to a few loads."""

from collections.abc import Callable
from dataclasses import replace
from typing import Self

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.catalog.constant_sets import norris_landzberg_constants
from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.load import Load
from solderrel.engine.counting.cycle_names import cycle_names
from solderrel.frozen import frozen
from solderrel.physics.acceleration import norris_landzberg_factor
from solderrel.stats import cycle_bins
from solderrel.stats.cycle_timing import time_cycles
from solderrel.stats.rainflow import Rainflow, count_cycles, from_highest
from solderrel.units import DAY, HOUR, YEAR, ZERO_CELSIUS

MOST_TIMED_CYCLES = 20_000
MOST_LOADS = 128
REFERENCE_MODEL = "norris-landzberg-pan"
"""The catalog's constants by which cycles are weighed. They need no part."""
_GENTLEST_EXPONENT = 1.5
"""Assumed: no model weighs small swings more than this power does."""
_GENTLE_SHARE = 0.3
_SENSITIVITIES = np.array([1.0, 0.03, 0.25, 0.25, 0.07])
"""Tuned on thirteen logs: how far a model departs from the reference model, in ln(damage), for a
unit step in ln(swing), the hot end [K], and the logarithms of hot dwell, cold dwell and ramp."""
_SPREAD_LEFT = 0.003
_FEW_CYCLES = 12
"""Up to this many, only cycles that are alike share a load."""
_LEAST_SWING = 1e-3
_SHORTEST_TIME, _LONGEST_TIME = 1e-3, 10 * YEAR


@frozen
class RecordedCycles:
    """A record's cycles, in kelvin and seconds. Where there are very many, a fair sample."""

    cold: Array
    hot: Array
    hot_dwell: Array
    cold_dwell: Array
    ramp: Array
    count: Array
    duration: Array
    """There and back: twice the time between its two ends, or that of its dwells and ramps."""
    cold_sample: Indices
    hot_sample: Indices

    @property
    def swing(self) -> Array:
        return self.hot - self.cold

    @property
    def damage(self) -> Array:
        """The damage of each entry, all its count included, by the reference model's own scale."""
        return self.count * reference_damage(self.swing, self.hot, self.hot_dwell)

    def pick(self, which: Indices) -> Self:
        return type(self)(*(array[which] for array in vars(self).values()))


@frozen
class Counted:
    swings: Array
    counts: Array
    """Of every cycle, not of the sample."""
    cycles: RecordedCycles


def reference_damage(swing: Array, hot: Array, hot_dwell: Array) -> Array:
    """Return the damage of one cycle, as a multiple of that of 0 to 100 °C with an hour's dwell."""
    entry = BUILT_IN.entry("constants", REFERENCE_MODEL)
    return 1 / norris_landzberg_factor(
        range_ratio=swing / 100,
        frequency_ratio=HOUR / hot_dwell,
        field_peak=hot,
        test_peak=ZERO_CELSIUS + 100,
        constants=norris_landzberg_constants(entry),
    )


def load_damage(load: Load) -> float:
    """Return a load's damage by the reference model, in a day or in all."""
    each = reference_damage(*np.array([load.swing, load.hot, load.hot_dwell]))
    return float(each) * (load.per_day or load.count)


def count_repeating(times: Array, temperatures: Array, period: float) -> Counted:
    """Count a record that starts again after ``period``, so that every cycle closes."""
    order = from_highest(temperatures)
    top, values, clock = order[0], temperatures[order], times[order]
    del order
    clock[times.size - top :] += period
    found = count_cycles(values)
    # The residue is the fall from the top and the rise back to it: one whole cycle.
    whole = Rainflow(found.first[:-1], found.second[:-1], np.ones(found.count[:-1].size))
    del found
    counted = _measure(clock, values, whole, closed=True)
    cold, hot = (
        (sample + top) % times.size
        for sample in (counted.cycles.cold_sample, counted.cycles.hot_sample)
    )
    return replace(counted, cycles=replace(counted.cycles, cold_sample=cold, hot_sample=hot))


def count_once(times: Array, temperatures: Array) -> Counted:
    """Count a record that happens once, leaving its residue as half cycles."""
    return _measure(times, temperatures, count_cycles(temperatures), closed=False)


@frozen
class Groups:
    """Alike cycles, the most damaging group first.

    A group lies at the middle of its cycles' damage, and its count is set to do the same damage,
    so it is an equivalent count, not the number of those cycles.
    """

    cold: Array
    hot: Array
    times: dict[str, Array]
    """The dwells, the ramp and the duration."""
    count: Array
    mean: Callable[[Array], Array]
    """Takes a value of each cycle to the middle of each group."""


def grouped(
    cycles: RecordedCycles, days: float | None, most: int = MOST_LOADS, feature: Array | None = None
) -> Groups:
    """Group some cycles; ``days`` is None for once only. They may differ in one more feature."""
    damage = cycles.damage
    gentle = cycles.count * cycles.swing**_GENTLEST_EXPONENT
    timing = np.log([cycles.hot_dwell, cycles.cold_dwell, cycles.ramp])
    features = np.column_stack((np.log(cycles.swing), cycles.hot, *timing)) * _SENSITIVITIES
    if feature is not None:
        features = np.column_stack((features, feature))
    weights = (1 - _GENTLE_SHARE) * damage / damage.sum() + _GENTLE_SHARE * gentle / gentle.sum()
    spread = _SPREAD_LEFT if weights.size > _FEW_CYCLES else 1e-12
    groups = cycle_bins.group(features, weights, tolerance=spread, most=most)
    groups.sort(key=lambda members: -damage[members].sum())
    owner = np.empty(damage.size, np.intp)
    owner[np.concatenate(groups)] = np.repeat(np.arange(len(groups)), list(map(len, groups)))
    total = np.bincount(owner, damage)

    def mean(values: Array) -> Array:
        return np.bincount(owner, damage * values) / total

    swing, hot = np.exp(mean(np.log(cycles.swing))), mean(cycles.hot)
    hot_dwell, cold_dwell, ramp = (np.exp(mean(each)) for each in timing)
    count = total / reference_damage(swing, hot, hot_dwell)
    # Cycles overlap in a record, but one load may not need more than the whole day.
    crowding = np.maximum(1.0, count * (hot_dwell + cold_dwell + 2 * ramp) / (days or np.inf) / DAY)
    times = {
        "hot_dwell": hot_dwell / crowding,
        "cold_dwell": cold_dwell / crowding,
        "ramp": ramp / crowding,
        "duration": np.exp(mean(np.log(cycles.duration))),
    }
    return Groups(hot - swing, hot, times, count, mean)


def as_loads(cycles: RecordedCycles, days: float | None) -> tuple[Load, ...]:
    """Return a load for each group of alike cycles; ``days`` is None for once only."""
    if not cycles.count.size:
        return ()
    groups = grouped(cycles, days)
    how_often = {"per_day": groups.count / days} if days else {"count": groups.count}
    columns = {"cold": groups.cold, "hot": groups.hot, **groups.times, **how_often}
    names = cycle_names(groups.times["duration"], groups.cold, groups.hot)
    rows = np.column_stack(list(columns.values())).tolist()
    return tuple(
        Load(name, power="on", **dict(zip(columns, row, strict=True)))
        for name, row in zip(names, rows, strict=True)
    )


def _measure(times: Array, values: Array, found: Rainflow, *, closed: bool) -> Counted:
    swings = found.ranges(values)
    real = np.flatnonzero(swings >= _LEAST_SWING)
    weights = found.count[real] * swings[real] ** 2
    picked, stands_for = cycle_bins.thin(weights, MOST_TIMED_CYCLES)
    first, second = found.first[real[picked]], found.second[real[picked]]
    falling = values[first] > values[second]
    hot, cold = np.where(falling, first, second), np.where(falling, second, first)
    timing = time_cycles(times, values, hot=hot, cold=cold, closed=closed)
    apart = np.abs(times[hot] - times[cold])
    if closed:
        apart = np.minimum(apart, times[-1] - times[0] - apart)
    there_and_back = np.maximum(2 * apart, timing.hot_dwell + timing.cold_dwell + 2 * timing.ramp)
    cycles = RecordedCycles(
        cold=values[cold],
        hot=values[hot],
        hot_dwell=np.clip(timing.hot_dwell, _SHORTEST_TIME, _LONGEST_TIME),
        cold_dwell=np.clip(timing.cold_dwell, _SHORTEST_TIME, _LONGEST_TIME),
        ramp=np.clip(timing.ramp, _SHORTEST_TIME, _LONGEST_TIME),
        count=found.count[real[picked]] * stands_for,
        duration=np.maximum(there_and_back, _SHORTEST_TIME),
        cold_sample=cold,
        hot_sample=hot,
    )
    return Counted(swings, found.count, cycles)
