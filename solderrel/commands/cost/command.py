"""``solderrel cost``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, TopOption, emit
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.cost.analysis import cost
from solderrel.commands.cost.study_file import read_study
from solderrel.commands.cost.view import report
from solderrel.errors import InputError
from solderrel.render.document import DEFAULT_TOP


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="An assembly file with priced options.")
    ],
    options: AssemblyOptions,
    judging: VerdictOptions,
    top: TopOption = DEFAULT_TOP,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Rank the variants of a design by life-cycle cost and reliability.

    A variant takes one option for each slot. The verdict and the exit code are those of predict for
    the cheapest variant that passes, or else for the most reliable.
    """
    if options.bom or options.variant:
        key = "bom" if options.bom else "variant"
        raise InputError(f"--{key} is for a board file", f"Set board.{key} in this one.", file=file)
    study = read_study(file, options.catalog)
    assembly = judging.applied_to(options.applied_to(study.assembly))
    result = cost(replace(study, assembly=assembly), options.catalog)
    emit(report(result, top=top), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[result.verdict])
