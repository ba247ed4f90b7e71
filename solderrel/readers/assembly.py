"""Assembly files, and board files in their place."""

import re
import sys
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.catalog.part_kinds import as_kind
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
from solderrel.design.heating import MAP_KEYS
from solderrel.design.inputs import Input, Inputs, value_or, values_of
from solderrel.design.keys import BOARD, PART
from solderrel.design.kinds import TEXT
from solderrel.design.load import Condition, Load
from solderrel.design.overrides import with_inputs
from solderrel.design.sections import InnerTable, Key, Section
from solderrel.design.title_block import REPORT
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.board_heat import with_heat
from solderrel.errors import InputError, Problem, quote, suggest
from solderrel.formats.paths import beside
from solderrel.formats.text import encoding_of, plain_suffix, read_blocks
from solderrel.formats.toml import read_toml
from solderrel.mechanisms.registry import OWN_TABLES, own_table
from solderrel.mechanisms.thermal_fatigue.models.registry import model_name
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.assemble.keys import FILES, PANEL, SELECTORS
from solderrel.readers.boards.formats.references import parts_in
from solderrel.readers.conditions import read_mission, read_test_cycle
from solderrel.readers.part_channels import with_part_channels
from solderrel.readers.positions import with_positions
from solderrel.readers.problems import Problems
from solderrel.readers.toml_sizes import check_table_counts
from solderrel.readers.unusual_values import misread_points, unusual_values
from solderrel.words import count

HEAD = Section(
    {
        "name": Key(TEXT, "A name for reports."),
        "source": Key(TEXT, "Where the description comes from."),
        "solder": Key(PART.keys["solder"].kind, "The solder of every part that names none."),
    }
)
BOARD_TABLE = Section({**FILES, **PANEL, **BOARD.keys})
PART_TABLE = Section({**SELECTORS, **PART.keys})
_SIZES = {"package", "body", "neutral_distance", "die", "pitch"}
TABLES = ("board", "target", "load", "phase", "part", "report")
_TOML_LINE = re.compile(
    r"^[ \t]*(?:\[\[?(?:part|board|load|phase|target)\]|format *=)", re.MULTILINE
)


def read_assembly(
    path: Path, catalog: Catalog = BUILT_IN, bom: Path | None = None, variant: str | None = None
) -> Assembly:
    """Read an assembly file, or raise an error that lists all its faults; or read a board file.

    ``bom`` is a bill of materials for a board file. ``variant`` goes before ``board.variant``.
    """
    if is_board_file(path):
        from solderrel.readers.boards.assemble.reading import read_board

        return read_board([path], bom, variant=variant)
    if bom:
        raise InputError("--bom is for a board file", "Set board.bom in this one.", file=path)
    document = read_toml(path, check_table_counts)
    if variant is not None:
        board = document.get("board")
        if not (isinstance(board, dict) and "file" in board):
            raise InputError("--variant is for a board file", "Add board.file.", file=path)
        document = {**document, "board": {**board, "variant": variant}}
    return assembly_from_table(document, path, catalog)


def is_board_file(path: Path) -> bool:
    """Tell a board or placement file from an assembly file, whatever either is named."""
    if plain_suffix(path) == ".toml" or not path.is_file():
        return path.is_dir()
    start = next(read_blocks(path, limit=sys.maxsize), b"")[:8192]
    text = start.decode(encoding_of(start), errors="replace").replace("\r", "\n")
    is_text = "\0" not in text and not start.startswith(b"PK")
    return plain_suffix(path) == ".kicad_pcb" or not (is_text and _TOML_LINE.search(text))


