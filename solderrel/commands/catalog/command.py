"""``solderrel catalog``."""

from typing import Annotated

import typer

from solderrel.catalog.entries import SECTIONS
from solderrel.cli.assembly_options import LibraryOption
from solderrel.cli.output import OutputOption, emit, format_option
from solderrel.commands.catalog.analysis import browse
from solderrel.commands.catalog.view import report
from solderrel.readers.library import read_catalog


def command(
    section: Annotated[
        str | None,
        typer.Argument(
            metavar="[SECTION]",
            help=f"{', '.join(SECTIONS)}; or just an entry's name.",
            autocompletion=lambda: list(SECTIONS),
        ),
    ] = None,
    name: Annotated[str | None, typer.Argument(metavar="[NAME]", help="An entry to show.")] = None,
    library: LibraryOption = None,
    output_format: Annotated[str | None, format_option("toml")] = None,
    output: OutputOption = None,
) -> None:
    """List the solders, materials, packages and conditions, or show one with its sources.

    "--output mission.toml" writes a mission or a condition as a profile file, to edit.
    """
    emit(report(browse(read_catalog(library), section, name)), output_format, output)
