"""Time steps through thermal cycles: second-order backward differences, and Newton's method."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Protocol

import numpy as np

from solderrel.arrays import Array
from solderrel.fe.integration import (
    CreepResponse,
    Increment,
    NotConvergedError,
    Tangent,
    initial_resistance,
    respond,
)
from solderrel.fe.materials import CreepingSolder
from solderrel.fe.mesh import graded
from solderrel.fe.problem import Cycled
from solderrel.frozen import frozen

Solver = Callable[[Array], Array]

TOLERANCE = 0.01
"""On the error in displacement, in the energy norm, against the solder's elastic shear."""
_STRESS_FLOOR = 1e4
"""Pa. Without it an assembly that is free of stress would never count as converged."""
_MOST_ITERATIONS = 30
_MOST_HALVINGS = 6
_LAST_DWELL_STEP_OVER_FIRST = 1.3**12


class System(Protocol):
    """Anything with solder at weighted points, and linear otherwise."""

    solder: CreepingSolder
    volumes: Array
    size: int

    def strain(self, displacement: Array) -> Array: ...
    def residual(self, displacement: Array, stress: Array) -> Array: ...
    def factorise(self, tangent: Tangent) -> Solver: ...


class Stepping(Protocol):
    """The part of a resolution that sets the time steps."""

    @property
    def ramp_steps(self) -> int: ...
    @property
    def dwell_steps(self) -> int: ...
    @property
    def most_cycles(self) -> int: ...


@frozen(kw_only=True)
class TimeStep:
    time: float
    temperature: float
    """Both at the step's end."""
    cycle: int
    """0 is the first heating and dwell. Each later cycle starts and ends after a hot dwell."""
    after_corner: bool
    ends_cycle: bool = False


@frozen(kw_only=True)
class State:
    step: TimeStep
    displacement: Array
    stress: Array
    creep: Array
    resistance: Array
    work: Array
    """The inelastic energy density that the last step added at each point."""


