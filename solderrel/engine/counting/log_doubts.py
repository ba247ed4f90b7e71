"""Reasons not to trust a life from a log: it is clipped, stuck, full of holes or too coarse."""

from collections.abc import Iterator

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.design.temperature_log import TemperatureLog
from solderrel.engine.counting.clipping import LEAST_LOSS, clipping_notices, runs
from solderrel.engine.counting.log_cycles import Counted
from solderrel.engine.counting.timeline import FEWEST_STEPS_TO_JUDGE, GAP_STEPS
from solderrel.formats.durations import duration_words
from solderrel.notices import Doubt, Notice, Topic
from solderrel.units import DAY, HOUR, TEMPERATURE
from solderrel.words import count, percent

LONGEST_DAILY_STEP = 4 * HOUR
"""Samples this far apart can miss 13 % of a daily sine wave's range."""
LEAST_USEFUL_SWING = 5.0
_FEWEST_STUCK_SAMPLES = 10
_MOST_STUCK_SHARE = 0.1
_FLICKER = 0.22
"""Kelvin: two steps of a logger that reads tenths. The air of a room moves more in a day."""
_NOISY_FLICKER = 0.8
"""Kelvin: the scatter of a dead channel, which unlike a room has the same mean all day."""
_MOST_SAMPLED = 20_000
_LONGEST_WEEKEND = 4 * DAY
_LONGEST_REST = 6.0
"""Of the next longest at that temperature: a long weekend against a night."""


def log_doubts(log: TemperatureLog, counted: Counted, step: float) -> Iterator[Notice]:
    """Yield what may hide cycles or peaks of a log whose usual step is given."""
    times, kelvin = log.times, log.temperatures
    whole_range = float(np.ptp(kelvin))
    again = "Log the product in service, or write its cycles as [[load]] tables."
    if not counted.cycles.count.size:
        message = "The temperature never changes: the log holds no cycles and does no damage."
        yield Doubt("log-flat", f"{message} {again}", Topic.STEADY_AIR)
        return
    if whole_range < LEAST_USEFUL_SWING:
        message = f"The whole log swings only {whole_range:.2g} K: that is no basis for a life."
        yield Doubt("log-small-swing", f"{message} {again}", Topic.STEADY_AIR)
        return
    large = counted.swings > whole_range / 5
    steps = np.diff(times)
    is_regular = 2 * np.count_nonzero((steps > 0.75 * step) & (steps < 1.25 * step)) >= steps.size
    holes = _holes(steps, step) if is_regular else np.arange(0)
    cycles = float(counted.counts[large].sum())
    firsts, held = _stuck(times, kelvin, cycles)
    yield from clipping_notices(times, kelvin, stuck_at=kelvin[firsts])
    if not firsts.size and cycles > 1:
        firsts, held = _stuck_but_for_flicker(times, kelvin, cycles)
    if firsts.size:
        yield _stuck_doubt(times, kelvin, firsts[np.argmax(held)], float(held.sum()))
    elif cycles > 1:
        yield from _filled_in(times, kelvin, step, cycles)
    yield from _mostly_gaps(log, steps, step, holes)
    travel = float(counted.counts[large] @ counted.swings[large])
    yield from (
        *_peaks_missing(log, step, holes, travel),
        *_same_hours_missing(times, holes, cycles),
    )[:1]
    if coarse := _coarse_step(kelvin, steps, step, is_regular, holes):
        yield Doubt(
            "log-coarse",
            f"At a step of {duration_words(coarse)} the log may miss much of each day's swing, "
            "and the life is then too long. Log hourly, or write the cycles as [[load]] tables.",
        )


def _coarse_step(
    kelvin: Array, steps: Array, step: float, is_regular: bool | np.bool_, holes: Indices
) -> float:
    """Return the step of the log, or of a large part of its time, if it is too long; else zero."""
    # Uneven steps of up to half a day may be the corners of a day, each typed or logged as such.
    if step > (LONGEST_DAILY_STEP if is_regular else DAY / 2):
        return step
    long = np.setdiff1d(np.flatnonzero(steps > LONGEST_DAILY_STEP), holes, assume_unique=True)
    beside = steps.take(long[:, None] + np.array([-1, 1]), mode="wrap")
    is_slower_rate = np.all(np.abs(beside / steps[long, None] - 1) < 0.1, axis=1)
    # A logger that records changes alone is silent while nothing moves.
    moves = np.abs(kelvin[long + 1] - kelvin[long]) > np.ptp(kelvin) / 10
    coarse = steps[long[is_slower_rate | (moves & (steps[long] > 0.8 * DAY))]]
    return float(np.median(coarse)) if coarse.size > 2 and coarse.sum() > steps.sum() / 4 else 0.0


