"""How sure is a prediction? The models' errors and the stated tolerances, sampled together.

A sample is one way that the product may really be: every part's life is off by some error, and
every toleranced input has some value. Scatter from board to board is the Weibull shape's job.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Inputs
from solderrel.design.keys import STATISTICS
from solderrel.engine.distribution import life_distribution
from solderrel.engine.prediction import PartPrediction
from solderrel.engine.shown import Range
from solderrel.engine.tolerances import Tolerance, damage_within, load_tolerances, part_tolerances
from solderrel.engine.variants import Service, catalog_of, damage_by_design, designs_of, life_ratio
from solderrel.mechanisms.thermal_fatigue.models.registry import SLOW_MODELS
from solderrel.mechanisms.thermal_fatigue.parts import in_batches
from solderrel.mechanisms.thermal_fatigue.runner import for_cases
from solderrel.notices import Notice, Topic
from solderrel.stats import sampling
from solderrel.stats.system import LifeDistribution
from solderrel.stats.weibull import hazard_from_fraction

MOST_SAMPLES = 4010
_LEAST_SAMPLES = 410
_MOST_PART_SAMPLES = 1_000_000
_LEAST_DRAWS = 32
_MOST_DRAWN_CYCLES = 12_000
"""Draws of the tolerances, times distinct parts, times loads: each costs a run of the model."""
_FAMILY_CORRELATION = 0.5
"""Between the errors of two families; assumed. Parts of one family share one error."""
_WEAR_ARRAYS = ("rate", "spent", "beta", "failure_free", "constant_rate", "quantity")


@dataclass(frozen=True)
class Uncertainty:
    probability: float | None
    """That the board meets its target, if it has one."""
    samples: int
    parts: tuple[PartPrediction, ...]
    """Their ranges widened by their tolerances."""
    ends: tuple[LifeDistribution, LifeDistribution]
    """The board's wear at the low end of its 90 % range, and at the high end."""


@dataclass(frozen=True)
class _Drawn:
    """One design in each sample, before the model's error."""

    inputs: Inputs
    factor: Array | float = 1.0
    """On its life."""
    notices: tuple[Notice, ...] = ()
    is_widened: bool = False


