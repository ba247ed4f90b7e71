"""The headings under which layout programs list parts, in placement files and bills alike."""

from collections.abc import Iterable, Sequence

from solderrel.errors import quote
from solderrel.formats.ignored import ignored
from solderrel.formats.tables import TextTable
from solderrel.notices import Notice
from solderrel.readers.boards.formats.fitted import (
    is_fitted_field,
    is_plain_answer,
    not_fitted_reason,
)
from solderrel.readers.boards.formats.layout import LONGEST_TEXT

REF = (
    *("designator", "designators", "refdes", "ref des", "reference designator"),
    *("reference designators", "ref", "refs", "reference", "references", "part reference"),
    *("parts", "part id", "element", "part", "component", "comp name", "name"),
)
FOOTPRINT = (
    *("footprint", "package", "comp package", "pcb footprint", "footprint name", "package name"),
    *(
        "symbol name",
        "sym name",
        "pattern",
        "pattern name",
        "case/package",
        "decal",
        "part decal",
        "package/case",
        "case",
    ),
)
VALUE = ("value", "val", "comp value", "comment", "designation")
DESCRIPTION = ("description", "comp device type", "device", "part type")
PART_NUMBER = (
    *("mpn", "manufacturer part number", "manufacturer part", "mfr part number", "mfr part"),
    *("mfg part number", "manufacturer part number 1", "mfr pn", "manufacturer pn", "part number"),
)
ALL = (*REF, *FOOTPRINT, *VALUE, *DESCRIPTION, *PART_NUMBER)


def cells(table: TextTable, aliases: Sequence[str]) -> list[str]:
    """Return a column's cells, or empty ones if the table lacks it."""
    column = table.find(*aliases)
    return ["" if column is None else row[column][:LONGEST_TEXT] for row in table.rows]


def footprints(table: TextTable) -> list[str]:
    """Return the footprints' names. "Name" heads them in some tools, and references in others."""
    is_free = table.find("name") != table.find(*REF)
    return cells(table, (*FOOTPRINT, "name") if is_free else FOOTPRINT)


def joined(table: TextTable, aliases: Sequence[str]) -> list[str]:
    """Join, for each row, all the columns that go by any of the headings."""
    present = _present(table, aliases)
    return [" ".join(filter(None, (row[c] for c in present)))[:LONGEST_TEXT] for row in table.rows]


def unused(table: TextTable, read: Iterable[int | None]) -> tuple[Notice, ...]:
    """Return all that a list of parts holds and that was not used, given its own columns."""
    asking = [column for column, heading in enumerate(table.header) if is_fitted_field(heading)]
    marking = [
        column
        for column, heading in enumerate(table.header)
        if any(not_fitted_reason(fields=[(heading, cell)]) for cell in set(table.texts(column)))
    ]
    firsts = [table.find(*aliases) for aliases in (REF, (*FOOTPRINT, "name"), VALUE)]
    described = _present(table, (*DESCRIPTION, *PART_NUMBER))
    unclear = [
        f"{quote(cell)} under {quote(table.header[column])}"
        for column in asking
        for cell in dict.fromkeys(table.texts(column))
        if not is_plain_answer(cell)
    ]
    return (
        *table.notices,
        *table.ignored_columns([*read, *asking, *marking, *firsts, *described]),
        *ignored(table.path, "answer", unclear, "Such parts are taken as fitted; write yes or no."),
    )


def _present(table: TextTable, aliases: Sequence[str]) -> list[int]:
    found = dict.fromkeys(table.find(alias) for alias in aliases)
    return [column for column in found if column is not None]


def not_fitted(table: TextTable) -> list[str]:
    """Say, for each row, how it marks its parts as left off, if it does."""
    return [
        not_fitted_reason(
            value=value,
            name=name,
            fields=(
                (heading, cell[:LONGEST_TEXT])
                for heading, cell in zip(table.header, row, strict=True)
                if cell
            ),
        )
        for value, name, row in zip(cells(table, VALUE), footprints(table), table.rows, strict=True)
    ]
