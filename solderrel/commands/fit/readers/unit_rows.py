"""Tables with a row for each unit, or for several units with the same fate."""

import re

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.commands.fit.life_test import LifeTest, check_distinct_lives
from solderrel.commands.fit.readers import status
from solderrel.commands.fit.readers.columns import Columns, Given, end_of_test, unlisted_survivors
from solderrel.commands.fit.readers.pooling import pooling_notices
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.headings import plain
from solderrel.notices import Notice
from solderrel.readers.boards.formats.references import parts_in
from solderrel.stats.life_data import LifeData

LAYOUT = "lives of units"
_OUTLIVED = re.compile(r"^(?:>=?|≥)\s*|\s*\+$")
_NO_TIME = ("", "na", "nan", "inf", "infinity", "none")
_SURVIVOR_WORDS = status.SURVIVED - {"c", "p", "s"}
_START = re.compile("(?i)start|begin|lower|left|from")
_NO_AGE = ("is no age", "Give the cycles; for survivors, --survived-cycles gives them all at once.")
_ROWS_OF_A_LOG = 8
_SEVERAL_UNITS = re.compile(r"(?i)\b(?:remaining|remainder|rest|others|all other)\b")
_FAILED_OF_TESTED = re.compile(r"(\d{1,6}) ?(?:/|of) ?(\d{1,6})")
_OUTLASTED = re.compile(
    r"(?i)\b(?:still|stopped|surviv|suspend|censor|run.?out|no fail|not fail|end of test|test end)"
)


def read_unit_rows(columns: Columns, given: Given) -> LifeTest:
    given.refuse(LAYOUT, "criteria")
    if len(columns.roles["cycles"]) > 1:
        return _read_side_by_side(columns, given)
    times, outlived = _ages(columns, columns["cycles"])
    last_good = np.full(len(times), np.nan)
    if "last_good" in columns:
        last_good, _ = _ages(columns, columns["last_good"])
    failed, how = _failed(columns, given, outlived | (np.isnan(times) & ~np.isnan(last_good)))
    columns.check(failed & outlived, columns["cycles"], "is a survivor's age", "Mend its status.")
    times = np.where(np.isnan(times) & ~failed, last_good, times)
    times = np.where(np.isnan(times) & ~failed, given.survived_cycles or np.nan, times)
    columns.check(np.isnan(times), columns["cycles"], *_NO_AGE)
    unstated = failed & np.isnan(last_good)
    last_good = _last_good(columns, given, times, last_good, failed)
    if "last_good" in columns and np.any(unstated & (last_good == 0)):
        how += "; a failure with no start came at some time before its end"
    warnings = _reading_warnings(columns, given, times, failed & (last_good == times), failed)
    warnings += pooling_notices(columns, np.where(failed, times, np.nan))
    _refuse_several_in_a_row(columns)
    if given.mode is not None:
        failed = failed & _in_mode(columns, given.mode, failed)
    counts = columns.counts("count") if "count" in columns else np.ones(len(times))
    rows = np.array([last_good, np.where(failed, times, np.inf), counts])
    groups = {
        name: _with_unlisted(LifeData.of(*rows[:, each]), name, given)
        for name, each in columns.groups().items()
    }
    read_as = (
        f"{LAYOUT}{columns.describe('cycles', 'status')}{how}"
        f"{columns.describe('count', 'last_good', 'group')}{_describe_given(given)}"
    )
    return LifeTest(str(columns.table.path), groups, read_as, columns.unit, warnings=warnings)


def _refuse_several_in_a_row(columns: Columns) -> None:
    """A last row such as "U7-U32" or "the rest" would count as one unit."""
    if "count" not in columns and 0 in columns.spare:
        *others, last = columns.table.texts(0)
        is_several = _SEVERAL_UNITS.search(last) or (
            parts_in(last) > 1 and others and not parts_in(others[0])
        )
        if is_several:
            fix = 'Add a column "count", with the number of units in each row.'
            raise columns.table.error(
                len(others), 0, f"{quote(last)} stands for several units", fix
            )


def _read_side_by_side(columns: Columns, given: Given) -> LifeTest:
    """Read a column of lives for each group."""
    layout = "a column of lives for each group"
    given.refuse(layout, "failed_mark", "mode")
    groups = {}
    for column in columns.roles["cycles"]:
        times, outlived = _ages(columns, column)
        times = np.where(np.isnan(times) & outlived, given.survived_cycles or np.nan, times)
        columns.check(np.isnan(times) & outlived, column, *_NO_AGE)
        columns.check((times == 0) & ~outlived, column, "is no fatigue life", "Leave it out.")
        last_good = np.where(outlived, times, np.maximum(times - (given.read_out_every or 0), 0))
        data = LifeData.of(last_good, np.where(outlived, np.inf, times), ~np.isnan(times))
        name = columns.table.header[column] or columns.name(column)
        groups[name] = _with_unlisted(data, name, given)
    read_as = f"{layout}, each a failure unless written like >3000{_describe_given(given)}"
    return LifeTest(str(columns.table.path), groups, read_as, columns.unit)


