"""Skipped footprints in words."""

from collections import Counter
from collections.abc import Iterable

from solderrel.design.assembly import Skipped

SKIP_ORDER = (
    *("unassessed", "waived", "not-covered"),
    *("not-fitted", "through-hole", "no-joint", "panel copies"),
)
_WORDS = {
    "unassessed": "not assessed",
    "not-fitted": "not fitted",
    "not-covered": "not covered",
    "no-joint": "without joints",
}


def skip_label(skipped: Skipped) -> str:
    """Nobody waived a panel's copies, though that is their kind."""
    return SKIP_ORDER[-1] if skipped.is_copy else skipped.kind


def skip_words(label: str) -> str:
    return _WORDS.get(label, label)


def skip_tally(skipped: Iterable[Skipped]) -> list[str]:
    """Count each kind, first those that need attention."""
    amounts = Counter(map(skip_label, skipped))
    return [f"{amounts[label]:,} {skip_words(label)}" for label in SKIP_ORDER if amounts[label]]
