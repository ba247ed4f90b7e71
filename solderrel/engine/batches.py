"""Running a model over many cases: stacked, in chunks, and parted where they branch."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Indices, Real
from solderrel.catalog.batch import MixedBatch, PartBatch, Rule, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.design.heating import is_heated
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Quantity, Size
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives
from solderrel.frozen import frozen

MAX_CHUNK = 8192
"""Cases times cycles in one call, which bounds the memory that a model needs."""


@frozen
class Outcome:
    """What a model made of some of the cases: their lives, or the reason it has none."""

    cases: Indices
    parts: PartBatch
    cycles: Cycles
    """As the sites go through them, with any heating of their own."""
    lives: Lives | None = None
    refusal: str = ""

    def spread(self, values: Real) -> Array:
        """Return values with a row for each case and a column for each cycle."""
        return np.broadcast_to(values, (len(self.cases), len(self.cycles.names)))


def run_in_chunks(
    evaluate: Callable[[PartBatch, Cycles], Lives],
    inputs: Inputs,
    cycles: Cycles,
    catalog: Catalog,
    rules: Mapping[str, Rule],
    count: int = 1,
) -> Iterator[Outcome]:
    """Yield outcomes that cover each of ``count`` cases once.

    An input that differs between the cases is an array with ``count`` rows; so may a cycle be.
    """
    step = max(1, MAX_CHUNK // max(1, len(cycles.names)))
    pending = [np.arange(start, min(start + step, count)) for start in range(0, count, step)][::-1]
    while pending:
        cases = pending.pop()
        whole = len(cases) == count
        parts = PartBatch(inputs if whole else for_cases(inputs, cases), catalog, rules)
        own = cycles if whole else cycles.for_cases(cases)
        try:
            own = heated(parts, own)
            yield Outcome(cases, parts, own, evaluate(parts, own))
        except MixedBatch as mixed:
            pending += [cases[~mixed.cases], cases[mixed.cases]]
        except Unassessable as refusal:
            yield Outcome(cases, parts, own, refusal=str(refusal))


def heated(parts: PartBatch, cycles: Cycles) -> Cycles:
    """Return the cycles with the parts' own heating."""
    if not is_heated(parts.inputs):
        return cycles
    board_rise = parts.number("board_rise")
    # A site that is no part, such as a hole, is at the board's temperature.
    has_own = parts.given("temperature_rise") or "temperature_rise" in parts.rules
    return cycles.heated(
        part_rise=parts.number("temperature_rise") if has_own else board_rise,
        board_rise=board_rise,
        channel=parts.value("log_column") if parts.given("log_column") else "",
    )


def for_cases(inputs: Inputs, cases: Indices) -> Inputs:
    """Return the inputs of some cases."""
    return {
        key: replace(given, value=given.value[cases])
        if isinstance(given.value, np.ndarray)
        else given
        for key, given in inputs.items()
    }


def batch_key(inputs: Inputs) -> object:
    """Return what inputs must share to be stacked: all but their numbers."""
    return frozenset(map(_kind, inputs.items()))


def stacked(alike: Sequence[Inputs], count: int) -> Inputs:
    """Return the inputs of several sites, each in ``count`` cases, as those of one batch."""
    first = alike[0]
    if len(alike) == 1:
        return first
    batch = dict(first)
    for key, given in first.items():
        if not isinstance(KEYS[key].kind, Quantity):
            continue
        values = [inputs[key].value for inputs in alike]
        if any(isinstance(value, np.ndarray) for value in values):
            shape = (count, 2) if isinstance(KEYS[key].kind, Size) else (count,)
            rows = np.concatenate([np.broadcast_to(value, shape) for value in values])
            batch[key] = replace(given, value=rows)
        elif values.count(given.value) < len(values):
            batch[key] = replace(given, value=np.repeat(np.array(values, float), count, axis=0))
    return batch


def first_number(given: Input) -> float:
    """Return a number, or the first side of a size."""
    return float(np.ravel(given.value)[0])


def with_numbers(key: str, numbers: Real, like: Input | None = None) -> Input:
    """Return an input with other values. A size keeps its proportions, or else is square."""
    if not isinstance(KEYS[key].kind, Size):
        return Input(numbers)
    first, second = np.ravel(like.value)[:2] if like else (1.0, 1.0)
    sides = numbers, numbers * (second / first)
    return Input(np.stack(sides, axis=-1) if np.ndim(numbers) else sides)


def _kind(item: tuple[str, Input]) -> object:
    key, given = item
    if key == "package":
        return key
    is_number = isinstance(KEYS[key].kind, Quantity)
    return key, (given.origin, given.is_guess) if is_number else given.value
