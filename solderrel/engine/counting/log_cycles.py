"""From a temperature record to its cycles, and from those to a few loads."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.load import Load
from solderrel.physics.acceleration import NorrisLandzbergConstants, norris_landzberg_factor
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


@dataclass(frozen=True)
class Cycles:
    """A record's cycles, in kelvin and seconds. Where there are very many, a fair sample."""

    cold: Array
    hot: Array
    hot_dwell: Array
    cold_dwell: Array
    ramp: Array
    count: Array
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


@dataclass(frozen=True)
class Counted:
    swings: Array
    counts: Array
    """Of every cycle, not of the sample."""
    cycles: Cycles


def reference_damage(swing: Array, hot: Array, hot_dwell: Array) -> Array:
    """Return the damage of one cycle, as a multiple of that of 0 to 100 °C with an hour's dwell."""
    entry = BUILT_IN.entry("constants", REFERENCE_MODEL)
    return 1 / norris_landzberg_factor(
        range_ratio=swing / 100,
        frequency_ratio=HOUR / hot_dwell,
        field_peak=hot,
        test_peak=ZERO_CELSIUS + 100,
        constants=NorrisLandzbergConstants(
            entry["range_exponent"], entry["frequency_exponent"], entry["activation_temperature"]
        ),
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


def as_loads(cycles: Cycles, days: float | None) -> tuple[Load, ...]:
    """Group alike cycles into loads, the most damaging first; ``days`` is None for once only.

    A load lies at the middle of its cycles' damage, and its count is set to do the same damage,
    so it is an equivalent count, not the number of those cycles.
    """
    if not cycles.count.size:
        return ()
    damage = cycles.damage
    gentle = cycles.count * cycles.swing**_GENTLEST_EXPONENT
    timing = np.log([cycles.hot_dwell, cycles.cold_dwell, cycles.ramp])
    features = np.column_stack((np.log(cycles.swing), cycles.hot, *timing))
    weights = (1 - _GENTLE_SHARE) * damage / damage.sum() + _GENTLE_SHARE * gentle / gentle.sum()
    spread = _SPREAD_LEFT if weights.size > _FEW_CYCLES else 1e-12
    groups = cycle_bins.group(features * _SENSITIVITIES, weights, tolerance=spread, most=MOST_LOADS)
    groups.sort(key=lambda members: -damage[members].sum())
    return tuple(
        _load(f"log {number}", features[members], damage[members], days)
        for number, members in enumerate(groups, 1)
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
    cycles = Cycles(
        cold=values[cold],
        hot=values[hot],
        hot_dwell=np.clip(timing.hot_dwell, _SHORTEST_TIME, _LONGEST_TIME),
        cold_dwell=np.clip(timing.cold_dwell, _SHORTEST_TIME, _LONGEST_TIME),
        ramp=np.clip(timing.ramp, _SHORTEST_TIME, _LONGEST_TIME),
        count=found.count[real[picked]] * stands_for,
        cold_sample=cold,
        hot_sample=hot,
    )
    return Counted(swings, found.count, cycles)


def _load(name: str, features: Array, damage: Array, days: float | None) -> Load:
    middle = damage @ features / damage.sum()
    swing, hot, durations = np.exp(middle[0]), middle[1], np.exp(middle[2:])
    count = float(damage.sum() / reference_damage(swing, hot, durations[0]))
    if days:
        # Cycles overlap in a record, but one load may not need more than the whole day.
        durations /= max(1.0, count * (durations.sum() + durations[2]) / (days * DAY))
    hot_dwell, cold_dwell, ramp = durations.tolist()
    return Load(
        name=name,
        cold=float(hot - swing),
        hot=float(hot),
        hot_dwell=hot_dwell,
        cold_dwell=cold_dwell,
        ramp=ramp,
        per_day=count / days if days else 0.0,
        count=0.0 if days else count,
        power="on",
    )
