"""How a board's supports are shaken: spectra and pulses of acceleration, as people write them."""

import itertools
import math
import re
from collections.abc import Sequence
from typing import Any

from solderrel import units
from solderrel.design.inputs import Input
from solderrel.design.kinds import TEXT, Choice, Kind, Quantity
from solderrel.design.sections import Key
from solderrel.errors import InputError, located, quote
from solderrel.frozen import frozen
from solderrel.units import ACCELERATION, FREQUENCY, SPECTRAL_DENSITY, TIME, Dimension

MAX_POINTS = 20_000
PULSE_SHAPES = ("half-sine", "sawtooth", "triangle", "rectangle")

_FREQUENCY = Quantity(FREQUENCY, 0.01, 50_000)
_LEVELS = (Quantity(SPECTRAL_DENSITY, 0, 1000), Quantity(ACCELERATION, 0, 1000))
_WIDEST_STEP, _WIDEST_STEP_HZ = 1.1, 10.0
"""Within this ratio or this width, a level may fall to zero."""
_PULSE_LENGTH = Quantity(Dimension(TIME.name, "ms", TIME.scales), 0.02, 200)
LEVEL = r"([-+]?[\d.,]+(?:[eE][-+]?\d+)?)\s*(.*)"
"""Matches a number, and whatever unit follows it."""
_POINT = re.compile(rf"(?is)(.{{1,60}}?\s*k?hz)[\s,:]+{LEVEL}")
_PULSE = re.compile(
    r"(?i)([a-z][a-z _-]{0,30}?)[\s,;]+(\.?\d[\d.,e+]*\s*[a-z]\S*?)[\s,;]+(\.?\d.*)"
)
_POINTS_EXAMPLE = 'Write points like "20 Hz, 0.01 g2/Hz; 80 Hz, 0.04 g2/Hz", or "150 Hz, 5 g".'
LEVEL_UNITS = '"g2/Hz" or "(m/s2)2/Hz" for random vibration, "g" or "m/s2" for a sine\'s peak'


@frozen
class Spectrum:
    """Break-points, joined by straight lines on logarithmic axes, and zero outside them.

    A random one has one-sided densities [(m/s2)2/Hz]. A sine has peaks [m/s2]: it dwells at its
    one frequency, or is swept at a steady number of octaves a minute.
    """

    frequencies: tuple[float, ...]
    levels: tuple[float, ...]
    dimension: Dimension

    @property
    def is_random(self) -> bool:
        return self.dimension is SPECTRAL_DENSITY

    @property
    def is_dwell(self) -> bool:
        return len(self.frequencies) == 1

    @property
    def rms(self) -> float:
        """The root of the area under a random spectrum. [m/s2]"""
        area = 0.0
        points = zip(self.frequencies, self.levels, strict=True)
        for (low, first), (high, second) in itertools.pairwise(points):
            if first and second:
                rise = math.log(second * high / (first * low))
                area += (
                    first * low * math.log(high / low) * (math.expm1(rise) / rise if rise else 1)
                )
        return math.sqrt(area)


@frozen
class Pulse:
    """One shock: a pulse of the supports' acceleration."""

    shape: str
    """One of `PULSE_SHAPES`. A sawtooth ends at its peak."""
    peak: float
    """[m/s2]"""
    duration: float
    """[s]"""

    def __str__(self) -> str:
        length = _PULSE_LENGTH.written(self.duration)
        return f"{self.shape}, {_PEAK.written(self.peak)}, {length}"


@frozen
class OftenThousands(Quantity):
    """A quantity of which "1.500" is as likely to mean 1,500 as one and a half."""

    def read(self, raw: object) -> Input:
        _check_points(str(raw))
        return super().read(raw)


def _check_points(text: str) -> None:
    for written in re.split(r"\.\.|[^\d.]+", text):
        if units.may_mark_thousands(written) and written.endswith("0"):
            raise InputError(
                f"the point in {quote(written)} may mark thousands or decimals",
                f"Write {written.replace('.', '')} or {float(written):g}.",
            )


_PEAK = OftenThousands(ACCELERATION, 0.01, 100_000)


class SpectrumText(Kind):
    """Text, or a list of points, each as text or as a pair. It is held as one text."""

    def read(self, raw: object) -> Input:
        if not isinstance(raw, list):
            return Input(raw.strip()) if isinstance(raw, str) and ";" in raw else TEXT.read(raw)
        return Input("; ".join(map(_point_text, raw)))

    def schema(self) -> dict[str, Any]:
        return {"type": ["string", "array"], "items": {"type": ["string", "array"]}}


