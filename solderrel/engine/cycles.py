"""Loads as arrays: what part, board and joint go through."""

from collections.abc import Sequence
from dataclasses import fields, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array, Indices, Real
from solderrel.design.assembly import DEFAULT_YEARS
from solderrel.design.load import Load
from solderrel.engine.counting.cycle_names import cycle_names
from solderrel.frozen import frozen

if TYPE_CHECKING:
    from solderrel.engine.counting.part_cycles import PartCycles


@frozen
class OwnColumns:
    """The columns that each heated site fills with the cycles of its own history."""

    columns: Indices
    counting: "PartCycles"
    prefix: str
    """Of their names."""
    alone: frozenset[tuple[float, float]]
    """The rises of part and board that are few enough to be counted each as it is."""


@frozen
class Cycles:
    """The loads as arrays, with the temperatures of part and board apart.

    Kelvin and seconds. An array has a column for each load, and one row or one per case.
    """

    names: tuple[str, ...]
    board_cold: Array
    board_hot: Array
    part_cold: Array
    part_hot: Array
    hot_dwell: Array
    cold_dwell: Array
    ramp: Array
    per_day: Array
    count: Array
    powered_cold: Array
    """1 where the parts are powered at that end of the cycle, else 0."""
    powered_hot: Array
    ramp_is_assumed: Array
    """1 where no ramp was stated, so that the acceleration laws let the cycle fill its period."""
    duration: Array
    """Of a counted cycle, which is named by it."""
    loads: tuple[Load, ...]
    """As the air has them."""
    service_years: float | None = None
    """The target's service life, where there is one."""
    phase_starts: tuple[float, ...] = ()
    """In years. A load's ``phase`` is a place in this."""
    own: tuple[OwnColumns, ...] = ()
    air_stretch: Real = 1.0
    air_shift: Real = 0.0
    """How the air of those histories differs from their logs: see `PartCycles.at`."""
    is_heated: bool = False

    @classmethod
    def of(cls, loads: Sequence[Load], service_years: float | None = None) -> "Cycles":
        """Return loads at their ambient temperatures, the same for every case."""

        def row(name: str) -> Array:
            return np.array([[getattr(load, name) for load in loads]], float)

        return cls(
            names=tuple(load.name for load in loads),
            board_cold=row("cold"),
            board_hot=row("hot"),
            part_cold=row("cold"),
            part_hot=row("hot"),
            hot_dwell=row("hot_dwell"),
            cold_dwell=row("cold_dwell"),
            ramp=row("ramp"),
            per_day=row("per_day"),
            count=row("count"),
            powered_cold=np.array([[load.power == "on" for load in loads]], float),
            powered_hot=np.array([[load.power != "off" for load in loads]], float),
            ramp_is_assumed=np.array([["ramp" in load.assumed for load in loads]], float),
            duration=row("duration"),
            loads=tuple(loads),
            service_years=service_years,
        )

    @property
    def horizon(self) -> float:
        """The years over which damage is compared. With no target, they reach the last phase."""
        return self.service_years or max(self.phase_starts, default=0.0) + DEFAULT_YEARS

    @property
    def cold(self) -> Array:
        """The joint lies halfway between part and board."""
        return (self.board_cold + self.part_cold) / 2

    @property
    def hot(self) -> Array:
        return (self.board_hot + self.part_hot) / 2

    @property
    def swing(self) -> Array:
        return self.hot - self.cold

    @property
    def mean(self) -> Array:
        return (self.hot + self.cold) / 2

    @property
    def board_swing(self) -> Array:
        return self.board_hot - self.board_cold

    @property
    def part_swing(self) -> Array:
        return self.part_hot - self.part_cold

    def heated(self, *, part_rise: Array, board_rise: Array, channel: str = "") -> "Cycles":
        """Return the cycles of a part that warms itself, and the board under it, when powered.

        Each rise is a column. ``channel`` is the log's column of the part's own temperature.
        """
        arrays = {
            "board_cold": self.board_cold + self.powered_cold * board_rise,
            "board_hot": self.board_hot + self.powered_hot * board_rise,
            "part_cold": self.part_cold + self.powered_cold * part_rise,
            "part_hot": self.part_hot + self.powered_hot * part_rise,
        }
        for own in self.own:
            counted = own.counting.at(
                part_rise=part_rise,
                board_rise=board_rise,
                channel=channel,
                alone=own.alone,
                swing_factor=self.air_stretch,
                shift=self.air_shift,
            )
            for name, values in counted.items():
                old = arrays.get(name, getattr(self, name))
                arrays[name] = np.repeat(old, max(len(values) // len(old), 1), axis=0)
                arrays[name][:, own.columns] = values
        return replace(self, is_heated=True, **arrays)  # type: ignore[arg-type]

    def columns_of(self, row: int) -> Indices:
        """Return the columns of one site's loads, without those that only fill the array."""
        is_used = np.ones(len(self.names), bool)
        for own in self.own:
            is_used[own.columns] = self.per_day[row % len(self.per_day), own.columns] > 0
        return np.flatnonzero(is_used)

    def names_of(self, row: int) -> list[str]:
        """Return the name of each of one site's loads. Its own are named by its joints' ends."""
        names = np.array(self.names, object)
        for own in self.own if self.is_heated else ():
            ends = (each[row % len(each), own.columns] for each in (self.duration, *self._ends))
            names[own.columns] = [own.prefix + name for name in cycle_names(*ends)]
        return names[self.columns_of(row)].tolist()

    def loads_of(self, row: int) -> tuple[Load, ...]:
        """Return one site's loads: those of the air, or else its own at its joints."""
        is_own = {column for own in self.own if self.is_heated for column in own.columns.tolist()}
        cold, hot = self._ends
        times = ("hot_dwell", "cold_dwell", "ramp", "duration", "per_day")
        arrays = {"cold": cold, "hot": hot} | {key: getattr(self, key) for key in times}

        def own_load(column: int, name: str) -> Load:
            numbers = {key: each[row % len(each), column].item() for key, each in arrays.items()}
            return replace(self.loads[column], name=name, **numbers)

        return tuple(
            own_load(column, name) if column in is_own else self.loads[column]
            for column, name in zip(self.columns_of(row).tolist(), self.names_of(row), strict=True)
        )

    @cached_property
    def _ends(self) -> tuple[Array, Array]:
        return self.cold, self.hot

    def for_cases(self, cases: Indices) -> "Cycles":
        """Return the rows of some cases."""
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        varied = {
            name: array[cases]
            for name, array in arrays.items()
            if isinstance(array, np.ndarray) and len(array) > 1
        }
        return replace(self, **varied) if varied else self  # type: ignore[arg-type]
