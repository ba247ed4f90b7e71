"""What a stored prediction said of an assembly, for judging a later revision against it."""

from collections.abc import Mapping
from typing import Any

from solderrel.frozen import frozen

COMPACT_DIGITS = 4


@frozen
class StoredPart:
    characteristic_years: float
    years_to_target: float
    inputs: Mapping[str, tuple[Any, str]]
    """Each value with its unit, as results show it."""


@frozen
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
    board_years: float | None
    """Until the target's fraction of boards had failed."""
    least_margins: Mapping[str, float]
    """Of the mechanisms that give no life, by the key of their results."""
    digits: int | None
    """Those that a compact baseline keeps. It holds only the inputs that were stated."""
    loads_digest: str | None


def rounded(value: Any, digits: int | None) -> Any:
    """Return plain data with its numbers as a baseline of so many digits holds them."""
    if isinstance(value, Mapping):
        return {key: rounded(item, digits) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item, digits) for item in value]
    return float(f"{value:.{digits}g}") if digits and isinstance(value, float) else value


def load_numbers(load: Any) -> Any:
    """Return what a load is, whatever it is called."""
    if not isinstance(load, dict):
        return load
    return {key: load[key] for key in load if key not in ("name", "phase", "is_counted")}
