"""Makers' own package codes, which their footprint libraries and part numbers use for names.

The outlines are recalled from the makers' package drawings.
"""

import re
from functools import lru_cache

from solderrel.catalog.outlines.named_sizes import stated_body
from solderrel.catalog.outlines.styles import plain, style_in

_TEXAS_INSTRUMENTS = {
    # The outline, with a place for the number of leads, and the usual number if there is one.
    "D DDA": ("SOIC-{}", 0),
    "DW": ("SOIC-{}W", 0),
    "PW PWP": ("TSSOP-{}", 0),
    "DB": ("SSOP-{}", 0),
    "DBQ": ("QSOP-{}", 0),
    "DBZ": ("SOT-23", 3),
    "DBV DDC": ("SOT-23-{}", 5),
    "DCN": ("SOT-23-8", 8),
    "DCK": ("SC-70-{}", 5),
    "DRL": ("SOT-563", 6),
    "DCY": ("SOT-223", 4),
    "KTT": ("D2PAK", 3),
    "KVU": ("DPAK", 3),
    "DCT": ("SSOP-{}_2.95x2.8mm_P0.65mm", 8),
    "DCU": ("VSSOP-{}_2.3x2mm_P0.5mm", 8),
    "DGK DGN": ("VSSOP-{}_3x3mm_P0.65mm", 8),
    "DGS DGQ": ("VSSOP-{}_3x3mm_P0.5mm", 10),
    "DQN": ("X2SON-{}_1x1mm_P0.65mm", 4),
    "DRY": ("USON-{}_1.45x1mm_P0.5mm", 6),
    "DSE": ("WSON-{}_1.5x1.5mm_P0.5mm", 6),
    "DRV": ("WSON-{}_2x2mm_P0.65mm", 6),
    "DSG": ("WSON-{}_2x2mm_P0.5mm", 8),
    "DQA": ("USON-{}_2.5x1mm_P0.5mm", 10),
    "DRB": ("VSON-{}_3x3mm_P0.65mm", 8),
    "DRC DSC": ("VSON-{}_3x3mm_P0.5mm", 10),
    "RGT RTE": ("VQFN-{}_3x3mm_P0.5mm", 16),
    "RGV": ("VQFN-{}_4x4mm_P0.65mm", 16),
    "RGP": ("VQFN-{}_4x4mm_P0.5mm", 20),
    "RGW": ("VQFN-{}_5x5mm_P0.65mm", 20),
    "RGE RTW": ("VQFN-{}_4x4mm_P0.5mm", 24),
    "RSM": ("VQFN-{}_4x4mm_P0.4mm", 32),
    "RHB RTV": ("VQFN-{}_5x5mm_P0.5mm", 32),
    "RSB": ("WQFN-{}_5x5mm_P0.4mm", 40),
    "RHA": ("VQFN-{}_6x6mm_P0.5mm", 40),
    "RSL": ("VQFN-{}_6x6mm_P0.4mm", 48),
    "RGZ": ("VQFN-{}_7x7mm_P0.5mm", 48),
    "RTQ": ("VQFN-{}_8x8mm_P0.5mm", 56),
    "RGC": ("VQFN-{}_9x9mm_P0.5mm", 64),
    "PT PFB PHP": ("TQFP-{}_7x7mm_P0.5mm", 48),
    "PM PAG PAP": ("TQFP-{}_10x10mm_P0.5mm", 64),
    "PZ PZP": ("TQFP-{}_14x14mm_P0.5mm", 100),
    "YFF YFP YFQ": ("DSBGA-{}_P0.4mm", 0),
    "YZF YZP YZR": ("DSBGA-{}_P0.5mm", 0),
    "ZCE": ("NFBGA-{}_13x13mm_P0.65mm", 298),
    "ZCZ": ("NFBGA-{}_15x15mm_P0.8mm", 324),
}
_OUTLINES = {code: each for codes, each in _TEXAS_INSTRUMENTS.items() for code in codes.split()}
_RGY_LENGTHS = {14: 3.5, 16: 4, 20: 4.5, 24: 5.5}
"""By its leads [mm]. This one code of logic circuits stands for several bodies."""
_JEDEC_LEADS = re.compile(r"(?:QFN|SON)-N(\d{1,3})\b")
_DRAWING = re.compile(r"(?<![A-Z\d])([A-Z]{1,3})(0\d{3})[A-Z]?(?![A-Z\d])")
"""The name of a package drawing, such as RGT0016C."""
_PART_NUMBER = re.compile(
    r"(?<![A-Z])(?:TP[SD]|TLV|SN|LM[A-Z]?|LP|BQ|DRV|INA|OPA|ADS|DAC|MSP|TCA|TX[BS]|UCC|CC|TMP|AM)"
    r"\d[A-Z\d]*?([A-Z]{3})()(?:[RT]?(?:[GEQ]\d)?|\d{2,3})(?![A-Z\d])"
)
_WORD = re.compile(r"(?<![A-Z])(?!(?<=[A-Z]-)DRV\b)([A-Z]{3})(\d{1,2})?(?![A-Z\d])")
"""A code alone. After another word, DRV is short for a driver."""
_NEXPERIA = {
    "96": "SOIC-8",
    "108": "SOIC-14",
    "109": "SOIC-16",
    "163": "SOIC-20",
    "402": "TSSOP-14",
    "403": "TSSOP-16",
    "360": "TSSOP-20",
    "355": "TSSOP-24",
    "505": "MSOP-8_P0.65mm",
    "765": "VSSOP-8_2.3x2mm_P0.5mm",
    "404": "D2PAK",
    "428": "DPAK",
    "669": "LFPAK56",
    "1210": "LFPAK33",
    "1289": "TO-277",
    "883": "DFN1006-3",
    "886": "XSON-6_1.45x1mm_P0.5mm",
    "1061": "DFN2020-3",
    "1118": "DFN2020-6",
    "1220": "DFN2020-6",
    "616": "HVQFN-24_4x4mm_P0.5mm",
    "617": "HVQFN-32_5x5mm_P0.5mm",
    "618": "HVQFN-40_6x6mm_P0.5mm",
    "619": "HVQFN-48_7x7mm_P0.5mm",
    "313": "LQFP-48_7x7mm_P0.5mm",
    "314": "LQFP-64_10x10mm_P0.5mm",
    "407": "LQFP-100_14x14mm_P0.5mm",
}
"""That maker and NXP give every outline a SOT number."""
_SOT_NUMBER = re.compile(r"(?<![A-Z])SOT-?(\d{2,4})(?![\dP])")


