"""A report as JSON.

A dataclass becomes an object of its fields. Fields declared with ``repr=False`` are for views
alone and are left out. Infinity and NaN become null.
"""

import json
import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from pathlib import PurePath
from typing import Any

import numpy as np
from pydantic_core import PydanticSerializationError, to_json

from solderrel.render.document import Report
from solderrel.version import FORMAT, __version__

_NOT_ASCII = re.compile(r"[^\x00-\x7e]+")


def render(report: Report) -> str:
    head = {"format": FORMAT, "version": __version__}
    try:
        # Ten times as fast as the standard library, and it takes each list's items one by one.
        text = to_json(head | plain(report.data, iter), indent=2).decode()
    except (PydanticSerializationError, UnicodeError):  # A file's name that is not Unicode.
        return json.dumps(head | plain(report.data), indent=2) + "\n"
    # Escapes keep the text right in any code page.
    return _NOT_ASCII.sub(lambda found: json.dumps(found[0])[1:-1], text) + "\n"


def plain(value: Any, sequence: Callable[[Iterator[Any]], Any] = list) -> Any:
    """Return a result as dictionaries, lists, text and finite numbers."""
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    kind: type = type(value)
    if names := _public_fields(kind):
        return {name: plain(getattr(value, name), sequence) for name in names}
    if isinstance(value, Mapping):
        return {key: plain(item, sequence) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, PurePath):
        return str(value)
    return sequence(plain(item, sequence) for item in value)


@cache
def _public_fields(kind: Any) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind) if field.repr) if is_dataclass(kind) else ()
