"""The scoreboard, as people read it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from solderrel.commands.validate.analysis import ModelScore, Scoreboard, ScoredRow, can_refit
from solderrel.commands.validate.plots import plots
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL, MODELS
from solderrel.mechanisms.thermal_fatigue.record.scores import Score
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
from solderrel.words import MISSING, count, number, rounded_percent, some_of

_SCORE_COLUMNS = [
    Column(title)
    for title in ("Tests", "Within\n2x", "Median\nerror", "Rms\nin ln", "Bias", "In 90 %\nrange")
]
_KEY = (
    "A ratio, like the bias, is predicted over measured: above 1 is optimistic. Rms and bias are "
    "weighted by grade and source; an rms of 0.50 is a factor of 1.65."
)


def report(result: Scoreboard) -> Report:
    return Report(
        title="Predicted against measured lives",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _csv_rows(result),
        plots=lambda: plots(result),
    )


def _blocks(result: Scoreboard) -> Iterator[Block]:
    summary = result.summary
    fitted = "refitted without each test's source" if summary.cross_validated else "as shipped"
    facts = [("Tests", f"{count(summary.rows, 'row')} of {summary.file or 'the published table'}")]
    if len(summary.models) == 1:
        facts.append(("Model", summary.models[0].model))
    yield Facts([*facts, ("Constants", fitted if summary.can_refit else "as shipped")])
    if len(summary.models) == 1:
        yield from _one_model(summary.models[0], result.rows)
    else:
        yield _scores("Model", [(each.model, each.overall) for each in summary.models])
        yield from _by_group(summary.models)
    yield from _pairs(summary.models)
    yield from _skipped(result)
    if result.rows:
        yield Heading("Notes")
        yield Bullets([*(each.message for each in result.warnings), *_notes(result), _KEY])
    yield _verdict(summary.models[0])


def _one_model(model: ModelScore, rows: Sequence[ScoredRow]) -> Iterator[Block]:
    if rows:
        titles = ("Measured", "Predicted", "Ratio", "Range")
        yield Table(["Test", "Family", *map(Column, titles)], list(map(_test_row, rows)))
    groups = {"Family": model.by_family, "Solder": model.by_solder, "Source": model.by_source}
    for title, group in groups.items():
        if len(group) > (title != "Family"):
            yield _scores(title, [(each.name or "(not named)", each) for each in group])


def _test_row(row: ScoredRow) -> Row:
    more, less = ("", "") if row.scored else (">", "<")
    cells = [
        row.id,
        row.family,
        f"{more}{row.measured_cycles:,.0f}" if row.measured_cycles else MISSING,
        number(row.predicted_cycles),
        less + _ratio(row.ratio) if row.ratio else MISSING,
        f"{number(row.range_factors.high, 2)}x" + ("*" if row.within_range is False else " "),
    ]
    return Row(cells, "warning" if row.within_range is False else "plain")


def _ratio(value: float) -> str:
    return number(value, 3 if value >= 1 else 2)


def _scores(title: str, named: Sequence[tuple[str, Score | None]]) -> Table:
    return Table([title, *_SCORE_COLUMNS], [[name, *_cells(score)] for name, score in named])


def _cells(score: Score | None) -> list[str]:
    if score is None:
        return ["0", *[MISSING] * (len(_SCORE_COLUMNS) - 1)]
    return [
        str(score.tests),
        f"{score.within_factor_2} ({rounded_percent(score.share_within_factor_2)})",
        f"{number(score.median_error_factor)}x",
        f"{score.rms_ln_error:.2f}",
        _ratio(score.bias_factor),
        rounded_percent(score.range_coverage),
    ]


def _by_group(models: Sequence[ModelScore]) -> Iterator[Block]:
    for title, attribute in (("Family", "by_family"), ("Solder", "by_solder")):
        groups: dict[str, list[list[str]]] = {}
        for model in models:
            for score in getattr(model, attribute):
                rows = groups.setdefault(score.name, [])
                tests, close, _, rms, *_ = _cells(score)
                rows.append(["" if rows else score.name, model.model, tests, close, rms])
        if groups:
            columns = [_SCORE_COLUMNS[index] for index in (0, 1, 3)]
            yield Table(
                [title, "Model", *columns], [row for rows in groups.values() for row in rows]
            )


def _pairs(models: Sequence[ModelScore]) -> Iterator[Block]:
    varied = list(dict.fromkeys(pair.varied for model in models for pair in model.pairs))
    if not varied:
        return
    yield Heading("Ratios of two lives: rms error in ln (pairs)")
    rows = []
    for model in (model for model in models if model.pairs):
        cells = {pair.varied: f"{pair.rms_ln_error:.2f} ({pair.pairs})" for pair in model.pairs}
        rows.append([model.model, *(cells.get(each, MISSING) for each in varied)])
    yield Table(["Model", *(Column(f"Other {each}") for each in varied)], rows)


def _skipped(result: Scoreboard) -> Iterator[Block]:
    by_reason: dict[str, list[str]] = {}
    for each in result.skipped:
        in_brief = each.model and len(result.summary.models) > 1
        reason = f"not suited to {each.model}" if in_brief else each.reason
        by_reason.setdefault(reason.rstrip("."), []).append(each.id)
    if by_reason:
        yield Heading("Skipped")
        yield Bullets([f"{some_of(ids, 3)}: {reason}." for reason, ids in by_reason.items()])


def _notes(result: Scoreboard) -> Iterator[str]:
    summary = result.summary
    names = [each.model for each in summary.models if each.overall]
    if len(summary.models) > 1:
        yield "Each model is scored on the tests that it suits; --model NAME gives the details."
    elif any(row.within_range is False for row in result.rows):
        yield "* The measured life lies outside the 90 % range."
    if len(summary.models) == 1 and not all(row.scored for row in result.rows):
        yield "A test with no life, or only a lower bound (>), is shown but not scored."
    if any(row.life_kind in ("mean", "median") for row in result.rows):
        yield "Mean and median lives are converted to characteristic (63.2 %) ones."
    if summary.file:
        return
    if DEFAULT_MODEL in names:
        yield (
            f"The only blind score is that of the first form of {DEFAULT_MODEL}: 15 of 25 within "
            "a factor of 2, rms 0.76. Expect that on a new part."
        )
    if summary.cross_validated:
        for name in _fitted(names, "here"):
            yield (
                f"The score of {name} is optimistic: its form was chosen on these same tests, "
                "and its ranges come from these same errors."
            )
    elif any(can_refit(name, on_published=True) for name in names):
        yield "These tests are the ones it was fitted to. --cross-validate gives a fairer score."
    if summary.cross_validated and len(summary.models) > 1:
        yield "The published models keep their authors' constants."
    if fitted := _fitted(names, "by its authors"):
        yield f"The authors of {', '.join(fitted)} fitted their constants to some of these tests."


def _fitted(names: Sequence[str], how: str) -> list[str]:
    return [name for name in names if name in MODELS and MODELS[name].fitted == how]


def _verdict(model: ModelScore) -> Text:
    score = model.overall
    if score is None:
        return Text(f"No test could be scored for {model.model}.", "warning")
    return Text(
        f"{model.model}: {score.within_factor_2} of {count(score.tests, 'test')} "
        f"within a factor of 2; median error {number(score.median_error_factor)}x; rms "
        f"{score.rms_ln_error:.2f} in ln; {score.within_range} inside their 90 % range. "
        f"By design: {score.designs_within_factor_2} of {score.designs}, rms "
        f"{score.design_rms_ln_error:.2f}."
    )


def _csv_rows(result: Scoreboard) -> Iterator[dict[str, object]]:
    for row in result.rows:
        cells = asdict(row)
        factors = cells.pop("range_factors")
        yield (
            cells
            | {f"range_factor_{end}": value for end, value in factors.items()}
            | {"reason": ""}
        )
    for each in result.skipped:
        yield {"id": each.id, "model": each.model, "scored": False, "reason": each.reason}
