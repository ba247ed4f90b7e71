"""Rewrite the parts of the manual that come from the program: ``python docs/generate.py``.

A page marks such a part with ``<!-- generated: WHAT -->`` and ``<!-- end -->``. WHAT is
``commands``, ``codes``, ``keys TABLE``, or a command line whose output is shown. A long table is
split by ``keys TABLE FIRST NEXT``, which lists from the key FIRST up to, but without, NEXT. The
README's picture is retaken if its words have changed.
"""

import contextlib
import io
import os
import re
import shlex
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest import mock

import codes
import picture
import typer

from solderrel.catalog.entries import SECTIONS
from solderrel.cli.app import build_app, run
from solderrel.design.assembly import TARGET
from solderrel.design.keys import LAYER
from solderrel.design.kinds import Choice, Flag, Name, Quantity, Texts
from solderrel.design.load import LOAD
from solderrel.design.mission import PHASE
from solderrel.design.sections import InnerTable, InnerTables
from solderrel.design.title_block import REPORT
from solderrel.mechanisms.plated_holes.keys import HOLES
from solderrel.mechanisms.vibration import keys as vibration
from solderrel.readers.assembly import BOARD_TABLE, HEAD, PART_TABLE

ROOT = Path(__file__).parent.parent
TABLES = {
    "top": HEAD,
    "board": BOARD_TABLE,
    "target": TARGET,
    "report": REPORT,
    "load": LOAD,
    "phase": PHASE,
    "part": PART_TABLE,
    "layer": LAYER,
    "[holes]": HOLES,
    **{f"[[{name}]]": tables.section for name, tables in vibration.TABLES.items()},
    **SECTIONS,
}
_MARKED = re.compile(r"(<!-- generated: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)
_LEAST_SHARED = 3


def pages() -> list[Path]:
    return [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def refreshed(page: Path) -> str:
    """Return a page's text with each marked part made anew."""
    text = page.read_text(encoding="utf-8")
    return _MARKED.sub(lambda found: f"{found[1]}{_generated(found[2])}\n{found[3]}", text)


def commands(group: Any = None, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield every command under its full name."""
    for name, command in (group or typer.main.get_command(build_app())).commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{name} ")
        else:
            yield prefix + name, command


def _generated(what: str) -> str:
    kind, *words = shlex.split(what)
    if kind == "commands":
        return "\n".join(_command_lines()).strip()
    if kind == "codes":
        return "\n".join(codes.table_lines()).strip()
    if kind == "keys":
        return "\n".join(_key_lines(*words))
    shown = io.StringIO()
    with (
        contextlib.chdir(ROOT),
        contextlib.redirect_stdout(shown),
        mock.patch.dict(os.environ, COLUMNS="80"),
    ):
        run(words)
    return f"```text\n{shown.getvalue()}```"


def _key_lines(table: str, first: str = "", following: str = "") -> Iterator[str]:
    keys = TABLES[table].keys
    names = list(keys)
    start = names.index(first) if first else 0
    yield from ["| Key | Value | Meaning |", "|---|---|---|"]
    for name in names[start : names.index(following) if following else None]:
        key = keys[name]
        meaning = _cell(key.description) + " Required." * key.required
        yield f"| `{name}` | {_values(key.kind)} | {meaning} |"


def _command_lines() -> Iterator[str]:
    rows = {name: [_option_row(each) for each in command.params] for name, command in commands()}
    groups = _shared_groups()
    head = ["| Argument or option | Meaning |", "|---|---|"]
    for name, command in commands():
        paragraphs = [" ".join(each.split()) for each in command.help.split("\n\n")]
        yield from [f"## {name}", "", "\n\n".join(paragraphs), ""]
        if own := [row for row in rows[name] if not any(row in each for each in groups.values())]:
            yield from [*head, *own, ""]
        shared = []
        for title, group in groups.items():
            taken = [row for row in group if row in rows[name]]
            names = ", ".join(f"`{re.search('--[a-z-]+', row)[0]}`" for row in taken)
            link = f"[{title.lower()}](#{title.lower().replace(',', '').replace(' ', '-')})"
            shared += [link if taken == group else names] * bool(taken)
        if shared:
            yield from [f"Shared options: {'; '.join(shared)}.", ""]
    yield from ["## Shared options", ""]
    for title, group in groups.items():
        yield from [f"### {title}", "", "| Option | Meaning |", "|---|---|", *group, ""]


def _shared_groups() -> dict[str, list[str]]:
    """Return the rows of the options that many commands have, under their headings in the help."""
    options = [
        each for _, command in commands() for each in command.params if each.opts[0].startswith("-")
    ]
    uses = Counter(map(_option_row, options))
    titles = {_option_row(each): each.rich_help_panel for each in reversed(options)}
    groups: dict[str, list[str]] = {}
    # Where options of one name differ, as --format does, only the commonest is shared.
    commonest = {row.split()[1]: row for row, _ in reversed(uses.most_common())}
    for row in uses:
        if uses[row] >= _LEAST_SHARED and row in commonest.values():
            title = (titles[row] or "Libraries and workbooks").partition(",")[0]
            groups.setdefault(title, []).append(row)
    return groups


def _option_row(parameter: Any) -> str:
    names = ", ".join(name for name in parameter.opts if name.startswith("-"))
    usage = " ".join(filter(None, (names, parameter.metavar))) or parameter.name.upper()
    stated = parameter.default not in (None, False) and not parameter.required
    default = f" Default: `{parameter.default}`." if stated else ""
    return f"| `{_cell(usage)}` | {_cell(parameter.help or '')}{default} |"


def _values(kind: Any) -> str:
    match kind:
        case Quantity():
            ends = " to ".join(f"{end:,.12g}" for end in (kind.least, kind.most))
            return f"{ends} {kind.unit or ''}".strip()
        case Choice():
            return ", ".join(f"`{word}`" for word in kind.words)
        case Flag():
            return "true, false or a name" if kind.or_name else "true or false"
        case Name():
            return f"a catalog {kind.section}"
        case InnerTables():
            return "a list of tables"
        case InnerTable():
            return "a table"
        case Texts():
            return "text, or a list"
    return "text"


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|")


if __name__ == "__main__":
    for each in pages():
        if (text := refreshed(each)) != each.read_text(encoding="utf-8"):
            each.write_text(text, encoding="utf-8")
    if picture.is_stale(html := picture.report()):
        picture.retake(html)
