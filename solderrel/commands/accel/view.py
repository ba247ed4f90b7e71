"""The views of acceleration factors."""

from collections.abc import Iterator
from dataclasses import asdict

from solderrel.commands.accel.analysis import Acceleration, Factor
from solderrel.commands.accel.plots import plots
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
from solderrel.words import number


def report(result: Acceleration) -> Report:
    return Report(
        title=f"Acceleration: {result.test} against {result.environment}",
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: map(asdict, result.factors),
        plots=lambda: plots(result),
    )


def _blocks(result: Acceleration) -> Iterator[Block]:
    subject, spread = result.subject, result.spread
    yield Facts(pieces.case_facts(subject, subject.designs[0].inputs, result.result))
    yield Table(
        ["Law", Column("Factor in\ncycles"), Column("Factor in\ntime"), "Constants"],
        [
            Row(
                (
                    each.model + (" *" if not each.suits_solder else ""),
                    number(each.cycles_factor, 4),
                    number(each.time_factor, 4),
                    _constants(each),
                ),
                "plain" if each.suits_solder else "quiet",
            )
            for each in result.factors
        ],
    )
    if not all(each.suits_solder for each in result.factors):
        yield Text(f"* Fitted to another solder than {result.solder}: not in the spread.", "quiet")
    form = (
        "Norris-Landzberg: life goes as swing^-n x frequency^m x exp(constant / peak in K). The "
        "table compares the cycles alone; JSON and CSV give each source."
    )
    yield Heading("Notes")
    yield Bullets([*(warning.message for warning in filter(is_particular, result.warnings)), form])
    laws = (
        f"The laws give {number(spread.least)} to {number(spread.greatest)} field cycles for one "
        f"test cycle, about a median of {number(spread.median)}; the truth may lie outside."
    )
    if result.law and result.cycles_factor and result.time_factor:
        factors = pieces.factor_words(result.cycles_factor, result.time_factor)
        laws = f"By {pieces.law_words(result.law, subject)}, {factors}. {laws}"
    yield Text(laws)


def _constants(factor: Factor) -> str:
    words = "a life model" if factor.ref else factor.constants
    return f"{words} (recalled, not verified)" if factor.recalled else words
