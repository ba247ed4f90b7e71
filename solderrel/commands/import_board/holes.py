"""A board's holes, counted by size."""

from collections import Counter
from typing import get_args

from solderrel.design.board import Board, Span
from solderrel.frozen import frozen
from solderrel.units import MM


@frozen
class ListedHoles:
    """Like holes. The drill of a slot is its width."""

    drill_mm: float
    count: int
    plated: bool
    span: Span


@frozen
class ListedMountingHole:
    """Its place is in the board file's own coordinates, with y upwards."""

    x_mm: float
    y_mm: float
    drill_mm: float
    ref: str | None


def listed_holes(board: Board, *, slots: bool) -> tuple[ListedHoles, ...]:
    """Count the round holes or the slots: the plated first, by span and then by size."""
    spans = get_args(Span)
    counts = Counter(
        (not hole.plated, spans.index(hole.span), _millimetres(hole.diameter))
        for hole in board.drills
        if bool(hole.slot_length) == slots
    )
    return tuple(
        ListedHoles(drill, count, not unplated, spans[span])
        for (unplated, span, drill), count in sorted(counts.items())
    )


def listed_mounting_holes(board: Board) -> tuple[ListedMountingHole, ...]:
    return tuple(
        ListedMountingHole(_millimetres(x), _millimetres(y), _millimetres(diameter), ref or None)
        for x, y, diameter, ref in board.mounting_holes
    )


def _millimetres(length: float) -> float:
    return round(length / MM, 3)
