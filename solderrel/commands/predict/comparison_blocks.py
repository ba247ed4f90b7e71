"""What changed since a baseline, in words and in a table."""

from collections.abc import Iterator

from solderrel.engine.prediction import ChangedInput, ChangedPart, Comparison, Prediction
from solderrel.render.document import Block, Column, Heading, Row, Table, Text, Tone
from solderrel.render.life_words import allowed, life_scale
from solderrel.render.verdict_blocks import warning_bullets
from solderrel.words import MISSING, as_text, count, number, some_of, stated_percent

_MOST_INPUTS_NAMED = 2


def changes(prediction: Prediction, most_rows: int = 0) -> Iterator[Block]:
    """List the parts that were added or removed, or whose life moved."""
    comparison = prediction.baseline
    if comparison is None:
        return
    yield Heading(f"Changes since {comparison.file}")
    kinds: dict[str, tuple[tuple[ChangedPart, ...], Tone]] = {
        "worse": (comparison.worse, "bad"),
        "added": (comparison.added, "plain"),
        "removed": (comparison.removed, "plain"),
        "better": (comparison.better, "good"),
    }
    scale, rows = life_scale(prediction.assembly), []
    for change, (parts, tone) in kinds.items():
        alike: dict[tuple[str, ...], list[str]] = {}
        for part in parts:
            lives = scale.life(part.old_years_to_target), scale.life(part.new_years_to_target)
            alike.setdefault((*lives, _ratio(part), reason(part)), []).append(part.ref)
        shown = list(alike.items())[: most_rows or None]
        rows += [
            Row([some_of(refs, 3 if most_rows else len(refs)), change, *cells], tone)
            for cells, refs in shown
        ]
        if hidden := len(parts) - sum(len(refs) for _, refs in shown):
            rows.append(Row([f"{hidden:,} more", change, "", "", "", ""], "quiet"))
    before = Column(f"{scale.unit.capitalize()} to\n{allowed(prediction)},\nbefore")
    yield Table(["Part", "Change", before, Column("Now"), Column("Life\nratio"), "Why"], rows)
    tally = [f"{len(parts):,} {change}" for change, (parts, _) in kinds.items()]
    within = "" if comparison.beyond_margin else f" None lost more than {_margin(comparison)}."
    yield Text(
        f"{', '.join(tally)}; {comparison.unchanged:,} unchanged.{within}{board_change(comparison)}"
    )
    yield warning_bullets(comparison.warnings)


def regression(comparison: Comparison | None) -> list[Text]:
    """Give the verdict on the baseline, if it is missed."""
    if comparison is None or not comparison.is_regression:
        return []
    most = _margin(comparison)
    losses = [
        f"the least margin in {each.subject} lost more than {most}"
        for each in comparison.least_margins
        if each.is_regression
    ]
    if comparison.lost_life and comparison.gate == "board":
        losses.append(f"the board lost more than {most} of its life")
    elif comparison.lost_life:
        refs = comparison.beyond_margin
        losses.append(f"{count(len(refs), 'part')} lost more than {most} of life: {some_of(refs)}")
    figures = board_change(comparison) if comparison.gate == "board" else _margins(comparison)
    return [Text(f"WORSE than the baseline: {'; '.join(losses)}.{figures}", "bad")]


def board_change(comparison: Comparison) -> str:
    """Return further sentences on the board's life and margins, where they can be compared."""
    ratio = comparison.board_life_ratio
    life = "" if ratio is None else f" The board's life is {number(ratio)} times what it was."
    return life + _margins(comparison)


def _margins(comparison: Comparison) -> str:
    return "".join(
        f" The least margin in {each.subject} was {number(each.old)}, and is {number(each.new)}."
        for each in comparison.least_margins
    )


def reason(part: ChangedPart) -> str:
    """Say what lies behind a change."""
    if part.status:
        return f"{'now' if part.new_years_to_target is None else 'was'} {part.status}"
    return some_of(list(map(_input_words, part.inputs)), _MOST_INPUTS_NAMED)


def _input_words(changed: ChangedInput) -> str:
    if changed.key.endswith("layers") and isinstance(changed.new, list):
        return changed.key
    old, new = _value_words(changed.old), _value_words(changed.new)
    return f"{changed.key} {old} to {new} {changed.unit or ''}".rstrip()


def _value_words(value: object) -> str:
    if isinstance(value, list):
        return " x ".join(map(_value_words, value))
    if isinstance(value, float):
        return f"{value:.4g}"
    return "unstated" if value is None else as_text(value)


def _ratio(part: ChangedPart) -> str:
    return MISSING if part.life_ratio is None else number(part.life_ratio)


def _margin(comparison: Comparison) -> str:
    return stated_percent(comparison.margin)
