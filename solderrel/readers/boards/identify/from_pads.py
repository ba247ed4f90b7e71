"""A package from its pads. Names settle only what pads cannot show."""

import math
from dataclasses import replace

from solderrel.design.families import AREA_ARRAYS, LEADED
from solderrel.readers.boards.formats.geometry import Pattern
from solderrel.readers.boards.formats.layout import Footprint, Point
from solderrel.readers.boards.identify import chip_sizes, styles
from solderrel.readers.boards.identify.chips import capacitor_style, chip, coded_chip, melf_body
from solderrel.readers.boards.identify.leds import led
from solderrel.readers.boards.identify.named_sizes import body_in
from solderrel.readers.boards.identify.package import BodySource, Package
from solderrel.readers.boards.identify.roles import Role, short_name
from solderrel.readers.boards.identify.styles import Style, style_in
from solderrel.units import MM

_PASSIVE = ("resistor", "capacitor", "inductor", "fuse")
_LARGEST_SWITCH = 8 * MM
_LARGEST_CERAMIC_CRYSTAL = 8.5 * MM
_LARGEST_QFN = 14 * MM
_GUESSED = "No name tells its leads; from the pads it is taken to be {}."


def from_pads(footprint: Footprint, pattern: Pattern, role: Role) -> Package | None:
    """Return the package that the pads show, or None if they follow no known pattern."""
    style = style_in(short_name(footprint)) or style_in(footprint.name)
    if pattern.arrangement == "single":
        return None
    if role == "switch":
        fits = max(pattern.centres[2:]) <= _LARGEST_SWITCH and not pattern.pins
        package = _styled(footprint, pattern, styles.SMALL_SWITCH) if fits else None
    elif pattern.arrangement == "array" and style is not styles.MODULE_STYLE:
        package = _array(footprint, pattern, style)
    elif _is_two_terminal(footprint, pattern, role, style):
        package = _two_terminal(footprint, pattern, role, style)
    elif role == "led" and not _has_j_leads(pattern, style):
        package = led(footprint, *_body(footprint, pattern, "led"))
    else:
        style = _perimeter_style(footprint, pattern, role, style)
        package = _styled(footprint, pattern, style) if style else None
    return measured(package, pattern) if package else None


def measured(package: Package, pattern: Pattern) -> Package:
    """Add to a package what its pads measure, whatever its family."""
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


def bare_package(footprint: Footprint, pattern: Pattern) -> Package:
    """Return the measurements of a footprint of no known family."""
    body, source = _body(footprint, pattern, "qfn")
    return measured(Package("", body=body, body_source=source), pattern)


def _array(footprint: Footprint, pattern: Pattern, style: Style | None) -> Package:
    style = style or style_in(footprint.description)
    if style and style.family == "qfn":
        return _styled(footprint, pattern, style)
    style = styles.array_style(style, footprint.value)
    named = style.family if style and style.family in AREA_ARRAYS else ""
    span = max(pattern.centres[2:])
    die_sized = span <= (6 * MM if pattern.pitch < 0.45 * MM else 3 * MM)
    if named:
        family = named
    elif not (pattern.has_balls or pattern.has_ball_names):
        family = "lga"
    else:
        family = "wlcsp" if die_sized and pattern.pitch < 0.55 * MM else "plastic-bga"
    body, source = _body(footprint, pattern, family)
    name = next(each.name for each in styles.STYLES if each.family == family)
    return Package(
        family,
        f"{name}-{len(pattern.joints)}",
        body=body,
        body_source=source,
        pad_diameter=_pad_diameter(pattern),
    )


def _pad_diameter(pattern: Pattern) -> float | None:
    """Return the round land of the same area; a long one would then touch its neighbour."""
    return min(math.sqrt(4 * pattern.usual_pad.area / math.pi), 0.75 * pattern.pitch) or None


def _is_two_terminal(
    footprint: Footprint, pattern: Pattern, role: Role, style: Style | None
) -> bool:
    if style and style.family != "lga":
        return False
    if pattern.arrangement == "pair":
        return role != "crystal"
    # A four-wire resistor has two sense pads beside its terminals.
    name = footprint.name.upper()
    is_sensed = role == "resistor" and ("SHUNT" in name or "KELVIN" in name)
    return len(pattern.joints) == 4 and (
        is_sensed or bool(role == "resistor" and _codes(footprint))
    )


