"""The cycles of parts that follow one history, each at its own rises.

Histories differ only by two rises. A few pairs of rises are each counted alone. Any others take
the reversals of the nearest rung of a fixed ladder of rises, at their own temperatures, so that a
board of hundreds of parts needs few counts.
"""

from collections.abc import Iterable
from dataclasses import field
from functools import cached_property

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.design.load import Load
from solderrel.design.temperature_log import TemperatureLog
from solderrel.engine.counting.history import History
from solderrel.engine.counting.log_cycles import (
    MOST_LOADS,
    RecordedCycles,
    as_loads,
    count_repeating,
    grouped,
)
from solderrel.frozen import frozen
from solderrel.units import DAY, HOUR

_RUNG_SCALE = 3.0
"""Rungs of the joint's rise are evenly spaced well below this many kelvin, and in ratio above."""
_RUNG_STEP = 0.18
"""Parts as warm as their board differ in one rise only, and can afford half of this."""
_LEAD_RUNGS = np.array([0.02, 0.06, 0.12, 0.2, 0.33, 0.46, 0.58, 0.7, 0.8, 0.88, 0.95, 0.99])
"""The share of the joint's rise that comes at once with the power, not with the lag."""
_USUAL_RISES = 30.0, 0.12
_SPARE_LOADS = 1.5
_LEAD_SENSITIVITY = 4.0
"""A part that leads its board may cancel their mismatch, so its strain is quick to change."""
_LEAST_SWING_FACTOR = 0.02


@frozen(eq=False)
class PartCycles:
    """The cycles of heated parts, each counted on its own history."""

    history: History
    log: TemperatureLog
    logged: int
    """How many loads the log has as it stands."""
    _rungs: dict[tuple[str, float, float], dict[str, Array]] = field(default_factory=dict)

    @cached_property
    def inside_loads(self) -> tuple[Load, ...]:
        """The cycles of the air in the box, and so of a part that has no heat of its own."""
        return as_loads(_counted(self.history, self.history.inside), self.history.period / DAY)

    @cached_property
    def width(self) -> int:
        """How many loads each part gets. A simple history needs few."""
        needed = max(len(self.inside_loads), self.logged)
        for channel in ("", *self.log.channels):
            if _SPARE_LOADS * needed < MOST_LOADS:
                usual = self._count(channel, *_USUAL_RISES, MOST_LOADS)
                needed = max(needed, int(np.count_nonzero(usual["per_day"])))
        return min(max(int(_SPARE_LOADS * needed), 1), MOST_LOADS)

    def history_of(self, channel: str) -> History:
        """Return the history of a part, which may have a column of its own in the log."""
        is_logged = channel in self.log.channels
        return self.history.following(self.log, channel) if is_logged else self.history

    def at(
        self,
        *,
        part_rise: Array,
        board_rise: Array,
        channel: str = "",
        alone: Iterable[tuple[float, float]] = (),
        swing_factor: Real = 1.0,
        shift: Real = 0.0,
    ) -> dict[str, Array]:
        """Return the arrays of `solderrel.engine.cycles.Cycles`, with a row for each pair of rises.

        The pairs in ``alone`` are counted as they are. ``swing_factor`` stretches each swing of the
        air about its mean, and ``shift`` moves it.
        """
        channel = channel if channel in self.log.channels else ""
        lead = (part_rise - board_rise) / 2
        # Stretching the air gives the reversals that shrinking the rises would.
        scale = np.maximum(swing_factor, _LEAST_SWING_FACTOR)
        rises = np.hstack(_nearest_rungs((board_rise + lead) / scale, lead / scale))
        for part, board in alone:
            is_own = (part_rise == part) & (board_rise == board) & (scale == 1) & (part + board > 0)
            if is_own.any():
                rises[is_own.ravel()] = (part + board) / 2, (part - board) / (part + board)
        distinct, rows = np.unique(rises, axis=0, return_inverse=True)
        rungs = [self._rung(channel, *pair) for pair in distinct.tolist()]
        found = {name: np.stack([rung[name] for rung in rungs])[rows.ravel()] for name in rungs[0]}
        cold, hot = found.pop("inside_cold"), found.pop("inside_hot")
        stretch = (swing_factor - 1) * (hot - cold) / 2
        for end, inside in (("cold", cold - stretch), ("hot", hot + stretch)):
            found[f"board_{end}"] = inside + shift + board_rise * found.pop(f"warmth_{end}")
            found[f"part_{end}"] = found[f"board_{end}"] + 2 * lead * found[f"powered_{end}"]
        return _hot_end_first(found)

    def _rung(self, channel: str, joint_rise: float, lead_share: float) -> dict[str, Array]:
        key = channel, joint_rise, lead_share
        if key not in self._rungs:
            self._rungs[key] = self._count(*key, self.width)
        return self._rungs[key]

    def _count(
        self, channel: str, joint_rise: float, lead_share: float, width: int
    ) -> dict[str, Array]:
        """Count the joint at some rises, and return its loads with the part's heat taken out."""
        history, lead = self.history_of(channel), joint_rise * lead_share
        board_rise = joint_rise - lead
        cycles = _counted(
            history, history.joint(part_rise=joint_rise + lead, board_rise=board_rise)
        )
        if not cycles.count.size:
            return _without_cycles(float(history.inside.mean()), width)
        ends = {"cold": cycles.cold_sample, "hot": cycles.hot_sample}
        power, warmth = (
            {end: values[samples] for end, samples in ends.items()}
            for values in (history.power, history.warmth)
        )
        # Only cycles that owe a like share of their swing to the power may share a load.
        owed = (
            (joint_rise + _LEAD_SENSITIVITY * abs(lead))
            * (power["hot"] - power["cold"])
            / cycles.swing
        )
        groups = grouped(cycles, history.period / DAY, width, owed)
        found = groups.times | {"per_day": groups.count / (history.period / DAY)}
        for end, joint in (("cold", groups.cold), ("hot", groups.hot)):
            powered, warm = groups.mean(power[end]), groups.mean(warmth[end])
            found[f"powered_{end}"], found[f"warmth_{end}"] = powered, warm
            found[f"inside_{end}"] = joint - board_rise * warm - lead * powered
        spare = (0, width - groups.count.size)
        return {
            name: np.pad(values, spare, "constant" if name == "per_day" else "edge")
            for name, values in found.items()
        }


