"""The laws that carry a life from a test to the field without knowing the part's geometry."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.constant_sets import norris_landzberg_constants
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.solders import is_like
from solderrel.design.inputs import values_of
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.field_laws import duration_of
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import (
    IFIT,
    Category,
    category_of,
    joint_kind,
)
from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS
from solderrel.notices import Notice
from solderrel.physics import ifit
from solderrel.physics.engelmaier import Ductility
from solderrel.units import DAY, MINUTE, TEMPERATURE, TEMPERATURE_DIFFERENCE

SHORTEST_DWELL = MINUTE
"""Below it no law was fitted, and each would promise a life without limit."""
LEAST_SWING = 0.01
CLASSIC_LAW = "norris-landzberg"
"""With its authors' own constants, which most standards and customers expect."""
_CLASSIC_DUCTILITY = Ductility(0.0, 0.65)
_RANGES = {"swing": ("swings", TEMPERATURE_DIFFERENCE), "hot": ("hot ends", TEMPERATURE)}
_ROUNDING = 1e-6


@frozen
class Law:
    """An acceleration law with one set of constants."""

    name: str
    constants: str
    """In words."""
    source: str
    recalled: bool
    solder: str
    """What it was fitted to; empty if it claims to hold for any."""
    suits: bool
    factors: Callable[[Cycles, Cycles, Real], Array]
    """From the test, the field and the test life: each field life over the test life."""
    fitted_ranges: tuple[tuple[str, tuple[float, float]], ...] = ()
    """The least and the greatest ``swing`` and ``hot`` of its tests, where they are known."""

    def range_notices(self, *conditions: Cycles) -> Iterator[Notice]:
        """Say where some cycles lie outside the tests that it was fitted to."""
        for name, (low, high) in self.fitted_ranges:
            values = np.concatenate([getattr(cycles, name)[0] for cycles in conditions])
            worst = float(values[np.argmax(np.maximum(low - values, values - high))])
            if not low - _ROUNDING <= worst <= high + _ROUNDING:
                words, dimension = _RANGES[name]
                yield Notice(
                    "outside-range",
                    f"{self.name} was fitted on {words} of {dimension.shown(low):.4g} to "
                    f"{dimension.format(high)}, and is extrapolated to {dimension.format(worst)}.",
                )


def as_laws_see(cycles: Cycles) -> ifit.IfitCycle:
    """Return the joint's swing and peak, the mean dwell and the duration of each cycle."""
    dwell = (cycles.hot_dwell + cycles.cold_dwell) / 2
    return ifit.IfitCycle(
        cycles.swing,
        cycles.hot,
        np.maximum(dwell, SHORTEST_DWELL),
        np.maximum(duration_of(cycles), 2 * SHORTEST_DWELL),
    )


def cycle_of(load: Load) -> ifit.IfitCycle:
    """Return what the laws see of one load."""
    return ifit.IfitCycle(*(np.asarray(each).item() for each in as_laws_see(Cycles.of([load]))))


def in_a_chamber(test: Load) -> Load:
    """Return a test's cycle with a rate: one that states only a count runs back to back."""
    if test.per_day:
        return test
    return replace(test, per_day=DAY / float(cycle_of(test).duration), count=0.0)


def law_names(catalog: Catalog) -> list[str]:
    """Return the name of every acceleration law, whatever parts it holds for."""
    sets = (each.name for each in catalog.entries("constants") if each["law"] == "norris-landzberg")
    return [IFIT, *sets, "engelmaier", "engelmaier-stress", "norris-landzberg-stress"]


def law_name(text: str, catalog: Catalog) -> str:
    """Return the name of a law or a life model, or raise an error that names the nearest."""
    if text.lower() == IFIT:
        return IFIT  # Reading the catalog's laws would slow its start.
    names = {name.lower(): name for name in (*law_names(catalog), *MODELS)}
    name = names.get(text.strip().lower().replace("_", "-"))
    if name is None:
        raise InputError(f"{quote(text)} is not a law", suggest(text, names.values()))
    return name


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
    constants = norris_landzberg_constants(entry)
    by_hot_dwell = given.get("timing") == "hot-dwell"

    def timed(cycles: Cycles) -> ifit.IfitCycle:
        seen, hot_dwells = as_laws_see(cycles), np.maximum(cycles.hot_dwell, SHORTEST_DWELL)
        return seen._replace(duration=hot_dwells) if by_hot_dwell else seen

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
            known=timed(test), wanted=timed(field), constants=constants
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
            constants="classic, with Särkkä's ductility",
            source="Särkkä 2008, eq 35, which he uses between tests only",
            factors=lambda test, field, _: ifit.stress_dependent_factor(
                known=as_laws_see(test), wanted=as_laws_see(field), ductility=kind.ductility
            ),
        )


def _carrying(kind: ifit.JointKind) -> Callable[[Cycles, Cycles, Real], Array]:
    return lambda test, field, life: (
        ifit.carried_cycles(life, known=as_laws_see(test), wanted=as_laws_see(field), kind=kind)
        / life
    )
