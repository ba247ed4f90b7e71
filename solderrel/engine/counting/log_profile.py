"""What cycles does this log hold, which of them do the damage, and how far is it stretched?"""

from collections.abc import Sequence
from dataclasses import field, replace
from typing import Literal

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.design.assembly import DEFAULT_YEARS
from solderrel.design.load import Load, Profile
from solderrel.design.mission import Phase
from solderrel.design.temperature_log import TemperatureLog
from solderrel.engine.counting.log_cycles import (
    Counted,
    RecordedCycles,
    as_loads,
    count_once,
    count_repeating,
    load_damage,
)
from solderrel.engine.counting.log_doubts import LONGEST_DAILY_STEP, log_doubts
from solderrel.engine.counting.timeline import Timeline
from solderrel.errors import InputError
from solderrel.formats.durations import duration_words
from solderrel.formats.timestamps import DATE_ORDERS
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic, doubts_among
from solderrel.stats.rainflow import count_cycles
from solderrel.units import DAY, HOUR, MINUTE, TEMPERATURE, YEAR
from solderrel.words import percent, stated_years, trimmed

SWING_CLASSES = (0.0, 1.0, 2.0, 5.0, 10.0, 15.0, 20.0, 30.0, 40.0, 60.0, 80.0, 120.0, 160.0, 500.0)
MOST_GAPS_LISTED = 100


@frozen
class Gap:
    start_days: float
    hours: float


@frozen
class SwingClass:
    """The cycles whose range is at least ``from_k`` and below ``to_k``."""

    from_k: float
    to_k: float
    cycles: float
    damage_share: float
    mean_hot_c: float | None
    median_hot_dwell_min: float | None


@frozen
class LogLoad:
    name: str
    cold_c: float
    hot_c: float
    range_k: float
    hot_dwell_min: float
    cold_dwell_min: float
    ramp_min: float
    per_day: float | None
    count: float | None
    power: str
    damage_share: float


@frozen
class LogProfile:
    source: str
    column: str
    unit: str
    unit_origin: str
    time_column: str | None
    date_order: str | None
    first_sample: str | None
    samples: int
    rows_dropped: int
    min_c: float
    max_c: float
    span_days: float
    median_step_s: float
    gap_count: int
    gap_days: float
    gaps: tuple[Gap, ...]
    cycles: float
    """The plain ASTM E1049 count, half cycles included."""
    largest_range_k: float
    convention: Literal["repeating", "once"]
    period_days: float | None
    years: float
    stretch: float | None
    """How many times the log repeats in that many years."""
    sum_count_range_squared_k2: float
    """Under the convention."""
    ranges: tuple[SwingClass, ...]
    loads: tuple[LogLoad, ...]
    warnings: tuple[Notice, ...]
    doubts: tuple[Notice, ...]
    """Those of the warnings that keep a board from passing on this log."""
    profile: Profile = field(repr=False)
    log: TemperatureLog = field(repr=False)
    timed: RecordedCycles = field(repr=False)


def analyse_log(
    log: TemperatureLog, *, years: float | None = None, once: bool = False
) -> LogProfile:
    """Count a log as repeating all through a service life, or else as happening ``once``."""
    years = DEFAULT_YEARS if years is None else years
    if not 0 < years <= 1000:
        raise InputError(f"{stated_years(years)} is not a service life", "Give one such as 10.")
    times, temperatures = log.times, log.temperatures
    timeline = Timeline.of(times)
    step, gaps, gap_lengths = timeline.step, timeline.gaps, timeline.gap_lengths
    span, period = float(times[-1]), timeline.recorded_period
    days = None if once else period / DAY
    plain_count = float(count_cycles(temperatures).count.sum())
    if once:
        counted = count_once(timeline.recorded(times), temperatures)
    else:
        counted = count_repeating(timeline.recorded(times), temperatures, period)
    loads = as_loads(counted.cycles, days)
    stretch = years * YEAR / DAY / days if days else None
    classes = swing_classes(counted)
    low, high = float(temperatures.min()), float(temperatures.max())
    warnings = (
        *log.notices,
        *_gap_notices(gap_lengths, 1 - period / timeline.period, once),
        *log_doubts(log, counted, step),
        *_cautions(counted.cycles, classes, step, days, years),
    )
    summary = _summary(log, plain_count, days, years, stretch)
    phase = Phase(log=log, log_loads=loads)
    in_phase = tuple(replace(load, phase=0) for load in loads)
    profile = Profile(log.path.name, loads, (*summary, *warnings))
    return LogProfile(
        source=str(log.path),
        column=log.column,
        unit=log.unit,
        unit_origin=log.unit_origin,
        time_column=log.time_column,
        date_order=log.date_order,
        first_sample=log.first_sample,
        samples=times.size,
        rows_dropped=log.rows_dropped,
        min_c=TEMPERATURE.shown(low),
        max_c=TEMPERATURE.shown(high),
        span_days=span / DAY,
        median_step_s=step,
        gap_count=gaps.size,
        gap_days=float(gap_lengths.sum()) / DAY,
        gaps=tuple(
            Gap(float(times[gaps[gap]]) / DAY, float(gap_lengths[gap]) / HOUR)
            for gap in sorted(np.argsort(-gap_lengths, kind="stable")[:MOST_GAPS_LISTED])
        ),
        cycles=plain_count,
        largest_range_k=round(high - low, 10),
        convention="once" if once else "repeating",
        period_days=days,
        years=years,
        stretch=stretch,
        sum_count_range_squared_k2=float(counted.counts @ counted.swings**2),
        ranges=classes,
        loads=shown_loads(loads, days),
        warnings=warnings,
        doubts=doubts_among(warnings),
        profile=profile if once else replace(profile, loads=in_phase, phases=(phase,)),
        log=log,
        timed=counted.cycles,
    )


