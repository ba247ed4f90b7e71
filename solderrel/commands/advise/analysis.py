"""What should I change, or find out? Every gain is a run of the part's own model."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solderrel.catalog.lookup import Catalog
from solderrel.commands.advise.redesign import Redesign
from solderrel.commands.advise.result import (
    Advice,
    Gain,
    Observed,
    PartAdvice,
    Standing,
    Step,
    Unseen,
)
from solderrel.design.assembly import Assembly
from solderrel.design.keys import KEYS
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.unknowns import unknowns
from solderrel.engine.variants import Damage, life_ratio, slow_refs
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.levers import Change
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL
from solderrel.notices import Topic
from solderrel.units import DAYS_PER_YEAR

DEFAULT_TOP = 3
_MOST_STEPS = 6
_LEAST_STEP_GAIN = 1.02
_LARGE_SHARE = 0.1
"""Of a failing board's failures: such a part is near the target whatever its own life."""
_RIVALS = ({"smaller-chip", "two-for-one", "wide-terminals"}, {"stand-off", "paste"})
"""Levers that do the same thing, so a plan takes one of each set."""


@dataclass(frozen=True)
class _Tried:
    design: int
    change: Change
    trial: Damage
    board: Redesign


def advise(
    prediction: Prediction,
    *,
    ref: str | None = None,
    top: int = DEFAULT_TOP,
    observed: Observed | None = None,
) -> Advice:
    """Rank the changes for the parts that miss or near the target, or else for the weakest.

    ``top`` limits the distinct parts, and 0 lifts the limit. ``observed`` is of the part ``ref``.
    """
    ref = _assessed_ref(prediction, ref) if ref or observed else None
    advice = Advice(
        name=prediction.name,
        source=prediction.source,
        verdict=prediction.verdict,
        target=prediction.target,
        board_years_to_target=prediction.board.years_to_target,
        plan=(),
        parts=(),
        more_parts=0,
        unknowns=(),
        skipped=tuple(each for each in prediction.skipped if each.kind == "unassessed"),
        warnings=prediction.warnings,
        prediction=prediction,
    )
    if prediction.wear is None:
        return advice
    board = Redesign.of(prediction, prediction.wear)
    shares = board.shares()
    standings = [
        _standing(prediction, group[0], share)
        for group, share in zip(board.groups, shares, strict=True)
    ]
    if ref:
        wanted = [place for place, group in enumerate(board.groups) if ref in _refs(group)]
    else:
        worn = [
            place
            for place in np.argsort(-shares, kind="stable").tolist()
            if board.groups[place][0].worst_load
        ]
        at_risk = [place for place in worn if standings[place] in ("misses", "near")]
        wanted = at_risk or (worn[:1] if prediction.assembly.target.years else worn[: top or None])
    goal, advisor = _goal(prediction), _Advisor()
    parts = tuple(
        advisor.part(board, place, standings[place], float(shares[place]), goal, observed)
        for place in wanted[: top or None]
    )
    plan = advisor.plan(board, goal) if goal and prediction.verdict == "fail" and not ref else ()
    more = sum(len(board.groups[place]) for place in wanted[len(parts) :])
    ranked = tuple(unknowns(prediction, ref))
    return replace(advice, plan=plan, parts=parts, more_parts=more, unknowns=ranked)


def check_advisable(assembly: Assembly, catalog: Catalog) -> None:
    """Refuse a model that is too slow to run for every change."""
    if slow := slow_refs(assembly, catalog):
        raise InputError(
            "advice takes dozens of runs of its model, and finite elements take seconds for each",
            f"Add --model {DEFAULT_MODEL}, then check a change with simulate or sweep.",
            file=assembly.source,
            place=slow[0],
        )


def _assessed_ref(prediction: Prediction, ref: str | None) -> str:
    ref = prediction.assembly.part(ref).ref
    for skipped in prediction.skipped:
        if skipped.ref == ref and skipped.kind == "unassessed":
            raise InputError(skipped.reason, file=prediction.source, place=ref)
    return ref


def _refs(group: Sequence[PartPrediction]) -> tuple[str, ...]:
    return tuple(part.ref for part in group)


def _goal(prediction: Prediction) -> float | None:
    """Return the central years that meet the target; judged on the low end, that many more."""
    years, board = prediction.assembly.target.years, prediction.board
    ends, central = board.years_to_target_range, board.years_to_target
    is_conservative = prediction.target and prediction.target.conservative
    if years and is_conservative and central and ends and 0 < ends.low < math.inf:
        return years * central / ends.low
    return years


def _standing(prediction: Prediction, part: PartPrediction, share: float) -> Standing:
    years = prediction.assembly.target.years
    if years is None:
        return "no-target"
    if part.years_to_target < years:
        return "misses"
    adds_to_a_miss = prediction.verdict == "fail" and share >= _LARGE_SHARE
    return "near" if part.years_to_target_range.low < years or adds_to_a_miss else "clear"


