"""The time that a log covers: its usual step, its gaps, and when it starts again."""

import numpy as np

from solderrel.arrays import Array, Indices, Mask
from solderrel.frozen import frozen
from solderrel.units import DAY, HOUR

GAP_STEPS = 5
"""In an evenly sampled log, a step this many times the usual one is a gap."""
FEWEST_STEPS_TO_JUDGE = 20


@frozen
class Timeline:
    """Seconds from the first sample."""

    times: Array
    step: float
    gaps: Indices
    """The sample before each."""

    @classmethod
    def of(cls, times: Array) -> "Timeline":
        """A log with uneven steps records changes or corners, so its long steps are no gaps."""
        steps = np.diff(times)
        step = float(np.median(steps[steps > 0], overwrite_input=True))
        even = np.count_nonzero((steps > step / 2) & (steps < 2 * step)) >= 0.9 * steps.size
        if not even or steps.size < FEWEST_STEPS_TO_JUDGE:
            return cls(times, step, np.arange(0))
        long = np.flatnonzero(steps > GAP_STEPS * step)
        # After a change to a slower rate, the neighbouring steps are long too.
        beside = np.minimum(steps.take(long - 1, mode="clip"), steps.take(long + 1, mode="clip"))
        at_end = (long == 0) | (long == steps.size - 1)
        return cls(times, step, long[(steps[long] > GAP_STEPS * beside) | at_end])

    @property
    def gap_lengths(self) -> Array:
        return self.times[self.gaps + 1] - self.times[self.gaps]

    @property
    def period(self) -> float:
        """The last sample lasts one step, unless it is the first again, whole days later."""
        span, step = float(self.times[-1]), self.step
        days = round(span / DAY)
        closes = days and abs(span - days * DAY) < min(step, HOUR) / 2 and step < DAY
        return span if closes else span + step

    @property
    def recorded_period(self) -> float:
        """The period without its gaps."""
        return self.period - float((self.gap_lengths - self.step).sum())

    def in_gaps(self, times: Array) -> Mask:
        """Return which of some times lie in a gap."""
        return np.isin(np.searchsorted(self.times, times, side="right") - 1, self.gaps)

    def recorded(self, times: Array) -> Array:
        """Close each gap to one step: nothing is known of it, so it is no dwell."""
        if not self.gaps.size:
            return times
        shift = np.zeros(times.size)
        shift[np.searchsorted(times, self.times[self.gaps + 1])] = self.gap_lengths - self.step
        return np.subtract(times, np.cumsum(shift, out=shift), out=shift)
