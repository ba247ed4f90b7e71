"""Pictures of one simulation: the array, the critical joint's section, and its loop."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.simulate.analysis import SIDES, Run
from solderrel.fe.joint import WHOLE_JOINT
from solderrel.fe.mesh import section_through_axis
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, DAMAGE_COLOURS, GREY, VERMILION, plain_log_ticks
from solderrel.units import MM, MPA, TEMPERATURE

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_COLOUR_SPAN = 300
"""The section's colours reach down to the largest energy over this."""


def plots(run: Run, title: str) -> list[Plot]:
    return [
        Plot(f"{title}: damage across the array", partial(_draw_array, run), 5.2),
        Plot(f"{title}: section of the critical joint", partial(_draw_section, run), 3.8),
        Plot(f"{title}: hysteresis loop of the last cycle", partial(_draw_loop, run), 3.6),
    ]


def _draw_array(run: Run, panel: SubFigure) -> None:
    from matplotlib.collections import PatchCollection
    from matplotlib.patches import Circle, Rectangle

    axes = panel.subplots()
    radius = 0.42 * run.problem.cell / MM
    balls = PatchCollection(
        [Circle((joint.x_mm, joint.y_mm), radius) for joint in run.joints],
        cmap=DAMAGE_COLOURS,
        edgecolor=GREY,
        linewidth=0.3,
    )
    balls.set_array([joint.relative_energy for joint in run.joints])
    balls.set_clim(0, 1)
    axes.add_collection(balls)

    package = run.problem.package
    sizes = {region.size for layer in package.layers for region in layer.regions}
    for size in sorted(sizes, reverse=True):
        width, height = size[0] / MM, size[1] / MM
        name, style = ("body", "-") if size == package.size else ("die", "--")
        corner = (-width / 2, -height / 2)
        axes.add_patch(Rectangle(corner, width, height, fill=False, linestyle=style, label=name))
    critical = run.critical_joint
    place = (critical.x_mm, critical.y_mm)
    axes.plot(*place, "o", color=BLUE, label="critical joint", ms=13, mfc="none", mew=1.8)
    axes.set(aspect="equal", xlabel="x, mm", ylabel="y, mm")
    axes.grid(False)
    axes.autoscale_view()
    panel.legend(loc="outside lower center", ncols=3, frameon=False)
    panel.colorbar(balls, ax=axes, label="Energy per cycle, as a share of the worst joint's")


def _draw_section(run: Run, panel: SubFigure) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import LogNorm

    axes = panel.subplots()
    replay, critical = run.solution.replay, run.critical_joint
    outlines, energies = section_through_axis(
        replay.mesh, replay.element_energies / MPA, np.arctan2(critical.y_mm, critical.x_mm)
    )
    largest = max(energies.max(), 1e-12)
    cells = PolyCollection(
        list(outlines / MM),
        array=np.maximum(energies, largest / _COLOUR_SPAN),
        cmap=DAMAGE_COLOURS,
        norm=LogNorm(largest / _COLOUR_SPAN, largest),
        edgecolor=GREY,
        linewidth=0.2,
    )
    axes.add_collection(cells)
    axes.autoscale_view()
    top = run.problem.height / 2 / MM
    for side, height, anchor in (("package", top, "bottom"), ("board", -top, "top")):
        words = f"{side} side{', critical' if side == critical.side else ''}"
        axes.text(0, 1.04 * height, words, ha="center", va=anchor)
    axes.set(aspect="equal", xlabel="Away from the package's centre, mm", ylabel="Height, mm")
    axes.set_ylim(-1.25 * top, 1.25 * top)
    axes.grid(False)
    bar = panel.colorbar(cells, ax=axes, label="Energy per cycle, MPa (peaks depend on the mesh)")
    plain_log_ticks(bar.ax.yaxis)


def _draw_loop(run: Run, panel: SubFigure) -> None:
    axes = panel.subplots()
    replay, layer = run.solution.replay, run.solution.layer
    strains, stresses = 100 * replay.shear_strains, replay.shear_stresses / MPA
    for volume, name, colour in (
        (layer, f"critical layer, {SIDES[layer]} side", VERMILION),
        (WHOLE_JOINT, "whole joint", BLUE),
    ):
        axes.plot(strains[:, volume], stresses[:, volume], color=colour, label=name)
    for step in (replay.temperatures.argmin(), len(replay.temperatures) - 1):
        point = (strains[step, layer], stresses[step, layer])
        axes.plot(*point, "o", color=VERMILION, markersize=4)
        words = TEMPERATURE.format(replay.temperatures[step])
        outwards = 5 if point[1] > stresses[:, layer].mean() else -12
        axes.annotate(words, point, xytext=(4, outwards), textcoords="offset points")
    axes.margins(0.1)
    axes.set(xlabel="Mean shear strain, %", ylabel="Mean shear stress, MPa")
    axes.legend()
