"""From damage to failures: the Weibull forms, redundancy and the board's sum.

Times are in any one unit. The last axis of every array runs over the parts of a board.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.frozen import frozen
from solderrel.roots import increasing_root
from solderrel.stats.weibull import hazard_from_fraction

_LOG_TIME_SPAN = 60.0


def redundant_hazard(hazard: Real, *, needed: int, total: int) -> Array:
    """Return the cumulative hazard of a group that works while ``needed`` of ``total`` items do.

    The items are equal and independent, and shed no load on each other (Särkkä 2008, eq 5).
    """
    item = np.clip(hazard, 1e-300, 1e300 / total)[..., None]
    # Where most groups have failed, far more survivors than are needed have no chance at all.
    alive = np.arange(min(total, needed + 40 + 12 * math.isqrt(needed)) + 1)
    ways = np.append(0.0, np.cumsum(np.log((total - alive[:-1]) / alive[1:])))
    log_terms = ways - alive * item + (total - alive) * np.log(-np.expm1(-item))
    failed = np.exp(np.logaddexp.reduce(log_terms[..., :needed], axis=-1))
    log_working = np.logaddexp.reduce(log_terms[..., needed:], axis=-1)
    # Each form keeps its digits at its own end of the scale.
    group = np.where(failed < 0.5, -np.log1p(-np.minimum(failed, 0.5)), -log_working)
    return np.where(np.equal(hazard, 0), 0.0, group)


class EarlierPhase(NamedTuple):
    """A stretch of time in which damage grows at a rate of its own."""

    length: float
    rate: Array
    damage_after: Array
    """The damage done at once as the next phase begins."""


@frozen
class LifeDistribution:
    """How the parts of a board fail with time. Fields broadcast against ``rate``.

    Damage is ``initial_damage + rate * time`` (Clech 1996, eqs 38 to 40), after any ``earlier``
    phases. With a ``failure_free`` share r the cumulative hazard is
    ``((damage - r)/(1 - r))**beta``; r = 0 is the two-parameter Weibull.
    """

    rate: Array
    beta: Real
    initial_damage: Real = 0.0
    failure_free: Real = 0.0
    constant_rate: Real = 0.0
    quantity: Real = 1.0
    redundant_joints: tuple[tuple[int, int, int], ...] = ()
    """(part's index, joints needed, joints that share the part's risk)."""
    redundant_parts: tuple[tuple[int, int, int], ...] = ()
    """(part's index, parts needed, its quantity)."""
    copies: Real = 1.0
    """How often each part, in its quantity, is on the board. Each copy fails on its own."""
    earlier: tuple[EarlierPhase, ...] = ()
    """In order. ``rate`` holds once they are over."""
    chains: tuple[tuple[int, ...], ...] = ()
    """The indices of parts that fail as one item, when the weakest of them does."""

    def with_lives_times(self, factor: Real) -> "LifeDistribution":
        """Return the same board with every fatigue life multiplied by a factor."""
        return self._with_damages(lambda damage: damage / factor)

    def of_cases(self, cases: slice) -> "LifeDistribution":
        """Return some entries of the first axis of the damage."""
        return self._with_damages(lambda damage: np.asarray(damage)[cases])

    def damage_at(self, time: Real) -> Array:
        """Return each part's damage at a time."""
        damage, left = self.initial_damage, time
        for length, rate, damage_after in self.earlier:
            damage = damage + rate * np.minimum(left, length) + damage_after * (left > length)
            left = np.maximum(left - length, 0.0)
        return damage + self.rate * left

    def time_to_damage(self, damage: Real) -> Array:
        """Return when each part reaches a damage: 0 if it starts there, infinity if never."""
        left, time = damage - self.initial_damage, np.zeros(())
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            for length, rate, damage_after in self.earlier:
                time = time + np.where(left > 0, np.minimum(left / rate, length), 0.0)
                left = left - rate * length - damage_after
            return time + np.where(left > 0, left / self.rate, 0.0)

    def part_hazard(self, time: Real) -> Array:
        """Return the cumulative hazard of one of each part."""
        worn = np.maximum(self.damage_at(time) - self.failure_free, 0.0)
        with np.errstate(over="ignore"):
            hazard = np.minimum((worn / (1 - self.failure_free)) ** self.beta, 1e200)
        for index, needed, total in self.redundant_joints:
            hazard[..., index] = redundant_hazard(
                hazard[..., index] / total, needed=needed, total=total
            )
        return hazard + self.constant_rate * time

    def group_hazard(self, time: Real) -> Array:
        """Return what all of each part add to the board's cumulative hazard."""
        each = self.part_hazard(time)
        hazard = each * self.quantity
        for index, needed, total in self.redundant_parts:
            hazard[..., index] = redundant_hazard(each[..., index], needed=needed, total=total)
        hazard = hazard * self.copies
        for chain in map(list, self.chains):
            is_weakest = np.argmax(hazard[..., chain], axis=-1)[..., None] == range(len(chain))
            hazard[..., chain] = np.where(is_weakest, hazard[..., chain], 0.0)
        return hazard

    def board_hazard(self, time: Real) -> Array:
        """Return the board's cumulative hazard; ``time`` has no axis for the parts."""
        return self.group_hazard(np.asarray(time, float)[..., None]).sum(axis=-1)

    def part_time_to(self, fraction: float) -> Array:
        """Return when a fraction of each part has failed."""
        if self.redundant_joints or np.any(self.constant_rate):
            return _time_to(fraction, self.part_hazard)
        worn = np.power(hazard_from_fraction(fraction), np.divide(1, self.beta))
        return self.time_to_damage(self.failure_free + (1 - self.failure_free) * worn)

    def board_time_to(self, fraction: float) -> Array:
        """Return when a fraction of boards has failed."""
        if not self._is_one_weibull:
            return _time_to(fraction, self.board_hazard)
        beta = float(np.max(self.beta))
        fastest = np.max(self.rate, axis=-1, keepdims=True)
        relative = self.rate / np.where(fastest > 0, fastest, 1.0)
        amounts = self.quantity * self.copies
        rate = fastest[..., 0] * np.sum(amounts * relative**beta, axis=-1) ** (1 / beta)
        with np.errstate(divide="ignore", over="ignore"):
            return hazard_from_fraction(fraction) ** (1 / beta) / rate

    @cached_property
    def _is_one_weibull(self) -> bool:
        offsets = (self.initial_damage, self.failure_free, self.constant_rate, np.ptp(self.beta))
        is_plain = not (self.earlier or self.redundant_joints or self.redundant_parts)
        return is_plain and not self.chains and not any(map(np.any, offsets))

    def _with_damages(self, change: Callable[[Real], Real]) -> "LifeDistribution":
        def changed(damage: Real) -> Array:
            return np.asarray(change(damage))

        earlier = tuple(
            EarlierPhase(length, changed(rate), changed(after))
            for length, rate, after in self.earlier
        )
        initial = change(self.initial_damage)
        return replace(self, rate=changed(self.rate), initial_damage=initial, earlier=earlier)


def _time_to(fraction: float, hazard_at: Callable[[Array], Array]) -> Array:
    log_target = np.log(hazard_from_fraction(fraction))

    def excess(log_time: Array) -> Array:
        with np.errstate(divide="ignore"):
            return np.log(hazard_at(np.exp(log_time))) - log_target

    log_time = increasing_root(excess, -_LOG_TIME_SPAN, _LOG_TIME_SPAN)
    at_an_end = np.abs(log_time) >= _LOG_TIME_SPAN
    return np.exp(np.where(at_an_end, np.copysign(np.inf, log_time), log_time))
