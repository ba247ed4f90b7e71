"""The body, pitch and number of joints that a package's name spells out.

Covers KiCad's names (``QFN-48-1EP_7x7mm_P0.5mm``), IPC-7351's (``QFN50P700X700X100-49N``),
EasyEDA's (``_L7.0-W7.0-P0.50``), those with P for a point (``BGA153_P5_11P5X13``), and the package
codes in FPGA part numbers.
"""

import math
import re
from typing import NamedTuple

from solderrel.catalog.outlines import chip_sizes
from solderrel.catalog.outlines.styles import INTEL_FPGA, UNNAMED, Style, plain, word_start
from solderrel.design.board import Point
from solderrel.units import INCH, MIL, MM

_SIDE = r"(\d{1,2}(?:[.P]\d{1,3})?)"
_BODY = re.compile(
    rf"(?<![\d.X])(?<!EP)(?<!PAD)(?<!LAYOUT)(?<!MASK)(?<!\dP){_SIDE}(?:-?MM)?(?:X|-X-){_SIDE}"
    r"(?:X[\d.]+)?(?![\d.])"
)
_EASYEDA_BODY = re.compile(rf"-L{_SIDE}-W{_SIDE}")
_PITCH = re.compile(r"(?:-P|PITCH-?)(\d(?:\.\d+)?|\d\d)(?![\d.])|-(\d(?:\.\d+)?)MM-PITCH")
_IPC = re.compile(
    r"(?:BGA(?P<balls>\d+)[CN]P?|[A-Z])(?P<pitch>\d{2,3})P(?:\d+X\d+-)?"
    r"(?P<first>\d{3,4})X(?:(?P<second>\d{3,4})X)?\d{2,3}(?:(?:-HS)?-(?P<pins>\d+))?"
)
_METRIC_CASE = re.compile(r"(?<![\d.])(?<!WS|SK)([1-7]\d)([0-6]\d)(?![\d.])")
"""The digits of the LEDs WS2812 and SK6812 are no size."""
_METRIC_FLAT = re.compile(
    r"(?:DFN|SON)([1-9]\d|0[6-9])([1-9]\d|0[3-9])[A-Z]{0,2}-([1-9]\d?)(?![\d.X])"
)
"""Such as DFN2020-6, with sides in tenths of a millimetre."""
_IPC_PASSIVE = re.compile(
    r"(?:RES|CAP|IND|LED|DIO|FUS|SOD)"
    r"(?:[A-Z]{1,2}(?:(\d\d)(\d\d)|(\d{3})(\d{3}))X\d\d|MELF(\d\d)(\d\d))"
)
"""Such as INDP7366X300N, with sides in tenths of a millimetre."""
_IPC_CAN = re.compile(r"CAPAE(\d{3,4})X\d")
_USUAL_PITCHES = (0.35, 0.4, 0.5, 0.65, 0.75, 0.8, 1.0, 1.27)
_FPGA_PITCHES = {"F": 1.0, "U": 0.8, "M": 0.5, "CSG": 0.8, "CLG": 0.8, "CPG": 0.5, "FTG": 1.0}
_FPGA = re.compile(INTEL_FPGA + r"|(CSG|CLG|CPG|FTG|F)(?:[GFB]G)?(?<=G)(\d{3,4})")
_CASE_LETTERS = {"A": "3216", "B": "3528", "C": "6032", "D": "7343", "E": "7343"}
_CASE_INCHES = {"1411": "3528", "2312": "6032", "2917": "7343"}
_TANTALUM_CASE = re.compile(
    r"^(?:SMC|CASE|(?:CAP-?)?TANT(?:ALUM)?)-?([A-E])$|(?<![A-Z])(?:TAJ|TPS|T49\d)([A-E])\d{3}"
    r"|(?<![\d.])(3528|6032|7343|1411|2312|2917|3216(?=-1[028]\b))(?![\d.])"
)
"""A case's letter, or a size in which no ceramic capacitor is made."""
_INDUCTOR_CASE = re.compile(
    r"(?<![A-Z])(?:IHLP-?(?P<inches>[1-9]\d)\d\d"
    r"|(?:SR[NPRU]|[FS]?NR[SHV]?|SWPA|X[AEFG]L|SPM|MAPI|LPS|VL[SF]|ASPI|LHMI|LQS)-?"
    r"(?P<metric>[1-9]\d)\d\d|CD(?:RH)?(?P<whole>[3-8]|1[02])(?:\d|D\d\d))(?!\d)"
)
_SHUNT_CASE = re.compile(r"(?<![\d.])(2726|2728|2818|3637|392[01]|402[67]|4527|593[01])")
_LAYOUT = re.compile(r"(?:LAYOUT|[CN]\d{2,3}P)([1-9]\d?)X([1-9]\d?)(?![\dX])")
_ARRAY_PAD = re.compile(r"-PAD(0\.\d+)MM")
_WHOLE_MILLIMETRES_BELOW = 18
_ELEMENTS = re.compile(r"([2458])X(\d{4})|(\d{4})X([2458])(?!\d)")
_MEMORIES = {
    # Balls: pitch [mm], and the columns and rows that they span.
    153: (0.5, 14, 14),
    96: (0.8, 9, 16),
    84: (0.8, 9, 15),
    78: (0.8, 9, 13),
}
"""JEDEC's ball patterns for eMMC and DDR memories, which no other package shares."""
_ARRAY_SERIES = {
    r"EXB-?38V|YC164|4D03|CA[TY]16(?![\w-]*[JF][28])": "4X0603",
    r"EXB-?28V|YC124|4D02|CAY10(?![\w-]*[JF]2)": "4X0402",
}
"""Resistor arrays whose series gives their elements; recalled from the makers' data sheets."""
_MELFS = {
    "MICRO-?MELF|^0102$": (2.2, 1.1),
    "MINI-?MELF|SOD-?80|LL-?34|MMA-?0204|^0204$": (3.6, 1.4),
    "MELF|MMB-?0207|^0207$": (5.8, 2.2),
}
_MILS = re.compile(r"(?<![\d.X])([4-9]\d|[1-5]\d\d)X([4-9]\d|[1-5]\d\d)(?![\d.X]|LS)")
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


