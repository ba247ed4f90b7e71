"""What should I change, or find out? Every gain is a run of the part's own model."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.commands.advise.edits import described, edits_for, edits_of_other_tests
from solderrel.commands.advise.result import (
    Advice,
    Gain,
    Observed,
    PartAdvice,
    PlanStep,
    Standing,
    Unseen,
)
from solderrel.design.assembly import Assembly
from solderrel.engine.assessment import Assessment
from solderrel.engine.changes import Change, board_after
from solderrel.engine.damage import life_ratio
from solderrel.engine.mechanism import Design, site_named
from solderrel.engine.mission_changes import mission_changes
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.target import is_within
from solderrel.engine.unknowns import unknowns
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL
from solderrel.notices import Topic
from solderrel.units import DAYS_PER_YEAR

DEFAULT_TOP = 3
_MOST_STEPS = 6
_MOST_ALIKE = 8
_LEAST_STEP_GAIN = 1.02
_LARGE_SHARE = 0.1
"""Of a failing board's failures: such a part is near the target whatever its own life."""


@frozen
class _Tried:
    design: int
    change: Change
    board: Assessment
    """After the change."""


def advise(
    prediction: Prediction,
    *,
    ref: str | None = None,
    top: int = DEFAULT_TOP,
    observed: Observed | None = None,
    tries_clear_parts: bool = True,
) -> Advice:
    """Rank the changes for the parts that miss or near the target, or else for the weakest.

    ``top`` limits the distinct parts, and 0 lifts the limit. ``observed`` is of the part ``ref``.
    A report shows no changes for a part that is clear of the target, so need not try them.
    """
    ref = _assessed_ref(prediction, ref) if ref or observed else None
    advice = Advice(
        name=prediction.name,
        source=prediction.source,
        verdict=prediction.verdict,
        certainty=prediction.certainty,
        doubts=prediction.doubts,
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
    board = prediction.assessment
    if board is None:
        return advice
    groups: dict[Design, list[PartPrediction]] = {design: [] for design in board.designs}
    for site in prediction.sites:
        groups[site.design].append(site)
    sites, shares = list(groups.values()), board.failure_shares[0]
    misses = bool(board.service.target.years and not board.meets_target.item())
    standings = [
        _standing(prediction, group[0], misses and share >= _LARGE_SHARE)
        for group, share in zip(sites, shares, strict=True)
    ]
    if ref:
        wanted = [place for place, design in enumerate(board.designs) if ref in design.refs]
    else:
        worn = [
            place
            for place in _worst_first(board)
            if sites[place][0].worst_load
            # What helps the weakest of sites that fail as one item helps them all.
            and (shares[place] or not board.designs[place].mechanism.counts_weakest_only)
        ]
        at_risk = [place for place in worn if standings[place] in ("misses", "near")]
        wanted = at_risk or (worn[:1] if prediction.assembly.target.years else worn[: top or None])
    advisor = _Advisor(tries_clear_parts)
    parts = tuple(
        advisor.part(board, place, sites[place], standings[place], observed)
        for place in wanted[: top or None]
    )
    ranked = unknowns(board.of_designs(wanted)) if ref else prediction.unknowns or unknowns(board)
    return replace(
        advice,
        plan=advisor.plan(board) if misses and not ref else (),
        parts=parts,
        more_parts=sum(len(sites[place]) for place in wanted[len(parts) :]),
        unknowns=tuple(ranked),
    )


def check_advisable(assembly: Assembly, designs: Sequence[Design]) -> None:
    """Refuse a model that is too slow to run for every change."""
    if slow := [design.ref for design in designs if design.is_slow]:
        raise InputError(
            "advice takes dozens of runs of its model, and finite elements take seconds for each",
            f"Add --model {DEFAULT_MODEL}, then check a change with simulate or sweep.",
            file=assembly.source,
            place=slow[0],
        )


def _assessed_ref(prediction: Prediction, ref: str | None) -> str:
    ref = site_named((site.part for site in prediction.sites), prediction.assembly, ref).ref
    for skipped in prediction.skipped:
        if skipped.ref == ref and skipped.kind == "unassessed":
            raise InputError(skipped.reason, file=prediction.source, place=ref)
    return ref


def _worst_first(board: Assessment) -> list[int]:
    return np.argsort(-board.failure_shares[0], kind="stable").tolist()


def _leading(board: Assessment, most: int) -> list[int]:
    """Return the designs that fail most boards, but none that is slight beside the worst."""
    shares = board.failure_shares[0]
    worst = _worst_first(board)[:most]
    return [place for place in worst if shares[place] >= _LARGE_SHARE * shares.max()]


def _standing(prediction: Prediction, part: PartPrediction, adds_to_a_miss: bool) -> Standing:
    years = prediction.assembly.target.years
    if years is None:
        return "no-target"
    if part.years_to_target < years:
        return "misses"
    return "near" if part.years_to_target_range.low < years or adds_to_a_miss else "clear"


class _Advisor:
    """Tries changes. One that touches the whole board is computed once for all its parts."""

    def __init__(self, tries_clear_parts: bool) -> None:
        self._tries_clear_parts = tries_clear_parts
        self._boards: dict[tuple[Assessment, str], Assessment] = {}

    def part(
        self,
        board: Assessment,
        design: int,
        sites: Sequence[PartPrediction],
        standing: Standing,
        observed: Observed | None,
    ) -> PartAdvice:
        first = sites[0]
        observed = _in_years(observed or _measured(first), board.service.assembly)
        is_tried = self._tries_clear_parts or standing != "clear" or observed
        changes = _changes(board, design) if is_tried else ()
        results = [self._try(board, design, change) for change in changes]
        gains = [
            _gain(board, first, each, observed) for each in results if isinstance(each, _Tried)
        ]
        return PartAdvice(
            refs=first.design.refs,
            model=first.model,
            standing=standing,
            years_to_target=first.years_to_target,
            failure_share=float(board.failure_shares[0, design]),
            anchored=first.is_anchored,
            observed=observed,
            changes=tuple(sorted(gains, key=lambda gain: -gain.life_factor)),
            not_modelled=tuple(each for each in results if isinstance(each, Unseen)),
            parts=tuple(sites),
        )

    def plan(self, board: Assessment) -> tuple[PlanStep, ...]:
        """Make the best change, again and again, until the board meets its target."""
        steps: list[PlanStep] = []
        taken: set[tuple[int | None, str]] = set()
        while len(steps) < _MOST_STEPS and not (steps and steps[-1].meets_target):
            best = max(self._helpful(board, taken), key=_merit, default=None)
            if best is None:
                break
            change = best.change
            description = described(change, board.designs[best.design].inputs)
            board = best.board
            places: list[int] = []
            if change.scope == "part":
                board, places = self._with_others_alike(best, description, taken)
            taken |= {(place, change.aim) for place in places} or {(None, change.aim)}
            steps.append(
                PlanStep(
                    refs=tuple(ref for place in places for ref in board.designs[place].refs),
                    lever=change.lever,
                    description=description,
                    board_years_to_target=_board_years(board) or 0.0,
                    meets_target=bool(_meets_target(board)),
                )
            )
        return tuple(steps)

    def _with_others_alike(
        self, first: _Tried, description: str, taken: set[tuple[int | None, str]]
    ) -> tuple[Assessment, list[int]]:
        """Make the very same change to each other part that matters, until the board passes."""
        board, places = first.board, [first.design]
        for place in _leading(board, _MOST_ALIKE):
            if place in places or (place, first.change.aim) in taken:
                continue
            if _meets_target(board):
                break
            for change in _changes(board, place):
                if described(change, board.designs[place].inputs) == description:
                    tried = self._try(board, place, change)
                    if isinstance(tried, _Tried) and _helps(board, tried):
                        board, places = tried.board, [*places, place]
                    break
        return board, places

    def _helpful(self, board: Assessment, taken: set[tuple[int | None, str]]) -> Iterator[_Tried]:
        """Yield the changes not yet made that help the board, of the parts that fail most."""
        for design in _leading(board, DEFAULT_TOP):
            for change in _changes(board, design):
                if change.is_advisable and not {(design, change.aim), (None, change.aim)} & taken:
                    tried = self._try(board, design, change)
                    if isinstance(tried, _Tried) and _helps(board, tried):
                        yield tried

    def _try(self, board: Assessment, design: int, change: Change) -> _Tried | Unseen:
        key = board, change.description
        after = self._boards.get(key) or board_after(board, design, change)
        if change.scope != "part":
            self._boards[key] = after
        for reason in after.damage.refusals(design):
            return Unseen(change.lever, change.description, reason)
        if change.why_unranked:
            return Unseen(change.lever, change.description, change.why_unranked)
        is_flat = math.isclose(_damage(after, design), _damage(board, design))
        if is_flat or (change.needs and change.needs not in after.working(design).used):
            model = board.designs[design].inputs["model"].value
            return Unseen(change.lever, change.description, f"{model} does not see it")
        return _Tried(design, change, after)


def _changes(board: Assessment, place: int) -> Iterable[Change]:
    design, service = board.designs[place], board.service
    alone = replace(board.of_designs([place]), designs=[design.alone()])
    misses = (
        bool(service.target.years) and not is_within(alone.central_hazard, service.target).item()
    )
    changes = [*design.mechanism.changes(design, service.catalog), *mission_changes(board, place)]
    if service.cycles.own:
        # A history has no hot ends to lower, but by its power and its box.
        changes = [change for change in changes if change.swing_share == 1]
    return (change for change in changes if misses or not change.is_last_resort)


def _damage(board: Assessment, design: int) -> float:
    return float(board.damage.by(board.service.horizon)[0, design])


def _board_years(board: Assessment) -> float | None:
    """None if a change leaves some part without a life."""
    return None if np.isnan(board.damage.rate).any() else board.years_to_target.item()


def _meets_target(board: Assessment) -> bool | None:
    is_judged = board.service.target.years and _board_years(board) is not None
    return board.meets_target.item() if is_judged else None


def _helps(board: Assessment, tried: _Tried) -> bool:
    before, after = _board_years(board), _board_years(tried.board)
    if before or after is None:
        return (after or 0.0) > (before or 0.0) * _LEAST_STEP_GAIN
    # The one-time loads alone use the board up, so its years cannot show a gain.
    return _damage(tried.board, tried.design) * _LEAST_STEP_GAIN < _damage(board, tried.design)


def _merit(tried: _Tried) -> tuple[bool, float, float]:
    """Prefer a change of one part that is enough; else take the greatest gain."""
    is_enough = tried.change.scope == "part" and bool(_meets_target(tried.board))
    return is_enough, _board_years(tried.board) or 0.0, -tried.board.central_hazard.item()


def _measured(part: PartPrediction) -> Observed | None:
    stated = part.working.stated
    if "measured_cycles" in stated and len(part.loads) == 1:
        return Observed(stated["measured_cycles"].value, "cycles")
    return None


def _in_years(observed: Observed | None, assembly: Assembly) -> Observed | None:
    loads = assembly.loads
    if observed and observed.years is None and len(loads) == 1 and loads[0].per_day:
        years = observed.value / (loads[0].per_day * DAYS_PER_YEAR)
        return Observed(observed.value, observed.unit, years)
    return observed


def _gain(
    board: Assessment, part: PartPrediction, tried: _Tried, observed: Observed | None
) -> Gain:
    design, change, after = tried.design, tried.change, tried.board
    one = after.of_designs([design])
    in_its_place = replace(
        one.distribution, quantity=change.parts_for_one, copies=1, redundant_parts=()
    )
    before = part.years_to_target
    years = in_its_place.board_time_to(board.service.target.max_failed.value).item()
    if 0 < before < math.inf and 0 < years < math.inf:
        factor = years / before
    else:
        # One-time loads alone use the part up, or never do: compare its life in their cycles.
        in_series = change.parts_for_one ** (-1 / part.beta)
        factor = float(life_ratio(_damage(board, design), _damage(after, design))) * in_series
    raised = (
        notice.message
        for notice, _ in after.damage.notices(design)
        if notice not in part.warnings and notice.topic is not Topic.OWN_TEST
    )
    inputs, removed = edits_for(change, part)
    caveats = change.caveat, *raised, *edits_of_other_tests(change, board, design)
    return Gain(
        lever=change.lever,
        description=described(change, part.working.stated),
        scope=change.scope,
        life_factor=factor,
        years_to_target=years,
        board_years_to_target=_board_years(after),
        meets_target=_meets_target(after),
        observed=observed.value * factor if observed else None,
        inputs=inputs,
        removed=removed,
        caveats=tuple(dict.fromkeys(filter(None, caveats))),
        is_advisable=change.is_advisable,
    )
