"""``solderrel profile``"""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solderrel.cli import log_options
from solderrel.cli.assembly_options import AssemblyOptions, LibraryOption, LoadOptions
from solderrel.cli.heating_options import HeatingOptions
from solderrel.cli.option_values import option
from solderrel.cli.output import OutputOption, PlotOption, emit, format_option
from solderrel.errors import InputError
from solderrel.formats.text import plain_suffix

if TYPE_CHECKING:
    from solderrel.commands.profile.history import HistoryProfile

_PANEL = "The history of one part"


def command(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FILE",
            help="A logger's export (text, .xlsx or .zip), or TMY3 or EPW weather; or an assembly "
            "or profile file whose phase has such a log.",
        ),
    ],
    heating: HeatingOptions,
    years: Annotated[
        float | None,
        typer.Option(metavar="N", help="The service life that the log stands for; else 10."),
    ] = None,
    once: Annotated[
        bool,
        typer.Option("--once", help="The log happens once, like a shipment, and does not repeat."),
    ] = False,
    part: Annotated[
        str | None, option("REF", "The part of an assembly; unstated, the weakest.", _PANEL)
    ] = None,
    phase: Annotated[
        str | None, option("NAME", "The phase; unstated, the last that has a log.", _PANEL)
    ] = None,
    log: Annotated[
        Path | None, option("FILE", "With an assembly or board file: the log to use.", _PANEL)
    ] = None,
    temperature_rises: Annotated[
        Path | None, option("FILE", "A table of the parts' rises or watts.", _PANEL)
    ] = None,
    library: LibraryOption = None,
    column: log_options.ColumnOption = None,
    unit: log_options.UnitOption = None,
    date_order: log_options.DateOrderOption = None,
    time_unit: log_options.TimeUnitOption = None,
    interval: log_options.IntervalOption = None,
    output_format: Annotated[str | None, format_option("toml")] = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Count the cycles in a temperature log, or in a part's history, and show which do the damage.

    "--output profile.toml" keeps those of a log for "predict --profile".
    """
    from solderrel.commands.profile.view import report

    reading = {"column": column, "unit": unit, "date_order": date_order, "time_unit": time_unit}
    reading["interval"] = interval
    is_log = not log and plain_suffix(file) != ".toml"
    if is_log and (part or phase or temperature_rises):
        raise InputError(
            "a log alone has no parts and no phases",
            "Give an assembly or board file as FILE, and the log with --log.",
        )
    if is_log and not heating.stated:
        result = log_options.analysed_log(file, years=years, once=once, **reading)
        emit(report(result), output_format, output, plot)
        return
    if once:
        raise InputError("--once is for a log alone: a mission's log repeats", "Leave it out.")
    from solderrel.commands.profile.history_view import history_report, phase_file

    logs = [file] if is_log else [log] if log else None
    loads = LoadOptions(log=logs, heating=heating, **reading)  # type: ignore[arg-type]
    options = AssemblyOptions(
        loads, years=str(years) if years else None, temperature_rises=temperature_rises
    )
    history = _history(None if is_log else file, replace(options, library=library), part, phase)
    folder = output.parent if output else Path()
    stored = phase_file(file, folder, reading, heating.stated) if is_log else None
    emit(history_report(history, stored), output_format, output, plot)


def _history(
    file: Path | None, options: AssemblyOptions, ref: str | None, phase: str | None
) -> "HistoryProfile":
    """Count a part of an assembly; or with no file, or a profile file, the air in the box."""
    from solderrel.commands.predict.analysis import predict, predict_site
    from solderrel.commands.profile.history import box_history, logged_phase, part_history
    from solderrel.design.overrides import added_up
    from solderrel.formats.toml import read_toml

    catalog, years = options.catalog, float(options.years) if options.years else None
    is_toml = file is not None and plain_suffix(file) == ".toml"
    if file is None or (is_toml and not read_toml(file).keys() & {"part", "board"}):
        loads = replace(options.loads, profile=[file] if file else None)
        profile = added_up(loads.profiles(catalog, years))
        return box_history(profile, logged_phase(profile.phases, phase, str(file)), years)
    assembly = options.read(file)
    chosen = logged_phase(assembly.phases, phase, assembly.source)
    if ref is None and (parts := predict(assembly, catalog).parts):
        ref = parts[0].ref
    prediction = predict_site(assembly, catalog, ref)
    if not prediction.sites:
        skipped = prediction.skipped[0]
        raise InputError(skipped.reason, file=assembly.source, place=skipped.ref)
    return part_history(prediction, prediction.sites[0], chosen)
