"""A table of how far each powered part runs above ambient, or of its watts, by reference."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import PART
from solderrel.design.overrides import with_inputs
from solderrel.engine.board_heat import with_heat
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.ignored import ignored
from solderrel.formats.numerals import is_number
from solderrel.formats.summary_rows import is_summary
from solderrel.formats.tables import TextTable, read_table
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
_OF_WATTS = {
    "dissipation": (
        ("dissipation", "power dissipation", "power", "watts", "loss", "power loss", "heat", "pd"),
        ("W", "mW"),
    ),
    "thermal_resistance": (("thermal resistance", "rth", "theta jb"), ("K/W", "C/W")),
}
"""The headings of each, and the units that may end one."""
_MEANS_A_RISE = re.compile(
    r"(?i)rise|delta|Δ|\bdt|heating|\b(?:max|peak|worst)(?!.*(?:[(\[]m?[WVA][)\]]|power|current|volt))"
)
_NAMES_A_CASE = re.compile(
    r"(?i)\b(?:(?:full|half|heavy|high|under) load|loaded|summer|boost|stall)\b"
)
_NO_RISE = re.compile(r"(?i)tol|uncert|err|margin|limit|allow|amb|temp|^t ?\(|±|\+/?-")
_QUANTITY = re.compile(
    r"(?is)(.*?) ?((?:±|\+/?-) ?[\d.]{1,9})? ?((?<![a-z])(?:(?:°|º|deg)? ?[CFK](?:/W)?|[℃℉]|m?W))?"
)
"""A number, its tolerance and its unit."""


def with_temperature_rises(assembly: Assembly, path: Path, catalog: Catalog = BUILT_IN) -> Assembly:
    """Return an assembly whose parts take their rises, or their watts, from a table."""
    keys = (*_RISES, *_OF_WATTS)
    table = read_table(path, expect=[*_REF, *(name for key in keys for name in _spellings(key))])
    known = {part.ref for part in assembly.parts} | {each.ref for each in assembly.skipped}
    in_any_case = {ref.upper(): ref for ref in sorted(known)}
    ref_column = table.require(*_REF)
    table = _without_remarks(table, ref_column, in_any_case)
    columns = _columns(table)
    needed = "dissipation" if columns["temperature_rise"] is None else "temperature_rise"
    has_both = None not in (columns["temperature_rise"], columns["dissipation"])
    values = {
        key: _rises(table, column, key, blanks=has_both or key != needed)
        for key, column in columns.items()
        if column is not None
    }
    logged = {part.ref for part in assembly.parts if "log_column" in part.inputs}
    rises: dict[str, dict[str, Input]] = {}
    for row, cell in enumerate(table.texts(ref_column)):
        inputs = {key: rise for key, column in values.items() if (rise := column[row])}
        if not inputs.keys() & set(SOURCES_OF_HEAT):
            raise table.error(row, None, "has neither a rise nor watts", "Give one of them.")
        for written in _references(cell, known):
            ref = written if written in known else in_any_case.get(written.upper(), written)
            if ref not in known:
                fix = suggest(ref, known, otherwise="Use the references that predict lists.")
                cause = f"{quote(ref)} is no part of {assembly.name}"
                raise table.error(row, ref_column, cause, fix)
            if ref in rises:
                raise table.error(row, ref_column, f"{quote(ref)} is listed twice", "Keep one row.")
            if ref in logged and "temperature_rise" in inputs:
                cause = f"{quote(ref)} has a log_column, which gives its rise"
                raise table.error(row, ref_column, cause, "Keep one of the two.")
            rises[ref] = inputs
    if not rises:
        raise InputError("lists no part", "Add rows of reference and rise.", file=path)
    parts = (
        with_inputs(part, rises[part.ref]) if part.ref in rises else part for part in assembly.parts
    )
    skipped = tuple(_heating(each, rises.get(each.ref, {})) for each in assembly.skipped)
    notices = (
        *table.notices,
        *_unused_columns(table, [ref_column, *columns.values()]),
        *_unused_rows(assembly, rises, path),
    )
    heated = replace(assembly, parts=tuple(parts), skipped=skipped)
    return with_heat(replace(heated, notices=(*assembly.notices, *notices)), catalog)


def _without_remarks(table: TextTable, ref_column: int, refs: Collection[str]) -> TextTable:
    def is_remark(row: tuple[str, ...]) -> bool:
        is_sentence = sum(map(bool, row)) == 1 and not "".join(row).isalnum()
        words = re.findall(r"\w+", " ".join(row).upper())
        return (is_sentence or is_summary(row[ref_column])) and not any(w in refs for w in words)

    return table.without(map(is_remark, table.rows), "A note or a total heats nothing.")


def _heating(skipped: Skipped, inputs: dict[str, Input]) -> Skipped:
    """A part that gets no life still warms its neighbours."""
    if "dissipation" not in inputs:
        return skipped
    part = skipped.part or Part(skipped.ref, {}, placement=skipped.placement)
    return replace(skipped, part=with_inputs(part, inputs))


def _references(cell: str, known: Collection[str]) -> list[str]:
    """Return those of a list or a range, unless the whole cell is the name of one part."""
    if cell in known:
        return [cell]
    listed = re.split(r"[\s,;]+", cell.strip(",;"))
    return listed if all(ref in known for ref in listed) else several_in(cell) or listed


def _unused_columns(table: TextTable, read: list[int | None]) -> tuple[Notice, ...]:
    """A second column of rises may be the one that matters."""
    rises = [
        column
        for column, heading in enumerate(table.header)
        if column not in read and (_MEANS_A_RISE.search(heading) or _is_another_case(table, column))
    ]
    others = set(range(len(table.header))) - set(rises)
    advice = 'Keep only the rise that the parts see in service, headed "rise (K)".'
    return (
        *table.ignored_columns(others, advice, doubt=True),
        *table.ignored_columns([*read, *rises]),
    )


def _is_another_case(table: TextTable, column: int) -> bool:
    heading = table.header[column]
    is_named = _NAMES_A_CASE.search(heading) and not table.unit(column)
    in_kelvin = table.unit(column) == "K" and not _NO_RISE.search(heading)
    return bool(is_named or in_kelvin) and any(map(is_number, table.texts(column)))


def _unused_rows(assembly: Assembly, refs: Mapping[str, Inputs], path: Path) -> tuple[Notice, ...]:
    """A part that runs warm is fitted, whatever else says that it is not."""
    listed = [each for each in assembly.skipped if each.ref in refs]
    unfitted = [each.ref for each in listed if each.kind == "not-fitted"]
    others = [
        each.ref
        for each in listed
        if each.kind != "not-fitted" and "dissipation" not in refs[each.ref]
    ]
    advice = "A part with a rise is taken as not fitted: set fitted = true, or remove its row."
    return (
        *ignored(path, "reference", unfitted, advice, doubt=True),
        *ignored(path, "reference", others, "No life is worked out for such a part."),
    )


def _columns(table: TextTable) -> dict[str, int | None]:
    """A board's rise may be left out, but a heading that seems to mean it is never passed over."""
    found = {key: table.find(*_spellings(key)) for key in (*_RISES, *_OF_WATTS)}
    if found["temperature_rise"] is not None:
        # Beside a rise, a column of power may be a rating or a remark.
        found["dissipation"] = table.find(*_spellings("dissipation", most=1))
    elif found["dissipation"] is None:
        table.require("temperature rise", "rise", "dissipation")
    if found["board_rise"] is None and any(
        re.search("(?i)board|pcb", heading) and column not in found.values()
        for column, heading in enumerate(table.header)
    ):
        table.require(*_spellings("board_rise"))
    return found


