"""The options that say how to read a temperature log, for each command that takes one."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from solderrel.cli.option_values import option, option_named
from solderrel.cli.streams import progress
from solderrel.errors import InputError
from solderrel.units import TIME, parse

if TYPE_CHECKING:
    from solderrel.engine.counting.log_profile import LogProfile

PANEL = "Temperature log"
_READING_SHARE = 0.7


ColumnOption = Annotated[
    str | None,
    option("NAME", "The column of temperatures, by heading or number from 1.", PANEL),
]
UnitOption = Annotated[str | None, option("UNIT", "C, F or K, where the log does not say.", PANEL)]
DateOrderOption = Annotated[
    str | None,
    option("ORDER", "dmy, mdy or ymd, where the dates leave it open.", PANEL),
]
TimeUnitOption = Annotated[
    str | None,
    option("UNIT", "s, min, h or d, for elapsed time with no unit.", PANEL),
]
IntervalOption = Annotated[
    str | None,
    option("TIME", 'The time between rows, like "10 min", in place of their times.', PANEL),
]


def analysed_log(
    path: Path,
    *,
    column: str | None,
    unit: str | None,
    date_order: str | None,
    time_unit: str | None,
    interval: str | None,
    years: float | None = None,
    once: bool = False,
) -> "LogProfile":
    """Read and count a log as the options say, with a progress bar. Its loads are ``.profile``."""
    from solderrel.engine.counting.log_profile import analyse_log
    from solderrel.readers.log import read_log

    if time_unit:
        with option_named("--time-unit"):
            TIME.to_si(1.0, time_unit)
    with option_named("--interval"):
        seconds = parse(interval, TIME) if interval else None
    try:
        with progress(f"Reading {path.name}") as advance:
            log = read_log(
                path,
                column=column,
                unit=unit,
                date_order=date_order,
                time_unit=time_unit,
                interval=seconds,
                progress=lambda fraction: advance(_READING_SHARE * fraction),
            )
            return analyse_log(log, years=years, once=once)
    except MemoryError:
        raise InputError(
            "needs more memory than there is, about 80 bytes for each row",
            "Keep every second row, or a shorter time.",
            file=path,
        ) from None
