"""Tables with a row for each read-out, which count the units found failed."""

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.fit.life_test import LifeTest
from solderrel.commands.fit.readers.columns import Columns, Given, end_of_test, unlisted_survivors
from solderrel.errors import InputError
from solderrel.stats.life_data import LifeData

FAILURE_ROLES = ("new_failures", "total_failures", "failures")


def read_read_outs(columns: Columns, given: Given) -> LifeTest:
    given.refuse("counts at read-outs", "criteria", "failed_mark", "mode", "read_out_every")
    times = columns.times(columns["cycles"])
    columns.check(np.isnan(times), columns["cycles"], "", "Give the cycles of every read-out.")
    groups = {name: rows[np.argsort(times[rows])] for name, rows in columns.groups().items()}
    role = min(
        (each for each in FAILURE_ROLES if each in columns),
        key=lambda each: each not in columns.chosen,
    )
    failures = columns.counts(role, blanks=role != "total_failures")
    columns.check(
        (times == 0) & (failures > 0),
        columns[role],
        "failed before the test began, which is no fatigue life",
        "Leave those units out.",
    )
    described = columns.describe("cycles", "group")
    if "inspected" in columns and _inspected_once(columns, role, failures, groups):
        given.refuse("units inspected once each", "samples", "survived_cycles")
        data = {
            name: _once_each(columns, role, times, failures, rows) for name, rows in groups.items()
        }
        read_as = f"units inspected once each{described}{columns.describe('inspected', role)}"
    else:
        if role == "failures":
            _refuse_possible_totals(columns, failures, groups)
        data = {
            name: _followed(columns, given, role, times, failures, name, rows)
            for name, rows in groups.items()
        }
        counted = "all failures so far" if role == "total_failures" else "failures since the last"
        read_as = f"read-outs{described}; {counted} from {columns.name(columns[role])}"
    return LifeTest(str(columns.table.path), data, read_as, columns.unit)


def _inspected_once(
    columns: Columns, role: str, failures: Array, groups: dict[str, Indices]
) -> bool:
    """Tell new units at each read-out from the same units, counted as they dwindle."""
    if "inspected" in columns.chosen:
        return True
    inspected = columns.counts("inspected")
    if role != "failures" or all(
        np.array_equal(-np.diff(inspected[rows]), failures[rows][:-1]) for rows in groups.values()
    ):
        return False
    if all(np.all(np.diff(inspected[rows]) <= 0) for rows in groups.values()):
        column = columns["inspected"]
        raise InputError(
            f"{columns.name(column)} may count the same units at every read-out, or new ones",
            f"Add {columns.choice('samples', column)} if they are the same, or "
            f"{columns.choice('inspected', column)} if each unit was inspected once.",
        )
    return True


def _once_each(
    columns: Columns, role: str, times: Array, failures: Array, rows: Indices
) -> LifeData:
    good = columns.counts("inspected") - failures
    columns.check(good < 0, columns[role], "is more than were inspected", "Mend either count.")
    return LifeData.pooled(
        [LifeData.of(0, times[rows], failures[rows]), LifeData.of(times[rows], np.inf, good[rows])]
    )


def _refuse_possible_totals(columns: Columns, failures: Array, groups: dict[str, Indices]) -> None:
    counts = [failures[rows] for rows in groups.values()]
    never_fall = all(np.all(np.diff(each) >= 0) for each in counts)
    settled = "inspected" in columns or "last_good" in columns
    if never_fall and not settled and any(each.sum() > each[-1] for each in counts):
        column = columns["failures"]
        raise InputError(
            f"{columns.name(column)} never falls, so it may count new failures or all so far",
            f"Add {columns.choice('new_failures', column)} or "
            f"{columns.choice('total_failures', column)}.",
        )


def _followed(
    columns: Columns,
    given: Given,
    role: str,
    all_times: Array,
    all_failures: Array,
    group: str,
    rows: Indices,
) -> LifeData:
    """Return the lives of one set of units that was read out again and again."""
    times, failures = all_times[rows], all_failures[rows]

    def check(wrong: np.ndarray, column: int, why: str, fix: str) -> None:
        columns.check(np.isin(np.arange(len(all_times)), rows[wrong]), column, why, fix)

    repeated = np.diff(times, prepend=-1) == 0
    check(repeated, columns["cycles"], "is read out twice", "Join the rows, or add a group column.")
    if role == "total_failures":
        failures = np.diff(failures, prepend=0)
        check(failures < 0, columns[role], "is less than the total before it", "Mend the count.")
    before = np.append(0, times[:-1])
    if "last_good" in columns:
        cells = [cell.strip("*") for cell in columns.table.texts(columns["last_good"])]
        stated = columns.times(columns["last_good"], cells)[rows]
        check(stated > times, columns["last_good"], "is later than the read-out", "Mend either.")
        before = np.where(np.isnan(stated), before, stated)
    removed = _removed(columns, failures, rows)
    listed = failures.sum() + removed.sum()
    unlisted = unlisted_survivors(_samples(columns, given, rows, listed), listed, group)
    return LifeData.pooled(
        [
            LifeData.of(before, times, failures),
            LifeData.of(times, np.inf, removed),
            LifeData.of(end_of_test(given, times[-1]), np.inf, unlisted),
        ]
    )


def _removed(columns: Columns, failures: Array, rows: Indices) -> Array:
    """Return the good units that left the test at each read-out."""
    if "survivors" in columns:
        survivors = columns.counts("survivors", blanks=True)[rows]
        lost = -np.diff(survivors) - failures[1:]
        still_on_test = np.all(lost >= 0) and not _counts_removals(columns)
        return np.append(lost, survivors[-1]) if still_on_test else survivors
    if (role := _size_role(columns)) is None:
        return np.zeros(len(rows))
    on_test = columns.counts(role, blanks=True)[rows]
    lost = -np.diff(on_test) - failures[:-1]
    if not on_test[1:].any() or not np.ptp(on_test):
        return np.zeros(len(rows))
    if np.any(lost < 0):
        raise InputError(
            f"{columns.name(columns[role])} is neither constant nor the units left on test",
            f"If each row has its own units, add {columns.choice('inspected', columns[role])}.",
        )
    return np.append(lost, 0)


def _counts_removals(columns: Columns) -> bool:
    return columns.table.header[columns["survivors"]].lower().startswith(("remov", "susp"))


def _size_role(columns: Columns) -> str | None:
    return next((role for role in ("samples", "inspected") if role in columns), None)


def _samples(columns: Columns, given: Given, rows: Indices, listed: float) -> float:
    if given.samples is not None:
        return given.samples
    if role := _size_role(columns):
        return float(columns.counts(role, blanks=True)[rows[0]])
    if "survivors" in columns and (
        not _counts_removals(columns) or columns.counts("survivors", blanks=True)[rows[-1]]
    ):
        return listed
    raise InputError(
        "counts failures at read-outs, but does not say how many units were tested",
        f"Add --samples N ({listed:,.0f} or more): without the survivors the life would be too "
        "short.",
    )
