"""A result against its target, and samples against test length."""

from __future__ import annotations

from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.qualify.chamber_plan import Plan
from solderrel.commands.qualify.result import Qualification
from solderrel.render.document import Plot
from solderrel.render.plots.outlook import outlook_plot
from solderrel.render.plots.style import TARGET_LINE, plain_log_ticks
from solderrel.words import count, stated_percent

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure


def plots(result: Qualification) -> list[Plot]:
    """Return a plot for the result, and one for the plan, where there is either."""
    found, inquiry = [], result.inquiry
    if result.rates:
        bound = (
            f"; upper bound at {stated_percent(result.confidence)} confidence"
            if result.is_bound
            else ""
        )
        items = "Boards" if result.is_board else "Parts"
        title = f"{items} failed in the field, at beta {result.beta:g}{bound}"
        target = inquiry.service.target if result.target.years else None
        found.append(outlook_plot(title, result.rates.outlook(), items, target))
    if plan := result.plan:
        title = f"Tests that show the target at {stated_percent(plan.confidence)} confidence"
        found.append(Plot(title, partial(_plan, plan, inquiry.tests_a_day), 3.8))
    return found


def _plan(plan: Plan, per_day: float, panel: SubFigure) -> None:
    axes = panel.subplots()
    ordered = sorted(plan.by_samples, key=lambda run: run.failures)
    for failures, runs in groupby(ordered, lambda run: run.failures):
        points = [(run.cycles, run.samples) for run in runs]
        axes.plot(*zip(*points, strict=True), "o-", ms=4, label=count(failures, "failure"))
    if plan.deadline_days:
        axes.axvline(plan.deadline_days * per_day, label="Deadline", **TARGET_LINE)
    axes.set(xlabel="Test cycles", ylabel="Samples", yscale="log")
    days = axes.secondary_xaxis(
        "top", functions=(lambda n: np.asarray(n) / per_day, lambda n: np.asarray(n) * per_day)
    )
    days.set_xlabel("Days in the chamber")
    plain_log_ticks(axes.yaxis)
    axes.legend(loc="best")
