"""Engelmaier's model, classic and with Särkkä's stress-dependent ductility."""

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch, assumed, derived
from solderrel.catalog.constant_sets import exponent_constants, power_ductility, stress_ductility
from solderrel.catalog.entries import Entry
from solderrel.catalog.laws import DUCTILITY_PACKAGES
from solderrel.catalog.rules.body import has_ceramic_body
from solderrel.catalog.rules.joints import effective_height
from solderrel.catalog.rules.leads import SHAPE_KEYS
from solderrel.catalog.solders import is_like, metals_of
from solderrel.design.families import BALL_ARRAYS, LEADED
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import UNTESTED_EFFECT_ERROR, range_factors
from solderrel.engine.lives import Lives, Model, Step, Validation
from solderrel.mechanisms.thermal_fatigue.alloys import alloy_constants
from solderrel.mechanisms.thermal_fatigue.field_laws import extrapolation_error
from solderrel.mechanisms.thermal_fatigue.models.data_sheet import described_or_data_sheet
from solderrel.notices import Topic
from solderrel.physics import engelmaier
from solderrel.physics.engelmaier import (
    TIN_LEAD_EXPONENT,
    Ductility,
    ExponentConstants,
    PowerDuctility,
)
from solderrel.stats.weibull import eta_from_median
from solderrel.units import LENGTH, MINUTE, MM, PPM, ZERO_CELSIUS

_FILLET_ALLOWANCES = {
    "lccc": 0.1 * MM,
    "chip": 0.05 * MM,
    "qfn": 0.05 * MM,
    "lga": 0.05 * MM,
    "led": 0.05 * MM,
}
"""Assumed: added to the stand-off, they give heights like those that Särkkä 2008 works with."""
_CASTELLATED_FACTOR = 0.7
_LEAST_CASTELLATED_HEIGHT = 0.15 * MM
_WETTED_SHARE = 2 / 3
_COPPER_STIFFNESS = 1 / MM
_ALLOY_42_STIFFNESS = 2 / MM
_LOW_EXPANSION_FRAME = 10 * PPM
_SHORTEST_DWELL = 1.0
_DESCRIBED_ERROR = 0.6
"""Root-mean-square ln error of the classic form on 20 described tests of Yang and Särkkä."""
_TESTED_FAMILIES = ("plastic-bga", "ceramic-bga", "qfn", "lccc")


def _classic(parts: PartBatch, cycles: Cycles) -> Lives:
    constants = alloy_constants(parts, "engelmaier", "engelmaier")
    if constants.is_recalled():
        parts.warn(
            "recalled",
            f"Engelmaier's constants for {parts.solder.name} are recalled, not verified; on "
            "plastic BGAs his lead-free sets rank the alloys wrongly.",
            topic=Topic.RECALLED,
        )
    ductility = (
        None if parts.given("engelmaier.ductility") else Ductility(0.0, constants["ductility"])
    )
    return _lives(parts, cycles, "engelmaier", ductility, exponent_constants(constants))


def _stress_dependent(parts: PartBatch, cycles: Cycles) -> Lives:
    constants = alloy_constants(parts, "engelmaier-stress", "engelmaier-stress")
    ductility = None
    if not parts.given("engelmaier.ductility"):
        ductility = _stress_ductility(parts, constants)
        _warn_of_ductility(parts, cycles, ductility)
    return _lives(parts, cycles, "engelmaier-stress", ductility, TIN_LEAD_EXPONENT)


def _stress_ductility(parts: PartBatch, constants: Entry) -> Ductility | PowerDuctility:
    if parts.family in LEADED:
        return engelmaier.LEADED_DUCTILITY
    plastic = "plastic-bga" if parts.family in BALL_ARRAYS else "plastic-leadless"
    package = "ceramic" if has_ceramic_body(parts) else plastic
    ductility = stress_ductility(constants, package)
    if ductility is None:
        known = " and ".join(
            each for each in DUCTILITY_PACKAGES if stress_ductility(constants, each)
        )
        parts.refuse(
            f"engelmaier-stress has constants for {parts.solder.name} on {known or 'leads'} only"
        )
    if package == "ceramic" or not parts.switched_on("engelmaier.power_law"):
        return ductility
    return power_ductility(constants) or parts.refuse(f"{constants.name} has no power law")


