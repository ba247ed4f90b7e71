"""Which sheets of a workbook hold its table: those that the user names, or the likeliest."""

from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from solderrel.errors import InputError, quote
from solderrel.formats.ignored import ignored
from solderrel.formats.sheet_choice import ALL, sheet_choice
from solderrel.formats.spreadsheets import read_sheets
from solderrel.formats.table_layout import TableLayout, is_headed_like, is_like_values, locate
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.words import some_of

SHEET = "sheet"
"""Stands for the separator of a table that came from a workbook."""

HeaderTest = Callable[[Sequence[str]], bool]


@frozen
class Worksheet:
    name: str
    rows: list[list[str]]
    layout: TableLayout


def choose_sheets(
    content: bytes,
    path: Path,
    expected: Collection[str] = (),
    *,
    join: bool = False,
    suits: HeaderTest | None = None,
) -> tuple[list[Worksheet], tuple[Notice, ...]]:
    """Return the sheets to read as one table, and a notice of the others.

    Unless the user chooses, there is one sheet; or, with ``join``, all that suit equally well.
    Where the header of some sheet ``suits``, the others are passed over.
    """
    visible, hidden = read_sheets(content, path)
    sheets = {
        name: Worksheet(name, rows, locate(rows, expected, SHEET)) for name, rows in visible.items()
    }
    choice = sheet_choice()
    asked = choice.among(list(sheets))
    chosen = [sheets[name] for name in asked or sheets]
    if suits:
        chosen = [sheet for sheet in chosen if suits(sheet.layout.header)] or chosen
    # One choice serves every workbook of a run, so a sheet that was named may hold another table.
    named = asked and not choice.is_all
    fitting = [sheet for sheet in chosen if _fits(sheet, chosen)]
    chosen = chosen if named and not expected else fitting
    if len(chosen) > 1 and not (asked or join):
        choice.check_found()
        raise several_sheets([sheet.name for sheet in chosen]).at(file=path)
    others = [each for each in sheets.values() if each.name not in {one.name for one in chosen}]
    rivals = (
        [] if asked else [quote(each.name) for each in others if _rivals(each, chosen[0], join)]
    )
    unread = [quote(each.name) for each in others if quote(each.name) not in rivals]
    settle = f"It may hold more of the table: head it like {quote(chosen[0].name)}, or add --sheet."
    return chosen, (
        *ignored(path, "sheet", rivals, settle, doubt=True),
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


def _rivals(sheet: Worksheet, chosen: Worksheet, join: bool) -> bool:
    """Tell a sheet with known headings alone, or with none, whose rows are like those read."""
    first, model = (next(filter(any, s.rows[s.layout.first_row :]), []) for s in (sheet, chosen))
    width = len(sheet.layout.header)
    # Where sheets are joined, as placements are, two known headings may be those of a bill.
    is_known = sheet.layout.matches == width > (2 if join else 1)
    if not (is_known or width == 0):
        return False
    return is_like_values(first, model[:width] if is_known else model)


def _fits(sheet: Worksheet, among: Sequence[Worksheet]) -> bool:
    """Go by the expected headings; with none, by length, or by being headed like the longest."""
    best = max(among, key=lambda each: (each.layout.matches, len(each.rows)))
    if best.layout.matches:
        return sheet.layout.matches == best.layout.matches or is_headed_like(
            sheet.layout.header, best.layout.header
        )
    alike = is_headed_like(sheet.layout.header, best.layout.header)
    return alike or 10 * len(sheet.rows) > len(best.rows)
