"""What a thermal map's file holds: rows of x, y and heat, or a camera's grid of temperatures."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from solderrel.arrays import Array
from solderrel.errors import InputError, located, quote
from solderrel.formats.numerals import is_number
from solderrel.formats.tables import MAX_TABLE_BYTES, TextTable, parse_table, read_table
from solderrel.formats.temperature_units import stated_unit, temperature_unit
from solderrel.formats.text import decode, read_bytes
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import LENGTH, MM, TEMPERATURE, TEMPERATURE_DIFFERENCE
from solderrel.words import trimmed

_RISE = ("rise", "temperature rise", "board rise", "temp rise", "delta t", "dt", "ΔT")
_TEMPERATURE = ("temperature", "temp", "t", "board temperature")
_AXIS = ("{}", "{} location", "{} coordinate", "{} position", "position {}")
_LENGTH_UNITS = ("mm", "cm", "m", "in", "mil")
_NO_READING = ("", "nan", "#n/a", "n/a", "-")
_COLDEST, _HOTTEST = -5.0, 250.0
_COLDEST_MEDIAN = -1.0
_FEWEST_PIXELS = 8
_MOST_SETTINGS = 100
_ROW_OF_PIXELS = re.compile(rb"(?:[,;\t] ?-?\d[\d.]*){24}")
_ROW_OF_HEADINGS = re.compile(rb"(?i)(?<![a-z])x(?![a-z]).*(?<![a-z])y(?![a-z])")
_THICKEST_BOARD = 7 * MM


@frozen(eq=False)
class MapReadings:
    """Points as the file numbers them."""

    points: Array
    """(point, 2), in metres; of a grid, the middles of its cells in columns and rows."""
    rises: Array
    """NaN where the file has no reading."""
    notices: tuple[Notice, ...]
    is_grid: bool = False
    has_length_unit: bool = False


def read_map(path: Path, air: float | None) -> MapReadings:
    """Read a map. ``air`` is what its temperatures were taken in, if that is stated."""
    expected = [*_axis_names("x"), *_axis_names("y"), *_RISE, *_TEMPERATURE]
    table = _grid_below_settings(path) or read_table(path, expect=expected)
    if table.find(*_axis_names("x")) is None and len(pixels := _pixel_columns(table)):
        readings = _grid(table, pixels, air)
    else:
        readings = _points(table, air)
    known = readings.rises[~np.isnan(readings.rises)]
    if known.size < 3:
        raise InputError("has fewer than three points", file=path)
    if (median := np.median(known)) < _COLDEST_MEDIAN:
        raise InputError(
            f"most of the board is colder than the air, by {trimmed(-median, 2)} K",
            "Check thermal_map_air, and whether the map holds rises or temperatures.",
            file=path,
        )
    return readings


def _grid_below_settings(path: Path) -> TextTable | None:
    """Return the long rows of numbers of a camera's file. The lines above them are no header."""
    content = read_bytes(path, limit=MAX_TABLE_BYTES)
    lines = content.split(b"\n", _MOST_SETTINGS)
    is_long = [bool(_ROW_OF_PIXELS.search(line[:1000])) for line in lines]
    first = is_long.index(True) if any(is_long) else 0
    if not first or _ROW_OF_HEADINGS.search(b"\n".join(lines[:first])):
        return None
    table = parse_table(b"\n" * first + b"\n".join(lines[first:]), path)
    return replace(table, preamble=tuple(decode(b"\n".join(lines[:first]), path).splitlines()))


