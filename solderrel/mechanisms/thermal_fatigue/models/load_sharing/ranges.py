"""How sure ``load-sharing`` is: its measured error, widened by what the tests did not cover.

The error of a tested family is measured. Every term that is added to it is assumed.
"""

import numpy as np

from solderrel.arrays import Array, Mask, Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.board import has_rigid_board
from solderrel.catalog.rules.body import has_usual_substrate
from solderrel.catalog.rules.outline import half_diagonal
from solderrel.catalog.solders import is_like
from solderrel.design.families import AREA_ARRAYS, DIE_SIZED
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import UNTESTED_EFFECT_ERROR
from solderrel.engine.lives import Validation
from solderrel.mechanisms.thermal_fatigue.alloys import carrying_error
from solderrel.mechanisms.thermal_fatigue.field_laws import field_share
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.constants import FamilyRecord, Record
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.geometry import is_underfilled
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strains import Strains, half_period
from solderrel.notices import Topic
from solderrel.units import GPA, HOUR, MINUTE, MM, PPM, ZERO_CELSIUS

TESTED_ALLOYS = ("SnPb", "SAC305", "SAC387", "SAC405")
_UNTESTED = 1.5
"""The multiple of the overall error for a family, or a construction, without sound tests."""
_UNLIKE_BUILD = np.log(1.2)
"""A die or a substrate this far outside the tested ones is another construction."""
_BUILD_WORDS = {
    "die_over_body": "a die of this size in its body",
    "die_thickness_mm": "a die of this thickness",
    "substrate_thickness_mm": "a substrate of this thickness",
}
_UNLIKE = np.log(2)
"""A size or a board thickness this far outside the tested ones is not validated by them."""

# What the tests span. Their boards' expansion is not published; FR-4 is taken to span this much.
_HALF_PERIODS = (15 * MINUTE, 2 * HOUR)
_WIDEST_SWING = 180.0
_HOTTEST = ZERO_CELSIUS + 125
_BOARD_THICKNESSES = (0.8 * MM, 3.4 * MM)
_BOARD_CTES = (15 * PPM, 19 * PPM)
_BOARD_MODULI = (10 * GPA, 50 * GPA)
_UNLIKE_CTE = 2 * PPM


def uncertainty(
    parts: PartBatch, cycles: Cycles, strains: Strains, record: Record
) -> tuple[Array, Validation]:
    """Return the deviation of ln(life) and the tests behind it; warn of what they do not cover."""
    tested = record.families.get(parts.family)
    validated = bool(tested and tested.validated)
    untested_error = record.error * _UNTESTED
    error: Real = untested_error
    extensions = _extensions(parts, strains)
    board_error, unlike_board = _board_distance(parts)
    unlike = {"a board like this": unlike_board}
    if tested and validated:
        sizes = tested.least_distance_mm * MM, tested.most_distance_mm * MM
        off_size = _log_beyond(strains.strip.end, *sizes)
        off_build = _build_distances(parts, tested)
        # The error rises without a step, to an untested family's where validation ends.
        farthest = np.max(np.broadcast_arrays(0.0, *off_build.values()), axis=0)
        strangeness = np.minimum(farthest / _UNLIKE_BUILD, 1.0)
        own = tested.error + strangeness * max(untested_error - tested.error, 0.0)
        error = np.hypot(own, 0.3 * off_size)
        unlike |= {_BUILD_WORDS[name]: off > _UNLIKE_BUILD for name, off in off_build.items()}
        unlike["these layers"] = np.asarray(parts.given("layers", "outer_layers"))
        unlike["a part of this size"] = off_size > _UNLIKE
        extensions["this substrate"] = not has_usual_substrate(parts)
    for name, where in extensions.items():
        parts.warn("extension", f"The effect of {name} is computed, but no test checks it.", where)
    # The runner warns of this one, for every model.
    extensions["a part hotter than its board"] = (
        np.abs(cycles.part_swing - cycles.board_swing) > 1e-6
    )
    terms = [
        error,
        *_missing_inputs(parts, strains),
        *_cycle_distances(parts, cycles),
        board_error,
        carrying_error(parts, cycles.swing),
        *(UNTESTED_EFFECT_ERROR * where for where in extensions.values()),
    ]
    deviation = np.sqrt(sum(np.square(term) for term in terms))
    untested = (extensions | unlike) if validated else {}
    beyond = [name for name, where in untested.items() if parts.holds(where)]
    tests = tested.tests if tested else 0
    if not validated:
        note = "its tests are of one design, or poorly described"
        note = note if tests else "no measured life is behind it"
    elif beyond:
        note = f"no test has {' or '.join(beyond)}"
    else:
        close = tested.within_factor_2 if tested else 0
        note = f"{close} of them within a factor of 2, each with its source left out of the fit"
    is_simulated = parts.holds(strains.land.is_checked)
    if is_simulated:
        note = f"{note}; its trends are checked against finite elements"
    return deviation, Validation(validated and not beyond, tests, note, is_simulated)


