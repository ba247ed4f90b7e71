"""The life models by name. A new one is a folder here with a ``model.py``, and a line here."""

from functools import cache
from importlib import import_module

from solderrel.engine.lives import Model
from solderrel.errors import InputError, quote, suggest

DEFAULT_MODEL = "load-sharing"
ALL_MODELS = "all"
"""In the place of a name: every fast model that suits a part, beside its own."""
MODELS = {
    "load-sharing": "load_sharing.MODEL",
    "srs": "srs.MODEL",
    "engelmaier": "engelmaier.CLASSIC",
    "engelmaier-stress": "engelmaier.STRESS_DEPENDENT",
    "yang-cbga": "yang_cbga.MODEL",
    "darveaux": "darveaux.MODEL",
    "hsieh-wlcsp": "hsieh_wlcsp.MODEL",
    "fe": "fe.MODEL",
}
SLOW_MODELS = ("fe",)
"""They take seconds for each part, so they run only when named."""
FAST_MODELS = tuple(name for name in MODELS if name not in SLOW_MODELS)


def model_name(text: str) -> str:
    """Return a model's name as registered, or raise an error that names the nearest."""
    name = text.strip().lower().replace("_", "-")
    if name not in MODELS:
        raise InputError(f"{quote(text)} is not a model", suggest(name, MODELS))
    return name


@cache
def get_model(name: str) -> Model:
    """Load a model on first use."""
    module, _, attribute = MODELS[model_name(name)].rpartition(".")
    return getattr(import_module(f"{__package__}.{module}.model"), attribute)
