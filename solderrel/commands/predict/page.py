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
from solderrel.commands.predict.first_page import first_page
from solderrel.commands.predict.verdict_words import banner
from solderrel.commands.profile.history_plots import record_plots
from solderrel.design.families import family_words
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.engine.shown import shown_load
from solderrel.render import life_words
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Row,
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
MOST_LOOPS_DRAWN = 1
"""A picture takes as long as fifty rows; ``explain --plot`` draws any part's."""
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
    for block in (*first_page(prediction), *_behind_it(background)):
        yield reworded(block, in_words)


def _behind_it(background: Background) -> Iterator[Block]:
    prediction, advice = background.prediction, background.advice
    for title, doubts in (
        ("Open doubts", prediction.doubts),
        ("Doubts accepted", prediction.accepted_doubts),
    ):
        if doubts:
            yield Heading(title)
            yield Bullets([doubt.message for doubt in doubts], "warning")
    if advice:
        yield Heading("What to do first")
        yield from first_steps(advice, is_in_report=True)
    yield from changes(prediction)
    maps = board_maps(prediction) + heat_plots(prediction.assembly)
    if pictures := maps + outlook_plots(prediction, background.outlook):
        yield Heading("The board")
        yield from pictures
    yield from _parts(background)
    if advice and any(part.standing != "clear" for part in advice.parts):
        yield from change_blocks(advice)
    yield Heading("Loads")
    yield Bullets(predict_blocks.mission(prediction))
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
    yield from _models(background)


def _parts(background: Background) -> Iterator[Block]:
    prediction = background.prediction
    groups = life_words.alike(prediction.sites)
    if not groups:
        return
    ranks = {group[0].ref: rank for rank, group in enumerate(groups)}

    def details(group: Sequence[PartPrediction]) -> list[Block]:
        rank = ranks[group[0].ref]
        opened = rank < MOST_ROWS_OPENED
        return list(_details(background, group, rank < MOST_LOOPS_DRAWN)) if opened else []

    yield Heading("Parts, worst first")
    yield Text("Lives are of one part. Parts of one construction share a row.", "quiet")
    yield predict_blocks.parts_table(
        prediction, groups, most_refs=_MOST_REFS_IN_A_ROW, with_identity=True, details=details
    )
    if any(part.models for part in prediction.sites):
        yield Heading("Models side by side")
        yield predict_blocks.models_table(prediction, groups)


def _details(
    background: Background, group: Sequence[PartPrediction], loop: bool
) -> Iterator[Block]:
    part = group[0]
    working = background.working(part)
    footprints = list(dict.fromkeys(each.part.footprint for each in group if each.part.footprint))
    named = [("Footprint", some_of(footprints))] if footprints else []
    yield Facts([*named, ("Model", f"{part.model}: {explain_blocks.validation_words(part)}")])
    yield Bullets(list(dict.fromkeys(note.message for each in group for note in each.warnings)))
    yield Heading("Inputs")
    yield explain_blocks.inputs_table(part, key_words)
    worst = explain_blocks.worst_loads(part, _MOST_LOADS_SUMMED)
    if worst:
        yield Heading("Steps, under the load that does most damage")
        yield explain_blocks.steps_table(working, worst[:1])
        yield from loop_plots(part, worst[:1], height=2.8) if loop else ()
        yield Heading("From cycles to years")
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
    by_key: dict[str, list[str]] = {}
    for part in parts:
        for key, given in part.working.used.items():
            if given.origin == "default":
                by_key.setdefault(key, []).append(part.ref)
    rows = [
        [key_words(key), f"{len(refs):,}", "all" if len(refs) == len(parts) else some_of(refs)]
        for key, refs in by_key.items()
    ]
    return Table(["Assumed input", Column("Parts"), "Which, worst first"], rows)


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
        checks = dict.fromkeys(
            (family_words(part.family), explain_blocks.validation_words(part))
            for part in parts
            if part.model == model
        )
        yield Table(["Family", "Evidence"], sorted(checks))
