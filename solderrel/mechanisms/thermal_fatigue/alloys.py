"""A part's alloy in a life model: whose constants it takes, and how far that can be trusted."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.rules.service import is_calibrated_in_its_solder
from solderrel.catalog.solders import (
    FLOW_LAWS,
    constants_of,
    creep_stand_in,
    fitted_solder,
    is_like,
)
from solderrel.engine.error_bands import UNTESTED_EFFECT_ERROR, widened
from solderrel.engine.lives import Lives, Model
from solderrel.mechanisms.thermal_fatigue.field_laws import field_share
from solderrel.notices import Topic

ALLOY_STEP_ERROR = 0.53
"""The deviation in ln of the 13 ratios of life, SnAgCu over tin-lead, in ``measured-pairs.csv``.

No model does better than their mean, so it is the error of going from one group to another."""
_PROPERTIES = ("silver", "modulus", "poisson", "cte")


def alloy_constants(parts: PartBatch, model: str, *laws: str) -> Entry:
    """Return the set that the parts' alloy names for one of a model's laws, or refuse them."""
    solder, catalog = parts.solder, parts.catalog
    constants = constants_of(solder, catalog, *laws)
    if constants is None:
        parts.refuse(_no_constants(parts, model))
    parts.stand_in_solder = fitted_solder(constants, catalog)
    for entry in catalog.library_entries:
        is_spare = entry.section == "constants" and entry["law"] in laws and entry is not constants
        if is_spare and fitted_solder(entry, catalog) is solder:
            parts.warn(
                "unused-input",
                f"{model} does not use the library's {entry.name}, unless {solder.name} names it "
                "under constants.",
            )
    return constants


def require_alloy_like(parts: PartBatch, model: str, fitted_to: str) -> None:
    """Refuse an alloy outside the group of the one that a model's own constants are for."""
    if not is_like(parts.solder, fitted_to):
        parts.refuse(_no_constants(parts, model))
    parts.stand_in_solder = parts.catalog.entry("solder", fitted_to)


def creep_for_carrying(parts: PartBatch, model: str) -> Entry | None:
    """Return a stand-in's creep law for an alloy that has none, once a test has set its life."""
    solder = parts.solder
    stand_in = creep_stand_in(solder, parts.catalog)
    if stand_in is None:
        return None
    if not (parts.given("test.condition") or is_calibrated_in_its_solder(parts)):
        parts.refuse(f"{_no_constants(parts, model)}; give it a test, or calibrate, in that alloy")
    parts.borrows_creep = True
    is_stated = parts.given("test.solder") or not parts.given("test.condition")
    parts.warn(
        "carried-alloy",
        f"{_no_constants(parts, model)}. Its test{'' if is_stated else ', taken to be in it,'} "
        f"sets the life, which goes to other cycles by the creep law of {stand_in.name}; the range "
        "is wider for that.",
    )
    return constants_of(stand_in, BUILT_IN, *FLOW_LAWS)


def carrying_error(parts: PartBatch, swing: Real) -> Real:
    """Return the assumed error of carrying a life by another alloy's creep law, or else 0."""
    if not parts.borrows_creep:
        return 0.0
    return UNTESTED_EFFECT_ERROR * np.hypot(1.0, field_share(swing))


def step_between_alloys(tested: PartBatch, product: PartBatch) -> str:
    """Return why a test says nothing of the product's alloy, if that is so."""
    if tested.solder is product.solder or not (tested.borrows_creep or product.borrows_creep):
        return ""
    return (
        f"its test is in {tested.solder.name}, and no model takes a life from that to "
        f"{product.solder.name}"
    )


def allowing_for_the_alloy(model: Model, parts: PartBatch, lives: Lives) -> Lives:
    """Distrust a life in an untested alloy, and say so once.

    The model's error holds for its tested alloys, so their like get a wider range here. Its range
    for any other group is the model's own concern.
    """
    solder, stand_in = parts.solder, parts.stand_in_solder
    unused = [key for key in _PROPERTIES if key in solder.inputs.keys() - parts.used_of_solder]
    if unused and solder.library:
        message = f"{model.name} does not use these values of {solder.name}: {', '.join(unused)}."
        parts.warn("unused-input", message)
    if _is_tested(solder, model.tested_alloys):
        return lives
    lives = replace(lives, validation=lives.validation.withdrawn(f"no test is in {solder.name}"))
    whose = ""
    if stand_in and stand_in is not solder and solder.library and not parts.borrows_creep:
        whose = f"{model.name} gives {solder.name} the constants of {stand_in.name}."
    if not any(is_like(solder, name) for name in model.tested_alloys):
        parts.warn("borrowed-constants", whose, bool(whose))
        return lives
    untested = f"No test behind {'it' if whose else model.name} is in {solder.name}"
    parts.warn(
        "untested-alloy",
        f"{whose} {untested}, so the range is wider; a test of the part would settle it.".lstrip(),
        topic=Topic.LEVEL_OF_LIFE,
    )
    low, high = (widened(factor, UNTESTED_EFFECT_ERROR) for factor in (lives.low, lives.high))
    return replace(lives, low=low, high=high)


def _is_tested(solder: Entry, tested: Sequence[str]) -> bool:
    """A library may restate a tested alloy, so long as it keeps its group and its constants."""
    built_in = BUILT_IN.find("solder", solder.name)
    if built_in is None or built_in.name not in tested:
        return False
    return solder is built_in or (is_like(solder, built_in) and "constants" not in solder.inputs)


def _no_constants(parts: PartBatch, model: str) -> str:
    return f"{model} has no constants for {parts.solder.name}"
