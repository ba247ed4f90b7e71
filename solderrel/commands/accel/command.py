"""``solderrel accel``."""

from dataclasses import replace
from typing import Annotated

from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.case_options import CaseOptions, LawOption, Source, SourceArgument
from solderrel.cli.option_values import option, option_named
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.commands.accel.analysis import Acceleration, accel
from solderrel.commands.accel.view import report
from solderrel.frozen import frozen
from solderrel.readers.conditions import read_condition


@frozen
class Question:
    case: CaseOptions
    options: AssemblyOptions
    field: Annotated[str | None, option("CONDITION", "The field's cycle, as for --env.")] = None
    law: LawOption = None

    def answer(self, source: Source) -> Acceleration:
        options = self.options
        if self.field:
            with option_named("--field"):
                read_condition(self.field, options.catalog)
            loads = replace(options.loads, env=[self.field, *(options.loads.env or ())])
            options = replace(options, loads=loads)
        return accel(self.case.subject(source, options, is_about_a_test=True).by_law(self.law))


def command(
    *,
    file: SourceArgument = None,
    question: Question,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Compare a test with the field: the acceleration factor by every law, and their spread.

    With a file or --package, each life model that suits the part gives its own ratio too. A file
    gives the part's test and the loads, unless options replace them. A test result only moves
    Engelmaier's laws; unstated, it is 1000 cycles.
    """
    emit(report(question.answer(file)), output_format, output, plot)
