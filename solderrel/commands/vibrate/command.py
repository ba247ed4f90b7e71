"""``solderrel vibrate``."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from solderrel.catalog.lookup import BUILT_IN
from solderrel.cli.assembly_options import AssemblyArgument, LibraryOption
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.measured import option
from solderrel.cli.output import PANEL, FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.streams import progress

DEFAULT_TOP = 10

_load_option = partial(option, panel="Loads, in place of the file's own")
_board_option = partial(option, panel="Board")


@dataclass(frozen=True)
class ShakingOptions:
    vibration: Annotated[
        list[str] | None,
        _load_option(
            "PROFILE",
            'A catalog name, a CSV file or workbook, or like "20..2000 Hz, 0.04 g2/Hz" or '
            '"150 Hz, 5 g"; may be repeated.',
            autocompletion=lambda: [entry.name for entry in BUILT_IN.entries("vibration")],
        ),
    ] = None
    duration: Annotated[
        list[str] | None,
        _load_option("TIME", 'How long it acts, such as "10 min"; once, or once for each.'),
    ] = None
    unit: Annotated[
        str | None, _load_option("UNIT", 'Of levels that show none: "g2/Hz" or "(m/s2)2/Hz".')
    ] = None
    column: Annotated[
        str | None, _load_option("NAME", "The levels to read, in a file that has several.")
    ] = None
    shock: Annotated[
        list[str] | None,
        _load_option(
            "PULSE",
            'A catalog name, or like "half-sine, 100 g, 6 ms"; may be repeated.',
            autocompletion=lambda: [entry.name for entry in BUILT_IN.entries("shock")],
        ),
    ] = None


@dataclass(frozen=True)
class BoardOptions:
    support: Annotated[
        list[str] | None,
        _board_option(
            "PLACE",
            'In place of the mounting holes: "screw at 5, 5 mm", "pin H1", "supported left", '
            '"clamped top", or "holes" to keep those too; may be repeated.',
        ),
    ] = None
    mass: Annotated[
        str | None, _board_option("MASS", 'The weighed mass with all parts, such as "85 g".')
    ] = None
    first_mode: Annotated[
        str | None, _board_option("FREQUENCY", 'The measured first mode, such as "240 Hz".')
    ] = None
    damping: Annotated[
        str | None, _board_option("SHARE", 'Damping, as a share of critical; unstated, "2 %".')
    ] = None
    bom: Annotated[Path | None, _board_option("FILE", "A bill of materials, for a board file.")] = (
        None
    )


def command(
    file: AssemblyArgument,
    shaking: ShakingOptions,
    board: BoardOptions,
    accept: Annotated[
        list[str] | None, option("CODE", "Overrule a doubt; may be repeated.", "Verdict")
    ] = None,
    library: LibraryOption = None,
    top: Annotated[
        int,
        typer.Option(
            "--top", metavar="N", min=0, help="Rows in the table; 0 for all.", rich_help_panel=PANEL
        ),
    ] = DEFAULT_TOP,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Find the board's modes, and each part's margin under vibration and shock.

    A margin over 2 passes, one under 0.5 fails, and between them the method cannot tell.
    """
    from solderrel.commands.vibrate.analysis import vibrate
    from solderrel.commands.vibrate.view import report

    with progress("Solving the modes"):
        result = vibrate(file, **vars(shaking), **vars(board), accept=accept, library=library)
    emit(report(result, top), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[result.verdict])
