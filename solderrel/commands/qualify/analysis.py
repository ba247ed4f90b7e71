"""Is a test result enough for the targets, and what test would be?"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import astuple, dataclass, field, replace
from statistics import median
from typing import Literal, TypeAlias

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.qualify.chamber_plan import Demand, Plan, Run, plan_test
from solderrel.commands.qualify.measures import (
    Assumptions,
    Measure,
    seven_measures,
    time_to_fraction,
)
from solderrel.design.assembly import Target
from solderrel.design.inputs import ShownInput
from solderrel.design.vendor_test import DEFAULT_CONFIDENCE, DEFAULT_TEST_BETA, VendorTest
from solderrel.engine.outlook import DEFAULT_YEARS, Rates, rates_of
from solderrel.engine.shown import Range, ShownTarget
from solderrel.errors import InputError
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import Law
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import CHAIN, Case, Chain
from solderrel.mechanisms.thermal_fatigue.models.ifit.notices import chain_notices
from solderrel.notices import Notice
from solderrel.roots import increasing_root
from solderrel.stats.weibull import fraction_from_hazard
from solderrel.units import MINUTE

Answer: TypeAlias = Literal["yes", "no", "cannot-tell"]

CUSTOMARY_CYCLES = 1000.0
"""The IPC-9701 requirement, of which the first two measures are two readings."""
DOUBTS = ("beta-decides", "model-decides", "hopeful-chain")
"""The warnings that a yes or a plan would not stand under another assumption."""
_USUAL_SAMPLES = 32
_OTHER_BETAS = (4.0, 8.0, 12.0)
_TEST_LIVES = (1e-3, 1e12)
_FASTEST_RAMP = 20 / MINUTE
_MUCH_LONGER = 1.2
_NOISE = 1e-9


@dataclass(frozen=True)
class Question:
    """A part's case, what is asked of it, and the test result if there is one yet."""

    case: Case
    result: VendorTest | None = None
    target: Target = field(default_factory=Target)
    required: Mapping[str, float] = field(default_factory=dict)
    """Further targets, by the name of their measure."""
    beta: float | None = None
    test_beta: float | None = None
    confidence: float = DEFAULT_CONFIDENCE
    warranty_years: float = 3.0
    fit_limit: float = 1000.0
    samples: int | None = None
    failures: tuple[int, ...] = (0, 1, 2)
    deadline_days: float | None = None
    part: str = ""
    """Its reference and file, if it comes from one."""


@dataclass(frozen=True)
class Judged:
    """One measure. Its answer counts towards the verdict only if it is ``required``."""

    name: str
    label: str
    unit: str
    value: float | None
    target: float | None
    required: bool
    needed_test_cycles: float | None
    answer: Answer | None


@dataclass(frozen=True)
class Alternative:
    """The same question under another Weibull shape or acceleration model."""

    model: str
    beta: float
    test_beta: float
    recalled: bool
    needed_test_cycles: float
    run: Run | None
    answer: Answer | None


@dataclass(frozen=True)
class Qualification:
    """Values and fractions are bounds on the safe side where the test result is one."""

    verdict: Answer | Literal["no-target", "no-result"]
    environment: str
    inputs: Mapping[str, ShownInput]
    category: str
    solder: str
    beta: float
    test_beta: float
    confidence: float
    test_cycles: float | None
    is_bound: bool
    characteristic_years: float | None
    target: ShownTarget
    fraction_failed: float | None
    fraction_failed_range: Range | None
    measures: tuple[Judged, ...]
    needed_test_cycles: float | None
    chain: Chain | None
    plan: Plan | None
    alternatives: tuple[Alternative, ...]
    warnings: tuple[Notice, ...]
    question: Question = field(repr=False)
    rates: Rates | None = field(repr=False)
    """Of the part in the field, from the result."""
    least_failed: float | None = field(repr=False)
    """At the target's years, from the upper bound that a first failure sets on the life."""


_Targets: TypeAlias = Sequence[tuple[Measure, float]]


