"""Study files: an assembly file with ``[[option]]`` tables and a ``[cost]`` table."""

from dataclasses import replace
from pathlib import Path

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.commands.cost.study import COST, OPTION, CostStudy, Option
from solderrel.design.assembly import MAX_PARTS
from solderrel.design.inputs import values_of
from solderrel.errors import InputError, Problem, quote
from solderrel.formats.toml import read_toml
from solderrel.readers.assembly import assembly_from_table
from solderrel.readers.problems import Problems


def read_study(path: Path, catalog: Catalog = BUILT_IN) -> CostStudy:
    """Read a study file, or raise an error that lists all its faults."""
    document, problems = read_toml(path), Problems(path)
    cost = problems.read(COST, document.pop("cost", {}), "cost")
    tables = problems.tables(document, "option", MAX_PARTS)
    if not tables:
        fix = "Add an [[option]] for each candidate: the keys of a part, with slot and price."
        problems.add([Problem("has no option", fix)])
    parts = list(problems.tables(document, "part", MAX_PARTS))
    options, slots, places = [], dict[str, str](), {}
    for number, table in enumerate(tables, 1):
        if not isinstance(table, dict) or "ref" not in table:
            problems.add([Problem("has no ref", 'Add ref = "BGA1".')], f"option {number}")
            continue
        place = places[f"part {quote(table['ref'])}"] = f"option {quote(table['ref'])}"
        own = {key: table.pop(key) for key in OPTION.keys if key in table}
        parts.append(table)
        if given := values_of(problems.read(OPTION, own, place)):
            slot = slots.setdefault(given["slot"].casefold(), given["slot"])
            options.append(Option(str(table["ref"]).strip(), slot, given["price"]))
    document.pop("option", None)
    try:
        assembly = assembly_from_table(document | {"part": parts}, path, catalog)
    except InputError as error:
        problems.add(_placed(problem, places) for problem in error.problems if parts)
    problems.raise_any()
    refs = {part.ref for part in assembly.parts}
    for option in options:
        if option.ref not in refs:
            fix = "Give it one ref of its own, without fitted or waive."
            problems.add([Problem("is no single fitted part", fix)], f"option {quote(option.ref)}")
    problems.raise_any()
    return CostStudy(assembly, tuple(options), **values_of(cost))


def _placed(problem: Problem, places: dict[str, str]) -> Problem:
    part, comma, key = problem.place.partition(", ")
    return replace(problem, place=places.get(part, part) + comma + key)
