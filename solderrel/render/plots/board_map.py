"""The board with its parts coloured by risk."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.engine.prediction import Prediction
from solderrel.render.document import Plot
from solderrel.render.life_words import LONGEST_YEARS, alike, allowed
from solderrel.render.plots.board_drawing import corners, draw_edge, extent, write_names
from solderrel.render.plots.style import BLUE, DAMAGE_COLOURS, GREY, plain_log_ticks
from solderrel.units import MM

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import SubFigure

_NAMED_PARTS = 8
_LABEL_SHARE = np.array([0.07, 0.035])
_SCALE_SPAN = 100.0
_WIDEST_SIDE_BY_SIDE = 1.2
_FEW_PARTS = 60
_TALLEST_INCHES = 3.3


def board_maps(prediction: Prediction) -> list[Plot]:
    """Draw each side that has parts; nothing if no board file gave their places."""
    placed = [part.part.placement for part in prediction.parts if part.part.placement]
    if not placed:
        return []
    unassessed = [each.placement for each in prediction.skipped if each.kind == "unassessed"]
    used = {each.side for each in (*placed, *unassessed) if each}
    sides = [side for side in ("top", "bottom") if side in used]
    low, high = _extent(prediction)
    width, height = high - low
    widest = _WIDEST_SIDE_BY_SIDE * (1.5 if len(placed) <= _FEW_PARTS else 1)
    across = len(sides) if width < widest * height else 1
    inches = (
        len(sides) / across * (min(6.0 / across * height / width, _TALLEST_INCHES) + 0.7) + 0.55
    )
    draw = partial(_draw, prediction, sides, across)
    return [Plot(f"{prediction.name}: darker parts fail sooner", draw, max(inches, 2.8))]


def _draw(prediction: Prediction, sides: Sequence[str], across: int, panel: SubFigure) -> None:
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LogNorm
    from matplotlib.patches import Patch

    service = prediction.assembly.target.years
    shortest = min(max(prediction.parts[0].years_to_target, 0.01), service or LONGEST_YEARS)
    # Parts far beyond the target are pale, yet still told apart from the worst of them.
    worst = min(prediction.parts[0].years_to_target, LONGEST_YEARS)
    longest = max(_SCALE_SPAN * shortest, 10 * worst, 10 * (service or 0))
    scale = ScalarMappable(LogNorm(shortest / 1.2, longest, clip=True), f"{DAMAGE_COLOURS}_r")
    views = panel.subplots(len(sides) // across, across, squeeze=False).ravel().tolist()
    for axes, side in zip(views, sides, strict=True):
        _draw_side(prediction, side, scale, axes)
    bar = panel.colorbar(
        scale, ax=views, extend="max", shrink=0.85 * across / len(sides), aspect=25, pad=0.02
    )
    bar.set_label(f"Years to {allowed(prediction)} of the part failed")
    plain_log_ticks(bar.ax.yaxis)
    keys = [
        Patch(
            facecolor="none",
            edgecolor=GREY,
            linewidth=0.5,
            label="through-hole, waived or not fitted",
        )
    ]
    if any(each.kind == "unassessed" for each in prediction.skipped):
        keys.append(Patch(facecolor="none", edgecolor=BLUE, hatch="////", label="not assessed"))
    if service:
        target = bar.ax.axhline(service, color="black", linewidth=2.5)
        target.set_label(f"target, {service:g} years")
    handles = [*keys, target] if service else keys
    panel.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)


def _draw_side(prediction: Prediction, side: str, scale: ScalarMappable, axes: Axes) -> None:
    from matplotlib.collections import PolyCollection

    low, high = _extent(prediction)
    draw_edge(prediction.assembly.board, side, low, high, axes)
    for unassessed, style in (
        (False, {"edgecolors": GREY, "linewidths": 0.35}),
        (True, {"edgecolors": BLUE, "linewidths": 0.6, "hatch": "////"}),
    ):
        shapes = [
            (corners(each.placement) - low) / MM
            for each in prediction.skipped
            if each.placement
            and each.kind != "no-joint"
            and each.placement.side == side
            and (each.kind == "unassessed") == unassessed
        ]
        axes.add_collection(PolyCollection(shapes, facecolors="none", **style))  # type: ignore[arg-type]
    here = [
        (part, (corners(placement) - low) / MM)
        for part in prediction.parts
        if (placement := part.part.placement) and placement.side == side
    ]
    # Large parts go underneath, so that none hides another.
    by_size = sorted(here, key=lambda each: -np.ptp(each[1], axis=0).prod())
    lives = np.clip([part.years_to_target for part, _ in by_size], 1e-9, 1e12)
    shapes = [points for _, points in by_size]
    colours = scale.to_rgba(lives)
    axes.add_collection(
        PolyCollection(shapes, facecolors=colours, edgecolors="#333", linewidths=0.35)
    )
    firsts = {group[0].ref for group in alike(prediction.parts)[:_NAMED_PARTS]}
    worst = [(part.ref, points) for part, points in here if part.ref in firsts]
    write_names(worst, (high - low).max() / MM * _LABEL_SHARE, axes)


def _extent(prediction: Prediction) -> tuple[Array, Array]:
    """Return the corners of a box round the outline and every part that has joints."""
    assessed = (part.part.placement for part in prediction.parts)
    others = (each.placement for each in prediction.skipped if each.kind != "no-joint")
    return extent(prediction.assembly.board, (*assessed, *others))
