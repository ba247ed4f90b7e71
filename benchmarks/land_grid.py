"""A grid of parts on lands, boards and chamber cycles, with the energy that finite elements find.

`land-grid.csv` beside this holds both. A row's role is `reference` for its group's usual part in
each cycle, and `trend` for that part with one thing changed, or for a common package. The rows
`fit` and `check` were drawn at random over the group's usual spans, and those of `check` have no
part in any fit.

Run this file to solve the rows that are new, or whose meshed part has changed.
"""

import csv
import sys
from dataclasses import dataclass
from pathlib import Path

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.inline_conditions import inline_load
from solderrel.design.keys import KEYS
from solderrel.engine.cycles import Cycles
from solderrel.fe.lands.solution import solve_lands
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.units import MPA

CHAMBER = "-40..125 C, 24/day"
FILE = Path(__file__).with_name("land-grid.csv")
_OWN_COLUMNS = ("group", "role", "cycle", "fingerprint", "path_energy_mpa")


def inputs_of(keys):
    """Return a part's and its board's inputs from keys as a file would state them."""
    plain = {"true": True, "false": False}
    stated = {
        key: KEYS[key].kind.read(int(text) if text.isdigit() else plain.get(text, text))
        for key, text in {"solder": "SAC305", **keys}.items()
    }
    return DEFAULTS | BUILT_IN.described(stated)


def problem_of(keys, cycle):
    outcome, problem = fe.planned(inputs_of(keys), inline_load(cycle), BUILT_IN)
    assert problem, outcome.refusal
    return problem


def fast_outcome(keys, cycle=CHAMBER):
    """Assess a part by the default model."""
    (outcome,) = run_model(MODEL, inputs_of(keys), Cycles.of([inline_load(cycle)]), BUILT_IN)
    assert outcome.lives, outcome.refusal
    return outcome


@dataclass
class Case:
    row: dict

    @property
    def keys(self):
        return {key: text for key, text in self.row.items() if text and key not in _OWN_COLUMNS}

    @property
    def problem(self):
        return problem_of(self.keys, self.row["cycle"])


def read_grid():
    with FILE.open(encoding="utf-8", newline="") as file:
        return [Case(row) for row in csv.DictReader(file)]


def solve_stale_rows():
    cases = read_grid()
    for number, case in enumerate(cases, 1):
        problem = case.problem
        if problem.fingerprint == case.row["fingerprint"]:
            continue
        energy = solve_lands(problem).path_energy / MPA
        case.row |= {"fingerprint": problem.fingerprint, "path_energy_mpa": f"{energy:.4g}"}
        print(f"Row {number} of {len(cases)}: {energy:.4g} MPa", file=sys.stderr)
        with FILE.open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(case.row), lineterminator="\n")
            writer.writeheader()
            writer.writerows(each.row for each in cases)


if __name__ == "__main__":
    solve_stale_rows()
