"""The Weibull probability plot."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.fit.analysis import FitResult, GroupFit
from solderrel.render.document import Plot
from solderrel.render.plots.style import COLOURS, GREY, label, plain_log_ticks
from solderrel.stats.weibull import fraction_from_hazard, hazard_from_fraction
from solderrel.words import number, stated_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

_GROUPS_IN_A_PLOT = 5
_MOST_POINTS = 500
_MARKERS = "os^Dv"
_PERCENT_TICKS = np.array([1e-4, 1e-3, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 40, 63.2, 90, 99, 99.9])
_WIDEST_MARGIN = 30.0


def probability_plots(result: FitResult) -> list[Plot]:
    """Return a plot for every few groups."""
    groups = [group for group in result.groups if group.eta_bounds]
    return [
        Plot(
            f"Weibull probability plot, with {stated_percent(result.confidence)} bounds",
            partial(_draw, result, groups[first : first + _GROUPS_IN_A_PLOT]),
            height=5.0,
        )
        for first in range(0, len(groups), _GROUPS_IN_A_PLOT)
    ]


def _draw(result: FitResult, groups: Sequence[GroupFit], panel: SubFigure) -> None:
    # Against logarithmic time and logarithmic hazard, a Weibull distribution is a straight line.
    axes = panel.subplots()
    axes.set(xscale="log", yscale="log", xlabel=label(f"Time on test ({result.unit})"))
    axes.set_ylabel("Units failed (%)")
    points = [group.points() for group in groups]
    seen = np.concatenate([[0.007, 0.99], *(fractions for _, fractions in points)])
    lowest, highest = hazard_from_fraction(np.array([seen.min(), seen.max()])) * (0.7, 1.1)
    hazards = np.geomspace(lowest, highest, 31)
    for index, group in enumerate(groups):
        _draw_group(axes, result, group, points[index], hazards, index)
    axes.axhline(1.0, color=GREY, lw=0.7, ls=":")  # The hazard at eta.
    ticks = hazard_from_fraction(_PERCENT_TICKS / 100)
    axes.set_yticks(ticks, [f"{percent:g}" for percent in _PERCENT_TICKS])
    axes.set_yticks([], minor=True)
    axes.set(ylim=(lowest, highest), xlim=_time_span(groups, fraction_from_hazard(hazards)))
    plain_log_ticks(axes.xaxis)
    handles = [line for line in axes.lines if line.get_gid()]
    # Given apart from their lines, names that start with an underscore are not dropped.
    names = [_legend(group, result) for group in groups]
    axes.legend(handles, names, loc="upper left")


def _draw_group(
    axes: Axes,
    result: FitResult,
    group: GroupFit,
    points: tuple[Array, Array],
    hazards: Array,
    index: int,
) -> None:
    colour, marker, fractions = COLOURS[index], _MARKERS[index], fraction_from_hazard(hazards)
    style = "--" if group.no_failures else "-"
    axes.plot(group.line(fractions), hazards, style, color=colour)
    axes.plot([], [], style, color=colour, marker=marker if group.failures else "", ms=4, gid="key")
    # Each point of a band is a search over all lives, and many lives give a straight, thin band.
    every = 10 if len(group.data.count) > _MOST_POINTS else 1
    low, high = np.clip(group.band(fractions[::every], result.confidence), 1e-30, 1e30)
    axes.fill_betweenx(hazards[::every], low, high, color=colour, alpha=0.15, linewidth=0)
    times, failed = points
    # Thinning evenly along the axis keeps the early failures, which matter most.
    steps = np.log(hazard_from_fraction(failed)) * _MOST_POINTS / np.log(hazards[-1] / hazards[0])
    _, shown = np.unique(np.round(steps), return_index=True)
    axes.plot(times[shown], hazard_from_fraction(failed[shown]), marker, color=colour, ms=4)


def _time_span(groups: Sequence[GroupFit], fractions: Array) -> tuple[float, float]:
    seen = np.concatenate([group.data.last_seen for group in groups])
    seen = seen[seen > 0]
    failures = [group.data.first_failure for group in groups]
    ends = np.concatenate([group.line(fractions[[0, -1]]) for group in groups])
    low = max(min(ends.min(), *failures), seen.min() / _WIDEST_MARGIN)
    high = min(max(ends.max(), seen.max()), seen.max() * _WIDEST_MARGIN)
    margin = (high / low) ** 0.12
    return low / margin, high * margin


def _legend(group: GroupFit, result: FitResult) -> str:
    name = f"{group.name[:30]}: " if len(result.groups) > 1 else ""
    if group.no_failures:
        return label(f"{name}none failed; lower bound if β is {group.no_failures.beta:g}")
    units = group.failures + group.suspensions
    start = f", failure-free to {number(group.failure_free, 4)}" if group.failure_free else ""
    return label(
        f"{name}η {number(group.eta, 4)}, β {number(group.beta)}{start}; "
        f"{group.failures:,} of {units:,} failed"
    )
