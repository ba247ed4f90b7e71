"""Rows that sum up the rows above them, such as an average, and so are no data themselves."""

import math
import re
import string
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import filterfalse, takewhile
from statistics import fmean, median

from solderrel.formats.numerals import is_number, number
from solderrel.formats.tables import TextTable

_LABEL = re.compile(
    r"(?i)(?:[\w-]+ )?(?:average|avg|mean|median|(?:sub)?totals?|sum|min(?:imum)?|max(?:imum)?"
    r"|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?|stdev\S*|std|sd|sigma|variance|count|range|overall"
    r"|eta|beta|[ηβσøØ⌀∑]|characteristic life|b\d+ life|mttf|mctf|n63|weibull \w+"
    r"|mittelwert|durchschnitt|summe|moyenne|promedio|平均|合计)(?:[ .:(=].*)?"
)
_LABEL_AMONG_OTHERS = re.compile(r"(?i)(?:[bn]10?|n50|n|scale|shape|slope):?")
"""Alone, these may name a unit."""
_LABELLED_COLUMNS = 3
_FEWEST_ROWS = 4


def without_summaries(table: TextTable, *, label_columns: Collection[int] = ()) -> TextTable:
    """Return a table less its summary rows, with a notice of them.

    In ``label_columns`` a word such as Max may name a whole group, so it counts only if alone.
    """
    columns = range(min(len(table.header), _LABELLED_COLUMNS))
    most = max(1, len(table.rows) // 4)
    labels = [_labels(table.texts(n), 1 if n in label_columns else most) for n in columns]
    has_labels = any(labels)
    dropped = [has_labels and _is_labelled(row, labels) for row in table.rows]
    for row in range(1, len(dropped)) if has_labels else ():
        dropped[row] |= dropped[row - 1] and bool(_LABEL_AMONG_OTHERS.fullmatch(table.rows[row][0]))
    if not any(dropped) and _ends_with_bare_summary(table):
        dropped[-1] = True
    for row in _worded_end(table):
        dropped[row] = True
    if not any(dropped) or all(dropped):
        return table
    return table.without(dropped, "It seems to sum up others; if it is data, name it as they are.")


def _labels(cells: Sequence[str], most_times: int) -> set[str]:
    found = [
        cell
        for cell, times in Counter(filterfalse(str.isdigit, cells)).items()
        if times <= most_times and _LABEL.fullmatch(cell)
    ]
    # "Range 1" beside "Range 2" names a unit.
    stems = Counter(cell.rstrip(string.digits) for cell in found)
    return {cell for cell in found if stems[cell.rstrip(string.digits)] == 1}


def _is_labelled(row: Sequence[str], labels: Sequence[set[str]]) -> bool:
    """After the numbers, such a word is a remark on a unit."""
    for column, known in enumerate(labels):
        if row[column] in known:
            return not any(map(is_number, row[:column]))
    return False


def _worded_end(table: TextTable) -> range:
    """Return the last rows if a word, such as Requirement, names them where units are numbered."""
    names = table.texts(0)
    if not names or names[-1][-1:].isdigit():
        return range(0)
    numbered = list(takewhile(lambda name: name[-1:].isdigit(), names))
    numbers = [int(name[len(name.rstrip(string.digits)) :][-9:] or 0) for name in numbered]
    is_series = len(numbers) >= _FEWEST_ROWS and numbers == list(range(1, len(numbers) + 1))
    rest = table.rows[len(numbered) :]
    # A status or a remark beside the number makes it a unit.
    is_worded = all(
        row[0] and not any(map(str.isdigit, row[0])) and all(map(is_number, filter(None, row[1:])))
        for row in rest
    )
    is_end = is_series and is_worded and len(rest) < len(numbered)
    return range(len(numbered), len(names)) if is_end else range(0)


def _ends_with_bare_summary(table: TextTable) -> bool:
    """Tell a last row, set apart by a blank line or cell, that is the mean or sum of the others."""
    if len(table.rows) <= _FEWEST_ROWS:
        return False
    *rows, last = table.rows
    lacks_a_cell = any(not cell and all(row[n] for row in rows) for n, cell in enumerate(last))
    below_a_gap = table.lines[-1] - table.lines[-2] > table.lines[-2] - table.lines[-3]
    filled = [column for column, cell in enumerate(last) if cell]
    return (lacks_a_cell or below_a_gap) and all(
        _sums_up(number(last[column]), [number(row[column]) for row in rows]) for column in filled
    )


def _sums_up(value: float, above: list[float]) -> bool:
    known = [each for each in above if not math.isnan(each)]
    statistics = (fmean(known), median(known), sum(known)) if known else ()
    return any(math.isclose(value, each, rel_tol=1e-3) for each in statistics)
