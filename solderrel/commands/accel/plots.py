"""Acceleration factors side by side."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from solderrel.commands.accel.analysis import Acceleration
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, GREY, label, plain_log_ticks
from solderrel.words import number

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure


def plots(result: Acceleration) -> list[Plot]:
    """Return the one plot."""
    height = 1.4 + 0.26 * len(result.factors)
    return [Plot("Acceleration factor by each law", partial(_draw, result), height)]


def _draw(result: Acceleration, panel: SubFigure) -> None:
    axes, spread = panel.subplots(), result.spread
    factors = sorted(result.factors, key=lambda factor: -factor.cycles_factor)
    axes.axvspan(spread.least, spread.greatest, color=BLUE, alpha=0.1, linewidth=0)
    names = []
    for place, factor in enumerate(factors):
        colour, fill = (BLUE, BLUE) if factor.suits_solder else (GREY, "white")
        axes.plot(factor.cycles_factor, place, "o", color=colour, markerfacecolor=fill)
        axes.annotate(
            number(factor.cycles_factor),
            (factor.cycles_factor, place),
            xytext=(7, 0),
            textcoords="offset points",
            va="center",
        )
        mark = " (recalled, not verified)" if factor.recalled else ""
        names.append(
            label(factor.model + mark + (" (other solder)" if not factor.suits_solder else ""))
        )
    axes.set_yticks(range(len(factors)), names)
    axes.set(xscale="log", xlabel="Field cycles that one test cycle is worth")
    axes.set_xlim(factors[-1].cycles_factor / 1.4, factors[0].cycles_factor * 1.6)
    plain_log_ticks(axes.xaxis)
