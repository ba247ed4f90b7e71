"""Giving pads the mask openings, paste and holes that a file draws apart from them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Literal, TypeAlias

from solderrel.readers.boards.formats.figures import Figure, around
from solderrel.readers.boards.formats.layout import (
    Footprint,
    Hole,
    Pad,
    Side,
    check_count,
    upright_size,
)
from solderrel.units import MM

_CELL = 1.3 * MM
_WIDEST_OPENING = 30 * MM
"""A larger one bares a whole region, and tells nothing of one pad."""
_REACH = 0.71
"""Of its longer side: no corner of a figure is farther from its centre."""
_MOST_SQUARE_METRES = 3
_MOST_IN_CELL = 100
_MOST_COPPER_SHAPES = 200
_HOLE_GRID = 0.05 * MM

Coat: TypeAlias = Literal["mask", "paste"]


class Openings:
    """The openings of one layer of mask or paste, found by their place."""

    def __init__(self, figures: Iterable[Figure] = ()) -> None:
        self.cells: dict[tuple[int, int], list[tuple[complex, float, Figure]]] = defaultdict(list)
        """Each opening's centre and reach, and itself."""
        covered = 0.0
        for figure in figures:
            longest = max(figure.width, figure.height)
            if 0 < longest <= _WIDEST_OPENING:
                covered += longest**2
                check_count(int(covered), _MOST_SQUARE_METRES, "square metres of openings")
                entry = complex(figure.x, figure.y), longest * _REACH, figure
                for cell in _cells(figure, longest):
                    if len(listed := self.cells[cell]) < _MOST_IN_CELL:
                        listed.append(entry)

    def __bool__(self) -> bool:
        return bool(self.cells)

    def over(self, land: Figure) -> Iterator[tuple[float, float, float, float, float]]:
        """Yield the openings that hold a land's centre or are centred in it.

        Each is its offset and sides in the land's own frame, and its area.
        """
        longest, centre = max(land.width, land.height), complex(land.x, land.y)
        reach = longest * _REACH
        near = {
            opening: offset
            for cell in _cells(land, min(longest, _WIDEST_OPENING))
            for place, own_reach, opening in self.cells.get(cell, ())
            if (distance := abs(offset := place - centre)) <= reach or distance <= own_reach
        }
        cosine, sine = math.cos(land.angle), math.sin(land.angle)
        for opening, offset in near.items():
            across, up = offset.real, offset.imag
            x, y = across * cosine + up * sine, up * cosine - across * sine
            width, height = upright_size(opening.width, opening.height, opening.angle - land.angle)
            if (2 * abs(x) <= width and 2 * abs(y) <= height) or (
                2 * abs(x) <= land.width and 2 * abs(y) <= land.height
            ):
                yield x, y, width, height, opening.area


def _cells(figure: Figure, side: float) -> Iterator[tuple[int, int]]:
    """Yield the cells under a square about the figure's centre."""
    x, y, half = figure.x / _CELL, figure.y / _CELL, side / 2 / _CELL
    return product(
        range(math.floor(x - half), math.floor(x + half) + 1),
        range(math.floor(y - half), math.floor(y + half) + 1),
    )


def with_own_openings(pads: Iterable[Pad], masks: Openings, pastes: Openings) -> list[Pad]:
    """Add the openings that a footprint draws in its own frame, on its own side."""
    return [
        pad if pad.far_side else with_openings(pad, Figure(*pad[1:5]), masks, pastes)
        for pad in pads
    ]


def with_openings(pad: Pad, land: Figure, masks: Openings, pastes: Openings) -> Pad:
    """Add the openings over ``land``, which is the pad in the frame of the openings."""
    mask, paste = pad.mask, pad.paste
    if masks and (found := list(masks.over(land))):
        found += [(0.0, 0.0, *mask, 0.0)] if mask else []
        xs, ys, widths, heights, _ = zip(*found, strict=True)
        mask = _span(xs, widths), _span(ys, heights)
    if pastes:
        paste = round((paste or 0.0) + math.fsum(each[4] for each in pastes.over(land)), 12)
    return pad._replace(mask=mask, paste=paste)


