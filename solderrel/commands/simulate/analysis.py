"""What do finite elements say about a ball array?"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import Input, Inputs, ShownInput
from solderrel.design.load import Load
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.shown import Range
from solderrel.engine.working import Working
from solderrel.errors import InputError
from solderrel.fe.integration import NotConvergedError
from solderrel.fe.joint import BOARD_LAYER, PACKAGE_LAYER, WHOLE_JOINT
from solderrel.fe.parallel import solve_all
from solderrel.fe.problem import Problem
from solderrel.fe.solution import MESH_ERROR, Progress, Solution
from solderrel.mechanisms.thermal_fatigue.anchoring import anchor_for
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe
from solderrel.mechanisms.thermal_fatigue.models.fe.problem import FAMILIES
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.notices import Notice
from solderrel.units import MM, MPA

SIDES = {PACKAGE_LAYER: "package", BOARD_LAYER: "board"}


@dataclass(frozen=True)
class CriticalJoint:
    """Positions are from the centre of the joints. Its mirror images are as critical."""

    x_mm: float
    y_mm: float
    neutral_distance_mm: float
    side: str
    under_die: bool | None
    """None where the die is not a smaller part of the body."""


@dataclass(frozen=True)
class Energies:
    package_layer: float
    board_layer: float
    whole_joint: float


@dataclass(frozen=True)
class NumericalError:
    """Relative errors of the energy, and the root of the sum of their squares."""

    mesh: float
    time_steps: float
    reduction: float
    total: float


@dataclass(frozen=True)
class JointEnergy:
    x_mm: float
    y_mm: float
    relative_energy: float


@dataclass(frozen=True)
class Run:
    """One part under one load."""

    source: str
    ref: str
    load: str
    family: str
    solder: str
    energy_mpa: float
    creep_strain: float
    characteristic_cycles: float | None
    range_factors: Range | None
    critical_joint: CriticalJoint
    energies_mpa: Energies
    stabilised: bool
    cycles_simulated: int
    numerical_error: NumericalError
    symmetry: str
    warnings: tuple[Notice, ...]
    inputs: dict[str, ShownInput]
    joints: tuple[JointEnergy, ...]
    problem: Problem = field(repr=False)
    solution: Solution = field(repr=False)


@dataclass(frozen=True)
class Simulation:
    """The first five fields are those of the run with the most energy."""

    ref: str
    energy_mpa: float
    creep_strain: float
    characteristic_cycles: float | None
    critical_joint: CriticalJoint
    runs: tuple[Run, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]

    @property
    def worst(self) -> Run:
        return max(self.runs, key=lambda run: run.energy_mpa)


@dataclass(frozen=True)
class _Plan:
    source: str
    part: Part
    inputs: Inputs
    load: Load
    problem: Problem
    outcome: Outcome


def simulate(
    assemblies: Sequence[Assembly],
    refs: Sequence[str] = (),
    catalog: Catalog = BUILT_IN,
    *,
    jobs: int | None = 1,
    progress: Progress = lambda done: None,
) -> Simulation:
    """Simulate the named parts, or else every ball array, under each load of each assembly.

    ``jobs`` is the number of processes; None suits it to the machine.
    """
    plans: list[_Plan] = []
    skipped = []
    for assembly in assemblies:
        loads = _loads(assembly)
        for part in _chosen_parts(assembly, refs, catalog):
            try:
                plans += [_plan(assembly, part, load, catalog) for load in loads]
            except InputError as error:
                if refs:
                    raise
                skipped.append((part, error))
            if len({plan.problem for plan in plans}) > fe.MOST_SIMULATIONS:
                raise InputError(
                    f"this would take more than {fe.MOST_SIMULATIONS} simulations",
                    "Name fewer parts with --part, or give fewer loads.",
                )
    if not plans:
        raise InputError.of(problem for _, error in skipped for problem in error.problems)

    try:
        solutions = solve_all([plan.problem for plan in plans], jobs=jobs, progress=progress)
    except NotConvergedError:
        raise InputError(fe.NOT_CONVERGED, "Simulate the parts one by one to find it.") from None
    runs = tuple(_run(plan, solutions, catalog) for plan in plans)
    worst = max(runs, key=lambda run: run.energy_mpa)
    return Simulation(
        worst.ref,
        worst.energy_mpa,
        worst.creep_strain,
        worst.characteristic_cycles,
        worst.critical_joint,
        runs,
        tuple(Skipped(part.ref, "unassessed", error.problems[0].cause) for part, error in skipped),
        tuple(dict.fromkeys(notice for assembly in assemblies for notice in assembly.notices)),
    )


def _loads(assembly: Assembly) -> list[Load]:
    loads = [load for load in assembly.loads if load.swing > 0]
    if not loads:
        raise InputError(
            "has no load that changes the temperature",
            "Add a [[load]], or give --env NAME, --profile FILE or --log FILE.",
            file=assembly.source,
        )
    return loads


def _chosen_parts(assembly: Assembly, refs: Sequence[str], catalog: Catalog) -> list[Part]:
    def family(part: Part) -> str:
        return str(inputs_of(assembly, part, catalog)["family"].value)

    takes = f"Finite elements take the families {', '.join(FAMILIES)}; for others, use predict."
    parts = list({part.ref: part for part in map(assembly.part, refs)}.values())
    for part in parts:
        if family(part) not in FAMILIES:
            raise InputError(
                f"is of the family {family(part)}", takes, file=assembly.source, place=part.ref
            )
    parts = parts or [part for part in assembly.parts if family(part) in FAMILIES]
    if not parts:
        raise InputError("has no ball array to simulate", takes, file=assembly.source)
    return parts


def _plan(assembly: Assembly, part: Part, load: Load, catalog: Catalog) -> _Plan:
    inputs = inputs_of(assembly, part, catalog) | {"model": Input(fe.MODEL.name)}
    outcome, problem = fe.planned(inputs, load, catalog, part.joint_positions)
    if outcome.lives is None or problem is None:
        raise InputError(outcome.refusal, file=assembly.source, place=part.ref)
    return _Plan(assembly.source, part, inputs, load, problem, outcome)


def _with_life(
    plan: _Plan, solutions: dict[Problem, Solution], catalog: Catalog
) -> tuple[Outcome, str]:
    """Return the outcome of the model ``fe``, or else the plan's with why it has no life."""

    def solver(problem: Problem) -> Solution:
        return solutions.get(problem) or fe.remembered_solution(problem)

    positions = plan.part.joint_positions
    model = replace(fe.MODEL, evaluate=partial(fe.evaluate, positions=positions, solver=solver))
    (outcome,) = run_model(model, plan.inputs, Cycles.of([plan.load]), catalog)
    if outcome.lives and (anchor := anchor_for(model, plan.inputs, catalog)):
        outcome = anchor.applied_to(outcome)
    if outcome.lives is None:
        fe.warn_of_unsettled(plan.outcome.parts, [solutions[plan.problem]])
        return plan.outcome, outcome.refusal
    return outcome, ""


