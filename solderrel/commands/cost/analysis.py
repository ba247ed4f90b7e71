"""Which variant of a design is cheapest over its life? (Särkkä 2008, chapter 4)"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, field, replace
from functools import reduce
from itertools import chain, product

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.lookup import Catalog
from solderrel.commands.cost.study import MAX_VARIANTS, CostStudy, Option
from solderrel.commands.predict.analysis import predict
from solderrel.design.assembly import Assembly, Skipped
from solderrel.engine.board_heat import with_heat
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import Range, ShownTarget, shown_target
from solderrel.engine.target import is_within
from solderrel.engine.verdict import Certainty, Verdict
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.stats.weibull import fraction_from_hazard

_MOST_JUDGED = 200
"""Beyond so many of the cheapest variants, the chance is found only for the unbeaten ones."""
_MOST_BUILDS = 64
_Hazards = dict[str, tuple[PartPrediction, float]]
_PRICE_DIGITS = 9
"""Sums of prices that differ only past this digit are equal."""


@frozen
class PricedOption:
    """Price and fraction failed are of its whole quantity; the life is of one, at its worst."""

    slot: str
    ref: str
    quantity: int
    price: float
    model: str
    beta: float
    characteristic_years: float
    characteristic_years_range: Range
    fraction_failed: float
    warnings: tuple[Notice, ...]


@frozen
class CostedVariant:
    """Money is for one unit, except in the totals."""

    rank: int
    reliability_rank: int
    choices: dict[str, str]
    price: float
    reliability: float
    failure_cost: float
    life_cycle_cost: float
    total_failure_cost: float
    total_profit: float | None
    meets_target: bool
    """By its central lives, whatever the chance."""
    unbeaten: bool
    """No other variant is better in life-cycle cost or reliability without being worse in one."""


@frozen
class Costs:
    name: str
    source: str
    verdict: Verdict
    certainty: Certainty | None
    doubts: tuple[Doubt, ...]
    judged_rank: int | None
    """Of the verdict's variant: the cheapest whose lives earn a pass, or the most reliable."""
    probability_of_meeting_target: float | None
    currency: str
    target: ShownTarget
    units: int
    variants: tuple[CostedVariant, ...]
    """Lowest life-cycle cost first."""
    options: tuple[PricedOption, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]
    study: CostStudy = field(repr=False)
    prediction: Prediction = field(repr=False)
    """Of the options and the shared parts together, as warm as in the judged variant."""
    judged: Prediction = field(repr=False)


def cost(study: CostStudy, catalog: Catalog) -> Costs:
    """Rank every variant. A failure anywhere scraps the unit, and it is replaced once."""
    assembly = study.assembly
    years = assembly.target.years
    if years is None:
        raise InputError(
            "has no service life to cost over",
            "Add years = 10 under [target], or give --years.",
            file=assembly.source,
        )
    _check_size(study)
    predictions = [predict(each, catalog) for each in _builds(study, catalog)]
    hazards = [dict(_hazards(each)) for each in predictions]
    options = [
        _priced(each, *max(found, key=lambda pair: pair[1]))
        for each in study.options
        if (found := [build[each.ref] for build in hazards if each.ref in build])
    ]
    slots = {
        slot: [option for option in options if option.slot == slot]
        for slot in dict.fromkeys(option.slot for option in study.options)
    }
    variants = _variants(study, slots, hazards)
    best = _to_build(study, variants, predictions)
    prediction = _holding(best, predictions) if best else predictions[0]
    skipped = {each.ref: each for build in predictions for each in build.skipped}
    prediction = replace(prediction, skipped=tuple(skipped.values()))
    judged = _judged(study, best, prediction, catalog)
    return Costs(
        name=assembly.name,
        source=assembly.source,
        verdict=judged.verdict,
        certainty=judged.certainty,
        doubts=judged.doubts,
        judged=judged,
        judged_rank=best.rank if best else None,
        probability_of_meeting_target=judged.board.probability_of_meeting_target,
        currency=study.currency,
        target=shown_target(assembly.target),
        units=study.units,
        variants=variants,
        options=tuple(options),
        skipped=prediction.skipped,
        warnings=prediction.warnings,
        study=study,
        prediction=prediction,
    )


def _builds(study: CostStudy, catalog: Catalog) -> list[Assembly]:
    """Return the board for each choice among the options whose watts warm the other parts.

    Options of the other slots do not act on each other, so each board carries them all.
    """
    assembly = study.assembly
    if not assembly.has_spread_watts:
        return [assembly]
    sources = {part.ref for part in assembly.parts if "dissipation" in part.inputs}
    slots = dict.fromkeys(each.slot for each in study.options if each.ref in sources)
    rivals = [[each.ref for each in study.options if each.slot == slot] for slot in slots]
    if math.prod(map(len, rivals)) > _MOST_BUILDS:
        raise InputError(
            f"has more than {_MOST_BUILDS} choices among the options with a dissipation",
            "Settle some slots first, or give their options rises in place of watts.",
            file=assembly.source,
        )
    unused = [set(chain(*rivals)) - set(chosen) for chosen in product(*rivals)]
    kept = (tuple(part for part in assembly.parts if part.ref not in refs) for refs in unused)
    return [with_heat(replace(assembly, parts=parts), catalog) for parts in kept]


def _holding(variant: CostedVariant, predictions: Sequence[Prediction]) -> Prediction:
    """Return the prediction of the board that carries all of a variant's choices."""
    chosen = set(variant.choices.values())
    return next(each for each in predictions if chosen <= {site.ref for site in each.sites})


