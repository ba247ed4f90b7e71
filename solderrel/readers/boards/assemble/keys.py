"""The assembly file's keys that name a board file and choose its footprints."""

from solderrel.design.kinds import TEXT, Flag, Texts
from solderrel.design.sections import Key

FILES = {
    "file": Key(Texts(), "A board file to take the parts from, or a placement file for each side."),
    "bom": Key(TEXT, "A bill of materials for that file."),
}
SELECTORS = {
    "ref": Key(Texts(), 'Its reference. With board.file, also a pattern ("R1*") or a list.'),
    "footprint": Key(Texts(), "With board.file: the footprint to override, a pattern or a list."),
    "waive": Key(TEXT, "The reason to leave this part out."),
    "fitted": Key(Flag(), "Whether the part is on the board, whatever board.file says."),
    "add": Key(Flag(), "A part that board.file lacks, such as one left out of a placement file."),
}
