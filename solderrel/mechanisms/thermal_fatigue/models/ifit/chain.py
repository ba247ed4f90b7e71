"""Särkkä's chain from a test life to a field life, with each factor on the way."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from solderrel.arrays import Array
from solderrel.design.inputs import Inputs, ShownInput
from solderrel.design.keys import KEYS
from solderrel.design.load import Load
from solderrel.engine.shown import Range
from solderrel.engine.test_to_field import carried_range
from solderrel.mechanisms.thermal_fatigue.acceleration_laws import (
    Law,
    check_conditions,
    cycle_of,
    cycles_of,
)
from solderrel.mechanisms.thermal_fatigue.models.ifit.method import Method, check_solid
from solderrel.notices import Notice
from solderrel.physics import ifit
from solderrel.physics.board_severity import REFERENCE_BOARD, Laminate, severity_against
from solderrel.stats.system import LifeDistribution, miner_sum
from solderrel.units import DAYS_PER_YEAR

CHAIN = "iFIT"
"""What results call the chain, where they name a model."""
PESSIMISTIC_BELOW = 30.0
"""Below this swing [K] the thesis's law errs on the safe side, so its range grows no wider."""


@dataclass(frozen=True)
class LoadLife:
    """The part's characteristic life under one load alone, on the reference board."""

    name: str
    characteristic_cycles: float
    characteristic_years: float | None
    damage_share: float


@dataclass(frozen=True)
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
    loads: tuple[LoadLife, ...]
    range_factors: Range = field(repr=False)


@dataclass(frozen=True)
class Case:
    """One kind of part, its test and its service: all that the chain needs but the test life."""

    method: Method
    test: Load
    environment: tuple[Load, ...]
    extra: tuple[Load, ...] = ()
    """Cycles that the design adds to those of the environment."""
    test_board: Laminate = REFERENCE_BOARD
    product_board: Laminate = REFERENCE_BOARD
    environment_name: str = ""
    inputs: Inputs = field(default_factory=dict)
    """For reports: the part keys behind the case, each with its origin."""
    notices: tuple[Notice, ...] = ()

    def __post_init__(self) -> None:
        check_conditions(self.test, self.environment)
        check_solid(self.method.solder, (self.test, *self.loads))

    @property
    def loads(self) -> tuple[Load, ...]:
        return self.environment + self.extra

    def shown_inputs(self) -> dict[str, ShownInput]:
        """Return the inputs as results give them."""
        return {key: KEYS[key].show(self.inputs[key]) for key in KEYS if key in self.inputs}

    def reference_cycles(self, test_cycles: float) -> float:
        """Return the life that the part would have shown in the reference test, on its board."""
        cycles = test_cycles * self._test_board_severity
        test, reference = cycle_of(self.test), cycle_of(self.method.reference_test)
        kind = self.method.kind
        if self.method.category.leaded:
            # Equation 35 has the swing exponent of leadless joints; that of leaded ones is double.
            return float(ifit.carried_cycles(cycles, known=test, wanted=reference, kind=kind))
        milder = ifit.stress_dependent_factor(
            known=reference, wanted=test, ductility=kind.ductility
        )
        return cycles / float(milder)

    def wear(self, test_cycles: float, *, beta: float, law: Law | None = None) -> LifeDistribution:
        """Return how the part fails over the years: by the chain, or by another law."""
        if law:
            on_product = test_cycles * severity_against(self.test_board, self.product_board)
            lives = on_product * law.factors(self.test, self.loads, on_product)
        else:
            reference_cycles = self.reference_cycles(test_cycles)
            lives = self._lives(reference_cycles, self._cycles) * self._board_factor
        return self._wear(lives, beta)

    def chain(self, test_cycles: float) -> Chain:
        """Return the steps whose product is the characteristic life in years."""
        reference_cycles = self.reference_cycles(test_cycles)
        lives = self._lives(reference_cycles, self._cycles)
        rates = self._per_year / lives
        reference_field = self.method.reference_environment
        reference_years = float(self._lives(reference_cycles, cycle_of(reference_field))) / (
            reference_field.per_day * DAYS_PER_YEAR
        )
        environment_years = 1 / float(rates[: len(self.environment)].sum())
        years = float(self._wear(lives * self._board_factor, 1.0).time_to_damage(1.0)[0])
        damage = rates * years + self._once / lives
        shares = damage / damage.sum()
        swings = np.maximum(self._cycles.swing, PESSIMISTIC_BELOW)
        ratios = self._lives(reference_cycles, self._cycles._replace(swing=swings)) / test_cycles
        factors = carried_range(life_ratio=ratios, swing=swings, test_swing=self.test.swing)
        test_cycles_a_year = test_cycles * float(rates.sum()) / self._board_factor
        return Chain(
            test_cycle_severity=reference_cycles / test_cycles / self._test_board_severity,
            test_board_severity=self._test_board_severity,
            reference_cycles=reference_cycles,
            reference_years=reference_years,
            environment_factor=environment_years / reference_years,
            design_factor=years / self._board_factor / environment_years,
            board_factor=self._board_factor,
            cycles_factor=float(self._per_year.sum()) / test_cycles_a_year,
            time_factor=self.test.per_day * DAYS_PER_YEAR / test_cycles_a_year,
            range_factors=Range(*(float(1 / miner_sum(shares, end)) for end in factors)),
            loads=tuple(
                LoadLife(load.name, float(life), float(1 / rate) if rate else None, float(share))
                for load, life, rate, share in zip(self.loads, lives, rates, shares, strict=True)
            ),
        )

    def _wear(self, lives: Array, beta: float) -> LifeDistribution:
        return LifeDistribution(
            rate=np.atleast_1d(miner_sum(self._per_year, lives)),
            initial_damage=float(miner_sum(self._once, lives)),
            beta=beta,
        )

    def _lives(self, reference_cycles: float, wanted: ifit.Cycle) -> Array:
        return ifit.carried_cycles(
            reference_cycles,
            known=cycle_of(self.method.reference_test),
            wanted=wanted,
            kind=self.method.kind,
        )

    @cached_property
    def _test_board_severity(self) -> float:
        return severity_against(self.test_board, REFERENCE_BOARD)

    @cached_property
    def _board_factor(self) -> float:
        return severity_against(REFERENCE_BOARD, self.product_board)

    @cached_property
    def _cycles(self) -> ifit.Cycle:
        return cycles_of(self.loads)

    @cached_property
    def _per_year(self) -> Array:
        return np.array([load.per_day * DAYS_PER_YEAR for load in self.loads])

    @cached_property
    def _once(self) -> Array:
        return np.array([load.count for load in self.loads])
