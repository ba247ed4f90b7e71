"""Which solder joints will crack from temperature cycling, when, and what to change.

The names in ``__all__`` are the public Python interface. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from solderrel.version import __version__

if TYPE_CHECKING:
    from solderrel.api import (
        Assembly,
        InputError,
        PartPrediction,
        Prediction,
        accel,
        advise,
        as_dict,
        fit,
        load_assembly,
        predict,
        qualify,
        sweep,
        vibrate,
    )

__all__ = [
    "Assembly",
    "InputError",
    "PartPrediction",
    "Prediction",
    "__version__",
    "accel",
    "advise",
    "as_dict",
    "fit",
    "load_assembly",
    "predict",
    "qualify",
    "sweep",
    "vibrate",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that a command imports only what it needs.
    if name in __all__:
        return getattr(import_module("solderrel.api"), name)
    raise AttributeError(f"module 'solderrel' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
