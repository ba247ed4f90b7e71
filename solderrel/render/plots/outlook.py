"""The fraction failed and the failure rate against time, of a board or a part."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Target
from solderrel.engine.outlook import Outlook
from solderrel.render.document import Plot
from solderrel.render.life_words import LifeScale, life_scale
from solderrel.render.plots.style import BLUE, GREY, TARGET_LINE, VERMILION, plain_log_ticks

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

    from solderrel.engine.prediction import Prediction

_IN_YEARS = LifeScale()
_FIT_DECADES = 5
_LEAST_PERCENT = 1e-12


def outlook_plots(prediction: Prediction, curves: Outlook | None) -> list[Plot]:
    """Draw the board over time; nothing if its loads do no damage."""
    if curves is None:
        return []
    title = f"{prediction.name}: boards failed, and their failure rate"
    return [
        outlook_plot(
            title,
            curves,
            "Boards",
            prediction.assembly.target,
            scale=life_scale(prediction.assembly),
        )
    ]


def outlook_plot(
    title: str,
    curves: Outlook,
    subject: str,
    target: Target | None = None,
    constant_rates: Mapping[str, float] | None = None,
    scale: LifeScale = _IN_YEARS,
) -> Plot:
    """Draw both curves with their ranges, beside a target and some named rates in FIT."""
    curves = replace(curves, years=curves.years * scale.per_year)
    if target and target.years:
        target = replace(target, years=target.years * scale.per_year)

    def draw(panel: SubFigure) -> None:
        failed, rate = panel.subplots(1, 2)
        _draw_failed(failed, curves, subject, target)
        _draw_rate(rate, curves, constant_rates or {})
        for axes in (failed, rate):
            if target and target.years:
                axes.axvline(target.years, **TARGET_LINE)
            axes.set_xlabel("Years in service" if scale.unit == "years" else "Cycles")
            plain_log_ticks(axes.xaxis)
            plain_log_ticks(axes.yaxis)

    return Plot(title, draw, 3.3)


def _draw_failed(axes: Axes, curves: Outlook, subject: str, target: Target | None) -> None:
    _band(axes, curves.years, 100 * curves.fraction_failed)
    bottom = min(0.01, max(curves.fraction_failed[0, -1] / 10, _LEAST_PERCENT))
    if target:
        allowed = 100 * target.max_failed.value
        bottom = min(bottom, allowed / 100)
        axes.axhline(allowed, **TARGET_LINE)
        if target.years:
            axes.plot(target.years, allowed, "o", color=VERMILION, label="target", zorder=5)
    axes.set(ylabel=f"{subject} failed, %", ylim=(bottom, 130))
    axes.legend(loc="best")


def _draw_rate(axes: Axes, curves: Outlook, constant_rates: Mapping[str, float]) -> None:
    _band(axes, curves.years, curves.hazard_fit)
    # Once nearly every board has failed, the rate of the few that are left says nothing.
    alive = curves.hazard_fit[0][curves.fraction_failed[0] < 0.999]
    shown = {name: fit for name, fit in constant_rates.items() if fit > 0}
    top = 3 * max(alive.max(initial=0.0) or curves.hazard_fit[0].min(), 1e-3, *shown.values())
    bottom = min([top / 10**_FIT_DECADES, *(fit / 3 for fit in shown.values())])
    axes.set(ylabel="Failure rate, FIT", ylim=(bottom, top))
    if lines := [
        axes.axhline(fit, color=GREY, ls=style, lw=1.2, label=name)
        for (name, fit), style in zip(shown.items(), ("-.", ":"), strict=False)
    ]:
        axes.legend(handles=lines, loc="upper left")


def _band(axes: Axes, years: Array, rows: Array) -> None:
    central, *ends = np.maximum(rows, 1e-30)
    axes.plot(years, central, color=BLUE, label="central")
    axes.fill_between(years, ends[0], ends[1], color=BLUE, alpha=0.18, linewidth=0, label="range")
    axes.set(xscale="log", yscale="log", xlim=(years[0], years[-1]))
