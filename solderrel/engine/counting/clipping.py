"""Peaks that a sensor cut off: a steep slope that runs straight into an exactly constant value.

A dwell is flat too. But a real one is reached ever more slowly, or is noisy, and a programmed one
is reached by a step or along a straight ramp. Where a controller would explain the flat as well, at
room temperature or under noise, the slope must also be that of a free swing, such as a day's.
"""

from collections.abc import Iterator

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.notices import Doubt, Notice
from solderrel.units import TEMPERATURE

RANGE_ENDS = {"top": (70.0, 85.0, 125.0), "bottom": (-55.0, -40.0)}
"""Degrees Celsius at which many sensors' ranges end."""
LEAST_LOSS = 0.03
"""A lost peak of this share of the log's range lengthens a life by about 8 %."""
_ROOM = (15.0, 30.0)
"""Degrees Celsius. Thermostats hold these, and the range of few sensors ends here."""
_STEEP, _STEEP_FROM_REST = 0.27, 0.55
"""The last tenth's slope over that half way up. A lag has under 0.2, and an eased ramp 0.31."""
_GENTLE_START, _FASTER_ARRIVAL = 0.7, 1.3
"""A free swing's first slope over that half way up, and its last slope over its first."""
_WIDEST_NOISE = 1.2
"""Kelvin to each side of a noisy flat."""
_MOST_SAMPLED = 20_000
_STRAIGHT = 0.01
_LEAST_DWELL_SHARE = 0.03
_MOST_STRAYS = 0.02
"""For each sample of the flat that they lie beyond."""
_COARSEST_RESOLUTION = 1.0
_MOST_FLATS_JUDGED = 25
_LONGEST_FLANK = 200_000
_FEWEST_TO_SHOW_A_CURVE = 12


def clipping_notices(times: Array, kelvin: Array, stuck_at: Array) -> Iterator[Notice]:
    """Yield a doubt for each end that is cut off, and a notice for one that merely may be.

    A reading that the sensor is known to be stuck at is no end of its range.
    """
    kelvin = _without_strays(kelvin)
    for end, sign, extreme in (("top", 1, kelvin.max()), ("bottom", -1, kelvin.min())):
        if extreme in stuck_at:
            continue
        flat = kelvin == extreme
        samples = np.count_nonzero(flat)
        celsius = TEMPERATURE.shown(extreme)
        is_range_end, in_room = celsius in RANGE_ENDS[end], _ROOM[0] <= celsius <= _ROOM[1]
        where = f"{samples:,} samples sit at exactly {TEMPERATURE.format(extreme)}"
        is_flat = 1 < samples < kelvin.size
        # A made-up record may rest at room temperature. A measured one would be noisy there too.
        may_rest = bool(is_flat) and in_room and not _noise(kelvin, ~flat)
        if may_rest and sign < 0:
            continue
        if is_flat and _is_cut_off(times, kelvin, flat, sign, is_range_end, freely=may_rest):
            yield _clipped(where)
        elif found := _under_noise(times, kelvin, end, sign, extreme):
            yield found
        elif is_flat and is_range_end and samples < kelvin.size / 5:
            message = f"{where}, the {end} of many sensors' range: the true swing may be larger."
            yield Notice("log-clipped", message)


def _clipped(where: str) -> Doubt:
    return Doubt(
        "log-clipped",
        f"The log is clipped: {where}, and a steep slope runs straight into them, so the true "
        "swing is larger. Log again with a sensor of wider range.",
    )


