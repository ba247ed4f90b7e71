"""The life of a board, or of one part, at many values of one or two inputs at once."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.sweep.axis import Axis
from solderrel.commands.sweep.loads import load_changes
from solderrel.design.assembly import Part
from solderrel.design.contradictions import contradictions, part_problems
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import STATISTICS
from solderrel.design.kinds import Whole
from solderrel.design.overrides import with_inputs
from solderrel.engine.distribution import life_distribution
from solderrel.engine.variants import Damage, Service, with_numbers
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.notices import Notice
from solderrel.stats.system import LifeDistribution
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.units import DAYS_PER_YEAR

_CHARACTERISTIC = float(fraction_from_hazard(1.0))


@dataclass(frozen=True)
class Outcomes:
    """One entry for each point. Numbers are NaN where there is a reason."""

    characteristic_years: Array
    characteristic_cycles: Array
    """Only under a single recurring load."""
    years: Array
    """Until the target's fraction has failed; with the ends of their range."""
    low: Array
    high: Array
    fraction_failed: Array
    weakest: Indices
    """The design that fails most."""
    reasons: list[str]
    notices: dict[tuple[Notice, int], int] = field(default_factory=dict)
    """At how many points each design got each warning."""
    refused: dict[int, tuple[str, int]] = field(default_factory=dict)
    """By design: a reason, and at how many points it was refused."""


@dataclass(frozen=True)
class WhatIf:
    service: Service
    designs: Sequence[Sequence[Part]]
    """Parts that are alike."""
    axes: Sequence[Axis]
    loads: Sequence[int]
    is_board: bool
    """Else lives are those of one part."""

    def at(self, *places: Array) -> Outcomes:
        """Return the outcome at each point, given by its place on each axis."""
        count = len(places[0]) if places else 1
        years, cycles, central, low, high, failed = np.full((6, count), np.nan)
        outcomes = Outcomes(
            years, cycles, central, low, high, failed, np.zeros(count, np.intp), [""] * count
        )
        singly = [place for axis, place in zip(self.axes, places, strict=True) if goes_singly(axis)]
        runs = np.unique(singly, axis=1, return_inverse=True)[1] if singly else np.zeros(count, int)
        order = np.argsort(runs, kind="stable")
        for cases in np.split(order, np.flatnonzero(np.diff(runs[order])) + 1):
            self._run([place[cases] for place in places], cases, outcomes)
        return outcomes

    @cached_property
    def stated(self) -> list[Inputs]:
        """Each design's inputs as they are."""
        service = self.service
        return [inputs_of(service.assembly, parts[0], service.catalog) for parts in self.designs]

    def _run(self, places: list[Array], cases: Indices, outcomes: Outcomes) -> None:
        """Run each design's model once, over points that differ only in plain numbers."""
        count, pairs = len(cases), list(zip(self.axes, places, strict=True))
        of_loads = {axis.key[5:]: place for axis, place in pairs if axis.key.startswith("load.")}
        service = self.service
        if of_loads:
            service = service.with_loads(
                load_changes(service.assembly, self.loads, of_loads), count
            )
        of_parts = [(axis, place) for axis, place in pairs if not axis.key.startswith("load.")]
        variants = [self._variant(design, of_parts) for design in range(len(self.designs))]
        damages = [service.damage(inputs, count, tested=tested) for inputs, tested in variants]
        for design, damage in enumerate(damages):
            self._record(design, damage, cases, outcomes)
        impossible = np.broadcast_to(service.impossible, count)
        for case in np.flatnonzero(impossible).tolist():
            outcomes.reasons[cases[case]] = str(impossible[case])
        rate, spent, low, high = (
            np.stack([getattr(damage, name) for damage in damages], axis=-1)
            for name in ("rate", "spent", "low", "high")
        )
        sound = ~np.isnan(rate).any(axis=1) & (impossible == "")
        if sound.any():
            wear = life_distribution([inputs for inputs, _ in variants], rate[sound], spent[sound])
            self._fill(wear, low[sound], high[sound], cases[sound], outcomes)
        per_day = service.cycles.per_day
        if per_day.shape[1] == 1 and per_day.all():
            yearly = per_day[:, 0] * DAYS_PER_YEAR
            outcomes.characteristic_cycles[cases] = outcomes.characteristic_years[cases] * yearly

    def _variant(self, design: int, pairs: list[tuple[Axis, Array]]) -> tuple[Inputs, Inputs]:
        """Return a design's inputs at the points, and those of the part that was tested."""
        stated, part = self.stated[design], self.designs[design][0]
        fixed = {
            axis.key: Input(_value(axis, place[0])) for axis, place in pairs if goes_singly(axis)
        }
        inputs = inputs_of(self.service.assembly, with_inputs(part, fixed), self.service.catalog)
        for axis, place in pairs:
            if not goes_singly(axis):
                inputs[axis.key] = with_numbers(axis.key, place, inputs.get(axis.key))
        clashes = dict(contradictions(inputs))
        if half_stated := [each for each in part_problems(inputs) if each.cause not in clashes]:
            raise InputError.of(half_stated).at(file=self.service.assembly.source, place=part.ref)
        return inputs, {**stated, **{key: fixed[key] for key in fixed if _is_of_the_test(key)}}

    def _record(self, design: int, damage: Damage, cases: Indices, outcomes: Outcomes) -> None:
        owner = f"{self.designs[design][0].ref}: " if len(self.designs) > 1 else ""
        for reason, refused in damage.refusals:
            _, before = outcomes.refused.get(design, ("", 0))
            outcomes.refused[design] = reason, before + len(refused)
            for case in cases[refused].tolist():
                outcomes.reasons[case] = outcomes.reasons[case] or owner + reason
        for notice, warned in damage.notices:
            key = notice, design
            outcomes.notices[key] = outcomes.notices.get(key, 0) + len(warned)

    def _fill(
        self, wear: LifeDistribution, low: Array, high: Array, cases: Indices, out: Outcomes
    ) -> None:
        if self.is_board:
            copies = np.array([len(parts) for parts in self.designs])
            wear = replace(wear, quantity=wear.quantity * copies)
            out.characteristic_years[cases] = wear.board_time_to(_CHARACTERISTIC)
        else:
            wear = replace(wear, quantity=1.0, redundant_parts=())
            out.characteristic_years[cases] = wear.time_to_damage(1.0)[:, 0]
        target = self.service.assembly.target
        for years, factor in ((out.years, 1.0), (out.low, low), (out.high, high)):
            years[cases] = wear.with_lives_times(factor).board_time_to(target.max_failed.value)
        if target.years:
            out.fraction_failed[cases] = fraction_from_hazard(wear.board_hazard(target.years))
        out.weakest[cases] = wear.group_hazard(np.minimum(out.years[cases, None], 1e9)).argmax(-1)


def goes_singly(axis: Axis) -> bool:
    """Return whether each of an input's values needs a run of its own."""
    return not axis.is_numeric or _is_of_the_test(axis.key)


def _is_of_the_test(key: str) -> bool:
    """Such keys describe the evidence, not the design, so the anchor follows them."""
    return key in STATISTICS or key.startswith("test.")


def _value(axis: Axis, place: float) -> Any:
    if not axis.is_numeric:
        return axis.values[int(place)]
    return round(place) if isinstance(axis.kind, Whole) else float(place)
