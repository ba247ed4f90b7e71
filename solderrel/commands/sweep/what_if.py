"""The life of a board, or of one part, at many values of one or two inputs at once."""

from collections.abc import Sequence
from dataclasses import field, replace
from typing import Any

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.sweep.axis import Axis
from solderrel.commands.sweep.loads import with_load_values
from solderrel.design.assembly import Assembly, Part
from solderrel.design.board import restated
from solderrel.design.contradictions import contradictions, part_problems
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import SITE_KEYS, STATISTICS
from solderrel.design.kinds import Whole
from solderrel.design.mission import HEATING
from solderrel.design.overrides import with_inputs
from solderrel.design.vendor_test import has_test
from solderrel.engine.assessment import Assessment
from solderrel.engine.batches import with_numbers
from solderrel.engine.board_heat import SPREADING_KEYS, WORKED_OUT, with_heat
from solderrel.engine.damage import Damage
from solderrel.engine.mechanism import Design
from solderrel.engine.readings import other_readings
from solderrel.engine.service import Service
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.readers.mission import with_heating
from solderrel.stats.weibull import CHARACTERISTIC_FRACTION, fraction_from_hazard
from solderrel.units import DAYS_PER_YEAR

_OUTDATE = ("package", "family", "chip_type", "die")


@frozen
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
    margin: Array
    """The failures that the target allows over those that are judged: 1 just meets it."""
    weakest: Indices
    """The design that fails most."""
    reasons: list[str]
    notices: dict[tuple[Notice, int], int] = field(default_factory=dict)
    """At how many points each design got each warning."""
    refused: dict[int, tuple[str, int]] = field(default_factory=dict)
    """By design: a reason, and at how many points it was refused."""
    denials: dict[str, Doubt | None] = field(default_factory=dict)
    """By the code of what is left open: its doubt, if that kept a point from its target."""


