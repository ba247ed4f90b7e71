"""An assembly in service: its loads as arrays, as they are or as they might be."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array, Real
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Target
from solderrel.design.heating import is_heated
from solderrel.design.load import Load, varied_load
from solderrel.design.mission import starts_of
from solderrel.engine.cycles import Cycles, OwnColumns
from solderrel.engine.heating import rise_of
from solderrel.engine.mission import part_cycles
from solderrel.frozen import frozen
from solderrel.units import ZERO_CELSIUS

LoadChanges: TypeAlias = Mapping[int, Mapping[str, Real]]
"""New values by a load's place and key. An array has one entry for each case."""

MOST_COUNTED_ALONE = 16
MOST_LEADING_COUNTED_ALONE = 64
"""About as many counts as the ladder of rises would need for them."""
_COLDEST = ZERO_CELSIUS - 200 - 1e-9
_CYCLE_FIELDS = {"cold": ("board_cold", "part_cold"), "hot": ("board_hot", "part_hot")}


@frozen
class Service:
    """An assembly's loads, with what a model needs to assess a part under them."""

    assembly: Assembly
    catalog: Catalog
    cycles: Cycles
    impossible: NDArray[np.str_]
    """By case: why its loads cannot be, or nothing."""

    @classmethod
    def of(cls, assembly: Assembly, catalog: Catalog) -> "Service":
        loads, own = _with_own_columns(assembly, catalog)
        cycles = replace(
            Cycles.of(loads, assembly.target.years),
            phase_starts=tuple(starts_of(assembly.phases)),
            own=own,
        )
        return cls(assembly, catalog, cycles, np.array(""))

    def with_loads(self, changes: LoadChanges, count: int = 1) -> "Service":
        """Return the service with other values in its loads."""
        arrays: dict[str, Array] = {}
        impossible = self.impossible
        for column, values in changes.items():
            numbers, fits = varied_load(self.assembly.loads[column], values)
            impossible = np.where(fits, impossible, "its dwells need more than 24 hours a day")
            impossible = np.where(numbers["cold"] < _COLDEST, "it is below -200 C", impossible)
            numbers["cold"] = np.maximum(numbers["cold"], _COLDEST)
            for key, number in numbers.items():
                for name in _CYCLE_FIELDS.get(key, (key,)):
                    if name not in arrays:
                        arrays[name] = np.repeat(getattr(self.cycles, name), count, axis=0)
                    arrays[name][:, column] = number
        cycles = replace(self.cycles, **arrays)  # type: ignore[arg-type]
        return replace(self, cycles=cycles, impossible=impossible)

    def with_logged_air(self, *, swing_factor: Real = 1.0, shift: Real = 0.0) -> "Service":
        """Return the service with each swing of the air in the sites' own histories changed."""
        stretch, moved = (np.reshape(each, (-1, 1)) for each in (swing_factor, shift))
        return replace(self, cycles=replace(self.cycles, air_stretch=stretch, air_shift=moved))

    @property
    def target(self) -> Target:
        return self.assembly.target

    @property
    def horizon(self) -> float:
        return self.target.years or self.cycles.horizon


def _with_own_columns(
    assembly: Assembly, catalog: Catalog
) -> tuple[list[Load], tuple[OwnColumns, ...]]:
    """Return the loads, and after them spare ones that never come, as room for a site's own."""
    loads, own = list(assembly.loads), []
    for place, phase in enumerate(assembly.phases):
        if phase.counts_each_part:
            counting = part_cycles(phase)
            columns = [n for n, load in enumerate(loads) if load.phase == place and load.duration]
            spare = range(len(loads), len(loads) + max(counting.width - len(columns), 0))
            loads += [replace(loads[columns[0]], per_day=0.0)] * len(spare)
            prefix = f"{phase.title}: " if len(assembly.phases) > 1 else ""
            own.append(
                OwnColumns(
                    np.array([*columns, *spare]), counting, prefix, _few_rises(assembly, catalog)
                )
            )
    return loads, tuple(own)


def _few_rises(assembly: Assembly, catalog: Catalog) -> frozenset[tuple[float, float]]:
    """Return the rises of the parts, and of the board under them, that are each counted alone.

    Of many, those of parts that lead their board come first: they may nearly cancel their
    mismatch, and the ladder of rises serves them worst.
    """
    found, leading = set(), set()
    heated = {tuple(part.inputs.items()) for part in assembly.parts if is_heated(part.inputs)}
    for stated in heated:
        inputs = catalog.described(dict(stated))
        part, board = rise_of(inputs, catalog), rise_of(inputs, catalog, "board_rise")
        found.add((part, board))
        if part != board:
            leading.add((part, board))
        if len(leading) > MOST_LEADING_COUNTED_ALONE:
            return frozenset()
    return frozenset(found if len(found) <= MOST_COUNTED_ALONE else leading)
