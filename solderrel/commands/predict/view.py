"""The views of one or more predictions."""

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

from solderrel.commands.predict import blocks as predict_blocks
from solderrel.commands.predict import notes as predict_notes
from solderrel.commands.predict.background import Background
from solderrel.commands.predict.comparison_blocks import changes, regression
from solderrel.commands.predict.findings import finding_blocks, finding_plots
from solderrel.commands.predict.titles import running_title, title, topic
from solderrel.commands.predict.verdict_words import verdict
from solderrel.engine.prediction import Batch, Comparison, ModelLife, PartPrediction, Prediction
from solderrel.errors import InputError
from solderrel.render import life_words
from solderrel.render.document import (
    DEFAULT_TOP,
    Block,
    Bullets,
    Column,
    Heading,
    Plot,
    Report,
    Row,
    Table,
    Text,
)
from solderrel.render.verdict_blocks import doubt_blocks
from solderrel.words import MISSING, count, percent

MOST_FILES_IN_FULL = 30


def report(
    backgrounds: Sequence[Background], *, top: int = DEFAULT_TOP, verbose: bool = False
) -> Report:
    predictions = [each.prediction for each in backgrounds]
    is_one = len(predictions) == 1
    return Report(
        title=title(predictions[0])
        if is_one
        else f"{topic(predictions)}: {len(predictions):,} files",
        running_title=running_title(predictions[0]) if is_one else "",
        data=Batch(predictions),
        blocks=lambda: _blocks(predictions, top, verbose),
        rows=lambda: (row for prediction in predictions for row in _rows(prediction)),
        plots=lambda: _plots(backgrounds),
        page=lambda: _page(backgrounds),
        own_formats={
            "junit": lambda: _junit(predictions),
            "baseline": lambda: _baseline(predictions),
        },
    )


def _plots(backgrounds: Sequence[Background]) -> Iterator[Plot]:
    from solderrel.commands.explain.blocks import worst_loads
    from solderrel.render.plots.board_map import board_maps
    from solderrel.render.plots.heat import heat_plots
    from solderrel.render.plots.loop import loop_plots
    from solderrel.render.plots.outlook import outlook_plots

    if len(backgrounds) > MOST_FILES_IN_FULL:
        raise InputError(f"--plot draws at most {MOST_FILES_IN_FULL} files", "Give fewer.")
    for background in backgrounds:
        prediction = background.prediction
        yield from board_maps(prediction)
        yield from heat_plots(prediction.assembly)
        yield from outlook_plots(prediction, background.outlook)
        if prediction.sites and len(backgrounds) == 1:
            worst = prediction.sites[0]
            yield from loop_plots(worst, worst_loads(worst, 2))
        yield from finding_plots(prediction)


def _page(backgrounds: Sequence[Background]) -> Iterator[Block]:
    from solderrel.commands.predict.page import page

    if len(backgrounds) == 1:
        yield from page(backgrounds[0])
        return
    predictions = [each.prediction for each in backgrounds]
    yield summary_table(predictions)
    if len(predictions) > MOST_FILES_IN_FULL:
        yield Text(f"A report on up to {MOST_FILES_IN_FULL} files shows each in full.", "quiet")
        yield Bullets(predict_notes.standing_notes(predictions))
        return
    for prediction, background in zip(predictions, backgrounds, strict=True):
        yield Heading(f"{prediction.name} ({prediction.source})")
        yield from page(background)


def _baseline(predictions: Sequence[Prediction]) -> str:
    from solderrel.commands.predict.compact_baseline import compact_baseline

    return compact_baseline(predictions)


def _junit(predictions: Sequence[Prediction]) -> str:
    from solderrel.commands.predict.junit import junit

    return junit(predictions)


def _blocks(predictions: Sequence[Prediction], top: int, verbose: bool) -> Iterator[Block]:
    if len(predictions) <= MOST_FILES_IN_FULL:
        for prediction in predictions:
            yield from _assembly(prediction, top, verbose)
    if len(predictions) > 1:
        yield Heading("All files")
        yield summary_table(predictions)
    if len(predictions) > MOST_FILES_IN_FULL:
        yield Bullets(predict_notes.standing_notes(predictions), "quiet")