def uncertainty_of(
    assembly: Assembly, parts: Sequence[PartPrediction], wear: LifeDistribution
) -> Uncertainty:
    """Sample a board whose ``parts`` have the models' own ranges and the central ``wear``."""
    groups, index = designs_of(parts)
    designs = [group[0] for group in groups]
    rate, spent = damage_by_design(wear, index)
    count = sampling.sample_count(
        min(max(_MOST_PART_SAMPLES // len(designs), _LEAST_SAMPLES), MOST_SAMPLES)
    )
    service = Service.of(assembly, catalog_of(parts))
    drawn = _draw_tolerances(service, designs, spent + rate * service.horizon, count)
    factors = _model_errors(designs, count)
    for column, each in enumerate(drawn):
        if each.is_widened:
            factors[:, column] *= each.factor
    sampled = life_distribution([each.inputs for each in drawn], rate / factors, spent / factors)
    copies, target = np.bincount(index), assembly.target
    limit = target.max_failed.value

    def hazards(years: float) -> Array:
        return (sampled.group_hazard(years) * copies).sum(axis=1)

    def end(name: str, rank: int) -> LifeDistribution:
        # Samples are ranked at about the time when those at this end reach the target's fraction.
        factor = np.array([getattr(part.range_factors, name) for part in parts])
        years = np.clip(wear.with_lives_times(factor).board_time_to(limit), 1e-9, 1e9)
        sample = np.argsort(-hazards(float(years)), kind="stable")[rank]
        return replace(wear, **_arrays(sampled, sample, index))

    low, high = sampling.range_ranks(count)
    widened = _widened(designs, drawn, factors, sampled, limit)
    met = hazards(target.years) <= hazard_from_fraction(limit) if target.years else None
    return Uncertainty(
        probability=None if met is None else float(met.mean()),
        samples=count,
        parts=tuple(
            replace(part, **widened[place], warnings=part.warnings + drawn[place].notices)
            if drawn[place].notices
            else part
            for part, place in zip(parts, index.tolist(), strict=True)
        ),
        ends=(end("low", low), end("high", high)),
    )


def _arrays(sampled: LifeDistribution, sample: int, columns: Indices) -> dict[str, Any]:
    shape = sampled.rate.shape
    return {
        name: np.broadcast_to(getattr(sampled, name), shape)[sample, columns]
        for name in _WEAR_ARRAYS
    }


def _model_errors(designs: Sequence[PartPrediction], count: int) -> Array:
    """Return factors on life by sample and design: lognormal to each side of the prediction."""
    families = sorted({part.family for part in designs})
    scores = np.stack(
        [
            sampling.normal(family, count, shared="model", correlation=_FAMILY_CORRELATION)
            for family in families
        ],
        axis=1,
    )[:, [families.index(part.family) for part in designs]]
    low, high = np.log([(part.range_factors.low, part.range_factors.high) for part in designs]).T
    return np.exp(scores * np.where(scores < 0, -low, high))


def _draw_tolerances(
    service: Service, designs: Sequence[PartPrediction], damages: Array, count: int
) -> list[_Drawn]:
    shared = load_tolerances(service)
    stated = [
        [
            *shared,
            *(each for each in part_tolerances(part.trace.stated) if each.key in part.trace.used),
        ]
        for part in designs
    ]
    runs = sum(map(bool, stated)) * len(service.assembly.loads)
    draws = min(max(_MOST_DRAWN_CYCLES // max(runs, 1), _LEAST_DRAWS), count)
    drawn = [_Drawn(part.trace.stated) for part in designs]
    alike: dict[object, list[int]] = {}
    for place, (part, tolerances) in enumerate(zip(designs, stated, strict=True)):
        if tolerances and (part.model in SLOW_MODELS or damages[place] == 0):
            why = (
                f"{part.model} is too slow" if damages[place] else "the central values do no damage"
            )
            notice = _left_out(f"Its tolerances are not sampled: {why}.")
            drawn[place] = _Drawn(part.trace.stated, notices=(notice,))
        elif tolerances:
            is_own = any(each.layer or not each.is_shared for each in tolerances)
            alike.setdefault(place if is_own else tuple(tolerances), []).append(place)
    for members in alike.values():
        for positions, inputs in in_batches([designs[place].trace.stated for place in members]):
            places = [members[position] for position in positions]
            batch = [designs[place] for place in places]
            found = _draw(service, batch, inputs, stated[places[0]], damages[places], draws, count)
            for place, each in zip(places, found, strict=True):
                drawn[place] = each
    return drawn


def _draw(
    service: Service,
    parts: Sequence[PartPrediction],
    inputs: Inputs,
    tolerances: list[Tolerance],
    damages: Array,
    draws: int,
    count: int,
) -> Iterator[_Drawn]:
    """Run a batch of parts at each draw. A part with a tolerance of its own comes alone."""
    names = {
        each: each.title if each.is_shared else f"{parts[0].ref} {each.title}"
        for each in tolerances
    }
    offsets = {each: np.tile(sampling.uniform(names[each], draws), len(parts)) for each in names}
    owner, draw_of_sample = np.repeat(np.arange(len(parts)), draws), np.arange(count) % draws
    result, varied = damage_within(service, for_cases(inputs, owner), offsets)
    factors = np.minimum(life_ratio(damages[owner], result.by(service.horizon)), 1e30)
    own = (each.key for each in tolerances if not each.is_shared)
    statistics = for_cases({key: varied[key] for key in own if key in STATISTICS}, draw_of_sample)
    for place, (part, factor) in enumerate(zip(parts, factors.reshape(-1, draws), strict=True)):
        notices = [_included(tolerances)]
        if (refused := np.isnan(factor)).any():
            factor[refused] = np.min(factor[~refused], initial=1.0)
            reasons = (reason for reason, cases in result.refusals if place in owner[cases])
            notices.append(
                _left_out(
                    f"Part of its tolerances cannot be assessed "
                    f"({next(reasons, 'the model refuses it')}), and counts as the worst that can."
                )
            )
        stated = {**part.trace.stated, **statistics}
        yield _Drawn(stated, factor[draw_of_sample], tuple(notices), is_widened=True)


def _included(tolerances: list[Tolerance]) -> Notice:
    added = ", ".join(each.title for each in tolerances if each.half_width)
    held = ", ".join(each.title for each in tolerances if not each.half_width)
    sentences = [f"The range includes the tolerance on {added}."] if added else []
    if held:
        sentences.append(f"The model's own error already holds the tolerance on {held}.")
    return Notice("tolerances", " ".join(sentences), topic=Topic.TOLERANCES)


def _left_out(message: str) -> Notice:
    return Notice("tolerance-not-sampled", message)


def _widened(
    designs: Sequence[PartPrediction],
    drawn: Sequence[_Drawn],
    factors: Array,
    sampled: LifeDistribution,
    limit: float,
) -> list[dict[str, Range]]:
    """Return the new ranges of each design. Sampling noise may not narrow the model's own."""
    ranks = list(sampling.range_ranks(len(factors)))

    def around(own: Range, samples: Array) -> Range:
        low, high = np.sort(samples)[ranks].tolist()
        return Range(min(own.low, low), max(own.high, high))

    if not any(each.is_widened for each in drawn):
        return [{} for _ in drawn]
    years = sampled.part_time_to(limit)
    return [
        {
            "range_factors": around(part.range_factors, factors[:, column]),
            "years_to_target_range": around(part.years_to_target_range, years[:, column]),
        }
        if each.is_widened
        else {}
        for column, (part, each) in enumerate(zip(designs, drawn, strict=True))
    ]
