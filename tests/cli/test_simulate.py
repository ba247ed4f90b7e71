"""`simulate` and the model `fe`, on a coarse mesh: tests/fe checks the energies themselves."""

import csv
import io
from dataclasses import replace
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from fe_cases import LIGHT
from fe_land_cases import LIGHT as LIGHT_FOR_LANDS

from solderrel.fe import parallel, solution
from solderrel.fe.elements import solder_elements
from solderrel.fe.lands.solution import solve_lands
from solderrel.fe.mesh import Mesh
from solderrel.mechanisms.thermal_fatigue.models.fe import model as fe

CHAMBER = "-40..125 C, 24/day"
WAFER_LEVEL = """
[[part]]
ref = "U1"
family = "wlcsp"
body = "2.4 x 1.6 mm"
pitch = "0.4 mm"
joints = 24
joint = { ball_diameter = "0.25 mm", pad_diameter = "0.22 mm" }
"""
PLASTIC = """
[[part]]
ref = "U2"
family = "plastic-bga"
body = "5.6 mm"
pitch = "0.8 mm"
joints = 36
die = "3.2 mm"
"""
RESISTOR = '[[part]]\nref = "R1"\npackage = "2512"\n'
LEADED = '[[part]]\nref = "U4"\nfamily = "gull-wing"\n'
QFN = '[[part]]\nref = "U5"\nfamily = "qfn"\nbody = "3 mm"\npitch = "0.5 mm"\njoints = 16\n'


@cache
def coarse(problem):
    return solution.solve(problem, replace(LIGHT, most_cycles=3), estimate_error=True)


@cache
def coarse_lands(problem):
    return solve_lands(problem, LIGHT_FOR_LANDS, estimate_error=True)


@pytest.fixture
def write(tmp_path):
    def assembly(text, name="board.toml"):
        (tmp_path / name).write_text(f"format = 1\n{text}", encoding="utf-8")
        return tmp_path / name

    return assembly


@pytest.fixture
def simulate(run, write, monkeypatch):
    monkeypatch.setattr(parallel, "solve", lambda problem, **_: coarse(problem))
    monkeypatch.setattr(parallel, "solve_lands", lambda problem, **_: coarse_lands(problem))

    def invoke(text, *options):
        loads = () if "--env" in options else ("--env", CHAMBER)
        return run("simulate", write(text), *loads, "--jobs", 1, *options)

    yield invoke
    fe.remembered_solution.cache_clear()


def codes(result):
    return {notice["code"] for notice in result.json["runs"][0]["warnings"]}


def test_json_names_the_corner_joint_of_a_wafer_level_part(simulate):
    result = simulate(WAFER_LEVEL + RESISTOR, "--format", "json")

    found, (run,) = result.json, result.json["runs"]
    assert (result.code, found["ref"], len(run["joints"])) == (0, "U1", 24)
    assert (found["critical_joint"]["x_mm"], found["critical_joint"]["y_mm"]) == (1.0, 0.6)
    side = found["critical_joint"]["side"]
    assert found["energy_mpa"] == run["energies_mpa"][f"{side}_layer"]
    assert found["energy_mpa"] == max(run["energies_mpa"].values())
    # Energy over creep strain is a mean flow stress, and SAC flows between these.
    assert 10 < found["energy_mpa"] / found["creep_strain"] < 50
    assert run["inputs"]["die_thickness"]["origin"] == "default"


def test_predict_gives_the_same_life_as_simulate(simulate, run, write):
    life = simulate(WAFER_LEVEL, "--format", "json").json["characteristic_cycles"]

    options = ("--env", CHAMBER, "--model", "fe", "--format", "json")
    (part,) = run("predict", write(WAFER_LEVEL), *options).json["assemblies"][0]["parts"]

    assert part["loads"][0]["characteristic_cycles"] == pytest.approx(life)


def test_a_chip_lasts_as_the_inverse_of_the_energy_on_its_cracks_path(simulate):
    thin, thick = (
        simulate(f'{RESISTOR}joint = {{ standoff = "{gap} um" }}\n', "--format", "json")
        for gap in (15, 50)
    )

    (first,), (second,) = thin.json["runs"], thick.json["runs"]
    gain = second["characteristic_cycles"] / first["characteristic_cycles"]
    energies = first["energies_mpa"]
    assert gain == pytest.approx(energies["crack_path"] / second["energies_mpa"]["crack_path"])
    assert energies["fillet"] < energies["crack_path"] < energies["under"] == first["energy_mpa"]
    assert "thin-evidence" in codes(thin)


def test_predict_never_calls_the_life_of_a_land_validated(simulate, run, write):
    crystal = '[[part]]\nref = "Y1"\nfamily = "lccc"\nbody = "3.2 x 2.5 mm"\njoints = 4\n'
    life = simulate(crystal, "--format", "json").json["characteristic_cycles"]

    options = ("--env", CHAMBER, "--model", "fe", "--format", "json")
    (part,) = run("predict", write(crystal), *options).json["assemblies"][0]["parts"]

    assert part["loads"][0]["characteristic_cycles"] == pytest.approx(life)
    assert not part["validation"]["validated"]


def test_a_qfn_is_drawn_with_its_centre_pad_and_fails_next_to_a_corner(simulate, tmp_path):
    files = ("--plot", tmp_path / "a.svg", "--vtu", tmp_path / "a.vtu")

    (found,) = simulate(QFN, *files, "--format", "json").json["runs"]

    joint = found["critical_joint"]
    assert (len(found["joints"]), min(joint["x_mm"], joint["y_mm"])) == (16, 0.75)
    assert "centre pad" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert ElementTree.parse(tmp_path / "a.vtu").find(".//DataArray[@Name='energy_mpa']").text


