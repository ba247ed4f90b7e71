"""When a product is powered, and the ways that is written."""

import re
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np

from solderrel.design.inputs import Input, values_of
from solderrel.design.kinds import TEXT, Kind, Quantity
from solderrel.design.sections import Key, Section
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.units import DAY, MINUTE, NUMBER

_MINUTES_A_DAY = round(DAY / MINUTE)
_WORDS = {"always": "on", "never": "off"} | {
    word: word for word in ("on", "off", "sun", "switched")
}
_CLOCK = r"(\d{1,2})(?::([0-5]\d))?\s*([ap]m)?"
_SPAN = re.compile(rf"{_CLOCK}\s*(?:\.{{2,3}}|…|[-–—]|to)\s*{_CLOCK}", re.IGNORECASE)
_COLUMN_TEXT = re.compile(r"column\s*[:=\s]\s*(.+)", re.IGNORECASE)
_COLUMN = Section(
    {
        "column": Key(TEXT, "The log's column of power, from 0 to 1 or in %.", required=True),
        "full": Key(Quantity(NUMBER, 1e-9, 1e12), "The reading at full power, if it is not 1."),
    }
)
_WAYS = 'Write "on", "off", "sun", a schedule like "07:00..19:00", or "column: NAME".'


@frozen
class Powering:
    """How the power goes with time."""

    kind: Literal["on", "off", "switched", "sun", "schedule", "column"]
    spans: tuple[tuple[float, float], ...] = ()
    """When a schedule switches on and off, in seconds after midnight. None overlap."""
    column: str = ""
    full: float | None = None
    """What the column reads at full power."""

    @property
    def varies(self) -> bool:
        """Whether it follows the clock or the columns of a log."""
        return self.kind in ("sun", "schedule", "column")

    @property
    def times(self) -> str:
        """A schedule in words: ``07:00 to 19:00``."""
        return " and ".join(f"{_clock(start)} to {_clock(stop)}" for start, stop in self.spans)


ALWAYS_ON = Powering("on")


class PowerKind(Kind):
    """A word, one or more spans of the day, or a column of the log."""

    def read(self, raw: object) -> Input:
        if isinstance(raw, dict):
            return Input(Powering("column", **values_of(_COLUMN.read(raw))))
        if isinstance(raw, bool):
            return Input(Powering("on" if raw else "off"))
        texts = [TEXT.read(each).value for each in (raw if isinstance(raw, list) else [raw])]
        text = ", ".join(texts)
        if text.lower() in _WORDS:
            return Input(Powering(_WORDS[text.lower()]))  # type: ignore[arg-type]
        if named := _COLUMN_TEXT.fullmatch(text):
            return Input(Powering("column", column=named[1].strip("\"'")))
        return Input(schedule(_span(each.strip()) for each in re.split(r"[,;]|\band\b", text)))

    def schema(self) -> dict[str, Any]:
        spans = {"type": "array", "items": {"type": "string"}}
        return {"anyOf": [{"type": "string"}, spans, _COLUMN.schema()]}

    def shown(self, value: Powering) -> Any:
        if value.kind == "column":
            return {"column": value.column} | ({"full": value.full} if value.full else {})
        return value.times.replace(" to ", "..").replace(" and", ",") or value.kind


def schedule(spans: Iterable[tuple[float, float]]) -> Powering:
    """Return the daily schedule of some spans, which may overlap or cross midnight."""
    is_on = np.zeros(_MINUTES_A_DAY, bool)
    for start, stop in spans:
        length = (stop - start) % DAY or DAY
        is_on[(round(start / MINUTE) + np.arange(round(length / MINUTE))) % _MINUTES_A_DAY] = True
    if is_on.all():
        return ALWAYS_ON
    was_on = np.roll(is_on, 1)
    starts, stops = (np.flatnonzero(edge) * MINUTE for edge in (is_on & ~was_on, was_on & ~is_on))
    stops = np.roll(stops, -1) if stops[0] < starts[0] else stops
    return Powering("schedule", tuple(zip(starts.tolist(), stops.tolist(), strict=True)))


def _span(text: str) -> tuple[float, float]:
    found = _SPAN.fullmatch(text)
    if not found:
        raise InputError(f"{quote(text)} does not say when the power is on", _WAYS)
    start, stop = _minutes(*found.groups()[:3]), _minutes(*found.groups()[3:])
    if max(start, stop) > _MINUTES_A_DAY or bool(found[3]) != bool(found[6]):
        raise InputError(f"{quote(text)} is no span of the day", 'Write it like "07:00..19:00".')
    if start == stop:
        raise InputError(f"{quote(text)} ends as it starts", 'For all day, write "on".')
    return start * MINUTE, stop * MINUTE


def _minutes(hours: str, minutes: str | None, half_of_day: str | None) -> int:
    hour = int(hours)
    if half_of_day and hour <= 12:
        hour = hour % 12 + 12 * (half_of_day.lower() == "pm")
    return 60 * hour + int(minutes or 0)


def _clock(seconds: float) -> str:
    return "{:02d}:{:02d}".format(*divmod(round(seconds / MINUTE), 60))
