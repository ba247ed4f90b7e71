"""How many samples, cycles and days does a test need to demonstrate a life?"""

import math
from collections.abc import Sequence
from dataclasses import field

from solderrel.frozen import frozen
from solderrel.stats import weibull
from solderrel.stats.demonstration import cycles_needed, round_up, samples_needed

SAMPLE_SIZES = (5, 10, 16, 22, 32, 45, 77)


@frozen
class ChamberRun:
    """A test that passes if at most ``failures`` of its samples fail within its cycles."""

    samples: int
    failures: int
    cycles: int
    days: int


@frozen
class Plan:
    """Tests that each demonstrate ``characteristic_cycles``. No count is rounded down."""

    characteristic_cycles: float = field(repr=False)
    confidence: float = field(repr=False)
    law: str
    """The one that asks for that life."""
    reliability: float
    one_life_cycles: float
    """The test cycles at which a part that just meets the target has that reliability."""
    one_life: tuple[ChamberRun, ...]
    deadline_days: float | None
    by_deadline: tuple[ChamberRun, ...]
    by_samples: tuple[ChamberRun, ...]


@frozen
class Demand:
    """A characteristic life to demonstrate, in a chamber that runs ``per_day`` cycles a day."""

    eta: float
    beta: float
    confidence: float
    per_day: float

    def with_samples(self, samples: int, failures: int) -> ChamberRun | None:
        """Return the shortest test of that many samples."""
        cycles = cycles_needed(
            self.eta, beta=self.beta, samples=samples, failures=failures, confidence=self.confidence
        )
        return None if cycles is None else self._run(samples, failures, cycles)

    def with_cycles(self, cycles: float, failures: int) -> ChamberRun | None:
        """Return the smallest test of that length."""
        hazard = float(weibull.cumulative_hazard(cycles, eta=self.eta, beta=self.beta))
        samples = samples_needed(hazard, failures=failures, confidence=self.confidence)
        return None if samples is None else self._run(samples, failures, round_up(cycles))

    def _run(self, samples: int, failures: int, cycles: int) -> ChamberRun:
        return ChamberRun(samples, failures, cycles, round_up(cycles / self.per_day))


def plan_test(
    demand: Demand,
    *,
    law: str,
    max_failed: float,
    failures: Sequence[int],
    samples: int | None = None,
    deadline_days: float | None = None,
) -> Plan:
    """Return the tests that last one life, that end by a deadline, and that use set samples."""
    one_life = float(weibull.time_to_fraction(max_failed, eta=demand.eta, beta=demand.beta))
    sizes = sorted({*SAMPLE_SIZES, *([samples] if samples else [])})

    def lasting(cycles: float) -> tuple[ChamberRun, ...]:
        return tuple(filter(None, (demand.with_cycles(cycles, allowed) for allowed in failures)))

    runs = (demand.with_samples(size, allowed) for size in sizes for allowed in failures)
    return Plan(
        characteristic_cycles=demand.eta,
        confidence=demand.confidence,
        law=law,
        reliability=1 - max_failed,
        one_life_cycles=one_life,
        one_life=lasting(one_life),
        deadline_days=deadline_days,
        by_deadline=lasting(math.floor(deadline_days * demand.per_day)) if deadline_days else (),
        by_samples=tuple(filter(None, runs)),
    )
