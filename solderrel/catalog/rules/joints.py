"""The size of one joint: ball, pads, land, stand-off and toe fillet."""

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import PartBatch, Rule, assumed, derived, size
from solderrel.catalog.rules.end_lands import end_width, has_end_lands
from solderrel.catalog.rules.outline import BALL_PER_PITCH, chip_sides, is_two_sided
from solderrel.catalog.rules.typical import has_tab, has_typical
from solderrel.design.families import AREA_ARRAYS, BALL_ARRAYS, LEADED, TWO_TERMINAL
from solderrel.design.inputs import Input
from solderrel.physics import paste
from solderrel.physics.joint_shape import ball_volume, segment_height
from solderrel.units import MM
from solderrel.words import stated_percent

_PAD_PER_BALL = 0.8
_SOLDER_PER_BALL = 1.1
"""The ball, and the metal of the paste."""
_STANDOFFS = {
    "column-array": 2.2 * MM,
    "lga": 0.06 * MM,
    "qfn": 0.06 * MM,
    "led": 0.06 * MM,
    "lccc": 0.05 * MM,
    "chip": 0.03 * MM,
    "gull-wing": 0.075 * MM,
    "j-lead": 0.075 * MM,
}
_PAD_CLEARANCE = 0.3 * MM
_TERMINAL_PER_FRAME = 1.5
"""The thick frame of a power package has wider terminals."""
_FILLET_AREA_SHARE = 0.6
"""Crack area over width times fillet height: 0.54 to 0.63 on the three carriers of Clech 1996."""

# Thick-film resistors from 01005 to 2512, by the Royalohm data sheet.
_CHIP_LENGTHS = np.array([0.4, 0.6, 1.0, 1.6, 2.0, 3.1, 5.0]) * MM
_CHIP_HEIGHTS = np.array([0.13, 0.23, 0.35, 0.45, 0.55, 0.55, 0.55]) * MM
_CHIP_TERMINALS = np.array([0.1, 0.15, 0.25, 0.3, 0.4, 0.45, 0.5]) * MM
_CHIP_TOES = np.array([0.12, 0.17, 0.25, 0.4, 0.45, 0.5, 0.55]) * MM
"""Assumed, for the same lengths."""


def resistor_height(parts: PartBatch) -> Array:
    """Return the height of a thick-film resistor of the part's length."""
    return np.interp(chip_sides(parts)[0], _CHIP_LENGTHS, _CHIP_HEIGHTS)


def standoff(parts: PartBatch) -> Array:
    """Return the gap between the pads, with any change in paste."""
    return parts.number("joint.standoff") * _paste_factor(parts)


def effective_height(parts: PartBatch, fillet: float) -> Array:
    """Return the height that shears: as stated, or the stand-off and a model's allowance [m]."""
    if parts.given("joint.height"):
        parts.warn(
            "bare-gap",
            "joint.height is used as given, with nothing added for the fillet, so the life may be "
            "far too short. If it is the gap under the part, state it as joint.standoff.",
            parts.number("joint.height") < fillet * (1 - 1e-9),
        )
    else:
        height = (parts.number("joint.standoff") + fillet) * _paste_factor(parts)
        rule = "the stand-off" + (f" plus {fillet / MM:g} mm for the fillet" if fillet else "")
        parts.fill("joint.height", derived(height, rule))
    return parts.number("joint.height")


def _paste_factor(parts: PartBatch) -> Array | float:
    """Return what the change in paste does to the joint's height (Särkkä 2008)."""
    if not parts.given("joint.paste_change"):
        return 1.0
    change = parts.number("joint.paste_change")
    parts.warn(
        "outside-range",
        f"Paste changes beyond {stated_percent(paste.LARGEST_MEASURED_CHANGE)} have not been "
        "measured.",
        np.abs(change) > paste.LARGEST_MEASURED_CHANGE,
    )
    has_ball = parts.family in (*BALL_ARRAYS, "column-array")
    share = paste.BALL_PASTE_SHARE if has_ball else paste.LEADLESS_PASTE_SHARE
    return paste.height_factor(paste_change=change, paste_share=share)


def _ball_diameter(parts: PartBatch) -> Input:
    if parts.given("joint.pad_diameter", "joint.board_pad_diameter"):
        return assumed(parts.number("joint.pad_diameter") / _PAD_PER_BALL, "the pad over 0.8")
    return assumed(BALL_PER_PITCH * parts.number("pitch"), "0.6 of the pitch")


def _pad_diameter(parts: PartBatch) -> Input:
    if parts.given("joint.board_pad_diameter"):
        return assumed(parts.number("joint.board_pad_diameter"), "as on the board")
    if parts.family == "lga":
        return assumed(0.55 * parts.number("pitch"), "0.55 of the pitch")
    return assumed(_PAD_PER_BALL * parts.number("joint.ball_diameter"), "0.8 of the ball")


def _standoff(parts: PartBatch) -> Input:
    if parts.family not in BALL_ARRAYS:
        return assumed(_STANDOFFS[parts.family])
    height = segment_height(
        _SOLDER_PER_BALL * ball_volume(parts.number("joint.ball_diameter")),
        top_radius=parts.number("joint.pad_diameter") / 2,
        bottom_radius=parts.number("joint.board_pad_diameter") / 2,
    )
    return derived(height, "1.1 balls of solder between the pads (Goldmann 1969)")


