"""A 100 x 100 sweep against the same points, each as a run of the model on its own."""

from dataclasses import replace

import numpy as np
from harness import ROOT, Figure, best_seconds, faster_than

from solderrel.catalog.lookup import BUILT_IN
from solderrel.commands.sweep.analysis import sweep
from solderrel.commands.sweep.axis import read_axis
from solderrel.design.board import Board
from solderrel.design.inputs import Input
from solderrel.design.overrides import with_inputs
from solderrel.mechanisms.thermal_fatigue.parts import characteristic_cycles
from solderrel.readers.assembly import read_assembly

POINTS = 100


def measure() -> list[Figure]:
    assembly = read_assembly(ROOT / "examples/controller.toml", BUILT_IN)
    part = assembly.part("U1")
    dies, boards = (
        read_axis(text, POINTS) for text in ("die=3..15 mm", "board.thickness=0.8..3.2 mm")
    )
    lives = {}

    def at_once() -> None:
        result = sweep(assembly, [dies, boards], ref=part.ref)
        lives["at once"] = result.points.outcomes.characteristic_cycles

    def one_at_a_time() -> None:
        lives["singly"] = [
            characteristic_cycles(
                replace(assembly, board=Board({"thickness": Input(thickness)})),
                with_inputs(part, {"die": Input((die, die))}),
                assembly.loads,
            ).item()
            for die in dies.values
            for thickness in boards.values
        ]

    own, baseline = best_seconds(at_once), best_seconds(one_at_a_time, 1)
    np.testing.assert_allclose(lives["at once"], lives["singly"], rtol=1e-8)
    run = f"`sweep` over {POINTS} × {POINTS} points, with its limits"
    return [faster_than(run, own, "one point at a time", baseline, at_least=30)]
