"""``solderrel iFIT``."""

import typer

from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.case_options import CaseOptions, SourceArgument
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.option_values import flag
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, VerboseOption, emit
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.ifit.analysis import ifit
from solderrel.commands.ifit.view import report
from solderrel.errors import InputError

_FOR_A_VERDICT = ("max_failed", "model", "temperature_rises", "chance", "conservative", "accept")
_FOR_A_RESULT = ("samples", "confidence", "test_beta")


def command(
    *,
    file: SourceArgument = None,
    case: CaseOptions,
    options: AssemblyOptions,
    judging: VerdictOptions,
    verbose: VerboseOption = False,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Turn a test result into a field life and a failure rate in FIT (Särkkä 2008).

    "solderrel iFIT --env installed-telecom" tabulates five kinds of part at six test lives. Add
    --family and a test result for your own part, with each factor shown. With a file or
    --package, the board is summed and judged, beside the result of predict.

    Unstated, the years are 10, and beta is 4 in the field (2 with leads) and 8 in the test. With
    no file, boards are 2.35 mm thick.
    """
    given = vars(options) | vars(judging)
    wanted = [name for name in _FOR_A_VERDICT if given[name]]
    if file is None and not case.package and not (wanted and case.family):
        _check_table(case, wanted)
        result = ifit(case.subject(None, options, judging, is_about_a_test=True))
        emit(report(result), output_format, output, plot)
        return
    from solderrel.commands.ifit.board import ifit_board
    from solderrel.commands.ifit.board_view import report as board_report

    board = ifit_board(case.subject(file, options, judging))
    emit(board_report(board, verbose=verbose), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[board.verdict])


def _check_table(case: CaseOptions, wanted: list[str]) -> None:
    if wanted:
        raise InputError(
            f"{flag(wanted[0])} needs a part to judge",
            'Give a file, --package or --family. "solderrel qualify" also plans a test.',
        )
    is_bound = case.first_failure_cycles or case.survived_cycles
    for name in _FOR_A_RESULT:
        if getattr(case, name) is not None and not (is_bound or case.characteristic_cycles):
            raise InputError(
                f"{flag(name)} needs a test result",
                "Add --first-failure-cycles or --survived-cycles.",
            )
    if case.confidence and not is_bound:
        raise InputError(
            "--confidence has no meaning for a characteristic life, which is taken as exact",
            'Give its lower bound instead, which "solderrel fit" finds.',
        )
