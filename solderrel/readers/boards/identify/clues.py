"""What a footprint's lands, drawing, height and value show, each under the name that kinds use.

The limits are assumed, from common land patterns.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from solderrel.catalog.outlines import chip_sizes
from solderrel.catalog.outlines.named_sizes import array_elements, stated_body, tantalum_case
from solderrel.catalog.outlines.styles import style_in
from solderrel.errors import quote
from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Pad
from solderrel.readers.boards.formats.references import letters
from solderrel.readers.boards.identify.chips import ChipSize, chip_size, end_lands
from solderrel.readers.boards.identify.drawings import encloses
from solderrel.readers.boards.identify.roles import PASSIVE
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.readers.boards.identify.values import Value, coded_milliohms, value_of, value_within
from solderrel.units import MM

Clues = Iterator[tuple[str, str]]
"""Each clue's name, and the same in words."""

_POLARISED = re.compile(
    r"(?<![A-Z])(?<!NON.)(?:ELECTROL|POLARI[SZ]ED|C?POL\b)|-W[\d.]+(?:-R)?-[RF]D\b", re.IGNORECASE
)
"""EasyEDA ends the name of a polarised part with its direction."""
_ANY_BGA = re.compile(r"(?<![A-Z])BGA", re.IGNORECASE)
_FREQUENCY = re.compile(r"\d ?[KM]HZ", re.IGNORECASE)
_WATCH = re.compile(r"32[.,]?768|32 ?K|\.327", re.IGNORECASE)
_NARROWEST_SOJ, _WIDEST_SOJ = 6 * MM, 11 * MM
_NARROWEST_HEEL = 0.6 * MM
"""From a centre pad to the land of a gull wing, which must clear the body's edge."""
_LARGEST_QFN = 14 * MM
_LARGEST_CERAMIC_CAPACITOR = 6.5 * MM
_SMALLEST_POWER_DFN, _LARGEST_SOT, _LARGEST_CERAMIC_CASE = 2.9 * MM, 4.6 * MM, 5.8 * MM
"""The last is between the centres of the lands."""
_DUMMY_HEIGHT, _TALLEST_BARE_DIE = 0.2 * MM, 0.76 * MM
_LARGEST_PLATED_DRUM = 8.5 * MM
_FEW_MILLIOHMS, _LOWEST_FILM = 5e-3, 10e-3
"""Common film resistors end at 10 milliohms. Foils on ceramic go lower, but are rare."""


def clues_of(subject: FootprintFacts) -> dict[str, str]:
    """Return all the clues that a footprint gives."""
    pattern, size = subject.pattern, chip_size(subject)
    clues = dict(_of_value(subject, size))
    if subject.role == "capacitor" and any(_POLARISED.search(t.text) for t in subject.texts):
        clues["polarised"] = "called polarised"
    if subject.role == "network":
        clues["network"] = subject.roles["network"].words
    if array_elements(subject.name) and subject.role != "led":
        clues["chip-elements"] = f"footprint {quote(subject.name)}"
    if size and (pattern is None or len(pattern.joints) in (2, 4)):
        clues.update(_of_chip_size(subject, size))
    if size and subject.role in ("inductor", "transformer"):
        is_wound_twice = len(pattern.joints) > 2 if pattern else subject.role == "transformer"
        if is_wound_twice:
            clues["several-windings"] = "more than two terminals"
    clues.update(_of_letters(subject, size))
    if pattern and pattern.joints:
        clues["several-lands" if size else "one-land"] = "several lands" if size else "one land"
    if pattern is None or not size:
        return clues
    clues.update(_of_arrangement(pattern))
    if pattern.arrangement == "array":
        clues.update(_of_array(pattern))
        if "die-sized" in clues and _is_too_slight_for_laminate(subject, pattern):
            clues["slight"] = "too thin, or too few balls, for a laminate"
        if "die-sized" in clues and _is_loosely_a_bga(subject):
            clues["any-bga"] = "a name that is also given to bare dies"
    elif _is_regular(subject, pattern):
        clues.update(_of_perimeter(subject, pattern))
    if pattern.arrangement == "pair":
        clues.update(_of_end_lands(subject, pattern, size))
    if has_mating_rows(subject, pattern):
        clues["mating-rows"] = "double rows of fine lands, as of board-to-board connectors"
    return clues


