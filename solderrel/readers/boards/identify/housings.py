"""The size of a connector, switch or module, where only its name can tell."""

import re
from typing import NamedTuple

from solderrel.catalog.outlines.named_sizes import NamedSizes, sizes_in, stated_body
from solderrel.catalog.outlines.styles import plain, word_start
from solderrel.readers.boards.identify.subject import Subject
from solderrel.units import MM


class _Common(NamedTuple):
    """A part that many makers build to about one size, in millimetres."""

    kind: str
    pattern: str
    body: tuple[float, float]
    joints: int
    pitch: float | None = None


_COMMON = (
    _Common("connector", r"USB-?C|TYPE-?C\b", (9.0, 7.5), 16, 0.5),
    _Common("connector", r"USB[\w-]{0,6}?(?:MICRO|MINI)|(?:MICRO|MINI)-?USB", (8.0, 6.0), 5, 0.65),
    _Common("connector", r"USB", (14.0, 13.0), 9, 1.0),
    _Common("connector", r"(?:MICRO-?|U)SD|TF-", (15.0, 14.0), 9, 1.1),
    _Common("connector", r"SD-?CARD", (29.0, 28.0), 9, 2.5),
    _Common("connector", r"HDMI", (15.0, 11.0), 19, 0.5),
    _Common("connector", r"RJ-?45", (21.0, 16.0), 8, 1.27),
    _Common("connector", r"U\.?FL\b|IPEX|MHF\d?\b", (3.0, 3.0), 3),
    _Common("connector", r"SMA\b|MM?CX\b", (9.5, 6.4), 3),
    _Common("shield", r"CLI?PS?\b", (6.5, 1.2), 2),
    _Common("module", r"ESP-?32[\w-]{0,6}?WROVER", (31.4, 18.0), 38, 1.27),
    _Common("module", r"ESP-?32[\w-]{0,6}?(?:WROOM|SOLO)", (25.5, 18.0), 38, 1.27),
    _Common("module", r"ESP-?32[\w-]{0,6}?MINI", (16.6, 13.2), 53, 0.8),
    _Common("module", r"ESP-?(?:07|12)", (24.0, 16.0), 22, 2.0),
    _Common("module", r"RFM9\d", (16.0, 16.0), 16, 2.0),
    _Common("module", r"RPI-PICO", (51.0, 21.0), 40, 2.54),
)
_ROWS = re.compile(r"(?<![\d.X])(?:0?([12])X(\d{1,3})|(\d{1,3})X0?([12]))(?![\d.X]|-?MM)")
_PITCH_ALONE = re.compile(r"(?<![\d.X])([0-5](?:\.\d+)?)-?MM")
_HEADER_PITCH = 2.54 * MM


def common_sizes(subject: Subject, kind: str) -> NamedSizes | None:
    """Return the size of a common part of that kind, if a text names one."""
    for words in (plain(each.text) for each in subject.texts):
        for each in _COMMON:
            if each.kind == kind and word_start(each.pattern).search(words):
                body = each.body[0] * MM, each.body[1] * MM
                return NamedSizes(body, each.pitch and each.pitch * MM, each.joints)
    return None


def housing_sizes(subject: Subject, kind: str) -> tuple[NamedSizes, int | None]:
    """Return what the names say of a housed part, and its number of rows if they give one."""
    name, words = subject.name, plain(subject.name)
    if rows := _ROWS.search(words):
        count, along = (rows[1], rows[2]) if rows[1] else (rows[4], rows[3])
        alone = _PITCH_ALONE.search(words)
        pitch = sizes_in(name, None).pitch or (alone and float(alone[1]) * MM) or _HEADER_PITCH
        if int(along) and kind == "connector":
            return NamedSizes(None, pitch, int(count) * int(along)), int(count)
    common = common_sizes(subject, kind) or NamedSizes()
    return common._replace(body=stated_body(name) or common.body), None
