"""What a layout's holes are: how deep each goes, and which can take a screw."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import accumulate

from solderrel.design.board import Drill, MountingHole, Span
from solderrel.readers.boards.formats.layout import (
    Footprint,
    Hole,
    Layout,
    bounds,
    corners,
    rotate,
)
from solderrel.units import MM

_WIDEST_MICROVIA = 0.155 * MM
"""IPC-2226 sets 0.15 mm, which files in inches give as 6 mil."""
_DEEPEST_MICROVIA = 0.25 * MM
"""IPC-T-50M: no deeper than this, nor than it is wide."""
_SCREW_HOLES = (1.95 * MM, 7 * MM)
"""From M2 to the clearance for M6."""
_MOST_SCREW_HOLES = 500
_MOUNTING_REF = re.compile(r"(?:H|M[HKT]?|MTG|MNT|HOLE|SCREW|SCR|Z)[\d_]*", re.IGNORECASE)
_MOUNTING_NAME = re.compile(r"mount(?:ing)?[\W_]?(?:hole|pad)|mtg|stand-?off|spacer", re.IGNORECASE)
_TERMINAL_REF = re.compile(r"(?:J|P|X|CN|CON|TP|W|BT|BAT)\d+", re.IGNORECASE)


def drills(layout: Layout) -> tuple[Drill, ...]:
    """Return every hole with its span and depth."""
    last = (layout.copper_layers or max(_deepest_layer(layout.holes), 1) + 1) - 1
    faces = _copper_faces(layout, last + 1)

    @cache
    def reach(
        layers: tuple[int, int] | None, diameter: float, micro: bool | None
    ) -> tuple[Span, float]:
        upper, lower = sorted(min(layer, last) for layer in layers or (0, last))
        if (upper, lower) == (0, last):
            return "through", 1.0
        depth = faces[lower][1] - faces[upper][0]
        gap = (faces[lower][0] - faces[upper][0]) * (layout.thickness or math.inf)
        is_small = diameter <= _WIDEST_MICROVIA or gap <= diameter <= _DEEPEST_MICROVIA
        if micro or (micro is None and is_small and lower - upper == 1):
            return "micro", depth
        return "blind" if upper == 0 or lower == last else "buried", depth

    return tuple(
        Drill(
            hole.x,
            hole.y,
            round(hole.diameter, 7),
            hole.plated,
            *reach(hole.layers, hole.diameter, hole.micro),
            hole.slot_length,
            hole.ref,
        )
        for hole in layout.holes
    )


def _deepest_layer(holes: Sequence[Hole]) -> int:
    return max((max(hole.layers) for hole in holes if hole.layers), default=0)


def _copper_faces(layout: Layout, count: int) -> list[tuple[float, float]]:
    """Return the depth of each copper layer's two faces, as shares of the board's thickness.

    Without a stack-up the layers are taken as evenly spaced.
    """
    depths = [0.0, *accumulate(layer.thickness for layer in layout.stack)]
    copper = [index for index, layer in enumerate(layout.stack) if layer.copper]
    has_laminate = any(layer.thickness > 0 and not layer.copper for layer in layout.stack)
    if len(copper) == count and has_laminate and depths[-1] > 0:
        return [(depths[index] / depths[-1], depths[index + 1] / depths[-1]) for index in copper]
    return [(layer / max(count - 1, 1),) * 2 for layer in range(count)]


def mounting_holes(layout: Layout) -> tuple[MountingHole, ...]:
    """Return the holes of a screw's size that are no part's pin or peg."""
    narrowest, widest = _SCREW_HOLES
    wide = [
        hole for hole in layout.holes if narrowest <= hole.diameter <= widest and not hole.layers
    ]
    refs = Counter(footprint.ref for footprint in layout.footprints)
    found: dict[tuple[float, float], MountingHole] = {}
    for hole in wide[:_MOST_SCREW_HOLES]:
        owners = [each for each in layout.footprints if _owns(each, hole, refs[each.ref] == 1)]
        fixings = [each for each in owners if _is_fixing(each, hole)]
        if fixings or not owners:
            place = round(hole.x, 4), round(hole.y, 4)
            ref = fixings[0].ref if fixings else ""
            found[place] = MountingHole(hole.x, hole.y, round(hole.diameter, 7), ref)
    return tuple(found[place] for place in sorted(found))


def _owns(footprint: Footprint, hole: Hole, is_unique: bool) -> bool:
    """Where the file does not say whose a hole is, it is that of the footprint around it."""
    if hole.ref and (hole.ref != footprint.ref or is_unique):
        return hole.ref == footprint.ref
    offset = hole.x - footprint.x, hole.y - footprint.y
    if math.hypot(*offset) > 150 * MM:
        return False
    x, y = rotate(*offset, -footprint.rotation)
    shapes = filter(None, (footprint.body, footprint.outline, *(footprint.pads or ())))
    box = bounds([(0.0, 0.0), *(corner for shape in shapes for corner in corners(shape))])
    margin = hole.diameter / 4
    return box is not None and (
        abs(x - box.x) <= box.width / 2 + margin and abs(y - box.y) <= box.height / 2 + margin
    )


def _is_fixing(footprint: Footprint, hole: Hole) -> bool:
    """Tell a footprint that is only this hole, perhaps ringed with vias, from a terminal."""
    if _MOUNTING_NAME.search(footprint.name.rpartition(":")[2]) and _is_around(footprint, hole):
        return True
    is_terminal = hole.plated and _TERMINAL_REF.fullmatch(footprint.ref)
    lone = len(footprint.pads or ()) <= 1 or _MOUNTING_REF.fullmatch(footprint.ref)
    return bool(lone and not is_terminal and _is_around(footprint, hole))


def _is_around(footprint: Footprint, hole: Hole) -> bool:
    return all(
        math.dist(footprint.on_board(pad.x, pad.y), hole[:2]) <= 1.5 * hole.diameter
        for pad in footprint.pads or ()
    )
