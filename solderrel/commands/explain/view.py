"""The views of one part's explanation."""

from collections.abc import Iterator

from solderrel.commands.explain import blocks as pieces
from solderrel.commands.explain.analysis import Explanation
from solderrel.commands.predict.blocks import mission
from solderrel.commands.predict.notes import notes
from solderrel.render.document import Block, Bullets, Heading, Plot, Report, Text
from solderrel.render.json_format import plain
from solderrel.render.life_words import kind
from solderrel.render.load_blocks import loads_table
from solderrel.render.plots.loop import loop_plots
from solderrel.render.verdict_blocks import doubt_blocks
from solderrel.words import as_text

_MOST_LOADS_STEPPED = 2
_MOST_LOADS_LISTED = 8


def report(result: Explanation) -> Report:
    return Report(
        title=f"{result.name}: {result.ref}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _rows(result),
        plots=lambda: _plots(result),
    )


def _stepped(result: Explanation) -> list[int]:
    """Return the loads whose steps are shown."""
    if result.shown_load is not None:
        return [[load.name for load in result.loads].index(result.shown_load)]
    return pieces.worst_loads(result.part, _MOST_LOADS_STEPPED) if result.part else []


def _blocks(result: Explanation) -> Iterator[Block]:
    part, working = result.part, result.working
    if part is None or working is None or result.model is None:
        yield Text(
            f"INCOMPLETE: {result.ref} was not assessed: {result.skipped[0].reason}", "warning"
        )
        return
    yield Heading(f"{part.ref} ({kind(part)}) in {result.name}")
    yield pieces.model_facts(result.model, part)
    yield Heading("1. Inputs")
    yield pieces.inputs_table(part)
    yield Text(pieces.ORIGINS, "quiet")
    stepped = _stepped(result)
    listed = sorted({*stepped, *pieces.worst_loads(part, _MOST_LOADS_LISTED)})
    if listed:
        yield Heading("2. Loads")
        if result.phases:
            yield Bullets(mission(result.prediction))
        if part.working.has_own_loads:
            is_apart = len(set(part.working.rises)) > 1
            where = ", halfway between it and the board" if is_apart else ""
            yield Text(f"Counted on this part's own history{where}:")
        yield loads_table([result.loads[column] for column in listed])
        yield Heading("3. From each cycle to a life in cycles")
        yield pieces.steps_table(working, stepped)
        if len(stepped) < len(result.loads):
            yield Text("--load NAME shows the steps under another load.", "quiet")
    yield Heading("4. From cycles to years")
    yield from pieces.miner_sum(working, listed)
    yield pieces.service_table(result.prediction, part, working)
    yield from doubt_blocks(result.prediction.doubts, result.prediction.accepted_doubts)
    if warnings := notes(result.prediction):
        yield Heading("Notes")
        yield Bullets(warnings)


def _plots(result: Explanation) -> list[Plot]:
    return loop_plots(result.part, _stepped(result)) if result.part else []


def _rows(result: Explanation) -> Iterator[dict[str, object]]:
    part, working = result.part, result.working

    def row(stage: str, key: str, value: object, **more: object) -> dict[str, object]:
        blank = dict.fromkeys(("unit", "load", "origin", "note"))
        return {"ref": result.ref, "stage": stage, "key": key, "value": value} | blank | more

    if part is None or working is None:
        yield row("unassessed", "reason", result.skipped[0].reason)
        return
    for key, given in part.inputs.items():
        value = given.value if isinstance(given.value, int | float) else as_text(given.value)
        yield row("input", key, value, unit=given.unit, origin=given.origin, note=given.note)
    for column, load in enumerate(working.loads):
        for step in working.steps:
            value = step.values[column]
            yield row("step", step.key, value, unit=step.unit, load=load.name, note=step.formula)
        for key, value in plain(load).items():
            if key != "name":
                yield row("damage", key, value, load=load.name)
    for key in ("characteristic_years", "years_to_target", "fraction_failed"):
        yield row("result", key, getattr(part, key))
