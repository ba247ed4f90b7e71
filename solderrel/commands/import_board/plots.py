"""The board as it was read, to be held beside the layout program's own picture."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.import_board.analysis import Inventory
from solderrel.design.assembly import Placement
from solderrel.design.board import Board
from solderrel.design.families import AREA_ARRAYS, LEADED, TWO_TERMINAL
from solderrel.render.document import Plot
from solderrel.render.plots.board_drawing import corners, draw_edge, extent, origin
from solderrel.render.plots.style import BLUE, GREEN, GREY, ORANGE, PURPLE, SKY, VERMILION
from solderrel.units import MM

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

_NAMED_PARTS = 20
_WIDEST_INCHES, _TALLEST_INCHES = 6.5, 5.5
_SOLID = {"edgecolor": "#333", "linewidth": 0.35}
_STYLES: dict[str, dict[str, Any]] = {
    "area array": {"facecolor": VERMILION, **_SOLID},
    "leadless": {"facecolor": ORANGE, **_SOLID},
    "leaded": {"facecolor": GREEN, **_SOLID},
    "chip": {"facecolor": SKY, **_SOLID},
    "not assessed": {"facecolor": "none", "edgecolor": BLUE, "linewidth": 0.6, "hatch": "////"},
    "through-hole or waived": {"facecolor": "none", "edgecolor": GREY, "linewidth": 0.5},
    "not fitted": {"facecolor": "none", "edgecolor": GREY, "linewidth": 0.6, "linestyle": ":"},
}
_SKIPPED = {"unassessed": "not assessed", "not-fitted": "not fitted"}
_HOLE_STYLES: dict[str, dict[str, Any]] = {
    "plated hole": {"facecolor": "#999", "edgecolor": "none"},
    "unplated hole": {"facecolor": "white", "edgecolor": "black", "linewidth": 0.6},
    "mounting hole": {"facecolor": "none", "edgecolor": PURPLE, "linewidth": 2.0},
}


class _Drawn(NamedTuple):
    ref: str
    group: str
    placement: Placement


def board_plots(result: Inventory) -> list[Plot]:
    """Draw each side that has parts; nothing if no file gave their places."""
    parts = list(_parts(result))
    if not parts:
        return []
    board = result.assembly.board
    sides = [side for side in ("top", "bottom") if any(p.placement.side == side for p in parts)]
    low, high = extent(board, (part.placement for part in parts))
    width, height = high - low
    across = len(sides) if width < 0.8 * height else 1
    inches = min(_WIDEST_INCHES / across * height / width, _TALLEST_INCHES)
    draw = partial(_draw, board, parts, sides, across)
    return [Plot(f"{result.name}, as read", draw, len(sides) / across * (inches + 0.7) + 1.1)]


def _parts(result: Inventory) -> Iterator[_Drawn]:
    for part, listed in zip(result.assembly.parts, result.parts, strict=True):
        if part.placement:
            yield _Drawn(part.ref, _group(listed.family), part.placement)
    for each in result.skipped:
        if each.placement and each.kind != "no-joint":
            group = _SKIPPED.get(each.kind, "through-hole or waived")
            yield _Drawn(each.ref, group, each.placement)


def _group(family: str | None) -> str:
    groups = {"area array": AREA_ARRAYS, "chip": TWO_TERMINAL, "leaded": LEADED}
    return next((name for name, families in groups.items() if family in families), "leadless")


def _draw(
    board: Board,
    parts: Sequence[_Drawn],
    sides: Sequence[str],
    across: int,
    panel: SubFigure,
) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    from solderrel.render.plots.labels import name_parts

    low, high = extent(board, (part.placement for part in parts))
    zero = origin(board, low)
    holes = _holes(board)
    views = panel.subplots(len(sides) // across, across, squeeze=False).ravel()
    for axes, side in zip(views, sides, strict=True):
        draw_edge(board, side, low, high, axes)
        _draw_holes(holes, zero, axes)
        here = [(p, (corners(p.placement) - zero) / MM) for p in parts if p.placement.side == side]
        for group, style in _STYLES.items():
            shapes = [points for part, points in here if part.group == group]
            axes.add_collection(PolyCollection(shapes, **style))
        here.sort(key=lambda each: -np.ptp(each[1], axis=0).prod())
        largest = {part.ref: points for part, points in here[:_NAMED_PARTS]}
        name_parts(axes, largest, [points for _, points in here])
    groups = {part.group for part in parts}
    keys = [Patch(label=group, **style) for group, style in _STYLES.items() if group in groups]
    marks = [
        Line2D([], [], linestyle="none", marker="o", label=kind, **_as_marker(_HOLE_STYLES[kind]))
        for kind in holes
    ]
    panel.legend(handles=[*keys, *marks], loc="outside lower center", ncols=5, frameon=False)


def _as_marker(style: dict[str, Any]) -> dict[str, Any]:
    return {"marker" + key.replace("linewidth", "edgewidth"): value for key, value in style.items()}


def _holes(board: Board) -> dict[str, Array]:
    """Return the place and diameter of each kind of hole that the board has."""
    found = {
        "plated hole": [hole[:3] for hole in board.drills if hole.plated],
        "unplated hole": [hole[:3] for hole in board.drills if not hole.plated],
        "mounting hole": [hole[:3] for hole in board.mounting_holes],
    }
    return {kind: np.array(holes) for kind, holes in found.items() if holes}


def _draw_holes(holes: dict[str, Array], zero: Array, axes: Axes) -> None:
    from matplotlib.collections import EllipseCollection

    for kind, listed in holes.items():
        diameters, centres = listed[:, 2] / MM, (listed[:, :2] - zero) / MM
        placing: dict[str, Any] = {"offsets": centres, "offset_transform": axes.transData}
        axes.add_collection(
            EllipseCollection(diameters, diameters, 0, units="xy", **placing, **_HOLE_STYLES[kind]),
            autolim=False,
        )