def _width(parts: PartBatch) -> Input:
    if parts.family in TWO_TERMINAL:
        return derived(chip_sides(parts)[1], "the part's width")
    if parts.family in LEADED and (parts.given("lead.width") or has_typical(parts, "lead.width")):
        return derived(parts.number("lead.width"), "the lead's width")
    if has_tab(parts):
        return derived(np.minimum(*parts.sides("tab")), "the tab's width")
    if has_end_lands(parts, "lands.width") and (
        not parts.given("neutral_distance") or parts.holds(parts.number("joints") == 2)
    ):
        return end_width(parts)
    if parts.family == "qfn" and parts.holds(_is_coarse_row(parts.number("pitch"))):
        return _terminal_width(parts)
    share = 0.44 if parts.family in LEADED else 0.5
    return assumed(share * parts.number("pitch"), f"{share} of the pitch")


def _is_coarse_row(pitch: Array) -> Mask:
    """At a still wider pitch, each land is several terminals on one pad."""
    return (pitch > 0.6 * MM) & (pitch < 1.3 * MM)


def usual_terminal_width(pitch: Array) -> Array:
    """Return the width of a terminal of a QFN on a frame of the usual thickness.

    JEDEC MO-220 and MO-229 have 0.3 mm at a pitch of 0.65 mm, and 0.4 mm at 1.27 (recalled).
    """
    return np.where(_is_coarse_row(pitch), 0.2 * MM + 0.16 * pitch, pitch / 2)


def _terminal_width(parts: PartBatch) -> Input:
    pitch, frame = parts.number("pitch"), parts.number("substrate_thickness")
    usual = np.maximum(usual_terminal_width(pitch), _TERMINAL_PER_FRAME * frame)
    return assumed(np.minimum(usual, pitch / 2), "a usual terminal at this pitch")


def _length(parts: PartBatch) -> Input:
    if has_tab(parts):
        return derived(parts.number("neutral_distance"), "from the tab's centre to its corner")
    if parts.family == "chip":
        terminal = np.interp(chip_sides(parts)[0], _CHIP_LENGTHS, _CHIP_TERMINALS)
        return Input(terminal, "catalog", "terminal of a thick-film resistor of this length")
    if parts.family == "led":
        return assumed(0.3 * chip_sides(parts)[0], "0.3 of the length")
    if parts.family == "lccc":
        return assumed(np.minimum(1.2 * MM, parts.number("neutral_distance") / 2))
    return assumed(0.5 * MM)


def _area(parts: PartBatch) -> Input:
    if parts.family in AREA_ARRAYS:
        pads = parts.number("joint.pad_diameter"), parts.number("joint.board_pad_diameter")
        return derived(np.pi / 4 * np.minimum(*pads) ** 2, "the smaller pad")
    return derived(parts.number("joint.width") * parts.number("joint.length"), "width times length")


def _fillet_height(parts: PartBatch) -> Input:
    if parts.family in TWO_TERMINAL:
        return assumed(resistor_height(parts) / 2, "half the height of a resistor of this length")
    if parts.family == "qfn":
        return assumed(parts.number("substrate_thickness") / 2, "half the lead frame")
    return assumed(0.6 * MM, "the carriers of Clech 1996 have 0.53 to 0.84 mm")


def _fillet_length(parts: PartBatch) -> Input:
    if parts.family in TWO_TERMINAL:
        return assumed(np.interp(chip_sides(parts)[0], _CHIP_LENGTHS, _CHIP_TOES))
    if parts.family == "qfn":
        return assumed(0.3 * MM)
    return assumed(parts.number("fillet.height"), "as long as it is high")


def _exposed_pad_size(parts: PartBatch) -> Input:
    margin = 2 * (parts.number("joint.length") + _PAD_CLEARANCE)
    first, second = parts.sides("body")
    if is_two_sided(parts):
        # The lands lie along the longer sides, or of a square body, along the first.
        along, is_first = 2 * _PAD_CLEARANCE, first >= second
        margins = np.where(is_first, along, margin), np.where(is_first, margin, along)
    else:
        margins = margin, margin
    sides = np.maximum(size(first - margins[0], second - margins[1]), 0.1 * MM)
    return assumed(sides, "0.3 mm clear of the lands")


def _fillet_area(parts: PartBatch) -> Input:
    section = parts.number("joint.width") * parts.number("fillet.height")
    return assumed(_FILLET_AREA_SHARE * section, "0.6 of width times fillet height")


RULES: dict[str, Rule] = {
    "joint.ball_diameter": _ball_diameter,
    "joint.pad_diameter": _pad_diameter,
    "joint.board_pad_diameter": lambda parts: assumed(
        parts.number("joint.pad_diameter"), "as on the package"
    ),
    "joint.standoff": _standoff,
    "joint.width": _width,
    "joint.length": _length,
    "joint.area": _area,
    "fillet.height": _fillet_height,
    "fillet.length": _fillet_length,
    "exposed_pad_size": _exposed_pad_size,
    "fillet.area": _fillet_area,
}
