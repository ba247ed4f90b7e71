"""The cells of an .xlsx workbook, as text."""

import datetime
import io
import re
import zipfile
import zlib
from functools import lru_cache, reduce
from pathlib import Path

import numpy as np

from solderrel.errors import InputError
from solderrel.formats.text import MEGABYTE

MAX_UNPACKED_BYTES = 150 * MEGABYTE
MAX_CELLS = 3_000_000
MAX_SHEETS = 200
_ZIP_MARK = b"PK\x03\x04"
_OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"
_ROW_OR_CELL = re.compile(
    rb"""<(?:\w+:)?(row|c)(?=[\s/>])(?:[^<>]*?\sr\s*=\s*["']([A-Za-z]{0,9})(\d{1,12}))?"""
)
_SHEET = re.compile(rb"<(?:\w+:)?sheet\s")
_STRING = re.compile(rb"<(?:\w+:)?si[\s/>]")
_STRING_USE = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*<(?:\w+:)?v>(\d{1,12})""")
_DAY_ZERO = datetime.datetime(1899, 12, 31)
_DAY_ZERO_ON_A_MAC = datetime.datetime(1904, 1, 1)
_SAVE_AGAIN = "Save it as .xlsx without a password, or as CSV."


def is_spreadsheet(content: bytes) -> bool:
    """Tell a workbook from text by its first bytes."""
    return content.startswith((_ZIP_MARK, _OLD_EXCEL_MARK))


def read_sheets(content: bytes, path: Path) -> tuple[dict[str, list[list[str]]], list[str]]:
    """Return the rows of each visible sheet that holds anything, and the names of hidden ones."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    _check_size(content, path)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        listed = workbook.sheets_metadata
        hidden = [sheet.name for sheet in listed if sheet.visible == SheetVisibleEnum.Hidden]
        shown = [sheet.name for sheet in listed if sheet.visible == SheetVisibleEnum.Visible]
        opened = (workbook.get_sheet_by_name(name, load_merged_cells=False) for name in shown)
        sheets = {sheet.name: sheet.to_python(skip_empty_area=False) for sheet in opened}
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust library is no Exception.
        raise InputError("is a damaged workbook", _SAVE_AGAIN, file=path) from None
    filled = {
        name: [[_text(cell) for cell in row] for row in rows]
        for name, rows in sheets.items()
        if any(cell != "" for row in rows for cell in row)
    }
    if not filled:
        raise InputError("is empty", "Check that it was saved.", file=path)
    return filled, hidden


def _check_size(content: bytes, path: Path) -> None:
    """Refuse a small file that would fill the memory, for the library cannot be stopped."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise zipfile.BadZipFile
            fits = _fits(archive)
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError("is neither text nor an .xlsx workbook", _SAVE_AGAIN, file=path) from None
    if not fits:
        raise InputError(
            f"is too large a workbook: the limits are {MAX_UNPACKED_BYTES // MEGABYTE} MB "
            f"unpacked, {MAX_SHEETS} sheets and {MAX_CELLS:,} cells",
            "Save the sheet as CSV.",
            file=path,
        )


def _fits(archive: zipfile.ZipFile) -> bool:
    members = archive.infolist()
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        return False
    parts = {member.filename.lower(): archive.read(member) for member in members}
    sheets = [xml for xml in parts.values() if b"sheetData" in xml]
    named = len(_SHEET.findall(parts["xl/workbook.xml"]))
    cells = sum(xml.count(tag) for xml in sheets for tag in (b"<c ", b"<c>", b"<c/"))
    if named > MAX_SHEETS or cells > MAX_CELLS:
        return False
    # Several names may lead to one sheet, which is then read once for each.
    copies = max(1, named + 1 - sum("sheets/" in name for name in parts))
    return (
        copies * sum(map(_grid_cells, sheets)) <= MAX_CELLS
        and copies * _shared_bytes(parts.get("xl/sharedstrings.xml", b""), sheets)
        <= MAX_UNPACKED_BYTES
    )


def _grid_cells(xml: bytes) -> int:
    """Return the size of the grid from A1 to the farthest cell, giving up past the limit."""
    row = column = rows = columns = 0
    for tag in _ROW_OR_CELL.finditer(xml):
        kind, letters, number = tag.groups()
        if kind == b"row":
            row, column = int(number) if number else row + 1, 0
            continue
        column = _column_number(letters) if letters else column + 1
        rows, columns = max(rows, int(number) if number else row), max(columns, column)
        if rows * columns > MAX_CELLS:
            break
    return rows * columns


@lru_cache(maxsize=1024)
def _column_number(letters: bytes) -> int:
    return reduce(lambda number, letter: 26 * number + letter - ord("A") + 1, letters.upper(), 0)


def _shared_bytes(strings: bytes, sheets: list[bytes]) -> int:
    """Return the size of the shared texts once each cell has its own copy."""
    sizes = np.diff([found.start() for found in _STRING.finditer(strings)], append=len(strings))
    uses = (int(use[1]) for xml in sheets if strings for use in _STRING_USE.finditer(xml))
    return sum(int(sizes[use]) for use in uses if use < sizes.size)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if type(cell) is datetime.date:  # Calamine drops the time from a stamp at midnight.
        cell = datetime.datetime.combine(cell, datetime.time())
    if isinstance(cell, datetime.datetime) and cell.year <= _DAY_ZERO_ON_A_MAC.year:
        cell = _elapsed(cell)
    if isinstance(cell, datetime.timedelta):
        seconds, milliseconds = divmod(round(cell.total_seconds() * 1000), 1000)
        clock = f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return f"{clock}.{milliseconds:03}" if milliseconds else clock
    return str(cell).strip()


def _elapsed(stamp: datetime.datetime) -> datetime.timedelta:
    """A time past 24 hours in the format of a time of day comes as an early date."""
    if stamp >= _DAY_ZERO_ON_A_MAC:
        return stamp - _DAY_ZERO_ON_A_MAC
    # Spreadsheets count a 29 February 1900, which never was.
    return stamp - _DAY_ZERO + datetime.timedelta(days=stamp >= datetime.datetime(1900, 3, 1))
