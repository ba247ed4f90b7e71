"""Which parts fail, when, and does the board meet its target?"""

from dataclasses import dataclass, fields, replace
from functools import partial
from types import MappingProxyType

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import Assembly, Part, Skipped, Target
from solderrel.design.inputs import Input, Inputs
from solderrel.engine.cycles import Cycles
from solderrel.engine.distribution import life_distribution, shape_of
from solderrel.engine.lives import Validation
from solderrel.engine.prediction import (
    BoardPrediction,
    LoadLife,
    ModelLife,
    PartPrediction,
    Prediction,
    Verdict,
)
from solderrel.engine.shown import Range, ShownTarget, shown_load
from solderrel.engine.trace import Deferred, Trace
from solderrel.engine.uncertainty import Uncertainty, uncertainty_of
from solderrel.mechanisms.thermal_fatigue.models.registry import FAST_MODELS
from solderrel.mechanisms.thermal_fatigue.parts import assess, in_batches, inputs_of
from solderrel.mechanisms.thermal_fatigue.power_notices import power_notices
from solderrel.mechanisms.thermal_fatigue.service_checks import (
    check_service,
    check_size,
    measured_notices,
    service_notices,
)
from solderrel.notices import Topic
from solderrel.stats.system import LifeDistribution
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.units import DAYS_PER_YEAR

MOST_LOADS_DETAILED = 12
"""A log has many loads, and the steps under all of them would swamp a large board's result."""
_NO_DETAILS = MappingProxyType[str, float]({})
_STAND_IN = Validation(False, 0, "its family only stands in for it")


@dataclass(frozen=True)
class _Assessed:
    prediction: PartPrediction
    rate: float
    spent: float


def predict(
    assembly: Assembly,
    catalog: Catalog = BUILT_IN,
    *,
    all_models: bool = False,
    conservative: bool = False,
) -> Prediction:
    """Assess every part, rank them, and judge the board against its target."""
    copies: dict[object, list[Part]] = {}
    for part in assembly.parts:
        copies.setdefault(tuple(part.inputs.items()), []).append(part)
    originals = [alike[0] for alike in copies.values()]
    check_size(assembly, len(originals))
    designs: list[Inputs] = [inputs_of(assembly, part, catalog) for part in originals]
    check_service(assembly, originals, designs, catalog)
    results = _assess(assembly, originals, designs, catalog)
    if all_models:
        results = _with_all_models(results, assembly, originals, designs, catalog)

    assessed: list[_Assessed] = []
    skipped = []
    for result, alike in zip(results, copies.values(), strict=True):
        for part in alike:
            if isinstance(result, str):
                skipped.append(Skipped(part.ref, "unassessed", result, part.placement))
            else:
                assessed.append(replace(result, prediction=_for_part(result.prediction, part)))
    assessed.sort(key=lambda each: (each.prediction.years_to_target, -each.spent))
    parts = tuple(each.prediction for each in assessed)
    skipped += assembly.skipped
    wear, ends, board = None, None, BoardPrediction()
    if assessed:
        wear = _wear(assessed)
        sure = uncertainty_of(assembly, parts, wear)
        parts, ends, board = sure.parts, sure.ends, _board(wear, sure, assembly.target)
    return Prediction(
        name=assembly.name,
        source=assembly.source,
        verdict=_verdict(board, assembly.target, skipped, conservative),
        board=board,
        target=ShownTarget(assembly.target.years, assembly.target.max_failed.value, conservative),
        loads=tuple(map(shown_load, assembly.loads)),
        parts=parts,
        skipped=tuple(skipped),
        warnings=(*assembly.notices, *power_notices(assembly.loads, designs)),
        assembly=assembly,
        wear=wear,
        wear_range=ends,
    )


def _assess(
    assembly: Assembly, parts: list[Part], designs: list[Inputs], catalog: Catalog
) -> list[_Assessed | str]:
    """Return each design's prediction, or the reason that it has none."""
    years = assembly.target.years
    cycles = Cycles.of(assembly.loads, years * DAYS_PER_YEAR if years else None)
    results: list[_Assessed | str] = [""] * len(designs)
    traces: dict[int, Trace] = {}
    for positions, inputs in in_batches(designs):
        for outcome in assess(inputs, cycles, catalog, len(positions)):
            for row, case in enumerate(outcome.cases):
                position = positions[case]
                if outcome.lives:
                    traces[position] = Trace(designs[position], outcome, outcome.lives, row)
                else:
                    results[position] = outcome.refusal
    if traces:
        traced = [(parts[position], trace) for position, trace in traces.items()]
        for position, assessed in zip(traces, _in_service(traced, cycles, assembly), strict=True):
            results[position] = assessed
    return results


