"""Kinds of part: what a catalog entry of the section ``kind`` gives to a part."""

from dataclasses import replace

from solderrel.catalog.entries import Entry
from solderrel.design.assembly import Part
from solderrel.design.inputs import Inputs
from solderrel.design.keys import PART
from solderrel.notices import Notice, Topic

OF_THE_KIND = ("kind", "family", "chip_type")
"""The inputs in which a board reader records what it found a part to be."""


def construction(kind: Entry) -> Inputs:
    """Return the keys of a part that a kind sets."""
    return {key: given for key, given in kind.inputs.items() if key in PART.keys}


def family_of(kind: Entry) -> str:
    """Return a kind's family, or nothing if no model covers it."""
    return text_of(kind, "family")


def why_unassessed(kind: Entry) -> str:
    """Say why a kind with no family has no life."""
    return text_of(kind, "unassessed") or f"the kind {kind.name} has no family"


def text_of(kind: Entry, key: str) -> str:
    """Return one of a kind's texts, or nothing."""
    return str(kind[key]) if key in kind.inputs else ""


def as_kind(part: Part, kind: Entry) -> Part:
    """Return a part with its kind's label, and the warnings that go with it."""
    size = part.inputs["package"].value if "package" in part.inputs else ""
    label = text_of(kind, "label")
    caveats = (
        Notice("stand-in", text_of(kind, "stand_in"), Topic.STAND_IN),
        Notice("not-covered", text_of(kind, "not_covered")),
    )
    return replace(
        part,
        label=f"{size} {label}" if label and size.isdigit() else label or part.label,
        notices=tuple(dict.fromkeys([*(each for each in caveats if each.message), *part.notices])),
    )
