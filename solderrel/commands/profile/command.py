"""``solderrel profile``"""

from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli import log_options
from solderrel.cli.output import OutputOption, PlotOption, emit, format_option


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="A logger's export (text, .xlsx or .zip), or TMY3 or EPW weather."
        ),
    ],
    years: Annotated[
        float | None,
        typer.Option(metavar="N", help="The service life that the log stands for; else 10."),
    ] = None,
    once: Annotated[
        bool,
        typer.Option("--once", help="The log happens once, like a shipment, and does not repeat."),
    ] = False,
    column: log_options.ColumnOption = None,
    unit: log_options.UnitOption = None,
    date_order: log_options.DateOrderOption = None,
    time_unit: log_options.TimeUnitOption = None,
    interval: log_options.IntervalOption = None,
    output_format: Annotated[str | None, format_option("toml")] = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Count the cycles in a temperature log, and show which do the damage.

    "--output profile.toml" keeps them for "predict --profile".
    """
    from solderrel.commands.profile.view import report

    result = log_options.analysed_log(
        file,
        column=column,
        unit=unit,
        date_order=date_order,
        time_unit=time_unit,
        interval=interval,
        years=years,
        once=once,
    )
    emit(report(result), output_format, output, plot)
