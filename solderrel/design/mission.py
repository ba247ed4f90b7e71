"""A mission: phases in order, each with its air, its enclosure and its power."""

from collections.abc import Sequence
from dataclasses import field, replace
from itertools import accumulate

from solderrel.design.inputs import Inputs, under, values_of
from solderrel.design.kinds import TEXT, Exact, Texts
from solderrel.design.load import LOAD, MAX_LOADS, Load
from solderrel.design.power import ALWAYS_ON, Powering, PowerKind
from solderrel.design.sections import InnerTables, Key, Section
from solderrel.design.temperature_log import TemperatureLog
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import MINUTE, TEMPERATURE_DIFFERENCE, TIME, YEARS

MAX_PHASES = 50
DEFAULT_LAG = 10 * MINUTE
"""Assumed: about that of a bare board in still air."""
FULL_SUN = 1000.0
"""The irradiance at which ``sun_rise`` is stated, and at which ``"sun"`` is full power. [W/m²]"""

_RISE = Exact(TEMPERATURE_DIFFERENCE, 0, 150)
HEATING = Section(
    {
        "power": Key(
            PowerKind(),
            '"on", "off", "sun", a daily schedule like "07:00..19:00", or { column = "load" }; '
            'with no log, "on", "off" or "switched".',
        ),
        "enclosure.rise": Key(_RISE, "How far the air in the box rises at full power."),
        "enclosure.sun_rise": Key(_RISE, "How far it rises in a sun of 1000 W/m2."),
        "enclosure.lag": Key(
            Exact(TIME, 0, 10_000), "The time constant of box and board; unstated, 10 min."
        ),
    }
)
READING = {
    "column": Key(TEXT, "The log's column of temperatures, by heading or number from 1."),
    "unit": Key(TEXT, "C, F or K, where the log does not say."),
    "date_order": Key(TEXT, "dmy, mdy or ymd, where the dates leave it open."),
    "time_unit": Key(TEXT, "s, min, h or d, for elapsed time with no unit."),
    "interval": Key(Exact(TIME, 1e-6, 1e6), "The time between rows, in place of their times."),
}
PHASE = Section(
    {
        "name": Key(TEXT, "A name for reports."),
        "years": Key(Exact(YEARS, 1e-5, 1000), "How long it lasts. The last phase runs on."),
        "env": Key(Texts(), 'Catalog conditions, or inline ones such as "10..30 C, 1/day".'),
        "profile": Key(Texts(), "Profile files."),
        "load": Key(InnerTables(LOAD, MAX_LOADS), "Its own cycles."),
        "log": Key(TEXT, "A log of the air, or a weather file."),
        **READING,
        **HEATING.keys,
    }
)


@frozen
class Enclosure:
    """The box around the board, in kelvin and seconds."""

    rise: float = 0.0
    sun_rise: float = 0.0
    lag: float | None = None
    """None if it is not stated."""

    @property
    def time_constant(self) -> float:
        return DEFAULT_LAG if self.lag is None else self.lag


@frozen(eq=False)
class Phase:
    """A stretch of the product's life. Its conditions and its log add up."""

    name: str = ""
    """Empty for the one phase that options describe."""
    years: float | None = None
    source: str = ""
    """The names of its conditions, for the reader."""
    conditions: tuple[Load, ...] = ()
    """As they were stated, before the phase's power and enclosure."""
    log: TemperatureLog | None = None
    log_loads: tuple[Load, ...] = ()
    """The cycles of the log as it stands."""
    power: Powering | None = None
    """None if it is not stated: a log is then always on, and each condition keeps its own."""
    enclosure: Enclosure = field(default_factory=Enclosure)
    notices: tuple[Notice, ...] = ()
    """Those of its log and its conditions, which go when it is replaced."""

    @property
    def title(self) -> str:
        return self.name or "service"

    @property
    def log_power(self) -> Powering:
        return self.power or ALWAYS_ON

    @property
    def needs_sun(self) -> bool:
        return bool(self.enclosure.sun_rise) or self.log_power.kind == "sun"

    @property
    def counts_each_part(self) -> bool:
        """Whether a heated part has other cycles than the air around it, not only warmer ones."""
        return self.log is not None and (self.log_power.varies or bool(self.log.channels))

    def with_heating(self, stated: Inputs) -> "Phase":
        """Return the phase with any keys of `HEATING` set."""
        given = values_of(stated)
        box = values_of(under("enclosure", stated))
        phase = replace(
            self, power=given.get("power", self.power), enclosure=replace(self.enclosure, **box)
        )
        phase._check()
        return phase

    def _check(self) -> None:
        kind = self.log_power.kind
        if self.log and kind == "switched":
            raise InputError(
                'the power "switched" does not say when, and a log needs that',
                'Give the hours, like "07:00..19:00".',
            )
        if self.log:
            return
        if kind == "schedule":
            raise InputError(
                "a schedule needs the clock of a log, and a stated condition has none",
                'Give a log or a weather file; or make the power "switched": on at the hot end '
                "of each cycle, off at the cold end.",
            )
        if self.needs_sun:
            raise InputError(
                "the sun needs the irradiance of a weather file, and a stated condition has none",
                "Give a TMY3 or EPW file as the log; or add the sun's heat to the hot end.",
            )
        if kind == "column":
            raise InputError("the power names a column, but there is no log", "Give the log.")


def starts_of(phases: Sequence[Phase]) -> list[float]:
    """Return the year in which each phase begins."""
    return list(accumulate((phase.years or 0.0 for phase in phases[:-1]), initial=0.0))[
        : len(phases)
    ]
