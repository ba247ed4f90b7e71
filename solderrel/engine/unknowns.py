"""Which input is most worth finding out? The one that can move the board's life most."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.inputs import Input
from solderrel.design.keys import STATISTICS
from solderrel.design.kinds import Quantity
from solderrel.design.vendor_test import has_test
from solderrel.engine.assessment import Assessment
from solderrel.engine.batches import first_number, with_numbers
from solderrel.engine.damage import damage_of, life_ratio
from solderrel.engine.distribution import board_distribution
from solderrel.engine.error_bands import Z_90, LifeError, range_factors
from solderrel.engine.mechanism import Design
from solderrel.engine.shown import Range
from solderrel.engine.spreads import IfTested, Unknown
from solderrel.engine.tolerances import (
    Tolerance,
    damage_within,
    moves_the_anchor,
    tolerances_of,
    with_value,
)
from solderrel.errors import quote
from solderrel.frozen import frozen

_LOAD_WORDS = {"hot": "hot end", "cold": "cold end", "per_day": "cycles a day"}
_MOST_DESIGNS = 5
_LEAST_SHARE = 0.02
"""Of the failures that the worst design causes; one with fewer is not worth measuring."""
_LEAST_NARROWING = 0.01
_LEAST_EFFECT = 1.02
_OFFSETS = np.linspace(-1.0, 1.0, 5)
_CENTRE = len(_OFFSETS) // 2
_UNIFORM_DEVIATION = np.sqrt(1 / 3) / np.std(_OFFSETS)
"""Takes the deviation over those few offsets to that over the whole interval."""


@frozen
class _Effect:
    """What one input does to one design."""

    design: int
    tolerance: Tolerance
    is_assumed: bool
    factors: Array
    """On life, at each offset."""
    range_square: float
    """What it adds to the square of the design's ln(high/low)."""


def unknowns(board: Assessment) -> list[Unknown]:
    """Rank the assumed and toleranced inputs of the designs that decide the board's life."""
    shares = board.failure_shares[0]
    leading = [
        place
        for place in np.argsort(-shares, kind="stable")[:_MOST_DESIGNS].tolist()
        if shares[place] >= _LEAST_SHARE * shares.max() > 0
        and not board.designs[place].is_slow
        and board.damage.by(board.service.horizon)[0, place]
    ]
    by_input: dict[tuple[int | None, str], list[_Effect]] = {}
    for effect in (effect for place in leading for effect in _effects(board, place)):
        owner = None if effect.tolerance.is_shared else effect.design
        by_input.setdefault((owner, effect.tolerance.title), []).append(effect)
    found = [_unknown(board, effects, shares[leading].sum()) for effects in by_input.values()]
    found += _of_statistics(board, leading)
    return sorted(
        (
            each
            for each in found
            if each.range_narrowing or each.life_factor_high > _LEAST_EFFECT * each.life_factor_low
        ),
        key=lambda each: each.life_factor_low / each.life_factor_high,
    )


def if_tested(board: Assessment) -> IfTested | None:
    """Return the range that a test would leave to the untested design that fails most boards."""
    shares = board.failure_shares[0]
    untested = shares * [not has_test(design.inputs) for design in board.designs]
    place = int(np.argmax(untested))
    design, alone = board.designs[place], board.of_designs([place])
    left = design.mechanism.model(design.inputs).tested_error
    if left is None or untested[place] <= _LEAST_SHARE * shares.max():
        return None
    low, high = (np.full_like(alone.damage.low, end) for end in range_factors(left))
    tested = replace(alone, damage=replace(alone.damage, low=low, high=high))
    now, after = (
        Range(*each.uncertainty.site_ranges[1][:, 0].tolist()) for each in (alone, tested)
    )
    return IfTested(design.refs, now, after) if 0 < now.low < after.low else None


def _effects(board: Assessment, place: int) -> Iterator[_Effect]:
    design, working, years = board.designs[place], board.working(place), board.service.target.years

    def at_offsets(known: Design, tolerance: Tolerance) -> tuple[Array, LifeError]:
        damage, _ = damage_within(board.service, [known], {tolerance: _OFFSETS})
        damages = damage.by(board.service.horizon)[:, 0]
        return life_ratio(damages[_CENTRE], damages), damage.error(years).of_cases(_CENTRE)

    if_known = {}
    for key, spread in design.mechanism.spreads.items():
        if (
            key in working.used
            and key not in STATISTICS
            and design.mechanism.is_assumed(working, key)
        ):
            value = first_number(working.used[key])
            limits = spread.limits(value)
            tolerance = Tolerance(key, value, (limits[1] - limits[0]) / 2, limits)
            inputs = {**design.inputs, key: with_numbers(key, value, working.used[key])}
            known = replace(design, inputs=inputs)
            if moves_the_anchor(tolerance, inputs):
                factors = _nearly_cancelled(board, place, tolerance, known)
                yield _Effect(place, tolerance, True, factors, 0.0)
            else:
                if_known[tolerance] = at_offsets(known, tolerance)
    low, high = (factors[0, place] for factors in board.uncertainty.model_factors)
    widths = _log_widths([error for _, error in if_known.values()])
    for (tolerance, (factors, _)), width in zip(if_known.items(), widths, strict=True):
        yield _Effect(place, tolerance, True, factors, np.log(high / low) ** 2 - width**2)
    for tolerance in tolerances_of(board.service, design):
        if tolerance.key not in STATISTICS:
            whole = replace(tolerance, half_width=(tolerance.limits[1] - tolerance.limits[0]) / 2)
            factors, _ = at_offsets(design, whole)
            logs = np.log(factors[np.isfinite(factors) & (factors > 0)])
            sampled = tolerance.half_width / (whole.half_width or 1.0)
            width = 2 * Z_90 * np.std(logs) * _UNIFORM_DEVIATION * sampled if logs.size else 0.0
            is_guess = tolerance.load is None and design.inputs[tolerance.key].is_guess
            yield _Effect(place, tolerance, is_guess, factors, width**2)


