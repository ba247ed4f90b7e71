"""``solderrel qualify``."""

import typer

from solderrel.cli.assembly_options import AssemblyOptions
from solderrel.cli.case_options import CaseOptions, LawOption, Source, SourceArgument
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.qualify.analysis import qualify
from solderrel.commands.qualify.inquiry import PlanOptions, inquiry_of
from solderrel.commands.qualify.result import AS_VERDICT, Qualification
from solderrel.commands.qualify.view import report
from solderrel.frozen import frozen


@frozen
class Question:
    case: CaseOptions
    options: AssemblyOptions
    judging: VerdictOptions
    planning: PlanOptions
    law: LawOption = None

    def answer(self, source: Source) -> Qualification:
        subject = self.case.subject(source, self.options, self.judging, is_about_a_test=True)
        is_stated = self.options.max_failed is not None
        return qualify(
            inquiry_of(subject.by_law(self.law), self.planning, is_share_of_parts=is_stated)
        )


def command(
    *,
    file: SourceArgument = None,
    question: Question,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Judge a test result against field targets, and plan the test that would meet them.

    With a result, the answer is yes (exit 0), no (exit 1) or cannot tell (exit 3). Without one,
    it gives the test life needed, and samples against cycles against days.

    A file gives the part, its test, the board, the loads and the target; options replace them.
    With several parts and no --part, whole boards are tested. --max-failed is a share of what is
    tested. With no file, the part is a typical plastic-bga unless stated.
    """
    result = question.answer(file)
    emit(report(result), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[AS_VERDICT[result.verdict]])