def _has_j_leads(pattern: Pattern, style: Style | None) -> bool:
    return bool(style and style.family == "j-lead" and max(pattern.extent[2:]) > 2.5 * MM)


def _codes(footprint: Footprint) -> list[str]:
    return chip_sizes.codes_in(short_name(footprint))


def _two_terminal(
    footprint: Footprint, pattern: Pattern, role: Role, style: Style | None
) -> Package | None:
    along = 0 if pattern.centres.width >= pattern.centres.height else 1
    span, across = pattern.extent[2 + along], pattern.extent[3 - along]
    spacing = pattern.centres[2 + along]
    gap = 2 * spacing - span if len(pattern.joints) == 2 else 0.0
    fitting = [code for code in _codes(footprint) if chip_sizes.fits(code, gap=gap, span=span)]
    offered = [code for code in chip_sizes.sizes_offered(footprint.name) if code in fitting]
    if fitting:
        package = coded_chip(footprint, role, (offered or fitting)[0])
    elif melf := melf_body(footprint.name):
        package = chip(footprint, role, "", melf, "name")
    elif role not in (*_PASSIVE, "led") and not (role == "" and spacing < 3 * MM):
        style = _perimeter_style(footprint, pattern, role, style)
        return _styled(footprint, pattern, style) if style else None
    else:
        body, source = _body(footprint, pattern, "chip")
        body = (body[along], body[1 - along])
        # An outline longer than the lands' span is a keep-out: the terminals would miss them.
        if source == "pads" or (role in ("resistor", "capacitor") and span < body[0] < 4 * MM):
            source = "pads"
            body = (spacing + 0.1 * span, max(0.9 * across, 0.1 * MM))
        tolerance = 0.25 if source == "pads" else 0.1
        code = "" if role == "inductor" else chip_sizes.nearest_code(body, tolerance)
        if role == "capacitor" and not code and (moulded := capacitor_style(footprint.name, body)):
            return _styled(footprint, pattern, moulded)
        package = chip(footprint, role, code, chip_sizes.size_of(code) if code else body, source)
    return replace(package, upright=along == 1)


def _perimeter_style(
    footprint: Footprint, pattern: Pattern, role: Role, style: Style | None
) -> Style | None:
    """Return the style of a part whose joints lie along its edges."""
    size = max(pattern.extent[2:])
    if style is None and role not in _PASSIVE:
        style = style_in(footprint.description)
    if style is styles.CRYSTAL or (style is None and role == "crystal"):
        is_ceramic = max(_body(footprint, pattern, "lccc")[0]) <= _LARGEST_CERAMIC_CRYSTAL
        return (
            styles.CRYSTAL if is_ceramic else Style("", "crystal", "gull-wing", caveat=styles.CAN)
        )
    if style and (style.family == "lga" or style.family not in AREA_ARRAYS):
        return style
    if style:
        return style if pattern.has_ball_names else None
    if role == "network" or (role in ("resistor", "capacitor") and size < 7 * MM):
        return styles.ARRAY
    if pattern.pins or role == "inductor" or not (footprint.pasted or role):
        return None
    return _guessed_style(footprint, pattern)


def _guessed_style(footprint: Footprint, pattern: Pattern) -> Style | None:
    """Tell leads from lands under the body by where the pads lie against the outline."""
    count, centres, pad = len(pattern.joints), pattern.centres, pattern.usual_pad
    alike = sum(0.5 * pad.area <= other.area <= 2 * pad.area for other in pattern.joints)
    one_row = count > 2 and min(centres[2:]) < pattern.pitch / 4
    if one_row or pattern.pitch > _LARGEST_QFN or (count > 8 and 4 * alike < 3 * count):
        return None
    largest = max(other.area for other in pattern.joints)
    if count <= 8 and largest > 3 * pad.area and largest > 8 * MM**2:
        if min(_gap_to(pattern, largest), max(pad.width, pad.height)) > 1.5 * MM:
            return Style("", "power tab", "gull-wing", caveat=styles.POWER_TAB)
        return Style("", "power QFN", "qfn", caveat=styles.POWER_FLAT)
    outline = _outline(footprint, pattern)
    if outline:
        leaded = any(
            span > side + 0.3 * MM for span, side in zip(centres[2:], outline, strict=True)
        )
    else:
        leaded = not pattern.exposed and max(pad.width, pad.height) >= 1.0 * MM
    if leaded:
        return Style("", "leaded", "gull-wing", caveat=_GUESSED.format("a gull-wing part"))
    if max(centres[2:]) > _LARGEST_QFN:
        return styles.MODULE_STYLE if count > 8 else None
    return Style("", "leadless", "qfn", caveat=_GUESSED.format("a leadless plastic package"))


