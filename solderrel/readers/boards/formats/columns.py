"""The headings under which layout programs list parts, in placement files and bills alike."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, partial

from solderrel.errors import quote
from solderrel.formats.headings import plain, spellings
from solderrel.formats.ignored import ignored
from solderrel.formats.tables import TextTable
from solderrel.notices import Notice
from solderrel.readers.boards.formats.fitted import (
    is_fitted_field,
    is_plain_answer,
    not_fitted_reason,
    says_fitted_later,
)
from solderrel.readers.boards.formats.layout import LONGEST_TEXT
from solderrel.readers.boards.formats.references import is_reference
from solderrel.words import some_of

SURELY_REF = (
    *("designator", "designators", "refdes", "ref des", "reference designator"),
    *("reference designators", "ref", "refs", "reference", "references", "part reference"),
)
REF = (*SURELY_REF, "parts", "part id", "element", "part", "component", "comp name", "name")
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
        "case size",
        "package size",
    ),
)
VALUE = ("value", "val", "comp value", "comment", "designation")
DESCRIPTION = ("description", "comp device type", "device", "part type")
PART_NUMBER = (
    *("mpn", "manufacturer part number", "manufacturer part", "mfr part number", "mfr part"),
    *("mfg part number", "manufacturer part number 1", "mfr pn", "manufacturer pn", "part number"),
    *("manufacturer part no", "mfr part no", "mfg part no", "mfg pn", "mfg part", "part no"),
)
ALL = (*REF, *FOOTPRINT, *VALUE, *DESCRIPTION, *PART_NUMBER)
_AXIS = ("center {}", "centre {}", "mid {}", "pos {}", "sym {}", "symbol {}", "location {}")
_AXIS_LAST = ("{}", "{} pos", "{} loc", "{} location", "{} coord", "position {}", "ref {}")
X, Y = ([form.format(axis) for form in _AXIS + _AXIS_LAST] for axis in "xy")
NOT_PER_BOARD = re.compile(r"(?i)stock|order|spare|hand|avail|buy")
_FORMER = re.compile(r"(?i)\b(?:old|previous|prev|former|was)\b")
_ZERO = re.compile(r"0+(?:[.,]0*)?(?:[eE][-+]?\d+)?")
_SIZE_AS_FLOAT = re.compile(r"(\d{3,4})\.0")


def places(header: Sequence[str]) -> bool:
    """Tell the sheet of positions from the bill, where one workbook holds both."""
    return not set(map(plain, X)).isdisjoint(name for each in header for name in spellings(each))


def cells(table: TextTable, aliases: Sequence[str]) -> list[str]:
    """Return a column's cells, or empty ones if the table lacks it."""
    column = table.find(*aliases)
    return ["" if column is None else row[column][:LONGEST_TEXT] for row in table.rows]


def footprints(table: TextTable) -> list[str]:
    """Return the footprints' names. "Name" heads them in some tools, and references in others."""
    is_free = table.find("name") != table.find(*REF)
    return packages(table, (*FOOTPRINT, "name") if is_free else FOOTPRINT)


def packages(table: TextTable, aliases: Sequence[str]) -> list[str]:
    """Return a column of packages. A script that takes 0402 for a number writes it as 402.0."""
    names = cells(table, aliases)
    return [size[1] if (size := _SIZE_AS_FLOAT.fullmatch(name)) else name for name in names]


def joined(table: TextTable, aliases: Sequence[str]) -> list[str]:
    """Join, for each row, all the columns that go by any of the headings."""
    found = present(table, aliases)
    return [" ".join(filter(None, (row[c] for c in found)))[:LONGEST_TEXT] for row in table.rows]