def _assembly(prediction: Prediction, top: int, verbose: bool) -> Iterator[Block]:
    if prediction.verdict == "error":
        return
    groups = life_words.alike(prediction.sites)
    shown = life_words.leading(groups)[:top] if top else groups
    yield Heading(prediction.name)
    yield predict_blocks.setting(prediction)
    yield from doubt_blocks(prediction.doubts, prediction.accepted_doubts)
    yield from predict_blocks.unassessed(prediction)
    yield predict_blocks.parts_table(prediction, shown, with_characteristic=verbose)
    asides = [predict_blocks.worst_load_sentence(prediction)]
    if hidden := len(prediction.sites) - sum(map(len, shown)):
        asides.append(f"Not listed: {count(hidden, 'longer-lived part')} (--top 0 lists all).")
    if any(asides):
        yield Text(" ".join(filter(None, asides)), "quiet")
    if any(part.models for part in prediction.sites):
        yield Heading("Models side by side")
        yield predict_blocks.models_table(prediction, shown)
    yield from changes(prediction, top)
    yield from finding_blocks(prediction)
    yield Bullets((predict_notes.all_notes if verbose else predict_notes.brief_notes)(prediction))
    yield verdict(prediction)
    yield from regression(prediction.baseline)


def summary_table(predictions: Sequence[Prediction]) -> Table:
    """Give each file one row."""
    first, *others = (each.source.removesuffix(Path(each.source).name) for each in predictions)
    folder = first if all(other == first for other in others) else ""
    columns: list[Column | str] = [
        f"File in {folder}" if folder else "File",
        "Verdict",
        "Worst part",
        Column("Life to\nthe target"),
        Column("Boards\nfailed"),
    ]
    rows = [
        Row(
            [
                each.source.removeprefix(folder),
                each.headline + (", worse" if regression(each.baseline) else ""),
                each.sites[0].ref if each.sites else MISSING,
                _board_life(each),
                percent(each.board.fraction_failed),
            ],
            "bad" if each.verdict in ("fail", "error") or regression(each.baseline) else "plain",
        )
        for each in predictions
    ]
    return Table(columns, rows)


def _board_life(prediction: Prediction) -> str:
    scale, years = life_words.life_scale(prediction.assembly), prediction.board.years_to_target
    return f"{scale.life(years)} {scale.unit}" if years and years < math.inf else scale.life(years)


def _rows(prediction: Prediction) -> Iterator[dict[str, object]]:
    """Yield a row for each part and model, each skipped footprint, or the file's error."""
    head: dict[str, object] = {
        "assembly": prediction.name,
        "source": prediction.source,
        "verdict": prediction.verdict,
    }
    tail = {"certainty": prediction.certainty, "doubts": [each.code for each in prediction.doubts]}
    moved = _baseline_columns(prediction.baseline) if prediction.baseline else None
    for part in prediction.sites:
        change = moved.pop(part.ref, {"change": "unchanged"}) if moved is not None else {}
        named = {"value": part.part.value, "part_number": part.part.part_number}
        for life in part.models or (part,):
            yield head | _part_row(part, life) | change | tail | named
    for each in prediction.skipped:
        change = moved.pop(each.ref, {}) if moved else {}
        yield head | {"ref": each.ref, "status": each.kind, "reason": each.reason} | change | tail
    for ref, change in (moved or {}).items():
        yield head | {"ref": ref, "status": "absent"} | change
    for finding in prediction.findings:
        yield head | {"status": finding.subject, "reason": finding.summary} | tail
    if prediction.errors:
        yield head | {"status": "error", "reason": prediction.errors}


def _baseline_columns(comparison: Comparison) -> dict[str, dict[str, object]]:
    return {
        part.ref: {"change": change, "life_ratio": part.life_ratio}
        for change in ("added", "removed", "better", "worse")
        for part in getattr(comparison, change)
    }


def _part_row(part: PartPrediction, life: PartPrediction | ModelLife) -> dict[str, object]:
    worst = max(life.loads, key=lambda load: load.damage_share, default=None)
    if life.model == part.model:
        worst = part.worst_load or worst
    return {
        "ref": part.ref,
        "status": "assessed",
        "family": part.family,
        "solder": part.solder,
        "model": life.model,
        "beta": part.beta,
        "quantity": part.quantity,
        "characteristic_years": life.characteristic_years,
        "years_to_target": life.years_to_target,
        "fraction_failed": life.fraction_failed,
        "range_factor_low": life.range_factors.low,
        "range_factor_high": life.range_factors.high,
        "worst_load": worst and worst.name,
        "worst_load_characteristic_cycles": worst and worst.characteristic_cycles,
        "worst_load_damage_share": worst and worst.damage_share,
        "warnings": [warning.code for warning in life.warnings],
    }
