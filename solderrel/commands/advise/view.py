"""The views of advice, and the pieces of it that a prediction shows."""

from collections.abc import Iterator

from solderrel.commands.advise.plots import plots
from solderrel.commands.advise.result import Advice, Gain, PartAdvice, PlanStep
from solderrel.commands.predict import blocks as predict_blocks
from solderrel.commands.predict.verdict_words import verdict
from solderrel.engine.mechanism import Finding
from solderrel.engine.spreads import Unknown
from solderrel.engine.target import required_chance
from solderrel.engine.verdict import answer_of
from solderrel.errors import quote
from solderrel.notices import Topic, is_particular
from solderrel.render import life_words
from solderrel.render.document import Block, Bullets, Column, Heading, Report, Row, Table, Text
from solderrel.render.uncertainty_words import if_tested_sentence, unknown_name, unknown_sentence
from solderrel.render.verdict_blocks import doubt_blocks
from solderrel.words import (
    MISSING,
    count,
    number,
    percent,
    rounded_percent,
    some_of,
    stated_percent,
)

_MOST_UNKNOWNS = 6
_STANDINGS = {
    "misses": "It misses the target.",
    "near": "It is near the target.",
    "clear": "It is clear of the target.",
    "no-target": "",
}


def report(advice: Advice) -> Report:
    return Report(
        title=f"What to change: {advice.name}",
        data=advice,
        blocks=lambda: _blocks(advice),
        rows=lambda: _rows(advice),
        plots=lambda: plots(advice),
    )


def first_steps(advice: Advice, *, is_in_report: bool = False) -> Iterator[Block]:
    """Say in a few lines what to change first and what to find out. It brings no heading."""
    for finding in advice.prediction.findings:
        if answer_of(finding) != "pass":
            yield _elsewhere(finding, is_in_report)
    if advice.plan:
        yield _plan(advice)
        yield from _why_not_met(advice)
        if not advice.plan[-1].meets_target:
            yield Text(
                "These are not enough. Look to other packages, or a gentler service.",
                "warning",
            )
    is_clear = advice.verdict != "fail" and advice.certainty == "clear"
    lines = [] if advice.plan else [_best_change(part) for part in advice.parts[:1]]
    if not is_clear:
        lines += map(unknown_sentence, advice.unknowns[:2])
        if worth := advice.prediction.if_tested:
            lines.append(
                if_tested_sentence(worth, life_words.life_scale(advice.prediction.assembly))
            )
    yield Bullets(lines)


def _elsewhere(finding: Finding, is_in_report: bool) -> Text:
    where = (
        f"The section on {finding.subject}" if is_in_report else f'"solderrel {finding.command}"'
    )
    more = f" {where} says what to change." if finding.command else ""
    return Text(f"{finding.summary}{more} What follows is for temperature alone.", "warning")


def change_blocks(advice: Advice) -> Iterator[Block]:
    """Give each part's changes, the unknown inputs and the caveats, each under its heading."""
    for part in advice.parts:
        yield from _part(advice, part)
    if advice.more_parts:
        more = count(advice.more_parts, "more part")
        yield Text(f"Also missing or near the target: {more}.", "quiet")
    if advice.unknowns:
        yield Heading("What to find out")
        yield _unknowns(advice.unknowns[:_MOST_UNKNOWNS])
    if caveats := _caveats(advice):
        yield Heading("Before you change anything")
        yield Bullets(caveats)


def _blocks(advice: Advice) -> Iterator[Block]:
    prediction = advice.prediction
    yield Heading(advice.name)
    yield predict_blocks.setting(prediction)
    yield from doubt_blocks(prediction.doubts, prediction.accepted_doubts)
    yield from predict_blocks.unassessed(prediction)
    if not any(part.observed for part in advice.parts):
        yield verdict(prediction)
    if advice.parts:
        yield Heading("What to do first")
        yield from first_steps(advice)
    elif prediction.sites:
        yield Text("The loads do no damage, so there is nothing to change.")
    yield from change_blocks(advice)
    if remarks := [each.message for each in advice.warnings if is_particular(each)]:
        yield Heading("Notes")
        yield Bullets(remarks)


def _plan(advice: Advice) -> Table:
    scale = life_words.life_scale(advice.prediction.assembly)

    def row(place: int, step: PlanStep) -> Row:
        where = some_of(step.refs, 1) if step.refs else "board"
        life = scale.life(step.board_years_to_target)
        cells = [str(place), where, step.description, life, _yes(step.meets_target)]
        return Row(cells, "good" if step.meets_target else "plain")

    life = Column(f"Board: {scale.unit}\nto {life_words.allowed(advice.prediction)}")
    now = ["", "", "As it is", scale.life(advice.board_years_to_target), "no"]
    return Table(
        [Column("Step"), "Where", "Change, on top of those before", life, "Meets\ntarget"],
        [now, *(row(place, step) for place, step in enumerate(advice.plan, 1))],
    )


def _why_not_met(advice: Advice) -> Iterator[Text]:
    """Explain a "no" beside a life that is longer than the target."""
    target = advice.prediction.assembly.target
    tried: list[PlanStep | Gain] = [gain for part in advice.parts for gain in part.changes]
    tried += advice.plan
    missing = [each.board_years_to_target for each in tried if not each.meets_target]
    longest = max(filter(None, (advice.board_years_to_target, *missing)), default=0.0)
    if target.years and longest >= target.years:
        chance = stated_percent(required_chance(target))
        yield Text(
            f"A life beyond the target meets it only with a chance of {chance} or more, which "
            "allows for the model's error.",
            "quiet",
        )


