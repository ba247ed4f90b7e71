"""The first page of a report, which stands alone: what is claimed, on what, and who signs."""

from collections.abc import Iterator, Sequence

from solderrel.commands.explain.blocks import value_words
from solderrel.commands.predict import blocks as predict_blocks
from solderrel.commands.predict.blocks import labelled
from solderrel.commands.predict.comparison_blocks import regression
from solderrel.commands.predict.findings import finding_loads
from solderrel.commands.predict.notes import undeclared_mountings
from solderrel.commands.predict.verdict_words import (
    banner,
    lives_sentences,
    reason,
    validation_sentence,
)
from solderrel.engine.prediction import Prediction
from solderrel.errors import quote
from solderrel.mechanisms.registry import not_asked_for
from solderrel.notices import Doubt, Topic
from solderrel.render.document import Block, Facts, Heading, Signatures, Text
from solderrel.render.life_words import alike, leading
from solderrel.render.skip_words import skip_label
from solderrel.words import count, some_of

_BLANK = "_" * 14
_UNHEATED = "No part has a stated rise, so none is taken as warmer than the air around it."
_OPEN_AIR = "The board is taken to be in open air and shade. A box or the sun shortens its life."
_BOARD_WORDS = {
    "board.material": "{}",
    "board.thickness": "{} thick",
    "board.cte": "expanding by {}",
}
_MOST_PARTS = 3
_MOST_LINES = 6
_MOST_LETTERS = 700
"""Of each list on the page, so that it stays one page. The pages behind it hold the rest."""


def first_page(prediction: Prediction) -> Iterator[Block]:
    stated = prediction.assembly.title_block
    head = [
        f"{key.capitalize()}: {stated[key]}" for key in ("customer", "document") if key in stated
    ]
    head += [
        f"{key.capitalize()}: {stated.get(key, _BLANK)}" for key in ("revision", "author", "date")
    ]
    yield Text("\u2003".join(head), "quiet")
    yield banner(prediction)
    yield from regression(prediction.baseline)
    findings = (finding.summary for finding in prediction.findings)
    more = [
        each for each in (*lives_sentences(prediction), *findings) if each != reason(prediction)
    ]
    yield Text(" ".join(more))
    if prediction.sites:
        yield Text(f"{validation_sentence(prediction)} No field life was checked against returns.")
    yield Heading("Mission")
    yield Facts(
        [
            predict_blocks.subject(prediction),
            *labelled("Board", _board(prediction)),
            *labelled("Loads", _fitting(predict_blocks.mission(prediction))),
            *labelled("Heat", _heat_left_out(prediction)),
            *labelled("Shaking", _fitting(list(finding_loads(prediction)))),
            *labelled("Basis", [predict_blocks.basis(prediction)] if prediction.parts else []),
        ]
    )
    yield Heading("Scope")
    yield Facts(list(_scope(prediction)))
    if groups := leading(alike(prediction.sites))[:_MOST_PARTS]:
        yield Heading("Weakest parts")
        yield predict_blocks.parts_table(prediction, groups, with_identity=True)
    roles = [("Prepared by", stated.get("author", "")), ("Checked by", ""), ("Approved by", "")]
    yield Signatures(roles)


def _board(prediction: Prediction) -> Iterator[str]:
    used = next((site.working.used for site in prediction.parts or prediction.sites), {})
    assumed = {key for key, given in used.items() if given.origin == "default"}
    # An expansion from the catalog or a stack-up is no measurement of this board.
    if "board.cte" in used and used["board.cte"].origin != "user":
        assumed.add("board.cte")
    facts = [
        words.format(value_words(key, used[key])) + (" (assumed)" if key in assumed else "")
        for key, words in _BOARD_WORDS.items()
        if key in used
    ]
    if variant := prediction.assembly.board.variant:
        facts.append(f"assembled as the variant {quote(variant)}")
    if facts:
        yield ", ".join(facts)


def _heat_left_out(prediction: Prediction) -> Iterator[str]:
    if any(notice.topic is Topic.BARE_AIR for notice in prediction.warnings):
        yield _OPEN_AIR
    if not any(any(part.working.rises) for part in prediction.parts):
        yield _UNHEATED


def _scope(prediction: Prediction) -> Iterator[tuple[str, str]]:
    others = [site for site in prediction.sites if site.design.mechanism.result_key != "parts"]
    covered = [f"the solder joints of {count(len(prediction.parts), 'part')} in temperature cycles"]
    covered += dict.fromkeys(site.design.mechanism.subject for site in others)
    covered += [finding.subject for finding in prediction.findings]
    yield "Covered", _sentence(covered)
    for label, wanted in (("Waived", "waived"), ("Not assessed", "unassessed")):
        groups = predict_blocks.skipped_by_reason(
            each for each in prediction.skipped if skip_label(each) == wanted
        )
        lines = [f"{some_of(refs, 4)}: {why}" for (_, why), refs in groups.items()]
        yield from labelled(label, _fitting(lines) or (["None."] if wanted == "waived" else []))
    # The parts that were not assessed stand above.
    doubts = [each for each in prediction.doubts if each.topic is not Topic.OTHER_PARTS]
    yield from labelled("Open doubts", _messages(doubts))
    yield from labelled("Doubts accepted", _messages(prediction.accepted_doubts) or ["None."])
    yield "Not covered", _sentence(list(_not_covered(prediction)))


def _not_covered(prediction: Prediction) -> Iterator[str]:
    yield from not_asked_for(prediction.assembly)
    yield from (each.ref for each in prediction.skipped if each.kind == "not-covered")
    if leaded := sum(each.kind == "through-hole" for each in prediction.skipped):
        yield f"the joints of {count(leaded, 'through-hole part')}"
    if handled := [
        site.ref
        for site in prediction.sites
        if any(notice.topic is Topic.NOT_COVERED for notice in site.warnings)
    ]:
        yield f"forces of mating and handling on {some_of(handled, 3)}"
    left_out = dict.fromkeys(key for site in prediction.sites for key in site.working.left_out)
    yield from (f"the effect of the {key.removeprefix('board.')}" for key in left_out)
    if undeclared := undeclared_mountings([prediction]):
        yield f"{', '.join(undeclared)} (none was declared)"
    yield "drops, bending, and defects of manufacture"


def _sentence(items: Sequence[str]) -> str:
    text = "; ".join(items)
    return f"{text[0].upper()}{text[1:]}."


def _messages(doubts: Sequence[Doubt]) -> list[str]:
    return _fitting([doubt.message for doubt in doubts])


def overflow(lines: Sequence[str]) -> Sequence[str]:
    """Return a list if the first page cannot hold all of it, and else nothing."""
    return () if _fitting(lines) == list(lines) else lines


def _fitting(lines: Sequence[str]) -> list[str]:
    shown = 1
    while shown < min(len(lines), _MOST_LINES) and len("".join(lines[: shown + 1])) < _MOST_LETTERS:
        shown += 1
    return [
        *lines[:shown],
        *([f"{len(lines) - shown:,} more follow overleaf."] if lines[shown:] else []),
    ]