def schedule(problem: Cycled, resolution: Stepping) -> list[TimeStep]:
    """Return equal steps on the ramps, and growing ones in the dwells, where stress relaxes."""
    cycle, time, start = problem.cycle, 0.0, problem.start_temperature
    ramp = np.linspace(0, 1, resolution.ramp_steps + 1)
    short_ramp = np.linspace(0, 1, max(resolution.ramp_steps // 4, 1) + 1)
    dwell = graded(
        resolution.dwell_steps, _LAST_DWELL_STEP_OVER_FIRST ** (1 / resolution.dwell_steps)
    )
    hot_dwell = (cycle.hot, cycle.hot_dwell, dwell)
    first = [(cycle.hot, cycle.ramp / 2, short_ramp), hot_dwell]
    later = [
        (cycle.cold, cycle.ramp, ramp),
        (cycle.cold, cycle.cold_dwell, dwell),
        (cycle.hot, cycle.ramp, ramp),
        hot_dwell,
    ]
    steps: list[TimeStep] = []
    for number in range(resolution.most_cycles + 1):
        for end, duration, fractions in later if number else first:
            steps += [
                TimeStep(
                    time=time + duration * fraction,
                    temperature=start + (end - start) * fraction,
                    cycle=number,
                    after_corner=index == 0,
                )
                for index, fraction in enumerate(fractions[1:] if duration > 0 else ())
            ]
            time, start = time + duration, end
        steps[-1] = replace(steps[-1], ends_cycle=True)
    return steps


def march(
    system: System,
    load: Callable[[TimeStep], None],
    steps: Iterable[TimeStep],
    *,
    start_temperature: float,
    second_order: bool = True,
) -> Iterator[State]:
    """Yield the state after each step, from rest. ``load`` puts a step's load on the system."""
    before = now = at_rest(system, start_temperature)
    this_cycle: list[Array] = []
    last_cycle: list[Array] = []
    for step in steps:
        repeats = step.cycle >= 2 and len(this_cycle) < len(last_cycle)
        guess = now.displacement + last_cycle[len(this_cycle)] if repeats else None
        try:
            after = _advance(system, load, before, now, step, guess, second_order=second_order)
        except NotConvergedError:
            after = _advance_in_pieces(system, load, now, step)
        this_cycle.append(after.displacement - now.displacement)
        if step.ends_cycle:
            last_cycle, this_cycle = this_cycle, []
        before, now = now, after
        yield now


def at_rest(system: System, temperature: float) -> State:
    shape = system.volumes.shape
    return State(
        step=TimeStep(time=0.0, temperature=temperature, cycle=0, after_corner=True),
        displacement=np.zeros(system.size),
        stress=np.zeros((*shape, 5)),
        creep=np.zeros((*shape, 5)),
        resistance=np.full(shape, initial_resistance(system.solder.creep)),
        work=np.zeros(shape),
    )


def equilibrate(
    system: System, displacement: Array, increment: Increment, tolerance: float = TOLERANCE
) -> tuple[Array, CreepResponse]:
    """Return the displacement and the solder's state in balance, by Newton's method."""

    def evaluate(trial: Array) -> tuple[CreepResponse, Array]:
        response = respond(system.solder, system.strain(trial), increment)
        return response, system.residual(trial, response.stress)

    twice_shear = 2 * system.solder.shear_modulus(increment.temperature)
    response, residual = evaluate(displacement)
    for _ in range(_MOST_ITERATIONS):
        solve = system.factorise(response.tangent)
        correction = -solve(residual)
        slope, length = float(correction @ residual), 1.0
        for _ in range(8):
            trial = displacement + length * correction
            response, residual = evaluate(trial)
            overshoot = float(correction @ residual)
            if overshoot <= abs(slope) / 2:
                break
            length *= min(max(slope / (slope - overshoot), 0.2), 0.8)
        displacement = trial

        squares = np.einsum("...i,...i", response.stress, response.stress) + _STRESS_FLOOR**2
        stored = np.vdot(squares, system.volumes) / twice_shear
        if abs(solve(residual) @ residual) < tolerance**2 * stored:
            return displacement, response
        del solve
    raise NotConvergedError


def _advance(
    system: System,
    load: Callable[[TimeStep], None],
    before: State,
    now: State,
    step: TimeStep,
    guess: Array | None,
    *,
    second_order: bool,
) -> State:
    load(step)
    duration = flow_time = step.time - now.step.time
    creep = now.creep
    on_ramp = step.temperature != now.step.temperature
    if not step.after_corner:
        ratio = duration / (now.step.time - before.step.time)
        if second_order:
            creep = creep + ratio**2 / (1 + 2 * ratio) * (creep - before.creep)
            flow_time *= (1 + ratio) / (1 + 2 * ratio)
        if guess is None:
            reach = ratio if on_ramp else min(ratio, 1.0)
            guess = now.displacement + reach * (now.displacement - before.displacement)
    elif guess is None:
        guess = _elastic_guess(system, now, step.temperature) if on_ramp else now.displacement

    increment = Increment(
        creep=creep,
        resistance=now.resistance,
        temperature=step.temperature,
        duration=duration,
        flow_time=flow_time,
    )
    displacement, response = equilibrate(system, guess, increment)
    stress = (now.stress + response.stress) / 2 if second_order else response.stress
    return State(
        step=step,
        displacement=displacement,
        stress=response.stress,
        creep=response.creep,
        resistance=response.resistance,
        work=np.einsum("...i,...i", stress, response.creep - now.creep),
    )


def _advance_in_pieces(
    system: System, load: Callable[[TimeStep], None], now: State, step: TimeStep
) -> State:
    """Cross a step that failed in ever more pieces."""
    for halvings in range(1, _MOST_HALVINGS + 1):
        ends = np.linspace(
            (now.step.time, now.step.temperature), (step.time, step.temperature), 2**halvings + 1
        )
        state, work = now, np.zeros_like(now.work)
        try:
            for time, temperature in ends[1:]:
                piece = replace(step, time=time, temperature=temperature, after_corner=True)
                state = _advance(system, load, state, state, piece, None, second_order=True)
                work += state.work
        except NotConvergedError:
            continue
        return replace(state, step=step, work=work)
    raise NotConvergedError


def _elastic_guess(system: System, now: State, temperature: float) -> Array:
    """A ramp starts by unloading, where the last step's soft tangent would overshoot badly."""
    shear = system.solder.shear_modulus(temperature)
    stress = 2 * shear * (system.strain(now.displacement) - now.creep)
    solve = system.factorise(Tangent.elastic(shear, system.volumes.shape))
    return now.displacement - solve(system.residual(now.displacement, stress))
