"""The life of a group of holes: its strain, what reflow has used, and how far to trust it."""

import numpy as np

from solderrel.arrays import Array, Mask, Real
from solderrel.catalog.batch import PartBatch, derived
from solderrel.catalog.rules.laminate import is_grade_unknown, warn_above_glass_transition
from solderrel.design.inputs import Input
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, Model, Step, Validation
from solderrel.mechanisms.plated_holes import barrel
from solderrel.mechanisms.plated_holes.coupon import CURRENT_HEATED_GAIN, Coupon
from solderrel.mechanisms.plated_holes.keys import QUALITIES
from solderrel.mechanisms.plated_holes.strains import life_at, reflow_strain, strains_of
from solderrel.notices import Topic
from solderrel.stats.weibull import mean_over_eta
from solderrel.units import CYCLES, MICRON, MM, PPM, STRESS

FAMILY = "plated-hole"
MEAN_CYCLES = "mean_cycles"
REFLOW_SHARE = "reflow_share"
"""The keys of two steps that the result repeats."""

_UNTESTED = (10.0, QUALITIES["poor"] / QUALITIES["good"], 10 / QUALITIES["good"])
_TESTED = (2.0, 0.8, 1.25)
"""Assumed: the least factor to each end of the range, and the factors on the plating's quality
that it must also hold. Under small cycles, where life is steep in strain, those reach further."""
_LEAST_LEFT = 0.01
"""A barrel with less of its life left counts as cracked, which keeps ratios of lives finite."""
_ROUND_ROBIN = {
    "holes.drill": (0.25 * MM, 0.51 * MM),
    "holes.length": (0.75 * MM, 2.29 * MM),
    "holes.plating": (20 * MICRON, 32 * MICRON),
}
"""What IPC-TR-579 tested; 20 mil and 90 mil lie just past its figures in millimetres."""
_MOST_ASPECT_RATIO = 5.0
_LEAST_CTE = 30 * PPM
_ROUNDING = 1e-9
_UNCHECKED = Validation(False, 0, "without a coupon test its life is an order of magnitude")
_ANCHORED = Validation(True, 1, "anchored on a coupon test")


def evaluate(holes: PartBatch, cycles: Cycles, coupon: Coupon | None = None) -> Lives:
    """Return the characteristic cycles that are left to a group after reflow."""
    holes.refuse_where(cycles.board_swing < 0, "hot is below cold")
    strains = strains_of(holes, cycles.board_cold, cycles.board_hot)
    if coupon:
        coupon.warn(holes)
        holes.used["holes.quality"] = derived(coupon.quality, "what gives the coupons' life")
        holes.used |= {key: holes.inputs[key] for key in holes.inputs if "holes.test." in key}
    is_tested = coupon is not None and coupon.speaks_for(holes)
    quality = holes.number("holes.quality")
    mean = life_at(holes, strains.barrel, quality)
    in_reflow = life_at(holes, reflow_strain(holes), quality)
    used = holes.number("holes.reflows") / in_reflow
    life = mean * np.maximum(1 - used, _LEAST_LEFT) / mean_over_eta(holes.number("beta"))
    is_cracked = used > 1 - _LEAST_LEFT
    low, high = _range(holes, strains.barrel, mean, *(_TESTED if is_tested else _UNTESTED))
    _warn(holes, cycles, is_cracked, coupon)
    stress = strains.spring * (strains.mismatch - strains.barrel)
    effective = barrel.effective_strain(strain=strains.barrel, quality=quality)
    steps = (
        Step("free_mismatch", "Free mismatch, e", _MISMATCH, strains.mismatch),
        Step("laminate_spring_mpa", "Laminate spring, k", _SPRING, strains.spring, STRESS),
        Step("barrel_strain", "Barrel strain", _STRAIN, strains.barrel),
        Step("barrel_stress_mpa", "Barrel stress", "k x (e - strain)", stress, STRESS),
        Step("effective_strain", "Effective strain", "strain x 1.6 x 10/quality", effective),
        Step(MEAN_CYCLES, "Mean life before reflow", _LIFE, mean, CYCLES),
        Step("reflow_cycles", "Mean life in reflow", "from 25 C to its peak", in_reflow, CYCLES),
        Step(REFLOW_SHARE, "Share that reflow uses", "passes/that life", used),
        Step("characteristic_cycles", "Characteristic (63.2 %) life, N", _LEFT, life, CYCLES),
    )
    return Lives(
        life,
        low / CURRENT_HEATED_GAIN if coupon and coupon.is_current_heated else low,
        high,
        _ANCHORED if is_tested else _UNCHECKED,
        steps,
        survived_cycles=coupon.test.survived_cycles if coupon else None,
        initial_damage=np.where(is_cracked, np.maximum(used, 1.0), 0.0),
    )


