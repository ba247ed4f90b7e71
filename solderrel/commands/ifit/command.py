"""``solderrel iFIT``."""

from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.case_options import CaseOptions, family_input, result_of, service_of
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.measured import flag, read_option
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.commands.ifit.analysis import Ifit, ifit
from solderrel.commands.ifit.view import report
from solderrel.design.assembly import TARGET
from solderrel.design.inputs import Input
from solderrel.engine.outlook import DEFAULT_YEARS
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import CATEGORIES

_FOR_A_FILE = ("max_failed", "model", "temperature_rises", "bom", "variant")
_FOR_A_RESULT = ("samples", "confidence", "test_beta")


def command(
    *,
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="An assembly or board file.")
    ] = None,
    case: CaseOptions,
    options: AssemblyOptions,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Turn a test result into a field life and a failure rate in FIT (Särkkä 2008).

    "solderrel iFIT --env installed-telecom" tabulates five kinds of part at six test lives. Add
    --family and a test result for your own part, with each factor shown. With a file, every
    part is done and the board is summed.

    Unstated, the years are 10, and beta is 4 in the field (2 with leads) and 8 in the test.
    """
    if file is None:
        emit(report(_without_file(case, options)), output_format, output, plot)
        return
    if given := case.given():
        raise InputError(
            f"{', '.join(given)} cannot be used with a file",
            "State it in the file, where a part's test = {...} holds its test result.",
        )
    from solderrel.commands.ifit.board import ifit_board
    from solderrel.commands.ifit.board_view import report as board_report

    loads = options.loads
    environment = " + ".join(
        map(str, (*(loads.log or ()), *(loads.env or ()), *(loads.profile or ())))
    )
    result = ifit_board(options.read(file), options.catalog, environment)
    emit(board_report(result), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[result.verdict])


def _without_file(case: CaseOptions, options: AssemblyOptions) -> Ifit:
    for name in _FOR_A_FILE:
        if getattr(options, name) is not None:
            other = (
                ' "solderrel qualify" judges one part against a target.'
                if name == "max_failed"
                else ""
            )
            raise InputError(f"{flag(name)} needs an assembly file", f"Give one.{other}")
    years = read_option(options.years, TARGET.keys["years"].kind, "--years") or DEFAULT_YEARS
    service = service_of(options.loads, options.catalog, years)
    families = [family_input(case.family)] if case.family else list(map(Input, CATEGORIES))
    cases = case.cases(families, options.solder, service, options.catalog)
    inputs = cases[0].inputs
    result = result_of(inputs)
    for name in _FOR_A_RESULT:
        if result is None and getattr(case, name) is not None:
            raise InputError(
                f"{flag(name)} needs a test result",
                "Add --first-failure-cycles or --survived-cycles.",
            )
    if result and not result.is_bound and case.confidence:
        raise InputError(
            "--confidence has no meaning for a characteristic life, which is taken as exact",
            'Give its lower bound instead, which "solderrel fit" finds.',
        )
    beta = inputs["beta"].value if "beta" in inputs else None
    return ifit(cases, result=result, beta=beta, years=years)