class _Advisor:
    """Tries changes. One that touches the whole board is computed once for all its parts."""

    def __init__(self) -> None:
        self._boards: dict[tuple[int, str], tuple[Redesign, Redesign]] = {}

    def part(
        self,
        board: Redesign,
        design: int,
        standing: Standing,
        share: float,
        goal: float | None,
        observed: Observed | None,
    ) -> PartAdvice:
        group = board.groups[design]
        first = group[0]
        observed = _in_years(observed or _measured(first), board)
        results = [self._try(board, design, change) for change in board.changes_for(design)]
        gains = [_gain(board, each, goal, observed) for each in results if isinstance(each, _Tried)]
        return PartAdvice(
            refs=_refs(group),
            model=first.model,
            standing=standing,
            years_to_target=first.years_to_target,
            failure_share=share,
            anchored="test.condition" in first.trace.stated,
            observed=observed,
            changes=tuple(sorted(gains, key=lambda gain: -gain.life_factor)),
            not_modelled=tuple(each for each in results if isinstance(each, Unseen)),
            parts=tuple(group),
        )

    def plan(self, board: Redesign, goal: float) -> tuple[Step, ...]:
        """Make the best change, again and again, until the board meets its target."""
        steps: list[Step] = []
        taken: set[tuple[int | None, str]] = set()
        while len(steps) < _MOST_STEPS and not (steps and steps[-1].meets_target):
            helpful = self._helpful(board, taken)
            best = max(helpful, key=lambda each: _merit(each, goal), default=None)
            if best is None:
                break
            change, board = best.change, best.board
            owner = best.design if change.scope == "part" else None
            rivals = next((each for each in _RIVALS if change.lever in each), {change.lever})
            taken |= {(owner, lever) for lever in rivals}
            years = board.board_years or 0.0
            refs = () if owner is None else _refs(board.groups[owner])
            steps.append(Step(refs, change.lever, change.description, years, years >= goal))
        return tuple(steps)

    def _helpful(self, board: Redesign, taken: set[tuple[int | None, str]]) -> Iterator[_Tried]:
        """Yield the changes not yet made that help the board, of the parts that fail most."""
        shares = board.shares()
        for design in np.argsort(-shares, kind="stable")[:DEFAULT_TOP].tolist():
            for change in (
                board.changes_for(design) if shares[design] >= _LARGE_SHARE * shares.max() else ()
            ):
                if (
                    change.is_advisable
                    and not {(design, change.lever), (None, change.lever)} & taken
                ):
                    tried = self._try(board, design, change)
                    if isinstance(tried, _Tried) and _helps(board, tried):
                        yield tried

    def _try(self, board: Redesign, design: int, change: Change) -> _Tried | Unseen:
        trial = board.trial(design, change)
        if trial.refusals:
            return Unseen(change.lever, change.description, trial.refusals[0][0])
        is_flat = math.isclose(trial.by(board.service.horizon).item(), board.damage(design))
        if is_flat or (change.needs and change.needs not in trial.used):
            model = board.groups[design][0].model
            return Unseen(change.lever, change.description, f"{model} does not see it")
        if change.scope == "part":
            return _Tried(design, change, trial, board.after(design, change, trial))
        # The entry keeps the old board alive, so that its id stays its own.
        key = id(board), change.description
        if key not in self._boards:
            self._boards[key] = board, board.after(design, change, trial)
        return _Tried(design, change, trial, self._boards[key][1])


def _helps(board: Redesign, tried: _Tried) -> bool:
    before, after = board.board_years, tried.board.board_years
    if before or after is None:
        return (after or 0.0) > (before or 0.0) * _LEAST_STEP_GAIN
    # The one-time loads alone use the board up, so its years cannot show a gain.
    return tried.board.damage(tried.design) * _LEAST_STEP_GAIN < board.damage(tried.design)


def _merit(tried: _Tried, goal: float) -> tuple[bool, float, float]:
    """Prefer a change of one part that is enough; else take the greatest gain."""
    years = tried.board.board_years or 0.0
    is_enough = years >= goal and tried.change.scope == "part"
    return is_enough, years, -tried.board.hazard()


def _measured(part: PartPrediction) -> Observed | None:
    stated = part.trace.stated
    if "measured_cycles" in stated and len(part.loads) == 1:
        return Observed(stated["measured_cycles"].value, "cycles")
    return None


def _in_years(observed: Observed | None, board: Redesign) -> Observed | None:
    loads = board.service.assembly.loads
    if observed and observed.years is None and len(loads) == 1 and loads[0].per_day:
        years = observed.value / (loads[0].per_day * DAYS_PER_YEAR)
        return Observed(observed.value, observed.unit, years)
    return observed


def _gain(board: Redesign, tried: _Tried, goal: float | None, observed: Observed | None) -> Gain:
    design, change, after = tried.design, tried.change, tried.board
    part = board.groups[design][0]
    before, years = part.years_to_target, after.part_years(design, change.parts_for_one)
    if 0 < before < math.inf and 0 < years < math.inf:
        factor = years / before
    else:
        # One-time loads alone use the part up, or never do: compare its life in their cycles.
        in_series = change.parts_for_one ** (-1 / part.beta)
        factor = float(life_ratio(board.damage(design), after.damage(design))) * in_series
    stated = board.inputs[design]
    known = {notice.message for notice in part.warnings}
    raised = (
        notice.message
        for notice, _ in tried.trial.notices
        if notice.message not in known and notice.topic is not Topic.OWN_TEST
    )
    return Gain(
        lever=change.lever,
        description=change.description,
        scope=change.scope,
        life_factor=factor,
        years_to_target=years,
        board_years_to_target=after.board_years,
        meets_target=after.board_years >= goal if goal and after.board_years is not None else None,
        observed=observed.value * factor if observed else None,
        inputs={
            key: KEYS[key].kind.written(given.value)
            for key, given in change.inputs.items()
            if given.origin == "user" and (key not in stated or stated[key].value != given.value)
        },
        removed=tuple(
            key
            for key, given in stated.items()
            if given.origin != "catalog"
            and (
                change.inputs[key].origin == "catalog"
                if key in change.inputs
                else key in change.removed
            )
        ),
        caveats=tuple(dict.fromkeys(filter(None, (change.caveat, *raised)))),
        is_advisable=change.is_advisable,
    )
