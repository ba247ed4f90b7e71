"""A table of frequencies and levels, as a test house or an analyser saves it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from solderrel.arrays import Array
from solderrel.design.shaking import (
    LEVEL,
    LEVEL_UNITS,
    Spectrum,
    checked_spectrum,
    level_dimension,
)
from solderrel.errors import InputError, located, quote
from solderrel.formats.headings import plain
from solderrel.formats.numerals import is_number
from solderrel.formats.summary_rows import without_summaries
from solderrel.formats.tables import TextTable, read_table
from solderrel.notices import Notice
from solderrel.units import FREQUENCY, SPECTRAL_DENSITY, Dimension

_FREQUENCY_NAMES = ("frequency", "freq", "f", "hz", "khz", "frequency hz", "freq hz", "f hz")
_LEVEL_NAMES = ("psd", "asd", "level", "amplitude", "g2/hz")
_SAYS_DENSITY = re.compile(r"(?i)(?<![a-z])[pa]sd|densit|rms")
_SAYS_RANDOM = re.compile(r"(?i)(?<![a-z])[pa]sd(?![a-z])|spectral densit|\brandom\b")
_SAYS_RESPONSE = re.compile(r"(?i)\b(?:srs|shock response|transmissibility)\b")
_IS_NO_LEVEL = re.compile(r"(?i)slope|(?<![a-z])db(?![a-z])|\b(?:note|comment|remark)")
_IS_IN_HERTZ = re.compile(r"(?i)^freq|(?:^|\s)[(\[]\s*k?hz\s*[)\]]")
_SAYS_SCALED = re.compile(r"(?i)(?:two|double|2)[ -]?sided|\d[e^]-?\d|[x×*] ?10|10⁻")
_IS_OVERALL = re.compile(r"(?i)(?:overall )?g?[ _-]?rms\W*")
_FEWEST_ANALYSED_LINES = 50
_UNIT_STARTS = re.compile(r"(?<![^\s(\[_,])\S")


def read_spectrum(
    path: Path, *, unit: str = "", column: str = ""
) -> tuple[Spectrum, tuple[Notice, ...]]:
    """Read a spectrum. ``unit`` is for levels that show none; ``column`` picks among several."""
    table = _with_units_in_header(read_table(path, expect=(*_FREQUENCY_NAMES, *_LEVEL_NAMES)))
    if len(table.header) < 2 or not table.rows:
        fix = 'Give two columns, headed like "Frequency (Hz)" and "PSD (g2/Hz)".'
        raise InputError("holds no table of frequencies and levels", fix, file=path)
    frequency_columns = _frequency_columns(table)
    up = table.require(column) if column else _level_column(table, frequency_columns)
    # Several spectra side by side each have their own frequencies, and their own length.
    across = max((each for each in frequency_columns if each < up), default=frequency_columns[0])
    is_overall = map(_IS_OVERALL.fullmatch, table.texts(across))
    table = without_summaries(table.without(is_overall, "It sums up the others."))
    table = _without_mean(table.where(row[across] or row[up] for row in table.rows), across)
    frequencies, written = _numbers(table, across)
    levels, level_unit = _numbers(table, up, small=True)
    with located(file=path):
        in_hertz = FREQUENCY.to_si(frequencies, written or _frequency_unit(table.header[across]))
        dimension, unit = _level_unit(table.header[up], level_unit, unit)
        _check_meaning(table.header[up], table.preamble, dimension)
        places = [table.place(row) for row in range(len(table.rows))]
        in_si = dimension.to_si(levels, unit)
        spectrum = checked_spectrum(in_hertz.tolist(), in_si.tolist(), dimension, places)
    return spectrum, (*table.notices, *table.ignored_columns((*frequency_columns, up)))


def _with_units_in_header(table: TextTable) -> TextTable:
    """Join a row of units to the headings above it."""
    first = [cell.strip() for cell in table.rows[0]] if table.rows else []
    if not any(re.fullmatch(r"(?i)[(\[]?k?hz[)\]]?", cell) for cell in first):
        return table
    units = (cell if re.fullmatch(r"\[.*\]|\([^()]*\)", cell) else f"[{cell}]" for cell in first)
    header = tuple(
        f"{heading} {unit}" if re.search(r"\w", unit) else heading
        for heading, unit in zip(table.header, units, strict=True)
    )
    return replace(table.where(range(len(table.rows))), header=header)


def _without_mean(table: TextTable, across: int) -> TextTable:
    """Drop an analyser's line at 0 Hz. In a short list of break-points, a band would go with it."""
    frequencies = _numbers(table, across)[0]
    if len(frequencies) < _FEWEST_ANALYSED_LINES or frequencies[0] != 0:
        return table
    return table.without(frequencies == 0, "It is at 0 Hz.")