def assembly_from_table(document: Mapping[str, Any], path: Path, catalog: Catalog) -> Assembly:
    """Build an assembly from the plain data of a file at ``path``."""
    problems = Problems(path)
    head = _head(document, problems)
    problems.add(catalog.unknown_names(head))
    board_table = document.get("board", {})
    board = problems.read(BOARD_TABLE, board_table, "board")
    problems.add(catalog.unknown_names(board, "board."), "board")
    mission = read_mission(document, catalog, problems)
    loads = mission.loads
    target = Target()
    with problems.at("target"):
        target = target.with_stated(problems.read(TARGET, document.get("target", {}), "target"))
    title_block = problems.read(REPORT, document.get("report", {}), "report")
    tables = _mechanism_tables(document, loads, catalog, problems)
    if isinstance(board_table, dict) and "file" in board_table:
        contents = _from_board_file(document, board, loads, catalog, problems)
    else:
        for key in (*FILES, *PANEL):
            if board.pop(key, None):
                problem = Problem("means nothing without file", "Add board.file.")
                problems.add([problem], f"board, {key}")
        parts, skipped = _parts(document, loads, catalog, problems)
        contents = Assembly("", board=Board(board), parts=tuple(parts), skipped=tuple(skipped))
    contents = with_positions(contents, catalog, problems)
    problems.raise_any()
    doubts = (*misread_points(document), *unusual_values(contents, catalog))
    assembly = replace(
        contents,
        notices=(*contents.notices, *mission.notices, *doubts),
        name=value_or(head, "name", path.stem),
        source=str(path),
        citation=value_or(head, "source", ""),
        solder=head.get("solder", DEFAULT_SOLDER),
        loads=loads,
        phases=mission.phases,
        target=target,
        title_block=values_of(title_block),
        tables=tables,
    )
    if board.keys() & MAP_KEYS:
        from solderrel.readers.thermal_map import with_thermal_map

        assembly = with_thermal_map(assembly, path.parent)
    return with_part_channels(with_heat(assembly, catalog))


def _head(document: Mapping[str, Any], problems: Problems) -> dict[str, Input]:
    known = [*HEAD.keys, *TABLES, *OWN_TABLES, "format"]
    for key in document:
        if key not in known:
            problems.add([Problem("is not a key here", suggest(key, known))], key)
    return problems.read(HEAD, {key: item for key, item in document.items() if key in HEAD.keys})


def _mechanism_tables(
    document: Mapping[str, Any], loads: tuple[Load, ...], catalog: Catalog, problems: Problems
) -> dict[str, Any]:
    """Read each as its inputs, and a list of tables as a tuple of those."""
    found: dict[str, Any] = {}
    for name in (name for name in OWN_TABLES if name in document):
        keys = own_table(name)
        if isinstance(keys, Section):
            found[name] = inputs = problems.read(keys, document[name], name)
            for key, given in inputs.items():
                kind = keys.keys[key].kind
                with problems.at(f"{name}, {key}"):
                    if isinstance(kind, Condition):
                        inputs[key] = _with_cycle(given, loads, catalog, problems.file.parent)
                    elif isinstance(kind, InnerTable):
                        problems.add(catalog.unknown_names(dict(given.value)), f"{name}, {key}")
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
    if not (document.get("part") or document.keys() & OWN_TABLES):
        problems.add(
            [Problem("has no part", 'Add a [[part]]; "solderrel init" writes an example.')]
        )
    for place, table in _placed(tables):
        with problems.at(place):
            read = PART_TABLE.read(table)
            chosen = {key: read.pop(key).value for key in SELECTORS if key in read}
            inputs: Inputs = read
            ref = _single_ref(chosen)
            if not chosen.get("fitted", True):
                skipped.append(Skipped(ref, "not-fitted", "the assembly file says so"))
            elif chosen.get("waive"):
                skipped.append(Skipped(ref, "waived", chosen["waive"], part=Part(ref, inputs)))
            else:
                inputs, counted = _with_quantity(ref, inputs)
                problems.add(_description_problems(inputs, catalog), place)
                inputs = resolved(inputs, loads, catalog, problems.file.parent)
                parts.append(_as_described(Part(ref, inputs, notices=counted), catalog))
    refs = Counter([part.ref for part in parts] + [each.ref for each in skipped])
    problems.add(
        Problem(f"{times} parts have the ref {quote(ref)}", "Give each its own, or use quantity.")
        for ref, times in refs.items()
        if times > 1
    )
    return parts, skipped


def _as_described(part: Part, catalog: Catalog) -> Part:
    """Return a typed part with the label and warnings that go with its kind and its package."""
    known = catalog.described(part.inputs)
    package = catalog.package_of(part.inputs)
    if package and not package.library and not known.keys() & {"body", "neutral_distance"}:
        message = f"{quote(package.name)} is made in several sizes, so its body is guessed. Set it."
        guess = Notice("estimated-body", message, Topic.ESTIMATED_BODY)
        part = replace(part, notices=(*part.notices, guess))
    kind = catalog.find("kind", known["kind"].value) if "kind" in known else None
    if package and "kind" in package.inputs and not part.label:
        part = replace(part, label=package.name)
    return as_kind(part, kind) if kind else part


