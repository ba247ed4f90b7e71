"""Joined exports that separate their cells in different ways, of which one would be lost."""

from collections.abc import Iterable
from functools import lru_cache

from solderrel.formats.numerals import is_number
from solderrel.formats.stray_rows import SEPARATOR_NAMES, two_separators
from solderrel.formats.table_layout import BLANKS, is_in_words, split_line

_FEWEST_ROWS = 5
_ALIKE_DIGITS = str.maketrans("0123456789", "1" * 10)


def check_one_separator(lines: Iterable[tuple[int, str]], separator: str) -> None:
    """Refuse a run of readings, among some numbered lines, that only another separator divides."""
    run: list[int] = []
    for line, text in lines:
        other = _other_separator(text.translate(_ALIKE_DIGITS), separator)
        run = [] if not other else [*run, line] if run[-1:] == [line - 1] else [line]
        if len(run) >= _FEWEST_ROWS:
            raise two_separators(other, separator, run[0])


@lru_cache(maxsize=256)
def _other_separator(text: str, separator: str) -> str:
    # A comma or a blank also occurs inside cells.
    is_divided = separator in text and separator not in (",", BLANKS)
    if separator not in SEPARATOR_NAMES or is_divided or _is_reading(text, separator):
        return ""
    return next((other for other in SEPARATOR_NAMES if _is_reading(text, other)), "")


def _is_reading(text: str, separator: str) -> bool:
    cells = split_line(text, separator)
    # Cut at blanks, the note of an event has a time and numbers too.
    judged = cells if separator == BLANKS else cells[:2]
    has_words = any(is_in_words([cell]) for cell in judged)
    return len(cells) > 1 and any(map(is_number, cells)) and not has_words
