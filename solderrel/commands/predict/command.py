"""``solderrel predict``."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import LifeOptions
from solderrel.cli.case_options import CaseOptions, LawOption, Source
from solderrel.cli.exit_codes import VERDICT_CODES, ExitCode, most_serious
from solderrel.cli.output import (
    OutputOption,
    PlotOption,
    TopOption,
    VerboseOption,
    emit,
    format_option,
)
from solderrel.cli.streams import progress, say_error, say_fault
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.predict.analysis import predict, with_unknowns
from solderrel.commands.predict.background import Background
from solderrel.commands.predict.baseline_options import BaselineOptions
from solderrel.commands.predict.view import MOST_FILES_IN_FULL, report
from solderrel.engine.prediction import Prediction
from solderrel.errors import InputError, as_refusal
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.registry import ALL_MODELS
from solderrel.render.document import DEFAULT_TOP


@frozen
class Question:
    options: LifeOptions
    judging: VerdictOptions
    against: BaselineOptions
    case: CaseOptions
    law: LawOption = None

    @property
    def _wants_all_models(self) -> bool:
        return (self.options.model or "").lower() == ALL_MODELS

    @cached_property
    def reading(self) -> LifeOptions:
        return replace(self.options, model=None) if self._wants_all_models else self.options

    def check(self) -> None:
        """Raise the options' own errors now, so that a batch does not repeat them."""
        self.reading.check()
        self.judging.check()

    def answer(self, source: Source, *, among: int = 1) -> Prediction:
        """Predict one of ``among`` assemblies."""
        if source is None and not (self.case.package or self.case.family):
            raise InputError("no file is given", "Give an assembly or board file, or --package.")
        assembly = self.case.subject(source, self.reading, self.judging).by_law(self.law).assembly
        result = predict(assembly, self.reading.catalog, all_models=self._wants_all_models)
        if among <= MOST_FILES_IN_FULL:
            result = with_unknowns(result)
        return self.against.compared(result, alone=among == 1)


def command(
    *,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="FILE...", help="Assembly or board files; or give --package."),
    ] = None,
    question: Question,
    top: TopOption = DEFAULT_TOP,
    verbose: VerboseOption = False,
    output_format: Annotated[str | None, format_option("junit", "baseline")] = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Rank the parts by risk, and judge the board against its target.

    "--model all" sets every model that suits a part beside its own.
    """
    files = files or []
    if len(files) > 1:
        question.check()
    question.against.check()
    predictions = [] if files else [question.answer(None)]
    codes = [_code(prediction) for prediction in predictions]
    with progress("Predicting") as advance:
        for path in files:
            prediction, code = _try(partial(question.answer, among=len(files)), path)
            predictions.append(prediction)
            codes.append(code)
            advance(len(codes) / len(files))
    views = report(list(map(Background, predictions)), top=top, verbose=verbose)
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
        return prediction, _code(prediction)
    return Prediction(path.stem, str(path), "error", errors=errors), code


def _code(prediction: Prediction) -> ExitCode:
    worse = prediction.baseline and prediction.baseline.is_regression
    return ExitCode.TARGET_MISSED if worse else VERDICT_CODES[prediction.verdict]
