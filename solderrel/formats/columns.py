"""Arrays from Python as a table, so that they are read and checked as a file is."""

import csv
import io
from typing import Any

import numpy as np

from solderrel.errors import InputError, quote


def csv_of(columns: Any, name: str) -> bytes:
    """Write columns by their headings, as a mapping or a data frame holds them."""
    cells = {str(heading): _cells(values) for heading, values in columns.items()}
    if (times := _index_of_times(columns)) is not None:
        cells = {"time": _cells(times)} | cells
    if len({len(column) for column in cells.values()}) != 1:
        lengths = ", ".join(f"{quote(key)} has {len(each):,}" for key, each in cells.items())
        cause = f"the columns differ in length: {lengths}" if cells else "has no column"
        raise InputError(cause, "Give each column one value for each row.", place=name)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([cells, *zip(*cells.values(), strict=True)])
    return text.getvalue().encode()


def _index_of_times(columns: Any) -> Any:
    index = getattr(columns, "index", None)
    return index if getattr(getattr(index, "dtype", None), "kind", "") == "M" else None


def _cells(values: Any) -> list[Any]:
    array = np.atleast_1d(np.asarray(values))
    if array.dtype.kind == "M":
        return np.where(np.isnat(array), "", np.datetime_as_string(array, "ms")).tolist()
    if array.dtype.kind == "f":
        # Three decimals could be taken for thousands.
        return [f"{each:.8f}" if each == each else "" for each in array.tolist()]
    return array.tolist()
