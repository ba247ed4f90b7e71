"""Whether a pass rests on a mode that just misses a tone, a peak or the edge of a band."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.shaking import Spectrum
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.margins import UNDECIDED, site_margins
from solderrel.mechanisms.vibration.structure import HeldBoard, Structure
from solderrel.notices import Doubt
from solderrel.words import number

FREQUENCY_ERROR = 1.25
"""A mode may lie this factor above or below where it is computed."""
_MEASURED_ERROR = 1.1
"""That which is left when the first mode was measured; assumed."""
_STEEP_FALL = 1.5
_FINEST_STEP, _COARSEST_STEP = 0.005, 0.12
"""Between the frequencies that are tried, as shares."""


def near_resonance(
    structure: Structure, loads: Sequence[Shaking], margin: float
) -> Iterator[Doubt]:
    """Move the modes over all that they may be, and doubt a margin that then falls steeply."""
    error = _MEASURED_ERROR if structure.tuning else FREQUENCY_ERROR
    stiffest = structure.mountings["clamped"].modes.frequencies[0]
    for load in loads:
        if not isinstance(load.motion, Spectrum):
            continue
        step = _step(load.motion, structure.inputs["damping"].value)
        least = margin
        for mounted in structure.mountings.values():
            # A real screw puts each mode somewhere between its pinned and its clamped frequency.
            highest = error * stiffest / mounted.modes.frequencies[0]
            for factor in _factors(1 / error, highest, step):
                least = min(least, _moved_margin(structure, mounted, load, factor))
        if least < min(UNDECIDED[1], margin / _STEEP_FALL):
            yield Doubt(
                "near-resonance",
                f"Under {load.name}, the margin falls to {number(least, 2)} if the modes are off "
                "by as much as they often are. Measure the board's resonances, or move them away "
                "from that load.",
            )


def _step(spectrum: Spectrum, damping: float) -> float:
    """Return the width of the spectrum's narrowest piece, or of a resonance if that is more."""
    narrowest = min(np.diff(np.log(spectrum.frequencies)), default=0.0)
    return float(np.clip(max(narrowest, damping), _FINEST_STEP, _COARSEST_STEP))


def _factors(low: float, high: float, step: float) -> Array:
    return np.geomspace(low, high, 1 + math.ceil(abs(math.log(high / low)) / step))


def _moved_margin(structure: Structure, mounted: HeldBoard, load: Shaking, factor: float) -> float:
    moved = replace(mounted.oscillators, frequencies=factor * mounted.oscillators.frequencies)
    # That a softer board also bends more is among the errors which the margin already allows for.
    strains = mounted.part_strains * min(factor, 1.0) ** 2
    return float(site_margins(structure.sites, moved, strains, [load])[2].min())
