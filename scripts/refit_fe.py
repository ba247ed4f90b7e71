"""Refit the life law of ``fe`` to the published tests, and rewrite its file of constants.

A test is simulated again if its geometry, materials, cycle or mesh settings have changed. After
a change to the solver itself, give --all, which takes about 15 minutes of processor time.
"""

import argparse
from dataclasses import asdict

import tomli_w
from refit_load_sharing import rounded

from solderrel.catalog.lookup import BUILT_IN
from solderrel.cli.streams import progress
from solderrel.fe.parallel import solve_all
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe
from solderrel.mechanisms.thermal_fatigue.models.fe.life_law import FILE, SimulatedTest, shipped
from solderrel.mechanisms.thermal_fatigue.models.fe.record import fit
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.units import MM, MPA

HEAD = """\
# Simulated, and fitted to catalog/data/measured-lives.csv, by scripts/refit_fe.py.
# The error is of those tests, each predicted with its source left out of the fit.

"""


def simulated(tests, known):
    planned = {
        test.id: fe.planned(DEFAULTS | test.inputs, test.load, BUILT_IN)[1] for test in tests
    }
    problems = {name: problem for name, problem in planned.items() if problem}
    found = {one.fingerprint: one for one in known}
    stale = [problem for problem in problems.values() if problem.fingerprint not in found]
    with progress("Simulating") as advance:
        for problem, solution in solve_all(stale, progress=advance).items():
            sizes = (solution.energy / MPA, fe.crack_length(problem, solution) / MM)
            found[problem.fingerprint] = SimulatedTest(problem.fingerprint, *map(rounded, sizes))
    return {name: found[problem.fingerprint] for name, problem in problems.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="Simulate every test again.")
    known = () if parser.parse_args().all else shipped().simulated.values()
    tests = read_measured_lives().tests
    text = HEAD + tomli_w.dumps(rounded(asdict(fit(tests, simulated(tests, known)))))
    FILE.write_text(text, encoding="utf-8")
    print(text.partition("[simulated")[0])


if __name__ == "__main__":
    main()
