"""A model is one folder and one line of the registry."""

import pytest

from solderrel.mechanisms.thermal_fatigue.models.registry import MODELS, get_model
from solderrel.readers.measured.lives import read_measured_lives

FOLDER = {
    "__init__.py": """
from solderrel.design.kinds import Quantity
from solderrel.design.sections import Key
from solderrel.mechanisms.thermal_fatigue.models.declaration import Declaration
from solderrel.units import CYCLES

_KEYS = {"square.cycles": Key(Quantity(CYCLES, 1, 1e6), "The life at a swing of 100 K.")}
DECLARED = (Declaration("square", keys=_KEYS, default_for=("lccc",), fitted="here"),)
""",
    "model.py": """
from solderrel.catalog.batch import assumed
from solderrel.engine.lives import Lives, Model, Validation

def model_with(level):
    def evaluate(parts, cycles):
        life = parts.number_or("square.cycles", assumed(level)) * (100 / cycles.swing) ** 2
        return Lives(life, 0.5, 2.0, Validation(False, 0))

    return Model("square", "Inverse square", "", "", "", evaluate, families=("lccc",))

MODEL = model_with(1000.0)
""",
    "cross_validation.py": """
from .model import MODEL, model_with

def predictor(trial):
    tests = trial.tests_for(MODEL)
    return trial.predictor(lambda source: model_with(sum(t.source != source for t in tests)))
""",
}
ASSEMBLY = """
format = 1
load = [{ cold = "20 C", hot = "70 C", per_day = 1 }]
part = [
    { ref = "U1", family = "lccc", body = "9 mm", square = { cycles = 300 } },
    { ref = "R1", package = "1206" },
]
"""
COMMANDS = """
import contextlib, io, json, sys
from solderrel.cli.app import run

def output(*words):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        run(words)
    return json.loads(out.getvalue())

results = {"schema": output("schema", "assembly")}
results["loaded"] = [name for name in sys.modules if name.endswith(".model")]
results["predict"] = output("predict", "assembly.toml", "--format", "json")
results["validate"] = output(*"validate --model square --cross-validate --format json".split())
print(json.dumps(results))
"""


@pytest.fixture(scope="module")
def with_a_new_model(in_a_copy):
    """What some commands give in a copy of the package with one more folder and line."""
    models = "solderrel/mechanisms/thermal_fatigue/models"
    files = {f"{models}/square/{name}": text for name, text in FOLDER.items()}
    files["assembly.toml"] = ASSEMBLY
    registry = f"{models}/registry.py"
    return in_a_copy(COMMANDS, files=files, lines=[(registry, '"fe",', '"square",')])


def test_a_new_model_brings_its_keys_without_being_loaded(with_a_new_model):
    part = with_a_new_model["schema"]["properties"]["part"]["items"]["properties"]

    assert "square" in part["model"]["enum"]
    assert list(part["square"]["properties"]) == ["cycles"]
    assert with_a_new_model["loaded"] == []


def test_a_new_model_takes_over_its_families_alone(with_a_new_model):
    parts = {part["ref"]: part for part in with_a_new_model["predict"]["assemblies"][0]["parts"]}

    assert (parts["U1"]["model"], parts["R1"]["model"]) == ("square", "load-sharing")
    assert parts["U1"]["loads"][0]["characteristic_cycles"] == pytest.approx(300 * 2**2)
    assert parts["U1"]["inputs"]["square.cycles"]["origin"] == "user"


def test_a_new_model_is_cross_validated_by_its_own_fit(with_a_new_model):
    tests = [test for test in read_measured_lives().tests if test.family == "lccc"]
    others = [sum(other.source != test.source for other in tests) for test in tests]

    assert [row["predicted_cycles"] for row in with_a_new_model["validate"]["rows"]] == (
        pytest.approx([n * (100 / t.load.swing) ** 2 for n, t in zip(others, tests, strict=True)])
    )


@pytest.mark.parametrize("name", MODELS)
def test_a_model_is_what_it_declares(name):
    model = get_model(name)

    assert model.name == name
    assert set(MODELS[name].default_for) <= set(model.families)
