"""Characteristic cycles of parts under loads: the one path from an assembly to any model."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.design.assembly import Assembly, Part
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import KEYS
from solderrel.design.kinds import Quantity
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.anchoring import anchor_for
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL, get_model
from solderrel.mechanisms.thermal_fatigue.runner import Outcome, run_model

DEFAULTS = {
    "model": Input(DEFAULT_MODEL, "default"),
    "beta": Input(4.0, "default", "field populations scatter more than chamber tests (6 to 19)"),
}


def inputs_of(assembly: Assembly, part: Part, catalog: Catalog = BUILT_IN) -> dict[str, Input]:
    """Return all that is stated about a part: its own keys over its package's, and the board's."""
    named = part.inputs.get("package")
    package = catalog.find("package", named.value) if named else None
    board = {f"board.{key}": given for key, given in assembly.board.inputs.items()}
    shared = {**DEFAULTS, "solder": assembly.solder, **board}
    return {**shared, **(package.inputs if package else {}), **part.inputs}


def assess(
    inputs: Inputs,
    cycles: Cycles,
    catalog: Catalog = BUILT_IN,
    count: int = 1,
    *,
    tested: Inputs | None = None,
) -> Iterator[Outcome]:
    """Run the part's model over ``count`` cases, anchored on its test if it has one.

    Inputs that differ between the cases are arrays. When they are variants of a part, ``tested``
    is that part unchanged, so that the anchor stays with the design that was tested.
    """
    model = get_model(inputs["model"].value)
    anchor = anchor_for(model, tested or inputs, catalog)
    for outcome in run_model(model, inputs, cycles, catalog, count):
        yield anchor.applied_to(outcome) if anchor else outcome


def characteristic_cycles(
    assembly: Assembly,
    part: Part,
    loads: Sequence[Load],
    catalog: Catalog = BUILT_IN,
    model: str | None = None,
) -> Array:
    """Return one part's life under each load by a model alone, with no anchor.

    Raises an input error with the reason if the model does not suit the part.
    """
    inputs = inputs_of(assembly, part, catalog) | ({"model": Input(model)} if model else {})
    (outcome,) = run_model(get_model(inputs["model"].value), inputs, Cycles.of(loads), catalog)
    if outcome.lives is None:
        raise InputError(outcome.refusal, file=assembly.source, place=part.ref)
    return outcome.spread(outcome.lives.cycles)[0]


def in_batches(parts: Sequence[Inputs]) -> Iterator[tuple[list[int], Inputs]]:
    """Yield the positions of parts that are alike in kind, with their inputs stacked."""
    batches: dict[object, list[int]] = {}
    for position, inputs in enumerate(parts):
        # An anchor belongs to one design, so a tested part stays alone.
        kind = position if "test.condition" in inputs else frozenset(map(_kind, inputs.items()))
        batches.setdefault(kind, []).append(position)
    for positions in batches.values():
        yield positions, _stacked([parts[position] for position in positions])


def _kind(item: tuple[str, Input]) -> object:
    key, given = item
    if key == "package":
        return key
    return key, given.origin if isinstance(KEYS[key].kind, Quantity) else given.value


def _stacked(alike: list[Inputs]) -> Inputs:
    first = alike[0]
    stacked = dict(first)
    for key, given in first.items():
        values = [inputs[key].value for inputs in alike]
        if key != "package" and values.count(given.value) < len(values):
            stacked[key] = replace(given, value=np.array(values, float))
    return stacked
