"""What a command line or a Python call may set over an assembly file's own values."""

from collections.abc import Callable

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import TARGET
from solderrel.design.inputs import Input
from solderrel.design.keys import STATISTICS
from solderrel.errors import located
from solderrel.mechanisms.thermal_fatigue.models.registry import model_name


def read_settings(
    catalog: Catalog, spelt: Callable[[str], str] = str, **typed: object
) -> dict[str, Input]:
    """Check the target's keys, ``conservative``, ``beta``, ``model`` and ``solder``.

    Errors name them as ``spelt``.
    """
    readers: dict[str, Callable[[object], Input]] = {
        **{name: key.kind.read for name, key in TARGET.keys.items()},
        "conservative": Input,
        "beta": STATISTICS["beta"].kind.read,
        "model": lambda text: Input(model_name(str(text))),
        "solder": lambda text: Input(catalog.entry("solder", str(text)).name),
    }
    settings = {}
    for name, text in typed.items():
        if text is not None:
            with located(place=spelt(name)):
                settings[name] = readers[name](text)
    return settings
