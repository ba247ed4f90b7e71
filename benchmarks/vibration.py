"""The modes of a board on four screws against CalculiX, and the whole of `vibrate` on Glasgow.

CalculiX gets the same triangles as S6 shells, which also give in transverse shear. It needs the
program `ccx`: calculix-ccx in Debian, or calculix in conda-forge.
"""

import re
import shutil
import sys

import numpy as np
from boards import GLASGOW
from fe_calculix import run_calculix
from harness import ROOT, SOLDERREL, Figure, against_imports, best_seconds, faster_than

from solderrel.fe.board.mesher import Circle, mesh_board
from solderrel.fe.board.modes import natural_modes
from solderrel.fe.board.plate import BoardPlate, bending_rigidity
from solderrel.mechanisms.vibration.supports import Support, held_unknowns

MODES = 20
OUTLINE = [(0, 0), (0.15, 0), (0.15, 0.1), (0, 0.1)]
HEADS = [Circle(x, y, 0.003) for x in (0.005, 0.145) for y in (0.005, 0.095)]
THICKNESS, DENSITY = 1.6e-3, 2000.0
MODULUS, POISSON, SHEAR, TRANSVERSE_SHEAR = 22e9, 0.2, 4e9, 3e9


def solve():
    """Mesh, assemble and solve: all that the program does for one way of holding the screws."""
    mesh = mesh_board([OUTLINE], circles=HEADS)
    rigidity = bending_rigidity(
        thickness=THICKNESS, modulus=MODULUS, poisson=POISSON, shear_modulus=SHEAR
    )
    screws = [Support("screw", head[:2], head=2 * head.radius) for head in HEADS]
    held = held_unknowns(mesh, screws, "clamped")
    masses = DENSITY * THICKNESS * mesh.node_areas
    return mesh, natural_modes(BoardPlate(mesh, rigidity), masses, held, MODES).frequencies


def deck(mesh):
    sides = np.sort(np.stack([mesh.triangles, np.roll(mesh.triangles, -1, axis=1)], axis=-1))
    distinct, middles = np.unique(sides.reshape(-1, 2), axis=0, return_inverse=True)
    nodes = np.vstack([mesh.nodes, mesh.nodes[distinct].mean(axis=1)])
    elements = 1 + np.hstack([mesh.triangles, len(mesh.nodes) + middles.reshape(-1, 3)])
    clamped = [np.linalg.norm(nodes - head[:2], axis=1) < 1.001 * head.radius for head in HEADS]
    yield "*NODE"
    yield from (f"{number}, {x:.9f}, {y:.9f}, 0" for number, (x, y) in enumerate(nodes, 1))
    yield "*ELEMENT, TYPE=S6, ELSET=BOARD"
    yield from (", ".join(map(str, (number, *each))) for number, each in enumerate(elements, 1))
    yield "*MATERIAL, NAME=LAMINATE\n*ELASTIC, TYPE=ENGINEERING CONSTANTS"
    yield f"{MODULUS:g}, {MODULUS:g}, 1e10, {POISSON}, 0, 0, {SHEAR:g}, {TRANSVERSE_SHEAR:g}"
    yield f"{TRANSVERSE_SHEAR:g}\n*DENSITY\n{DENSITY}"
    yield f"*SHELL SECTION, ELSET=BOARD, MATERIAL=LAMINATE\n{THICKNESS}\n*BOUNDARY"
    yield from (f"{node + 1}, 1, 6" for node in np.flatnonzero(np.any(clamped, axis=0)))
    yield f"*STEP\n*FREQUENCY\n{MODES}\n*END STEP"


def against_calculix():
    mesh, ours = solve()
    results, seconds = run_calculix(deck(mesh))
    rows = re.findall(r"(?m)^ +\d+ +\S+ +\S+ +(\S+) +\S+$", results.partition("P A R T I C")[0])
    errors = ours / np.array(rows[:MODES], dtype=float) - 1
    own_seconds = best_seconds(solve)
    run = f"{MODES} modes of a 150 × 100 mm board"
    return [
        faster_than(run, own_seconds, "CalculiX", seconds, at_least=40),
        Figure("The same", 100 * np.abs(errors).max(), "% off CalculiX at worst", at_most=2.5),
    ]


def measure() -> list[Figure]:
    name, board = "Glasgow", GLASGOW
    if not GLASGOW.exists():
        name, board = "the example", ROOT / "examples/vibration/controller.toml"
    command = (*SOLDERREL, "vibrate", board, "--vibration", "navmat-p9492", "--duration", "10 min")
    whole = against_imports(f"`vibrate` on {name}", command, at_most=10)
    if not shutil.which("ccx"):
        print("CalculiX (ccx) is not installed, so its figures are left out.", file=sys.stderr)
        return [whole]
    return [whole, *against_calculix()]
