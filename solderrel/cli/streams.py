"""Standard output and standard error: any encoding, closed pipes, errors and progress."""

import codecs
import errno
import io
import os
import sys
import traceback
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any, TextIO, cast

from solderrel.errors import InputError
from solderrel.version import __version__
from solderrel.words import printable

MOST_PROBLEMS_SHOWN = 50
_NO_READER = (errno.EPIPE, errno.EBADF, errno.EINVAL)
"""Windows gives the last for a closed pipe."""
_SPELLINGS = {
    "β": "beta",
    "η": "eta",
    "Δ": "d",
    "µ": "u",
    "μ": "u",
    "°": "",
    "×": "x",
    "±": "+-",
    "−": "-",
    "–": "-",
    "≤": "<=",
    "≥": ">=",
    "→": "->",
    "·": "*",
}


class _Forgiving:
    """A stream whose reader may have gone, as ``head`` does: that changes no verdict."""

    def __init__(self, stream: TextIO, *, carries_result: bool) -> None:
        self._stream, self._carries_result = stream, carries_result

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
            self._stream.flush()
        except OSError as error:
            # Python flushes once more at exit, which must not fail again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            if self._carries_result and error.errno not in _NO_READER:
                raise InputError(
                    f"the result cannot be written ({error.strerror})", "Check that there is room."
                ) from None
        return len(text)


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """Inside the block, bear with a closed stream, and spell out what the code page lacks."""
    codecs.register_error("solderrel", _spell_out)
    out, err = (stream or io.StringIO() for stream in (sys.stdout, sys.stderr))
    for stream in (out, err):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="solderrel")
    with (
        redirect_stdout(cast(TextIO, _Forgiving(out, carries_result=True))),
        redirect_stderr(cast(TextIO, _Forgiving(err, carries_result=False))),
    ):
        yield


def write_result(text: str | Iterable[str]) -> None:
    """Write to standard output, whole or piece by piece."""
    for piece in [text] if isinstance(text, str) else text:
        sys.stdout.write(piece)


def say(message: str) -> None:
    """Write a diagnostic to standard error."""
    sys.stderr.write(f"{printable(message)}\n")


def say_error(error: InputError) -> None:
    """List what is wrong with the input."""
    for problem in error.problems[:MOST_PROBLEMS_SHOWN]:
        say(f"error: {problem}")
    if len(error.problems) > MOST_PROBLEMS_SHOWN:
        say(f"error: and {len(error.problems) - MOST_PROBLEMS_SHOWN:,} more.")


def say_fault(error: Exception) -> str:
    """Report a fault in the program itself, and return the line that describes it."""
    if os.environ.get("SOLDERREL_TRACEBACK"):
        traceback.print_exception(error)
    frame = traceback.extract_tb(error.__traceback__)[-1]
    where = f"{Path(frame.filename).name} line {frame.lineno}"
    message = f"a fault in solderrel {__version__} itself: {error!r} in {where}"
    say(f"error: {message}. Please report it; SOLDERREL_TRACEBACK=1 shows more.")
    return message


@contextmanager
def progress(description: str) -> Iterator[Callable[[float], None]]:
    """Show a bar on a terminal. The function that is yielded takes the fraction done."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(escape(printable(description)), total=None)
        yield lambda fraction: bar.update(task, total=1.0, completed=fraction)


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELLINGS.get(character, unaccented or "?"), error.start + 1
