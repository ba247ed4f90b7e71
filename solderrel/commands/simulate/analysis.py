"""What do finite elements say about a part's joints?"""

from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from functools import partial

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.commands.simulate.joints import (
    CriticalJoint,
    Energies,
    JointEnergy,
    NumericalError,
    findings,
)
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.families import family_words
from solderrel.design.inputs import Input, Inputs, ShownInput
from solderrel.design.load import Load
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.shown import Range
from solderrel.engine.working import Working
from solderrel.errors import InputError
from solderrel.fe.integration import NotConvergedError
from solderrel.fe.parallel import AnyProblem, AnySolution, solve_all
from solderrel.fe.progress import Progress
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.anchoring import anchor_for
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe
from solderrel.mechanisms.thermal_fatigue.models.fe.ball_problem import BALL_FAMILIES
from solderrel.mechanisms.thermal_fatigue.models.fe.problem import FAMILIES
from solderrel.mechanisms.thermal_fatigue.parts import inputs_of
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.notices import Notice
from solderrel.units import MPA


@frozen
class SimulationRun:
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
    label: str = field(repr=False)
    problem: AnyProblem = field(repr=False)
    solution: AnySolution = field(repr=False)


@frozen
class Simulation:
    """The first five fields are those of the run with the most energy."""

    ref: str
    energy_mpa: float
    creep_strain: float
    characteristic_cycles: float | None
    critical_joint: CriticalJoint
    runs: tuple[SimulationRun, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]

    @property
    def worst(self) -> SimulationRun:
        return max(self.runs, key=lambda run: run.energy_mpa)


@frozen
class _Plan:
    source: str
    part: Part
    inputs: Inputs
    load: Load
    problem: AnyProblem
    outcome: Outcome


def simulate(
    assemblies: Sequence[Assembly],
    refs: Sequence[str] = (),
    catalog: Catalog = BUILT_IN,
    *,
    jobs: int | None = 1,
    progress: Progress = lambda done: None,
) -> Simulation:
    """Simulate the named parts under each load of each assembly.

    With none named, that is every ball array, or if it has none, every part on lands.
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
    if any(phase.counts_each_part for phase in assembly.phases):
        raise InputError(
            "each part has cycles of its own under this mission, and a simulation takes one cycle",
            'Give it, as in --env "20..80 C, 1/day"; "solderrel profile" shows a part\'s worst.',
            file=assembly.source,
        )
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
    for families in (BALL_FAMILIES, FAMILIES):
        parts = parts or [part for part in assembly.parts if family(part) in families]
    if not parts:
        raise InputError(
            "has no ball array or leadless part to simulate", takes, file=assembly.source
        )
    return parts


def _plan(assembly: Assembly, part: Part, load: Load, catalog: Catalog) -> _Plan:
    inputs = inputs_of(assembly, part, catalog) | {"model": Input(fe.MODEL.name)}
    outcome, problem = fe.planned(inputs, load, catalog, part.joint_positions)
    if outcome.lives is None or problem is None:
        raise InputError(outcome.refusal, file=assembly.source, place=part.ref)
    return _Plan(assembly.source, part, inputs, load, problem, outcome)


def _with_life(
    plan: _Plan, solutions: dict[AnyProblem, AnySolution], catalog: Catalog
) -> tuple[Outcome, str]:
    """Return the outcome of the model ``fe``, or else the plan's with why it has no life."""

    def solver(problem: AnyProblem) -> AnySolution:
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


def _run(plan: _Plan, solutions: dict[AnyProblem, AnySolution], catalog: Catalog) -> SimulationRun:
    problem, solution = plan.problem, solutions[plan.problem]
    outcome, refusal = _with_life(plan, solutions, catalog)
    working, lives = Working(plan.inputs, outcome), outcome.lives
    assert lives is not None
    cycles, low, high = (
        float(working.by_load(one)[0]) for one in (lives.cycles, lives.low, lives.high)
    )
    found = findings(problem, solution)
    return SimulationRun(
        source=plan.source,
        ref=plan.part.ref,
        load=plan.load.name,
        family=outcome.parts.family,
        solder=outcome.parts.solder.name,
        energy_mpa=solution.energy / MPA,
        creep_strain=solution.creep_strain,
        characteristic_cycles=None if refusal else cycles,
        range_factors=None if refusal else Range(low, high),
        critical_joint=found.critical,
        energies_mpa=found.energies,
        stabilised=solution.stabilised,
        cycles_simulated=solution.cycles,
        numerical_error=found.error,
        symmetry=solution.symmetry,
        warnings=(*_notices(plan, refusal), *found.notices, *working.notices()),
        inputs=working.shown_inputs(),
        joints=found.joints,
        label=plan.part.label or family_words(outcome.parts.family),
        problem=problem,
        solution=solution,
    )


def _notices(plan: _Plan, refusal: str) -> Iterator[Notice]:
    yield from plan.part.notices
    if refusal:
        yield Notice("no-life", f"There is no life: {refusal}.")
