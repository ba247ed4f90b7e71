"""Loads as arrays: what part, board and joint go through."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from solderrel.arrays import Array, Indices, Real
from solderrel.design.load import Load


@dataclass(frozen=True)
class Cycles:
    """Kelvin and seconds. An array has a column for each load, and one row or one per case."""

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
    service_days: float | None = None
    """The target's service life, where there is one."""

    @classmethod
    def of(cls, loads: Sequence[Load], service_days: float | None = None) -> "Cycles":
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
            service_days=service_days,
        )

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

    def heated(self, *, part_rise: Real, board_rise: Real) -> "Cycles":
        """Return the cycles of a part that warms itself, and the board under it, when powered."""
        return replace(
            self,
            board_cold=self.board_cold + self.powered_cold * board_rise,
            board_hot=self.board_hot + self.powered_hot * board_rise,
            part_cold=self.part_cold + self.powered_cold * part_rise,
            part_hot=self.part_hot + self.powered_hot * part_rise,
        )

    def for_cases(self, cases: Indices) -> "Cycles":
        """Return the rows of some cases."""
        arrays = {field.name: getattr(self, field.name) for field in fields(self)}
        varied = {
            name: array[cases]
            for name, array in arrays.items()
            if isinstance(array, np.ndarray) and len(array) > 1
        }
        return replace(self, **varied) if varied else self  # type: ignore[arg-type]
