"""A report as Markdown, for a pull request or a CI summary."""

import re
from collections.abc import Iterable

from solderrel.render.document import Block, Bullets, Facts, Heading, Report, Table, Text
from solderrel.words import printable

_MARKUP = re.compile(r"[\\`*_\[\]<>|~&$#@]|:(?=//)")


def render(report: Report) -> str:
    pieces = (_markdown(block) for block in report.blocks())
    return "\n\n".join(piece for piece in pieces if piece) + "\n"


def _markdown(block: Block) -> str:
    match block:
        case Heading(text):
            return f"### {_escape(text)}"
        case Text(text, tone):
            return f"**{_escape(text)}**" if tone in ("good", "bad") else _escape(text)
        case Bullets(items):
            return "\n".join(f"- {_escape(item)}" for item in items)
        case Facts(pairs):
            return "\n".join(
                f"- **{_escape(label)}:** {_escape(value)}" if label else f"  - {_escape(value)}"
                for label, value in pairs
            )
        case Table() if block.rows:
            columns = block.full_columns
            head = _line(_escape(column.title) for column in columns)
            rule = _line("--:" if column.numeric else "---" for column in columns)
            return "\n".join(
                [head, rule, *(_line(map(_escape, row.cells)) for row in block.full_rows)]
            )
    return ""


def _line(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _escape(text: str) -> str:
    return _MARKUP.sub(r"\\\g<0>", " ".join(printable(text).split()))
