"""The report of a prediction that an engineer signs."""

from collections.abc import Iterator, Sequence
from functools import cache

from solderrel.commands.advise.view import change_blocks, first_steps
from solderrel.commands.explain import blocks as explain_blocks
from solderrel.commands.predict import blocks as predict_blocks
from solderrel.commands.predict import notes as predict_notes
from solderrel.commands.predict.background import Background
from solderrel.commands.predict.comparison_blocks import changes
from solderrel.commands.predict.findings import finding_sections
from solderrel.commands.predict.first_page import first_page, overflow
from solderrel.commands.predict.verdict_words import banner
from solderrel.commands.profile.history_plots import record_plots
from solderrel.design.families import family_words
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import shown_load
from solderrel.notices import Topic
from solderrel.render import life_words
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Row,
    Sheet,
    Table,
    Text,
    reworded,
)
from solderrel.render.key_words import key_words, without_keys
from solderrel.render.load_blocks import loads_table
from solderrel.render.plots.board_map import board_maps
from solderrel.render.plots.heat import heat_plots
from solderrel.render.plots.loop import loop_plots
from solderrel.render.plots.outlook import outlook_plots
from solderrel.render.skip_words import SKIP_ORDER, skip_words
from solderrel.words import count, some_of

MOST_ROWS_OPENED = 200
_MOST_REFS_IN_A_ROW = 100_000
_MOST_LOADS_SUMMED = 5
_MOST_LOADS_LISTED = 12


def page(background: Background) -> Iterator[Block]:
    """Lay out one assembly, for a reader who has neither its files nor this program."""
    prediction = background.prediction
    if prediction.verdict == "error":
        yield from (banner(prediction), Bullets(prediction.errors))
        return
    in_words = cache(without_keys)
    for block in (Sheet(list(first_page(prediction))), *_behind_it(background)):
        yield reworded(block, in_words)


def _behind_it(background: Background) -> Iterator[Block]:
    prediction, advice = background.prediction, background.advice
    for title, doubts in (
        ("Open doubts", prediction.doubts),
        ("Doubts accepted", prediction.accepted_doubts),
    ):
        messages = [doubt.message for doubt in doubts]
        if overflow(messages) or any(doubt.topic is Topic.OTHER_PARTS for doubt in doubts):
            yield Heading(title)
            yield Bullets(messages, "warning")
    if advice:
        yield Heading("What to do first")
        yield from first_steps(advice, is_in_report=True)
    yield from changes(prediction)
    maps = board_maps(prediction) + heat_plots(prediction.assembly)
    if pictures := maps + outlook_plots(prediction, background.outlook):
        yield Heading("The board")
        yield from pictures
    if advice and any(part.standing != "clear" for part in advice.parts):
        yield from change_blocks(advice)
    yield from _parts(background)
    yield Heading("Loads")
    yield Bullets(overflow(predict_blocks.mission(prediction)))
    yield from record_plots(background.history) if background.history else ()
    yield from _loads(prediction)
    yield from finding_sections(background)
    yield Heading("Assumptions and warnings")
    citation = prediction.assembly.citation
    cited = [f"Source of the description: {citation}"] if citation else []
    yield Bullets(
        [*cited, *predict_notes.notes(prediction), *predict_notes.standing_notes([prediction])]
    )
    yield _assumed_inputs(prediction.sites)
    yield from _skipped(prediction)
    yield from _worked_example(background)
    yield from _models(background)


def _parts(background: Background) -> Iterator[Block]:
    prediction = background.prediction
    groups = life_words.alike(prediction.sites)
    if not groups:
        return
    ranks = {group[0].ref: rank for rank, group in enumerate(groups)}

    def details(group: Sequence[PartPrediction]) -> list[Block]:
        opened = ranks[group[0].ref] < MOST_ROWS_OPENED
        return list(_details(background, group)) if opened else []

    yield Heading("Parts, worst first")
    asides = ["Lives are of one part. Parts of one construction share a row."]
    if len(life_words.leading(groups)) < len(groups):
        asides.append("Of the plated holes, only the weakest group adds to the board's risk.")
    yield Text(" ".join(asides), "quiet")
    yield predict_blocks.parts_table(
        prediction, groups, most_refs=_MOST_REFS_IN_A_ROW, with_identity=True, details=details
    )
    if any(part.models for part in prediction.sites):
        yield Heading("Models side by side")
        yield predict_blocks.models_table(prediction, groups)


