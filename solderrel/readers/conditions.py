"""Loads from a file's ``[[load]]`` tables, and a condition wherever one is asked for."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from solderrel.catalog.lookup import Catalog
from solderrel.design.inputs import values_of
from solderrel.design.kinds import TEXT
from solderrel.design.load import (
    LOAD,
    MAX_LOADS,
    Load,
    Power,
    Profile,
    check_names,
    inline_load,
    is_inline,
    make_load,
)
from solderrel.design.sections import Key, Section, Tables
from solderrel.errors import InputError, Problem, quote
from solderrel.formats.toml import read_toml
from solderrel.notices import Doubt
from solderrel.readers.problems import Problems
from solderrel.readers.toml_sizes import check_table_counts
from solderrel.readers.unusual_values import misread_points

_MOST_DOUBTS = 100
_DOUBT = Section(
    {
        "code": Key(TEXT, "The code by which --accept overrules it.", required=True),
        "message": Key(TEXT, "What is doubtful, and what would settle it.", required=True),
    }
)
PROFILE = Section(
    {
        "name": Key(TEXT, "A name for reports."),
        "doubt": Key(Tables(_DOUBT, _MOST_DOUBTS), "Why no board may pass on these loads."),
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


def read_profile(path: Path) -> Profile:
    """Read a profile file: a name, ``[[load]]`` tables, and the doubts of the log behind them."""
    document, problems = read_toml(path, check_table_counts), Problems(path)
    head = problems.read(PROFILE, {key: item for key, item in document.items() if key != "load"})
    loads = read_loads(document, problems)
    if "load" not in document:
        problems.add([Problem("has no load", "Add a [[load]] table.")])
    problems.raise_any()
    stored = head["doubt"].value if "doubt" in head else ()
    doubts = (*(Doubt(**values_of(dict(table))) for table in stored), *misread_points(document))
    return Profile(head["name"].value if "name" in head else path.stem, loads, doubts)


def read_condition(
    text: str, catalog: Catalog, *, folder: Path = Path(), power: Power = "switched"
) -> Profile:
    """Return what a catalog name, a profile file or inline text stands for.

    ``power`` is for inline text, which cannot say whether the parts are powered. Unpowered
    parts are in a chamber, whose cycles run back to back.
    """
    if text.lower().endswith(".toml"):
        return read_profile(folder / text)
    if is_inline(text):
        load = inline_load(text, power, back_to_back=power == "off")
        return Profile(load.name, (load,))
    try:
        return catalog.first(("environment", "test"), text).profile()
    except InputError as error:
        (problem, *_) = error.problems
        if problem.file:
            raise
        fix = (
            f'{problem.fix} A condition may also be a profile file, or inline: "-40..125 C, '
            '24/day".'
        )
        raise InputError(problem.cause, fix) from None


def read_test_cycle(text: str, catalog: Catalog, *, folder: Path = Path()) -> Load:
    """Return the one cycle of a test. Parts under test are not powered unless a file says so."""
    profile = read_condition(text, catalog, folder=folder, power="off")
    if len(profile.loads) != 1:
        raise InputError(f"{quote(text)} has {len(profile.loads)} loads", "A test has one cycle.")
    # Under its own name it could be taken for a load of the assembly, such as "load 1".
    return (
        replace(profile.loads[0], name=text) if text.lower().endswith(".toml") else profile.loads[0]
    )
