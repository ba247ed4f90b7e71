"""A calibration's fitted values against the measured ones."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.calibrate.result import Calibration
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, TARGET_LINE, VERMILION, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure


def agreement_plot(result: Calibration) -> Plot:
    def draw(panel: SubFigure) -> None:
        axes = panel.subplots()
        measured, fitted, left_out = np.array(
            [(row.measured, row.fitted, row.left_out) for row in result.rows], float
        ).T
        shown = np.concatenate([measured, fitted])
        # One wild prediction of a row left out must not squeeze the rest into a corner.
        near = left_out[(left_out > shown.min() / 10) & (left_out < shown.max() * 10)]
        ends = np.min([*shown, *near]) / 1.2, np.max([*shown, *near]) * 1.2
        axes.plot(ends, ends, **TARGET_LINE, label="Equal")
        axes.plot(measured, fitted, "o", color=BLUE, ms=4, label="Fitted")
        if result.leave_one_out:
            axes.plot(measured, left_out, "x", color=VERMILION, label="Predicted by the other rows")
        axes.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect="equal")
        axes.set(xlabel=f"Measured ({result.unit})", ylabel=f"Calculated ({result.unit})")
        plain_log_ticks(axes.xaxis)
        plain_log_ticks(axes.yaxis)
        axes.legend(loc="upper left")

    return Plot(f"Calculated against measured: {result.law}", draw, height=5.0)
