"""The files that a command has read, so that none is overwritten and a report can name them all."""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from types import MappingProxyType

_files: ContextVar[dict[Path, None] | None] = ContextVar("files_read", default=None)
_arguments: ContextVar[Sequence[str]] = ContextVar("arguments", default=())
_held: ContextVar[Mapping[Path, bytes]] = ContextVar("files_held", default=MappingProxyType({}))


@contextmanager
def holding(contents: Mapping[Path, bytes]) -> Iterator[None]:
    """Let some content in memory stand for files of these names inside the block."""
    token = _held.set(contents)
    try:
        yield
    finally:
        _held.reset(token)


def held(path: Path) -> bytes | None:
    """Return the content that stands for a file, if any does."""
    return _held.get().get(path)


@contextmanager
def recording(arguments: Sequence[str] = ()) -> Iterator[None]:
    """Keep a record of the files that a command with these arguments reads inside the block."""
    files, words = _files.set({}), _arguments.set(arguments)
    try:
        yield
    finally:
        _files.reset(files)
        _arguments.reset(words)


def files_in_arguments() -> list[Path]:
    """Return each word of the command line that may name a file, as often as it stands there."""
    words = (re.sub(r"^--[\w-]+=?|^-\w", "", word) for word in _arguments.get())
    return [Path(word) for word in words if word]


def record(path: Path) -> None:
    """Note that a file is an input."""
    files = _files.get()
    if files is not None:
        files[path] = None


def files_read() -> tuple[Path, ...]:
    """Return the inputs so far, in the order they were first read."""
    return tuple(_files.get() or ())


def checksums() -> dict[str, str | None]:
    """Return the SHA-256 of each input; None for one that cannot be read twice, such as a pipe."""
    return {str(path): _checksum(path) if path.is_file() else None for path in files_read()}


def _checksum(path: Path) -> str | None:
    import hashlib

    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
