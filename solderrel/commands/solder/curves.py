"""How hard does a solder resist being strained, at a temperature and a rate?"""

from collections.abc import Iterator, Sequence
from dataclasses import field

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.constant_sets import CREEP_LAWS, creep_law
from solderrel.catalog.entries import Entry
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import DEFAULT_SOLDER
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics import anand_curve
from solderrel.physics.creep import AnandConstants, CreepLaw
from solderrel.units import GPA, MPA, PPM, TEMPERATURE

MAX_CURVES = 24
USUAL_TEMPERATURES = tuple(TEMPERATURE.to_si(celsius) for celsius in (-40.0, 25.0, 125.0))
USUAL_RATE = 1e-3
USUAL_STRAIN = 0.02
_CREEP_RATES = (1e-12, 1.0)
"""From a joint at rest to a mechanical shock [1/s]."""
_CURVE_POINTS = 41


@frozen
class CurvePoint:
    strain: float
    stress_mpa: float
    work_mpa: float


@frozen(kw_only=True)
class Pull:
    """Solder strained at one temperature and rate. Stress and strain are equivalent values."""

    temperature_c: float
    rate_per_s: float
    steady_stress_mpa: float
    modulus_gpa: float | None
    cte_ppm_per_k: float | None
    curve: tuple[CurvePoint, ...]
    """Against inelastic strain; empty for a law with no hardening."""


@frozen(kw_only=True)
class SolderCurves:
    solder: str
    constants: str
    law: str
    source: str
    pulls: tuple[Pull, ...]
    warnings: tuple[Notice, ...]
    creep: CreepLaw = field(repr=False)

    def steady_stresses_mpa(self, rates: Array, temperature_c: float) -> Array:
        temperature = TEMPERATURE.to_si(temperature_c)
        return self.creep.steady_stress(rate=rates, temperature=temperature) / MPA


def creep_constants(catalog: Catalog, *, solder: str | None, constants: str | None) -> Entry:
    """Return the named set, or else a library's for the solder, or else its usual one."""
    laws = [entry for entry in catalog.entries("constants") if entry["law"] in CREEP_LAWS]
    choices = f"Choose --constants from: {', '.join(entry.name for entry in laws)}."
    alloy = catalog.entry("solder", solder or DEFAULT_SOLDER.value)
    own = [entry for entry in laws if catalog.find("solder", entry["solder"]) is alloy]
    if constants is None:
        if not own:
            raise InputError(f"the catalog has no creep law for {alloy.name}", choices)
        return next((entry for entry in reversed(own) if entry.library), own[0])
    named = catalog.entry("constants", constants)
    if named not in laws:
        raise InputError(f"{named.name} is no creep law", choices)
    if solder and named not in own:
        raise InputError(f"{named.name} is not for {alloy.name}", "Leave out --solder.")
    return named


def solder_curves(
    constants: Entry,
    catalog: Catalog,
    *,
    temperatures: Sequence[float] = (),
    rates: Sequence[float] = (),
    stresses: Sequence[float] = (),
    strain: float | None = None,
) -> SolderCurves:
    """Pull at each temperature: at each rate, and at the rate that each steady stress drives."""
    solder, law = catalog.entry("solder", constants["solder"]), creep_law(constants)
    temperatures = temperatures or USUAL_TEMPERATURES
    rates = rates if rates or stresses else (USUAL_RATE,)
    if len(temperatures) * (len(rates) + len(stresses)) > MAX_CURVES:
        raise InputError(f"that is more than {MAX_CURVES} curves", "Give fewer values.")
    if max(temperatures) >= solder["melting_point"] - 1e-9:
        raise InputError(
            f"{solder.name} melts at {TEMPERATURE.format(solder['melting_point'])}",
            "Give a lower --temperature.",
        )
    pulls = tuple(
        _pull(constants, law, temperature, rate, strain or USUAL_STRAIN)
        for temperature in temperatures
        for rate in (*rates, *(_rate_at(law, stress, temperature) for stress in stresses))
    )
    return SolderCurves(
        solder=solder.name,
        constants=constants.name,
        law=constants["law"],
        source=constants.citation(),
        pulls=pulls,
        warnings=tuple(_warnings(constants, temperatures, pulls, strain)),
        creep=law,
    )


def _rate_at(law: CreepLaw, stress: float, temperature: float) -> float:
    rate = float(law.steady_rate(stress=stress, temperature=temperature))
    if not 1e-100 < rate < 1e100:
        raise InputError(
            f"{stress / MPA:g} MPa lies far outside this law", "Check --stress and its unit."
        )
    return rate


def _pull(constants: Entry, law: CreepLaw, temperature: float, rate: float, strain: float) -> Pull:
    curve: tuple[CurvePoint, ...] = ()
    if isinstance(law, AnandConstants):
        # Most of the hardening comes early, so the points crowd there.
        strains = strain * np.linspace(0, 1, _CURVE_POINTS) ** 2
        stresses, works = (
            along(strains, rate=rate, temperature=temperature, constants=law) / MPA
            for along in (anand_curve.stress_at, anand_curve.work_to)
        )
        curve = tuple(map(CurvePoint, strains.tolist(), stresses.tolist(), works.tolist()))
    return Pull(
        temperature_c=TEMPERATURE.shown(temperature),
        rate_per_s=rate,
        steady_stress_mpa=float(law.steady_stress(rate=rate, temperature=temperature)) / MPA,
        modulus_gpa=_along_range(constants, "modulus", temperature, GPA),
        cte_ppm_per_k=_along_range(constants, "cte", temperature, PPM),
        curve=curve,
    )


def _along_range(constants: Entry, name: str, temperature: float, unit: float) -> float | None:
    """Return a property on the straight line through its values at the ends of the range."""
    keys = ("temperature_range", f"cold_{name}", f"hot_{name}")
    if any(key not in constants.inputs for key in keys):
        return None
    (cold, hot), at_cold, at_hot = (constants[key] for key in keys)
    share = (temperature - cold) / (hot - cold) if hot > cold else 0.0
    return (at_cold + share * (at_hot - at_cold)) / unit


def _warnings(
    constants: Entry, temperatures: Sequence[float], pulls: Sequence[Pull], strain: float | None
) -> Iterator[Notice]:
    if "temperature_range" in constants.inputs:
        cold, hot = constants["temperature_range"]
        if min(temperatures) < cold - 1e-6 or max(temperatures) > hot + 1e-6:
            span = f"{TEMPERATURE.shown(cold):g}..{TEMPERATURE.format(hot)}"
            yield Notice("outside-range", f"{constants.name} holds for {span} only.")
    slowest, fastest = _CREEP_RATES
    if any(not slowest <= pull.rate_per_s <= fastest for pull in pulls):
        yield Notice(
            "outside-range",
            f"A rate outside {slowest:g} to {fastest:g} /s is far from any creep test.",
        )
    if strain and not pulls[0].curve:
        yield Notice("unused-input", f"{constants.name} has no hardening, so it uses no strain.")
