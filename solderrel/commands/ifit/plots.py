"""What one test life, or a table of them, means in the field."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.ifit.analysis import Ifit, IfitRow
from solderrel.design.assembly import Target
from solderrel.engine.outlook import Rates
from solderrel.render.document import Plot
from solderrel.render.plots.outlook import outlook_plot
from solderrel.render.plots.style import COLOURS, plain_log_ticks
from solderrel.words import stated_years

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_CYCLE_TICKS = (500, 1000, 2000, 5000)


def of_one(rates: Rates, subject: str = "Parts", target: Target | None = None) -> list[Plot]:
    """Return the plot of one part or one board."""
    constant = {f"mean over {stated_years(rates.years[-1])}": rates.mean_fit}
    if isinstance(rates, IfitRow):
        constant["handbook (RIAC)"] = rates.handbook_fit
    title = f"{subject} failed in the field, and their failure rate"
    return [outlook_plot(title, rates.outlook(), subject, target, constant)]


def of_many(result: Ifit) -> list[Plot]:
    """Return the plot of a table. Categories with equal numbers share a line."""
    by_category: dict[str, list[IfitRow]] = {}
    for row in result.rows:
        by_category.setdefault(row.category, []).append(row)
    alike: dict[float, list[str]] = {}
    for name, rows in by_category.items():
        alike.setdefault(rows[0].characteristic_years, []).append(name)
    groups = {", ".join(names): by_category[names[0]] for names in alike.values()}
    return [Plot("What a test life means in the field", partial(_many, groups))]


def _many(groups: dict[str, list[IfitRow]], panel: SubFigure) -> None:
    left, right = panel.subplots(1, 2)
    for colour, (name, rows) in zip(COLOURS, groups.items(), strict=False):
        lives = [(row.test_cycles, row.characteristic_years) for row in rows]
        left.loglog(*zip(*lives, strict=True), "o-", color=colour, ms=4, label=name)
        usual = min(rows, key=lambda row: abs((row.test_cycles or 0) - 1000))
        curves = usual.outlook()
        right.loglog(curves.years, np.maximum(curves.hazard_fit[0], 1e-30), color=colour)
    left.set(xlabel="Test cycles to 63.2 % failed", ylabel="Field years to 63.2 % failed")
    right.set(xlabel="Years in service")
    right.set_ylabel(f"FIT, for a test life of {usual.test_cycles:,.0f} cycles")
    for axis in (left.xaxis, left.yaxis, right.xaxis, right.yaxis):
        plain_log_ticks(axis)
    if len(rows) > 1:
        left.set_xticks(_CYCLE_TICKS)
    panel.legend(loc="outside lower center", ncols=3, frameon=False)
