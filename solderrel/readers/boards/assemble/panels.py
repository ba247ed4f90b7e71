"""Repeated references: a panel's copies of one board, or separate parts that share a name."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solderrel.arrays import Array
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.formats.references import natural_order
from solderrel.readers.boards.identify.roles import non_part
from solderrel.units import MM

_BOARD_PREFIX = re.compile(r"Board_\d+-")
_BOARD_NUMBER = re.compile(
    r"^(?:BOARD|PCB|B|P)?[-_]?\d+[-_:.](?=[A-Z])|(?<=\d)[-_#.:@](?:BOARD|PCB|B|P)?\d+$",
    re.IGNORECASE,
)
_FEWEST_TO_SUSPECT = 6
_NUMBERED = re.compile(r"[A-Za-z]+\d+")
_FEWEST_PARTS = 3
_MOST_BOARDS = 1000
_TOLERANCE = 0.05 * MM


class Naming(NamedTuple):
    refs: list[str]
    """Unique, in the order of the footprints."""
    copies: dict[int, str]
    """The index of each footprint on a panel's further boards, and its first board's reference."""
    boards: int


def name_footprints(footprints: Sequence[Footprint], *, may_be_panel: bool = True) -> Naming:
    """Give every footprint a reference of its own: by position, the second R7 is ``R7#2``."""
    groups = _groups(footprints, _BOARD_PREFIX)
    firsts = _first_board(groups, footprints) if may_be_panel else {}
    refs, copies = [""] * len(footprints), {}
    taken = set(groups)
    for ref, members in groups.items():
        first = firsts.get(ref, members[0])
        refs[first] = ref
        suffix = 1
        for index in (member for member in members if member != first):
            suffix += 1
            while f"{ref}#{suffix}" in taken:
                suffix += 1
            refs[index] = f"{ref}#{suffix}"
            if ref in firsts:
                copies[index] = ref
    if firsts or not may_be_panel:
        return Naming(refs, copies, len(groups[next(iter(firsts))]) if firsts else 1)
    return Naming(refs, *_numbered_boards(footprints))


def repeats(footprints: Sequence[Footprint]) -> int:
    """Return how often the whole list of parts repeats, whatever their references."""
    counts = Counter((each.name, each.value) for each in footprints if _is_part(each))
    return math.gcd(*counts.values()) if len(counts) >= _FEWEST_TO_SUSPECT else 1


def _groups(footprints: Sequence[Footprint], board_mark: re.Pattern[str]) -> dict[str, list[int]]:
    """Return the footprints of each reference, less its board's mark, in order of position."""
    groups: dict[str, list[int]] = defaultdict(list)
    by_position = sorted(
        range(len(footprints)),
        key=lambda n: (round(footprints[n].x, 5), round(footprints[n].y, 5)),
    )
    for index in by_position:
        groups[board_mark.sub("", footprints[index].ref) or "unnamed"].append(index)
    return groups


def _numbered_boards(footprints: Sequence[Footprint]) -> tuple[dict[int, str], int]:
    """Return the copies and the boards of a panel whose references carry their board's number.

    One board's channels are named in the same way, so every single part must repeat.
    """
    if not any(_BOARD_NUMBER.search(footprint.ref) for footprint in footprints):
        return {}, 1
    groups = _groups(footprints, _BOARD_NUMBER)
    groups = {ref: members for ref, members in groups.items() if _is_part(footprints[members[0]])}
    if not groups or len(_first_board(groups, footprints)) < len(groups):
        return {}, 1
    firsts = {
        ref: min(members, key=lambda index: natural_order(footprints[index].ref))
        for ref, members in groups.items()
    }
    copies = {
        index: footprints[firsts[ref]].ref
        for ref, members in groups.items()
        for index in members
        if index != firsts[ref]
    }
    return copies, len(next(iter(groups.values())))


def _is_part(footprint: Footprint) -> bool:
    """Tell a board's parts from the marks and holes that a panel's frame also has."""
    return footprint.pads != () and not non_part(footprint, by_letters=True)


def _first_board(groups: dict[str, list[int]], footprints: Sequence[Footprint]) -> dict[str, int]:
    """Return each reference's footprint on a panel's first board; nothing if this is no panel.

    On a panel most references repeat equally often, and each copy lies as far from its own
    board's anchor part as the others do from theirs.
    """
    numbered = {ref: members for ref, members in groups.items() if _NUMBERED.match(ref)}
    if not numbered:
        return {}
    boards = Counter(map(len, numbered.values())).most_common(1)[0][0]
    repeated = {
        ref: members
        for ref, members in groups.items()
        if len(members) == boards and len({footprints[n].name for n in members}) == 1
    }
    if not 2 <= boards <= _MOST_BOARDS or len(repeated) < _FEWEST_PARTS:
        return {}
    places = {
        ref: np.array([(footprints[n].x, footprints[n].y) for n in members])
        for ref, members in repeated.items()
    }
    # The part nearest the panel's corner is nearer to its own board's parts than to their copies.
    anchors = places[min(places, key=lambda ref: places[ref].sum(axis=1).min())]
    anchors = anchors[np.argsort(anchors.sum(axis=1), kind="stable")]
    firsts = {}
    for ref, members in repeated.items():
        own = _distances(places[ref], anchors[0])
        agrees = np.ones(boards, bool)
        for anchor in anchors[1:][-3:]:
            agrees &= (abs(own[:, None] - _distances(places[ref], anchor)) < _TOLERANCE).any(axis=1)
        if agrees.any():
            firsts[ref] = members[int(np.where(agrees, own, np.inf).argmin())]
    return firsts if len(firsts) >= max(_FEWEST_PARTS, 0.8 * len(numbered)) else {}


def _distances(points: Array, origin: Array) -> Array:
    return np.hypot(*(points - origin).T)
