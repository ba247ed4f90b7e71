"""A board file's content, read once for whichever reader recognises it."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from solderrel.formats.archives import only_member
from solderrel.formats.spreadsheets import is_spreadsheet
from solderrel.formats.tables import MAX_TABLE_BYTES
from solderrel.formats.text import MEGABYTE, decode, encoding_of, read_bytes
from solderrel.readers.boards.formats.foreign import refuse_foreign

MAX_BOARD_BYTES = 128 * MEGABYTE
_WIDE_CHARACTER = re.compile(rb"[\xf0-\xf4][\x80-\xbf]{3}")
_MOST_WIDE_CHARACTERS = 1_000_000


@dataclass(frozen=True)
class Source:
    """``text`` is empty for a workbook."""

    path: Path
    content: bytes
    text: str

    @classmethod
    def open(cls, path: Path) -> Self:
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
