"""A package of a known kind, measured by its names alone."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from solderrel.catalog.entries import Entry
from solderrel.catalog.outlines import chip_sizes, named_sizes
from solderrel.catalog.outlines.named_sizes import NamedSizes, fpga_balls, sizes_in
from solderrel.catalog.outlines.standard import (
    FEWEST_TO_TELL_A_SIZE,
    outline_body,
    with_standard_leads,
)
from solderrel.catalog.outlines.styles import UNNAMED, Style, plain
from solderrel.catalog.part_kinds import family_of, is_housed, text_of
from solderrel.design.families import AREA_ARRAYS, BALL_ARRAYS, TWO_TERMINAL
from solderrel.readers.boards.formats.layout import Point
from solderrel.readers.boards.identify.chips import ChipSize, chip_size
from solderrel.readers.boards.identify.housings import common_package, housed_package
from solderrel.readers.boards.identify.package import Package
from solderrel.readers.boards.identify.signs import signs_of
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.units import MM

_CODED_CAN = re.compile(r"\b1[3-6]\dC[A-Z]{2}-(0[4-8]|1[0-8])\d\d")
"""Vishay's names, such as 153CLV-0605."""
_SIZED_AS_CHIPS = (
    "tantalum",
    "resistor-array",
    "moulded-inductor",
    "clip-inductor",
    "chip-choke",
    "ceramic-filter",
)
_BASE_BEYOND_CAN = 0.3 * MM
_LARGEST_FINE_POWER_QFN = 4.5 * MM


def from_names(subject: FootprintFacts, kind: Entry) -> Package | None:
    """Return the package that the names give, or None if they give no size."""
    if family_of(kind) in TWO_TERMINAL:
        size = chip_size(subject)
        return chip_package(kind, size) if size else None
    style = style_for(subject, kind)
    if is_housed(kind):
        return housed_package(subject, Package(kind, style.name))
    # A module's name may give its body, but never where its lands lie.
    is_sized = kind.name != "module" and (
        coded_body(subject, kind) or named_sizes.stated_body(subject.name)
    )
    if not is_sized and (common := common_package(subject, Package(kind, style.name))):
        return common
    named = _named_sizes(subject, kind, style)
    _, pitch, joints = named = with_standard_leads(style, named)
    if "joints" in kind.inputs and kind["joints"] == 2:
        joints = 2
    if elements := kind.name == "resistor-array" and named_sizes.array_elements(subject.name):
        joints, pitch = 2 * elements[0], elements[1][1]
    named = named._replace(joints=joints, pitch=pitch)
    body = coded_body(subject, kind) or outline_body(subject.name, style, named)
    if body is None and not subject.style_of(kind.name):
        body = _described_body(subject, kind.name)
    if body is None and (joints or 0) < FEWEST_TO_TELL_A_SIZE:
        return None
    package = Package(
        kind,
        package_name(kind, style, joints),
        joints=joints,
        pitch=pitch,
        body=body,
        sides=style.sides,
    )
    if kind.name == "power-qfn":
        return with_power_leads(package)
    if kind.name == "plastic-bga" and (memory := named_sizes.memory_balls(named)):
        return replace(package, pitch=memory[0], neutral_distance=memory[1])
    if package.family in BALL_ARRAYS and body and pitch and joints:
        sites = math.prod(side / pitch for side in body)
        if joints > sites:
            return replace(package, pitch=None)
        distance, pad = named_sizes.array_lands(subject.name, pitch)
        is_within = distance and distance < math.hypot(*body) / 2
        return replace(package, neutral_distance=distance if is_within else None, pad_diameter=pad)
    return package


def with_power_leads(package: Package) -> Package:
    """Return a flat power package with its usual leads, which a footprint may join into one."""
    is_small = max(package.body or (0,)) < _LARGEST_FINE_POWER_QFN
    pitch = package.pitch or (0.65 if is_small else 1.27) * MM
    return replace(package, joints=8, pitch=pitch, sides=2) if package.body else package


