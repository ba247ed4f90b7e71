"""Each change's gain as a bar."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from solderrel.commands.advise.result import Advice, Gain, PartAdvice
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, GREY, ORANGE, TARGET_LINE, label, plain_log_ticks
from solderrel.words import number, some_of

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_MOST_PARTS = 10
_SCOPES = {
    "part": (BLUE, "this part"),
    "board": (ORANGE, "the whole board"),
    "service": (GREY, "the service"),
}


def plots(advice: Advice) -> Iterator[Plot]:
    years = advice.prediction.assembly.target.years
    for part in advice.parts[:_MOST_PARTS]:
        if gains := [gain for gain in part.changes if 0 < gain.life_factor < math.inf]:
            title = f"{some_of(part.refs, 3)}: life gained by each change alone"
            yield Plot(title, partial(_draw, part, gains, years), 1.3 + 0.27 * len(gains))


def _draw(part: PartAdvice, gains: list[Gain], years: float | None, panel: SubFigure) -> None:
    axes = panel.subplots()
    for scope, (colour, words) in _SCOPES.items():
        if rows := [row for row, gain in enumerate(gains) if gain.scope == scope]:
            factors = [gains[row].life_factor for row in rows]
            widths = [factor - 1 for factor in factors]
            axes.barh(rows, widths, left=1, height=0.65, color=colour, label=words)
    for row, gain in enumerate(gains):
        axes.annotate(
            number(gain.life_factor),
            (max(gain.life_factor, 1), row),
            xytext=(4, 0),
            textcoords="offset points",
            va="center",
            fontsize=8,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 1},
        )
    ends = [1.0, *(gain.life_factor for gain in gains)]
    if years and not part.observed and 0 < part.years_to_target < years:
        ends.append(years / part.years_to_target)
        axes.axvline(ends[-1], label="part meets the target", **TARGET_LINE)
    margin = (max(ends) / min(ends)) ** 0.16
    axes.set_xscale("log")
    axes.set_xlim(min(ends) ** 1.1, max(ends) * margin)
    plain_log_ticks(axes.xaxis)
    axes.axvline(1, color="black", linewidth=0.8)
    axes.set_yticks(range(len(gains)), [label(gain.description) for gain in gains])
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    axes.set_xlabel("Life, as a multiple of the present")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