def qualify(question: Question, laws: Sequence[Law] = ()) -> Qualification:
    """Judge the result against each target, and plan the test that the hardest of them needs."""
    # A field is unlikely to scatter less than the test did.
    beta = question.beta or min(DEFAULT_TEST_BETA, question.test_beta or math.inf)
    given = Assumptions(question.case, beta, question.test_beta or beta)
    measures, targets = _measures_and_targets(question)
    judged = tuple(_judge(question, given, measure, targets) for measure in measures)
    result = question.result and replace(question.result, beta=given.test_beta)
    wear = given.wear(result.eta) if result else None
    years = question.target.years
    plan = _plan(question, given, targets) if targets else None
    alternatives = tuple(_alternatives(question, given, targets, laws)) if targets else ()
    verdict = _answer(question, given, plan.characteristic_cycles) if plan else None
    outvoted = _is_outvoted(alternatives)
    examined = result.eta if result else plan and plan.characteristic_cycles
    chain = question.case.chain(examined) if examined else None
    rates = None
    if wear and chain:
        rates = rates_of(wear, astuple(chain.range_factors), [years or DEFAULT_YEARS])
    return Qualification(
        verdict=("cannot-tell" if verdict == "yes" and outvoted else verdict)
        or ("no-result" if targets else "no-target"),
        environment=question.case.environment_name,
        inputs=question.case.shown_inputs(),
        category=question.case.method.category.name,
        solder=question.case.method.solder.name,
        beta=beta,
        test_beta=given.test_beta,
        confidence=question.confidence,
        test_cycles=result.eta if result else None,
        is_bound=bool(result and result.is_bound),
        characteristic_years=float(wear.time_to_damage(1.0)[0]) if wear else None,
        target=ShownTarget(years, question.target.max_failed.value, conservative=False),
        fraction_failed=rates.fraction_failed[0] if rates and years else None,
        fraction_failed_range=rates.fraction_failed_range if rates and years else None,
        measures=judged,
        needed_test_cycles=plan.characteristic_cycles if plan else None,
        chain=chain,
        plan=plan,
        alternatives=alternatives,
        warnings=(
            *(chain_notices(question.case, chain) if chain else question.case.notices),
            *_notices(question, verdict, alternatives),
            *_longer_tests(plan, alternatives),
            *(result.scatter_notices(beta) if result else ()),
            *(
                notice
                for law in laws
                if any(each.model == law.name for each in alternatives)
                for notice in law.range_notices((question.case.test, *question.case.loads))
            ),
        ),
        question=replace(question, result=result),
        rates=rates,
        least_failed=_least_failed(question, given),
    )


def _measures_and_targets(question: Question) -> tuple[list[Measure], _Targets]:
    seven = seven_measures(warranty_years=question.warranty_years, fit_limit=question.fit_limit)
    measures = {measure.name: measure for measure in seven}
    required = dict(question.required)
    if years := question.target.years:
        main = time_to_fraction(question.target.max_failed.value)
        measures.setdefault(main.name, main)
        required[main.name] = max(years, required.get(main.name, 0.0))
    return list(measures.values()), [(measures[name], value) for name, value in required.items()]


def _judge(question: Question, given: Assumptions, measure: Measure, targets: _Targets) -> Judged:
    stated = dict(targets).get(measure)
    target = stated or (CUSTOMARY_CYCLES if measure.unit == "cycles" else None)
    lives = _test_life_bounds(question, given)
    needed = _needed(given, measure, target) if target else None
    return Judged(
        name=measure.name,
        label=measure.label,
        unit=measure.unit,
        value=measure.value(given, lives[0]) if lives else None,
        target=target,
        required=stated is not None,
        needed_test_cycles=needed,
        answer=_answer(question, given, needed) if needed else None,
    )


def _test_life_bounds(question: Question, given: Assumptions) -> tuple[float, float] | None:
    """Return the least and the greatest characteristic life that the result allows."""
    if question.result is None:
        return None
    result = replace(question.result, beta=given.test_beta)
    if result.survived_cycles:
        return result.eta, math.inf
    return result.eta, replace(result, confidence=1 - result.confidence).eta


def _least_failed(question: Question, given: Assumptions) -> float | None:
    lives, years = _test_life_bounds(question, given), question.target.years
    if not (lives and years and lives[0] < lives[1] < math.inf):
        return None
    return float(fraction_from_hazard(given.wear(lives[1]).board_hazard(years)))


def _answer(question: Question, given: Assumptions, needed: float) -> Answer | None:
    lives = _test_life_bounds(question, given)
    if lives is None:
        return None
    needed *= 1 - _NOISE
    return "yes" if lives[0] >= needed else "no" if lives[1] < needed else "cannot-tell"


