"""A package from names alone, for files that hold no pads."""

import math
import re
from dataclasses import replace

from solderrel.design.families import BALL_ARRAYS
from solderrel.readers.boards.formats.layout import Footprint, Point
from solderrel.readers.boards.identify import chip_sizes, styles
from solderrel.readers.boards.identify.chips import capacitor_style, chip, coded_chip, melf_body
from solderrel.readers.boards.identify.named_sizes import (
    NamedSizes,
    fpga_balls,
    metric_case,
    sizes_in,
)
from solderrel.readers.boards.identify.package import Package
from solderrel.readers.boards.identify.roles import Role, short_name
from solderrel.readers.boards.identify.styles import Style, plain, style_in
from solderrel.units import MM

_CHIP_ROLES = ("resistor", "capacitor", "inductor", "fuse", "led", "diode", "")
_TEXAS_INSTRUMENTS = {
    "DBV": "SOT-23-5",
    "DCK": "SC-70-5",
    "DRL": "SOT-563",
    "DCT": "SSOP-8_2.95x2.8mm_P0.65mm",
    "DCU": "VSSOP-8_2.3x2mm_P0.5mm",
    "DGK": "VSSOP-8_3x3mm_P0.65mm",
    "DGN": "VSSOP-8_3x3mm_P0.65mm",
    "DGS": "VSSOP-10_3x3mm_P0.5mm",
    "DRV": "WSON-6_2x2mm_P0.65mm",
    "DRY": "USON-6_1.45x1mm_P0.5mm",
    "RGT": "VQFN-16_3x3mm_P0.5mm",
    "RGE": "VQFN-24_4x4mm_P0.5mm",
    "RHB": "VQFN-32_5x5mm_P0.5mm",
    "RGZ": "VQFN-48_7x7mm_P0.5mm",
    "RSL": "VQFN-48_6x6mm_P0.4mm",
    "RGC": "VQFN-64_9x9mm_P0.5mm",
    "ZCE": "NFBGA-298_13x13mm_P0.65mm",
    "ZCZ": "NFBGA-324_15x15mm_P0.8mm",
}
"""That maker's package codes, which many libraries use as footprint names."""
_PACKAGE_CODE = re.compile(rf"(?<![A-Z])({'|'.join(_TEXAS_INSTRUMENTS)})(?![A-Z])")
_WIDE_SOIC_FROM = 18
_CASE_CODES = {"A": "3216", "B": "3528", "C": "6032", "D": "7343", "E": "7343"}
_TANTALUM_CASE = re.compile(r"(?:SMC|CASE)-?([A-E])")
_MOULDED_CODE = re.compile(r"(?<![\d.])(?:3528|6032|7343)(?![\d.])")
"""Sizes in which no ceramic capacitor is made."""


def from_names(footprint: Footprint, role: Role) -> Package | None:
    """Return the package that the footprint's name gives, helped by description and value."""
    name = short_name(footprint)
    texts = [text for text in (name, footprint.description, footprint.value) if text]
    if not texts:
        return None
    style = style_in(name) or _style_by_role(texts, role)
    if role == "capacitor" and (case := _TANTALUM_CASE.fullmatch(plain(name))):
        return _styled(styles.TANTALUM, [_CASE_CODES[case[1]]])
    if role == "resistor" and _array_elements(name):
        style = styles.ARRAY
    if role in _CHIP_ROLES and (style is None or role == "led"):
        if melf := melf_body(name):
            return chip(footprint, role, "", melf, "name")
        codes = chip_sizes.sizes_offered(name) or chip_sizes.codes_in(name)
        if codes:
            # CAPC0603 may be in either unit; a description that gives one of its sizes decides.
            described = chip_sizes.sizes_offered(footprint.description)[:1]
            is_single = len(chip_sizes.sizes_offered(name)) < 2
            is_open = is_single and set(described) & {*codes, *chip_sizes.codes_in(name)}
            return coded_chip(footprint, role, (described if is_open else codes)[0])
    coded = [_PACKAGE_CODE.search(plain(text)) for text in texts]
    texts[1:1] = [_TEXAS_INSTRUMENTS[code[1]] for code in coded if code][:1]
    style = style or next(filter(None, map(style_in, texts)), None)
    if style is None and any(map(fpga_balls, texts)):
        style = style_in("BGA")
    if role == "led" and style and (small := sizes_in(name, None).body) and max(small) <= 2.5 * MM:
        style = None
    if style is not None:
        package, exact = _styled(style, texts), styles.array_style(style, footprint.value)
        return replace(package, family=exact.family) if package and exact else package
    if role in ("resistor", "capacitor", "inductor", "led"):
        return _chip_without_code(footprint, role, texts)
    return None