def unused(table: TextTable, read: Iterable[int | None]) -> tuple[Notice, ...]:
    """Return all that a list of parts holds and that was not used, given its own columns."""
    asking = [column for column, heading in enumerate(table.header) if is_fitted_field(heading)]
    marking = [
        column
        for column, heading in enumerate(table.header)
        if any(not_fitted_reason(fields=[(heading, cell)]) for cell in set(table.texts(column)))
    ]
    firsts = [table.find(*aliases) for aliases in (REF, (*FOOTPRINT, "name"), VALUE)]
    described = present(table, (*DESCRIPTION, *PART_NUMBER))
    unclear = [
        f"{quote(cell)} under {quote(table.header[column])}"
        for column in asking
        for cell in dict.fromkeys(table.texts(column))
        if not is_plain_answer(cell)
    ]
    own = set(cells(table, REF))
    beside = [n for n in present(table, SURELY_REF) if set(table.texts(n)) - own - {""}]
    beside = [n for n in beside if all(map(is_reference, filter(None, table.texts(n))))]
    others = set(range(len(table.header))) - set(beside)
    return (
        *table.notices,
        *table.ignored_columns(others, "Put a second table below the first.", doubt=True),
        *table.ignored_columns([*read, *asking, *marking, *firsts, *described, *beside]),
        *ignored(table.path, "answer", unclear, "Such parts are taken as fitted; write yes or no."),
    )


def present(table: TextTable, aliases: Sequence[str]) -> list[int]:
    found = dict.fromkeys(table.find(alias) for alias in aliases)
    return [column for column in found if column is not None]


def not_fitted(
    table: TextTable, quantity: int | None = None
) -> tuple[list[str], tuple[Notice, ...]]:
    """Say, for each row, how it marks its parts as left off, and name the marks overruled.

    A part that any variant fits, or that is soldered later by hand, may be on the board.
    """
    is_former = [bool(_FORMER.search(heading)) for heading in table.header]
    other_builds = cache(partial(_other_builds, table, quantity))
    described = present(table, (*FOOTPRINT, *DESCRIPTION, "name"))
    marks, overruled = [], []
    rows = zip(cells(table, REF), cells(table, VALUE), footprints(table), table.rows, strict=True)
    for ref, value, name, row in rows:
        fields = {
            column: (table.header[column], cell[:LONGEST_TEXT])
            for column, cell in enumerate(row)
            if cell and not is_former[column]
        }
        mark = not_fitted_reason(value=value, name=name, fields=fields.values())
        marking = [n for n, field in fields.items() if mark and not_fitted_reason(fields=[field])]
        if quantity is not None and _ZERO.fullmatch(row[quantity]):
            mark = mark or "its quantity in the bill of materials is 0"
            marking.append(quantity)
        others = ((column, other) for column in marking for other in other_builds(column))
        remarks = (text for column, (_, text) in fields.items() if column not in described)
        if mark and (
            any(map(says_fitted_later, remarks))
            or any(not _says_off(table.header[column], row[other]) for column, other in others)
        ):
            mark = ""
            overruled.append(ref)
        marks.append(mark)
    message = (
        f"Taken as fitted, since another variant fits it or it is soldered later: "
        f"{some_of(overruled, 4)}. Set fitted = false on a part that is left off."
    )
    return marks, (Notice("may-be-unfitted", message),) if overruled else ()


def _says_off(heading: str, cell: str) -> bool:
    """Read a cell as one under this heading would be read."""
    asked = heading if is_fitted_field(heading) else "fitted"
    return not cell or bool(not_fitted_reason(value=cell, fields=[(asked, cell[:LONGEST_TEXT])]))


def _other_builds(table: TextTable, quantity: int | None, column: int) -> list[int]:
    """Return the columns beside one that say the same of most parts, as another variant's does."""
    heading = table.header[column]
    fitting = [row for row in table.rows if not _says_off(heading, row[column])]
    # "Qty Pro" goes with "Qty", but "RoHS" not with "Fitted".
    stem = heading if column == quantity or is_fitted_field(heading) else ""
    return [
        other
        for other in (column - 1, column + 1)
        if 0 <= other < len(table.header)
        and table.header[other].startswith(stem)
        and not NOT_PER_BOARD.search(table.header[other])
        and not {column, other} & set(present(table, ALL))
        and 2 * sum(row[other] == row[column] for row in fitting) > len(fitting)
    ]
