"""Repeated references: a panel's copies of one board, or separate parts that share a name."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solderrel.arrays import Array
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.units import MM

_BOARD_PREFIX = re.compile(r"Board_\d+-")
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


def name_footprints(footprints: Sequence[Footprint]) -> Naming:
    """Give every footprint a reference of its own: by position, the second R7 is ``R7#2``."""
    groups: dict[str, list[int]] = defaultdict(list)
    by_position = sorted(
        range(len(footprints)),
        key=lambda n: (round(footprints[n].x, 5), round(footprints[n].y, 5)),
    )
    for index in by_position:
        groups[_BOARD_PREFIX.sub("", footprints[index].ref) or "unnamed"].append(index)
    firsts = _first_board(groups, footprints)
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
    return Naming(refs, copies, len(groups[next(iter(firsts))]) if firsts else 1)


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
