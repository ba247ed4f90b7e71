"""Skipped footprints in words."""

from collections import Counter
from collections.abc import Iterable

from solderrel.design.assembly import Skipped

SKIP_ORDER = ("unassessed", "waived", "not-fitted", "through-hole", "no-joint", "panel copies")


def skip_label(skipped: Skipped) -> str:
    """Nobody waived a panel's copies, though that is their kind."""
    return SKIP_ORDER[-1] if skipped.is_copy else skipped.kind


def skip_tally(skipped: Iterable[Skipped]) -> list[str]:
    """Count each kind, first those that need attention."""
    amounts = Counter(map(skip_label, skipped))
    return [f"{amounts[label]:,} {label}" for label in SKIP_ORDER if amounts[label]]
