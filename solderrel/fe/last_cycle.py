"""When a run may stop, what its last cycle did to a joint, and how exact that is in time."""

from collections.abc import Sequence
from itertools import pairwise
from types import SimpleNamespace

import numpy as np

from solderrel.arrays import Array
from solderrel.fe.integration import EQUIVALENT
from solderrel.fe.mesh import Mesh
from solderrel.fe.meshed_solder import WHOLE_JOINT, MeshedSolder
from solderrel.fe.problem import Cycled
from solderrel.fe.stepping import State, Stepping, TimeStep, schedule
from solderrel.frozen import frozen

STABLE_DRIFT = 0.02
"""A cycle is stable when its change from the last, times its number, is under this."""
_NO_ENERGY = 1e-6
"""Pa. Below this a cycle does no work, and the ratio of two is noise."""


@frozen(kw_only=True)
class Replay:
    """The last cycle of one joint on its full mesh. Means are by the joint's `averages`."""

    energies: Array
    """Inelastic energy density per cycle [Pa]."""
    creep_strains: Array
    """Accumulated equivalent creep strain per cycle."""
    mesh: Mesh
    element_energies: Array
    element_creep_strains: Array
    temperatures: Array
    shear_strains: Array
    shear_stresses: Array
    """Means (step, volume) on the pads' plane, in the direction in which the joint shears most."""


def replay_of(joint: MeshedSolder, states: Sequence[State]) -> Replay:
    """Sum up a cycle from its states, after the one that it starts from."""
    work = np.sum([state.work for state in states[1:]], axis=0)
    flows = [np.linalg.norm(now.creep - before.creep, axis=-1) for before, now in pairwise(states)]
    flow = np.sum(flows, axis=0) / EQUIVALENT
    temperatures = np.array([state.step.temperature for state in states])
    strains = np.array([joint.average(joint.strain(state.displacement)) for state in states])
    stresses = np.array([joint.average(state.stress) for state in states])

    shears = strains[:, WHOLE_JOINT, 3:]
    swing = shears[temperatures.argmax()] - shears[temperatures.argmin()]
    direction = swing / (np.linalg.norm(swing) or 1.0)
    own = joint.averages[WHOLE_JOINT].any(axis=1)
    return Replay(
        energies=joint.average(work),
        creep_strains=joint.average(flow),
        mesh=joint.mesh.part(own),
        element_energies=np.average(work, axis=1, weights=joint.volumes)[own],
        element_creep_strains=np.average(flow, axis=1, weights=joint.volumes)[own],
        temperatures=temperatures,
        shear_strains=strains[..., 3:] @ direction * np.sqrt(2),
        shear_stresses=stresses[..., 3:] @ direction / np.sqrt(2),
    )


def is_stable(cycle: int, energy: float, energy_before: float) -> bool:
    return cycle >= 2 and cycle * relative_gap(energy, energy_before) < STABLE_DRIFT


def half_as_many_steps(problem: Cycled, timing: Stepping, cycles: int) -> list[TimeStep]:
    ramp, dwell = timing.ramp_steps // 2, timing.dwell_steps // 2
    halved = SimpleNamespace(ramp_steps=ramp, dwell_steps=dwell, most_cycles=cycles)
    return schedule(problem, halved)


def error_of_steps(rough: float, energy: float) -> float:
    """Return an energy's relative error from the ``rough`` one of half as many steps."""
    # Second order would divide by three; the first-order step after each corner spoils that.
    return relative_gap(rough, energy) / 2


def relative_gap(energy: float, reference: float) -> float:
    return float(abs(energy - reference) / max(reference, _NO_ENERGY))
