"""Named sets of constants in a model: choosing one, and staying within its scope."""

from collections.abc import Mapping, Sequence
from functools import reduce

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.entries import Entry
from solderrel.catalog.solders import fitted_solder, is_like, own_constants
from solderrel.design.inputs import Input
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Validation
from solderrel.errors import quote
from solderrel.notices import Topic
from solderrel.units import DAYS_PER_YEAR, NUMBER, Dimension

RANGE_FACTORS = (0.5, 2.0)
RANGE_BASIS = (
    "a factor of 2 each way, the absolute accuracy that Darveaux 2000 reports for lives from "
    "finite elements; a calibrated set may bring its own"
)
_ROUNDING = 1e-9
_TEMPERATURE_SLACK = 1.0


def choose_constants(
    parts: PartBatch, defaults: Mapping[str, str], *, alternatives: bool = False
) -> dict[str, Entry]:
    """Return a set for each law: the part's, its alloy's, a library's for it, or the default.

    With ``alternatives`` any one law gives a life, so a user's set is never mixed with a default.
    """
    own = _named(parts, defaults) if parts.given("constants") else _for_alloy(parts, defaults)
    built_in = {law: parts.catalog.entry("constants", name) for law, name in defaults.items()}
    chosen = own if own and alternatives else built_in | own
    for law, entry in chosen.items():
        if entry["law"] != law:
            parts.refuse(f"a library replaces {entry.name} by a set that is not of the law {law}")
    return chosen


def use_constants(parts: PartBatch, entries: Sequence[Entry]) -> None:
    """Record the sets that a life rests on, and refuse an alloy that they cannot stand for."""
    parts.used["constants"] = Input(
        tuple(entry.name for entry in entries),
        "user" if parts.given("constants") else "catalog",
        "; ".join(entry.citation() for entry in entries),
        is_recalled=any(entry.is_recalled() for entry in entries),
    )
    for entry in entries:
        if entry.library:
            parts.warn(
                "calibrated",
                f"It uses the constants {entry.name}: {entry.citation()}.",
                topic=Topic.LEVEL_OF_LIFE,
            )
    for solder in dict.fromkeys(_solder(parts, entry) for entry in entries):
        if not is_like(parts.solder, solder):
            parts.refuse(f"its constants hold for {solder.name} alone, not {parts.solder.name}")
        if solder is not parts.solder:
            parts.warn(
                "outside-range",
                f"Its constants are for {solder.name}, not {parts.solder.name}.",
                topic=Topic.OUTSIDE_FIT,
            )
    if any("single_failures" in entry.inputs and entry["single_failures"] for entry in entries):
        parts.warn(
            "single-failures",
            "Its constants were fitted to one failure for each design, with no distribution. "
            "That life is taken as the characteristic one, so every percentile is an assumption.",
            topic=Topic.LEVEL_OF_LIFE,
        )


def require_own_load(parts: PartBatch, cycles: Cycles) -> None:
    """Refuse every cycle but the one that the user's finite elements were run for."""
    if parts.given("fe.load"):
        own = parts.value("fe.load")
        if others := [name for name in cycles.names if name != own]:
            parts.refuse(f"its fe values hold for the load {quote(own)}, not {quote(others[0])}")
    elif len(cycles.names) > 1:
        parts.refuse(f"its fe values hold for one load, and there are {len(cycles.names)}")
    shape = (cycles.hot, cycles.cold, cycles.hot_dwell, cycles.cold_dwell, cycles.ramp)
    if any(np.ptp(values, axis=0).any() for values in shape):
        parts.refuse("its fe values hold for one cycle, which cannot be varied")


def has_other_ends(cycles: Cycles, cold: float, hot: float) -> Mask:
    """Return which cycles do not run between a paper's temperatures."""
    return np.maximum(abs(cycles.cold - cold), abs(cycles.hot - hot)) > _TEMPERATURE_SLACK


def warn_of_foreign_recipe(parts: PartBatch) -> None:
    parts.warn(
        "fe-procedure",
        "Constants hold only for the creep law, mesh and averaging that they were fitted with; "
        'with others, a life can be out by a factor of 7. "solderrel calibrate" fits your own.',
        topic=Topic.LEVEL_OF_LIFE,
    )


def warn_outside(
    parts: PartBatch, entry: Entry, key: str, what: str, value: Array, dimension: Dimension = NUMBER
) -> None:
    """Warn where a value lies outside a range of a set, if the set states that range."""
    if key in entry.inputs:
        low, high = entry[key]
        parts.warn(
            "outside-range",
            f"Its {what} is outside the {dimension.shown(low):.4g} to {dimension.format(high)} "
            f"that {entry.name} was fitted on.",
            (value < low * (1 - _ROUNDING)) | (value > high * (1 + _ROUNDING)),
            topic=Topic.OUTSIDE_FIT,
        )


def range_factors(parts: PartBatch, *entries: Entry) -> tuple[Array, Array]:
    """Return the widest range of the sets. Their own holds only where nothing was extrapolated."""
    lows, highs = zip(
        *(
            entry["range_factors"] if "range_factors" in entry.inputs else RANGE_FACTORS
            for entry in entries
        ),
        strict=True,
    )
    warned = (where for notice, where in parts.notices if notice.topic is Topic.OUTSIDE_FIT)
    outside = reduce(np.logical_or, warned, np.zeros((1, 1), bool))
    return (
        np.where(outside, min(*lows, RANGE_FACTORS[0]), min(lows)),
        np.where(outside, max(*highs, RANGE_FACTORS[1]), max(highs)),
    )


def unchecked(entry: Entry) -> Validation:
    """The tests that a set was fitted to are no check of it."""
    fitted = f"{entry['tests']} tests" if "tests" in entry.inputs else "its own tests"
    return Validation(False, 0, f"{entry.name} was fitted to {fitted}, and checked on no other")


def covers_family(parts: PartBatch, entry: Entry) -> bool:
    return "family" not in entry.inputs or entry["family"] == parts.family


def service_cycles(cycles: Cycles) -> Array | None:
    """Return how often each cycle comes in the target's years, if there is a target."""
    if cycles.service_years is None:
        return None
    needed = cycles.per_day * cycles.service_years * DAYS_PER_YEAR + cycles.count
    return needed if needed.all() else None


def _named(parts: PartBatch, defaults: Mapping[str, str]) -> dict[str, Entry]:
    entries = [parts.catalog.entry("constants", name) for name in parts.inputs["constants"].value]
    usable = [entry for entry in dict.fromkeys(entries) if entry["law"] in defaults]
    by_law = {entry["law"]: entry for entry in usable}
    if not usable:
        parts.refuse(f"it names no constants of the law {' or '.join(defaults)}")
    if len(by_law) < len(usable):
        parts.refuse("it names two sets of constants of one law")
    return by_law


def _for_alloy(parts: PartBatch, defaults: Mapping[str, str]) -> dict[str, Entry]:
    of_libraries = (
        entry
        for entry in parts.catalog.library_entries
        if entry.section == "constants"
        and entry["law"] in defaults
        and covers_family(parts, entry)
        and _solder(parts, entry) is parts.solder
    )
    entries = (*of_libraries, *own_constants(parts.solder, parts.catalog))
    return {entry["law"]: entry for entry in entries if entry["law"] in defaults}


def _solder(parts: PartBatch, entry: Entry) -> Entry:
    """A set that names no solder holds for the part's."""
    return fitted_solder(entry, parts.catalog) or parts.solder
