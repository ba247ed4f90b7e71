"""Loads in words and in a table."""

from collections.abc import Sequence

from solderrel.design.inline_conditions import is_inline
from solderrel.engine.shown import ShownLoad
from solderrel.formats.durations import duration_words
from solderrel.render.document import Column, Table
from solderrel.units import DAYS_PER_YEAR, MINUTE
from solderrel.words import trimmed

_LEAST_DAILY = 0.5


def load_words(load: ShownLoad) -> str:
    """Describe one load in a line."""
    hot, cold = _duration(load.hot_dwell_min), _duration(load.cold_dwell_min)
    dwells = f"dwells {hot}" if hot == cold else f"dwells {hot} when hot, {cold} when cold"
    ends = f"{celsius(load.cold_c)} to {celsius(load.hot_c)} C"
    if load.is_counted:
        return f"{load.name}: {_how_often(load)}, {dwells}"
    # An inline condition is its own name.
    name = "" if is_inline(load.name) else f"{load.name}: "
    return f"{name}{ends}, {_how_often(load)}, {dwells}"


def celsius(degrees: float) -> str:
    """Write a temperature to a tenth of a degree, without its unit."""
    return f"{round(degrees, 1) + 0.0:g}"


def loads_table(loads: Sequence[ShownLoad]) -> Table:
    """Give each load one row."""
    titles = ("Cold\nC", "Hot\nC", "Hot\ndwell", "Cold\ndwell", "Ramp", "Cycles")
    rows = [
        [
            load.name,
            celsius(load.cold_c),
            celsius(load.hot_c),
            *map(_duration, (load.hot_dwell_min, load.cold_dwell_min, load.ramp_min)),
            _how_often(load),
        ]
        for load in loads
    ]
    return Table(["Load", *map(Column, titles)], rows)


def _how_often(load: ShownLoad) -> str:
    if not load.per_day:
        return f"{load.count:g} at the start"
    if load.per_day < _LEAST_DAILY:
        return f"{trimmed(load.per_day * DAYS_PER_YEAR, 2 if load.is_counted else 3)} a year"
    return f"{trimmed(load.per_day, 3)} a day"


def _duration(minutes: float) -> str:
    return duration_words(minutes * MINUTE)
