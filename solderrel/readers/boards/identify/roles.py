"""What a part is for, by its reference letters (IEEE 315 and common practice), value and names."""

import re
from functools import lru_cache
from typing import NamedTuple

from solderrel.catalog.outlines.styles import plain, style_in, word_start
from solderrel.errors import quote
from solderrel.readers.boards.formats.geometry import PadPattern
from solderrel.readers.boards.formats.layout import Footprint
from solderrel.readers.boards.formats.references import letters
from solderrel.readers.boards.identify.values import value_of
from solderrel.units import MM

UNKNOWN = "unknown"
PROBE_PADS = "pads for a programming probe"
PASSIVE = ("resistor", "capacitor", "inductor", "fuse")
COMPONENTS = (*PASSIVE, "led", "diode", "semiconductor")

_BY_LETTERS = {
    "resistor": "R RT TH NTC RS RSH SHUNT RSHUNT RSENSE RSNS RV",
    "capacitor": "C CP CE EC",
    "inductor": "L FB FR FER CMC",
    "fuse": "F FU PF PTC",
    "led": "LED LD DS DL",
    "diode": "D CR VD ZD DZ TVS ESD",
    "crystal": "Y XT XTAL XO OSC ZQ BQ",
    "network": "RN RA RP RM",
    "semiconductor": "U IC Q VT DA DD OK ISO",
    "switch": "SW S BTN PB",
    "connector": "J P CN CON CONN XS XP USB",
    "shield": "SH SHLD",
    "holder": "BT BAT",
    "relay": "K RLY",
    "transformer": "TR XFMR",
    "housed": "BZ BUZ LS SP SPK POT ENC",
}
_ROLE_OF_LETTERS = {key: role for role, keys in _BY_LETTERS.items() for key in keys.split()}
_OWN_FOOTPRINTS = {
    "shield": r"(?:RFI?|EMI)?-?SHIELD(?:ING)?\b",
    "connector": r"CONN(?!OR)|^CON\b|(?:PIN|SMD)?(?:HEADER|SOCKET)|HDR|RECEPTACLE|RJ-?\d\d|HDMI"
    r"|(?:MICRO|MINI)?USB|JACK|TERMINAL|(?:MICRO-?)?SD-?CARD|MICRO-?SD|U\.?FL\b|F[FP]C\b"
    r"|JST|MOLEX|HIROSE|SAMTEC|HARWIN|WAGO",
    "holder": r"BATT|(?:FUSE)?HOLDER",
    "relay": r"RELAY",
    "transformer": r"TRANSFORMER|XFR?MR?\b|COMMON-?MODE",
    "housed": r"BUZ(?:ZER|\b)|SPEAKER|POTENTIOMETER|TRIM(?:MER|POT)|RES-ADJ|DISPLAY|OLED\b"
    r"|HEATSINK|STANDOFF|SPACER|ENCODER",
    "switch": r"SW\b|SWITCH|BUTTON|TACT",
    "crystal": r"CRYS|XTAL|OSC(?:IL|\d|\b)|RESONATOR|[TV]CXO",
}
"""Nothing else borrows the footprints of these, so their names outweigh a reference."""
_BY_NAME = _OWN_FOOTPRINTS | {
    "led": r"(?:CHIP)?LED(?![\w-]*DRIVER)|WL-SM[CT][CW]|WS281[2-5]|SK68\d\d|SK9822|APA10[24]"
    r"|LTST-?[A-Z]|CREE-?X|XP-?[EGL]\d?(?:\b|[A-Z]WT)|XHP\d|LUXEON|OSLON",
    "fuse": r"(?:POLY)?FUSE|POLYSW",
    "inductor": r"IND(?!ICAT|USTR|E)|FERRITE|CHOKE|^L-?\d|^L-",
    "capacitor": r"CAP(?!AB|TU|TOUCH|SENSE|ACITIVE)|^CP?-?\d|^CP?-",
    "resistor": r"RES(?!ON|ET|OL|ERV|P)|^R-?\d|^R-",
    "diode": r"DIO|^D-",
    "semiconductor": r"^(?:IC|TRANS|TRANSISTOR|MOSFET|SENSOR)\b",
}
_SURELY_DESCRIBED = {
    "crystal": r"^(?:CRYSTAL|XTAL|OSC)\b|(?:[TVO]C)*XO\b"
    r"|(?:CRYSTAL|CLOCK|COMPENSATED|CMOS)-OSCILLATOR(?:$|-(?!DRIVER|BUFFER|GENERATOR|IC))",
    "housed": r"(?:BUZZER|^SPEAKER)(?![\w-]*(?:DRIVER|AMP))",
    "transformer": r"^(?:TRANSFORMER|XFRMR)\b(?!-DRIVER)",
    "connector": r"^CONN(?:ECTOR)?\b",
}
"""Libraries give U to anything, and these phrases are not said of an integrated circuit."""
_CIRCUIT_WORDS = (
    r"USB(?:\d{3}|\d[A-Z]\d|LC|DF)|(?<=\d)USB\d|HDMI\d\d|(?:RF|LOAD|ANALOG|POWER)-?SWITCH"
    r"|(?:IC|HUB|PHY|MUX|[TR]X|CTRL|DRV|CONTROLLER|DRIVER|CHARGER|SWITCHER|GAUGE|MONITOR)\b"
)
_CHIP_NAME = re.compile(r"(?:[RCL]|RES|CAP|IND)?-?(?:0402|0603|0805|1206|1210|1812|2010|2512)\b")
_COARSEST_QFN = 0.7 * MM
_BARE_FREQUENCY = re.compile(r"[\d.]+ ?[MKk]")
_LED_IN_PROSE = r"LEDS?\b(?![\w-]*(?:DRIVER|PROTECT|SINK))"
_COLOUR = re.compile(r"RED|GREEN|GRN|BLUE?|YELLOW|AMBER|ORANGE|WHITE", re.IGNORECASE)
_AS_AN_LED = re.compile(r"(?:DIODE-)?LED-")
_BY_UNIT = {"ohm": "resistor", "farad": "capacitor", "henry": "inductor", "hertz": "crystal"}
_NO_PART = {
    "a fiducial": (r"FID|FD|FIDUCIAL|FM", r"FIDUC|FID\b"),
    "a test point": (r"TP|TEST", r"TEST-?(?:POINT|PAD|PT)"),
    PROBE_PADS: (r"(?!)", r"TAG-?CONNECT|TC20[357]0"),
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
_ETCHED = r"SPARK-?GAP|STRAP\b"
_STACKED = r"POP\b|(?:PACKAGE|PART)-ON-PA"
_SURFACE = r"SM[DT]?\b"
_BORROWED_NAME, _REFERENCE, _SURE_DESCRIPTION, _VALUE, _OWN_NAME = 2, 6, 7, 8, 8


class Indication(NamedTuple):
    """One piece of evidence, in words, and how much it counts."""

    weight: float
    words: str


def short_name(footprint: Footprint) -> str:
    """Return a footprint's name without its library."""
    return footprint.name.rpartition(":")[2]


def roles_of(footprint: Footprint, pattern: PadPattern | None) -> dict[str, Indication]:
    """Return the best evidence for each role that has any, the likeliest role first."""
    name = short_name(footprint)
    named = _named_role(name) or _named_role(footprint.name)
    prefix, lettered = _lettered_role(footprint, named)
    if _is_circuit(pattern, prefix, lettered) and named != "led" and "CONN" not in plain(name):
        told = lettered == "semiconductor"
        words = f"reference {prefix}" if told else "the lands of an integrated circuit"
        return {"semiconductor": Indication(_REFERENCE, words)}
    lettered = "" if _belies_letters(footprint, pattern, lettered) else lettered
    named = "" if _is_only_a_mention(name, named, lettered) else named
    valued = _valued_role(footprint.value, prefix, lettered)
    may_be_led = lettered in ("diode", "semiconductor", "") or (prefix == "L" and not valued)
    if may_be_led and _is_led(footprint, named, lettered):
        return {"led": Indication(_OWN_NAME, "named as an LED")}
    is_told = lettered or named or style_in(name)
    described = "" if is_told else _described_role(f"{footprint.description} {footprint.value}")
    is_any_unit = lettered in ("semiconductor", "") and not style_in(name)
    stated = _surely_described_role(footprint.description) if is_any_unit else ""
    weight = _OWN_NAME if named in _OWN_FOOTPRINTS else _BORROWED_NAME
    findings = [
        (valued, Indication(_VALUE, f"value {quote(footprint.value)}")),
        (stated, Indication(_SURE_DESCRIPTION, "its description")),
        (lettered, Indication(_REFERENCE, f"reference {prefix}")),
        (named, Indication(weight, f"footprint {quote(name)}")),
        (described, Indication(_BORROWED_NAME, "its description")),
    ]
    roles: dict[str, Indication] = {}
    for role, finding in sorted(findings, key=lambda each: -each[1].weight):
        if role:
            roles.setdefault(role, finding)
    return roles or {UNKNOWN: Indication(0, "")}


def _is_circuit(pattern: PadPattern | None, prefix: str, lettered: str) -> bool:
    """Tell lands that only an integrated circuit has, but for a few connectors and networks."""
    is_connector = lettered == "connector" and prefix != "P"
    if pattern is None or pattern.pins or len(pattern.joints) < 6:
        return False
    if is_connector or lettered in (*PASSIVE, "network", "crystal", "led"):
        return False
    count, is_fine = len(pattern.joints), pattern.pitch < _COARSEST_QFN
    if pattern.arrangement == "array":
        return pattern.has_balls and pattern.has_ball_names and count >= 12
    if count >= 12 and min(pattern.lands_by_side) >= 3:
        return is_fine or lettered == "diode"
    is_small = pattern.pitch < min(pattern.centres[2:]) and max(pattern.centres[2:]) < 4 * MM
    return lettered == "switch" and is_fine and is_small


def _belies_letters(footprint: Footprint, pattern: PadPattern | None, lettered: str) -> bool:
    """Tell letters that stand for something else here: S for a shunt, TR for a transistor."""
    lands = len(pattern.joints) if pattern else None
    name = plain(short_name(footprint))
    if lettered == "transformer":
        return lands == 3
    if lettered == "diode":
        return footprint.ref.upper().startswith("CR") and _named_role(name) == "capacitor"
    if lettered in (*PASSIVE, "led", "crystal") or not _CHIP_NAME.match(name):
        return footprint.ref.startswith("U$")  # Eagle's, for a part with no letters of its own.
    return lands == 2 or (lands is None and lettered != "network")


def _is_only_a_mention(name: str, named: str, lettered: str) -> bool:
    """Tell a word that says what a part serves or holds: a shielded inductor, a USB hub."""
    if not named or named in PASSIVE:
        return False
    words = plain(name)
    if lettered in ("semiconductor", "diode"):
        return bool(word_start(_CIRCUIT_WORDS).search(words))
    is_chip = lettered in ("resistor", "capacitor") and named in ("holder", "switch", "relay")
    is_borne = is_chip or (lettered in PASSIVE and named in ("shield", "connector", "crystal"))
    return is_borne and not word_start(_BY_NAME[named]).match(words)


def non_part(footprint: Footprint, *, by_letters: bool) -> str:
    """Name the board feature that a footprint is, if it is no soldered part."""
    words, prefix = plain(footprint.name), _lettered_role(footprint, "")[0]
    for feature, (prefixes, names) in _NO_PART.items():
        if word_start(names).search(words) or (by_letters and re.fullmatch(prefixes, prefix)):
            return feature
    return ""


def may_be_etched(footprint: Footprint) -> bool:
    """Tell a name that is given both to a bought part and to a shape in the copper."""
    return bool(word_start(_ETCHED).search(plain(f"{footprint.name} {footprint.description}")))


def is_stacked(footprint: Footprint) -> bool:
    """Tell the upper part of a package-on-package, by what a part with no lands is called."""
    return bool(word_start(_STACKED).search(plain(f"{footprint.name} {footprint.description}")))


def named_through_hole(footprint: Footprint) -> bool:
    """Tell whether a footprint's name says that it is mounted in holes."""
    words = plain(footprint.name)
    return bool(word_start(_THROUGH_HOLE).search(words)) and not word_start(_SURFACE).search(words)


def _lettered_role(footprint: Footprint, named: str) -> tuple[str, str]:
    """Return the class letters and their role. In ``LED_R1`` the footprint's name decides."""
    written = letters(footprint.ref)
    known = [(each, _ROLE_OF_LETTERS[each]) for each in written if each in _ROLE_OF_LETTERS]
    agreeing = [each for each in known if each[1] == named]
    components = [each for each in known if each[1] in COMPONENTS]
    return next(iter(agreeing + components + known), (next(iter(written), ""), ""))


def _is_led(footprint: Footprint, named: str, lettered: str) -> bool:
    if named == "led":
        return True
    if lettered == "inductor":
        return False
    style, description = style_in(short_name(footprint)), plain(footprint.description)
    if style and lettered != "diode":
        return False
    if "led" in (_named_role(footprint.value), _named_role(footprint.part_number)):
        return True
    if lettered == "semiconductor":
        return False
    # No other diode is sold in a PLCC.
    if lettered and (
        style.kind == "plcc" if style else word_start(_LED_IN_PROSE).search(description)
    ):
        return True
    return bool(_COLOUR.fullmatch(footprint.value) or _AS_AN_LED.match(description))


def _valued_role(text: str, prefix: str, lettered: str) -> str:
    if prefix == "X" and _BARE_FREQUENCY.fullmatch(text):
        return "crystal"
    value = value_of(text)
    if value is None or lettered not in (*PASSIVE, "semiconductor", ""):
        return ""
    # Beads and resettable fuses are rated in ohms, and a filter's passives by a frequency.
    if value.unit == "ohm" and value.amount and lettered in ("inductor", "fuse"):
        return ""
    role = _BY_UNIT.get(value.unit, "")
    return role if not lettered or (role == "crystal") == (lettered == "semiconductor") else ""


@lru_cache(maxsize=4096)
def _described_role(text: str) -> str:
    """A description says first what a part is, and then what it holds or is for."""
    words = plain(text.strip())
    found = {role: word_start(names).search(words) for role, names in _BY_NAME.items()}
    places = {role: match.start() for role, match in found.items() if match}
    return min(places, key=places.__getitem__, default="")


@lru_cache(maxsize=4096)
def _surely_described_role(text: str) -> str:
    if not text or style_in(text):
        return ""
    words = plain(text)
    return next(
        (role for role, said in _SURELY_DESCRIBED.items() if word_start(said).search(words)), ""
    )


@lru_cache(maxsize=4096)
def _named_role(text: str) -> str:
    words = plain(text)
    return next((role for role, names in _BY_NAME.items() if word_start(names).search(words)), "")
