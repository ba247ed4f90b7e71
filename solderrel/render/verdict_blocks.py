"""What every report shows alike: a verdict's tone, the doubts about it, and warnings."""

from collections.abc import Iterable, Iterator, Sequence

from solderrel.notices import Doubt, Notice, Topic
from solderrel.render.document import Block, Bullets, Heading, Tone

_TONES: dict[str, Tone] = {
    "pass": "good",
    "fail": "bad",
    "incomplete": "warning",
    "no-target": "plain",
    "error": "bad",
}


def verdict_tone(verdict: str, certainty: str | None = None) -> Tone:
    """Return a verdict's colour. A marginal pass is not green."""
    return "warning" if (verdict, certainty) == ("pass", "marginal") else _TONES[verdict]


def warning_bullets(notices: Iterable[Notice]) -> Bullets:
    return Bullets([notice.message for notice in notices], "warning")


def doubt_blocks(standing: Sequence[Doubt], accepted: Sequence[Doubt] = ()) -> Iterator[Block]:
    """List what stands in the way of a pass, and what was overruled."""
    can_accept = any(doubt.topic is not Topic.OWN_TEST for doubt in standing)
    advice = " (settle each, or overrule it with --accept CODE)" if can_accept else ""
    for title, found in ((f"Doubts{advice}", standing), ("Doubts that were accepted", accepted)):
        if found:
            yield Heading(title)
            yield Bullets([f"{doubt.code}: {doubt.message}" for doubt in found], "warning")


def in_doubt(doubts: Sequence[Doubt]) -> list[str]:
    """Return the sentence that names the doubts, if there are any."""
    codes = dict.fromkeys(doubt.code for doubt in doubts)
    return [f"In doubt: {', '.join(codes)}."] if codes else []
