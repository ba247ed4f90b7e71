"""Zip archives that hold one file that matters."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from solderrel.errors import InputError, quote
from solderrel.formats.ignored import ignored
from solderrel.formats.text import MEGABYTE
from solderrel.notices import Notice
from solderrel.words import some_of

_MOST_MEMBERS = 10_000
_MEMBER_MARK = b"PK\x01\x02"
_WORKBOOK_MEMBER = "xl/workbook.xml"
_LITTER = re.compile(r"(?i)__MACOSX/.*|(.*/)?(\.DS_Store|Thumbs\.db|desktop\.ini)")
_NO_TABLE = re.compile(
    r"(?i)(.*/)?(read_?me|licen[cs]e)(\.\w+)?|.*\.(pdf|png|jpe?g|html?|md|docx?)"
)
_BESIDE_WEATHER = (".stat", ".ddy", ".clm", ".wea", ".rain", ".pvsyst")
_UNPACK = "Unpack it, and give the file that is meant."


def only_member(content: bytes, path: Path, *, limit: int) -> bytes | None:
    """Return the one file in a zip archive; None for a workbook, or for what is no archive."""
    return main_member(content, path, limit=limit)[0]


def main_member(
    content: bytes, path: Path, *, limit: int
) -> tuple[bytes | None, tuple[Notice, ...]]:
    """Do as `only_member`, with a notice of the read-me files and pictures that lie beside it."""
    if not content.startswith(b"PK\x03\x04"):
        return None, ()
    if content.count(_MEMBER_MARK) > _MOST_MEMBERS:
        cause = f"is an archive of more than {_MOST_MEMBERS:,} files, the limit"
        raise InputError(cause, _UNPACK, file=path)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if _WORKBOOK_MEMBER in archive.namelist():
                return None, ()
            files = [
                member
                for member in archive.infolist()
                if not member.filename.endswith("/") and not _LITTER.fullmatch(member.filename)
            ]
            main = _main(files, path)
            if main.file_size > limit:
                cause = f"unpacks to more than {limit // MEGABYTE} MB, the limit"
                raise InputError(cause, "Export less.", file=path)
            others = [quote(member.filename) for member in files if member is not main]
            with archive.open(main) as member:
                return member.read(main.file_size), ignored(path, "file", others)
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise InputError("is a damaged or locked archive", "Export it again.", file=path) from None


def _main(files: list[zipfile.ZipInfo], path: Path) -> zipfile.ZipInfo:
    members = [
        member
        for member in files
        if not _NO_TABLE.fullmatch(member.filename)
        and not member.filename.lower().endswith(_BESIDE_WEATHER)
    ] or files
    if len(members) != 1:
        names = some_of([quote(member.filename) for member in members])
        cause = f"is an archive of several files: {names}" if members else "is an empty archive"
        raise InputError(cause, _UNPACK, file=path)
    # Only these two methods unpack a bounded amount at a time.
    if members[0].compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("is an archive packed by an unusual method", _UNPACK, file=path)
    return members[0]
