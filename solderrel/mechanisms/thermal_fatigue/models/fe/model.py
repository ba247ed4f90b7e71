"""The model ``fe``: a life from the energy that the project's own finite elements find."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from solderrel.catalog.batch import MixedBatch, PartBatch
from solderrel.catalog.constant_sets import CREEP_LAWS
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules.stacks import is_solid
from solderrel.design.assembly import Point
from solderrel.design.inputs import Inputs
from solderrel.design.load import Load
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import range_factors
from solderrel.engine.lives import Lives, LoopOutline, Model, Step, Validation
from solderrel.fe.integration import NotConvergedError
from solderrel.fe.parallel import AnyProblem, AnySolution, solve_any
from solderrel.fe.solution import MESH_ERROR
from solderrel.mechanisms.thermal_fatigue.alloys import alloy_constants
from solderrel.mechanisms.thermal_fatigue.models.fe.land_problem import LAND_FAMILIES
from solderrel.mechanisms.thermal_fatigue.models.fe.life_law import shipped
from solderrel.mechanisms.thermal_fatigue.models.fe.materials import creep_constants
from solderrel.mechanisms.thermal_fatigue.models.fe.problem import (
    FAMILIES,
    build_problem,
    crack_of,
    cycle_of,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import (
    shipped as default_fit,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.ranges import (
    is_of_a_tested_construction,
)
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.notices import Topic
from solderrel.units import LENGTH, STRESS, ZERO_CELSIUS

MOST_SIMULATIONS = 100
"""Cases times loads in one request. Each takes seconds."""
NOT_CONVERGED = "the finite elements did not converge; check its dimensions and materials"

_COLDEST_TESTED, _HOTTEST_TESTED = ZERO_CELSIUS - 55.001, ZERO_CELSIUS + 125.001
_BLIND_SPOTS = {
    "ceramic-bga": "On a board that is free to bend, this energy hardly grows with the body, but "
    "measured lives fall. Above about 20 mm the life is likely too long; compare with predict.",
    "flip-chip-bga": "A lid or stiffener is meshed only if it is among the part's layers. With a "
    "bare die, this energy hardly changes with die or board, but measured lives do.",
}
_LAND_LEVEL = (
    "the life law for lands takes its level from ceramic carriers alone, in two sources, and most "
    "of their joints' sizes had to be assumed"
)
_MOULDED_LEVEL = (
    "the life law for lands under a moulded body takes its level from moulded ball arrays, the "
    "only tests at such small energies"
)
_OF_A_BALL = ("W: worst layer's mean", "that layer's mean", "a: the pad at that layer")
_OF_A_LAND = ("W: mean on the crack's path", "mean under the land", "under it, and the fillet")

Solver = Callable[[AnyProblem], AnySolution]


@lru_cache(maxsize=MOST_SIMULATIONS)
def remembered_solution(problem: AnyProblem) -> AnySolution:
    return solve_any(problem)


def problems_of(
    parts: PartBatch, cycles: Cycles, positions: Sequence[Point] = ()
) -> list[AnyProblem]:
    """Return a problem for each load. A batch of several cases is first parted into single ones."""
    arrays = [given.value for given in parts.inputs.values()] + list(vars(cycles).values())
    count = max(len(array) for array in arrays if isinstance(array, np.ndarray))
    if count * len(cycles.names) > MOST_SIMULATIONS:
        parts.refuse(
            f"this would take {count * len(cycles.names):,} simulations, and fe runs at most "
            f"{MOST_SIMULATIONS} at a time"
        )
    if count > 1:
        raise MixedBatch(np.arange(count) == 0)
    loads = range(len(cycles.names))
    return [build_problem(parts, cycle_of(parts, cycles, load), positions) for load in loads]


def planned(
    inputs: Inputs, load: Load, catalog: Catalog, positions: Sequence[Point] = ()
) -> tuple[Outcome, AnyProblem | None]:
    """Build a part's problem under the checks that every model gets, without solving it."""
    problems: list[AnyProblem] = []

    def build(parts: PartBatch, cycles: Cycles) -> Lives:
        problems.extend(problems_of(parts, cycles, positions))
        return Lives(np.full((1, 1), np.inf), 1.0, 1.0, Validation(False, 0))

    builder = replace(MODEL, evaluate=build)
    (outcome,) = run_model(builder, inputs, Cycles.of([load]), catalog)
    return outcome, problems[0] if outcome.lives else None


