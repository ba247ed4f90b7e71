"""Signs that rows which are fitted as one are not one set of separate units."""

import re

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.fit.readers.columns import Columns, rows_by_label
from solderrel.errors import quote
from solderrel.notices import Notice

_UNIT = re.compile(r"(?i)(?:unit|sample|specimen|serial|dut|s/?n)(?:[ _]?(?:id|no\.?|number|#))?")
_MOST_ROWS = 20_000
_MOST_LEVELS = 8
_FEWEST_OF_A_LEVEL = 3


def pooling_notices(columns: Columns, lives: Array) -> tuple[Notice, ...]:
    """Warn of unlike groups, and of units listed twice. A survivor's life is NaN."""
    if len(lives) > _MOST_ROWS:
        return ()
    table = columns.table
    groups = columns.labels("group") if "group" in columns else [""] * len(lives)
    headers_above = [str(n) for n in np.searchsorted(table.later_headers, table.lines)]
    for column in columns.spare:
        labels = table.texts(column)
        if _parts_lives(groups, labels, lives):
            message = (
                f"The lives differ with {columns.name(column)}, yet are fitted as one. If it names "
                f"a stress or a design, add {columns.choice('group', column)}."
            )
            return (Notice("pooled-groups", message),)
    if _parts_lives(groups, headers_above, lives):
        message = (
            f"The lives below the header at line {table.later_headers[0]} differ from those "
            'above, yet are fitted as one. If they are of another test, add a column "group".'
        )
        return (Notice("pooled-groups", message),)
    return _repeated_units(columns, groups)


def _parts_lives(groups: list[str], labels: list[str], lives: Array) -> bool:
    """Tell whether one level's failures come well before another's, within some group."""
    if not 1 < len(set(labels)) <= _MOST_LEVELS:
        return False
    for rows in rows_by_label(groups).values():
        failed = rows[~np.isnan(lives[rows])]
        levels = rows_by_label([labels[row] for row in failed]).values()
        logs = [np.log(lives[failed[each]]) for each in levels if each.size >= _FEWEST_OF_A_LEVEL]
        if len(logs) > 1:
            short, long = min(logs, key=np.mean), max(logs, key=np.mean)
            error = np.sqrt(sum(each.var(ddof=1) / each.size for each in (short, long)))
            if long.mean() - short.mean() > max(4 * error, np.log(1.3)):
                return True
    return False


def _repeated_units(columns: Columns, groups: list[str]) -> tuple[Notice, ...]:
    """A unit may recur on another board or chain, so the rest of its row must recur too."""
    table = columns.table
    if not any(_UNIT.fullmatch(table.header[column]) for column in columns.spare):
        return ()
    naming = [*columns.spare, *columns.roles["chain"]]
    seen = set()
    for row, (group, cells) in enumerate(zip(groups, table.rows, strict=True)):
        unit = (group, *(cells[column] for column in naming))
        if unit in seen and any(unit[1:]):
            name = quote(next(filter(None, unit[1:])))
            message = (
                f"Unit {name} is listed again at {table.place(row)}, and counts twice. Remove a "
                "repeated row, or add a column that names each group."
            )
            return (Notice("repeated-unit", message),)
        seen.add(unit)
    return ()