def _holes(steps: Array, step: float) -> Indices:
    """Return the steps that stand out from those around them, unlike a change of rate."""
    long = np.flatnonzero(steps > 1.5 * step)
    around = long[:, None] + np.array([-2, -1, 1, 2])
    beside = np.where((around >= 0) & (around < steps.size), steps.take(around, mode="clip"), 0)
    return long[steps[long] > 1.5 * np.sort(beside)[:, -2]]


def _stuck(times: Array, kelvin: Array, cycles: float) -> tuple[Indices, Array]:
    """Return where, and how long, readings stay the same far longer than the log explains."""
    firsts, lasts = runs(kelvin[1:] == kelvin[:-1])
    held, span = times[lasts] - times[firsts], times[-1]
    long = (held >= min(DAY, span / 2)) & (lasts - firsts >= _FEWEST_STUCK_SAMPLES)
    period = (span - held[long].sum()) / max(cycles, 1.0)
    stuck = [
        n
        for n in np.flatnonzero(long & (held > 2 * period))
        if not _is_rest(kelvin, firsts, held, int(n))
    ]
    if held[stuck].sum() <= _MOST_STUCK_SHARE * span:
        stuck = []
    return firsts[stuck], held[stuck]


def _stuck_but_for_flicker(times: Array, kelvin: Array, cycles: float) -> tuple[Indices, Array]:
    """Look again with the commonest reading's neighbours taken as equal to it.

    A controller holds a plateau as closely, so one at either end of the range must never end.
    """
    readings, counts = np.unique(kelvin[:: 1 + kelvin.size // _MOST_SAMPLED], return_counts=True)
    level = readings[np.argmax(counts)]
    away = np.abs(kelvin - level)
    firsts, held = _stuck(times, np.where(away < _FLICKER, level, kelvin), cycles)
    if not firsts.size and np.count_nonzero(away < _NOISY_FLICKER) > kelvin.size / 3:
        firsts, held = _stuck(times, np.where(away < _NOISY_FLICKER, level, kelvin), cycles)
        lasts = np.searchsorted(times, times[firsts] + held)
        dead = [_is_mere_noise(kelvin[a:b]) for a, b in zip(firsts, lasts, strict=True)]
        firsts, held = firsts[dead], held[dead]
    is_inside = min(level - kelvin.min(), kelvin.max() - level) > np.ptp(kelvin) / 10
    kept = is_inside | np.isclose(times[firsts] + held, times[-1])
    return firsts[kept], held[kept]


def _is_mere_noise(kelvin: Array) -> bool:
    """Tell readings that differ as much from the next as from any other."""
    return bool(np.var(np.diff(kelvin)) > 1.8 * np.var(kelvin))


def _filled_in(times: Array, kelvin: Array, step: float, cycles: float) -> Iterator[Doubt]:
    """Find days on end in a straight line, which is how an export bridges an outage."""
    every = max(1, int(HOUR / step))
    times, kelvin = times[::every], kelvin[::every]
    slack = 1.01 * np.diff(np.unique(kelvin)).min(initial=1.0)
    changes = np.diff(kelvin)
    firsts, lasts = np.hstack([runs(changes >= 0), runs(changes <= 0)])
    held, span = times[lasts] - times[firsts], times[-1]
    long = (held > max(_LONGEST_WEEKEND, _MOST_STUCK_SHARE * span)) & (
        (held > 4 * (span - held) / cycles) & (lasts - firsts > _FEWEST_STUCK_SAMPLES)
    )
    # The true slopes on either side may run the same way, so the ends are left out.
    ends = (lasts - firsts)[long] // 10
    for first, last in zip(firsts[long] + ends, lasts[long] - ends, strict=True):
        line = np.interp(times[first:last], times[[first, last]], kelvin[[first, last]])
        slopes = abs(kelvin[last] - kelvin[first]) > 4 * slack
        if slopes and np.abs(kelvin[first:last] - line).max() < 2 * slack:
            yield Doubt(
                "log-stuck",
                f"The readings follow a straight line for at least "
                f"{duration_words(times[last] - times[first])}, from "
                f"{duration_words(times[first])} after the start, as if a gap had been filled in. "
                "Remove those rows.",
            )
            return


def _same_hours_missing(times: Array, holes: Indices, cycles: float) -> Iterator[Doubt]:
    """Find a log of daily cycles that rests each night, as one that the product powers does."""
    widths = times[holes + 1] - times[holes]
    starts = times[holes[(widths > LONGEST_DAILY_STEP) & (widths < DAY)]]
    daily = np.count_nonzero(np.abs(np.diff(starts) - DAY) < 2 * HOUR)
    if daily > 1 and 2 * daily > times[-1] / DAY - 2 and cycles < 2 * starts.size:
        yield Doubt(
            "log-peaks-missing",
            f"The log lacks the same hours of each day, the first from {duration_words(starts[0])} "
            "after the start, so it may miss the coldest or the hottest. Give a log that runs day "
            "and night.",
        )


def _stuck_doubt(times: Array, kelvin: Array, longest: int, time: float) -> Doubt:
    return Doubt(
        "log-stuck",
        f"The sensor seems stuck for {duration_words(time)}, {percent(time / times[-1], 2)} of the "
        f"log: it stays at {TEMPERATURE.format(kelvin[longest])} from "
        f"{duration_words(times[longest])} after the start. Remove those rows, or log again.",
    )


def _is_rest(kelvin: Array, firsts: Indices, held: Array, run: int) -> bool:
    """Tell a plateau that the product keeps coming back to, as at night and at weekends."""
    alike = kelvin[firsts] == kelvin[firsts[run]]
    alike[run] = False
    return bool(held[run] <= min(_LONGEST_WEEKEND, _LONGEST_REST * held[alike].max(initial=0)))


def _mostly_gaps(log: TemperatureLog, steps: Array, step: float, holes: Indices) -> Iterator[Doubt]:
    gaps = holes[steps[holes] > GAP_STEPS * step]
    if steps.size >= FEWEST_STEPS_TO_JUDGE:
        gaps = np.union1d(gaps, np.flatnonzero(steps > max(DAY, 10 * GAP_STEPS * step)))
    at_ends = log.rows_dropped_at_ends * step
    share = ((steps[gaps] - step).sum() + at_ends) / (log.times[-1] + at_ends)
    if share > 0.5:
        yield Doubt(
            "log-mostly-gaps",
            f"The log is mostly gaps: it has no reading for {percent(share, 2)} of its time, and "
            "what is left may not stand for the whole. Give a log that runs day and night.",
        )


def _peaks_missing(
    log: TemperatureLog, step: float, holes: Indices, travel: float
) -> Iterator[Doubt]:
    """Find holes that the temperature runs into and comes back out of."""
    times, kelvin = log.times, log.temperatures
    widths = times[holes + 1] - times[holes]
    # Over more than a day, the slopes at the edges say nothing of what lay between.
    holes, widths = holes[widths <= DAY], widths[widths <= DAY]
    if not holes.size:
        return
    reach = np.maximum(widths / 8, step)
    before, after = kelvin[holes], kelvin[holes + 1]
    rise = (before - np.interp(times[holes] - reach, times, kelvin)) / reach
    fall = (after - np.interp(times[holes + 1] + reach, times, kelvin)) / reach
    low, high = kelvin.min(), kelvin.max()
    lost = np.where(rise * fall > 0, np.minimum(abs(rise), abs(fall)) * (widths - step) / 4, 0)
    lost = np.minimum(lost, high - low)
    inside = np.where(rise > 0, high - np.minimum(before, after), np.maximum(before, after) - low)
    least = LEAST_LOSS * (high - low)
    turning = lost > least
    beyond = np.where(turning & (inside < (high - low) / 5), lost - inside, 0)
    hides_extreme = beyond.max() > 3 * least or np.count_nonzero(beyond > least / 2) > 2
    often = np.count_nonzero(turning) > 1 and lost[turning].sum() > 2 * LEAST_LOSS * travel
    if often or hides_extreme:
        first = times[holes[np.argmax(turning)]]
        yield Doubt(
            "log-peaks-missing",
            f"The log seems stripped of its peaks: the temperature turns, unseen, in "
            f"{count(int(turning.sum()), 'gap')}, the first {duration_words(first)} after "
            "the start. Give a log that holds the hottest and the coldest times.",
        )
