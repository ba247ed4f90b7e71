"""The options that choose where a result goes, and sending it there."""

import os
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.streams import progress, say, write_result
from solderrel.errors import InputError
from solderrel.formats.overwriting import check_replaceable
from solderrel.formats.sheet_choice import sheet_choice
from solderrel.formats.writing import write_file
from solderrel.render.document import Report
from solderrel.render.plots.style import IMAGE_FORMATS, image
from solderrel.render.registry import RENDERERS, choose_format, render

PANEL = "Output"
_TERMINAL_WIDTHS = (80, 120)


def _check_format(name: str | None) -> str | None:
    return choose_format(name, None) if name else None


def _check_plot(path: Path | None) -> Path | None:
    if path and _image_format(path) not in IMAGE_FORMATS:
        raise InputError("is no picture format", "End the name in .svg, .png or .pdf.", file=path)
    return path


def format_option(*own_formats: str) -> typer.models.OptionInfo:
    """Declare ``--format`` for a command whose report has formats of its own."""
    *names, last = (*RENDERERS, *own_formats)
    return typer.Option(
        "--format",
        metavar="NAME",
        help=f"{', '.join(names)} or {last}.",
        callback=_check_format,
        autocompletion=lambda: [*names, last],
        rich_help_panel=PANEL,
    )


FormatOption = Annotated[str | None, format_option()]
OutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output",
        "-o",
        metavar="FILE",
        help="Write the result to a file; its extension picks the format.",
        rich_help_panel=PANEL,
    ),
]
TopOption = Annotated[
    int,
    typer.Option(
        "--top", metavar="N", min=0, help="Rows in the table; 0 for all.", rich_help_panel=PANEL
    ),
]
VerboseOption = Annotated[
    bool,
    typer.Option(
        "--verbose", "-v", help="Also show the caveats that every run has.", rich_help_panel=PANEL
    ),
]
PlotOption = Annotated[
    Path | None,
    typer.Option(
        "--plot",
        metavar="FILE",
        help="Also draw the result, as .svg, .png or .pdf.",
        callback=_check_plot,
        rich_help_panel=PANEL,
    ),
]


def emit(
    report: Report, output_format: str | None, output: Path | None, plot: Path | None = None
) -> None:
    """Send a report where the options say. A person at a terminal sees it in any case."""
    sheet_choice().check_found()
    chosen = choose_format(output_format, output)
    if plot:
        check_replaceable(plot, "")
    if output:
        with progress(f"Writing {output.name}"):
            write_file(output, _rendered(report, chosen))
        if sys.stdout.isatty():
            _show(report)
        say(f"Wrote {output}")
    elif chosen == "table":
        _show(report)
    else:
        write_result(_rendered(report, chosen))
    if chosen == "csv":
        # A table of numbers has no place for what was assumed of the input as a whole.
        notices = getattr(report.data, "warnings", ())
        for message in dict.fromkeys(notice.message for notice in notices):
            say(f"warning: {message}")
    if plot:
        plots = list(report.plots())
        if not plots:
            raise InputError("this result has nothing to draw", "Leave out --plot.", file=plot)
        write_file(plot, image(plots, _image_format(plot)))
        say(f"Wrote {plot}")


def _rendered(report: Report, output_format: str) -> str | Iterator[str]:
    """JSON may outgrow the memory, so it comes a piece at a time."""
    if output_format != "json":
        return render(report, output_format)
    from solderrel.render import json_format

    return json_format.pieces(report)


def _show(report: Report) -> None:
    from solderrel.render import terminal_format

    narrowest, widest = _TERMINAL_WIDTHS
    # Below the width that tables are laid out for, numbers would be cut; let the terminal wrap.
    width = min(max(shutil.get_terminal_size().columns, narrowest), widest)
    colour = (
        sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    )
    write_result(terminal_format.render(report, width=width, colour=colour))


def _image_format(path: Path) -> str:
    return path.suffix.lower().removeprefix(".")
