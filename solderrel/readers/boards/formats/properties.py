"""A part's value, number and height, among properties that each library names in its own way."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice

from solderrel.readers.boards.formats.layout import LONGEST_TEXT, Fields

_MOST_FIELDS = 100
_BLANKS = frozenset({"", "~", "-", "*", "?", "???", "n/a"})
_NAMES = {
    "value": re.compile(r"(?:part|comp)?value|val"),
    "comment": re.compile(r"comment"),
    "description": re.compile(r"(?:ki|part|comp)?desc(?:r|ription)?"),
    "maker's number": re.compile(
        r"mpn1?|manf|(?:manufacturer|manuf|manf|mfg|mfr)s?1?(?:part(?:number|no|num)?|pn|no)1?"
    ),
    "number": re.compile(r"part(?:number|no|num)|pn"),
}


def kept(fields: Iterable[tuple[str, str]]) -> Fields:
    """Return as many properties as any real part has, cut to a readable length."""
    return tuple(
        (name[:LONGEST_TEXT], text[:LONGEST_TEXT]) for name, text in islice(fields, _MOST_FIELDS)
    )


def value_in(fields: Fields) -> str:
    return _first(fields, "value") or _first(fields, "comment")


def description_in(fields: Fields) -> str:
    return _first(fields, "description")


def part_number_in(fields: Fields) -> str:
    """The maker's number says more than a company's own."""
    return _first(fields, "maker's number") or _first(fields, "number")


def joined(*texts: str) -> str:
    """Return the texts as one, without repeats."""
    stated = (text.strip() for text in texts if text.strip().lower() not in _BLANKS)
    return " ".join(dict.fromkeys(stated))[:LONGEST_TEXT]


def _first(fields: Fields, meaning: str) -> str:
    texts = (joined(text) for name, text in fields if _meaning(name) == meaning)
    return next(filter(None, texts), "")


@lru_cache(maxsize=1024)
def _meaning(name: str) -> str:
    letters = re.sub(r"[\W_]", "", name.lower())
    return next((meaning for meaning, names in _NAMES.items() if names.fullmatch(letters)), "")