def _needed(given: Assumptions, measure: Measure, target: float) -> float:
    """Return the characteristic life in the test that just meets a target."""

    def margin(log_cycles: Array) -> Array:
        return np.asarray(measure.margin(given, math.exp(log_cycles), target))

    low, high = map(math.log, _TEST_LIVES)
    root = float(increasing_root(margin, low, high))
    if root >= high:
        raise InputError(
            f"no test life meets the target for {measure.name}", "Check the target and the field."
        )
    return math.exp(root)


def _demand(question: Question, given: Assumptions, targets: _Targets) -> Demand:
    needed = max(_needed(given, measure, target) for measure, target in targets)
    return Demand(needed, given.test_beta, question.confidence, question.case.test.per_day)


def _plan(question: Question, given: Assumptions, targets: _Targets) -> Plan:
    hardest, target = max(targets, key=lambda pair: _needed(given, *pair))
    return plan_test(
        _demand(question, given, targets),
        max_failed=hardest.failed_at_target(given, target),
        failures=question.failures,
        samples=question.samples,
        deadline_days=question.deadline_days,
    )


def _alternatives(
    question: Question, given: Assumptions, targets: _Targets, laws: Sequence[Law]
) -> Iterator[Alternative]:
    shapes = {(beta, question.test_beta or beta) for beta in (*_OTHER_BETAS, given.beta)}
    shapes.add(_shapes_of_ifit(question))
    in_field = any(measure.unit != "cycles" for measure, _ in targets)
    for other in (
        *(replace(given, beta=beta, test_beta=in_test) for beta, in_test in sorted(shapes)),
        *(replace(given, law=law) for law in laws if law.suits and in_field),
    ):
        demand = _demand(question, other, targets)
        yield Alternative(
            model=other.law.name if other.law else CHAIN,
            beta=other.beta,
            test_beta=other.test_beta,
            recalled=bool(other.law and other.law.recalled),
            needed_test_cycles=demand.eta,
            run=demand.with_samples(question.samples or _USUAL_SAMPLES, 0),
            answer=_answer(question, other, demand.eta),
        )


def _is_outvoted(alternatives: Sequence[Alternative]) -> bool:
    """Tell whether most laws withhold a yes, as they may where the chain flatters leaded parts."""
    answers = [each.answer for each in alternatives if each.model != CHAIN]
    return 2 * answers.count("yes") < len(answers)


def _longer_tests(plan: Plan | None, alternatives: Sequence[Alternative]) -> Iterator[Notice]:
    needs = [each.needed_test_cycles for each in alternatives if each.model != CHAIN]
    if plan and needs and (usual := median(needs)) > _MUCH_LONGER * plan.characteristic_cycles:
        yield Notice(
            "hopeful-chain",
            "Here iFIT is among the most hopeful laws: by their median, the part needs a "
            f"characteristic life of {usual:,.0f} cycles. Plan on one of the others.",
        )


def _shapes_of_ifit(question: Question) -> tuple[float, float]:
    return question.case.method.category.beta, question.test_beta or DEFAULT_TEST_BETA


def _notices(
    question: Question, verdict: Answer | None, alternatives: Sequence[Alternative]
) -> Iterator[Notice]:
    shapes = _shapes_of_ifit(question)
    doubts = [each for each in alternatives if verdict == "yes" and each.answer != "yes"]
    if any(each.model == CHAIN and (each.beta, each.test_beta) == shapes for each in doubts):
        yield Notice(
            "beta-decides",
            f"At beta {shapes[0]:g}, which iFIT takes for the field, the answer is not yes.",
        )
    if models := [each.model for each in doubts if each.model != CHAIN]:
        yield Notice("model-decides", f"By {', '.join(models)}, the answer is not yes.")
    if question.result and not question.result.is_bound:
        yield Notice(
            "exact-life",
            "The characteristic life is taken as exact. For an answer with confidence, give its "
            'lower bound, which "solderrel fit" finds.',
        )
    test = question.case.test
    if test.swing > _FASTEST_RAMP * test.ramp * (1 + _NOISE):
        yield Notice(
            "fast-ramp",
            f"The test leaves {test.ramp / MINUTE:.3g} min for each ramp of {test.swing:.3g} K. "
            "That is over IPC-9701's 20 K/min (recalled, not verified): check that your chamber "
            "and boards keep up.",
        )
