"""Standard outlines by name, and the kind of part that each is.

Sizes are the nominal ones of the JEDEC, JEITA and EIA outlines, in millimetres.
"""

import re
from functools import cache, lru_cache

from solderrel.frozen import frozen


@frozen
class Style:
    """``pattern`` is matched in capitals, at the start of a word."""

    pattern: str
    name: str
    kind: str
    sides: int | None = None
    joints: int | None = None
    body: tuple[float, float] | None = None
    pitch: float | None = None
    row_width: float | None = None
    """The body's width, where its length follows from the number of leads."""


def _sot(numbers: str) -> str:
    return rf"[TQDU]?SOT-?(?:{numbers})(?!\d)"


def _ipc_sot(pitch: int, leads: int) -> str:
    return rf"|SOT{pitch}P[\dX]+-{leads}(?!\d)"


def _sod(numbers: str) -> str:
    return rf"[A-Z]?SOD-?(?:{numbers})"


def _power_qfn(
    pattern: str, body: tuple[float, float] | None = None, pitch: float | None = None
) -> Style:
    return Style(pattern, "power QFN", "power-qfn", 2, 8 if body else None, body, pitch)


INTEL_FPGA = r"\b(?:10M|10C|5C|5A|EP\d)[A-Z\d]*?([FUM])(\d{3,4})[CIA]\d"
"""A part number that holds the code of a pitch, and the number of balls."""