def _worked_example(background: Background) -> Iterator[Block]:
    """On paper no row can be opened, and a reviewer must be able to redo one part by hand."""
    for site in background.prediction.sites[:1]:
        yield Heading(f"The weakest, step by step: {site.ref} ({life_words.kind(site)})")
        yield from _working(background, site)
        yield from loop_plots(site, explain_blocks.worst_loads(site, 1), height=2.8)


def _details(background: Background, group: Sequence[PartPrediction]) -> Iterator[Block]:
    part = group[0]
    footprints = list(dict.fromkeys(each.part.footprint for each in group if each.part.footprint))
    named = [("Footprint", some_of(footprints))] if footprints else []
    yield Facts([*named, ("Model", f"{part.model}: {explain_blocks.validation_words(part)}")])
    yield Bullets(list(dict.fromkeys(note.message for each in group for note in each.warnings)))
    yield from _working(background, part)


def _working(background: Background, part: PartPrediction) -> Iterator[Block]:
    working = background.working(part)
    yield Heading("Inputs", is_minor=True)
    yield explain_blocks.inputs_table(part, key_words)
    worst = explain_blocks.worst_loads(part, _MOST_LOADS_SUMMED)
    if worst:
        yield Heading(f"Steps, under its worst load ({part.loads[worst[0]].name})", is_minor=True)
        yield explain_blocks.wide_steps_table(working, worst[0])
        yield Heading("From cycles to years", is_minor=True)
        yield from explain_blocks.miner_sum(working, worst)
    yield explain_blocks.service_table(background.prediction, part, working)


def _loads(prediction: Prediction) -> Iterator[Block]:
    loads = prediction.loads
    if len(loads) <= _MOST_LOADS_LISTED or not prediction.sites:
        yield loads_table(loads)
        return
    worst = prediction.sites[0]
    loads = tuple(shown_load(load, prediction.assembly.phases) for load in worst.working.loads)
    main = explain_blocks.worst_loads(worst, _MOST_LOADS_LISTED)
    yield Text(f"The loads that damage {worst.ref} most.", "quiet")
    table = loads_table([loads[position] for position in main])
    rest = [load for position, load in enumerate(loads) if position not in main]
    cells = [f"{len(rest):,} more", *[""] * (len(table.columns) - 1)]
    yield Table(table.columns, [*table.rows, Row(cells, details=[loads_table(rest)])])


def _assumed_inputs(parts: Sequence[PartPrediction]) -> Table:
    by_key: dict[str, list[PartPrediction]] = {}
    for part in parts:
        for key, given in part.working.used.items():
            if given.origin == "default" and key != "model":
                by_key.setdefault(key, []).append(part)
    rows = []
    for key, those in by_key.items():
        given = those[0].working.used[key]
        value = given.note if key.endswith("layers") else explain_blocks.value_words(key, given)
        if any(part.working.used[key].value != given.value for part in those):
            value += f", for {those[0].ref}"
        refs = "all" if len(those) == len(parts) else some_of([part.ref for part in those], 2)
        rows.append([key_words(key), value, refs])
    return Table(["Assumed input", "Taken as", "Parts, worst first"], rows)


def _skipped(prediction: Prediction) -> Iterator[Block]:
    if not prediction.skipped:
        return
    groups = sorted(
        predict_blocks.skipped_by_reason(prediction.skipped).items(),
        key=lambda group: (SKIP_ORDER.index(group[0][0]), group[0]),
    )
    footprints = sum(each.kind != "not-covered" for each in prediction.skipped)
    yield Heading(
        "Not in the result" + (f": {count(footprints, 'footprint')}" if footprints else "")
    )
    yield Table(
        ["Kind", "Reason", Column("Count"), "References"],
        [
            [skip_words(kind), reason, f"{len(refs):,}", ", ".join(refs)]
            for (kind, reason), refs in groups
        ],
    )


def _models(background: Background) -> Iterator[Block]:
    parts = background.prediction.sites
    for model, example in {part.model: part for part in parts}.items():
        yield Heading(f"The model {model}, and its measured accuracy")
        yield explain_blocks.model_facts(background.model(example))
        checks: dict[tuple[str, str], list[str]] = {}
        for part in parts:
            if part.model == model:
                check = family_words(part.family), explain_blocks.validation_words(part)
                checks.setdefault(check, []).append(part.ref)
        rows = [[family, some_of(refs, 2), evidence] for (family, evidence), refs in checks.items()]
        yield Table(["Family", "Parts", "Evidence"], rows)
