"""Is a test result enough for the targets, and what test would be?"""

import math
from collections.abc import Iterator
from dataclasses import astuple, replace
from typing import Literal

from solderrel.catalog.batch import Unassessable
from solderrel.commands.qualify.carried import CarriedTest, least_accelerated
from solderrel.commands.qualify.chamber_plan import Plan
from solderrel.commands.qualify.demands import Demands
from solderrel.commands.qualify.inquiry import Inquiry
from solderrel.commands.qualify.measures import failed_by
from solderrel.commands.qualify.result import Answer, Qualification
from solderrel.design.assembly import DEFAULT_YEARS, Skipped
from solderrel.design.inputs import Inputs
from solderrel.design.vendor_test import VendorTest
from solderrel.engine.cycles import Cycles
from solderrel.engine.outlook import rates_of
from solderrel.engine.predict import prediction_of
from solderrel.engine.prediction import Prediction
from solderrel.engine.service import Service
from solderrel.engine.shown import shown_target
from solderrel.engine.test_to_field import acceleration_factors
from solderrel.engine.tolerances import with_tolerances_drawn
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.anchoring import OTHER_LAWS, anchored
from solderrel.mechanisms.thermal_fatigue.by_law import check_carried, ifit_case
from solderrel.mechanisms.thermal_fatigue.mechanism import MECHANISM
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Chain
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import category_of
from solderrel.mechanisms.thermal_fatigue.subject import shown_inputs, with_test_life
from solderrel.notices import Doubt, Notice, Topic, apart_from
from solderrel.units import MINUTE

_FASTEST_RAMP = 20 / MINUTE


def qualify(inquiry: Inquiry) -> Qualification:
    """Judge a result against each target, and plan the test that the hardest of them needs."""
    subject = inquiry.subject
    part, refused = _carried(inquiry)
    demands, result, target = Demands(inquiry, part), inquiry.result, inquiry.service.target
    plan, bounds = demands.plan, demands.bounds(part)
    test_life = result.eta if result else plan.characteristic_cycles if plan else math.nan
    stated = next(each.inputs for each in inquiry.designs if part.design.ref in each.refs)
    prediction = _prediction(
        demands, stated if result else with_test_life(stated, test_life), refused
    )
    (site,), board = prediction.parts, part.after(test_life)
    verdict = _verdict(demands, prediction)
    rates = None
    if result:
        years = [target.years or DEFAULT_YEARS]
        rates = rates_of(board.distribution, astuple(site.range_factors), years)
    is_judged = bool(result and target.years)
    ((outcome, _, _),), ratios = board.damage.sources[0], board.damage.lives / test_life
    cycles_factor, time_factor = acceleration_factors(outcome.cycles, ratios, inquiry.tests_a_day)
    cautions = tuple(demands.cautions())
    return Qualification(
        verdict=verdict,
        certainty=prediction.certainty if is_judged else None,
        doubts=tuple(_beside_the_plan(doubt, plan, part) for doubt in prediction.doubts),
        accepted_doubts=prediction.accepted_doubts,
        law=part.law,
        ref=None if subject.is_typed else site.ref,
        is_board=subject.is_board,
        environment=subject.environment,
        inputs=shown_inputs(subject.with_boards(stated)),
        category=category_of(site.family).name,
        solder=site.solder,
        beta=part.beta,
        test_beta=part.test_beta,
        confidence=inquiry.confidence,
        test_cycles=result.eta if result else None,
        is_bound=bool(result and result.is_bound),
        cycles_factor=cycles_factor,
        time_factor=time_factor,
        characteristic_years=site.characteristic_years if result else None,
        target=shown_target(target),
        fraction_failed=rates.fraction_failed[0] if rates and is_judged else None,
        fraction_failed_range=prediction.board.fraction_failed_range if is_judged else None,
        probability_of_meeting_target=prediction.board.probability_of_meeting_target
        if is_judged
        else None,
        measures=demands.judged,
        needed_test_cycles=plan.characteristic_cycles if plan else None,
        chain=_chain(inquiry, stated, test_life),
        plan=plan,
        alternatives=demands.alternatives,
        skipped=prediction.skipped,
        warnings=tuple(dict.fromkeys((*_warnings(demands, prediction), *cautions))),
        inquiry=inquiry,
        stated=stated,
        scope=prediction.scope,
        cautions=cautions,
        rates=rates,
        least_failed=failed_by(target.years, part, bounds[1])
        if bounds and target.years and bounds[0] < bounds[1] < math.inf
        else None,
    )


