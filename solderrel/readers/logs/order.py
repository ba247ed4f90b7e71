"""Putting a log's rows in time order: newest first, midnight, clock changes and repeats."""

from dataclasses import replace
from typing import Self

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import DAY, HOUR

_CLOCK_CHANGE_MONTHS = (3, 4, 9, 10, 11)
_SUNDAY = 3
"""Days from Thursday, 1 January 1970."""


@frozen
class Samples:
    times: Array
    values: Array
    lines: Indices

    def pick(self, which: Mask | Indices | slice) -> Self:
        return type(self)(self.times[which], self.values[which], self.lines[which])


def in_time_order(
    samples: Samples, notices: list[Notice], *, dated: bool, time_of_day: bool
) -> Samples:
    """Return the samples with rising times, adding a notice for each repair."""
    steps = np.diff(samples.times)
    if np.all(steps > 0) and not dated:
        return samples
    if not steps.any():
        raise InputError("gives every row the same time", 'Add --interval "10 min", or so.')
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0):
        samples = samples.pick(slice(None, None, -1))
        notices.append(Notice("log-reversed", "The newest row comes first; read from the end."))
    del steps
    if time_of_day:
        days = np.cumsum(np.diff(samples.times, prepend=samples.times[0]) < -DAY / 2)
        samples = replace(samples, times=samples.times + DAY * days)
    if dated or time_of_day:
        samples = _without_clock_changes(samples, notices, dated)
    if np.any(samples.times[1:] < samples.times[:-1]):
        samples = _sorted(samples, notices)
    if np.any(samples.times[1:] == samples.times[:-1]):
        samples = _without_shared_times(samples, notices)
    return samples


def overlaps(times: Array) -> bool:
    """Tell whether the stretches of a record cover much of the same time, in whatever order."""
    steps = np.diff(times)
    onward = np.abs(steps[np.sign(steps) == np.sign(np.median(steps))])
    ordinary = onward[onward <= 5 * np.median(onward)]
    return bool(ordinary.sum() > 1.1 * np.ptp(times))


def _without_clock_changes(samples: Samples, notices: list[Notice], dated: bool) -> Samples:
    steps = np.diff(samples.times)
    usual = float(np.median(steps[:100_000]))
    slack = min(usual / 2, HOUR / 4) + 1
    odd = np.flatnonzero((steps < usual - HOUR + slack) | (steps > usual + HOUR - slack))
    shifts = np.sign(usual - steps[odd]) * HOUR
    change = np.abs(steps[odd] + shifts - usual) < slack
    # Two swapped rows also step back, but between steps that are too long.
    for neighbour in (odd - 1, odd + 1):
        beside = steps[np.clip(neighbour, 0, steps.size - 1)]
        change &= (np.abs(beside - usual) < slack) | (neighbour < 0) | (neighbour == steps.size)
    after = samples.times[odd + 1]
    at_night = (after + HOUR) % DAY <= 5 * HOUR + usual
    change &= at_night & ((steps[odd] < 0) | (dated & _is_changeover_day(after)))
    if not change.any() or usual > 6 * HOUR:
        return samples
    correction = np.zeros(samples.times.size)
    correction[odd[change] + 1] = shifts[change]
    places = ", ".join(map(str, samples.lines[odd[change][:4] + 1]))
    message = f"The clock changes by an hour at line {places}; the change was taken out."
    notices.append(Notice("log-clock-change", message))
    return replace(samples, times=samples.times + np.cumsum(correction))


def _is_changeover_day(times: Array) -> Mask:
    month = times.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64) % 12 + 1
    return (times // DAY % 7 == _SUNDAY) & np.isin(month, _CLOCK_CHANGE_MONTHS)


def _sorted(samples: Samples, notices: list[Notice]) -> Samples:
    line = samples.lines[np.argmax(samples.times[1:] < samples.times[:-1]) + 1]
    ordered = samples.pick(np.argsort(samples.times, kind="stable"))
    # Sorting two records into one would make a cycle of each difference between them.
    rougher = _travel(ordered.values) > 1.05 * _travel(samples.values) + 1
    folded = _clashes(ordered) > _clashes(samples) + samples.times.size / 10
    if folded or (rougher and _interleaves(ordered)):
        raise InputError(
            "the time steps back over readings that differ",
            "Keep one record in the file; if its clock was reset, or lacks AM and PM, "
            'add --interval "10 min", or so, to take the rows as they stand.',
            place=f"line {line}",
        )
    message = f"The rows are out of time order, first at line {line}; they were sorted."
    notices.append(Notice("log-sorted", message))
    return ordered


def _clashes(samples: Samples) -> int:
    """Count the neighbours that share a time and differ, as when a clock starts anew each day."""
    return int(np.count_nonzero((np.diff(samples.times) == 0) & (np.diff(samples.values) != 0)))


def _interleaves(ordered: Samples) -> bool:
    """Tell overlapping records from pieces of one, which sorting leaves evenly spaced."""
    steps = np.diff(ordered.times)
    differ = np.diff(ordered.values) != 0
    crowded = (steps < 0.75 * np.percentile(steps, 90)) & differ
    return bool(crowded.any()) or _travel(ordered.values, 2) < _travel(ordered.values) / 2


def _without_shared_times(samples: Samples, notices: list[Notice]) -> Samples:
    shared = samples.times[1:] == samples.times[:-1]
    line = samples.lines[np.argmax(shared) + 1]
    differing = shared & (samples.values[1:] != samples.values[:-1])
    if not differing.any():
        message = f"Dropped {np.count_nonzero(shared):,} repeated rows, the first at line {line}."
        notices.append(Notice("log-rows-dropped", message))
        return samples.pick(np.concatenate(([True], ~shared)))
    starts = np.flatnonzero(np.concatenate(([True], ~shared)))
    sizes = np.diff(starts, append=samples.times.size)
    if np.median(sizes) == 1:
        return samples
    if _travel(samples.values, int(np.median(sizes))) < _travel(samples.values) / 2:
        raise InputError(
            "rows with the same time hold different temperatures, as if from several sensors",
            "Keep the rows of one, or give each sensor a column.",
            place=f"line {line}",
        )
    stamps = samples.times[starts]
    tick = np.median(np.diff(stamps))
    rank = np.arange(samples.times.size) - np.repeat(starts, sizes)
    room = np.minimum(np.diff(stamps, append=np.inf), tick) / sizes
    message = "Several rows share each time stamp; they were spaced evenly, in the file's order."
    notices.append(Notice("log-coarse-times", message))
    return replace(samples, times=samples.times + rank * np.repeat(room, sizes))


def _travel(values: Array, lag: int = 1) -> float:
    return float(np.abs(values[lag:] - values[:-lag]).sum())
