"""Where the few lands of a diode, a can or a crystal lie, when no board file shows them.

The rules for rows of leads would give such a part a fine pitch and a joint at its corner.
"""

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch, assumed
from solderrel.catalog.entries import Entry
from solderrel.catalog.rules.typical import kind_of
from solderrel.design.inputs import Input
from solderrel.units import MM

_NOTE = "the usual lands of its kind"
_WIDEST_LAND = 0.44
"""Over the pitch."""
_FLAT_LEAD_REACH = 0.15 * MM
"""From the body to the middle of a land, as on the usual patterns for SOT-563 and SOT-723."""


def has_end_lands(parts: PartBatch, key: str = "lands.span") -> bool:
    """Return whether the part's kind places its lands, which are no more than four."""
    kind = kind_of(parts)
    if not (kind and parts.given("body") and parts.given("joints")):
        return False
    return key in kind.inputs and parts.holds(parts.number("joints") <= 4)


def end_pitch(parts: PartBatch) -> Input:
    length, width = _spans(parts)
    return assumed(np.where(parts.number("joints") <= 2, length, width), _NOTE)


def end_distance(parts: PartBatch) -> Input:
    length, width = _spans(parts)
    joints, pitch = parts.number("joints"), parts.number("pitch")
    # Of three leads, two stand a pitch to either side of the third.
    rows = np.where(joints == 3, np.hypot(pitch, width / 2), np.hypot(length, width) / 2)
    return assumed(np.where(joints <= 2, pitch / 2, rows), _NOTE)


def has_flat_leads(parts: PartBatch) -> bool:
    """Return whether a part that is assessed on lands has three or more beyond its body."""
    kind = kind_of(parts)
    if not (kind and parts.family == "qfn" and parts.given("body") and parts.given("joints")):
        return False
    is_beyond = "lands.span" in kind.inputs and kind["lands.span"] > 1
    return is_beyond and parts.holds(parts.number("joints") > 2)


def flat_lead_distance(parts: PartBatch) -> Input:
    joints, pitch = parts.number("joints"), parts.number("pitch")
    along = np.where(joints == 3, pitch, pitch * (np.ceil(joints / 2) - 1) / 2)
    across = np.minimum(*parts.sides("body")) / 2 + _FLAT_LEAD_REACH
    return assumed(np.hypot(along, across), _NOTE)


def end_width(parts: PartBatch) -> Input:
    usual = _kind(parts)["lands.width"] * np.minimum(*parts.sides("body"))
    pitches = np.where(parts.number("joints") == 3, 2, 1)
    return assumed(np.minimum(usual, _WIDEST_LAND * pitches * parts.number("pitch")), _NOTE)


def _spans(parts: PartBatch) -> tuple[Array, Array]:
    sides, span = parts.sides("body"), _kind(parts)["lands.span"]
    return span * np.maximum(*sides), span * np.minimum(*sides)


def _kind(parts: PartBatch) -> Entry:
    return parts.catalog.entry("kind", parts.value("kind"))
