"""When a daisy chain has failed, by the two rules of IPC-9701 as Yang et al. (2022) give them.

Readings are in the order taken. Each rule returns the index of the reading that starts the
failure, not of the one that confirms it.
"""

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.frozen import frozen

OPEN_OHMS = 1000.0
MAX_RISE = 0.2
SHORTEST_EVENT = 1e-6
EVENTS_TO_CONFIRM = 10
READINGS_TO_CONFIRM = 5
BASELINE_READINGS = 5
DWELL_BAND = 10.0
"""Readings this close in temperature are compared: copper changes by 4 % over it. [K]"""


@frozen
class ChainFailure:
    """Where a daisy chain failed, if it did.

    ``unconfirmed`` starts a run that the end of the log cut short.
    """

    failure: int | None = None
    unconfirmed: int | None = None


def event_rule(event_cycles: Array, *, last_cycle: float) -> ChainFailure:
    """Find the first event that nine more follow within a further 10 % of cycles [1]_.

    Holds for an event detector, whose event is 1000 ohms or more for at least 1 µs.

    Parameters
    ----------
    event_cycles, last_cycle
        The cycle of each event, in order, and the last cycle of the test. [-]

    References
    ----------
    .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, sections 5.1 and 5.2.
    """
    later = EVENTS_TO_CONFIRM - 1
    confirmed = 10 * event_cycles[later:] <= 11 * event_cycles[:-later]
    if confirmed.any():
        return ChainFailure(failure=_first(confirmed))
    return ChainFailure(unconfirmed=_first(11 * event_cycles > 10 * last_cycle))


def drift_rule(resistances: Array, *, initial: float, max_rise: float = MAX_RISE) -> ChainFailure:
    """Find the first of five readings in a row that exceed the initial one by a share [1]_.

    Holds for a data logger's readings at one temperature; see `dwells`.

    Parameters
    ----------
    resistances, initial
        The readings in order, and that of the sound chain. [ohm]
    max_rise
        The share. [-]

    References
    ----------
    .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, sections 5.1 and 5.2.
    """
    # The margin keeps a reading of exactly 20 % more, such as 3.6 on 3, from counting.
    high = resistances > initial * (1 + max_rise) * (1 + 1e-12)
    highs_before = np.concatenate([[0], np.cumsum(high)])
    in_window = highs_before[READINGS_TO_CONFIRM:] - highs_before[:-READINGS_TO_CONFIRM]
    if np.any(in_window == READINGS_TO_CONFIRM):
        return ChainFailure(failure=_first(in_window == READINGS_TO_CONFIRM))
    return ChainFailure(unconfirmed=_first(np.logical_and.accumulate(high[::-1])[::-1]))


def dwells(temperatures: Array) -> list[Indices]:
    """Group readings by temperature, since a crack that opens when cold may close when hot [1]_.

    Where the ramps were logged too, only the coldest and the hottest readings are kept. Holds for
    dwells that lie more than `DWELL_BAND` apart.

    Parameters
    ----------
    temperatures
        That of each reading. [K]

    References
    ----------
    .. [1] B. Yang et al. (2022), doi:10.32604/cmes.2022.018037, section 5.2.
    """
    order = np.argsort(temperatures, kind="stable")
    bands = np.split(order, np.flatnonzero(np.diff(temperatures[order]) > DWELL_BAND) + 1)
    if all(np.ptp(temperatures[band]) <= 1.5 * DWELL_BAND for band in bands):
        return [np.sort(band) for band in bands]
    ends = np.quantile(temperatures, [0.02, 0.98], method="nearest")
    return [np.flatnonzero(np.abs(temperatures - end) <= DWELL_BAND) for end in ends]


def _first(mask: Mask) -> int | None:
    return int(np.argmax(mask)) if mask.any() else None
