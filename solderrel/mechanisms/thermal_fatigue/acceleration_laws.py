"""The laws that carry a life from a test to the field without knowing the part's geometry."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.solders import is_like
from solderrel.design.inputs import values_of
from solderrel.design.load import Load
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import (
    Category,
    category_of,
    joint_kind,
)
from solderrel.notices import Notice
from solderrel.physics import ifit
from solderrel.physics.acceleration import NorrisLandzbergConstants
from solderrel.physics.engelmaier import Ductility
from solderrel.units import DAY, MINUTE, TEMPERATURE, TEMPERATURE_DIFFERENCE

SHORTEST_DWELL = MINUTE
"""Below it no law was fitted, and each would promise a life without limit."""
_LEAST_SWING = 0.01
_CLASSIC_DUCTILITY = Ductility(0.0, 0.65)
_RANGES = {"swing": ("swings", TEMPERATURE_DIFFERENCE), "hot": ("hot ends", TEMPERATURE)}
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Law:
    name: str
    constants: str
    """In words."""
    source: str
    recalled: bool
    solder: str
    """What it was fitted to; empty if it claims to hold for any."""
    suits: bool
    factors: Callable[[Load, Sequence[Load], float], Array]
    """From the test, the field's loads and the test life: each field life over the test life."""
    fitted_ranges: tuple[tuple[str, tuple[float, float]], ...] = ()
    """The least and the greatest ``swing`` and ``hot`` of its tests, where they are known."""

    def range_notices(self, loads: Sequence[Load]) -> Iterator[Notice]:
        """Say where some cycles lie outside the tests that it was fitted to."""
        for name, (low, high) in self.fitted_ranges:
            values = [getattr(load, name) for load in loads]
            worst = max(values, key=lambda value: max(low - value, value - high))
            if not low - _ROUNDING <= worst <= high + _ROUNDING:
                words, dimension = _RANGES[name]
                yield Notice(
                    "outside-range",
                    f"{self.name} was fitted on {words} of {dimension.shown(low):.4g} to "
                    f"{dimension.format(high)}, and is extrapolated to {dimension.format(worst)}.",
                )


def cycle_of(load: Load) -> ifit.Cycle:
    """Return what the laws see of a load."""
    duration = load.hot_dwell + load.cold_dwell + 2 * load.ramp
    if load.per_day:
        period = DAY / load.per_day
        # With no ramp stated the cycle fills its period; but a rare cycle is not a slow one.
        idle = min(period, DAY) if "ramp" in load.assumed else 0.0
        duration = min(max(duration, idle), period)
    dwell = (load.hot_dwell + load.cold_dwell) / 2
    return ifit.Cycle(
        load.swing, load.hot, max(dwell, SHORTEST_DWELL), max(duration, 2 * SHORTEST_DWELL)
    )


def in_a_chamber(test: Load) -> Load:
    """Return a test's cycle with a rate: one that states only a count runs back to back."""
    if test.per_day:
        return test
    return replace(test, per_day=DAY / float(cycle_of(test).duration), count=0.0)


def cycles_of(loads: Sequence[Load]) -> ifit.Cycle:
    """Return several loads as one cycle of arrays."""
    return ifit.Cycle(*np.array([cycle_of(load) for load in loads]).T)


def check_conditions(test: Load, field: Sequence[Load]) -> None:
    """Refuse conditions between which no life can be carried."""
    if test.swing < _LEAST_SWING:
        raise InputError("the test has no temperature swing", "Give two different temperatures.")
    if not any(load.per_day and load.swing >= _LEAST_SWING for load in field):
        raise InputError(
            "the field has no repeating temperature swing, so it gives no life in years",
            'Give a cycle such as "20..65 C, 1/day".',
        )


def laws_for(family: str, solder: Entry, catalog: Catalog) -> list[Law]:
    """Return every law for a family, each marked for whether it suits this kind of solder."""
    category = category_of(family)
    sets = (
        entry
        for entry in catalog.entries("constants")
        if entry["law"] == "norris-landzberg"
        and ("family" not in entry.inputs or entry["family"] == family)
    )
    return [
        *(_norris_landzberg(entry, solder, catalog) for entry in sets),
        _engelmaier(category, solder),
        *_stress_dependent(category, solder, catalog),
    ]


def ductility_words(ductility: Ductility) -> str:
    """Write a ductility with its constants."""
    slope, intercept = ductility.slope, ductility.intercept
    if not slope:
        return f"ductility {intercept:.3g}"
    return f"ductility {slope:g} ln(dT) {'-' if intercept < 0 else '+'} {abs(intercept):g}"


def _norris_landzberg(entry: Entry, solder: Entry, catalog: Catalog) -> Law:
    given = values_of(entry.inputs)
    constants = NorrisLandzbergConstants(
        given["range_exponent"], given["frequency_exponent"], given["activation_temperature"]
    )
    by_hot_dwell = given.get("timing") == "hot-dwell"

    def timed(loads: Sequence[Load]) -> ifit.Cycle:
        hot_dwells = np.maximum([load.hot_dwell for load in loads], SHORTEST_DWELL)
        return cycles_of(loads)._replace(duration=hot_dwells) if by_hot_dwell else cycles_of(loads)

    words = f"n {constants.range_exponent:.4g}"
    if constants.frequency_exponent or constants.activation_temperature:
        words += (
            f", m {constants.frequency_exponent:.3g}{' on the hot dwell' if by_hot_dwell else ''}"
        )
        words += f", {constants.activation_temperature:.0f} K"
    fitted = catalog.entry("solder", given["solder"]) if "solder" in given else None
    return Law(
        name=entry.name,
        constants=words,
        source=entry.citation(),
        recalled=entry.is_recalled(),
        solder=fitted.name if fitted else "",
        suits=fitted is None or is_like(solder, fitted),
        factors=lambda test, field, _: ifit.empirical_factor(
            known=timed([test]), wanted=timed(field), constants=constants
        ),
        fitted_ranges=tuple(
            (name, given[f"{name}_range"]) for name in _RANGES if f"{name}_range" in given
        ),
    )


def _engelmaier(category: Category, solder: Entry) -> Law:
    kind = category.joints(_CLASSIC_DUCTILITY)
    return Law(
        name="engelmaier",
        constants="constant ductility",
        source="Engelmaier 1993, in Särkkä 2008, eqs 10 to 13 (second-hand)",
        recalled=False,
        solder="SnPb",
        suits=is_like(solder, "SnPb"),
        factors=_carrying(kind),
    )


def _stress_dependent(category: Category, solder: Entry, catalog: Catalog) -> Iterator[Law]:
    kind = joint_kind(category, solder, catalog)
    if kind is None:
        return
    law = Law(
        name="engelmaier-stress",
        constants=ductility_words(kind.ductility),
        source="Särkkä 2008, eqs 10 to 16",
        recalled=False,
        solder=solder.name,
        suits=True,
        factors=_carrying(kind),
    )
    yield law
    if kind.ductility.slope:
        yield replace(
            law,
            name="norris-landzberg-stress",
            constants="classic, with that ductility",
            source="Särkkä 2008, eq 35, which he uses between tests only",
            factors=lambda test, field, _: ifit.stress_dependent_factor(
                known=cycle_of(test), wanted=cycles_of(field), ductility=kind.ductility
            ),
        )


def _carrying(kind: ifit.JointKind) -> Callable[[Load, Sequence[Load], float], Array]:
    return lambda test, field, cycles: (
        ifit.carried_cycles(cycles, known=cycle_of(test), wanted=cycles_of(field), kind=kind)
        / cycles
    )
