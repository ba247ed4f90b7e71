"""``--sheet``, which every command that reads a file takes for all its workbooks."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any

import typer

from solderrel.cli.option_groups import with_parameters
from solderrel.formats.sheet_choice import choosing_sheets

_SHEET = inspect.Parameter(
    "sheet",
    inspect.Parameter.KEYWORD_ONLY,
    default=None,
    annotation=Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help='The sheet of a workbook. Repeat it, or give "all", to join sheets.',
        ),
    ],
)


def with_sheet_option(command: Callable[..., None]) -> Callable[..., None]:
    """Return a command that also takes ``--sheet``."""

    def choosing(sheet: list[str] | None, **options: Any) -> None:
        with choosing_sheets(sheet or ()):
            command(**options)

    own = inspect.signature(command, eval_str=True).parameters.values()
    return with_parameters(choosing, [*own, _SHEET], command.__doc__)