def _hazards(prediction: Prediction) -> Iterator[tuple[str, tuple[PartPrediction, float]]]:
    """Yield each site with what it adds to the board's cumulative hazard."""
    if board := prediction.assessment:
        each = board.distribution.group_hazard(board.service.horizon)[0] / board.distribution.copies
        by_design = dict(zip(board.designs, each.tolist(), strict=True))
        for site in prediction.sites:
            yield site.ref, (site, by_design[site.design])


def _to_build(
    study: CostStudy, variants: Sequence[CostedVariant], predictions: Sequence[Prediction]
) -> CostedVariant | None:
    """Return the cheapest variant whose lives earn a pass, or else the most reliable one."""
    meeting = [variant for variant in variants if variant.meets_target]
    for place, variant in enumerate(meeting):
        is_judged = place < _MOST_JUDGED or variant.unbeaten
        if is_judged and _earns_a_pass(study, variant, _holding(variant, predictions)):
            return variant
    return min(variants, key=lambda each: each.reliability_rank, default=None)


def _earns_a_pass(study: CostStudy, variant: CostedVariant, together: Prediction) -> bool:
    """Judge a variant's lives, with their chance."""
    board = together.assessment
    assert board
    unused = {option.ref for option in study.options} - set(variant.choices.values())
    return board.without_sites(unused).meets_target.item()


def _judged(
    study: CostStudy, best: CostedVariant | None, together: Prediction, catalog: Catalog
) -> Prediction:
    """Judge the variant that would be built, as `predict` would."""
    assembly, unused = together.assembly, {option.ref for option in study.options}
    untried = any(each.kind == "unassessed" and each.ref in unused for each in together.skipped)
    # An option that could not be assessed may yet meet the target, so nothing fails beside it.
    if best and (not untried or _earns_a_pass(study, best, together)):
        unused -= set(best.choices.values())
    skipped = (
        each for each in together.skipped if each.ref in unused and each.kind == "unassessed"
    )
    parts = tuple(part for part in assembly.parts if part.ref not in unused)
    return predict(replace(assembly, parts=parts, skipped=(*assembly.skipped, *skipped)), catalog)


def unbeaten(costs: Array, hazards: Array) -> Mask:
    """Mark the points that no other beats in one of the two while matching it in the other."""
    points, which = np.unique(np.column_stack([costs, hazards]), axis=0, return_inverse=True)
    least_before = np.minimum.accumulate(np.append(np.inf, points[:-1, 1]))
    return (points[:, 1] < least_before)[which.ravel()]


def _check_size(study: CostStudy) -> None:
    slots = [option.slot for option in study.options]
    if math.prod(np.unique(slots, return_counts=True)[1].tolist()) > MAX_VARIANTS:
        raise InputError(
            f"has more than {MAX_VARIANTS:,} variants",
            "Settle some slots first, and make their choices a [[part]].",
            file=study.assembly.source,
        )


def _priced(option: Option, part: PartPrediction, hazard: float) -> PricedOption:
    return PricedOption(
        slot=option.slot,
        ref=option.ref,
        quantity=part.quantity,
        price=option.price * part.quantity,
        model=part.model,
        beta=part.beta,
        characteristic_years=part.characteristic_years,
        characteristic_years_range=Range(
            *(part.characteristic_years * factor for factor in astuple(part.range_factors))
        ),
        fraction_failed=float(fraction_from_hazard(hazard)),
        warnings=part.warnings,
    )


def _variants(
    study: CostStudy, slots: dict[str, list[PricedOption]], builds: Sequence[_Hazards]
) -> tuple[CostedVariant, ...]:
    if not all(slots.values()):
        return ()
    prices = _sums(study.base_price, [[each.price for each in slot] for slot in slots.values()])
    prices = prices.round(_PRICE_DIGITS)
    hazards = np.stack([_variant_hazards(slots, build) for build in builds]).min(axis=0)
    failed = fraction_from_hazard(hazards)
    failures = failed * (prices if study.cost_per_failure is None else study.cost_per_failure)
    totals = prices + failures
    places = np.searchsorted(np.sort(hazards), hazards) + 1
    best = unbeaten(totals, hazards)
    choices = list(product(*([each.ref for each in slot] for slot in slots.values())))
    return tuple(
        CostedVariant(
            rank=rank,
            reliability_rank=int(places[index]),
            choices=dict(zip(slots, choices[index], strict=True)),
            price=float(prices[index]),
            reliability=math.exp(-hazards[index]),
            failure_cost=float(failures[index]),
            life_cycle_cost=float(totals[index]),
            total_failure_cost=float(study.units * failures[index]),
            total_profit=(
                None
                if study.selling_price is None
                else float(study.units * (study.selling_price - totals[index]))
            ),
            meets_target=bool(is_within(hazards[index], study.assembly.target)),
            unbeaten=bool(best[index]),
        )
        for rank, index in enumerate(np.lexsort((hazards, totals)).tolist(), 1)
    )


def _variant_hazards(slots: dict[str, list[PricedOption]], build: _Hazards) -> Array:
    """Return each variant's hazard on one board; infinite if that lacks one of its options."""
    shared = {ref: hazard for ref, (_, hazard) in build.items()}
    own = [[shared.pop(each.ref, math.inf) for each in slot] for slot in slots.values()]
    return _sums(sum(shared.values()), own)


def _sums(base: float, slots: Sequence[Sequence[float]]) -> Array:
    """Return the sum for every combination, in the order of `itertools.product`."""
    return reduce(lambda sums, slot: np.add.outer(sums, slot).ravel(), slots, np.array([base]))
