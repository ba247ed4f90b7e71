"""Loads from a file's ``[[load]]`` tables, and a condition wherever one is asked for."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.inline_conditions import inline_load, is_inline
from solderrel.design.inputs import value_or, values_of
from solderrel.design.kinds import TEXT
from solderrel.design.load import LOAD, MAX_LOADS, Load, Power, Profile, check_names, make_load
from solderrel.design.sections import InnerTables, Key, Section
from solderrel.errors import InputError, Problem, quote
from solderrel.formats.paths import beside
from solderrel.formats.toml import read_toml
from solderrel.notices import Doubt, Notice
from solderrel.readers.problems import Problems
from solderrel.readers.toml_sizes import check_table_counts
from solderrel.readers.unusual_values import misread_points

CONDITION_SECTIONS = ("environment", "test", "mission")
_MOST_DOUBTS = 100
_TABLES = ("load", "phase")
_DOUBT = Section(
    {
        "code": Key(TEXT, "The code by which --accept overrules it.", required=True),
        "message": Key(TEXT, "What is doubtful, and what would settle it.", required=True),
    }
)
PROFILE = Section(
    {
        "name": Key(TEXT, "A name for reports."),
        "doubt": Key(InnerTables(_DOUBT, _MOST_DOUBTS), "Why no board may pass on these loads."),
    }
)


def read_loads(document: Mapping[str, Any], problems: Problems) -> tuple[Load, ...]:
    """Return the sound loads of a file, and keep the faults of the others."""
    loads = []
    for number, table in enumerate(problems.tables(document, "load", MAX_LOADS), 1):
        named = isinstance(table, dict) and "name" in table
        with problems.at(f"load {quote(table['name']) if named else number}"):
            loads.append(make_load(LOAD.read(table), name=f"load {number}"))
    with problems.at():
        check_names(loads)
    return tuple(loads)


def read_mission(
    document: Mapping[str, Any], catalog: Catalog, problems: Problems, name: str = ""
) -> Profile:
    """Return the loads of a file's ``[[load]]`` and ``[[phase]]`` tables, and keep their faults."""
    throughout = Profile(name, read_loads(document, problems))
    if "phase" not in document:
        return throughout
    from solderrel.readers.mission import read_phases

    within = partial(read_condition, catalog=catalog, folder=problems.file.parent, phases=False)
    return read_phases(document, throughout, problems, within)


def read_profile(path: Path, catalog: Catalog = BUILT_IN, *, phases: bool = True) -> Profile:
    """Read a profile file: a name, loads or phases, and the doubts of the log behind them."""
    return _profile(read_toml(path, check_table_counts), Problems(path), catalog, phases)


def _profile(
    document: Mapping[str, Any], problems: Problems, catalog: Catalog, phases: bool
) -> Profile:
    if "phase" in document and not phases:
        fix = "Give one that has only [[load]] tables."
        raise InputError("has phases, and only cycles will do here", fix, file=problems.file)
    head = problems.read(PROFILE, {key: document[key] for key in document if key not in _TABLES})
    name = value_or(head, "name", problems.file.stem)
    profile = read_mission(document, catalog, problems, name)
    if not any(document.get(key) for key in _TABLES):
        problems.add([Problem("has no load", "Add a [[load]] or a [[phase]] table.")])
    problems.raise_any()
    stored = value_or(head, "doubt", ())
    doubts = (*(Doubt(**values_of(dict(table))) for table in stored), *misread_points(document))
    return replace(profile, notices=(*doubts, *profile.notices))


def read_condition(
    text: str,
    catalog: Catalog,
    *,
    folder: Path = Path(),
    power: Power = "switched",
    phases: bool = True,
) -> Profile:
    """Return what a catalog name, a profile file or inline text stands for.

    ``power`` is for inline text, which cannot say whether the parts are powered. Unpowered
    parts are in a chamber, whose cycles run back to back.
    """
    if text.lower().endswith(".toml"):
        return read_profile(beside(folder, text), catalog, phases=phases)
    if is_inline(text):
        load = inline_load(text, power, back_to_back=power == "off")
        return Profile(load.name, (load,))
    try:
        entry = catalog.first(CONDITION_SECTIONS, text)
    except InputError as error:
        (problem, *_) = error.problems
        if problem.file:
            raise
        fix = (
            f'{problem.fix} A condition may also be a profile file, or inline: "-40..125 C, '
            '24/day".'
        )
        raise InputError(problem.cause, fix) from None
    return catalog_profile(entry, catalog, phases=phases)


def catalog_profile(entry: Entry, catalog: Catalog, *, phases: bool = True) -> Profile:
    """Return the loads of an environment, a test or a mission."""
    if entry.section != "mission":
        return entry.profile()
    document = {"name": entry.name, "phase": entry.table.get("phase")}
    profile = _profile(document, Problems(Path(entry.library or entry.name)), catalog, phases)
    said = Notice(
        "catalog-mission",
        f"{entry.name} is a starting point from {entry.citation()}, and partly assumed: see "
        f'"solderrel catalog {entry.name}".',
    )
    return replace(profile, notices=(*(() if entry.library else (said,)), *profile.notices))


def read_test_cycle(text: str, catalog: Catalog, *, folder: Path = Path()) -> Load:
    """Return the one cycle of a test. Parts under test are not powered unless a file says so."""
    profile = read_condition(text, catalog, folder=folder, power="off", phases=False)
    if len(profile.loads) != 1:
        raise InputError(f"{quote(text)} has {len(profile.loads)} loads", "A test has one cycle.")
    # Under its own name it could be taken for a load of the assembly, such as "load 1".
    return (
        replace(profile.loads[0], name=text) if text.lower().endswith(".toml") else profile.loads[0]
    )