def _of_value(subject: FootprintFacts, size: ChipSize | None) -> Clues:
    footprint = subject.footprint
    value = value_of(footprint.value)
    words = f"value {quote(footprint.value)}"
    if subject.role == "capacitor" and value and value.amount < 0.1:
        if value.amount < 0.1e-6:
            yield "small-capacitance", words
        elif value.amount > 330e-6:
            yield "large-capacitance", words
    if subject.role not in ("resistor", "unknown"):
        return
    if value is None or value.unit not in ("ohm", ""):
        value, words = _resistance_in_texts(subject)
    if value is None or not value.amount:
        return
    # On a small chip, "1m" is as often a megohm in the wrong case.
    is_small = size is not None and size.body[0] < 2.5 * MM
    may_be_megohms = is_small and not value.unit and "m" in footprint.value
    if value.amount >= 1:
        yield "film-value", words
    elif value.amount >= _LOWEST_FILM or may_be_megohms:
        if may_be_megohms or (value.amount <= 0.2 and not is_small):
            yield "low-value", words
    else:
        yield "few-milliohms" if value.amount <= _FEW_MILLIOHMS else "milliohms", words


def _resistance_in_texts(subject: FootprintFacts) -> tuple[Value | None, str]:
    written, number = subject.footprint.value, subject.footprint.part_number
    short = value_of(written[2:]) if written.startswith("R_") else None
    if value := value_within(written, "ohm") or short or coded_milliohms(written):
        return value, f"value {quote(written)}"
    if value := value_within(subject.text_of("description"), "ohm"):
        return value, "the resistance in its description"
    return coded_milliohms(number), f"part number {quote(number)}"


def _of_letters(subject: FootprintFacts, size: ChipSize | None) -> Clues:
    """Some references stand for several things, and tell one only with the lands or the size."""
    prefix = next(iter(letters(subject.footprint.ref)), "")
    count = len(subject.pattern.joints) if subject.pattern else 0
    length, words = max(size.body) if size else 0.0, f"reference {prefix}"
    if prefix in ("Q", "T", "VT", "M") and (style := subject.style_of("qfn")) and style.sides == 2:
        stated = (max(stated_body(each.text) or (0,)) for each in subject.texts)
        if (length or max(stated)) >= _SMALLEST_POWER_DFN:
            yield "transistor-in-dfn", words
    if subject.role == "resistor" and count == 3 and not subject.style_of("power-tab"):
        yield "wiper", "a resistor with three lands"
    if subject.role != "unknown":
        return
    if prefix == "T" and count >= 4 and length > _LARGEST_SOT:
        yield "transformer-letter", words
    elif prefix in ("FL", "FLT", "FIL", "BAL", "Z") and count != 2:
        yield "filter-letter", words
    elif prefix == "VR" and count == 3 and value_of(subject.footprint.value):
        yield "wiper", "a resistance with three lands"


def _is_too_slight_for_laminate(subject: FootprintFacts, pattern: PadPattern) -> bool:
    height = subject.footprint.height or 0.0
    return len(pattern.joints) < 9 or _DUMMY_HEIGHT < height <= _TALLEST_BARE_DIE


def _of_chip_size(subject: FootprintFacts, size: ChipSize) -> Clues:
    length, width = size.body
    if size.is_named:
        yield "size-code", f"size {size.code}"
        if subject.name.startswith("R") and subject.pattern:
            yield "chip-link", "a resistor's footprint"
    elif not size.code and max(size.body) > _LARGEST_CERAMIC_CAPACITOR:
        yield "no-chip-size", "larger than the usual chips"
    if max(size.body) > _LARGEST_PLATED_DRUM:
        yield "over-drum-size", "larger than cores with plated terminals"
    # A can's name gives its diameter and then its height.
    widest = 1.18 if subject.pattern else 3
    if not size.code and length > 3 * MM and 0.85 < width / length < widest:
        yield "square-body", "a square body"
    if subject.role == "capacitor" and tantalum_case(subject.name):
        yield "moulded-case", f"footprint {quote(subject.name)}"
    height = subject.footprint.height or 0.0
    if max(3.3 * MM, 0.6 * length) < height < 4 * length:
        yield "tall", f"{height / MM:.3g} mm high"


def _of_arrangement(pattern: PadPattern) -> Clues:
    count = len(pattern.joints)
    if pattern.arrangement == "pair":
        yield "two-lands", "two lands"
    elif pattern.arrangement == "rows":
        yield "two-rows", "two rows of lands"
    elif pattern.arrangement == "ring":
        yield "ring", "lands around its edges"
        if count >= 12 and min(pattern.lands_by_side) >= 2:
            yield "four-sides", "lands on four sides"
    if count == 4:
        yield "four-lands", "four lands"
        if pattern.has_sense_lands:
            yield "sense-lands", "sense lands beside its terminals"
        else:
            yield "equal-lands", "four like lands"
    if pattern.has_ball_names:
        yield "ball-names", "lands named like balls"


