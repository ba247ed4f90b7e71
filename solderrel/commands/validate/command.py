"""``solderrel validate``"""

from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import LibraryOption
from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.option_values import option_named
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.streams import progress
from solderrel.commands.validate.analysis import Evidence, validate
from solderrel.commands.validate.view import report
from solderrel.mechanisms.thermal_fatigue.models.registry import (
    DEFAULT_MODEL,
    FAST_MODELS,
    MODELS,
    SLOW_MODELS,
    model_name,
)
from solderrel.mechanisms.thermal_fatigue.record.baselines import BASELINES
from solderrel.readers.library import read_catalog
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.readers.measured.pairs import read_published_pairs

_MODEL_HELP = (
    f"The model to score, a baseline ({' or '.join(BASELINES)}), or all. fe takes up to "
    "minutes a test, so all has it only to cross-validate the published tests, from stored results."
)
_CROSS_HELP = "Predict each source's tests with constants that are refitted to the other sources."


def command(
    file: Annotated[
        Path | None,
        typer.Argument(
            metavar="[FILE]", help="A table of your own tests; else the published ones."
        ),
    ] = None,
    model: Annotated[str, typer.Option(metavar="NAME", help=_MODEL_HELP)] = DEFAULT_MODEL,
    cross_validate: Annotated[bool, typer.Option("--cross-validate", help=_CROSS_HELP)] = False,
    library: LibraryOption = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Score a model against measured lives: the published tests, or your own.

    A table has one test to a row, with the columns of examples/own-tests.csv.
    """
    catalog = read_catalog(library)
    with option_named("--model"):
        names = _models(model, from_stored=cross_validate and not file)
    published = read_measured_lives()
    table = read_measured_lives(file, catalog) if file else published
    evidence = Evidence(published.tests, read_published_pairs(published.tests))
    with progress("Scoring") as advance:
        result = validate(
            table, names, evidence, catalog, cross_validate=cross_validate, advance=advance
        )
    emit(report(result), output_format, output, plot)
    raise typer.Exit(ExitCode.DONE if result.rows else ExitCode.INCOMPLETE)


def _models(text: str, *, from_stored: bool) -> tuple[str, ...]:
    word = text.strip().lower()
    if word == "all":
        stored = [name for name in SLOW_MODELS if MODELS[name].fitted == "here, on stored results"]
        return (*FAST_MODELS, *(stored if from_stored else ()), *BASELINES)
    return (word if word in BASELINES else model_name(text),)
