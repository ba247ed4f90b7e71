"""Finite elements for lands: a chip and a QFN from the command line, and a QFN against CalculiX."""

import shutil
import sys

import numpy as np
from fe_calculix import solve_lands_in_calculix
from fe_land_cases import AS_CALCULIX, small_qfn
from harness import SOLDERREL, Figure, against_imports, best_seconds

from solderrel.fe.lands.mounted import CRACK_PATH, FILLET, UNDER
from solderrel.fe.lands.solution import solve_lands

MOST_MEGABYTES = 1000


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
    yield Figure(
        "simulate QFN-16: largest error against CalculiX",
        float(np.abs(errors).max()),
        at_most=0.05,
        detail="under the land {:+.2%}, fillet {:+.2%}, crack's path {:+.2%}".format(*errors),
    )
    yield Figure(
        "simulate QFN-16: speed over CalculiX",
        full.seconds / seconds,
        at_least=10,
        detail=f"{seconds:.2f} s against {full.seconds:.0f} s",
    )


def measure() -> list[Figure]:
    figures = []
    for name, ref, most in (("2512", "R1", 20), ("QFN-48", "U1", 100)):
        command = [*SOLDERREL, "simulate", "examples/lands.toml", "--part", ref]
        time = against_imports(f"simulate {name}: time over imports", command, most, repeats=2)
        memory = time.peak_megabytes / MOST_MEGABYTES
        title = f"simulate {name}: memory over {MOST_MEGABYTES} MB"
        figures += [time, Figure(title, memory, at_most=1, peak_megabytes=time.peak_megabytes)]
    if not shutil.which("ccx"):
        print("CalculiX (ccx) is not installed, so its figures are left out.", file=sys.stderr)
        return figures
    return [*figures, *against_calculix()]