UNNAMED = "(?!)"
"""The pattern of an outline that no name gives."""
STYLES = (
    Style(r"CCGA|CGA\d{3}", "CCGA", "column-array"),
    Style(r"CBGA", "CBGA", "ceramic-bga"),
    Style(
        r"FC-?P?BGA|(?!FBGA|FLGA\d{3}\b)(?:FF|FB|FL|FH|SB|SF|RF)[GV][A-Z]?\d{3}",
        "FCBGA",
        "flip-chip-bga",
    ),
    Style(
        r"WL-?CSP|WLP|WLB|DSBGA|[UW]CSP|EWLB|[US]WG\d\d|CSP-?\d|MICRO-?SMD|NANO(?:FREE|STAR)",
        "WLCSP",
        "wlcsp",
    ),
    Style(r"[UVWX]FBGA|CSF?BGA", "BGA", "plastic-bga", pitch=0.5),
    Style(r"[LT]FBGA|CABGA", "BGA", "plastic-bga", pitch=0.8),
    Style(
        r"[A-Z]{0,4}BGA(?![23]\d{3}\b)|(?:CSG|CLG|CPG|FTG|FGG)\d{3}|" + INTEL_FPGA,
        "BGA",
        "plastic-bga",
    ),
    Style(r"[A-Z]{0,2}LGA", "LGA", "lga"),
    Style(r"C?LCCC?(?![A-Z])", "LCCC", "lccc"),
    Style(r"PLCC", "PLCC", "plcc", pitch=1.27),
    Style(r"SOJ", "SOJ", "plcc", 2, pitch=1.27, row_width=7.6),
    _power_qfn(
        r"P(?:OWER-?)?PAK-?1212|POWER-?33|LFPAK-?33|TSDSON|POWERDI-?3333|" + _sot("1210"),
        (3.3, 3.3),
        0.65,
    ),
    _power_qfn(
        r"P(?:OWER-?)?PAK-?SO-?8|POWER-?56|LFPAK-?56|TDSON|SO-?8-?FL|SUPER-?SO-?8|POWERDI-?5060"
        r"|(?<![\d.])5X6-(?:MOS)?FET|" + _sot("669"),
        (6.0, 5.0),
        1.27,
    ),
    _power_qfn(r"HSOF|TOLL\b|TO-LEADLESS", (10.4, 9.9), 1.2),
    _power_qfn(r"LFPAK-?88", (8.0, 8.0), 2.0),
    _power_qfn(r"POWERDI-?5|TO-?277", (6.0, 4.3), 2.1),
    _power_qfn(r"POWER-?PAK|PPAK|PQFN-?8|LFPAK|T[DS]+SON|POWER-?FLAT|DIRECTFET"),
    Style(r"X3-?DFN-?2(?!\d)|" + _sod("962"), "SOD-962", "qfn", 2, 2, (0.6, 0.3)),
    Style(_sot("883"), "SOT-883", "qfn", 2, 3, (1.0, 0.6), 0.35),
    Style(r"[A-Z]{0,4}QFP?N|LFCSP|MLF(?!\d{4})|MLPQ", "QFN", "qfn", 4),
    Style(r"(?:(?:X\d|[A-Z]{0,3})DFN|(?:X\d|[BHLPTUVWX]{0,3})SON)(?![A-Z])|MLPD", "DFN", "qfn", 2),
    Style(r"[A-Z]{0,3}QFP", "QFP", "qfp", 4),
    Style(
        r"[DH][2²]-?PAK|DDPAK|PWR263|TO-?263|TO(?:127|170|254|508)P1[45]\d\dX|" + _sot("404"),
        "D2PAK",
        "power-tab",
        2,
        3,
        (10.0, 9.2),
        2.54,
    ),
    Style(r"D3-?PAK|TO-?268", "D3PAK", "power-tab", 2, 3, (16.0, 14.0), 5.45),
    Style(
        r"D-?PAK|PWR163|TO-?252|TO(?:22[89]|230|457)P|" + _sot("428"),
        "DPAK",
        "power-tab",
        2,
        3,
        (6.5, 6.1),
        2.28,
    ),
    Style(_sot("223") + _ipc_sot(230, 4), "SOT-223", "small-outline", 2, 4, (6.5, 3.5), 2.3),
    Style(_sot("89"), "SOT-89", "flat-lead", 2, 3, (4.5, 2.5), 1.5),
    Style(_sot("5[356]3|66[356]"), "SOT-563", "flat-lead", 2, 6, (1.6, 1.2), 0.5),
    Style(_sot("9[56]3"), "SOT-963", "flat-lead", 2, 6, (1.0, 0.8), 0.35),
    Style(_sot("723") + "|VMT3", "SOT-723", "flat-lead", 2, 3, (1.2, 0.8), 0.4),
    Style(_sot("416|523") + "|SC-?75", "SOT-523", "small-outline", 2, 3, (1.6, 0.8), 0.5),
    Style(
        _sot("363") + "|SC-?88(?!A)|SC-?70-?6|SMINI6" + _ipc_sot(65, 6),
        "SC-70-6",
        "small-outline",
        2,
        6,
        (2.0, 1.25),
        0.65,
    ),
    Style(
        _sot("353") + "|SC-?70-?5|SC-?88A|SMINI5" + _ipc_sot(65, 5),
        "SC-70-5",
        "small-outline",
        2,
        5,
        (2.0, 1.25),
        0.65,
    ),
    Style(
        _sot("3[24]3") + "|SC-?70|SC-?82" + _ipc_sot(65, 3),
        "SC-70",
        "small-outline",
        2,
        3,
        (2.0, 1.25),
        0.65,
    ),
    Style(_sot("23-?8"), "SOT-23-8", "small-outline", 2, 8, (2.9, 1.6), 0.65),
    Style(
        _sot("23-?6|26|457") + r"|SUPER-?SOT-?6|SC-?74(?!A)|TSOP-?6(?![\dP])" + _ipc_sot(95, 6),
        "SOT-23-6",
        "small-outline",
        2,
        6,
        (2.9, 1.6),
        0.95,
    ),
    Style(
        _sot("23-?5|25|753") + r"|SC-?74A|TSOP-?5(?![\dP])" + _ipc_sot(95, 5),
        "SOT-23-5",
        "small-outline",
        2,
        5,
        (2.9, 1.6),
        0.95,
    ),
    Style(_sot("143"), "SOT-143", "small-outline", 2, 4, (2.9, 1.3), 1.9),
    Style(
        _sot("23|346") + "|SC-?59|TO-?236|SUPER-?SOT-?3" + _ipc_sot(95, 3),
        "SOT-23",
        "small-outline",
        2,
        3,
        (2.9, 1.3),
        0.95,
    ),
    Style(r"SOTFL", "SOT", "flat-lead", 2),
    Style(r"SOT\d+P\d", "SOT", "small-outline", 2),
    Style(
        _sod("123[FWH]") + r"|POWERDI-?123|SMF\b|DO-?2(?:19|20)|MICRO-?SMP",
        "SOD-123F",
        "flat-lead",
        2,
        2,
        (2.8, 1.8),
    ),
    Style(r"SM[AB]F\b|SLIMSMA", "SMAF", "flat-lead", 2, 2, (4.0, 2.6)),
    Style(_sod("128"), "SOD-128", "flat-lead", 2, 2, (3.8, 2.5)),
    Style(_sod("323F"), "SOD-323F", "flat-lead", 2, 2, (1.7, 1.25)),
    Style(_sod("523") + "|SC-?79|EMD2", "SOD-523", "flat-lead", 2, 2, (1.2, 0.8)),
    Style(_sod("882|923") + r"|X[12]-?DFN-?2(?!\d)", "SOD-882", "qfn", 2, 2, (1.0, 0.6)),
    Style(_sod(r"123|3[67]1\dX"), "SOD-123", "small-outline", 2, 2, (2.7, 1.6)),
    Style(_sod(r"323|2[56]1\dX") + "|SC-?76", "SOD-323", "small-outline", 2, 2, (1.7, 1.25)),
    Style(r"SODFL", "SOD", "flat-lead", 2, 2),
    Style(
        r"SMA(?:\b|6?J|DIO)|(?<=[14])SMA\d|DO-?214-?AC", "SMA", "moulded-diode", 2, 2, (4.3, 2.6)
    ),
    Style(
        r"SMB(?:\b|J|DIO)|(?<=[16])SMB\d|SM6T\d|DO-?214-?AA",
        "SMB",
        "moulded-diode",
        2,
        2,
        (4.3, 3.6),
    ),
    Style(
        r"SMC(?:\b|J|DIO)|(?<=\.5)SMC\d|SMDJ\d|SM15T\d|DO-?214-?AB",
        "SMC",
        "moulded-diode",
        2,
        2,
        (6.9, 5.9),
    ),
    Style(r"DIOM\d", "moulded diode", "moulded-diode", 2, 2),
    Style(
        r"[HE]?(?:MSOP|VSSOP)|[UΜ]MAX|MICRO-?(?:8|10)\b",
        "MSOP",
        "small-outline",
        2,
        body=(3.0, 3.0),
        pitch=0.5,
    ),
    Style(r"[HE]?TSSOP", "TSSOP", "small-outline", 2, pitch=0.65, row_width=4.4),
    Style(r"TSOP", "TSOP", "small-outline", 2),
    Style(r"QSOP", "QSOP", "small-outline", 2, pitch=0.635, row_width=3.9),
    Style(r"[SV]SOP", "SSOP", "small-outline", 2, pitch=0.65, row_width=5.3),
    Style(r"SOP\d+P\d", "SOP", "small-outline", 2),
    Style(
        r"[HEW]?SOIC|[HEP]?SOP(?![A-Z])|[DH]?SOW?-?\d",
        "SOIC",
        "small-outline",
        2,
        pitch=1.27,
        row_width=3.9,
    ),
    Style(r"TO-?269|MB[LS]?S\b", "MBS", "small-outline", 2, 4, (4.7, 3.9), 2.5),
    Style(r"HC-?49|SM-?49\b|ABLS|HCM49|CSM-?7", "HC-49", "leaded-crystal", 2, 2, (11.4, 4.7)),
)


@lru_cache(maxsize=4096)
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
    places = [int(str(match.lastgroup)[1:]) for match in _any_style().finditer(plain(text))]
    return STYLES[min(places)] if places else None


@cache
def _any_style() -> re.Pattern[str]:
    """Match at each word that names a style. The last group's name holds that style's place."""
    named = (f"(?:{style.pattern})(?P<_{place}>)" for place, style in enumerate(STYLES))
    return word_start(f"(?={'|'.join(named)})")
