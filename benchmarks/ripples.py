"""How many small, fast ripples do the damage of a 20 K day? python benchmarks/ripples.py

It sets the default model beside finite elements, and takes about 3 minutes of processor time.
"""

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.keys import KEYS
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.fe.solution import solve
from solderrel.mechanisms.thermal_fatigue.models.fe.model import planned
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.units import MINUTE, ZERO_CELSIUS

ARRAY = {"body": "8 mm", "pitch": "0.8 mm", "joints": 64, "board.thickness": "1.6 mm"}
CERAMIC = ARRAY | {"family": "ceramic-bga"}
PLASTIC = ARRAY | {"family": "plastic-bga", "die": "4.8 mm"}


def cycle(name, cold, hot, dwell, ramp):
    times = dwell * MINUTE, dwell * MINUTE, ramp * MINUTE
    return Load(name, ZERO_CELSIUS + cold, ZERO_CELSIUS + hot, *times, count=1.0, power="off")


DAY = cycle("day", 25, 45, 480, 240)
RIPPLES = (
    cycle("5 K in 4 min, at 35 C", 32.5, 37.5, 1, 1),
    cycle("10 K in 20 min, at 35 C", 30, 40, 5, 5),
    cycle("5 K in 4 min, at 80 C", 77.5, 82.5, 1, 1),
)


def rows(part, solder, ripples):
    stated = part | {"solder": solder, "model": MODEL.name}
    inputs = DEFAULTS | {key: KEYS[key].kind.read(text) for key, text in stated.items()}
    loads = (DAY, *ripples)
    (outcome,) = run_model(MODEL, inputs, Cycles.of(loads), BUILT_IN)
    day_life, *lives = outcome.lives.cycles[0]
    day, *solved = (solve(planned(inputs, load, BUILT_IN)[1]) for load in loads)
    for load, life, each in zip(ripples, lives, solved, strict=True):
        counts = day.energy / each.energy, day.creep_strain / each.creep_strain, life / day_life
        cells = (f"{float(f'{count:.2g}'):,.0f}" for count in counts)
        yield f"| {part['family']}, {solder} | {load.name} | {' | '.join(cells)} |"


if __name__ == "__main__":
    print("| Part | Ripple | By energy | By creep strain | `load-sharing` |\n|---|---|---|---|---|")
    for part, ripples in ((CERAMIC, RIPPLES), (PLASTIC, RIPPLES[:1])):
        for solder in ("SAC305", "SnPb"):
            print(*rows(part, solder, ripples), sep="\n", flush=True)
