"""Table columns that hold a quantity, with its unit in the heading."""

import numpy as np

from solderrel.arrays import Array
from solderrel.design.kinds import Quantity
from solderrel.errors import InputError, located, quote
from solderrel.formats.tables import TextTable


def measured_column(
    table: TextTable, column: int, kind: Quantity, *, blanks: bool = False
) -> Array:
    """Return a column's plausible values in SI; with ``blanks``, an empty cell is NaN."""
    heading, unit = table.header[column], table.unit(column)
    with located(file=table.path, place=f"column {quote(heading)}"):
        if kind.unit and not unit:
            raise InputError("has no unit", f"Head it like {quote(f'{heading} ({kind.unit})')}.")
        scale = kind.dimension.to_si(1.0, "" if unit == "-" else unit)
    with np.errstate(over="ignore"):
        values = scale * table.numbers(column, blanks=blanks)
    low, high = kind.bounds
    for row in np.flatnonzero((values < low) | (values > high))[:1].tolist():
        try:
            kind.check(values[row], f"{table.rows[row][column]} {unit}".rstrip())
        except InputError as error:
            raise error.at(file=table.path, place=table.place(row, column)) from None
    return values
