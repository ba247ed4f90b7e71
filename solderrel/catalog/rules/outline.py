"""A part seen from above: its body, its pitch, its die and where its joints lie."""

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import PartBatch, Rule, assumed, derived, size
from solderrel.catalog.entries import Entry
from solderrel.catalog.part_kinds import is_housed, is_on_leads, typical_sizes
from solderrel.catalog.rules.end_lands import (
    end_distance,
    end_pitch,
    flat_lead_distance,
    has_end_lands,
    has_flat_leads,
)
from solderrel.catalog.rules.typical import has_tab, kind_of
from solderrel.design.families import AREA_ARRAYS, DIE_SIZED, LEADED, TWO_TERMINAL
from solderrel.design.inputs import Input
from solderrel.units import MM

BALL_PER_PITCH = 0.6
_MOULDED_ARRAYS = ("plastic-bga", "tape-bga")
_PERIMETER_FILL = 0.9
_TAB_PER_BODY = 0.8
_USUAL_DFN = 3 * MM
_MOST_ON_TWO_SIDES = 6
"""With so few lands, and no word on the sides, a part is a crystal or a small DFN."""
_OBLONG = 1.45
"""Longer side over shorter. The most oblong quad is 20 by 14 mm."""
_SLACK = 1e-9
"""Lets a body of exactly so many pitches hold them, whatever the rounding."""


def half_diagonal(parts: PartBatch, key: str) -> Array:
    """Return the distance from the centre of a size to its corner."""
    return np.hypot(*parts.sides(key)) / 2


def is_large_array(parts: PartBatch) -> Mask:
    """Tell the thick, coarse moulded BGAs from the thin chip-scale ones."""
    longer = np.maximum(*parts.sides("body"))
    return (longer >= 19 * MM * (1 - _SLACK)) & (parts.number("pitch") >= MM * (1 - _SLACK))


def is_perimeter_array(parts: PartBatch) -> bool:
    """Return whether the joints leave the centre free."""
    return parts.family in _MOULDED_ARRAYS and parts.holds(parts.number("fill") < _PERIMETER_FILL)


def is_two_sided(parts: PartBatch) -> bool:
    """Return whether a leaded part is a small outline, not a quad."""
    return parts.holds(parts.number("sides") < 4)


def chip_sides(parts: PartBatch) -> tuple[Array, Array]:
    """Return a two-terminal part's length, from terminal to terminal, and its width."""
    first, second = parts.sides("body")
    if parts.given("neutral_distance") and not parts.given("body"):
        return first, second
    longer, shorter = np.maximum(first, second), np.minimum(first, second)
    if parts.given("neutral_distance"):
        wide_terminals = parts.number("neutral_distance") < shorter / 2 * 1.15
        wide_terminals &= longer > 1.5 * shorter
        return np.where(wide_terminals, shorter, longer), np.where(wide_terminals, longer, shorter)
    if parts.family == "chip":
        return longer, np.where(first == second, longer / 2, shorter)
    return longer, shorter


def _has_body(parts: PartBatch) -> bool:
    return parts.given("body") or (parts.family in DIE_SIZED and parts.given("die"))


def _square(side: Array, rule: str) -> Input:
    return derived(size(side, side), rule)


def _body(parts: PartBatch) -> Input:
    family = parts.family
    if family in DIE_SIZED and parts.given("die"):
        return derived(size(*parts.sides("die")), "the die")
    if (kind := kind_of(parts)) and (is_on_leads(kind) or is_housed(kind)):
        return _usual_body(parts, kind)
    if family in LEADED:
        return _leaded_body(parts)
    if parts.given("neutral_distance"):
        distance = parts.number("neutral_distance")
        if family in TWO_TERMINAL:
            width = parts.number("pitch") if parts.given("pitch") else distance
            return derived(size(2 * distance, width), "from the neutral distance")
        margin = 2 * parts.number("pitch") if family in AREA_ARRAYS else 0.0
        return _square(np.sqrt(2) * distance + margin, "a square, from the neutral distance")
    if family == "led":
        return assumed(size(3.5 * MM, 3.5 * MM))
    if family == "qfn" and parts.given("tab"):
        return derived(size(*parts.sides("tab")) / _TAB_PER_BODY, "the tab over 0.8")
    if family == "qfn" and parts.given("joints") and is_two_sided(parts):
        row = np.maximum((parts.number("joints") / 2 + 1) * parts.number("pitch"), _USUAL_DFN)
        return derived(size(row, _USUAL_DFN), "a DFN of 3 mm, or as long as its rows")
    if parts.given("joints") and family != "chip":
        joints = parts.number("joints")
        pitches = np.sqrt(joints) + 1 if family in AREA_ARRAYS else joints / 4 + 2
        return _square(pitches * parts.number("pitch"), "a square, from joints and pitch")
    if parts.given("die") and family in AREA_ARRAYS:
        return _square(np.maximum(*parts.sides("die")) / 0.6, "a square, the die over 0.6")
    parts.refuse("has no size: give its body, or a package")


