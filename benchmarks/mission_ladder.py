"""Parts counted on the ladder of rises, against each counted alone with its every cycle judged."""

from dataclasses import replace

import numpy as np
from boards import WEATHER
from harness import Figure

import solderrel
from solderrel.design.heating import RISES
from solderrel.engine.counting.log_cycles import count_repeating
from solderrel.engine.cycles import Cycles
from solderrel.engine.damage import damage_of
from solderrel.engine.mission import part_cycles
from solderrel.units import DAY

PARTS = ({"package": "2512", "kind": "metal-shunt"}, {"package": "0603"}, {"package": "QFN-32"})
PARTS += ({"package": "2512"}, {"package": "SOIC-8"})
PHASES = (
    {"power": "sun"},
    {"power": "07:00..19:00"},
    {"power": "19:00..06:00", "enclosure": {"rise": "8 K", "sun_rise": "20 K", "lag": "30 min"}},
    {"power": ["06:00..06:30", "18:00..18:30"]},
    {"power": "23:00..04:00", "enclosure": {"lag": "0 min"}},
)
BOARDS = {
    "of which a third are hotter than their board": (120, 1 / 3),
    "nearly all hotter than their board": (120, 5 / 6),
}
"""The parts on each, and the share that leads. Only the second has too many to count alone."""


def errors_under(
    phase: dict, count: int, leading: float, random: np.random.Generator
) -> list[float]:
    """Return the share by which each part's damage is off, at rises of 1 to 80 K."""
    rises = np.exp(random.uniform(0, np.log(80), count))
    shares = np.minimum(random.uniform(0, 1 / leading, count), 1)
    parts = [
        PARTS[n % len(PARTS)]
        | {"ref": f"P{n}", "temperature_rise": f"{rise} K", "board_rise": f"{rise * share} K"}
        for n, (rise, share) in enumerate(zip(rises, shares, strict=True))
    ]
    board = solderrel.predict({"phase": [{"log": WEATHER, **phase}], "part": parts}).assessment
    service = board.service
    history, errors = part_cycles(service.assembly.phases[0]).history, []
    for design, rate in zip(board.designs, board.damage.rate[0], strict=True):
        own = dict(
            zip(
                ("part_rise", "board_rise"),
                (design.inputs[key].value for key in RISES),
                strict=True,
            )
        )
        found = count_repeating(history.times, history.joint(**own), history.period).cycles
        arrays = {name: getattr(found, name) for name in ("hot_dwell", "cold_dwell", "ramp")}
        arrays["per_day"] = found.count * DAY / history.period
        for name, kelvin in (
            ("board", history.board(own["board_rise"])),
            ("part", history.part(**own)),
        ):
            arrays[f"{name}_cold"] = kelvin[found.cold_sample]
            arrays[f"{name}_hot"] = kelvin[found.hot_sample]
        cycles = Cycles.of(service.assembly.loads[:1] * found.count.size)
        cycles = replace(cycles, **{name: each[None] for name, each in arrays.items()})
        unheated = {key: given for key, given in design.inputs.items() if key not in RISES}
        alone = damage_of(replace(service, cycles=cycles), [replace(design, inputs=unheated)])
        errors.append(rate / alone.rate.item() - 1)
    return errors


def measure() -> list[Figure]:
    if not WEATHER.exists():
        return []
    random, figures = np.random.default_rng(2024), []
    for words, board in BOARDS.items():
        errors = np.abs([errors_under(phase, *board, random) for phase in PHASES]).ravel()
        run = f"{errors.size} parts against each counted alone, on boards of {board[0]}, {words}"
        meaning = f"% within 3 % ({errors.mean():.1%} off on average, {errors.max():.1%} at most)"
        figures.append(Figure(run, 100 * np.mean(errors <= 0.03), meaning, at_least=100))
    return figures
