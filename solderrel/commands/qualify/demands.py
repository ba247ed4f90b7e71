"""What the targets demand of a test, and whether its result gives that, law by law."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from statistics import median

from solderrel.commands.qualify.carried import CarriedTest, least_accelerated
from solderrel.commands.qualify.chamber_plan import Demand, Plan, plan_test
from solderrel.commands.qualify.inquiry import Inquiry
from solderrel.commands.qualify.measures import Measure, seven_measures, time_to_fraction
from solderrel.commands.qualify.result import Alternative, Answer, Judged
from solderrel.design.inputs import Input
from solderrel.design.vendor_test import DEFAULT_TEST_BETA
from solderrel.engine.verdict import Dispute
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import CLASSIC_LAW, Law, laws_for
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import CHAIN
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT, category_of
from solderrel.mechanisms.thermal_fatigue.subject import as_built_in_test
from solderrel.notices import Notice

CUSTOMARY_CYCLES = 1000.0
"""The IPC-9701 requirement, of which the first two measures are two readings."""
_USUAL_SAMPLES = 32
_OTHER_BETAS, _OTHER_BETAS_OF_IFIT = (2.0, 4.0, 8.0), (4.0, 8.0, 12.0)
_MUCH_LONGER = 1.2
_NOISE = 1e-9


@frozen
class Demands:
    inquiry: Inquiry
    part: CarriedTest

    @cached_property
    def measures(self) -> dict[Measure, float | None]:
        """Each with its target, if it has one."""
        inquiry, target = self.inquiry, self.inquiry.service.target
        seven = seven_measures(warranty_years=inquiry.warranty_years, fit_limit=inquiry.fit_limit)
        measures, required = {each.name: each for each in seven}, dict(inquiry.required)
        if target.years:
            main = time_to_fraction(target.max_failed.value)
            measures.setdefault(main.name, main)
            required[main.name] = max(target.years, required.get(main.name, 0.0))
        return {measure: required.get(name) for name, measure in measures.items()}

    @cached_property
    def _targets(self) -> dict[Measure, float]:
        return {measure: target for measure, target in self.measures.items() if target}

    @cached_property
    def judged(self) -> tuple[Judged, ...]:
        """Each measure's value, and the answer for its target."""
        return tuple(self._judge(measure, target) for measure, target in self.measures.items())

    @cached_property
    def needed(self) -> float | None:
        """The characteristic life in the test that meets every target, by the part's law."""
        needs = (each.needed_test_cycles or 0.0 for each in self.judged if each.required)
        return max(needs, default=None)

    @property
    def answer(self) -> Answer | None:
        return self._answer(self.part, self.needed) if self.needed else None

    def bounds(self, part: CarriedTest) -> tuple[float, float] | None:
        """Return the least and the greatest characteristic life that the result allows."""
        if self.inquiry.result is None:
            return None
        result = replace(self.inquiry.result, beta=part.test_beta)
        if result.survived_cycles:
            return result.eta, math.inf
        return result.eta, replace(result, confidence=1 - result.confidence).eta

    @cached_property
    def plan(self) -> Plan | None:
        """Unless a law was asked for, it is no shorter than the classic constants need."""
        inquiry, law, needed = self.inquiry, self.part.law, self.needed
        if not needed:
            return None
        for each in self.alternatives:
            if each.model == CLASSIC_LAW and not inquiry.subject.law:
                needed, law = max((needed, law), (each.needed_test_cycles, CLASSIC_LAW))
        needs = {each.name: each.needed_test_cycles or 0.0 for each in self.judged}
        hardest = max(self._targets, key=lambda measure: needs[measure.name])
        return plan_test(
            self._demand(self.part, needed),
            law=law,
            max_failed=hardest.failed_at_target(self.part, self._targets[hardest]),
            failures=inquiry.failures,
            samples=inquiry.samples,
            deadline_days=inquiry.deadline_days,
        )

    @cached_property
    def alternatives(self) -> tuple[Alternative, ...]:
        """The same question under other Weibull shapes, and then by the other laws."""
        if not self._targets:
            return ()
        own = (self.part.with_shapes(*shapes) for shapes in sorted(self._shapes()))
        recalled = {law.name for law in self.other_laws if law.recalled}
        found = []
        for part in (*own, *self._by_other_laws()):
            needed = max(measure.needed(part, target) for measure, target in self._targets.items())
            found.append(
                Alternative(
                    model=_label(part.law),
                    beta=part.beta,
                    test_beta=part.test_beta,
                    recalled=part.law in recalled,
                    needed_test_cycles=needed,
                    run=self._demand(part, needed).with_samples(
                        self.inquiry.samples or _USUAL_SAMPLES, 0
                    ),
                    answer=self._answer(part, needed),
                )
            )
        return tuple(found)

    @cached_property
    def other_laws(self) -> list[Law]:
        """Those that suit the solder, where a target is in the field."""
        inputs, subject = self.part.design.inputs, self.inquiry.subject
        if all(measure.unit == "cycles" for measure in self._targets):
            return []
        solder = subject.catalog.entry("solder", inputs["solder"].value)
        return [
            law
            for law in laws_for(inputs["family"].value, solder, subject.catalog)
            if law.name != self.part.law
            and (law.suits or (law.name == CLASSIC_LAW and not subject.law))
        ]

    def cautions(self) -> Iterator[Notice]:
        """Say where a yes or a plan would not stand under another assumption."""
        own, others = self._own_and_others
        if self.answer == "yes":
            shapes = self._shapes_of_ifit
            if shapes and any((x.beta, x.test_beta) == shapes and x.answer != "yes" for x in own):
                yield Notice(
                    "beta-decides",
                    f"At beta {shapes[0]:g}, which iFIT takes for the field, the test falls short.",
                )
            if laws := [each.model for each in others if each.answer != "yes"]:
                yield Notice("model-decides", f"By {', '.join(laws)}, the test falls short.")
        if self.plan and others:
            usual = median(each.needed_test_cycles for each in others)
            if usual > _MUCH_LONGER * self.plan.characteristic_cycles:
                yield Notice(
                    "hopeful-chain",
                    f"Here {_label(self.part.law)} is among the most hopeful laws: by their "
                    f"median, the test must show a characteristic life of {usual:,.0f} cycles.",
                )

    def disputes(self) -> Iterator[Dispute]:
        """Yield a doubt if most laws withhold iFIT's yes, as they may for leaded parts."""
        answers = [each.answer for each in self._own_and_others[1]]
        if (
            self.part.law == IFIT
            and self.answer == "yes"
            and 2 * answers.count("yes") < len(answers)
        ):
            yield Dispute(
                "laws-disagree",
                "The targets are met by iFIT, but not by most other laws. A longer test would "
                "settle it.",
            )

    @property
    def _own_and_others(self) -> tuple[Sequence[Alternative], Sequence[Alternative]]:
        own = [each for each in self.alternatives if each.model == _label(self.part.law)]
        return own, self.alternatives[len(own) :]

    @property
    def _shapes_of_ifit(self) -> tuple[float, float] | None:
        if self.part.law != IFIT:
            return None
        beta = category_of(self.part.design.inputs["family"].value).beta
        return beta, self.inquiry.stated.get("test.beta", Input(DEFAULT_TEST_BETA)).value

    def _shapes(self) -> set[tuple[float, float]]:
        part, of_ifit = self.part, self._shapes_of_ifit
        if "failure_free" in part.design.inputs:
            return {(part.beta, part.test_beta)}
        if of_ifit is None:
            return {(beta, part.test_beta) for beta in (*_OTHER_BETAS, part.beta)}
        stated = self.inquiry.stated.get("test.beta")
        betas = (*_OTHER_BETAS_OF_IFIT, part.beta)
        return {of_ifit, *((beta, stated.value if stated else beta) for beta in betas)}

    def _by_other_laws(self) -> Iterator[CarriedTest]:
        """No law sees another solder or build in the test, so each takes it as the product's."""
        names = [law.name for law in self.other_laws]
        inquiry = self.inquiry
        for name in [*names, IFIT] if names and self.part.law != IFIT else names:
            designs = [
                replace(
                    each,
                    inputs=as_built_in_test(each.inputs, keep_board=True) | {"law": Input(name)},
                )
                for each in inquiry.designs
            ]
            part, _ = least_accelerated(inquiry.service, designs)
            if part and part.law == name:
                yield part

    def _judge(self, measure: Measure, stated: float | None) -> Judged:
        target = stated or (CUSTOMARY_CYCLES if measure.unit == "cycles" else None)
        lives = self.bounds(self.part)
        needed = measure.needed(self.part, target) if target else None
        return Judged(
            name=measure.name,
            label=measure.label,
            unit=measure.unit,
            value=measure.value(self.part, lives[0]) if lives else None,
            target=target,
            required=stated is not None,
            needed_test_cycles=needed,
            answer=self._answer(self.part, needed) if needed else None,
        )

    def _answer(self, part: CarriedTest, needed: float) -> Answer | None:
        lives = self.bounds(part)
        if lives is None:
            return None
        needed *= 1 - _NOISE
        return "yes" if lives[0] >= needed else "no" if lives[1] < needed else "cannot-tell"

    def _demand(self, part: CarriedTest, needed: float) -> Demand:
        return Demand(needed, part.test_beta, self.inquiry.confidence, self.inquiry.tests_a_day)


def _label(law: str) -> str:
    return CHAIN if law == IFIT else law