def _under_noise(times: Array, kelvin: Array, end: str, sign: int, extreme: float) -> Notice | None:
    """Judge a flat that noise lies on, as when an amplifier saturates ahead of the converter."""
    sampled = kelvin[:: 1 + kelvin.size // _MOST_SAMPLED]
    depths = sign * (extreme - sampled)
    outermost = depths[depths < 2 * _WIDEST_NOISE]
    if outermost.size < _LEAST_DWELL_SHARE * sampled.size:
        return None
    middle = float(np.median(outermost))
    # The outer half of the scatter holds nothing of the flanks.
    scatter = np.sqrt(2 * np.mean(np.maximum(middle - outermost, 0) ** 2))
    level, band = extreme - sign * middle, 3.3 * float(scatter)
    flat = sign * (kelvin - level) > -band
    dwells_twice = 2 * np.count_nonzero(depths > depths.max() - 2 * band) > np.sum(
        depths < 2 * band
    )
    if dwells_twice or not 0 < band < min(_WIDEST_NOISE, np.ptp(sampled) / 20):
        return None
    # A controller's ripple is smooth, and wider than the noise.
    if band > 8 * (on_flat := _noise(kelvin, flat)) + 3 * _resolution(kelvin):
        return None
    levelled = np.where(flat, level, kelvin)
    if not _is_cut_off(times, levelled, flat, sign, False, freely=True, band=band):
        return None
    celsius = TEMPERATURE.shown(level)
    where = f"{np.count_nonzero(flat):,} samples sit within {band:.1g} K of {celsius:.3g} C"
    is_range_end = any(abs(celsius - known) < 1 for known in RANGE_ENDS[end])
    if is_range_end or 3 * on_flat < _noise(kelvin, ~flat):
        return _clipped(where)
    if _ROOM[0] <= celsius <= _ROOM[1]:
        return None
    return Notice(
        "log-clipped",
        f"{where}, and a steep slope runs into them. Unless a controller holds that, the sensor's "
        "range ends there and the true swing is larger.",
    )


def _noise(kelvin: Array, where: Mask) -> float:
    """Return the scatter of some readings about a smooth curve; zero if rounding explains it."""
    kelvin, where = kelvin[: 5 * _MOST_SAMPLED], where[: 5 * _MOST_SAMPLED]
    inside = where[4:] & where[3:-1] & where[2:-2] & where[1:-3] & where[:-4]
    if np.count_nonzero(inside) < _FEWEST_TO_SHOW_A_CURVE:
        return 0.0
    # Noise of one gives fourth differences whose median size is 5.6; rounding is noise of 0.29.
    scatter = float(np.median(np.abs(np.diff(kelvin, 4)[inside]))) / 5.6
    return scatter if scatter > 0.7 * _resolution(kelvin) + 0.02 else 0.0


def _resolution(readings: Array) -> float:
    return float(np.diff(np.unique(readings[:_MOST_SAMPLED])).min(initial=_COARSEST_RESOLUTION))


def runs(marked: Mask) -> tuple[Indices, Indices]:
    """Return where each run of marked entries starts, and the entry after its last."""
    edges = np.flatnonzero(np.diff(marked, prepend=False, append=False))
    return edges[0::2], edges[1::2]


def _without_strays(kelvin: Array) -> Array:
    """Draw in a glitch or two beyond the outermost flat, which would hide that it is an end."""
    held = kelvin[1:][kelvin[1:] == kelvin[:-1]]
    if not held.size:
        return kelvin
    for level, beyond, draw_in in (
        (held.max(), np.greater, np.minimum),
        (held.min(), np.less, np.maximum),
    ):
        strays = np.count_nonzero(beyond(kelvin, level))
        if 0 < strays <= _MOST_STRAYS * np.count_nonzero(held == level):
            kelvin = draw_in(kelvin, level)
    return kelvin


def _is_cut_off(
    times: Array,
    kelvin: Array,
    flat: Mask,
    sign: int,
    is_range_end: bool,
    *,
    freely: bool,
    band: float = 0.0,
) -> bool:
    """Judge the flanks of a flat ``band`` deep. With ``freely``, only free swings count."""
    starts, stops = runs(flat)
    lengths = stops - starts
    shortest = 2 if is_range_end else 3
    least_loss = LEAST_LOSS * np.ptp(kelvin)
    away = np.concatenate(([0], stops[:-1]))
    farthest = (np.minimum if sign > 0 else np.maximum).reduceat(kelvin[: stops[-1]], away)
    # After a mere dip there is no flank to judge by.
    has_flank = (starts - away > 2) & (abs(farthest - kelvin[starts]) > 3 * least_loss)
    candidates = np.flatnonzero(has_flank & (lengths >= shortest))
    may_be_dwell = not is_range_end or lengths.sum() > _LEAST_DWELL_SHARE * kelvin.size
    other_end = kelvin.min() if sign > 0 else kelvin.max()
    resting = (kelvin[1:] == other_end) & (kelvin[:-1] == other_end)
    has_rests = np.count_nonzero(resting) > _LEAST_DWELL_SHARE * kelvin.size
    verdicts = []
    for n in candidates[np.argsort(-lengths[candidates])[:_MOST_FLATS_JUDGED]]:
        start = starts[n]
        before = slice(max(away[n], start - _LONGEST_FLANK), start)
        depths = sign * (kelvin[start] - kelvin[before])
        at, depths, from_rest = _flank(times[before], depths, 2 * least_loss)
        from_other_end = bool(depths[0] == sign * (kelvin[start] - other_end))
        from_rest = bool(has_rests) and (from_rest or from_other_end)
        resolution = _resolution(depths)
        sloping = depths.size > 2 and not (
            may_be_dwell and _is_ramp(at, depths, resolution, from_rest, is_range_end)
        )
        slope = _steep_arrival(at, depths, from_rest, freely) if sloping else 0.0
        # A parabola of this slope and width would rise so much further.
        lost = slope * (times[stops[n] - 1] - times[start - 1]) / 4
        verdicts.append(lost > max(least_loss, 2 * resolution, 6 * band))
    # Rounding can flatten one natural peak for a few samples.
    one_tells = len(verdicts) <= 3 and (is_range_end or lengths.max() > 2 * shortest)
    return sum(verdicts) >= max(1 if one_tells else 2, len(verdicts) / 5 if freely else 0)


def _is_ramp(
    times: Array, depths: Array, resolution: float, from_rest: bool, is_range_end: bool
) -> bool:
    """Tell a flank that may be a programme's straight ramp from one dwell to the next."""
    line = np.interp(times[1:], times[[1, -1]], depths[[1, -1]])
    bend, slack = np.abs(depths[1:] - line).max(), _STRAIGHT * depths[0]
    if from_rest:
        shows_curve = is_range_end or depths.size > _FEWEST_TO_SHOW_A_CURVE
        return bool(bend <= slack + resolution or not shows_curve)
    return bool(bend <= min(slack, resolution) and not is_range_end)


def _steep_arrival(times: Array, depths: Array, from_rest: bool, freely: bool) -> float:
    """Return the slope at the end of a flank, or zero if it has eased off."""
    swing = depths[0]
    # Backwards in time from the flat, each depth is first reached once.
    deepest = np.maximum.accumulate(depths[::-1])
    levels, first = np.unique(deepest, return_index=True)
    ago = times[-1] - times[::-1][first]

    def slope(shallow: float, deep: float) -> float:
        took = np.diff(np.interp((shallow, deep), levels, ago))[0]
        return float((min(deep, swing) - max(shallow, levels[0])) / took) if took > 0 else 0.0

    last, middle = slope(levels[0], levels[0] + swing / 10), slope(0.3 * swing, 0.7 * swing)
    # A heater or a programme sets off at full speed.
    start = slope(0.88 * swing, 0.98 * swing)
    if freely and start > min(_GENTLE_START * middle, last / _FASTER_ARRIVAL):
        return 0.0
    return last if last >= (_STEEP_FROM_REST if from_rest else _STEEP) * middle else 0.0


def _flank(times: Array, depths: Array, noise: float) -> tuple[Array, Array, bool]:
    """Return the last rise to a flat, one sample for each reading, and whether it left a rest."""
    rebound = np.maximum.accumulate(depths[::-1]) - depths[::-1] > noise
    first = depths.size - int(np.argmax(rebound)) if rebound.any() else 0
    times, depths = times[first:], depths[first:]
    lasts = np.flatnonzero(np.diff(depths, append=np.inf))
    held = np.diff(lasts, prepend=-1)
    readings = depths[lasts]
    foot = readings.size - 1 - int(np.argmax(readings[::-1]))
    # A pause on the way, as at room temperature, starts a ramp of its own.
    usual = np.median(held[foot:])
    pauses = np.flatnonzero((held > 2 * usual) & (readings > readings[foot] / 4))
    start = max(foot, pauses.max(initial=0))
    if start > foot and readings[start] > 0.9 * readings[foot] and held[foot] <= 2 * usual:
        return times[lasts[foot:]], readings[foot:], False
    return times[lasts[start:]], readings[start:], bool(held[start] > usual)
