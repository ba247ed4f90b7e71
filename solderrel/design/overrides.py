"""An assembly in another service: what options and the Python API may change in a file's."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from solderrel.design.assembly import CONSERVATIVE_CHANCE, Assembly, Part
from solderrel.design.inputs import Input, Inputs
from solderrel.design.load import Load, Profile
from solderrel.design.vendor_test import has_test
from solderrel.errors import InputError, quote
from solderrel.notices import Notice
from solderrel.units import DAYS_PER_YEAR
from solderrel.words import count, plural, some_of


def with_inputs(part: Part, inputs: dict[str, Input]) -> Part:
    """Return a part with some inputs added or replaced, whichever kind it is read as."""
    readings = (replace(each, inputs={**each.inputs, **inputs}) for each in part.other_readings)
    return replace(part, inputs={**part.inputs, **inputs}, other_readings=tuple(readings))


def with_profiles(assembly: Assembly, profiles: Sequence[Profile]) -> Assembly:
    """Return an assembly with the loads of some profiles, added up, in the place of its own."""
    profile = added_up(profiles)
    plain = tuple(load for load in assembly.loads if load.phase is None)
    if any(all(load.power == "on" for load in each.loads) for each in profiles):
        profile = _with_switching_kept(profile, plain)
    gone = [load.name for load in assembly.loads if load not in profile.loads]
    of_phases = {notice for phase in assembly.phases for notice in phase.notices}

    def detached(part: Part) -> Part:
        # A finite-element value must not pass to another cycle that happens to share the name.
        named = part.inputs.get("fe.load")
        if named is None or named.value not in gone:
            return part
        return with_inputs(part, {"fe.load": replace(named, value=f"{named.value} (of the file)")})

    return replace(
        assembly,
        loads=profile.loads,
        phases=profile.phases,
        has_profile=True,
        parts=tuple(map(detached, assembly.parts)),
        notices=(
            *(notice for notice in assembly.notices if notice not in of_phases),
            *_replaced([load.name for load in plain if load.name in gone], profile),
            *_phases_replaced(assembly, profile),
            *profile.notices,
        ),
    )


def added_up(profiles: Sequence[Profile]) -> Profile:
    """Return several profiles as one. The loads of those with no phases act throughout."""
    phased = [each for each in profiles if each.phases]
    if len(phased) > 1:
        raise InputError(
            f"{quote(phased[0].name)} and {quote(phased[1].name)} each say what comes when, and "
            "cannot be added up",
            "Write one list of [[phase]] tables, with each log in its phase.",
        )
    loads = with_distinct_names(load for profile in profiles for load in profile.loads)
    notices = tuple(dict.fromkeys(notice for profile in profiles for notice in profile.notices))
    name = " + ".join(each.name for each in profiles)
    return Profile(name, loads, notices, phased[0].phases if phased else ())


def with_distinct_names(loads: Iterable[Load]) -> tuple[Load, ...]:
    """Return loads of which one whose name is taken gets a number."""
    named: dict[str, Load] = {}
    for load in loads:
        names = (f"{load.name} ({number})" for number in itertools.count(2))
        name = next(each for each in itertools.chain([load.name], names) if each not in named)
        named[name] = load if name == load.name else replace(load, name=name)
    return tuple(named.values())


def _phases_replaced(assembly: Assembly, profile: Profile) -> Iterator[Notice]:
    if names := [quote(phase.title) for phase in assembly.phases]:
        yield Notice(
            "phases-replaced",
            f"{quote(profile.name)} replaces the file's {plural(len(names), 'phase')} "
            f"{some_of(names)}, with the power and the enclosure stated there.",
        )


def _replaced(names: Sequence[str], profile: Profile) -> Iterator[Notice]:
    if names:
        yield Notice(
            "loads-replaced",
            f"The file's {plural(len(names), 'load')} {some_of(list(map(quote, names)))} "
            f"{'is' if len(names) == 1 else 'are'} replaced by {quote(profile.name)}.",
        )


def _only_switches(load: Load) -> bool:
    return load.power == "switched" and not load.swing


def _with_switching_kept(profile: Profile, own: tuple[Load, ...]) -> Profile:
    """A log is taken under steady power, so it cannot stand for a file's pure on/off cycles."""
    if any(map(_only_switches, profile.loads)):
        return profile
    taken = {load.name for load in profile.loads}
    kept = [load for load in own if _only_switches(load) and load.name not in taken]
    if not kept:
        return profile
    names = ", ".join(quote(load.name) for load in kept)
    message = f"The file's on/off cycles ({names}) are kept beside these loads, which hold none."
    notices = (*profile.notices, Notice("switching-kept", message))
    return replace(profile, loads=(*profile.loads, *kept), notices=notices)


def with_settings(assembly: Assembly, settings: Inputs) -> Assembly:
    """Return an assembly with any of the target's keys, its solder, or every part's method set."""
    target = assembly.target.with_stated(settings)
    if "conservative" in settings and settings["conservative"].value:
        target = replace(target, chance=max(target.chance or 0.0, CONSERVATIVE_CHANCE))
    assembly = replace(assembly, target=target)
    if of_all := {key: settings[key] for key in ("model", "beta", "law") if key in settings}:
        assembly = replace(
            assembly, parts=tuple(with_inputs(each, of_all) for each in assembly.parts)
        )
    return with_solder(assembly, settings["solder"].value) if "solder" in settings else assembly


def with_solder(assembly: Assembly, solder: str) -> Assembly:
    """Return an assembly in another solder. Parts and tests keep one that they were stated with."""

    def as_tested(part: Part) -> Part:
        stated = assembly.solder.origin == "user" and has_test(part.inputs)
        if not stated or "solder" in part.inputs or "test.solder" in part.inputs:
            return part
        return with_inputs(part, {"test.solder": assembly.solder})

    notices = assembly.notices
    if any("solder" in part.inputs for part in assembly.parts):
        notices += (Notice("own-solder", "Parts that name their own solder keep it."),)
    return replace(
        assembly, solder=Input(solder), parts=tuple(map(as_tested, assembly.parts)), notices=notices
    )


def with_cycles_as_years(assembly: Assembly) -> Assembly:
    """Return an assembly whose target, if it is in cycles, has the years that they take."""
    target, load = assembly.target, assembly.only_cycle
    if target.cycles is None:
        return assembly
    if load is None:
        raise InputError(
            f"has {count(len(assembly.loads), 'load')}, but a target in cycles needs one cycle",
            "Give one --env, or a target in --years.",
            file=assembly.source,
        )
    years = target.cycles / (load.per_day * DAYS_PER_YEAR)
    return replace(assembly, target=replace(target, years=years))
