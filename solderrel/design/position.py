"""Places on a board as users give them: from its lower left corner, seen from the top."""

import re
from typing import Any

from solderrel import units
from solderrel.design.board import Board, Point
from solderrel.design.inputs import Input
from solderrel.design.kinds import Kind
from solderrel.errors import InputError, quote
from solderrel.units import LENGTH
from solderrel.words import trimmed

_EXAMPLE = 'Write x and y like "75, 50 mm".'


class Position(Kind):
    """Two coordinates, of which only the second need carry the unit."""

    unit = LENGTH.unit

    def read(self, raw: object) -> Input:
        text = ", ".join(map(str, raw)) if isinstance(raw, list) else str(raw)
        # A comma between digits is a decimal one, unless nothing else parts the two numbers.
        for mark in (r";", r",\s|(?<=[a-z\"]),", r","):
            if len(pair := re.split(mark, text.strip(" ()"))) == 2:
                return Input(units.parse_range(" to ".join(pair), LENGTH))
        raise InputError(f"{quote(text)} is not a position", _EXAMPLE)

    def shown(self, value: Any) -> Any:
        return [LENGTH.shown(round(coordinate, 9)) for coordinate in value]

    def written(self, value: Any) -> Any:
        x, y = (trimmed(coordinate, 7).replace(",", "") for coordinate in self.shown(value))
        return f"{x}, {y} {self.unit}"


POSITION = Position()


def lower_left(board: Board) -> Point:
    """Return the corner of the box round a board, in the coordinates of its placements."""
    lines = (board.shape.boundary,) if board.shape else board.outline
    points = [point for line in lines for point in line] or [(0.0, 0.0)]
    return min(x for x, _ in points), min(y for _, y in points)
