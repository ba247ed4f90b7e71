"""A measured temperature history, and how it was read."""

from collections.abc import Mapping
from dataclasses import field
from pathlib import Path

from solderrel.arrays import Array, Indices
from solderrel.frozen import frozen
from solderrel.notices import Notice


@frozen(eq=False)
class Channel:
    """One part's own temperature at each sample of a log, in kelvin."""

    temperatures: Array
    full_rise: float
    """The most that it stands above the box's air in any phase: its ``temperature_rise``."""


@frozen(eq=False)
class TemperatureLog:
    """One column of temperatures over time, with how it was read."""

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
    time_of_day: float | None = None
    """Of the first sample, in seconds after midnight, if the log has a clock."""
    is_weather: bool = False
    lines: Indices | None = None
    """The file's line of each sample, by which its other columns are read when needed."""
    irradiance: Array | None = None
    """W/m². In a weather file, the mean since the sample before."""
    power: Array | None = None
    """As a share of full power."""
    channels: Mapping[str, Channel] = field(default_factory=dict)
    """By the ``log_column`` of the parts."""
