"""The views of iFIT for an assembly."""

from collections.abc import Iterator, Sequence

from solderrel.commands.ifit import plots as ifit_plots
from solderrel.commands.ifit.board import BoardIfit, PartRow
from solderrel.commands.ifit.view import FIT_MEANING, budget_facts, by_year, csv_row, rate_cells
from solderrel.commands.predict.blocks import skipped_by_reason
from solderrel.render import case_blocks as pieces
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Table, Text
from solderrel.render.life_words import years
from solderrel.words import count, number, percent, rounded_percent, some_of, stated_percent

_MOST_ROWS = 25


def report(result: BoardIfit) -> Report:
    target = result.assembly.target if result.assembly.target.years else None
    return Report(
        title=f"iFIT: {result.name}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _rows(result),
        plots=lambda: ifit_plots.of_one(result.board, "Boards", target) if result.board else [],
    )


def _blocks(result: BoardIfit) -> Iterator[Block]:
    rows, assembly = result.rows, result.assembly
    chained = [row for row in rows if row.chain]
    solders = ", ".join(pieces.once_each(row.solder for row in rows))
    counts = f"{len(chained):,} from their test, {len(rows) - len(chained):,} by a life model"
    yield Heading(result.name)
    yield Facts(
        [
            ("File", result.source),
            *pieces.condition_facts("Field", result.environment, assembly.loads),
            ("Solder", pieces.marked(solders or assembly.solder.value, assembly.solder)),
            ("Parts", f"{counts}, {len(result.skipped):,} skipped"),
        ]
    )
    if result.board:
        yield _parts_table(rows[:_MOST_ROWS])
        more = (
            f" JSON and CSV list the other {len(rows) - _MOST_ROWS:,}."
            if len(rows) > _MOST_ROWS
            else ""
        )
        yield Text(f"Values are for one part; the share counts its whole quantity.{more}", "quiet")
        if chained:
            yield Heading("From test to field")
            yield _chains_table(chained[:_MOST_ROWS])
            yield from _second_opinion(result, chained)
        yield Heading("The board")
        yield by_year(result.board)
        yield Facts(budget_facts(result.board))
    missing = skipped_by_reason(each for each in result.skipped if each.kind == "unassessed")
    if missing:
        yield Heading("Not assessed, and missing from the sum")
        yield Bullets([f"{some_of(refs)}: {reason}" for (_, reason), refs in missing.items()])
    yield Heading("Notes")
    yield Bullets(_notes(result))
    yield _verdict(result)


def _parts_table(rows: Sequence[PartRow]) -> Table:
    last = f"{rows[0].years[-1]:g} y"
    titles = ("Beta", "Years to\n63.2 %", f"FIT at\n{last}", f"Failed\nat {last}", "Mean\nFIT")
    return Table(
        ["Part", "Life by", *map(Column, titles), Column("Share")],
        [
            (
                row.ref if row.quantity == 1 else f"{row.ref} x{row.quantity}",
                "its test" if row.chain else row.model,
                f"{row.beta:g}",
                years(row.characteristic_years),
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


def _notes(result: BoardIfit) -> list[str]:
    refs: dict[str, list[str]] = {}
    for row in result.rows:
        for warning in row.warnings:
            refs.setdefault(warning.message, []).append(row.ref)
    return [
        *(warning.message for warning in result.warnings),
        *(f"{some_of(names, 3)}: {message}" for message, names in refs.items()),
        FIT_MEANING.replace("comes on top", "is included only where intrinsic_fit states it"),
        *[pieces.SAME_ASSEMBLY, pieces.ACCURACY] * any(row.chain for row in result.rows),
    ]


def _second_opinion(result: BoardIfit, rows: Sequence[PartRow]) -> Iterator[Block]:
    if lives := [
        f"{row.ref} {years(result.predicted_years[row.ref])}"
        for row in rows
        if row.ref in result.predicted_years
    ]:
        yield Text(
            "predict carries the same tests by its own life model, and gives these years to "
            f"63.2 %: {some_of(lives, 5)}. No field data say which law is right, so defend the "
            'shorter life. "solderrel accel" sets the laws side by side.'
        )


def _verdict(result: BoardIfit) -> Text:
    target, sentences = result.assembly.target, []
    if missing := sum(each.kind == "unassessed" for each in result.skipped):
        sentences.append(f"{count(missing, 'part')} could not be assessed.")
        sentences += ["Of the rest:"] * bool(result.board and target.years)
    if result.board is None:
        sentences.append("There is no sum.")
    elif target.years:
        limit = pieces.marked(stated_percent(target.max_failed.value), target.max_failed)
        failed = percent(result.board.fraction_failed[-1])
        sentences.append(
            f"{failed} of boards fail in {target.years:g} years; the target is {limit}."
        )
    else:
        sentences.append("Give --years for a verdict.")
    return pieces.verdict_text(result.verdict, sentences)


def _rows(result: BoardIfit) -> Iterator[dict[str, object]]:
    for row in result.rows:
        head = {"ref": row.ref, "status": "assessed", "quantity": row.quantity, "model": row.model}
        yield head | csv_row(row) | {"board_fit": row.board_fit}
    for each in result.skipped:
        yield {"ref": each.ref, "status": each.kind, "reason": each.reason}
    if result.board:
        yield {"status": "board", **rate_cells(result.board)}
