"""What an Altium board's own record says: its stack-up, its outline and its drawing layers."""

import math
import re
from collections.abc import Iterator
from itertools import count, takewhile
from typing import NamedTuple

from solderrel.design.board import StackLayer
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.layout import Line, Point
from solderrel.readers.boards.formats.pcbdoc.primitives import BOTTOM, TOP, arc
from solderrel.readers.boards.formats.pcbdoc.records import Properties, angle, length

_MECHANICAL = range(57, 73)
_FIRST_SIGNAL_ID, _FIRST_PLANE_ID, _FIRST_PLANE = 0x1000001, 0x1010001, 39
_SURFACE_MATERIAL = "3"
_FLEX_ZONE = re.compile(r"(?:V9_SUBSTACK|LAYERSUBSTACK_V8_)\d+_?ISFLEX")


class Stack(NamedTuple):
    layers: tuple[StackLayer, ...]
    copper: list[int]
    """The numbers by which records name the copper layers, from the top down."""


def read_stack(board: Properties) -> Stack:
    """Return the layers from the top copper to the bottom copper."""
    rows = list(_listed(board)) or list(_linked(board))
    copper = [row for row, (number, _) in enumerate(rows) if number]
    rows = rows[copper[0] : copper[-1] + 1] if copper else []
    return Stack(tuple(layer for _, layer in rows), [number for number, _ in rows if number])


def _listed(board: Properties) -> Iterator[tuple[int, StackLayer]]:
    prefixes = (f"V9_STACK_LAYER{number}_" for number in count())
    for prefix in takewhile(lambda prefix: f"{prefix}NAME" in board, prefixes):
        if f"{prefix}COPTHICK" in board:
            identity = int(layout.number(board.get(f"{prefix}LAYERID", "0"), 2**32))
            yield _layer_number(identity), StackLayer(True, length(board, f"{prefix}COPTHICK"))
        elif f"{prefix}DIELHEIGHT" in board and board.get(f"{prefix}DIELTYPE") != _SURFACE_MATERIAL:
            yield 0, _dielectric(board, prefix)


def _layer_number(identity: int) -> int:
    if identity >= _FIRST_PLANE_ID:
        return _FIRST_PLANE + identity - _FIRST_PLANE_ID
    return max(min(TOP + identity - _FIRST_SIGNAL_ID, BOTTOM), TOP)


def _linked(board: Properties) -> Iterator[tuple[int, StackLayer]]:
    """Before Altium Designer 14, each copper layer names the next, and the dielectric between."""
    number, seen = TOP, set()
    while number not in seen and f"LAYER{number}COPTHICK" in board:
        seen.add(number)
        yield number, StackLayer(True, length(board, f"LAYER{number}COPTHICK"))
        yield 0, _dielectric(board, f"LAYER{number}")
        number = int(layout.number(board.get(f"LAYER{number}NEXT") or "0"))


def _dielectric(board: Properties, prefix: str) -> StackLayer:
    material = board.get(f"{prefix}DIELMATERIAL", "")[: layout.LONGEST_TEXT]
    return StackLayer(False, length(board, f"{prefix}DIELHEIGHT"), material)


def has_flex(board: Properties) -> bool:
    return any(value == "TRUE" and _FLEX_ZONE.fullmatch(key) for key, value in board.items())


def mechanical_layers(board: Properties, purpose: str) -> set[int]:
    """Return the layers whose type or name holds a word such as "assembly"."""
    return {
        number
        for number in _MECHANICAL
        for key in ("MECHKIND", "NAME")
        if purpose in board.get(f"LAYER{number}{key}", "").lower()
    }


def outline(board: Properties) -> Line:
    """A vertex of kind 1 starts an arc, whose angles run anticlockwise whichever way it does."""
    points: list[Point] = []
    for number in takewhile(lambda number: f"VX{number}" in board, count()):
        vertex = length(board, f"VX{number}"), length(board, f"VY{number}")
        points.append(vertex)
        if board.get(f"KIND{number}", "0") != "0":
            centre = length(board, f"CX{number}"), length(board, f"CY{number}")
            ends = angle(board, f"SA{number}"), angle(board, f"EA{number}")
            curve = arc(centre, length(board, f"R{number}"), *ends)
            is_reversed = math.dist(vertex, curve[-1]) < math.dist(vertex, curve[0])
            points += (curve[::-1] if is_reversed else curve)[1:-1]
        layout.check_points(len(points))
    return tuple(points + points[:1])
