"""Errors that a user can mend, each naming the file, the place, the cause and the fix."""

import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from difflib import get_close_matches
from os import PathLike
from typing import Self

from solderrel.frozen import frozen

LONGEST_QUOTE = 60
_LONGEST_PATH = 250
_OF_A_PATH = (errno.ENAMETOOLONG, errno.ELOOP, errno.ENOTDIR, errno.EACCES)


@frozen
class Problem:
    """One thing wrong with an input."""

    cause: str
    fix: str = ""
    file: str = ""
    place: str = ""

    def __str__(self) -> str:
        located = ": ".join(piece for piece in (self.file, self.place, self.cause) if piece)
        return f"{located.rstrip('.')}. {self.fix}".rstrip()


class InputError(ValueError):
    """Bad input or usage. ``problems`` holds everything that was found wrong."""

    def __init__(
        self, cause: str, fix: str = "", *, file: str | PathLike[str] = "", place: str = ""
    ) -> None:
        super().__init__(cause, fix)
        self.problems: tuple[Problem, ...] = (Problem(cause, fix, str(file), place),)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> Self:
        """Report several problems together."""
        found = tuple(problems)
        error = cls(found[0].cause, found[0].fix)
        error.problems = found
        return error

    def at(self, *, file: str | PathLike[str] = "", place: str = "") -> Self:
        """Return this error with the file and place filled in wherever they are missing."""
        return self.of(
            replace(problem, file=problem.file or str(file), place=problem.place or place)
            for problem in self.problems
        )


@contextmanager
def located(*, file: str | PathLike[str] = "", place: str = "") -> Iterator[None]:
    """Fill in the file and place of an input error that is raised inside the block."""
    try:
        yield
    except InputError as error:
        raise error.at(file=file, place=place) from None


def out_of_memory(file: str | PathLike[str] = "") -> InputError:
    """Return the error for work within the limits that this machine has no room for."""
    return InputError("there is not enough memory", "Split the input, or free some.", file=file)


def as_refusal(error: Exception, file: str | PathLike[str] = "") -> InputError | None:
    """Return an exception as the user's to mend, or None if it is a fault of the program."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, MemoryError):
        return out_of_memory(file)
    # Before Python 3.13, resolving a loop of links raises another error from the system's.
    cause = error.__context__ if isinstance(error, RuntimeError) else error
    if isinstance(cause, OSError) and cause.errno in _OF_A_PATH:
        name = str(cause.filename or file)
        shown = name if len(name) <= _LONGEST_PATH else f"{name[:LONGEST_QUOTE]}..."
        return InputError(f"cannot be used ({cause.strerror})", "Check the name.", file=shown)
    return None


def quote(value: object) -> str:
    """Quote a user's value in a message, cut to a readable length."""
    text = str(value)
    return f'"{text if len(text) <= LONGEST_QUOTE else text[:LONGEST_QUOTE] + "..."}"'


def suggest(word: str, choices: Iterable[str], *, otherwise: str = "") -> str:
    """Return a fix that names the nearest valid choice, or else lists them."""
    by_lower_case = {choice.lower(): choice for choice in choices}
    ending_so = [
        name for lower, name in by_lower_case.items() if lower.endswith(f"-{word.lower()}")
    ]
    if ending_so:
        return f"Did you mean {' or '.join(map(quote, ending_so))}?"
    nearest = get_close_matches(word[:LONGEST_QUOTE].lower(), by_lower_case, n=1)
    if nearest:
        return f'Did you mean "{by_lower_case[nearest[0]]}"?'
    return otherwise or f"Choose from: {', '.join(by_lower_case.values())}."
