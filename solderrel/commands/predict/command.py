"""``solderrel predict``."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.exit_codes import VERDICT_CODES, ExitCode, most_serious
from solderrel.cli.output import PANEL, OutputOption, PlotOption, emit, format_option
from solderrel.cli.streams import progress, say_error, say_fault
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.predict.analysis import predict, with_unknowns
from solderrel.commands.predict.baseline_options import BaselineOptions
from solderrel.commands.predict.view import DEFAULT_TOP, MOST_FILES_IN_FULL, report
from solderrel.engine.prediction import Prediction
from solderrel.errors import as_refusal
from solderrel.mechanisms.thermal_fatigue.models.registry import ALL_MODELS
from solderrel.render.document import Plot

if TYPE_CHECKING:
    from solderrel.commands.advise.result import Advice


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE...", help="Assembly or board files.")
    ],
    options: AssemblyOptions,
    judging: VerdictOptions,
    against: BaselineOptions,
    top: Annotated[
        int,
        typer.Option(
            "--top", metavar="N", min=0, help="Rows in the table; 0 for all.", rich_help_panel=PANEL
        ),
    ] = DEFAULT_TOP,
    output_format: Annotated[str | None, format_option("junit")] = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Rank the parts by risk, and judge the board against its target.

    "--model all" sets every model that suits a part beside its own.
    """
    all_models = (options.model or "").lower() == ALL_MODELS
    if all_models:
        options = replace(options, model=None)
    if len(files) > 1:
        options.check()
        judging.check()
    compared = against.comparer(alone=len(files) == 1)

    def assess(path: Path) -> Prediction:
        assembly, catalog = judging.applied_to(options.read(path)), options.catalog
        result = predict(assembly, catalog, all_models=all_models)
        if len(files) <= MOST_FILES_IN_FULL:
            result = with_unknowns(result)
        return compared(result)

    predictions, codes = [], []
    with progress("Predicting") as advance:
        for path in files:
            prediction, code = _try(assess, path)
            predictions.append(prediction)
            codes.append(code)
            advance(len(codes) / len(files))
    views = report(predictions, top=top, advice=_advice, record=partial(_log_plots, options))
    if all(prediction.verdict == "error" for prediction in predictions):
        # A program that reads the stream still gets its document; a stored result is not lost.
        if output is None:
            emit(views, output_format, None)
    else:
        emit(views, output_format, output, plot)
    raise typer.Exit(most_serious(codes))


def _try(assess: Callable[[Path], Prediction], path: Path) -> tuple[Prediction, ExitCode]:
    """Predict one file. Whatever goes wrong with it, the rest of the batch goes on."""
    try:
        prediction = assess(path)
    except Exception as error:
        if refusal := as_refusal(error, path):
            say_error(refusal)
            errors, code = tuple(map(str, refusal.problems)), ExitCode.BAD_INPUT
        else:
            errors, code = (say_fault(error),), ExitCode.FAULT
    else:
        worse = prediction.baseline and prediction.baseline.beyond_margin
        return prediction, ExitCode.TARGET_MISSED if worse else VERDICT_CODES[prediction.verdict]
    return Prediction(path.stem, str(path), "error", errors=errors), code


def _advice(prediction: Prediction) -> "Advice | None":
    from solderrel.commands.advise.analysis import advise

    slow = any(site.design.is_slow for site in prediction.sites)
    return advise(prediction) if prediction.sites and not slow else None


def _log_plots(options: AssemblyOptions, prediction: Prediction) -> list[Plot]:
    log = options.loads.counted_log(prediction.assembly.target.years)
    if log is None:
        return []
    from solderrel.commands.profile.plots import plots

    return plots(log)
