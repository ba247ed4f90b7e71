"""What holds for every solder model: what it refuses, and what it may leave out."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.rules.laminate import warn_above_glass_transition
from solderrel.catalog.rules.service import library_scale
from solderrel.design.contradictions import contradictions
from solderrel.design.heating import is_heated
from solderrel.design.inputs import Inputs
from solderrel.engine.batches import Outcome, run_in_chunks
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import UNTESTED_EFFECT_ERROR, widened
from solderrel.engine.lives import Lives, Model
from solderrel.mechanisms.thermal_fatigue.alloys import allowing_for_the_alloy
from solderrel.mechanisms.thermal_fatigue.models.registry import DEFAULT_MODEL
from solderrel.mechanisms.thermal_fatigue.other_builds import allowing_for_other_builds
from solderrel.notices import Topic
from solderrel.units import MINUTE

_LEAST_SWING = 1e-6
_NEAR_MELTING = 25.0
_SHORTEST_SWITCHING = 2 * MINUTE
_SHORTEST_COUNTED = 2 * _SHORTEST_SWITCHING
"""A counted cycle may have a sharp peak, and yet be slow."""
MOUNTINGS = {
    "mirrored": "mirrored mounting, which in published tests cuts life 2 to 3 times",
    "underfill": "underfill, which can change life severalfold",
    "board.coating": "the coating, which can change life severalfold if it gets under the part",
    "board.potting": "the potting, which can cut life severalfold",
}
"""What a model may leave out though it is stated, in words for the reader."""


def run_model(
    model: Model, inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int = 1
) -> Iterator[Outcome]:
    """Yield a model's outcomes, with no anchor, that cover each of ``count`` cases once."""
    return run_in_chunks(partial(_evaluate, model), inputs, cycles, catalog, RULES, count)


def warn_of_softening(parts: PartBatch, cycles: Cycles) -> None:
    """Warn of the loads that take the board under a part past its glass transition."""
    consequence = "The board softens there, which no joint's life includes."
    warn_above_glass_transition(parts, cycles.board_hot, consequence)


def _warn_of_switching(parts: PartBatch, cycles: Cycles) -> None:
    switched = (cycles.powered_hot > cycles.powered_cold) & (parts.number("temperature_rise") > 0)
    parts.warn(
        "power-cycling",
        "Under power, part and board each take one steady temperature; "
        "no model was checked against a power cycling test.",
        switched,
        topic=Topic.STANDING,
    )
    parts.warn(
        "short-cycle",
        f"An on or off time under {_SHORTEST_SWITCHING / MINUTE:g} min is too brief for the board "
        "to warm through, and far outside the tests behind any model: the life is an "
        "extrapolation.",
        switched
        & (np.minimum(cycles.hot_dwell, cycles.cold_dwell) < _SHORTEST_SWITCHING)
        & (cycles.duration < _SHORTEST_COUNTED),
    )


def _evaluate(model: Model, parts: PartBatch, cycles: Cycles) -> Lives:
    if is_heated(parts.inputs):
        _warn_of_switching(parts, cycles)
    if parts.family not in model.families:
        parts.refuse(f"{model.name} does not cover the family {parts.family}")
    for words, cases in contradictions(parts.inputs):
        parts.refuse_where(np.reshape(cases, (-1, 1)), words)
    parts.refuse_where(cycles.hot >= parts.solder["melting_point"], "the joint would melt")
    parts.warn(
        "outside-range",
        f"The joint comes within {_NEAR_MELTING:g} K of melting, where no life law was tested.",
        cycles.hot > parts.solder["melting_point"] - _NEAR_MELTING,
    )
    parts.refuse_where(cycles.swing < 0, "hot is below cold")
    warn_of_softening(parts, cycles)
    still = cycles.swing < _LEAST_SWING
    if still.any():
        # Models are spared a swing of zero; such a cycle does no damage.
        cycles = replace(
            cycles, board_hot=cycles.board_hot + still, part_hot=cycles.part_hot + still
        )
    lives = allowing_for_the_alloy(model, parts, model.evaluate(parts, cycles))
    if model.name == DEFAULT_MODEL:
        lives = allowing_for_other_builds(model, parts, cycles, lives)
    lives = _doubting_what_is_left_out(parts, lives)
    if parts.guesses:
        note = "some of its inputs are marked as assumed"
        lives = replace(lives, validation=lives.validation.withdrawn(note))
    if np.isnan(lives.cycles).any() or np.less_equal(lives.cycles, 0).any():
        parts.refuse_where(
            ~(lives.cycles > 0), f"{model.name} gives no finite life for these inputs"
        )
    factor = _life_factor(parts)
    if lives.reference_cycles is not None:
        lives = replace(lives, reference_cycles=lives.reference_cycles * factor)
    return replace(lives, cycles=np.where(still, np.inf, lives.cycles * factor))


def _doubting_what_is_left_out(parts: PartBatch, lives: Lives) -> Lives:
    """A stated mounting that the model did not ask for is outside its tests and its range."""
    left_out = tuple(
        key
        for key in MOUNTINGS
        if key in parts.inputs and key not in parts.used and parts.inputs[key].value
    )
    if not left_out:
        return lives
    for key in left_out:
        message = f"The result does not include {MOUNTINGS[key]}."
        parts.warn("not-modelled", message, topic=Topic.LEFT_OUT)
    error = UNTESTED_EFFECT_ERROR * np.sqrt(len(left_out))
    names = ", ".join(key.removeprefix("board.") for key in left_out)
    validation = lives.validation.withdrawn(f"it leaves out: {names}")
    low, high = widened(lives.low, error), widened(lives.high, error)
    return replace(lives, low=low, high=high, validation=validation, left_out=left_out)


def _life_factor(parts: PartBatch) -> Array | float:
    if parts.given("life_factor"):
        return parts.number("life_factor")
    if scale := library_scale(parts):
        parts.warn(
            "calibrated",
            f"Its life is scaled by {scale.value:.3g}, from {scale.note}.",
            topic=Topic.LEVEL_OF_LIFE,
        )
        return parts.number_or("life_factor", scale)
    return 1.0
