"""A part's electrical value, as schematics and bills write it."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple

Unit = Literal["ohm", "farad", "henry", "hertz", ""]

_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "m": 1e-3, "": 1.0, "r": 1.0, "k": 1e3, "M": 1e6}
_UNITS: dict[str, Unit] = {"f": "farad", "h": "henry", "hz": "hertz", "": ""}
_VALUE = re.compile(
    r"(?P<number>\d{1,9}(?:[.,]\d{1,9})?|[.,]\d{1,9}|(?=R\d{2,4}\b)) ?"
    r"(?P<prefix>milli-?|micro-?|[pnumkr]?)(?P<decimals>(?<=[pnumk])\d{1,2}|(?<=r)\d{1,4})? ?"
    r"(?P<unit>ohms?|ω|r|e|hz|f|h|)(?![a-z\d%.\"]| ?(?:%|[wva]\b))",
    re.IGNORECASE,
)
_WORD_START = re.compile(r"(?<![^\s,;(_/])(?=[\d.]|R\d{3}\b)|(?<=[\dW]-)(?=\d)")
_SPELLINGS = (("µ", "u"), ("μ", "u"), ("мк", "u"), ("Ом", "ohm"), ("м", "m"), ("к", "k"))
_E_FOR_OHMS = re.compile(r"^0E(?=\d{3}\b)")
_CODED_MILLIOHMS = re.compile(r"[A-Z][\dA-Z-]*R00([1-9])(?![\dKM])")


class Value(NamedTuple):
    amount: float
    unit: Unit
    """Empty where the text names none, as in ``100n``."""


@lru_cache(maxsize=4096)
def value_of(text: str) -> Value | None:
    """Read the value that a text starts with: ``4k7``, ``R002``, ``0.5 mOhm``, ``8.2nH``."""
    if not text.isascii():
        for written, usual in _SPELLINGS:
            text = text.replace(written, usual)
    match = _VALUE.match(_E_FOR_OHMS.sub("0R", text.strip()))
    if not match:
        return None
    prefix, written = match["prefix"].lower(), match["unit"].lower()
    unit = "ohm" if prefix == "r" else _UNITS.get(written, "ohm")
    prefix = {"milli": "m", "micro": "u"}.get(prefix.rstrip("-"), prefix)
    if match["prefix"] == "M" and unit not in ("farad", "henry"):
        prefix = "M"
    number = match["number"].replace(",", ".")
    if match["decimals"] and "." in number:
        return None
    digits = f"{number}.{match['decimals']}" if match["decimals"] else number or "0"
    return Value(float(digits) * _PREFIXES[prefix], unit)


def value_within(text: str, unit: Unit) -> Value | None:
    """Find a value with that unit anywhere in a description."""
    found = (value_of(text[start.start() :]) for start in _WORD_START.finditer(text))
    return next((value for value in found if value and value.unit == unit), None)


def coded_milliohms(part_number: str) -> Value | None:
    """Read a resistance under 10 milliohms from a part number, which writes it as ``R005``."""
    match = _CODED_MILLIOHMS.search(part_number)
    return Value(int(match[1]) * 1e-3, "ohm") if match else None