def _in_service(
    traced: list[tuple[Part, Trace]], cycles: Cycles, assembly: Assembly
) -> list[_Assessed]:
    """Turn lives in cycles into years, by Miner's rule and the Weibull distribution."""
    target, own_loads = assembly.target, not assembly.has_profile
    traces = [trace for _, trace in traced]
    lives, low, high = (
        np.array([trace.by_load(getattr(trace.lives, name)) for trace in traces])
        for name in ("cycles", "low", "high")
    )
    yearly, once = cycles.per_day * DAYS_PER_YEAR / lives, cycles.count / lives
    wear = life_distribution(
        [trace.stated for trace in traces], yearly.sum(axis=1), once.sum(axis=1)
    )
    characteristic = wear.time_to_damage(1.0)
    horizon = target.years or np.where(np.isfinite(characteristic), characteristic, 0.0)[:, None]
    shares = _shares(once + yearly * horizon)
    low, high = _combined(low, shares), _combined(high, shares)
    to_target = wear.part_time_to(target.max_failed.value)
    soonest, latest = (
        wear.with_lives_times(end).part_time_to(target.max_failed.value) for end in (low, high)
    )
    failed = fraction_from_hazard(wear.part_hazard(target.years or 0.0))
    failure_free = wear.time_to_damage(wear.failure_free)
    heaviest = np.argsort(-shares, axis=1, kind="stable")[:, :MOST_LOADS_DETAILED]
    assessed = []
    for row, (part, trace) in enumerate(traced):
        stated, detailed = trace.stated, set(heaviest[row].tolist())
        loads = tuple(
            LoadLife(
                name,
                life,
                share,
                Deferred(partial(trace.details, column)) if column in detailed else _NO_DETAILS,
            )
            for column, (name, life, share) in enumerate(
                zip(cycles.names, lives[row].tolist(), shares[row].tolist(), strict=True)
            )
        )
        spent = float(once[row].sum())
        prediction = PartPrediction(
            ref=part.ref,
            family=stated["family"].value,
            solder=trace.outcome.parts.solder.name,
            model=stated["model"].value,
            beta=shape_of(stated),
            quantity=stated["quantity"].value if "quantity" in stated else 1,
            characteristic_years=float(characteristic[row]),
            years_to_target=float(to_target[row]),
            years_to_target_range=Range(float(soonest[row]), float(latest[row])),
            fraction_failed=float(failed[row]) if target.years else None,
            failure_free_years=float(failure_free[row]) if "failure_free" in stated else None,
            range_factors=Range(float(low[row]), float(high[row])),
            validation=trace.lives.validation,
            loads=loads,
            inputs=Deferred(trace.shown_inputs),
            warnings=(
                *trace.notices(),
                *service_notices(stated, used_up=spent > 0 and to_target[row] == 0),
                *(measured_notices(stated, loads) if own_loads else ()),
            ),
            models=None,
            part=part,
            trace=trace,
        )
        assessed.append(_Assessed(prediction, float(wear.rate[row]), spent))
    return assessed


def _shares(damage: Array) -> Array:
    total = damage.sum(axis=1, keepdims=True)
    return damage / np.where(total > 0, total, 1.0)


def _combined(factors: Array, shares: Array) -> Array:
    """Return the factor on the whole life when each load's life moves by its own."""
    damage = (shares / factors).sum(axis=1)
    return 1 / np.where(damage > 0, damage, 1.0)


def _with_all_models(
    results: list[_Assessed | str],
    assembly: Assembly,
    parts: list[Part],
    designs: list[Inputs],
    catalog: Catalog,
) -> list[_Assessed | str]:
    by_model = [
        _assess(assembly, parts, [{**inputs, "model": Input(name)} for inputs in designs], catalog)
        for name in FAST_MODELS
    ]
    compared: list[_Assessed | str] = []
    for result, *others in zip(results, *by_model, strict=True):
        suited = [other.prediction for other in others if not isinstance(other, str)]
        if isinstance(result, str):
            names = ", ".join(other.model for other in suited)
            compared.append(f"{result} (it suits {names})" if suited else result)
            continue
        if result.prediction.model not in FAST_MODELS:
            suited.append(result.prediction)
        models = tuple(
            ModelLife(*(getattr(each, field.name) for field in fields(ModelLife)))
            for each in suited
        )
        compared.append(replace(result, prediction=replace(result.prediction, models=models)))
    return compared


def _for_part(prediction: PartPrediction, part: Part) -> PartPrediction:
    if part is prediction.part and not part.notices:
        return prediction
    stands_in = any(notice.topic is Topic.STAND_IN for notice in part.notices)
    borrowed = stands_in and "test.condition" not in part.inputs
    return replace(
        prediction,
        ref=part.ref,
        part=part,
        warnings=(*part.notices, *prediction.warnings),
        validation=_STAND_IN if borrowed else prediction.validation,
    )


def _wear(assessed: list[_Assessed]) -> LifeDistribution:
    rate, spent = np.array([(each.rate, each.spent) for each in assessed]).T
    return life_distribution([each.prediction.trace.stated for each in assessed], rate, spent)


def _board(wear: LifeDistribution, sure: Uncertainty, target: Target) -> BoardPrediction:
    cases = (wear, *sure.ends)
    years, soonest, latest = (float(case.board_time_to(target.max_failed.value)) for case in cases)
    if target.years is None:
        return BoardPrediction(None, years, None, Range(soonest, latest))
    failed, most, least = (
        float(fraction_from_hazard(case.board_hazard(target.years))) for case in cases
    )
    return BoardPrediction(
        failed, years, Range(least, most), Range(soonest, latest), sure.probability
    )


def _verdict(
    board: BoardPrediction, target: Target, skipped: list[Skipped], conservative: bool
) -> Verdict:
    judged = board.fraction_failed
    if conservative and board.fraction_failed_range:
        judged = board.fraction_failed_range.high
    if judged is not None and judged > target.max_failed.value:
        return "fail"
    if board.years_to_target is None or any(each.kind == "unassessed" for each in skipped):
        return "incomplete"
    return "no-target" if judged is None else "pass"
