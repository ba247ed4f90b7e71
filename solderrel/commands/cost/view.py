"""The views of a design's variants."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from solderrel.commands.cost.analysis import CostedVariant, Costs
from solderrel.commands.cost.plots import plots
from solderrel.commands.predict import blocks as predict_blocks
from solderrel.commands.predict import notes as predict_notes
from solderrel.render import life_words
from solderrel.render.case_blocks import marked
from solderrel.render.document import (
    DEFAULT_TOP,
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Report,
    Row,
    Table,
    Text,
)
from solderrel.render.uncertainty_words import demand_sentence, probability_sentence
from solderrel.render.verdict_blocks import verdict_tone
from solderrel.words import count, number, percent, rounded_percent, stated_percent, stated_years


def report(result: Costs, *, top: int = DEFAULT_TOP) -> Report:
    return Report(
        title=f"Life-cycle cost: {result.name}",
        data=result,
        blocks=lambda: _blocks(result, top),
        rows=lambda: map(_csv_row, result.variants),
        plots=lambda: plots(result),
    )


def _blocks(result: Costs, top: int) -> Iterator[Block]:
    prediction, each_failure = result.prediction, result.study.cost_per_failure
    failure = "the unit's price (default)" if each_failure is None else _money(result, each_failure)
    yield Heading(result.name)
    yield Facts([*predict_blocks.setting(prediction).pairs, ("A failure", f"costs {failure}")])
    yield _options_table(result)
    if result.variants:
        shown = [
            each
            for each in result.variants
            if each.unbeaten or each.rank == result.judged_rank or not 0 < top < each.rank
        ]
        yield Heading(f"{count(len(result.variants), 'variant')}, for each unit")
        yield _variants_table(result, shown)
        hidden = len(result.variants) - len(shown)
        yield Text(
            "* No other variant beats it in both life-cycle cost and reliability."
            + (f" --top 0 lists the other {hidden:,}." if hidden else ""),
            "quiet",
        )
    yield from predict_blocks.unassessed(prediction)
    method = (
        "Any failure scraps the unit, which is replaced once; nothing is discounted. The ranking "
        "uses each part's central life, so read close ranks as a tie."
    )
    yield Heading("Notes")
    yield Bullets(
        [*predict_notes.notes(prediction), *predict_notes.standing_notes([prediction]), method]
    )
    yield _verdict(result)


def _options_table(result: Costs) -> Table:
    failed = f"Units failed\nat {result.target.years:g} y"
    scale = life_words.life_scale(result.prediction.assembly)
    titles = ("Price\nof all", f"{scale.unit.capitalize()} to\n63.2 %", "Range", failed)
    return Table(
        ["Slot", "Option", *map(Column, titles)],
        [
            (
                each.slot,
                each.ref if each.quantity == 1 else f"{each.ref} x{each.quantity}",
                _amount(each.price),
                scale.life(each.characteristic_years),
                scale.span(each.characteristic_years_range),
                percent(each.fraction_failed),
            )
            for each in result.options
        ],
    )


def _variants_table(result: Costs, variants: Sequence[CostedVariant]) -> Table:
    titles = ("Price", f"Survive\n{result.target.years:g} y", "Life-cycle\ncost")
    return Table(
        [Column("Rank"), "Choices", *map(Column, titles), "Meets\ntarget"],
        [
            Row(
                (
                    f"{'* ' if each.unbeaten else ''}{each.rank}",
                    _choices(each),
                    _amount(each.price),
                    _survivors(each),
                    _amount(each.life_cycle_cost),
                    "yes" if each.meets_target else "no",
                ),
                "good" if each.unbeaten and each.meets_target else "plain",
            )
            for each in variants
        ],
    )


def _verdict(result: Costs) -> Text:
    if not result.variants:
        return Text(
            f"{result.judged.headline}: A slot has no option that could be assessed.",
            verdict_tone(result.verdict),
        )
    given = result.study.assembly.target.max_failed
    allowed = marked(stated_percent(given.value), given)
    target = f"{allowed} failed in {stated_years(result.target.years)}"
    meeting = [each for each in result.variants if each.meets_target]
    judged = result.variants[(result.judged_rank or 1) - 1]
    best, which = judged, "The most reliable"
    if not meeting:
        best, which = result.variants[0], "Cheapest over its life"
    elif judged is meeting[0]:
        which = "Cheapest over its life among them"
    elif (board := result.judged.assessment) and board.meets_target.item():
        which = "Cheapest over its life with the chance that a pass needs"
    sentences = [
        f"The target, at most {target}, is met by the central lives of {len(meeting) or 'none'} of "
        "the variants.",
        f"{which}: {_choices(best)}, at {_money(result, best.price)} to build and "
        f"{_money(result, best.life_cycle_cost)} with failures; {_survivors(best)} survive.",
    ]
    if result.units > 1:
        total = _money(result, best.total_failure_cost)
        sentences.append(f"Failures among {result.units:,} units cost {total}.")
    if best.total_profit is not None:
        sentences.append(f"The profit is {_money(result, best.total_profit)}.")
    if meeting and (chance := result.probability_of_meeting_target) is not None:
        sentences.append(probability_sentence(chance))
        if result.target.chance:
            sentences.append(demand_sentence(result.target.chance))
    sentences += [doubt.message for doubt in result.doubts]
    tone = verdict_tone(result.verdict, result.certainty)
    return Text(f"{result.judged.headline}: {' '.join(sentences)}", tone)


def _choices(variant: CostedVariant) -> str:
    return ", ".join(variant.choices.values())


def _survivors(variant: CostedVariant) -> str:
    return rounded_percent(variant.reliability, 2) if variant.reliability < 0.9999 else ">99.99 %"


def _amount(value: float) -> str:
    return number(value) if 0 < abs(value) < 0.1 else f"{value:,.2f}"


def _money(result: Costs, value: float) -> str:
    return f"{_amount(value)} {result.currency}".rstrip()


def _csv_row(variant: CostedVariant) -> dict[str, object]:
    row = asdict(variant)
    return {f"choice_{slot}": ref for slot, ref in row.pop("choices").items()} | row
