"""Files that users may offer as a board, and what to give in their place."""

import re
from pathlib import Path

from solderrel.errors import InputError
from solderrel.formats.text import encoding_of, plain_suffix

_EXPORT = "Export ODB++ or IPC-2581, and give that."
_KICAD_BOARD = "Give the project's .kicad_pcb file."
_ALTIUM_BOARD = "Give the project's .PcbDoc file."
_UNPACK = "Unpack it, and give the folder or the board's file."
_BY_CONTENT = {
    rb"\A\W*kicad_sch\b": ("a KiCad schematic", _KICAD_BOARD),
    rb"\APCBNEW-BOARD": ("an early KiCad board", "Open it in KiCad, and save it as .kicad_pcb."),
    rb"(?m)^%FS[LT][AI]X\d\dY\d\d": ("a Gerber layer", _EXPORT),
    rb"\A\|RECORD=Board\|": (
        "an Altium board as text",
        f"Save it as a binary .PcbDoc. Or: {_EXPORT}",
    ),
    rb"\A!PADS-": ("a PADS board", _EXPORT),
    rb"\A\s*STEP\s*\{\s*COL=": ("one file of an ODB++ job", "Give the job's folder or archive."),
    rb"\A(?:7z\xbc\xaf|Rar!\x1a|\xfd7zXZ|BZh\d1AY&SY)": ("a 7z, RAR, xz or bzip2 archive", _UNPACK),
}
_BY_SUFFIX = {
    ".kicad_pro": ("a KiCad project", _KICAD_BOARD),
    ".prjpcb": ("an Altium project", _ALTIUM_BOARD),
    ".schdoc": ("an Altium schematic", _ALTIUM_BOARD),
    ".pcblib": ("an Altium library", _ALTIUM_BOARD),
    ".cspcbdoc": ("a CircuitStudio board", _EXPORT),
    ".cmpcbdoc": ("a CircuitMaker board", _EXPORT),
}
_BINARY_BOARD = (
    "a binary board of Allegro or of Eagle before version 6",
    "From Allegro, export ODB++ or IPC-2581. In Eagle 6 or later, open it and save it again.",
)
_TAR_SUFFIXES = (".tgz", ".tar", ".tar.gz")


def refuse_foreign(content: bytes, path: Path) -> None:
    """Raise an error if the file is of a known kind that no reader takes."""
    start, name = content[:4096], path.name.lower()
    kinds = (kind for mark, kind in _BY_CONTENT.items() if re.search(mark, start))
    kind = next(kinds, _BY_SUFFIX.get(plain_suffix(path)))
    if plain_suffix(path) == ".brd" and b"\0" in start and encoding_of(start) == "utf-8":
        kind = _BINARY_BOARD
    if kind:
        raise InputError(f"is {kind[0]}, which solderrel does not read", kind[1], file=path)
    if name.endswith(_TAR_SUFFIXES) and (b"\0" in start or not start):
        state = "cut short or damaged" if any(start) else "empty"
        raise InputError(f"the archive is {state}", "Export or copy it again.", file=path)
