"""From a mission's phases to its loads: each phase's air, in its box and under its power."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from solderrel.design.assembly import Assembly
from solderrel.design.load import Load, Power, Profile
from solderrel.design.mission import Phase
from solderrel.design.overrides import with_distinct_names
from solderrel.engine.counting.cycle_names import cycle_names
from solderrel.notices import Topic
from solderrel.units import DAY

if TYPE_CHECKING:
    from solderrel.engine.counting.part_cycles import PartCycles

_Mission = TypeVar("_Mission", Profile, Assembly)
_COUNTED: WeakKeyDictionary[Phase, "PartCycles"] = WeakKeyDictionary()


def part_cycles(phase: Phase) -> "PartCycles":
    """Return the history of a phase that has a log. All boards under it share the counting."""
    from solderrel.engine.counting.history import History
    from solderrel.engine.counting.part_cycles import PartCycles

    if phase not in _COUNTED:
        assert phase.log is not None
        _COUNTED[phase] = PartCycles(History.of(phase), phase.log, len(phase.log_loads))
    return _COUNTED[phase]


def in_phases(profile: Profile, phases: Sequence[Phase]) -> Profile:
    """Return a profile with these phases in place of its own. Loads outside any phase stay."""
    loads = [load for load in profile.loads if load.phase is None]
    for place, phase in enumerate(phases):
        prefix = f"{phase.title}: " if len(phases) > 1 else ""
        loads += [replace(load, name=prefix + load.name, phase=place) for load in _loads(phase)]
    outdated = outdated_by(phases[-1])
    notices = tuple(notice for notice in profile.notices if notice.topic not in outdated)
    return Profile(profile.name, with_distinct_names(loads), notices, tuple(phases))


def with_phases(assembly: Assembly, phases: Sequence[Phase]) -> Assembly:
    """Return an assembly with these phases in place of its own."""
    profile = in_phases(Profile("", assembly.loads, assembly.notices), phases)
    return replace(assembly, loads=profile.loads, phases=profile.phases, notices=profile.notices)


def with_last_phase(mission: _Mission, last: Phase) -> _Mission:
    """Return a profile or an assembly with another in place of the last of its `phases_of`."""
    throughout = mission.loads if last.name else ()
    new = in_phases(Profile("", throughout, mission.notices), [*mission.phases[:-1], last])
    return replace(mission, loads=new.loads, phases=new.phases, notices=new.notices)


def phases_of(holder: Profile | Assembly) -> tuple[Phase, ...]:
    """Return the phases, with plain loads taken as the conditions of a single one."""
    if any(phase.name for phase in holder.phases):
        return holder.phases
    (phase,) = holder.phases or (Phase(),)
    plain = tuple(load for load in holder.loads if load.phase is None)
    return (replace(phase, conditions=(*phase.conditions, *plain)),) if plain else (phase,)


def _loads(phase: Phase) -> Iterator[Load]:
    """Yield the cycles of the air in the box."""
    power, box = phase.log_power, phase.enclosure
    if phase.log and (power.varies or box.sun_rise):
        state: Power = "switched" if power.varies else "on" if power.kind == "on" else "off"
        is_bare = not (box.rise or box.sun_rise)
        counted = phase.log_loads if is_bare else part_cycles(phase).inside_loads
        yield from (replace(load, power=state) for load in counted or _steady(phase))
    elif phase.log:
        logged = phase.log_loads or (_steady(phase) if phase.counts_each_part else ())
        yield from _renamed([_in_the_box(load, phase) for load in logged])
    yield from (_in_the_box(load, phase) for load in phase.conditions)


def _in_the_box(load: Load, phase: Phase) -> Load:
    """Return a load under the phase's power, with the box's rise wherever that is on."""
    kind = phase.power.kind if phase.power else None
    power: Power = kind if kind in ("on", "off", "switched") else load.power
    added = _added_by_box(phase, power)
    limits = tuple(
        (key, (low + added.get(key, 0.0), high + added.get(key, 0.0)))
        for key, (low, high) in load.limits
    )
    cold, hot = load.cold + added["cold"], load.hot + added["hot"]
    return replace(load, cold=cold, hot=hot, power=power, limits=limits)


def _added_by_box(phase: Phase, power: Power) -> dict[str, float]:
    rise = phase.enclosure.rise
    return {"cold": rise * (power == "on"), "hot": rise * (power != "off")}


def outside_the_box(load: Load, phases: Sequence[Phase]) -> Load:
    """Return a load with its ends as they were stated or logged, before the box's rise.

    A cycle that was counted with a varying power or the sun has no such ends, and stays.
    """
    if load.phase is None:
        return load
    phase = phases[load.phase]
    if load.duration and phase.log and (phase.log_power.varies or phase.enclosure.sun_rise):
        return load
    added = _added_by_box(phase, load.power)
    return replace(load, cold=load.cold - added["cold"], hot=load.hot - added["hot"])


def _renamed(loads: Sequence[Load]) -> Iterator[Load]:
    names = cycle_names(
        *np.reshape([(each.duration, each.cold, each.hot) for each in loads], (-1, 3)).T
    )
    return (replace(load, name=name) for load, name in zip(loads, names, strict=True))


def _steady(phase: Phase) -> tuple[Load]:
    """Air that never changes still carries the cycles of the parts that are switched in it."""
    assert phase.log is not None
    air = float(phase.log.temperatures[0])
    return (
        Load("steady air", air, air, DAY / 2, DAY / 2, 0.0, per_day=1.0, power="on", duration=DAY),
    )


def outdated_by(phase: Phase) -> set[Topic]:
    """Return what may have been said of a log alone, and is untrue once box and power are known."""
    box, log = phase.enclosure, phase.log
    holds = {
        Topic.BARE_AIR: phase.power or box.rise or box.sun_rise,
        Topic.STEADY_AIR: phase.counts_each_part or box.sun_rise,
        Topic.UNREAD_COLUMNS: log and (phase.needs_sun or log.power is not None or log.channels),
    }
    return {topic for topic, is_outdated in holds.items() if is_outdated}
