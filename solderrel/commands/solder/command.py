"""``solderrel solder``"""

from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import LibraryOption
from solderrel.cli.option_values import measured
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.sheet_option import with_sheet_option
from solderrel.commands.solder.curves import creep_constants, solder_curves
from solderrel.commands.solder.elements_file import read_element_results
from solderrel.commands.solder.energy import element_energy
from solderrel.commands.solder.view import curves_report, energy_report
from solderrel.design.kinds import Quantity
from solderrel.design.load import CYCLE_TEMPERATURE
from solderrel.readers.library import read_catalog
from solderrel.units import NUMBER, RATE, STRESS

command = typer.Typer(
    no_args_is_help=True, help="Creep curves of a solder, and energy from your own finite elements."
)

_RATE = Quantity(RATE, 1e-15, 1e4)
_STRESS = Quantity(STRESS, 0.01, 1000)


@command.command("curve")
def curve_command(
    solder: Annotated[
        str | None, typer.Option(metavar="NAME", help="Take its usual creep law; else SAC305's.")
    ] = None,
    constants: Annotated[
        str | None, typer.Option(metavar="NAME", help="Or name an Anand or Garofalo set.")
    ] = None,
    temperature: Annotated[
        list[float] | None,
        measured(CYCLE_TEMPERATURE, "TEMP", "Else -40, 25 and 125 C; may be repeated."),
    ] = None,
    rate: Annotated[
        list[float] | None, measured(_RATE, "RATE", 'Else "1e-3 /s"; may be repeated.')
    ] = None,
    stress: Annotated[
        list[float] | None,
        measured(_STRESS, "STRESS", "Find the steady rate at this stress; may be repeated."),
    ] = None,
    strain: Annotated[
        float | None,
        measured(Quantity(NUMBER, 1e-6, 1), "NUMBER", "Where an Anand curve ends; else 0.02."),
    ] = None,
    library: LibraryOption = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Steady creep stress or rate and, by Anand's law, the stress-strain curve."""
    catalog = read_catalog(library or ())
    result = solder_curves(
        creep_constants(catalog, solder=solder, constants=constants),
        catalog,
        temperatures=temperature or (),
        rates=rate or (),
        stresses=stress or (),
        strain=strain,
    )
    emit(curves_report(result), output_format, output, plot)


@command.command("energy")
@with_sheet_option
def energy_command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A row for each element at each cycle's end.")
    ],
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Average your own finite-element results by volume, and give the gain in each cycle.

    Columns: element, volume, cycle, and "energy (MPa)" or creep_strain or both, as accumulated
    since the start. List only the elements to be averaged.
    """
    emit(energy_report(element_energy(read_element_results(file))), output_format, output, plot)