def _frequency_columns(table: TextTable) -> list[int]:
    if not any(table.header):
        return [0]
    names = [plain(name) for name in _FREQUENCY_NAMES]
    found = [
        column
        for column, heading in enumerate(table.header)
        if (_IS_IN_HERTZ.search(heading) or plain(heading) in names) and not _unit_in(heading)
    ]
    # Neighbours, such as a band's middle and its width, are not those of two spectra.
    are_apart = all(right > left + 1 for left, right in pairwise(found))
    return found if found and are_apart else [table.require(*_FREQUENCY_NAMES)]


def _level_column(table: TextTable, frequency_columns: Sequence[int]) -> int:
    others = [
        column
        for column, heading in enumerate(table.header)
        if column not in frequency_columns
        and any(table.texts(column))
        and not _IS_NO_LEVEL.search(heading)
    ]
    with_unit = [column for column in others if _unit_in(table.header[column])]
    # A unit is often written once, over the first of several axes.
    bare = [
        column
        for column in others
        if with_unit
        and column > with_unit[0]
        and not table.unit(column)
        and is_number(table.rows[0][column])
    ]
    likely = sorted({*with_unit, *bare}) or others
    if len(likely) == 1:
        return likely[0]
    headings = ", ".join(quote(table.header[column] or column + 1) for column in likely[:8])
    raise InputError(
        f"has several columns that may hold the levels: {headings}"
        if likely
        else "has no column of levels",
        "Name the one normal to the board, with --column or the key column."
        if likely and any(table.header)
        else f"Keep one beside the frequencies, headed with its unit: {LEVEL_UNITS}.",
        file=table.path,
    )


def _numbers(table: TextTable, column: int, *, small: bool = False) -> tuple[Array, str]:
    """Return a column's numbers, and the unit that its cells carry."""
    cells = table.texts(column)
    matches = [
        re.fullmatch(LEVEL, cell) if re.search(r"[a-df-zA-DF-Z]", cell) else None for cell in cells
    ]
    units = [match[2] if match else "" for match in matches]
    for row, unit in enumerate(units):
        if unit != units[0]:
            cause = f"{quote(cells[row])} is not written as {quote(cells[0])} above it is"
            raise table.error(row, column, cause, "Give numbers, all in one unit.")
    bare = [match[1] if match else cell for match, cell in zip(matches, cells, strict=True)]
    return table.parse_numbers(bare, column, small=small), units[0] if units else ""


def _frequency_unit(heading: str) -> str:
    found = re.search(r"(?i)[(\[]\s*(.+?)\s*[)\]]|khz", heading)
    return (found[1] or found[0]) if found else ""


def _level_unit(heading: str, in_cells: str, stated: str) -> tuple[Dimension, str]:
    shown = in_cells or _unit_in(heading)
    if not (unit := shown or stated):
        raise InputError(
            "does not give the unit of its levels"
            + (f" in a known form: {quote(heading)}" if heading else ""),
            f"Put it in their heading, or give --unit or the key unit: {LEVEL_UNITS}.",
        )
    dimension = level_dimension(unit)
    if stated and level_dimension(stated).to_si(1.0, stated) != dimension.to_si(1.0, unit):
        cause = f"gives its levels in {shown}, not in {stated}"
        raise InputError(cause, "Correct the file, or leave out the unit that you gave.")
    return dimension, unit


def _check_meaning(heading: str, titles: Sequence[str], dimension: Dimension) -> None:
    """Refuse levels that their heading, or a title above it, shows to be something else."""
    is_sine = dimension is not SPECTRAL_DENSITY
    for words in (heading, *(titles if is_sine else ())):
        if _SAYS_RESPONSE.search(words):
            cause = f"{quote(words)} is a response, not the motion of the supports"
            raise InputError(cause, "Give the shaker's input, or a pulse with --shock.")
        if is_sine and (_SAYS_DENSITY if words == heading else _SAYS_RANDOM).search(words):
            cause = f"in {dimension.unit} is neither a spectral density nor a sine's peak"
            raise InputError(f"{quote(words)} {cause}", f"Use {LEVEL_UNITS}.")
    if _SAYS_SCALED.search(heading):
        raise InputError(
            f"{quote(heading)} has a factor, or is two-sided",
            "Give one-sided levels in their plain unit; a two-sided one is doubled.",
        )


def _unit_in(heading: str) -> str:
    """Return the unit of vibration that a heading ends in, in brackets or not."""
    text = unicodedata.normalize("NFKC", heading).replace("**", "^").strip()
    text = re.sub(r"(?i)(?:_per)?_hz$", "/Hz", text)
    for start in _UNIT_STARTS.finditer(text[:100]):
        for unit in (text[start.start() :], text[start.start() : -1].strip()):
            if unit != text[start.start() :] and text[-1] not in ")]":
                continue
            try:
                level_dimension(unit or "?")
            except InputError:
                continue
            return unit
    return ""