SPECTRUM_KEYS = {
    "profile": Key(SpectrumText(), "Points of frequency and level.", required=True),
    "unit": Key(TEXT, 'The unit of levels that show none, such as "g2/Hz".'),
}
PULSE_KEYS = {"pulse": Key(TEXT, 'Such as "half-sine, 100 g, 6 ms".', required=True)}


def parse_spectrum(text: str, unit: str = "") -> Spectrum:
    """Read points such as ``20..2000 Hz, 0.04 g2/Hz``. ``unit`` is for levels that have none."""
    frequencies: list[float] = []
    written: list[tuple[float, str]] = []
    for point in filter(None, map(str.strip, text.split(";", MAX_POINTS + 1))):
        if not (match := _POINT.fullmatch(point)):
            raise InputError(f"{quote(point)} is not a frequency and a level", _POINTS_EXAMPLE)
        _check_points(match[1])
        middle, band = units.parse_uncertain(match[1], FREQUENCY)
        frequencies += band or [middle]
        written += [(units.parse_number(match[2]), match[3])] * len(band or [middle])
    own_units = {own for _, own in written if own}
    dimensions = {level_dimension(each) for each in own_units | {unit} if each}
    if not dimensions or (not unit and len(own_units) > 1 and not all(u for _, u in written)):
        raise InputError("its levels have no unit", f"Add one: {LEVEL_UNITS}.")
    if len(dimensions) > 1:
        raise InputError("mixes random and sine levels", "Give each as a load of its own.")
    dimension, fallback = dimensions.pop(), unit or own_units.pop()
    values = [dimension.to_si(number, own or fallback) for number, own in written]
    places = [f"point {number}" for number in range(1, len(values) + 1)]
    return checked_spectrum(frequencies, values, dimension, places)


def level_dimension(unit: str) -> Dimension:
    """Tell a random level's unit from a sine's."""
    for level in _LEVELS:
        try:
            level.dimension.to_si(1.0, unit)
        except InputError:
            continue
        return level.dimension
    raise InputError(f"{quote(unit)} is not a unit of vibration", f"Use {LEVEL_UNITS}.")


def checked_spectrum(
    frequencies: Sequence[float],
    levels: Sequence[float],
    dimension: Dimension,
    places: Sequence[str],
) -> Spectrum:
    """Return a spectrum of SI values, or raise an error at the place of the first bad point."""
    if len(frequencies) > MAX_POINTS:
        raise InputError(f"has more than {MAX_POINTS:,} points", "Average it into wider bands.")
    (plausible,) = (level for level in _LEVELS if level.dimension is dimension)
    previous = previous_level = 0.0
    for frequency, level, place in zip(frequencies, levels, places, strict=True):
        with located(place=place):
            _FREQUENCY.check(frequency, FREQUENCY.format(frequency))
            plausible.check(level, dimension.format(level))
        if frequency <= previous:
            raise InputError(
                f"the frequencies are out of order: {frequency:g} Hz follows {previous:g} Hz",
                "List them from low to high, each once; write a step as 120 Hz and 121 Hz.",
                place=place,
            )
        is_wide = frequency > max(_WIDEST_STEP * previous, previous + _WIDEST_STEP_HZ)
        if previous and is_wide and bool(level) != bool(previous_level):
            raise InputError(
                f"from {previous:g} to {frequency:g} Hz the level runs to zero, which logarithmic "
                "axes never reach",
                "Give a small level there, or leave the point out: outside its points a spectrum "
                "is zero.",
                place=place,
            )
        previous, previous_level = frequency, level
    spectrum = Spectrum(tuple(frequencies), tuple(levels), dimension)
    if spectrum.is_random and spectrum.is_dwell:
        raise InputError("a random spectrum needs two points or more", _POINTS_EXAMPLE)
    if not (spectrum.rms if len(levels) > 1 else any(levels)):
        raise InputError("has no band with a level above zero", "Check the levels.")
    return spectrum


def parse_pulse(text: str) -> Pulse:
    """Read a shape, a peak and a duration, such as ``half-sine, 100 g, 6 ms``."""
    if not (match := _PULSE.fullmatch(text.strip())):
        raise InputError(f"{quote(text)} is not a pulse", 'Write it like "half-sine, 100 g, 6 ms".')
    shape, peak, duration = match.groups()
    return Pulse(
        Choice(PULSE_SHAPES).read(shape).value,
        _PEAK.read(peak).value,
        _PULSE_LENGTH.read(duration).value,
    )


def _point_text(point: object) -> str:
    if not isinstance(point, list) or len(point) != 2:
        return str(point)
    frequency, level = point
    return f"{frequency}{'' if isinstance(frequency, str) else ' Hz'}, {level}"
