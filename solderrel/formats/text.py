"""Reading files: size limits, gzip and text encodings."""

import codecs
import gzip
import os
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

from solderrel.errors import InputError
from solderrel.formats.inputs import held, record

MEGABYTE = 2**20
GZIP_MARK = b"\x1f\x8b"
_SNIFFED_BYTES = 4096
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_blocks(
    path: Path, *, limit: int, progress: Callable[[float], None] = lambda _: None
) -> Iterator[bytes]:
    """Yield a file's content a megabyte at a time, unpacked if gzipped, up to ``limit`` bytes."""
    if (content := held(path)) is not None:
        yield from (content[at : at + MEGABYTE] for at in range(0, len(content), MEGABYTE))
        return
    record(path)
    total = 0
    try:
        with path.open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            stream = gzip.GzipFile(fileobj=file) if file.peek(2)[:2] == GZIP_MARK else file
            while max(total, size) <= limit and (block := stream.read(MEGABYTE)):
                total += len(block)
                if size:
                    progress(file.tell() / size)
                yield block
    except (gzip.BadGzipFile, EOFError, zlib.error):
        cause = "the gzip data is damaged or cut short"
        raise InputError(cause, "Pack or copy the file again.", file=path) from None
    except FileNotFoundError:
        raise InputError("no such file", "Check the name and the folder.", file=path) from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(
            f"cannot be read ({reason})", "Name a file that you may read.", file=path
        ) from None
    if max(total, size) > limit:
        raise InputError(
            f"holds more than {limit // MEGABYTE} MB, the limit for this kind of file",
            "Split it, or leave out what is not needed.",
            file=path,
        )


def read_bytes(path: Path, *, limit: int) -> bytes:
    """Return a file's content, unpacked if it is gzipped, refusing more than ``limit`` bytes."""
    return b"".join(read_blocks(path, limit=limit))


def read_text(path: Path, *, limit: int) -> str:
    """Return the text of a file in any usual encoding, with its line ends as ``\\n``."""
    return decode(read_bytes(path, limit=limit), path)


def decode(content: bytes, path: Path) -> str:
    """Decode UTF-8, UTF-16 or Windows-1252; refuse empty and binary content."""
    encoding = encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252" if encoding == "utf-8" else encoding, errors="replace")
    # DOS ends a file with Ctrl-Z, and some loggers pad theirs with zeros.
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    start = text[:_SNIFFED_BYTES]
    controls = sum(character < " " and not character.isspace() for character in start)
    if "\x00" in text or controls > len(start) / 50 or (content.count(0, 0, 8) and not text):
        raise InputError("is a binary file, not text", "Save it as UTF-8 text.", file=path)
    if not text or text.isspace():
        raise InputError("is empty", "Check that it was saved.", file=path)
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def encoding_of(content: bytes) -> str:
    """Name the Unicode encoding that the first bytes point to."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:_SNIFFED_BYTES]
    even_zeros, odd_zeros = start[0::2].count(0), start[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(start) / 3 and min(even_zeros, odd_zeros) == 0:
        return "utf-16-le" if odd_zeros else "utf-16-be"
    return "utf-8"


def plain_suffix(path: Path) -> str:
    """Return a file's extension in lower case, looking past ``.gz``."""
    return Path(path.name.lower().removesuffix(".gz")).suffix
