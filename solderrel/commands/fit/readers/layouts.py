"""Telling which layout a table of test results has, and reading it."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from solderrel.commands.fit.life_test import LifeTest
from solderrel.commands.fit.readers import chain_logs, status
from solderrel.commands.fit.readers.columns import HEADINGS, Columns, Given
from solderrel.commands.fit.readers.read_outs import FAILURE_ROLES, read_read_outs
from solderrel.commands.fit.readers.unit_rows import read_unit_rows
from solderrel.errors import InputError, located
from solderrel.formats.headings import spellings
from solderrel.formats.numerals import is_number
from solderrel.formats.summary_rows import without_summaries
from solderrel.formats.tables import read_table
from solderrel.physics.daisy_chain import EVENTS_TO_CONFIRM, READINGS_TO_CONFIRM
from solderrel.readers.column_choices import chosen_headings

# A word that also stands in cells, units or titles cannot help to find the header.
_COMMON_WORDS = status.FAILED | status.SURVIVED | {"ohm", "ohms", "r", "to", "from"}
_TELLING_HEADINGS = [
    heading
    for headings in HEADINGS.values()
    for heading in headings
    if spellings(heading)[0] not in _COMMON_WORDS
]
_ROLES_READ: dict[object, tuple[str, ...]] = {
    read_unit_rows: ("cycles", "group", "last_good", "status", "count", "mode", "chain"),
    read_read_outs: (
        "cycles",
        "group",
        "last_good",
        *FAILURE_ROLES,
        "survivors",
        "samples",
        "inspected",
    ),
}
_STRESS = re.compile(
    r"(?i)^(?!.*(?:fail|crack|room)).*(?:temp|stress|strain|delta ?t|Δ|\bdt\b"
    r"|\bt ?(?:max|min|hot|cold|j)\b|^t\b"
    r"|range|swing|amplitude|dwell|ramp|level|load|volt|current|power|humid|\brh\b|grms|°[CF])"
)
_TEST_CYCLE = re.compile(
    r"(?i)[-−]?\d{1,3} ?°?C? ?(?:\.\.|/|to|~|[-–]) ?\+?(?:[6-9]\d|1\d\d) ?°?C?|TC-?[1-5A-N]"
)
"""As in "-40/125" or "TC3"."""


def read_life_test(path: Path, given: Given) -> LifeTest:
    """Read any table of test results."""
    table = read_table(path, expect=[*_TELLING_HEADINGS, *chosen_headings(given.columns)])
    with located(file=path):
        if not table.rows:
            raise InputError("has a header and no rows", "Add a row for each unit.")
        roles = Columns(table, given.columns).roles
        table = without_summaries(table, label_columns=[*roles["group"], *roles["mode"]])
        columns = Columns(table, given.columns)
        _settle_status(columns, given)
        _settle_cycles(columns)
        reader = _reader(columns)
        if reader in _ROLES_READ:
            _settle_stress(columns, by_read_out=reader is read_read_outs)
        test = reader(columns, given)
    read = [each for role in _ROLES_READ.get(reader, HEADINGS) for each in columns.roles[role]]
    unheaded = [column for column, heading in enumerate(table.header) if not heading]
    unused = table.ignored_columns([*read, *unheaded], code="unused-columns")
    return replace(test, warnings=(*test.warnings, *table.notices, *unused))


def _settle_stress(columns: Columns, *, by_read_out: bool) -> None:
    """Lives at different stresses are not one population, so each level is a group."""
    table, groups = columns.table, columns.roles["group"]
    if "group" in columns.chosen or len(columns.roles["cycles"]) > 1:
        return

    def distinct(*chosen: int) -> int:
        return len(set(zip(*map(table.texts, chosen), strict=True))) or 1

    for column in sorted([*columns.spare, *columns.roles["temperature"]]):
        if by_read_out and distinct(*groups, columns["cycles"]) == len(table.rows):
            return
        # A value of its own in nearly every row is a measurement, not a level.
        splits = distinct(*groups) < distinct(*groups, column) <= len(table.rows) / 2
        is_named = _STRESS.search(table.header[column].replace("_", " "))
        if splits and (is_named or all(map(_TEST_CYCLE.fullmatch, set(table.texts(column))))):
            groups.append(column)


def _settle_status(columns: Columns, given: Given) -> None:
    """Find the status by its cells, where its heading is unknown or may head a count."""
    table, roles = columns.table, columns.roles
    if "status" in columns.chosen or columns.chosen.intersection(FAILURE_ROLES):
        return
    worded = [each for each in columns.spare if status.holds_words(table.texts(each))]
    if "status" in columns:
        cells = table.texts(columns["status"])
        if worded and not (status.holds_words(cells) or status.holds_yes_or_no(cells)):
            roles["status"] = worded[:1]
        elif "failures" in columns and spellings(table.header[columns["status"]])[1] == "censored":
            roles["survivors"], roles["status"] = roles["status"], []
        return
    counts = [role for role in (*FAILURE_ROLES, "survivors", "inspected") if role in columns]
    if counts in (["failures"], ["survivors"]) and _marks_units(columns, given, counts[0]):
        roles["status"], roles[counts[0]] = roles[counts[0]], []
    elif not counts:
        roles["status"] = worded[:1]


def _marks_units(columns: Columns, given: Given, role: str) -> bool:
    """Tell a yes or no for each unit from a count at each read-out."""
    cells = columns.table.texts(columns[role])
    if not all(map(is_number, filter(None, cells))):
        return True
    if not status.holds_yes_or_no(cells) or "samples" in columns:
        return False
    if given.samples is not None and role == "failures":
        column = columns[role]
        raise InputError(
            f"{columns.name(column)} may mark single units, or count failures at read-outs",
            f"Add {columns.choice('status', column)} or {columns.choice('new_failures', column)}.",
        )
    return True


def _settle_cycles(columns: Columns) -> None:
    if "cycles" in columns:
        return
    header, spare = columns.table.header, columns.spare
    named = [each for each in spare if "cycle" in header[each].lower()]
    if len(named) == 1 or (len(spare) == 1 and not any(header)):
        columns.roles["cycles"] = named or spare
        return
    chain_logs.refuse_rescaled(columns, spare)
    present = ", ".join(columns.name(each) for each in range(min(len(header), 12)))
    raise InputError(
        f"has no column of cycles among {present}" if any(header) else "has no header row",
        "Head the columns cycles and status, or name them: --column cycles=HEADING, by heading "
        "or by number.",
    )


def _reader(columns: Columns) -> Callable[[Columns, Given], LifeTest]:
    rows = len(columns.table.rows)
    if "resistance" in columns.chosen and "resistance" in columns:
        return chain_logs.read_resistance_log
    if "status" not in columns and any(role in columns for role in FAILURE_ROLES):
        return read_read_outs
    if "status" in columns.chosen:
        return read_unit_rows
    repeats = _most_rows_of_a_chain(columns)
    if "status" in columns:
        heading = spellings(columns.table.header[columns["status"]])[1]
        if repeats < EVENTS_TO_CONFIRM or (heading != "event" and "resistance" not in columns):
            return read_unit_rows
    elif "resistance" not in columns.chosen and rows > READINGS_TO_CONFIRM and repeats != 1:
        columns.roles["resistance"] += chain_logs.chain_columns(columns)
    if "resistance" in columns and repeats != 1:
        return chain_logs.read_resistance_log
    return chain_logs.read_event_log if repeats > 1 else read_unit_rows


def _most_rows_of_a_chain(columns: Columns) -> int:
    if "chain" not in columns:
        return 0
    keys = [*columns.roles["group"], *columns.roles["chain"]]
    return max(Counter(zip(*map(columns.table.texts, keys), strict=True)).values())