def _run(plan: _Plan, solutions: dict[Problem, Solution], catalog: Catalog) -> Run:
    problem, solution = plan.problem, solutions[plan.problem]
    outcome, refusal = _with_life(plan, solutions, catalog)
    working, lives = Working(plan.inputs, outcome), outcome.lives
    assert lives is not None
    cycles, low, high = (
        float(working.by_load(one)[0]) for one in (lives.cycles, lives.low, lives.high)
    )
    errors = (MESH_ERROR, solution.step_error or 0.0, solution.reduction_error)
    layers = solution.joint_energies[:, :WHOLE_JOINT].max(axis=1)
    shares = layers / max(layers.max(), np.finfo(float).tiny)
    return Run(
        source=plan.source,
        ref=plan.part.ref,
        load=plan.load.name,
        family=outcome.parts.family,
        solder=outcome.parts.solder.name,
        energy_mpa=solution.energy / MPA,
        creep_strain=solution.creep_strain,
        characteristic_cycles=None if refusal else cycles,
        range_factors=None if refusal else Range(low, high),
        critical_joint=_critical_joint(problem, solution),
        energies_mpa=Energies(*(solution.replay.energies / MPA).tolist()),
        stabilised=solution.stabilised,
        cycles_simulated=solution.cycles,
        numerical_error=NumericalError(*errors, total=float(np.linalg.norm(errors))),
        symmetry=solution.symmetry,
        warnings=(*_notices(plan, solution, refusal), *working.notices()),
        inputs=working.shown_inputs(),
        joints=tuple(
            JointEnergy(x, y, share)
            for (x, y), share in zip(_in_mm(solution.positions), shares.tolist(), strict=True)
        ),
        problem=problem,
        solution=solution,
    )


def _critical_joint(problem: Problem, solution: Solution) -> CriticalJoint:
    point = solution.positions[solution.critical]
    package = problem.package
    has_die = any(region.size != package.size for one in package.layers for region in one.regions)
    ((x, y),) = _in_mm(point[None])
    return CriticalJoint(
        x,
        y,
        float(np.hypot(x, y)),
        SIDES[solution.layer],
        package.stack_at(*point) == package.stack_at(0, 0) if has_die else None,
    )


def _notices(plan: _Plan, solution: Solution, refusal: str) -> Iterator[Notice]:
    yield from plan.part.notices
    if refusal:
        yield Notice("no-life", f"There is no life: {refusal}.")
    if left_out := len(plan.problem.positions) - len(solution.positions):
        yield Notice(
            "symmetry-imposed",
            f"The array is too large to solve whole, so {left_out} joints that have no mirror "
            "image were left out. Their neighbours take a little more than they really do.",
        )


def _in_mm(points: np.ndarray) -> list[list[float]]:
    return ((points / MM).round(6) + 0.0).tolist()
