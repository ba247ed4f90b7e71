"""Altium's binary records: pads, vias, tracks, arcs, fills, regions, bodies and texts.

Altium does not document them. The places of the fields are those that KiCad's importer describes,
checked against a board's own ODB++ and IPC-2581 exports. Later versions add fields only at the
end. A record that is too short, or holds a value that its field cannot have, is refused.
"""

import math
import struct
from collections.abc import Container, Iterator
from types import MappingProxyType
from typing import Any, NamedTuple

from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import Figure, rounded_rectangle
from solderrel.readers.boards.formats.layout import Line, Point
from solderrel.readers.boards.formats.pcbdoc import records
from solderrel.readers.boards.formats.pcbdoc.records import Document, Properties, unknown_layout
from solderrel.units import INCH

UNIT = INCH / 10_000_000
TOP, BOTTOM, ALL_LAYERS = 1, 32, 74
NO_COMPONENT = 0xFFFF
_LAST_LAYER = 82
_ARC, _PAD, _VIA, _TRACK, _TEXT, _FILL, _REGION, _BODY = 1, 2, 3, 4, 5, 6, 11, 12

_OWNER = struct.Struct("<BxB4xH")
_PAD_FIELDS = struct.Struct("<BB5xH4x2i2i8x2iiBxBdBxB23xii7xBB7x")
_PAD_DETAILS = struct.Struct("<262xBid257x32B32B")
_VIA_FIELDS = struct.Struct("<13x2i4xiBB")
_TRACK_FIELDS = struct.Struct("<13x4i")
_ARC_FIELDS = struct.Struct("<13x3i2d")
_FILL_FIELDS = struct.Struct("<13x4id")
_TEXT_FIELDS = struct.Struct("<7xH31xBB")
_WIDE_TEXT_NUMBER = slice(115, 119)
_REGION_TEXT = 18

_ROUND, _OCTAGON, _ROUNDED = 1, 3, 9
_SHAPES = (0, _ROUND, 2, _OCTAGON, _ROUNDED, 10)
_SLOT = 2
_TENTED = {TOP: 0x20, BOTTOM: 0x40}
_KEEP_OUT = 2


class PadRecord(NamedTuple):
    name: str
    layer: int
    component: int
    figure: Figure
    """On its own layer, or on the top if it is on all."""
    drill: float
    slot_length: float
    plated: bool
    tented: bool
    mask_margin: float | None
    paste_margin: float | None
    """Each is None where the design rules have yet to set it."""


class Via(NamedTuple):
    x: float
    y: float
    drill: float
    first: int
    last: int


class Primitive(NamedTuple):
    layer: int
    component: int
    line: Line
    stated: Properties = MappingProxyType({})


def pads(document: Document) -> list[PadRecord]:
    found = []
    for name, *_, main, details in document.primitives("Pads6", _PAD, 6):
        found.append(_pad(name, main, details))
        layout.check_count(len(found), layout.MAX_PADS, "pads")
    document.check_count("Pads6", len(found))
    return found


def _pad(name: bytes, main: bytes, details: bytes) -> PadRecord:
    layer, flags, component, x, y, *sizes, drill = (values := _read(_PAD_FIELDS, main, "Pads6"))[
        :10
    ]
    top_shape, bottom_shape, degrees, plated, mode, paste, mask, *states = values[10:]
    if not (
        name
        and name[0] == len(name) - 1
        and 1 <= layer <= _LAST_LAYER
        and min(*sizes, drill) >= 0
        and {top_shape, bottom_shape} <= {*_SHAPES}
        and abs(degrees) <= 720
        and plated <= 1
        and max(mode, *states) <= 2
    ):
        raise unknown_layout("Pads6")
    # A simple pad, of mode 0, has the top's size on every layer.
    is_bottom = layer == BOTTOM and mode != 0
    width, height = (size * UNIT for size in (sizes[2:] if is_bottom else sizes[:2]))
    shape, hole, slot, roundness = bottom_shape if is_bottom else top_shape, 0, 0, 100
    if details:
        hole, slot, _, *by_layer = _read(_PAD_DETAILS, details, "Pads6")
        other_shape, percent = by_layer[31 * is_bottom :: 32]
        shape, roundness = (_ROUNDED, percent) if other_shape == _ROUNDED else (shape, 100)
    radius = min(width, height) * roundness / 200 if shape in (_ROUND, _OCTAGON, _ROUNDED) else 0
    figure = rounded_rectangle(width, height, radius)
    return PadRecord(
        name[1:].decode("cp1252", errors="replace"),
        layer,
        component,
        figure.placed(x * UNIT, y * UNIT, math.radians(degrees)),
        drill * UNIT,
        slot * UNIT if hole == _SLOT and slot > drill else 0.0,
        bool(plated),
        bool(flags & _TENTED.get(layer, _TENTED[TOP])),
        mask * UNIT if states[1] else None,
        paste * UNIT if states[0] else None,
    )


def vias(document: Document) -> Iterator[Via]:
    for (record,) in document.primitives("Vias6", _VIA):
        x, y, drill, first, last = _read(_VIA_FIELDS, record, "Vias6")
        if drill < 0 or max(first, last) > _LAST_LAYER:
            raise unknown_layout("Vias6")
        yield Via(x * UNIT, y * UNIT, drill * UNIT, first, last)


