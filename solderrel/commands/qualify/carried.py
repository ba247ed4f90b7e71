"""A tested part in its service, as a function of its characteristic life in the test."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solderrel.design.assembly import Skipped, Target
from solderrel.design.inputs import Input
from solderrel.design.vendor_test import REFERENCE_TEST, USUAL_TEST_CYCLES
from solderrel.engine.assessment import Assessment
from solderrel.engine.cycles import Cycles
from solderrel.engine.distribution import shape_of
from solderrel.engine.mechanism import Design
from solderrel.engine.service import Service
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.by_law import ifit_case
from solderrel.mechanisms.thermal_fatigue.models.ifit.chain import Case
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import IFIT
from solderrel.mechanisms.thermal_fatigue.subject import as_built_in_test, with_test_life


@frozen
class CarriedTest:
    board: Assessment
    """Of one design alone, with the usual life in its test."""

    @property
    def design(self) -> Design:
        return self.board.designs[0]

    @cached_property
    def law(self) -> str:
        return self.board.working(0).law or ""

    @property
    def beta(self) -> float:
        return shape_of(self.design.inputs)

    @property
    def test_beta(self) -> float:
        return self.design.inputs["test.beta"].value

    def with_shapes(self, beta: float, test_beta: float) -> "CarriedTest":
        """Return the part with other Weibull shapes in the field and in the test."""
        inputs = {**self.design.inputs, "beta": Input(beta), "test.beta": Input(test_beta)}
        return CarriedTest(replace(self.board, designs=[replace(self.design, inputs=inputs)]))

    def after(self, test_cycles: float, target: Target | None = None) -> Assessment:
        """Return the part in service, against a target, had its test shown that life."""
        board = self.board
        if board.working(0).test_exponent == 1:
            board = board.with_lives_times(test_cycles / USUAL_TEST_CYCLES)
        else:
            board = board.changed({0: _with_life(self.design, test_cycles)})
        if target is None:
            return board
        assembly = replace(board.service.assembly, target=target)
        return replace(board, service=replace(board.service, assembly=assembly))

    def reference_cycles(self, test_cycles: float) -> float:
        """Return the life that the part would have shown in the reference test."""
        if self.law == IFIT:
            return self._case.reference_cycles(test_cycles)
        life, exponent = self._in_reference_test
        return life * (test_cycles / USUAL_TEST_CYCLES) ** exponent

    @cached_property
    def _case(self) -> Case:
        service = self.board.service
        return ifit_case(self.design.inputs, service.cycles, service.catalog)

    @cached_property
    def _in_reference_test(self) -> tuple[float, float]:
        catalog, design = self.board.service.catalog, self.design
        cycles = Cycles.of(catalog.entry("test", REFERENCE_TEST).profile().loads)
        (outcome,) = design.mechanism.lives(
            as_built_in_test(design.inputs), cycles, catalog, 1, None
        )
        lives = outcome.lives
        return (lives.cycles.item(), lives.test_exponent) if lives else (np.nan, 1.0)


def least_accelerated(
    service: Service, designs: Sequence[Design]
) -> tuple[CarriedTest | None, list[Skipped]]:
    """Return the design to which one life in the test is worth least, and those that have no life.

    A test of a board does not show which part would have failed next, so that one must stand for
    all.
    """
    board = Assessment.of(service, [_with_life(each, USUAL_TEST_CYCLES) for each in designs])
    skipped = [
        Skipped(site.ref, "unassessed", next(iter(reasons)))
        for place, design in enumerate(designs)
        if (reasons := board.damage.refusals(place))
        for site in design.sites
    ]
    damages = board.damage.by(service.horizon)[0]
    if np.isnan(damages).all():
        return None, skipped
    worst = board.of_designs([int(np.nanargmax(damages))])
    alone = replace(worst.designs[0], sites=worst.designs[0].sites[:1])
    return CarriedTest(replace(worst, designs=[alone])), skipped


def _with_life(design: Design, test_cycles: float) -> Design:
    return replace(design, inputs=with_test_life(design.inputs, test_cycles))