def _gap_to(pattern: Pattern, area: float) -> float:
    """Return the clear distance from a tab of that area to the nearest other land."""
    tab = next(pad for pad in pattern.joints if pad.area == area)
    return min(
        max(
            abs(pad.x - tab.x) - (pad.width + tab.width) / 2,
            abs(pad.y - tab.y) - (pad.height + tab.height) / 2,
        )
        for pad in pattern.joints
        if pad is not tab
    )


def _styled(footprint: Footprint, pattern: Pattern, style: Style) -> Package:
    body, source = _body(footprint, pattern, style.family)
    count = len(pattern.joints)
    # A standard's body is the same in every library, where drawn outlines differ or include leads.
    is_standard = style.joints == count or style.caveat == styles.POWER_TAB
    if source != "name" and style.body and is_standard and _could_hold_turned(style.body, pattern):
        body, source = _turned_like((style.body[0] * MM, style.body[1] * MM), body), "name"
    has_tab = style.caveat == styles.POWER_FLAT
    return Package(
        style.family,
        style.name if style.joints or style.caveat else f"{style.name}-{count}",
        body=body,
        body_source=source,
        pad_diameter=_pad_diameter(pattern) if style.family in AREA_ARRAYS else None,
        sides=2 if pattern.rows_along or style.sides == 2 or count < 8 else 4,
        exposed_pad=bool(pattern.exposed) or has_tab if style.family == "qfn" else None,
        substrate="FR-4" if style is styles.MODULE_STYLE else "",
        caveat=style.caveat,
    )


def _body(footprint: Footprint, pattern: Pattern, family: str) -> tuple[Point, BodySource]:
    """Return the body along x and y, from the best source that agrees with the pads."""
    outline = _outline(footprint, pattern)
    named = body_in(short_name(footprint))
    if named and "MM" in footprint.name.upper():
        turned = _turned_like(named, outline or _body_from_pads(pattern, family))
        if _could_hold(turned, pattern):
            return turned, "name"
    if outline:
        return outline, "outline"
    return _body_from_pads(pattern, family), "pads"


def _turned_like(sides: Point, other: Point) -> Point:
    return (max(sides), min(sides)) if other[0] >= other[1] else (min(sides), max(sides))


def _outline(footprint: Footprint, pattern: Pattern) -> Point | None:
    drawn = footprint.body
    return drawn[2:] if drawn and _could_hold(drawn[2:], pattern) else None


def _could_hold(body: Point, pattern: Pattern) -> bool:
    """Tell whether a body of that size could sit on the pads."""
    least = 1.0 if pattern.arrangement == "array" else 0.35
    return all(
        max(least * span, 0.1 * MM) <= side <= 2 * max(pattern.extent[2:]) + 1 * MM
        for side, span in zip(body, pattern.centres[2:], strict=True)
    )


def _could_hold_turned(millimetres: Point, pattern: Pattern) -> bool:
    sides = (millimetres[0] * MM, millimetres[1] * MM)
    return _could_hold(sides, pattern) or _could_hold(sides[::-1], pattern)


def _body_from_pads(pattern: Pattern, family: str) -> Point:
    centres, extent, pad = pattern.centres, pattern.extent, pattern.usual_pad
    if pattern.arrangement == "array":
        margin = pattern.pitch * (1 if family == "wlcsp" else 2)
        sides = [centres.width + margin, centres.height + margin]
    elif family in LEADED:
        foot = max(pad.width, pad.height) if family == "gull-wing" else 0.0
        rows = (pattern.rows_along == "x", pattern.rows_along == "y")
        sides = [
            outer + 0.5 * MM if along_row else max(span - foot, span / 2)
            for span, outer, along_row in zip(centres[2:], extent[2:], rows, strict=True)
        ]
    else:
        sides = [
            (span + 2 * outer) / 3 for span, outer in zip(centres[2:], extent[2:], strict=True)
        ]
    return max(sides[0], 0.1 * MM), max(sides[1], 0.1 * MM)
