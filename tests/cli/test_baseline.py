import json
from xml.etree import ElementTree

import pytest

PASSING = ("years = 10", "years = 0.01")


def chip(ref, more=""):
    return f'\n[[part]]\nref = "{ref}"\npackage = "0603"\n{more}'


@pytest.fixture
def stored(run, carrier, tmp_path):
    file = tmp_path / "old.json"
    assert (
        run("predict", carrier(PASSING, more=chip("R1") + chip("R2")), "--output", file).code == 0
    )
    return file


def changes(result):
    comparison = result.json["assemblies"][0]["baseline"]
    kinds = ("added", "removed", "better", "worse")
    return {kind: [part["ref"] for part in comparison[kind]] for kind in kinds if comparison[kind]}


def test_the_same_assembly_shows_no_change(run, carrier, stored):
    same = carrier(PASSING, more=chip("R2") + chip("R1"), name="renamed.toml")
    result = run("predict", same, "--baseline", stored, "--format", "json")
    assert (result.code, changes(result)) == (0, {})


def test_parts_are_added_removed_and_better(run, carrier, stored):
    file = carrier(PASSING, more=chip("R1", "life_factor = 2") + chip("R3"))
    result = run("predict", file, "--baseline", stored, "--format", "json")
    assert (result.code, changes(result)) == (
        0,
        {"added": ["R3"], "removed": ["R2"], "better": ["R1"]},
    )


@pytest.mark.parametrize(
    ("factor", "margin", "code"),
    [
        (0.91, [], 0),
        (0.89, [], 1),
        (0.89, ["--margin", "20 %"], 0),
        (0.999, ["--margin", "0 %"], 1),
    ],
)
def test_a_part_may_lose_the_margin_and_no_more(run, carrier, stored, factor, margin, code):
    file = carrier(PASSING, more=chip("R1", f"life_factor = {factor}") + chip("R2"))
    result = run("predict", file, "--baseline", stored, *margin, "--format", "json")
    assert (result.code, changes(result)) == (code, {"worse": ["R1"]})
    (worse,) = result.json["assemblies"][0]["baseline"]["worse"]
    assert worse["life_ratio"] == pytest.approx(factor)
    assert [each["key"] for each in worse["inputs"]] == ["life_factor"]


def test_a_part_that_can_no_longer_be_assessed_does_not_pass(run, carrier, stored):
    file = carrier(PASSING, more=chip("R1", 'solder = "SnBi"') + chip("R2"))
    result = run("predict", file, "--baseline", stored)
    assert (result.code, "now unassessed" in result.text) == (3, True)


def test_another_target_fraction_is_no_change_of_the_parts(run, carrier, stored):
    file = carrier(PASSING, more=chip("R1") + chip("R2"))
    result = run("predict", file, "--baseline", stored, "--max-failed", "0.1 %", "--format", "json")
    assert changes(result) == {}


def test_other_loads_are_pointed_out(run, carrier, stored):
    result = run("predict", carrier(PASSING), "--baseline", stored, "--env", "desktop-pc")
    assert "computed under other loads" in result.text


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda text: text[:500], "not valid JSON"),
        (lambda text: "[" * 100_000, "nested too deeply"),
        (lambda text: json.dumps({"format": 1, "rows": []}), "not a result of predict"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "Upgrade"),
        (lambda text: text.replace('"ref"', '"rev"'), "assemblies.0.parts.0.ref"),
    ],
)
def test_a_damaged_baseline_is_refused(run, carrier, stored, spoil, says):
    stored.write_text(spoil(stored.read_text()))
    result = run("predict", carrier(), "--baseline", stored)
    assert (result.code, says in result.err) == (2, True)


def test_a_baseline_saved_by_powershell_is_read_and_never_overwritten(run, carrier, stored):
    stored.write_bytes(content := stored.read_text().encode("utf-16"))
    assert run("predict", carrier(PASSING), "--baseline", stored).code == 0
    assert run("predict", carrier(PASSING), "--baseline", stored, "--output", stored).code == 2
    assert stored.read_bytes() == content


