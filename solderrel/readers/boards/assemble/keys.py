"""The assembly file's keys that name a board file and choose its footprints."""

import re

from solderrel.design.inputs import Input
from solderrel.design.kinds import TEXT, Flag, Kind, Texts
from solderrel.design.sections import Key

_NO_REASON = re.compile(
    r"(?:no|n|false|0|none|n/?a|-+|off|never|nein|non|\?*|tb[cd]|to ?do|pending|rejected|denied"
    r"|(?:no|not|do not|don't) waive[dr]?)[.!?]*|(?:no|never|not waived)(?: ?[,:;]| [-–—]) .*"
)


class _Waiver(Kind):
    """A reason. A "no" or a "to do" is none, and reads as empty."""

    def read(self, raw: object) -> Input:
        words = str(raw).strip().lower()
        return Input("") if words and _NO_REASON.fullmatch(words) else super().read(raw)


FILES = {
    "file": Key(Texts(), "A board file to take the parts from, or a placement file for each side."),
    "bom": Key(TEXT, "A bill of materials for that file."),
    "variant": Key(TEXT, "Which of that file's variants is assembled."),
}
PANEL = {
    "panel": Key(Flag(), "False if the file is one board whose parts only repeat like a panel's.")
}
SELECTORS = {
    "ref": Key(Texts(), 'Its reference. With board.file, also a pattern ("R1*") or a list.'),
    "footprint": Key(Texts(), "With board.file: the footprint to override, a pattern or a list."),
    "waive": Key(_Waiver(), "The reason to leave this part out."),
    "fitted": Key(Flag(), "Whether the part is on the board, whatever board.file says."),
    "add": Key(Flag(), "A part that board.file lacks, such as one left out of a placement file."),
}
