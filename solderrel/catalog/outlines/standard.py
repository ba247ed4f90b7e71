"""The package that a standard name stands for, whether it is typed or found in a board's files."""

import re
from functools import lru_cache
from typing import Any

from solderrel.catalog.outlines import chip_sizes
from solderrel.catalog.outlines.makers_codes import spelt_out
from solderrel.catalog.outlines.named_sizes import (
    NamedSizes,
    melf_body,
    memory_balls,
    sizes_in,
    tantalum_case,
)
from solderrel.catalog.outlines.styles import Style, plain, style_in
from solderrel.design.board import Point
from solderrel.units import MM

FEWEST_TO_TELL_A_SIZE = 6
"""Joints. Fewer say nothing of the body that they are on."""
_WIDE_SOIC_FROM = 18
_MOST_ON_A_COARSE_QFP = 44
_LARGEST_BODY = 60 * MM
_CHIP_CODE = re.compile(r"(\d{4,5})-?(M|METRIC)?")
_LETTERED_CHIP = re.compile(r"([RCL])-?(\d{4,5}(?:-?M)?)(?:-\d{4}METRIC)?|(\d{4,5})-?([RCL])")
_CHIP_KINDS = {"R": "chip-resistor", "C": "ceramic-capacitor", "L": "chip-inductor"}


def outline_body(name: str, style: Style, named: NamedSizes) -> Point | None:
    """Return an outline's body: as it is standardised, as the name states, or as its rows need."""
    standard = (style.body[0] * MM, style.body[1] * MM) if style.body else None
    if standard and style.joints:
        return standard
    by_rows = None
    if style.row_width and named.joints and named.pitch:
        says_wide = re.search(r"\d-?W(?:IDE)?\b|SOW|300-?MIL", plain(name))
        wide = style.name == "SOIC" and (named.joints >= _WIDE_SOIC_FROM or says_wide)
        by_rows = (7.5 if wide else style.row_width) * MM, named.pitch * named.joints / 2
    # Some libraries give sides in mils.
    largest = 3 * max(by_rows) if by_rows else 12 * MM if standard else _LARGEST_BODY
    if named.body and max(named.body) <= largest:
        return named.body
    return by_rows or standard


def with_standard_leads(style: Style, named: NamedSizes) -> NamedSizes:
    """Fill in the joints and the pitch that an outline always has."""
    pitch = named.pitch or (style.pitch and style.pitch * MM)
    if not pitch and style.name == "QFP" and 0 < (named.joints or 0) <= _MOST_ON_A_COARSE_QFP:
        pitch = 0.8 * MM
    return NamedSizes(named.body, pitch, named.joints or style.joints)


def wide_terminals(body: Point) -> dict[str, float]:
    """Return the inputs that put a chip's terminals on its long sides, if they are there."""
    length, width = body
    turned = {"neutral_distance": length / 2, "pitch": width, "joint.width": width}
    return turned if width >= length else {}


def chip_code(name: str) -> str:
    """Return the inch size that a bare size code means. ``M`` marks it as metric."""
    match = _CHIP_CODE.fullmatch(plain(name))
    codes = chip_sizes.codes_in(match[1] + ("METRIC" if match[2] else "")) if match else []
    return codes[0] if codes else ""


@lru_cache(maxsize=1024)
def standard_package(name: str) -> dict[str, Any] | None:
    """Return the keys, in SI, of the package that a name stands for, if it tells a size."""
    text = spelt_out(name)
    if style := style_in(text):
        return _outline(text, style)
    if code := chip_code(name):
        body = chip_sizes.size_of(code)
        return {"family": "chip", "body": body, **wide_terminals(body)}
    if lettered := _LETTERED_CHIP.fullmatch(plain(name)):
        return _lettered_chip(lettered[1] or lettered[4], lettered[2] or lettered[3])
    if melf := melf_body(name):
        return {"kind": "ceramic-chip", "body": melf}
    case = tantalum_case(name)
    return {"kind": "tantalum", "body": case} if case else None


def _lettered_chip(letter: str, size: str) -> dict[str, Any] | None:
    """Return a chip such as ``C0603``, whose letter tells what it is made of."""
    if not (code := chip_code(size)):
        return None
    body = chip_sizes.size_of(code)
    return {"kind": _CHIP_KINDS[letter], "body": body, **wide_terminals(body)}


def _outline(name: str, style: Style) -> dict[str, Any] | None:
    named = with_standard_leads(style, sizes_in(name, style))
    body = outline_body(name, style, named)
    if body is None and (named.joints or 0) < FEWEST_TO_TELL_A_SIZE:
        return None
    if named.joints and named.joints % 2 and style.sides and not style.joints:
        return None  # Rows face each other, so this is a slip of the pen.
    told = {"body": body, "pitch": named.pitch, "joints": named.joints, "sides": style.sides}
    if style.kind == "plastic-bga" and (memory := memory_balls(named)):
        told["pitch"], told["neutral_distance"] = memory
    return {"kind": style.kind} | {key: value for key, value in told.items() if value}
