"""``solderrel fit``"""

from pathlib import Path
from typing import Annotated, get_args

import typer

from solderrel.cli.option_values import option, read_option
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.statistics import ConfidenceOption, confidence_level
from solderrel.commands.fit.analysis import FitResult, Method, fit_life_test
from solderrel.commands.fit.daisy_chains import Criteria
from solderrel.commands.fit.readers.columns import HEADINGS, MAX_UNITS, TIME_RANGE, Given
from solderrel.commands.fit.readers.layouts import read_life_test
from solderrel.commands.fit.view import report
from solderrel.design.kinds import Choice, Quantity, Whole
from solderrel.frozen import frozen
from solderrel.units import CYCLES, FRACTION, NUMBER

_TIME = Quantity(CYCLES, *TIME_RANGE)
_OHMS = Quantity(NUMBER, 1e-6, 1e12)
_FILE, _CHAINS = "Reading the file", "Daisy chains"


@frozen
class Question:
    method: Annotated[str, option("NAME", "likelihood, three-parameter or rank-regression.")] = (
        "likelihood"
    )
    confidence: ConfidenceOption = "90 %"
    beta: Annotated[
        str | None, option("NUMBER", "Take the shape as known, when few or none failed.")
    ] = None
    mode: Annotated[
        str | None, option("NAME", "Fit one failure mode; the others count as survivors.")
    ] = None
    column: Annotated[
        list[str] | None,
        option(
            "ROLE=HEADING",
            "Say what a column holds, by its heading or number; ROLE= uses none. May be repeated. "
            f"Roles: {', '.join(HEADINGS)}.",
            _FILE,
        ),
    ] = None
    samples: Annotated[
        str | None, option("N", "Units tested in each group, if survivors are not listed.", _FILE)
    ] = None
    survived_cycles: Annotated[
        str | None, option("N", "The cycles at which those survivors stopped.", _FILE)
    ] = None
    read_out_every: Annotated[
        str | None, option("N", "Failures were found at read-outs this many cycles apart.", _FILE)
    ] = None
    failed_mark: Annotated[
        str | None, option("TEXT", "The status of a failure; any other is a survivor.", _FILE)
    ] = None
    max_rise: Annotated[
        str, option("PERCENT", "The rise in resistance that fails a chain.", _CHAINS)
    ] = FRACTION.format(Criteria.max_rise)
    open_ohms: Annotated[
        str, option("NUMBER", "The resistance that counts as an event.", _CHAINS)
    ] = f"{Criteria.open_ohms:g}"
    initial_ohms: Annotated[
        str | None, option("NUMBER", "The baseline; else each chain's first readings.", _CHAINS)
    ] = None

    def answer(self, file: Path) -> FitResult:
        given = Given(
            columns=self.column or (),
            samples=read_option(self.samples, Whole(NUMBER, 1, MAX_UNITS), "--samples"),
            survived_cycles=read_option(self.survived_cycles, _TIME, "--survived-cycles"),
            read_out_every=read_option(self.read_out_every, _TIME, "--read-out-every"),
            failed_mark=self.failed_mark,
            mode=self.mode,
            criteria=Criteria(
                open_ohms=read_option(self.open_ohms, _OHMS, "--open-ohms"),
                max_rise=read_option(self.max_rise, Quantity(FRACTION, 0.01, 1e6), "--max-rise"),
                initial_ohms=read_option(self.initial_ohms, _OHMS, "--initial-ohms"),
            ),
        )
        return fit_life_test(
            read_life_test(file, given),
            method=read_option(self.method, Choice(get_args(Method)), "--method"),
            confidence=confidence_level(self.confidence),
            beta=read_option(self.beta, Quantity(NUMBER, 0.1, 100), "--beta"),
        )


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A table of results, as text or .xlsx.")
    ],
    question: Question,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Fit a Weibull distribution to test results: eta, beta, B1 and B10, with bounds.

    The plain form has the columns cycles and status (failed or survived), and if needed count,
    group and last_good. Counts at read-outs, and logs of daisy chains, are read too.
    """
    emit(report(question.answer(file)), output_format, output, plot)
