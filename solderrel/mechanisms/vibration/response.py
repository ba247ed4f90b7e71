"""The strain that a motion of the supports causes, as a sum of damped modes."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solderrel.arrays import Array
from solderrel.design.shaking import Pulse, Spectrum
from solderrel.frozen import frozen
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.steinberg import EXPONENT, dirlik_rate, equivalent_strain

_ANGLES = np.radians(np.arange(0, 180, 15))
DIRECTIONS = np.column_stack(
    [np.cos(_ANGLES) ** 2, np.sin(_ANGLES) ** 2, np.sin(_ANGLES) * np.cos(_ANGLES)]
)
"""From the strains xx, yy and twice xy to the strain along each direction."""
_MOMENT_ORDERS = np.array([0, 1, 2, 4])
_COARSEST_STEP = 0.005
_STEPS_IN_PULSE = 200
_STEPS_IN_PERIOD = 40
_PERIODS_AFTER_PULSE = 5
_VALUES_AT_ONCE = 200_000
_PULSE_SHAPES: dict[str, Callable[[Array], Array]] = {
    "half-sine": lambda share: np.sin(np.pi * share),
    "sawtooth": lambda share: share,
    "triangle": lambda share: 1 - np.abs(2 * share - 1),
    "rectangle": np.ones_like,
}


@frozen(eq=False)
class Oscillators:
    """Modes as the supports drive them. Their motion is relative to the supports."""

    frequencies: Array
    participations: Array
    damping: float

    def transfer(self, frequencies: Array) -> NDArray[np.complex128]:
        """Return (mode, frequency): each mode's motion under a sine of 1 m/s2."""
        own, driven = 2 * np.pi * self.frequencies[:, None], 2 * np.pi * frequencies
        resistance = np.asarray(own**2 - driven**2 + 2j * self.damping * own * driven, complex)
        return -self.participations[:, None] / resistance

    def covariances(self, spectrum: Spectrum) -> Array:
        """Return (order, mode, mode): the spectral moments 0, 1, 2 and 4 of a random motion."""
        frequencies, levels, widths = self.sampled(spectrum)
        transfer = self.transfer(frequencies)
        parts = np.hstack([transfer.real, transfer.imag])
        weights = np.tile(levels * widths * frequencies ** _MOMENT_ORDERS[:, None], 2)
        return np.array([(parts * weight) @ parts.T for weight in weights])

    def history(self, pulse: Pulse) -> Array:
        """Return (mode, time): each mode's motion during a pulse and while it rings after it."""
        first, last = self.frequencies[0], self.frequencies[-1]
        # The integration is exact, so the steps need only catch the peaks of the modes that count.
        fastest = min(last, max(5 * first, 3 / pulse.duration))
        steps = max(_STEPS_IN_PULSE, math.ceil(_STEPS_IN_PERIOD * fastest * pulse.duration))
        times, step = np.linspace(0, pulse.duration, steps + 1, retstep=True)
        driving = pulse.peak * _PULSE_SHAPES[pulse.shape](times / pulse.duration)
        own = 2 * np.pi * self.frequencies[:, None]
        root = own * complex(-self.damping, math.sqrt(1 - self.damping**2))
        # Duhamel's integral of an acceleration that is straight between the times.
        whole = np.expm1(root * step) / root
        from_end = (whole / step - 1) / root
        kicks = (whole - from_end) * driving[:-1] + from_end * driving[1:]
        size = 1 << (2 * steps).bit_length()
        decay = np.exp(root * times[:-1])
        during = np.fft.ifft(np.fft.fft(kicks, size) * np.fft.fft(decay, size))[:, :steps]
        later = np.arange(0, _PERIODS_AFTER_PULSE / first, 1 / (_STEPS_IN_PERIOD * fastest))
        states = np.hstack([during, during[:, -1:] * np.exp(root * later)])
        return -self.participations[:, None] * states.imag / root.imag

    def sampled(self, spectrum: Spectrum) -> tuple[Array, Array, Array]:
        """Return frequencies that resolve each resonance, their levels, and trapezoid widths."""
        corners = np.log(spectrum.frequencies)
        step = min(self.damping / 4, _COARSEST_STEP)
        # A narrow or steep band needs points of its own, whatever the resonances need.
        logarithms = np.log(np.maximum(spectrum.levels, 1e-300))
        rises = np.where(np.minimum(logarithms[1:], logarithms[:-1]) < -600, 0, np.diff(logarithms))
        steps = np.ceil(np.maximum(np.diff(corners) / step, np.minimum(np.abs(rises) * 4, 8)))
        places = np.arange(steps.sum() + 1)
        grid = np.interp(places, np.r_[0, np.cumsum(steps)], corners)
        frequencies = np.exp(grid)
        gaps = np.diff(grid, prepend=grid[0], append=grid[-1])
        widths = frequencies * (gaps[1:] + gaps[:-1]) / 2
        return frequencies, np.exp(np.interp(grid, corners, logarithms)), widths


