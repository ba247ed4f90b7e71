"""Parts whose own temperature is a column of the mission's log."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Assembly, Part
from solderrel.design.inputs import Input
from solderrel.design.mission import Phase
from solderrel.design.overrides import with_inputs
from solderrel.design.temperature_log import Channel, TemperatureLog
from solderrel.engine.mission import part_cycles, with_phases
from solderrel.errors import located, quote
from solderrel.notices import Doubt, Notice, Topic
from solderrel.words import percent, some_of, trimmed

_LEAST_RISE = 0.1
_FAR_BELOW_AIR = 5.0
_MOST_BELOW_AIR = 0.25
"""A part lags behind the air, but is not far colder for more than this share of the time."""
_STRETCHES, _LONE_PEAK = 10, 1.5
"""A peak stands alone if it is this many times the highest in any other stretch of the log."""


def with_part_channels(assembly: Assembly) -> Assembly:
    """Return an assembly whose logs hold its parts' own columns, and whose parts their rises.

    The most that a column stands above the air in the box is the part's ``temperature_rise``.
    """
    parts_of: dict[str, list[Part]] = {}
    for part in assembly.parts:
        if "log_column" in part.inputs:
            parts_of.setdefault(part.inputs["log_column"].value, []).append(part)
    logged = [(phase, phase.log) for phase in assembly.phases if phase.log]
    if not (logged and parts_of):
        return assembly
    channels = {phase: dict(log.channels) for phase, log in logged}
    rises, notices = {}, list[Notice]()
    for name, parts in parts_of.items():
        with located(place=f"log_column of {some_of([part.ref for part in parts], 3)}"):
            readings, said = _readings(logged, name)
        above = [own - _inside(phase) for phase, own in readings.items()]
        rises[name] = max(*(float(each.max()) for each in above), _LEAST_RISE)
        for phase, own in readings.items():
            channels[phase][name] = Channel(own, rises[name])
        notices += [*said, *_lone_peak(max(above, key=np.max), name, parts)]
        notices += _colder_than_air(np.concatenate(above), name)

    def with_rise(part: Part) -> Part:
        if "log_column" not in part.inputs:
            return part
        name = part.inputs["log_column"].value
        note = f"the most that {quote(name)} stands above the air around it"
        return with_inputs(part, {"temperature_rise": Input(rises[name], "derived", note)})

    phases = [
        replace(phase, log=replace(phase.log, channels=channels[phase])) if phase.log else phase
        for phase in assembly.phases
    ]
    every_notice = tuple(dict.fromkeys((*assembly.notices, *notices)))
    return with_phases(
        replace(assembly, parts=tuple(map(with_rise, assembly.parts)), notices=every_notice), phases
    )


def _readings(
    logged: list[tuple[Phase, TemperatureLog]], name: str
) -> tuple[dict[Phase, Array], list[Notice]]:
    """Return a column in each phase whose log has it, and the notices of reading it."""
    from solderrel.readers.logs.channels import has_column, part_temperatures

    readings = {
        phase: log.channels[name].temperatures for phase, log in logged if name in log.channels
    }
    if readings:
        return readings, []
    notices: list[Notice] = []
    # With no log that has it, the last one says what its columns are.
    for phase, log in [each for each in logged if has_column(each[1], name)] or logged[-1:]:
        own, readings[phase] = part_temperatures(log, name)
        notices += [
            replace(each, message=f"In {quote(own.column)}: {each.message}", topic=Topic.GENERAL)
            for each in (*own.notices, *_doubts(own))
            # A part may rest at one temperature before the service begins.
            if each.topic is not Topic.STEADY_AIR or phase is logged[-1][0]
        ]
    return readings, notices


def _doubts(own: TemperatureLog) -> Iterator[Notice]:
    """Judge a part's column as a log itself is judged."""
    from solderrel.engine.counting.log_cycles import count_repeating
    from solderrel.engine.counting.log_doubts import log_doubts
    from solderrel.engine.counting.timeline import Timeline

    timeline = Timeline.of(own.times)
    times, period = timeline.recorded(own.times), timeline.recorded_period
    yield from log_doubts(own, count_repeating(times, own.temperatures, period), timeline.step)


def _colder_than_air(above: Array, name: str) -> Iterator[Doubt]:
    if (share := float(np.mean(above < -_FAR_BELOW_AIR))) > _MOST_BELOW_AIR:
        yield Doubt(
            "log-column-cold",
            f"{quote(name)} is over {_FAR_BELOW_AIR:g} K colder than the air around the part for "
            f"{percent(share, 2)} of the time. Check that it holds a temperature, not a rise; and "
            "check the log's column of air, and the enclosure's rises.",
        )


def _inside(phase: Phase) -> Array:
    """Return the air in the box at each sample of a phase's log."""
    assert phase.log is not None
    if not (phase.enclosure.rise or phase.enclosure.sun_rise):
        return phase.log.temperatures
    history = part_cycles(phase).history
    return np.interp(phase.log.times, history.log_times, history.inside)


def _lone_peak(above: Array, name: str, parts: list[Part]) -> Iterator[Doubt]:
    """A board's rise belongs to the column's peak, so a stray peak cools it at other times."""
    refs = [part.ref for part in parts if part.inputs.keys() & {"board_rise", "dissipation"}]
    if not refs or above.size < _STRETCHES:
        return
    *_, usual, peak = sorted(each.max() for each in np.array_split(above, _STRETCHES))
    if peak > _LONE_PEAK * usual > 0:
        yield Doubt(
            "log-column-peak",
            f"{quote(name)} stands {trimmed(peak, 3)} K above the air once, and otherwise "
            f"{trimmed(usual, 3)} K at most. The board under {some_of(refs)} is taken to reach its "
            "rise only at that peak: remove the peak if it is a fault, or state board_rise for it.",
        )
