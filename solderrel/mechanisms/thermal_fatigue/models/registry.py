"""The life models by name. A new one is a folder here, and a line in ``_FOLDERS``.

A folder's ``__init__.py`` declares its models (see `declaration`), and its ``model.py``, which is
loaded on first use, holds them.
"""

from functools import cache
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from solderrel.design.sections import Key
from solderrel.errors import InputError, quote, suggest
from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration

if TYPE_CHECKING:
    from solderrel.engine.lives import Model

_FOLDERS = (
    "load_sharing",
    "srs",
    "engelmaier",
    "yang_cbga",
    "darveaux",
    "hsieh_wlcsp",
    "fe",
)

_DECLARED: list[tuple[str, Declaration]] = [
    (folder, declared)
    for folder in _FOLDERS
    for declared in import_module(f"{__package__}.{folder}").DECLARED
]
_FOLDER_OF = {declared.name: folder for folder, declared in _DECLARED}
MODELS = {declared.name: declared for _, declared in _DECLARED}
DEFAULT_MODEL = next(iter(MODELS))
"""For every family that no later model takes over."""
ALL_MODELS = "all"
"""In the place of a name: every fast model that suits a part, beside its own."""
SLOW_MODELS = tuple(name for name, declared in MODELS.items() if declared.is_slow)
FAST_MODELS = tuple(name for name in MODELS if name not in SLOW_MODELS)
_DEFAULTS = {family: name for name, declared in MODELS.items() for family in declared.default_for}


def default_model(family: str | None) -> str:
    """Return the model of a part that names none."""
    return _DEFAULTS.get(family or "", DEFAULT_MODEL)


def model_keys() -> dict[str, Key]:
    """Return the keys that the models add to a part, in the models' order."""
    keys: dict[str, Key] = {}
    for declared in MODELS.values():
        for name, key in declared.keys.items():
            if keys.setdefault(name, key) is not key:
                raise ValueError(f"{declared.name} declares the key {name} of another model anew")
    return keys


def model_name(text: str) -> str:
    """Return a model's name as registered, or raise an error that names the nearest."""
    name = text.strip().lower().replace("_", "-")
    if name not in MODELS:
        raise InputError(f"{quote(text)} is not a model", suggest(name, MODELS))
    return name


@cache
def get_model(name: str) -> "Model":
    """Load a model on first use."""
    name = model_name(name)
    return getattr(module_of(name, "model"), MODELS[name].attribute)


def module_of(name: str, module: str) -> ModuleType:
    """Load one module of a model's folder."""
    return import_module(f"{__package__}.{_FOLDER_OF[name]}.{module}")