_MISMATCH = "|laminate's expansion - 18 ppm/K| over the swing, split at the glass transition"
_SPRING = "modulus x [(length + drill)^2 - drill^2] / [drill^2 - (drill - 2 plating)^2]"
_STRAIN = "e k/(k + 82,737 MPa); past yield, (e k - 170.9 MPa)/(k + 689.5 MPa)"
_LIFE = (
    "n in: effective strain = n^-0.6 D^0.75 + 0.003 (exp(D)/0.36)^(0.1785 log10(1e5/n)), D the "
    "ductility"
)
_LEFT = "mean life x (1 - that share)/Gamma(1 + 1/beta)"


def _range(
    holes: PartBatch, strain: Array, mean: Array, least: float, worse: float, better: float
) -> tuple[Real, Real]:
    quality = holes.number("holes.quality")
    with np.errstate(invalid="ignore"):
        low, high = (life_at(holes, strain, quality * each) / mean for each in (worse, better))
    # An endless life has no ratio.
    low, high = (np.where(np.isfinite(end) & (end > 0), end, 1.0) for end in (low, high))
    return np.minimum(low, 1 / least), np.maximum(high, least)


def _warn(holes: PartBatch, cycles: Cycles, is_cracked: Mask, coupon: Coupon | None) -> None:
    holes.warn(
        "cracks-in-assembly",
        "The coupon test is too short even to show that the plating survives assembly."
        if coupon and coupon.test.survived_cycles
        else "The plating cracks in assembly: reflow alone uses the holes' whole life.",
        is_cracked,
    )
    warn_above_glass_transition(
        holes, cycles.board_hot, "Its faster swelling there is in the holes' life."
    )
    if not coupon:
        message = "With no coupon test, a plated hole's life is only an order of magnitude."
        holes.warn("order-of-magnitude", message)
    if is_grade_unknown(holes) and not holes.given("board.cte_z"):
        why = "" if coupon else ", which is hardest on holes"
        holes.warn("assumed-laminate", f"The laminate is taken as standard FR-4{why}.")
    is_outside = sum(
        (holes.number(key) < least - _ROUNDING) | (holes.number(key) > most + _ROUNDING)
        for key, (least, most) in _ROUND_ROBIN.items()
    )
    holes.warn(
        "outside-range",
        "The holes that IPC-TR-579 tested were 0.25 to 0.5 mm wide and 0.75 to 2.25 mm long, with "
        "plating of 20 to 32 um.",
        np.greater(is_outside, 0),
        topic=Topic.OUTSIDE_FIT,
    )
    holes.warn(
        "thin-plating",
        "Plating under 20 um cracks much sooner in practice, which the model hardly sees.",
        holes.number("holes.plating") < _ROUND_ROBIN["holes.plating"][0] - _ROUNDING,
    )
    holes.warn(
        "aspect-ratio",
        f"A hole over {_MOST_ASPECT_RATIO:g} times as long as it is wide tends to be plated thinly "
        "in the middle, which the model does not see.",
        holes.number("holes.length")
        > (_MOST_ASPECT_RATIO + _ROUNDING) * holes.number("holes.drill"),
    )
    holes.warn(
        "low-expansion",
        "A laminate under 30 ppm/K hardly strains the barrel, so other faults may well come first.",
        holes.number("board.cte_z") < _LEAST_CTE * (1 - _ROUNDING),
    )
    holes.warn(
        "expansion-falls",
        "The expansion above the glass transition is less than below it. Are the two swapped?",
        holes.number("board.cte_z_above_tg") < holes.number("board.cte_z"),
    )


MODEL = Model(
    name="ipc-tr-579",
    title="fatigue of a plated barrel as the laminate swells",
    source="IPC-TR-579 (1988), as ANSI/VITA 51.1 and Coombs and Holden (2016) give it",
    validated_range=(
        "No test whose laminate and plating are known. It compares laminates, cycles and reflows, "
        "but hardly sees drill or plating, which matter in practice."
    ),
    range_basis=(
        "Assumed: at least 10 times to each side, or 2 times with a coupon test, and wider under "
        "small cycles."
    ),
    evaluate=evaluate,
    families=(FAMILY,),
)
IDENTITY = {"family": Input(FAMILY, "derived"), "model": Input(MODEL.name, "derived")}
