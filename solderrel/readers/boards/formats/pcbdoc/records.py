"""The streams of an Altium board, which is a compound file, and the records in them."""

import io
import re
import struct
from collections.abc import Iterator, Mapping
from contextlib import suppress

from solderrel.errors import InputError
from solderrel.readers.boards.formats import layout
from solderrel.units import INCH, MM

MARK = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
MAX_RECORDS = 2_000_000
EXPORT_INSTEAD = "Export ODB++ or IPC-2581 from Altium, and give that."
_HEADER = struct.Struct("<30xHH10xI16xI4xI")
_LONGEST_PROPERTIES = 2**24 - 1
"""The top byte of a text's length is a flag."""

Properties = Mapping[str, str]


class Document:
    """Gives each storage's ``Data`` stream, which is empty if the board has none."""

    def __init__(self, content: bytes) -> None:
        import olefile

        self.size = len(content)
        try:
            shift, small_shift, *tables = _HEADER.unpack_from(content)
            # `olefile` trusts the sizes that a file states.
            if shift not in (9, 12) or small_shift != 6 or max(tables) << shift > self.size:
                raise ValueError
            if tables[0] << (2 * shift - 2) > 2 * self.size + (1 << (2 * shift)):
                raise ValueError
            self.file = olefile.OleFileIO(
                io.BytesIO(content), raise_defects=olefile.DEFECT_INCORRECT
            )
            self.streams = {"/".join(path).lower(): path for path in self.file.listdir()}
        except Exception:
            raise _damaged() from None

    def data(self, storage: str, stream: str = "data") -> bytes:
        path = self.streams.get(f"{storage.lower()}/{stream}")
        if path is None:
            return b""
        with suppress(Exception):
            size = self.file.get_size(path)
            if max(size, self.file.root.size) <= self.size:
                content: bytes = self.file.openstream(path).read()
                if len(content) == size:
                    return content
        raise _damaged().at(place=storage)

    def texts(self, storage: str) -> Iterator[Properties]:
        """Yield the records of a stream that holds only properties."""
        data, place, count = self.data(storage), 0, 0
        while place < len(data):
            text, place = block(data, place, storage, _LONGEST_PROPERTIES)
            layout.check_count(count := count + 1, MAX_RECORDS, "records")
            yield properties(text)

    def primitives(self, storage: str, kind: int, blocks: int = 1) -> Iterator[list[bytes]]:
        """Yield the blocks of each record, which must be of that kind."""
        data, place, count = self.data(storage), 0, 0
        while place < len(data):
            if data[place] != kind:
                raise unknown_layout(storage)
            place += 1
            record = []
            for _ in range(blocks):
                piece, place = block(data, place, storage)
                record.append(piece)
            layout.check_count(count := count + 1, MAX_RECORDS, "records")
            yield record

    def check_count(self, storage: str, found: int) -> None:
        """Each storage's header counts its records."""
        header = self.data(storage, "header")
        if len(header) == 4 and int.from_bytes(header, "little") != found:
            raise _damaged().at(place=storage)


def block(data: bytes, place: int, storage: str, mask: int = 2**32 - 1) -> tuple[bytes, int]:
    """Return the bytes that follow their own length, and the place after them."""
    start = place + 4
    end = start + (int.from_bytes(data[place:start], "little") & mask)
    if end > len(data):
        raise unknown_layout(storage)
    return data[start:end], end


def properties(text: bytes) -> Properties:
    """Read ``|KEY=value``. A value beyond ASCII may be repeated in a form that keeps it whole."""
    pairs = (item.partition("=") for item in text.rstrip(b"\0").decode("latin-1").split("|"))
    found = {key.strip().upper(): value.strip("\r\n ") for key, _, value in pairs}
    for key, value in list(found.items()):
        if key.startswith("%UTF8%"):
            found[key[6:]] = value.encode("latin-1").decode("utf-8", errors="replace")
        elif key.startswith("UNICODE__"):
            units = re.findall(r"\d{1,5}", value)
            wide = struct.pack(f"<{len(units)}H", *(int(unit) & 0xFFFF for unit in units))
            found[key[9:]] = wide.decode("utf-16-le", errors="replace")
    return found


def length(stated: Properties, key: str) -> float:
    text = stated.get(key) or "0"
    if text.endswith("mm"):
        return layout.length(text[:-2], MM)
    return layout.length(text.removesuffix("mil"), INCH / 1000)


def angle(stated: Properties, key: str) -> float:
    return layout.angle(stated.get(key) or "0")


def unknown_layout(storage: str) -> InputError:
    return InputError("holds a record of unknown layout", EXPORT_INSTEAD, place=storage)


def _damaged() -> InputError:
    return InputError("is cut short or damaged", "Save or copy the board again.")
