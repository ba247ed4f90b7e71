"""An assembly in another service: what options and the Python API may change in a file's."""

from dataclasses import replace

from solderrel.design.assembly import Assembly, Part, Target
from solderrel.design.inputs import Input, Inputs
from solderrel.design.load import Load, Profile
from solderrel.errors import quote
from solderrel.notices import Notice


def with_inputs(part: Part, inputs: dict[str, Input]) -> Part:
    """Return a part with some inputs added or replaced, whichever kind it is read as."""
    readings = (replace(each, inputs={**each.inputs, **inputs}) for each in part.other_readings)
    return replace(part, inputs={**part.inputs, **inputs}, other_readings=tuple(readings))


def with_profile(assembly: Assembly, profile: Profile) -> Assembly:
    """Return an assembly with other loads in the place of its own."""
    profile = _with_switching_kept(profile, assembly.loads)
    gone = {load.name for load in assembly.loads if load not in profile.loads}

    def detached(part: Part) -> Part:
        # A finite-element value must not pass to another cycle that happens to share the name.
        named = part.inputs.get("fe.load")
        if named is None or named.value not in gone:
            return part
        return with_inputs(part, {"fe.load": replace(named, value=f"{named.value} (of the file)")})

    return replace(
        assembly,
        loads=profile.loads,
        has_profile=True,
        parts=tuple(map(detached, assembly.parts)),
        notices=(*assembly.notices, *profile.notices),
    )


def _with_switching_kept(profile: Profile, own: tuple[Load, ...]) -> Profile:
    """A log is taken under steady power, so it cannot stand for a file's pure on/off cycles."""
    if not all(load.power == "on" for load in profile.loads):
        return profile
    taken = {load.name for load in profile.loads}
    kept = [
        load
        for load in own
        if load.power == "switched" and not load.swing and load.name not in taken
    ]
    if not kept:
        return profile
    names = ", ".join(quote(load.name) for load in kept)
    message = f"The file's on/off cycles ({names}) are kept beside these loads, which hold none."
    notices = (*profile.notices, Notice("switching-kept", message))
    return replace(profile, loads=(*profile.loads, *kept), notices=notices)


def with_settings(assembly: Assembly, settings: Inputs) -> Assembly:
    """Return an assembly with any of ``years``, ``max_failed``, ``model`` and ``solder`` set."""
    years = settings["years"].value if "years" in settings else assembly.target.years
    max_failed = settings.get("max_failed", assembly.target.max_failed)
    assembly = replace(assembly, target=Target(years, max_failed))
    if "model" in settings:
        assembly = with_model(assembly, settings["model"].value)
    return with_solder(assembly, settings["solder"].value) if "solder" in settings else assembly


def with_model(assembly: Assembly, model: str) -> Assembly:
    """Return an assembly whose every part uses one model."""
    chosen = {"model": Input(model)}
    return replace(assembly, parts=tuple(with_inputs(part, chosen) for part in assembly.parts))


def with_solder(assembly: Assembly, solder: str) -> Assembly:
    """Return an assembly in another solder. Parts and tests keep one that they were stated with."""

    def as_tested(part: Part) -> Part:
        stated = assembly.solder.origin == "user" and "test.condition" in part.inputs
        if not stated or "solder" in part.inputs or "test.solder" in part.inputs:
            return part
        return with_inputs(part, {"test.solder": assembly.solder})

    notices = assembly.notices
    if any("solder" in part.inputs for part in assembly.parts):
        notices += (Notice("own-solder", "Parts that name their own solder keep it."),)
    return replace(
        assembly, solder=Input(solder), parts=tuple(map(as_tested, assembly.parts)), notices=notices
    )
