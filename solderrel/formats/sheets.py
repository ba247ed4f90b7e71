"""Which sheets of a workbook hold its table: those that the user names, or the likeliest."""

from collections.abc import Collection, Sequence
from pathlib import Path

from solderrel.errors import InputError, quote
from solderrel.formats.ignored import ignored
from solderrel.formats.sheet_choice import ALL, sheet_choice
from solderrel.formats.spreadsheets import read_sheets
from solderrel.formats.table_layout import TableLayout, is_headed_like, locate
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.words import some_of

SHEET = "sheet"
"""Stands for the separator of a table that came from a workbook."""


@frozen
class Sheet:
    name: str
    rows: list[list[str]]
    layout: TableLayout


def choose_sheets(
    content: bytes, path: Path, expected: Collection[str] = (), *, join: bool = False
) -> tuple[list[Sheet], tuple[Notice, ...]]:
    """Return the sheets to read as one table, and a notice of the others.

    Unless the user chooses, there is one sheet; or, with ``join``, all that suit equally well.
    """
    visible, hidden = read_sheets(content, path)
    sheets = {
        name: Sheet(name, rows, locate(rows, expected, SHEET)) for name, rows in visible.items()
    }
    choice = sheet_choice()
    asked = choice.among(list(sheets))
    chosen = [sheets[name] for name in asked or sheets]
    # One choice serves every workbook of a run, so a sheet that was named may hold another table.
    named = asked and not choice.is_all
    fitting = [sheet for sheet in chosen if _fits(sheet, chosen)]
    chosen = chosen if named and not expected else fitting
    if len(chosen) > 1 and not (asked or join):
        choice.check_found()
        raise several_sheets([sheet.name for sheet in chosen]).at(file=path)
    unread = [quote(name) for name in sheets if name not in {sheet.name for sheet in chosen}]
    return chosen, (
        *ignored(path, "sheet", unread, "--sheet picks or joins sheets."),
        *ignored(path, "hidden sheet", [quote(name) for name in hidden], "Unhide what is needed."),
    )


def several_sheets(names: Sequence[str]) -> InputError:
    """Return the error for sheets that cannot be taken for one table unless the user says so."""
    return InputError(
        f"has several sheets that may hold the table: {some_of([quote(name) for name in names])}",
        f"Pick one, like --sheet {quote(names[0])}; repeat the option, or give --sheet {ALL}, "
        "to join them.",
    )


def _fits(sheet: Sheet, among: Sequence[Sheet]) -> bool:
    """Go by the expected headings; with none, by length, or by being headed like the longest."""
    best = max(among, key=lambda each: (each.layout.matches, len(each.rows)))
    if best.layout.matches:
        return sheet.layout.matches == best.layout.matches or is_headed_like(
            sheet.layout.header, best.layout.header
        )
    alike = is_headed_like(sheet.layout.header, best.layout.header)
    return alike or 10 * len(sheet.rows) > len(best.rows)
