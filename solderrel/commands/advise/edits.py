"""A change as the user must make it: in words, and as edits to the assembly file."""

from collections.abc import Iterator
from typing import Any

from solderrel.design.inputs import Input, Inputs, value_or
from solderrel.design.keys import DIFFERENCES, KEYS
from solderrel.design.kinds import Quantity
from solderrel.design.mission import HEATING
from solderrel.design.vendor_test import has_test
from solderrel.engine.assessment import Assessment
from solderrel.engine.batches import first_number
from solderrel.engine.changes import Change
from solderrel.engine.prediction import PartPrediction
from solderrel.engine.working import Working
from solderrel.words import as_text, some_of

_UNSTATED = {"underfill": Input(False), "joint.paste_change": Input(0.0)}
"""What a part has where neither it nor a rule says so."""


def described(change: Change, stated: Inputs) -> str:
    """Say all that a change does to a design: its gain holds only with the side effects."""
    effects = []
    for key in change.side_effects:
        old, new = stated.get(key), change.inputs.get(key)
        if new and not old:
            effects.append(f"{key} held at {_written(key, new)}")
        elif new and old and new.value != old.value:
            effects.append(f"{key} {_written(key, old).partition(' ')[0]} to {_written(key, new)}")
        elif old and not new and key in change.removed:
            effects.append(f"{key} removed")
    return f"{change.description} (also {', '.join(effects)})" if effects else change.description


def edits_for(change: Change, part: PartPrediction) -> tuple[dict[str, Any], tuple[str, ...]]:
    """Return what to state in the assembly file for a change, and what to remove from it."""
    stated = part.working.stated
    differing = _differing(change, stated)
    edits = {
        key: KEYS[key].kind.written(given.value)
        for key, given in differing.items()
        if given.origin == "user"
    }
    edits |= {
        f"phase.{key}": HEATING.keys[key].kind.written(given.value)
        for key, given in change.heating.items()
    }
    removed = tuple(
        key
        for key, given in stated.items()
        if given.origin != "catalog"
        and (
            change.inputs[key].origin == "catalog"
            if key in change.inputs
            else key in change.removed
        )
    )
    if part.is_anchored and (before := _as_tested(change, part.working)):
        edits["test.differences"] = DIFFERENCES.written(tuple(before.items()))
    return edits, removed


def edits_of_other_tests(change: Change, board: Assessment, design: int) -> Iterator[str]:
    """Say what a change of the whole board asks of the other parts that have a test."""
    for place, other in enumerate(board.designs if change.scope == "board" else ()):
        if place == design or not has_test(other.inputs):
            continue
        if before := _as_tested(change, board.working(place)):
            values = ", ".join(f"{key} {_written(key, given)}" for key, given in before.items())
            yield f"Also give the test.differences of {some_of(other.refs)}: {values}."


def _differing(change: Change, stated: Inputs) -> Inputs:
    return {
        key: given
        for key, given in change.inputs.items()
        if key not in stated or stated[key].value != given.value
    }


def _as_tested(change: Change, working: Working) -> Inputs:
    """Return the values that the changed keys had in a part's test, with any stated before."""
    stated = working.stated
    known = {**_UNSTATED, **working.used, **stated}
    before = {
        key: known[key]
        for key in (*_differing(change, stated), *change.removed)
        if key in known and key in DIFFERENCES.section.keys and _test_follows(key, stated)
    }
    earlier = value_or(stated, "test.differences", ())
    return before and before | dict(earlier)


def _test_follows(key: str, stated: Inputs) -> bool:
    """Return whether a part's test takes a key from the product, having no word of its own."""
    if key == "mirrored" or f"test.{key.replace('.', '_')}" in stated:
        return False
    has_own_laminate = key.startswith("board.") and "test.board_material" in stated
    return key == "board.thickness" or not has_own_laminate


def _written(key: str, given: Input) -> str:
    kind = KEYS[key].kind
    if isinstance(kind, Quantity):
        return kind.dimension.format(first_number(given), 3)
    return as_text(kind.written(given.value))
