"""Running a model over many cases: in chunks, parting those that take different branches."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from solderrel.arrays import Array, Indices
from solderrel.catalog.batch import MixedBatch, PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.rules.service import library_scale
from solderrel.design.contradictions import contradictions
from solderrel.design.inputs import Inputs
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import UNTESTED_EFFECT_ERROR, widened
from solderrel.engine.lives import Lives, Model, Validation
from solderrel.mechanisms.thermal_fatigue.alloys import allowing_for_the_alloy
from solderrel.notices import Topic
from solderrel.units import MINUTE

MAX_CHUNK = 8192
"""Cases times cycles in one call, which bounds the memory that a model needs."""
_LEAST_SWING = 1e-6
_SHORTEST_SWITCHING = 2 * MINUTE
MOUNTINGS = {
    "mirrored": "mirrored mounting, which in published tests cuts life 2 to 3 times",
    "underfill": "underfill, which can change life severalfold",
    "board.coating": "the coating, which can change life severalfold if it gets under the part",
    "board.potting": "the potting, which can cut life severalfold",
}
"""What a model may leave out though it is stated, in words for the reader."""


@dataclass(frozen=True)
class Outcome:
    """What a model made of some of the cases: their lives, or the reason it has none."""

    cases: Indices
    parts: PartBatch
    cycles: Cycles
    """As the joints see them, with any heating of the part's own."""
    lives: Lives | None = None
    refusal: str = ""

    def spread(self, values: Array | float) -> Array:
        """Return values with a row for each case and a column for each cycle."""
        return np.broadcast_to(values, (len(self.cases), len(self.cycles.names)))


def run_model(
    model: Model, inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int = 1
) -> Iterator[Outcome]:
    """Yield outcomes that cover each of ``count`` cases once.

    An input that differs between the cases is an array with ``count`` rows; so may a cycle be.
    """
    step = max(1, MAX_CHUNK // max(1, len(cycles.names)))
    pending = [np.arange(start, min(start + step, count)) for start in range(0, count, step)][::-1]
    while pending:
        cases = pending.pop()
        whole = len(cases) == count
        parts = PartBatch(inputs if whole else for_cases(inputs, cases), catalog, RULES)
        at_joints = cycles if whole else cycles.for_cases(cases)
        try:
            at_joints = joint_cycles(parts, at_joints)
            yield Outcome(cases, parts, at_joints, _evaluate(model, parts, at_joints))
        except MixedBatch as mixed:
            pending += [cases[~mixed.cases], cases[mixed.cases]]
        except Unassessable as refusal:
            yield Outcome(cases, parts, at_joints, refusal=str(refusal))


def for_cases(inputs: Inputs, cases: Indices) -> Inputs:
    """Return the inputs of some cases."""
    return {
        key: replace(given, value=given.value[cases])
        if isinstance(given.value, np.ndarray)
        else given
        for key, given in inputs.items()
    }


def joint_cycles(parts: PartBatch, cycles: Cycles) -> Cycles:
    """Return the cycles in joint temperature, with the parts' own heating."""
    if not parts.given("temperature_rise"):
        return cycles
    switched = (cycles.powered_hot > cycles.powered_cold) & (parts.number("temperature_rise") > 0)
    parts.warn(
        "power-cycling",
        "Under power, part and board each take one steady temperature; "
        "no model was checked against a power cycling test.",
        switched,
    )
    parts.warn(
        "short-cycle",
        f"An on or off time under {_SHORTEST_SWITCHING / MINUTE:g} min is too brief for the board "
        "to warm through, and far outside the tests behind any model: the life is an "
        "extrapolation.",
        switched & (np.minimum(cycles.hot_dwell, cycles.cold_dwell) < _SHORTEST_SWITCHING),
    )
    return cycles.heated(
        part_rise=parts.number("temperature_rise"), board_rise=parts.number("board_rise")
    )


def _evaluate(model: Model, parts: PartBatch, cycles: Cycles) -> Lives:
    if parts.family not in model.families:
        parts.refuse(f"{model.name} does not cover the family {parts.family}")
    for words, cases in contradictions(parts.inputs):
        parts.refuse_where(np.reshape(cases, (-1, 1)), words)
    parts.refuse_where(cycles.hot >= parts.solder["melting_point"], "the joint would melt")
    parts.refuse_where(cycles.swing < 0, "hot is below cold")
    still = cycles.swing < _LEAST_SWING
    if still.any():
        # Models are spared a swing of zero; such a cycle does no damage.
        cycles = replace(
            cycles, board_hot=cycles.board_hot + still, part_hot=cycles.part_hot + still
        )
    lives = allowing_for_the_alloy(model, parts, model.evaluate(parts, cycles))
    lives = _doubting_what_is_left_out(parts, lives)
    if np.isnan(lives.cycles).any() or np.less_equal(lives.cycles, 0).any():
        parts.refuse_where(
            ~(lives.cycles > 0), f"{model.name} gives no finite life for these inputs"
        )
    return replace(lives, cycles=np.where(still, np.inf, lives.cycles * _life_factor(parts)))


def _doubting_what_is_left_out(parts: PartBatch, lives: Lives) -> Lives:
    """A stated mounting that the model did not ask for is outside its tests and its range."""
    left_out = [
        key.removeprefix("board.")
        for key in MOUNTINGS
        if key in parts.inputs and key not in parts.used and parts.inputs[key].value
    ]
    if not left_out:
        return lives
    error = UNTESTED_EFFECT_ERROR * np.sqrt(len(left_out))
    validation = lives.validation
    if validation.validated:
        validation = Validation(False, validation.tests, f"it leaves out: {', '.join(left_out)}")
    low, high = widened(lives.low, error), widened(lives.high, error)
    return replace(lives, low=low, high=high, validation=validation)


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
