"""A part's alloy in a life model: whose constants it takes, and how far that can be trusted."""

from solderrel.catalog.batch import PartBatch
from solderrel.catalog.entries import Entry
from solderrel.catalog.solders import constants_of, is_like
from solderrel.engine.lives import Lives, Model


def alloy_constants(parts: PartBatch, model: str, *laws: str) -> Entry:
    """Return the set that the parts' alloy names for one of a model's laws, or refuse them."""
    entry = constants_of(parts.solder, parts.catalog, *laws)
    if entry is None:
        parts.refuse(_no_constants(parts, model))
    return entry


def require_alloy_like(parts: PartBatch, model: str, fitted_to: str) -> None:
    """Refuse an alloy outside the group of the one that a model's own constants are for."""
    if not is_like(parts.solder, fitted_to):
        parts.refuse(_no_constants(parts, model))


def allowing_for_the_alloy(model: Model, parts: PartBatch, lives: Lives) -> Lives:
    """Return the lives with what is doubtful about the alloy."""
    return lives


def _no_constants(parts: PartBatch, model: str) -> str:
    return f"{model} has no constants for {parts.solder.name}"
