"""The run from end to end: find the worst joint on a coarse mesh, then cycle it on a fine one."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solderrel.errors import InputError
from solderrel.fe.lands.mounted import (
    CRACK_PATH,
    UNDER,
    MountedPart,
    distinct_lands,
    meshed_joints,
)
from solderrel.fe.lands.problem import Land, LandProblem, LandResolution
from solderrel.fe.last_cycle import (
    Replay,
    error_of_steps,
    half_as_many_steps,
    is_stable,
    replay_of,
)
from solderrel.fe.progress import Progress, share_of
from solderrel.fe.stepping import State, TimeStep, march, schedule
from solderrel.frozen import frozen

_MESH_ERROR, _ARRAY_MESH_ERROR, _COARSE_JOINTS_ERROR = 0.05, 0.14, 0.06
"""Allowances that cover what a finer mesh changes; see docs/models/fe-lands.md."""
MOST_UNKNOWNS = 4000
"""Of the solder. Their matrix is dense, so time goes as the cube of this."""
MOST_GRID_CELLS = 4000
"""In the plane of the board."""


@frozen(kw_only=True)
class LandSolution:
    relative_energies: dict[Land, float]
    """On the crack's path of each land that can fail, over the worst one's, on the coarse mesh."""
    critical: Land
    replay: Replay
    symmetry: str
    cycles: int
    stabilised: bool
    step_error: float | None
    """The relative error that the time steps leave, if it was estimated."""

    layer = UNDER
    """The volume whose energy is reported first."""

    @property
    def energy(self) -> float:
        """Under the critical land."""
        return float(self.replay.energies[UNDER])

    @property
    def creep_strain(self) -> float:
        return float(self.replay.creep_strains[UNDER])

    @property
    def path_energy(self) -> float:
        """Along the crack: under the critical land and through its fillet, weighted by length."""
        return float(self.replay.energies[CRACK_PATH])


def mesh_errors(problem: LandProblem) -> tuple[float, float]:
    """Return the energy's relative error from the mesh, and from the other joints being coarse."""
    if len(problem.lands) == 1:
        return _MESH_ERROR, 0.0
    has_fillets = any(land.fillet for land in problem.lands)
    return _MESH_ERROR if has_fillets else _ARRAY_MESH_ERROR, _COARSE_JOINTS_ERROR


def check_size(problem: LandProblem) -> None:
    """Refuse at once a part that would take too much time or memory."""
    resolution = LandResolution()
    lands = [land for land in distinct_lands(problem, resolution) if land.can_fail]
    farthest = max(lands, key=lambda land: np.hypot(*land.centre))
    lines, joints = meshed_joints(problem, resolution, farthest)
    unknowns = sum(joint.mesh.nodes.size for joint in joints)
    if unknowns > MOST_UNKNOWNS or len(lines.plan[0]) * len(lines.plan[1]) > MOST_GRID_CELLS:
        raise InputError(
            "it has too many lands, or too irregular ones, for finite elements",
            'Use "solderrel predict" with its default model.',
        )


def solve_lands(
    problem: LandProblem,
    resolution: LandResolution | None = None,
    *,
    estimate_error: bool = False,
    steps: Sequence[TimeStep] | None = None,
    progress: Progress = lambda done: None,
) -> LandSolution:
    """Return the energy that a stable cycle leaves in the worst joint, and rank the others."""
    resolution = (resolution or LandResolution()).timed_for(problem.cycle)
    distinct = distinct_lands(problem, resolution)
    energies = _survey(problem, resolution)
    worst = max(energies, key=lambda land: energies[land])
    progress(0.1)
    part = MountedPart(problem, resolution, worst)
    steps = steps or schedule(problem, resolution)
    states, stabilised = _last_cycle(part, steps, resolution, share_of(progress, 0.3, 0.7))
    replay, cycles = replay_of(part, states), states[-1].step.cycle

    step_error = None
    if estimate_error:
        halved = half_as_many_steps(problem, resolution, cycles)
        rough = replay_of(part, _last_cycle(part, halved, resolution, stop_early=False)[0])
        step_error = error_of_steps(rough.energies[CRACK_PATH], replay.energies[CRACK_PATH])

    most = max(energies[worst], np.finfo(float).tiny)
    return LandSolution(
        relative_energies={
            land: energies[land if land in distinct else land.swapped] / most
            for land in problem.lands
            if land.can_fail
        },
        critical=worst,
        replay=_unfolded(replay, worst),
        symmetry="eighth" if any(distinct.values()) else "quarter",
        cycles=cycles,
        stabilised=stabilised,
        step_error=step_error,
    )


def _unfolded(replay: Replay, land: Land) -> Replay:
    """Return the whole of a joint that a mirror plane cuts."""
    for axis in (0, 1):
        if (land.x, land.y)[axis][0] < 0:
            replay = replace(
                replay,
                mesh=replay.mesh.with_image(axis),
                element_energies=np.tile(replay.element_energies, 2),
                element_creep_strains=np.tile(replay.element_creep_strains, 2),
            )
    return replay


def _survey(problem: LandProblem, resolution: LandResolution) -> dict[Land, float]:
    """Return the energies of the distinct joints that can fail, or any energy for a lone one."""
    lands = list(distinct_lands(problem, resolution))
    energies = np.ones(len(lands))
    if sum(land.can_fail for land in lands) > 1:
        part = MountedPart(problem, resolution)
        states, _ = _last_cycle(part, half_as_many_steps(problem, resolution, 1), resolution)
        energies = part.average(np.sum([state.work for state in states[1:]], axis=0))
    return {
        land: each for land, each in zip(lands, energies.tolist(), strict=True) if land.can_fail
    }


def _last_cycle(
    part: MountedPart,
    steps: Sequence[TimeStep],
    resolution: LandResolution,
    progress: Progress = lambda done: None,
    *,
    stop_early: bool = True,
) -> tuple[list[State], bool]:
    """Return the last cycle's states, after the one that it starts from, and if it is stable."""
    states: list[State] = []
    energy, stabilised = 0.0, False
    start, second_order = part.start_temperature, resolution.second_order
    marched = march(part, part.load, steps, start_temperature=start, second_order=second_order)
    for number, state in enumerate(marched):
        progress(1 - 1 / (1 + number / 50))
        states = [states[-1], state] if states and states[-1].step.ends_cycle else [*states, state]
        if state.step.ends_cycle:
            before, energy = energy, sum(part.average(each.work)[-1] for each in states[1:])
            stabilised = is_stable(state.step.cycle, energy, before)
            if stabilised and stop_early:
                break
    return states, stabilised
