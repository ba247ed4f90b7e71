"""SRS: life from the areas of a global and a local hysteresis loop (Clech 1996). Tin-lead only."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch, assumed, derived
from solderrel.design.vendor_test import DEFAULT_TEST_BETA
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, LoopOutline, Model, Step, Validation
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.alloys import require_alloy_like
from solderrel.mechanisms.thermal_fatigue.models.data_sheet import described_or_data_sheet
from solderrel.mechanisms.thermal_fatigue.models.srs.geometry import Geometry, Stage, geometry
from solderrel.notices import Topic
from solderrel.physics import hysteresis
from solderrel.physics.engelmaier import free_mismatch
from solderrel.physics.hysteresis import Dwell, Loop
from solderrel.physics.layer_stack import Layer, side_by_side
from solderrel.stats.weibull import series_eta
from solderrel.units import EXPANSION, LENGTH, MINUTE, MM, PPM, STIFFNESS, STRESS, ZERO_CELSIUS

_HOTTEST = ZERO_CELSIUS + 150
"""The flow law's stress reaches zero at 165 °C, and life rises falsely well before that."""
_HOTTEST_TESTED = ZERO_CELSIUS + 125 + 1e-6
_SMALLEST_TESTED_AREA = 0.09 * MM**2
_UNDERFILL_CTE_SLACK = 10 * PPM
_MOULDED = ("plastic-bga", "tape-bga", "qfn")
_UNSEEN_TESTS = {"lccc": 3, "gull-wing": 2, "plastic-bga": 9}
"""The paper's fourteen checks after its law was frozen. The 19 tests of the fit do not count."""


@frozen
class _Solved:
    stage: Stage
    span: Array
    slope: Array
    overall: Loop
    local_cte: Real
    local_span: Array
    local: Loop

    @property
    def cycles(self) -> Array:
        energy = self.overall.energy + self.local.energy
        return hysteresis.joint_cycles(energy=energy, area=self.stage.area)


def _evaluate(parts: PartBatch, cycles: Cycles) -> Lives:
    require_alloy_like(parts, "srs", "SnPb")
    parts.refuse_where(cycles.hot > _HOTTEST + 1e-6, "srs does not hold above 150 C")
    shape = geometry(parts)
    solved = [_solve(parts, cycles, shape, stage) for stage in shape.stages]
    joint = sum((each.cycles for each in solved[1:]), start=solved[0].cycles)
    life = series_eta(joint, count=shape.critical_joints, beta=_chamber_beta(parts))
    _warn(parts, cycles, shape)
    described = parts.given("cte", "layers") and parts.given("joint.area", "joint.height")
    low, high = described_or_data_sheet(
        parts, cycles, "srs", hysteresis.CORRELATION_BAND if described else None
    )
    steps = [
        Step("critical_distance_mm", "Distance to the critical joint", "L", shape.distance, LENGTH),
        *(step for number, each in enumerate(solved) for step in _steps(each, number, len(solved))),
        Step(
            "joint_cycles",
            "Characteristic life of one joint",
            "N = sum over the stages" if len(solved) > 1 else "N = 663.711 A / dW^0.998 (mm2, MPa)",
            joint,
        ),
        Step(
            "part_cycles",
            "Characteristic life of the part",
            "N / critical_joints^(1/srs.beta)",
            life,
        ),
    ]
    return Lives(life, low, high, _validation(parts, described), steps, lambda: _outlines(solved))


def _chamber_beta(parts: PartBatch) -> Array:
    """The law was fitted to chamber tests, so the field's wider scatter must not shorten it."""
    if parts.given("test.beta"):
        return parts.number_or("srs.beta", derived(parts.number("test.beta"), "the test's"))
    return parts.number_or("srs.beta", assumed(DEFAULT_TEST_BETA, "typical of a chamber test"))


def _validation(parts: PartBatch, described: bool) -> Validation:
    tests = 0 if _is_underfilled(parts) else _UNSEEN_TESTS.get(parts.family, 0)
    if not tests:
        return Validation(False, 0, "the paper checks no life of this kind outside its fit")
    return Validation(described, tests, "its author's checks after the fit, on described parts")


def _is_underfilled(parts: PartBatch) -> bool:
    return "underfill_modulus" in parts.used


