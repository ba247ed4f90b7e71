"""Column headings: the name, apart from its spelling and its unit."""

import re
from collections.abc import Sequence
from itertools import count

from solderrel.errors import InputError, quote

_BRACKETED = re.compile(r"[(\[（［]([^()\[\]（）［］]*)[)\]）］]")


def plain(heading: str) -> str:
    """Reduce a heading to its letters and digits, so that ``Mid X`` equals ``mid_x``."""
    return "".join(filter(str.isalnum, heading.casefold()))


def spellings(heading: str) -> tuple[str, str]:
    """Return a heading's plain form with and without what it has in brackets."""
    return plain(heading), plain(_BRACKETED.sub("", heading))


def bracketed(heading: str) -> str:
    """Return what a heading has in brackets, usually a unit: ``mm`` for ``Center-X(mm)``."""
    found = _BRACKETED.search(heading)
    return found[1].strip() if found else ""


def places(later: Sequence[str], first: Sequence[str]) -> list[int]:
    """Return where the columns under a later header belong under the first; new ones, at its end.

    One that both drops and adds headings may mean the same by other words, and is refused.
    """
    free: dict[str, list[int]] = {}
    for column, heading in enumerate(first):
        free.setdefault(plain(heading), []).append(column)
    added = count(len(first))
    found = [free[name].pop(0) if free.get(name) else next(added) for name in map(plain, later)]
    new = [heading for heading, column in zip(later, found, strict=True) if column >= len(first)]
    gone = [first[column] for columns in free.values() for column in columns if first[column]]
    if (new and gone) or bool(later) != bool(first):
        change = f", with {quote(new[0])} for {quote(gone[0])}" if new and gone else ""
        raise InputError(
            f"starts a second table under another header{change}",
            "Give both the same headings and units, or keep one table.",
        )
    return found
