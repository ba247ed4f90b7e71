"""Package styles by name, and the family that each belongs to or is modelled as.

Pads show how joints are arranged, but not what lies above them: a lead's form, or a body's
material. Sizes are the nominal ones of the JEDEC, JEITA and EIA outlines, in millimetres, and are
used only where a file shows none.
"""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

FLAT_LEADS = "Its flat leads hardly flex, so it is modelled as a leadless plastic package."
POWER_TAB = "It is modelled by its leads; cracking under the heat tab is not assessed."
POWER_FLAT = "It is modelled as a QFN with a soldered centre pad."
FOLDED_LEADS = "Its folded terminals are modelled as J leads on a moulded body."
CAN = "The can on its plastic base is modelled as a gull-wing part; its mass is not considered."
CERAMIC_CASE = "It is modelled as a ceramic carrier; a plastic or metal case would last longer."
NETWORK = "The array is modelled as a castellated ceramic carrier."
MODULE = "The module is modelled as bare laminate on lands; its parts and shield are left out."
SWITCH = "The switch is modelled as a gull-wing part; the force of pressing it is not considered."


@dataclass(frozen=True)
class Style:
    """``pattern`` is matched in capitals, at the start of a word."""

    pattern: str
    name: str
    family: str
    sides: int | None = None
    joints: int | None = None
    body: tuple[float, float] | None = None
    pitch: float | None = None
    caveat: str = ""
    row_width: float | None = None
    """The body's width, where its length follows from the number of leads."""


def _sot(numbers: str) -> str:
    return rf"T?SOT-?(?:{numbers})(?!\d)"


def _ipc_sot(pitch: int, leads: int) -> str:
    return rf"|SOT{pitch}P[\dX]+-{leads}(?!\d)"


def _sod(numbers: str) -> str:
    return rf"SOD-?(?:{numbers})"


MODULE_STYLE = Style(
    r"(?:RF-)?MODULES?\b|ESP-?(?:32|8266)?[\w-]{0,6}?(?:WROOM|WROVER|MINI|SOLO)|ESP-?(?:07|12)"
    r"|RFM\d\d|CASTELLATED|UBLOX|U-BLOX|NINA-|SIM\d{3}|QUECTEL|MDBT\d|XBEE|RPI-PICO|RF-G[PS]",
    "module",
    "lga",
    caveat=MODULE,
)
CRYSTAL = Style(
    r"CRYS|XTAL|OSC(?:IL|\d|\b)|RESONATOR|[TV]CXO", "crystal", "lccc", caveat=CERAMIC_CASE
)
ARRAY = Style(
    r"[RC]-(?:ARRAY|PACK|CAT16)|(?:RES|CAP)CA[VXF]|RES-?ARRAY", "array", "lccc", 2, caveat=NETWORK
)
ELECTROLYTIC = Style(
    r"CP?-ELEC|CAPAE|ELKO|ALUM|PANASONIC-[A-G]\b|CAP-SMD-BD",
    "electrolytic",
    "gull-wing",
    2,
    2,
    caveat=CAN,
)
TANTALUM = Style(
    r"TANT|CAPMP?\d|CP-EIA|CASE-?[A-EVX]-\d{4}|^[A-E]-\d{4}-\d\d[RW]|^CT(?:3216|3528|6032|7343)",
    "tantalum",
    "j-lead",
    2,
    2,
    caveat=FOLDED_LEADS,
)
POWER_INDUCTOR = Style(r"(?!)", "power inductor", "j-lead", 2, 2, caveat=FOLDED_LEADS)
SMALL_SWITCH = Style(r"(?!)", "switch", "gull-wing", 2, caveat=SWITCH)

