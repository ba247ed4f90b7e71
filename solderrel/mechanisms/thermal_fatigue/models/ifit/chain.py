"""Särkkä's chain from a test life to a field life, with each factor on the way."""

from collections.abc import Sequence
from dataclasses import field, replace
from functools import cached_property

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.engine.damage import Damage
from solderrel.engine.error_bands import LifeError
from solderrel.engine.shown import Range
from solderrel.engine.test_to_field import acceleration_factors
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import as_laws_see, cycle_of
from solderrel.mechanisms.thermal_fatigue.field_laws import carried_range
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import Method
from solderrel.physics import ifit
from solderrel.physics.board_severity import REFERENCE_BOARD, Laminate, severity_against
from solderrel.units import DAYS_PER_YEAR

CHAIN = "iFIT"
"""What results call the chain, where they name a model."""
PESSIMISTIC_BELOW = 30.0
"""Below this swing [K] the thesis's law errs on the safe side, so its range grows no wider."""


@frozen
class ChainLoadLife:
    """The part's characteristic life under one load alone, on the reference board."""

    name: str
    characteristic_cycles: float
    characteristic_years: float | None
    damage_share: float


@frozen
class Chain:
    """A severity shortens life as it grows; a factor lengthens it."""

    test_cycle_severity: float
    test_board_severity: float
    reference_cycles: float
    reference_years: float
    environment_factor: float
    design_factor: float
    board_factor: float
    cycles_factor: float
    time_factor: float
    """Field over test for equal damage, with both boards and the repeating loads."""
    loads: tuple[ChainLoadLife, ...]
    range_factors: Range = field(repr=False)


@frozen
class Case:
    """One kind of part, its test and its service: all that the chain needs but the test life."""

    method: Method
    test: Load
    service: Cycles
    test_board: Laminate = REFERENCE_BOARD
    product_board: Laminate = REFERENCE_BOARD
    extras: Sequence[int] = ()
    """The places of the loads that the design adds to the environment's."""

    def reference_cycles(self, test_cycles: float) -> float:
        """Return the life that the part would have shown in the reference test, on its board."""
        cycles = test_cycles * self._test_board_severity
        test, reference = self._test_and_reference
        kind = self.method.kind
        if self.method.category.leaded:
            # Equation 35 has the swing exponent of leadless joints; that of leaded ones is double.
            return float(ifit.carried_cycles(cycles, known=test, wanted=reference, kind=kind))
        milder = ifit.stress_dependent_factor(
            known=reference, wanted=test, ductility=kind.ductility
        )
        return cycles / float(milder)

    def lives(self, test_cycles: float) -> Array:
        """Return the characteristic cycles on the product's board, by case and load."""
        return self._on_reference_board(test_cycles, self._cycles) * self._board_factor

    def range_ends(self, test_cycles: float) -> tuple[Array, Array]:
        """Return the low and high factors on those lives."""
        swings = np.maximum(self._cycles.swing, PESSIMISTIC_BELOW)
        lives = self._on_reference_board(test_cycles, self._cycles._replace(swing=swings))
        ratios = lives / test_cycles
        return carried_range(life_ratio=ratios, swing=swings, test_swing=self.test.swing)

    def damage(self, test_cycles: float) -> Damage:
        """Return the damage of the part alone."""
        lives = self.lives(test_cycles)[None]
        return Damage.under(self.service, lives, LifeError(*self.range_ends(test_cycles)))

    def chain(self, test_cycles: float) -> Chain:
        """Return the steps whose product is the characteristic life in years."""
        reference_cycles, damage = self.reference_cycles(test_cycles), self.damage(test_cycles)
        board_factor, reference_field = float(self._board_factor), self.method.reference_environment
        reference_life = self._on_reference_board(test_cycles, self._reference_field)
        reference_years = float(reference_life) / (reference_field.per_day * DAYS_PER_YEAR)
        on_reference = damage.with_lives_times(1 / board_factor)
        lives, rates = on_reference.lives.ravel(), on_reference.yearly.ravel()
        is_extra = np.isin(np.arange(len(rates)), self.extras)
        environment = replace(damage, yearly=damage.yearly * ~is_extra, once=0 * damage.once)
        environment_years, years = (
            each.growth.time_to_damage(1.0).item() for each in (environment, damage)
        )
        factors = acceleration_factors(self.service, damage.lives / test_cycles, self.test.per_day)
        shares, used = damage.shares(None).ravel(), self.service.columns_of(0)
        return Chain(
            test_cycle_severity=reference_cycles / test_cycles / self._test_board_severity,
            test_board_severity=self._test_board_severity,
            reference_cycles=reference_cycles,
            reference_years=reference_years,
            environment_factor=environment_years / board_factor / reference_years,
            design_factor=years / environment_years,
            board_factor=board_factor,
            cycles_factor=factors[0],
            time_factor=factors[1],
            range_factors=Range(*(end.item() for end in damage.error(None).ends())),
            loads=tuple(
                ChainLoadLife(name, float(life), float(1 / rate) if rate else None, float(share))
                for name, life, rate, share in zip(
                    self.service.names_of(0), lives[used], rates[used], shares[used], strict=True
                )
            ),
        )

    def _on_reference_board(self, test_cycles: float, wanted: ifit.IfitCycle) -> Array:
        return ifit.carried_cycles(
            self.reference_cycles(test_cycles),
            known=self._test_and_reference[1],
            wanted=wanted,
            kind=self.method.kind,
        )

    @cached_property
    def _test_and_reference(self) -> tuple[ifit.IfitCycle, ifit.IfitCycle]:
        return cycle_of(self.test), cycle_of(self.method.reference_test)

    @cached_property
    def _reference_field(self) -> ifit.IfitCycle:
        return cycle_of(self.method.reference_environment)

    @cached_property
    def _test_board_severity(self) -> float:
        return float(severity_against(self.test_board, REFERENCE_BOARD))

    @cached_property
    def _board_factor(self) -> Real:
        return severity_against(REFERENCE_BOARD, self.product_board)

    @cached_property
    def _cycles(self) -> ifit.IfitCycle:
        return as_laws_see(self.service)
