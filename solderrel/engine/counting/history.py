"""One history of the air, the box and the power, from which each part's own follows.

With a power p from 0 to 1, an irradiance G and a first-order lag L::

    inside = air + L[rise * p + sun_rise * G / (1000 W/m²)]
    board  = inside + board_rise * L[p]
    part   = board + (temperature_rise - board_rise) * p
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.design.mission import FULL_SUN, Phase
from solderrel.design.power import Powering
from solderrel.design.temperature_log import TemperatureLog
from solderrel.engine.counting.timeline import Timeline
from solderrel.errors import InputError
from solderrel.formats.durations import duration_words
from solderrel.frozen import frozen
from solderrel.physics.thermal_lag import first_order_lag
from solderrel.units import DAY

SWITCHING_TIME = 1.0
"""Assumed: the seconds in which a part takes its own rise."""
_AFTER_SWITCHING = np.array([0.1, 0.25, 0.5, 0.75, 1.0, 1.5, 2.0, 2.5, 3.5, 5.0, 8.0])
_AFTER_BENDING = np.array([0.6, 1.8])
"""Where further samples follow the lag, in time constants."""
_MOST_SAMPLES = 25_000_000


@frozen(eq=False)
class History:
    """The air in the box and the power over one repeat of a log.

    Kelvin and seconds. It starts again after ``period``.
    """

    times: Array
    """With the log's gaps closed."""
    period: float
    log_times: Array
    """As the log counts them."""
    air: Array
    inside: Array
    power: Array
    warmth: Array
    """The share of its rise that the board has reached."""

    @classmethod
    def of(cls, phase: Phase) -> "History":
        """Return the history of a phase that has a log."""
        log, power, box = phase.log, phase.log_power, phase.enclosure
        assert log is not None
        timeline, samples = Timeline.of(log.times), np.arange(log.times.size)
        if power.kind == "schedule":
            timeline, samples = _in_whole_days(timeline, log)

        def logged(values: Array, lead: float = 0.0) -> Callable[[Array], Array]:
            return lambda times: _repeating(times + lead, timeline, values[samples])

        sun = log.irradiance if phase.needs_sun else None
        # A weather file gives the mean of the hour before its stamp, which is that of its middle.
        lead = timeline.step / 2 if log.is_weather else 0.0
        bends = [np.empty(0)]
        if sun is not None:
            bends.append(_bends(timeline.times, sun[samples]) - lead)
        if power.kind == "column" and log.power is not None:
            bends.append(_bends(timeline.times, log.power[samples]))
        at = _sample_times(timeline, log, power, np.concatenate(bends), box.time_constant)
        in_sun = np.zeros(1) if sun is None else logged(sun, lead)(at) / FULL_SUN
        if power.kind == "schedule":
            level = _scheduled(power, at + (log.time_of_day or 0.0))
        elif power.kind == "column" and log.power is not None:
            level = logged(log.power)(at)
        elif power.kind == "sun":
            level = np.minimum(in_sun, 1.0)
        else:
            level = np.full(at.size, float(power.kind == "on"))
        times, period = timeline.recorded(at), timeline.recorded_period

        def lagged(drive: Array) -> Array:
            return first_order_lag(times, drive, period=period, time_constant=box.time_constant)

        air, warmth = logged(log.temperatures)(at), lagged(level) if power.varies else level
        inside = air + box.rise * warmth + (box.sun_rise * lagged(in_sun) if box.sun_rise else 0.0)
        return cls(times, period, at, air, inside, level, warmth)

    def following(self, log: TemperatureLog, channel: str) -> "History":
        """Return the history of a part whose own temperature was logged.

        What it stands above the air in the box takes the place of its power.
        """
        own, times = log.channels[channel], self.log_times
        # A schedule may have filled the last day from the one before.
        times = np.where(times > log.times[-1] + Timeline.of(log.times).step, times - DAY, times)
        share = (np.interp(times, log.times, own.temperatures) - self.inside) / own.full_rise
        return replace(self, power=share, warmth=share)

    def board(self, board_rise: float) -> Array:
        return self.inside + board_rise * self.warmth

    def part(self, *, part_rise: float, board_rise: float) -> Array:
        return self.board(board_rise) + (part_rise - board_rise) * self.power

    def joint(self, *, part_rise: float, board_rise: float) -> Array:
        """Return the temperatures halfway between part and board."""
        return self.board(board_rise) + (part_rise - board_rise) / 2 * self.power


def _repeating(times: Array, timeline: Timeline, values: Array) -> Array:
    knots = np.append(timeline.times, timeline.period)
    within = np.where(times > timeline.period, times - timeline.period, times)
    return np.interp(within, knots, np.append(values, values[0]))


def _bends(times: Array, values: Array) -> Array:
    """Return the times at which a record starts to change, goes on changing, or stops."""
    return times[(values != np.roll(values, 1)) | (values != np.roll(values, -1))]


def _scheduled(power: Powering, clock: Array) -> Array:
    edges = np.array(power.spans).reshape(-1, 1) + np.array([0.0, SWITCHING_TIME])
    levels = np.tile([0.0, 1.0, 1.0, 0.0], len(power.spans))
    return np.interp(clock, edges.ravel(), levels, period=DAY).round(6)


def _in_whole_days(timeline: Timeline, log: TemperatureLog) -> tuple[Timeline, Indices]:
    """Fill a log's last day from the one before, so that a schedule switches once in each."""
    times, step = timeline.times, timeline.step
    if timeline.period < DAY - step / 2:
        raise InputError(
            f"covers only {duration_words(timeline.period)}, and a daily schedule needs a day",
            "Give a longer log.",
            file=log.path,
        )
    end = math.ceil((timeline.period - step / 2) / DAY) * DAY
    again = np.flatnonzero((times + DAY > times[-1] + step / 2) & (times + DAY < end - step / 2))
    if not again.size:
        return timeline, np.arange(times.size)
    filled = Timeline.of(np.append(times, times[again] + DAY))
    return filled, np.append(np.arange(times.size), again)


def _sample_times(
    timeline: Timeline, log: TemperatureLog, power: Powering, bends: Array, lag: float
) -> Array:
    """Return the log's times, with one at each switching and enough after it to follow the lag."""
    period, step = timeline.period, timeline.step
    midnights = np.arange(-1, math.ceil(period / DAY) + 1) * DAY - (log.time_of_day or 0.0)
    after = lag * _AFTER_SWITCHING
    offsets = np.array([0.0, SWITCHING_TIME, *after[np.diff(after, prepend=0.0) < step]])
    if midnights.size * 2 * len(power.spans) * offsets.size > _MOST_SAMPLES:
        raise InputError("the schedule switches too often for so long a log", "Shorten the log.")
    switchings = np.add.outer(midnights, np.ravel(power.spans)).ravel()
    following = lag * _AFTER_BENDING
    more = np.concatenate(
        [
            np.add.outer(switchings, offsets).ravel(),
            np.add.outer(bends, [0.0, *following[following < step / 1.5]]).ravel(),
        ]
    )
    more = more[(more > 0) & (more < period)]
    return np.union1d(timeline.times, more[~timeline.in_gaps(more)])
