"""Which daisy chains failed, when, and by which rule of IPC-9701."""

from collections.abc import Iterator, Sequence

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.commands.fit.life_test import ChainLife
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics import daisy_chain as rules
from solderrel.stats.life_data import LifeData
from solderrel.words import some_of, stated_percent


@frozen
class Criteria:
    """Without ``initial_ohms``, each chain's own first readings are its baseline."""

    open_ohms: float = rules.OPEN_OHMS
    max_rise: float = rules.MAX_RISE
    initial_ohms: float | None = None

    @property
    def event_text(self) -> str:
        return (
            f"the first of {rules.EVENTS_TO_CONFIRM} events ({self.open_ohms:g} ohm or more) "
            "within a further 10 % of cycles"
        )

    @property
    def drift_text(self) -> str:
        baseline = (
            f"{self.initial_ohms:g} ohm"
            if self.initial_ohms
            else f"the median of the chain's first {rules.BASELINE_READINGS}"
        )
        return (
            f"the first of {rules.READINGS_TO_CONFIRM} readings in a row more than "
            f"{stated_percent(self.max_rise)} above {baseline}"
        )


@frozen
class ChainLog:
    """One chain's readings in the order taken; an open circuit is infinite."""

    chain: str
    group: str
    cycles: Array
    ohms: Array
    temperatures: Array | None = None

    @property
    def mixes_dwells(self) -> bool:
        """Whether a cycle has several readings, at temperatures that are not given."""
        return self.temperatures is None and bool(np.any(np.diff(self.cycles) == 0))


def life_from_events(chain: str, group: str, events: Array, *, last_cycle: float) -> ChainLife:
    """Apply the event rule to the cycles at which a detector tripped."""
    found = rules.event_rule(events, last_cycle=last_cycle)
    if found.failure is None:
        return ChainLife(
            chain, group, "survived", last_cycle, unconfirmed_cycles=_at(events, found.unconfirmed)
        )
    cycle = float(events[found.failure])
    if cycle == 0:
        return ChainLife(chain, group, "excluded", cycle)
    return ChainLife(chain, group, "failed", cycle, rule="event", event_cycles=cycle)


def life_from_readings(log: ChainLog, criteria: Criteria) -> ChainLife:
    """Apply both rules; the earlier failure is the life."""
    is_open = log.ohms >= criteria.open_ohms
    events = log.cycles[is_open]
    by_events = rules.event_rule(events, last_cycle=log.cycles[-1])
    event = _at(events, by_events.failure)
    unconfirmed = [_at(events, by_events.unconfirmed)]
    drifts, baselines = [], []
    for series in _series(log):
        initial = criteria.initial_ohms or _baseline(log.ohms[series], criteria)
        by_drift = rules.drift_rule(log.ohms[series], initial=initial, max_rise=criteria.max_rise)
        baselines.append(initial)
        drifts.append(_at(log.cycles[series], by_drift.failure))
        unconfirmed.append(_at(log.cycles[series], by_drift.unconfirmed))
    drift = _earliest(drifts)
    failure = _earliest([event, drift])
    initial_ohms = baselines[0] if baselines[0] < criteria.open_ohms else None
    if is_open.all() or failure == log.cycles[0]:
        return ChainLife(log.chain, log.group, "excluded", float(log.cycles[0]))
    if failure is None:
        return ChainLife(
            log.chain,
            log.group,
            "survived",
            float(log.cycles[-1]),
            unconfirmed_cycles=_earliest(unconfirmed),
            initial_ohms=initial_ohms,
        )
    before = float(log.cycles[log.cycles < failure][-1])
    return ChainLife(
        log.chain,
        log.group,
        "failed",
        failure,
        last_good=before if failure - before > 1 else None,
        rule="event" if failure == event else "drift",
        event_cycles=event,
        drift_cycles=drift,
        initial_ohms=initial_ohms,
    )


def life_data(chains: Sequence[ChainLife], *, unlisted: int = 0, last_cycle: float = 0) -> LifeData:
    """Return chains as life data, with ``unlisted`` more that survived to ``last_cycle``."""
    rows = [
        (
            chain.cycles if chain.last_good is None else chain.last_good,
            chain.cycles if chain.status == "failed" else np.inf,
            float(chain.status != "excluded"),
        )
        for chain in chains
    ]
    return LifeData.of(*np.transpose([*rows, (last_cycle, np.inf, unlisted)]))


def chain_warnings(chains: Sequence[ChainLife], logs: Sequence[ChainLog] = ()) -> Iterator[Notice]:
    """Say where the rules could not be applied cleanly."""
    if names := [chain.chain for chain in chains if chain.status == "excluded"]:
        yield Notice(
            "excluded-chain",
            f"{some_of(names)}: failed from the first reading on, which is no fatigue failure; "
            "left out of the fit.",
        )
    if names := [chain.chain for chain in chains if chain.unconfirmed_cycles is not None]:
        yield Notice(
            "unconfirmed-failure",
            f"{some_of(names)}: the log ends during a run of events or high readings that is too "
            "short to confirm a failure. Counted as survived, which may overstate the life.",
        )
    if names := [log.chain for log in logs if log.mixes_dwells]:
        yield Notice(
            "mixed-dwells",
            f"{some_of(names)}: several readings in a cycle and no temperature column, so the "
            "drift rule used each cycle's highest. Add the temperature to judge each dwell apart.",
        )
    if names := [log.chain for log in logs if _is_unsteady(log)]:
        yield Notice(
            "unsteady-baseline",
            f"{some_of(names)}: the first readings differ by over 10 %, so the baseline is "
            "doubtful. Add a temperature column, or give --initial-ohms.",
        )


def _series(log: ChainLog) -> list[Indices]:
    """Return the sets of readings that may be compared with one another, coldest first."""
    if log.temperatures is not None:
        return rules.dwells(log.temperatures)
    by_size = np.lexsort((log.ohms, log.cycles))
    return [by_size[np.append(np.diff(log.cycles) > 0, True)]]


def _baseline(ohms: Array, criteria: Criteria) -> float:
    first = ohms[: rules.BASELINE_READINGS]
    closed = first[first < criteria.open_ohms]
    return float(np.median(closed)) if closed.size else criteria.open_ohms


def _is_unsteady(log: ChainLog) -> bool:
    starts = [log.ohms[series[: rules.BASELINE_READINGS]] for series in _series(log)]
    return any(first.max() > 1.1 * first.min() for first in starts)


def _at(cycles: Array, index: int | None) -> float | None:
    return None if index is None else float(cycles[index])


def _earliest(cycles: Sequence[float | None]) -> float | None:
    return min((cycle for cycle in cycles if cycle is not None), default=None)
