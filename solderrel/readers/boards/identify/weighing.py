"""Which kinds of part the evidence speaks for, and how strongly.

A kind's score adds four things: the best evidence for its role, its prior, the best text that names
it, and its clues. Texts repeat each other, so only one counts. The weights are assumed; their order
is what matters: a part number over a name, a name over lands, and lands over a description.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from solderrel.catalog.entries import Entry
from solderrel.catalog.outlines.styles import word_start
from solderrel.errors import quote
from solderrel.readers.boards.identify.clues import clues_of
from solderrel.readers.boards.identify.roles import PASSIVE, UNKNOWN, Indication
from solderrel.readers.boards.identify.signs import Signs, known_kinds
from solderrel.readers.boards.identify.subject import FootprintFacts, FootprintText, TextSource

MARGIN = 3
"""A kind that trails the best by less is still open."""
_TEXT_WEIGHTS: dict[TextSource, float] = {
    "footprint": 16,
    "bill's footprint": 12,
    "value": 16,
    "part number": 16,
    "description": 10,
    "library": 9,
    "model": 6,
}
_OUTLINE_IN_VALUE = 10
"""Letters in a part number often spell an outline by chance."""
_SERIES_BONUS = 4
_HINT = 3
_STATED = 10
"""A text of this weight states what the part is, so one that loses is a conflict."""


class Candidate(NamedTuple):
    kind: Entry
    signs: Signs
    score: float
    evidence: tuple[str, ...]
    named_by: Indication | None
    """The text that states this kind, if one does."""
    fits: bool
    """Its lands allow it."""


def candidates(subject: FootprintFacts) -> list[Candidate]:
    """Return the kinds that anything speaks for, the best first."""
    clues = clues_of(subject)
    weighed = (_weighed(subject, kind, signs, clues) for kind, signs in known_kinds().items())
    return sorted(filter(None, weighed), key=lambda candidate: -candidate.score)


def _weighed(
    subject: FootprintFacts, kind: Entry, signs: Signs, clues: dict[str, str]
) -> Candidate | None:
    if subject.role in signs.never:
        return None
    roles = subject.roles.keys() & signs.roles
    role = max(subject.roles[each] for each in roles) if roles else None
    text = max(_in_texts(subject, kind, signs, has_role=role is not None), default=None)
    if not (role or text or clues.keys() & signs.clues):
        return None
    seen = [
        Indication(weight, clues[name]) for name, weight in signs.clues.items() if name in clues
    ]
    from_clues = sum(finding.weight for finding in seen)
    is_told = role is not None and (signs.prior is not None or from_clues > 0)
    if not (is_told or text or any(finding.weight >= _STATED for finding in seen)):
        return None
    findings = [*filter(None, (text, role)), *seen]
    score = sum(finding.weight for finding in findings) + (signs.prior or 0 if role else 0)
    evidence = (finding.words for finding in sorted(findings, reverse=True) if finding.weight > 0)
    return Candidate(
        kind,
        signs,
        score,
        tuple(dict.fromkeys(evidence)),
        text if text and text.weight >= _STATED else None,
        subject.pattern is None or not signs.needs or any(need in clues for need in signs.needs),
    )


def _in_texts(
    subject: FootprintFacts, kind: Entry, signs: Signs, *, has_role: bool
) -> Iterator[Indication]:
    if signs.only_in_role and not has_role:
        return
    names = (kind.name, *signs.goes_by)
    # A borrowed footprint brings its own description.
    words_count = subject.role in (*signs.roles, UNKNOWN) or (
        has_role and subject.role not in PASSIVE
    )
    named = subject.texts[0].style if subject.texts and subject.name else None
    for each in subject.texts:
        weight = _TEXT_WEIGHTS[each.source]
        if each.style and each.style.kind == kind.name:
            is_number = each.source in ("value", "part number")
            refines = named is not None and named.kind in signs.goes_by
            usual = _OUTLINE_IN_VALUE if is_number else weight
            yield _finding(each, _TEXT_WEIGHTS["footprint"] + _SERIES_BONUS if refines else usual)
        # Beside a standard outline, other words tell what is inside it: a "power module" in a QFN.
        if (named and named.kind not in names) or (each.style and each.style.kind not in names):
            continue
        if signs.series and _says(each.words, signs.series):
            yield _finding(each, weight + _SERIES_BONUS)
        elif words_count and signs.words and _says(each.words, signs.words):
            yield _finding(each, weight)
        elif has_role and signs.hints and _says(each.words, signs.hints):
            yield _finding(each, _HINT)


@lru_cache(maxsize=16384)
def _says(words: str, pattern: str) -> bool:
    """Parts that differ only in value share their other texts."""
    return bool(word_start(pattern).search(words))


def _finding(text: FootprintText, weight: float) -> Indication:
    is_long = text.source == "description"
    return Indication(weight, "its description" if is_long else f"{text.source} {quote(text.text)}")
