"""A part's statistical keys, as the life distribution of a board."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.design.inputs import Inputs, value_or, values_of
from solderrel.engine.damage import Damage
from solderrel.engine.mechanism import Design, Mechanism
from solderrel.notices import Notice
from solderrel.stats.system import LifeDistribution
from solderrel.units import FIT, YEAR

DEFAULT_FAILURE_FREE_BETA = 2.6
"""The shape of the three-parameter Weibull (Darveaux 2000)."""


def board_distribution(designs: Sequence[Design], damage: Damage) -> LifeDistribution:
    """Return how a board fails that carries every site of some designs."""
    each = life_distribution([design.inputs for design in designs], damage.rate, damage.initial)
    chains: dict[Mechanism, tuple[int, ...]] = {}
    copies = np.array([len(design.sites) for design in designs])
    for place, design in enumerate(designs):
        if design.mechanism.counts_weakest_only:
            chains[design.mechanism] = (*chains.get(design.mechanism, ()), place)
            copies[place] = 1
    earlier = damage.growth.earlier
    return replace(each, copies=copies, earlier=earlier, chains=tuple(chains.values()))


def shape_of(inputs: Inputs) -> float:
    """Return the shape of the Weibull distribution that a part follows."""
    if "failure_free" in inputs:
        return value_or(inputs, "failure_free_beta", DEFAULT_FAILURE_FREE_BETA)
    return inputs["beta"].value


def life_distribution(
    parts: Sequence[Inputs], rate: Array, initial_damage: Real = 0.0
) -> LifeDistribution:
    """Return how parts fail over years; the last axis of the damage runs over them.

    A statistical key that differs between cases is an array.
    """

    def each(key: str, default: float) -> Array:
        return _by_part([value_or(inputs, key, default) for inputs in parts])

    def groups(needed: str, total: str) -> tuple[tuple[int, int, int], ...]:
        return tuple(
            (index, inputs[needed].value, inputs[total].value)
            for index, inputs in enumerate(parts)
            if needed in inputs
        )

    return LifeDistribution(
        rate=rate,
        initial_damage=initial_damage,
        beta=_by_part([shape_of(inputs) for inputs in parts]),
        failure_free=each("failure_free", 0.0),
        constant_rate=each("intrinsic_fit", 0.0) * FIT * YEAR,
        quantity=each("quantity", 1.0),
        redundant_joints=groups("redundancy.joints_needed", "redundancy.joints"),
        redundant_parts=groups("redundancy.parts_needed", "quantity"),
    )


def distribution_notices(stated: Inputs, *, used_up: bool) -> Iterator[Notice]:
    """Say where a part's fraction failed does not follow from its characteristic life alone."""
    given = values_of(stated)
    if used_up:
        yield Notice("used-up", "The one-time loads alone fail more than the target's fraction.")
    if "intrinsic_fit" in given:
        yield Notice(
            "intrinsic",
            f"Its fractions failed include its own constant {given['intrinsic_fit']:g} FIT; "
            "the years to 63.2 % are of the joints alone.",
        )
    if "redundancy.joints_needed" in given:
        yield Notice(
            "redundancy",
            f"It works while {given['redundancy.joints_needed']} of {given['redundancy.joints']} "
            "joints hold, taken as independent; the years to 63.2 % are to the first crack.",
        )
    if "redundancy.parts_needed" in given:
        yield Notice(
            "redundancy",
            f"The board needs {given['redundancy.parts_needed']} of these {given['quantity']}, "
            "taken as independent; its row is for one.",
        )


def _by_part(values: Sequence[Real]) -> Array:
    if any(isinstance(value, np.ndarray) for value in values):
        return np.stack(np.broadcast_arrays(*values), axis=-1)
    return np.array(values, float)
