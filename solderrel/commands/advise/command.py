"""``solderrel advise``."""

import re
from pathlib import Path
from typing import Annotated

import typer

from solderrel import units
from solderrel.cli.assembly_options import AssemblyArgument, LifeOptions
from solderrel.cli.exit_codes import VERDICT_CODES, ExitCode
from solderrel.cli.option_values import option_named
from solderrel.cli.output import PANEL, FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.advise.analysis import DEFAULT_TOP, advise, check_advisable
from solderrel.commands.advise.result import Advice, Observed
from solderrel.commands.advise.view import report
from solderrel.commands.predict.analysis import all_designs, predict
from solderrel.design.assembly import Assembly
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen


@frozen
class Question:
    options: LifeOptions
    judging: VerdictOptions
    part: Annotated[
        str | None, typer.Option("--part", metavar="REF", help="Advise on this part alone.")
    ] = None
    cracked_after: Annotated[
        str | None,
        typer.Option(
            "--cracked-after",
            metavar="LIFE",
            help='When that part cracked, such as "14 months" or "800 cycles".',
        ),
    ] = None
    top: Annotated[
        int,
        typer.Option(
            "--top", metavar="N", min=0, help="Distinct parts; 0 for all.", rich_help_panel=PANEL
        ),
    ] = DEFAULT_TOP

    def answer(self, source: Path | Assembly) -> Advice:
        with option_named("--cracked-after"):
            observed = None if self.cracked_after is None else _observed(self.cracked_after)
        assembly, catalog = self.judging.applied_to(self.options.read(source)), self.options.catalog
        designs = all_designs(assembly, catalog)
        check_advisable(assembly, designs)
        prediction = predict(assembly, catalog, designs=designs)
        return advise(prediction, ref=self.part, top=self.top, observed=observed)


def command(
    file: AssemblyArgument,
    question: Question,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Rank the changes that would help the weakest parts, and the inputs worth finding out."""
    advice = question.answer(file)
    emit(report(advice), output_format, output, plot)
    raise typer.Exit(ExitCode.DONE if question.cracked_after else VERDICT_CODES[advice.verdict])


def _observed(text: str) -> Observed:
    example = 'Write it like "14 months" or "800 cycles".'
    match = re.fullmatch(r"(.*\d\.?)\s*([a-z]+)", text.strip().lower())
    if not match:
        raise InputError(f"{quote(text)} is no number with a unit", example)
    value, unit = units.parse_number(match[1]), match[2]
    if value <= 0:
        raise InputError(f"{quote(text)} is not above zero", example)
    if unit in ("cycle", "cycles"):
        return Observed(value, "cycles")
    if unit not in units.TIME.scales:
        raise InputError(f"{quote(unit)} is no unit of time", example)
    return Observed(value, unit, units.TIME.to_si(value, unit) / units.YEAR)
