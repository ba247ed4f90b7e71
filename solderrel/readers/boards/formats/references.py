"""Reference designators: their letters, their order and their ranges."""

import re
from collections.abc import Iterator

_BOARD_PREFIX = re.compile(r"BOARD_\d+-")
_PIECE = re.compile(r"([A-Z]+)(?:\$?[\d?*]+[A-Z]?)?")
_RANGE = re.compile(r"([A-Z]+)(\d{1,6})(?:[-–—~…]|\.{2,3})(?:\1)?(\d{1,6})")
_SPACED_RANGE = re.compile(r"(?<=\d) +(?:[-–—~…]|\.{2,3}|TO|THRU|THROUGH) +(?=[A-Z]*\d)")
_SPREADSHEET_RANGE = re.compile(r"(?<![\w:])(([A-Z]+)\d{1,6}):(?=\2\d{1,6}(?![\w:]))")
_REFERENCE = re.compile(r"[A-Z_$]+\d+\w*")
_PLAIN = re.compile(r"[A-Z]{1,3}\d{1,6}")
_LONGEST_RANGE = 2000


def is_reference(word: str) -> bool:
    """Tell letters and a number, such as ``R12`` or ``U3A``, from other words in capitals."""
    return bool(_REFERENCE.fullmatch(word))


def words_of(text: str) -> Iterator[str]:
    """Split ``R1, R2 R5-R7`` into single references, in capitals. Other words stay as they are."""
    dashed = _SPREADSHEET_RANGE.sub(r"\1-", _SPACED_RANGE.sub("-", text.upper()))
    for word in re.findall(r"[^\s,;:]+", dashed):
        span = _RANGE.fullmatch(word)
        if span and 0 < int(span[3]) - int(span[2]) <= _LONGEST_RANGE:
            digits = len(span[2])
            yield from (f"{span[1]}{n:0{digits}}" for n in range(int(span[2]), int(span[3]) + 1))
        elif "/" in word and all(map(_PLAIN.fullmatch, word.split("/"))):
            yield from word.split("/")
        else:
            yield word.rstrip(".")


def several_in(ref: str) -> list[str]:
    """Return the references of a typed range or list; nothing if it names one part."""
    refs = list(dict.fromkeys(word for word in words_of(ref) if word not in ("AND", "&", "+")))
    if len(refs) < 2 or not all(map(_PLAIN.fullmatch, refs)):
        return []
    # Parts get names such as "U1 QFN48" and "BGA64-100" too.
    classes = {word.rstrip("0123456789") for word in refs}
    is_name = any(len(each) > 2 and each != "LED" for each in classes)
    return [] if is_name else refs


def letters(ref: str) -> list[str]:
    """Return what may be a reference's class letters, the likeliest first.

    A channel's name may stand before them (``CH1_R5``) or after them (``R5_CH1``, ``D_W1``).
    """
    pieces = re.split(r"[-_.#/ ]", _BOARD_PREFIX.sub("", ref.upper()))
    found = [match for match in map(_PIECE.fullmatch, pieces) if match]
    if not any(match[0] != match[1] for match in found) and len(pieces) > 1:
        return []  # Words, such as SD_CARD.
    return [match[1] for match in found]


def natural_order(ref: str) -> list[tuple[str, int]]:
    """Return a key that sorts R2 before R10."""
    return [(text, int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d{0,9})", ref)]
