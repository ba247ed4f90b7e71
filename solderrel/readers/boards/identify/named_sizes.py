"""The body, pitch and number of joints that a package's name spells out.

Covers KiCad's names (``QFN-48-1EP_7x7mm_P0.5mm``), IPC-7351's (``QFN50P700X700X100-49N``),
EasyEDA's (``_L7.0-W7.0-P0.50``), those with P for a point (``BGA153_P5_11P5X13``), and the package
codes in FPGA part numbers.
"""

import re
from typing import NamedTuple

from solderrel.readers.boards.formats.layout import Point
from solderrel.readers.boards.identify.styles import Style, plain, word_start
from solderrel.units import MM

_SIDE = r"(\d{1,2}(?:[.P]\d{1,3})?)"
_BODY = re.compile(
    rf"(?<![\d.X])(?<!EP)(?<!PAD)(?<!LAYOUT)(?<!MASK)(?<!\dP){_SIDE}(?:MM)?X{_SIDE}"
    r"(?:X[\d.]+)?(?![\d.])"
)
_EASYEDA_BODY = re.compile(rf"-L{_SIDE}-W{_SIDE}")
_PITCH = re.compile(r"(?:-P|PITCH-?)(\d(?:\.\d+)?|\d\d)(?![\d.])|-(\d(?:\.\d+)?)MM-PITCH")
_IPC = re.compile(
    r"(?:BGA(?P<balls>\d+)[CN]P?|[A-Z])(?P<pitch>\d{2,3})P(?:\d+X\d+-)?"
    r"(?P<first>\d{3,4})X(?:(?P<second>\d{3,4})X)?\d{2,3}(?:-(?P<pins>\d+))?"
)
_METRIC_CASE = re.compile(r"(?<![\d.])([1-7]\d)([0-6]\d)(?![\d.])")
_METRIC_FLAT = re.compile(
    r"(?:DFN|SON)([1-9]\d|0[6-9])([1-9]\d|0[3-9])[A-Z]{0,2}-([1-9]\d?)(?![\d.X])"
)
"""Such as DFN2020-6, with sides in tenths of a millimetre."""
_IPC_PASSIVE = re.compile(
    r"(?:RES|CAP|IND|LED|DIO|FUS)"
    r"(?:[A-Z]{1,2}(?:(\d\d)(\d\d)|(\d{3})(\d{3}))X\d\d|MELF(\d\d)(\d\d))"
)
"""Such as INDP7366X300N, with sides in tenths of a millimetre."""
_IPC_CAN = re.compile(r"CAPAE(\d{3,4})X\d")
_USUAL_PITCHES = (0.35, 0.4, 0.5, 0.65, 0.75, 0.8, 1.0, 1.27)
_FPGA_PITCHES = {"F": 1.0, "U": 0.8, "M": 0.5, "CSG": 0.8, "CLG": 0.8, "CPG": 0.5, "FTG": 1.0}
_FPGA = re.compile(
    r"\b(?:10M|10C|5C|5A|EP\d)[A-Z\d]*?([FUM])(\d{3,4})[CIA]\d|(CSG|CLG|CPG|FTG|F)(?:[GFB]G)?(?<=G)"
    r"(\d{3,4})"
)
_LEAD_REACH = 1.0 * MM


class NamedSizes(NamedTuple):
    body: Point | None = None
    pitch: float | None = None
    joints: int | None = None


def sizes_in(text: str, style: Style | None) -> NamedSizes:
    """Return what a name says of its package's size."""
    words = plain(text)
    if ipc := _IPC.search(words):
        return _ipc_sizes(ipc, style)
    if can := _IPC_CAN.search(words):
        return NamedSizes((int(can[1]) * MM / 100,) * 2)
    if passive := _IPC_PASSIVE.search(words):
        length, width = (int(side) * MM / 10 for side in filter(None, passive.groups()))
        return NamedSizes((length, width) if length and width else None)
    if flat := _METRIC_FLAT.search(words):
        first, second = (int(flat[side]) * MM / 10 for side in (1, 2))
        return NamedSizes((first, second), _pitch(words), int(flat[3]))
    if fpga := fpga_balls(text):
        return fpga._replace(body=body_in(text))
    return NamedSizes(body_in(text), _pitch(words), _joints(words, style) if style else None)


def body_in(text: str) -> Point | None:
    """Return the first pair of sides in a name that is not a pad's or a ball layout's."""
    words = plain(re.sub(r"(?<=\d),(?=\d)", ".", text))
    match = _EASYEDA_BODY.search(words) or _BODY.search(words)
    if not match:
        return None
    first, second = (float(side.replace("P", ".")) * MM for side in match.groups())
    if match[2].startswith(f"{match[1]}P"):  # 9X9P5 is a square with a pitch of 0.5.
        second = first
    return (first, second) if min(first, second) >= 0.2 * MM else None


def metric_case(text: str) -> Point | None:
    """Return the sides of a case code in tenths of a millimetre, such as a crystal's 3225."""
    for length, width in _METRIC_CASE.findall(plain(text)):
        if int(length) >= int(width) >= int(length) / 3:
            return int(length) * MM / 10, int(width) * MM / 10
    return None


def fpga_balls(text: str) -> NamedSizes | None:
    """Return the pitch and balls that an Intel or AMD FPGA's part number holds."""
    match = _FPGA.search(plain(text))
    if not match:
        return None
    code, balls = filter(None, match.groups())
    return NamedSizes(None, _FPGA_PITCHES[code] * MM, int(balls))


def _ipc_sizes(match: re.Match[str], style: Style | None) -> NamedSizes:
    pitch, first = (int(match[group]) * MM / 100 for group in ("pitch", "first"))
    joints = int(match["balls"] or match["pins"] or 0)
    if style and style.family == "qfn" and joints % 2 and joints > 4:
        joints -= 1  # The count includes the exposed pad.
    # A leaded part's name gives the span of its leads, not its body.
    reach = 2 * _LEAD_REACH if style and style.family == "gull-wing" else 0.0
    width = max(first - reach, 0.55 * first)
    if match["second"]:
        second = int(match["second"]) * MM / 100
        body = (width, max(second - reach, 0.55 * second))
    else:
        body = (width, pitch * -(-joints // 2))
    return NamedSizes(body if min(body) > 0 else None, pitch or None, joints or None)


def _pitch(words: str) -> float | None:
    for written in (max(groups) for groups in _PITCH.findall(words)):
        pitch = float(written if "." in written or written == "1" else f"0.{written}")
        if pitch in _USUAL_PITCHES or ("." in written and 0.2 <= pitch <= 6):
            return pitch * MM
    return None


def _joints(words: str, style: Style) -> int | None:
    if style.joints or style.caveat:
        pins = re.search(r"-([2468])-?PIN", words)
        return style.joints or (int(pins[1]) if pins else None)
    named = word_start(style.pattern).search(words)
    if not named:
        return None
    # "SO-8" and "FHG1761" have digits of their count inside the style's own pattern.
    rest = words[named.start() + len(named[0].rstrip("0123456789")) :]
    count = re.match(r"-?(?:I+-)?(\d{1,4})(?![\d.X]|MM|MIL)", rest) or re.search(
        r"(?:^|-)(\d{1,4})-?(?:PIN-|BALL-)?$", words[: named.start()]
    )
    count = count or re.search(r"(?<![\d.])(\d{1,4})-?(?:PIN|BALL)", words)
    count = count or re.match(r"-N(\d{1,3})\b", rest)
    most = 3000 if "GA" in style.name else 400
    return int(count[1]) if count and 2 <= int(count[1]) <= most else None
