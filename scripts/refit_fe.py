"""Refit the life laws of ``fe`` to the published tests, and rewrite their files of constants.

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
from solderrel.mechanisms.thermal_fatigue.models.fe.land_problem import LAND_FAMILIES
from solderrel.mechanisms.thermal_fatigue.models.fe.life_law import FILES, SimulatedTest, shipped
from solderrel.mechanisms.thermal_fatigue.models.fe.problem import crack_of
from solderrel.mechanisms.thermal_fatigue.models.fe.record import fit
from solderrel.mechanisms.thermal_fatigue.parts import DEFAULTS
from solderrel.readers.measured.lives import read_measured_lives
from solderrel.units import MM, MPA

HEAD = """\
# Simulated, and fitted to catalog/data/measured-lives.csv, by scripts/refit_fe.py.
# The error is of those tests, each predicted with its source left out of the fit.

"""


def simulated(tests, known, jobs):
    planned = {
        test.id: fe.planned(DEFAULTS | test.inputs, test.load, BUILT_IN)[1] for test in tests
    }
    problems = {name: problem for name, problem in planned.items() if problem}
    found = {one.fingerprint: one for one in known}
    stale = [problem for problem in problems.values() if problem.fingerprint not in found]
    with progress("Simulating") as advance:
        for problem, solution in solve_all(stale, jobs=jobs, progress=advance).items():
            energy, length = crack_of(problem, solution)
            sizes = (energy / MPA, length / MM)
            found[problem.fingerprint] = SimulatedTest(problem.fingerprint, *map(rounded, sizes))
    return {name: found[problem.fingerprint] for name, problem in problems.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="Simulate every test again.")
    parser.add_argument("--jobs", type=int, help="Processes at once.")
    options = parser.parse_args()
    for joints, file in FILES.items():
        known = () if options.all else shipped(joints).simulated.values()
        tests = [
            test
            for test in read_measured_lives().tests
            if (test.family in LAND_FAMILIES) == (joints == "lands")
        ]
        fitted = fit(tests, simulated(tests, known, options.jobs), joints)
        text = HEAD + tomli_w.dumps(rounded(asdict(fitted)))
        file.write_text(text, encoding="utf-8")
        print(text.partition("[simulated")[0])


if __name__ == "__main__":
    main()
