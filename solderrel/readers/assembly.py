"""Assembly files, and board files in their place."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import (
    DEFAULT_SOLDER,
    MAX_PARTS,
    TARGET,
    Assembly,
    Part,
    Skipped,
    Target,
)
from solderrel.design.board import Board
from solderrel.design.contradictions import part_problems
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import BOARD, PART
from solderrel.design.kinds import TEXT
from solderrel.design.load import Load
from solderrel.design.sections import Key, Section
from solderrel.design.vendor_test import VendorTest
from solderrel.errors import InputError, Problem, quote, suggest
from solderrel.formats.text import plain_suffix
from solderrel.formats.toml import read_toml
from solderrel.mechanisms.registry import OWN_TABLES, own_table
from solderrel.mechanisms.thermal_fatigue.models.registry import model_name
from solderrel.readers.boards.assemble.keys import FILES, SELECTORS
from solderrel.readers.conditions import read_loads, read_test_cycle
from solderrel.readers.positions import with_positions
from solderrel.readers.problems import Problems

HEAD = Section(
    {
        "name": Key(TEXT, "A name for reports."),
        "source": Key(TEXT, "Where the description comes from."),
        "solder": Key(PART.keys["solder"].kind, "The solder of every part that names none."),
    }
)
BOARD_TABLE = Section({**FILES, **BOARD.keys})
PART_TABLE = Section({**SELECTORS, **PART.keys})
TABLES = ("board", "target", "load", "part")
_TOML_LINE = re.compile(r"^[ \t]*(?:\[\[?(?:part|board|load|target)\]|format *=)", re.MULTILINE)


def read_assembly(path: Path, catalog: Catalog = BUILT_IN, bom: Path | None = None) -> Assembly:
    """Read an assembly file, or raise an error that lists all its faults; or read a board file.

    ``bom`` is a bill of materials for a board file.
    """
    if is_board_file(path):
        from solderrel.readers.boards.assemble.reading import read_board

        return read_board([path], bom)
    if bom:
        raise InputError("--bom is for a board file", "Set board.bom in this one.", file=path)
    return assembly_from_table(read_toml(path), path, catalog)


def is_board_file(path: Path) -> bool:
    """Tell a board or placement file from an assembly file, whatever either is named."""
    if plain_suffix(path) == ".toml" or not path.is_file():
        return False
    from solderrel.readers.boards.formats.source import Source

    return plain_suffix(path) == ".kicad_pcb" or not _TOML_LINE.search(Source.open(path).start)


def assembly_from_table(document: Mapping[str, Any], path: Path, catalog: Catalog) -> Assembly:
    """Build an assembly from the plain data of a file at ``path``."""
    problems = Problems(path)
    head = _head(document, problems)
    problems.add(catalog.unknown_names(head))
    board_table = document.get("board", {})
    board = problems.read(BOARD_TABLE, board_table, "board")
    problems.add(catalog.unknown_names(board, "board."), "board")
    target = problems.read(TARGET, document.get("target", {}), "target")
    loads = read_loads(document, problems)
    tables = _mechanism_tables(document, problems)
    if isinstance(board_table, dict) and "file" in board_table:
        contents = _from_board_file(document, board, loads, catalog, problems)
    else:
        if board.pop("bom", None):
            problems.add([Problem("means nothing without file", "Add board.file.")], "board, bom")
        parts, skipped = _parts(document, loads, catalog, problems)
        contents = Assembly("", board=Board(board), parts=tuple(parts), skipped=tuple(skipped))
    contents = with_positions(contents, catalog, problems)
    problems.raise_any()
    return replace(
        contents,
        name=head["name"].value if "name" in head else path.stem,
        source=str(path),
        citation=head["source"].value if "source" in head else "",
        solder=head.get("solder", DEFAULT_SOLDER),
        loads=loads,
        target=Target().with_stated(target),
        tables=tables,
    )


def _head(document: Mapping[str, Any], problems: Problems) -> dict[str, Input]:
    known = [*HEAD.keys, *TABLES, *OWN_TABLES, "format"]
    for key in document:
        if key not in known:
            problems.add([Problem("is not a key here", suggest(key, known))], key)
    return problems.read(HEAD, {key: item for key, item in document.items() if key in HEAD.keys})


def _mechanism_tables(document: Mapping[str, Any], problems: Problems) -> dict[str, Any]:
    """Read each as its inputs, and a list of tables as a tuple of those."""
    found: dict[str, Any] = {}
    for name in (name for name in OWN_TABLES if name in document):
        keys = own_table(name)
        if isinstance(keys, Section):
            found[name] = problems.read(keys, document[name], name)
        else:
            found[name] = tuple(
                problems.read(keys.section, table, f"{name} {number}")
                for number, table in enumerate(problems.tables(document, name, keys.most), 1)
            )
    return found


def _parts(
    document: Mapping[str, Any], loads: tuple[Load, ...], catalog: Catalog, problems: Problems
) -> tuple[list[Part], list[Skipped]]:
    parts, skipped = [], []
    tables = problems.tables(document, "part", MAX_PARTS)
    if not document.get("part"):
        problems.add(
            [Problem("has no part", 'Add a [[part]]; "solderrel init" writes an example.')]
        )
    for place, table in _placed(tables):
        with problems.at(place):
            inputs = PART_TABLE.read(table)
            chosen = {key: inputs.pop(key).value for key in SELECTORS if key in inputs}
            ref = _single_ref(chosen)
            if not chosen.get("fitted", True):
                skipped.append(Skipped(ref, "not-fitted", "the assembly file says so"))
            elif "waive" in chosen:
                skipped.append(Skipped(ref, "waived", chosen["waive"], part=Part(ref, inputs)))
            else:
                problems.add(_description_problems(inputs, catalog), place)
                parts.append(Part(ref, resolved(inputs, loads, catalog, problems.file.parent)))
    refs = Counter([part.ref for part in parts] + [each.ref for each in skipped])
    problems.add(
        Problem(f"{count} parts have the ref {quote(ref)}", "Give each its own, or use quantity.")
        for ref, count in refs.items()
        if count > 1
    )
    return parts, skipped


def _placed(tables: list[Any]) -> Iterator[tuple[str, Any]]:
    """Yield each ``[[part]]`` with the words that point a user to it."""
    for number, table in enumerate(tables, 1):
        name = (table.get("ref") or table.get("footprint")) if isinstance(table, dict) else None
        yield f"part {quote(name) if isinstance(name, str | int) else number}", table


def _single_ref(chosen: Mapping[str, Any]) -> str:
    if "footprint" in chosen or len(chosen.get("ref", ())) > 1:
        raise InputError("chooses among a board's parts", "Add board.file, or give one ref.")
    if not chosen.get("ref"):
        raise InputError("is missing", 'Add it, such as ref = "U1".', place="ref")
    return chosen["ref"][0]


def _from_board_file(
    document: Mapping[str, Any],
    board: dict[str, Input],
    loads: tuple[Load, ...],
    catalog: Catalog,
    problems: Problems,
) -> Assembly:
    """Return the board file's parts, with each ``[[part]]`` as an override."""
    from solderrel.readers.boards.assemble.overrides import Override
    from solderrel.readers.boards.assemble.reading import read_board

    overrides = []
    for place, table in _placed(problems.tables(document, "part", MAX_PARTS)):
        with problems.at(place):
            overrides.append(Override.of(PART_TABLE.read(table), place))
            problems.add(catalog.unknown_names(overrides[-1].inputs), place)
    folder = problems.file.parent
    files, bom = (board.pop(key, None) for key in FILES)
    found = Assembly("")
    if files:
        with problems.at():
            paths = [_beside(folder, name) for name in files.value]
            found = read_board(paths, _beside(folder, bom.value) if bom else None, overrides, board)
    problems.raise_any()
    parts = []
    for part in found.parts:
        if any(given.origin == "user" for given in part.inputs.values()):
            place = f"part {quote(part.ref)}"
            with problems.at(place):
                problems.add(_description_problems(part.inputs, catalog), place)
                part = replace(part, inputs=resolved(part.inputs, loads, catalog, folder))
        parts.append(part)
    return replace(found, parts=tuple(parts))


