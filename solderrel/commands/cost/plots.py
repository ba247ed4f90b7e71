"""Life-cycle cost against reliability."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from solderrel.commands.cost.analysis import Costs
from solderrel.render.document import Plot
from solderrel.render.plots.style import GREY, TARGET_LINE, VERMILION, label
from solderrel.words import stated_years

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_MOST_POINTS = 3000
_MOST_LABELS = 8


def plots(result: Costs) -> list[Plot]:
    """Return the one plot, if there is a variant."""
    title = "Life-cycle cost against reliability"
    return [Plot(title, partial(_draw, result), 4.4)] if result.variants else []


def _draw(result: Costs, panel: SubFigure) -> None:
    axes = panel.subplots()
    best = [each for each in result.variants if each.unbeaten]
    beaten = [each for each in result.variants if not each.unbeaten]
    for variants, name, colour, size in (
        (beaten[:: 1 + len(beaten) // _MOST_POINTS], "Other variants", GREY, 3.5),
        (best, "No other is better in both", VERMILION, 7),
    ):
        shares = [100 * each.reliability for each in variants]
        costs = [each.life_cycle_cost for each in variants]
        axes.plot(shares, costs, "o", color=colour, ms=size, label=name)
    for each in best[:: 1 + len(best) // _MOST_LABELS]:
        axes.annotate(
            label(f"Rank {each.rank}" if len(best) > 1 else ", ".join(each.choices.values())[:60]),
            (100 * each.reliability, each.life_cycle_cost),
            xytext=(-7, -7),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=8,
        )
    axes.axvline(100 * (1 - result.target.max_failed), label="Target", **TARGET_LINE)
    unit = f" ({result.currency})" if result.currency else ""
    axes.set_xlabel(f"Units that survive {stated_years(result.target.years)} (%)")
    axes.set_ylabel(label(f"Price and cost of failures, for each unit{unit}"))
    axes.ticklabel_format(useOffset=False)
    axes.margins(y=0.08)
    panel.legend(loc="outside lower center", ncols=3, frameon=False)