def construction_of(parts: PartBatch) -> dict[str, Array]:
    """Return the measures of a build that the model has read. Tests hold only near their own."""
    measures = {
        f"{key}_mm": parts.number(key) / MM
        for key in ("die_thickness", "substrate_thickness")
        if key in parts.used
    }
    if "die" in parts.used and parts.family not in DIE_SIZED:
        measures["die_over_body"] = half_diagonal(parts, "die") / half_diagonal(parts, "body")
    return measures


def is_of_a_tested_construction(parts: PartBatch, record: Record) -> bool:
    """Return whether sound tests cover the family, in a build like this."""
    tested = record.families.get(parts.family)
    if not (tested and tested.validated) or parts.given("layers", "outer_layers"):
        return False
    distances = _build_distances(parts, tested).values()
    return has_usual_substrate(parts) and not any(
        parts.holds(off > _UNLIKE_BUILD) for off in distances
    )


def _build_distances(parts: PartBatch, tested: FamilyRecord) -> dict[str, Array]:
    return {
        name: _log_beyond(value, *tested.constructions[name])
        for name, value in construction_of(parts).items()
        if name in tested.constructions
    }


def _extensions(parts: PartBatch, strains: Strains) -> dict[str, Mask | bool]:
    is_softened = strains.solder.strength < 1
    is_of_tested_group = any(is_like(parts.solder, name) for name in TESTED_ALLOYS)
    return {
        "underfill": is_underfilled(parts),
        "mirrored mounting": parts.switched_on("mirrored"),
        "a metal or ceramic board": has_rigid_board(parts),
        "less silver": is_softened,
        "this alloy": not (is_softened or is_of_tested_group or parts.borrows_creep),
        "a cavity-down body": "cavity_down" in parts.used and bool(parts.value("cavity_down")),
    }


def _missing_inputs(parts: PartBatch, strains: Strains) -> list[float]:
    lacks_die = strains.body.has_die and not parts.given("die", "cte")
    lacks_body = not (parts.given("body") or (parts.family in DIE_SIZED and parts.given("die")))
    if "body" in parts.used and parts.used["body"].origin == "derived":
        lacks_body = not (parts.family in DIE_SIZED and parts.given("die"))
    lacks_ball = parts.family in AREA_ARRAYS and not parts.given(
        "pitch",
        *(f"joint.{key}" for key in ("ball_diameter", "pad_diameter", "standoff", "height")),
    )
    lacks_gap = strains.land.is_applied and not parts.given("joint.standoff", "joint.height")
    lacks_board = not parts.given("board.thickness", "board.layers")
    return [
        0.25 * lacks_die,
        0.25 * lacks_body,
        0.2 * (lacks_ball or lacks_gap),
        0.15 * lacks_board,
    ]


def _board_distance(parts: PartBatch) -> tuple[Array, Mask]:
    """Return the error of a board outside the tested ones, and where a laminate is unlike them."""
    laminate = ~has_rigid_board(parts)
    thickness = _log_beyond(parts.number("board.thickness"), *_BOARD_THICKNESSES)
    modulus = _log_beyond(parts.number("board.modulus"), *_BOARD_MODULI) * laminate
    cte = parts.number("board.cte")
    off_cte = np.abs(cte - np.clip(cte, *_BOARD_CTES))
    stiffness = np.hypot(thickness, modulus)
    unlike = (thickness > _UNLIKE) | (modulus > 1e-6) | (off_cte > _UNLIKE_CTE)
    parts.warn(
        "outside-range",
        "The tests behind load-sharing had FR-4 boards of 0.8 to 3.4 mm, taken as 15 to 19 ppm/K "
        "and 10 to 50 GPa.",
        ((stiffness > 1e-6) | (off_cte > 1e-6 * PPM)) & laminate,
        topic=Topic.OUTSIDE_FIT,
    )
    error = np.hypot(0.3 * stiffness, np.minimum(0.1 * off_cte / PPM, UNTESTED_EFFECT_ERROR))
    return error, unlike & laminate


def _cycle_distances(parts: PartBatch, cycles: Cycles) -> list[Array]:
    too_wide = np.log(np.maximum(cycles.swing / _WIDEST_SWING, 1.0))
    too_hot = np.maximum(cycles.hot - _HOTTEST, 0.0)
    parts.warn(
        "outside-range",
        "The tests behind load-sharing stop at 125 C and swings of 180 K. Beyond them, glass "
        "transitions and ageing, which it leaves out, shorten life.",
        (too_hot > 1e-6) | (too_wide > 1e-6),
        topic=Topic.OUTSIDE_FIT,
    )
    return [
        # The published Norris-Landzberg frequency exponents spread by about 0.1. In the field, the
        # draw over the laws holds that.
        0.1 * _log_beyond(half_period(cycles), *_HALF_PERIODS) * (1 - field_share(cycles.swing)),
        too_wide,
        too_hot / 100,
    ]


def _log_beyond(value: Real, least: float, most: float) -> Array:
    return np.abs(np.log(value / np.clip(value, least, most)))
