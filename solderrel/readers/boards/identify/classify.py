"""What each footprint is: no part at all, or the kind that its evidence best supports."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solderrel.catalog.entries import Entry
from solderrel.catalog.outlines import chip_sizes
from solderrel.catalog.outlines.styles import style_in
from solderrel.catalog.part_kinds import is_housed, is_on_leads
from solderrel.errors import quote
from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.formats.references import letters
from solderrel.readers.boards.identify import roles
from solderrel.readers.boards.identify.chips import chip_size
from solderrel.readers.boards.identify.clues import has_mating_rows
from solderrel.readers.boards.identify.from_names import from_names, style_for
from solderrel.readers.boards.identify.from_pads import bare_package, from_pads
from solderrel.readers.boards.identify.package import Package, Skip
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.readers.boards.identify.weighing import MARGIN, Candidate, candidates
from solderrel.units import MM

_LARGEST_DOT = 0.3 * MM
_FEWEST_FINGERS = 10
"""On each side. A connector that straddles the edge has fewer, or has paste."""
_THROUGH_HOLE = Skip("through-hole", "its pins are soldered in holes")
_PLUGGED_IN = Skip("unassessed", "a module that plugs into connectors that are not listed")
_STACKED = Skip("unassessed", "stacked on another package: no model covers the joints between them")
_NOT_SOLDERED = {
    "socketed": Skip("unassessed", "a part in a socket: no model covers the socket's joints"),
    "wire-bonded": Skip("no-joint", "the file says that it is wire-bonded"),
    "embedded": Skip("no-joint", "the file says that it is embedded in the board"),
}


class Verdict(NamedTuple):
    """A skipped footprint keeps whatever is known of its package, for an override to build on."""

    package: Package | None
    skip: Skip | None = None
    evidence: tuple[str, ...] = ()
    others: tuple[Package, ...] = ()
    """The footprint as each other kind that the evidence leaves open."""
    conflicts: tuple[str, ...] = ()
    """What a name says and the lands deny, each as a clause."""
    is_named: bool = True
    """False if no text states its kind."""
    disagreement: str = ""
    """How the bill of materials differs, as a clause."""


def classify(footprint: Footprint, *, masks_shown: bool = False) -> Verdict:
    """Return a footprint's package, or why it would have no life to assess even if fitted.

    ``masks_shown`` tells that the file gives the openings in the solder mask.
    """
    subject = FootprintFacts(footprint)
    pattern = subject.pattern
    if pattern is None:
        return _by_names(subject)
    if _is_placeholder(footprint, pattern):
        verdict = _by_names(FootprintFacts(replace(footprint, pads=None)))
        return verdict._replace(skip=_STACKED) if roles.is_stacked(footprint) else verdict
    if skip := _without_joints(subject, pattern, masks_shown):
        return Verdict(_bare(subject, None), skip)
    if pattern.through_hole:
        # Pins in holes are no lands, so they rule out no housed kind.
        kind = next((each.kind for each in candidates(subject)[:1] if is_housed(each.kind)), None)
        return Verdict(_bare(subject, kind), _THROUGH_HOLE)
    return _weighed(subject)


def classified_as(footprint: Footprint, kind: Entry) -> Verdict:
    """Return a footprint's package, given its kind."""
    subject = FootprintFacts(footprint)
    return Verdict(_measured(subject, kind) or Package(kind))


def _is_placeholder(footprint: Footprint, pattern: PadPattern) -> bool:
    """Tell a large part that has one dot for its lands, which are drawn elsewhere or not at all."""
    box = footprint.body or footprint.outline
    is_dot = len(pattern.joints) == 1 and max(pattern.extent[2:]) < _LARGEST_DOT
    return is_dot and not pattern.pins and box is not None and min(box[2:]) > 10 * _LARGEST_DOT


def _housed_kind(verdict: Verdict) -> Entry | None:
    """Of the kinds, only the housed ones are also made with pins in holes."""
    kind = verdict.package.kind if verdict.package else None
    return kind if kind and is_housed(kind) else None


def _weighed(subject: FootprintFacts) -> Verdict:
    ranked = candidates(subject)
    readings = _readings(subject, ranked)
    best, package = next(readings, (None, None))
    if best is None:
        return Verdict(_bare(subject, None), _unknown(subject))
    plugs_in = subject.pattern and has_mating_rows(subject, subject.pattern)
    if plugs_in and best.kind.name == "connector" and "connector" not in subject.roles:
        return Verdict(_bare(subject, best.kind), _PLUGGED_IN, best.evidence)
    others = [
        other
        for rival, other in readings
        if other and (best.score - rival.score < MARGIN or _contradicts(rival, best))
    ]
    if package is None:
        return Verdict(_bare(subject, best.kind), _unknown(subject), best.evidence)
    conflicts = [
        f"{rival.named_by.words} suggests the kind {rival.kind.name}, which its lands rule out"
        for rival in ranked
        if not rival.fits and rival.named_by and _contradicts(rival, best)
    ]
    conflicts += _size_conflicts(subject, package)
    is_named = best.named_by is not None or best.signs.prior is not None
    return Verdict(package, None, best.evidence, tuple(others), tuple(conflicts), is_named)


