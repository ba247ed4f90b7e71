"""Families, solders and materials from the words that publications use for them."""

import re
import unicodedata
from collections.abc import Mapping

from solderrel.catalog.lookup import Catalog
from solderrel.catalog.solders import is_like, metals_of
from solderrel.design.families import AREA_ARRAYS, BALL_ARRAYS, FAMILIES, LEADED
from solderrel.errors import InputError, quote

_FLIP_CHIP = r"flip ?chip|\bfc|\bc4\b"
_TAPE = r"tape|polyimide|flex|\bta?bga|microstar"
_CERAMIC = r"ceram|alumina|al2o3|[lh]tcc|hitce|\baln\b"
_UNDERFILL = r"under ?fill"
_NO_UNDERFILL = (
    rf"(?:\b(?:no[nt]?|un)|without|w o) ?{_UNDERFILL}|{_UNDERFILL}:? (?:no|none)\b(?! flow)"
)
_INCH_SIZE = r"(?<![\d.])(01005|0201|0402|0603|0805|1206|1210|1812|2010|2512)(?!\d)"
_FAMILY_WORDS = (
    ("column-array", r"\bc?cga|column"),
    ("micro-bga", r"(?:micro|μ|\bu) ?bga"),
    ("tape-bga", r"fan ?out|ewlb|fowlp"),
    ("wlcsp", r"wl ?csp|\bw[lc]s?p|wafer|ultra ?csp|dsbga"),
    ("qfn", r"[qd]fn|\b[a-z]{0,2}son(?![a-z])|\bml[fp]|lfcsp|lead ?frame csp|no ?lead|micro ?lead"),
    ("ceramic-bga", r"\b(?:fc ?)?cbga"),
    ("lga", r"lga|land grid"),
    ("plastic-bga", r"bga|csp|ball grid|chip ?(?:scale|size|array)"),
    ("flip-chip", _FLIP_CHIP + r"|\bdca\b|direct chip"),
    ("j-lead", r"plcc|\bsoj|\bj ?lead|plastic lead(?:ed)? chip"),
    (
        "lccc",
        r"(?<!m)lcc|castellat|leadless (?:ceramic|chip carrier)|ceramic (?:chip )?carrier|crystal",
    ),
    ("gull-wing", r"qfp|quad flat|sop|soic|\bso[td]?(?![a-z])|gull|small outline"),
    ("led", r"\bleds?\b"),
    ("chip", r"resist|capacit|mlcc|inductor|passive|\bchips?\b|" + _INCH_SIZE),
)
_SUBSTRATES = (
    ("high-cte-ceramic", r"hitce|hi(?:gh)? ?(?:cte|tce)"),
    ("LTCC", r"ltcc|glass ceramic"),
    ("aluminium-nitride", r"\baln\b|nitride"),
)
_BOARDS = (
    ("aluminium-nitride", r"\baln\b|nitride"),
    ("alumina", r"^ceramic|alumina|al2o3"),
    ("aluminium", r"alumini?um|metal core|\bims\b|mcpcb"),
)
_HIGH_LEAD = r"(?<![\d.])[89]\d(?:\.\d)? ?%? ?pb|pb ?[89]\d|^pb ?(?:[35]|10) ?sn$|high.?lead"
_THIRD_METALS = r"(?:Bi|Sb|In|Zn)(?![a-z])|(?i:bismuth|innolot|snbi)"


def plain_words(text: str) -> str:
    return re.sub(r"[\s_\-–/]+", " ", unicodedata.normalize("NFKC", text).casefold()).strip()


def part_keys(
    *, family: str, package: str, substrate: str, notes: str, is_packaged: bool
) -> dict[str, object]:
    """Return the family, and the keys that tell its variants apart."""
    named, carrier = plain_words(f"{family} {package}"), plain_words(substrate)
    found = _family(plain_words(family)) or _family(plain_words(package))
    if found is None:
        raise InputError(
            f"{quote(family or package)} is no known family" if named else "has no family",
            f"Write one of: {', '.join(FAMILIES)}.",
        )
    if found == "flip-chip" and is_packaged:
        found = "flip-chip-bga"
    if found == "plastic-bga":
        found = _kind_of_ball_array(named, carrier)
    if found == "flip-chip-bga" and re.search(_CERAMIC, carrier):
        found = "ceramic-bga"
    keys = {"family": found, **_variant(found, named, f"{named} {carrier}")}
    # Underfill changes a flip chip's life tenfold, so its notes are searched too. A flip-chip
    # BGA's underfill is under its die, not between it and the board.
    told = f"{named} {carrier}" + (f" {plain_words(notes)}" if found == "flip-chip" else "")
    if found in AREA_ARRAYS and found != "flip-chip-bga" and re.search(_UNDERFILL, told):
        keys["underfill"] = not re.search(_NO_UNDERFILL, told)
    return keys


def chip_size(text: str) -> str | None:
    """Return the inch size code in a name."""
    found = re.search(_INCH_SIZE, text.zfill(4) if text.isdigit() else text)
    return found[1] if found else None


def _family(words: str) -> str | None:
    if words.replace(" ", "-") in FAMILIES:
        return words.replace(" ", "-")
    return _first(_FAMILY_WORDS, words)


def _first(patterns: tuple[tuple[str, str], ...], words: str) -> str | None:
    return next((name for name, pattern in patterns if re.search(pattern, words)), None)


