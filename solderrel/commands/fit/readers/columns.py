"""Which column of a table of test results holds what."""

import re
from collections.abc import Sequence
from dataclasses import field

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.commands.fit.daisy_chains import Criteria
from solderrel.commands.fit.life_test import UNGROUPED
from solderrel.errors import InputError, quote
from solderrel.formats.headings import spellings
from solderrel.formats.tables import TextTable
from solderrel.frozen import frozen
from solderrel.readers.column_choices import chosen_columns

MAX_GROUPS = 50
MAX_UNITS = 1e9
TIME_RANGE = (1e-9, 1e15)

_OTHER_UNITS = "kilocycles, kcycles, hours, days, weeks, months, years, minutes, miles, km"
HEADINGS = {
    role: tuple(headings.split(", "))
    for role, headings in {
        "cycles": "cycles, cycle, cycles to failure, cycles to fail, failure cycle, "
        "failure cycles, failed at, fail cycle, ctf, nf, n cycles, number of cycles, "
        "no of cycles, cycle count, cycle number, cycle no, thermal cycles, life cycles, "
        "read-out, read-out cycles, inspection, first bad, interval end, upper, right, end, to, "
        "life, lifetime, time to failure, ttf, "
        f"failure time, state end time, {_OTHER_UNITS}, time, age",
        "status": "status, event, state, f or s, f/s, state f or s, pass/fail, result, outcome, "
        "censored, is censored, right censored, censor, cens, censoring, category, delta",
        "count": "count, counts, quantity, qty, frequency, freq, number in state, number of units, "
        "no of units, number of parts, no of parts, pcs, pieces, weight",
        "last_good": "last good, last good cycle, last good cycles, last pass, last ok, "
        "last inspected, last inspection, interval start, lower, left, start, from",
        "group": "group, leg, lot, batch, cell, variant, design, condition, profile, alloy, "
        "solder, finish, package, treatment, subset id",
        "mode": "mode, failure mode, cause",
        "new_failures": "new failures, newly failed, new fails, new failed",
        "total_failures": "total failures, total failed, cumulative failures, cumulative failed, "
        "cumulative fails, cum failures, cum failed, cum fails, cumulative",
        "failures": "failures, failed, fails, fail, failure, n failed, number failed, no failed, "
        "number of failures, units failed, rejects",
        "survivors": "survivors, survived, suspensions, suspended, removed, passed, remaining",
        "samples": "samples, sample size, n samples, ss",
        "inspected": "inspected, n inspected, tested, at risk, on test",
        "chain": "chain, daisy chain, chain id, channel, net",
        "resistance": "resistance, r, ohms, ohm, r ohm, r ohms, resistance ohm, resistance ohms",
        "temperature": "temperature, temp, temperature c, temp c, t c, chamber temperature",
        "duration": "duration",
    }.items()
}
"""The headings that each role is known by, the likeliest first."""
_SEVERAL_COLUMNS = ("cycles", "group", "chain", "resistance")


@frozen
class Given:
    """What the user says of a test that its file does not."""

    columns: Sequence[str] = ()
    samples: int | None = None
    survived_cycles: float | None = None
    read_out_every: float | None = None
    failed_mark: str | None = None
    mode: str | None = None
    criteria: Criteria = field(default_factory=Criteria)

    def refuse(self, layout: str, *names: str) -> None:
        """Refuse the options that a layout would otherwise ignore."""
        for name in names:
            if getattr(self, name) != getattr(Given(), name):
                options = "--max-rise, --open-ohms or --initial-ohms" if name == "criteria" else ""
                raise InputError(
                    f"was read as {layout}, where {options or '--' + name.replace('_', '-')} "
                    "has no meaning",
                    "Leave the option out, or say what the columns hold with --column.",
                )