def _of_array(pattern: PadPattern) -> Clues:
    if not (pattern.has_balls or pattern.has_ball_names):
        yield "land-grid", "a grid of square lands"
        return
    yield "ball-grid", "a grid of balls"
    span, pitch = max(pattern.centres[2:]), pattern.pitch
    if pitch >= 0.55 * MM:
        yield "coarse-balls", "a coarse pitch"
    elif span <= (6 * MM if pitch < 0.45 * MM else 3 * MM):
        yield "die-sized", "a small, fine grid"
    elif span <= 7 * MM:
        yield "fine-balls", "a fine grid"
    if len(pattern.joints) > 700:
        yield "many-balls", "over 700 balls"


def _is_loosely_a_bga(subject: FootprintFacts) -> bool:
    """Tell a plain "BGA" in the footprint's name, or any sort in a text that is often borrowed."""
    if style_in(subject.name):
        return bool(_ANY_BGA.search(subject.name))
    return subject.style_of("plastic-bga") is not None


def _is_regular(subject: FootprintFacts, pattern: PadPattern) -> bool:
    """Tell whether the lands are even enough to show a package that no name gives."""
    count, pad = len(pattern.joints), pattern.usual_pad
    alike = sum(0.5 * pad.area <= other.area <= 2 * pad.area for other in pattern.joints)
    one_row = count > 2 and min(pattern.centres[2:]) < pattern.pitch / 4
    is_uneven = count > 8 and 4 * alike < 3 * count
    is_soldered = subject.footprint.pasted or subject.role != "unknown"
    return is_soldered and not (
        pattern.pins or one_row or is_uneven or pattern.pitch > _LARGEST_QFN
    )


def _of_perimeter(subject: FootprintFacts, pattern: PadPattern) -> Clues:
    count, pad, drawn = len(pattern.joints), pattern.usual_pad, subject.drawn
    land = max(pad.width, pad.height)
    tab = max(pattern.joints + pattern.exposed, key=lambda other: other.area)
    if count <= 9 and tab in pattern.joints and tab.area > max(3 * pad.area, 8 * MM**2):
        yield "tab", "one large land"
        is_apart = min(_clearance(tab, pattern), land) > 1.5 * MM
        yield ("tab-apart", "leads far from it") if is_apart else ("tab-near", "leads close to it")
        return
    if pattern.exposed:
        yield "centre-pad", "a centre pad"
    if count > 2 and land >= 1.2 * MM:
        yield "long-lands", "long lands"
    elif land < 0.95 * MM:
        yield "short-lands", "short lands"
    elif count > 2 and drawn is None:
        yield "middling-lands", "lands of middling length"
    if max(pattern.centres[2:]) > _LARGEST_QFN and count > 8:
        yield "wide-span", "lands far apart"
        if pattern.pitch < 0.85 * MM and land > 2.5 * min(pad.width, pad.height):
            yield "wide-fine-ring", "slender lands at a fine pitch"
    if subject.role == "unknown" and count in (2, 4, 6) and not pattern.exposed:
        yield "unknown-use", "a few lands on a part of no known use"
    if count in (2, 4, 6):
        yield from _of_cases(subject, pattern)
    fewest, next_fewest, *_ = sorted(pattern.lands_by_side)
    if not fewest and next_fewest >= 3 and max(pattern.centres[2:]) > 6 * MM:
        yield "three-sides", "lands on three sides"
    if drawn is None:
        has_four_sides = count >= 12 and min(pattern.lands_by_side) >= 2
        if has_four_sides and pattern.exposed and _clearance(tab, pattern) < _NARROWEST_HEEL:
            yield "no-room-for-leads", "a centre pad close to its lands"
        is_coarse = pattern.pitch > 0.6 * MM and max(pattern.centres[2:]) > 1.75 * MM
        if 3 <= count <= 6 and pattern.rows_along and is_coarse and not pattern.exposed:
            yield "few-lands-apart", "a few lands in two rows, as of a SOT"
        return
    if drawn.has_leads:
        yield "leads-drawn", "leads in its drawing"
    beyond = max(span - side for span, side in zip(pattern.centres[2:], drawn.sides, strict=True))
    # A gull wing's foot stands clear of the body, so its land hardly reaches below it.
    below_body = (land - beyond) / 2
    is_fine = count >= 8 and pattern.pitch < 0.85 * MM
    if is_fine and beyond > 0.3 * MM and below_body > 0.35 * MM and not drawn.has_leads:
        yield "no-room-for-leads", "lands that reach well under its body"
    elif beyond > 0.3 * MM:
        yield "lands-beyond-body", "lands beyond its body"
    elif encloses(drawn.sides, pattern):
        yield "lands-within-outline", "lands wholly inside its outline"
    else:
        yield "lands-under-edge", "lands under its edges"
    if count <= 8 and not pattern.exposed and -0.05 * MM < beyond < 0.7 * MM:
        yield "few-leads-close", "a few lands close by its body"
    rows_apart = pattern.centres[2 if pattern.rows_along == "y" else 3]
    is_soj = rows_apart > _NARROWEST_SOJ and min(pattern.centres[2:]) < _WIDEST_SOJ
    has_pitch = count >= 14 and abs(pattern.pitch - 1.27 * MM) < 0.02 * MM
    is_j_sized = is_soj or min(pattern.lands_by_side) > 2
    if is_j_sized and has_pitch and beyond < 0.3 * MM and land > 1.2 * MM:
        yield "j-lands", "long lands at 1.27 mm under its edges"