@frozen
class WhatIf:
    service: Service
    designs: Sequence[Design]
    axes: Sequence[Axis]
    loads: Sequence[int]
    is_board: bool
    """Else lives are those of one part."""

    def at(self, *places: Array) -> Outcomes:
        """Return the outcome at each point, given by its place on each axis."""
        count = len(places[0]) if places else 1
        years, cycles, central, low, high, failed, margin = np.full((7, count), np.nan)
        weakest, reasons = np.zeros(count, np.intp), [""] * count
        outcomes = Outcomes(years, cycles, central, low, high, failed, margin, weakest, reasons)
        singly = [
            place for axis, place in zip(self.axes, places, strict=True) if self.goes_singly(axis)
        ]
        runs = np.unique(singly, axis=1, return_inverse=True)[1] if singly else np.zeros(count, int)
        order = np.argsort(runs, kind="stable")
        for cases in np.split(order, np.flatnonzero(np.diff(runs[order])) + 1):
            self._run([place[cases] for place in places], cases, outcomes)
        return outcomes

    @property
    def stated(self) -> list[Inputs]:
        """Each design's inputs as they are."""
        return [design.inputs for design in self.designs]

    def _run(self, places: list[Array], cases: Indices, outcomes: Outcomes) -> None:
        """Run each design's model once, over points that differ only in plain numbers."""
        count, pairs = len(cases), list(zip(self.axes, places, strict=True))
        of_loads = {
            axis.key.removeprefix("load."): place
            for axis, place in pairs
            if axis.key.startswith("load.")
        }
        service = self._in_service(pairs)
        if of_loads:
            places_now = range(len(service.assembly.loads))
            is_of_all = len(self.loads) == len(self.service.assembly.loads)
            service = with_load_values(
                service, places_now if is_of_all else self.loads, of_loads, count
            )
        of_parts = [(axis, place) for axis, place in pairs if not axis.key.startswith("load.")]
        designs = [self._variant(each, service.assembly, of_parts) for each in self._sited(service)]
        board = Assessment.of(service, designs, count)
        for design in range(len(self.designs)):
            self._record(design, board.damage, cases, outcomes)
        impossible = np.broadcast_to(service.impossible, count)
        for case in np.flatnonzero(impossible).tolist():
            outcomes.reasons[cases[case]] = str(impossible[case])
        sound = np.flatnonzero([not outcomes.reasons[case] for case in cases.tolist()])
        if sound.size:
            self._fill(board.of_cases(sound), cases[sound], outcomes)
        if (outcomes.margin[cases] >= 1).any():
            varied = {place: _varied(each.inputs, of_parts) for place, each in enumerate(designs)}
            for doubt, other in other_readings(board, varied):
                if doubt.code not in service.target.accept:
                    _hold_to(other, doubt, cases, outcomes)
        per_day = service.cycles.per_day
        if per_day.shape[1] == 1 and per_day.all() and not service.cycles.own:
            yearly = per_day[:, 0] * DAYS_PER_YEAR
            outcomes.characteristic_cycles[cases] = outcomes.characteristic_years[cases] * yearly

    def _in_service(self, pairs: list[tuple[Axis, Array]]) -> Service:
        """Return the service with the power, the box and the spreading of heat of one run."""
        assembly, catalog = self.service.assembly, self.service.catalog
        fixed = {
            axis.key: Input(_value(axis, place[0]))
            for axis, place in pairs
            if self.goes_singly(axis)
        }
        if heating := {key: fixed[key] for key in fixed if key in HEATING.keys}:
            assembly = with_heating(assembly, heating)
        if spreading := {key: fixed[key] for key in fixed if self._spreads_heat(key)}:
            board = assembly.board.with_stated(spreading)
            assembly = with_heat(replace(assembly, board=board), catalog)
        return Service.of(assembly, catalog) if heating or spreading else self.service

    def _sited(self, service: Service) -> Sequence[Design]:
        """Return the designs with their parts as warm as they are in some service."""
        if service.assembly.parts is self.service.assembly.parts:
            return self.designs
        parts = {
            site.ref: site
            for mechanism in {design.mechanism for design in self.designs}
            for site in mechanism.sites(service.assembly, service.catalog)
        }
        return [
            replace(design, sites=tuple(parts.get(site.ref, site) for site in design.sites))
            for design in self.designs
        ]

    def goes_singly(self, axis: Axis) -> bool:
        """Return whether each of an input's values needs a run of its own."""
        of_service = axis.key in HEATING.keys or self._spreads_heat(axis.key)
        return of_service or not axis.is_numeric or _is_of_the_test(axis.key)

    def _spreads_heat(self, key: str) -> bool:
        return self.service.assembly.has_spread_watts and key in SPREADING_KEYS

    def _variant(
        self, design: Design, assembly: Assembly, pairs: list[tuple[Axis, Array]]
    ) -> Design:
        """Return a design at the points. Its test stays with it as it was, but for test keys."""
        mechanism = design.mechanism
        pairs = [(axis, place) for axis, place in pairs if mechanism.takes(axis.key)]
        fixed = {
            axis.key: Input(_value(axis, place[0]))
            for axis, place in pairs
            if self.goes_singly(axis)
        }
        site = with_inputs(self._without_outdated(design.sites[0], pairs), fixed)
        inputs = dict(mechanism.inputs_of(assembly, site, self.service.catalog))
        for axis, place in pairs:
            if not self.goes_singly(axis):
                inputs[axis.key] = with_numbers(axis.key, place, inputs.get(axis.key))
        inputs = restated(inputs, _varied(inputs, pairs))
        if "solder" in fixed and has_test(inputs):
            inputs.setdefault("test.solder", design.inputs["solder"])
        clashes = dict(contradictions(inputs))
        if half_stated := [each for each in part_problems(inputs) if each.cause not in clashes]:
            raise InputError.of(half_stated).at(file=assembly.source, place=design.ref)
        tested = {**design.inputs, **{key: fixed[key] for key in fixed if _is_of_the_test(key)}}
        drawn = design.draws.statistics or {}
        draws = replace(design.draws, statistics={key: drawn[key] for key in drawn.keys() - fixed})
        variant = replace(design, inputs=inputs, tested=tested, draws=draws)
        return variant if self.is_board else variant.alone()

    def _without_outdated(self, site: Part, pairs: list[tuple[Axis, Array]]) -> Part:
        """Drop what a board file says of a part, where a varied key would replace it."""
        stated = {
            axis.key: Input(_value(axis, place[0])) for axis, place in pairs if axis.key in _OUTDATE
        }
        if not (stated and site.footprint):
            return site
        from solderrel.readers.boards.assemble.overrides import overridden

        changed = overridden(site, stated, self.service.catalog).inputs
        kept = {
            key: given for key, given in site.inputs.items() if key in changed or key in WORKED_OUT
        }
        return replace(site, inputs=kept)

    def _record(self, design: int, damage: Damage, cases: Indices, outcomes: Outcomes) -> None:
        owner = f"{self.designs[design].ref}: " if len(self.designs) > 1 else ""
        for reason, refused in damage.refusals(design).items():
            _, before = outcomes.refused.get(design, ("", 0))
            outcomes.refused[design] = reason, before + len(refused)
            for case in cases[refused].tolist():
                outcomes.reasons[case] = outcomes.reasons[case] or owner + reason
        for notice, warned in damage.notices(design):
            key = notice, design
            outcomes.notices[key] = outcomes.notices.get(key, 0) + warned

    def _fill(self, board: Assessment, cases: Indices, out: Outcomes) -> None:
        target, central = board.service.target, board.distribution
        if self.is_board:
            out.characteristic_years[cases] = central.board_time_to(CHARACTERISTIC_FRACTION)
        else:
            out.characteristic_years[cases] = central.time_to_damage(1.0)[:, 0]
        out.years[cases] = board.years_to_target
        out.low[cases], out.high[cases] = (
            end.board_time_to(target.max_failed.value) for end in board.uncertainty.ends
        )
        out.weakest[cases] = board.failure_shares.argmax(axis=-1)
        if target.years:
            out.fraction_failed[cases] = fraction_from_hazard(board.central_hazard)
            out.margin[cases] = board.margin


def _hold_to(other: Assessment, doubt: Doubt, cases: Indices, out: Outcomes) -> None:
    """As in a prediction, a point must meet the target in another reading of its inputs too."""
    has_lives = np.isfinite(other.damage.rate).reshape(len(cases), -1).all(axis=1)
    judged = np.flatnonzero((out.margin[cases] >= 1) & has_lives)
    out.denials.setdefault(doubt.code, None)
    if judged.size:
        margin = other.of_cases(judged).margin
        out.margin[cases[judged]] = np.fmin(out.margin[cases[judged]], margin)
        if (margin < 1).any():
            out.denials[doubt.code] = doubt


def _varied(inputs: Inputs, pairs: list[tuple[Axis, Array]]) -> Inputs:
    return {axis.key: inputs[axis.key] for axis, _ in pairs if axis.key in inputs}


def _is_of_the_test(key: str) -> bool:
    """Such keys describe the evidence, not the design, so the anchor follows them."""
    name = key.partition(".")[2] if key in SITE_KEYS else key
    return name in STATISTICS or name.startswith("test.")


def _value(axis: Axis, place: float) -> Any:
    if not axis.is_numeric:
        return axis.values[int(place)]
    return round(place) if isinstance(axis.kind, Whole) else float(place)
