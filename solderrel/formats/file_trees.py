"""The many files of a tar, a zip or a folder, read into memory under limits.

A member's name is only ever a key: nothing is written, and no link is followed.
"""

import gzip
import io
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Literal, Self

from solderrel.errors import InputError, located, quote
from solderrel.formats import lzw
from solderrel.formats.inputs import record
from solderrel.formats.text import GZIP_MARK, MEGABYTE

MAX_MEMBERS = 30_000
MAX_UNPACKED_BYTES = 512 * MEGABYTE
MAX_MEMBER_BYTES = 128 * MEGABYTE
MAX_FOLDER_DEPTH = 32
_LONGEST_TAR_HEADER = 16_384
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_ZIP_MEMBER_MARK = b"PK\x01\x02"
_PACKED_SUFFIX = re.compile(r"(?<!\.tar)\.(?:z|gz)$")
_DAMAGE = (
    *(tarfile.TarError, zipfile.BadZipFile, zlib.error),
    *(EOFError, OSError, RuntimeError, ValueError, OverflowError),
)
_EXPORT_LESS = "Export one board, without its documents and models."


class FileTree:
    """Files by their paths in lower case, with ``/`` between folders and no ``.Z`` or ``.gz``."""

    def __init__(self, kind: Literal["folder", "tar", "zip"], allowance: "_Allowance") -> None:
        self.kind = kind
        self.allowance = allowance
        self.members: dict[str, Callable[[], bytes]] = {}

    def add(self, path: str, content: Callable[[], bytes]) -> None:
        folders = [name for name in re.split(r"[/\\]", path.lower()) if name not in ("", ".")]
        _check_depth(len(folders))
        name = "/".join(folders)
        plain = _PACKED_SUFFIX.sub("", name)
        if "__macosx" not in folders and (plain == name or plain not in self.members):
            self.members[plain] = content

    def read(self, name: str) -> bytes:
        """Return a file's content, unpacked if it was compressed by itself."""
        with located(place=name[-120:]), _damage_refused():
            content = self.members[name]()
            if content.startswith(lzw.MARK):
                content = lzw.uncompress(content, limit=MAX_MEMBER_BYTES)
            elif content.startswith(GZIP_MARK):
                content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_MEMBER_BYTES + 1)
            else:
                return content
            self.allowance.take_member(len(content))
            return content

    def inner(self, name: str) -> "FileTree | None":
        """Open a member that is itself an archive. The two share their limits."""
        with _damage_refused():
            return _archive(io.BytesIO(self.members[name]()), self.allowance)


def open_tree(path: Path) -> FileTree | None:
    """Return the files of a folder or an archive, or None if the path is neither."""
    with located(file=path):
        if path.is_dir():
            with _damage_refused():
                return _folder(path)
        if not (path.is_file() and os.access(path, os.R_OK)):
            return None
        record(path)
        with _damage_refused(), path.open("rb") as file:
            return _archive(file, _Allowance())


class _Allowance:
    """What may still be unpacked."""

    def __init__(self) -> None:
        self.members = MAX_MEMBERS
        self.bytes = MAX_UNPACKED_BYTES

    def take(self, *, members: int = 0, size: int = 0) -> None:
        self.members -= members
        self.bytes -= size
        if self.members < 0:
            raise InputError(f"holds more than {MAX_MEMBERS:,} files, the limit", _EXPORT_LESS)
        if self.bytes < 0:
            cause = f"unpacks to more than {MAX_UNPACKED_BYTES // MEGABYTE} MB, the limit"
            raise InputError(cause, _EXPORT_LESS)

    def take_member(self, size: int) -> None:
        if size > MAX_MEMBER_BYTES:
            _refuse_large_member()
        self.take(size=size)


def _refuse_large_member() -> bytes:
    cause = f"unpacks to more than {MAX_MEMBER_BYTES // MEGABYTE} MB, the limit for one file"
    raise InputError(cause, _EXPORT_LESS)


def _check_depth(depth: int) -> None:
    if depth > MAX_FOLDER_DEPTH:
        cause = f"nests folders more than {MAX_FOLDER_DEPTH} deep, the limit"
        raise InputError(cause, "Give the board's own folder or archive.")


@contextmanager
def _damage_refused() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except PermissionError as error:
        raise InputError(f"{quote(error.filename)} may not be read", "Check its rights.") from None
    except _DAMAGE:
        raise InputError(
            "is cut short, damaged or locked with a password", "Export or copy it again."
        ) from None


