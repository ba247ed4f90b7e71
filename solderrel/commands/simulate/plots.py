"""Pictures of one simulation: the joints from above, the critical one's section, and its loop."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.simulate.analysis import SimulationRun
from solderrel.commands.simulate.joints import SIDES
from solderrel.design.assembly import Point
from solderrel.fe.lands.problem import LandProblem, Span
from solderrel.fe.lands.solution import LandSolution
from solderrel.fe.mesh import section_along, section_through_axis
from solderrel.fe.meshed_solder import WHOLE_JOINT
from solderrel.render.document import Plot
from solderrel.render.plots.style import BLUE, DAMAGE_COLOURS, GREY, VERMILION, plain_log_ticks
from solderrel.units import MM, MPA, TEMPERATURE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure
    from matplotlib.patches import Patch

_COLOUR_SPAN = 300
"""The section's colours reach down to the largest energy over this."""
_FLATTEST_SECTION = 8
"""Length over height. A flatter joint is drawn with its height stretched."""


def plots(run: SimulationRun, title: str) -> list[Plot]:
    return [
        Plot(f"{title}: damage across the joints", partial(_draw_plan, run), 5.2),
        Plot(f"{title}: section of the critical joint", partial(_draw_section, run), 3.8),
        Plot(f"{title}: hysteresis loop of the last cycle", partial(_draw_loop, run), 3.6),
    ]


def _draw_plan(run: SimulationRun, panel: SubFigure) -> None:
    from matplotlib.collections import PatchCollection
    from matplotlib.patches import Circle

    axes, problem = panel.subplots(), run.problem
    shapes: list[Patch]
    outlines: Sequence[Point]
    if isinstance(problem, LandProblem):
        shapes = [_box(*at) for land in problem.lands if land.can_fail for at in land.images]
        for land in problem.lands:
            if not land.can_fail:
                axes.add_patch(_box(land.x, land.y, color="0.88", label="centre pad"))
        outlines = [problem.body_size, *([problem.die] if problem.die else [])]
    else:
        radius = 0.42 * problem.cell / MM
        shapes = [Circle((joint.x_mm, joint.y_mm), radius) for joint in run.joints]
        sizes = {region.size for layer in problem.package.layers for region in layer.regions}
        outlines = sorted(sizes, reverse=True)
    joints = PatchCollection(shapes, cmap=DAMAGE_COLOURS, edgecolor=GREY, linewidth=0.3)
    joints.set_array([joint.relative_energy for joint in run.joints])
    joints.set_clim(0, 1)
    axes.add_collection(joints)

    for number, (x, y) in enumerate(outlines):
        name, style = ("die", "--") if number else ("body", "-")
        spans = (-x / 2, x / 2), (-y / 2, y / 2)
        axes.add_patch(_box(*spans, fill=False, linestyle=style, label=name))
    critical = run.critical_joint
    place = (critical.x_mm, critical.y_mm)
    axes.plot(*place, "o", color=BLUE, label="critical joint", ms=13, mfc="none", mew=1.8)
    axes.set(aspect="equal", xlabel="x, mm", ylabel="y, mm")
    axes.grid(False)
    axes.autoscale_view()
    panel.legend(loc="outside lower center", ncols=4, frameon=False)
    panel.colorbar(joints, ax=axes, label="Energy per cycle, as a share of the worst joint's")


def _box(x: Span, y: Span, **style: object) -> Patch:
    from matplotlib.patches import Rectangle

    box = Rectangle((x[0] / MM, y[0] / MM), (x[1] - x[0]) / MM, (y[1] - y[0]) / MM)
    box.update(style)
    return box


def _draw_section(run: SimulationRun, panel: SubFigure) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.colors import LogNorm

    axes, solution = panel.subplots(), run.solution
    mesh, all_energies = solution.replay.mesh, solution.replay.element_energies / MPA
    if isinstance(solution, LandSolution):
        outlines, energies = section_along(mesh, all_energies, solution.critical.axis)
        _frame_land(axes, solution, outlines)
    else:
        angle = np.arctan2(run.critical_joint.y_mm, run.critical_joint.x_mm)
        outlines, energies = section_through_axis(mesh, all_energies, angle)
        _frame_ball(axes, run.critical_joint.side, outlines[..., 1].max() / MM)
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
    axes.set_xlabel("Away from the package's centre, mm")
    axes.grid(False)
    bar = panel.colorbar(cells, ax=axes, label="Energy per cycle, MPa (peaks depend on the mesh)")
    plain_log_ticks(bar.ax.yaxis)


def _frame_ball(axes: Axes, critical_side: str, top: float) -> None:
    for side, height, anchor in (("package", top, "bottom"), ("board", -top, "top")):
        words = f"{side} side{', critical' if side == critical_side else ''}"
        axes.text(0, 1.04 * height, words, ha="center", va=anchor)
    axes.set(aspect="equal", ylabel="Height, mm", ylim=(-1.25 * top, 1.25 * top))


def _frame_land(axes: Axes, solution: LandSolution, outlines: Array) -> None:
    """Draw the part over the joint, the board under it, and the crack's path."""
    land = solution.critical
    (start, bottom), (end, top) = outlines.min(axis=(0, 1)), outlines.max(axis=(0, 1))
    heel, edge = (land.x, land.y)[land.axis]
    is_flat = end - start > _FLATTEST_SECTION * (top - bottom)
    margin = (top - bottom) * (0.6 if is_flat else 0.25)
    for name, x, z in (
        ("part", (heel, edge), (0.0, top + margin)),
        ("board's land", (start, end), (bottom - margin, bottom)),
    ):
        axes.add_patch(_box(x, z, color="0.88"))
        axes.text(sum(x) / 2 / MM, sum(z) / 2 / MM, name, ha="center", va="center")
    reach = land.crack_lengths[1] / np.sqrt(2)
    path = np.array([[heel, edge, edge + reach], [0.0, 0.0, reach]]) / MM
    axes.plot(*path, "--", color=BLUE, linewidth=1.2, label="crack's path")
    axes.legend(loc="upper right")
    axes.set(aspect="auto" if is_flat else "equal")
    axes.set_ylabel("Height, mm (stretched)" if is_flat else "Height, mm")


def _draw_loop(run: SimulationRun, panel: SubFigure) -> None:
    axes = panel.subplots()
    replay, layer = run.solution.replay, run.solution.layer
    strains, stresses = 100 * replay.shear_strains, replay.shear_stresses / MPA
    critical = f"critical layer, {SIDES[layer]} side" if layer in SIDES else "under the land"
    for volume, name, colour in ((layer, critical, VERMILION), (WHOLE_JOINT, "whole joint", BLUE)):
        axes.plot(strains[:, volume], stresses[:, volume], color=colour, label=name)
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
    for step in (replay.temperatures.argmin(), len(replay.temperatures) - 1):
        point = (strains[step, layer], stresses[step, layer])
        axes.plot(*point, "o", color=VERMILION, markersize=4)
        words = TEMPERATURE.format(replay.temperatures[step])
        outwards = 5 if point[1] > stresses[:, layer].mean() else -12
        axes.annotate(words, point, xytext=(4, outwards), textcoords="offset points", bbox=backing)
    axes.margins(0.1)
    axes.set(xlabel="Mean shear strain, %", ylabel="Mean shear stress, MPa")
    axes.legend()
