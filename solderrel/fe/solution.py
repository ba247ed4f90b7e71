"""The run from end to end: condense, reduce, march the array, and replay its worst joint."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.fe.array import JointArray
from solderrel.fe.joint import MeshedJoint
from solderrel.fe.last_cycle import (
    Replay,
    error_of_steps,
    half_as_many_steps,
    is_stable,
    relative_gap,
    replay_of,
)
from solderrel.fe.meshed_solder import WHOLE_JOINT
from solderrel.fe.pad_block import BOARD_SIDE, PACKAGE_SIDE, PadBlock, condense_pad_block
from solderrel.fe.plate_grid import plan_lines
from solderrel.fe.plates import condense_plates
from solderrel.fe.problem import BallProblem, Resolution, Stack
from solderrel.fe.progress import Progress, share_of
from solderrel.fe.reduced_joint import reduce_joint
from solderrel.fe.stepping import State, TimeStep, march, schedule
from solderrel.fe.symmetry import find_symmetry, within_reach
from solderrel.frozen import frozen

MESH_ERROR = 0.07
"""Of a layer's energy, from refining the joint's mesh; see docs/models/fe.md."""
_CLOSE_RIVAL = 0.8
"""The reduced joint may miss a layer's energy by a fifth."""
_TIE = 0.9
"""Joints this close in a layer are told apart by their whole energy, which is far more exact."""


@frozen(kw_only=True)
class Solution:
    positions: Array
    """Of the joints that were modelled."""
    joint_energies: Array
    """(joint, 3), from the reduced model."""
    critical: int
    replay: Replay
    symmetry: str
    cycles: int
    stabilised: bool
    step_error: float | None
    """The relative error that the time steps leave, if it was estimated."""

    @property
    def layer(self) -> int:
        """Which of the critical joint's layers takes more energy."""
        return int(self.replay.energies[:2].argmax())

    @property
    def energy(self) -> float:
        return float(self.replay.energies[self.layer])

    @property
    def creep_strain(self) -> float:
        return float(self.replay.creep_strains[self.layer])

    @property
    def reduction_error(self) -> float:
        """How far the reduced joint's whole energy is from that of the full mesh."""
        reduced = self.joint_energies[self.critical, WHOLE_JOINT]
        return relative_gap(reduced, self.replay.energies[WHOLE_JOINT])


@frozen
class _History:
    steps: list[TimeStep]
    loads: Array
    """(step, joint, 12): each joint's motion, then the plates' strains."""
    energies: Array
    stabilised: bool


def check_size(problem: BallProblem) -> None:
    """Refuse at once an array that would take too much time or memory."""
    problem = within_reach(problem)
    symmetry = find_symmetry(problem)
    for plate in (problem.package, problem.board):
        plan_lines(plate, problem, symmetry.mirrored)


def solve(
    problem: BallProblem,
    resolution: Resolution | None = None,
    *,
    estimate_error: bool = False,
    steps: Sequence[TimeStep] | None = None,
    progress: Progress = lambda done: None,
) -> Solution:
    """Return the energy that a stable cycle leaves in each joint, and the worst joint in detail."""
    resolution = resolution or Resolution()
    problem = within_reach(problem)
    symmetry = find_symmetry(problem, use=resolution.use_symmetry)
    structure = condense_plates(problem, symmetry)
    progress(0.1)
    joints, kinds = _joint_kinds(problem, resolution, symmetry.points)
    reduced = reduce_joint(problem, resolution, joints, kinds, structure, symmetry.weights)

    array = JointArray(problem, structure, reduced, kinds, symmetry.weights)
    steps = steps or schedule(problem, resolution)
    history = _march_array(array, steps, resolution, progress)
    suspects = _suspects(history.energies)
    replays = {}
    for number, site in enumerate(suspects):
        share = share_of(progress, 0.6 + 0.4 * number / len(suspects), 0.4 / len(suspects))
        replays[site] = _replay(joints[kinds[site]], history, site, resolution, share)
    worst = max(replays, key=lambda site: replays[site].energies[:2].max())
    layer = int(replays[worst].energies[:2].argmax())
    cycles = history.steps[-1].cycle

    step_error = None
    if estimate_error:
        halved = half_as_many_steps(problem, resolution, cycles)
        rough = _march_array(array, halved, resolution, stop_early=False)
        step_error = error_of_steps(rough.energies[worst, layer], history.energies[worst, layer])

    images = np.flatnonzero(symmetry.twin == worst)
    offsets = np.abs(problem.points[images] - symmetry.points[worst]).sum(axis=1)
    return Solution(
        positions=problem.points,
        joint_energies=history.energies[symmetry.twin],
        critical=int(images[offsets.argmin()]),
        replay=replays[worst],
        symmetry=symmetry.name,
        cycles=cycles,
        stabilised=history.stabilised,
        step_error=step_error,
    )


