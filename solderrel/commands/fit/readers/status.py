"""Telling failures from survivors, in the many ways that tables mark them."""

from collections.abc import Iterable

import numpy as np

from solderrel.arrays import Mask
from solderrel.commands.fit.readers.columns import Columns
from solderrel.errors import InputError, quote
from solderrel.formats.headings import plain, spellings
from solderrel.formats.numerals import number


def _words(text: str) -> frozenset[str]:
    return frozenset(map(plain, text.split(", ")))


FOUND_FAILED = _words("left, left censored")
BETWEEN_READ_OUTS = _words("interval, interval censored")
FAILED = FOUND_FAILED | BETWEEN_READ_OUTS
FAILED |= _words("failed, fail, failure, f, open, cracked, broken, dead, exact, ng")
SURVIVED = _words(
    "survived, survivor, survive, s, suspended, suspension, susp, censored, c, right, "
    "right censored, pass, passed, p, ok, good, running, alive, run-out, removed, intact, "
    "no failure, no fail, not failed, unfailed, did not fail, dnf"
)
_YES, _NO = _words("1, true, t, yes, y"), _words("0, false, f, no, n")
_YES_MEANS_FAILED = _words("status, event, delta, failed, fail, failure, failures, fails")
_YES_MEANS_SURVIVED = _words("censored, is censored, right censored, survived, suspended, passed")


def marks(cells: Iterable[str]) -> list[str]:
    """Return cells in a plain form, in which ``1.0`` is ``1`` and ``-1`` is not."""
    cells = list(cells)
    forms = {cell: _mark(cell) for cell in set(cells)}
    return [forms[cell] for cell in cells]


def holds_words(cells: Iterable[str]) -> bool:
    """Tell whether cells say failed or survived in words."""
    found = set(marks(cells)) - {""}
    return bool(found & FAILED or found - {"c", "p", "s"}) and found <= FAILED | SURVIVED


def holds_yes_or_no(cells: Iterable[str]) -> bool:
    return set(marks(cells)) <= _YES | _NO | {""}


def failed_rows(columns: Columns, failed_mark: str | None) -> tuple[Mask, str]:
    """Return which rows failed, and how that was decided wherever it is not plain."""
    column = columns["status"]
    cells = marks(columns.table.texts(column))
    if failed_mark is not None:
        if _mark(failed_mark) not in cells:
            raise InputError(
                f"no row has {quote(failed_mark)} under {columns.name(column)}",
                "Give --failed-mark as the file writes it.",
            )
        failed = np.array([cell == _mark(failed_mark) for cell in cells])
        return failed, f", where only {quote(failed_mark)} is a failure"
    columns.check(
        [not cell for cell in cells],
        column,
        "is no status",
        "Write failed or survived, or name the mark of a failure with --failed-mark.",
    )
    heading = spellings(columns.table.header[column])[1]
    if holds_yes_or_no(cells) and (set(cells) != {"f"} or heading in _YES_MEANS_SURVIVED):
        if heading not in _YES_MEANS_FAILED | _YES_MEANS_SURVIVED:
            raise InputError(
                f"under {columns.name(column)}, {quote(cells[0])} may mark a failure or a survivor",
                "Name the mark of a failure, such as --failed-mark 1.",
            )
        yes = np.array([cell in _YES for cell in cells])
        if heading in _YES_MEANS_FAILED:
            return yes, ", where 1 or yes is a failure"
        return ~yes, ", where 1 or yes is a survivor"
    columns.check(
        [cell not in FAILED and cell not in SURVIVED for cell in cells],
        column,
        "says neither failed nor survived",
        "Write failed or survived, or name the mark of a failure with --failed-mark.",
    )
    return np.array([cell in FAILED for cell in cells]), ""


def _mark(cell: str) -> str:
    value = number(cell.replace(",", "."))
    return plain(cell) or cell if np.isnan(value) else f"{value:g}"
