"""Each part's margin: the strain that it bears, over the strain that the loads ask of it."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.mechanisms.vibration.carried import CarriedPart
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.response import Oscillators, respond
from solderrel.mechanisms.vibration.steinberg import EXPONENT
from solderrel.mechanisms.vibration.structure import Structure

UNDECIDED = (0.5, 2.0)
"""Between these margins the method cannot tell: that is 84 times in life each way."""
_LEAST_STRAIN = 1e-12


@frozen(eq=False)
class Margins:
    """Of a structure under its loads. The first axis is that of its mountings."""

    strains: Array
    """(mounting, load, site)."""
    by_load: Array
    """(mounting, load, site)."""
    combined: Array
    """(mounting, site)."""

    @classmethod
    def of(cls, structure: Structure, loads: Sequence[Shaking]) -> Self:
        each = [
            site_margins(structure.sites, mounted.oscillators, mounted.part_strains, loads)
            for mounted in structure.mountings.values()
        ]
        return cls(*map(np.array, zip(*each, strict=True)))

    @property
    def least(self) -> float:
        return float(self.combined.min())

    @property
    def weakest(self) -> tuple[int, int]:
        """The mounting and the site of the least margin."""
        mounting, site = np.unravel_index(self.combined.argmin(), self.combined.shape)
        return int(mounting), int(site)


def site_margins(
    sites: Sequence[CarriedPart], oscillators: Oscillators, strains: Array, loads: Sequence[Shaking]
) -> tuple[Array, Array, Array]:
    """Return the (load, site) strains and margins, and each site's margin under all the loads.

    The damage of vibrations adds up by Miner's rule. A shock is judged on its own.
    """
    responses = [respond(load, oscillators, strains) for load in loads]
    is_shock = np.array([load.is_shock for load in loads])
    fatigue, shock = np.array([(site.fatigue_limit, site.shock_limit) for site in sites]).T
    demands = np.maximum([response.demand for response in responses], _LEAST_STRAIN)
    usage = demands / np.where(is_shock[:, None], shock, fatigue)
    in_fatigue = (usage[~is_shock] ** EXPONENT).sum(axis=0) ** (1 / EXPONENT)
    worst = np.maximum(in_fatigue, usage.max(axis=0))
    return np.array([response.strain for response in responses]), 1 / usage, 1 / worst
