"""What does the air in the box, or one part, go through under a mission's log?"""

from dataclasses import field, fields, replace
from typing import Any

import numpy as np

from solderrel.arrays import Array
from solderrel.design.load import Load, Profile
from solderrel.design.mission import Phase
from solderrel.engine.counting.log_cycles import count_repeating
from solderrel.engine.counting.log_profile import (
    LogProfile,
    SwingClass,
    analyse_log,
    shown_loads,
    swing_classes,
)
from solderrel.engine.mission import outdated_by, part_cycles
from solderrel.engine.mission_words import heat_words, phase_words
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.notices import doubts_among
from solderrel.units import DAY, TEMPERATURE


@frozen
class HistoryProfile(LogProfile):
    """The facts of reading are the log's. The range and the cycles are of the box or the joint."""

    phase: str
    part: str | None
    model: str | None
    """Whose damage the shares are of; None for the reference model's."""
    mission: tuple[str, ...]
    times: Array = field(repr=False)
    curves: dict[str, Array] = field(repr=False)
    """In kelvin, by name, from the air inwards."""


def logged_phase(phases: tuple[Phase, ...], name: str | None, source: str) -> Phase:
    """Return the phase of that name, or else the last that has a log."""
    logged = {phase.title: phase for phase in phases if phase.log}
    if not logged:
        raise InputError(
            "has no phase with a log, so there is no history to count",
            'Add log = "FILE" to a [[phase]]; "solderrel explain" lists stated cycles.',
            file=source,
        )
    if name is not None and name not in logged:
        raise InputError(
            f"{quote(name)} is no phase with a log", suggest(name, logged), file=source
        )
    return logged[name or list(logged)[-1]]


def box_history(profile: Profile, phase: Phase, years: float | None) -> HistoryProfile:
    """Count the air in the box."""
    history, place = part_cycles(phase).history, profile.phases.index(phase)
    loads = [load for load in profile.loads if _is_logged(load, place) and load.swing]
    result = _counted(phase, {}, history.inside, years)
    mission = (phase_words(profile)[place],)
    return replace(result, loads=shown_loads(loads, result.period_days), mission=mission)


def part_history(prediction: Prediction, part: PartPrediction, phase: Phase) -> HistoryProfile:
    """Count a part's joints, and share the phase's damage out by the part's own model."""
    assembly, working = prediction.assembly, part.working
    place, (part_rise, board_rise) = assembly.phases.index(phase), working.rises
    history = part_cycles(phase).history_of(working.word("log_column"))
    own = history.part(part_rise=part_rise, board_rise=board_rise)
    curves = {"board": history.board(board_rise)} if board_rise != part_rise else {}
    joint = history.joint(part_rise=part_rise, board_rise=board_rise)
    result = _counted(phase, curves | {part.ref: own}, joint, assembly.target.years)
    is_shifted = phase.log_power.kind == "on" and not phase.counts_each_part
    shift = (part_rise + board_rise) / 2 * is_shifted
    damages = {
        replace(load, cold=load.cold + shift, hot=load.hot + shift): load.per_day
        / life.characteristic_cycles
        for load, life in zip(working.loads, part.loads, strict=True)
        if _is_logged(load, place) and load.swing
    }
    loads = sorted(damages, key=lambda load: -damages[load])
    shown = shown_loads(loads, result.period_days, [damages[load] for load in loads])
    swings, shares = np.reshape([(each.range_k, each.damage_share) for each in shown], (-1, 2)).T
    return replace(
        result,
        part=part.ref,
        model=part.model,
        mission=(phase_words(assembly)[place], *heat_words(assembly, [part])),
        loads=shown,
        ranges=_with_shares(result.ranges, swings, shares),
    )


def weakest_history(prediction: Prediction) -> LogProfile | None:
    """Return what the weakest part goes through in its most damaging phase that has a log."""
    if not prediction.parts:
        return None
    part = prediction.parts[0]
    phases = zip(part.phase_shares, prediction.assembly.phases, strict=True)
    logged = [(share, phase) for share, phase in phases if phase.log]
    if not logged:
        return None
    phase = max(logged, key=lambda each: each[0])[1]
    assert phase.log is not None
    if any((*part.working.rises, phase.enclosure.rise, phase.enclosure.sun_rise)):
        return part_history(prediction, part, phase)
    return analyse_log(phase.log)


def _is_logged(load: Load, phase: int) -> bool:
    return load.phase == phase and bool(load.duration)


def _counted(
    phase: Phase, curves: dict[str, Array], kelvin: Array, years: float | None
) -> HistoryProfile:
    assert phase.log is not None
    read, history = analyse_log(phase.log, years=years), part_cycles(phase).history
    counted = count_repeating(history.times, kelvin, history.period)
    outdated = outdated_by(phase)
    warnings = tuple(notice for notice in read.warnings if notice.topic not in outdated)
    box = {} if np.array_equal(history.inside, history.air) else {"in the box": history.inside}
    own: dict[str, Any] = {
        "min_c": TEMPERATURE.shown(float(kelvin.min())),
        "max_c": TEMPERATURE.shown(float(kelvin.max())),
        "cycles": float(counted.counts.sum()),
        "largest_range_k": round(float(np.ptp(kelvin)), 10),
        "period_days": history.period / DAY,
        "sum_count_range_squared_k2": float(counted.counts @ counted.swings**2),
        "ranges": swing_classes(counted),
        "warnings": warnings,
        "doubts": doubts_among(warnings),
        "timed": counted.cycles,
    }
    return HistoryProfile(
        **({each.name: getattr(read, each.name) for each in fields(read)} | own),
        phase=phase.title,
        part=None,
        model=None,
        mission=(),
        times=history.log_times,
        curves={"air": history.air, **box, **curves},
    )


def _with_shares(
    classes: tuple[SwingClass, ...], swings: Array, shares: Array
) -> tuple[SwingClass, ...]:
    """Give each class of swing the damage of the loads that lie in it, or nearest to it."""
    if not classes:
        return classes
    low, high = np.array([(each.from_k, each.to_k) for each in classes]).T
    nearest = np.maximum(low - swings[:, None], swings[:, None] - high).argmin(axis=1)
    summed = np.bincount(nearest, shares, len(classes)).tolist()
    return tuple(replace(each, damage_share=own) for each, own in zip(classes, summed, strict=True))
