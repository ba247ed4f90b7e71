"""Which input is most worth finding out?

Inputs are ranked by how much the board's range narrows once they are known. The model's measured
error is a floor, so many narrow nothing; those follow, by how far they could move the life.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.families import BALL_ARRAYS, DIE_SIZED, TWO_TERMINAL
from solderrel.design.keys import STATISTICS
from solderrel.design.kinds import Quantity
from solderrel.engine.error_bands import Z_90
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.spreads import SPREADS, Unknown
from solderrel.engine.tolerances import Tolerance, damage_within, load_tolerances, part_tolerances
from solderrel.engine.variants import (
    Service,
    catalog_of,
    designs_of,
    first_number,
    life_ratio,
    with_numbers,
)
from solderrel.errors import quote
from solderrel.mechanisms.thermal_fatigue.models.registry import SLOW_MODELS

_LOAD_WORDS = {"hot": "hot end", "cold": "cold end", "per_day": "cycles a day"}
_MOST_DESIGNS = 5
_LEAST_SHARE = 0.02
"""Of the failures that the worst part causes; a part with fewer is not worth measuring."""
_LEAST_NARROWING = 0.01
_LEAST_EFFECT = 1.02
_OFFSETS = np.linspace(-1.0, 1.0, 5)
_CENTRE = len(_OFFSETS) // 2
_UNIFORM_DEVIATION = np.sqrt(1 / 3) / np.std(_OFFSETS)
"""Takes the deviation over those few offsets to that over the whole interval."""


@dataclass(frozen=True)
class _Design:
    parts: Sequence[PartPrediction]
    share: float
    """Of the board's failures."""
    weight: float
    """The same among the designs looked at, which stand for all in what the whole board has."""

    @property
    def part(self) -> PartPrediction:
        return self.parts[0]


@dataclass(frozen=True)
class _Effect:
    """What one input does to one design."""

    design: _Design
    tolerance: Tolerance
    is_assumed: bool
    factors: Array
    """On life, at each offset."""
    narrowing: float
    """Of ln(high/low)."""


def unknowns(prediction: Prediction, ref: str | None = None) -> list[Unknown]:
    """Rank the unknown inputs of the parts that decide the board's life, or those of one part."""
    designs = _leading(prediction, ref)
    return _ranked(_effects(prediction, designs, SPREADS, with_tolerances=True))


def top_unknown(prediction: Prediction) -> Unknown | None:
    """Return the first of `unknowns`, sparing the runs that cannot change which it is."""
    designs = _leading(prediction, None)
    narrowing = [key for key, spread in SPREADS.items() if spread.own_term]
    effects = list(_effects(prediction, designs, narrowing, with_tolerances=True))
    ranked = _ranked(effects)
    if not (ranked and ranked[0].range_narrowing):
        others = [key for key in SPREADS if key not in narrowing]
        ranked = _ranked([*effects, *_effects(prediction, designs, others, with_tolerances=False)])
    return ranked[0] if ranked else None


def failure_shares(prediction: Prediction) -> Array:
    """Return each part's share of the board's failures, when they reach the target's fraction."""
    years = prediction.board.years_to_target
    if prediction.wear is None or years is None:
        return np.zeros(len(prediction.parts))
    hazards = prediction.wear.group_hazard(min(years, 1e9))
    return hazards / (hazards.sum() or 1.0)


def _leading(prediction: Prediction, ref: str | None) -> list[_Design]:
    groups, index = designs_of(prediction.parts)
    if ref is None:
        shares = np.bincount(index, failure_shares(prediction))
    else:
        shares = np.array([any(part.ref == ref for part in group) for group in groups], float)
    places = [
        place
        for place in np.argsort(-shares, kind="stable")[:_MOST_DESIGNS]
        if shares[place] >= _LEAST_SHARE * shares.max() > 0
        and groups[place][0].model not in SLOW_MODELS
        and groups[place][0].worst_load
    ]
    total = shares[places].sum()
    return [_Design(groups[place], shares[place], shares[place] / total) for place in places]


def _effects(
    prediction: Prediction, designs: list[_Design], keys: Iterable[str], *, with_tolerances: bool
) -> Iterator[_Effect]:
    if not designs:
        return
    service = Service.of(prediction.assembly, catalog_of(prediction.parts))
    for design in designs:
        stated = design.part.trace.stated
        for key in keys:
            if _is_assumed(design.part, key):
                yield _assumed_effect(service, design, key)
        if with_tolerances:
            for tolerance in (*load_tolerances(service), *part_tolerances(stated)):
                if tolerance.key not in STATISTICS:
                    yield _tolerance_effect(service, design, tolerance)


