"""Finite elements against CalculiX with every joint meshed, and the cost of large arrays.

Needs the program `ccx`: calculix-ccx in Debian, or calculix in conda-forge.
"""

import shutil
import sys
from pathlib import Path

import numpy as np
from fe_calculix import solve_in_calculix
from fe_cases import AS_CALCULIX, small_ceramic
from harness import Figure, against_imports, best_seconds, faster_than

from solderrel.fe.solution import solve


def against_calculix(problem):
    """Return the worst joint's errors (package layer, board layer, whole) and both times."""
    full = solve_in_calculix(problem, AS_CALCULIX)
    solutions = []
    seconds = best_seconds(lambda: solutions.append(solve(problem, AS_CALCULIX, steps=full.steps)))
    worst = max(full.energies.values(), key=lambda energies: energies[:2].max())
    return solutions[0].replay.energies / worst - 1, seconds, full.seconds


def ceramic_array(rows, **targets):
    script = (
        f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r}); import fe_cases; "
        f"from solderrel.fe.solution import solve; solve(fe_cases.yang(rows={rows}))"
    )
    run = f"Finite elements of {rows} × {rows} balls"
    return against_imports(run, [sys.executable, "-c", script], **targets)


def measure() -> list[Figure]:
    # Whole commands go first: a child's peak memory starts from that of its parent.
    figures = [ceramic_array(24), ceramic_array(38, most_megabytes=1500)]
    if not shutil.which("ccx"):
        print("CalculiX (ccx) is not installed, so its figures are left out.", file=sys.stderr)
        return figures
    errors, seconds, theirs = against_calculix(small_ceramic())
    return [
        *figures,
        faster_than("Finite elements of 4 × 4 balls", seconds, "CalculiX", theirs, at_least=25),
        Figure("The same", 100 * np.abs(errors).max(), "% off CalculiX at worst", at_most=2),
    ]
