"""Dates and times of day in a long column. Whether day or month comes first is left open."""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array
from solderrel.formats.cell_shapes import shape_text, shapes, whole_numbers
from solderrel.formats.long_tables import Cells
from solderrel.frozen import frozen
from solderrel.units import DAY, HOUR, MINUTE

DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
NO_DATE = 0
_LAST_SHORT_YEAR = 68
_MONTH_NAMES = (
    "jan ene gen",
    "feb fev fév",
    "mar mär mrz mrt",
    "apr avr abr",
    "may mai mei mag",
    "jun juin giu",
    "jul juil lug",
    "aug aoû ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic",
)
_WORD = r"[A-Za-z\x80-\xff]{3,12}\.?"
_CLOCK = (
    r"(?P<hour>1{1,6}):(?P<minute>11?)(?::(?P<second>11?))?(?:[.,:](?P<fraction>1+))?"
    r"[ \x80-\xff]*(?:(?P<half>[AP])\.? ?M\.?)? *"
)
_DOTTED_CLOCK = r"(?P<hour>11?)[.h-](?P<minute>11)(?:[.-](?P<second>11))? *"
_PACKED_CLOCK = r"(?P<hour>11)(?P<minute>11)(?P<second>11)?(?:\.(?P<fraction>1+))? *"
_ZONE = r"(?:[A-Z]{1,5} *)?(?:(?P<sign>[-+])(?P<zone_hour>11?):?(?P<zone_minute>11)?)? *"
_YEAR = r"1111|11(?!:)"
"""Before a colon, two digits are the hour of a stamp that has no year."""
_DATES = (
    r"(?P<year>1111) *[-/. ] *(?P<month>11?) *[-/. ] *(?P<day>11?)\.?",
    rf"(?P<a>11?) *[-/. ] *(?P<b>11?) *[-/. ] *(?P<c>{_YEAR})",
    rf"(?P<day>11?)(?:st|nd|rd|th)?[-/. ]*(?P<name>{_WORD})[-/, ]*(?P<year>{_YEAR})",
    rf"(?P<name>{_WORD})[-/ ]*(?P<day>11?)(?:st|nd|rd|th)?[-/, ]+(?P<year>{_YEAR})",
    r"(?P<year>1111)[\x80-\xff]+ ?(?P<month>11?)[\x80-\xff]+ ?(?P<day>11?)[\x80-\xff]+",
    rf"(?P<year>1111)[-/ ](?P<name>{_WORD})[-/ ](?P<day>11?)",
)
_PACKED_DATE = r"(?P<year>1111)(?P<month>11)(?P<day>11)"
_ELAPSED_DAYS = r"(?P<days>1{1,4})(?: ?d(?:ays?)?,? *|[. ]|:(?=11:11:11[:.]111))"
_WEEKDAY = rf"[ '\[]*(?:{_WORD},? +)??"
_JOIN = r"(?:[-T_ ,:@]|at|\xc2|\xa0)+"


@frozen
class Stamps:
    """A column of time stamps, each a date's code and the seconds since its midnight."""

    dates: NDArray[np.int32]
    """Minus yyyymmdd where the order is plain; else the three numbers as written, aabbcccc."""
    seconds: Array
    """NaN where a cell is no time stamp. A zone's offset is taken off."""
    has_clock: bool


@lru_cache(maxsize=1)
def _patterns() -> list[str]:
    clocks = (_CLOCK + _ZONE, _DOTTED_CLOCK)
    return [
        f" *{_ELAPSED_DAYS}{_CLOCK}",
        *(f"{_WEEKDAY}{date}{_JOIN}{clock}" for clock in clocks for date in _DATES),
        *(f"{_WEEKDAY}{date}" for date in _DATES),
        f" *{_CLOCK}{_ZONE}",
        *(f" *{_CLOCK}[ ,]+{date}" for date in _DATES),
        f" *{_PACKED_DATE}(?:{_JOIN})?{_PACKED_CLOCK}{_ZONE}",
        f" *{_PACKED_DATE}{_JOIN}{_CLOCK}{_ZONE}",
        f" *{_PACKED_DATE}(?P<hour>11)?",
        rf"{_WEEKDAY}(?P<name>{_WORD}) +(?P<day>11?) +{_CLOCK}{_ZONE}(?P<year>1111)",
    ]


@lru_cache(maxsize=4096)
def _match(shape: str) -> re.Match[str] | None:
    if shape.count("1") < 3:
        return None
    text = shape.rstrip(" ]")
    matches = (re.fullmatch(pattern, text, re.IGNORECASE) for pattern in _patterns())
    return next(filter(None, matches), None)


