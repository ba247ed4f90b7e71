"""What a part is for, by its reference letters (IEEE 315 and common practice) and its name."""

import re
from typing import Literal

from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.identify.styles import plain, style_in, word_start

Role = Literal[
    "resistor",
    "capacitor",
    "inductor",
    "fuse",
    "led",
    "diode",
    "crystal",
    "network",
    "semiconductor",
    "switch",
    "connector",
    "shield",
    "housed",
    "",
]

_BY_LETTERS: dict[Role, str] = {
    "resistor": "R RT TH NTC PTC RS RSH RV",
    "capacitor": "C CP",
    "inductor": "L FB FR FER",
    "fuse": "F FU PF",
    "led": "LED LD DS",
    "diode": "D CR VD ZD DZ TVS ESD",
    "crystal": "Y XT XTAL XO OSC",
    "network": "RN RA RP",
    "semiconductor": "U IC Q VT",
    "switch": "SW S BTN PB",
    "connector": "J P CN CON CONN XS XP USB",
    "shield": "SH SHLD",
    "housed": "BT BAT BZ LS SP K RLY TR",
}
_ROLE_OF_LETTERS = {key: role for role, keys in _BY_LETTERS.items() for key in keys.split()}
_BY_NAME: dict[Role, str] = {
    "shield": r"(?:RFI?|EMI)?-?SHIELD(?:ING)?\b",
    "connector": r"CONN|(?:PIN|SMD)?(?:HEADER|SOCKET)|HDR|RECEPTACLE|USB|RJ-?\d\d|HDMI|JACK"
    r"|TERMINAL|(?:MICRO-?)?SD-?CARD|MICRO-?SD|JST|MOLEX|HIROSE|SAMTEC|HARWIN|WAGO|U\.?FL\b|F[FP]C\b",
    "housed": r"BATT|(?:FUSE)?HOLDER|BUZZER|SPEAKER|RELAY|TRANSFORMER|POTENTIOMETER|TRIMMER"
    r"|DISPLAY|HEATSINK|STANDOFF|SPACER|ENCODER",
    "switch": r"SW\b|SWITCH|BUTTON|TACT",
    "led": r"(?:CHIP)?LED|WS2812|SK6812",
    "fuse": r"(?:POLY)?FUSE|POLYSW",
    "inductor": r"IND|FERRITE|CHOKE|^L-?\d|^L-",
    "capacitor": r"CAP|^CP?-?\d|^CP?-",
    "resistor": r"RES(?!ON|ET)|^R-?\d|^R-",
    "diode": r"DIO|^D-",
}
_NO_PART = {
    "a fiducial": (r"FID|FD|FIDUCIAL|FM", r"FIDUC|FID\b"),
    "a test point": (r"TP|TEST", r"TEST-?(?:POINT|PAD|PT)|TAG-?CONNECT"),
    "a solder jumper": (r"SJ|SB", r"SOLDER-?(?:JUMPER|BRIDGE)|SJ\b(?!-\d{4})|JP\b"),
    "a net tie": (r"NT", r"NET-?TIE"),
    "a mounting hole": (r"MH|MTG|HOLE", r"MOUNT(?:ING)?-?HOLE(?!S)|MHOLE"),
    "a logo": (r"LOGO", r"LOGO"),
}
_THROUGH_HOLE = (
    r"TH[TD]?\b|PTH\b|P?DIP-?\d|SIP-?\d|TO-?(?:92|220|247)|AXIAL|RADIAL"
    r"|^C-DISC|DO-?(?:15|27|3[45]|41|201)|CAPPR[BD]|^LED-D[35]\."
    r"|DIL-?\d|^RAD-?0\.|^RB-?[\d.]+-|^LED-?[35]MM|^0(?:204|207|309|411)-\d|^C\d{3}-\d{3}X|HC-?49-?U(?!P|S)"
)
_FREQUENCY = re.compile(r"[\d.,]+ ?[KM]HZ", re.IGNORECASE)
_SURFACE = r"SM[DT]?\b"
UNMODELLED: dict[Role, str] = {
    "connector": "a connector: no model covers its housing or the forces on it",
    "shield": "a metal shield or clip: no model covers it",
    "switch": "a switch: no model covers its housing or the forces on it",
    "housed": "a holder, relay, transformer or like part: no model covers its housing",
}


def letters(ref: str) -> str:
    """Return the letters of a reference, past a panel's or channel's prefix."""
    match = re.search(r"([A-Z]+)[\d?*]+[A-Z]?(?:[-_.#]\w+)?$", ref.upper().rpartition("-")[2])
    match = match or re.match(r"([A-Z]+)(?:[\d?*$]|$)", ref.upper())
    return match[1] if match else ""


def natural_order(ref: str) -> list[tuple[str, int]]:
    """Return a key that sorts R2 before R10."""
    return [(text, int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d{0,9})", ref)]


def short_name(footprint: Footprint) -> str:
    """Return a footprint's name without its library."""
    return footprint.name.rpartition(":")[2]


def role_of(footprint: Footprint) -> Role:
    """The reference decides, as footprints get borrowed; but D and U cover much."""
    lettered = _ROLE_OF_LETTERS.get(letters(footprint.ref), "")
    named = _named_role(short_name(footprint)) or _named_role(footprint.name)
    if lettered in ("diode", "semiconductor", "") and "led" in (
        named,
        _named_role(footprint.value),
    ):
        return "led"
    if named in UNMODELLED:
        # "USB3300_QFN32" is no connector, but "SMA_Connector" is no diode.
        style = style_in(short_name(footprint))
        is_package = style and (style.joints != 2 or lettered == "diode")
        borrowed = lettered == "inductor" and named == "shield"
        return lettered if is_package or borrowed else named
    if letters(footprint.ref) == "TR" and style_in(short_name(footprint)):
        return "semiconductor"  # Transformers share these letters with transistors.
    if not lettered and not named and _FREQUENCY.match(footprint.value):
        return "crystal"
    if not lettered and not named and not style_in(footprint.name):
        return _named_role(footprint.description)
    return lettered or named


def non_part(footprint: Footprint, *, by_letters: bool) -> str:
    """Name the board feature that a footprint is, if it is no soldered part."""
    words, prefix = plain(footprint.name), letters(footprint.ref)
    for feature, (prefixes, names) in _NO_PART.items():
        if word_start(names).search(words) or (by_letters and re.fullmatch(prefixes, prefix)):
            return feature
    return ""


def named_through_hole(footprint: Footprint) -> bool:
    """Tell whether a footprint's name says that it is mounted in holes."""
    words = plain(footprint.name)
    return bool(word_start(_THROUGH_HOLE).search(words)) and not word_start(_SURFACE).search(words)


def _named_role(text: str) -> Role:
    words = plain(text)
    return next((role for role, names in _BY_NAME.items() if word_start(names).search(words)), "")
