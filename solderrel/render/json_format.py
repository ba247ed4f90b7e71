"""A report as JSON.

A dataclass becomes an object of its fields. Fields declared with ``repr=False`` are for views
alone and are left out. Infinity and NaN become null.
"""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any

import numpy as np
from pydantic_core import PydanticSerializationError, to_json

from solderrel.engine.shown import INLINE
from solderrel.render.document import Report
from solderrel.version import FORMAT, __version__

_NOT_ASCII = re.compile(r"[^\x00-\x7e]+")
_LEVELS_OPENED = 3
"""The document, its list of assemblies, and each assembly. Their long lists come in batches."""
_BATCH = 100


def render(report: Report) -> str:
    return "".join(pieces(report))


def pieces(report: Report) -> Iterator[str]:
    """Yield the text a piece at a time, so that a large result is never in memory whole."""
    yield from _pieces({"format": FORMAT, "version": __version__, **_members(report.data)}, 0)
    yield "\n"


def _pieces(value: Any, level: int) -> Iterator[str]:
    margin = "\n" + "  " * level
    if level < _LEVELS_OPENED and (members := _members(value)):
        for number, (key, item) in enumerate(members.items()):
            yield f"{',' if number else '{'}{margin}  {_text(str(key))}: "
            yield from _pieces(item, level + 1)
        yield margin + "}"
    elif isinstance(value, str) or not isinstance(value, Sequence) or not value:
        yield _text(value).replace("\n", margin)
    elif level + 1 < _LEVELS_OPENED and _members(value[0]):
        for number, item in enumerate(value):
            yield f"{',' if number else '['}{margin}  "
            yield from _pieces(item, level + 1)
        yield margin + "]"
    else:
        for start in range(0, len(value), _BATCH):
            items = _text(value[start : start + _BATCH]).removeprefix("[").removesuffix("\n]")
            yield ("," if start else "[") + items.replace("\n", margin)
        yield margin + "]"


def _members(value: Any) -> Mapping[Any, Any]:
    kind: type = type(value)
    if isinstance(value, Mapping):
        return value
    members: dict[str, Any] = {}
    for name, is_inline in _public_fields(kind):
        item = getattr(value, name)
        members.update(item if is_inline else {name: item})
    return members


def _text(value: Any) -> str:
    try:
        # Ten times as fast as the standard library, and it takes each list's items one by one.
        text = to_json(plain(value, iter), indent=2).decode()
    except (PydanticSerializationError, UnicodeError):  # A file's name that is not Unicode.
        return json.dumps(plain(value), indent=2)
    # Escapes keep the text right in any code page.
    return _NOT_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], text)


def plain(value: Any, sequence: Callable[[Iterator[Any]], Any] = list) -> Any:
    """Return a result as dictionaries, lists, text and finite numbers."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    kind: type = type(value)
    if isinstance(value, Mapping) or _public_fields(kind):
        return {key: plain(item, sequence) for key, item in _members(value).items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if not hasattr(value, "__iter__"):  # Such as a path or a date.
        return str(value)
    return sequence(plain(item, sequence) for item in value)


@cache
def _public_fields(kind: Any) -> tuple[tuple[str, bool], ...]:
    """Return each one's name, and whether its items stand in its place."""
    public = (field for field in fields(kind) if field.repr) if is_dataclass(kind) else ()
    return tuple((field.name, field.metadata == INLINE) for field in public)