def _readings(
    subject: FootprintFacts, ranked: list[Candidate]
) -> Iterator[tuple[Candidate, Package | None]]:
    """Yield the kinds that may count and whose lands and size allow them, each as measured."""
    best = None
    for candidate in ranked:
        is_outscored = best is not None and best - candidate.score >= MARGIN
        if not candidate.fits or (is_outscored and not candidate.named_by):
            continue
        package = _measured(subject, candidate.kind)
        if not (package or subject.pattern) and candidate.named_by and is_on_leads(candidate.kind):
            package = Package(candidate.kind, style_for(subject, candidate.kind).name)
        length = max(package.body) / MM if package and package.body else None
        if length is None or candidate.signs.shortest <= length <= candidate.signs.longest:
            best = candidate.score if best is None else best
            yield candidate, package


def _contradicts(rival: Candidate, best: Candidate) -> bool:
    """Tell whether a text states another kind, and not by a name that both go by."""
    shares_name = rival.kind.name in best.signs.goes_by or rival.named_by == best.named_by
    return rival.named_by is not None and not shares_name


def _size_conflicts(subject: FootprintFacts, package: Package) -> Iterator[str]:
    size, named = chip_size(subject), chip_sizes.sizes_offered(subject.name)
    if package.family == "chip" and subject.pattern and named and size and not size.is_named:
        yield f"its footprint is named {named[0]}, but its lands are those of {package.name}"


def _measured(subject: FootprintFacts, kind: Entry) -> Package | None:
    if subject.pattern is None:
        return from_names(subject, kind)
    return from_pads(subject, subject.pattern, kind)


def _bare(subject: FootprintFacts, kind: Entry | None) -> Package | None:
    if subject.pattern and subject.pattern.joints:
        return bare_package(subject, subject.pattern, kind)
    return Package(kind) if kind else None


def _unknown(subject: FootprintFacts) -> Skip:
    footprint, name = subject.footprint, quote(subject.name)
    if subject.pattern:
        reason = f"the pads of {name} follow no known package"
    elif footprint.name:
        reason = f"the name {name} gives no package and size"
    elif footprint.missing_from_bom:
        reason = "absent from the bill of materials, so probably not fitted"
    else:
        reason = "no file names its package: give a bill of materials that does, with --bom"
    return Skip("unassessed", reason)


def _without_joints(subject: FootprintFacts, pattern: PadPattern, masks_shown: bool) -> Skip | None:
    if subject.footprint.mount in _NOT_SOLDERED:
        return _NOT_SOLDERED[subject.footprint.mount]
    if feature := _non_part(subject, pattern, masks_shown):
        return Skip("no-joint", feature)
    if not pattern.joints and not pattern.pins:
        return Skip("unassessed", "a part on pads that are marked to take no solder")
    return None


def _non_part(subject: FootprintFacts, pattern: PadPattern, masks_shown: bool) -> str:
    """Name the board feature that a footprint is. A lack of paste alone proves nothing."""
    footprint, role, lands = subject.footprint, subject.role, len(pattern.joints)
    unsoldered = not footprint.pasted or lands <= 1
    feature = roles.non_part(footprint, by_letters=unsoldered)
    is_connector = role == "connector" and len({pin.number for pin in pattern.pins}) > 2
    if feature == roles.PROBE_PADS:
        return feature
    if feature and not is_connector and (unsoldered or role not in roles.COMPONENTS):
        return feature
    is_bought = footprint.in_bom and role in ("resistor", "capacitor", "diode", "led")
    if not lands and not pattern.pins and not (is_bought and footprint.pads):
        return "bare contacts that take no solder" if footprint.pads else "a drawing with no pads"
    below = sum(pad.far_side for pad in pattern.joints)
    if not footprint.pasted and min(below, lands - below) >= _FEWEST_FINGERS:
        return "the fingers of a card's edge"
    if footprint.pasted or pattern.pins or not lands:
        return ""
    if roles.may_be_etched(footprint):
        return "bare pads with no solder paste"
    is_package = style_in(footprint.name) or chip_sizes.codes_in(subject.name)
    if is_package or (pattern.has_balls and pattern.has_ball_names):
        return ""
    if masks_shown and not any(pad.mask for pad in pattern.joints):
        return "copper that the solder mask covers"
    if pattern.arrangement == "array" and pattern.has_ball_names:
        return ""
    is_link = "JP" in letters(footprint.ref)
    if lands == 1 or is_link or (not footprint.in_bom and role not in roles.COMPONENTS):
        return "bare pads with no solder paste"
    return ""


def _by_names(subject: FootprintFacts) -> Verdict:
    footprint, role = subject.footprint, subject.role
    verdict = _weighed(subject)
    package = None if verdict.skip else verdict.package
    if footprint.mount in _NOT_SOLDERED:
        return Verdict(package, _NOT_SOLDERED[footprint.mount])
    feature = roles.non_part(footprint, by_letters=True)
    if feature and not (package and role in roles.COMPONENTS):
        return Verdict(package, Skip("no-joint", feature))
    # The numbers in a wire-ended part's name would pass for a chip's size.
    has_wires = role not in ("semiconductor", roles.UNKNOWN) and roles.named_through_hole(footprint)
    housed = _housed_kind(verdict)
    if package and not housed and (not has_wires or chip_sizes.sizes_offered(footprint.name)):
        return verdict
    known = verdict.package if verdict.skip or housed else None
    if footprint.through_hole:
        return Verdict(known, Skip("through-hole", "the file says that it is not surface-mounted"))
    if roles.named_through_hole(footprint):
        return Verdict(known, Skip("through-hole", "its footprint's name says so"))
    return verdict