def _joint_kinds(
    problem: BallProblem, resolution: Resolution, points: Array
) -> tuple[list[MeshedJoint], Indices]:
    """Return one joint for each pair of stacks in the array, and the kind at each point."""

    @cache
    def block(stack: Stack, side: int) -> PadBlock:
        plate = problem.package if side == PACKAGE_SIDE else problem.board
        return condense_pad_block(plate, stack, side=side, cell=problem.cell, resolution=resolution)

    stacks = [(problem.package.stack_at(*at), problem.board.stack_at(*at)) for at in points]
    distinct = list(dict.fromkeys(stacks))
    joints = [
        MeshedJoint(
            problem, resolution, package=block(top, PACKAGE_SIDE), board=block(low, BOARD_SIDE)
        )
        for top, low in distinct
    ]
    return joints, np.array([distinct.index(pair) for pair in stacks])


def _march_array(
    array: JointArray,
    steps: Sequence[TimeStep],
    resolution: Resolution,
    progress: Progress = lambda done: None,
    *,
    stop_early: bool = True,
) -> _History:
    structure, start = array.structure, array.start_temperature
    forces = np.zeros(len(structure.free_motion))

    def load(step: TimeStep) -> None:
        # The plates' strains lag the joints' forces by a step, which keeps the matrix symmetric.
        array.load(step.temperature, structure.strains(forces, step.temperature - start))

    taken, loads = [], []
    work = energies = np.zeros((len(array.volumes), 3))
    stabilised = False
    for state in march(
        array, load, steps, start_temperature=start, second_order=resolution.second_order
    ):
        step, motions = state.step, array.motions(state.displacement)
        forces = structure.forces(motions, step.temperature - start)
        taken.append(step)
        progress(0.6 - 0.3 / (1 + len(taken) / 100))
        loads.append(np.hstack([motions, structure.strains(forces, step.temperature - start)]))
        work = work + state.work @ array.reduced.averages.T
        if step.ends_cycle:
            stabilised = is_stable(step.cycle, work[:, :2].max(), energies[:, :2].max())
            energies, work = work, np.zeros_like(work)
            if stabilised and stop_early:
                break
    return _History(taken, np.array(loads), energies, stabilised)


def _suspects(energies: Array) -> list[int]:
    """Return the worst joint of each layer, where that layer could be the worst of all."""
    layers = energies[:, :2]
    is_close = layers.max(axis=0) >= _CLOSE_RIVAL * layers.max()
    is_tied = layers >= _TIE * layers.max(axis=0)
    worst = np.where(is_tied, energies[:, [WHOLE_JOINT]], -np.inf).argmax(axis=0)
    return list(dict.fromkeys(worst[is_close].tolist())) or [0]


def _replay(
    joint: MeshedJoint, history: _History, site: int, resolution: Resolution, progress: Progress
) -> Replay:
    times = [0.0, *(step.time for step in history.steps)]
    loads = np.insert(history.loads[:, site], 0, 0.0, axis=0)
    last = history.steps[-1].cycle

    def load(step: TimeStep) -> None:
        now = np.array([np.interp(step.time, times, column) for column in loads.T])
        joint.load(step.temperature, now[:6], now[6:])

    states: list[State] = []
    for state in march(
        joint,
        load,
        history.steps,
        start_temperature=joint.start_temperature,
        second_order=resolution.second_order,
    ):
        progress(state.step.time / times[-1])
        states = [*states, state] if state.step.cycle == last else [state]
    return replay_of(joint, states)
