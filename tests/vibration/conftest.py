import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.mechanisms.vibration.analysis import solve
from solderrel.readers.assembly import read_assembly

BOARD = """\
format = 1

[board]
size = "150 x 100 mm"
thickness = "1.6 mm"
flexural_modulus = "22 GPa"
in_plane_shear_modulus = "4 GPa"
poisson = 0.2
{board}

[[part]]
ref = "U1"
family = "plastic-bga"
body = "10 mm"
pitch = "0.8 mm"
at = "75, 50 mm"
mass = "0 g"
{part}
"""
SUPPORTS = {
    "edges": [f'edge = "{edge}"' for edge in ("left", "right", "top", "bottom")],
    "screws": [f'at = "{x}, {y} mm"' for x in (5, 145) for y in (5, 95)],
    "none": [],
}


@pytest.fixture
def card(tmp_path):
    """Write a board with a weightless ball array at its centre, and return the file."""

    def write(*tables, held="edges", board="", part=""):
        supports = [f"[[support]]\n{each}" for each in SUPPORTS[held]]
        text = "\n".join([BOARD.format(board=board, part=part), *supports, *tables])
        (tmp_path / "card.toml").write_text(text, encoding="utf-8")
        return tmp_path / "card.toml"

    return write


@pytest.fixture
def solved(card):
    return lambda *tables, **more: solve(read_assembly(card(*tables, **more)), BUILT_IN)
