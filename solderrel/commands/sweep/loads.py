"""From the load keys of a sweep to new values in the loads."""

from collections.abc import Mapping, Sequence

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.design.assembly import Assembly
from solderrel.design.load import Load, place_of_load
from solderrel.engine.mission import outside_the_box
from solderrel.engine.service import Service
from solderrel.errors import InputError, quote, suggest
from solderrel.words import some_of

_OF_EVERY_LOAD = {"swing_factor": "swing", "shift": "mean"}
"""These suit any number of loads; each sets the key beside it."""


def loads_to_vary(assembly: Assembly, keys: Sequence[str], name: str | None) -> list[int]:
    """Return the places of the loads that some keys (without ``load.``) apply to."""
    names = [load.name for load in assembly.loads]
    if not keys:
        if name is not None:
            raise InputError("--load names the load to vary, but none is", "Vary a key load.KEY.")
        return []
    if len({_OF_EVERY_LOAD.get(key, key) for key in keys}) < len(keys):
        raise InputError(f"load.{keys[0]} and load.{keys[1]} set the same thing", "Vary one.")
    place = None if name is None else place_of_load(assembly.loads, name)
    if name is not None and place is None:
        raise InputError(f"has no load {quote(name)}", suggest(name, names), file=assembly.source)
    places = list(range(len(names))) if place is None else [place]
    is_of_all = name is None and _OF_EVERY_LOAD.keys() >= set(keys)
    if not is_of_all and any(_is_of_a_history(assembly, assembly.loads[each]) for each in places):
        raise InputError(
            "each part's cycles are counted on its own history, so no one load can be varied",
            "Vary all with load.swing_factor or load.shift, or vary enclosure.rise or power.",
            file=assembly.source,
        )
    if len(places) != 1 and not _OF_EVERY_LOAD.keys() >= set(keys):
        listed = some_of([quote(each) for each in names], 8)
        raise InputError(
            f"has {len(names)} loads",
            f"Name one with --load ({listed}), or vary all with load.swing_factor or load.shift.",
            file=assembly.source,
        )
    for load in (assembly.loads[place] for place in places):
        if wrong := {"per_day", "count"}.intersection(keys) - {load.frequency_key}:
            raise InputError(
                f"the load {quote(load.name)} has no {wrong.pop()}",
                f"Vary load.{load.frequency_key}.",
                file=assembly.source,
            )
    return places


def with_load_values(
    service: Service, places: Sequence[int], values: Mapping[str, Array], count: int
) -> Service:
    """Return a service with new values in some loads, and in the air of its histories.

    Temperatures are those outside the box, as a file states them.
    """
    loads = service.assembly.loads
    changes = {}
    for place in places:
        inside = loads[place]
        outside = outside_the_box(inside, service.assembly.phases)
        own = dict(values)
        if "swing_factor" in own:  # As in a history, where the box's swing cannot be told apart.
            own["swing"] = own.pop("swing_factor") * inside.swing - (inside.swing - outside.swing)
        new = _changes(outside, own)
        changes[place] = new | {
            "cold": new["cold"] + (inside.cold - outside.cold),
            "hot": new["hot"] + (inside.hot - outside.hot),
        }
    changed = service.with_loads(changes, count)
    if len(places) < len(loads):
        return changed
    return changed.with_logged_air(**{key: values[key] for key in _OF_EVERY_LOAD if key in values})


def _is_of_a_history(assembly: Assembly, load: Load) -> bool:
    phase = None if load.phase is None else assembly.phases[load.phase]
    return bool(load.duration and phase and phase.counts_each_part)


def _changes(load: Load, values: Mapping[str, Array]) -> dict[str, Real]:
    """Any two of cold, hot, mean and swing fix a cycle. One alone keeps its natural partner."""
    given: dict[str, Real] = dict(values)
    if "shift" in given:
        given["mean"] = given.pop("shift") + load.mean
    cold, hot, mean, swing = (given.pop(key, None) for key in ("cold", "hot", "mean", "swing"))
    if cold is None and hot is None:
        half = (load.swing if swing is None else swing) / 2
        centre = load.mean if mean is None else mean
        return given | {"cold": centre - half, "hot": centre + half}
    if hot is None and cold is not None:
        hot = cold + swing if swing is not None else load.hot if mean is None else 2 * mean - cold
    if cold is None and hot is not None:
        cold = hot - swing if swing is not None else load.cold if mean is None else 2 * mean - hot
    return given | {"cold": np.asarray(cold), "hot": np.asarray(hot)}