def test_a_tested_part_gets_its_tested_life(simulate):
    test = f'test = {{ condition = "{CHAMBER}", characteristic_cycles = 1234 }}\n'

    result = simulate(WAFER_LEVEL + test, "--format", "json")

    assert result.json["characteristic_cycles"] == pytest.approx(1234)


def test_a_board_that_expands_less_spares_a_silicon_part(simulate):
    usual, matched = (
        simulate(board + WAFER_LEVEL, "--format", "json").json
        for board in ("", '[board]\ncte = "10 ppm/K"\n')
    )

    assert matched["energy_mpa"] < 0.8 * usual["energy_mpa"]
    assert matched["characteristic_cycles"] > usual["characteristic_cycles"]


def test_a_mild_cycle_is_gentler_by_about_the_factor_of_norris_and_landzberg(simulate):
    """Their constants give 13 for this pair of cycles, the least of the published sets."""
    chamber, daily = (
        simulate(WAFER_LEVEL, "--env", cycle, "--format", "json").json["characteristic_cycles"]
        for cycle in (CHAMBER, "25..60 C, 1/day")
    )

    assert 13 / 1.5 < daily / chamber < 13 * 1.5


def test_every_view_shows_both_parts(simulate, tmp_path):
    text = WAFER_LEVEL.replace('"U1"', '"[red]<b>U1"') + PLASTIC
    table = simulate(text, "--plot", tmp_path / "a.svg")
    rows = list(csv.DictReader(io.StringIO(simulate(text, "--format", "csv").out)))

    assert "Most energy: [red]<b>U1" in table.text
    assert max(map(len, table.out.splitlines())) <= 80
    assert [(row["ref"], row["under_die"] != "") for row in rows] == [
        ("[red]<b>U1", False),
        ("U2", True),
    ]
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


def test_the_vtu_file_holds_the_joint_and_its_energy(simulate, tmp_path):
    result = simulate(WAFER_LEVEL, "--vtu", tmp_path / "joint.vtu", "--format", "json")

    arrays = {
        array.get("Name"): np.array(array.text.split(), float)
        for array in ElementTree.parse(tmp_path / "joint.vtu").iter("DataArray")
    }
    elements = arrays["connectivity"].astype(int).reshape(-1, 8)
    mesh = Mesh(arrays["position_mm"].reshape(-1, 3), elements)
    volumes = solder_elements(mesh, mean_dilatation=True).volumes.sum(axis=1)
    assert volumes.min() > 0
    assert volumes.sum() == pytest.approx(1.1 * np.pi * 0.25**3 / 6, rel=0.03)
    whole = result.json["runs"][0]["energies_mpa"]["whole_joint"]
    assert np.average(arrays["energy_mpa"], weights=volumes) == pytest.approx(whole, rel=1e-4)


def test_another_creep_law_gives_an_energy_but_no_life(simulate):
    result = simulate(WAFER_LEVEL + 'constants = "motalab-2012-anand"\n', "--format", "json")

    assert result.json["energy_mpa"] > 0
    assert result.json["characteristic_cycles"] is None
    assert "no-life" in codes(result)


def test_a_cycle_hotter_than_any_test_is_flagged(simulate):
    usual = simulate(WAFER_LEVEL, "--format", "json")
    hot = simulate(WAFER_LEVEL, "--env", "25..150 C, 24/day", "--format", "json")

    assert "outside-range" in codes(hot) - codes(usual)


def test_a_part_that_cannot_be_meshed_is_listed_and_leaves_the_run_incomplete(simulate):
    result = simulate(WAFER_LEVEL + PLASTIC + "underfill = true\n")

    assert result.code == 3
    assert "U2 was not simulated: finite elements do not model underfill" in result.text


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (LEADED, (), "has no ball array or leadless part"),
        (LEADED + PLASTIC, ("--part", "U4"), "is of the family gull-wing"),
        (QFN + 'exposed_pad_size = "2.8 mm"\n', (), "lands would touch"),
        (RESISTOR + 'joint = { standoff = "2 um" }\n', (), "stand-off of 0.005 to 0.5 mm"),
        (PLASTIC, ("--part", "U3"), "U2"),
        (PLASTIC + "mirrored = true\n", (), "back-to-back"),
        (PLASTIC + 'solder = "SnBi"\n', (), "no creep law for SnBi"),
        (PLASTIC + 'constants = "yang-2022-anand"\n', (), "holds for SnPb"),
        (PLASTIC + 'joint = { standoff = "0.05 mm" }\n', (), "stand-off of 0.06 mm"),
        (PLASTIC.replace("36", "3600").replace("5.6", "50"), (), "4 to 2500 joints"),
        (PLASTIC, ("--vtu", "joint.txt"), "End it in .vtu"),
        (PLASTIC, ("--plot", "nowhere/a.png"), "no folder"),
    ],
)
def test_refusals_come_before_any_solving(simulate, monkeypatch, text, options, words):
    monkeypatch.setattr(parallel, "solve_any", None)

    result = simulate(text, *options)

    assert (result.code, result.out) == (2, "")
    assert words in result.text


def test_variants_run_in_processes_of_their_own(run, write):
    tiny = WAFER_LEVEL.replace("2.4 x 1.6", "0.8").replace("24", "4")
    small, large = write(tiny, "a.toml"), write(tiny.replace("0.8", "1.6").replace("= 4", "= 16"))

    result = run("simulate", small, large, "--env", CHAMBER, "--jobs", 2, "--format", "json")

    first, second = result.json["runs"]
    assert (len(first["joints"]), len(second["joints"])) == (4, 16)
    assert first["energy_mpa"] < second["energy_mpa"] == result.json["energy_mpa"]
