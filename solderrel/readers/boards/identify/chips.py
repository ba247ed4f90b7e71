"""Parts with two end terminals on a solid body: resistors, capacitors, inductors and LEDs."""

import re
from dataclasses import replace

from solderrel.readers.boards.formats.layout import Footprint, Point
from solderrel.readers.boards.identify import chip_sizes, styles
from solderrel.readers.boards.identify.leds import led
from solderrel.readers.boards.identify.named_sizes import sizes_in
from solderrel.readers.boards.identify.package import BodySource, Package
from solderrel.readers.boards.identify.roles import Role
from solderrel.units import MM

_CHIP_TYPES = ("resistor", "capacitor", "inductor")
_LARGEST_CERAMIC_CAPACITOR = 6.5 * MM
_LARGEST_BARE_FERRITE = 8.5 * MM
"""Larger inductors are taken to have folded metal terminals. Assumed."""
_MOULDED_INDUCTORS = r"IHLP|SRP\d|MWSA|LHMI|SPM\d|ETQP|INDM\d"
"""Series that have them from about 4 mm up."""
_CERAMIC = re.compile(r"MLCC|CERAMIC|\d{4}_\d{4,5}METRIC|CAPC\d", re.IGNORECASE)
_STRIP = re.compile(r"SHUNT|KELVIN", re.IGNORECASE)
_MELFS = {"MICRO-?MELF": (2.2, 1.1), "MINI-?MELF|SOD-?80|LL-?34": (3.6, 1.4), "MELF": (5.8, 2.2)}
_AS_RESISTOR = "It is modelled as a ceramic chip resistor, the worst case for its size."
_AS_FERRITE = "It is modelled as a ferrite chip; terminals that flex would last longer."
_AS_STRIP = "The shunt is modelled as a copper strip; a ceramic one would fail much sooner."


def chip(footprint: Footprint, role: Role, code: str, body: Point, source: BodySource) -> Package:
    """Return the package of a chip whose body is its length and width, with a size code or none."""
    is_moulded = styles.word_start(_MOULDED_INDUCTORS).search(styles.plain(footprint.name))
    if role == "inductor" and max(body) > (4 * MM if is_moulded else _LARGEST_BARE_FERRITE):
        style = styles.POWER_INDUCTOR
        return Package(
            style.family,
            style.name,
            joints=2,
            body=body,
            body_source=source,
            sides=2,
            caveat=style.caveat,
        )
    name = code or " x ".join(f"{side / MM:.3g}" for side in body) + " mm"
    if role == "led":
        return replace(led(footprint, body, source, code), name=name, joints=2)
    is_strip = role == "resistor" and not code and _STRIP.search(footprint.name)
    caveat = _AS_STRIP if is_strip else "" if role in _CHIP_TYPES else _AS_RESISTOR
    kind = role if role in ("fuse", "diode") else "chip"
    return Package(
        "chip",
        name,
        label="shunt" if is_strip else "" if role in _CHIP_TYPES else f"{code} {kind}".strip(),
        joints=2,
        body=body,
        body_source=source,
        chip_type=role if role in _CHIP_TYPES else "resistor",
        substrate="copper" if is_strip else "",
        caveat=_AS_FERRITE if role == "inductor" and not code else caveat,
    )


def capacitor_style(name: str, body: Point) -> styles.Style | None:
    """Return what a capacitor of no standard chip size must be, if it cannot be ceramic."""
    if _CERAMIC.search(name):
        return None
    if body[1] > 0.8 * body[0] and body[0] > 3 * MM:
        return styles.ELECTROLYTIC
    return styles.TANTALUM if body[0] > _LARGEST_CERAMIC_CAPACITOR else None


def melf_body(name: str) -> Point | None:
    """Return the length and diameter of a cylindrical chip, if the name is of one."""
    words = styles.plain(name)
    if "MELF" in words and (stated := sizes_in(name, None).body):
        return stated
    sizes = (size for pattern, size in _MELFS.items() if re.search(pattern, words))
    return next(((length * MM, diameter * MM) for length, diameter in sizes), None)


def coded_chip(footprint: Footprint, role: Role, code: str, source: BodySource = "name") -> Package:
    """Return the package of a chip of a standard size."""
    return chip(footprint, role, code, chip_sizes.size_of(code), source)
