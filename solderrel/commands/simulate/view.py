"""The result of ``simulate``."""

from collections.abc import Iterator

from solderrel.commands.simulate.analysis import Simulation, SimulationRun
from solderrel.commands.simulate.joints import CriticalJoint, LandEnergies
from solderrel.commands.simulate.plots import plots
from solderrel.fe.lands.solution import LandSolution
from solderrel.fe.problem import BallProblem
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Plot,
    Report,
    Table,
    Text,
)
from solderrel.units import LENGTH, MM
from solderrel.words import MISSING, count, number, percent, some_of

MOST_RUNS_DRAWN = 4

_SYMMETRIES = {
    "none": "no symmetry, so all were solved",
    "half": "half solved, by symmetry",
    "quarter": "a quarter solved, by symmetry",
    "eighth": "an eighth solved, by symmetry",
}
_OWN_ENERGY = (
    "This energy belongs to this mesh and averaging layer. Never put it into another author's "
    "life constants."
)


def report(simulation: Simulation) -> Report:
    return Report(
        title="Finite-element simulation",
        data=simulation,
        blocks=lambda: _blocks(simulation),
        rows=lambda: map(_row, simulation.runs),
        plots=lambda: _plots(simulation),
    )


def title_of(run: SimulationRun, simulation: Simulation) -> str:
    several_files = len({each.source for each in simulation.runs}) > 1
    return f"{run.ref}{f' of {run.source}' if several_files else ''} under {run.load}"


def _blocks(simulation: Simulation) -> Iterator[Block]:
    runs, worst = simulation.runs, simulation.worst
    if len(runs) > 1:
        yield _summary(simulation)
    yield Heading(f"{'Most energy: ' if len(runs) > 1 else ''}{title_of(worst, simulation)}")
    yield _facts(worst)
    assumed = [key for key, given in worst.inputs.items() if given.origin == "default"]
    if assumed := [key for key in assumed if key != "beta"]:
        yield Text(f"Assumed: {', '.join(assumed)}. The JSON lists every input.", "quiet")
    yield Text(_OWN_ENERGY, "quiet")

    refs_by_warning: dict[str, dict[str, None]] = {}
    for run in runs:
        for notice in run.warnings:
            refs_by_warning.setdefault(notice.message, {})[run.ref] = None
    warnings = [
        *(notice.message for notice in simulation.warnings),
        *(f"{some_of(list(refs))}: {message}" for message, refs in refs_by_warning.items()),
        *(f"{part.ref} was not simulated: {part.reason}." for part in simulation.skipped),
    ]
    if warnings:
        yield Heading("Warnings")
        yield Bullets(warnings, "warning")


def _summary(simulation: Simulation) -> Table:
    several_files = len({run.source for run in simulation.runs}) > 1
    return Table(
        [
            "Part",
            "Load",
            Column("Energy,\nMPa"),
            Column("Creep\nstrain"),
            Column("Cycles to\n63.2 %"),
            "Side",
            "Stable",
        ],
        [
            [
                f"{run.source} {run.ref}" if several_files else run.ref,
                run.load,
                number(run.energy_mpa),
                number(run.creep_strain),
                number(run.characteristic_cycles),
                run.critical_joint.side,
                "yes" if run.stabilised else "no",
            ]
            for run in simulation.runs
        ],
    )


def _facts(run: SimulationRun) -> Facts:
    error = run.numerical_error
    settled = "stable after" if run.stabilised else "NOT stabilised in"
    return Facts(
        [
            ("Part", f"{run.label} in {run.solder}"),
            (
                "Array" if isinstance(run.problem, BallProblem) else "Lands",
                f"{count(len(run.joints), 'joint')}; {_SYMMETRIES[run.symmetry]}",
            ),
            ("Critical joint", _place(run.critical_joint)),
            *(_of_balls(run) if isinstance(run.problem, BallProblem) else _of_land(run)),
            ("Cycle", f"{settled} {count(run.cycles_simulated, 'cycle')}"),
            (
                "Numerical error",
                f"about {percent(error.total, 1)}: mesh {percent(error.mesh, 1)}, time steps "
                f"{percent(error.time_steps, 1)}, reduction {percent(error.reduction, 1)}",
            ),
            ("Part's life (63.2 %)", _life(run)),
        ]
    )


def _of_balls(run: SimulationRun) -> list[tuple[str, str]]:
    assert isinstance(run.problem, BallProblem)
    joint, energies = run.critical_joint, run.energies_mpa
    layer = LENGTH.format(run.problem.averaging_layer)
    return [
        ("Critical layer", f"{layer} of solder on the {joint.side} side"),
        ("Energy per cycle", f"{number(run.energy_mpa)} MPa in that layer"),
        (
            "Elsewhere in it",
            f"{number(min(energies.package_layer, energies.board_layer))} MPa on the other "
            f"side, {number(energies.whole_joint)} MPa over all",
        ),
        ("Creep per cycle", f"{number(run.creep_strain)} equivalent strain in that layer"),
    ]


def _of_land(run: SimulationRun) -> list[tuple[str, str]]:
    energies, solution = run.energies_mpa, run.solution
    assert isinstance(energies, LandEnergies)
    assert isinstance(solution, LandSolution)
    under, throat = (f"{number(length / MM)} mm" for length in solution.critical.crack_lengths)
    path, elsewhere = f"{under} under the land", f"{number(energies.whole_joint)} MPa over all"
    if energies.fillet is not None:
        path += f", then {throat} through the fillet"
        elsewhere = f"{number(energies.fillet)} MPa through the fillet, {elsewhere}"
    return [
        ("Energy per cycle", f"{number(energies.under)} MPa under the land"),
        ("Elsewhere in it", elsewhere),
        ("Crack's path", path),
        ("Energy on that path", f"{number(energies.crack_path)} MPa, which sets the life"),
        ("Creep per cycle", f"{number(run.creep_strain)} equivalent strain under the land"),
    ]


def _place(joint: CriticalJoint) -> str:
    die = {True: ", under the die", False: ", outside the die", None: ""}[joint.under_die]
    return f"x = {joint.x_mm:.4g}, y = {joint.y_mm:.4g} mm from the centre{die}"


def _life(run: SimulationRun) -> str:
    cycles, factors = run.characteristic_cycles, run.range_factors
    if cycles is None or factors is None:
        return MISSING
    low, high = (number(cycles * factor, 2) for factor in (factors.low, factors.high))
    return f"{number(cycles)} cycles; 90 % range {low} to {high}"


def _row(run: SimulationRun) -> dict[str, object]:
    names = ("source", "ref", "load", "family", "solder", "energy_mpa", "creep_strain")
    factors = run.range_factors
    return {
        **{name: getattr(run, name) for name in names},
        "characteristic_cycles": run.characteristic_cycles,
        "range_low": factors and factors.low,
        "range_high": factors and factors.high,
        **vars(run.critical_joint),
        "stabilised": run.stabilised,
        "cycles_simulated": run.cycles_simulated,
        "numerical_error": run.numerical_error.total,
        "warnings": [notice.code for notice in run.warnings],
        "crack_path_energy_mpa": getattr(run.energies_mpa, "crack_path", None),
    }


def _plots(simulation: Simulation) -> Iterator[Plot]:
    distinct = {run.problem: run for run in reversed(simulation.runs)}.values()
    for run in sorted(distinct, key=lambda run: -run.energy_mpa)[:MOST_RUNS_DRAWN]:
        yield from plots(run, title_of(run, simulation))
