"""Temperature cycles: one load, a profile of several, and their tables in a file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from solderrel.arrays import Mask, Real
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.kinds import MAX_TEXT, TEXT, Choice, Kind, Quantity
from solderrel.design.sections import Key, Section
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.units import DAY, HOUR, MINUTE, NUMBER, TEMPERATURE, TIME
from solderrel.words import printable

if TYPE_CHECKING:
    from solderrel.design.mission import Phase

MAX_LOADS = 2000
DEFAULT_RAMP_RATE = 10 / MINUTE
"""Kelvin per second, for a typed load that states no ramp."""
_FULL_DAY = 1 + 1e-5
"""The allowance covers times that were rounded when written."""


Power: TypeAlias = Literal["switched", "on", "off"]

CYCLE_TEMPERATURE = Quantity(TEMPERATURE, -200, 400)
_DURATION = Quantity(TIME, 0, 1e7)
LOAD = Section(
    {
        "name": Key(TEXT, "A name for reports."),
        "cold": Key(CYCLE_TEMPERATURE, "The lowest ambient temperature.", required=True),
        "hot": Key(CYCLE_TEMPERATURE, "The highest ambient temperature.", required=True),
        "hot_dwell": Key(_DURATION, "Time at the hot end; else a quarter of the period."),
        "cold_dwell": Key(_DURATION, "Time at the cold end; else the same as at the hot end."),
        "ramp": Key(_DURATION, "Time from one end to the other; else at 10 K/min."),
        "per_day": Key(Quantity(NUMBER, 1e-6, 1e6), "Cycles a day, all through life."),
        "count": Key(Quantity(NUMBER, 0, 1e9), "Or cycles spent once, at the start of life."),
        "power": Key(
            Choice(("switched", "on", "off")),
            "Parts with a temperature rise are powered when hot (switched), always, or never.",
        ),
    }
)


@frozen
class Load:
    """One temperature cycle, in kelvin and seconds, and how often it comes."""

    name: str
    cold: float
    hot: float
    hot_dwell: float
    cold_dwell: float
    ramp: float
    per_day: float = 0.0
    count: float = 0.0
    power: Power = "switched"
    limits: tuple[tuple[str, tuple[float, float]], ...] = ()
    """The ends of each tolerance, by key."""
    assumed: tuple[str, ...] = ()
    """The keys that were not stated."""
    fills_period: bool = field(default=False, compare=False)
    """Whether an unstated ramp takes the time that the dwells leave."""
    phase: int | None = None
    """The place of the phase in which it acts; None if it acts throughout."""
    duration: float = 0.0
    """There and back, if it was counted in a log; else zero."""
    caution: str = ""
    """Of a standard test whose results may say nothing of solder joints."""

    @property
    def frequency_key(self) -> str:
        return "per_day" if self.per_day else "count"

    @property
    def swing(self) -> float:
        return self.hot - self.cold

    @property
    def mean(self) -> float:
        return (self.hot + self.cold) / 2


@frozen
class Profile:
    """Loads that act together, and what a reader of the result must know about them."""

    name: str
    loads: tuple[Load, ...]
    notices: tuple[Notice, ...] = ()
    phases: tuple["Phase", ...] = ()


class Condition(Kind):
    """Text that names a cycle. The reader puts the `Load` in its place."""

    def shown(self, value: Any) -> Any:
        return value.name if isinstance(value, Load) else value


def make_load(inputs: Inputs, *, name: str, fills_period: bool = False) -> Load:
    """Build a load from the inputs of a `LOAD` table, filling in what it omits.

    With ``fills_period`` the ramps take the time that the dwells leave, as in a chamber.
    """
    given = values_of(inputs)
    _check_ends(given)
    if ("per_day" in given) == ("count" in given):
        raise InputError(
            "needs either per_day or count",
            "Give per_day = 1 for a daily cycle, or count = 20 for cycles spent once.",
        )
    if not {"hot_dwell", "cold_dwell", "per_day"} & given.keys():
        raise InputError("has no dwell", 'Add hot_dwell = "15 min".')
    times = _times(given, fills_period)
    if "per_day" in given:
        _check_fits(_day_share(given | times, stated_ramp="ramp" in given))
    filled: dict[str, Any] = {"name": name} | {key: float(time) for key, time in times.items()}
    return Load(
        **(filled | given),
        limits=tuple((key, value.limits) for key, value in inputs.items() if value.limits),
        assumed=tuple(key for key in times if key not in given),
        fills_period=fills_period,
    )


def varied_load(load: Load, changes: Mapping[str, Real]) -> tuple[dict[str, Real], Mask]:
    """Return a load's numbers had it been written with other values, and where it fits in a day.

    The values may be arrays. Times that were not stated follow them.
    """
    keys = ("cold", "hot", "hot_dwell", "cold_dwell", "ramp", load.frequency_key)
    given = {key: getattr(load, key) for key in keys if key not in load.assumed} | dict(changes)
    numbers = given | _times(given, load.fills_period)
    if not load.per_day:
        return numbers, np.array(True)
    # Counted cycles overlap, so those of a log may need more than a day to begin with.
    stated_ramp = "ramp" in given
    room = max(_FULL_DAY, _day_share(vars(load), stated_ramp="ramp" not in load.assumed))
    return numbers, np.less_equal(_day_share(numbers, stated_ramp=stated_ramp), room)


def _times(given: Mapping[str, Any], fills_period: bool) -> dict[str, Real]:
    """Return the dwells and the ramp, as stated or else by rule."""
    period = DAY / given["per_day"] if "per_day" in given else np.nan
    usual = np.maximum(period / 2 - given["ramp"], 0.0) if "ramp" in given else period / 4
    hot_dwell = given.get("hot_dwell", given.get("cold_dwell", usual))
    cold_dwell = given.get("cold_dwell", hot_dwell)
    ramp = np.maximum(given["hot"] - given["cold"], 0.0) / DEFAULT_RAMP_RATE
    if fills_period and "per_day" in given:
        ramp = np.maximum(period - hot_dwell - cold_dwell, 0.0) / 2
    return {"hot_dwell": hot_dwell, "cold_dwell": cold_dwell, "ramp": given.get("ramp", ramp)}


def _day_share(numbers: Mapping[str, Any], *, stated_ramp: bool) -> Any:
    time = numbers["hot_dwell"] + numbers["cold_dwell"] + 2 * numbers["ramp"] * stated_ramp
    return time * numbers["per_day"] / DAY


def load_table(load: Load) -> dict[str, Any]:
    """Return a load as a ``[[load]]`` table."""
    keys = ("name", "cold", "hot", "hot_dwell", "cold_dwell", "ramp", load.frequency_key, "power")
    return LOAD.write({key: Input(getattr(load, key)) for key in keys})


def profile_table(profile: Profile) -> dict[str, Any]:
    """Return a profile as its file holds it. Its doubts go with it, or storing would hide them."""
    doubts = [
        {"code": doubt.code, "message": printable(doubt.message)[:MAX_TEXT]}
        for doubt in profile.notices
        if isinstance(doubt, Doubt)
    ]
    loads = [load_table(load) for load in profile.loads]
    return {"name": printable(profile.name), **({"doubt": doubts} if doubts else {}), "load": loads}


def check_names(loads: Iterable[Load]) -> None:
    """Refuse two loads of one name, which results could not tell apart."""
    seen = set()
    for load in loads:
        if load.name in seen:
            raise InputError(f"two loads are named {quote(load.name)}", "Rename one.")
        seen.add(load.name)


def place_of_load(loads: Sequence[Load], name: str) -> int | None:
    """Return the place of a load by its name. A log's cycles are also ``log 1``, ``log 2``, ..."""
    places = {
        f"log {rank}": place
        for rank, place in enumerate((n for n, load in enumerate(loads) if load.duration), 1)
    }
    places |= {_as_typed(load.name): place for place, load in enumerate(loads)}
    return places.get(_as_typed(name))


def _as_typed(name: str) -> str:
    return name.replace("−", "-").replace("°", "")


def _check_ends(given: dict[str, Any]) -> None:
    if given["hot"] < given["cold"]:
        hot, cold = (TEMPERATURE.format(given[end]) for end in ("hot", "cold"))
        raise InputError(f"hot ({hot}) is below cold ({cold})", "Swap them.")


def _check_fits(day_share: float) -> None:
    if day_share > _FULL_DAY:
        raise InputError(
            f"needs {day_share * DAY / HOUR:.4g} hours a day, more than 24",
            "Shorten the dwells and ramps, or lower per_day.",
        )
