"""Altium Designer's binary boards (.PcbDoc), from version 6 on."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solderrel.errors import InputError
from solderrel.notices import Notice
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.layout import Footprint, Hole, Layout
from solderrel.readers.boards.formats.pcbdoc import layers, primitives, records
from solderrel.readers.boards.formats.pcbdoc.components import read_components
from solderrel.readers.boards.formats.pcbdoc.primitives import PadRecord
from solderrel.readers.boards.formats.pcbdoc.records import EXPORT_INSTEAD, Document
from solderrel.readers.boards.formats.source import Source

_BOARD_STORAGE = "Board6".encode("utf-16-le")
_VARIANTS_NOTE = Notice(
    "altium-variants",
    "Altium keeps variants in the project, not in the board, so none is applied. If yours leaves "
    "parts off, give a bill of materials that marks them, with --bom.",
)


def recognises(source: Source) -> bool:
    is_named = ".pcbdoc" in source.path.name.lower()
    return source.content.startswith(records.MARK) and (
        is_named or _BOARD_STORAGE in source.content
    )


def read(source: Source) -> Layout:
    document = Document(source.content)
    board = next(document.texts("Board6"), None)
    if board is None:
        raise InputError("is no board of Altium Designer 6 or later", EXPORT_INSTEAD)
    if document.data("EmbeddedBoards6"):
        raise InputError(
            "is a panel, which only points to the boards on it", "Give one board's own .PcbDoc."
        )
    pads, areas = primitives.pads(document), list(primitives.areas(document))
    footprints = read_components(document, board, pads, areas)
    if footprints and not pads:
        raise InputError("holds components but no pads, so it is damaged", EXPORT_INSTEAD)
    stack = layers.read_stack(board)
    holes = [*_pad_holes(pads, footprints), *_vias(document, stack.copper)]
    layout.check_count(len(holes), layout.MAX_HOLES, "holes")
    cutouts = (area.line for area in areas if area.stated.get("ISBOARDCUTOUT") == "TRUE")
    edges = layout.Drawing((layers.outline(board), *cutouts)).lines
    # Altium shows and exports places from an origin that the user sets.
    left, low = records.length(board, "ORIGINX"), records.length(board, "ORIGINY")
    return Layout(
        format="Altium board",
        footprints=tuple(replace(each, x=each.x - left, y=each.y - low) for each in footprints),
        thickness=sum(layer.thickness for layer in stack.layers) or None,
        flex=layers.has_flex(board),
        copper_layers=len(stack.copper) or None,
        stack=stack.layers,
        edges=tuple(tuple((x - left, y - low) for x, y in line) for line in edges),
        holes=tuple(hole._replace(x=hole.x - left, y=hole.y - low) for hole in holes),
        notices=(_VARIANTS_NOTE,),
    )


def _pad_holes(pads: Sequence[PadRecord], footprints: Sequence[Footprint]) -> Iterator[Hole]:
    for pad in pads:
        if pad.drill and pad.layer == primitives.ALL_LAYERS:
            ref = footprints[pad.component].ref if pad.component < len(footprints) else ""
            yield Hole(*pad.figure[:2], pad.drill, pad.plated, slot_length=pad.slot_length, ref=ref)


def _vias(document: Document, copper: Sequence[int]) -> Iterator[Hole]:
    numbers = {layer: number for number, layer in enumerate(copper)}
    last = len(copper) - 1
    for via in primitives.vias(document):
        upper, lower = sorted((numbers.get(via.first, 0), numbers.get(via.last, last)))
        is_through = last < 1 or (upper, lower) == (0, last)
        if via.drill:
            yield Hole(via.x, via.y, via.drill, layers=None if is_through else (upper, lower))
