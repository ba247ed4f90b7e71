"""The result of `sweep`. Field names are JSON keys; those with ``repr=False`` are internal."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import field
from typing import Any, Literal

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.sweep.what_if import Outcomes
from solderrel.design.assembly import Skipped
from solderrel.engine.prediction import Prediction
from solderrel.engine.shown import Range, ShownTarget
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.words import brief_repr


@frozen
class ShownAxis:
    key: str
    unit: str | None
    values: tuple[Any, ...]
    present: float | None
    """The assembly's own value, where it has one number."""
    is_numeric: bool = field(repr=False)


@frozen
class GridPoint:
    inputs: Mapping[str, Any]
    characteristic_years: float
    characteristic_cycles: float
    years_to_target: float
    years_to_target_range: Range
    fraction_failed: float
    meets_target: bool | None
    weakest: str | None
    reason: str | None
    """Why it has no life."""


class GridPoints(Sequence[GridPoint]):
    """The grid as arrays, the last axis running fastest. A `Point` is built only when read."""

    def __init__(self, axes: Sequence[ShownAxis], outcomes: Outcomes, refs: Sequence[str]) -> None:
        self.axes, self.outcomes, self.refs = axes, outcomes, refs

    def grid(self, values: Array) -> Array:
        """Return values with a row for each value of the first axis."""
        return values.reshape(len(self.axes[0].values), -1)

    def __len__(self) -> int:
        return len(self.outcomes.reasons)

    def __iter__(self) -> Iterator[GridPoint]:
        return self._at(np.arange(len(self)))

    def __getitem__(self, index: Any) -> Any:
        places = np.atleast_1d(range(len(self))[index]).astype(int)
        return list(self._at(places)) if isinstance(index, slice) else next(self._at(places))

    def _at(self, places: Indices) -> Iterator[GridPoint]:
        out, keys = self.outcomes, [axis.key for axis in self.axes]
        arrays = (out.characteristic_years, out.characteristic_cycles, out.years, out.low, out.high)
        rows = np.column_stack([each[places] for each in (*arrays, out.fraction_failed)]).tolist()
        along = np.unravel_index(places, [len(axis.values) for axis in self.axes])
        columns = (
            [axis.values[at] for at in own.tolist()]
            for axis, own in zip(self.axes, along, strict=True)
        )
        inputs, reasons = zip(*columns, strict=True), [out.reasons[at] for at in places.tolist()]
        for values, row, margin, weakest, reason in zip(
            inputs,
            rows,
            out.margin[places].tolist(),
            out.weakest[places].tolist(),
            reasons,
            strict=True,
        ):
            years, cycles, central, low, high, failed = row
            yield GridPoint(
                dict(zip(keys, values, strict=True)),
                years,
                cycles,
                central,
                Range(low, high),
                failed,
                None if np.isnan(margin) else margin >= 1,
                None if reason else self.refs[weakest],
                reason or None,
            )


@frozen
class Limit:
    """Where the first input stops, or starts, meeting the target."""

    bound: Literal["at-most", "at-least", "all-meet", "none-meet"]
    """The last two say that the values given hold no limit."""
    value: float | None
    at: Any
    """The second input's value, if there is one."""


@frozen
class Sweep:
    name: str
    source: str
    ref: str | None
    """The part whose lives these are; None for the board's."""
    target: ShownTarget
    axes: tuple[ShownAxis, ...]
    limits: tuple[Limit, ...]
    points: GridPoints
    skipped: tuple[Skipped, ...]
    """Parts that no point could assess."""
    doubts: tuple[Doubt, ...]
    """They stand against every point that meets the target."""
    warnings: tuple[Notice, ...]
    prediction: Prediction = field(repr=False)
    """Of the assembly as it is."""

    __repr__ = brief_repr
