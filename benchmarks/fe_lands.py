"""Finite elements for lands: a chip and a QFN from the command line, and a QFN against CalculiX."""

import shutil
import sys

import numpy as np
from fe_calculix import solve_lands_in_calculix
from fe_land_cases import AS_CALCULIX, small_qfn
from harness import SOLDERREL, Figure, against_imports, best_seconds, faster_than

from solderrel.fe.lands.mounted import CRACK_PATH, FILLET, UNDER
from solderrel.fe.lands.solution import solve_lands


def against_calculix():
    problem = small_qfn()
    worst = solve_lands(problem, AS_CALCULIX).critical
    full = solve_lands_in_calculix(problem, AS_CALCULIX, worst)
    solutions = []
    seconds = best_seconds(
        lambda: solutions.append(solve_lands(problem, AS_CALCULIX, steps=full.steps))
    )
    lands = [energies for land, energies in full.energies.items() if land.can_fail]
    theirs = max(lands, key=lambda energies: energies[CRACK_PATH])
    errors = (solutions[0].replay.energies / theirs - 1)[[UNDER, FILLET, CRACK_PATH]]
    run = "Finite elements of a QFN-16"
    yield faster_than(run, seconds, "CalculiX", full.seconds, at_least=10)
    yield Figure("The same", 100 * np.abs(errors).max(), "% off CalculiX at worst", at_most=5)


def measure() -> list[Figure]:
    figures = [
        against_imports(
            f"`simulate` on a {name}",
            (*SOLDERREL, "simulate", "examples/lands.toml", "--part", ref),
            at_most=most,
            most_megabytes=1000,
        )
        for name, ref, most in (("2512 chip", "R1", 20), ("QFN-48", "U1", 100))
    ]
    if not shutil.which("ccx"):
        print("CalculiX (ccx) is not installed, so its figures are left out.", file=sys.stderr)
        return figures
    return [*figures, *against_calculix()]
