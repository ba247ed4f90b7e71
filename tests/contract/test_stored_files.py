"""Files stored in each released format still open, whole. The samples are never edited."""

import json
import tomllib
from pathlib import Path

import pytest

FORMAT_1 = Path(__file__).parent / "format-1"
ASSEMBLY = (FORMAT_1 / "assembly.toml", "--library", FORMAT_1 / "library.toml")


def predicted(run, *more):
    (result,) = run("predict", *ASSEMBLY, *more, "--format", "json").json["assemblies"]
    return result


def test_an_assembly_and_its_library_keep_their_meaning(run):
    result = predicted(run)
    parts = {part["ref"]: part for part in result["parts"]}

    def value(ref, key):
        return parts[ref]["inputs"][key]["value"]

    assert parts.keys() == {"R1", "U1", "U2", "U3"}
    assert [(each["ref"], each["kind"]) for each in result["skipped"]] == [("J1", "waived")]
    assert (result["target"]["years"], result["target"]["max_failed"]) == (7, 0.005)
    assert [(load["per_day"], load["count"]) for load in result["loads"]] == [(1, 0), (0, 20)]
    assert (parts["R1"]["quantity"], parts["U1"]["model"], parts["U1"]["solder"]) == (
        4,
        "srs",
        "SnPb",
    )
    assert value("U1", "joint.height") == pytest.approx(11 * 0.0254)
    assert value("U2", "die") == [7.4, 6.9]
    assert value("U2", "board.cte") == 11
    assert value("U3", "test.characteristic_cycles") == 2400
    assert value("R1", "life_factor") == 1.25


def test_a_profile_keeps_every_load(run):
    file = FORMAT_1 / "profile.toml"
    stored = tomllib.loads(file.read_text(encoding="utf-8"))["load"]
    loads = predicted(run, "--profile", file)["loads"]
    assert [(load["name"], f"{load['hot_c']:.7g} C", load["per_day"]) for load in loads] == [
        (load["name"], load["hot"], load["per_day"]) for load in stored
    ]


def test_a_result_serves_as_a_baseline(run):
    file = FORMAT_1 / "result.json"
    (stored,) = json.loads(file.read_text(encoding="utf-8"))["assemblies"]
    comparison = predicted(run, "--baseline", file)["baseline"]
    matched = comparison["unchanged"] + len(comparison["better"]) + len(comparison["worse"])
    assert (matched, comparison["added"], comparison["removed"]) == (len(stored["parts"]), [], [])
    assert "baseline-loads" not in [warning["code"] for warning in comparison["warnings"]]


def test_a_compact_baseline_keeps_its_lives_inputs_and_loads(run, tmp_path):
    rises = tmp_path / "rises.csv"
    rises.write_text("ref,rise (K)\nR1,80\n")
    against = ("--baseline", FORMAT_1 / "baseline.json", "--gate", "board")
    result = predicted(run, *against, "--temperature-rises", rises)
    comparison = result["baseline"]
    shunt = next(part for part in comparison["worse"] if part["ref"] == "R1")

    assert (comparison["added"], comparison["removed"]) == ([], [])
    assert shunt["old_years_to_target"] == 13.83
    assert [(each["key"], each["old"], each["new"]) for each in shunt["inputs"]] == [
        ("temperature_rise", 10, 80)
    ]
    assert comparison["board_life_ratio"] == pytest.approx(
        result["board"]["years_to_target"] / 1.873, rel=1e-3
    )
    assert "baseline-loads" not in [warning["code"] for warning in comparison["warnings"]]