def _kind_of_ball_array(named: str, carrier: str) -> str:
    closer = _family(named)
    if closer in ("column-array", "micro-bga", "tape-bga", "wlcsp", "ceramic-bga"):
        return closer
    if re.search(_CERAMIC, f"{named} {carrier}"):
        return "ceramic-bga"
    if re.search(_TAPE, f"{named} {carrier}"):
        return "tape-bga"
    if re.fullmatch(r"si(?:licon)?(?: die)?", carrier):
        return "wlcsp"
    # A flip-chip CSP is overmoulded on a thin laminate, like a wire-bonded one.
    is_flip_chip = re.search(_FLIP_CHIP, named) and "csp" not in named
    return "flip-chip-bga" if is_flip_chip else "plastic-bga"


def _variant(family: str, named: str, words: str) -> Mapping[str, object]:
    keys: dict[str, object] = {}
    if family in ("plastic-bga", "tape-bga"):
        if re.search(r"cavity(?! up)|stiffener|super ?bga|\bsbga", words):
            keys["cavity_down"] = True
        elif family == "tape-bga" and re.search(r"flex|tabga|mou?ld|microstar|fan ?out", named):
            keys["cavity_down"] = False
    if family in ("ceramic-bga", "column-array", "lccc", "led", "lga"):
        unnamed = "alumina" if family == "lga" and re.search(_CERAMIC, words) else None
        if substrate := _first(_SUBSTRATES, words) or unnamed:
            keys["substrate"] = substrate
    if family in LEADED and re.search(r"alloy ?42|\ba42", words):
        keys["lead_frame"] = "alloy-42"
    if family in LEADED and re.search(r"sop|\bso(?:ic|[tdj])?(?![a-z])|small outline", named):
        keys["sides"] = 2
    elif family in LEADED and re.search(r"qfp|quad|plcc", named):
        keys["sides"] = 4
    if family == "chip" and (kind := re.search(r"capacitor|mlcc|inductor", named)):
        keys["chip_type"] = "inductor" if kind[0] == "inductor" else "capacitor"
    if family in BALL_ARRAYS and re.search(r"mirror|back to back", named):
        keys["mirrored"] = True
    return keys


def solder_name(*, alloy_class: str, alloy: str, catalog: Catalog) -> str:
    """Return the catalog's solder. A class decides the group, and the alloy the solder in it."""
    if re.search(_THIRD_METALS, alloy) and not catalog.find("solder", alloy):
        raise InputError(f"the catalog has no solder like {quote(alloy)}")
    named = [_solder(text, catalog) for text in (alloy_class, alloy)]
    broad, exact = (catalog.entry("solder", name) if name else None for name in named)
    if broad and exact and broad.name == "SAC305" and not is_like(exact, "SnPb"):
        return exact.name
    if found := broad or exact:
        return found.name
    raise InputError(
        f"{quote(alloy_class or alloy)} is no known solder"
        if alloy_class or alloy
        else "has no alloy",
        "Write SAC, SnPb or a catalog name under alloy_class.",
    )


def _solder(text: str, catalog: Catalog) -> str | None:
    if entry := catalog.find("solder", text):
        return entry.name
    words = text.casefold()
    if re.search(_THIRD_METALS, text):
        return None
    words, lead_free = re.subn(r"(?:pb|lead)[\s_-]?free|unleaded|^lf$", "", words)
    has_lead = re.search(r"pb|tin.?lead|leaded|high.?lead|^eutectic$|^sn ?6[023]$", words)
    if "sac" in words or re.search(r"ag.*cu|cu.*ag|silver.*copper", words):
        return None if has_lead else _by_silver(words, catalog)
    if not has_lead:
        return "SAC305" if lead_free and not re.search("ag|cu", words) else None
    return "Pb90Sn10" if re.search(_HIGH_LEAD, words) and "eutectic" not in words else "SnPb"


def _by_silver(words: str, catalog: Catalog) -> str:
    coded = re.search(r"sac[\s-]?(\d)(\d)\d", words)
    if coded and (entry := catalog.find("solder", coded[0])):
        return entry.name
    stated = re.search(r"(?<![\d.])(\d(?:\.\d+)?) ?%? ?ag|ag(\d(?:\.\d+)?)(?![\d.])", words)
    if not coded and not stated:
        return "SAC305"
    percent = float(f"{coded[1]}.{coded[2]}" if coded else stated[1] or stated[2])  # type: ignore[index]
    listed = (
        entry
        for entry in catalog.entries("solder")
        if metals_of(entry) == ("Sn", "Ag", "Cu") and "silver" in entry.inputs
    )
    return min(listed, key=lambda entry: abs(entry["silver"] - percent / 100)).name


def board_keys(text: str, catalog: Catalog) -> dict[str, object]:
    """Return what a board's description says of its material and its copper layers."""
    keys: dict[str, object] = {}
    listed = (catalog.find("material", piece) for piece in (text, *re.split(r"[,;()]", text)))
    material = next((entry.name for entry in listed if entry), None)
    if material := material or _first(_BOARDS, plain_words(text)):
        keys["board.material"] = material
    if layers := re.search(
        r"(?<![\d.+])([1-9]\d?) ?(?:(?:copper|cu|metal) )?(?:layer|l\b)", plain_words(text)
    ):
        keys["board.copper_layers"] = int(layers[1])
    return keys
