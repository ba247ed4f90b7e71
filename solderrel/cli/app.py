"""The ``solderrel`` command: finds the subcommand, and turns whatever happens into an exit code."""

import gc
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.help_pages import with_plain_help
from solderrel.cli.option_groups import with_groups_expanded
from solderrel.cli.sheet_option import with_sheet_option
from solderrel.cli.streams import forgiving_streams, say_error, say_fault, write_result
from solderrel.errors import as_refusal
from solderrel.formats.inputs import recording
from solderrel.version import __version__

COMMAND_GROUPS = {
    "Start here": ("predict", "advise", "import"),
    "Look closer": ("explain", "sweep", "vibrate", "simulate"),
    "Test to field": ("qualify", "accel", "fit", "iFIT", "cost", "calibrate", "validate"),
    "Joints": ("c4", "warpage", "solder"),
    "Inputs": ("init", "profile", "catalog", "schema"),
}
"""Each is a folder of ``commands`` whose ``command.py`` has ``command``, a function or a group."""
_FOLDERS = {"iFIT": "ifit", "import": "import_board"}
_READ_NO_TABLE = ("init", "catalog", "schema", "warpage")
_ALIASES = {"ifit": "iFIT"}
_INTERRUPTED = 130
_LARGEST_REUSED_BLOCK = 16 * 2**20


def main(loaded: Callable[[], object] = lambda: None) -> None:
    # The matrices are small: more threads would only cost time and memory.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Pydantic would search every installed package for plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    # Once it has freed a block this large, glibc reuses the memory of arrays up to that size, and
    # does not fetch fresh pages from the system for each.
    bytes(_LARGEST_REUSED_BLOCK)
    code = run(sys.argv[1:], loaded)
    gc.freeze()  # Spares the last pass over every object at exit.
    sys.exit(code)


def run(arguments: Sequence[str], loaded: Callable[[], object] = lambda: None) -> int:
    """Run one command line and return its exit code. ``loaded`` is called as the work starts."""
    words = [_ALIASES.get(word, word) for word in arguments[:1]] + list(arguments[1:])
    with forgiving_streams():
        try:
            app = build_app(words[0] if words else "")
            loaded()
            with recording(words[1:]):
                app(words, prog_name="solderrel")
        except SystemExit as stop:
            return stop.code if isinstance(stop.code, int) else ExitCode.DONE
        except KeyboardInterrupt:
            return _INTERRUPTED
        except Exception as error:
            if refusal := as_refusal(error):
                say_error(refusal)
                return ExitCode.BAD_INPUT
            say_fault(error)
            return ExitCode.FAULT
    return ExitCode.DONE


def build_app(wanted: str = "") -> typer.Typer:
    """Build the command line. To start fast, load only the wanted command if there is one."""
    app = typer.Typer(
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
    )
    app.callback()(_top_level)
    groups = {name: group for group, names in COMMAND_GROUPS.items() for name in names}
    if wanted == "--version":
        return app
    for name in [wanted] if wanted in groups else groups:
        command = import_module(f"solderrel.commands.{_FOLDERS.get(name, name)}.command").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, rich_help_panel=groups[name])
        else:
            command = with_groups_expanded(command)
            command = command if name in _READ_NO_TABLE else with_sheet_option(command)
            app.command(name, rich_help_panel=groups[name])(command)
    return with_plain_help(app)


def _show_version(wanted: bool) -> None:
    if wanted:
        write_result(f"solderrel {__version__}\n")
        raise typer.Exit


def _top_level(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Which solder joints will crack from temperature cycling, when, and what to change.

    Start with: solderrel predict board.kicad_pcb --env "20..60 C, 1/day" --years 10

    Exit codes: 0 done, 1 target missed, 2 bad input, 3 cannot tell or in doubt, 70 program fault.
    """