def _nearest_rungs(joint_rise: Array, lead: Array) -> tuple[Array, Array]:
    """Return the joint's rise and the share of it that leads the board, each at a rung."""
    share = lead / np.where(joint_rise > 0, joint_rise, 1.0)
    nearest = np.abs(np.abs(share)[..., None] - _LEAD_RUNGS).argmin(axis=-1)
    step = np.where(share == 0, _RUNG_STEP / 2, _RUNG_STEP)
    # Under constant air the least rise still makes cycles.
    rung = np.maximum(np.round(np.arcsinh(joint_rise / _RUNG_SCALE) / step), joint_rise > 0)
    # Any lead at all decides on which side of a switching the joint turns.
    return _RUNG_SCALE * np.sinh(rung * step), np.sign(share) * _LEAD_RUNGS[nearest]


def _counted(history: History, temperatures: Array) -> RecordedCycles:
    return count_repeating(history.times, temperatures, history.period).cycles


def _without_cycles(inside: float, width: int) -> dict[str, Array]:
    nothing = ("per_day", "powered_cold", "powered_hot", "warmth_cold", "warmth_hot")
    values = (
        dict.fromkeys(("hot_dwell", "cold_dwell", "ramp", "duration"), HOUR)
        | dict.fromkeys(("inside_cold", "inside_hot"), inside)
        | dict.fromkeys(nothing, 0.0)
    )
    return {name: np.full(width, value) for name, value in values.items()}


def _hot_end_first(found: dict[str, Array]) -> dict[str, Array]:
    """Between rungs, a small cycle in which air and power pull apart may change its sense."""
    turned = found["board_hot"] + found["part_hot"] < found["board_cold"] + found["part_cold"]
    if turned.any():
        for name in ("board_{}", "part_{}", "powered_{}", "{}_dwell"):
            hot, cold = found[name.format("hot")], found[name.format("cold")]
            found[name.format("hot")] = np.where(turned, cold, hot)
            found[name.format("cold")] = np.where(turned, hot, cold)
    return found
