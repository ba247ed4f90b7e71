"""``solderrel vibrate``."""

import re
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from solderrel.catalog.lookup import BUILT_IN, Catalog
from solderrel.cli.assembly_options import AssemblyArgument, LibraryOption
from solderrel.cli.exit_codes import VERDICT_CODES
from solderrel.cli.measured import flag, option
from solderrel.cli.output import PANEL, FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.quantities import option_named
from solderrel.cli.streams import progress
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Input, Inputs
from solderrel.design.keys import BOARD
from solderrel.design.sections import Section
from solderrel.errors import InputError
from solderrel.mechanisms.vibration.keys import (
    EDGE_KINDS,
    EDGES,
    MAX_LOADS,
    POINT_KINDS,
    SHOCK,
    SUPPORT,
    VIBRATION,
)
from solderrel.mechanisms.vibration.loads import Shaking, shock_of, vibration_of
from solderrel.readers.assembly import read_assembly
from solderrel.readers.library import read_catalog

DEFAULT_TOP = 10
_SUPPORT = re.compile(rf"(?is)(?:({'|'.join((*EDGE_KINDS, *POINT_KINDS))})[\s,:]+)?(?:at\s+)?(.*)")

_load_option = partial(option, panel="Loads, in place of the file's own")
_board_option = partial(option, panel="Board")


@dataclass(frozen=True)
class ShakingOptions:
    vibration: Annotated[
        list[str] | None,
        _load_option(
            "PROFILE",
            'A catalog name, a CSV file or workbook, or like "20..2000 Hz, 0.04 g2/Hz" or '
            '"150 Hz, 5 g"; may be repeated.',
            autocompletion=lambda: [entry.name for entry in BUILT_IN.entries("vibration")],
        ),
    ] = None
    duration: Annotated[
        list[str] | None,
        _load_option("TIME", 'How long it acts, such as "10 min"; once, or once for each.'),
    ] = None
    unit: Annotated[
        str | None, _load_option("UNIT", 'Of levels that show none: "g2/Hz" or "(m/s2)2/Hz".')
    ] = None
    column: Annotated[
        str | None, _load_option("NAME", "The levels to read, in a file that has several.")
    ] = None
    shock: Annotated[
        list[str] | None,
        _load_option(
            "PULSE",
            'A catalog name, or like "half-sine, 100 g, 6 ms"; may be repeated.',
            autocompletion=lambda: [entry.name for entry in BUILT_IN.entries("shock")],
        ),
    ] = None

    def loads(self, catalog: Catalog) -> list[Shaking]:
        profiles, pulses, durations = self.vibration or [], self.shock or [], self.duration or []
        if not profiles and (durations or self.unit or self.column):
            raise InputError("--duration, --unit and --column describe a vibration", "Add --vibration.")
        if len(durations) not in (0, 1, len(profiles)):
            raise InputError("--duration does not pair with --vibration", "Give one, or one for each.")
        if max(len(profiles), len(pulses)) > MAX_LOADS:
            raise InputError(f"there are more than {MAX_LOADS} loads of a kind", "Split the run.")
        loads = []
        for place, profile in enumerate(profiles):
            duration = durations[place % len(durations)] if durations else None
            table = _read(VIBRATION, duration=duration, unit=self.unit, column=self.column)
            with option_named("--vibration"):
                table["profile"] = VIBRATION.keys["profile"].kind.read(profile)
                loads.append(vibration_of(table, catalog, Path()))
        with option_named("--shock"):
            return [*loads, *(shock_of(SHOCK.read({"pulse": each}), catalog) for each in pulses)]


@dataclass(frozen=True)
class BoardOptions:
    support: Annotated[
        list[str] | None,
        _board_option(
            "PLACE",
            'In place of the mounting holes: "screw at 5, 5 mm", "pin H1", "supported left" or '
            '"clamped top"; may be repeated.',
        ),
    ] = None
    mass: Annotated[
        str | None, _board_option("MASS", 'The weighed mass with all parts, such as "85 g".')
    ] = None
    first_mode: Annotated[
        str | None, _board_option("FREQUENCY", 'The measured first mode, such as "240 Hz".')
    ] = None
    damping: Annotated[
        str | None, _board_option("SHARE", 'Damping, as a share of critical; unstated, "2 %".')
    ] = None
    bom: Annotated[
        Path | None, _board_option("FILE", "A bill of materials, for a board file.")
    ] = None

    def read(self, path: Path, catalog: Catalog) -> Assembly:
        stated = _read(BOARD, mass=self.mass, first_mode=self.first_mode, damping=self.damping)
        assembly = read_assembly(path, catalog, self.bom)
        board = replace(assembly.board, inputs={**assembly.board.inputs, **stated})
        return replace(assembly, board=board)


def command(
    file: AssemblyArgument,
    shaking: ShakingOptions,
    board: BoardOptions,
    accept: Annotated[
        list[str] | None, option("CODE", "Overrule a doubt; may be repeated.", "Verdict")
    ] = None,
    library: LibraryOption = None,
    top: Annotated[
        int,
        typer.Option(
            "--top", metavar="N", min=0, help="Rows in the table; 0 for all.", rich_help_panel=PANEL
        ),
    ] = DEFAULT_TOP,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Find the board's modes, and each part's margin under vibration and shock.

    A margin over 2 passes, one under 0.5 fails, and between them the method cannot tell.
    """
    from solderrel.commands.vibrate.analysis import judged
    from solderrel.commands.vibrate.view import report
    from solderrel.mechanisms.vibration.analysis import vibrate
    from solderrel.mechanisms.vibration.supports import support_of

    catalog = read_catalog(library)
    loads = shaking.loads(catalog)
    assembly = board.read(file, catalog)
    target = assembly.target.with_stated({"accept": Input(tuple(accept or ()))})
    with option_named("--support"):
        supports = [support_of(_support_table(text), assembly) for text in board.support or ()]
    with progress("Solving the modes"):
        vibration = vibrate(assembly, catalog, loads=loads, supports=supports)
        result = judged(replace(assembly, target=target), vibration)
    emit(report(result, top), output_format, output, plot)
    raise typer.Exit(VERDICT_CODES[result.verdict])


def _read(section: Section, **options: str | None) -> dict[str, Input]:
    """Return the inputs of those options that were given, each checked as the key of its name."""
    inputs = {}
    for key, text in options.items():
        if text is not None:
            with option_named(flag(key)):
                inputs[key] = section.keys[key].kind.read(text)
    return inputs


def _support_table(text: str) -> Inputs:
    match = _SUPPORT.fullmatch(text.strip())
    kind, place = match.groups() if match else (None, text)
    edge = place.lower().removesuffix(" edge")
    key = "edge" if edge in EDGES else "at" if re.search(r"[,;]", place) else "ref"
    table = {key: edge if key == "edge" else place} | ({"kind": kind} if kind else {})
    return {name: SUPPORT.keys[name].kind.read(value) for name, value in table.items()}
