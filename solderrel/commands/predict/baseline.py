"""What a stored prediction said of an assembly, for judging a later revision against it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class StoredPart:
    characteristic_years: float
    years_to_target: float
    inputs: Mapping[str, tuple[Any, str]]
    """Each value with its unit, as results show it."""


@dataclass(frozen=True)
class Baseline:
    file: str
    version: str
    name: str
    source: str
    max_failed: float | None
    loads: list[Any] | None
    """As results show them."""
    parts: Mapping[str, StoredPart]
    skipped: Mapping[str, str]
    """The kind of each, by reference."""
