"""A part's test carried by an acceleration law, which knows nothing of the part's geometry."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch, Unassessable
from solderrel.catalog.lookup import Catalog
from solderrel.catalog.rules import RULES
from solderrel.catalog.rules.body import has_ceramic_body
from solderrel.design.families import LEADED, TWO_TERMINAL
from solderrel.design.heating import SOURCES_OF_HEAT
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.vendor_test import USUAL_TEST_CYCLES, VendorTest
from solderrel.engine.batches import Outcome, heated, run_in_chunks
from solderrel.engine.cycles import Cycles
from solderrel.engine.lives import Lives, Step
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import (
    CLASSIC_LAW,
    LEAST_SWING,
    in_a_chamber,
    laws_for,
)
from solderrel.mechanisms.thermal_fatigue.anchoring import (
    ANCHORED,
    LAMINATE_KEYS,
    anchored,
    assumptions_about_test,
)
from solderrel.mechanisms.thermal_fatigue.field_laws import carried_range
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT, category_of, method_for
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import chain_notices
from solderrel.mechanisms.thermal_fatigue.runner import warn_of_softening
from solderrel.mechanisms.thermal_fatigue.subject import Subject, with_test_life
from solderrel.notices import Notice, Topic
from solderrel.physics.board_severity import Laminate, fr4, severity_against

_COATS = ("board.coating", "board.potting")


def carried_by_law(
    inputs: Inputs, cycles: Cycles, catalog: Catalog, count: int, tested: Inputs
) -> Iterator[Outcome]:
    """Yield the lives of ``count`` cases by the law that the inputs name.

    Raises `Unassessable` if that law does not hold for the ``tested`` design. Where it only does
    not hold for a change to that design, the outcome is a refusal.
    """
    evaluate = partial(_lives, inputs["law"].value, PartBatch(tested, catalog, RULES))
    is_as_tested = inputs is tested and count == 1
    if not is_as_tested:
        evaluate(PartBatch(tested, catalog, RULES), cycles.for_cases(np.arange(1)))
    for outcome in run_in_chunks(evaluate, inputs, cycles, catalog, RULES, count):
        if outcome.refusal and is_as_tested:
            outcome.parts.refuse(outcome.refusal)
        yield outcome


def check_carried(subject: Subject, refusal: str = "", inputs: Inputs | None = None) -> None:
    """Refuse a part for which a model gave a ``refusal``, or its inputs' law does not hold."""
    design = subject.designs[0]
    inputs = with_test_life(inputs or design.inputs, USUAL_TEST_CYCLES)
    fix = f"A law needs less than a model: try --law {CLASSIC_LAW}."
    if "law" in inputs:
        try:
            list(carried_by_law(inputs, subject.service.cycles, subject.catalog, 1, inputs))
        except Unassessable as reason:
            refusal = str(reason)
            fix = "Without --law, the part's own life model carries it." if subject.law else ""
    if refusal:
        place = "" if subject.is_typed else design.ref
        raise InputError(refusal, fix, file=subject.assembly.source, place=place)


def ifit_case(inputs: Inputs, cycles: Cycles, catalog: Catalog, extras: Sequence[int] = ()) -> Case:
    """Return iFIT's case of a part that has a test condition; it need not have a result yet.

    Raises `Unassessable` where iFIT does not hold.
    """
    parts = PartBatch(inputs, catalog, RULES)
    return replace(_case(parts, parts, cycles), extras=extras)


def _lives(name: str, tested: PartBatch, parts: PartBatch, cycles: Cycles) -> Lives:
    test = VendorTest.of(tested.inputs)
    assert test
    by_law = _by_ifit if name == IFIT else partial(_by_general_law, name)
    lives, (low, high), doubled, notices = by_law(tested, parts, cycles, test.eta)
    if parts.given("beta") and not parts.given("failure_free"):
        notices += test.scatter_notices(float(np.min(parts.inputs["beta"].value)))
    warn_of_softening(parts, cycles)
    coats = tuple(key for key in _COATS if parts.switched_on(key))
    for key in coats:
        message = f"The result includes the {key.removeprefix('board.')} only if the test did."
        notices.append(Notice("not-modelled", message, Topic.LEFT_OUT))
    parts.attach(anchored(test), *assumptions_about_test(parts), *notices)
    finite = np.isfinite(lives)
    exponent = np.log2(doubled[finite] / lives[finite]).min(initial=np.inf)
    return Lives(
        lives,
        low,
        high,
        ANCHORED,
        steps=[
            Step(
                "test_cycles",
                "Characteristic life in the test",
                "as stated, or its bound",
                test.eta,
            ),
            Step("acceleration_factor", "Acceleration factor", f"by {name}", lives / test.eta),
        ],
        left_out=coats,
        survived_cycles=test.survived_cycles,
        law=name,
        test_exponent=round(float(exponent), 12) if finite.any() else 1.0,
    )


_Carried = tuple[Array, tuple[Array, Array], Array, list[Notice]]
"""The lives, the ends of their range, the lives after a test twice as long, and the notices."""


def _by_ifit(tested: PartBatch, parts: PartBatch, cycles: Cycles, eta: float) -> _Carried:
    case = _case(tested, parts, cycles)
    lives = case.lives(eta)
    notices = list(chain_notices(case, case.chain(eta))) if len(lives) == 1 else []
    return lives, case.range_ends(eta), case.lives(2 * eta), notices


