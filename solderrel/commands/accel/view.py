"""The views of acceleration factors."""

from collections.abc import Iterator
from dataclasses import asdict

from solderrel.commands.accel.analysis import Acceleration, Factor
from solderrel.commands.accel.plots import plots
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
    given, spread = result.comparison, result.spread
    life = f"{result.test_cycles:,.0f} cycles to 63.2 % failed; it moves only Engelmaier's laws"
    yield Facts(
        [
            *pieces.condition_facts("Test", result.test, given.test.loads),
            *pieces.condition_facts("Field", result.environment, given.loads),
            ("Solder", pieces.marked(result.solder, given.solder)),
            ("Family", pieces.marked(given.family.value, given.family)),
            ("Test life", pieces.marked(life, given.test_cycles)),
        ]
    )
    yield Table(
        ["Law", Column("In\ncycles"), Column("In\ntime"), "Constants"],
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
    yield Text(
        f"One test cycle is worth {number(spread.least)} to {number(spread.greatest)} field "
        f"cycles: the laws differ {number(spread.ratio, 2)}-fold, about a median of "
        f"{number(spread.median)}. That is no bound on the truth. The factor in time is field "
        "days for each day of test."
    )
    form = (
        "Norris-Landzberg: life goes as swing^-n x frequency^m x exp(theta / peak), with theta "
        "in K. Boards, joints and mounting are taken to be alike in test and field."
    )
    yield Heading("Notes")
    yield Bullets([*(warning.message for warning in result.warnings), form])
    yield Heading("Sources")
    yield Facts([(each.model, each.source) for each in result.factors])


def _constants(factor: Factor) -> str:
    words = f"{factor.ref} by its life model" if factor.ref else factor.constants
    return f"{words} (recalled, not verified)" if factor.recalled else words