STYLES = (
    Style(r"CCGA|CGA\d", "CCGA", "column-array"),
    Style(r"CBGA", "CBGA", "ceramic-bga"),
    Style(
        r"FC-?P?BGA|(?!FBGA|FLGA\d{3}\b)(?:FF|FB|FL|FH|SB|SF|RF)[GV][A-Z]?\d{3}",
        "FCBGA",
        "flip-chip-bga",
    ),
    Style(r"WL-?CSP|WLP|WLB|DSBGA|[UW]CSP|EWLB|CSP-?\d", "WLCSP", "wlcsp"),
    Style(r"[A-Z]{0,4}BGA|(?:CSG|CLG|CPG|FTG|FGG)\d{3}", "BGA", "plastic-bga"),
    Style(r"[A-Z]{0,2}LGA", "LGA", "lga"),
    Style(r"C?LCCC?(?![A-Z])", "LCCC", "lccc"),
    Style(r"PLCC", "PLCC", "j-lead", pitch=1.27),
    Style(r"SOJ", "SOJ", "j-lead", 2, pitch=1.27, row_width=7.6),
    Style(
        r"POWER-?PAK|LFPAK|T[DS]+SON|HSOF|TOLL|POWER-?FLAT|POWERDI-?(?:3333|5)|TO-?277",
        "power QFN",
        "qfn",
        caveat=POWER_FLAT,
    ),
    Style(r"[A-Z]{0,4}QFP?N|LFCSP|MLF|MLPQ", "QFN", "qfn", 4),
    Style(r"(?:(?:X\d|[A-Z]{0,3})DFN|(?:X\d|[BHLPTUVWX]{0,3})SON)(?![A-Z])|MLPD", "DFN", "qfn", 2),
    Style(r"[A-Z]{0,3}QFP", "QFP", "gull-wing", 4),
    Style(r"D2-?PAK|DDPAK|TO-?263", "D2PAK", "gull-wing", 2, 3, (10.0, 9.2), 2.54, POWER_TAB),
    Style(r"D-?PAK|TO-?252", "DPAK", "gull-wing", 2, 3, (6.5, 6.1), 2.28, POWER_TAB),
    Style(_sot("223"), "SOT-223", "gull-wing", 2, 4, (6.5, 3.5), 2.3),
    Style(_sot("89"), "SOT-89", "qfn", 2, 3, (4.5, 2.5), 1.5, FLAT_LEADS),
    Style(_sot("5[56]3|66[356]"), "SOT-563", "qfn", 2, 6, (1.6, 1.2), 0.5, FLAT_LEADS),
    Style(_sot("723"), "SOT-723", "qfn", 2, 3, (1.2, 0.8), 0.4, FLAT_LEADS),
    Style(_sot("416|523") + "|SC-?75", "SOT-523", "gull-wing", 2, 3, (1.6, 0.8), 0.5),
    Style(
        _sot("363") + "|SC-?88|SC-?70-?6" + _ipc_sot(65, 6),
        "SC-70-6",
        "gull-wing",
        2,
        6,
        (2.0, 1.25),
        0.65,
    ),
    Style(
        _sot("353") + "|SC-?70-?5" + _ipc_sot(65, 5),
        "SC-70-5",
        "gull-wing",
        2,
        5,
        (2.0, 1.25),
        0.65,
    ),
    Style(
        _sot("3[24]3") + "|SC-?70" + _ipc_sot(65, 3), "SC-70", "gull-wing", 2, 3, (2.0, 1.25), 0.65
    ),
    Style(_sot("23-?8"), "SOT-23-8", "gull-wing", 2, 8, (2.9, 1.6), 0.65),
    Style(
        _sot("23-?6|26|457") + "|SC-?74" + _ipc_sot(95, 6),
        "SOT-23-6",
        "gull-wing",
        2,
        6,
        (2.9, 1.6),
        0.95,
    ),
    Style(_sot("23-?5|25|753") + _ipc_sot(95, 5), "SOT-23-5", "gull-wing", 2, 5, (2.9, 1.6), 0.95),
    Style(_sot("143"), "SOT-143", "gull-wing", 2, 4, (2.9, 1.3), 1.9),
    Style(
        _sot("23") + "|SC-?59|TO-?236" + _ipc_sot(95, 3),
        "SOT-23",
        "gull-wing",
        2,
        3,
        (2.9, 1.3),
        0.95,
    ),
    Style(r"SOTFL", "SOT", "qfn", 2, caveat=FLAT_LEADS),
    Style(r"SOT\d+P\d", "SOT", "gull-wing", 2),
    Style(
        _sod("123[FWH]") + "|POWERDI-?123", "SOD-123F", "qfn", 2, 2, (2.8, 1.8), None, FLAT_LEADS
    ),
    Style(_sod("128"), "SOD-128", "qfn", 2, 2, (3.8, 2.5), None, FLAT_LEADS),
    Style(_sod("323F"), "SOD-323F", "qfn", 2, 2, (1.7, 1.25), None, FLAT_LEADS),
    Style(_sod("523") + "|SC-?79", "SOD-523", "qfn", 2, 2, (1.2, 0.8), None, FLAT_LEADS),
    Style(_sod("882|923"), "SOD-882", "qfn", 2, 2, (1.0, 0.6)),
    Style(_sod("123"), "SOD-123", "gull-wing", 2, 2, (2.7, 1.6)),
    Style(_sod("323") + "|SC-?76", "SOD-323", "gull-wing", 2, 2, (1.7, 1.25)),
    Style(r"SODFL", "SOD", "qfn", 2, 2, caveat=FLAT_LEADS),
    Style(r"SMA\b|DO-?214-?AC", "SMA", "j-lead", 2, 2, (4.3, 2.6), None, FOLDED_LEADS),
    Style(r"SMB\b|DO-?214-?AA", "SMB", "j-lead", 2, 2, (4.3, 3.6), None, FOLDED_LEADS),
    Style(r"SMC\b|DO-?214-?AB", "SMC", "j-lead", 2, 2, (6.9, 5.9), None, FOLDED_LEADS),
    Style(r"DIOM\d", "moulded diode", "j-lead", 2, 2, caveat=FOLDED_LEADS),
    Style(r"[HE]?(?:MSOP|VSSOP)|[UΜ]MAX", "MSOP", "gull-wing", 2, body=(3.0, 3.0), pitch=0.5),
    Style(r"[HE]?TSSOP", "TSSOP", "gull-wing", 2, pitch=0.65, row_width=4.4),
    Style(r"TSOP", "TSOP", "gull-wing", 2),
    Style(r"QSOP", "QSOP", "gull-wing", 2, pitch=0.635, row_width=3.9),
    Style(r"SSOP", "SSOP", "gull-wing", 2, pitch=0.65, row_width=5.3),
    Style(r"SOP\d+P\d", "SOP", "gull-wing", 2),
    Style(r"SOIC|[HEP]?SOP(?![A-Z])|SO-?\d", "SOIC", "gull-wing", 2, pitch=1.27, row_width=3.9),
    Style(r"HC-?49", "HC-49", "gull-wing", 2, 2, (11.4, 4.7), None, CAN),
    TANTALUM,
    ELECTROLYTIC,
    ARRAY,
    CRYSTAL,
    MODULE_STYLE,
)


def plain(text: str) -> str:
    """Return text as patterns expect it: capitals, with a dash between words."""
    return re.sub(r"[\s_:/,()]+", "-", text.upper())


@cache
def word_start(pattern: str) -> re.Pattern[str]:
    """Compile a pattern that matches only at the start of a word."""
    return re.compile(rf"(?<![A-Z])(?:{pattern})")


@lru_cache(maxsize=4096)
def style_in(text: str) -> Style | None:
    """Return the first style that the text names."""
    words = plain(text)
    return next((style for style in STYLES if word_start(style.pattern).search(words)), None)


def array_style(style: Style | None, part_number: str) -> Style | None:
    """Return a plain BGA's style, or the flip-chip one where the part number says so."""
    if style is None or style.family == "plastic-bga":
        numbered = style_in(part_number)
        if numbered and numbered.family == "flip-chip-bga":
            return numbered
    return style
