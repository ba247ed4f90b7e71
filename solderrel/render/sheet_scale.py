"""How far to shrink some blocks so that they print as one page."""

import math

from solderrel.render.document import Banner, Block, Facts, Sheet, Signatures, Table, Text

_SCALES = (1.0, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7)
_LEAST_SCALE = 0.65
_ROOM = 57.5
"""In lines: Letter, which is shorter than A4, less its margins and the title."""
_LETTERS_ACROSS, _LETTERS_BESIDE_A_LABEL, _LETTERS_IN_A_CELL = 96, 78, 16
"""On A4, which is narrower than Letter, in a font as wide as DejaVu Sans."""


def sheet_scale(sheet: Sheet) -> float:
    """Return the largest scale at which the blocks fit. Only a browser could measure them."""
    for scale in _SCALES:
        if scale * sum(_lines(block, scale) for block in sheet.blocks) <= _ROOM:
            return scale
    return _LEAST_SCALE


def _lines(block: Block, scale: float) -> float:
    """Estimate a block's height, with the space around it that the style sheet gives."""

    def wrapped(text: str, letters: int) -> int:
        return math.ceil(len(text) * scale / letters)

    match block:
        case Text(text):
            return wrapped(text, _LETTERS_ACROSS) + 0.8
        case Banner(headline, sentence):
            return 1.4 * wrapped(headline, 60) + 1.1 * wrapped(sentence, 82) + 2.2
        case Facts(pairs):
            return sum(wrapped(value, _LETTERS_BESIDE_A_LABEL) + 0.15 for _, value in pairs) + 0.5
        case Table():
            longest = (max(row.cells, key=len) for row in block.full_rows)
            return sum(0.9 * wrapped(cell, _LETTERS_IN_A_CELL) + 0.4 for cell in longest) + 4
        case Signatures(roles):
            return 2.2 * len(roles) + 2.6
    return 2.6
