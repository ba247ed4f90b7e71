"""Files that users may offer as a board, and what to give in their place."""

import re
from pathlib import Path

from solderrel.errors import InputError

_EXPORT = "Export IPC-2581 or a placement (pick-and-place) file, and give that."
_KICAD_BOARD = "Give the project's .kicad_pcb file."
_BY_SUFFIX = {
    ".pcbdoc": ("an Altium board", _EXPORT),
    ".brd": ("an Allegro, Eagle or early KiCad board", _EXPORT),
    ".tgz": ("an archive, perhaps of ODB++", _EXPORT),
    ".kicad_pro": ("a KiCad project", _KICAD_BOARD),
}
_BY_CONTENT = {
    rb"\A\W*kicad_sch\b": ("a KiCad schematic", _KICAD_BOARD),
    rb"(?m)^%FS[LT][AI]X\d\dY\d\d": ("a Gerber layer", _EXPORT),
}


def refuse_foreign(content: bytes, path: Path) -> None:
    """Raise an error if the file is of a known kind that no reader takes."""
    kinds = (kind for mark, kind in _BY_CONTENT.items() if re.search(mark, content[:4096]))
    if kind := next(kinds, _BY_SUFFIX.get(path.suffix.lower())):
        raise InputError(f"is {kind[0]}, which solderrel does not read", kind[1], file=path)
