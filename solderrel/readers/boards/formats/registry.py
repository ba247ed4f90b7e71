"""The board formats. A new one is a module with `recognises` and `read`, and a line here."""

from collections.abc import Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Protocol, cast

from solderrel.errors import InputError, located
from solderrel.readers.boards.formats.bom import with_bom
from solderrel.readers.boards.formats.layout import MAX_PADS, Layout, Side, check_count
from solderrel.readers.boards.formats.source import Source
from solderrel.readers.boards.formats.variants import with_variant

MAX_FILES = 4


class Reader(Protocol):
    def recognises(self, source: Source) -> bool: ...
    def read(self, source: Source) -> Layout: ...


READERS = (
    "kicad.board",
    "odb.board",
    "pcbdoc.board",
    "ipc2581.board",
    "eagle_board.board",
    "allegro",
    "altium",
    "eagle",
    "eagle_partlist",
    "placement_table",
)
"""Modules beside this one. Each is loaded only if none before it knows the file."""


def read_layout(
    paths: Sequence[Path], bom: Path | None = None, variant: str | None = None
) -> Layout:
    """Read a board from one file, or from a placement file for each side."""
    if len(paths) > MAX_FILES:
        cause = f"a board has at most {MAX_FILES} placement files"
        raise InputError(cause, "Give the files of one board.")
    layouts = [read_source(Source.open(path)) for path in paths]
    board = layouts[0] if len(layouts) == 1 else _merged(layouts, paths)
    with located(file=paths[0]):
        board = with_variant(board, variant)
    return with_bom(board, bom) if bom else board


def read_source(source: Source) -> Layout:
    """Read content in whichever format it has."""
    readers = (cast(Reader, import_module(f"{__package__}.{name}")) for name in READERS)
    reader = next((reader for reader in readers if reader.recognises(source)), None)
    with located(file=source.path):
        if reader is None:
            raise InputError(
                "is not in a known board format",
                "Give ODB++, IPC-2581, a KiCad, Altium or Eagle board, or a placement "
                "(pick-and-place) file.",
            )
        board = reader.read(source)
        if not board.footprints:
            raise InputError("holds no footprints", "Give the file of a board with parts on it.")
        check_count(sum(len(each.pads or ()) for each in board.footprints), MAX_PADS, "pads")
    return board


def _merged(layouts: Sequence[Layout], paths: Sequence[Path]) -> Layout:
    seen: dict[tuple[str, Side], Path] = {}
    for board, path in zip(layouts, paths, strict=True):
        if any(footprint.pads is not None for footprint in board.footprints):
            raise InputError(
                "is a whole board, and cannot be joined to another file",
                "Give it alone. Only placement files come in pairs.",
                file=path,
            )
        keys = {(footprint.ref, footprint.side): path for footprint in board.footprints}
        repeated = sorted(keys.keys() & seen.keys())
        if 2 * len(repeated) > len(keys):
            raise InputError(
                f"places the same parts as {seen[repeated[0]]}",
                "Give each side once.",
                file=path,
            )
        seen |= keys
    return replace(
        layouts[0],
        footprints=tuple(footprint for board in layouts for footprint in board.footprints),
        notices=tuple(dict.fromkeys(notice for board in layouts for notice in board.notices)),
        unplaced=tuple(part for board in layouts for part in board.unplaced),
    )
