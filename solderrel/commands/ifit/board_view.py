"""The views of iFIT for an assembly."""

from collections.abc import Iterator, Sequence

from solderrel.commands.ifit import plots as ifit_plots
from solderrel.commands.ifit.board import BoardIfit, PartRow
from solderrel.commands.ifit.view import (
    ACCURACY,
    FIT_MEANING,
    budget_facts,
    by_year,
    csv_row,
    rate_cells,
)
from solderrel.commands.predict.blocks import skipped_by_reason
from solderrel.commands.predict.notes import all_notes, brief_notes
from solderrel.engine.verdict import headline_of
from solderrel.mechanisms.thermal_fatigue.subject import Subject
from solderrel.render import case_blocks as pieces
from solderrel.render.document import (
    Block,
    Bullets,
    Column,
    Facts,
    Heading,
    Report,
    Table,
    Text,
)
from solderrel.render.uncertainty_words import chance_words
from solderrel.render.verdict_blocks import doubt_blocks, in_doubt, verdict_tone
from solderrel.words import number, percent, rounded_percent, some_of, stated_percent, stated_years

_MOST_ROWS = 10
"""Beside the parts that have a test."""


def report(result: BoardIfit, *, verbose: bool = False) -> Report:
    target = result.subject.assembly.target
    return Report(
        title=f"iFIT: {result.name}",
        data=result,
        blocks=lambda: _blocks(result, verbose),
        rows=lambda: _rows(result),
        plots=lambda: (
            ifit_plots.of_one(result.board, "Boards", target if target.years else None)
            if result.board
            else []
        ),
    )


def _blocks(result: BoardIfit, verbose: bool) -> Iterator[Block]:
    rows, assembly = result.rows, result.subject.assembly
    chained = [row for row in rows if row.chain]
    solders = ", ".join(pieces.once_each(row.solder for row in rows))
    counts = f"{len(chained):,} from their test, {len(rows) - len(chained):,} by a life model"
    yield Heading(result.name)
    yield Facts(
        [
            ("File", result.source) if result.source else ("Part", result.name),
            *pieces.condition_facts("Field", result.environment, assembly.loads),
            ("Solder", pieces.marked(solders or assembly.solder.value, assembly.solder)),
            ("Parts", f"{counts}, {len(result.skipped):,} skipped"),
        ]
    )
    if result.board:
        shown = [*rows[:_MOST_ROWS], *(row for row in rows[_MOST_ROWS:] if row.chain)]
        yield _parts_table(result.subject, shown)
        hidden = len(rows) - len(shown)
        more = f" JSON and CSV list the other {hidden:,}." if hidden else ""
        yield Text(f"Values are for one part; the share counts its whole quantity.{more}", "quiet")
        if chained:
            yield Heading("From test to field")
            yield _chains_table(chained)
        yield Heading("The board")
        yield by_year(result.board)
        yield Facts(budget_facts(result.board))
    missing = skipped_by_reason(each for each in result.skipped if each.kind == "unassessed")
    if missing:
        yield Heading("Not assessed, and missing from the sum")
        yield Bullets([f"{some_of(refs)}: {reason}" for (_, reason), refs in missing.items()])
    yield Heading("Notes")
    yield Bullets(_notes(result, verbose))
    yield from doubt_blocks(result.doubts, result.accepted_doubts)
    yield _verdict(result)


def _parts_table(subject: Subject, rows: Sequence[PartRow]) -> Table:
    last = f"{rows[0].years[-1]:g} y"
    titles = (
        "Beta",
        "Years to\n63.2 %",
        "The same\nby predict",
        f"FIT at\n{last}",
        f"Failed\nat {last}",
        "Mean\nFIT",
    )
    return Table(
        ["Part", "Life by", *map(Column, titles), Column("Share")],
        [
            (
                row.ref if row.quantity == 1 else f"{row.ref} x{row.quantity}",
                "iFIT" if row.chain else row.model,
                f"{row.beta:g}",
                pieces.field_years(subject, row.characteristic_years),
                pieces.field_years(subject, row.default_characteristic_years),
                number(row.hazard_fit[-1]),
                percent(row.fraction_failed[-1]),
                number(row.mean_fit),
                rounded_percent(row.board_share),
            )
            for row in rows
        ],
    )


def _chains_table(rows: Sequence[PartRow]) -> Table:
    columns = {
        "test_cycle_severity": "x Cycle\nseverity",
        "test_board_severity": "x Board\nseverity",
        "reference_cycles": "= TC3\ncycles",
        "reference_years": "Years\nat 45 K",
        "environment_factor": "x Env.\nfactor",
        "design_factor": "x Design\nfactor",
        "board_factor": "x Board\nfactor",
    }
    return Table(
        ["Part", Column("Test\ncycles"), *map(Column, columns.values())],
        [
            (row.ref, number(row.test_cycles, 4), *(number(getattr(row.chain, n)) for n in columns))
            for row in rows
        ],
    )


def _notes(result: BoardIfit, verbose: bool) -> list[str]:
    if not verbose:
        return brief_notes(result.prediction)
    meaning = f"{FIT_MEANING} A part's own constant rate counts only where intrinsic_fit states it."
    source = [ACCURACY] if any(row.chain for row in result.rows) else []
    return [*all_notes(result.prediction), meaning, *source]


def _verdict(result: BoardIfit) -> Text:
    target, headline = result.subject.assembly.target, result.prediction.headline
    tone, sentences = verdict_tone(result.verdict, result.certainty), []
    if result.verdict in ("pass", "fail"):
        # The certainty goes with the chance, which is that of the life models.
        margin = "MARGINAL " if result.certainty == "marginal" else ""
        headline = headline_of(margin + result.verdict.upper(), result.prediction.scope)
    if result.board is None:
        sentences.append("No part could be assessed.")
    elif target.years:
        limit = pieces.marked(stated_percent(target.max_failed.value), target.max_failed)
        failed = percent(result.board.fraction_failed[-1])
        sentences.append(
            f"{failed} of boards fail in {stated_years(target.years)}; the target is {limit}."
        )
    else:
        sentences.append("Give --years for a verdict.")
    if (chance := result.probability_of_meeting_target) is not None:
        sentences.append(
            f"By predict, {percent(result.default_fraction_failed)} fail, and the chance of "
            f"meeting the target is {chance_words(chance)}."
        )
    if target.chance:
        sentences.append(f"A chance of {stated_percent(target.chance)} is demanded of both.")
    sentences += [finding.summary for finding in result.prediction.findings]
    sentences += in_doubt(result.doubts)
    return Text(f"{headline}: {' '.join(sentences)}", tone)


def _rows(result: BoardIfit) -> Iterator[dict[str, object]]:
    for row in result.rows:
        head = {"ref": row.ref, "status": "assessed", "quantity": row.quantity, "model": row.model}
        yield head | csv_row(row) | {"board_fit": row.board_fit}
    for each in result.skipped:
        yield {"ref": each.ref, "status": each.kind, "reason": each.reason}
    if result.board:
        yield {"status": "board", **rate_cells(result.board)}
