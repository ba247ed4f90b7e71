"""Which column of a log holds its temperatures."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from solderrel.errors import InputError, quote, suggest
from solderrel.formats.headings import bracketed, plain, spellings
from solderrel.formats.ignored import ignored
from solderrel.formats.temperature_units import temperature_unit
from solderrel.notices import Notice, Topic
from solderrel.readers.logs.columns import LogColumn

MOST_COLUMNS_LISTED = 16
_NOT_MEASURED = re.compile(
    r"\bdew|\bdpt?\b|taupunkt|wet ?bulb|set ?p|source|uncert|heat (?:stress )?index|chill|feels"
    r"|\bmkt\b|kinetic|serial|\b(?:sv|sp|set|soll\w*|target|alarm|limit|threshold|flag|status|units?|id)\b"
)
_OTHER_UNIT = re.compile(
    r"%|\b(?:rh|m?v|m?a|k?w|h?pa|kpa|m?bar|lux|ohms?|rpm|ppm|count|cycles?|percent|share)\b"
)
_OTHER_QUANTITY = re.compile(
    rf"{_OTHER_UNIT.pattern}|hum|\brelh|feucht|press|volt|curr|batt|resist|speed|power"
)
_INDEX = re.compile(r"^(?:#|n[or]?|index|idx|row ?\w*|record|sample|scan|sweep|unnamed 0)$")
_OF_THE_PRODUCT = re.compile(
    r"\b(?:pcb|board|case|junction|chip|die|[cm]pu|mcu|fpga|(?:mos)?fet|heat ?sink|dut|inside|"
    r"internal|max|maximum|peak|raw|probe)\b"
)
_MOST_SENSORS = 16
_STATE = re.compile(r"state|status|phase|step|segment|mode|power|event|set|target|soll|temp")
_PHASE = re.compile(r"(?i)t?min\w*|t?max\w*|high|low|hot|cold|day|night|on|off|[ap]m")
"""Labels of the two ends of one sensor's cycle."""
_SOURCE = {"sensor", "sensorid", "sensorname", "channel", "device", "deviceid", "entityid", "probe"}
_SOURCE |= {"location", "node", "nodeid", "logger", "loggerid", "station"}


def choose_temperature(
    columns: Sequence[LogColumn], times: Sequence[LogColumn], wanted: str | None
) -> LogColumn:
    """Return the column that was asked for, or the only one that may hold temperatures."""
    taken = {column.index for column in times}
    others = [c for c in columns if c.index not in taken and not (c.has_date or c.has_clock)]
    if wanted:
        return named_column(columns, others, wanted)
    named = named_temperatures(others)
    unnamed = [column for column in others if column.numbers.size and _is_unnamed(column)]
    candidates = [column for column in named if column.numbers.size] or named or unnamed
    besides = [c for c in unnamed if c not in candidates and _could_be_temperature(c)]
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise InputError(
            f"has no column of temperatures among {_listed(columns)}",
            "Name one with --column, or check that this is a temperature log.",
        )
    raise InputError(
        f"has {len(candidates)} columns that may hold the temperature: {_listed(candidates)}"
        + (f"; and perhaps {_listed(besides)}" if besides else ""),
        "Choose the one nearest the board with --column, by its heading or number.",
    )


def named_temperatures(columns: Sequence[LogColumn]) -> list[LogColumn]:
    """Return the columns whose heading or unit says that they hold a measured temperature."""
    return [
        column
        for column in columns
        if not _NOT_MEASURED.search(column.words)
        and (
            column.temperature_unit
            or (column.names_temperature and not _OTHER_UNIT.search(column.words))
        )
    ]


def is_other_quantity(column: LogColumn) -> bool:
    """Return whether a heading's brackets hold a unit, such as amperes, of no temperature."""
    unit = bracketed(column.heading).lower()
    return bool(_OTHER_UNIT.fullmatch(unit)) and not column.names_temperature


def unread_columns(
    path: Path, columns: Sequence[LogColumn], temperature: LogColumn, times: Collection[LogColumn]
) -> tuple[Notice, ...]:
    """Name the columns of numbers that were passed over, and apart those that may be warmer."""
    read = [temperature, *times]
    unread = [c for c in columns if c not in read and c.numbers.size and not _is_index(c)]
    likely = [c for c in unread if _could_be_temperature(c)]
    harsher = [c for c in likely if _is_harsher(c, temperature)]
    milder = [c for c in likely if c not in harsher]
    nearer = ignored(path, "column", _names(milder), "If one is nearer the board, add --column.")
    choose = f"It runs hotter than {quote(temperature.name)}: choose one with --column."
    notices = (
        *ignored(path, "column", _names(harsher), choose, doubt=True),
        *(replace(notice, code="log-other-columns") for notice in nearer),
        *ignored(path, "column", _names([c for c in unread if c not in likely])),
    )
    return tuple(replace(notice, topic=Topic.UNREAD_COLUMNS) for notice in notices)