def _by_general_law(
    name: str, tested: PartBatch, parts: PartBatch, cycles: Cycles, eta: float
) -> _Carried:
    laws = laws_for(_family(parts), parts.solder, parts.catalog)
    law = next((each for each in laws if each.name == name), None)
    if law is None:
        parts.refuse(f"{name} has no constants for {parts.family} parts in {parts.solder.name}")
    test = _checked_test(name, tested, parts, cycles)
    on_product = eta * severity_against(*_boards(name, tested, parts))
    lives, doubled = (
        life * law.factors(test, cycles, life) for life in (on_product, 2 * on_product)
    )
    notices = list(law.range_notices(test, cycles))
    if not law.suits:
        message = f"{name} was fitted to {law.solder}, not to {parts.solder.name}."
        notices.append(Notice("borrowed-constants", message))
    if _is_heated(parts):
        message = f"{name} sees the joint's temperature, but not that part and board differ in it."
        notices.append(Notice("self-heating", message))
    ends = carried_range(life_ratio=lives / eta, swing=cycles.swing, test_swing=test.swing.item())
    return lives, ends, doubled, notices


def _case(tested: PartBatch, parts: PartBatch, cycles: Cycles) -> Case:
    if _is_heated(parts):
        parts.refuse("iFIT does not hold for a part that runs warmer than its surroundings")
    if parts.family in LEADED and parts.material("lead_frame").name == "alloy-42":
        parts.refuse("iFIT has no category for Alloy 42 leads")
    if not np.any((cycles.per_day > 0) & (cycles.swing >= LEAST_SWING)):
        parts.refuse("The field has no repeating temperature swing")
    method = method_for(_family(parts), parts.solder.name, parts.catalog)
    _checked_test("iFIT", tested, parts, cycles)
    test = in_a_chamber(tested.inputs["test.condition"].value)
    return Case(method, test, cycles, *_boards("iFIT", tested, parts))


def _checked_test(law: str, tested: PartBatch, parts: PartBatch, cycles: Cycles) -> Cycles:
    """Return the test's cycle, unless test and product differ in what the law cannot see."""
    stated = values_of(tested.inputs)
    solder = parts.catalog.entry("solder", stated.get("test.solder", stated["solder"]))
    if solder is not parts.solder:
        parts.refuse(f"{law} needs the same solder in test and product")
    in_test = {
        "underfill": stated.get("test.underfill", tested.switched_on("underfill")),
        "mirrored": stated.get("test.mirrored", False),
    }
    if any(parts.switched_on(key) != value for key, value in in_test.items()):
        parts.refuse(f"{law} needs the same mounting in test and product")
    if stated.get("test.differences"):
        parts.refuse(f"{law} cannot allow for test.differences")
    test = heated(tested, Cycles.of([in_a_chamber(stated["test.condition"])]))
    if test.swing.item() < LEAST_SWING:
        parts.refuse("The test has no temperature swing")
    if max(test.hot.item(), cycles.hot.max(initial=0.0)) >= solder["melting_point"]:
        parts.refuse("The joint would melt")
    return test


def _is_heated(parts: PartBatch) -> bool:
    return any(parts.given(key) and np.any(parts.inputs[key].value) for key in SOURCES_OF_HEAT)


def _family(parts: PartBatch) -> str:
    on_laminate = parts.family in TWO_TERMINAL and not has_ceramic_body(parts)
    return "bottom-terminated" if on_laminate else parts.family


def _boards(law: str, tested: PartBatch, parts: PartBatch) -> tuple[Laminate, Laminate]:
    """Return the test board and the product's. Unless stated, they are of one material."""
    stated = values_of(tested.inputs)
    thickness = stated.get("test.board_thickness") or _number(tested, "board.thickness")
    layers, material = stated.get("test.board_copper_layers"), stated.get("test.board_material")
    if not (material or parts.given(*LAMINATE_KEYS)):
        own = _number(parts, "board.copper_layers") if parts.given("board.copper_layers") else None
        test_board, product = fr4(thickness, layers), fr4(_number(parts, "board.thickness"), own)
    elif material:
        board = {"material": material, "thickness": thickness, "copper_layers": layers}
        inputs = {f"board.{key}": Input(value) for key, value in board.items() if value}
        test_board, product = _laminate(PartBatch(inputs, parts.catalog, RULES)), _laminate(parts)
    else:
        test_board, product = _laminate(tested)._replace(thickness=thickness), _laminate(parts)
    part_cte = stated.get("cte", category_of(_family(parts)).typical_cte)
    is_matched = part_cte >= np.minimum(test_board.cte, product.cte)
    if np.any(is_matched & np.not_equal(test_board.cte, product.cte)):
        parts.refuse(f"{law} cannot compare two boards for a part that expands as much as they do")
    return test_board, product


def _laminate(parts: PartBatch) -> Laminate:
    return Laminate(*(_number(parts, f"board.{key}") for key in Laminate._fields))


def _number(parts: PartBatch, key: str) -> Real:
    column = parts.number(key)
    return column.item() if column.size == 1 else column
