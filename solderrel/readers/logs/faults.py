"""Readings that are no temperatures: error codes and spikes."""

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.errors import InputError
from solderrel.notices import Doubt, Notice
from solderrel.units import TEMPERATURE, ZERO_CELSIUS
from solderrel.words import count

COLDEST = ZERO_CELSIUS - 150
HOTTEST = ZERO_CELSIUS + 300
_APART = 15.0
"""Kelvin between an error code and the nearest true reading, at least."""
_CODES = (-196.6, -128.0, -127.0, -99.99, -99.9, -99.0, -88.8, 255.0)
"""As loggers write them, in any unit. Most others lie outside COLDEST to HOTTEST."""
_POWER_ON = ZERO_CELSIUS + 85
"""What a DS18B20 gives until its first conversion ends."""
_MOST_CODES = 5
_FEWEST_TO_JUDGE = 30
_LONGEST_DROPOUT = 20
_CHECK_SCALE = "Check --column and --unit; tenths or thousandths of a degree must be divided first."


def error_codes(kelvin: Array, unit: str, lines: Indices) -> Mask:
    """Mark the readings that stand for a fault of the sensor."""
    faulty = (kelvin < COLDEST) | (kelvin > HOTTEST)
    if faulty.all():
        raise InputError(f"holds no plausible temperature in {unit}", _CHECK_SCALE)
    if 2 * np.count_nonzero(faulty) > faulty.size and np.unique(kelvin[faulty]).size > _MOST_CODES:
        raise InputError(
            f"most of its readings are no plausible temperature in {unit}", _CHECK_SCALE
        )
    _check_apart(kelvin, faulty, lines)
    low, high = kelvin.min(where=~faulty, initial=np.inf), kelvin.max(where=~faulty, initial=0)
    for code in (TEMPERATURE.to_si(written, unit) for written in _CODES):
        if low <= code <= high and not faulty.all():
            coded = kelvin == code
            near = (kelvin > code - _APART) & (kelvin < code + _APART) & ~faulty
            if np.array_equal(coded, near):
                faulty |= coded
    if low <= _POWER_ON <= high + 1e-6:
        kept = np.flatnonzero(~faulty)
        lone = kept[_spikes(kelvin[kept])]
        restarts = lone[np.abs(kelvin[lone] - _POWER_ON) < 1e-6]
        faulty[restarts] = not _are_pulses(restarts, kelvin.size)
    return faulty


def out_of_range_doubts(readings: Array, lines: Indices) -> list[Notice]:
    """Return a doubt if the logger gave readings as beyond its range, which are minus infinity."""
    beyond = np.flatnonzero(np.isneginf(readings))
    if not beyond.size:
        return []
    message = (
        f"The log is stripped of its peaks: it gives {count(beyond.size, 'reading')} as out "
        f"of range, the first at line {lines[beyond[0]]}. Log again with a wider range."
    )
    return [Doubt("log-out-of-range", message)]


def spike_notices(kelvin: Array, lines: Indices) -> list[Notice]:
    """Return notices of readings that were kept, but may be wrong."""
    notices = []
    spikes = np.union1d(_spikes(kelvin), _frozen_leaps(kelvin))
    if spikes.size:
        worst = spikes[np.argmax(np.abs(kelvin[spikes] - kelvin.mean()))]
        more = f" So do {spikes.size - 1:,} more." if spikes.size > 1 else ""
        message = (
            f"The reading of {TEMPERATURE.format(kelvin[worst])} at line {lines[worst]} stands "
            f"far from its neighbours.{more} It is counted; remove it if it is a fault."
        )
        notices.append(Notice("log-spike", message))
    return notices


def _are_pulses(samples: Indices, total: int) -> bool:
    """Tell readings that come too often, or too evenly, for a sensor's chance restarts."""
    if samples.size < 3:
        return False
    between = np.diff(samples)
    even = np.count_nonzero(abs(between - np.median(between)) <= 1) > 2 * between.size / 3
    return bool(even or samples.size > total / 50)


def _check_apart(kelvin: Array, faulty: Mask, lines: Indices) -> None:
    """Refuse a record that truly runs past the limits, for dropping its peaks would flatter it."""
    edges = np.flatnonzero(faulty[1:] != faulty[:-1])
    gradual = edges[np.abs(kelvin[edges + 1] / 2 - kelvin[edges] / 2) < _APART]
    if gradual.size:
        limits = f"{TEMPERATURE.format(COLDEST)} to {TEMPERATURE.format(HOTTEST)}"
        raise InputError(
            f"the temperature leaves {limits}, where no soldered board works",
            _CHECK_SCALE,
            place=f"line {lines[gradual[0] + 1]}",
        )


def _spikes(kelvin: Array) -> Indices:
    """Return single samples that leap from both neighbours, in a record that seldom leaps."""
    if kelvin.size < _FEWEST_TO_JUDGE:
        return np.arange(0)
    steps = np.diff(kelvin)
    leaps = (steps > _APART) | (steps < -_APART)
    if np.count_nonzero(leaps) > kelvin.size / 10:
        return np.arange(0)
    found = np.flatnonzero(np.concatenate(([True], leaps)) & np.concatenate((leaps, [True])))
    inner = (found > 0) & (found < steps.size)
    turn = steps[np.maximum(found - 1, 0)] * steps[np.minimum(found, steps.size - 1)] < 0
    return found[turn | ~inner]


def _frozen_leaps(kelvin: Array) -> Indices:
    """Return where a record that is otherwise alive leaps to one value for a few samples."""
    steps = np.diff(kelvin)
    leaps = np.flatnonzero((steps > _APART) | (steps < -_APART))
    if leaps.size > kelvin.size / 10 or np.count_nonzero(steps) < 3 * leaps.size:
        return np.arange(0)
    first, last = leaps[:-1] + 1, leaps[1:]
    returns = steps[leaps[:-1]] * steps[last] < 0
    frozen = (kelvin[first] == kelvin[last]) & (kelvin[first] == kelvin[(first + last) // 2])
    return first[returns & frozen & (last - first < _LONGEST_DROPOUT)]