def _with_quantity(ref: str, inputs: Inputs) -> tuple[Inputs, tuple[Notice, ...]]:
    """Count a ref such as ``R1-R20`` as that many parts, unless a quantity is stated."""
    listed = parts_in(ref)
    if not listed or ("quantity" in inputs and inputs["quantity"].value == listed):
        return inputs, ()
    if "quantity" not in inputs:
        message = f"Its ref is counted as {count(listed, 'part')}. If that is wrong, set quantity."
        counted = {**inputs, "quantity": Input(listed, "derived", "counted from the ref")}
        return counted, (Notice("ref-range", message),)
    stated = inputs["quantity"].value
    message = f"Its ref names {count(listed, 'part')}, but quantity is {stated}, which is used."
    return inputs, (Notice("ref-range", message),)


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
            inputs = PART_TABLE.read(table)
            if unknown := list(catalog.unknown_names(inputs)):
                raise InputError.of(unknown)
            overrides.append(Override.of(inputs, place, catalog))
    folder = problems.file.parent
    files, bom, variant = (board.pop(key, None) for key in FILES)
    found = Assembly("")
    if files:
        with problems.at():
            paths = [beside(folder, name) for name in files.value]
            bill = beside(folder, bom.value) if bom else None
            found = read_board(paths, bill, overrides, board, variant.value if variant else None)
    problems.raise_any()
    parts = []
    for part in found.parts:
        if any(given.origin == "user" for given in part.inputs.values()):
            place = f"part {quote(part.ref)}"
            with problems.at(place):
                problems.add(_description_problems(part.inputs, catalog), place)
                typed = {key: given for key, given in part.inputs.items() if given.origin == "user"}
                looked_up = resolved(part.inputs, loads, catalog, folder)
                added = looked_up.keys() - part.inputs.keys()
                part = with_inputs(part, {key: looked_up[key] for key in (*typed, *added)})
                part = _as_described(part, catalog) if "package" in typed else part
        parts.append(part)
    return replace(found, parts=tuple(parts))


def _description_problems(inputs: Inputs, catalog: Catalog) -> Iterator[Problem]:
    yield from catalog.unknown_names(inputs)
    if "test.differences" in inputs:
        tested = dict(inputs["test.differences"].value)
        yield from catalog.unknown_names(tested)
        if "package" in tested:
            yield from _unknown_package(tested["package"].value, catalog, "test.differences")
    yield from part_problems(catalog.described(inputs))
    is_typed_kind = "kind" in inputs and inputs["kind"].origin == "user"
    needs_package = "family" not in inputs and not (is_typed_kind and "body" in inputs)
    if is_typed_kind and not inputs.keys() & _SIZES:
        yield Problem("has a kind but no size", 'Add its package, or a body such as "6.6 mm".')
    elif not inputs.keys() & {"kind", "package", "family"}:
        yield Problem(
            "has neither package nor family",
            'Add package = "0603", or describe it from family = "qfn" on.',
        )
    elif "package" in inputs and needs_package:
        yield from _unknown_package(inputs["package"].value, catalog, "package")


def _unknown_package(name: str, catalog: Catalog, place: str) -> Iterator[Problem]:
    try:
        catalog.named_package(name)
    except InputError as error:
        yield from error.at(place=place).problems


def _with_cycle(named: Input, loads: tuple[Load, ...], catalog: Catalog, folder: Path) -> Input:
    """Return a test's condition as the cycle that it names."""
    own = (load for load in loads if load.name == named.value)
    cycle = next(own, None) or read_test_cycle(named.value, catalog, folder=folder)
    return replace(named, value=cycle)


def resolved(inputs: Inputs, loads: tuple[Load, ...], catalog: Catalog, folder: Path) -> Inputs:
    """Return a part's inputs with the model, the test's cycle and ``fe.load`` looked up."""
    found = dict(inputs)
    by_name = {load.name: load for load in loads}
    key = ""
    try:
        if (key := "model") in found:
            found[key] = replace(found[key], value=model_name(found[key].value))
        if (key := "test.condition") in found:
            found[key] = _with_cycle(found[key], loads, catalog, folder)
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
