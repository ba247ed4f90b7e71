"""The library of published assemblies, against values computed apart from this code."""

import tomllib

import pytest

CALIBRATED = 1.03
"""The reference lives of the JPL carriers hold the paper's factor; the files do not."""


def test_one_command_assesses_every_part_of_the_library(run, root):
    files = sorted((root / "assemblies").glob("*.toml"))

    result = run("predict", *files, "--format", "json")

    assert result.code == 0
    assert sum(len(assembly["parts"]) for assembly in result.json["assemblies"]) == 28
    for file in files:
        document = tomllib.loads(file.read_text("utf-8"))
        assert document["source"]
        assert all(part["measured_cycles"] > 0 for part in document["part"])


@pytest.mark.parametrize(
    ("name", "cycles"),
    [
        ("clech-jpl-lccc68", (880.1839 + 212.5619) / CALIBRATED),
        ("clech-jpl-lccc28", (367.87 + 1571.002) / CALIBRATED),
        ("clech-jpl-lccc20", (630.1765 + 639.8762) / CALIBRATED),
        ("clech-tsop32-alloy42", 1349.382),
        ("clech-tsop32-copper", 2239.291),
        ("sarkka-pbga1356", 1271.16),
        ("sarkka-cbga552", 572.577),
        ("sarkka-mlf48", 6729),
        ("sarkka-cllcc10", 735.445),
    ],
)
def test_the_parts_of_clech_and_sarkka(parts_of, name, cycles):
    (part,) = parts_of(f"assemblies/{name}.toml").values()

    assert part.cycles == pytest.approx(cycles, rel=1e-4)


def test_yangs_fifteen(parts_of, published):
    rows, parts = published("yang-measured-lives.csv"), parts_of("assemblies/yang-cbga.toml")

    for row in rows:
        assert parts[row["id"]].cycles == pytest.approx(row["computed_predicted_cycles"], rel=5e-5)
        assert parts[row["id"]].json["inputs"]["measured_cycles"]["value"] == row["measured_cycles"]


def test_hsiehs_four(parts_of, published):
    rows, parts = published("hsieh-measured-lives.csv"), parts_of("assemblies/hsieh-wlcsp.toml")

    for row in rows:
        part = parts[row["vehicle"]]
        shorter = min(row["computed_eq6_cycles"], row["computed_eq7_cycles"])
        assert part.cycles == pytest.approx(shorter, rel=1e-6)
        assert part.json["inputs"]["measured_cycles"]["value"] == row["measured_eta"]


@pytest.mark.parametrize("name", ["clech-jpl-lccc20", "clech-tsop32-copper"])
def test_engelmaiers_range_reaches_a_test_that_is_not_in_his_effective_values(parts_of, name):
    (part,) = parts_of(f"assemblies/{name}.toml", "--model", "engelmaier").values()
    measured = part.json["inputs"]["measured_cycles"]["value"]

    assert 10 * part.cycles < measured < part.cycles * part.band[1]
    assert not part.json["validation"]["validated"]


@pytest.mark.parametrize("model", ["load-sharing", "engelmaier"])
def test_a_height_that_is_only_the_gap_is_flagged(parts_of, model):
    for name, flagged in (("clech-jpl-lccc20", True), ("sarkka-cllcc10", False)):
        (part,) = parts_of(f"assemblies/{name}.toml", "--model", model).values()
        assert ("bare-gap" in part.codes) == flagged


@pytest.mark.parametrize("name", ["jpl-lccc68", "jpl-lccc28", "tsop32-alloy42", "tsop32-copper"])
def test_guessed_inputs_are_shown_as_such_and_validate_nothing(parts_of, name):
    (part,) = parts_of(f"assemblies/clech-{name}.toml").values()
    inputs = part.json["inputs"]

    assert (inputs["cte"]["origin"], inputs["joint.area"]["origin"]) == ("default", "user")
    assert not part.json["validation"]["validated"]
    assert part.band[0] < inputs["measured_cycles"]["value"] / part.cycles < part.band[1]


def test_a_guess_is_run_across_its_own_span(run, root, parts_of, tmp_path):
    file = "assemblies/clech-jpl-lccc68.toml"
    (assembly,) = run("predict", root / file, "--format", "json").json["assemblies"]
    found = assembly["top_unknown"]

    def life(thickness):
        text = (root / file).read_text("utf-8").replace("20 mil, assumed 15..80 mil", thickness)
        (tmp_path / "a.toml").write_text(text, "utf-8")
        return parts_of(tmp_path / "a.toml")["LCCC68"].cycles

    thin, stated, thick = (life(f"{mil} mil") for mil in (15, 20, 80))

    assert (found["key"], found["origin"]) == ("thickness", "assumed")
    ends = found["life_factor_low"], found["life_factor_high"]
    assert ends == pytest.approx((thick / stated, thin / stated), rel=1e-6)


@pytest.mark.parametrize("text", ["2 mm, assumed", "2 mm (assumed)", "2 mm (Assumed: 1 to 3 mm)"])
def test_a_guess_counts_as_the_typed_value_does(one_part, text):
    part, load = {"family": "lccc", "body": "10 mm"}, {"cold": "0 C", "hot": "100 C", "per_day": 24}
    guessed, typed = (one_part(part | {"thickness": each}, load) for each in (text, "2 mm"))

    assert guessed.cycles == typed.cycles
    assert guessed.json["inputs"]["thickness"]["origin"] == "default"