def _style_by_role(texts: list[str], role: Role) -> Style | None:
    if role == "capacitor":
        found = (style_in(text) for text in texts)
        return next((s for s in found if s in (styles.TANTALUM, styles.ELECTROLYTIC)), None)
    return {"crystal": styles.CRYSTAL, "network": styles.ARRAY}.get(role)


def _chip_without_code(footprint: Footprint, role: Role, texts: list[str]) -> Package | None:
    name = short_name(footprint)
    body = sizes_in(name, None).body
    if role == "led" or (role == "capacitor" and _MOULDED_CODE.search(name)):
        body = body or metric_case(name)
    if body and role == "capacitor" and (moulded := _moulded_capacitor(name, body)):
        return moulded
    if body and role in ("resistor", "capacitor") and (code := chip_sizes.nearest_code(body, 0.1)):
        return coded_chip(footprint, role, code)
    if body:
        return chip(footprint, role, "", body, "name")
    codes = [code for text in texts for code in chip_sizes.sizes_offered(text)]
    return coded_chip(footprint, role, codes[0]) if codes else None


def _moulded_capacitor(name: str, body: Point) -> Package | None:
    style = styles.TANTALUM if _MOULDED_CODE.search(name) else capacitor_style(name, body)
    return _styled(style, [name]) if style else None


def _styled(style: Style, texts: list[str]) -> Package | None:
    # A description helps only where it speaks of the same family.
    others = [(text, style_in(text)) for text in texts[1:]]
    alike = [(text, own) for text, own in others if own and own.family == style.family]
    found = [sizes_in(text, own) for text, own in [(texts[0], style), *alike]]
    found += filter(None, map(fpga_balls, texts[1:]))
    named = NamedSizes(*(next(filter(None, column), None) for column in zip(*found, strict=True)))
    joints = named.joints or style.joints
    pitch = named.pitch or (style.pitch and style.pitch * MM)
    if style is styles.ARRAY and (elements := _array_elements(texts[0])):
        joints, pitch = 2 * elements[0], elements[1][1]
    body = _body(style, named._replace(joints=joints, pitch=pitch), texts)
    if body is None and (joints is None or joints < 6):
        return None
    package = Package(
        style.family,
        f"{style.name}-{joints}" if joints and not (style.joints or style.caveat) else style.name,
        joints=joints,
        pitch=pitch,
        body=body,
        sides=style.sides,
        substrate="FR-4" if style is styles.MODULE_STYLE else "",
        caveat=style.caveat,
    )
    if style.family in BALL_ARRAYS and body and pitch and joints:
        sites = math.prod(side / pitch for side in body)
        return package if joints <= sites else replace(package, pitch=None)
    return package


def _body(style: Style, named: NamedSizes, texts: list[str]) -> Point | None:
    if style.body and style.joints:
        return style.body[0] * MM, style.body[1] * MM
    by_rows = None
    if style.row_width and named.joints and named.pitch:
        says_wide = re.search(r"\d-?W(?:IDE)?\b", plain(texts[0]))
        wide = style.name == "SOIC" and (named.joints >= _WIDE_SOIC_FROM or says_wide)
        by_rows = (7.5 if wide else style.row_width) * MM, named.pitch * named.joints / 2
    if named.body:
        body = named.body
        if style is styles.ELECTROLYTIC:  # Its name gives the can's diameter and height.
            return body[0], body[0]
        # Some libraries give sides in mils.
        if max(body) <= (3 * max(by_rows) if by_rows else 12 * MM if style.body else 60 * MM):
            return body
    if style in (styles.CRYSTAL, styles.TANTALUM):
        return next(filter(None, map(metric_case, texts)), None)
    if style is styles.ARRAY and (elements := _array_elements(texts[0])):
        count, (length, width) = elements
        return length, width * count
    if style is styles.ARRAY and (codes := chip_sizes.codes_in(texts[0])):
        return chip_sizes.size_of(codes[0])
    return by_rows or (style.body and (style.body[0] * MM, style.body[1] * MM))


def _array_elements(name: str) -> tuple[int, Point] | None:
    """Return the number and size of the chips in an array such as 4x0402."""
    count, codes = (
        re.search(r"([248])X\d{4}|\d{4}X([248])(?!\d)", plain(name)),
        chip_sizes.codes_in(name),
    )
    return (int(count[1] or count[2]), chip_sizes.size_of(codes[0])) if count and codes else None