def evaluate(
    parts: PartBatch,
    cycles: Cycles,
    *,
    positions: Sequence[Point] = (),
    solver: Solver = remembered_solution,
) -> Lives:
    usual = alloy_constants(parts, "fe", *CREEP_LAWS)
    problems = problems_of(parts, cycles, positions)
    is_on_lands = parts.family in LAND_FAMILIES
    fit, creep = shipped("lands" if is_on_lands else "balls"), creep_constants(parts)
    is_moulded_land = parts.family in ("qfn", "lga") and not is_solid(parts)
    if is_moulded_land:
        fit = shipped("balls").for_moulded_lands()
    if creep.library or creep.name not in fit.laws:
        fitted = usual.name if usual.name in fit.laws else " or ".join(fit.laws)
        parts.refuse(f"its life law holds for the built-in {fitted} alone")
    try:
        solutions = [solver(problem) for problem in problems]
    except NotConvergedError:
        parts.refuse(NOT_CONVERGED)

    law = fit.laws[creep.name]
    energy, crack = np.transpose([[*map(crack_of, problems, solutions)]], (2, 0, 1))
    creep_strain = np.array([[solution.creep_strain for solution in solutions]])
    life = law.cycles(energy=energy, crack_length=crack, swing=cycles.swing)

    warn_of_unsettled(parts, solutions)
    if parts.family in _BLIND_SPOTS:
        parts.warn("weak-trend", _BLIND_SPOTS[parts.family])
    parts.warn(
        "outside-range",
        f"Its energy is outside the {law.least_energy_mpa:.2g} to {law.most_energy_mpa:.2g} MPa "
        "that the life law was fitted on.",
        law.distance(energy) > MESH_ERROR,
        topic=Topic.OUTSIDE_FIT,
    )
    parts.warn(
        "outside-range",
        "The tests behind fe stay within -55 to 125 C. Beyond them, glass transitions, ageing and "
        "brittleness, which it leaves out, shorten life.",
        (cycles.cold < _COLDEST_TESTED) | (cycles.hot > _HOTTEST_TESTED),
        topic=Topic.OUTSIDE_FIT,
    )
    tests = fit.tests_by_family.get(parts.family, 0)
    is_covered = is_on_lands or is_of_a_tested_construction(parts, default_fit().record)
    error = fit.deviation(
        law, parts.family if is_covered else "", energy=energy, swing=cycles.swing
    )
    note = "chamber tests, each predicted with its source left out of the fit"
    of_energy, of_strain, of_crack = _OF_A_LAND if is_on_lands else _OF_A_BALL
    steps = [
        Step("energy_mpa", "Energy density per cycle", of_energy, energy, STRESS),
        Step("creep_strain", "Creep strain per cycle", of_strain, creep_strain),
        Step("crack_length_mm", "Crack length", of_crack, crack, LENGTH),
        Step("part_cycles", "Characteristic life of the part", law.formula, life),
    ]
    note = note if is_covered else "its construction is not among the tested ones"
    note = note if tests else "no measured life is behind it"
    if is_on_lands:
        note = _MOULDED_LEVEL if is_moulded_land else _LAND_LEVEL
        parts.warn("thin-evidence", f"Trust its ratios more than its life: {note}.")
    validation = Validation(tests > 0 and is_covered and not is_on_lands, tests, note)
    return Lives(life, *range_factors(error), validation, steps, partial(_loops, solutions))


def warn_of_unsettled(parts: PartBatch, solutions: Sequence[AnySolution]) -> None:
    parts.warn(
        "not-stabilised",
        "The energy per cycle was still changing when the simulation stopped. Small cycles "
        "settle slowly, and mostly to less energy, so the life is likely too short.",
        np.array([[not solution.stabilised for solution in solutions]]),
    )


def _loops(solutions: Sequence[AnySolution]) -> list[LoopOutline]:
    def stacked(curves: list[np.ndarray]) -> np.ndarray:
        longest = max(map(len, curves))
        return np.array([[np.pad(curve, (0, longest - len(curve)), "edge") for curve in curves]])

    strains = [each.replay.shear_strains[:, each.layer] for each in solutions]
    stresses = [each.replay.shear_stresses[:, each.layer] for each in solutions]
    return [LoopOutline("mean of the worst layer", stacked(strains), stacked(stresses))]


MODEL = Model(
    name="fe",
    title="Three-dimensional finite elements, with a life law fitted to their energy",
    source="this project",
    validated_range="plastic, flip-chip, ceramic and wafer-level arrays in SAC and tin-lead, "
    "in chamber cycles of 100 to 180 K",
    range_basis="90 % of its errors on published tests, each source left out of the fit in turn",
    evaluate=evaluate,
    families=FAMILIES,
    tested_alloys=("SnPb", "SAC305", "SAC387", "SAC405"),
)
