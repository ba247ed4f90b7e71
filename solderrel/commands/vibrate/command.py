"""``solderrel vibrate``."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from solderrel.catalog.lookup import BUILT_IN
from solderrel.cli.assembly_options import (
    VARIANT_HELP,
    AssemblyArgument,
    LibraryOption,
    assembly_of,
)
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.option_values import flag, option
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, TopOption, emit
from solderrel.cli.streams import progress
from solderrel.design.assembly import Assembly
from solderrel.design.overrides import with_settings
from solderrel.frozen import frozen
from solderrel.readers.library import read_catalog
from solderrel.readers.settings import read_settings
from solderrel.render.document import DEFAULT_TOP

if TYPE_CHECKING:
    from solderrel.commands.vibrate.analysis import VibrationResult


_load_option = partial(option, panel="Loads, in place of the file's own")
_board_option = partial(option, panel="Board")


@frozen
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


@frozen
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
    variant: Annotated[str | None, _board_option("NAME", VARIANT_HELP)] = None


@frozen
class Question:
    shaking: ShakingOptions
    board: BoardOptions
    accept: Annotated[
        list[str] | None, option("CODE", "Overrule a doubt; may be repeated.", "Verdict")
    ] = None
    library: LibraryOption = None

    def answer(self, source: Path | Assembly) -> "VibrationResult":
        from solderrel.commands.vibrate import options
        from solderrel.commands.vibrate.analysis import vibrate

        shaking, board, catalog = self.shaking, self.board, read_catalog(self.library)
        loads = [
            *options.vibrations(
                shaking.vibration or [],
                shaking.duration or [],
                catalog,
                unit=shaking.unit,
                column=shaking.column,
            ),
            *options.shocks(shaking.shock or [], catalog),
        ]
        assembly = options.with_board(
            assembly_of(source, catalog, board.bom, board.variant),
            mass=board.mass,
            first_mode=board.first_mode,
            damping=board.damping,
        )
        assembly = with_settings(assembly, read_settings(catalog, flag, accept=self.accept))
        supports = options.supports(board.support or [], assembly)
        with progress("Solving the modes"):
            return vibrate(assembly, catalog, loads, supports)


def command(
    file: AssemblyArgument,
    question: Question,
    top: TopOption = DEFAULT_TOP,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Find the board's modes, and each part's margin under vibration and shock.

    A margin over 2 passes, one under 0.5 fails, and between them the method cannot tell.
    """
    from solderrel.commands.vibrate.view import report

    result = question.answer(file)
    emit(report(result, top), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[result.verdict])
