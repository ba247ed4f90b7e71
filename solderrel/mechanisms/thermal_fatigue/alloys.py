"""A part's alloy in a life model: whose constants it takes, and how far that can be trusted."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import BUILT_IN
from solderrel.catalog.solders import constants_of, fitted_solder, is_like
from solderrel.engine.error_bands import UNTESTED_EFFECT_ERROR, widened
from solderrel.engine.lives import Lives, Model, Validation
from solderrel.notices import Notice, Topic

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


def allowing_for_the_alloy(model: Model, parts: PartBatch, lives: Lives) -> Lives:
    """Say what a model did not take from the alloy, and distrust a life in an untested one.

    The model's error holds for its tested alloys, so their like get a wider range here. Its range
    for any other group is the model's own concern.
    """
    solder = parts.solder
    for notice in alloy_notices(model.name, solder, parts.stand_in_solder, parts.used_of_solder):
        parts.warn(notice.code, notice.message)
    if _is_tested(solder, model.tested_alloys):
        return lives
    if lives.validation.validated:
        note = f"no test is in {solder.name}"
        lives = replace(lives, validation=Validation(False, lives.validation.tests, note))
    if not any(is_like(solder, name) for name in model.tested_alloys):
        return lives
    parts.warn(
        "untested-alloy",
        f"No test behind {model.name} is in {solder.name}, so its range is wider. A test of the "
        "part would settle its life.",
        topic=Topic.LEVEL_OF_LIFE,
    )
    low, high = (widened(factor, UNTESTED_EFFECT_ERROR) for factor in (lives.low, lives.high))
    return replace(lives, low=low, high=high)


def alloy_notices(
    method: str, solder: Entry, stand_in: Entry | None, used: Collection[str] = ()
) -> Iterator[Notice]:
    """Say whose constants a model or law gave to a solder, and what it left of the solder's own."""
    unused = ", ".join(key for key in _PROPERTIES if key in solder.inputs and key not in used)
    if stand_in and stand_in is not solder:
        instead = f", and does not use its {unused}" if unused and not solder.library else ""
        message = f"{method} gives {solder.name} the constants of {stand_in.name}{instead}."
        yield Notice("borrowed-constants", message)
    if unused and solder.library:
        message = f"{method} does not use these values of {solder.name}: {unused}."
        yield Notice("unused-input", message)


def _is_tested(solder: Entry, tested: Sequence[str]) -> bool:
    """A library may restate a tested alloy, so long as it keeps its group and its constants."""
    built_in = BUILT_IN.find("solder", solder.name)
    if built_in is None or built_in.name not in tested:
        return False
    return solder is built_in or (is_like(solder, built_in) and "constants" not in solder.inputs)


def _no_constants(parts: PartBatch, model: str) -> str:
    return f"{model} has no constants for {parts.solder.name}"
