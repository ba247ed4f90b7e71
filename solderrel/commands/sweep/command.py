"""``solderrel sweep``."""

from itertools import cycle
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import AssemblyArgument, LifeOptions
from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.option_values import option_named
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.streams import say
from solderrel.cli.verdict_options import VerdictOptions
from solderrel.commands.sweep.analysis import sweep
from solderrel.commands.sweep.axis import DEFAULT_POINTS, read_axis
from solderrel.commands.sweep.result import Sweep
from solderrel.commands.sweep.view import report
from solderrel.design.assembly import Assembly
from solderrel.errors import InputError
from solderrel.frozen import frozen


@frozen
class Question:
    vary: Annotated[
        list[str],
        typer.Option(
            "--vary",
            metavar="KEY=VALUES",
            help='An input and its range or list: "load.swing=20..80 K", "die=4, 6, 9 mm", '
            '"solder=SnPb, SAC305". Give it once or twice.',
        ),
    ]
    options: LifeOptions
    judging: VerdictOptions
    points: Annotated[
        list[int] | None,
        typer.Option(
            "--points",
            metavar="N",
            min=2,
            help=f"Values in a range; unstated, {DEFAULT_POINTS}. Once, or once for each --vary.",
        ),
    ] = None
    part: Annotated[
        str | None,
        typer.Option("--part", metavar="REF", help="Vary and judge this part alone."),
    ] = None
    load: Annotated[
        str | None,
        typer.Option("--load", metavar="NAME", help="The load to vary, where there are several."),
    ] = None

    def answer(self, source: Path | Assembly) -> Sweep:
        counts = self.points or [DEFAULT_POINTS]
        if len(counts) not in (1, len(self.vary)):
            raise InputError("--points does not match --vary", "Give it once, or once for each.")
        with option_named("--vary"):
            axes = list(map(read_axis, self.vary, cycle(counts)))
        assembly, catalog = self.judging.applied_to(self.options.read(source)), self.options.catalog
        return sweep(assembly, axes, catalog, ref=self.part, load=self.load, tell=say)


def command(
    file: AssemblyArgument,
    question: Question,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Vary one or two inputs, and find the limit that still meets the target.

    A key is a part's (die, joint.standoff), the board's (board.thickness) or a load's (load.hot,
    load.per_day). A load also has load.swing and load.mean; load.swing_factor and load.shift
    change all loads at once.
    """
    result = question.answer(file)
    emit(report(result), output_format, output, plot)
    raise typer.Exit(ExitCode.INCOMPLETE if result.skipped or result.doubts else ExitCode.DONE)
