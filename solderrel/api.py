"""The Python interface. Each function answers the same question as the command of its name."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import wraps
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, ParamSpec, TypeAlias, TypeVar

import numpy as np

from solderrel.cli.keywords import Keywords, listed
from solderrel.commands.accel import command as accel_command
from solderrel.commands.accel.analysis import Acceleration
from solderrel.commands.advise import command as advise_command
from solderrel.commands.advise.result import Advice
from solderrel.commands.fit import command as fit_command
from solderrel.commands.fit.analysis import FitResult
from solderrel.commands.predict import command as predict_command
from solderrel.commands.qualify import command as qualify_command
from solderrel.commands.qualify.result import Qualification
from solderrel.commands.sweep import command as sweep_command
from solderrel.commands.sweep.result import Sweep
from solderrel.commands.vibrate import command as vibrate_command
from solderrel.design.assembly import Assembly
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.errors import InputError, quote, suggest
from solderrel.formats.columns import csv_of
from solderrel.formats.inputs import holding
from solderrel.formats.sheet_choice import choosing_sheets
from solderrel.formats.versions import check_format
from solderrel.readers.assembly import assembly_from_table, read_assembly
from solderrel.readers.library import read_catalog
from solderrel.render.json_format import plain
from solderrel.version import FORMAT

if TYPE_CHECKING:
    from solderrel.commands.vibrate.analysis import VibrationResult

__all__ = ["Assembly", "InputError", "PartPrediction", "Prediction"]

_File: TypeAlias = str | PathLike[str]
_Described: TypeAlias = Assembly | _File | Mapping[str, Any]
_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

_DICTIONARY, _LOG, _RESULTS = Path("<assembly>"), Path("<log>"), Path("<results>")
_RISES = Path("<temperature_rises>")
"""What messages call the inputs that are no files."""


def load_assembly(
    path: _File | Mapping[str, Any],
    *,
    library: _File | Iterable[_File] = (),
    bom: _File | None = None,
    variant: str | None = None,
    sheet: str | Iterable[str] = (),
) -> Assembly:
    """Read an assembly file or a board file, or build an assembly from a dictionary.

    Parameters
    ----------
    path
        A file's name, or a dictionary with the keys of an assembly file. The files that a
        dictionary names are looked for from the working folder.
    library
        One or more library files. They also hold for every question about this assembly.
    bom, variant, sheet
        For a board file: its bill of materials, its variant, and the sheet of a workbook.

    Raises
    ------
    InputError
        Naming the file, place, cause and fix of each fault.
    """
    libraries = tuple(map(Path, listed(library)))
    catalog = read_catalog(libraries)
    with choosing_sheets(listed(sheet)):
        if isinstance(path, Mapping):
            if bom or variant:
                raise InputError("bom and variant are for a board file", 'Put them under "board".')
            document = plain(path)
            check_format(document.pop("format", FORMAT), _DICTIONARY)
            assembly = assembly_from_table({"name": "assembly"} | document, _DICTIONARY, catalog)
        else:
            assembly = read_assembly(Path(path), catalog, Path(bom) if bom else None, variant)
    return replace(assembly, libraries=tuple(each.resolve() for each in libraries))


def _with_keywords_of(
    question: type,
) -> Callable[[Callable[_Parameters, _Result]], Callable[_Parameters, _Result]]:
    """Declare that a function's ``**options`` are those of a command."""

    def declared(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
        own = inspect.signature(function)
        first = next(iter(own.parameters.values()))
        signature = own.replace(parameters=[first, *Keywords(question).parameters()])

        @wraps(function)
        def checked(*arguments: _Parameters.args, **keywords: _Parameters.kwargs) -> _Result:
            for name in keywords.keys() - signature.parameters.keys():
                hint = suggest(name, list(signature.parameters))
                raise TypeError(f"{function.__name__}() has no keyword {quote(name)}. {hint}")
            return function(*arguments, **keywords)

        checked.__signature__ = signature  # type: ignore[attr-defined]
        return checked

    return declared


@_with_keywords_of(predict_command.Question)
def predict(assembly: _Described | None = None, **options: Any) -> Prediction:
    """Rank the parts by risk, and judge the board against its target.

    ``assembly`` is one that was loaded, a file's name or a dictionary. Each keyword is the option
    of ``solderrel predict`` with its name, and takes the same text, or a number where that has no
    unit: ``env="-40..85 C, 2/day"``, ``years=10``. One that may be repeated takes a list. ``log``
    also takes a pair of arrays, times and temperatures, or columns by their headings, and
    ``temperature_rises`` a dictionary of kelvin by reference.

    The result's attributes are the keys of the command's JSON; a life that no load uses up is
    ``math.inf``. A bad keyword or file raises `InputError`; a part that cannot be assessed is
    listed in ``skipped``.
    """
    return _answer(predict_command.Question, assembly, options)


@_with_keywords_of(qualify_command.Question)
def qualify(assembly: _Described | None = None, **options: Any) -> Qualification:
    """Judge a test result against field targets, and plan the test that would meet them.

    It is called as `predict` is; ``package`` or ``family`` may stand for the assembly.
    """
    return _answer(qualify_command.Question, assembly, options)


@_with_keywords_of(accel_command.Question)
def accel(assembly: _Described | None = None, **options: Any) -> Acceleration:
    """Compare a test with the field by every acceleration law. It is called as `qualify` is."""
    return _answer(accel_command.Question, assembly, options)


@_with_keywords_of(sweep_command.Question)
def sweep(assembly: _Described, **options: Any) -> Sweep:
    """Vary one or two inputs, and find the limit that still meets the target.

    It is called as `predict` is, with ``vary="board.thickness=0.8..2.4 mm"`` or a list of two.
    """
    return _answer(sweep_command.Question, assembly, options)


@_with_keywords_of(advise_command.Question)
def advise(assembly: _Described, **options: Any) -> Advice:
    """Rank the changes that would help the weakest parts. It is called as `predict` is."""
    return _answer(advise_command.Question, assembly, options)


@_with_keywords_of(vibrate_command.Question)
def vibrate(assembly: _Described, **options: Any) -> VibrationResult:
    """Find the board's modes, and each part's margin under vibration and shock.

    It is called as `predict` is, with ``vibration="navmat-p9492", duration="10 min"``.
    """
    return _answer(vibrate_command.Question, assembly, options)


@_with_keywords_of(fit_command.Question)
def fit(results: _File | Mapping[str, Any], **options: Any) -> FitResult:
    """Fit a Weibull distribution to test results.

    ``results`` is a file's name, or columns by their headings, such as ``cycles`` and ``status``.
    Each keyword is the option of ``solderrel fit`` with its name.
    """
    if isinstance(results, str | PathLike):
        path, contents = Path(results), {}
    else:
        path, contents = _RESULTS, {_RESULTS: csv_of(_columns(results, "cycles"), "results")}
    with holding(contents):
        return Keywords(fit_command.Question).call(lambda asked: asked.answer(path), options)


def as_dict(prediction: Any) -> dict[str, Any]:
    """Return any result as plain data, as the command's JSON holds it."""
    return plain(prediction)


def _answer(question: Any, assembly: _Described | None, options: dict[str, Any]) -> Any:
    if not isinstance(assembly, Mapping | Assembly | str | PathLike | None):
        fix = "Give one file's name, dictionary or loaded assembly."
        raise InputError(f"is of the type {type(assembly).__name__}", fix, place="assembly")
    if isinstance(assembly, Mapping):
        of_board = {key: options.pop(key) for key in ("bom", "variant") if options.get(key)}
        if of_board and isinstance(board := assembly.get("board", {}), Mapping):
            texts = {key: str(value) for key, value in of_board.items()}
            assembly = {**assembly, "board": {**board, **texts}}
        assembly = load_assembly(
            assembly, library=options.get("library") or (), sheet=options.get("sheet") or ()
        )
    elif isinstance(assembly, Assembly):
        if assembly.source == str(_DICTIONARY) and (options.get("bom") or options.get("variant")):
            raise InputError(
                "bom and variant cannot change a dictionary that is already loaded",
                'Give the dictionary itself, or put them under its "board".',
            )
        options["library"] = [*assembly.libraries, *listed(options.get("library"))]
    source = Path(assembly) if isinstance(assembly, str | PathLike) else assembly
    contents = {}
    if (columns := _log_columns(options.get("log"))) is not None:
        options["log"], contents[_LOG] = _LOG, csv_of(columns, "log")
    if isinstance(rises := options.get("temperature_rises"), Mapping):
        columns = {"ref": list(rises), "rise": list(map(_in_kelvin, rises.values()))}
        options["temperature_rises"], contents[_RISES] = _RISES, csv_of(columns, "rises")
    with holding(contents):
        return Keywords(question).call(lambda asked: asked.answer(source), options)


def _in_kelvin(rise: object) -> str:
    return f"{float(rise):.8f} K" if isinstance(rise, Real) else str(rise)


def _log_columns(log: Any) -> Any:
    """Return the columns of a log that is given as arrays; None for files."""
    if hasattr(log, "items"):
        return _columns(log, "temperature")
    arrays = listed(log)
    if all(isinstance(each, str | PathLike) for each in arrays):
        return None
    if np.ndim(arrays[0]) == 0:
        return {"temperature": arrays}
    if len(arrays) != 2:
        raise InputError("is no pair of arrays", "Give (times, temperatures).", place="log")
    times = np.asarray(arrays[0])
    if times.dtype.kind == "m":
        return {"time (s)": times / np.timedelta64(1, "s"), "temperature": arrays[1]}
    return {"time": times, "temperature": arrays[1]}


def _columns(table: Any, heading: str) -> Any:
    """Return a table as it is, and one array or series as a table of that column."""
    if hasattr(table, "to_frame"):
        return table.to_frame(heading)
    return table if hasattr(table, "items") else {heading: table}
