"""Yang's ceramic BGA life: a surrogate for the energy, then Darveaux's crack growth."""

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.constant_sets import energy_surrogate
from solderrel.catalog.entries import Entry
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, Model, Step, Validation
from solderrel.mechanisms.thermal_fatigue.models import fitted_laws
from solderrel.mechanisms.thermal_fatigue.models.crack_growth import DEFAULT_CONSTANTS, grow_crack
from solderrel.notices import Topic
from solderrel.units import LENGTH, MM, PPM, STRESS, TEMPERATURE, TIME

_DEFAULTS = {"surrogate": "yang-2022-surrogate", "darveaux": DEFAULT_CONSTANTS}
_TIME_SLACK = 0.1
_FR4_CTES = (12 * PPM, 21 * PPM)
"""Finished FR-4 boards, by Coombs and Holden 2016. The paper's has 16 ppm/K."""
_LEAST_SURE_PITCH = 1.0 * MM
_PAPERS_VALIDATION = Validation(True, 4, "its authors' checks after the fit, on the same board")


def evaluate(parts: PartBatch, cycles: Cycles) -> Lives:
    chosen = fitted_laws.choose_constants(parts, _DEFAULTS)
    surrogate, constants = chosen["surrogate"], chosen["darveaux"]
    fitted_laws.use_constants(parts, [surrogate, constants])
    _require_cycle(parts, cycles, surrogate)
    pitch, ball, body = parts.number("pitch"), parts.number("joint.ball_diameter"), _side(parts)
    parts.refuse_where(body <= pitch, "its body is no larger than its pitch")
    parts.refuse_where(parts.number("joint.pad_diameter") > ball, "its pad is wider than its ball")
    for name, value in (("pitch", pitch), ("ball_diameter", ball), ("body", body)):
        what = name.replace("_", " ")
        fitted_laws.warn_outside(parts, surrogate, f"{name}_range", what, value, LENGTH)
    fitted_laws.warn_outside(
        parts, surrogate, "ball_over_pitch_range", "ball over pitch", ball / pitch
    )
    if not surrogate.library:
        _check_papers_scope(parts, pitch)
    own_sets = [
        bool(entry.library) or entry.name != _DEFAULTS[law] for law, entry in chosen.items()
    ]
    if any(own_sets) and not (surrogate.library and constants.library):
        fitted_laws.warn_of_foreign_recipe(parts)

    law = energy_surrogate(surrogate)
    energy = law.energy(pitch=pitch, ball_diameter=ball, body=body)
    crack = grow_crack(parts, cycles, energy, constants)
    formula = (
        f"W = {law.factor:g} {surrogate['energy_unit']} * pitch^{law.pitch_exponent:g} * "
        f"ball^{law.ball_diameter_exponent:g} * body^{law.body_exponent:g}, "
        f"in {surrogate['length_unit']}"
    )
    steps = [Step("energy_mpa", "Energy density in a cycle", formula, energy, STRESS), *crack.steps]
    if crack.energy_limit is not None and law.body_exponent > 0:
        largest = law.body_for(energy=crack.energy_limit, pitch=pitch, ball_diameter=ball)
        steps.append(Step("body_limit_mm", "Body with that energy", "W = limit", largest, LENGTH))
    return Lives(
        crack.cycles,
        *fitted_laws.range_factors(parts, constants),
        Validation(False, 0, "not the paper's fit") if any(own_sets) else _PAPERS_VALIDATION,
        steps,
    )


def _side(parts: PartBatch) -> Array:
    first, second = parts.sides("body")
    parts.warn(
        "outside-range",
        "The surrogate is of square bodies: the square with the same diagonal is used.",
        first != second,
        topic=Topic.OUTSIDE_FIT,
    )
    return np.hypot(first, second) / np.sqrt(2)


def _require_cycle(parts: PartBatch, cycles: Cycles, surrogate: Entry) -> None:
    """Refuse any cycle but the surrogate's own; if it states none, the part must."""
    stated = surrogate.inputs
    if "cold" not in stated or "hot" not in stated:
        fitted_laws.require_own_load(parts, cycles)
        return
    cold, hot = surrogate["cold"], surrogate["hot"]
    differs = fitted_laws.has_other_ends(cycles, cold, hot)
    words = f"{TEMPERATURE.shown(cold):g}..{TEMPERATURE.format(hot)}"
    for key, name, time in (
        ("hot_dwell", "hot dwell", cycles.hot_dwell),
        ("cycle_time", "whole cycle", cycles.hot_dwell + cycles.cold_dwell + 2 * cycles.ramp),
    ):
        if key in stated:
            differs = differs | (abs(time - surrogate[key]) > _TIME_SLACK * surrogate[key])
            words += f", {name} {TIME.format(surrogate[key])}"
    parts.refuse_where(differs, f"yang-cbga holds for one cycle only: {words}")


def _check_papers_scope(parts: PartBatch, pitch: Array) -> None:
    if parts.given("board.material", "board.cte", "board.cte_x", "board.cte_y", "board.layers"):
        # Asked of a copy, so that the board is not listed as bearing on the life.
        cte = PartBatch(parts.inputs, parts.catalog, parts.rules).number("board.cte")
        parts.refuse_where(
            (cte < _FR4_CTES[0]) | (cte > _FR4_CTES[1]),
            "yang-cbga holds only for a board that expands like FR-4",
        )
    parts.warn(
        "fine-pitch",
        "The paper's 0.8 mm test parts have bodies too small for their arrays. With bodies that "
        "fit them, the model gives only 0.5 to 0.6 of the measured lives.",
        pitch < _LEAST_SURE_PITCH,
    )


MODEL = Model(
    name="yang-cbga",
    title="Yang's surrogate for ceramic BGAs",
    source="Yang et al. 2022, doi:10.32604/cmes.2022.018037",
    validated_range=(
        "63Sn37Pb ceramic BGAs on FR-4, pitch 0.8 to 1.27 mm, body 10.5 to 33 mm, "
        "-55..100 C in 60 min"
    ),
    range_basis=fitted_laws.RANGE_BASIS,
    evaluate=evaluate,
    families=("ceramic-bga",),
    tested_alloys=("SnPb",),
)
