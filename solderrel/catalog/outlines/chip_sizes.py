"""The size codes of two-terminal chips, which exist in inches and in millimetres."""

import math
import re

from solderrel.catalog.outlines.styles import plain, word_start
from solderrel.design.board import Point
from solderrel.units import MM

_METRIC_OF_INCH = {
    "01005": "0402",
    "0201": "0603",
    "0402": "1005",
    "0603": "1608",
    "0805": "2012",
    "0806": "2016",
    "1008": "2520",
    "1206": "3216",
    "1210": "3225",
    "1806": "4516",
    "1808": "4520",
    "1812": "4532",
    "1825": "4564",
    "2010": "5025",
    "2220": "5750",
    "2225": "5764",
    "2410": "6125",
    "2512": "6332",
    "2816": "7142",
    "2920": "7451",
    # The terminals of these run along the long sides.
    "0306": "0816",
    "0508": "1220",
    "0612": "1632",
    "1020": "2550",
    "1218": "3246",
    "1225": "3264",
}
_INCH_OF_METRIC = {metric: inch for inch, metric in _METRIC_OF_INCH.items()} | {
    "6432": "2512",
    "2013": "0805",
}
_COMMON = ("01005", "0201", "0402", "0603", "0805", "1206", "1210", "1812", "2010", "2220", "2512")
_CODE = re.compile(r"(?<![\d.])(\d{4,5})(?![\d.])(-?METRIC|M\b|X\d\d+[A-Z]?\b)?")
_LOST_ZERO = re.compile(r"(?:^|-)([2468]0[1235]|612)(?:-|$)")
_IPC_NAME = re.compile(r"(?:RES|CAP|IND|LED|DIO|FUS)C-?\d{4}")
_SHORT_CODES = {
    r"(?:G[RCJQ][MT]|BLM|LQ[GMW]|DL[WP])(\d\d)|CL(\d\d)[ABC]\d": "03:0201 05:0402 15:0402 "
    "10:0603 18:0603 21:0805 31:1206 32:1210 41:1806 43:1812 55:2220",
    r"CGA(\d)[A-Z]\d": "1:0201 2:0402 3:0603 4:0805 5:1206 6:1210 8:1812 9:2220",
    r"ER[JA]-?(?:P[A0]|U0)?(1[GT4]|12[SZ]?|[2368])(?!\d)": "1G:0201 2:0402 3:0603 6:0805 "
    "8:1206 14:1210 12:1812 12S:2010 12Z:2010 1T:2512",
    r"[RS][KRN]73[A-Z](\d[A-J])": "1H:0201 1E:0402 1J:0603 2A:0805 2B:1206 2E:1210 2H:2010 3A:2512",
}
"""How Murata, Samsung, TDK, Panasonic and KOA put a size in a part number; recalled."""
_RUN_ON_CODE = rf"(?:CRCW|RCS|TNPW|WSL[PT]?)({'|'.join(_COMMON)})"
_INDUCTOR_SERIES = re.compile(
    r"(?<![A-Z])(?:MWSA|MHCI|SR[PRNU]|SDR|SMMS|FXL|PCM[BC]|PIM[BC]|IHLP|X[AEF]L|MSS|SLF|DLG|HCFT?|MAPI|LQSH|PIC)-?\d+"
)
"""Power inductors, whose numbers give millimetres: an MWSA0603 is 6 mm wide and 3 mm high."""


def size_of(code: str) -> Point:
    """Return an inch code's nominal length, from terminal to terminal, and width."""
    metric = _METRIC_OF_INCH[code]
    return int(metric[:2]) * MM / 10, int(metric[2:]) * MM / 10


def codes_in(text: str) -> list[str]:
    """Return the inch sizes that a name may stand for, the likeliest first."""
    words = _INDUCTOR_SERIES.sub("", plain(text))
    inch: list[str] = []
    metric: list[str] = []
    for digits, suffix in _CODE.findall(words):
        is_metric = suffix or (_IPC_NAME.search(words) and not inch and not metric)
        as_inch = [digits] if digits in _METRIC_OF_INCH else []
        as_metric = [_INCH_OF_METRIC[digits]] if digits in _INCH_OF_METRIC else []
        if is_metric and as_metric and suffix != "M":
            inch = as_metric + inch
        else:
            inch += as_inch
            metric += as_metric
    # A spreadsheet turns 0402 into 402.
    lost = [f"0{digits}" for digits in _LOST_ZERO.findall(words)]
    return [code for code in dict.fromkeys(inch + metric + lost) if code in _METRIC_OF_INCH]


def sizes_offered(text: str) -> list[str]:
    """Return the different sizes that a footprint made for several takes, the largest first."""
    words = _INDUCTOR_SERIES.sub("", plain(text))
    written = [digits for digits, suffix in _CODE.findall(words) if not suffix]
    codes = [code for code in dict.fromkeys(written) if code in _COMMON]
    twins = {_METRIC_OF_INCH[code] for code in codes}
    return sorted((code for code in codes if code not in twins), key=size_of, reverse=True)


def code_in_part_number(text: str) -> str:
    """Return the inch size in a chip's part number, where it does not stand as a word."""
    words = plain(text)
    if run_on := word_start(_RUN_ON_CODE).search(words):
        return run_on[1]
    for pattern, codes in _SHORT_CODES.items():
        if match := word_start(pattern).search(words):
            sizes = dict(pair.split(":") for pair in codes.split())
            return sizes.get(max(match.groups("")), "")
    return ""


def fits(code: str, *, gap: float, span: float) -> bool:
    """Tell whether a chip could reach both lands, given their inner gap and outer span."""
    return 0.95 * gap <= size_of(code)[0] <= 1.1 * span


def nearest_code(body: Point, tolerance: float) -> str:
    """Return the common size whose sides are within a share of those given, if there is one."""

    def error(code: str) -> float:
        length, width = size_of(code)
        return max(abs(math.log(body[0] / length)), abs(math.log(body[1] / width)) / 2)

    nearest = min(_COMMON, key=error)
    return nearest if error(nearest) <= tolerance else ""
