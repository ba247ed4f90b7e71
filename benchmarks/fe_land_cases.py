"""Parts on lands that the finite-element tests and benchmarks share."""

import csv
from dataclasses import replace

from fe_cases import NORTON_SOLDER, PLAIN_BOARD, cycle
from harness import ROOT
from land_grid import CHAMBER, problem_of

from solderrel.fe.lands.problem import LandResolution, centred
from solderrel.units import MM

LIGHT = LandResolution(fine_size=0.07 * MM, growth=3, ramp_steps=6, dwell_steps=4, most_cycles=1)
"""Coarse enough to mesh every joint of a small part in a general-purpose program."""
AS_CALCULIX = replace(LIGHT, mean_dilatation=False, second_order=False)


def checked_chips():
    """Return the rows, by name, of an independent program's results for chip resistors."""
    with (ROOT / "tests/published/data/lands-checks.csv").open(encoding="utf-8") as file:
        rows = csv.DictReader(line for line in file if not line.startswith("#"))
        return {row.pop("case"): {key: float(text) for key, text in row.items()} for row in rows}


def keys_of_chip(row):
    """Describe one of them by the keys that a user has."""
    keys = {
        "thickness": "height_mm",
        "joint.length": "termination_mm",
        "joint.standoff": "standoff_mm",
        "fillet.length": "toe_mm",
        "fillet.height": "fillet_height_mm",
        "board.thickness": "board_mm",
    }
    stated = {key: f"{row[column]} mm" for key, column in keys.items()}
    body = f"{row['length_mm']} x {row['width_mm']} mm"
    return {"family": "chip", "body": body, **stated}


def checked_chip(row):
    """Build one of them as `simulate` would, but for the hollow of its fillet."""
    problem = problem_of(keys_of_chip(row), CHAMBER)
    (land,) = problem.lands
    return replace(
        problem,
        lands=(replace(land, fillet=replace(land.fillet, sag=row["fillet_sag"])),),
        cycle=cycle(row["cold_c"], row["hot_c"], 60 * row["ramp_min"], 60 * row["dwell_min"]),
    )


def small_qfn():
    """The catalog's QFN-16, with a solder and a board that CalculiX can take."""
    keys = {"family": "qfn", "body": "3 mm", "pitch": "0.5 mm", "joints": "16"}
    problem = problem_of(keys, CHAMBER)
    laminate, *pads = problem.board
    laminate = replace(laminate, material=PLAIN_BOARD, x=centred(8 * MM), y=centred(8 * MM))
    return replace(problem, solder=NORTON_SOLDER, board=(laminate, *pads))
