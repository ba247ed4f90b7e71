"""A table of how far each powered part runs above ambient, by reference."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input
from solderrel.design.keys import PART
from solderrel.design.overrides import with_inputs
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.ignored import ignored
from solderrel.formats.tables import Table, read_table
from solderrel.formats.temperature_units import temperature_unit
from solderrel.notices import Notice
from solderrel.readers.boards.formats.references import several_in

_REF = ("ref", "reference", "references", "refdes", "designator", "part")
_RISES = {
    "temperature_rise": (
        "temperature rise",
        "rise",
        "temp rise",
        "delta t",
        "dt",
        "ΔT",
        "self heating",
    ),
    "board_rise": ("board rise", "board temperature rise", "board temp rise", "pcb rise"),
}
_MEANS_A_RISE = re.compile(
    r"(?i)rise|delta|Δ|\bdt|heating|\b(?:max|peak|worst)(?!.*(?:[(\[]m?[WVA][)\]]|power|current|volt))"
)
_QUANTITY = re.compile(
    r"(?is)(.*?) ?((?:±|\+/?-) ?[\d.]{1,9})? ?((?<![a-z])(?:(?:°|º|deg)? ?[CFK]|[℃℉]))?"
)
"""A number, its tolerance and its unit."""


def with_temperature_rises(assembly: Assembly, path: Path) -> Assembly:
    """Return an assembly whose parts take their rises from a table."""
    table = read_table(path, expect=[*_REF, *(name for key in _RISES for name in _spellings(key))])
    known = {part.ref for part in assembly.parts} | {each.ref for each in assembly.skipped}
    in_any_case = {ref.upper(): ref for ref in sorted(known)}
    ref_column = table.require(*_REF)
    columns = {key: _column(table, key) for key in _RISES}
    values = {
        key: _rises(table, column, key, blanks=key == "board_rise")
        for key, column in columns.items()
        if column is not None
    }
    rises: dict[str, dict[str, Input]] = {}
    for row, cell in enumerate(table.texts(ref_column)):
        inputs = {key: rise for key, column in values.items() if (rise := column[row])}
        for written in _references(cell, known):
            ref = written if written in known else in_any_case.get(written.upper(), written)
            if ref not in known:
                fix = suggest(ref, known, otherwise="Use the references that predict lists.")
                cause = f"{quote(ref)} is no part of {assembly.name}"
                raise table.error(row, ref_column, cause, fix)
            if ref in rises:
                raise table.error(row, ref_column, f"{quote(ref)} is listed twice", "Keep one row.")
            rises[ref] = inputs
    if not rises:
        raise InputError("lists no part", "Add rows of reference and rise.", file=path)
    parts = (
        with_inputs(part, rises[part.ref]) if part.ref in rises else part for part in assembly.parts
    )
    notices = (
        *table.notices,
        *_unused_columns(table, [ref_column, *columns.values()]),
        *_unused_rows(assembly, rises, path),
    )
    return replace(assembly, parts=tuple(parts), notices=(*assembly.notices, *notices))


def _references(cell: str, known: Collection[str]) -> list[str]:
    """Return those of a list or a range, unless the whole cell is the name of one part."""
    if cell in known:
        return [cell]
    listed = re.split(r"[\s,;]+", cell.strip(",;"))
    return listed if all(ref in known for ref in listed) else several_in(cell) or listed


def _unused_columns(table: Table, read: list[int | None]) -> tuple[Notice, ...]:
    """A second column of rises may be the one that matters."""
    rises = [
        column
        for column, heading in enumerate(table.header)
        if column not in read and _MEANS_A_RISE.search(heading)
    ]
    others = set(range(len(table.header))) - set(rises)
    advice = 'Keep only the rise that the parts see in service, headed "rise (K)".'
    return (
        *table.ignored_columns(others, advice, doubt=True),
        *table.ignored_columns([*read, *rises]),
    )


def _unused_rows(assembly: Assembly, refs: Collection[str], path: Path) -> tuple[Notice, ...]:
    """A part that runs warm is fitted, whatever else says that it is not."""
    listed = [each for each in assembly.skipped if each.ref in refs]
    unfitted = [each.ref for each in listed if each.kind == "not-fitted"]
    others = [each.ref for each in listed if each.kind != "not-fitted"]
    advice = "A part with a rise is taken as not fitted: set fitted = true, or remove its row."
    return (
        *ignored(path, "reference", unfitted, advice, doubt=True),
        *ignored(path, "reference", others, "No life is worked out for such a part."),
    )


def _column(table: Table, key: str) -> int | None:
    """A board's rise may be left out, but a heading that seems to mean it is never passed over."""
    if key == "temperature_rise":
        return table.require(*_spellings(key))
    column = table.find(*_spellings(key))
    unknown = [heading for heading in table.header if re.search("(?i)board|pcb", heading)]
    return table.require(*_spellings(key)) if column is None and unknown else column


def _spellings(key: str) -> list[str]:
    return [f"{name} {unit}".strip() for unit in ("", "K", "C", "F") for name in _RISES[key]]


def _rises(table: Table, column: int, key: str, *, blanks: bool) -> list[Input | None]:
    """Read a column whose unit stands in each cell, or else in the heading."""
    split = [_QUANTITY.fullmatch(cell) for cell in table.texts(column)]
    cells = [match[1] if match else "" for match in split]
    numbers = table.parse_numbers(cells, column, blanks=blanks, small=True).tolist()
    rises: list[Input | None] = []
    for row, (number, match) in enumerate(zip(numbers, split, strict=True)):
        if not match or not cells[row]:
            rises.append(None)
            continue
        unit = match[3] or table.unit(column) or temperature_unit(table.header[column])
        if not unit:
            raise table.error(row, column, "has no unit", 'Head the column like "rise (K)".')
        try:
            rise = PART.keys[key].kind.read(f"{number!r} {match[2] or ''} {unit}")
        except InputError as error:
            raise error.at(file=table.path, place=table.place(row, column)) from None
        rises.append(replace(rise, note=f"from {table.path.name}"))
    return rises
