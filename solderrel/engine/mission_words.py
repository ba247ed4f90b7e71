"""A mission in sentences, for the first page of a report."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from solderrel.design.assembly import Assembly
from solderrel.design.heating import is_heated
from solderrel.design.load import Profile
from solderrel.design.mission import Phase
from solderrel.design.temperature_log import TemperatureLog
from solderrel.errors import quote
from solderrel.formats.durations import duration_words
from solderrel.units import YEAR, ZERO_CELSIUS
from solderrel.words import count, plural, some_of, trimmed

if TYPE_CHECKING:
    from solderrel.engine.prediction import PartPrediction

_MOST_NAMED = 3


def phase_words(mission: Assembly | Profile) -> list[str]:
    """Return a sentence for each phase, and one for the loads that act throughout."""
    phases = mission.phases
    sentences = [_phase(phase, phases, _has_heat(mission)) for phase in phases]
    if plain := [load.name for load in mission.loads if load.phase is None]:
        lead = "Throughout, also" if phases else f"{count(len(plain), 'kind')} of cycle"
        sentences.append(f"{lead}: {some_of(list(map(quote, plain)), _MOST_NAMED)}.")
    return sentences


def _has_heat(mission: Assembly | Profile) -> bool:
    return isinstance(mission, Assembly) and any(is_heated(part.inputs) for part in mission.parts)


def _phase(phase: Phase, phases: Sequence[Phase], has_heat: bool) -> str:
    loads = [quote(load.name) for load in phase.conditions]
    sources = [_log(phase.log)] if phase.log else []
    sources += [_spelt_out(phase.source) or some_of(loads, _MOST_NAMED)] if loads else []
    clauses = "; ".join([", and ".join(sources), *_power(phase, has_heat), *_enclosure(phase)])
    if len(phases) == 1:
        return f"{clauses}."
    if phase is phases[-1]:
        return f"Then {phase.title}: {clauses}."
    return (
        f"{'First' if phase is phases[0] else 'Then'} {phase.title}, {_length(phase)}: {clauses}."
    )


def _spelt_out(conditions: str) -> str:
    return re.sub(r"(?<=\d)/day", " a day", re.sub(r"(?<=\d)\.\.(?=[-+\d])", " to ", conditions))


def _length(phase: Phase) -> str:
    years = phase.years or 0.0
    if years < 0.5:
        return duration_words(years * YEAR)
    return f"{trimmed(years, 3)} {plural(years, 'year')}"


def _log(log: TemperatureLog) -> str:
    low, high = (each - ZERO_CELSIUS for each in (log.temperatures.min(), log.temperatures.max()))
    what = "weather" if log.is_weather else quote(log.column)
    span = duration_words(float(log.times[-1]))
    return f"{log.path.name}, repeating: {span} of {what} from {low:z.0f} to {high:z.0f} °C"


def _power(phase: Phase, has_heat: bool) -> Iterator[str]:
    if power := phase.power:
        yield {
            "on": "always powered",
            "off": "never powered",
            "switched": "powered at the hot end of each cycle",
            "sun": "power follows the sun",
            "schedule": f"powered daily from {power.times}",
            "column": f"power follows the column {quote(power.column)}",
        }[power.kind]
    elif phase.log and (has_heat or phase.enclosure.rise):
        yield "taken as always on"


def _enclosure(phase: Phase) -> Iterator[str]:
    box = phase.enclosure
    rises = [
        f"{trimmed(rise, 3)} K {when}"
        for rise, when in ((box.rise, "at full power"), (box.sun_rise, "in full sun"))
        if rise
    ]
    if rises:
        yield f"the box adds {' and '.join(rises)}"
    if phase.log and (box.sun_rise or phase.log_power.varies):
        lag = f"a lag of {duration_words(box.time_constant)}" if box.time_constant else "no lag"
        yield lag + (" (assumed)" if box.lag is None else "")


def heat_words(assembly: Assembly, parts: Sequence["PartPrediction"]) -> Iterator[str]:
    """Say what warms the board, and how far its parts rise; nothing if none does."""
    if assembly.heat:
        yield assembly.heat.words
    alike: dict[tuple[float, float], list[str]] = {}
    for part in parts:
        if any(rises := part.working.rises):
            alike.setdefault(rises, []).append(part.ref)
    if not alike:
        return
    hottest = sorted(alike, reverse=True)
    told = [
        f"{some_of(alike[rises], _MOST_NAMED)} by {_kelvin(rises[0])} (board {_kelvin(rises[1])})"
        for rises in hottest[:_MOST_NAMED]
    ]
    if rest := hottest[_MOST_NAMED:]:
        others = count(sum(len(alike[rises]) for rises in rest), "other part")
        told.append(f"{others} by up to {_kelvin(rest[0][0])}")
    unheated = len(parts) - sum(map(len, alike.values()))
    if unheated:
        told.append(f"{count(unheated, 'part')} not at all")
    yield f"At full power, parts rise above the air: {'; '.join(told)}."


def _kelvin(rise: float) -> str:
    return f"{rise:.0f} K" if rise >= 10 else f"{trimmed(rise, 2)} K"
