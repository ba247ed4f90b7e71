"""What does a joint gain in one cycle, by the user's own finite elements?"""

from collections.abc import Iterator, Sequence

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.solder.elements import ElementResults
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics.element_average import volume_average
from solderrel.units import MPA
from solderrel.words import rounded_percent, stated_percent

SETTLED_CHANGE = 0.05


@frozen
class CycleEnd:
    """Volume averages since the start, and their gain for each cycle since the row before."""

    cycle: int
    accumulated_energy_mpa: float | None
    energy_mpa: float | None
    accumulated_creep_strain: float | None
    creep_strain: float | None


@frozen(kw_only=True)
class ElementEnergy:
    """The gains of the last cycle, which a part takes as ``fe.energy`` and ``fe.creep_strain``."""

    elements: int
    energy_mpa: float | None
    creep_strain: float | None
    cycles: tuple[CycleEnd, ...]
    warnings: tuple[Notice, ...]


def element_energy(results: ElementResults) -> ElementEnergy:
    """Average over the elements by volume, and difference the cycles (Yang et al. 2022)."""
    energies, energy_gains = _averages(results, results.energy, MPA)
    strains, strain_gains = _averages(results, results.creep_strain, 1.0)
    return ElementEnergy(
        elements=results.volumes.shape[1],
        energy_mpa=energy_gains[-1],
        creep_strain=strain_gains[-1],
        cycles=tuple(map(CycleEnd, results.cycles, energies, energy_gains, strains, strain_gains)),
        warnings=(
            *results.notices,
            *_warnings("energy", energy_gains),
            *_warnings("creep strain", strain_gains),
        ),
    )


def _averages(
    results: ElementResults, values: Array | None, unit: float
) -> tuple[list[float | None], list[float | None]]:
    if values is None:
        return [None] * len(results.cycles), [None] * len(results.cycles)
    averages = volume_average(values, results.volumes) / unit
    gains = np.diff(averages) / np.diff(np.array(results.cycles, float))
    return averages.tolist(), [None, *gains.tolist()]


def _warnings(name: str, gains: Sequence[float | None]) -> Iterator[Notice]:
    before, last = gains[-2:]
    if last is None:
        return
    if last <= 0:
        yield Notice("no-gain", f"The last cycle adds no {name}, so no life follows from it.")
    elif before is None:
        yield Notice(
            "unsettled", f"One gain in {name} cannot show that it has settled: add a cycle."
        )
    elif abs(before - last) > SETTLED_CHANGE * last:
        yield Notice(
            "unsettled",
            f"The last two gains in {name} differ by {rounded_percent(abs(before / last - 1))}, "
            f"more than {stated_percent(SETTLED_CHANGE)}: run more cycles.",
        )
