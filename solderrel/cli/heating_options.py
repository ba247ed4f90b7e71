"""The options that describe the power and the enclosure of one phase."""

from functools import cached_property, partial
from typing import Annotated

from solderrel.cli.option_values import flag, option, option_named
from solderrel.design.inputs import Input
from solderrel.design.mission import HEATING
from solderrel.frozen import frozen

_option = partial(option, panel="Power and enclosure, of the last phase")
_KEYS = {
    "power": "power",
    "enclosure_rise": "enclosure.rise",
    "sun_rise": "enclosure.sun_rise",
    "lag": "enclosure.lag",
}


@frozen
class HeatingOptions:
    power: Annotated[
        list[str] | None,
        _option(
            "WHEN",
            'on, off, sun, daily hours like "07:00..19:00", or "column: NAME" of the log.',
        ),
    ] = None
    enclosure_rise: Annotated[
        str | None, _option("RISE", 'How far the air in the box rises at full power, like "8 K".')
    ] = None
    sun_rise: Annotated[
        str | None, _option("RISE", "How far it rises in full sun; needs a weather file.")
    ] = None
    lag: Annotated[
        str | None, _option("TIME", 'The time constant of box and board; unstated, "10 min".')
    ] = None

    @cached_property
    def stated(self) -> dict[str, Input]:
        """Those that are given, by their keys in a ``[[phase]]``."""
        found = {}
        for name, key in _KEYS.items():
            if (given := getattr(self, name)) not in (None, [], ()):
                with option_named(flag(name)):
                    found[key] = HEATING.keys[key].kind.read(given)
        return found