def _is_assumed(part: PartPrediction, key: str) -> bool:
    """Return whether the model used a value that nobody stated and that nothing stated settles."""
    used = part.trace.outcome.parts.used
    if key not in used:
        return False
    if key in part.trace.stated:
        return key == "body" and part.trace.stated[key].origin == "derived"
    if used[key].origin != "derived":
        return True
    if key == "joint.standoff":
        return part.family in BALL_ARRAYS
    if key == "body":
        return part.family not in (*DIE_SIZED, *TWO_TERMINAL)
    return key == "cte" or (key == "board.cte" and "board.layers" in used)


def _assumed_effect(service: Service, design: _Design, key: str) -> _Effect:
    trace = design.part.trace
    given, stated = trace.used[key], trace.stated
    value = first_number(given)
    width = SPREADS[key].half_width(value)
    tolerance = Tolerance(key, value, width, (value - width, value + width))
    known = {**stated, key: with_numbers(key, value, given)}
    result, _ = damage_within(service, known, {tolerance: _OFFSETS})
    damages = result.by(service.horizon)
    shares = [load.damage_share for load in design.part.loads]
    low, high = (
        1 / np.sum(shares / trace.by_load(end)) for end in (trace.lives.low, trace.lives.high)
    )
    before, after = np.log(high / low), np.log(result.high[_CENTRE] / result.low[_CENTRE])
    narrowing = _narrowing(design.part, before**2 - after**2)
    return _Effect(design, tolerance, True, life_ratio(damages[_CENTRE], damages), narrowing)


def _tolerance_effect(service: Service, design: _Design, tolerance: Tolerance) -> _Effect:
    whole = replace(tolerance, half_width=(tolerance.limits[1] - tolerance.limits[0]) / 2)
    result, _ = damage_within(service, design.part.trace.stated, {whole: _OFFSETS})
    damages = result.by(service.horizon)
    factors = life_ratio(damages[_CENTRE], damages)
    logs = np.log(factors[np.isfinite(factors) & (factors > 0)])
    sampled = tolerance.half_width / (whole.half_width or 1.0)
    width = 2 * Z_90 * np.std(logs) * _UNIFORM_DEVIATION * sampled if logs.size else 0.0
    return _Effect(design, tolerance, False, factors, _narrowing(design.part, width**2))


def _narrowing(part: PartPrediction, square: float) -> float:
    """Return how much ln(high/low) falls when an independent term of that square leaves it."""
    width = np.log(part.range_factors.high / part.range_factors.low)
    return float(width - np.sqrt(max(width**2 - square, 0.0))) if square > 0 else 0.0


def _ranked(effects: Iterable[_Effect]) -> list[Unknown]:
    by_input: dict[tuple[str, str], list[_Effect]] = {}
    for effect in effects:
        owner = "" if effect.tolerance.is_shared else effect.design.part.ref
        by_input.setdefault((owner, effect.tolerance.title), []).append(effect)
    found = [
        unknown
        for unknown in map(_unknown, by_input.values())
        if unknown.range_narrowing
        or unknown.life_factor_high > _LEAST_EFFECT * unknown.life_factor_low
    ]
    return sorted(
        found,
        key=lambda each: (-each.range_narrowing, each.life_factor_low / each.life_factor_high),
    )


def _unknown(effects: list[_Effect]) -> Unknown:
    first = effects[0]
    tolerance, kind = first.tolerance, first.tolerance.kind
    assert isinstance(kind, Quantity)
    shares = np.array(
        [each.design.weight if tolerance.is_shared else each.design.share for each in effects]
    )
    beta = first.design.part.beta
    # The parts that it does not touch keep their share of the failures.
    hazard = max(1 - shares.sum(), 0.0) + shares @ [effect.factors**-beta for effect in effects]
    with np.errstate(divide="ignore"):
        factors = np.append(hazard[~np.isnan(hazard)] ** (-1 / beta), 1.0)
    narrowing = float(-np.expm1(-shares @ [effect.narrowing for effect in effects]))
    low, high = map(kind.dimension.shown, tolerance.limits)
    return Unknown(
        key=tolerance.name,
        refs=() if tolerance.is_shared else tuple(part.ref for part in first.design.parts),
        load=tolerance.load_name,
        description=_description(tolerance),
        origin="assumed" if first.is_assumed else "tolerance",
        value=kind.dimension.shown(tolerance.value),
        low=low,
        high=high,
        unit=kind.unit,
        life_factor_low=float(factors.min()),
        life_factor_high=float(factors.max()),
        range_narrowing=narrowing if narrowing >= _LEAST_NARROWING else 0.0,
    )


def _description(tolerance: Tolerance) -> str:
    if tolerance.load is not None:
        words = _LOAD_WORDS.get(tolerance.key, tolerance.key.replace("_", " "))
        return f"{words} of the load {quote(tolerance.load_name)}"
    if tolerance.name in SPREADS:
        return SPREADS[tolerance.name].words
    return tolerance.name.removeprefix("board.")
