"""What each footprint is: by its pads first, and by its names where pads cannot tell."""

from typing import NamedTuple

from solderrel.errors import quote
from solderrel.readers.boards.formats.geometry import Pattern, pattern_of
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.identify import chip_sizes, roles
from solderrel.readers.boards.identify.from_names import from_names
from solderrel.readers.boards.identify.from_pads import bare_package, from_pads
from solderrel.readers.boards.identify.package import Package, Skip
from solderrel.readers.boards.identify.styles import style_in

_THROUGH_HOLE = Skip("through-hole", "its pins are soldered in holes")
_COMPONENTS = ("resistor", "capacitor", "inductor", "fuse", "led", "diode", "semiconductor")


class Verdict(NamedTuple):
    """A skipped footprint keeps whatever is known of its package, for an override to build on."""

    package: Package | None
    skip: Skip | None = None


def classify(footprint: Footprint) -> Verdict:
    """Return a footprint's package, or why it would have no life to assess even if fitted."""
    if footprint.pads is None:
        return _by_names(footprint)
    return _by_pads(footprint, pattern_of(footprint.pads))


def _by_pads(footprint: Footprint, pattern: Pattern) -> Verdict:
    role = roles.role_of(footprint)
    bare = bare_package(footprint, pattern) if pattern.joints else None
    if feature := _non_part(footprint, pattern, role):
        return Verdict(bare, Skip("no-joint", feature))
    if not pattern.joints and not pattern.pins:
        return Verdict(None, Skip("unassessed", "a part on pads that are marked to take no solder"))
    if pattern.through_hole:
        return Verdict(bare, _THROUGH_HOLE)
    modelled = (
        role not in roles.UNMODELLED or role == "switch" or _on_chip_lands(footprint, pattern)
    )
    package = from_pads(footprint, pattern, role) if modelled else None
    if package:
        return Verdict(package)
    unknown = f"the pads of {quote(roles.short_name(footprint))} follow no known package"
    return Verdict(bare, Skip("unassessed", roles.UNMODELLED.get(role, unknown)))


def _on_chip_lands(footprint: Footprint, pattern: Pattern) -> bool:
    """A link with a connector's letter is still a chip."""
    name = roles.short_name(footprint)
    return (
        pattern.arrangement == "pair" and name.startswith("R") and bool(chip_sizes.codes_in(name))
    )


def _non_part(footprint: Footprint, pattern: Pattern, role: roles.Role) -> str:
    """Name the board feature that a footprint is. A lack of paste alone proves nothing."""
    lands = len(pattern.joints)
    unsoldered = not footprint.pasted or lands <= 1
    feature = roles.non_part(footprint, by_letters=unsoldered)
    is_connector = role == "connector" and len({pin.number for pin in pattern.pins}) > 2
    if feature and not is_connector and (unsoldered or role not in _COMPONENTS):
        return feature
    is_bought = footprint.in_bom and role in ("resistor", "capacitor", "diode", "led")
    if not lands and not pattern.pins and not (is_bought and footprint.pads):
        return "bare contacts that take no solder" if footprint.pads else "a drawing with no pads"
    if footprint.pasted or pattern.pins or not lands:
        return ""
    is_package = style_in(footprint.name) or chip_sizes.codes_in(roles.short_name(footprint))
    if is_package or (pattern.arrangement == "array" and pattern.has_ball_names):
        return ""
    is_link = roles.letters(footprint.ref) == "JP"
    if lands == 1 or is_link or (not footprint.in_bom and role not in _COMPONENTS):
        return "bare pads with no solder paste"
    return ""


def _by_names(footprint: Footprint) -> Verdict:
    role = roles.role_of(footprint)
    package = None if role in roles.UNMODELLED else from_names(footprint, role)
    feature = roles.non_part(footprint, by_letters=True)
    if feature and not (package and role in _COMPONENTS):
        return Verdict(package, Skip("no-joint", feature))
    # The numbers in a wire-ended part's name would pass for a chip's size.
    has_wires = role not in ("semiconductor", "") and roles.named_through_hole(footprint)
    if package and (not has_wires or chip_sizes.sizes_offered(footprint.name)):
        return Verdict(package)
    if footprint.through_hole:
        return Verdict(None, Skip("through-hole", "the file says that it is not surface-mounted"))
    if roles.named_through_hole(footprint):
        return Verdict(None, Skip("through-hole", "its footprint's name says so"))
    if footprint.name:
        unknown = f"the name {quote(roles.short_name(footprint))} gives no package and size"
    else:
        unknown = "no file names its package: add a bill of materials with --bom"
    return Verdict(None, Skip("unassessed", roles.UNMODELLED.get(role, unknown)))