def _warn_of_ductility(
    parts: PartBatch, cycles: Cycles, ductility: Ductility | PowerDuctility
) -> None:
    if parts.family in LEADED:
        parts.warn(
            "not-modelled",
            "On leaded parts engelmaier-stress gives every alloy one life.",
            topic=Topic.LEFT_OUT,
        )
        return
    if "Pb" not in metals_of(parts.solder):
        parts.warn(
            "alloy-ratio",
            "Its ratio of lead-free to tin-lead life is the same for a part of any size. Measured "
            "ratios are not: 1.1 to 2.5 for BGAs, and 0.98 falling to 0.36 as ceramic parts grow.",
        )
    if isinstance(ductility, Ductility):
        parts.warn(
            "ductility-held",
            f"Below a swing of {ductility.least_swing:.3g} K the ductility is held constant; the "
            "published form would give gentler cycles shorter lives.",
            cycles.swing < ductility.least_swing,
        )
        parts.warn(
            "pessimistic",
            "Under 30 K the stress-dependent form is pessimistic, by its author's account.",
            cycles.swing < 30 - 1e-6,
        )


def _lives(
    parts: PartBatch,
    cycles: Cycles,
    name: str,
    ductility: Ductility | PowerDuctility | None,
    constants: ExponentConstants,
) -> Lives:
    """With no ``ductility``, the part states its own."""
    leaded = parts.family in LEADED
    dwell = (cycles.hot_dwell + cycles.cold_dwell) / 2
    exponent = engelmaier.fatigue_exponent(
        mean_temperature=cycles.mean, dwell=np.maximum(dwell, _SHORTEST_DWELL), constants=constants
    )
    parts.refuse_where(exponent >= -0.1, f"the cycle is too cold or too fast for {name}")
    mismatch = engelmaier.free_mismatch(
        board_cte=parts.number("board.cte"),
        board_swing=cycles.board_swing,
        part_cte=parts.number("cte"),
        part_swing=cycles.part_swing,
    )
    parts.refuse_where(
        mismatch < 1e-6 * PPM * cycles.swing,
        f"no global mismatch, and {name} does not model local mismatch",
    )
    distance = parts.number("neutral_distance")
    height = effective_height(parts, _FILLET_ALLOWANCES.get(parts.family, 0.0))
    damage = _damage(parts, distance * mismatch, height)
    coefficient = ductility.at(cycles.swing) if ductility else parts.number("engelmaier.ductility")
    median = engelmaier.median_cycles(damage=damage, ductility=coefficient, exponent=exponent)
    life = eta_from_median(median, beta=parts.number("beta"))
    _warn(parts, cycles, dwell, height, mismatch)
    low, high, validation = _trust(parts, cycles, name, _excess_damage(parts, height), exponent)
    damage_formula = "F K (L e)^2 / (1.38 MPa A h)" if leaded else "F L e / h"
    steps = [
        Step("mismatch", "Free mismatch e", "|cte_board dT_board - cte dT|", mismatch),
        Step("height_mm", "Joint height", "h", height, LENGTH),
        Step("cyclic_damage", "Cyclic damage dD", damage_formula, damage),
        Step("ductility", "Ductility 2 eps_f", _ductility_formula(ductility), coefficient),
        Step(
            "exponent",
            "Fatigue exponent c",
            f"-{constants.base:g} - {constants.per_kelvin:g} T_mean + "
            f"{-constants.per_log_dwell:g} ln(1 + {constants.relaxation_time / MINUTE:g} "
            "min/dwell)",
            exponent,
        ),
        Step("median_cycles", "Median life of the part", "N50 = (dD / 2 eps_f)^(1/c) / 2", median),
        Step("part_cycles", "Characteristic life of the part", "N50 / ln(2)^(1/beta)", life),
    ]
    return Lives(life, low, high, validation, steps)


def _trust(
    parts: PartBatch, cycles: Cycles, name: str, excess: Real, exponent: Array
) -> tuple[Real, Real, Validation]:
    """Return the range's factors, which reach up to the life without the excess damage."""
    described = parts.given("cte") and parts.given("joint.height", "joint.standoff")
    tested = parts.family in _TESTED_FAMILIES and is_like(parts.solder, "SnPb")
    error = _DESCRIBED_ERROR if tested else np.hypot(_DESCRIBED_ERROR, UNTESTED_EFFECT_ERROR)
    own_band = range_factors(np.hypot(error, extrapolation_error(cycles.swing)))
    low, high = described_or_data_sheet(parts, cycles, name, own_band if described else None)
    validation = Validation(
        tested and described and not parts.holds(np.greater(excess, 1.001)),
        int(tested),
        "Särkkä 2008 checks one tin-lead test in each of four families",
    )
    return low, high * np.power(excess, -1 / exponent), validation


def _excess_damage(parts: PartBatch, height: Array) -> Real:
    """Return how far the damage exceeds that with the effective values behind the constants."""
    if parts.family in LEADED:
        return np.maximum(parts.number("stiffness") / _ALLOY_42_STIFFNESS, 1.0)
    return np.maximum(_LEAST_CASTELLATED_HEIGHT / height, 1.0) if parts.family == "lccc" else 1.0