def _ages(columns: Columns, column: int) -> tuple[Array, Mask]:
    """Return a column's times, and which are survivors: ``>3000``, ``3000+`` or ``no fail``."""
    cells = columns.table.texts(column)
    distinct = set(cells)
    check_distinct_lives(len(distinct))
    worded = {cell for cell in distinct if plain(cell) in _SURVIVOR_WORDS}
    numerals = {
        cell: "" if cell in worded or plain(cell) in _NO_TIME else _OUTLIVED.sub("", cell)
        for cell in distinct
    }
    bare = [numerals[cell] for cell in cells]
    outlived = [cell in worded or numerals[cell] not in ("", cell) for cell in cells]
    return columns.times(column, bare), np.array(outlived)


def _failed(columns: Columns, given: Given, outlived: Mask) -> tuple[Mask, str]:
    if "status" in columns:
        return status.failed_rows(columns, given.failed_mark)
    given.refuse("lives with no status column", "failed_mark")
    if "mode" in columns:
        modes = status.marks(columns.labels("mode"))
        outlived = outlived | [
            mode == "none" or (mode in status.SURVIVED and len(mode) > 1) for mode in modes
        ]
    return ~outlived, ""


def _last_good(columns: Columns, given: Given, times: Array, stated: Array, failed: Mask) -> Array:
    columns.check(
        failed & (times == 0),
        columns["cycles"],
        "is a failure before the test began, not a fatigue life",
        "Leave the row out.",
    )
    if "last_good" in columns:
        columns.check(
            stated > times, columns["last_good"], "is later than the row's cycles", "Mend either."
        )
    if given.read_out_every:
        stated = np.where(np.isnan(stated), np.maximum(times - given.read_out_every, 0), stated)
    if "last_good" in columns:
        stated = np.where(np.isnan(stated) & _open_starts(columns), 0, stated)
    if "status" in columns:
        marks = np.array(status.marks(columns.table.texts(columns["status"])))
        stated = np.where(marks == "exact", times, stated)
        stated = np.where(np.isin(marks, list(status.FOUND_FAILED)), 0, stated)
        columns.check(
            np.isin(marks, list(status.BETWEEN_READ_OUTS)) & np.isnan(stated),
            columns["status"],
            "needs the read-out before the failure",
            "Add a last_good column.",
        )
    return np.where(failed & ~np.isnan(stated), stated, times)


def _open_starts(columns: Columns) -> Mask:
    """Mark the rows in which a missing start means a failure at some time before the end.

    Under a heading such as ``last_good``, an empty cell means that the failure's time is exact.
    """
    column = columns["last_good"]
    is_start = _START.search(columns.table.header[column]) is not None
    return np.array([is_start or cell == "*" for cell in columns.table.texts(column)])


def _in_mode(columns: Columns, mode: str, failed: Mask) -> Mask:
    if "mode" not in columns:
        raise InputError("has no column of failure modes", "Name it with --column mode=HEADING.")
    cells = np.array(columns.table.texts(columns["mode"]))
    columns.check(failed & (cells == ""), columns["mode"], "", "Give every failure its mode.")
    wanted = np.array(status.marks(cells)) == status.marks([mode])[0]
    if not np.any(wanted & failed):
        raise InputError(f"no failure has the mode {quote(mode)}", suggest(mode, cells[failed]))
    return wanted


def _with_unlisted(data: LifeData, group: str, given: Given) -> LifeData:
    if given.samples is None or not data.count.size:
        return data
    unlisted = unlisted_survivors(given.samples, data.count.sum(), group)
    if unlisted and given.survived_cycles is None:
        raise InputError(
            f"leaves out {unlisted:,.0f} of the {given.samples:,} samples, and how long they ran",
            "Add --survived-cycles with the cycles at which the test stopped.",
        )
    end = end_of_test(given, float(data.last_seen.max()))
    return LifeData.pooled([data, LifeData.of(end, np.inf, unlisted)])


def _describe_given(given: Given) -> str:
    pieces = {
        f"; each failure found at a read-out, one every {given.read_out_every or 0:g}": (
            given.read_out_every
        ),
        f"; the rest of {given.samples} samples survived": given.samples,
        f"; failures of any mode but {quote(given.mode)} count as survivors": given.mode,
    }
    return "".join(text for text, value in pieces.items() if value is not None)


