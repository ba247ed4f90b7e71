"""Standard output and standard error: any encoding, closed pipes, errors and progress."""

import codecs
import io
import os
import sys
import traceback
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solderrel.errors import InputError
from solderrel.version import __version__
from solderrel.words import printable

MOST_PROBLEMS_SHOWN = 50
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


def prepare_streams() -> None:
    """Spell out whatever the console's code page lacks, in place of failing on it."""
    codecs.register_error("solderrel", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="solderrel")


def write_result(text: str) -> None:
    """Write to standard output. A reader that has gone, such as ``head``, changes no verdict."""
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes once more at exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise InputError(
                f"the result cannot be written ({error.strerror})", "Check that there is room."
            ) from None


def say(message: str) -> None:
    """Write a diagnostic to standard error."""
    with suppress(OSError):
        print(printable(message), file=sys.stderr)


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