def _of_cases(subject: FootprintFacts, pattern: PadPattern) -> Clues:
    """Crystals and oscillators have two, four or six lands."""
    value, pad, count = subject.footprint.value, pattern.usual_pad, len(pattern.joints)
    across, along = sorted(pattern.centres[2:])
    if subject.role not in PASSIVE and _FREQUENCY.search(value):
        yield "frequency", f"value {quote(value)}"
    if count == 4 and along > 5.3 * MM and _WATCH.search(value):
        yield "long-watch-crystal", "a watch crystal larger than the ceramic ones"
    narrow, long = sorted((pad.width, pad.height))
    is_broad = narrow >= 0.75 * MM and long < 1.8 * narrow
    is_even = all(other.area < 1.15 * pad.area for other in pattern.joints + pattern.exposed)
    is_compact = along < min(2.2 * across, _LARGEST_CERAMIC_CASE)
    if is_broad and is_even and is_compact and not (subject.drawn and subject.drawn.has_leads):
        yield "case-lands", "a few broad lands, as under a ceramic case"


def _clearance(tab: Pad, pattern: PadPattern) -> float:
    """Return the clear distance from a tab to the nearest other land."""
    return min(
        max(
            abs(pad.x - tab.x) - (pad.width + tab.width) / 2,
            abs(pad.y - tab.y) - (pad.height + tab.height) / 2,
        )
        for pad in pattern.joints
        if pad is not tab
    )


def _of_end_lands(subject: FootprintFacts, pattern: PadPattern, size: ChipSize) -> Clues:
    lands, drawn = end_lands(pattern), subject.drawn
    # A chip's terminals are as wide as it is; those of a moulded case are narrower.
    is_narrow = lands.across < 0.92 * size.body[1]
    if drawn and drawn.is_round:
        yield "round-body", "a round body"
    elif drawn and drawn.has_cut_corner:
        yield "cut-corner", "a corner that marks its polarity"
    if not size.is_named and lands.span > 4 * MM and lands.span - lands.gap > 3.2 * lands.across:
        yield "strip-lands", "long, narrow lands"
    if lands.across > max(size.body[1], 2 * (lands.span - lands.gap)):
        yield "wide-lands", "lands right across its ends"
    if is_narrow and not size.is_named:
        yield "narrow-lands", "lands narrower than its body"
    elif size.code and chip_sizes.fits(size.code, gap=lands.gap, span=lands.span):
        yield "chip-lands", f"the lands of size {size.code}"
        if subject.role == "diode" and not size.is_named and not drawn and lands.spacing < 3.4 * MM:
            yield "small-diode", "a small diode that no name calls a chip"
    if lands.spacing > 3.4 * MM and lands.across >= 1.4 * MM and not size.is_named:
        yield "large-end-lands", "two large lands"


def has_mating_rows(subject: FootprintFacts, pattern: PadPattern) -> bool:
    """Tell two narrow double rows far apart, or one below a far larger board."""
    if len(pattern.joints) < 20 or pattern.pitch > 1.05 * MM or pattern.has_balls:
        return False
    for axis, lines in enumerate(pattern.lines):
        gaps = [second - first for first, second in pairwise(lines)]
        if len(gaps) == 3 and gaps[1] > max(2 * gaps[0], 2 * gaps[2], 6 * MM):
            return True
        body = subject.footprint.body
        if len(gaps) == 1 and body and body[2 + axis] > max(3 * gaps[0], 12 * MM):
            return True
    return False
