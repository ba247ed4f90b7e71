"""The ``ROLE=HEADING`` choices by which a user says what a table's columns hold."""

from collections.abc import Collection, Sequence

from solderrel.errors import InputError, quote, suggest
from solderrel.formats.tables import TextTable


def chosen_headings(choices: Sequence[str]) -> list[str]:
    """Return the headings that the choices name, to help find the header."""
    headings = (choice.partition("=")[2].strip() for choice in choices)
    return [heading for heading in headings if not heading.isdecimal()]


def chosen_columns(
    table: TextTable, choices: Sequence[str], roles: Collection[str] | None
) -> dict[str, list[int]]:
    """Return each role's columns. ``ROLE=`` gives it none, and ``ROLE=3`` the third."""
    columns: dict[str, list[int]] = {}
    for choice in choices:
        role, equals, heading = (piece.strip() for piece in choice.partition("="))
        role = role.lower().replace("-", "_")
        if not equals or not role:
            raise InputError(
                f"{quote(choice)} names no role",
                f"Write it like cycles={quote(choice)}.",
                place="--column",
            )
        if roles is not None and role not in roles:
            raise InputError(f"{quote(role)} is not a role", suggest(role, roles), place="--column")
        columns.setdefault(role, []).extend([_column(table, heading)] if heading else [])
    return columns


def _column(table: TextTable, heading: str) -> int:
    if table.header.count(heading) == 1:
        return table.header.index(heading)
    if (found := table.find(heading)) is not None:
        return found
    if heading.isdecimal() and len(heading) < 6 and 1 <= int(heading) <= len(table.header):
        return int(heading) - 1
    by_number = f"Give a number from 1 to {len(table.header)}."
    raise InputError(
        f"has no column {quote(heading)}",
        suggest(heading, filter(None, table.header)) if any(table.header) else by_number,
        file=table.path,
    )