def _is_harsher(column: LogColumn, read: LogColumn) -> bool:
    """Tell the product's own temperature, or its peaks, beside a milder column that was read."""
    if not (_OF_THE_PRODUCT.search(column.words) and read.numbers.size):
        return False
    return bool(column.numbers.max() - read.numbers.max() > max(5, np.ptp(read.numbers) / 4))


def unit_column(columns: Sequence[LogColumn], of: LogColumn) -> LogColumn | None:
    """Return the column that gives each reading's unit, if there is one."""
    for column in sorted(columns, key=lambda other: abs(other.index - of.index - 0.1)):
        distinct = set(column.texts)
        units = [text for text in distinct if len(text) < 12 and temperature_unit(text)]
        if units and 2 * len(units) >= len(distinct) and not column.numbers.size:
            beside = abs(column.index - of.index) == 1 and not of.temperature_unit
            # Some databases name a series after its unit. A bare letter may be any label.
            throughout = len(distinct) == 1 and len(units[0]) > 1 and not of.temperature_unit
            return column if beside or throughout or "unit" in column.words else None
    return None


def check_one_sensor(columns: Sequence[LogColumn], temperature: LogColumn) -> None:
    """Refuse a file whose rows come from several sensors, which would count as cycles."""
    for column in columns:
        sensors = sorted(set(column.texts) - {column.heading})
        if 1 < len(sensors) <= len(column.texts) / 2 and (
            plain(column.heading) in _SOURCE or _takes_turns(column, temperature)
        ):
            raise InputError(
                f"mixes the rows of several sensors: {quote(column.name)} holds "
                f"{quote(sensors[0])} and {quote(sensors[1])}",
                "Keep the rows of one, or give each sensor a column.",
            )


def _takes_turns(column: LogColumn, temperature: LogColumn) -> bool:
    """Tell whether the rows of each label form a far smoother record than all rows do."""
    labels, readings = np.array(column.texts), temperature.numbers
    is_label = not (column.has_clock or column.has_date or np.any(column.numbers % 1))
    if column is temperature or not is_label or labels.size != readings.size:
        return False
    names = np.unique(labels)
    if names.size > min(_MOST_SENSORS, labels.size / 10) or column.is_time:
        return False
    if _STATE.search(column.words) or any(_PHASE.fullmatch(name) for name in names):
        return False
    in_turn = np.mean(labels[names.size :] == labels[: -names.size]) > 0.8
    apart = sum(np.abs(np.diff(readings[labels == name])).sum() for name in names)
    return bool(in_turn and 0 < apart < np.abs(np.diff(readings)).sum() / 3)


def _is_index(column: LogColumn) -> bool:
    counts = column.numbers.size > 3 and column.index == 0 and np.all(np.diff(column.numbers) == 1)
    return bool(counts or _INDEX.search(column.words))


def _is_unnamed(column: LogColumn) -> bool:
    """Tell a column of which nothing says what it holds."""
    said = _NOT_MEASURED.search(column.words) or _OTHER_QUANTITY.search(column.words)
    return not (said or named_temperatures([column]) or _is_index(column) or column.is_time)


def _could_be_temperature(column: LogColumn) -> bool:
    if bracketed(column.heading) or not _is_unnamed(column):
        return False
    return bool(5 < np.median(column.numbers) < 400 and np.ptp(column.numbers) > 0)


def named_column(
    columns: Sequence[LogColumn], others: Sequence[LogColumn], wanted: str
) -> LogColumn:
    """Return the column of a heading or a number, or the one of ``others`` that holds a word."""
    key = plain(wanted)
    for matches in (
        [column for column in columns if column.name == wanted],
        [column for column in columns if key and key in spellings(column.heading)],
        [column for column in columns if str(column.index + 1) == wanted.strip()],
        [column for column in others if key and key in plain(column.heading)],
    ):
        if len(matches) == 1:
            return matches[0]
        if matches:
            numbers = " or ".join(str(column.index + 1) for column in matches[:MOST_COLUMNS_LISTED])
            raise InputError(
                f"{quote(wanted)} fits several columns: {_listed(matches)}",
                f"Give the whole heading, or the column's number: {numbers}.",
            )
    listing = f"Choose from: {_listed(others)}."
    raise InputError(
        f"has no column {quote(wanted)}",
        suggest(wanted, [column.name for column in others], otherwise=listing),
    )


def _listed(columns: Sequence[LogColumn]) -> str:
    headings = [column.heading for column in columns]
    names = [
        quote(c.heading)
        if c.heading and headings.count(c.heading) == 1
        else f"column {c.index + 1}"
        for c in columns[:MOST_COLUMNS_LISTED]
    ]
    return ", ".join(names) + (" and more" if len(columns) > MOST_COLUMNS_LISTED else "")


def _names(columns: Sequence[LogColumn]) -> list[str]:
    return [
        quote(column.heading) if column.heading else str(column.index + 1) for column in columns
    ]
