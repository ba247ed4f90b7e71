"""The one way in which every reader says what it was given and did not use."""

from collections.abc import Sequence
from pathlib import Path

from solderrel.notices import Doubt, Notice
from solderrel.words import plural, some_of


def ignored(
    file: Path,
    noun: str,
    names: Sequence[str],
    advice: str = "",
    *,
    doubt: bool = False,
    code: str = "ignored",
) -> tuple[Notice, ...]:
    """Return the notice that a file's columns, rows, sheets or references were not used, if any.

    It is a ``doubt`` where using them might turn a pass into a fail.
    """
    if not names:
        return ()
    what = f"{plural(len(names), noun)} {some_of(names)}"
    message = f"Ignored in {file.name}: {what}. {advice}".strip()
    return (Doubt("ignored-input", message) if doubt else Notice(code, message),)
