"""A package's warpage against the temperature."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from solderrel.commands.warpage.analysis import ReflowWarpage
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, GREY, ORANGE, SKY, VERMILION, label

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure


def plots(result: ReflowWarpage) -> list[Plot]:
    return [Plot("Warpage over the reflow", partial(_draw, result))]


def _draw(result: ReflowWarpage, panel: SubFigure) -> None:
    axes = panel.subplots()
    temperatures = [point.temperature_c for point in result.curve]
    axes.axhline(0, color=GREY, linewidth=0.8)
    axes.plot(temperatures, [point.warpage_um for point in result.curve], color=BLUE)
    if (warpage := result.molten_warpage_um) is not None:
        molten = result.melting_point_c, temperatures[-1]
        axes.axvspan(*molten, color=SKY, alpha=0.2, label=label(f"{result.solder} molten"))
        side = -1 if warpage < 0 else 1
        for name, limit, colour, style in (
            ("Stencil", result.stencil_um, VERMILION, "--"),
            ("Collapsed paste", result.collapsed_paste_um, ORANGE, ":"),
        ):
            axes.axhline(
                side * limit, color=colour, linestyle=style, label=f"{name}, {limit:.4g} µm"
            )
        axes.legend()
    axes.set(xlabel="Temperature, °C", ylabel="Centre above the edges, µm")
