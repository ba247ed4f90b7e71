"""Parts whose own temperature is a column of the mission's log."""

from dataclasses import replace

from solderrel.arrays import Array
from solderrel.design.assembly import Assembly, Part
from solderrel.design.inputs import Input, value_or
from solderrel.design.overrides import with_inputs
from solderrel.design.temperature_log import Channel
from solderrel.engine.mission import with_phases
from solderrel.errors import located, quote
from solderrel.notices import Notice
from solderrel.words import some_of

_LEAST_RISE = 0.1


def with_part_channels(assembly: Assembly) -> Assembly:
    """Return an assembly whose logs hold its parts' own columns, and whose parts their rises.

    The most that a column stands above the log's is the part's rise in a phase without it.
    """
    refs: dict[str, list[str]] = {}
    for part in assembly.parts:
        if "log_column" in part.inputs:
            refs.setdefault(part.inputs["log_column"].value, []).append(part.ref)
    logs = [phase.log for phase in assembly.phases if phase.log]
    unread = [name for name in refs if not any(name in log.channels for log in logs)]
    if not (logs and unread):
        return assembly
    from solderrel.readers.logs.channels import has_column, part_temperatures

    channels = {log: dict(log.channels) for log in logs}
    rises, notices = {}, list[Notice]()
    for name in unread:
        readings: dict[int, Array] = {}
        # With no log that has it, the last one says what its columns are.
        for place in [n for n, log in enumerate(logs) if has_column(log, name)] or [-1]:
            with located(place=f"log_column of {some_of(refs[name], 3)}"):
                readings[place], said = part_temperatures(logs[place], name)
            notices += said
        above = (float((own - logs[place].temperatures).max()) for place, own in readings.items())
        rises[name] = max(*above, _LEAST_RISE)
        for place, own in readings.items():
            channels[logs[place]][name] = Channel(own, rises[name])

    def with_rise(part: Part) -> Part:
        name = value_or(part.inputs, "log_column", None)
        if name not in rises:
            return part
        note = f"the most that {quote(name)} stands above the log's air"
        return with_inputs(part, {"temperature_rise": Input(rises[name], "derived", note)})

    phases = [
        replace(phase, log=replace(phase.log, channels=channels[phase.log])) if phase.log else phase
        for phase in assembly.phases
    ]
    parts = tuple(map(with_rise, assembly.parts))
    return with_phases(
        replace(assembly, parts=parts, notices=(*assembly.notices, *notices)), phases
    )
