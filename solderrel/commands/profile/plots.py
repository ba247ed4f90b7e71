"""The log with its cycles and their damage."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.engine.counting.log_profile import LogProfile
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, GREY, VERMILION, label
from solderrel.units import DAY, HOUR, TEMPERATURE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

_TRACE_SLICES = 1500
_MARKED_CYCLES = 5
_MOST_DOTS = 600


def plots(result: LogProfile) -> list[Plot]:
    record = Plot(f"{result.profile.name}: the record", partial(_record, result), 3.2)
    return [record, *damage_plots(result)]


def damage_plots(result: LogProfile) -> list[Plot]:
    draw = partial(_damage, result)
    return [Plot("Its cycles and their damage", draw, 3.4)] if result.timed.count.size else []


def time_unit(result: LogProfile) -> tuple[str, float]:
    """Return the name and the seconds of the unit that suits a log's length."""
    return ("days", DAY) if result.span_days >= 2 else ("hours", HOUR)


def mark_worst_cycles(
    axes: Axes, result: LogProfile, times: Array, colour: str, where: str = ""
) -> None:
    """Mark both ends of the few cycles that each do most damage."""
    cycles = result.timed
    worst = cycles.pick(np.argsort(-cycles.damage / cycles.count, kind="stable")[:_MARKED_CYCLES])
    key = f"ends of the worst cycles {where}".rstrip() + ", by rank"
    for samples, kelvin, marker, lift, name in (
        (worst.hot_sample, worst.hot, "^", 5, key),
        (worst.cold_sample, worst.cold, "v", -12, None),
    ):
        ends = times[samples], TEMPERATURE.from_si(kelvin)
        axes.plot(*ends, marker, color=colour, markersize=4.5, label=name)
        ranks: dict[tuple[float, float], list[str]] = {}
        for rank, point in enumerate(zip(*ends, strict=True), 1):
            ranks.setdefault(point, []).append(str(rank))
        for point, shared in ranks.items():
            text = ", ".join(shared)
            axes.annotate(text, point, (0, lift), textcoords="offset points", ha="center")


def _record(result: LogProfile, panel: SubFigure) -> None:
    axes = panel.subplots()
    log, (unit, size) = result.log, time_unit(result)
    shown = envelope(log.temperatures)
    celsius = TEMPERATURE.from_si(log.temperatures[shown])
    axes.plot(log.times[shown] / size, celsius, color=BLUE, linewidth=0.7)
    for number, gap in enumerate(result.gaps):
        start = gap.start_days * DAY / size
        end = start + gap.hours * HOUR / size
        axes.axvspan(start, end, color=GREY, alpha=0.2, lw=0, label=None if number else "gap")
    mark_worst_cycles(axes, result, log.times / size, VERMILION)
    since = f" from {result.first_sample.replace('T', ' ')}" if result.first_sample else ""
    axes.set(xlabel=f"Time, {unit}{since}", ylabel="Temperature, °C")
    axes.set_title(label(result.column[:60]), loc="left")
    axes.margins(x=0.015, y=0.12)
    if result.loads or result.gaps:
        axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, borderpad=0)


def _damage(result: LogProfile, panel: SubFigure) -> None:
    dots, bars = panel.subplots(1, 2)
    cycles = result.timed
    each = cycles.damage / cycles.count
    shown = np.argsort(-each, kind="stable")[:_MOST_DOTS]
    mean = TEMPERATURE.from_si(cycles.hot[shown] - cycles.swing[shown] / 2)
    # Dots of one size are drawn far faster than dots that each have their own.
    widths = np.round(2 * np.sqrt(4 + 160 * each[shown] / each.max())) / 2
    for width in sorted(set(widths.tolist())):
        alike = widths == width
        points = mean[alike], cycles.swing[shown][alike]
        dots.plot(*points, "o", markersize=width, color=VERMILION, alpha=0.45, markeredgewidth=0)
    dots.set(xlabel="Mean of the cycle, °C", ylabel="Range, K")
    dots.set_ylim(0, 1.12 * result.largest_range_k)
    dots.margins(x=0.1)
    which = "Each cycle" if each.size <= _MOST_DOTS else f"The worst {_MOST_DOTS} cycles"
    dots.set_title(f"{which}; a larger dot does more damage")

    classes = result.ranges[::-1]
    places = np.arange(len(classes))
    total = sum(each.cycles for each in classes)
    counts = [100 * each.cycles / total for each in classes]
    bars.barh(places + 0.2, counts, 0.4, color=BLUE, label="of cycles")
    shares = [100 * each.damage_share for each in classes]
    bars.barh(places - 0.2, shares, 0.4, color=VERMILION, label="of damage")
    bars.set_yticks(places, [f"{each.from_k:g} to {each.to_k:g}" for each in classes])
    bars.set(xlabel="Share, %", ylabel="Range, K")
    bars.grid(axis="y", visible=False)
    bars.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, borderpad=0)


def envelope(values: Array) -> Indices:
    """Return few enough samples to draw, keeping the lowest and highest of each slice of time."""
    width = values.size // _TRACE_SLICES
    if width < 3:
        return np.arange(values.size)
    whole = values.size - values.size % width
    slices, starts = values[:whole].reshape(-1, width), np.arange(0, whole, width)
    extremes = (starts + slices.argmin(axis=1), starts + slices.argmax(axis=1))
    return np.unique(np.concatenate(([0], *extremes, np.arange(whole - 1, values.size))))
