"""A mission's phases: from ``[[phase]]`` tables, or from the options that stand for one."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Inputs, values_of
from solderrel.design.load import Profile, make_load
from solderrel.design.mission import HEATING, MAX_PHASES, PHASE, READING, Phase
from solderrel.design.overrides import added_up
from solderrel.engine.mission import in_phases, outdated_by, phases_of, with_last_phase
from solderrel.errors import InputError, Problem, located, quote
from solderrel.formats.paths import beside
from solderrel.notices import Notice, Topic
from solderrel.readers.problems import Problems
from solderrel.units import ZERO_CELSIUS
from solderrel.words import count

_Mission = TypeVar("_Mission", Profile, Assembly)
_SOURCES = ("env", "profile", "load", "log")


def read_phases(
    document: Mapping[str, Any],
    throughout: Profile,
    problems: Problems,
    read_condition: Callable[[str], Profile],
) -> Profile:
    """Return a file's own loads with those of its sound phases, and keep the faults."""
    tables = problems.tables(document, "phase", MAX_PHASES)
    phases = []
    for number, table in enumerate(tables, 1):
        named = isinstance(table, dict) and "name" in table
        with problems.at(f"phase {quote(table['name']) if named else number}"):
            stated, is_last = PHASE.read(table), number == len(tables)
            if "years" not in stated and not is_last:
                fix = "Add years = 2, or so. Only the last phase runs on."
                raise InputError("has no length, so the phases after it never begin", fix)
            name = f"phase {number}" if len(tables) > 1 else "service"
            phase, own = _phase(stated, name, problems.file.parent, read_condition)
            said = _of_phase(own, phase, is_last) if len(tables) > 1 else own
            phases.append(replace(phase, notices=tuple(said)))
    names = [phase.name for phase in phases]
    problems.add(
        Problem(f"two phases are named {quote(name)}", "Rename one.")
        for name in dict.fromkeys(names)
        if names.count(name) > 1
    )
    notices = tuple(notice for phase in phases for notice in phase.notices)
    whole = replace(throughout, notices=(*throughout.notices, *notices))
    with problems.at():
        return in_phases(whole, phases) if phases else whole
    return whole


def with_heating(mission: _Mission, stated: Inputs) -> _Mission:
    """Return a profile or an assembly whose last phase has any keys of `HEATING` set."""
    if not (mission.loads or mission.phases):
        return mission
    notices: tuple[Notice, ...]
    last, notices = with_log_columns(phases_of(mission)[-1].with_heating(stated))
    return with_last_phase(replace(mission, notices=(*mission.notices, *notices)), last)


def with_log_columns(phase: Phase) -> tuple[Phase, tuple[Notice, ...]]:
    """Return a phase whose log holds all that its power and its enclosure need, and new notices."""
    log, power = phase.log, phase.log_power
    if log is None:
        return phase, ()
    from solderrel.readers.logs.channels import with_irradiance, with_power

    if power.kind == "schedule" and log.time_of_day is None:
        raise InputError(
            "has no time of day, and a schedule needs a clock",
            "Give the log dates or times of day, or take the power from a column of it.",
            file=log.path,
        )
    known = len(log.notices)
    if phase.needs_sun and log.irradiance is None:
        log = with_irradiance(log)
    if power.kind == "column":
        log = with_power(log, power)
    return phase if log is phase.log else replace(phase, log=log), log.notices[known:]


def _phase(
    stated: Inputs, name: str, folder: Path, read_condition: Callable[[str], Profile]
) -> tuple[Phase, list[Notice]]:
    given = values_of(stated)
    if not given.keys() & set(_SOURCES):
        raise InputError(
            "does not say what the product goes through",
            'Add env = "10..30 C, 1/day", a profile or a log.',
        )
    if "log" not in given and (unused := [key for key in READING if key in given]):
        raise InputError(f"{unused[0]} means nothing without log", "Add the log, or remove it.")
    conditions = added_up(list(_conditions(given, read_condition)))
    phase = Phase(given.get("name", name), given.get("years"), conditions.name, conditions.loads)
    notices = list(conditions.notices)
    if "log" in given:
        counted = _counted_log(beside(folder, given["log"]), given)
        (logged,) = counted.phases
        phase = replace(phase, log=logged.log, log_loads=logged.log_loads)
        # How far the log is stretched depends on the other phases, and on the target.
        notices += [each for each in counted.notices if each.topic is not Topic.LOG_STRETCH]
    heating = {key: stated[key] for key in HEATING.keys if key in stated}
    phase, more = with_log_columns(phase.with_heating(heating))
    return phase, [*notices, *more]


def _conditions(
    given: Mapping[str, Any], read_condition: Callable[[str], Profile]
) -> Iterator[Profile]:
    for key in ("env", "profile"):
        for text in given.get(key, ()):
            with located(place=key):
                condition = read_condition(text)
            yield condition
    loads = []
    for number, table in enumerate(given.get("load", ()), 1):
        with located(place=f"load {number}"):
            loads.append(make_load(dict(table), name=f"load {number}"))
    if loads:
        cold, hot = min(load.cold for load in loads), max(load.hot for load in loads)
        ends = f"{cold - ZERO_CELSIUS:z.0f} to {hot - ZERO_CELSIUS:z.0f} °C"
        yield Profile(f"{count(len(loads), 'stated cycle')} from {ends}", tuple(loads))


def _counted_log(path: Path, given: Mapping[str, Any]) -> Profile:
    from solderrel.engine.counting.log_profile import analyse_log
    from solderrel.readers.log import read_log

    return analyse_log(
        read_log(path, **{key: given[key] for key in READING if key in given})
    ).profile


def _of_phase(notices: Sequence[Notice], phase: Phase, is_last: bool) -> Iterator[Notice]:
    """Name the phase in its notices. Steady air before the service begins is no fault of a log."""
    passed_over = () if is_last else (Topic.STEADY_AIR, Topic.BARE_AIR, *outdated_by(phase))
    for notice in notices:
        if notice.topic not in passed_over:
            yield replace(notice, message=f"In {quote(phase.name)}: {notice.message}")
