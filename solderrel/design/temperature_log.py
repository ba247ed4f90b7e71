"""A measured temperature history, and how it was read."""

from dataclasses import dataclass
from pathlib import Path

from solderrel.arrays import Array
from solderrel.notices import Notice


@dataclass(frozen=True, eq=False)
class TemperatureLog:
    path: Path
    times: Array
    """Seconds from the first sample, never falling."""
    temperatures: Array
    """Kelvin."""
    column: str
    unit: str
    unit_origin: str
    time_column: str | None
    date_order: str | None
    first_sample: str | None
    """In ISO 8601, if the log is dated."""
    rows_dropped: int
    notices: tuple[Notice, ...]
    rows_dropped_at_ends: int = 0
    """Those that have a time, before the first reading or after the last."""
