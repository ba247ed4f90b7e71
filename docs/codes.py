"""The codes of warnings and doubts: found in the source, and explained in ``codes.toml``."""

import ast
import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

HERE = Path(__file__).parent
SOURCE = HERE.parent / "solderrel"
MEANINGS: dict[str, dict[str, Any]] = tomllib.loads((HERE / "codes.toml").read_text("utf-8"))
"""By heading, then by code: a warning's meaning, or a doubt's ``meaning`` and ``remedy``."""

_MAKERS = {
    **dict.fromkeys(("Notice", "notice", "warn"), "warning"),
    **dict.fromkeys(("Doubt", "Dispute", "doubt"), "doubt"),
}
"""What takes a code as its first argument. Any other helper takes it as ``code=``."""


@cache
def in_source() -> dict[str, set[str]]:
    """Return every code, with whether it is raised as a warning, as a doubt, or as both."""
    found: dict[str, set[str]] = {}
    for file in sorted(SOURCE.rglob("*.py")):
        for code, kind in codes_in(file.read_text(encoding="utf-8"), file.name):
            found.setdefault(code, set()).add(kind)
    return found


def codes_in(source: str, file: str) -> Iterator[tuple[str, str]]:
    """Yield each code that a module raises, and its kind. Refuse one that is not written out."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.keyword("code", ast.Constant(str(code))):
                yield code, "warning"
            case ast.arguments(kwonlyargs=names, kw_defaults=defaults):
                for name, default in zip(names, defaults, strict=True):
                    if name.arg == "code" and isinstance(default, ast.Constant):
                        yield str(default.value), "warning"
            case ast.Call(ast.IfExp(body=maker)) if _kind(maker):
                raise ValueError(f"{file}, line {node.lineno}: give each kind a call of its own")
            case ast.Call(maker, [first, *_]) if kind := _kind(maker):
                match first:
                    case ast.Constant(str(code)):
                        yield code, kind
                    case ast.Name("code") | ast.Attribute(attr="code"):
                        pass  # It hands on a code that is written out elsewhere.
                    case _ if len(node.args) + len(node.keywords) > 1:
                        raise ValueError(f"{file}, line {node.lineno}: write the code out")


def table_lines() -> Iterator[str]:
    """Yield the manual's tables for each heading: its doubts, and then its warnings."""
    for heading, meanings in MEANINGS.items():
        doubts, warnings = [], []
        for code, entry in sorted(meanings.items()):
            if isinstance(entry, str):
                warnings.append(f"| `{code}` | {entry} |")
            else:
                doubts.append(f"| `{code}` | {entry['meaning']} | {entry['remedy']} |")
        yield from [f"## {heading}", ""]
        if doubts:
            yield from ["| Doubt | Meaning | What settles it |", "|---|---|---|", *doubts, ""]
        yield from ["| Warning | Meaning |", "|---|---|", *warnings, ""]


def _kind(maker: ast.expr) -> str | None:
    match maker:
        case ast.Name(name) | ast.Attribute(attr=name):
            return _MAKERS.get(name)
    return None
