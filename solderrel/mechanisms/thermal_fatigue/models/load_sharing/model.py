"""The default model: life from the strains in a strip of creeping joints."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.solders import creep_stand_in
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import range_factors
from solderrel.engine.lives import Lives, Model, Step
from solderrel.mechanisms.thermal_fatigue import field_laws
from solderrel.mechanisms.thermal_fatigue.field_laws import GENTLEST_TESTED_SWING
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import (
    BLIND_ERROR,
    Constants,
    Fit,
    shipped,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.ranges import (
    TESTED_ALLOYS,
    uncertainty,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.solder import SolderProperties
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.steps import loops, mechanics_steps
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import (
    Mounted,
    Strains,
    half_period,
    strains_in,
)
from solderrel.physics.acceleration import NorrisLandzbergConstants, norris_landzberg_factor
from solderrel.units import MINUTE, MM, ZERO_CELSIUS

_COLDEST, _HOTTEST = ZERO_CELSIUS - 100, ZERO_CELSIUS + 175
_REFERENCE_STRAIN, _REFERENCE_FREE_STRAIN = 0.003, 0.03
_REFERENCE_HALF_PERIOD, _REFERENCE_PEAK = 30 * MINUTE, ZERO_CELSIUS + 125
_RIPPLE_SWING, _RIPPLE_HALF_PERIOD, _MOST_RIPPLE_GAIN = 9.0, 10 * MINUTE, 9.0
_TIME_AND_PEAK = NorrisLandzbergConstants(0.0, 1 / 3, 1414.0)


def creep_factor(cycles: Cycles) -> Array:
    """Return Norris and Landzberg's terms for time and peak: 1 for an hour's cycle to 125 C."""
    return norris_landzberg_factor(
        range_ratio=1.0,
        frequency_ratio=_REFERENCE_HALF_PERIOD / half_period(cycles),
        field_peak=cycles.hot,
        test_peak=_REFERENCE_PEAK,
        constants=_TIME_AND_PEAK,
    )


def mild_factor(swing: Real) -> Array:
    """Return the gain of a mild swing. It is assumed, not fitted: without it, field lives fall
    short of those by Norris and Landzberg."""
    return np.sqrt(np.hypot(GENTLEST_TESTED_SWING / swing, 1.0))


def ripple_factor(cycles: Cycles, solder: SolderProperties) -> Real:
    """Return the gain of a small, fast cycle in a solder that hardly creeps at low stress.

    Its form is assumed. It stays below the least gain that finite elements find.
    """
    if not solder.has_sac_creep:
        return 1.0
    brevity = np.sqrt(_RIPPLE_HALF_PERIOD / half_period(cycles))
    ripple = (_RIPPLE_SWING / cycles.swing) ** 4 * brevity
    return (1 + ripple) / (1 + ripple / _MOST_RIPPLE_GAIN)


def life(
    constants: Constants, *, shared: Real, local: Real, free: Real, creep: Real, swing: Real
) -> Array:
    """Return a part's characteristic cycles from its three strains and its `creep_factor`."""
    inelastic = shared + constants.local_weight * local
    return (
        constants.reference_cycles
        * np.power(inelastic / _REFERENCE_STRAIN, -constants.strain_exponent)
        * np.power(free / _REFERENCE_FREE_STRAIN, -constants.free_strain_exponent)
        * np.power(creep, constants.creep_exponent)
        * mild_factor(swing)
    )


def _evaluate(fit: Fit, parts: PartBatch, cycles: Cycles) -> Lives:
    parts.refuse_where(
        (cycles.cold < _COLDEST - 1e-6) | (cycles.hot > _HOTTEST + 1e-6),
        "load-sharing holds only from -100 to 175 C",
    )
    mounted = Mounted.of(parts, fit.constants.die_lag_mm * MM)
    strains, part_cycles = _solved(fit.constants, mounted, cycles)
    _warn_of_guesses(parts)
    deviation, validation = uncertainty(parts, cycles, strains, fit.record)
    formula = _formula(fit.constants) + (" F" if strains.land.is_applied else "")
    steps = [
        *mechanics_steps(strains),
        *_life_steps(fit.constants, strains, cycles),
        Step("part_cycles", "Characteristic life of the part", formula, part_cycles),
        Step("error_ln", "Deviation of ln(life)", "of its level, under any one law", deviation),
    ]
    lives = Lives(
        part_cycles, *range_factors(deviation), validation, steps, partial(loops, strains)
    )
    if not (field_laws.field_share(cycles.swing).any() or parts.given("test.condition")):
        return lives
    _, reference = _solved(fit.constants, mounted, field_laws.REFERENCE)
    creeps_like = creep_stand_in(parts.solder, parts.catalog) or parts.solder
    rivals = field_laws.rival_factors(creeps_like, cycles, part_cycles / reference)
    steps = [*steps, *field_laws.rival_steps(rivals)]
    return replace(lives, steps=steps, rivals=rivals, reference_cycles=reference)


