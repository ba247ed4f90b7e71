"""Carrying a part's test to other cycles: the one way that every command does it."""

from collections.abc import Iterator, Mapping

from solderrel.catalog.batch import Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.design.inputs import Input, Inputs, value_or
from solderrel.design.keys import KEYS
from solderrel.design.vendor_test import has_test
from solderrel.engine.batches import Outcome
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Model
from solderrel.mechanisms.thermal_fatigue.anchoring import anchor_for
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.notices import Notice, Topic
from solderrel.units import LENGTH

_TYPICAL_PARTS: Mapping[str, Mapping[str, object]] = {
    "plastic-bga": {"body": "17 mm", "pitch": "1 mm", "joints": 256},
    "flip-chip-bga": {"body": "35 mm", "pitch": "1 mm", "joints": 1156},
    "tape-bga": {"body": "12 mm", "pitch": "0.8 mm", "joints": 144},
    "ceramic-bga": {"body": "25 mm", "pitch": "1.27 mm", "joints": 361},
    "micro-bga": {"body": "7 mm", "pitch": "0.75 mm", "joints": 64},
    "wlcsp": {"body": "4 mm", "pitch": "0.5 mm", "joints": 64},
    "flip-chip": {"body": "4 mm", "pitch": "0.25 mm", "joints": 225},
    "column-array": {"body": "32.5 mm", "pitch": "1.27 mm", "joints": 625},
    "lga": {"body": "7 mm", "pitch": "0.8 mm", "joints": 64},
    "qfn": {"body": "7 mm", "pitch": "0.5 mm", "joints": 48},
    "lccc": {"body": "8.89 mm", "pitch": "1.27 mm", "joints": 20},
    "chip": {"body": "3.1 x 1.55 mm"},
    "gull-wing": {"sides": 4},
}
"""Assumed: common outlines. A test sets the life, so the size only shapes the way to the field.

The catalog's rules have a size for the other families, and for gull-wings."""
_SIZE_KEYS = ("body", "joints", "die", "neutral_distance")


def carried(
    model: Model, inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int, tested: Inputs
) -> Iterator[Outcome]:
    """Yield the lives of ``count`` cases, from the test of the ``tested`` design if it has one.

    The input ``law`` names an acceleration law. Without it, or where that law does not hold, the
    model is anchored on the test.
    """
    notices = []
    if "law" in inputs:
        from solderrel.mechanisms.thermal_fatigue.by_law import carried_by_law

        try:
            yield from carried_by_law(inputs, cycles, catalog, count, tested)
            return
        except Unassessable as reason:
            message = f"{reason}, so {model.name} carries its test instead."
            notices.append(Notice("no-chain", message))
    if typical := _typical_part(model, tested):
        inputs, tested = {**typical, **inputs}, {**typical, **tested}
        size = f", of {LENGTH.format(tested['body'].value[0])}" if "body" in typical else ""
        message = f"No size is stated, so it is taken as a typical {tested['family'].value}{size}."
        notices.append(Notice("typical-part", message, Topic.OWN_TEST))
    anchor = anchor_for(model, tested, catalog)
    for outcome in run_model(model, inputs, cycles, catalog, count):
        outcome.parts.attach(*notices)
        yield anchor.applied_to(outcome) if anchor else outcome


def _typical_part(model: Model, tested: Inputs) -> Inputs:
    """Return the size of a part that has a test but no size, where the model needs one."""
    if not has_test(tested) or model.name != DEFAULT_MODEL:
        return {}
    if {*tested, *dict(value_or(tested, "test.differences", ()))} & {*_SIZE_KEYS}:
        return {}
    typical = _TYPICAL_PARTS.get(tested["family"].value, {})
    # A stated pitch may not suit so many joints.
    return {
        key: Input(KEYS[key].kind.read(text).value, "default", "a typical part of its family")
        for key, text in typical.items()
        if key == "body" or not tested.keys() & typical.keys()
    }
