"""Reading a long column by shape: cells that differ only in their digits are read together.

A shape is a cell with each digit written as 1, so a pattern is matched once for each shape, not
once for each row. Shapes are decoded as Latin-1, which keeps every character at its byte's place.
"""

import math
import re
from collections.abc import Iterator

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.formats.long_tables import Cells, plain_text
from solderrel.formats.numerals import number
from solderrel.frozen import frozen

_SHAPE_OF_BYTE = bytes.maketrans(b'0123456789"\t\0', b"1111111111   ")
_COMMON_SHAPES = 6
_DIGITS_IN_16_BITS = 4
_MINUS = "|".join(["-", "\x96", *(sign.encode().decode("latin-1") for sign in "−–‐‑")])
_SPACE = "|".join([" ", "\xa0", *(gap.encode().decode("latin-1") for gap in "\xa0\u202f\u2009")])
_NUMERAL = re.compile(
    rf"(?: *[A-Za-z]+=)?(?:{_SPACE}|['=])*(?:({_MINUS})|\+)? *"
    rf"([1.,]*1(?:(?:{_SPACE}|')111[1.,]*)*[.,]?(?:[eE][-+]?1+)?)([^1]*)"
)
_ACCOUNTED = re.compile(r" *(?:\([1.,]+\)|[1.,]+-) *")
"""A negative number as a spreadsheet's accounting formats write it."""


@frozen
class Numbers:
    """A column's values, NaN where there is none, and the rows that carry each suffix."""

    values: Array
    suffixes: list[tuple[str, Indices]]


def shapes(cells: Cells) -> Iterator[tuple[str, Indices]]:
    """Yield each shape in a column, with its rows."""
    width = cells.shape[1]
    text = cells.tobytes().translate(_SHAPE_OF_BYTE)
    keys = np.frombuffer(text, dtype=f"S{width}")
    rows = np.arange(keys.size)
    if text and text.endswith(text[:-width]):  # Each cell is like the one before it.
        yield keys[0].decode("latin-1"), rows
        return
    for _ in range(_COMMON_SHAPES):
        if not rows.size:
            return
        alike = keys == keys[0]
        yield keys[0].decode("latin-1"), rows[alike]
        keys, rows = keys[~alike], rows[~alike]
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    for key, group in zip(distinct, np.split(rows[order], starts[1:]), strict=False):
        yield key.decode("latin-1"), group


def shape_text(shape: str) -> str:
    """Return a piece of a shape as the text that the file holds."""
    return plain_text(shape.encode("latin-1")).strip()


def whole_numbers(cells: Cells, span: tuple[int, int]) -> Array:
    """Return the value of the digits at one place in cells of one shape."""
    start, end = span
    value = np.zeros(len(cells), np.uint16 if end - start <= _DIGITS_IN_16_BITS else float)
    for place in range(start, end):
        value *= 10
        value += cells[:, place] - ord("0")
    return value.astype(float, copy=False)


def read_numbers(cells: Cells, decimal: str = "") -> Numbers:
    """Read numbers, each perhaps with a unit. With no ``decimal``, either mark is a decimal one."""
    values = np.full(len(cells), np.nan)
    suffixes = []
    for shape, rows in shapes(cells):
        accounted = _ACCOUNTED.fullmatch(shape)
        match = _NUMERAL.fullmatch(re.sub("[()-]", " ", shape) if accounted else shape)
        if not match:
            continue
        mark = decimal or ("," if "," in match[2] else ".")
        if math.isnan(number(re.sub("[eE].*", "", shape_text(match[2])), mark)):
            continue
        places = [place for place in range(*match.span(2)) if shape[place] in f"1eE+-{mark}"]
        digits = cells.take(rows, axis=0)[:, places]
        numerals = _floats(digits, "".join(shape[place] for place in places), mark)
        values[rows] = -numerals if match[1] or accounted else numerals
        if suffix := shape_text(match[3]):
            suffixes.append((suffix, rows))
    values[np.isinf(values)] = np.nan
    return Numbers(values, suffixes)


def _floats(cells: Cells, shape: str, mark: str) -> Array:
    whole, _, fraction = shape.partition(mark)
    if len(shape) > 15 or "e" in shape.lower():
        text = cells.tobytes().replace(b",", b".")
        with np.errstate(over="ignore"):
            return np.frombuffer(text, dtype=f"S{len(shape)}").astype(float)
    # Up to 15 digits are exact, so one division rounds just as reading the text would.
    scale = 10.0 ** len(fraction)
    decimals = whole_numbers(cells, (len(whole) + 1, len(shape)))
    return (whole_numbers(cells, (0, len(whole))) * scale + decimals) / scale
