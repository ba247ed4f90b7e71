"""Kinds of part: what a catalog entry of the section ``kind`` gives to a part."""

from dataclasses import replace
from functools import cache

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.entries import Entry
from solderrel.design.assembly import Part
from solderrel.design.inputs import Inputs, value_or, values_of
from solderrel.design.keys import PART
from solderrel.notices import Notice, Topic

OF_THE_KIND = ("kind", "family", "chip_type")
"""The inputs in which a board reader records what it found a part to be."""


def construction(kind: Entry) -> Inputs:
    """Return the keys of a part that a kind sets."""
    return {key: given for key, given in kind.inputs.items() if key in PART.keys}


def family_of(kind: Entry) -> str:
    """Return the family whose models assess a kind."""
    return str(kind["family"])


def is_on_leads(kind: Entry) -> bool:
    """Tell a kind with leads of its own, whose life so depends little on its size."""
    return "lead.thickness" in typical_sizes(kind)


def is_housed(kind: Entry) -> bool:
    """Tell a connector, a switch or the like: it follows no outline, and bears other loads too."""
    return "not_covered" in kind.inputs


@cache
def typical_sizes(kind: Entry) -> dict[str, Array]:
    """Return the keys that all its typical parts have: the shortest part first."""
    tables = kind["typical"] if "typical" in kind.inputs else ()
    rows = sorted((values_of(dict(table)) for table in tables), key=lambda row: max(row["body"]))
    shared = set.intersection(*map(set, rows)) if rows else set()
    columns = {key: np.array([row[key] for row in rows]) for key in shared}
    return {key: -np.sort(-each) if each.ndim == 2 else each for key, each in columns.items()}


def text_of(kind: Entry, key: str) -> str:
    """Return one of a kind's texts, or nothing."""
    return str(kind[key]) if key in kind.inputs else ""


def as_kind(part: Part, kind: Entry) -> Part:
    """Return a part with its kind's label, and the warnings that go with it."""
    size = value_or(part.inputs, "package", "")
    label = text_of(kind, "label")
    caveats = (
        Notice("stand-in", text_of(kind, "stand_in"), Topic.STAND_IN),
        Notice("not-covered", text_of(kind, "not_covered"), Topic.NOT_COVERED),
    )
    return replace(
        part,
        label=f"{size} {label}" if label and size.isdigit() else label or part.label,
        notices=tuple(dict.fromkeys([*(each for each in caveats if each.message), *part.notices])),
    )
