"""The pieces of a prediction that the terminal, Markdown and the HTML report share."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

from solderrel.design.assembly import Skipped
from solderrel.engine.prediction import ModelLife, PartPrediction, Prediction
from solderrel.notices import Doubt
from solderrel.render.document import (
    VERDICT_TONES,
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Row,
    Table,
    Text,
)
from solderrel.render.life_words import allowed, kind, refs, span, years
from solderrel.render.load_blocks import celsius, load_words
from solderrel.render.skip_words import skip_label, skip_tally
from solderrel.render.uncertainty_words import probability_sentence
from solderrel.words import percent, some_of, stated_percent

_MOST_LOADS_LISTED = 4
_DEFAULT = " (default)"


def setting(prediction: Prediction) -> Facts:
    """Say what was assessed, under what and by what."""
    assembly, parts = prediction.assembly, prediction.parts
    pairs = [("File", prediction.source) if prediction.source else ("Part", prediction.name)] + (
        [("Source", assembly.citation)] if assembly.citation else []
    )
    loads = prediction.loads
    if len(loads) > _MOST_LOADS_LISTED:
        coldest, hottest = min(load.cold_c for load in loads), max(load.hot_c for load in loads)
        pairs.append(
            (
                "Loads",
                f"{len(loads)} kinds of cycle between {celsius(coldest)} and {celsius(hottest)} C",
            )
        )
        main = {load.name for part in parts[:5] if (load := part.worst_load)}
        pairs += [("", load_words(load)) for load in loads if load.name in main]
    else:
        pairs += [("" if row else "Loads", load_words(load)) for row, load in enumerate(loads)]
    if parts:
        pairs += [
            ("Model", _by_part(parts, lambda part: _stated(part, "model", part.model))),
            ("Solder", _by_part(parts, lambda part: _stated(part, "solder", part.solder))),
            ("Weibull", _by_part(parts, _distribution)),
        ]
    if by_law := [part for part in parts if part.law not in (None, part.model)]:
        pairs.append(("Law", f"{by_law[0].law} for {some_of([part.ref for part in by_law])}"))
    skipped = prediction.skipped
    total = f" of {len(parts) + len(skipped):,}" if skipped else ""
    others = "".join(f", {words}" for words in skip_tally(skipped))
    return Facts([*pairs, ("Parts", f"{len(parts):,} assessed{total}{others}")])


def parts_table(
    prediction: Prediction,
    groups: Sequence[Sequence[PartPrediction]],
    *,
    most_refs: int = 2,
    details: Callable[[Sequence[PartPrediction]], Sequence[Block]] = lambda _: (),
) -> Table:
    """Rank the parts, those that alone miss the target marked."""
    columns: list[Column | str] = ["Part", "Kind", *life_columns(prediction), "Most\ndamage"]
    rows = []
    for group in groups:
        part = group[0]
        worst = part.worst_load
        cells = [
            refs(group, most_refs),
            kind(part),
            *life_cells(part),
            worst.name if worst else "none",
        ]
        rows.append(Row(cells, "bad" if prediction.misses_alone(part) else "plain", details(group)))
    return Table(columns, rows)


def life_columns(prediction: Prediction) -> list[Column]:
    """Return the columns that `life_cells` fills."""
    service = prediction.assembly.target.years
    columns = [
        Column("Years to\n63.2 %\nfailed"),
        Column(f"Years to\n{allowed(prediction)}\nfailed"),
        Column("Range of\nthe latter"),
    ]
    return [*columns, Column(f"Failed in\n{service:g} years")] if service else columns


def life_cells(life: PartPrediction | ModelLife) -> list[str]:
    cells = [
        years(life.characteristic_years),
        years(life.years_to_target),
        span(life.years_to_target_range),
    ]
    return cells if life.fraction_failed is None else [*cells, percent(life.fraction_failed)]


def models_table(prediction: Prediction, groups: Sequence[Sequence[PartPrediction]]) -> Table:
    """Set the models side by side."""
    rows = [
        ["" if place else refs(group), life.model, *life_cells(life)]
        for group in groups
        for place, life in enumerate(group[0].models or ())
    ]
    return Table(["Part", "Model", *life_columns(prediction)], rows)


def verdict(prediction: Prediction) -> Text:
    """Say whether the board meets its target."""
    board, service, limit = prediction.board, prediction.assembly.target.years, allowed(prediction)
    tone = (
        "warning"
        if prediction.certainty == "marginal" and prediction.verdict == "pass"
        else VERDICT_TONES[prediction.verdict]
    )
    label, findings = prediction.headline, [finding.summary for finding in prediction.findings]
    if prediction.verdict == "error":
        return Text(f"{label}: {prediction.source} could not be assessed.", tone)
    if board.years_to_target is None:
        return Text(f"{label}: {' '.join(findings) or 'no part could be assessed.'}", tone)
    sentences = []
    default = " (the default)" if prediction.assembly.target.max_failed.origin == "default" else ""
    if service and (ends := board.fraction_failed_range):
        least, most = percent(ends.low, 2), percent(ends.high, 2)
        spread = "" if least == most else f" (range {least} to {most})"
        sentences.append(
            f"{percent(board.fraction_failed)} of boards fail in {service:g} years{spread}; "
            f"the target is {limit}{default}."
        )
        default = ""
    if math.isinf(board.years_to_target):
        sentences.append(f"The loads never fail {limit}{default} of boards.")
    else:
        sentences.append(
            f"{limit}{default} of boards have failed after {years(board.years_to_target)} years "
            f"(range {span(board.years_to_target_range)})."
        )
    if board.probability_of_meeting_target is not None:
        sentences.append(probability_sentence(board.probability_of_meeting_target))
    if not service:
        sentences.append("Give --years for a verdict.")
    elif prediction.target and prediction.target.chance:
        sentences.append(f"A chance of {stated_percent(prediction.target.chance)} is demanded.")
    sentences += findings
    if codes := list(dict.fromkeys(doubt.code for doubt in prediction.doubts)):
        sentences.append(f"In doubt: {', '.join(codes)}.")
    return Text(f"{label}: {' '.join(sentences)}", tone)


def doubts(standing: Sequence[Doubt], accepted: Sequence[Doubt] = ()) -> Iterator[Block]:
    """List what stands in the way of a pass, and what was overruled."""
    for title, found in (
        ("Doubts (settle each, or overrule it with --accept CODE)", standing),
        ("Doubts that were accepted", accepted),
    ):
        if found:
            yield Heading(title)
            yield Bullets([f"{doubt.code}: {doubt.message}" for doubt in found], "warning")


def unassessed(prediction: Prediction) -> Iterator[Block]:
    """List the parts that have no life although they should, and those that were waived."""
    for wanted, title in (("unassessed", "Not assessed"), ("waived", "Waived")):
        by_reason = skipped_by_reason(
            each for each in prediction.skipped if skip_label(each) == wanted
        )
        if by_reason:
            yield Heading(title)
            yield Bullets(
                [f"{some_of(names)}: {reason}" for (_, reason), names in by_reason.items()]
            )


def skipped_by_reason(skipped: Iterable[Skipped]) -> dict[tuple[str, str], list[str]]:
    """Group skipped references by kind and reason."""
    groups: dict[tuple[str, str], list[str]] = {}
    for each in skipped:
        groups.setdefault((skip_label(each), each.reason), []).append(each.ref)
    return groups


def _stated(part: PartPrediction, key: str, words: str) -> str:
    return words + _DEFAULT if part.working.stated[key].origin == "default" else words


def _distribution(part: PartPrediction) -> str:
    if part.failure_free_years is None:
        return _stated(part, "beta", f"beta {part.beta:g}")
    return f"beta {part.beta:g} after {years(part.failure_free_years)} failure-free years"


def _by_part(parts: Sequence[PartPrediction], describe: Callable[[PartPrediction], str]) -> str:
    """Give the most usual value, then the parts that differ."""
    groups: dict[str, list[str]] = {}
    described = [describe(part) for part in parts]
    defaults = {words.removesuffix(_DEFAULT): words for words in described if _DEFAULT in words}
    for part, words in zip(parts, described, strict=True):
        groups.setdefault(defaults.get(words, words), []).append(part.ref)
    usual, *others = sorted(groups, key=lambda words: -len(groups[words]))
    exceptions = [f"{words} for {some_of(groups[words], 3)}" for words in others]
    return "; ".join([usual, *exceptions[:6], *(["..."] if len(exceptions) > 6 else [])])