def _solve(parts: PartBatch, cycles: Cycles, shape: Geometry, stage: Stage) -> _Solved:
    board = Layer(
        parts.number("board.thickness"),
        parts.number("board.modulus"),
        0.0,
        parts.number("board.cte"),
    )
    parts.fill("srs.cold_flow", assumed("hot", "eq 13b as printed"))
    cold_flow = cycles.hot if parts.value("srs.cold_flow") == "hot" else cycles.cold

    def loop(span: Array, hot_slope: Real, cold_slope: Real) -> Loop:
        return hysteresis.closed_loop(
            span,
            hot=Dwell(hot_slope, cycles.hot, cycles.hot_dwell, hysteresis.flow_stress(cycles.hot)),
            cold=Dwell(
                cold_slope, cycles.cold, cycles.cold_dwell, hysteresis.flow_stress(cold_flow)
            ),
        )

    mismatch = free_mismatch(
        board_cte=board.cte,
        board_swing=cycles.board_swing,
        part_cte=stage.cte,
        part_swing=cycles.part_swing,
    )
    span = shape.distance * mismatch / (stage.height * stage.underfill_ratio)
    slope = stage.stiffness * stage.height / stage.area
    around = side_by_side([shape.local, board])
    local_span = hysteresis.local_mismatch_span(effective_cte=around.cte, swing=cycles.swing)
    restraint = around.modulus * around.thickness / stage.height
    hot_slope, cold_slope = (
        hysteresis.local_slope(restraint=restraint, temperature=end)
        for end in (cycles.hot, cycles.cold)
    )
    local = loop(local_span, hot_slope, cold_slope)
    return _Solved(stage, span, slope, loop(span, slope, slope), around.cte, local_span, local)


def _warn(parts: PartBatch, cycles: Cycles, shape: Geometry) -> None:
    parts.warn(
        "pessimistic",
        "From data sheets, SRS puts the published lives of moulded BGAs and QFNs 5 to 50 times "
        "too short. Use the default model, or anchor this one on a test.",
        parts.family in _MOULDED,
        topic=Topic.LEVEL_OF_LIFE,
    )
    parts.warn(
        "small-joint",
        "SRS makes life proportional to crack area. On joints smaller than any in its paper, 0.09 "
        "mm2, it is far too short, and may rank a smaller part below a larger one.",
        sum(stage.area for stage in shape.stages) < _SMALLEST_TESTED_AREA,
    )
    parts.warn(
        "optimistic",
        "Above 125 C the SRS flow law makes life too long.",
        cycles.hot > _HOTTEST_TESTED,
    )
    outside = (
        (cycles.swing < 40 - 1e-6)
        | (cycles.cold < ZERO_CELSIUS - 55 - 1e-6)
        | (np.maximum(cycles.hot_dwell, cycles.cold_dwell) > 50 * MINUTE)
        | (np.minimum(cycles.hot_dwell, cycles.cold_dwell) < 2 * MINUTE)
    )
    parts.warn(
        "outside-range",
        "SRS was calibrated on swings of 40 K or more within -55..125 C, with dwells from a few "
        "minutes to 50; this is an extrapolation.",
        outside,
        topic=Topic.OUTSIDE_FIT,
    )
    board_cte = parts.number("board.cte")
    parts.warn(
        "outside-range",
        "SRS was calibrated on boards of 8 to 21 ppm/K.",
        (board_cte < 7.999 * PPM) | (board_cte > 21.001 * PPM),
        topic=Topic.OUTSIDE_FIT,
    )
    parts.warn(
        "extension",
        "SRS has one temperature for part and board; here the mismatch takes each one's own swing.",
        np.abs(cycles.part_swing - cycles.board_swing) > 1e-6,
    )
    if _is_underfilled(parts):
        parts.warn(
            "extension",
            "With underfill, SRS was checked for strain and never for life: trust the gain over "
            "the bare part, not the life. It assumes a bonded underfill below its glass "
            "transition.",
        )
        parts.warn(
            "outside-range",
            "SRS takes the underfill to expand like the solder, at 24 ppm/K. This one does not, "
            "and the strain that it adds is left out.",
            np.abs(parts.number("underfill_cte") - hysteresis.SOLDER_CTE) > _UNDERFILL_CTE_SLACK,
            topic=Topic.OUTSIDE_FIT,
        )


