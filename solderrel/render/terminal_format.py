"""A report as text for a terminal or a pipe."""

import io
import re
from collections.abc import Iterator, Sequence

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text as RichText

from solderrel.render.document import Block, Bullets, Facts, Heading, Report, Table, Text, Tone
from solderrel.words import printable

PLAIN_WIDTH = 80
_LONGEST_NAME = 26
_STYLES: dict[Tone, str] = {
    "plain": "",
    "quiet": "dim",
    "warning": "yellow",
    "good": "bold green",
    "bad": "bold red",
}
_GLUE = "\u2800"
"""Stands for the blank between a number and its unit, at which a line must not break."""
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|(?:C|K|h|s|min|mm|um|ppm/K|[GM]Pa)\b)")
_RULE_UNDER_HEAD = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def render(report: Report, *, width: int = PLAIN_WIDTH, colour: bool = False) -> str:
    text = io.StringIO()
    console = Console(
        file=text,
        width=width,
        height=25,
        force_terminal=colour,
        color_system="standard" if colour else None,
        legacy_windows=False,
    )
    previous: Block | None = None
    for block in report.blocks():
        for renderable in _renderables(block):
            if previous and not isinstance(previous, Heading):
                console.line()
            console.print(renderable, crop=False)
            previous = block
    lines = text.getvalue().replace(_GLUE, " ").splitlines()
    return "".join(f"{line.rstrip()}\n" for line in lines)


def _renderables(block: Block) -> Iterator[RenderableType]:
    match block:
        case Heading(text):
            yield _text(text, "bold")
        case Text(text, tone):
            yield _text(text, _STYLES[tone])
        case Bullets(items, tone) if items:
            yield _grid([("-", item) for item in items], _STYLES[tone], gap=1)
        case Facts(pairs) if pairs:
            yield _grid(pairs, "", gap=2)
        case Table() if block.rows:
            yield _table(block)


def _text(text: str, style: str = "") -> RichText:
    return RichText(_BEFORE_UNIT.sub(_GLUE, printable(text)), style=style, overflow="fold")


def _grid(pairs: Sequence[tuple[str, str]], style: str, gap: int) -> RichTable:
    grid = RichTable.grid(padding=(0, gap, 0, 0))
    grid.add_column(overflow="fold")
    grid.add_column(overflow="fold")
    for label, value in pairs:
        grid.add_row(_text(label), _text(value), style=style)
    return grid


def _table(block: Table) -> RichTable:
    table = RichTable(box=_RULE_UNDER_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for place, column in enumerate(block.full_columns):
        table.add_column(
            _text(column.title),
            justify="right" if column.numeric else "left",
            # A first column of single words, such as keys, would only be cut by wrapping.
            no_wrap=column.numeric or (place == 0 and _is_names(block)),
            overflow="fold",
        )
    for row in block.full_rows:
        table.add_row(*map(_text, row.cells), style=_STYLES[row.tone].removeprefix("bold "))
    return table


def _is_names(block: Table) -> bool:
    cells = (row.cells[0] for row in block.full_rows)
    return all(len(cell) <= _LONGEST_NAME and " " not in cell for cell in cells)