def test_junit_has_a_case_for_the_board_the_baseline_and_each_part(run, carrier, stored):
    parts = (
        chip("R1", "life_factor = 0.8")
        + chip("R2", 'solder = "SnBi"')
        + chip("R3", 'waive = "spare"')
    )
    result = run(
        "predict", carrier(more=parts), "--years", 1, "--baseline", stored, "--format", "junit"
    )
    (suite,) = ElementTree.fromstring(result.out)

    assert {case.get("name"): case[0].tag for case in suite} == {
        "board": "failure",
        "baseline": "failure",
        "U1": "failure",
        "R1": "system-out",
        "R2": "error",
        "R3": "skipped",
    }
    assert [suite.get(name) for name in ("tests", "failures", "errors", "skipped")] == list("6311")


def test_junit_names_parts_that_got_a_little_worse(run, carrier, stored):
    options = "--baseline", stored, "--margin", "50 %", "--format", "junit"
    result = run("predict", carrier(more=chip("R1", "life_factor = 0.8")), *options)
    case = ElementTree.fromstring(result.out).find(".//testcase[@name='baseline']/system-out")

    assert "1 part got worse, none by more than 50 %: R1" in case.text


def test_junit_failures_have_text_and_suites_have_distinct_names(run, carrier):
    files = carrier(name="a.toml"), carrier(name="b.toml")
    suites = ElementTree.fromstring(run("predict", *files, "--years=900", "--format=junit").out)
    failures = suites.findall(".//failure")

    assert len({suite.get("name") for suite in suites}) == 2
    assert len(failures) == 4
    assert all(each.text == each.get("message") != "" for each in failures)


@pytest.fixture
def compact(run, carrier, tmp_path):
    def store(more):
        path = tmp_path / "compact.json"
        run("predict", carrier(PASSING, more=more), "--format", "baseline", "--output", path)
        return path

    return store


def test_a_compact_baseline_changes_by_a_line_for_each_changed_part(compact):
    before = compact(chip("R1") + chip("R2")).read_text().splitlines()
    after = compact(chip("R2") + chip("R1", "life_factor = 0.5")).read_text().splitlines()
    differing = [new for old, new in zip(before, after, strict=True) if old != new]

    assert len(before) < 20
    assert [line for line in differing if '"board"' not in line] == [after[9]]
    assert '"R1"' in after[9]


def test_a_compact_baseline_judges_as_a_full_one_does(run, carrier, compact):
    options = "--baseline", compact(chip("R1")), "--margin", "0 %", "--format", "json"
    same, worse = (
        run("predict", carrier(PASSING, more=chip("R1", more)), *options)
        for more in ("", "life_factor = 0.8")
    )
    (part,) = worse.json["assemblies"][0]["baseline"]["worse"]
    warmer = run("predict", carrier(PASSING, ("65 C", "66 C"), more=chip("R1")), *options)

    assert (same.code, worse.code) == (0, 1)
    assert same.json["assemblies"][0]["baseline"]["warnings"] == []
    assert part["life_ratio"] == pytest.approx(0.8, rel=1e-3)
    assert [each["key"] for each in part["inputs"]] == ["life_factor"]
    assert "other loads" in warmer.text


def test_a_gate_on_the_board_lets_a_strong_part_get_worse(run, carrier, compact):
    stored = "--baseline", compact(chip("R1", "life_factor = 30"))
    strong = carrier(PASSING, more=chip("R1", "life_factor = 20"), name="strong.toml")
    weak = carrier(PASSING, more="life_factor = 0.85\n" + chip("R1", "life_factor = 30"))
    lost = run("predict", weak, *stored, "--gate", "board", "--format", "json")

    assert run("predict", strong, *stored).code == 1
    assert run("predict", strong, *stored, "--gate", "board").code == 0
    assert lost.code == 1
    assert lost.json["assemblies"][0]["baseline"]["board_life_ratio"] == pytest.approx(0.85, 1e-3)
    assert run("predict", weak, *stored, "--gate", "board", "--max-failed", "5 %").code == 2


def test_two_revisions_of_a_real_board_show_only_their_real_changes(run, shared, tmp_path):
    old, new = (shared / f"inputs/boards/bms-c1-kicad{version}.kicad_pcb.gz" for version in (7, 9))
    run("predict", old, "--env", "desktop-pc", "--output", tmp_path / "old.json")
    found = changes(
        run(
            "predict",
            new,
            "--env",
            "desktop-pc",
            "--baseline",
            tmp_path / "old.json",
            "--format",
            "json",
        )
    )
    assert found.pop("added") == ["C39"]
    assert list(found.values()) == [["C17", "C18", "C22", "C23"]]
