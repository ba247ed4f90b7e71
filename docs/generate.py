"""Rewrite the parts of the manual that come from the program: ``python docs/generate.py``.

A page marks such a part with ``<!-- generated: WHAT -->`` and ``<!-- end -->``. WHAT is
``commands``, ``codes``, ``keys TABLE``, or a command line whose output is shown. The README's
picture is retaken if its words have changed.
"""

import contextlib
import io
import os
import re
import shlex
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
from solderrel.design.kinds import Choice, Flag, Name, Quantity
from solderrel.design.load import LOAD
from solderrel.design.mission import PHASE
from solderrel.design.sections import InnerTables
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
_LEAST_SHARED = 4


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
        rows = [
            f"| `{name}` | {_values(key.kind)} | "
            f"{_cell(key.description)}{' Required.' * key.required} |"
            for name, key in TABLES[words[0]].keys.items()
        ]
        return "\n".join(["| Key | Value | Meaning |", "|---|---|---|", *rows])
    shown = io.StringIO()
    with (
        contextlib.chdir(ROOT),
        contextlib.redirect_stdout(shown),
        mock.patch.dict(os.environ, COLUMNS="80"),
    ):
        run(words)
    return f"```text\n{shown.getvalue()}```"


def _command_lines() -> Iterator[str]:
    rows = {name: [_option_row(each) for each in command.params] for name, command in commands()}
    everywhere = [row for own in rows.values() for row in own if row.startswith("| `-")]
    shared = [row for row in dict.fromkeys(everywhere) if everywhere.count(row) >= _LEAST_SHARED]
    head = ["| Argument or option | Meaning |", "|---|---|"]
    yield from ["## Options that many commands share", "", *head, *shared, ""]
    for name, command in commands():
        paragraphs = [" ".join(each.split()) for each in command.help.split("\n\n")]
        yield from [f"## {name}", "", "\n\n".join(paragraphs), ""]
        if own := [row for row in rows[name] if row not in shared]:
            yield from [*head, *own, ""]
        if also := [re.search("--[a-z-]+", row)[0] for row in rows[name] if row in shared]:
            yield from [f"Shared options: `{'`, `'.join(also)}`.", ""]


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
    return "text"


def _cell(text: str) -> str:
    return " ".join(text.split()).replace("|", r"\|")


if __name__ == "__main__":
    for each in pages():
        if (text := refreshed(each)) != each.read_text(encoding="utf-8"):
            each.write_text(text, encoding="utf-8")
    if picture.is_stale(html := picture.report()):
        picture.retake(html)
