"""An assembly in service: its loads as arrays, as they are or as they might be."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array, Real
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Target
from solderrel.design.load import varied_load
from solderrel.engine.cycles import Cycles
from solderrel.units import DAYS_PER_YEAR, ZERO_CELSIUS

LoadChanges: TypeAlias = Mapping[int, Mapping[str, Real]]
"""New values by a load's place and key. An array has one entry for each case."""

_COLDEST = ZERO_CELSIUS - 200 - 1e-9
_CYCLE_FIELDS = {"cold": ("board_cold", "part_cold"), "hot": ("board_hot", "part_hot")}


@dataclass(frozen=True)
class Service:
    """An assembly's loads, with what a model needs to assess a part under them."""

    assembly: Assembly
    catalog: Catalog
    cycles: Cycles
    impossible: NDArray[np.str_]
    """By case: why its loads cannot be, or nothing."""

    @classmethod
    def of(cls, assembly: Assembly, catalog: Catalog) -> "Service":
        years = assembly.target.years
        cycles = Cycles.of(assembly.loads, years * DAYS_PER_YEAR if years else None)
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

    @property
    def target(self) -> Target:
        return self.assembly.target

    @property
    def horizon(self) -> float:
        """The years over which damage is compared. Only one-time loads make the choice matter."""
        return self.assembly.target.years or 10.0
