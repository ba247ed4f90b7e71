"""A board file's content, read once for whichever reader recognises it."""

import re
from pathlib import Path
from typing import Self

from solderrel.errors import InputError, located
from solderrel.formats.archives import only_member
from solderrel.formats.file_trees import open_tree
from solderrel.formats.spreadsheets import is_spreadsheet
from solderrel.formats.tables import MAX_TABLE_BYTES
from solderrel.formats.text import MEGABYTE, decode, encoding_of, read_bytes
from solderrel.frozen import frozen
from solderrel.readers.boards.formats.foreign import refuse_foreign
from solderrel.readers.boards.formats.odb.job import MAX_ARCHIVE_NESTING, Job, archives_in, find_job

MAX_BOARD_BYTES = 128 * MEGABYTE
_WIDE_CHARACTER = re.compile(rb"[\xf0-\xf4][\x80-\xbf]{3}")
_MOST_WIDE_CHARACTERS = 1_000_000


@frozen
class Source:
    """The content of a board file.

    ``text`` is empty for a binary file. An ODB++ job has only ``job``.
    """

    path: Path
    content: bytes
    text: str
    job: Job | None = None

    @classmethod
    def open(cls, path: Path) -> Self:
        if board := _fusion_board(path):
            return cls.of(board, path)
        if job := _job_in(path):
            return cls(path, b"", "", job)
        content = read_bytes(path, limit=MAX_BOARD_BYTES)
        content = only_member(content, path, limit=MAX_BOARD_BYTES) or content
        if len(content) > MAX_TABLE_BYTES and encoding_of(content).startswith("utf-8"):
            # One such character would make Python hold the whole text at four bytes each.
            content = _WIDE_CHARACTER.sub(b"?", content, count=_MOST_WIDE_CHARACTERS)
        return cls.of(content, path)

    @classmethod
    def of(cls, content: bytes, path: Path) -> Self:
        refuse_foreign(content, path)
        return cls(path, content, "" if is_spreadsheet(content) else decode(content, path))

    @property
    def start(self) -> str:
        """Enough of the text to tell its format."""
        return self.text[:8192]


def _fusion_board(path: Path) -> bytes:
    """Fusion's own .fbrd is a zip archive, with the board among its previews and settings."""
    tree = open_tree(path) if path.suffix.lower() == ".fbrd" else None
    boards = [name for name in tree.members if name.endswith(".brd")] if tree else []
    with located(file=path):
        return tree.read(boards[0]) if tree and len(boards) == 1 else b""


def _job_in(path: Path) -> Job | None:
    """A zip with no job may still be a workbook, or hold one board file."""
    tree = open_tree(path)
    with located(file=path):
        job = find_job(tree) if tree else None
    if tree is None or job or (tree.kind == "zip" and tree.members and not archives_in(tree)):
        return job
    kind = "folder" if tree.kind == "folder" else "archive"
    if not tree.members:
        raise InputError(f"is an empty {kind}", "Export the board again.", file=path)
    nesting = f" (archives are opened {MAX_ARCHIVE_NESTING} deep)" if archives_in(tree) else ""
    raise InputError(
        f"this {kind} holds no ODB++ job: it has no file matrix/matrix{nesting}",
        "Give the whole job, or else the board's own file.",
        file=path,
    )
