"""Predicted against measured lives, a panel for each model."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.validate.analysis import ModelScore, Scoreboard, ScoredRow
from solderrel.render.document import Plot
from solderrel.render.plots.style import COLOURS, TARGET_LINE, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

_MARKERS = "osD^vP*X"
_MOST_COLUMNS = 3


def plots(result: Scoreboard) -> Iterator[Plot]:
    rows = [row for row in result.rows if row.measured_cycles]
    models = [
        each for each in result.summary.models if any(row.model == each.model for row in rows)
    ]
    if not models:
        return
    families = list(dict.fromkeys(row.family for row in rows))
    columns = min(len(models), _MOST_COLUMNS)
    lines = math.ceil(len(models) / columns)

    def draw(panel: SubFigure) -> None:
        grid = panel.subplots(lines, columns, squeeze=False).ravel()
        for axes, model in zip(grid, models, strict=False):
            _draw_model(axes, model, [row for row in rows if row.model == model.model], families)
        for unused in grid[len(models) :]:
            unused.remove()
        drawn = (
            zip(*axes.get_legend_handles_labels(), strict=True) for axes in grid[: len(models)]
        )
        legend = {name: handle for pairs in drawn for handle, name in pairs}
        panel.legend(legend.values(), legend, loc="outside lower center", ncols=5, frameon=False)

    left_out = ""
    if result.summary.cross_validated and result.summary.can_refit:
        left_out = ", each source left out of " + ("the fit" if columns == 1 else "our own fits")
    height = 6.0 if columns == 1 else 0.9 + lines * 7.5 / columns
    yield Plot(f"Characteristic life in cycles{left_out}", draw, height)


def _draw_model(
    axes: Axes, model: ModelScore, rows: Sequence[ScoredRow], families: Sequence[str]
) -> None:
    measured, predicted = np.array([(row.measured_cycles, row.predicted_cycles) for row in rows]).T
    scored = np.array([row.scored for row in rows])
    ends = np.array([min(*measured, *predicted) / 1.6, max(*measured, *predicted) * 1.6])
    axes.fill_between(ends, ends / 2, ends * 2, color="black", alpha=0.07, lw=0, label="Within 2x")
    axes.plot(ends, ends, **TARGET_LINE)
    for index, family in enumerate(families):
        own = np.array([row.family == family for row in rows]) & scored
        if own.any():
            marker, colour = _MARKERS[index % len(_MARKERS)], COLOURS[index % len(COLOURS)]
            axes.plot(measured[own], predicted[own], marker, color=colour, ms=4, label=family)
    if not scored.all():
        axes.plot(
            measured[~scored], predicted[~scored], "k>", mfc="none", ms=5, label="Lower bound"
        )
    score = model.overall
    close = f": {score.within_factor_2} of {score.tests}" if score else ""
    axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect="equal")
    axes.set(title=model.model + close, xlabel="Measured", ylabel="Predicted")
    for axis in (axes.xaxis, axes.yaxis):
        plain_log_ticks(axis)
    if axes.get_subplotspec().get_geometry()[1] > 1:  # type: ignore[union-attr]
        axes.tick_params(labelsize=7)
        axes.tick_params(axis="x", labelrotation=60)