def _steps(solved: _Solved, number: int, stages: int) -> list[Step]:
    steps = [*_stiffness_steps(solved.stage), *_global_steps(solved), *_local_steps(solved)]
    if stages == 1:
        return steps
    formula = "663.711 A / dW^0.998 (mm2, MPa)"
    steps.append(Step("stage_cycles", "Cycles to crack through", formula, solved.cycles))
    key, label = (("", "Under part: "), ("fillet_", "Fillet: "))[number]
    return [replace(step, key=key + step.key, label=label + step.label.lower()) for step in steps]


def _stiffness_steps(stage: Stage) -> Iterator[Step]:
    yield Step("height_mm", "Joint height", "h", stage.height, LENGTH)
    if springs := stage.springs:
        for name, label, formula, spring in (
            ("part", "Part stretching", "K1 (eq 20a or 22)", springs.part),
            ("board", "Board stretching", "K2 (eq 20b or 22)", springs.board),
            ("bending", "Bending of both", "K3 (eq 21 or 23)", springs.bending),
        ):
            yield Step(f"{name}_stiffness_n_per_mm", label, formula, spring, STIFFNESS)
    if np.any(stage.underfill_ratio != 1):
        yield Step(
            "underfill_ratio",
            "Strain reduction by underfill",
            "R: K becomes R K, and the span 1/R",
            stage.underfill_ratio,
        )
    series = "1/K = 1/K1 + 1/K2 + 1/K3; mirrored, 1/K1 + 2/K2" if stage.springs else "K"
    yield Step("stiffness_n_per_mm", "Assembly stiffness", series, stage.stiffness, STIFFNESS)


def _global_steps(solved: _Solved) -> Iterator[Step]:
    hot, cold = solved.overall.hot, solved.overall.cold
    span = "L |cte_board dT_board - cte dT| / h"
    yield Step("strain_span", "Global strain span", span, solved.span)
    yield Step("slope_mpa", "Slope of the stress lines", "K h / A", solved.slope, STRESS)
    yield Step("hot_stress_mpa", "Stress on reaching hot", "point B", hot.peak_stress, STRESS)
    yield Step("hot_relaxed_mpa", "After the hot dwell", "point C", hot.relaxed_stress, STRESS)
    yield Step("cold_stress_mpa", "Stress on reaching cold", "point E", cold.peak_stress, STRESS)
    yield Step("cold_relaxed_mpa", "After the cold dwell", "point F", cold.relaxed_stress, STRESS)
    width = "plastic and creep strain"
    yield Step("inelastic_strain", "Width of the global loop", width, hot.strain)
    yield Step("global_energy_mpa", "Global loop energy", "its area", solved.overall.energy, STRESS)


def _local_steps(solved: _Solved) -> Iterator[Step]:
    yield Step(
        "local_cte_ppm_per_k",
        "Expansion around the joint",
        "local layer and board, weighted by E h",
        solved.local_cte,
        EXPANSION,
    )
    span, area = "sqrt(3) |that - 24 ppm/K| dT", "its area; dW is the sum of both"
    yield Step("local_strain_span", "Local strain span", span, solved.local_span)
    yield Step("local_energy_mpa", "Local loop energy", area, solved.local.energy, STRESS)


def _outlines(solved: list[_Solved]) -> list[LoopOutline]:
    places = ("",) if len(solved) == 1 else (", under the part", ", toe fillet")
    return [
        LoopOutline(name + place, *hysteresis.outline(loop))
        for each, place in zip(solved, places, strict=True)
        for name, loop in (("global", each.overall), ("local", each.local))
    ]


MODEL = Model(
    name="srs",
    title="Solder Reliability Solutions: hysteresis loop energy",
    source="Clech 1996",
    validated_range=(
        "near-eutectic tin-lead; 25..65 C to -55..125 C; dwells up to 50 min; boards of 8 to 21 "
        "ppm/K"
    ),
    range_basis=(
        "for a fully described part, the band that holds the paper's 19 tests; else its error "
        "from data-sheet inputs"
    ),
    evaluate=_evaluate,
    tested_alloys=("SnPb",),
)
