"""The laminate through its thickness, and its glass transition."""

from dataclasses import replace
from functools import partial

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch, Rule, assumed, derived
from solderrel.catalog.entries import Entry
from solderrel.catalog.rules.materials import STIFFEST_PLASTIC
from solderrel.design.board import DEFAULT_MATERIAL
from solderrel.design.inputs import Input
from solderrel.units import TEMPERATURE

_ROUNDING = 1e-6
_NAMING = ("board.material", "board.layers")


def laminates_of(parts: PartBatch) -> list[Entry]:
    """Return the board's material, or else those of its stack-up but for the copper."""
    names = [parts.inputs["board.material"].value] if parts.given("board.material") else []
    layers = parts.inputs["board.layers"].value if parts.given("board.layers") else ()
    named = (given.value for layer in layers for key, given in layer if key == "material")
    entries = (parts.catalog.entry("material", name) for name in dict.fromkeys(names or named))
    found = [entry for entry in entries if names or entry.name != "copper"]
    return found or [parts.catalog.entry("material", DEFAULT_MATERIAL)]


def is_grade_unknown(parts: PartBatch) -> bool:
    """Return whether nobody said which laminate it is. A file's "FR4" names no grade."""
    layers = parts.inputs["board.layers"] if parts.given("board.layers") else None
    is_typed = parts.given("board.material") or (
        layers is not None
        and layers.origin == "user"
        and all("material" in dict(layer) for layer in layers.value)
    )
    return not is_typed and any(each.name == DEFAULT_MATERIAL for each in laminates_of(parts))


def warn_above_glass_transition(parts: PartBatch, hottest: Array, consequence: str) -> None:
    """Warn of the cycles that take the board past its laminate's glass transition."""
    stated = parts.inputs.get("board.tg")
    listed = [each["tg"] for each in laminates_of(parts) if "tg" in each.inputs]
    is_rigid = parts.given("board.modulus") and np.all(
        parts.inputs["board.modulus"].value > STIFFEST_PLASTIC
    )
    if not stated and (is_rigid or not listed):
        return
    tg = np.reshape(stated.value if stated else min(listed), (-1, 1))
    if not (passes := hottest > tg + _ROUNDING).any():
        return
    value = "" if np.ptp(tg) else f" of {TEMPERATURE.format(tg.flat[0])}"
    guess = " (assumed; state board.tg)" if not stated and is_grade_unknown(parts) else ""
    message = f"A load passes the laminate's glass transition{value}{guess}. {consequence}"
    parts.warn("above-tg", message, passes)


def _listed(parts: PartBatch, key: str) -> Input | None:
    """Of several laminates in one board, the one that swells most counts."""
    known = [each for each in laminates_of(parts) if "cte_z" in each.inputs]
    worst = max(known, key=lambda each: each["cte_z"], default=None)
    listed = worst.inputs.get(key) if worst else None
    if listed:
        parts.used |= {each: parts.inputs[each] for each in _NAMING if parts.given(each)}
    if listed and is_grade_unknown(parts):
        return replace(listed, origin="default", note="standard FR-4, as no laminate is named")
    return listed


def _needed(key: str, parts: PartBatch) -> Input:
    if listed := _listed(parts, key):
        return listed
    names = " and ".join(each.name for each in laminates_of(parts))
    parts.refuse(f"the catalog has no {key} of {names}; state board.{key}")


def _cte_above(parts: PartBatch) -> Input:
    found, below = _needed("cte_z_above_tg", parts), parts.number("board.cte_z")
    if parts.holds(below > found.value):
        return derived(below, "no less than below the glass transition")
    return found


def _modulus(parts: PartBatch) -> Input:
    usual = parts.catalog.entry("material", DEFAULT_MATERIAL)["modulus_z"]
    return _listed(parts, "modulus_z") or assumed(usual, "that of standard FR-4")


RULES: dict[str, Rule] = {
    "board.cte_z": partial(_needed, "cte_z"),
    "board.cte_z_above_tg": _cte_above,
    "board.tg": partial(_needed, "tg"),
    "board.modulus_z": _modulus,
}
