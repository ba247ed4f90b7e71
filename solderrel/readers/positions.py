"""What ``board.size`` and a part's ``at`` stand for: an outline, and a placement."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.catalog.bodies import body_of
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part, Placement
from solderrel.design.board import Board, BoardShape
from solderrel.design.position import POSITION, lower_left
from solderrel.errors import InputError, quote
from solderrel.notices import Doubt
from solderrel.readers.problems import Problems
from solderrel.units import LENGTH, MICRON

_UNIT_SLIP = 20
"""Inches, millimetres and mils are 25 times or more apart."""


def with_positions(assembly: Assembly, catalog: Catalog, problems: Problems) -> Assembly:
    """Return an assembly with the outline and the placements that its file states."""
    board = assembly.board
    with problems.at("board, size"):
        board = _sized(board)

    def placed(part: Part) -> Part:
        if "at" in part.inputs:
            with problems.at(f"part {quote(part.ref)}, at"):
                return _placed(part, board, catalog)
        return part

    skipped = (
        replace(each, part=(part := placed(each.part)), placement=part.placement)
        if each.part and "at" in each.part.inputs
        else each
        for each in assembly.skipped
    )
    parts = map(placed, assembly.parts)
    notices = (*assembly.notices, *_bunched(assembly))
    return replace(
        assembly, board=board, parts=tuple(parts), skipped=tuple(skipped), notices=notices
    )


def _bunched(assembly: Assembly) -> Iterator[Doubt]:
    """Yield a doubt if a file's parts fill so little of a stated size that a unit must be wrong."""
    size = assembly.board.inputs.get("size")
    placements = [each.placement for each in assembly.parts]
    placements += [each.placement for each in assembly.skipped]
    points = np.array([(each.x, each.y) for each in placements if each])
    if size and len(points) > 1 and np.ptp(points, axis=0).max() < max(size.value) / _UNIT_SLIP:
        yield Doubt(
            "unusual-value",
            f"The placed parts span only {LENGTH.format(np.ptp(points, axis=0).max(), 2)} of a "
            f"board {LENGTH.format(max(size.value))} long. Check board.size, and state the unit of "
            'the positions in their headings, such as "X (mm)".',
        )


def _sized(board: Board) -> Board:
    """Lay a rectangle from the corner of what the board's file draws, or else from 0, 0."""
    if "size" not in board.inputs:
        return board
    if board.shape:
        raise InputError("the board's file already gives its outline", "Remove size.")
    (left, bottom), (width, height) = lower_left(board), board.inputs["size"].value
    right, top = left + width, bottom + height
    ring = ((left, bottom), (right, bottom), (right, top), (left, top))
    return replace(board, outline=((*ring, ring[0]),), shape=BoardShape(ring), no_shape_reason="")


def _placed(part: Part, board: Board, catalog: Catalog) -> Part:
    """Move ``at`` out of the inputs, so that parts which differ in nothing else stay equal."""
    inputs = dict(part.inputs)
    stated = inputs.pop("at").value
    point = np.add(lower_left(board), stated)
    if board.shape:
        from solderrel.fe.board.rings import nearest_on_board

        if np.linalg.norm(nearest_on_board(board.shape.rings, point) - point) > MICRON:
            cause = f"{POSITION.written(stated)} is off the board"
            raise InputError(cause, "Measure from its lower left corner, seen from the top.")
    placement = part.placement or Placement(0, 0, size=body_of(inputs, catalog))
    x, y = point.tolist()
    return replace(part, inputs=inputs, placement=replace(placement, x=x, y=y))
