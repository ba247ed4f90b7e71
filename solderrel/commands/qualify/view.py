"""The views of a qualification: the measures, the verdict and the test plan."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from solderrel.commands.qualify.analysis import DOUBTS, Judged, Qualification
from solderrel.commands.qualify.chamber_plan import Plan, Run
from solderrel.commands.qualify.plots import plots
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
    Tone,
)
from solderrel.render.life_words import years
from solderrel.stats.demonstration import round_up
from solderrel.words import MISSING, count, percent, some_of, stated_percent

_TONES: dict[str | None, Tone] = {"no": "bad", "cannot-tell": "warning"}


def report(result: Qualification) -> Report:
    return Report(
        title=f"Qualification: {result.question.part or result.environment}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _rows(result),
        plots=lambda: plots(result),
    )


def _blocks(result: Qualification) -> Iterator[Block]:
    question = result.question
    case = question.case
    shapes = (
        f"{pieces.marked(f'beta {result.beta:g}', case.inputs.get('beta'))} in the field, "
        f"{pieces.marked(f'{result.test_beta:g}', case.inputs.get('test.beta'))} in the test"
    )
    facts = [("Part", question.part)] * bool(question.part)
    facts += [*pieces.case_facts(case, question.result), ("Weibull", shapes)]
    if result.chain:
        facts.append(("Factor", pieces.acceleration_words(case, result.chain)))
    if result.characteristic_years is not None:
        life = f"{'at least ' if result.is_bound else ''}{years(result.characteristic_years)} years"
        facts.append(("Field life", f"{life} to 63.2 % failed; iFIT shows each step"))
    yield Facts(facts)
    yield from _measures(result)
    if result.plan:
        yield from _plan(result, result.plan)
        yield Heading("How much the assumptions matter")
        yield _alternatives(result)
    yield Heading("Notes")
    yield Bullets(list(_notes(result)))
    yield _verdict(result)


def _notes(result: Qualification) -> Iterator[str]:
    yield from (each.message for each in result.warnings if each.code not in DOUBTS)
    if result.plan:
        yield (
            "A part that only just meets the target passes a planned test with a chance of "
            f"{stated_percent(1 - result.confidence)}: plan for parts with margin. The "
            "fewer the samples, the more a plan rests on beta."
        )
    if ends := result.fraction_failed_range:
        yield (
            "The answer and its confidence leave out the error of the model. With an assumed "
            f"error, the share failed ranges from {pieces.share_range(ends)}."
        )
    yield from (pieces.SAME_ASSEMBLY, pieces.ACCURACY)


def _measures(result: Qualification) -> Iterator[Block]:
    tested = result.test_cycles is not None
    rows = [
        Row(
            (
                each.name,
                each.label,
                *[_value(each, each.value, bound=result.is_bound)] * tested,
                _unless_required(each, _value(each, each.target)),
                _cycles(each.needed_test_cycles),
                *[_unless_required(each, _answer(each.answer))] * tested,
            ),
            _TONES.get(each.answer, "plain") if each.required else "plain",
        )
        for each in result.measures
        if tested or each.required
    ]
    numbers = map(Column, [*["Value"] * tested, "Target", "Needs\neta"])
    yield Table(["Measure", "", *numbers, *["Met"] * tested], rows)
    words = "Eta is the characteristic life (63.2 % failed), in cycles of your test."
    if tested and any(each.target and not each.required for each in result.measures):
        words += " In brackets: the customary 1,000 cycles, which count only with --require."
    yield Text(words, "quiet")


def _plan(result: Qualification, plan: Plan) -> Iterator[Block]:
    allowed = result.question.failures
    yield Heading(f"Tests that show the target at {stated_percent(plan.confidence)} confidence")
    runs = {(run.samples, run.failures): run for run in plan.by_samples}
    columns = [Column("Samples")]
    for failures in allowed:
        columns += [Column(f"{count(failures, 'failure')}:\ncycles"), Column("days")]
    yield Table(
        columns,
        [
            [f"{size:,}", *(cell for n in allowed for cell in _length(runs.get((size, n))))]
            for size in dict.fromkeys(run.samples for run in plan.by_samples)
        ],
    )
    life = f"One life, at {stated_percent(plan.reliability)} reliability"
    pairs = [(life, _sizes(plan.one_life))]
    if plan.deadline_days:
        pairs.append((f"Within {plan.deadline_days:g} days", _sizes(plan.by_deadline)))
    yield Facts(pairs)


def _alternatives(result: Qualification) -> Table:
    tested = result.test_cycles is not None
    samples = next((each.run.samples for each in result.alternatives if each.run), 0)
    titles = ("Beta:\nfield", "test", "Needs\neta", f"{samples:,} parts:\ncycles", "days")
    return Table(
        ["Model", *map(Column, titles), *["Met"] * tested],
        [
            (
                each.model + (" (recalled, not verified)" if each.recalled else ""),
                f"{each.beta:g}",
                f"{each.test_beta:g}",
                _cycles(each.needed_test_cycles),
                *_length(each.run),
                *[_answer(each.answer)] * tested,
            )
            for each in result.alternatives
        ],
    )


def _verdict(result: Qualification) -> Text:
    target, sentences = result.question.target, []
    limit = pieces.marked(stated_percent(target.max_failed.value), target.max_failed)
    needed = f"a characteristic life of {_cycles(result.needed_test_cycles)} cycles in this test"
    doubts = [each.message for each in result.warnings if each.code in DOUBTS]
    if result.verdict == "no-result":
        goal = f"At most {limit} failed in {target.years:g} years" if target.years else "The target"
        others = ", with the other targets," if target.years and result.question.required else ""
        return Text(" ".join([f"{goal}{others} needs {needed}.", *doubts]))
    if result.verdict == "no-target":
        return pieces.verdict_text(result.verdict, ["Give --years or --require for an answer."])
    if target.years:
        end, failed = "most", percent(result.fraction_failed).lstrip("<" if result.is_bound else "")
        if result.verdict == "no" and result.least_failed is not None:
            end, failed = "least", percent(result.least_failed)
        sure = (
            f"At {stated_percent(result.confidence)} confidence, at {end} "
            if result.is_bound
            else ""
        )
        shape = pieces.marked(f"{result.beta:g}", result.question.case.inputs.get("beta"))
        sentences.append(
            f"{sure}{failed} of parts fail in {target.years:g} years, "
            f"if beta is {shape}; the target is {limit}."
        )
    unmet = [each.name for each in result.measures if each.required and each.answer != "yes"]
    if unmet:
        lead = "Not met" if result.verdict == "no" else "Neither shown nor ruled out"
        sentences.append(f"{lead}: {some_of(unmet, 8)}. That needs {needed}.")
    else:
        alone = " by iFIT, but not by most other laws" if result.verdict != "yes" else ""
        sentences.append(f"Every target is met{alone}.")
    return pieces.verdict_text(result.verdict, [*sentences, *doubts])


def _value(measure: Judged, value: float | None, *, bound: bool = False) -> str:
    if value is None:
        return MISSING
    if measure.unit == "fraction":
        words = percent(value)
        return f"<{words.lstrip('<')}" if bound else words
    words = years(value) if measure.unit == "years" else f"{value:,.0f}"
    return f">{words.lstrip('>')}" if bound else words


def _unless_required(measure: Judged, words: str) -> str:
    return words if measure.required or words == MISSING else f"({words})"


def _answer(answer: str | None) -> str:
    return answer.replace("-", " ") if answer else MISSING


def _cycles(value: float | None) -> str:
    return MISSING if value is None else f"{round_up(value):,}"


def _length(run: Run | None) -> tuple[str, str]:
    return (f"{run.cycles:,}", f"{run.days:,}") if run else (MISSING, MISSING)


def _sizes(runs: Sequence[Run]) -> str:
    if not runs:
        return "no test of up to a million samples can show it"
    sizes = ", ".join(
        f"{count(run.samples, 'sample')} with {count(run.failures, 'failure')}" for run in runs
    )
    return f"{count(runs[0].cycles, 'cycle')} in {count(runs[0].days, 'day')}: {sizes}"


def _rows(result: Qualification) -> Iterator[dict[str, object]]:
    for measure in result.measures:
        yield {"kind": "measure", "verdict": result.verdict, **asdict(measure)}
    for kind in ("one_life", "by_deadline", "by_samples"):
        for run in getattr(result.plan, kind, ()):
            yield {"kind": kind, **asdict(run)}
    for each in result.alternatives:
        row = asdict(each)
        yield {"kind": "alternative", **(row.pop("run") or {}), **row}
