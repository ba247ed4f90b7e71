"""The slow checks of the finite elements: python benchmarks/fe_verify.py [CHECK...]

The checks are yang, hsieh, partial-die, chips and land-mesh.
They take about 20 minutes of processor time, and partial-die needs CalculiX.
Exit code 1 is a miss. The bare die is a known one: see docs/models/fe.md.
"""

import csv
import sys
from dataclasses import replace

import numpy as np
from fe_cases import hsieh, small_plastic, yang
from fe_land_cases import checked_chip, checked_chips
from fe_speed import against_calculix
from harness import ROOT, Figure
from land_grid import CHAMBER, problem_of

from solderrel.fe.lands.problem import LandResolution
from solderrel.fe.lands.solution import mesh_errors, solve_lands
from solderrel.fe.meshed_solder import WHOLE_JOINT
from solderrel.fe.solution import solve
from solderrel.units import MPA

YANG_EXPONENTS = {"pitch_mm": 1.89, "ball_diameter_mm": -1.77, "size_mm": 1.28}


def published(name, *columns):
    with (ROOT / "tests/published/data" / name).open(encoding="utf-8") as file:
        rows = list(csv.DictReader(line for line in file if not line.startswith("#")))
    return [np.array([float(row[column]) for row in rows]) for column in columns]


def yang_cases():
    *variables, rows, printed = published(
        "yang-fe-cases.csv", *YANG_EXPONENTS, "array_n_inferred", "printed_fe_dW_MPa"
    )
    designs = zip(variables[0], variables[1], rows.astype(int), strict=True)
    ours = np.array([solve(yang(*one)).replay.energies[WHOLE_JOINT] / MPA for one in designs])
    terms = np.column_stack([*np.log(variables), np.ones(len(ours))])
    exponents = np.linalg.lstsq(terms, np.log(ours))[0][:3]
    for (name, theirs), found in zip(YANG_EXPONENTS.items(), exponents, strict=True):
        detail = f"{found:.2f} against {theirs}"
        yield Figure(f"Yang: gap in exponent of {name}", abs(found - theirs), None, 0.35, detail)
    ratios = np.log(ours / printed)
    detail = f"{len(ours)} cases, at {np.exp(ratios.mean()):.2f} times the paper's energies"
    yield Figure("Yang: scatter of ln(energy)", ratios.std(ddof=1), None, 0.12, detail)


def hsieh_vehicles():
    lives, printed = published("hsieh-measured-lives.csv", "measured_eta", "printed_fe_dW_MPa")
    ours = np.array([solve(hsieh(vehicle)).energy / MPA for vehicle in (1, 2, 3, 4)])
    misplaced = np.sum(np.argsort(ours) != np.argsort(-lives))
    detail = f"{ours.round(3)} MPa; the paper's are {(printed / ours).round(1)} times that"
    yield Figure("Hsieh: vehicles out of order", misplaced, None, 0, detail)
    law = np.polyfit(np.log(ours), np.log(lives), 1)
    errors = np.exp(np.polyval(law, np.log(ours))) / lives - 1
    detail = f"{errors.round(3)}, with life as energy to the {law[0]:.2f}"
    yield Figure("Hsieh: largest error of refitted life", np.abs(errors).max(), None, 0.15, detail)


def partial_dies():
    for name, moulded in (("moulded", True), ("bare", False)):
        errors, _, _ = against_calculix(small_plastic(moulded=moulded))
        title = f"Partial die, {name}: largest error against CalculiX"
        yield Figure(title, np.abs(errors).max(), None, 0.05, str(errors.round(3)))


def chips():
    for name, row in checked_chips().items():
        solution = solve_lands(checked_chip(row))
        under = solution.energy / MPA / row["w_under_mpa"] - 1
        path = solution.path_energy / MPA / row["w_path_mpa"] - 1
        detail = f"under {under:+.1%}, crack's path {path:+.1%}"
        yield Figure(f"Chip {name}: error under the termination", abs(under), None, 0.07, detail)


def land_meshes():
    usual = LandResolution()
    finer = replace(
        usual, fine_size=usual.fine_size / 2, coarse_size=usual.coarse_size / 2, gap_elements=4
    )
    for keys in (
        {"family": "chip", "body": "1.6 x 0.8 mm"},
        {"family": "lccc", "body": "3.2 x 2.5 mm", "joints": "4", "thickness": "0.6 mm"},
        {"family": "qfn", "body": "4 mm", "pitch": "0.5 mm", "joints": "24"},
        {"family": "lga", "body": "4.5 mm", "pitch": "0.65 mm", "joints": "36"},
        {"family": "qfn", "body": "3.3 mm", "tab": "2.4 x 1.8 mm"},
    ):
        problem = problem_of(keys, CHAMBER)
        coarse, fine = (solve_lands(problem, each) for each in (usual, finer))
        changes = np.array([coarse.energy / fine.energy, coarse.path_energy / fine.path_energy]) - 1
        title = f"{' '.join(keys.values())}: gap to a mesh twice as fine"
        detail = "under {:+.1%}, crack's path {:+.1%}".format(*changes)
        yield Figure(title, np.abs(changes).max(), None, np.hypot(*mesh_errors(problem)), detail)


CHECKS = {
    "yang": yang_cases,
    "hsieh": hsieh_vehicles,
    "partial-die": partial_dies,
    "chips": chips,
    "land-mesh": land_meshes,
}

if __name__ == "__main__":
    missed = False
    for check in sys.argv[1:] or CHECKS:
        for figure in CHECKS[check]():
            verdict = "met" if figure.met else "MISSED"
            print(f"{figure.name}: {figure.ratio:.3f}, {verdict} ({figure.detail})", flush=True)
            missed |= not figure.met
    sys.exit(missed)
