"""Tables with a row for each element of a joint at the end of each cycle."""

from pathlib import Path

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.solder.elements import ElementResults
from solderrel.design.kinds import Quantity
from solderrel.errors import InputError, quote
from solderrel.formats.tables import TextTable, read_table
from solderrel.readers.measured_columns import measured_column
from solderrel.units import FRACTION, NUMBER, STRESS
from solderrel.words import count

MAX_CYCLE_ENDS = 1000
_ELEMENT = ("element", "elem", "element id", "id")
_VOLUME = ("volume", "volu", "evol")
_CYCLE = ("cycle", "cycles")
_ENERGY = ("energy", "energy density", "work", "plastic work", "creep energy", "plwk", "cener", "w")
_STRAIN = ("creep_strain", "ceeq")
_VOLUME_DRIFT = 0.2
"""An element keeps its volume, so a larger change means that the rows are of another mesh."""


def read_element_results(path: Path) -> ElementResults:
    table = read_table(path, expect=(*_ELEMENT, *_VOLUME, *_CYCLE, *_ENERGY, *_STRAIN))
    energy, strain = table.find(*_ENERGY), table.find(*_STRAIN)
    if energy is None and strain is None:
        table.require("energy", "creep_strain")
    cycles, rows = _grid(table)

    def accumulated(column: int | None, kind: Quantity) -> Array | None:
        if column is None:
            return None
        values = measured_column(table, column, kind)[rows]
        cause = "is less than at the cycle before"
        fix = "Give what has accumulated since the start, not one cycle's gain."
        _refuse(table, rows[1:][values[1:] < values[:-1]], column, cause, fix)
        return values

    read = (table.find(*names) for names in (_ELEMENT, _VOLUME, _CYCLE))
    in_percent = strain is not None and table.unit(strain) == "%"
    return ElementResults(
        cycles=cycles,
        volumes=_volumes(table, rows),
        energy=accumulated(energy, Quantity(STRESS, 0, 1e6)),
        creep_strain=accumulated(strain, Quantity(FRACTION if in_percent else NUMBER, 0, 1e6)),
        notices=(*table.notices, *table.ignored_columns([*read, energy, strain])),
    )


def _grid(table: TextTable) -> tuple[tuple[int, ...], Indices]:
    """Return the cycles, and the table's row for each cycle and element."""
    element, cycle = table.require(*_ELEMENT), table.require(*_CYCLE)
    numbers = table.numbers(cycle)
    broken = np.flatnonzero((numbers < 0) | (numbers % 1 != 0))
    _refuse(table, broken, cycle, "is not a count of cycles", "Keep only the end of each cycle.")
    cycles, at_cycle = np.unique(numbers, return_inverse=True)
    if not 2 <= len(cycles) <= MAX_CYCLE_ENDS:
        raise InputError(
            f"holds the ends of {count(len(cycles), 'cycle')}",
            f"Give 2 to {MAX_CYCLE_ENDS:,}; three show whether the gain has settled.",
            file=table.path,
        )
    names = np.array(table.texts(element), object)
    _refuse(table, np.flatnonzero(names == ""), element, "is empty", "Number every element.")
    elements, at_element = np.unique(names, return_inverse=True)
    _, firsts = np.unique(at_cycle * len(elements) + at_element, return_index=True)
    repeated = np.setdiff1d(np.arange(len(names)), firsts)
    _refuse(table, repeated, element, "comes twice in one cycle", "Give one mean for each element.")
    for lacking in np.flatnonzero(np.bincount(at_element) < len(cycles))[:1].tolist():
        absent = np.setdiff1d(cycles, numbers[at_element == lacking])[0]
        raise InputError(
            f"element {quote(elements[lacking])} has no row for cycle {absent:.0f}",
            "List the same elements at every cycle.",
            file=table.path,
        )
    return tuple(map(int, cycles)), firsts.reshape(len(cycles), len(elements))


def _volumes(table: TextTable, rows: Indices) -> Array:
    column = table.require(*_VOLUME)
    volumes = table.numbers(column, small=True)[rows]
    _refuse(table, rows[volumes <= 0], column, "is not above zero", "Give the element's volume.")
    drifted = rows[np.abs(volumes - volumes[0]) > _VOLUME_DRIFT * volumes[0]]
    _refuse(table, drifted, column, "is not that of the first cycle", "Give one mesh, in one unit.")
    return volumes / volumes.max()


def _refuse(table: TextTable, rows: Indices, column: int, cause: str, fix: str) -> None:
    if len(rows):
        row = int(rows.min())
        raise table.error(row, column, f"{quote(table.rows[row][column])} {cause}", fix)