def _archive(file: IO[bytes], allowance: _Allowance) -> FileTree | None:
    stream: IO[bytes] | gzip.GzipFile = file
    mark = file.read(2)
    file.seek(0)
    if mark == GZIP_MARK:
        stream = gzip.GzipFile(fileobj=file)
    elif mark == lzw.MARK:
        content = lzw.uncompress(file.read(lzw.MAX_PACKED_BYTES + 1), limit=MAX_MEMBER_BYTES)
        allowance.take_member(len(content))
        stream = io.BytesIO(content)
    start = stream.read(tarfile.BLOCKSIZE)
    stream.seek(0)
    if start.startswith(_ZIP_MARKS):
        content = stream.read(MAX_MEMBER_BYTES + 1)
        if len(content) > MAX_MEMBER_BYTES:
            cause = f"is larger than {MAX_MEMBER_BYTES // MEGABYTE} MB, the limit for a zip"
            raise InputError(cause, _EXPORT_LESS)
        return _zip(content, allowance)
    return _tar(stream, allowance) if _is_tar(start) else None


def _is_tar(start: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(start, "utf-8", "replace")
    except tarfile.HeaderError:
        return False
    return True


class _TarHeader(tarfile.TarInfo):
    """Refuses what `tarfile` takes for the end of the archive, or would read without bound."""

    @classmethod
    def frombuf(cls, buf: bytes | bytearray, encoding: str, errors: str) -> Self:
        try:
            header = super().frombuf(buf, encoding, errors)
        except tarfile.HeaderError:
            if len(buf) < tarfile.BLOCKSIZE or any(buf):
                raise EOFError from None
            raise
        is_long = not header.isreg() and header.size > _LONGEST_TAR_HEADER
        if header.size < 0 or header.type == tarfile.GNUTYPE_SPARSE or is_long:
            raise EOFError
        return header


def _tar(stream: IO[bytes] | gzip.GzipFile, allowance: _Allowance) -> FileTree:
    tree = FileTree("tar", allowance)
    with tarfile.TarFile(fileobj=stream, tarinfo=_TarHeader, errors="replace") as archive:
        for member in archive:
            if member.size < 0 or member.sparse is not None:
                raise EOFError
            allowance.take(members=1, size=member.offset_data - member.offset + member.size)
            if member.isreg() and member.size > MAX_MEMBER_BYTES:
                tree.add(member.name, _refuse_large_member)
            elif member.isreg() and (file := archive.extractfile(member)):
                tree.add(member.name, partial(bytes, file.read()))
    stream.read(MEGABYTE)  # Reaches the checksum that ends a gzip stream.
    return tree


def _zip(content: bytes, allowance: _Allowance) -> FileTree:
    allowance.take(members=content.count(_ZIP_MEMBER_MARK))
    archive = zipfile.ZipFile(io.BytesIO(content))
    allowance.take(size=sum(member.file_size for member in archive.infolist()))

    def read(member: zipfile.ZipInfo) -> bytes:
        # Only these two methods unpack a bounded amount at a time.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("is packed by an unusual method", "Unpack it, and give the folder.")
        if member.file_size > MAX_MEMBER_BYTES:
            _refuse_large_member()
        with archive.open(member) as file:
            return file.read(member.file_size)

    tree = FileTree("zip", allowance)
    for member in archive.infolist():
        if not member.filename.endswith(("/", "\\")):
            tree.add(member.filename, partial(read, member))
    return tree


def _folder(root: Path) -> FileTree:
    tree = FileTree("folder", _Allowance())

    def read(path: Path) -> bytes:
        record(path)
        tree.allowance.take_member(path.stat().st_size)
        with path.open("rb") as file:
            return file.read(MAX_MEMBER_BYTES)

    waiting: list[tuple[str, ...]] = [()]
    while waiting:
        folders = waiting.pop()
        _check_depth(len(folders))
        with os.scandir(root.joinpath(*folders)) as entries:
            for entry in entries:
                tree.allowance.take(members=1)
                if entry.is_dir(follow_symlinks=False) and not entry.name.startswith("."):
                    waiting.append((*folders, entry.name))
                elif entry.is_file(follow_symlinks=False):
                    tree.add("/".join((*folders, entry.name)), partial(read, Path(entry.path)))
    return tree
