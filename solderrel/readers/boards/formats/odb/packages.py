"""ODB++'s packages, in `eda/data`. Their pins hold the lands, so no copper layer is read."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import Figure, around, disc, figure_of
from solderrel.readers.boards.formats.layout import Box, Mount, Pad
from solderrel.readers.boards.formats.odb.features import contours
from solderrel.readers.boards.formats.odb.job import File, fields

_PACKAGE = re.compile(r"\nPKG ")
_PIN = re.compile(r"\nPIN ")
_PIN_MOUNTS: dict[str, Mount] = {"P": "press-fit"}
_NO_PADS = ("H", "N")
"""The mount types of a bare hole, and of a pin that does not touch the board."""


class Pin(NamedTuple):
    x: float
    y: float
    pad: Pad | None


class OdbPackage(NamedTuple):
    name: str
    outline: Box | None
    pins: tuple[Pin, ...]
    mount: Mount


def read_packages(file: File, *, by_kicad: bool) -> list[OdbPackage]:
    """Return the packages in the order by which components count them."""
    layout.check_count(file.text.count("PKG "), layout.MAX_FOOTPRINTS, "packages")
    layout.check_count(file.text.count("PIN "), layout.MAX_PADS, "pins")
    return [_package(text, file, by_kicad) for text in _PACKAGE.split(file.text)[1:]]


def _package(text: str, file: File, by_kicad: bool) -> OdbPackage:
    head, *pins = (piece.split("\n") for piece in _PIN.split(text))
    layout.check_count(len(pins), layout.MAX_PADS_IN_FOOTPRINT, "pins")
    outline = _figure(head[1:], file)
    records = [[*fields(f"PIN {pin[0]}", 5)[1:], "", "", ""] for pin in pins]
    return OdbPackage(
        head[0].strip().partition(" ")[0][: layout.LONGEST_TEXT],
        outline.box if outline else None,
        tuple(
            _pin(record, _figure(pin[1:], file), file, by_kicad)
            for record, pin in zip(records, pins, strict=True)
        ),
        max((_PIN_MOUNTS.get(record[6], "") for record in records), default=""),
    )


def _pin(record: Sequence[str], figure: Figure | None, file: File, by_kicad: bool) -> Pin:
    name, kind, across, up, _, electrical, mount = record[:7]
    x, y = file.length(across), file.length(up)
    # KiCad leaves undefined what is an aperture for paste, and how an edge finger is mounted.
    if mount in _NO_PADS or (by_kicad and electrical == "U"):
        return Pin(x, y, None)
    land = figure or Figure(x, y, 0.0, 0.0)
    pad = Pad(name[: layout.LONGEST_TEXT], *land.box, round=land.round)
    if kind in ("T", "B"):
        return Pin(x, y, pad._replace(kind="hole"))
    return Pin(x, y, pad._replace(kind="contact") if by_kicad and mount == "U" else pad)


def _figure(records: Sequence[str], file: File) -> Figure | None:
    records = [record.strip() for record in records]
    pieces = list(filter(None, map(figure_of, contours(records, file, holes=False))))
    for record in records:
        kind = record[:3]
        if kind == "RC ":
            x, y, width, height = map(file.length, fields(record, 5)[1:5])
            pieces.append(Figure(x + width / 2, y + height / 2, abs(width), abs(height)))
        elif kind in ("CR ", "SQ "):
            x, y, half = map(file.length, fields(record, 4)[1:4])
            pieces.append(disc(2 * half, x, y)._replace(round=kind == "CR "))
    return around(pieces)
