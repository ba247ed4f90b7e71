"""What a mission leaves unsaid or never reaches, and what that does to the life."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.design.assembly import Assembly
from solderrel.design.heating import is_heated
from solderrel.design.mission import Phase, starts_of
from solderrel.design.power import schedule
from solderrel.engine.assessment import Assessment
from solderrel.engine.mission import with_phases
from solderrel.engine.service import Service
from solderrel.engine.shown import CREDIBLE_YEARS
from solderrel.engine.target import is_within
from solderrel.errors import InputError, quote
from solderrel.notices import Doubt, Notice, Topic
from solderrel.units import DAY, HOUR
from solderrel.words import number, some_of, stated_percent, trimmed

BY_DAY = schedule([(7 * HOUR, 19 * HOUR)])
_HOTTEST_HOUR = 15 * HOUR


def mission_notices(board: Assessment) -> Iterator[Notice]:
    """Yield what must be known of the phases and the power of a board in one case."""
    assembly = board.service.assembly
    if unlogged := [
        ref
        for design in board.designs
        if "log_column" in design.inputs and "temperature_rise" not in design.inputs
        for ref in design.refs
    ]:
        yield Doubt(
            "nothing-heated",
            f"There is no log for the log_column of {some_of(unlogged)}, so that heat is left out. "
            "Give the log, or a temperature_rise in its place.",
        )
    if not assembly.phases:
        return
    yield from _timing(assembly)
    heated = [design.inputs for design in board.designs if is_heated(design.inputs)]
    has_rises = any("log_column" not in inputs for inputs in heated)
    unstated = [
        phase
        for phase in assembly.phases
        if phase.log and not phase.power and (has_rises or phase.enclosure.rise)
    ]
    if unstated:
        yield _always_on(board, unstated)
    # The designs may be only some of the board's, as when one part is qualified.
    is_warm = heated or any(is_heated(part.inputs) for part in assembly.parts)
    for phase in assembly.phases:
        if phase.log_power.varies and not (is_warm or phase.enclosure.rise):
            yield Doubt(
                "nothing-heated",
                "The power varies, but nothing is heated by it, so only the air is counted. Give "
                "the parts their rises or watts, or the enclosure its rise.",
            )
            break
    if any(phase.enclosure.lag and not phase.log for phase in assembly.phases):
        message = "The lag counts only under a log: a stated cycle takes the whole rise at once."
        yield Notice("lag-not-used", message, Topic.POWER)


def _timing(assembly: Assembly) -> Iterator[Notice]:
    last, start, years = assembly.phases[-1], starts_of(assembly.phases)[-1], assembly.target.years
    if years is None:
        return
    if start >= years:
        yield Doubt(
            "phase-not-reached",
            f"The target of {trimmed(years, 4)} years ends before the phase {quote(last.title)} "
            f"begins, after {trimmed(start, 4)}. A target counts from the start of the first "
            "phase: lengthen it.",
        )
    elif last.years and not np.isclose(start + last.years, years):
        lengths = (
            f"The phases take {trimmed(start + last.years, 4)} years, and the target is "
            f"{trimmed(years, 4)}"
        )
        if start + last.years > years:
            yield Doubt(
                "phases-beyond-target",
                f"{lengths}: the rest is not judged. A target counts from the start of the first "
                "phase.",
            )
        else:
            yield Notice(
                "last-phase-runs-on", f"{lengths}: {quote(last.title)} is taken to run on."
            )


def _always_on(board: Assessment, unstated: list[Phase]) -> Notice:
    assumed = 'Nothing says when the product is powered, so it is taken as "always on".'
    settle = 'State it, as with --power on or --power "07:00..19:00".'
    switched = _switched_daily(board, unstated)
    if switched is None:
        effect = "Switching it off each day can cut the life many times over."
        return Notice("never-switched", f"{assumed} {effect} {settle}", Topic.POWER)
    target = board.service.target
    lives = [each.years_to_target.item() for each in (switched, board)]
    then, now = (
        f"over {CREDIBLE_YEARS}" if years > CREDIBLE_YEARS else number(years) for years in lives
    )
    effect = (
        f"Switched on daily from {BY_DAY.times}, {stated_percent(target.max_failed.value)} of "
        f"boards fail in {then} years" + (f", not {now}" if then != now else " too")
    )
    meets = (is_within(each.central_hazard, target).item() for each in (switched, board))
    if target.years and tuple(meets) == (False, True):
        message = f"{assumed} {effect}, which misses the target. {settle}"
        return Notice("never-switched", message, Topic.POWER, proviso="only if always on")
    return Notice("never-switched", f"{assumed} {effect}. {settle}", Topic.POWER)


def _switched_daily(board: Assessment, unstated: list[Phase]) -> Assessment | None:
    """Return the board if it were on only by day; None if that cannot be worked out."""
    assembly = board.service.assembly
    if any(design.is_slow for design in board.designs):
        return None
    # The schedule takes the place of on/off cycles that were counted apart.
    loads = tuple(load for load in assembly.loads if load.swing or load.phase is not None)
    phases = [_by_day(phase) if phase in unstated else phase for phase in assembly.phases]
    try:
        changed = with_phases(replace(assembly, loads=loads), phases)
        switched = Assessment.of(Service.of(changed, board.service.catalog), board.designs)
    except InputError:
        return None
    return None if np.isnan(switched.damage.rate).any() else switched


def _by_day(phase: Phase) -> Phase:
    """A log with no clock is taken to be hottest in the afternoon."""
    log = phase.log
    assert log is not None
    if log.time_of_day is None:
        hottest = float(log.times[np.argmax(log.temperatures)])
        log = replace(log, time_of_day=(_HOTTEST_HOUR - hottest) % DAY)
    return replace(phase, log=log, power=BY_DAY)
