"""How a body with one time constant follows a repeating heat input."""

import numpy as np

from solderrel.arrays import Array

_FORGOTTEN = 1e-13


def first_order_lag(times: Array, drive: Array, *, period: float, time_constant: float) -> Array:
    """Return the repeating response y of ``time_constant * dy/dt + y = drive``.

    Derived here, as the exact solution for a drive that is linear between samples and starts again
    after ``period``. Holds for a body of nearly uniform temperature.

    Parameters
    ----------
    times
        Never falling, from zero, and none beyond the period. [s]
    drive
        The rise at which the body would settle, at each time. [K]
    period, time_constant
        A time constant of zero gives the drive back. [s]
    """
    if not time_constant:
        return drive
    steps = np.maximum(np.diff(times, append=period) / time_constant, 1e-300)
    kept, mean_kept = np.exp(-steps), -np.expm1(-steps) / steps
    response = np.roll(drive, -1) * (1 - mean_kept) + drive * (mean_kept - kept)
    # Each pass doubles the run of earlier steps that an entry holds.
    reach = 1
    while reach < times.size and kept[reach:].max() > _FORGOTTEN:
        response[reach:] += kept[reach:] * response[:-reach]
        kept[reach:] = kept[reach:] * kept[:-reach]
        reach *= 2
    start = response[-1] / -np.expm1(-period / time_constant)
    return np.append(0.0, response[:-1]) + start * np.exp(-times / time_constant)
