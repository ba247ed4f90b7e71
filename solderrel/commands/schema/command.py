"""``solderrel schema``."""

import json
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.streams import say, write_result
from solderrel.commands.schema.schemas import SCHEMAS
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.writing import write_file


def command(
    kind: Annotated[
        str,
        typer.Argument(
            metavar="[KIND]", help=f"{', '.join(SCHEMAS)}.", autocompletion=lambda: list(SCHEMAS)
        ),
    ] = "assembly",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Write it to a file.")
    ] = None,
) -> None:
    """Print a file format's JSON Schema, with which an editor checks and completes keys."""
    if kind not in SCHEMAS:
        raise InputError(f"{quote(kind)} is no kind of file", suggest(kind, SCHEMAS))
    text = json.dumps(SCHEMAS[kind](), indent=2) + "\n"
    if output:
        write_file(output, text)
        say(f"Wrote {output}")
    else:
        write_result(text)
