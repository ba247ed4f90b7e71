"""``solderrel import``."""

import re
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import VARIANT_HELP, LibraryOption
from solderrel.cli.output import OutputOption, PlotOption, emit, format_option
from solderrel.commands.import_board.analysis import inventory
from solderrel.commands.import_board.view import report
from solderrel.errors import InputError
from solderrel.readers.assembly import is_board_file, read_assembly
from solderrel.readers.boards.assemble.reading import read_board
from solderrel.readers.library import read_catalog


def command(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...",
            help="An ODB++ job, an IPC-2581 file, a KiCad, Altium or Eagle board, or a placement "
            "file (or one for each side). An assembly file shows the board with its overrides.",
            show_default=False,
        ),
    ],
    bom: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A bill of materials, for packages and unfitted parts."),
    ] = None,
    variant: Annotated[str | None, typer.Option(metavar="NAME", help=VARIANT_HELP)] = None,
    library: LibraryOption = None,
    output_format: Annotated[str | None, format_option("toml")] = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """List what a board file holds: each part's kind or why it is skipped, and the holes.

    "--output assembly.toml" starts an assembly file for your loads and corrections.
    """
    catalog = read_catalog(library)
    if output and output.suffix.lower() == ".toml" and _holds_corrections(output):
        cause = "holds loads or corrections, which a new starting file would lose"
        raise InputError(cause, "Give another name, or delete it first.", file=output)
    if len(files) > 1 or is_board_file(files[0]):
        result = inventory(read_board(files, bom, variant=variant), catalog, tuple(files))
    else:
        result = inventory(read_assembly(files[0], catalog, bom, variant), catalog)
    emit(report(result, output.parent if output else Path()), output_format, output, plot)


def _holds_corrections(path: Path) -> bool:
    """Tell whether an assembly file says more than a starting file does."""
    try:
        text = path.read_text("utf-8", errors="replace") if path.is_file() else ""
    except OSError:
        return False
    keys = re.findall(r"^[ \t\[]*(\w+)[ \t]*[\]=.]", text, re.MULTILINE)
    return not {*keys} <= {"format", "name", "board", "file", "bom", "variant"}
