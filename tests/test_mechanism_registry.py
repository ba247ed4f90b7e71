"""A mechanism is one folder and one line of the registry."""

import json
import math

import pytest

FOLDER = {
    "__init__.py": "",
    "keys.py": """
from solderrel.design.kinds import Quantity
from solderrel.design.sections import Key, Section
from solderrel.units import CYCLES

_CYCLES = Key(Quantity(CYCLES, 1, 1e9), "The life at a swing of 100 K.")
TABLES = {"bonds": Section({"cycles": _CYCLES})}
SITE_KEYS = {"bonds.cycles": _CYCLES}
""",
    "mechanism.py": """
from solderrel.design.assembly import Part
from solderrel.design.inputs import Input
from solderrel.engine.batches import run_in_chunks
from solderrel.engine.lives import Lives, Model, Validation
from solderrel.engine.mechanism import Mechanism

from .keys import TABLES

def evaluate(bonds, cycles):
    life = bonds.number("bonds.cycles") * (100 / cycles.swing) ** 2
    return Lives(life, 0.5, 2.0, Validation(False, 0))

class WireBonds(Mechanism):
    subject, result_key, tables = "wire bonds", "bonds", TABLES

    def sites(self, assembly, catalog):
        return [Part("wires", {"bonds.cycles": assembly.tables["bonds"]["cycles"]})]

    def inputs_of(self, assembly, site, catalog):
        return {"family": Input("wire"), "model": Input("square"), "beta": Input(3), **site.inputs}

    def model(self, inputs):
        return Model("square", "Inverse square", "", "", "", evaluate)

    def lives(self, inputs, cycles, catalog, count, tested):
        return run_in_chunks(evaluate, inputs, cycles, catalog, {}, count)

MECHANISM = WireBonds()
""",
}
JOINTS = """
format = 1
target = { years = 5 }
load = [{ cold = "20 C", hot = "70 C", per_day = 1 }]
part = [{ ref = "R1", package = "0402" }]
"""
COMMANDS = """
import contextlib, io, json, sys
from solderrel.cli.app import run

def output(line):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        code = run(line.split())
    return code, out.getvalue()

results = {"joints": output("predict joints.toml --format json")}
results["loaded"] = [name for name in sys.modules if name.endswith("wire_bonds.mechanism")]
results["both"] = output("predict both.toml --format json")
results["ranking"] = output("predict both.toml --format csv")
results["explain"] = output("explain both.toml --part wires")
results["sweep"] = output("sweep both.toml --vary bonds.cycles=500..5000 --format json")
print(json.dumps(results))
"""


@pytest.fixture(scope="module")
def with_bonds(in_a_copy):
    """Each command's exit code and output, in a copy of the package with one more mechanism."""
    files = {f"solderrel/mechanisms/wire_bonds/{name}": text for name, text in FOLDER.items()}
    return in_a_copy(
        COMMANDS,
        files=files | {"joints.toml": JOINTS, "both.toml": JOINTS + "bonds = { cycles = 1000 }"},
        lines=[
            (
                "solderrel/mechanisms/registry.py",
                '"thermal_fatigue": (),',
                '"wire_bonds": ("bonds",),',
            )
        ],
    )


def assembly(run):
    return json.loads(run[1])["assemblies"][0]


def test_a_new_mechanism_is_not_loaded_unless_asked_for(with_bonds):
    assert (with_bonds["joints"][0], with_bonds["loaded"]) == (0, [])
    assert "bonds" not in assembly(with_bonds["joints"])


def test_a_new_mechanism_joins_the_ranking_and_the_verdict(with_bonds):
    joints, both = assembly(with_bonds["joints"]), assembly(with_bonds["both"])

    surviving = (1 - joints["board"]["fraction_failed"]) * math.exp(-((5 * 365 / 4000) ** 3))
    assert both["board"]["fraction_failed"] == pytest.approx(1 - surviving)
    assert (with_bonds["both"][0], both["verdict"], both["bonds"][0]["ref"]) == (1, "fail", "wires")
    assert [row.split(",")[3] for row in with_bonds["ranking"][1].splitlines()[1:]] == [
        "wires",
        "R1",
    ]


def test_a_new_mechanism_is_explained_and_swept_by_its_own_keys(with_bonds):
    (limit,) = json.loads(with_bonds["sweep"][1])["limits"]

    assert "Inverse square" in with_bonds["explain"][1]
    assert limit["value"] == pytest.approx(5 * 365 / 4 / (-math.log(0.99)) ** (1 / 3), rel=0.02)