@lru_cache(maxsize=4096)
def spelt_out(text: str, *, is_prose: bool = False) -> str:
    """Return a text with the outline that a maker's code in it stands for.

    In prose, three letters alone are no code.
    """
    words = plain(text)
    number = _SOT_NUMBER.search(words)
    outline = (number and _NEXPERIA.get(number[1])) or _texas_outline(words, is_prose)
    if not outline or stated_body(text):
        return text
    style, coded = style_in(text), style_in(outline)
    return f"{text} ({outline})" if coded and (not style or style.kind == coded.kind) else text


def _texas_outline(words: str, is_prose: bool) -> str:
    for pattern in (_DRAWING, _PART_NUMBER, *(() if is_prose else (_WORD,))):
        for code, count in pattern.findall(words):
            outline, usual = _OUTLINES.get(code, ("", 0))
            leads = int(count or next(iter(_JEDEC_LEADS.findall(words)), usual))
            if code == "RGY" and leads in _RGY_LENGTHS:
                return f"VQFN-{leads}_{_RGY_LENGTHS[leads]}x3.5mm_P0.5mm"
            # D0402 and D0603 are diodes.
            if outline and (len(code) > 1 or leads <= 16):
                return outline.format(leads) if leads else outline.replace("-{}", "")
    return ""