def _carried(inquiry: Inquiry) -> tuple[CarriedTest, list[Skipped]]:
    service, subject = inquiry.service, inquiry.subject
    MECHANISM.checked(service.assembly, inquiry.designs, service.catalog)
    part, refused = least_accelerated(service, inquiry.designs)
    if part is None or not subject.is_board:
        check_carried(subject, refused[0].reason if refused else "")
    assert part
    if not part.board.damage.yearly.any():
        raise InputError(
            "the field has no repeating temperature swing, so it gives no life in years",
            'Give a cycle such as "20..65 C, 1/day".',
        )
    return CarriedTest(with_tolerances_drawn(part.board)), refused


def _prediction(demands: Demands, inputs: Inputs, refused: list[Skipped]) -> Prediction:
    """Judge the part as `predict` would on a board of its own."""
    inquiry, design = demands.inquiry, demands.part.design
    assembly = inquiry.service.assembly
    assembly = replace(
        assembly,
        skipped=(*assembly.skipped, *refused),
        notices=(*assembly.notices, *demands.disputes()),
    )
    (site,) = design.sites
    if inquiry.subject.is_board or not inquiry.result:
        # The part's other readings do not hold this test.
        site = replace(site, other_readings=())
    judged = replace(design, inputs=inputs, sites=(site,))
    prediction = prediction_of(Service.of(assembly, inquiry.service.catalog), [MECHANISM], [judged])
    if not inquiry.subject.is_board:
        return prediction
    doubts = apart_from(Topic.TEST_BOARD, prediction.doubts)
    return replace(prediction, doubts=doubts)


def _verdict(
    demands: Demands, prediction: Prediction
) -> Answer | Literal["no-target", "no-result"]:
    answer = demands.answer
    if answer is None:
        return "no-result" if demands.needed else "no-target"
    if answer == "yes":
        return "cannot-tell" if prediction.doubts else answer
    # Lives that meet the target, but with less than an even chance, are no reason for a no.
    only_years = demands.inquiry.service.target.years and not demands.inquiry.required
    return "cannot-tell" if only_years and prediction.verdict != "fail" else answer


def _chain(inquiry: Inquiry, inputs: Inputs, test_life: float) -> Chain | None:
    service = inquiry.service
    try:
        case = ifit_case(inputs, service.cycles, service.catalog, inquiry.subject.extras)
    except Unassessable:
        return None
    return case.chain(test_life)


def _warnings(demands: Demands, prediction: Prediction) -> Iterator[Notice]:
    inquiry, (site,) = demands.inquiry, prediction.parts
    test = VendorTest.of(site.design.inputs)
    assert test
    shown_otherwise = (anchored(test), OTHER_LAWS)
    for notice in (*prediction.warnings, *site.warnings):
        # A board is its own test board, so nothing is assumed of that.
        is_moot = inquiry.subject.is_board and notice.topic is Topic.OWN_TEST
        if not (notice in shown_otherwise or is_moot or isinstance(notice, Doubt)):
            yield notice
    if inquiry.result and not inquiry.result.is_bound:
        yield Notice(
            "exact-life",
            "The characteristic life is taken as exact. For an answer with confidence, give its "
            'lower bound, which "solderrel fit" finds.',
        )
    cycle = test.condition
    if cycle.swing > _FASTEST_RAMP * cycle.ramp * (1 + 1e-9):
        yield Notice(
            "fast-ramp",
            f"The test leaves {cycle.ramp / MINUTE:.3g} min for each ramp of {cycle.swing:.3g} K. "
            "That is over IPC-9701's 20 K/min (recalled, not verified): check that your chamber "
            "and boards keep up.",
        )
    for law in demands.other_laws:
        yield from law.range_notices(Cycles.of([cycle]), inquiry.service.cycles)


def _beside_the_plan(doubt: Doubt, plan: Plan | None, part: CarriedTest) -> Doubt:
    """A test that was too short is counted by the part's own law, and a plan may ask for more."""
    if doubt.topic is not Topic.OWN_TEST or not plan or plan.law == part.law:
        return doubt
    return replace(doubt, message=f"{doubt.message} The plan is longer, as {plan.law} asks.")