def read_stamps(cells: Cells, *, minutes_first: bool = False) -> Stamps:
    """Read dates, times of day, or both, in any usual spelling.

    With ``minutes_first``, an undated ``12:34`` is minutes and seconds.
    """
    dates = np.zeros(len(cells), dtype=np.int32)
    seconds = np.full(len(cells), np.nan)
    has_clock = False
    for shape, rows in shapes(cells):
        match = _match(shape)
        if not match:
            continue
        words = {name: text for name, text in match.groupdict().items() if text}
        alike = cells.take(rows, axis=0)
        fields = {
            name: whole_numbers(alike, match.span(name))
            for name, text in words.items()
            if text[0] == "1"
        }
        if "name" in words:
            month = _month(shape_text(words["name"]))
            if not month:
                continue
            fields["month"] = np.full(rows.size, float(month))
        if "a" in fields:
            dates[rows] = np.maximum(fields["a"] * 1e6 + fields["b"] * 1e4 + fields["c"], 1)
        elif "year" in fields:
            dates[rows] = date_codes(fields["year"], fields["month"], fields["day"])
        has_clock |= "hour" in fields
        seconds[rows] = _seconds(fields, words, minutes_first) if "hour" in fields else 0.0
    return Stamps(dates, seconds, has_clock)


def packed_clock(numbers: Array, digits: int) -> Array:
    """Return the seconds since midnight of times written as hours, hhmm or hhmmss."""
    if digits <= 2:
        return np.where(numbers <= 24, numbers * HOUR, np.nan)
    minutes, second = np.divmod(numbers, 100 if digits > 4 else 1)
    hour, minute = np.divmod(minutes, 100)
    real = (hour <= 24) & (minute < 60) & (second < 60)
    return np.where(real, hour * HOUR + minute * MINUTE + second, np.nan)


def date_codes(year: Array, month: Array, day: Array) -> Array:
    """Return the codes of dates whose order is plain."""
    return -(_full_year(year) * 1e4 + month * 100 + day)


def calendar(codes: NDArray[np.int32], order: str) -> tuple[Array, Array, Array]:
    """Return the year, month and day of each code, reading open ones in the given order."""
    plain, size = codes < 0, np.abs(codes).astype(float)
    written = dict(zip(order, (size // 1e6, size // 1e4 % 100, size % 1e4), strict=True))
    return (
        np.where(plain, size // 1e4, _full_year(written["y"])),
        np.where(plain, size // 100 % 100, written["m"]),
        np.where(plain, size % 100, written["d"]),
    )


def midnights(year: Array, month: Array, day: Array) -> Array:
    """Return the seconds from 1970 to each date, or NaN if there is no such date."""
    months = ((year - 1970) * 12 + month - 1).astype(np.int64).astype("datetime64[M]")
    first, following = (
        start.astype("datetime64[D]").astype(np.int64) for start in (months, months + 1)
    )
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(exists & (year >= 1800) & (year < 2300), (first + day - 1) * DAY, np.nan)


def _full_year(year: Array) -> Array:
    if not (is_short := year < 100).any():
        return year
    return np.where(is_short, year + np.where(year > _LAST_SHORT_YEAR, 1900, 2000), year)


def _month(word: str) -> int:
    for month, names in enumerate(_MONTH_NAMES, 1):
        if word.lower().startswith(tuple(names.split())):
            return month
    return 0


def _seconds(fields: dict[str, Array], words: dict[str, str], minutes_first: bool) -> Array:
    hour, minute = fields["hour"], fields.get("minute", 0.0)
    second = fields.get("second", 0.0)
    dated = "a" in fields or "year" in fields
    valid = (minute < 60) & (second < 61) & (hour <= (24 if dated else np.inf))
    if "half" in words:
        hour = np.where(hour > 12, hour, hour % 12 + 12 * (words["half"] in "Pp"))
    seconds = hour * HOUR + minute * MINUTE + second
    # Only minutes and seconds are written 12:34.5.
    if "second" not in fields and ("fraction" in fields or (minutes_first and not dated)):
        seconds = seconds / MINUTE
    if "fraction" in fields:
        seconds = seconds + fields["fraction"] / 10.0 ** len(words["fraction"])
    seconds = seconds + fields.get("days", 0.0) * DAY
    if "sign" in words:
        offset = fields["zone_hour"] * HOUR + fields.get("zone_minute", 0.0) * MINUTE
        seconds = seconds + (offset if words["sign"] == "-" else -offset)
    return np.where(valid, seconds, np.nan)
