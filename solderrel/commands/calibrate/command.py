"""``solderrel calibrate``"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solderrel.catalog.lookup import Catalog
from solderrel.cli.assembly_options import LibraryOption
from solderrel.cli.option_values import option, option_named, read_option
from solderrel.cli.output import OutputOption, PlotOption, emit, format_option
from solderrel.cli.statistics import ConfidenceOption, confidence_level
from solderrel.commands.calibrate import darveaux, scale
from solderrel.commands.calibrate.cases_file import HEADINGS, QUANTITIES, CaseTable
from solderrel.commands.calibrate.norris_landzberg import fit_norris_landzberg
from solderrel.commands.calibrate.power_law import DAMAGE_OF_LAW, fit_power_law
from solderrel.commands.calibrate.result import Calibration, Request, require_loadable
from solderrel.commands.calibrate.surrogate import fit_surrogate
from solderrel.commands.calibrate.view import report
from solderrel.design.kinds import TEXT, Choice, Quantity
from solderrel.errors import InputError, located, quote
from solderrel.formats.text import plain_suffix
from solderrel.mechanisms.thermal_fatigue.models.registry import model_name
from solderrel.readers.assembly import read_assembly
from solderrel.readers.conditions import read_test_cycle
from solderrel.readers.library import read_catalog
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.units import NUMBER, TEMPERATURE_DIFFERENCE
from solderrel.words import printable

_POWER_OPTIONS = ("column", "solder", "fix", "at")
_OPTIONS_OF_LAW = {
    "scale": ("model",),
    "energy-power": _POWER_OPTIONS,
    "strain-power": _POWER_OPTIONS,
    "darveaux": ("column", "solder", "method", "constants"),
    "surrogate": ("column", "solder", "fix", "condition"),
    "norris-landzberg": ("column", "solder", "fix"),
}
_LAW = "For one law"
_METHOD_HELP = (
    "darveaux: fit one scale, the two factors, measured cracks, or all four constants. Unstated, "
    "cracks if the file has them, else scale."
)


def command(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", help="A table of tests, or assembly files with measured_cycles."
        ),
    ],
    law: Annotated[
        str | None, option("NAME", f"{', '.join(_OPTIONS_OF_LAW)}. Unstated, the columns decide.")
    ] = None,
    name: Annotated[
        str | None, option("NAME", "The name of the constants in the library; else the file's.")
    ] = None,
    solder: Annotated[str | None, option("NAME", "The solder that was tested.")] = None,
    fix: Annotated[
        list[str] | None, option("NAME=VALUE", "Give an exponent in place of fitting it.")
    ] = None,
    column: Annotated[
        list[str] | None,
        option(
            "ROLE=HEADING",
            "Say what a column holds; ROLE= uses none. May be repeated. "
            f"Roles: {', '.join(HEADINGS)}.",
        ),
    ] = None,
    confidence: ConfidenceOption = "90 %",
    library: LibraryOption = None,
    model: Annotated[
        str | None, option("NAME", "scale: the model to scale; else the parts' own.", _LAW)
    ] = None,
    method: Annotated[str | None, option("|".join(darveaux.METHODS), _METHOD_HELP, _LAW)] = None,
    constants: Annotated[
        str | None,
        option("NAME", f"darveaux: the set to start from; else {darveaux.DEFAULT_START}.", _LAW),
    ] = None,
    condition: Annotated[
        str | None, option("CONDITION", "surrogate: the one cycle that it holds for.", _LAW)
    ] = None,
    at: Annotated[
        str | None, option("VALUE", "A power law: also predict at this energy or strain.", _LAW)
    ] = None,
    output_format: Annotated[str | None, format_option("toml")] = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Fit a model's constants to your own tests, with bounds and the leave-one-out error.

    --output NAME.toml writes a library file, which predict and accel load with --library.
    """
    catalog = read_catalog(library)
    request = Request(
        name=read_option(name, TEXT, "--name") or _default_name(files),
        confidence=confidence_level(confidence),
        fixed=_fixed(fix or []),
    )
    if solder is not None:
        with option_named("--solder"):
            request = replace(request, solder=catalog.entry("solder", solder).name)
    if condition is not None:
        with option_named("--condition"):
            request = replace(request, condition=read_test_cycle(condition, catalog))
    if model is not None:
        with option_named("--model"):
            model = model_name(model)
    law = read_option(law, Choice(tuple(_OPTIONS_OF_LAW)), "--law")
    given = {"column": column, "solder": solder, "fix": fix, "model": model, "method": method}
    given |= {"constants": constants, "condition": condition, "at": at}
    with located(file=files[0]):
        are_assemblies = _are_assemblies(files, law)
        is_scale = are_assemblies or law == "scale" or (model and not law)
        table = None if is_scale else CaseTable(files[0], column or ())
        law = law or (table.likely_law if table else "scale")
        for unused in (key for key in given if given[key] and key not in _OPTIONS_OF_LAW[law]):
            raise InputError(
                f"--{unused} has no meaning for the law {law}", "Leave it out, or give --law."
            )
        if table is None or law == "scale":
            tests = (
                scale.measured_parts([read_assembly(path, catalog) for path in files], catalog)
                if are_assemblies
                else read_measured_lives(files[0], catalog)
            )
            result = scale.fit_scale_factor(tests, request, catalog, model)
        elif law == "darveaux":
            result = _darveaux(table, request, method, constants, catalog)
        else:
            result = _linear_in_logarithms(table, request, law, at)
        require_loadable(result)
    emit(report(result), output_format, output, plot)


def _default_name(files: list[Path]) -> str:
    stem = files[0].name.partition(".")[0]
    return printable(stem) if len(files) == 1 and stem.strip() else "calibration"


def _are_assemblies(files: list[Path], law: str | None) -> bool:
    if all(plain_suffix(path) == ".toml" for path in files):
        if law not in (None, "scale"):
            raise InputError("assembly files give only a scale factor", f"Give {law} a table.")
        return True
    if len(files) > 1:
        raise InputError("only assembly files can be given together", "Join the tables into one.")
    return False


def _fixed(choices: list[str]) -> dict[str, float]:
    fixed = {}
    for choice in choices:
        name, equals, text = (piece.strip() for piece in choice.partition("="))
        if not equals:
            raise InputError(f"{quote(choice)} is not NAME=VALUE", place="--fix")
        dimension = TEMPERATURE_DIFFERENCE if text[-1:].isalpha() else NUMBER
        fixed[name.replace("-", "_")] = read_option(text, Quantity(dimension, -5e4, 5e4), "--fix")
    return fixed


def _darveaux(
    table: CaseTable, request: Request, method: str | None, constants: str | None, catalog: Catalog
) -> Calibration:
    usual = "cracks" if "crack_length" in table else "scale"
    chosen = read_option(method, Choice(tuple(darveaux.METHODS)), "--method") or usual
    with option_named("--constants"):
        start = darveaux.Start.of(catalog.entry("constants", constants or darveaux.DEFAULT_START))
    return darveaux.METHODS[chosen](
        table.cases("darveaux", cracks=chosen == "cracks"), request, start
    )


def _linear_in_logarithms(
    table: CaseTable, request: Request, law: str, at: str | None
) -> Calibration:
    cases = table.cases(law)
    if law in DAMAGE_OF_LAW:
        damage = read_option(at, QUANTITIES[DAMAGE_OF_LAW[law][0]], "--at")
        return fit_power_law(cases, request, law=law, at=damage)
    return (fit_surrogate if law == "surrogate" else fit_norris_landzberg)(cases, request)