def _damage(parts: PartBatch, slip: Array, height: Array) -> Array:
    usual = assumed(_CASTELLATED_FACTOR if parts.family == "lccc" else 1.0, "Särkkä 2008")
    factor = parts.number_or("engelmaier.factor", usual)
    if parts.family not in LEADED:
        return engelmaier.leadless_damage(slip=slip, height=height, factor=factor)
    if not parts.given("joint.area"):
        wetted = parts.number("joint.width") * parts.number("joint.length")
        parts.fill("joint.area", derived(_WETTED_SHARE * wetted, "two thirds of the wetted area"))
    return engelmaier.leaded_damage(
        slip=slip,
        height=height,
        area=parts.number("joint.area"),
        stiffness=_lead_stiffness(parts),
        factor=factor,
    )


def _lead_stiffness(parts: PartBatch) -> Array:
    """The leaded constants go with Särkkä's effective stiffness, far below that of a real lead."""
    if not parts.given("stiffness", *SHAPE_KEYS):
        stiffer = parts.material("lead_frame")["cte"] < _LOW_EXPANSION_FRAME
        effective = _ALLOY_42_STIFFNESS if stiffer else _COPPER_STIFFNESS
        return parts.number_or("stiffness", assumed(effective, "effective: Särkkä 2008, Table 47"))
    stiffness = parts.number("stiffness")
    parts.warn(
        "outside-range",
        "Särkkä's leaded lives rest on effective stiffnesses of 1 to 2 N/mm. Life goes as the "
        "stiffness to about -2.4, so with a real lead's it may be far too short.",
        stiffness > _ALLOY_42_STIFFNESS * (1 + 1e-9),
        topic=Topic.OUTSIDE_FIT,
    )
    return stiffness


def _warn(parts: PartBatch, cycles: Cycles, dwell: Array, height: Array, mismatch: Array) -> None:
    def beyond(values: Array, low: float, high: float) -> np.ndarray:
        return (values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9))

    parts.warn(
        "outside-range",
        "Engelmaier's model was exercised on swings of 25 to 180 K, means of 35 to 55 C and "
        "dwells of 3.75 to 720 min; this is an extrapolation.",
        beyond(cycles.swing, 25, 180)
        | beyond(cycles.mean - ZERO_CELSIUS, 35, 55)
        | beyond(dwell, 3.75 * MINUTE, 720 * MINUTE),
        topic=Topic.OUTSIDE_FIT,
    )
    parts.warn(
        "outside-range",
        "Engelmaier's model was exercised on neutral distances of 0.3 to 25.5 mm and joint "
        "heights of 0.04 to 0.8 mm.",
        beyond(parts.number("neutral_distance"), 0.3 * MM, 25.5 * MM)
        | beyond(height, 0.04 * MM, 0.8 * MM),
        topic=Topic.OUTSIDE_FIT,
    )
    parts.warn(
        "short-dwell", "Engelmaier's model does not hold for dwells under a minute.", dwell < MINUTE
    )
    parts.warn(
        "no-local-mismatch",
        "Engelmaier's model leaves out the mismatch between solder and lead or body, which "
        "governs soft leads (above all Alloy 42) and matched parts: this life may be far too "
        "long.",
        (mismatch < 0.999 * PPM * cycles.swing) | (parts.family in LEADED),
    )


def _ductility_formula(ductility: Ductility | PowerDuctility | None) -> str:
    if isinstance(ductility, PowerDuctility):
        return f"{ductility.factor:g} dT^{ductility.exponent:g}"
    if not ductility or not ductility.slope:
        return "a constant"
    sign = "-" if ductility.intercept < 0 else "+"
    return f"{ductility.slope:g} ln(dT) {sign} {abs(ductility.intercept):g}"


_RANGE = (
    "swings of 25 to 180 K; means of 35 to 55 C; dwells of 3.75 to 720 min; checked on tin-lead "
    "tests only"
)
_RANGE_BASIS = "90 %, from its error on published tests: described parts, or else data-sheet inputs"
CLASSIC = Model(
    name="engelmaier",
    title="Engelmaier's strain-range model",
    source="Engelmaier 1993 and IPC-SM-785, as given by Särkkä 2008",
    validated_range=_RANGE,
    range_basis=_RANGE_BASIS,
    evaluate=_classic,
    tested_alloys=("SnPb",),
)
STRESS_DEPENDENT = Model(
    name="engelmaier-stress",
    title="Engelmaier's model with stress-dependent ductility",
    source="Särkkä 2008, eqs 10 to 16",
    validated_range=_RANGE,
    range_basis=_RANGE_BASIS,
    evaluate=_stress_dependent,
    tested_alloys=("SnPb",),
)