def _beside(folder: Path, name: str) -> Path:
    """Return a path that a file gives, even one written on Windows."""
    return folder / name.replace("\\", "/")


def _description_problems(inputs: Inputs, catalog: Catalog) -> Iterator[Problem]:
    yield from catalog.unknown_names(inputs)
    if "test.differences" in inputs:
        tested = dict(inputs["test.differences"].value)
        yield from catalog.unknown_names(tested)
        if "package" in tested:
            yield from _unknown_package(tested["package"].value, catalog, "test.differences")
    package = catalog.find("package", inputs["package"].value) if "package" in inputs else None
    yield from part_problems({**(package.inputs if package else {}), **inputs})
    if "package" not in inputs and "family" not in inputs:
        yield Problem(
            "has neither package nor family",
            'Add package = "0603", or describe it from family = "qfn" on.',
        )
    elif "family" not in inputs:
        yield from _unknown_package(inputs["package"].value, catalog, "package")


def _unknown_package(name: str, catalog: Catalog, place: str) -> Iterator[Problem]:
    try:
        catalog.entry("package", name)
    except InputError as error:
        yield from error.at(place=place).problems


def resolved(inputs: Inputs, loads: tuple[Load, ...], catalog: Catalog, folder: Path) -> Inputs:
    """Return a part's inputs with the model, the test's cycle and ``fe.load`` looked up."""
    found = dict(inputs)
    by_name = {load.name: load for load in loads}
    key = ""
    try:
        if (key := "model") in found:
            found[key] = replace(found[key], value=model_name(found[key].value))
        if (key := "test.condition") in found:
            text = found[key].value
            cycle = by_name.get(text) or read_test_cycle(text, catalog, folder=folder)
            found[key] = replace(found[key], value=cycle)
        key = "test"
        VendorTest.of(found)
    except InputError as error:
        raise error.at(place=key) from None
    if "fe.load" in found and loads and found["fe.load"].value not in by_name:
        name = found["fe.load"].value
        raise InputError(
            f"{quote(name)} is no load of this file", suggest(name, by_name), place="fe.load"
        )
    if len(loads) == 1 and ("fe.energy" in found or "fe.creep_strain" in found):
        found.setdefault("fe.load", Input(loads[0].name, "derived", "the file's only load"))
    return found