def _spellings(key: str, most: int | None = None) -> list[str]:
    names, units = (_RISES[key], ("K", "C", "F")) if key in _RISES else _OF_WATTS[key]
    return [f"{name} {unit}".strip() for unit in ("", *units) for name in names[:most]]


def _rises(table: TextTable, column: int, key: str, *, blanks: bool) -> list[Input | None]:
    """Read a column whose unit stands in each cell, or else in the heading."""
    split = [_QUANTITY.fullmatch(cell) for cell in table.texts(column)]
    cells = [match[1] if match else "" for match in split]
    # Only milliwatts run into thousands.
    small = "mW" not in " ".join((table.header[column], *table.texts(column)))
    numbers = table.parse_numbers(cells, column, blanks=blanks, small=small).tolist()
    rises: list[Input | None] = []
    for row, (number, match) in enumerate(zip(numbers, split, strict=True)):
        if not match or not cells[row]:
            rises.append(None)
            continue
        unit = match[3] or table.unit(column) or _unit_in_heading(table.header[column], key)
        if not unit:
            like = f"{key} ({_OF_WATTS[key][1][0]})" if key in _OF_WATTS else "rise (K)"
            raise table.error(row, column, "has no unit", f'Head the column like "{like}".')
        try:
            rise = PART.keys[key].kind.read(f"{number!r} {match[2] or ''} {unit}")
        except InputError as error:
            raise error.at(file=table.path, place=table.place(row, column)) from None
        rises.append(replace(rise, note=f"from {table.path.name}"))
    return rises


def _unit_in_heading(heading: str, key: str) -> str | None:
    if key in _RISES:
        return temperature_unit(heading)
    ending = re.search(r"(?i)(?<![a-z])([KC]/W|m?W|watts)$", heading.strip())
    return ending[1] if ending else None