class Response(NamedTuple):
    """The strain that one load causes.

    For each place, along its worst direction.
    """

    strain: Array
    """The RMS if random, and otherwise the peak."""
    demand: Array
    """The limit that the load just uses up: of fatigue, or for a pulse, of shock."""


def respond(load: Shaking, oscillators: Oscillators, strains: Array) -> Response:
    """Return the response of places whose ``strains`` are (place, xx yy 2xy, mode)."""
    motion = load.motion
    if isinstance(motion, Pulse):
        peak = _shock_peaks(oscillators.history(motion), strains)
        return Response(peak, peak)
    if motion.is_random:
        forms = (strains.reshape(-1, strains.shape[2]) @ oscillators.covariances(motion)).reshape(
            -1, *strains.shape
        ) @ strains.mT
        moments = ((DIRECTIONS @ forms) * DIRECTIONS).sum(axis=-1)
        strain, rate = np.sqrt(moments[0].max(axis=1).clip(0)), dirlik_rate(moments).max(axis=1)
    else:
        strain, rate = _sine_peaks_and_rates(motion, oscillators, strains)
    return Response(strain, equivalent_strain(rate * load.duration))


def _shock_peaks(history: Array, strains: Array) -> Array:
    peaks = []
    for some in _batches(strains, 3 * history.shape[1]):
        along_x, along_y, shear = some.swapaxes(0, 1)
        mean, difference = (along_x + along_y) @ history, (along_x - along_y) @ history
        principal = np.abs(mean) + np.sqrt(difference**2 + (shear @ history) ** 2)
        peaks.append(principal.max(axis=1) / 2)
    return np.concatenate(peaks)


def _sine_peaks_and_rates(
    spectrum: Spectrum, oscillators: Oscillators, strains: Array
) -> tuple[Array, Array]:
    """Return the largest amplitude, and the mean sum of amplitude**EXPONENT in a second."""
    if spectrum.is_dwell:
        frequencies, levels = np.array(spectrum.frequencies), np.array(spectrum.levels)
        cycles = frequencies
    else:
        # Each octave takes as long, so the cycles in a band go as its width.
        frequencies, levels, widths = oscillators.sampled(spectrum)
        cycles = widths / math.log(frequencies[-1] / frequencies[0])
    motions = oscillators.transfer(frequencies) * levels
    real, imaginary = motions.real.copy(), motions.imag.copy()
    peaks, rates = [], []
    for some in _batches(strains, len(DIRECTIONS) * len(frequencies)):
        along = (DIRECTIONS @ some).reshape(-1, some.shape[2])
        squared = (along @ real) ** 2 + (along @ imaginary) ** 2
        peaks.append(np.sqrt(squared.reshape(len(some), -1).max(axis=1)))
        rates.append((squared ** (EXPONENT / 2) @ cycles).reshape(len(some), -1).max(axis=1))
    return np.concatenate(peaks), np.concatenate(rates)


def _batches(strains: Array, values_each: int) -> Iterator[Array]:
    step = max(1, _VALUES_AT_ONCE // values_each)
    return (strains[first : first + step] for first in range(0, len(strains), step))
