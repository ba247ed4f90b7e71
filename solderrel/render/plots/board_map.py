"""The board with its parts coloured by risk."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.render.document import Plot
from solderrel.render.life_words import LONGEST_YEARS, alike, allowed, life_scale
from solderrel.render.plots.board_drawing import corners, draw_edge, extent, origin
from solderrel.render.plots.style import BLUE, DAMAGE_COLOURS, GREY, plain_log_ticks
from solderrel.units import MM

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import SubFigure

_NAMED_DESIGNS = 6
_MOST_NAMED = 400
_NEAR_TARGET, _NEAR_WORST = 2.0, 1.05
"""A part is near either if its life is under this many times as long."""
_LARGE_SHARE = 0.035
"""Of the board's length."""
_SCALE_SPAN = 100.0
_SHADES = 32
"""With many more, the colour bar is drawn as a bitmap, which is slow."""
_WIDEST_SIDE_BY_SIDE = 1.2
_FEW_PARTS = 60
_TALLEST_INCHES = 3.9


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
    is_crowded = len(named_refs(prediction)) > _FEW_PARTS / 2 and width > height / 2
    across = len(sides) if width < widest * height and not is_crowded else 1
    inches = (
        len(sides) / across * (min(6.0 / across * height / width, _TALLEST_INCHES) + 0.7) + 0.55
    )
    draw = partial(_draw, prediction, sides, across)
    return [Plot(f"{prediction.name}: darker parts fail sooner", draw, max(inches, 2.8))]


def _draw(prediction: Prediction, sides: Sequence[str], across: int, panel: SubFigure) -> None:
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import LogNorm
    from matplotlib.patches import Patch

    service = prediction.assembly.target.years
    shortest = min(max(prediction.parts[0].years_to_target, 0.01), service or LONGEST_YEARS)
    # Parts far beyond the target are pale, yet still told apart from the worst of them.
    worst = min(prediction.parts[0].years_to_target, LONGEST_YEARS)
    longest = max(_SCALE_SPAN * shortest, 10 * worst, 10 * (service or 0))
    written = life_scale(prediction.assembly)
    ends = shortest / 1.2 * written.per_year, longest * written.per_year
    colours = colormaps[f"{DAMAGE_COLOURS}_r"].resampled(_SHADES)
    scale = ScalarMappable(LogNorm(*ends, clip=True), colours)
    views = panel.subplots(len(sides) // across, across, squeeze=False).ravel().tolist()
    for axes, side in zip(views, sides, strict=True):
        _draw_side(prediction, side, scale, axes)
    bar = panel.colorbar(
        scale, ax=views, extend="max", shrink=0.85 * across / len(sides), aspect=25, pad=0.025
    )
    bar.set_label(f"{written.unit.capitalize()} to {allowed(prediction)} of the part failed")
    plain_log_ticks(bar.ax.yaxis)
    if bar.solids:
        bar.solids.set_edgecolor("face")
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
        # A line would be lost in the dark end of the bar, so an arrow stands beside it.
        (target,) = bar.ax.plot(
            -0.45,
            service * written.per_year,
            "k>",
            transform=bar.ax.get_yaxis_transform(),
            clip_on=False,
            scalex=False,
            label=f"target, {written.stated(service)}",
        )
    handles = [*keys, target] if service else keys
    panel.legend(handles=handles, loc="outside lower center", ncols=3, frameon=False)


def _draw_side(prediction: Prediction, side: str, scale: ScalarMappable, axes: Axes) -> None:
    from matplotlib.collections import PolyCollection

    from solderrel.render.plots.labels import name_parts

    low, high = _extent(prediction)
    draw_edge(prediction.assembly.board, side, low, high, axes)
    zero = origin(prediction.assembly.board, low)
    for unassessed, style in (
        (False, {"edgecolors": GREY, "linewidths": 0.35}),
        (True, {"edgecolors": BLUE, "linewidths": 0.6, "hatch": "////"}),
    ):
        shapes = [
            (corners(each.placement) - zero) / MM
            for each in prediction.skipped
            if each.placement
            and each.kind != "no-joint"
            and each.placement.side == side
            and (each.kind == "unassessed") == unassessed
        ]
        axes.add_collection(PolyCollection(shapes, facecolors="none", **style))  # type: ignore[arg-type]
    here = [
        (part, (corners(placement) - zero) / MM)
        for part in prediction.parts
        if (placement := part.part.placement) and placement.side == side
    ]
    # Large parts go underneath, so that none hides another.
    by_size = sorted(here, key=lambda each: -np.ptp(each[1], axis=0).prod())
    lives = np.clip([part.years_to_target for part, _ in by_size], 1e-9, 1e12)
    shapes = [points for _, points in by_size]
    colours = scale.to_rgba(lives * life_scale(prediction.assembly).per_year)
    axes.add_collection(
        PolyCollection(shapes, facecolors=colours, edgecolors="#333", linewidths=0.35)
    )
    outlines = {part.ref: points for part, points in here}
    name_parts(
        axes, {ref: outlines[ref] for ref in named_refs(prediction) if ref in outlines}, shapes
    )


def named_refs(prediction: Prediction) -> list[str]:
    """Return the parts to label, worst first: all near the target or the worst, and a few more."""
    parts, years = prediction.parts, prediction.assembly.target.years or 0.0
    longest = max(_NEAR_TARGET * years, _NEAR_WORST * parts[0].years_to_target)
    firsts = {group[0].ref for group in alike(parts)[:_NAMED_DESIGNS]}
    low, high = _extent(prediction)

    def is_named(part: PartPrediction) -> bool:
        # A large part in nearly the worst colour would draw the eye, and it holds its own label.
        size = part.part.placement and part.part.placement.size
        is_large = size and min(size) > _LARGE_SHARE * max(high - low)
        return part.ref in firsts or part.years_to_target < longest * (2 if is_large else 1)

    named = [part.ref for part in parts if is_named(part)]
    return named[:_MOST_NAMED]


def _extent(prediction: Prediction) -> tuple[Array, Array]:
    """Return the corners of a box round the outline and every part that has joints."""
    assessed = (part.part.placement for part in prediction.parts)
    others = (each.placement for each in prediction.skipped if each.kind != "no-joint")
    return extent(prediction.assembly.board, (*assessed, *others))
