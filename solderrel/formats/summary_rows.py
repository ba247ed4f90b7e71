"""Rows that sum up the rows above them, such as an average, and so are no data themselves."""

import math
import re
import string
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import filterfalse, takewhile
from statistics import fmean, median, pstdev, stdev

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
_WITH_FIGURE = re.compile(r"(?i)[blnt] ?(?:0\.1|1|5|10|50|63(?:\.2)?)(?: life)?|.*\d ?%.*")
"""As B10 and "95 % bound", below units that are numbered in another way."""
_OF_REMARKS = re.compile(r"(?i)\b(?:notes?|remarks?|comments?|findings?|mode|location)\b")
"""Under such a heading, "total open" or "max strain corner" describes a unit."""
_LABELLED_COLUMNS = 3
_FEWEST_ROWS = 4
_MOST_BARE_SUMMARIES = 4
_MOST_ROWS_SUMMED = 10_000


def without_summaries(table: TextTable, *, label_columns: Collection[int] = ()) -> TextTable:
    """Return a table less its summary rows, with a notice of them.

    In ``label_columns`` a word such as Max may name a whole group, so it counts only if alone.
    """
    columns = range(min(len(table.header), _LABELLED_COLUMNS))
    most = max(1, len(table.rows) // 4)
    labels = [_labels(table.texts(n), 1 if n in label_columns else most) for n in columns]
    for column in columns:
        if _OF_REMARKS.search(table.header[column]):
            labels[column] = {label for label in labels[column] if " " not in label}
    has_labels = any(labels)
    dropped = [has_labels and _is_labelled(row, labels) for row in table.rows]
    for row in range(1, len(dropped)) if has_labels else ():
        dropped[row] |= dropped[row - 1] and bool(_LABEL_AMONG_OTHERS.fullmatch(table.rows[row][0]))
    if len(table.header) == 1 and dropped[-2:] == [True, False]:
        dropped[-1] = True  # In a single column, the label stands above its value.
    for row in () if any(dropped) else _bare_summaries(table):
        dropped[row] = True
    for row in _worded_end(table):
        dropped[row] = True
    if not any(dropped) or all(dropped):
        return table
    return table.without(dropped, "It seems to sum up others; if it is data, name it as they are.")


def is_summary(label: str) -> bool:
    """Tell a name such as Total or Average."""
    return bool(_LABEL.fullmatch(label))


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
    if not names:
        return range(0)
    stem = names[0].rstrip(string.digits)
    numbered = list(takewhile(lambda name: name != name.rstrip(string.digits) == stem, names))
    numbers = [int(name[len(name.rstrip(string.digits)) :][-9:] or 0) for name in numbered]
    is_series = len(numbers) >= _FEWEST_ROWS and numbers == list(range(1, len(numbers) + 1))
    rest = table.rows[len(numbered) :]
    # A status or a remark beside the number makes it a unit.
    is_worded = all(
        row[0]
        and (_WITH_FIGURE.fullmatch(row[0]) or not any(map(str.isdigit, row[0])))
        and all(map(is_number, filter(None, row[1:])))
        for row in rest
    )
    is_end = is_series and is_worded and len(rest) < len(numbered)
    return range(len(numbered), len(names)) if is_end else range(0)


def _bare_summaries(table: TextTable) -> range:
    """Return the last rows if each is a mean, a sum or the like of the others, with no label."""
    size = len(table.rows)
    for first in range(max(size - _MOST_BARE_SUMMARIES, _FEWEST_ROWS), size):
        rows, lines = table.rows[:first], table.lines
        lacks_a_cell = any(
            not cell and all(row[n] for row in rows) for n, cell in enumerate(table.rows[first])
        )
        below_a_gap = lines[first] - lines[first - 1] > lines[first - 1] - lines[first - 2]
        is_apart = lacks_a_cell or below_a_gap
        if first <= _MOST_ROWS_SUMMED and all(
            _sums_up(number(cell), [number(row[column]) for row in rows], is_apart)
            for last in table.rows[first:]
            for column, cell in enumerate(last)
            if cell
        ):
            return range(first, size)
    return range(0)


def _sums_up(value: float, above: list[float], is_apart: bool) -> bool:
    """In the run of the rows, it takes a sum, or a mean that breaks their order."""
    known = [each for each in above if not math.isnan(each)]
    if len(set(known)) < 2:
        return is_apart and value in (*known[:1], sum(known))
    if is_apart:
        statistics = (fmean(known), median(known), sum(known), stdev(known), pstdev(known))
        return any(
            math.isclose(value, each, rel_tol=1e-3, abs_tol=0.5 * (each > 50))
            for each in statistics
        )
    is_mean = known == sorted(known) and math.isclose(value, fmean(known), rel_tol=5e-4)
    return is_mean or (value == sum(known) and value > 3 * max(known))
