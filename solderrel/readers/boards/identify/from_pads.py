"""A package of a known kind, measured by its pads."""

import math
from dataclasses import replace

from solderrel.catalog.entries import Entry
from solderrel.catalog.outlines.styles import Style
from solderrel.catalog.part_kinds import family_of, is_housed
from solderrel.design.families import AREA_ARRAYS, TWO_TERMINAL
from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Point
from solderrel.readers.boards.identify.bodies import body_on_pads
from solderrel.readers.boards.identify.chips import chip_size, end_lands
from solderrel.readers.boards.identify.from_names import (
    chip_package,
    coded_body,
    from_names,
    package_name,
    style_for,
    with_power_leads,
)
from solderrel.readers.boards.identify.package import BodySource, Package
from solderrel.readers.boards.identify.signs import signs_of
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.units import MM

_NARROWEST_HOUSING = 0.5 * MM


def from_pads(subject: FootprintFacts, pattern: PadPattern, kind: Entry) -> Package | None:
    """Return the package, or None for a single land where the kind needs more."""
    size, family = chip_size(subject), family_of(kind)
    if is_housed(kind) and pattern.joints:
        package = _housed(subject, pattern, kind)
    elif size is None:
        return None
    elif family == "chip" or (family in TWO_TERMINAL and pattern.arrangement == "pair"):
        package = replace(chip_package(kind, size), upright=end_lands(pattern).axis == 1)
    else:
        package = _outlined(subject, pattern, kind)
    if kind.name == "power-qfn" and 3 <= len(pattern.joints) < 7:
        style = style_for(subject, kind)
        usual = replace(package, pitch=style.pitch and style.pitch * MM, centre=pattern.extent[:2])
        return with_power_leads(usual)
    return _measured(package, pattern)


def bare_package(subject: FootprintFacts, pattern: PadPattern, kind: Entry | None) -> Package:
    """Return the measurements of a footprint of no known family."""
    body, source = body_on_pads(subject, pattern, "qfn")
    return _measured(Package(kind, body=body, body_source=source), pattern)


def _measured(package: Package, pattern: PadPattern) -> Package:
    (x, y), pad = pattern.centres[:2], pattern.usual_pad
    return replace(
        package,
        joints=len(pattern.joints),
        pitch=pattern.pitch or None,
        neutral_distance=pattern.neutral_distance or None,
        pad=(max(pad.width, pad.height), min(pad.width, pad.height)) if pad.area else None,
        joint_positions=tuple((pad.x - x, pad.y - y) for pad in pattern.joints),
        centre=(x, y),
    )


def _housed(subject: FootprintFacts, pattern: PadPattern, kind: Entry) -> Package:
    """A housing may overhang its lands by far, and they need follow no pattern."""
    drawn = subject.footprint.body or (subject.drawn.box if subject.drawn else None)
    source: BodySource = "outline" if drawn and min(drawn[2:]) >= _NARROWEST_HOUSING else "pads"
    box = drawn if drawn and source == "outline" else pattern.extent
    name = style_for(subject, kind).name
    return Package(kind, name, body=(box.width, box.height), body_source=source)


def _outlined(subject: FootprintFacts, pattern: PadPattern, kind: Entry) -> Package:
    style, family, count = style_for(subject, kind), family_of(kind), len(pattern.joints)
    body, source = _body(subject, pattern, kind, style)
    name = package_name(kind, style, count)
    package = Package(kind, name, body=body, body_source=source)
    if family in AREA_ARRAYS:
        is_masked = pattern.usual_pad.mask_defined
        return replace(package, pad_diameter=_pad_diameter(pattern), mask_defined=is_masked)
    has_pad = bool(pattern.exposed) or ("exposed_pad" in kind.inputs and kind["exposed_pad"])
    return replace(
        package,
        sides=2 if pattern.rows_along or style.sides == 2 or count < 8 else 4,
        exposed_pad=has_pad if family == "qfn" else None,
    )


def _body(
    subject: FootprintFacts, pattern: PadPattern, kind: Entry, style: Style
) -> tuple[Point, BodySource]:
    family, drawn = family_of(kind), subject.drawn
    standard = coded_body(subject, kind)
    # Digits in a part number may only look like a size.
    if standard and not 0.5 < max(standard) / max(*pattern.extent[2:], MM) < 1.4:
        standard = None
    # Makers number a tab's leads differently.
    if style.body and (style.joints == len(pattern.joints) or "tab" in signs_of(kind).clues):
        standard = style.body[0] * MM, style.body[1] * MM
    # Gull-wing leads reach out from the body, so an outline that reaches their lands is not it.
    has_wings = "lands-beyond-body" in _favoured(kind)
    body, source = body_on_pads(
        subject,
        pattern,
        family,
        standard=standard,
        likely=_likely_body(subject, pattern, kind),
        is_drawn=not (drawn and has_wings and _reaches_lands(drawn.sides, pattern)),
    )
    if source == "pads" and "square-body" in _favoured(kind):
        return (max(body) / kind["lands.span"],) * 2, source
    return body, source


def _reaches_lands(sides: Point, pattern: PadPattern) -> bool:
    return all(side > span for side, span in zip(sides, pattern.centres[2:], strict=True))


def _likely_body(subject: FootprintFacts, pattern: PadPattern, kind: Entry) -> Point | None:
    """Return a size that a name seems to give, unless it only counts an array's rows."""
    is_named = subject.style_of(kind.name) or subject.role in ("crystal", "inductor")
    named = from_names(subject, kind) if is_named else None
    if not (named and named.body):
        return None
    if family_of(kind) not in AREA_ARRAYS or not pattern.pitch:
        return named.body
    rows = sorted(round(span / pattern.pitch) + 1 for span in pattern.centres[2:])
    counts_rows = rows == sorted(round(side / MM, 3) for side in named.body)
    return None if counts_rows else named.body


def _favoured(kind: Entry) -> list[str]:
    return [clue for clue, weight in signs_of(kind).clues.items() if weight > 0]


def _pad_diameter(pattern: PadPattern) -> float | None:
    """Return the round land of the same area; a long one would then touch its neighbour."""
    pad = pattern.usual_pad
    area = pad._replace(width=pad.wetted[0], height=pad.wetted[1]).area
    return min(math.sqrt(4 * area / math.pi), 0.75 * pattern.pitch) or None
