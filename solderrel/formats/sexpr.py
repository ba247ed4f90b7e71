"""S-expressions as KiCad writes them, read one top-level list at a time."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from solderrel.errors import InputError

MAX_DEPTH = 64
MAX_TOKENS = 10_000_000
MAX_TOKENS_IN_ITEM = 1_000_000
_DEEPEST_SKIP = 6

Node = list[Any]
"""A list whose members are strings and further lists. The first names it."""

_STRING = r'"[^"\\]*+(?:\\.[^"\\]*+)*+"'
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r"}
_FIX = "Open the file in the program that wrote it, and save it again."


def items(text: str, *, skip: frozenset[str] = frozenset()) -> Iterator[Node]:
    """Yield the lists inside the one list that ``text`` holds.

    Lists whose name matches a pattern in ``skip`` are passed over at any depth without being built,
    which is what makes a board of mostly tracks and zones quick to read.
    """
    parents: list[Node] = []
    current: Node = []
    count, allowed = 0, MAX_TOKENS_IN_ITEM
    for token in _tokens(skip).finditer(text):
        opening, string, closing, other = token.groups()
        count += 1
        if count > allowed:
            cause = (
                f"holds too many entries: the limit is {MAX_TOKENS:,}, and "
                f"{MAX_TOKENS_IN_ITEM:,} in one item"
            )
            raise _error(cause, text, token.end(), "Split the design.")
        if opening is not None:
            started = opening.split()
            if string:
                started.append(_unquote(string))
            count += len(started)
            if not closing:
                parents.append(current)
                current = started
                if len(parents) > MAX_DEPTH:
                    cause = f"is nested too deeply: the limit is {MAX_DEPTH} levels"
                    raise _error(cause, text, token.end())
                continue
            finished = started
        elif other == ")" and parents:
            finished, current = current, parents.pop()
        else:
            if other in (")", '"'):
                raise _error("a quote or bracket has no partner", text, token.end())
            if other:
                current.append(_unquote(other) if other[0] == '"' else other)
            continue
        if len(parents) == 1:
            allowed = min(count + MAX_TOKENS_IN_ITEM, MAX_TOKENS)
            yield finished
        elif parents:
            current.append(finished)
        elif text[token.end() :].strip():
            raise _error("text follows the closing bracket", text, token.end())
        else:
            return
    raise _error("ends before its brackets close, so it may be cut short", text, len(text))


def children(node: Node, *names: str) -> list[Node]:
    """Return the lists inside ``node`` that have one of the names."""
    return [item for item in node if type(item) is list and item and item[0] in names]


def child(node: Node, name: str) -> Node:
    """Return the first list of that name inside ``node``, or an empty one."""
    for item in node:
        if type(item) is list and item and item[0] == name:
            return item
    return []


def words(node: Node) -> list[str]:
    """Return the strings that follow a list's name."""
    return [item for item in node[1:] if type(item) is str]


def word(node: Node, index: int = 0) -> str:
    """Return one of the strings that follow a list's name, or an empty one."""
    if index == 0 and len(node) > 1 and type(node[1]) is str:
        return node[1]
    found = words(node)
    return found[index] if index < len(found) else ""


@lru_cache(maxsize=4)
def _tokens(skip: frozenset[str]) -> re.Pattern[str]:
    """A token is the start of a list, which is often all of it; or else a word or a bracket."""
    # A quote opens a string only at the start of a word: KiCad 5 writes 0.1" unquoted.
    plain, quoted = r'[^()"]*+', rf'(?<=[^\s("])"|{_STRING}'
    rest = rf"{plain}(?:(?:{quoted}){plain})*+\)"
    for _ in range(_DEEPEST_SKIP):
        rest = rf"{plain}(?:(?:\({rest}|{quoted}){plain})*+\)"
    names = "|".join(sorted(skip)) or "(?!)"
    skipped = rf"\s*+(?:\((?:{names})(?=[\s()]){rest}\s*+)*+"
    whole_words = r'[^()"]{0,4096}(?:(?=[()])|(?<=[\s(]))'
    start = rf"\(({whole_words})({_STRING})?+(\))?+"
    return re.compile(rf'{skipped}(?:{start}|(\)|{_STRING}|"|[^\s()]++)|\Z)', re.DOTALL)


def _unquote(string: str) -> str:
    inner = string[1:-1]
    if "\\" not in inner:
        return inner
    return _ESCAPE.sub(lambda escape: _ESCAPED.get(escape[1], escape[1]), inner)


def _error(cause: str, text: str, offset: int, fix: str = _FIX) -> InputError:
    line = text.count("\n", 0, offset) + 1
    return InputError(cause, fix, place=f"line {line}")
