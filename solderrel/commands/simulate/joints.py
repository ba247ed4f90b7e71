"""What a run found in a part's joints, for balls and for lands."""

from collections.abc import Iterable

import numpy as np

from solderrel.fe import solution as balls
from solderrel.fe.lands import solution as lands
from solderrel.fe.lands.problem import LandProblem
from solderrel.fe.meshed_solder import BOARD_LAYER, PACKAGE_LAYER, WHOLE_JOINT
from solderrel.fe.parallel import AnyProblem, AnySolution
from solderrel.fe.problem import BallProblem
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import MM, MPA

SIDES = {PACKAGE_LAYER: "package", BOARD_LAYER: "board"}


@frozen
class CriticalJoint:
    """Positions are from the centre of the joints. Its mirror images are as critical."""

    x_mm: float
    y_mm: float
    neutral_distance_mm: float
    side: str
    under_die: bool | None
    """None where the die is not a smaller part of the body."""


@frozen
class Energies:
    package_layer: float
    board_layer: float
    whole_joint: float


@frozen
class LandEnergies(Energies):
    """The two layers are the halves of the solder under the land."""

    under: float
    fillet: float | None
    crack_path: float


@frozen
class NumericalError:
    """Relative errors of the energy, and the root of the sum of their squares."""

    mesh: float
    time_steps: float
    reduction: float
    total: float


@frozen
class JointEnergy:
    x_mm: float
    y_mm: float
    relative_energy: float


@frozen
class Findings:
    critical: CriticalJoint
    energies: Energies
    error: NumericalError
    joints: tuple[JointEnergy, ...]
    notices: tuple[Notice, ...] = ()


def findings(problem: AnyProblem, solution: AnySolution) -> Findings:
    if isinstance(problem, LandProblem) and isinstance(solution, lands.LandSolution):
        return _of_lands(problem, solution)
    assert isinstance(problem, BallProblem)
    assert isinstance(solution, balls.Solution)
    return _of_balls(problem, solution)


def _of_balls(problem: BallProblem, solution: balls.Solution) -> Findings:
    point, package = solution.positions[solution.critical], problem.package
    has_die = any(region.size != package.size for one in package.layers for region in one.regions)
    under_die = package.stack_at(*point) == package.stack_at(0, 0) if has_die else None
    layers = solution.joint_energies[:, :WHOLE_JOINT].max(axis=1)
    shares = layers / max(layers.max(), np.finfo(float).tiny)
    left_out = len(problem.positions) - len(solution.positions)
    imposed = Notice(
        "symmetry-imposed",
        f"The array is too large to solve whole, so {left_out} joints that have no mirror "
        "image were left out. Their neighbours take a little more than they really do.",
    )
    return Findings(
        _critical(point, solution.layer, under_die),
        Energies(*(solution.replay.energies / MPA).tolist()),
        _error(balls.MESH_ERROR, solution.step_error or 0.0, solution.reduction_error),
        tuple(map(_joint, solution.positions, shares.tolist())),
        (imposed,) if left_out else (),
    )


def _of_lands(problem: LandProblem, solution: lands.LandSolution) -> Findings:
    land, die = solution.critical, problem.die
    under_die = bool((2 * np.array(land.centre) <= die).all()) if die else None
    package, board, whole, under, fillet, path = (solution.replay.energies / MPA).tolist()
    mesh, reduction = lands.mesh_errors(problem)
    return Findings(
        _critical(land.centre, PACKAGE_LAYER if package >= board else BOARD_LAYER, under_die),
        LandEnergies(package, board, whole, under, fillet if land.crack_lengths[1] else None, path),
        _error(mesh, solution.step_error or 0.0, reduction),
        tuple(
            _joint(np.mean(image, axis=1), share)
            for each, share in solution.relative_energies.items()
            for image in each.images
        ),
    )


def _critical(point: Iterable[float], layer: int, under_die: bool | None) -> CriticalJoint:
    x, y = _in_mm(point)
    return CriticalJoint(x, y, float(np.hypot(x, y)), SIDES[layer], under_die)


def _error(mesh: float, time_steps: float, reduction: float) -> NumericalError:
    total = float(np.linalg.norm([mesh, time_steps, reduction]))
    return NumericalError(mesh, time_steps, reduction, total)


def _joint(point: Iterable[float], share: float) -> JointEnergy:
    x, y = _in_mm(point)
    return JointEnergy(x, y, share)


def _in_mm(point: Iterable[float]) -> list[float]:
    return [round(float(each) / MM, 6) + 0.0 for each in point]
