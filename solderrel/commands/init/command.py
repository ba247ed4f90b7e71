"""``solderrel init``."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.streams import say
from solderrel.errors import InputError
from solderrel.formats.writing import write_file


def command(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="The file to write.")] = Path(
        "assembly.toml"
    ),
) -> None:
    """Write a short, commented assembly file to start from."""
    if file.exists() or file.is_symlink():
        raise InputError("exists already", "Give another name: solderrel init NAME.toml", file=file)
    write_file(file, files(__package__).joinpath("first_assembly.toml").read_text("utf-8"))
    say(f"Wrote {file}. Next: solderrel predict {file}")