def chip_package(kind: Entry, size: ChipSize) -> Package:
    """Return the package of a part with a terminal at each end of a solid body."""
    name = size.code or " x ".join(f"{side / MM:.3g}" for side in size.body) + " mm"
    return Package(kind, name, joints=2, body=size.body, body_source=size.source)


def style_for(subject: FootprintFacts, kind: Entry) -> Style:
    """Return the outline that a text names for this kind, or else one with no sizes."""
    signs = signs_of(kind)
    if style := subject.style_of(kind.name):
        return style
    name = signs.listed_as or kind.name
    for other in filter(None, map(subject.style_of, signs.goes_by)):
        return Style(other.pattern, name, kind.name)
    return Style(UNNAMED, name, kind.name)


def package_name(kind: Entry, style: Style, joints: int | None) -> str:
    """Return what an engineer would call the package."""
    is_known = style.pattern != UNNAMED or family_of(kind) in AREA_ARRAYS
    is_counted = is_known and joints and not style.joints and not text_of(kind, "stand_in")
    return f"{style.name}-{joints}" if is_counted else style.name


def coded_body(subject: FootprintFacts, kind: Entry) -> Point | None:
    """Return the body that the size codes of a kind's own trade give."""
    texts = [each.text for each in subject.texts if each.source not in ("library", "model")]
    if kind.name == "aluminium-can":
        return _can_base(texts)
    if kind.name == "resistor-array":
        if elements := named_sizes.array_elements(subject.name):
            count, (length, width) = elements
            return length, width * count
        return None
    if named_sizes.stated_body(subject.name):
        return None
    if kind.name == "tantalum":
        cases = [*map(named_sizes.tantalum_case, texts)]
        cases += map(chip_sizes.size_of, chip_sizes.sizes_offered(subject.name))
        return next(filter(None, cases), None) or named_sizes.metric_case(subject.name)
    if kind.name == "plcc-led" and "2835" in subject.name:
        return 3.5 * MM, 2.8 * MM
    return named_sizes.metric_case(subject.name) if kind.name in ("crystal", "plcc-led") else None


def _can_base(texts: Sequence[str]) -> Point | None:
    """A can's name gives its diameter and height, or else its square base."""
    for text in texts:
        if coded := _CODED_CAN.search(plain(text)):
            diameter = int(coded[1])
            return ((6.3 if diameter == 6 else diameter) * MM + _BASE_BEYOND_CAN,) * 2
        if body := sizes_in(text, None).body:
            is_base = body[0] == body[1] and re.search(r"CAPAE|-L\d", plain(text))
            return (body[0] + (0 if is_base else _BASE_BEYOND_CAN),) * 2
    return None


def _named_sizes(subject: FootprintFacts, kind: Entry, style: Style) -> NamedSizes:
    # Another text helps only where it speaks of the same kind.
    names = (kind.name, *signs_of(kind).goes_by)
    others = [each for each in subject.texts if each.source not in ("footprint", "library")]
    name = subject.text_of("footprint")
    found = [sizes_in(name, style)]
    found += [sizes_in(o.text, o.style) for o in others if o.style and o.style.kind in names]
    found += filter(None, (fpga_balls(each.text) for each in others))
    return NamedSizes(*(next(filter(None, column), None) for column in zip(*found, strict=True)))


def _described_body(subject: FootprintFacts, kind: str) -> Point | None:
    """Return a size for a part of no standard outline, from whichever text has one."""
    if kind in _SIZED_AS_CHIPS and (size := chip_size(subject)):
        return size.body
    sizes = [named_sizes.stated_body(each.text) for each in subject.texts]
    if kind == "crystal":
        sizes += [named_sizes.metric_case(each.text) for each in subject.texts]
    if kind in ("crystal", "leaded-crystal"):
        sizes.append(named_sizes.body_in_mils(subject.name))
    return next(filter(None, sizes), None)
