"""The views of a qualification: the measures, the verdict and the test plan."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from solderrel.commands.qualify.chamber_plan import ChamberRun, Plan
from solderrel.commands.qualify.measures import MEASURE_UNITS
from solderrel.commands.qualify.plots import plots
from solderrel.commands.qualify.result import AS_VERDICT, Judged, Qualification
from solderrel.engine.verdict import headline_of
from solderrel.notices import is_particular
from solderrel.render import case_blocks as pieces
from solderrel.render.document import (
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
from solderrel.render.life_words import years
from solderrel.render.uncertainty_words import chance_words, demand_sentence
from solderrel.render.verdict_blocks import doubt_blocks, in_doubt, verdict_tone
from solderrel.stats.demonstration import round_up
from solderrel.words import MISSING, count, percent, some_of, stated_percent, stated_years

_NEEDED = "Test life\nneeded"


def report(result: Qualification) -> Report:
    assembly = result.inquiry.subject.assembly
    return Report(
        title=f"Qualification: {assembly.name}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _rows(result),
        plots=lambda: plots(result),
    )


def _blocks(result: Qualification) -> Iterator[Block]:
    yield Facts(list(_facts(result)))
    yield from _measures(result)
    if result.plan:
        yield from _plan(result, result.plan)
        yield Heading("How much the assumptions matter")
        yield _alternatives(result)
    notes = [
        each.message
        for each in filter(is_particular, result.warnings)
        if each not in result.cautions
    ]
    yield Heading("Notes")
    yield Bullets([*notes, pieces.SAME_ASSEMBLY])
    yield from doubt_blocks(result.doubts, result.accepted_doubts)
    yield _verdict(result) if result.test_cycles else _need(result)


def _facts(result: Qualification) -> Iterator[tuple[str, str]]:
    inquiry, stated = result.inquiry, result.stated
    yield from pieces.case_facts(inquiry.subject, stated, inquiry.result)
    in_field = pieces.marked(f"beta {result.beta:g}", stated["beta"])
    in_test = pieces.marked(f"{result.test_beta:g}", stated["test.beta"])
    yield "Weibull", f"{in_field} in the field, {in_test} in the test"
    yield "Law", pieces.law_words(result.law, inquiry.subject)
    whose = f"for {result.ref}, which the test speeds up least, " if result.is_board else ""
    yield "Factor", whose + pieces.factor_words(result.cycles_factor, result.time_factor)
    if result.characteristic_years is not None:
        life = pieces.field_years(inquiry.subject, result.characteristic_years)
        life = f"at least {life}" if result.is_bound and life[0].isdigit() else life
        yield "Field life", f"{life} years to 63.2 % failed"


def _measures(result: Qualification) -> Iterator[Block]:
    columns: list[Column | str] = ["Measure", "--require"]
    if result.test_cycles is None:
        columns += [Column("Target"), Column(_NEEDED)]
        rows: list[Row] = [
            Row((*_names(each), _value(each, each.target), _cycles(each.needed_test_cycles)))
            for each in result.measures
            if each.required
        ]
    else:
        columns += [Column("Value"), Column("Target"), Column(_NEEDED), "Met"]
        rows = [_judged(each, is_bound=result.is_bound) for each in result.measures]
    yield Table(columns, rows)
    words = "A test life is characteristic: the cycles of your test to 63.2 % failed."
    if result.test_cycles and any(each.target and not each.required for each in result.measures):
        words += " In brackets: the customary 1,000 cycles, which count only with --require."
    yield Text(words, "quiet")


def _names(measure: Judged) -> tuple[str, str]:
    """Return its words, and the name by which it can be required, if it has one."""
    return measure.label, measure.name if measure.name in MEASURE_UNITS else ""


def _judged(measure: Judged, *, is_bound: bool) -> Row:
    is_open = not measure.required and measure.answer == "cannot-tell"
    cells = (
        *_names(measure),
        _value(measure, measure.value, bound=is_bound),
        _unless_required(measure, _value(measure, measure.target)),
        _cycles(measure.needed_test_cycles),
        _unless_required(measure, _answer(None if is_open else measure.answer)),
    )
    if measure.required and measure.answer and measure.answer != "yes":
        return Row(cells, verdict_tone(AS_VERDICT[measure.answer]))
    return Row(cells)


def _plan(result: Qualification, plan: Plan) -> Iterator[Block]:
    allowed = result.inquiry.failures
    yield Heading(f"Tests that show the target at {stated_percent(plan.confidence)} confidence")
    runs = {(run.samples, run.failures): run for run in plan.by_samples}
    columns = [Column("Boards" if result.is_board else "Samples")]
    for failures in allowed:
        columns += [Column(f"{count(failures, 'failure')}:\ncycles"), Column("days")]
    yield Table(
        columns,
        [
            [f"{size:,}", *(cell for n in allowed for cell in _length(runs.get((size, n))))]
            for size in dict.fromkeys(run.samples for run in plan.by_samples)
        ],
    )
    # A share of a board's target, such as 0.016749 %, needs no more than three digits.
    reliability = 1 - float(f"{1 - plan.reliability:.3g}")
    life = f"One life, at {stated_percent(reliability)} reliability"
    pairs = [(life, _sizes(plan.one_life))]
    if plan.deadline_days:
        pairs.append((f"Within {plan.deadline_days:g} days", _sizes(plan.by_deadline)))
    if plan.law != result.law:
        life = _cycles(plan.characteristic_cycles)
        pairs.append(("Sized by", f"{plan.law}, which needs the longer test life: {life} cycles"))
    yield Facts(pairs)
    chance = stated_percent(1 - plan.confidence)
    yield Text(
        f"A design with just the test life that is needed passes these tests with a chance of "
        f"{chance}.",
        "quiet",
    )


def _alternatives(result: Qualification) -> Table:
    samples = next((each.run.samples for each in result.alternatives if each.run), 0)
    titles = ("Beta in\nfield, test", _NEEDED, f"Cycles\nfor {samples:,}", "Days")
    return Table(
        ["Law", *map(Column, titles), *(["Met"] if result.test_cycles else [])],
        [
            (
                each.model + (" (recalled)" if each.recalled else ""),
                f"{each.beta:g}, {each.test_beta:g}",
                _cycles(each.needed_test_cycles),
                *_length(each.run),
                *([_answer(each.answer)] if result.test_cycles else []),
            )
            for each in result.alternatives
        ],
    )


def _need(result: Qualification) -> Text:
    target = result.inquiry.service.target
    goal = (
        f"At most {_limit(result)} failed in {stated_years(target.years)}"
        if target.years
        else "The target"
    )
    others = ", with the other targets," if target.years and result.inquiry.required else ""
    sentences = [f"{goal}{others} needs {_life(result.needed_test_cycles)}."]
    return Text(" ".join([*sentences, *(each.message for each in result.cautions)]))


def _verdict(result: Qualification) -> Text:
    if result.verdict == "no-target":
        return Text("NO TARGET: Give --years or --require for an answer.")
    sentences = list(_outlook(result)) if result.target.years else []
    unmet = [each for each in result.measures if each.required and each.answer != "yes"]
    if unmet:
        lead = "Not met" if result.verdict == "no" else "Neither shown nor ruled out"
        needed = max(each.needed_test_cycles or 0.0 for each in unmet)
        names = some_of(
            [each.label.replace("Years", "years").replace("Failed", "failed") for each in unmet], 8
        )
        sentences.append(f"{lead}: {names}. That needs {_life(needed)}.")
    elif result.verdict == "yes":
        sentences.append("Every target is met.")
    sentences += in_doubt(result.doubts)
    sentences += [each.message for each in result.cautions]
    word = _answer(result.verdict).upper()
    if result.certainty == "marginal" and result.verdict == "yes":
        word = f"MARGINAL {word}"
    tone = verdict_tone(AS_VERDICT[result.verdict], result.certainty)
    return Text(f"{headline_of(word, result.scope)}: {' '.join(sentences)}", tone)


def _outlook(result: Qualification) -> Iterator[str]:
    end, failed = "most", percent(result.fraction_failed).lstrip("<" if result.is_bound else "")
    if result.verdict == "no" and result.least_failed is not None:
        end, failed = "least", percent(result.least_failed)
    sure = (
        f"At {stated_percent(result.confidence)} confidence, at {end} " if result.is_bound else ""
    )
    items = "boards" if result.is_board else "parts"
    yield f"{sure}{failed} of {items} fail in {stated_years(result.target.years)};"
    yield f"the target is {_limit(result)}."
    if (chance := result.probability_of_meeting_target) is not None and end == "most":
        yield f"With the law's own error, the chance of meeting it is {chance_words(chance)}."
    if result.target.chance:
        yield demand_sentence(result.target.chance)


def _limit(result: Qualification) -> str:
    share = result.inquiry.service.target.max_failed
    return pieces.marked(stated_percent(share.value), share)


def _life(cycles: float | None) -> str:
    return f"a characteristic life of {_cycles(cycles)} cycles in this test"


def _value(measure: Judged, value: float | None, *, bound: bool = False) -> str:
    if value is None:
        return MISSING
    if measure.unit == "fraction":
        words = percent(value)
        return f"<{words.lstrip('<')}" if bound else words
    words = years(value) if measure.unit == "years" else f"{value:,.0f}"
    return f">{words.removeprefix('over ')}" if bound else words


def _unless_required(measure: Judged, words: str) -> str:
    return words if measure.required or words == MISSING else f"({words})"


def _answer(answer: str | None) -> str:
    return answer.replace("-", " ") if answer else MISSING


def _cycles(value: float | None) -> str:
    return MISSING if value is None else f"{round_up(value):,}"


def _length(run: ChamberRun | None) -> tuple[str, str]:
    return (f"{run.cycles:,}", f"{run.days:,}") if run else (MISSING, MISSING)


def _sizes(runs: Sequence[ChamberRun]) -> str:
    if not runs:
        return "no test of up to a million samples can show it"
    sizes = ", ".join(
        f"{count(run.samples, 'sample')} with {count(run.failures, 'failure')}" for run in runs
    )
    return f"{count(runs[0].cycles, 'cycle')} in {count(runs[0].days, 'day')}: {sizes}"


def _rows(result: Qualification) -> Iterator[dict[str, object]]:
    for measure in result.measures:
        yield {"kind": "measure", "verdict": result.verdict, **asdict(measure), "law": result.law}
    for kind in ("one_life", "by_deadline", "by_samples"):
        for run in getattr(result.plan, kind, ()):
            yield {"kind": kind, **asdict(run)}
    for each in result.alternatives:
        row = asdict(each)
        yield {"kind": "alternative", **(row.pop("run") or {}), **row}
