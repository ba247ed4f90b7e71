"""``solderrel simulate``."""

from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.assembly_options import AssemblyOptions, LibraryOption, LoadOptions
from solderrel.cli.exit_codes import ExitCode
from solderrel.cli.output import PANEL, FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.streams import progress, say
from solderrel.errors import InputError
from solderrel.formats.writing import write_file
from solderrel.render.registry import choose_format


def command(
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Assembly or board files: one for each variant."),
    ],
    loads: LoadOptions,
    part: Annotated[
        list[str] | None,
        typer.Option(
            "--part",
            metavar="REF",
            help="The part; may be repeated. Unstated, every ball array, or with none, every "
            "part on lands.",
        ),
    ] = None,
    solder: Annotated[
        str | None, typer.Option("--solder", metavar="NAME", help="The solder; unstated, SAC305.")
    ] = None,
    library: LibraryOption = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", metavar="N", min=1, help="Processes at once; unstated, one a core, up to 4."
        ),
    ] = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
    vtu: Annotated[
        Path | None,
        typer.Option(
            "--vtu",
            metavar="FILE",
            help="Also write the worst joint as a .vtu file for ParaView.",
            rich_help_panel=PANEL,
        ),
    ] = None,
) -> None:
    """Cycle a ball array, chip, QFN or other leadless part in three-dimensional finite elements.

    Finds the worst joint, its creep energy per cycle and a life, for each part under each load.
    A chamber cycle takes seconds.
    """
    from solderrel.commands.simulate.analysis import simulate
    from solderrel.commands.simulate.view import report, title_of
    from solderrel.commands.simulate.vtu import joint_as_vtu

    # A run is too long to lose to a mistyped name.
    choose_format(output_format, output)
    if vtu and vtu.suffix.lower() != ".vtu":
        raise InputError("is no name for a ParaView file", "End it in .vtu.", file=vtu)
    for path in (output, plot, vtu):
        if path and not path.parent.is_dir():
            raise InputError("is in no folder that exists", "Make the folder first.", file=path)

    options = AssemblyOptions(loads, solder=solder, library=library)
    assemblies = [options.read(path) for path in files]
    with progress("Simulating") as advance:
        simulation = simulate(assemblies, part or (), options.catalog, jobs=jobs, progress=advance)
    emit(report(simulation), output_format, output, plot)
    if vtu:
        write_file(vtu, joint_as_vtu(simulation.worst.solution.replay))
        say(f"Wrote {vtu}: {title_of(simulation.worst, simulation)}")
    raise typer.Exit(ExitCode.INCOMPLETE if simulation.skipped else ExitCode.DONE)
