"""Closed hysteresis loops in one call, against the same code called for one case at a time."""

import numpy as np
from harness import Figure, best_seconds, faster_than

from solderrel.arrays import Array
from solderrel.engine.batches import MAX_CHUNK
from solderrel.physics.hysteresis import Dwell, closed_loop, flow_stress
from solderrel.units import ZERO_CELSIUS

CASES = 100_000
ALONE = 500


def energy(case: Array) -> Array:
    span, slope, hot, cold, hot_time, cold_time = case
    flow = flow_stress(hot)
    return closed_loop(
        span, hot=Dwell(slope, hot, hot_time, flow), cold=Dwell(slope, cold, cold_time, flow)
    ).energy


def measure() -> list[Figure]:
    random = np.random.default_rng(1)
    cases = np.array(
        [
            10 ** random.uniform(-4, 0, CASES),
            10 ** random.uniform(6, 10, CASES),
            ZERO_CELSIUS + random.uniform(40, 125, CASES),
            ZERO_CELSIUS + random.uniform(-55, 25, CASES),
            *10 ** random.uniform(1, 4.5, (2, CASES)),
        ]
    )

    def together() -> Array:
        starts = range(0, CASES, MAX_CHUNK)
        return np.concatenate([energy(cases[:, start : start + MAX_CHUNK]) for start in starts])

    def alone() -> list[Array]:
        return [energy(case) for case in cases.T[:ALONE]]

    np.testing.assert_allclose(together()[:ALONE], alone(), rtol=1e-9)
    own, singly = best_seconds(together, 5), best_seconds(alone, 5) * CASES / ALONE
    run = f"{CASES:,} hysteresis loops of `srs`, in batches"
    return [faster_than(run, own, "one at a time", singly, at_least=100)]
