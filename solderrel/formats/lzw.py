"""The `.Z` files of Unix `compress` (Welch, IEEE Computer 17(6), 1984)."""

from solderrel.errors import InputError
from solderrel.formats.text import MEGABYTE

MARK = b"\x1f\x9d"
MAX_PACKED_BYTES = 16 * MEGABYTE
_NARROWEST, _WIDEST = 9, 16
_CLEAR = 256
_MAY_CLEAR = 0x80


def uncompress(packed: bytes, *, limit: int) -> bytes:
    """Return the content, but stop as soon as it is longer than ``limit`` bytes."""
    if len(packed) > MAX_PACKED_BYTES:
        cause = f"holds more than {MAX_PACKED_BYTES // MEGABYTE} MB packed as .Z, the limit"
        raise InputError(cause, "Export the job without that compression.")
    flags = packed[2] if len(packed) > 2 else 0
    widest, may_clear = flags & 0x1F, bool(flags & _MAY_CLEAR)
    if not _NARROWEST <= widest <= _WIDEST:
        raise _damaged()
    table = [bytes([byte]) for byte in range(256)] + ([b""] if may_clear else [])
    first_free, room = len(table), 1 << widest
    content = bytearray()
    place, width, previous = 3, _NARROWEST, b""
    while place < len(packed) and len(content) <= limit:
        # Codes come eight at a time. A change of width discards the rest of the eight.
        group = packed[place : place + width]
        place += width
        bits, mask = int.from_bytes(group, "little"), (1 << width) - 1
        for shift in range(0, 8 * len(group) - width + 1, width):
            code = (bits >> shift) & mask
            if code == _CLEAR and may_clear:
                del table[first_free:]
                width, previous = _NARROWEST, b""
                break
            if code < len(table):
                string = table[code]
            elif code == len(table) and previous:
                string = previous + previous[:1]
            else:
                raise _damaged()
            content += string
            if previous and len(table) < room:
                table.append(previous + string[:1])
            previous = string
            if len(table) > mask and width < widest:
                width += 1
                break
    return bytes(content)


def _damaged() -> InputError:
    return InputError("the .Z data is damaged", "Export it again.")