def lines(document: Document, layers: Container[int]) -> Iterator[Primitive]:
    """Yield the components' tracks and arcs on those layers."""
    for layer, component, record in _owned(document, "Tracks6", _TRACK):
        if layer in layers and component != NO_COMPONENT:
            x1, y1, x2, y2 = (each * UNIT for each in _read(_TRACK_FIELDS, record, "Tracks6"))
            yield Primitive(layer, component, ((x1, y1), (x2, y2)))
    for layer, component, record in _owned(document, "Arcs6", _ARC):
        if layer in layers and component != NO_COMPONENT:
            x, y, radius, *ends = _read(_ARC_FIELDS, record, "Arcs6")
            start, end = (_angle(degrees, "Arcs6") for degrees in ends)
            yield Primitive(layer, component, arc((x * UNIT, y * UNIT), radius * UNIT, start, end))


def arc(centre: Point, radius: float, start: float, end: float) -> Line:
    """Return the points from one angle anticlockwise to another."""
    first = centre[0] + radius * math.cos(start), centre[1] + radius * math.sin(start)
    return layout.arc(first, centre, (end - start) % math.tau or math.tau)


def areas(document: Document) -> Iterator[Primitive]:
    """Yield the fills and regions, but for the board's own copper."""
    for layer, component, record in _owned(document, "Fills6", _FILL):
        *ends, degrees = _read(_FILL_FIELDS, record, "Fills6")
        x1, y1, x2, y2 = (each * UNIT for each in ends)
        corners = layout.corners(layout.Box(0, 0, x2 - x1, y2 - y1))
        turned = (layout.rotate(*corner, _angle(degrees, "Fills6")) for corner in corners)
        yield Primitive(
            layer, component, tuple((x + (x1 + x2) / 2, y + (y1 + y2) / 2) for x, y in turned)
        )
    for layer, component, record in _owned(document, "Regions6", _REGION):
        if component != NO_COMPONENT or layer > BOTTOM or b"ISBOARDCUTOUT=TRUE" in record:
            yield _region(layer, component, record, "Regions6")


def bodies(document: Document) -> Iterator[Primitive]:
    """Yield the outline of each three-dimensional body, seen from the top."""
    for layer, component, record in _owned(document, "ComponentBodies6", _BODY):
        yield _region(layer, component, record, "ComponentBodies6")


def _region(layer: int, component: int, record: bytes, storage: str) -> Primitive:
    text, place = records.block(record, _REGION_TEXT, storage)
    count = int.from_bytes(record[place : place + 4], "little")
    vertices = record[place + 4 : place + 4 + 16 * count]
    if len(vertices) != 16 * count:
        raise unknown_layout(storage)
    layout.check_points(count)
    points = tuple((x * UNIT, y * UNIT) for x, y in struct.iter_unpack("<2d", vertices))
    if not all(math.hypot(*point) <= layout.MAX_COORDINATE for point in points):
        raise unknown_layout(storage)
    return Primitive(layer, component, points + points[:1], records.properties(text))


def labels(document: Document) -> tuple[dict[int, str], dict[int, str]]:
    """Return the designators and the comments, by the number of their component."""
    wide = _wide_texts(document.data("WideStrings6"))
    designators, comments = {}, {}
    for record, narrow in document.primitives("Texts6", _TEXT, 2):
        # The shortest records are older than the flags that tell what a text is.
        if len(record) >= _WIDE_TEXT_NUMBER.stop:
            component, is_comment, is_designator = _TEXT_FIELDS.unpack_from(record)
            text = wide.get(record[_WIDE_TEXT_NUMBER], narrow[1:].decode("cp1252", "replace"))
            if is_designator:
                designators[component] = text[: layout.LONGEST_TEXT]
            elif is_comment:
                comments[component] = text[: layout.LONGEST_TEXT]
    return designators, comments


def _wide_texts(data: bytes) -> dict[bytes, str]:
    """Each has a number and a length. An empty one has the length 2, and no bytes."""
    texts: dict[bytes, str] = {}
    place = 0
    for _ in range(records.MAX_RECORDS):
        if place >= len(data):
            break
        number, size = (
            data[place : place + 4],
            int.from_bytes(data[place + 4 : place + 8], "little"),
        )
        size = size if size > 2 else 0
        texts[number] = (
            data[place + 8 : place + 8 + size].decode("utf-16-le", "replace").strip("\0")
        )
        place += 8 + size
    return texts


def _owned(document: Document, storage: str, kind: int) -> Iterator[tuple[int, int, bytes]]:
    """Yield each record's layer and component with it, unless it only marks a keep-out."""
    for (record,) in document.primitives(storage, kind):
        layer, flags, component = _read(_OWNER, record, storage)
        if flags != _KEEP_OUT or (kind == _REGION and b"ISBOARDCUTOUT=TRUE" in record):
            yield layer, component, record


def _read(fields: struct.Struct, record: bytes, storage: str) -> tuple[Any, ...]:
    if len(record) < fields.size:
        raise unknown_layout(storage)
    return fields.unpack_from(record)


def _angle(degrees: float, storage: str) -> float:
    if not abs(degrees) <= 1e6:
        raise unknown_layout(storage)
    return math.radians(degrees)