def _reading_warnings(
    columns: Columns, given: Given, times: Array, exact: Mask, failed: Mask
) -> tuple[Notice, ...]:
    warnings = []
    if "status" not in columns and failed.all() and given.samples is None:
        _refuse_doubtful_failures(columns, given, times)
        warnings.append(
            Notice(
                "no-status",
                "There is no status column, so every row counts as a failure. Survivors that are "
                "left out make the life too short: add them, or give --samples.",
            )
        )
    if (step := _read_out_step(times[exact])) and "last_good" not in columns:
        warnings.append(
            Notice(
                "read-outs",
                f"Every failure is at a multiple of {step:,}. If they were found at read-outs, the "
                f"life is overstated: add a last_good column, or give --read-out-every {step}.",
            )
        )
    if columns.unit == "cycles" and times.max() < 100 and np.any(times % 1):
        text = "The cycles are few and not whole numbers. Are they in thousands?"
        warnings.append(Notice("fractional-cycles", text))
    if "mode" in columns and given.mode is None:
        modes = sorted(set(np.array(columns.table.texts(columns["mode"]))[failed]) - {""})
        if len(modes) > 1:
            warnings.append(
                Notice(
                    "several-modes",
                    f"{len(modes)} failure modes are fitted as one. For one alone, add "
                    f"--mode {quote(modes[0])}.",
                )
            )
    return tuple(warnings)


def _refuse_doubtful_failures(columns: Columns, given: Given, times: Array) -> None:
    """Refuse to take every row for a failure where the file hints at something else."""
    if given.survived_cycles is not None:
        raise InputError("lists no survivors", "Say how many units were tested with --samples.")
    if "status" in columns.chosen:
        return
    for column in columns.spare:
        cells = columns.table.texts(column)
        partly = status.SURVIVED.intersection(status.marks(cells)) - {"c", "p", "s"}
        distinct = set(cells)
        shares = [_FAILED_OF_TESTED.fullmatch(cell) for cell in distinct]
        if all(each and int(each[1]) <= int(each[2]) for each in shares) and _counts(distinct):
            raise InputError(
                f"{columns.name(column)} seems to count failures out of those tested",
                'Write them in two columns, "total failures" and "samples"; or add '
                "--column status= if each row is a failure.",
            )
        is_ticked = "" in distinct and _OUTLASTED.search(columns.table.header[column])
        is_remarked = len(distinct) > 1 and any(map(_OUTLASTED.search, distinct))
        if (
            partly
            or is_ticked
            or is_remarked
            or (status.holds_yes_or_no(cells) and len(distinct) > 1)
        ):
            raise InputError(
                f"has no status column, but {columns.name(column)} may mark survivors",
                f"Add {columns.choice('status', column)}, or --column status= if all failed.",
            )
    if (empty := columns.table.find("status")) is not None:
        raise InputError(
            f"{columns.name(empty)} is empty",
            "Write failed or survived in each row, or add --column status= if all failed.",
        )
    _, rows = np.unique(times, return_inverse=True)
    units = np.bincount(rows, columns.counts("count") if "count" in columns else None)
    if units[-1] > 2 and np.all(units[:-1] <= 1):
        raise InputError(
            f"has no status column, but {units[-1]:,.0f} units share the last time, like survivors",
            f"Write them as >{times.max():g}, or add --column status= if all failed.",
        )
    steps = np.diff(np.unique(times))
    if len(steps) >= _ROWS_OF_A_LOG and np.mean(np.isclose(steps, np.median(steps))) > 0.9:
        raise InputError(
            f"{columns.name(columns['cycles'])} rises in even steps, like a log and unlike lives",
            "Name the readings with --column resistance=HEADING, or the counts with "
            "--column new_failures=HEADING; if each row is a failure, add --column status=",
        )


def _counts(shares: set[str]) -> bool:
    """Tell "0/32, 1/32, 5/32" from the units' own numbers, "1/32, 2/32, 3/32"."""
    firsts = sorted(int(re.split(r"\D", each)[0]) for each in shares)
    return len({each[-1] for each in shares}) == 1 and firsts != list(range(1, len(firsts) + 1))


def _read_out_step(failures: Array) -> int | None:
    """Return the interval of which all failures are multiples, if that is unlikely by chance."""
    if len(failures) < 3 or np.any(failures != np.round(failures)):
        return None
    step = int(np.gcd.reduce(failures.astype(np.int64)))
    coarse = step >= 0.05 * np.median(failures)
    return step if step >= 20 and coarse else None