def swing_classes(counted: Counted) -> tuple[SwingClass, ...]:
    def class_of(swings: Array) -> Indices:
        return np.searchsorted(SWING_CLASSES, swings + 1e-9, side="right") - 1

    cycles, damage = counted.cycles, counted.cycles.damage
    counts = np.bincount(class_of(counted.swings), counted.counts)
    classes = []
    for number in np.flatnonzero(counts)[::-1]:
        members = np.flatnonzero(class_of(cycles.swing) == number)
        some = cycles.pick(members[np.argsort(cycles.hot_dwell[members])])
        hot = dwell = None
        if members.size:
            running = np.cumsum(some.count)
            hot = TEMPERATURE.shown(float(some.count @ some.hot / running[-1]))
            dwell = float(some.hot_dwell[np.searchsorted(running, running[-1] / 2)]) / MINUTE
        share = float(damage[members].sum() / damage.sum()) if members.size else 0.0
        low, high = SWING_CLASSES[number : number + 2]
        classes.append(SwingClass(low, high, float(counts[number]), share, hot, dwell))
    return tuple(classes)


def shown_loads(
    loads: Sequence[Load], days: float | None, damage: Sequence[float] = ()
) -> tuple[LogLoad, ...]:
    """Return loads with their shares of some damage, or else of the reference model's."""
    damage = damage or [load_damage(load) for load in loads]
    return tuple(
        LogLoad(
            name=load.name,
            cold_c=TEMPERATURE.shown(load.cold),
            hot_c=TEMPERATURE.shown(load.hot),
            range_k=round(load.swing, 10),
            hot_dwell_min=load.hot_dwell / MINUTE,
            cold_dwell_min=load.cold_dwell / MINUTE,
            ramp_min=load.ramp / MINUTE,
            per_day=load.per_day if days else None,
            count=None if days else load.count,
            power=load.power,
            damage_share=own / (sum(damage) or 1.0),
        )
        for load, own in zip(loads, damage, strict=True)
    )


def _summary(
    log: TemperatureLog, cycles: float, days: float | None, years: float, stretch: float | None
) -> tuple[Notice, Notice]:
    ends = (TEMPERATURE.format(end) for end in (log.temperatures.min(), log.temperatures.max()))
    order = f", {DATE_ORDERS[log.date_order]}" if log.date_order else ""
    read = (
        f'Read "{log.column}" in {log.unit} from {log.path.name}{order}: '
        f"{log.times.size:,} samples over {duration_words(log.times[-1])}, "
        f"{' to '.join(ends)}, {cycles:,.10g} cycles."
    )
    if not (days and stretch):
        return Notice("log-read", read, Topic.HOW_READ), Notice(
            "log-stretch",
            "The log is taken to happen once; what does not close is half a cycle.",
            topic=Topic.LOG_STRETCH,
        )
    stretched = (
        f"The log's {duration_words(days * DAY)} are taken to repeat {trimmed(stretch, 3)} times "
        f"in {stated_years(years)}."
    )
    return Notice("log-read", read, Topic.HOW_READ), Notice(
        "log-stretch", stretched, topic=Topic.LOG_STRETCH
    )


def _gap_notices(lengths: Array, share: float, once: bool) -> list[Notice]:
    if not lengths.size:
        return []
    gaps = f"{lengths.size:,} gaps take" if lengths.size > 1 else "A gap takes"
    rate = "" if once else " Cycles a day are reckoned over the time that was recorded."
    message = f"{gaps} {duration_words(lengths.sum())}, {percent(share, 2)} of the log.{rate}"
    return [Notice("log-gaps", message)]


def _cautions(
    cycles: RecordedCycles,
    classes: tuple[SwingClass, ...],
    step: float,
    days: float | None,
    years: float,
) -> list[Notice]:
    if not cycles.count.size:
        return []
    notices = []
    if classes[-1].to_k <= 1 < classes[0].from_k and classes[-1].damage_share > 0.1:
        message = "Swings under 1 K, perhaps the sensor's noise, do over a tenth of the damage."
        notices.append(Notice("log-noise", message))
    if days and days < 0.9 * min(years, 1) * YEAR / DAY:
        missed = "the daily cycle, the weather and" if days < 1 else "rare events and"
        message = (
            f"The log covers only {duration_words(days * DAY)}, so it misses {missed} the seasons."
        )
        notices.append(Notice("log-short", message))
    damage = cycles.damage
    if damage[cycles.hot_dwell + cycles.ramp < MINUTE].sum() > damage.sum() / 10:
        message = (
            "Over a tenth of the damage is from cycles of seconds. A board may not follow them, "
            "and no model was tested on them."
        )
        notices.append(Notice("short-cycle", message))
    brief = damage[cycles.hot_dwell + cycles.ramp < 2 * step].sum() > damage.sum() / 2
    if brief and step <= LONGEST_DAILY_STEP:
        message = (
            f"Most damage is from swings of a sample or two; at a step of {duration_words(step)} "
            "their true peaks may be missed."
        )
        notices.append(Notice("log-coarse", message))
    return notices
