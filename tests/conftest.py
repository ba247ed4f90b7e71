import csv
import gc
import json
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

# The tests' matrices are small, and the workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# As in the program, which makes many objects and few cycles.
gc.set_threshold(100_000)

ROOT = Path(__file__).parent.parent

settings.register_profile(
    "quick",
    max_examples=50,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.load_profile("quick")


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        """Both streams on one line, so that wrapping cannot split a phrase."""
        return " ".join((self.out + self.err).split())


@pytest.fixture
def run(capsys, monkeypatch):
    """Run the command line in this process, at 80 columns."""
    from solderrel.cli.app import run as run_command

    monkeypatch.setenv("COLUMNS", "80")

    def invoke(*arguments):
        capsys.readouterr()
        code = run_command([str(argument) for argument in arguments])
        return Run(code, *capsys.readouterr())

    return invoke


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def in_a_copy(tmp_path_factory):
    """Return the JSON that a script prints in a copy of the package, with files added.

    Each of ``lines`` is a registry's path, a text in it, and what to add after that text.
    """

    def result(script, *, files, lines):
        copy = tmp_path_factory.mktemp("package")
        shutil.copytree(ROOT / "solderrel", copy / "solderrel")
        for registry, after, line in lines:
            before, found, rest = (copy / registry).read_text("utf-8").partition(after)
            assert found, registry
            files = files | {registry: before + after + line + rest}
        for name, text in files.items():
            (copy / name).parent.mkdir(exist_ok=True)
            (copy / name).write_text(text, "utf-8")
        done = subprocess.run(
            [sys.executable, "-c", script],
            cwd=copy,
            env=os.environ | {"PYTHONPATH": str(copy)},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return result


@pytest.fixture(scope="session")
def shared():
    """Other people's real files, kept in a folder beside the project."""
    folder = ROOT.parent / "shared"
    if not (folder / "inputs").is_dir():
        pytest.skip("the folder of real input files is absent")
    return folder


@pytest.fixture(scope="session")
def published():
    """Rows of a file in tests/published/data, with numbers as floats and blanks as None."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    def rows(name):
        with (ROOT / "tests/published/data" / name).open(encoding="utf-8") as file:
            lines = (line for line in file if not line.startswith("#"))
            return [{key: cell(text) for key, text in row.items()} for row in csv.DictReader(lines)]

    return rows


CARRIER = """\
format = 1
name = "Line card"
solder = "SnPb"

[board]
thickness = "1.6 mm"
cte = "16 ppm/K"

[target]
years = 10
max_failed = "1 %"

[[load]]
name = "daily"
cold = "20 C"
hot = "65 C"
hot_dwell = "6 h"
cold_dwell = "6 h"
per_day = 1

[[part]]
ref = "U1"
family = "lccc"
model = "srs"
neutral_distance = "0.367 in"
pitch = "25 mil"
thickness = "20 mil"
cte = "6.4 ppm/K"
modulus = "37e6 psi"
poisson = 0.3
critical_joints = 8
joint = { height = "11 mil", area = "3e-4 in2" }
"""


@pytest.fixture
def carrier(tmp_path):
    """Write the assembly file of one ceramic carrier, with (old, new) edits and lines added."""

    def write(*edits, more="", name="card.toml"):
        text = CARRIER
        for old, new in edits:
            assert old in text
            text = text.replace(old, new)
        (tmp_path / name).write_text(text + more, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def write(tmp_path):
    """Write a text file, and return its path."""

    def written(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return written
