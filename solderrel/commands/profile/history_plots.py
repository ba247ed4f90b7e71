"""A part's history under a mission: the whole record, its hottest days, and its cycles."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.profile.history import HistoryProfile
from solderrel.commands.profile.plots import damage_plots, envelope, mark_worst_cycles, time_unit
from solderrel.commands.profile.plots import plots as log_plots
from solderrel.engine.counting.log_profile import LogProfile
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, GREEN, ORANGE, VERMILION, label
from solderrel.units import DAY, TEMPERATURE

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_COLOURS = {"air": BLUE, "in the box": GREEN, "board": ORANGE}
_DAYS_SHOWN = 4


def record_plots(result: LogProfile) -> list[Plot]:
    """Draw a part's history, or the bare log if nothing warms the part."""
    return plots(result) if isinstance(result, HistoryProfile) else log_plots(result)


def plots(result: HistoryProfile) -> list[Plot]:
    whose = result.part or "The air in the box"
    drawn = [Plot(f"{whose} under {result.log.path.name}", partial(_whole, result), 3.2)]
    if result.times[-1] > 2 * _DAYS_SHOWN * DAY:
        drawn.append(Plot("The days around its hottest hour", partial(_hottest_days, result), 2.8))
    return [*drawn, *damage_plots(result)]


def _whole(result: HistoryProfile, panel: SubFigure) -> None:
    axes, (unit, size) = panel.subplots(), time_unit(result)
    for name in dict.fromkeys((list(result.curves)[-1], "air")):
        shown = envelope(result.curves[name])
        celsius = TEMPERATURE.from_si(result.curves[name][shown])
        colour = _COLOURS.get(name, VERMILION)
        axes.plot(result.times[shown] / size, celsius, color=colour, lw=0.6, label=label(name))
    where = "at the joint" if result.part else ""
    mark_worst_cycles(axes, result, result.times / size, "black", where)
    axes.set(xlabel=f"Time, {unit}", ylabel="Temperature, °C")
    axes.margins(x=0.015, y=0.12)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=3, frameon=False, borderpad=0)


def _hottest_days(result: HistoryProfile, panel: SubFigure) -> None:
    axes, times = panel.subplots(), result.times
    hottest = times[np.argmax(list(result.curves.values())[-1])]
    start = np.clip(hottest - _DAYS_SHOWN * DAY / 2, 0, times[-1] - _DAYS_SHOWN * DAY)
    days = slice(*np.searchsorted(times, [start, start + _DAYS_SHOWN * DAY]))
    for name, kelvin in reversed(result.curves.items()):
        shown = envelope(kelvin[days])
        celsius, colour = TEMPERATURE.from_si(kelvin[days][shown]), _COLOURS.get(name, VERMILION)
        axes.plot(times[days][shown] / DAY, celsius, color=colour, lw=1.2, label=label(name))
    axes.set(xlabel="Time, days", ylabel="Temperature, °C")
    axes.margins(x=0.015)
    axes.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=4, frameon=False, borderpad=0)
