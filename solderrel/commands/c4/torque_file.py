"""Tables of torque tests on flip chips, and of a chip's pad positions."""

from collections import Counter
from pathlib import Path

import numpy as np

from solderrel import units
from solderrel.arrays import Array
from solderrel.commands.c4.joint import JOINT_LENGTH, JOINT_VOLUME, TorqueLot
from solderrel.design.keys import MAX_JOINTS
from solderrel.design.kinds import Quantity
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.summary_rows import without_summaries
from solderrel.formats.tables import TextTable, read_table
from solderrel.notices import Notice
from solderrel.readers.measured_columns import measured_column

MAX_LOTS = 1000
_MOMENT = units.Dimension(
    "moment",
    "N mm",
    {
        f"{force}{joiner}{length}": units.FORCE.scales[force] * units.LENGTH.scales[length]
        for force in units.FORCE.scales
        for joiner in ("", "*", ".", "-", "·")
        for length in ("m", "cm", "mm", "in", "mil")
    },
)
_NAMES = ("lot", "name", "sample")
_COLUMNS = {
    "load": Quantity(units.FORCE, 1e-6, 1000),
    "moment": Quantity(_MOMENT, 1e-6, 1e6),
    "twist": Quantity(units.ANGLE, 1e-3, 45),
    "chip_pad_radius": JOINT_LENGTH,
    "land_radius": JOINT_LENGTH,
    "volume": JOINT_VOLUME,
    "mean_distance": Quantity(units.LENGTH, 0.01, 200),
    "joints": Quantity(units.NUMBER, 2, MAX_JOINTS),
    "chip_fractures": Quantity(units.FRACTION, 0, 100),
}
_POSITION = Quantity(units.LENGTH, -1000, 1000)


def read_torque_lots(path: Path) -> tuple[list[TorqueLot], tuple[Notice, ...]]:
    """Read one lot from each row, and say what was not read. An unknown cell may be empty."""
    table = without_summaries(read_table(path, expect=(*_NAMES, *_COLUMNS)))
    if not 0 < len(table.rows) <= MAX_LOTS:
        raise InputError(f"has {len(table.rows):,} lots", f"Give 1 to {MAX_LOTS:,}.", file=path)
    names = table.texts(table.require(*_NAMES))
    table.require("load", "moment")
    _check_headings(table)
    repeats = Counter(names)
    for row, name in enumerate(names):
        if not name or repeats[name] > 1:
            raise table.error(row, None, "has no name of its own", "Give each lot's mean once.")
    columns = {
        name: measured_column(table, column, kind, blanks=True)
        for name, kind in _COLUMNS.items()
        if (column := table.find(name)) is not None
    }
    lots = [
        TorqueLot(
            name=name,
            **{
                key: float(cells[row]) for key, cells in columns.items() if not np.isnan(cells[row])
            },
        )
        for row, name in enumerate(names)
    ]
    read = [table.find(*_NAMES), *map(table.find, _COLUMNS)]
    return lots, (*table.notices, *table.ignored_columns(read))


def read_pad_distances(path: Path) -> tuple[Array, tuple[Notice, ...]]:
    """Return each pad's distance [m] from the centre of them all, the neutral point."""
    table = read_table(path, expect=("x", "y"))
    x, y = (measured_column(table, table.require(axis), _POSITION) for axis in "xy")
    if not 2 <= len(set(zip(x, y, strict=True))) == len(x):
        raise InputError("has under two pads, or two in one place", "List each once.", file=path)
    unread = (*table.notices, *table.ignored_columns(map(table.find, "xy")))
    return np.hypot(x - x.mean(), y - y.mean()), unread


def _check_headings(table: TextTable) -> None:
    """Nearly every column is optional, so a misspelt one would be dropped unnoticed."""
    known = {table.find(name) for name in (*_NAMES, *_COLUMNS)}
    absent = [name for name in _COLUMNS if table.find(name) is None]
    for column, heading in enumerate(table.header):
        fix = suggest(heading.partition("(")[0].strip(), absent, otherwise="-")
        if column not in known and fix != "-":
            raise InputError(f"has an unknown column {quote(heading)}", fix, file=table.path)
