"""TOML files to and from plain data."""

import re
import textwrap
import tomllib
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from solderrel.errors import InputError
from solderrel.formats.text import MEGABYTE, read_text
from solderrel.formats.versions import check_format
from solderrel.units import may_mark_thousands
from solderrel.version import FORMAT
from solderrel.words import printable

MAX_TOML_BYTES = 16 * MEGABYTE
MAX_KEY_DEPTH = 32
_DEEP_KEY = re.compile(
    rf"""^[ \t\[]*(?:(?:[\w-]+|"[^"\n]*"|'[^'\n]*')[ \t]*\.[ \t]*){{{MAX_KEY_DEPTH}}}""",
    re.MULTILINE,
)


class _PaddedFloat(float):
    """A number such as ``1.000`` that keeps its zeros as text, as they may stand for thousands."""

    def __str__(self) -> str:
        return f"{self:.3f}"


def _float(text: str) -> float:
    return _PaddedFloat(text) if may_mark_thousands(text) else float(text)


def read_toml(path: Path, check_size: Callable[[str], None] = lambda _: None) -> dict[str, Any]:
    """Read one of this program's files, less its ``format`` key, which is checked here.

    ``check_size`` may refuse the text before the time is spent to parse it.
    """
    text = read_text(path, limit=MAX_TOML_BYTES)
    try:
        check_size(text)
        if _DEEP_KEY.search(text):
            raise RecursionError
        table = tomllib.loads(text, parse_float=_float)
    except InputError as error:
        raise error.at(file=path) from None
    except RecursionError:
        cause = f"is nested too deeply: the limit is {MAX_KEY_DEPTH} levels"
        raise InputError(cause, "Flatten its tables.", file=path) from None
    except ValueError as error:
        raise _syntax_error(str(error), text).at(file=path) from None
    check_format(table.pop("format", FORMAT), path)
    return table


def toml_text(table: Mapping[str, Any]) -> str:
    """Write a table as one of this program's files, with lists of tables as ``[[name]]``."""
    import tomli_w

    lists = _lists_of_tables(table)
    head = {"format": FORMAT} | {key: value for key, value in table.items() if key not in lists}
    sections = [_listed_table(name, entry) for name, entries in lists.items() for entry in entries]
    return "\n".join([tomli_w.dumps(head), *sections])


def comment_lines(notes: Iterable[str]) -> str:
    """Write some sentences as the comments at the top of a file."""
    plain = (printable(note).replace("\n", " ") for note in notes)
    return "".join(f"# {line}\n" for note in plain for line in textwrap.wrap(note, 96))


def _lists_of_tables(table: Mapping[str, Any]) -> dict[str, list[Mapping[str, Any]]]:
    return {
        key: value
        for key, value in table.items()
        if isinstance(value, list) and value and isinstance(value[0], Mapping)
    }


def _listed_table(name: str, table: Mapping[str, Any]) -> str:
    import tomli_w

    lists = _lists_of_tables(table)
    own: dict[str, Any] = {key: value for key, value in table.items() if key not in lists}
    for outer in reversed(name.split(".")):
        own = {outer: own}
    inner = (_listed_table(f"{name}.{key}", each) for key in lists for each in lists[key])
    return "\n".join([f"[[{name}]]\n" + tomli_w.dumps(own).removeprefix(f"[{name}]\n"), *inner])


def _syntax_error(message: str, text: str) -> InputError:
    located = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", message, re.DOTALL)
    if not located:
        return InputError(
            f"is not valid TOML ({message[:200]})", "Look for an unclosed quote or bracket."
        )
    line = text.split("\n")[int(located[2]) - 1]
    if re.search("[“”‘’]", line):
        fix = 'Replace the curly quotes by plain ones (").'
    elif "\u00a0" in line:
        fix = "Replace the non-breaking spaces by plain ones."
    elif "\\" in line:
        fix = "Write a path with forward slashes, or between single quotes."
    elif "overwrite" in message or "twice" in message:
        fix = "Give each key once; start each part with [[part]] and each load with [[load]]."
    else:
        fix = 'Write key = value, with text and quantities in quotes: thickness = "1.6 mm".'
    return InputError(f"not valid TOML ({located[1][:200]})", fix, place=f"line {located[2]}")
