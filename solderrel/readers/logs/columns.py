"""What each column of a log seems to hold, by its heading and its first cells."""

import re
from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Array
from solderrel.formats.cell_shapes import read_numbers
from solderrel.formats.long_tables import as_cells
from solderrel.formats.temperature_units import temperature_unit
from solderrel.formats.timestamps import NO_DATE, read_stamps
from solderrel.frozen import frozen

_TEMPERATURE = re.compile(
    r"(?<!at)temp(?!o\b|s\b)|\btmp|thermo|dry ?bulb|温度|температур|\b(?:tc?|rtd|ntc) ?\d+\b|^t\b"
    r"|\bt(?:amb|air|case|board|2m)"
)
_TIME = re.compile(
    r"time|date|datum|yyyy|elapsed|zeit|epoch|unix|duration|temps\b|tiempo|\bts\b|millis|^x value$"
)
_TIME_UNITS = re.compile(
    r"\b(ms|millis\w*|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|weeks?)\b"
)
_CLOCK_PIECE = re.compile(r"\d+:\d\d\S*|[AP]M", re.IGNORECASE)
_LETTER = re.compile(r"(?:(?<=[ _.-])[A-Za-z]|(?<=[a-z])[A-Z])(?= *(?:[(\[].*)?$)")


@frozen(eq=False)
class LogColumn:
    """A column's heading and its first cells."""

    index: int
    heading: str
    texts: list[str]
    numbers: Array
    """The first values, if it holds numbers."""
    suffix: str
    has_date: bool
    has_clock: bool
    lettered: bool
    """One of a series such as sensor_a, sensor_b, sensor_c."""

    @property
    def name(self) -> str:
        return self.heading or f"column {self.index + 1}"

    @property
    def stem(self) -> str:
        """The heading, less a letter that would pass for amperes or Fahrenheit."""
        return _LETTER.sub("", self.heading) if self.lettered else self.heading

    @property
    def words(self) -> str:
        """The heading in lower case, with blanks for its punctuation."""
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.stem)
        return " ".join(re.sub(r"[^\w%#]|_", " ", spaced.lower()).split())

    @property
    def temperature_unit(self) -> str | None:
        return temperature_unit(self.suffix) or temperature_unit(self.stem)

    @property
    def time_unit(self) -> str | None:
        found = _TIME_UNITS.findall(self.suffix.lower()) or _TIME_UNITS.findall(self.words)
        return ("ms" if found[-1].startswith("millis") else found[-1]) if found else None

    @property
    def minutes_first(self) -> bool:
        """Whether 12:34 is minutes and seconds."""
        return "mm:ss" in self.heading.lower() and "h:mm" not in self.heading.lower()

    @property
    def names_temperature(self) -> bool:
        return bool(_TEMPERATURE.search(self.words))

    @property
    def is_time(self) -> bool:
        if self.temperature_unit or re.search(r"temp(?!s\b|o\b)|/", self.heading.lower()):
            return bool(re.fullmatch(r"(?:t|time) (?:ms|s|min|h|d)", self.words))
        return bool(_TIME.search(self.words) or self.time_unit)


def survey(header: Sequence[str], rows: Sequence[Sequence[str]]) -> list[LogColumn]:
    """Describe each column from the first rows."""
    columns, series = [], {heading.lower() for heading in header if _LETTER.search(heading)}
    for index in range(len(header) or max(map(len, rows), default=0)):
        texts = [row[index] for row in rows if index < len(row) and row[index]]
        cells = as_cells(texts)
        numbers = read_numbers(cells)
        values = numbers.values[~np.isnan(numbers.values)]
        packed = values.size and _is_packed_date(values[0], header[index] if header else "")
        stamps = read_stamps(cells if packed or 2 * values.size <= len(texts) else cells[:0])
        stamped = 2 * np.count_nonzero(~np.isnan(stamps.seconds)) > len(texts)
        columns.append(
            LogColumn(
                index=index,
                heading=header[index] if header else "",
                texts=texts,
                numbers=values[:0] if stamped or 10 * values.size < len(texts) else values,
                suffix=max(numbers.suffixes, key=lambda pair: pair[1].size, default=("",))[0],
                has_date=bool(stamped and np.any(stamps.dates != NO_DATE)),
                has_clock=bool(stamped and stamps.has_clock),
                lettered=bool(header) and _LETTER.sub("b", header[index]).lower() in series,
            )
        )
    return columns


def aligned(header: tuple[str, ...], row: list[str]) -> tuple[str, ...]:
    """Between blanks, a unit splits from its heading and a time from its date; undo both."""
    headings: list[str] = []
    for word in header:
        if (
            headings
            and (word[:1] in "([°" or word in ("C", "F", "K"))
            and len(header) > len(row) - 2
        ):
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    for index, cell in enumerate(row):
        if index and 0 < len(headings) < len(row) and _CLOCK_PIECE.fullmatch(cell):
            headings.insert(index, "")
    return tuple(headings)


def _is_packed_date(first: float, heading: str) -> bool:
    """Tell 2024020109 from a number. With no minutes, it takes a heading or it may be a serial."""
    digits = f"{first:.0f}"
    dated = re.match(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d", digits)
    return bool(dated and (len(digits) >= 12 or not heading or _TIME.search(heading.lower())))