def _best_change(part: PartAdvice) -> str:
    name = some_of(part.refs, 3)
    if part.standing == "clear" and not part.observed:
        return "No assessed part is near the target, so none needs a change."
    gains = [gain for gain in part.changes if gain.life_factor > 1 and gain.is_advisable]
    if not gains:
        return f"The model sees no change of design that helps {name}."
    best = max(gains, key=lambda gain: gain.scope == "part" and gain.life_factor > 1.5)
    return f'For {name}, "{best.description}" would give {number(best.life_factor)} times the life.'


def _part(advice: Advice, part: PartAdvice) -> Iterator[Block]:
    yield Heading(f"Changes for {some_of(part.refs)} ({life_words.kind(part.parts[0])})")
    stand_in = (
        notice.message for notice in part.parts[0].warnings if notice.topic is Topic.STAND_IN
    )
    yield Text(" ".join((_standing(advice, part), *stand_in)))
    has_target = advice.prediction.assembly.target.years is not None
    limit, scale = (
        life_words.allowed(advice.prediction),
        life_words.life_scale(advice.prediction.assembly),
    )
    columns: list[Column | str] = ["Change", Column("Factor\non life")]
    if part.observed:
        columns.append(Column(f"Cracks after\n({part.observed.unit})"))
    else:
        columns += [Column(f"{whose}: {scale.unit}\nto {limit}") for whose in ("Part", "Board")]
        columns += ["Meets\ntarget"] if has_target else []

    def row(gain: Gain) -> Row:
        cells = [gain.description, number(gain.life_factor)]
        if part.observed:
            cells.append(number(gain.observed))
        else:
            cells += map(scale.life, (gain.years_to_target, gain.board_years_to_target))
            cells += [_yes(gain.meets_target)] if has_target else []
        return Row(cells, "plain" if gain.life_factor > 1 and gain.is_advisable else "quiet")

    yield Table(
        columns,
        [row(gain) for gain in sorted(part.changes, key=lambda gain: not gain.is_advisable)],
    )
    if seldom := sum(not gain.is_advisable for gain in part.changes):
        rows = "row is" if seldom == 1 else f"{seldom} rows are"
        yield Text(f"The last {rows} often not possible, and so in no plan.", "quiet")
    by_reason: dict[str, list[str]] = {}
    for unseen in part.not_modelled:
        by_reason.setdefault(unseen.reason, []).append(unseen.description)
    for reason, descriptions in by_reason.items():
        yield Text(f"No figure for {', '.join(map(quote, descriptions))}: {reason}.")


def _standing(advice: Advice, part: PartAdvice) -> str:
    first, observed = part.parts[0], part.observed
    anchored = ", anchored on its test" if part.anchored else ""
    scale = life_words.life_scale(advice.prediction.assembly)
    life = (
        f"{life_words.allowed(advice.prediction)} of this part fail in "
        f"{scale.life(part.years_to_target)} {scale.unit} "
        f"(range {scale.span(first.years_to_target_range)}){anchored}."
    )
    if observed is None:
        several = len(advice.prediction.sites) > 1
        share = f"Its share of the board's failures is {percent(part.failure_share, 2)}."
        return " ".join(filter(None, (life, _STANDINGS[part.standing], share if several else "")))
    seen = f"It cracked after {observed.value:,g} {observed.unit}; each change scales that."
    sentences = [seen, f"By {part.model}, {life}"]
    if part.is_unexplained:
        sentences.append(
            "That does not explain the crack: check the loads, and look for bending, vibration, "
            "potting or a bad joint, which these changes may not cure."
        )
    return " ".join(sentences)


def _unknowns(unknowns: tuple[Unknown, ...]) -> Table:
    columns: list[Column | str] = ["Input", "Taken as", "May be"]
    columns += [Column("Factor\non life"), Column("Range\nnarrows")]
    rows = [
        [
            unknown_name(each),
            f"{each.value:.3g} {each.unit or ''}".rstrip(),
            f"{each.low:.3g} to {each.high:.3g}",
            f"{each.life_factor_low:.2f} to {each.life_factor_high:.2f}",
            rounded_percent(each.range_narrowing) if each.range_narrowing else MISSING,
        ]
        for each in unknowns
    ]
    return Table(columns, rows)


def _caveats(advice: Advice) -> list[str]:
    levers: dict[str, dict[str, None]] = {}
    for part in advice.parts:
        for gain in part.changes:
            for caveat in gain.caveats:
                levers.setdefault(caveat, {})[gain.lever.replace("-", " ")] = None
    lines = [f"{', '.join(names).capitalize()}: {caveat}" for caveat, names in levers.items()]
    if any(site.is_anchored for site in advice.prediction.sites):
        lines.append(
            "A test stays with the design that was tested. When you edit the file, give the old "
            "values in each tested part's test.differences; JSON and CSV have them."
        )
    standing = "The gains are the model's, each for one change alone. Confirm a large one by test."
    return [*lines, standing] if advice.parts else []


def _yes(value: bool | None) -> str:
    return MISSING if value is None else "yes" if value else "no"


def _rows(advice: Advice) -> Iterator[dict[str, object]]:
    """Yield a row for each change and each unknown input."""
    for part in advice.parts:
        for gain in part.changes:
            fields = {key: value for key, value in vars(gain).items() if key != "is_advisable"}
            inputs = [f"{key} = {value}" for key, value in gain.inputs.items()]
            yield {"kind": "change", "refs": part.refs} | fields | {"inputs": inputs}
        for unseen in part.not_modelled:
            yield {"kind": "not-modelled", "refs": part.refs} | vars(unseen)
    for unknown in advice.unknowns:
        yield {"kind": "unknown"} | vars(unknown)
