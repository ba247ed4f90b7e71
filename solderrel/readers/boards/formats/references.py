"""Reference designators: their letters, their order and their ranges."""

import re
from collections.abc import Iterator

_BOARD_PREFIX = re.compile(r"BOARD_\d+-")
_PIECE = re.compile(r"(?:\d{1,2}(?=[A-Z]{1,2}\d))?([A-Z]+)(?:\$?[\d?*]+[A-Z]?)?")
_RANGE = re.compile(r"([A-Z]+)(\d{1,6})(?:[-–—~…]|\.{2,3})(\1)?(\d{1,6})")
_SPACED_RANGE = re.compile(
    r"(?<=\d)(?: +(?:[-–—~]|TO|THRU|THROUGH|BIS) +|[, ]*(?:…|\.{2,3})[, ]*)(?=[A-Z]*\d)"
)
_BRACKETED_RANGE = re.compile(r"(?<=[A-Z])\[(\d{1,6})(?:-|:|\.\.)(\d{1,6})\]")
_SHORTHAND = re.compile(r"\b([A-Z]{1,3})\d{1,6}(?:(?:, ?|/)\d{1,6}(?:-\d{1,6})?(?![\w.]))+")
"""As in "C1,2,5-7"."""
_TIMES = re.compile(r"(?i)(?:^|[ (])(?:[x×] ?(\d{1,6})\)?$|(\d{1,6}) ?(?:[x×]|pcs|off)(?:[ .)]|$))")
_REMARK = re.compile(r"\([^()]*\)")
_SPREADSHEET_RANGE = re.compile(r"(?<![\w:])(([A-Z]+)\d{1,6}):(?=\2\d{1,6}(?![\w:]))")
_REFERENCE = re.compile(r"[A-Z_$]+\d+\w*")
_PLAIN = re.compile(r"[A-Z]{1,3}\d{1,6}")
_LONGEST_RANGE = 2000


def is_reference(word: str) -> bool:
    """Tell letters and a number, such as ``R12`` or ``U3A``, from other words in capitals."""
    return bool(_REFERENCE.fullmatch(word))


def words_of(text: str) -> Iterator[str]:
    """Split ``R1, R2 R5-R7`` into single references, in capitals. Other words stay as they are."""
    dashed = _BRACKETED_RANGE.sub(r"\1-\2", text.upper())
    dashed = _SPREADSHEET_RANGE.sub(r"\1-", _SPACED_RANGE.sub("-", dashed))
    whole = _SHORTHAND.sub(lambda found: re.sub(", ?|/", f",{found[1]}", found[0]), dashed)
    for word in re.findall(r"[^\s,;:]+", whole):
        if spanned := _spanned(word):
            yield from spanned
        elif all(map(_PLAIN.fullmatch, joined := re.split("[/+&]", word))):
            yield from joined
        else:
            yield word.rstrip(".")


def _spanned(word: str) -> list[str]:
    """Return the references of a range. ``R20-1`` is a part of a panel, and no range."""
    span = _RANGE.fullmatch(word)
    if not span:
        return []
    first, last = sorted((span[2], span[4]), key=int) if span[3] else (span[2], span[4])
    if not 0 < int(last) - int(first) <= _LONGEST_RANGE:
        return []
    return [f"{span[1]}{n:0{len(first)}}" for n in range(int(first), int(last) + 1)]


def several_in(ref: str) -> list[str]:
    """Return the references of a typed range or list; nothing if it names one part."""
    if _PLAIN.fullmatch(ref):
        return []
    words = words_of(_REMARK.sub("", ref))
    refs = list(dict.fromkeys(word for word in words if word not in ("AND", "&", "+")))
    if len(refs) < 2 or not all(map(_PLAIN.fullmatch, refs)):
        return []
    # Parts get names such as "U1 QFN48" and "BGA64-100" too.
    classes = {word.rstrip("0123456789") for word in refs}
    is_name = any(len(each) > 2 and each != "LED" for each in classes)
    return [] if is_name and (len(classes) > 1 or ref.upper().count(classes.pop()) < 2) else refs


def parts_in(ref: str) -> int:
    """Return how many parts a typed ``R1-R20`` or ``R1 (x20)`` stands for; zero for a name."""
    times = _TIMES.search(ref)
    if times and _PLAIN.fullmatch(_TIMES.sub("", ref).strip().upper()):
        return int(times[1] or times[2])
    return len(several_in(ref))


def letters(ref: str) -> list[str]:
    """Return what may be a reference's class letters, the likeliest first.

    A channel's name may lead (``CH1_R5``, ``2R5``) or follow (``R5_CH1``, ``D_W1``).
    """
    pieces = re.split(r"[-_.#/: ]", _BOARD_PREFIX.sub("", ref.upper()))
    found = [match for match in map(_PIECE.fullmatch, pieces) if match]
    if not any(match[0] != match[1] for match in found) and len(pieces) > 1:
        return []  # Words, such as SD_CARD.
    return [match[1] for match in found]


def natural_order(ref: str) -> list[tuple[str, int]]:
    """Return a key that sorts R2 before R10."""
    return [(text, int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d{0,9})", ref)]