def stated_body(text: str) -> Point | None:
    """Return the body of a name that surely gives one, and in millimetres."""
    words = plain(text)
    if _METRIC_FLAT.search(words):
        return sizes_in(text, None).body
    return body_in(text) if "MM" in words or _EASYEDA_BODY.search(words) else None


def tantalum_case(text: str) -> Point | None:
    """Return the sides of a moulded capacitor's case, from its letter or its metric code."""
    match = _TANTALUM_CASE.search(plain(text))
    case = next(filter(None, match.groups())) if match else ""
    return metric_case((_CASE_LETTERS | _CASE_INCHES).get(case, case))


def melf_body(name: str) -> Point | None:
    """Return the length and diameter of a cylindrical chip, if the name is of one."""
    words = plain(name)
    if "MELF" in words and (stated := sizes_in(name, None).body):
        return stated
    sizes = (size for pattern, size in _MELFS.items() if re.search(pattern, words))
    return next(((length * MM, diameter * MM) for length, diameter in sizes), None)


def inductor_case(text: str) -> Point | None:
    """Return the square body that a power inductor's part number gives: SRN6045 is 6.0 mm."""
    match = _INDUCTOR_CASE.search(plain(text))
    if not match:
        return None
    if match["inches"]:
        return (int(match["inches"]) * INCH / 100,) * 2
    width = int(match["metric"] or match["whole"])
    is_whole = width < _WHOLE_MILLIMETRES_BELOW and not match[0].startswith("MAPI")
    return (width * MM if is_whole else width * MM / 10,) * 2


def shunt_case(text: str) -> Point | None:
    """Return the sides of a large shunt, whose size code is in hundredths of an inch."""
    match = _SHUNT_CASE.search(plain(text))
    return (int(match[1][:2]) * INCH / 100, int(match[1][2:]) * INCH / 100) if match else None


def array_lands(text: str, pitch: float) -> tuple[float | None, float | None]:
    """Return the neutral distance and the pad's diameter, where an array's name gives them."""
    words = plain(text)
    layout, pad = _LAYOUT.search(words), _ARRAY_PAD.search(words)
    return (
        pitch * math.hypot(int(layout[1]) - 1, int(layout[2]) - 1) / 2 if layout else None,
        float(pad[1]) * MM if pad and 0 < float(pad[1]) * MM < pitch else None,
    )


def memory_balls(named: NamedSizes) -> tuple[float, float] | None:
    """Return the pitch and neutral distance of an oblong array with a memory's ball count."""
    if not named.body or max(named.body) < 1.1 * min(named.body):
        return None
    pitch, columns, rows = _MEMORIES.get(named.joints or 0, (0.0, 0, 0))
    if not pitch or named.pitch not in (None, pitch * MM):
        return None
    return pitch * MM, pitch * MM * math.hypot(columns - 1, rows - 1) / 2


def array_elements(name: str) -> tuple[int, Point] | None:
    """Return the number and size of the chips in an array such as 4x0402."""
    words = plain(name)
    series = (size for names, size in _ARRAY_SERIES.items() if re.search(names, words))
    match = _ELEMENTS.search(words) or _ELEMENTS.search(next(series, ""))
    codes = chip_sizes.codes_in(match[2] or match[3]) if match else []
    return (int(match[1] or match[4]), chip_sizes.size_of(codes[0])) if match and codes else None


def metric_case(text: str) -> Point | None:
    """Return the sides of a case code in tenths of a millimetre, such as a crystal's 3225."""
    for length, width in _METRIC_CASE.findall(plain(text)):
        if int(length) >= int(width) >= int(length) / 3:
            return int(length) * MM / 10, int(width) * MM / 10
    return None


def body_in_mils(text: str) -> Point | None:
    """Return the last pair of sides that are too large for millimetres, as in XTAL_125X196."""
    pairs = [[int(side) * MIL for side in pair] for pair in _MILS.findall(plain(text))]
    return next(((first, second) for first, second in pairs[::-1]), None)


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
    if joints % 2 and joints > 4 and ("-HS-" in match[0] or (style and style.kind == "qfn")):
        joints -= 1  # The count includes the exposed pad.
    # A leaded part's name gives the span of its leads, not its body.
    reach = 2 * _LEAD_REACH if style and style.kind in ("small-outline", "qfp") else 0.0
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
    if style.joints or style.pattern == UNNAMED:
        pins = re.search(r"-([2468])-?P(?:IN|\b)", words)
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
    most = 3000 if "GA" in style.name else 12 if style.kind == "power-qfn" else 400
    return int(count[1]) if count and 2 <= int(count[1]) <= most else None
