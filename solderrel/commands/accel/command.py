"""``solderrel accel``."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import LibraryOption, PartOption
from solderrel.cli.case_options import (
    FamilyOption,
    SolderOption,
    family_input,
    solder_input,
    test_of,
)
from solderrel.cli.measured import option
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.quantities import option_named
from solderrel.commands.accel.analysis import Comparison, accel
from solderrel.commands.accel.view import report
from solderrel.design.inputs import Input
from solderrel.design.keys import KEYS
from solderrel.design.load import Profile
from solderrel.design.overrides import with_solder
from solderrel.design.vendor_test import VendorTest
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import in_a_chamber
from solderrel.readers.assembly import read_assembly
from solderrel.readers.conditions import read_condition
from solderrel.readers.library import read_catalog


def command(
    *,
    file: Annotated[
        Path | None,
        typer.Argument(metavar="FILE", help="An assembly or board file, for one of its parts."),
    ] = None,
    test: Annotated[
        str | None,
        option("CONDITION", 'A catalog name, a profile file, or "-40..125 C, 24/day".'),
    ] = None,
    field: Annotated[
        str | None, option("CONDITION", "The field's cycle, written likewise.")
    ] = None,
    characteristic_cycles: Annotated[
        str | None,
        option("N", "The life in the test, which moves Engelmaier's factors; unstated, 1000."),
    ] = None,
    part: PartOption = None,
    family: FamilyOption = None,
    solder: SolderOption = None,
    library: LibraryOption = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Compare a test with the field: the acceleration factor by every law, and their spread.

    With a file, each life model that suits the part gives its own ratio too. The conditions are
    then the part's test and the file's loads, unless options replace them.
    """
    if file and family:
        raise InputError("--family cannot be used with a file", "The part states its own.")
    if part and not file:
        raise InputError("--part needs an assembly file", "Give one.")
    catalog = read_catalog(library)
    alloy, assembly = solder_input(solder, catalog), file and read_assembly(file, catalog)
    if field:
        with option_named("--field"):
            service = read_condition(field, catalog)
    elif assembly and assembly.loads:
        service = Profile(", ".join(load.name for load in assembly.loads), assembly.loads)
    else:
        raise InputError("no field condition is given", 'Add --field "20..65 C, 1/day".')
    own_test = VendorTest.of(assembly.part(part).inputs) if assembly else None
    if test:
        comparison = Comparison(test_of(test, catalog), service, alloy, family_input(family))
    elif own_test:
        cycle = Profile(own_test.condition.name, (in_a_chamber(own_test.condition),))
        comparison = Comparison(cycle, service, alloy, test_cycles=Input(own_test.eta))
    else:
        raise InputError("no test condition is given", 'Add --test "-40..125 C, 24/day".')
    if characteristic_cycles is not None:
        with option_named("--characteristic-cycles"):
            cycles = KEYS["test.characteristic_cycles"].kind.read(characteristic_cycles)
        comparison = replace(comparison, test_cycles=cycles)
    if assembly:
        from solderrel.commands.accel.part import accel_part

        assembly = with_solder(assembly, alloy.value) if solder else assembly
        result = accel_part(comparison, assembly, assembly.part(part), catalog)
    else:
        result = accel(comparison, catalog)
    emit(report(result), output_format, output, plot)
