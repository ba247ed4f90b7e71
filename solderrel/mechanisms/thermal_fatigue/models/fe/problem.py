"""From a part and the catalog's rules to the geometry and materials that finite elements take."""

from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch
from solderrel.design.assembly import Point
from solderrel.engine.cycles import Cycles
from solderrel.errors import InputError
from solderrel.fe.lands.solution import LandSolution
from solderrel.fe.parallel import AnyProblem, AnySolution
from solderrel.fe.problem import BallProblem, Trapezoid
from solderrel.mechanisms.thermal_fatigue.models.fe.ball_problem import BALL_FAMILIES, ball_problem
from solderrel.mechanisms.thermal_fatigue.models.fe.land_problem import LAND_FAMILIES, land_problem

FAMILIES = (*BALL_FAMILIES, *LAND_FAMILIES)

_SHORTEST_RAMP = 1.0


def build_problem(
    parts: PartBatch, cycle: Trapezoid, positions: Sequence[Point] = ()
) -> AnyProblem:
    """Return the problem of a batch's one case, or refuse it through the batch."""
    if parts.switched_on("underfill"):
        parts.refuse("finite elements do not model underfill")
    if parts.switched_on("mirrored"):
        parts.refuse("finite elements do not model back-to-back parts")
    if parts.given("joint.height") and not parts.given("joint.standoff"):
        parts.warn("unused-input", "To set the height of the meshed joint, give joint.standoff.")
    build = land_problem if parts.family in LAND_FAMILIES else ball_problem
    try:
        return build(parts, cycle, positions)
    except InputError as error:
        parts.refuse(str(error).rstrip("."))


def crack_of(problem: AnyProblem, solution: AnySolution) -> tuple[float, float]:
    """Return the energy [Pa] and the length [m] that a life law takes."""
    if isinstance(solution, LandSolution):
        return solution.path_energy, sum(solution.critical.crack_lengths)
    assert isinstance(problem, BallProblem)
    return solution.energy, (problem.package, problem.board)[solution.layer].pad_diameter


def cycle_of(parts: PartBatch, cycles: Cycles, column: int) -> Trapezoid:
    """Return one load of a batch's one case."""

    def at(values: Real) -> float:
        return float(np.asarray(values)[0, column])

    if abs(at(cycles.part_swing) - at(cycles.board_swing)) > 1e-6:
        parts.refuse("finite elements hold part and board at one temperature: no power cycling")
    return Trapezoid(
        cold=at(cycles.cold),
        hot=at(cycles.hot),
        ramp=max(at(cycles.ramp), _SHORTEST_RAMP),
        hot_dwell=at(cycles.hot_dwell),
        cold_dwell=at(cycles.cold_dwell),
    )
