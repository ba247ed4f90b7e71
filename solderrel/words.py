"""Numbers and lists as people read them."""

import math
import re
from collections.abc import Mapping, Sequence, Sized
from dataclasses import fields
from typing import Any

MISSING = "-"
_CONTROLS = re.compile(
    r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)


def number(value: float | None, digits: int = 3) -> str:
    """Round to significant digits: ``1,090``, ``10.3``, ``0.0752``, ``4.1e+07``."""
    if value is None or not math.isfinite(value):
        return MISSING
    rounded = float(f"{value:.{digits}g}")
    if rounded == 0:
        return "0"
    if not 1e-4 <= abs(rounded) < 1e7:
        return f"{rounded:.{digits - 1}e}"
    return f"{rounded:,.{max(0, digits - 1 - math.floor(math.log10(abs(rounded))))}f}"


def trimmed(value: float, digits: int) -> str:
    """Round to significant digits, with no trailing zeros: ``1,090``, ``2.5``, ``24``."""
    return f"{float(f'{value:.{digits}g}'):,.12g}"


def percent(fraction: float | None, digits: int = 3) -> str:
    """Write a fraction as ``58.6 %`` or ``0.075 %``, never rounding a small one to zero."""
    if fraction is None or not math.isfinite(fraction):
        return MISSING
    if 0 < fraction < 1e-6:
        return "<0.0001 %"
    if 0 < fraction < 1e-3:
        return f"{100 * fraction:.{min(digits, 2)}g} %"
    return f"{number(100 * fraction, digits)} %"


def stated_percent(fraction: float) -> str:
    """Write a fraction that somebody chose, with all its digits: ``90 %``, ``0.25 %``."""
    return f"{100 * fraction:.8g} %"


def rounded_percent(fraction: float, decimals: int = 0) -> str:
    """Write a share of a whole to fixed decimals, so that a column lines up: ``7 %``."""
    return f"{100 * fraction:.{decimals}f} %"


def plural(amount: float, noun: str) -> str:
    """Write ``part`` or ``parts``, as suits an amount."""
    return noun if amount == 1 else f"{noun}s"


def stated_years(years: float | None) -> str:
    """Write a time that somebody chose: ``1 year``, ``2.5 years``."""
    return MISSING if years is None else f"{years:g} {plural(years, 'year')}"


def count(amount: int, noun: str) -> str:
    """Write ``1 part`` or ``2 parts``."""
    return f"{amount:,} {plural(amount, noun)}"


def some_of(names: Sequence[str], most: int = 6) -> str:
    """List names, cutting a long list short: ``R1, R2, R3 and 12 more``."""
    if len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most:,} more"


def as_text(value: object) -> str:
    """Write plain data as a file would, less the punctuation; each inner table takes a line."""
    if isinstance(value, Mapping):
        return " ".join(map(as_text, value.values()))
    if isinstance(value, list | tuple):
        tables = any(isinstance(item, Mapping) for item in value)
        return ("\n" if tables else ", ").join(map(as_text, value))
    if isinstance(value, float):
        return f"{value:.7g}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def printable(text: str) -> str:
    """Replace the characters that would steer a terminal or break a document."""
    return _CONTROLS.sub(" ", text)


def brief_repr(result: Any) -> str:
    """Stand for a large dataclass in a line or two: its plain values, and its lists' lengths."""
    pieces = []
    for name in (field.name for field in fields(result) if field.repr):
        value = getattr(result, name)
        if isinstance(value, float):
            pieces.append(f"{name}={value:.4g}")
        elif isinstance(value, str | int):
            pieces.append(f"{name}={value!r}")
        elif isinstance(value, Sized) and len(value):
            pieces.append(f"{name}=[{len(value):,}]")
    return f"<{type(result).__name__} {', '.join(pieces)}>"
