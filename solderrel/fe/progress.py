"""How far a run has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Takes the share of the work that is done."""


def share_of(progress: Progress, start: float, length: float) -> Progress:
    """Return the progress of one stage of the work."""
    return lambda done: progress(start + length * done)
