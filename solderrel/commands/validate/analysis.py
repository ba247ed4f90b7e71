"""How good are the models? Their lives beside measured ones."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from solderrel.catalog.lookup import Catalog
from solderrel.design.measured import MeasuredPair, MeasuredTest, MeasuredTests, SkippedTest
from solderrel.engine.shown import Range
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS, get_model, module_of
from solderrel.mechanisms.thermal_fatigue.record.baselines import (
    BASELINES,
    baseline_predictor,
    fitted_baseline,
)
from solderrel.mechanisms.thermal_fatigue.record.cross_validation import Predictor, Trial
from solderrel.mechanisms.thermal_fatigue.record.predictions import Predicted, predict_tests
from solderrel.mechanisms.thermal_fatigue.record.scores import Score, is_in_range, scores
from solderrel.notices import Notice
from solderrel.words import count

MAX_CROSS_VALIDATED_TESTS = 1000
MAX_SOURCES = 50


@frozen
class ScoredRow:
    id: str
    model: str
    source: str
    family: str
    solder: str
    life_kind: str
    scored: bool
    """False where the test gives only a lower bound, or no life."""
    measured_cycles: float | None
    predicted_cycles: float
    ratio: float | None
    range_factors: Range
    within_range: bool | None


@frozen
class SkippedRow:
    id: str
    model: str | None
    """None where the row itself could not be read."""
    reason: str


@frozen
class PairScore:
    varied: str
    pairs: int
    rms_ln_error: float


@frozen
class ModelScore:
    model: str
    overall: Score | None
    by_family: Sequence[Score]
    by_solder: Sequence[Score]
    by_source: Sequence[Score]
    pairs: Sequence[PairScore]


@frozen
class Summary:
    file: str | None
    """None for the published tests."""
    rows: int
    cross_validated: bool
    models: Sequence[ModelScore]

    @property
    def can_refit(self) -> bool:
        return any(can_refit(each.model, on_published=not self.file) for each in self.models)


@frozen
class Scoreboard:
    rows: Sequence[ScoredRow]
    skipped: Sequence[SkippedRow]
    summary: Summary
    warnings: Sequence[Notice] = ()


@frozen
class Evidence:
    """The published tests and pairs, to which the shipped constants were fitted."""

    tests: Sequence[MeasuredTest]
    pairs: Sequence[MeasuredPair]


def validate(
    table: MeasuredTests,
    names: Sequence[str],
    published: Evidence,
    catalog: Catalog,
    *,
    cross_validate: bool = False,
    advance: Callable[[float], None] = lambda _: None,
) -> Scoreboard:
    """Score models and baselines. To cross-validate, each source is predicted by the others."""
    if cross_validate:
        _check_sources(table)
    rows: list[ScoredRow] = []
    skipped = [SkippedRow(each.id, None, each.reason) for each in table.skipped]
    models = []
    for done, name in enumerate(names):
        predictor = _predictor(name, table, published, catalog, cross_validate)
        predicted: list[Predicted] = []
        refused: list[SkippedTest] = []
        pairs = () if table.file else published.pairs
        for number, test in enumerate(table.tests, 1):
            lives, reasons = predictor([test])
            predicted, refused = predicted + lives, refused + reasons
            advance((done + number / len(table.tests)) / len(names))
        rows += [_row(name, each) for each in predicted]
        skipped += [SkippedRow(each.id, name, each.reason) for each in refused]
        models.append(
            ModelScore(
                model=name,
                overall=next(iter(scores(predicted, lambda _: "all")), None),
                by_family=scores(predicted, lambda test: test.family),
                by_solder=scores(predicted, lambda test: test.solder),
                by_source=scores(predicted, lambda test: test.source),
                pairs=_pair_scores(pairs, predicted, predictor),
            )
        )
    summary = Summary(
        table.file or None, len(table.tests) + len(table.skipped), cross_validate, models
    )
    return Scoreboard(rows, skipped, summary, _warnings(table, catalog))


def can_refit(name: str, *, on_published: bool) -> bool:
    """Return whether a model or baseline is refitted when tests are cross-validated."""
    return name in BASELINES or MODELS[name].can_refit(on_published=on_published)


def _check_sources(table: MeasuredTests) -> None:
    sources = {test.source for test in table.tests if test.is_scored}
    if not 2 <= len(sources) <= MAX_SOURCES or len(table.tests) > MAX_CROSS_VALIDATED_TESTS:
        raise InputError(
            f"has {len(table.tests):,} usable tests from {count(len(sources), 'source')}",
            f"--cross-validate needs failed tests from 2 to {MAX_SOURCES} sources, named in the "
            f"column source, and at most {MAX_CROSS_VALIDATED_TESTS:,} rows. Without it, your "
            "tests are already unseen by the shipped constants.",
            file=table.file,
        )


def _predictor(
    name: str, table: MeasuredTests, published: Evidence, catalog: Catalog, cross_validate: bool
) -> Predictor:
    if not (cross_validate and can_refit(name, on_published=not table.file)):
        model = fitted_baseline(name, published.tests) if name in BASELINES else get_model(name)
        return lambda tests: predict_tests(tests, model, catalog)
    trial = Trial(table, published.pairs, catalog)
    if name in BASELINES:
        return baseline_predictor(name, trial)
    return module_of(name, "cross_validation").predictor(trial)


def _row(model: str, each: Predicted) -> ScoredRow:
    test = each.test
    return ScoredRow(
        id=test.id,
        model=model,
        source=test.source,
        family=test.family,
        solder=test.solder,
        life_kind=test.life_kind,
        scored=test.is_scored,
        measured_cycles=test.cycles,
        predicted_cycles=each.cycles,
        ratio=each.ratio if test.cycles else None,
        range_factors=Range(each.low, each.high),
        within_range=is_in_range(each) if test.is_scored else None,
    )


def _pair_scores(
    pairs: Iterable[MeasuredPair],
    predicted: Sequence[Predicted],
    predictor: Predictor,
) -> list[PairScore]:
    lives = {each.test.id: each.cycles for each in predicted}
    errors: dict[str, list[float]] = {}
    for pair in pairs:
        sides = (pair.first, pair.second)
        if pair.is_independent:
            assessed, _ = predictor(sides)
            cycles = [each.cycles for each in assessed]
        else:
            cycles = [lives[side.id] for side in sides if side.id in lives]
        if len(cycles) == 2:
            errors.setdefault(pair.varied, []).append(np.log(cycles[0] / cycles[1] / pair.ratio))
    return [
        PairScore(varied, len(each), float(np.sqrt(np.mean(np.square(each)))))
        for varied, each in errors.items()
    ]


def _warnings(table: MeasuredTests, catalog: Catalog) -> list[Notice]:
    warnings = []
    if table.unread_columns:
        unread = ", ".join(table.unread_columns[:12])
        warnings.append(Notice("unread-columns", f"These columns were not read: {unread}."))
    if any(entry.section == "constants" for entry in catalog.library_entries):
        message = "Library constants apply. If they were fitted to these tests, this is no check."
        warnings.append(Notice("calibrated", message))
    return warnings