def _span(centres: Sequence[float], sizes: Sequence[float]) -> float:
    """Rounded, so that equal footprints in different places stay equal."""
    if len(sizes) == 1:
        return round(sizes[0], 7)
    spans = list(zip(centres, sizes, strict=True))
    low = min(centre - size / 2 for centre, size in spans)
    return round(max(centre + size / 2 for centre, size in spans) - low, 7)


def with_copper(pads: Sequence[Pad], shapes: Sequence[Figure]) -> list[Pad]:
    """Grow a land and its opening to bare copper that is drawn over it, and over no other."""
    grown = list(pads)
    for shape in shapes[:_MOST_COPPER_SHAPES]:
        cover = Pad("", *shape.box)
        under = [number for number, pad in enumerate(pads) if cover.covers(pad.x, pad.y)]
        if len(under) == 1 and (pad := grown[under[0]]).kind == "land" and not pad.far_side:
            whole = around([Figure(*pad[1:5], pad.round), shape]) or shape
            mask = pad.mask and (whole.width, whole.height)
            grown[under[0]] = pad._replace(**whole.box._asdict(), round=whole.round, mask=mask)
    return grown


def masked_over(pads: Sequence[Pad]) -> tuple[Pad, ...]:
    """Make a contact of copper with neither opening nor paste, if other pads show their mask."""
    if not any(pad.mask for pad in pads if pad.kind == "land"):
        return tuple(pads)
    return tuple(
        pad._replace(kind="contact") if pad.kind == "land" and not (pad.mask or pad.paste) else pad
        for pad in pads
    )


def with_board_layers(
    footprints: Iterable[Footprint],
    coats: Mapping[tuple[Coat, Side], Sequence[Figure]],
    holes: Sequence[Hole],
) -> tuple[Footprint, ...]:
    """Complete the pads from the whole board's mask, paste and drill layers.

    A pin that is only an unplated hole is no pad, and is dropped.
    """
    layers: dict[tuple[Coat, Side], Openings] = defaultdict(Openings)
    layers |= {key: Openings(figures) for key, figures in coats.items()}
    drilled = {
        (round(hole.x / _HOLE_GRID), round(hole.y / _HOLE_GRID)): hole
        for hole in holes
        if not hole.layers or not hole.plated
    }

    def completed(footprint: Footprint, pad: Pad) -> Pad | None:
        x, y = footprint.on_board(pad.x, pad.y)
        hole = _hole_at(x, y, drilled)
        fills_pad = hole and hole.diameter >= 0.95 * min(pad.width, pad.height)
        if hole and not hole.plated and (fills_pad or pad.kind == "hole"):
            return None
        if pad.kind == "hole":
            return pad._replace(drill=hole.diameter) if hole and hole.plated else pad
        side: Side = "top" if (footprint.side == "top") != pad.far_side else "bottom"
        land = Figure(x, y, pad.width, pad.height, angle=footprint.rotation)
        return with_openings(pad, land, layers["mask", side], layers["paste", side])

    return _with_paste_known(
        [
            replace(each, pads=tuple(filter(None, (completed(each, pad) for pad in each.pads))))
            if each.pads
            else each
            for each in footprints
        ]
    )


def _with_paste_known(footprints: Sequence[Footprint]) -> tuple[Footprint, ...]:
    """Lands without paste mean something only if most have some, and their side was exported."""
    lands = [[pad for pad in each.pads or () if pad.kind == "land"] for each in footprints]
    most_pasted, most_drawn = 0, Counter[Side]()
    for footprint, own in zip(footprints, lands, strict=True):
        if own:
            most_pasted += 1 if any(pad.paste for pad in own) else -1
            most_drawn[footprint.side] += 1 if any(pad.paste or pad.mask for pad in own) else -1
    return tuple(
        replace(each, pasted=False)
        if own and min(most_pasted, most_drawn[each.side]) > 0 and not any(p.paste for p in own)
        else each
        for each, own in zip(footprints, lands, strict=True)
    )


def _hole_at(x: float, y: float, drilled: Mapping[tuple[int, int], Hole]) -> Hole | None:
    column, row = math.floor(x / _HOLE_GRID), math.floor(y / _HOLE_GRID)
    for cell in ((column, row), (column + 1, row), (column, row + 1), (column + 1, row + 1)):
        if cell in drilled:
            return drilled[cell]
    return None