def _points(table: TextTable, air: float | None) -> MapReadings:
    columns = [table.require(*_axis_names(axis)) for axis in "xy"]
    _check_flat(table)
    rise, temperature = (_with_units(names, ("K", "C", "F")) for names in (_RISE, _TEMPERATURE))
    rise_column = table.find(*rise)
    column = table.require(*rise, *temperature)
    heading, numbers = table.header[column], _readings(table, column)
    unit = temperature_unit(table.unit(column) or heading)
    notices = [*table.notices, *table.ignored_columns([*columns, column])]
    if rise_column is not None:
        rises = TEMPERATURE_DIFFERENCE.to_si(numbers, unit or "K")
        if air is not None:
            message = f"thermal_map_air is not used, as {quote(heading)} holds rises."
            notices.append(Notice("ignored", message))
    elif unit and air is not None:
        rises = TEMPERATURE.to_si(numbers, unit) - air
    else:
        raise InputError(
            f"{quote(heading)} holds temperatures, and "
            + ("the air that they were taken in is not stated" if unit else "has no unit"),
            'Head it like "temperature (C)", and add thermal_map_air = "25 C", or so, to [board].',
            file=table.path,
        )
    _check_plausible(table, column, rises)
    return MapReadings(
        np.column_stack([_lengths(table, each) for each in columns]),
        rises,
        tuple(notices),
        has_length_unit=all(_length_unit(table, each) for each in columns),
    )


def _pixel_columns(table: TextTable) -> list[int]:
    """Return a grid's columns, without one that labels or counts its rows; none of other tables."""
    columns = [
        column
        for column, cell in enumerate(table.rows[-1] if table.rows else ())
        if is_number(cell) or 2 * sum(map(is_number, table.texts(column))) > len(table.rows)
    ]
    if min(len(columns), len(table.rows)) < _FEWEST_PIXELS:
        return []
    return columns[1:] if _counts_up(table.texts(columns[0])[1:]) else columns


def _counts_up(cells: list[str]) -> bool:
    first = int(cells[0]) if cells[0] in ("0", "1", "2") else -1
    return cells == [str(first + n) for n in range(len(cells))]


def _grid(table: TextTable, columns: list[int], air: float | None) -> MapReadings:
    if air is None:
        raise InputError(
            "is a grid of temperatures, and the air that they were taken in is not stated",
            'Add thermal_map_air = "25 C", or so, to [board].',
            file=table.path,
        )
    if _counts_up([table.rows[0][column] for column in columns]):
        table = table.where(range(len(table.rows)))
    unit = stated_unit(table.preamble) or "C"
    rises = [TEMPERATURE.to_si(_readings(table, column), unit) - air for column in columns]
    for column, each in zip(columns, rises, strict=True):
        _check_plausible(table, column, each)
    cells = np.indices((len(columns), len(table.rows)), float).reshape(2, -1).T + 0.5
    return MapReadings(cells, np.concatenate(rises), table.notices, is_grid=True)


def _readings(table: TextTable, column: int) -> Array:
    cells = ["" if cell.lower() in _NO_READING else cell for cell in table.texts(column)]
    return table.parse_numbers(cells, column, blanks=True, small=True)


def _check_plausible(table: TextTable, column: int, rises: Array) -> None:
    if (wild := (rises < _COLDEST) | (rises > _HOTTEST)).any():
        row = int(np.argmax(wild))
        cause = f"is a rise of {rises[row]:.4g} K above the air, which is not plausible"
        raise table.error(row, column, cause, "Check the unit, and thermal_map_air.")


def _check_flat(table: TextTable) -> None:
    column = table.find(*_axis_names("z"))
    if column is not None and (depth := np.ptp(_lengths(table, column))) > _THICKEST_BOARD:
        raise InputError(
            f"its points span {LENGTH.format(depth, 3)} in z, so they are not all on the board",
            "Export the board alone, in the plane of x and y.",
            file=table.path,
        )


def _axis_names(axis: str) -> list[str]:
    return _with_units(tuple(name.format(axis) for name in _AXIS), _LENGTH_UNITS)


def _with_units(names: tuple[str, ...], units: tuple[str, ...]) -> list[str]:
    return [*names, *(f"{name} {unit}" for name in names for unit in units)]


def _length_unit(table: TextTable, column: int) -> str:
    last = re.search(rf"(?i)(?:[\W_]|^[xyz])({'|'.join(_LENGTH_UNITS)})$", table.header[column])
    return table.unit(column) or (last[1].lower() if last else "")


def _lengths(table: TextTable, column: int) -> Array:
    # No board is a thousand metres, inches or millimetres long; in finer units it may be.
    unit = _length_unit(table, column) or "mm"
    numbers = table.numbers(column, small=unit in ("mm", "cm", "m", "in"))
    with located(file=table.path, place=quote(table.header[column])):
        return LENGTH.to_si(numbers, unit)
