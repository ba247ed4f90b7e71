"""A part's statistical keys, as the wear of a board over years."""

from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.design.inputs import Inputs
from solderrel.engine.cycles import Cycles
from solderrel.stats.system import LifeDistribution, miner_sum
from solderrel.units import DAYS_PER_YEAR, FIT, YEAR

DEFAULT_FAILURE_FREE_BETA = 2.6
"""The shape of the three-parameter Weibull (Darveaux 2000)."""


def damage(cycles: Cycles, lives: Array) -> tuple[Array, Array]:
    """Return the damage a year and the damage spent once, by Miner's rule over the loads."""
    return miner_sum(cycles.per_day * DAYS_PER_YEAR, lives), miner_sum(cycles.count, lives)


def shape_of(inputs: Inputs) -> float:
    """Return the shape of the Weibull distribution that a part follows."""
    if "failure_free" in inputs:
        return _stated(inputs, "failure_free_beta", DEFAULT_FAILURE_FREE_BETA)
    return inputs["beta"].value


def life_distribution(parts: Sequence[Inputs], rate: Array, spent: Real = 0.0) -> LifeDistribution:
    """Return how parts fail over years; the last axis of ``rate`` and ``spent`` runs over them.

    A statistical key that differs between cases is an array.
    """

    def each(key: str, default: float) -> Array:
        return _by_part([_stated(inputs, key, default) for inputs in parts])

    def groups(needed: str, total: str) -> tuple[tuple[int, int, int], ...]:
        return tuple(
            (index, inputs[needed].value, inputs[total].value)
            for index, inputs in enumerate(parts)
            if needed in inputs
        )

    return LifeDistribution(
        rate=rate,
        spent=spent,
        beta=_by_part([shape_of(inputs) for inputs in parts]),
        failure_free=each("failure_free", 0.0),
        constant_rate=each("intrinsic_fit", 0.0) * FIT * YEAR,
        quantity=each("quantity", 1.0),
        redundant_joints=groups("redundancy.joints_needed", "redundancy.joints"),
        redundant_parts=groups("redundancy.parts_needed", "quantity"),
    )


def _by_part(values: Sequence[Real]) -> Array:
    if any(isinstance(value, np.ndarray) for value in values):
        return np.stack(np.broadcast_arrays(*values), axis=-1)
    return np.array(values, float)


def _stated(inputs: Inputs, key: str, default: float) -> float:
    return inputs[key].value if key in inputs else default