def _nearly_cancelled(board: Assessment, place: int, tolerance: Tolerance, known: Design) -> Array:
    """Return the factors of a tested part's own input. It is slight, so its two ends suffice."""
    horizon = board.service.horizon
    ends = [
        replace(known, inputs=with_value(known.inputs, tolerance, end)) for end in tolerance.limits
    ]
    damages = damage_of(board.service, ends).by(horizon)[0]
    low, high = life_ratio(board.damage.by(horizon)[0, place], damages)
    return np.where(_OFFSETS < 0, low, high) ** np.abs(_OFFSETS)


def _log_widths(errors: Sequence[LifeError]) -> list[float]:
    """Return ln(high/low) of some ranges, in one search for all their ends."""
    if not errors:
        return []
    low, high = LifeError.joined(errors).ends()
    return np.log(high / low).tolist()


def _unknown(board: Assessment, effects: list[_Effect], leading_share: float) -> Unknown:
    first = effects[0]
    design, places = board.designs[first.design], [effect.design for effect in effects]
    shares = board.failure_shares[0, places]
    if first.tolerance.is_shared:
        # The designs that were looked at stand for all in what the whole board has.
        shares = shares / leading_share
    beta = np.broadcast_to(board.distribution.beta, len(board.designs))[first.design]
    # The designs that it does not touch keep their share of the failures.
    hazard = max(1 - shares.sum(), 0.0) + shares @ [effect.factors**-beta for effect in effects]
    with np.errstate(divide="ignore"):
        factors = hazard[~np.isnan(hazard)] ** (-1 / beta)
    low, high = board.uncertainty.site_ranges[0][:, places]
    widths, squares = np.log(high / low), np.maximum([each.range_square for each in effects], 0.0)
    narrowed = widths - np.sqrt(np.maximum(widths**2 - squares, 0.0))
    refs = () if first.tolerance.is_shared else design.refs
    narrowing = float(-np.expm1(-shares @ narrowed))
    return _shown(design, first.tolerance, first.is_assumed, refs, factors, narrowing)


def _of_statistics(board: Assessment, leading: Sequence[int]) -> Iterator[Unknown]:
    """Yield the assumed statistical keys. They change no damage, and hold for the whole board."""
    firsts = {board.designs[place].mechanism: board.designs[place] for place in leading[::-1]}
    for mechanism, design in firsts.items():
        for key in mechanism.spreads.keys() & STATISTICS.keys():
            assuming = [
                each.mechanism is mechanism and each.inputs[key].origin == "default"
                for each in board.designs
            ]
            if not any(assuming):
                continue
            value = board.designs[assuming.index(True)].inputs[key].value
            limits = mechanism.spreads[key].limits(value)
            years = [
                board_distribution(
                    [
                        replace(each, inputs={**each.inputs, key: Input(end)}) if assumes else each
                        for each, assumes in zip(board.designs, assuming, strict=True)
                    ],
                    board.damage,
                ).board_time_to(board.service.target.max_failed.value)
                for end in limits
            ]
            factors = life_ratio(np.concatenate(years), board.years_to_target)
            yield _shown(design, Tolerance(key, value, 0.0, limits), True, (), factors, 0.0)


def _shown(
    design: Design,
    tolerance: Tolerance,
    is_assumed: bool,
    refs: tuple[str, ...],
    factors: Array,
    narrowing: float,
) -> Unknown:
    kind = tolerance.kind
    assert isinstance(kind, Quantity)
    low, high = map(kind.dimension.shown, tolerance.limits)
    return Unknown(
        key=tolerance.name,
        refs=refs,
        load=tolerance.load_name,
        description=_description(design, tolerance),
        origin="assumed" if is_assumed else "tolerance",
        value=kind.dimension.shown(tolerance.value),
        low=low,
        high=high,
        unit=kind.unit,
        life_factor_low=float(factors.min(initial=1.0)),
        life_factor_high=float(factors.max(initial=1.0)),
        range_narrowing=narrowing if narrowing >= _LEAST_NARROWING else 0.0,
    )


def _description(design: Design, tolerance: Tolerance) -> str:
    if tolerance.load is not None:
        words = _LOAD_WORDS.get(tolerance.key, tolerance.key.replace("_", " "))
        return f"{words} of the load {quote(tolerance.load_name)}"
    spread = design.mechanism.spreads.get(tolerance.name)
    return spread.words if spread else tolerance.name.removeprefix("board.")