def _usual_body(parts: PartBatch, kind: Entry) -> Input:
    length, width = typical_sizes(kind)["body"][-1]
    if not (parts.given("joints") and parts.given("pitch")):
        return assumed(size(length, width), f"the largest typical one of the kind {kind.name}")
    row = parts.number("pitch") * (np.ceil(parts.number("joints") / parts.number("sides")) + 1)
    return derived(size(row, np.minimum(row, width)), "as long as a row of its leads")


def _leaded_body(parts: PartBatch) -> Input:
    pitch = parts.number("pitch")
    if is_two_sided(parts):
        row = pitch * parts.number("joints") / 2
        return assumed(size(18.4 * MM, np.maximum(row, 8 * MM)), "a type I TSOP")
    return _square(pitch * parts.number("joints") / 4 + 1.5 * MM, "a square, from joints and pitch")


def _sides(parts: PartBatch) -> Input:
    if parts.family not in LEADED:
        is_few = parts.given("joints") and parts.holds(parts.number("joints") <= _MOST_ON_TWO_SIDES)
        return assumed(2, "so few joints lie on two sides") if is_few else assumed(4)
    if not parts.given("body"):
        return _guessed_sides(parts, 4, "typical value")
    first, second = parts.sides("body")
    longer = np.maximum(first, second)
    if parts.given("joints") and parts.given("pitch"):
        row = parts.number("pitch") * (np.ceil(parts.number("joints") / 2) - 1)
        if parts.holds(row < longer):
            return derived(2, "half of the leads fit along one side")
        return derived(4, "half of the leads do not fit along one side")
    if parts.holds(longer > _OBLONG * np.minimum(first, second)):
        return _guessed_sides(parts, 2, "an oblong body")
    return _guessed_sides(parts, 4, "a squarish body")


def _guessed_sides(parts: PartBatch, sides: int, note: str) -> Input:
    parts.warn(
        "assumed-build",
        f"It is taken to have leads on {sides} sides. A small outline's stiff leads can fail "
        "several times sooner than a quad's: state sides.",
        parts.family == "gull-wing" and not parts.given("stiffness"),
    )
    return assumed(sides, note)


def _pitch(parts: PartBatch) -> Input:
    if parts.family in AREA_ARRAYS:
        return _array_pitch(parts)
    if has_tab(parts):
        return derived(np.minimum(*parts.sides("tab")), "the tab's width")
    if has_end_lands(parts):
        return end_pitch(parts)
    return assumed((1.27 if parts.family in ("lccc", "j-lead") else 0.5) * MM)


def _array_pitch(parts: PartBatch) -> Input:
    if parts.given("joint.ball_diameter"):
        pitch = parts.number("joint.ball_diameter") / BALL_PER_PITCH
        return derived(np.minimum(pitch, 1.27 * MM), "the ball over 0.6, at most 1.27 mm")
    widest = {"wlcsp": 0.5, "flip-chip": 0.25}.get(parts.family, 1.27) * MM
    if parts.given("joints"):
        per_side = np.sqrt(parts.number("joints"))
        if parts.given("neutral_distance") and parts.holds(per_side > 1):
            pitch = np.sqrt(2) * parts.number("neutral_distance") / (per_side - 1)
            return derived(np.minimum(pitch, widest), "a full array out to the neutral distance")
        if _has_body(parts):
            pitch = np.sqrt(np.multiply(*parts.sides("body"))) / (per_side + 1)
            return derived(np.minimum(pitch, widest), "a full array on the body")
    if parts.family in ("wlcsp", "flip-chip"):
        return assumed(0.8 * widest)
    if _has_body(parts):
        return assumed(
            np.where(np.maximum(*parts.sides("body")) < 19 * MM * (1 - _SLACK), 0.8, 1.0) * MM
        )
    return assumed(1.0 * MM)


