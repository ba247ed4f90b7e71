"""``solderrel explain``."""

from typing import Annotated

import typer

from solderrel.cli.assembly_options import AssemblyArgument, LifeOptions, PartOption
from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.commands.explain.analysis import explain
from solderrel.commands.explain.view import report


def command(
    file: AssemblyArgument,
    options: LifeOptions,
    part: PartOption = None,
    load: Annotated[
        str | None,
        typer.Option("--load", metavar="NAME", help="Show the steps under this load."),
    ] = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Show one part's inputs with their origins, and each step from them to its life."""
    result = explain(options.read(file), part, options.catalog, load)
    emit(report(result), output_format, output, plot if result.part else None)
    raise typer.Exit(ExitCode.DONE if result.part else ExitCode.INCOMPLETE)
