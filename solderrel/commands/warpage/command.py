"""``solderrel warpage``"""

from typing import Annotated, Any

import typer

from solderrel.cli.assembly_options import LibraryOption
from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.option_values import flag, measured, option_named
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.commands.warpage.analysis import reflow_warpage
from solderrel.commands.warpage.view import report
from solderrel.design.assembly import DEFAULT_SOLDER
from solderrel.design.inputs import Input
from solderrel.design.keys import CTE
from solderrel.design.kinds import Quantity, Size
from solderrel.errors import InputError
from solderrel.readers.library import read_catalog
from solderrel.units import LENGTH, TEMPERATURE

_PACKAGE, _MOULD, _REFLOW = "Package", "Mould compound", "Reflow"
_MOULD_KEYS = ("tg", "cte_below", "cte_above")
_KEYS = ("side", "thickness", "substrate_cte", "die", "bow", *_MOULD_KEYS, "peak", "stencil")
_SIDE = Quantity(LENGTH, 1, 150)
_THICKNESS = Quantity(LENGTH, 0.1, 10)
_BOW = Quantity(LENGTH, -2, 2)
_STENCIL = Quantity(LENGTH, 0.02, 0.5)
_TG = Quantity(TEMPERATURE, -100, 400)
_PEAK = Quantity(TEMPERATURE, 30, 400)


def command(
    context: typer.Context,
    side: Annotated[
        float, measured(_SIDE, "LENGTH", "Side of the moulding, not its diagonal.", _PACKAGE)
    ],
    thickness: Annotated[float, measured(_THICKNESS, "LENGTH", "Mould plus substrate.", _PACKAGE)],
    substrate_cte: Annotated[
        float | None, measured(CTE, "CTE", "Expansion of the substrate; else 15 ppm/K.", _PACKAGE)
    ] = None,
    die: Annotated[
        Any, measured(Size(least=0.05, most=150), "SIZE", "Warn if it is too large.", _PACKAGE)
    ] = None,
    bow: Annotated[
        float | None,
        measured(_BOW, "LENGTH", "Measured at 25 C, positive if the centre is up.", _PACKAGE),
    ] = None,
    mould: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="A catalog compound; the options below override it.",
            rich_help_panel=_MOULD,
        ),
    ] = None,
    tg: Annotated[float | None, measured(_TG, "TEMP", "Its glass transition.", _MOULD)] = None,
    cte_below: Annotated[float | None, measured(CTE, "CTE", "Expansion below it.", _MOULD)] = None,
    cte_above: Annotated[float | None, measured(CTE, "CTE", "Expansion above it.", _MOULD)] = None,
    solder: Annotated[
        str | None, typer.Option(metavar="NAME", help="Else SAC305.", rich_help_panel=_REFLOW)
    ] = None,
    peak: Annotated[
        float | None, measured(_PEAK, "TEMP", "Else 260 C, or 220 C for tin-lead.", _REFLOW)
    ] = None,
    stencil: Annotated[
        float | None, measured(_STENCIL, "LENGTH", "Its thickness; else 120 um.", _REFLOW)
    ] = None,
    library: LibraryOption = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """How far a moulded BGA bows in reflow, and whether its balls still meet the paste.

    With --stencil, the exit code is 1 if defects are expected.
    """
    catalog = read_catalog(library or ())
    with option_named("--mould"):
        inputs = dict(catalog.entry("mould", mould).inputs) if mould else {}
    inputs |= {key: Input(value) for key in _KEYS if (value := context.params[key]) is not None}
    if missing := [flag(key) for key in _MOULD_KEYS if key not in inputs]:
        raise InputError(
            "the mould compound is not described",
            f"Add {' and '.join(missing)}, or name one with --mould.",
        )
    with option_named("--solder"):
        alloy = catalog.entry("solder", solder or DEFAULT_SOLDER.value)
    result = reflow_warpage(inputs, alloy)
    emit(report(result), output_format, output, plot)
    if stencil is not None and result.verdict != "pass":
        judged = result.verdict != "incomplete"
        raise typer.Exit(ExitCode.TARGET_MISSED if judged else ExitCode.INCOMPLETE)