class Columns:
    """A table with a role for each of its columns that has one."""

    def __init__(self, table: TextTable, choices: Sequence[str]) -> None:
        self.table = table
        self._filled = [n for n in range(len(table.header)) if any(row[n] for row in table.rows)]
        self.roles = chosen_columns(table, choices, HEADINGS)
        self.chosen = frozenset(self.roles)
        for role, columns in self.roles.items():
            if len(columns) > 1 and role not in _SEVERAL_COLUMNS:
                raise InputError(f"{role} is given twice", "Name one column.", place="--column")
        for role in HEADINGS:
            if role not in self.chosen:
                self.roles[role] = self._found(role)

    def __getitem__(self, role: str) -> int:
        return self.roles[role][0]

    def __contains__(self, role: str) -> bool:
        return bool(self.roles.get(role))

    @property
    def spare(self) -> list[int]:
        """The columns that hold something and have no role."""
        taken = {column for columns in self.roles.values() for column in columns}
        return [column for column in self._filled if column not in taken]

    @property
    def unit(self) -> str:
        """What the times count."""
        heading = self.table.header[self["cycles"]]
        words = re.findall("[a-z]+", heading.lower())
        known = [word for word in words if word in _OTHER_UNITS.split(", ")]
        timed = spellings(heading)[1] in ("time", "age", "ttf", "timetofailure", "failuretime")
        return (
            self.table.unit(self["cycles"])
            or (known[0] if known else None)
            or ("time units" if timed else "cycles")
        )

    def name(self, column: int) -> str:
        heading = self.table.header[column]
        return quote(heading) if heading else f"column {column + 1}"

    def choice(self, role: str, column: int) -> str:
        """Write the option that gives a column a role."""
        heading = self.table.header[column] or str(column + 1)
        return f"--column {role}={heading if heading.isidentifier() else quote(heading)}"

    def describe(self, *roles: str) -> str:
        """Say which columns were used, where their headings do not say it."""
        return "".join(
            f"; {role} from {' and '.join(map(self.name, self.roles[role]))}"
            for role in roles
            if role in self and [self.table.header[each] for each in self.roles[role]] != [role]
        )

    def times(self, column: int, cells: Sequence[str] | None = None) -> Array:
        """Return times, zero or more; an empty cell is NaN."""
        cells = self.table.texts(column) if cells is None else cells
        times = self.table.parse_numbers(cells, column, blanks=True)
        least, most = TIME_RANGE
        self.check(
            (times != 0) & ((times < least) | (times > most)),
            column,
            "is not a possible age",
            f"Give a number from 0 to {most:g}.",
        )
        return times

    def counts(self, role: str, *, blanks: bool = False) -> Array:
        """Return whole numbers of units; with ``blanks``, an empty cell is zero."""
        counts = np.nan_to_num(self.table.numbers(self[role], blanks=blanks))
        self.check(
            (counts < 0) | (counts > MAX_UNITS) | (counts != np.round(counts)),
            self[role],
            "is not a number of units",
            f"Give a whole number up to {MAX_UNITS:,.0f}, or drop the column: --column {role}=",
        )
        return counts

    def check(self, wrong: Sequence[bool] | Mask, column: int, why: str, fix: str) -> None:
        """Raise an error for the first wrong row, quoting its cell."""
        if np.any(wrong):
            row = int(np.flatnonzero(wrong)[0])
            cell = self.table.rows[row][column]
            raise self.table.error(row, column, f"{quote(cell)} {why}" if cell else "is empty", fix)

    def labels(self, role: str) -> list[str]:
        """Return each row's label; ones that differ only in case or spacing are the same."""
        for column in self.roles[role]:
            blank = [not cell for cell in self.table.texts(column)]
            self.check(blank, column, "", f"Give every row its {role}.")
        labels = list(map(" / ".join, zip(*map(self.table.texts, self.roles[role]), strict=True)))
        first: dict[str, str] = {}
        spelling = {
            each: first.setdefault("".join(each.casefold().split()), each)
            for each in dict.fromkeys(labels)
        }
        return [spelling[each] for each in labels]

    def groups(self) -> dict[str, Indices]:
        """Return the rows of each group, in the order that the file meets them."""
        if "group" not in self:
            return {UNGROUPED: np.arange(len(self.table.rows))}
        groups = rows_by_label(self.labels("group"))
        if len(groups) > MAX_GROUPS:
            raise InputError(
                f"has {len(groups):,} groups in {self.name(self['group'])}; "
                f"the limit is {MAX_GROUPS}",
                "Split the file, or fit all rows as one with --column group=",
            )
        return groups

    def _found(self, role: str) -> list[int]:
        spare = self.spare
        headings = {form for column in spare for form in spellings(self.table.header[column])}
        present = [alias for alias in HEADINGS[role] if spellings(alias)[0] in headings]
        if role == "resistance" and (several := self._headed(present, spare))[1:]:
            return several
        if role == "group" and "group" not in present:
            return [each for each in self._headed(present, spare) if self._varies(each)]
        column = self.table.find(*present)
        return [column] if column in spare else []

    def _headed(self, aliases: Sequence[str], columns: Sequence[int]) -> list[int]:
        plain = {spellings(alias)[0] for alias in aliases}
        return [each for each in columns if plain & set(spellings(self.table.header[each]))]

    def _varies(self, column: int) -> bool:
        return len(set(self.table.texts(column)) - {""}) > 1


def rows_by_label(labels: Sequence[str]) -> dict[str, Indices]:
    rows: dict[str, list[int]] = {}
    for row, label in enumerate(labels):
        rows.setdefault(label, []).append(row)
    return {label: np.array(each) for label, each in rows.items()}


def unlisted_survivors(samples: float, listed: float, group: str) -> float:
    """Return how many of the samples a file leaves out."""
    if listed > samples:
        where = "" if group == UNGROUPED else f" in group {quote(group)}"
        raise InputError(
            f"accounts for {listed:,.0f} units{where}, more than the {samples:,.0f} samples",
            "Give the number of units that started the test, in each group.",
        )
    return samples - listed


def end_of_test(given: Given, latest: float) -> float:
    """Return when the test stopped, which is no sooner than anything that it recorded."""
    if given.survived_cycles is not None and given.survived_cycles < latest:
        raise InputError(
            f"runs to {latest:g}, past --survived-cycles {given.survived_cycles:g}",
            "Give the cycles at which the test stopped.",
        )
    return given.survived_cycles or latest
