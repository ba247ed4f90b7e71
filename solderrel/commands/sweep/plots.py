"""A sweep as lines, as dots for names, or as contours, with the target marked."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.sweep.names import axis_title, life_title, value_words, with_unit
from solderrel.commands.sweep.result import Sweep
from solderrel.render.document import Plot
from solderrel.render.life_words import LONGEST_YEARS
from solderrel.render.plots.style import (
    COLOURS,
    DAMAGE_COLOURS,
    GREY,
    TARGET_LINE,
    label,
    plain_log_ticks,
)
from solderrel.words import stated_percent, stated_years

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

_MOST_LINES = 5
_MOST_MARKERS = 30
_MOST_BANDS = 12
_SHORTEST_YEARS = 1e-4
_MARKERS = "osD^v<>"


def plots(sweep: Sweep) -> Iterator[Plot]:
    second = sweep.axes[-1]
    is_surface = len(sweep.axes) == 2 and second.is_numeric and len(second.values) > _MOST_LINES
    title = f"{sweep.name}: life against {' and '.join(axis.key for axis in sweep.axes)}"
    yield Plot(
        title, partial(_contours if is_surface else _lines, sweep), 4.8 if is_surface else 4.2
    )


def _drawable(sweep: Sweep, years: Array) -> Array:
    """Return lives as a grid, less those that a logarithmic axis cannot hold."""
    return sweep.points.grid(np.where((years > 0) & np.isfinite(years), years, np.nan))


def _lines(sweep: Sweep, panel: SubFigure) -> None:
    axes, first, outcomes = panel.subplots(), sweep.axes[0], sweep.points.outcomes
    years, low, high = (
        _drawable(sweep, each) for each in (outcomes.years, outcomes.low, outcomes.high)
    )
    series = years.shape[1]
    names = (
        [label(with_unit(sweep.axes[1], value)) for value in sweep.axes[1].values]
        if series > 1
        else ["prediction"]
    )
    places = np.array(first.values if first.is_numeric else range(len(first.values)), float)
    for column, name in enumerate(names):
        colour = COLOURS[column % len(COLOURS)]
        marker = _MARKERS[column // len(COLOURS) % len(_MARKERS)]
        life, ends = years[:, column], (low[:, column], high[:, column])
        band = "90 % range" if series == 1 else ""
        if first.is_numeric:
            shown = marker if len(places) <= _MOST_MARKERS else None
            axes.plot(places, life, marker=shown, markersize=3.5, color=colour, label=name)
            if series == 1:
                axes.fill_between(places, *ends, color=colour, alpha=0.15, linewidth=0, label=band)
            elif sweep.target.conservative:
                words = "low end of the range" if column == series - 1 else ""
                axes.plot(places, ends[0], color=colour, linewidth=0.8, linestyle="-.", label=words)
        else:
            beside = places + 0.5 * ((column + 0.5) / series - 0.5)
            axes.plot(beside, life, marker, color=colour, label=name)
            axes.vlines(beside, *ends, color=colour, alpha=0.4, linewidth=3, label=band)
    if not first.is_numeric:
        axes.set_xticks(places, [label(value_words(value)) for value in first.values])
        axes.set_xlim(-0.5, len(places) - 0.5)
    _mark(sweep, axes)
    if np.isfinite(years).any():
        axes.set_yscale("log")
        plain_log_ticks(axes.yaxis)
    axes.set_xlabel(axis_title(first))
    axes.set_ylabel(label(life_title(sweep)))
    axes.legend(title=sweep.axes[1].key if series > 1 else None, ncols=1 + series // 12)


def _mark(sweep: Sweep, axes: Axes) -> None:
    first, years = sweep.axes[0], sweep.target.years
    if first.present is not None and first.values[0] <= first.present <= first.values[-1]:
        axes.axvline(first.present, color=GREY, linewidth=1, linestyle=":", label="as it is")
    if years is None:
        return
    axes.axhline(years, label=f"target, {stated_years(years)}", **TARGET_LINE)
    if limits := [limit.value for limit in sweep.limits if limit.value is not None]:
        words = f"limit, {with_unit(first, limits[0])}" if len(limits) == 1 else "limits"
        axes.plot(limits, [years] * len(limits), "X", color="black", markersize=7, label=words)


def _contours(sweep: Sweep, panel: SubFigure) -> None:
    from matplotlib import colormaps
    from matplotlib.colors import BoundaryNorm, ListedColormap

    axes, (first, second), points = panel.subplots(), sweep.axes, sweep.points
    years = np.clip(points.grid(points.outcomes.years), _SHORTEST_YEARS, LONGEST_YEARS)
    levels = _levels(float(np.nanmin(years)), float(np.nanmax(years)))
    colours = colormaps[DAMAGE_COLOURS](np.linspace(0.8, 0.0, len(levels) - 1))
    filled = axes.contourf(
        first.values,
        second.values,
        np.log10(years).T,
        np.log10(levels),
        cmap=ListedColormap(colours),
        norm=BoundaryNorm(np.log10(levels), len(colours)),
    )
    bar = panel.colorbar(filled, label=label(life_title(sweep)))
    bar.set_ticks(np.log10(levels).tolist(), labels=[f"{level:,.6g}" for level in levels])
    margins = np.log(np.clip(points.grid(points.outcomes.margin), 1e-9, 1e9)).T
    if sweep.target.years and np.nanmin(margins) < 0 < np.nanmax(margins):
        axes.contour(
            first.values,
            second.values,
            margins,
            [0],
            colors="black",
            linestyles="--",
            linewidths=1.4,
        )
        judged = f", {stated_percent(sweep.target.chance)} sure" if sweep.target.chance else ""
        axes.plot(
            [], [], label=f"target, {stated_years(sweep.target.years)}{judged}", **TARGET_LINE
        )
    if all(
        axis.present is not None and axis.values[0] <= axis.present <= axis.values[-1]
        for axis in sweep.axes
    ):
        present = [first.present or 0.0], [second.present or 0.0]
        axes.plot(
            *present, "o", color="black", markerfacecolor="white", label="as it is", clip_on=False
        )
    if np.isnan(years).any():
        axes.set_facecolor("#d0d0d0")
        axes.plot([], [], "s", color="#d0d0d0", markersize=9, label="not assessed")
    axes.grid(visible=False)
    axes.set_xlabel(axis_title(first))
    axes.set_ylabel(axis_title(second))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper right")


def _levels(least: float, most: float) -> Array:
    """Return round lives that enclose a span, as many as can be told apart."""
    decades = 10.0 ** np.arange(np.floor(np.log10(least)) - 1, np.ceil(np.log10(most)) + 2)
    for steps in (
        np.arange(10, 100) / 10,
        np.arange(2, 20) / 2,
        (1, 1.5, 2, 3, 5, 7),
        (1, 2, 5),
        (1,),
    ):
        levels = np.outer(decades, steps).ravel()
        start, end = np.searchsorted(levels, (least * (1 - 1e-9), most * (1 + 1e-9)))
        if end - start < _MOST_BANDS:
            break
    return levels[start - 1 : end + 1]
