"""A joint's stress-strain loops."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from solderrel.engine.lives import LoopOutline
from solderrel.engine.prediction import PartPrediction
from solderrel.render.document import Plot
from solderrel.render.plots.style import COLOURS, label
from solderrel.units import STRESS

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_MOST_IN_A_ROW = 2


def loop_plots(part: PartPrediction, loads: Sequence[int], height: float = 3.4) -> list[Plot]:
    """Draw a part's loops under some loads; nothing if its model has none."""
    by_load = {part.loads[load].name: part.working.loops(load) for load in loads}
    if not any(by_load.values()):
        return []
    title = f"{part.ref}: the joint's hysteresis loop by {part.model}"
    rows = 2 if max(map(len, by_load.values())) > _MOST_IN_A_ROW else 1
    return [Plot(title, partial(_draw, by_load, rows), height * (1 + 0.75 * (rows - 1)))]


def _draw(by_load: dict[str, list[LoopOutline]], rows: int, panel: SubFigure) -> None:
    kinds = list(zip(*by_load.values(), strict=True))
    for place, loops in enumerate(kinds, 1):
        axes = panel.add_subplot(rows, math.ceil(len(kinds) / rows), place)
        for name, loop, colour in zip(by_load, loops, COLOURS, strict=False):
            outline = 100 * loop.strain, STRESS.from_si(loop.stress)
            axes.fill(*outline, facecolor=(colour, 0.15), edgecolor=colour, label=label(name))
        axes.set(xlabel="Shear strain, %", ylabel="Shear stress, MPa", title=loops[0].label)
        axes.locator_params(axis="x", nbins=6)
    handles = panel.axes[0].patches
    names = [label(name) for name in by_load]
    panel.legend(handles, names, loc="outside lower center", ncols=2, frameon=False)
