"""The size of a part with a terminal at each end, and the standard chip that it may be."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from solderrel.catalog.outlines import chip_sizes
from solderrel.catalog.outlines.named_sizes import (
    inductor_case,
    melf_body,
    metric_case,
    shunt_case,
    sizes_in,
    tantalum_case,
)
from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Point
from solderrel.readers.boards.identify.bodies import body_on_pads
from solderrel.readers.boards.identify.package import BodySource
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.units import MM

_SQUARE_LED = re.compile(r"(?<!\d)0([4-6])0\1(?!\d)")
"""Such as 0404, in hundredths of an inch."""


class ChipSize(NamedTuple):
    body: Point
    """From terminal to terminal, and across."""
    source: BodySource
    code: str = ""
    """Its inch size, if it has a standard one."""
    is_named: bool = False
    """A name gives that code."""


class EndLands(NamedTuple):
    """The lands of a two-terminal part, measured along its length unless said otherwise."""

    axis: int
    spacing: float
    span: float
    gap: float
    across: float


def end_lands(pattern: PadPattern) -> EndLands:
    """Measure two lands, or the two current lands of a resistor with sense lands beside them."""
    first, second = sorted(pattern.joints, key=lambda pad: -pad.area)[:2]
    spans = (abs(first.x - second.x), abs(first.y - second.y))
    apart = spans if pattern.has_sense_lands else pattern.centres[2:]
    axis = 0 if apart[0] >= apart[1] else 1
    spacing, span = pattern.centres[2 + axis], pattern.extent[2 + axis]
    gap = 2 * spacing - span if len(pattern.joints) == 2 else 0.0
    return EndLands(axis, spacing, span, gap, pattern.extent[3 - axis])


@lru_cache(maxsize=1)
def chip_size(subject: FootprintFacts) -> ChipSize | None:
    """Return the size that a footprint would have as a chip."""
    if subject.pattern is None:
        return _by_names(subject)
    return _by_pads(subject, subject.pattern) if len(subject.pattern.joints) >= 2 else None


def _by_pads(subject: FootprintFacts, pattern: PadPattern) -> ChipSize:
    lands = end_lands(pattern)
    for name in (subject.name, subject.text_of("bill's footprint")):
        codes = chip_sizes.sizes_offered(name) + chip_sizes.codes_in(name)
        if fitting := [c for c in codes if chip_sizes.fits(c, gap=lands.gap, span=lands.span)]:
            return _coded(fitting[0])
    if melf := melf_body(subject.footprint.name):
        return ChipSize(melf, "name")
    sides, source = body_on_pads(subject, pattern, "chip", likely=_series_body(subject))
    body = (sides[lands.axis], sides[1 - lands.axis])
    # An outline longer than the lands' span is a keep-out: the terminals would miss them.
    is_small = subject.role in ("resistor", "capacitor") and body[0] < 4 * MM
    if source == "pads" or (is_small and lands.span < body[0]):
        source = "pads"
        body = (lands.spacing + 0.1 * lands.span, max(0.9 * lands.across, 0.1 * MM))
    tolerance = 0.25 if source == "pads" else 0.1
    code = chip_sizes.nearest_code(body, tolerance)
    is_described = bool(code) and code in _codes_in_texts(subject)
    code = code if is_described or subject.role != "inductor" else ""
    return ChipSize(chip_sizes.size_of(code) if code else body, source, code, is_described)


def _by_names(subject: FootprintFacts) -> ChipSize | None:
    name = subject.name
    if melf := melf_body(name):
        return ChipSize(melf, "name")
    offered, readings = chip_sizes.sizes_offered(name), chip_sizes.codes_in(name)
    if codes := offered or readings:
        # CAPC0603 may be in either unit; a description that gives one of its sizes decides.
        described = chip_sizes.sizes_offered(subject.text_of("description"))[:1]
        is_open = len(offered) < 2 and set(described) & {*codes, *readings}
        return _coded((described if is_open else codes)[0])
    body = sizes_in(name, None).body
    if subject.role == "led":
        square = _SQUARE_LED.search(name)
        body = body or ((int(square[1]) * 0.25 * MM,) * 2 if square else metric_case(name))
    elif subject.role == "capacitor":
        body = body or tantalum_case(name)
    else:
        body = body or _series_body(subject)
    if body:
        is_ceramic = subject.role in ("resistor", "capacitor") and not tantalum_case(name)
        code = chip_sizes.nearest_code(body, 0.1) if is_ceramic else ""
        return _coded(code) if code else ChipSize(body, "name")
    code = next(_codes_in_texts(subject), "")
    return _coded(code) if code else None


def _codes_in_texts(subject: FootprintFacts) -> Iterator[str]:
    for each in subject.texts:
        yield from chip_sizes.sizes_offered(each.text)
    for each in subject.texts:
        if code := chip_sizes.code_in_part_number(each.text):
            yield code


def _series_body(subject: FootprintFacts) -> Point | None:
    """Return the size in the part number of a power inductor or a large shunt."""
    case = shunt_case if subject.role == "resistor" else inductor_case
    texts = (each.text for each in subject.texts if each.source != "description")
    return next(filter(None, map(case, texts)), None)


def _coded(code: str) -> ChipSize:
    return ChipSize(chip_sizes.size_of(code), "name", code, is_named=True)
