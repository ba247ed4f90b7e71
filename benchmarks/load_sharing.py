"""The default model's rate against the closed SRS loop, over the same number of part-cycles."""

from dataclasses import replace

import numpy as np
from harness import Figure, best_seconds, rounded

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.inline_conditions import inline_load
from solderrel.design.inputs import Input
from solderrel.engine.cycles import Cycles
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.physics import hysteresis
from solderrel.units import MM, MPA

CASES = 100_000


def measure() -> list[Figure]:
    random = np.random.default_rng(0)
    body = random.uniform(8, 35, CASES) * MM
    hot = random.uniform(320, 398, (CASES, 1))
    cycles = Cycles.of([inline_load("-40..125 C, 24/day")])
    cycles = replace(cycles, board_hot=hot, part_hot=hot)
    stated = {
        "family": "plastic-bga",
        "solder": "SAC305",
        "body": np.outer(body, [1, 1]),
        "die": np.outer(body * random.uniform(0.3, 0.7, CASES), [1, 1]),
        "pitch": random.choice([0.5, 0.8, 1.0], CASES) * MM,
        "board.thickness": random.uniform(0.8, 3.2, CASES) * MM,
    }
    inputs = DEFAULTS | {key: Input(value) for key, value in stated.items()}
    spans, slopes = (
        random.uniform(0.002, 0.08, (CASES, 1)),
        random.uniform(50, 2000, (CASES, 1)) * MPA,
    )

    def default_model() -> None:
        assert all(outcome.lives for outcome in run_model(MODEL, inputs, cycles, BUILT_IN, CASES))

    def closed_loop() -> object:
        flow = hysteresis.flow_stress(hot)
        return hysteresis.closed_loop(
            spans,
            hot=hysteresis.Dwell(slopes, hot, cycles.hot_dwell, flow),
            cold=hysteresis.Dwell(slopes, cycles.cold, cycles.cold_dwell, flow),
        ).energy

    own, loops = best_seconds(default_model), best_seconds(closed_loop)
    run = f"The default model on {CASES:,} ball arrays, from data-sheet inputs to lives"
    meaning = f"times as long as that many bare loops of `srs` ({rounded(loops)} s)"
    return [Figure(run, own / loops, meaning, at_most=20, seconds=own)]
