"""The Python interface: what ``solderrel predict`` does, as two calls."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from solderrel.commands.predict.analysis import predict as predict_assembly
from solderrel.commands.predict.analysis import with_unknowns
from solderrel.design.assembly import Assembly
from solderrel.design.overrides import with_profiles, with_settings
from solderrel.engine.prediction import PartPrediction, Prediction
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.registry import ALL_MODELS
from solderrel.readers.assembly import read_assembly
from solderrel.readers.conditions import read_condition, read_profile
from solderrel.readers.library import read_catalog
from solderrel.readers.settings import read_settings
from solderrel.render.json_format import plain

__all__ = [
    "Assembly",
    "InputError",
    "PartPrediction",
    "Prediction",
    "as_dict",
    "load_assembly",
    "predict",
]

_File: TypeAlias = str | PathLike[str]


def load_assembly(path: _File, *, library: _File | Iterable[_File] = ()) -> Assembly:
    """Read an assembly file or a board file.

    Parameters
    ----------
    library
        One or more library files. They also hold for every prediction of this assembly.

    Raises
    ------
    InputError
        Naming the file, place, cause and fix of each fault.
    """
    libraries = tuple(map(Path, _listed(library)))
    assembly = read_assembly(Path(path), read_catalog(libraries))
    return replace(assembly, libraries=tuple(each.resolve() for each in libraries))


def predict(
    assembly: Assembly,
    *,
    env: str | Iterable[str] | None = None,
    profile: _File | Iterable[_File] | None = None,
    log: _File | None = None,
    model: str | None = None,
    solder: str | None = None,
    years: float | None = None,
    max_failed: str | None = None,
    conservative: bool = False,
    chance: str | None = None,
    accept: str | Iterable[str] = (),
    beta: float | None = None,
) -> Prediction:
    """Rank the parts by risk, and judge the board against its target.

    Each keyword is the option of ``solderrel predict`` with its name, and takes the same text:
    ``env="-40..85 C, 2/day"``, ``max_failed="0.1 %"``. One that may be repeated takes a list. The
    result's attributes are the keys of the command's JSON; a life that no load uses up is
    ``math.inf``.

    Raises
    ------
    InputError
        For a bad keyword or load. A part that cannot be assessed is listed in ``skipped``.
    """
    catalog = read_catalog(assembly.libraries)
    all_models = model == ALL_MODELS
    settings = read_settings(
        catalog,
        years=years,
        max_failed=max_failed,
        model=None if all_models else model,
        solder=solder,
        conservative=conservative,
        chance=chance,
        accept=_listed(accept),
        beta=beta,
    )
    assembly = with_settings(assembly, settings)
    profiles = [read_condition(text, catalog) for text in _listed(env)]
    profiles += [read_profile(Path(path)) for path in _listed(profile)]
    if log is not None:
        from solderrel.engine.counting.log_profile import analyse_log
        from solderrel.readers.log import read_log

        profiles.insert(0, analyse_log(read_log(Path(log)), years=assembly.target.years).profile)
    if profiles:
        assembly = with_profiles(assembly, profiles)
    return with_unknowns(predict_assembly(assembly, catalog, all_models=all_models))


def _listed(given: _File | Iterable[_File] | None) -> list[Any]:
    if given is None:
        return []
    return [given] if isinstance(given, str | PathLike) else list(given)


def as_dict(prediction: Prediction) -> dict[str, Any]:
    """Return a prediction as plain data: one of the ``assemblies`` in the command's JSON."""
    return plain(prediction)
