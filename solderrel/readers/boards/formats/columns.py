"""The headings under which layout programs list parts, in placement files and bills alike."""

from collections.abc import Sequence

from solderrel.formats.tables import Table
from solderrel.readers.boards.formats.fitted import not_fitted_reason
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
        "decal",
        "part decal",
        "package/case",
        "case",
    ),
)
VALUE = ("value", "val", "comp value", "comment", "designation")
DESCRIPTION = (
    *("description", "comp device type", "device", "part type", "mpn", "part number"),
    "manufacturer part number",
)
ALL = (*REF, *FOOTPRINT, *VALUE, *DESCRIPTION)


def cells(table: Table, aliases: Sequence[str]) -> list[str]:
    """Return a column's cells, or empty ones if the table lacks it."""
    column = table.find(*aliases)
    return ["" if column is None else row[column][:LONGEST_TEXT] for row in table.rows]


def footprints(table: Table) -> list[str]:
    """Return the footprints' names. "Name" heads them in some tools, and references in others."""
    is_free = table.find("name") != table.find(*REF)
    return cells(table, (*FOOTPRINT, "name") if is_free else FOOTPRINT)


def descriptions(table: Table) -> list[str]:
    """Join, for each row, all the columns that describe the part."""
    columns = {table.find(alias): None for alias in DESCRIPTION}
    present = [column for column in columns if column is not None]
    return [" ".join(filter(None, (row[c] for c in present)))[:LONGEST_TEXT] for row in table.rows]


def not_fitted(table: Table) -> list[str]:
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