def _solved(constants: Constants, mounted: Mounted, cycles: Cycles) -> tuple[Strains, Array]:
    strains = strains_in(mounted, cycles)
    part_cycles = life(
        constants,
        shared=strains.shared,
        local=strains.local,
        free=strains.free,
        creep=creep_factor(cycles),
        swing=cycles.swing,
    )
    return strains, part_cycles * ripple_factor(cycles, strains.solder) * strains.land.on_life


def _warn_of_guesses(parts: PartBatch) -> None:
    """Name the two assumptions about a part's build that can move its life tenfold."""
    if parts.family == "flip-chip" and not parts.given("underfill"):
        parts.warn("assumed-build", "It is taken to have no underfill; if it has, state underfill.")
    if (
        not parts.given("cavity_down")
        and "cavity_down" in parts.used
        and parts.value("cavity_down")
    ):
        parts.warn(
            "assumed-build",
            "It is taken to have a metal stiffener; if it is moulded, state cavity_down = false.",
        )


def _life_steps(fitted: Constants, strains: Strains, cycles: Cycles) -> list[Step]:
    creep, mild = creep_factor(cycles), mild_factor(cycles.swing)
    ripple = "SAC: R = (1 + r)/(1 + r/9), r = (9 K/dT)^4 (10 min/(dwell + ramp))^0.5"
    weight = fitted.local_weight
    time_and_peak = "P = (30 min/(dwell + ramp))^(1/3) exp(1414 K/hot - 3.551)"
    land = "F: powers of its sizes, fitted to finite elements"
    of_land = [Step("land_factor", "Factor for a flat land", land, strains.land.on_life)]
    return [
        Step(
            "inelastic_strain",
            "Damaging inelastic strain",
            f"e = eG + {weight:g} eL",
            strains.shared + weight * strains.local,
        ),
        Step("creep_factor", "Factor for time and peak", time_and_peak, creep),
        Step("mild_factor", "Factor for a mild swing, assumed", "M = hypot(1, 100 K/dT)^0.5", mild),
        Step(
            "ripple_factor",
            "Factor for a fast ripple",
            ripple,
            ripple_factor(cycles, strains.solder),
        ),
        *(of_land if strains.land.is_applied else []),
    ]


def _formula(fitted: Constants) -> str:
    return (
        f"N = {fitted.reference_cycles:g} (e/{_REFERENCE_STRAIN})^-{fitted.strain_exponent:g} "
        f"(g/{_REFERENCE_FREE_STRAIN})^-{fitted.free_strain_exponent:g} "
        f"P^{fitted.creep_exponent:g} M R"
    )


def model_with(fit: Fit) -> Model:
    """Return the model with other constants, as cross-validation needs it."""
    record = fit.record
    return Model(
        name="load-sharing",
        title="A strip of creeping joints that share the load",
        source="this project's own",
        validated_range="SAC and tin-lead on FR-4; swings of 100 to 180 K; cycles of 30 min to 4 h",
        range_basis=(
            f"its error on {record.tests} published tests, each with its source left out of the "
            f"fit (typically a factor of {math.exp(record.error):.1f}), raised towards the "
            f"{math.exp(BLIND_ERROR):.1f} that its first form had on unseen tests, and widened for "
            "missing inputs and for distance from the tests; for swings smaller than theirs, also "
            "by the spread of six acceleration laws"
        ),
        evaluate=partial(_evaluate, fit),
        tested_alloys=TESTED_ALLOYS,
        tested_error=field_laws.TEST_TO_TEST_ERROR,
    )


MODEL = model_with(shipped())
