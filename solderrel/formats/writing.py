"""Writing files so that nothing of the user's is lost."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from solderrel.errors import InputError
from solderrel.formats.overwriting import check_replaceable


def write_file(path: Path, content: str | bytes | Iterable[str]) -> None:
    """Replace ``path`` by a complete new file or not at all, and never one that the user needs."""
    pieces = [content] if isinstance(content, str | bytes) else content
    data = (
        piece.encode("utf-8", errors="replace") if isinstance(piece, str) else piece
        for piece in pieces
    )
    try:
        check_replaceable(path, content if isinstance(content, str) else "")
        if path.exists() and not path.is_file():
            with path.open("wb") as file:  # A pipe or device must be written to, not renamed over.
                file.writelines(data)
        else:
            _replace(path.resolve(), data)
    except BrokenPipeError:
        return  # Its reader has gone, which changes no verdict.
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror})",
            "Check that the folder exists, has room and may be written to.",
            file=path,
        ) from None


def _replace(target: Path, data: Iterable[bytes]) -> None:
    draft = target.with_name(f".{target.name[:40]}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            file.writelines(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
