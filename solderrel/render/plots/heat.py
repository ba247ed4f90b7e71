"""How warm the board is at full power, with its parts on it."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Assembly, Placement
from solderrel.render.document import Plot
from solderrel.render.plots.board_drawing import corners, draw_edge, extent, origin
from solderrel.render.plots.style import DAMAGE_COLOURS, label
from solderrel.units import MM
from solderrel.words import trimmed

if TYPE_CHECKING:
    from matplotlib.figure import SubFigure

_MOST_NAMED = 12
_BANDS = 12
_TALLEST_INCHES = 3.9


def heat_plots(assembly: Assembly) -> list[Plot]:
    """Draw the board's rise; nothing if neither watts nor a map give it."""
    if assembly.heat is None or assembly.heat.rises.max() <= 0:
        return []
    low, high = _extent(assembly)
    width, height = high - low
    origin = "estimated from the watts" if assembly.heat.is_estimate else "from the thermal map"
    inches = max(min(6.0 * height / width, _TALLEST_INCHES) + 1.0, 2.8)
    return [Plot(f"The board's heat at full power, {origin}", partial(_draw, assembly), inches)]


def _draw(assembly: Assembly, panel: SubFigure) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.patches import Polygon
    from matplotlib.tri import Triangulation

    from solderrel.render.plots.labels import name_parts

    heat, axes, (low, high) = assembly.heat, panel.subplots(), _extent(assembly)
    assert heat is not None
    zero = origin(assembly.board, low)
    x, y = ((heat.mesh.nodes - zero) / MM).T
    triangles = Triangulation(x, y, heat.mesh.triangles)
    bands = axes.tricontourf(triangles, heat.rises, levels=_BANDS, cmap=DAMAGE_COLOURS)
    if shape := assembly.board.shape:
        edge = Polygon((np.array(shape.boundary) - zero) / MM, transform=axes.transData)
        bands.set_clip_path(edge)
    draw_edge(assembly.board, "top", low, high, axes)
    outlines = {ref: (corners(place) - zero) / MM for ref, place in _placements(assembly).items()}
    shapes = list(outlines.values())
    axes.add_collection(
        PolyCollection(shapes, facecolors="none", edgecolors="#333", linewidths=0.3)
    )
    names = {words: outlines[ref] for ref, words in _named(assembly).items()}
    name_parts(axes, names, shapes)
    axes.set_title("Both sides, seen from the top", loc="left")
    panel.colorbar(bands, ax=axes, shrink=0.85, pad=0.02, label="Board above the air, K")


def _named(assembly: Assembly) -> dict[str, str]:
    """Return the words for the parts with most watts, or else for those on the warmest board."""
    placed = _placements(assembly)
    parts = [part for part in assembly.fitted_parts if part.ref in placed]
    for key, unit in (("dissipation", "W"), ("board_rise", "K")):
        if values := {part.ref: part.inputs[key].value for part in parts if key in part.inputs}:
            most = sorted(values, key=lambda ref: -values[ref])[:_MOST_NAMED]
            return {ref: label(f"{ref} {trimmed(values[ref], 2)} {unit}") for ref in most}
    return {}


def _placements(assembly: Assembly) -> dict[str, Placement]:
    others = {each.ref: each.placement for each in assembly.skipped if each.kind != "no-joint"}
    placed = others | {part.ref: part.placement for part in assembly.parts}
    return {ref: placement for ref, placement in placed.items() if placement}


def _extent(assembly: Assembly) -> tuple[Array, Array]:
    return extent(assembly.board, _placements(assembly).values())
