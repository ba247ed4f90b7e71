"""What it takes to meet a target."""

import numpy as np

from solderrel.arrays import Array, Mask, Real
from solderrel.design.assembly import Target
from solderrel.stats.weibull import hazard_from_fraction


def margin_of(hazard: Real, target: Target) -> Array:
    """Return the cumulative hazard that a target allows, over one at the target's years."""
    return hazard_from_fraction(target.max_failed.value) / np.maximum(hazard, 1e-300)


def is_within(hazard: Real, target: Target) -> Mask:
    """Return whether such a hazard fails no more boards than the target allows."""
    return margin_of(hazard, target) >= 1


def required_chance(target: Target) -> float:
    """Return the chance that a pass needs: the one demanded, or else the least."""
    return target.chance or target.least_chance
