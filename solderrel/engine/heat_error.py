"""Rises that were worked out from watts are rough, and the range of life includes that."""

from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.heating import ESTIMATE_ERROR, RISES, is_heated
from solderrel.engine.assessment import Assessment
from solderrel.engine.batches import for_cases
from solderrel.engine.changes import Change
from solderrel.engine.damage import damage_of, life_ratio
from solderrel.engine.mechanism import Design, Draws
from solderrel.engine.uncertainty import sample_count
from solderrel.stats import sampling

_MOST_LOG_FACTOR = 30.0


def with_heat_error_drawn(board: Assessment) -> Assessment:
    """Return the board with one draw of that error, which all its estimated rises share."""
    heat, designs = board.service.assembly.heat, list(board.designs)
    places = [place for place, design in enumerate(designs) if _has_estimated_rise(design)]
    if not (heat and heat.is_estimate and places):
        return board
    cooler, hotter = (_log_factors(board, places, 1 + sign * ESTIMATE_ERROR) for sign in (-1, 1))
    # Where the model refuses so hot a joint, the trend from the cooler side runs on.
    hotter = np.where(np.isnan(hotter), -cooler, hotter)
    offsets = sampling.uniform("rises from watts", sample_count(len(designs)))
    for place, (low, high) in zip(places, np.nan_to_num([cooler, hotter]).T, strict=True):
        factors = np.exp(np.interp(offsets, (-1, 0, 1), (low, 0, high)))
        designs[place] = replace(designs[place], draws=_times(designs[place].draws, factors))
    return replace(board, designs=designs)


def _has_estimated_rise(design: Design) -> bool:
    inputs = design.inputs
    is_stated = any(inputs[key].origin != "derived" for key in RISES if key in inputs)
    return is_heated(inputs) and not (is_stated or "log_column" in inputs or design.is_slow)


def _log_factors(board: Assessment, places: list[int], share: float) -> Array:
    """Return the logarithm of some designs' factors on life, with their rises times a share."""
    change, service = Change("heat", "", heat_share=share), board.service
    designs = [board.designs[place] for place in places]
    changed = [each.changed_to(change.applied_to(each.inputs)) for each in designs]
    before = board.damage.by(service.horizon)[0, places]
    with np.errstate(divide="ignore"):
        logs = np.log(life_ratio(before, damage_of(service, changed).by(service.horizon)[0]))
    return np.clip(logs, -_MOST_LOG_FACTOR, _MOST_LOG_FACTOR)


def _times(draws: Draws, factors: Array) -> Draws:
    if draws.life_factors is None:
        return replace(draws, life_factors=factors)
    turns = np.arange(len(factors)) % len(draws.life_factors)
    return replace(
        draws,
        life_factors=draws.life_factors[turns] * factors,
        statistics=draws.statistics and for_cases(draws.statistics, turns),
    )