def _rows(parts: PartBatch) -> Input:
    pitch, (first, second) = parts.number("pitch"), parts.sides("body")
    margin = 0.0 if parts.family in DIE_SIZED else 0.8
    rows = np.maximum(2, np.floor(size(first / pitch, second / pitch) - margin + _SLACK))
    if not parts.given("joints"):
        return derived(rows, "as many as the body holds")
    room, per_side = np.sqrt(rows.prod(axis=1, keepdims=True)), np.sqrt(parts.number("joints"))
    is_square = np.abs(per_side - np.round(per_side)) < _SLACK
    is_full = (per_side > room) | (is_square & (per_side >= np.maximum(room - 1, 2)))
    fitted = np.minimum(per_side, np.maximum(room, np.sqrt(first * second) / pitch))
    return derived(rows * np.where(is_full, fitted / room, 1.0), "from body, pitch and joints")


def _joints(parts: PartBatch) -> Input:
    if parts.family in AREA_ARRAYS:
        return derived(np.multiply(*parts.sides("rows")), "a full array")
    if parts.family in TWO_TERMINAL:
        return assumed(2)
    if parts.family in LEADED and not parts.given("body"):
        return assumed(32 if is_two_sided(parts) else 100)
    per_side = np.floor(np.minimum(*parts.sides("body")) / parts.number("pitch") + _SLACK)
    return derived(np.maximum(per_side, 1) * parts.number("sides"), "as many as the sides hold")


def _fill(parts: PartBatch) -> Input:
    sites = np.multiply(*parts.sides("rows"))
    return derived(np.minimum(1.0, parts.number("joints") / sites), "joints over sites")


def _neutral_distance(parts: PartBatch) -> Input:
    if parts.family in AREA_ARRAYS:
        across, along = parts.sides("rows")
        corner = parts.number("pitch") * np.hypot(across - 1, along - 1) / 2
        return derived(corner, "to the corner of the array")
    if parts.family in TWO_TERMINAL:
        return derived(chip_sides(parts)[0] / 2, "half the length")
    if has_tab(parts):
        return derived(half_diagonal(parts, "tab"), "to the tab's corner")
    if has_flat_leads(parts):
        return flat_lead_distance(parts)
    if has_end_lands(parts):
        return end_distance(parts)
    corner = half_diagonal(parts, "body")
    if parts.family == "qfn":
        return derived(np.maximum(corner - 0.3 * MM, 0.4 * MM), "half the diagonal less 0.3 mm")
    if parts.family == "gull-wing":
        return derived(corner + 0.5 * MM, "half the diagonal plus 0.5 mm")
    return derived(corner, "half the diagonal")


def _inner_distance(parts: PartBatch) -> Input:
    outer = parts.number("neutral_distance")
    if has_tab(parts):
        return derived(0.0, "the tab is soldered all over")
    if parts.family not in AREA_ARRAYS:
        inner = np.maximum(outer - parts.number("joint.length"), 0.3 * outer)
        return derived(inner, "one land in from the farthest joint")
    if is_perimeter_array(parts):
        return derived(outer * np.sqrt(1 - parts.number("fill")), "a perimeter array")
    return derived(0.0, "joints all over")


def _die(parts: PartBatch) -> Input:
    family = parts.family
    share: Array | float
    if family in DIE_SIZED:
        return derived(size(*parts.sides("body")), "the body")
    if family in LEADED:
        share = 0.75 if is_two_sided(parts) else 0.4
    elif family in ("qfn", "flip-chip-bga"):
        share = 0.55 if family == "qfn" else 0.5
    else:
        share = np.where(is_large_array(parts), 0.4, 0.6)
    first, second = parts.sides("body")
    return assumed(size(share * first, share * second), "a typical share of the body")


def _die_distance(parts: PartBatch) -> Input:
    corner = np.minimum(half_diagonal(parts, "die"), parts.number("neutral_distance"))
    return derived(corner, "half the die's diagonal, at most the neutral distance")


RULES: dict[str, Rule] = {
    "body": _body,
    "sides": _sides,
    "pitch": _pitch,
    "rows": _rows,
    "joints": _joints,
    "fill": _fill,
    "neutral_distance": _neutral_distance,
    "inner_distance": _inner_distance,
    "die": _die,
    "die_distance": _die_distance,
}
