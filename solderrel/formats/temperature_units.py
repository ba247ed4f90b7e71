"""The unit of temperature that a heading, a cell or a preamble names."""

import re
from collections.abc import Sequence

_UNIT_MARKS = {
    "C": r"celsius|centigrade|℃",
    "F": r"fahrenheit|℉",
    "K": r"kelvin",
}
_DEGREE = r"(?:[°º˚*\ufffd?]|ï¿½|deg(?:rees?)?[. _]?|grad )\s?"
_LABEL = re.compile(
    r"(?i)(?:sensor|probe|channel|(?<![a-z])(?:ch|tc)|(?<!\b[JKT] )type?|zone|side|point"
    r"|thermocouple)[ _-]?[FK]$"
)
"""A last letter that names a channel or a type of thermocouple, and so no unit."""
_SETTING = re.compile(
    r"(?i)alarm|alert|limit|threshold|trigger|set ?point|grenz"
    rf"|^(?!.*(?:unit|einheit|scale)).*"
    rf"(?:\d ?(?:{_DEGREE})?(?:[CFK]\b|[℃℉]|celsius|fahrenheit|kelvin)"
    r"|[CFK][)\]][:= ]*[-+]?\d)"
)


def temperature_unit(text: str) -> str | None:
    """Return C, F or K if a heading, a suffix or a line of a preamble names just one."""
    if _LABEL.search(text):
        return None
    named = [
        unit
        for unit, words in _UNIT_MARKS.items()
        if re.search(
            rf"{words}|{_DEGREE}{unit}(?![a-z])|[(\[]\W?o?{unit}[)\]]|^\W*{unit}$"
            rf"|(?:[_/,:=]|\bin |te?mp(?:erature)?\.?) ?{unit}$",
            text.strip(),
            re.IGNORECASE,
        )
        or re.search(rf"(?:[ a-z\d]|^o){unit}$", text)
    ]
    return named[0] if len(named) == 1 else None


def stated_unit(preamble: Sequence[str]) -> str | None:
    """Return the unit of temperature that the lines above a table declare, if they agree.

    The unit of one quantity, such as an alarm level, need not be that of the table.
    """
    declaring = (line for line in _about_temperature(preamble) if not _SETTING.search(line))
    named = {temperature_unit(line) for line in declaring} - {None}
    return named.pop() if len(named) == 1 else None


def lines_in_unit(preamble: Sequence[str], unit: str) -> list[str]:
    """Return the lines above a table that use a unit of temperature, for whatever."""
    return [line for line in _about_temperature(preamble) if temperature_unit(line) == unit]


def _about_temperature(preamble: Sequence[str]) -> list[str]:
    lines = (re.sub(r"[,;\t\"]+", " ", line).strip() for line in preamble)
    return [
        line for line in lines if re.search(r"(?i)unit|einheit|temp|celsius|fahrenheit|[°℃℉]", line)
    ]
