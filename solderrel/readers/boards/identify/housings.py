"""The size of a connector, crystal or module, where only its name can tell."""

import re
from dataclasses import replace
from typing import NamedTuple

from solderrel.catalog.outlines.named_sizes import sizes_in, stated_body
from solderrel.catalog.outlines.styles import plain, word_start
from solderrel.readers.boards.identify.package import Package
from solderrel.readers.boards.identify.subject import FootprintFacts
from solderrel.units import MM


class _Common(NamedTuple):
    """A part that many makers build to about one size, in millimetres."""

    kind: str
    pattern: str
    body: tuple[float, float]
    joints: int
    pitch: float
    reach: float
    """From the centre of its surface joints to the farthest."""


_COMMON = (
    _Common("connector", r"USB-?C\b|TYPE-?C\b", (9.0, 7.5), 16, 0.5, 3.3),
    _Common("connector", r"USB[\w-]{0,6}?MI(?:CRO|NI)|MI(?:CRO|NI)-?USB", (8.0, 6.0), 9, 0.65, 4.5),
    _Common("connector", r"USB", (14.0, 13.0), 9, 1.0, 7.0),
    _Common("connector", r"(?:MICRO-?|U)SD|TF-\d", (15.0, 14.0), 13, 1.1, 8.0),
    _Common("connector", r"SD-?CARD", (29.0, 28.0), 13, 2.5, 18.0),
    _Common("connector", r"HDMI", (15.0, 11.0), 19, 0.5, 4.5),
    _Common("connector", r"RJ-?45", (21.0, 16.0), 10, 1.27, 10.0),
    _Common("connector", r"U\.?FL\b|IPEX|MHF\d?\b", (3.0, 3.0), 3, 2.1, 1.7),
    _Common("connector", r"SMA\b|MM?CX\b", (9.5, 6.4), 3, 3.0, 3.5),
    _Common("shield", r"CLI?PS?\b", (6.5, 1.2), 2, 5.0, 2.5),
    _Common("crystal", r"CST[CN]E", (3.2, 1.3), 3, 1.2, 1.2),
    _Common("crystal", r"FC-?135|ABS07", (3.2, 1.5), 2, 2.5, 1.25),
    _Common("crystal", r"ABM8|FA-?238", (3.2, 2.5), 4, 1.7, 1.4),
    _Common("crystal", r"ABM10|FA-?20H", (2.5, 2.0), 4, 1.3, 1.1),
    _Common("crystal", r"ABM11|FA-?128", (2.0, 1.6), 4, 1.1, 0.9),
    _Common("crystal", r"ABM3[BC]|FOX924|ASFL", (5.0, 3.2), 4, 2.4, 2.3),
    _Common("crystal", r"ABM3", (5.0, 3.2), 2, 4.0, 2.0),
    _Common("crystal", r"ASE\b|ASEM", (3.2, 2.5), 4, 1.7, 1.4),
    _Common("crystal", r"ASV\b", (7.0, 5.0), 4, 4.2, 3.3),
    _Common("leaded-crystal", r"MC-?306|CM200C|ABS25|ECX-?306", (8.0, 3.8), 4, 3.2, 3.2),
    _Common("plcc-led", r"WS281[23]|SK6812\b|APA102|SK9822", (5.0, 5.0), 4, 3.2, 2.9),
    _Common("module", r"ESP-?32[\w-]{0,6}?WROVER", (31.4, 18.0), 38, 1.27, 14.4),
    _Common("module", r"ESP-?32[\w-]{0,6}?(?:WROOM|SOLO)", (25.5, 18.0), 38, 1.27, 12.5),
    _Common("module", r"ESP-?32[\w-]{0,6}?MINI", (16.6, 13.2), 53, 0.8, 7.7),
    _Common("module", r"ESP-?(?:07|12)", (24.0, 16.0), 22, 2.0, 11.0),
    _Common("module", r"RFM9\d", (16.0, 16.0), 16, 2.0, 10.5),
    _Common("module", r"NEO-?[M\d]", (16.0, 12.2), 24, 1.1, 9.2),
    _Common("module", r"RPI-PICO", (51.0, 21.0), 40, 2.54, 26.0),
)
_ROWS = re.compile(r"(?<![\d.X])(?:0?([12])X(\d{1,3})|(\d{1,3})X0?([12]))(?![\d.X]|-?MM)")
_PITCH_ALONE = re.compile(r"(?<![\d.X])([0-5](?:\.\d+)?)-?MM")
_MODULE_PAD = 0.75
"""Over the pitch: the round land that stands for a castellation."""
_HEADER_PITCH = 2.54 * MM


def common_package(subject: FootprintFacts, package: Package) -> Package | None:
    """Return a package with the sizes of a common part of its kind, if a text names one."""
    kind = package.kind.name if package.kind else ""
    for words in (plain(each.text) for each in subject.texts):
        for each in _COMMON:
            if each.kind == kind and word_start(each.pattern).search(words):
                return replace(
                    package,
                    body=(each.body[0] * MM, each.body[1] * MM),
                    joints=each.joints,
                    pitch=each.pitch * MM,
                    neutral_distance=each.reach * MM,
                    pad_diameter=_MODULE_PAD * each.pitch * MM if kind == "module" else None,
                )
    return None


def housed_package(subject: FootprintFacts, package: Package) -> Package:
    """Return a package with what its names say of its size, which may be nothing."""
    if common := common_package(subject, package):
        return common
    name, words = subject.name, plain(subject.name)
    rows = _ROWS.search(words) if subject.role == "connector" else None
    if not rows:
        return replace(package, body=stated_body(name))
    count, along = map(int, (rows[1], rows[2]) if rows[1] else (rows[4], rows[3]))
    alone = _PITCH_ALONE.search(words)
    pitch = sizes_in(name, None).pitch or (alone and float(alone[1]) * MM) or _HEADER_PITCH
    fixings = 2 if "1MP" in words else 0
    return replace(package, joints=count * along + fixings or None, pitch=pitch, sides=count)
