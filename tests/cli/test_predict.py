import csv
import io
import math

import pytest

SECOND_LOAD = """
[[load]]
name = "shipping"
cold = "-40 C"
hot = "70 C"
hot_dwell = "1 h"
count = 20
"""
RESISTOR = '\n[[part]]\nref = "R1"\npackage = "2512"\n'
LEAD_FREE = ('solder = "SnPb"', 'solder = "SAC305"')
SHORT_TARGET = ("years = 10", "years = 0.01")


def assembly(run, *arguments):
    (only,) = run("predict", *arguments, "--format", "json").json["assemblies"]
    return only


def test_years_follow_from_cycles_by_the_weibull_distribution(run, carrier):
    result = assembly(run, carrier(), "--years", 0.5)
    (part,) = result["parts"]
    eta = part["loads"][0]["characteristic_cycles"] / 365

    assert part["characteristic_years"] == pytest.approx(eta)
    assert part["years_to_target"] == pytest.approx(eta * (-math.log(0.99)) ** (1 / 4))
    assert part["fraction_failed"] == pytest.approx(1 - math.exp(-((0.5 / eta) ** 4)))
    assert result["board"]["fraction_failed"] == pytest.approx(part["fraction_failed"])


def test_one_time_cycles_are_spent_first_by_miners_rule(run, carrier):
    (part,) = assembly(run, carrier(more=SECOND_LOAD), "--years", 0.5)["parts"]
    daily, shipping = (load["characteristic_cycles"] for load in part["loads"])
    spent, in_service = 20 / shipping, 0.5 * 365 / daily

    assert part["characteristic_years"] == pytest.approx((1 - spent) * daily / 365)
    assert part["fraction_failed"] == pytest.approx(1 - math.exp(-((spent + in_service) ** 4)))
    assert part["loads"][1]["damage_share"] == pytest.approx(spent / (spent + in_service))


def test_a_board_survives_only_if_every_part_does(run, carrier):
    result = assembly(run, carrier(more=f"{RESISTOR}beta = 2\nquantity = 30\n"), "--years", 0.5)
    failed = {part["ref"]: part["fraction_failed"] for part in result["parts"]}
    surviving = (1 - failed["U1"]) * (1 - failed["R1"]) ** 30
    assert result["board"]["fraction_failed"] == pytest.approx(1 - surviving)

    at_the_limit = assembly(run, result["source"], "--years", result["board"]["years_to_target"])
    assert at_the_limit["board"]["fraction_failed"] == pytest.approx(0.01)


def test_nothing_fails_in_the_failure_free_time(run, carrier):
    file = carrier(more='failure_free = "50 %"\n')
    (part,) = assembly(run, file)["parts"]
    eta = part["characteristic_years"]
    assert part["failure_free_years"] == pytest.approx(eta / 2)
    assert assembly(run, file, "--years", 0.49 * eta)["board"]["fraction_failed"] == 0
    late = assembly(run, file, "--years", 0.75 * eta)["board"]["fraction_failed"]
    assert late == pytest.approx(1 - math.exp(-(0.5**2.6)))


def test_a_part_gives_the_same_life_alone_and_among_others(run, carrier):
    sizes = ["0402", "0805", "2512", "QFN-32", "QFN-64", "BGA-256", "BGA-676", "SOIC-8"]
    tables = [f'\n[[part]]\nref = "P{size}"\npackage = "{size}"\n' for size in sizes]
    together = assembly(run, carrier(more="".join(tables)))["parts"]
    lives = [part["years_to_target"] for part in together]

    assert lives == sorted(lives)
    for size, table in zip(sizes, tables, strict=True):
        alone = assembly(run, carrier(more=table))["parts"]
        (one,), (other,) = (
            [part for part in parts if part["ref"] == f"P{size}"] for parts in (alone, together)
        )
        assert one["characteristic_years"] == pytest.approx(other["characteristic_years"])
        assert one["inputs"] == other["inputs"]


@pytest.mark.parametrize(
    ("edits", "verdict", "code"),
    [
        ([], "fail", 1),
        ([SHORT_TARGET], "pass", 0),
        ([("years = 10\n", "")], "no-target", 0),
        ([SHORT_TARGET, LEAD_FREE], "incomplete", 3),
        ([("years = 10\n", ""), ('hot = "65 C"', 'hot = "160 C"')], "incomplete", 3),
        ([("poisson", "poison")], "error", 2),
    ],
)
def test_each_verdict_has_its_exit_code(run, carrier, edits, verdict, code):
    result = run("predict", carrier(*edits), "--format", "json")
    assert (result.json["assemblies"][0]["verdict"], result.code) == (verdict, code)


def test_an_unassessed_part_is_named_and_never_passes(run, carrier):
    result = run("predict", carrier(SHORT_TARGET, LEAD_FREE, more=RESISTOR))
    assert result.code == 3
    assert "U1: srs has no constants for SAC305" in result.text
    assert "PASS" not in result.out


def test_a_batch_tries_every_file_and_exits_with_the_gravest_code(run, carrier):
    failing, passing = carrier(name="a.toml"), carrier(SHORT_TARGET, name="b.toml")
    incomplete = carrier(LEAD_FREE, name="c.toml")
    assert run("predict", passing, incomplete).code == 3
    assert run("predict", incomplete, failing, passing).code == 1

    result = run("predict", "missing.toml", failing, passing, "--format", "json")
    assert result.code == 2
    assert [each["verdict"] for each in result.json["assemblies"]] == ["error", "fail", "pass"]


def test_a_bad_option_is_reported_once_for_a_batch(run, carrier):
    result = run("predict", carrier(), carrier(name="b.toml"), "--env", "telecomm")
    assert (result.code, result.err.count("error:")) == (2, 1)


def test_a_crash_is_never_read_as_a_verdict(run, carrier, monkeypatch):
    monkeypatch.setattr("solderrel.engine.predict.judge", lambda *_, **__: 1 / 0)
    result = run("predict", carrier(), "missing.toml")
    assert result.code == 70
    assert "Traceback" not in result.err


def test_other_loads_replace_the_files_own(run, carrier, tmp_path):
    profile = tmp_path / "profile.toml"
    profile.write_text(f"format = 1\n{SECOND_LOAD}")
    assert [load["name"] for load in assembly(run, carrier(), "--profile", profile)["loads"]] == [
        "shipping"
    ]
    (load,) = assembly(run, carrier(), "--env", "50..140 F, 2/day")["loads"]
    assert (load["cold_c"], load["hot_c"], load["per_day"]) == (10, 60, 2)


def test_a_load_with_no_swing_does_no_damage_and_json_holds_no_infinity(run, carrier):
    result = run("predict", carrier(('hot = "65 C"', 'hot = "20 C"')), "--format", "json")
    (part,) = result.json["assemblies"][0]["parts"]
    assert (result.code, part["characteristic_years"], part["fraction_failed"]) == (0, None, 0)


def test_conservative_judges_the_low_end_of_the_range(run, carrier):
    board = assembly(run, carrier())["board"]
    between = (board["years_to_target_range"]["low"] + board["years_to_target"]) / 2
    assert run("predict", carrier(), "--years", between).code == 0
    assert run("predict", carrier(), "--years", between, "--conservative").code == 1


def test_all_models_stand_side_by_side_and_leave_the_verdict_alone(run, carrier):
    file = carrier(more=RESISTOR)
    beside = assembly(run, file, "--model", "all")
    assert beside["board"] == assembly(run, file)["board"]
    (resistor,) = (part for part in beside["parts"] if part["ref"] == "R1")
    lives = {each["model"]: each["characteristic_years"] for each in resistor["models"]}
    assert lives.keys() == {"load-sharing", "srs", "engelmaier", "engelmaier-stress"}
    alone = {part["ref"]: part for part in assembly(run, file, "--model", "engelmaier")["parts"]}
    assert lives["engelmaier"] == alone["R1"]["characteristic_years"]


def test_defaults_are_shown_as_defaults(run, carrier):
    file = carrier(('solder = "SnPb"\n', ""), ('max_failed = "1 %"\n', ""), ('model = "srs"\n', ""))
    text = run("predict", file).text
    assert all(
        words in text
        for words in ("SAC305 solder (assumed)", "shape 4 (assumed)", "the default target")
    )


def test_an_input_that_the_model_ignores_is_named(run, carrier):
    (part,) = assembly(run, carrier(more='die = "3 mm"\n'))["parts"]
    assert {"code": "unused-input", "message": "srs does not use the key die here."} in part[
        "warnings"
    ]


def test_a_declared_coating_is_said_to_be_left_out(run, carrier):
    coated = carrier(("[board]", '[board]\ncoating = "acrylic"'))
    assert "does not include the coating" in run("predict", coated).text
    assert "not included: underfill, coating, potting" in run("predict", carrier(), "-v").text


def test_the_table_fits_80_columns_and_identical_parts_share_a_row(run, root):
    result = run(
        "predict", root / "examples/sensor.kicad_pcb", "--env", "ipc-industrial", "--years", 15
    )
    assert max(map(len, result.out.splitlines())) <= 80
    assert "R3, R4" in result.out


def test_csv_holds_the_numbers_of_json_and_every_footprint(run, root):
    arguments = root / "examples/sensor.kicad_pcb", "--env", "desktop-pc"
    result = assembly(run, *arguments)
    rows = list(csv.DictReader(io.StringIO(run("predict", *arguments, "--format", "csv").out)))
    assert [row["ref"] for row in rows] == [
        each["ref"] for each in result["parts"] + result["skipped"]
    ]
    assert float(rows[0]["years_to_target"]) == result["parts"][0]["years_to_target"]


def test_a_failed_run_leaves_the_last_result_in_place(run, carrier, tmp_path):
    kept = tmp_path / "result.json"
    kept.write_text("the last result")
    assert run("predict", carrier(("poisson", "poison")), "--output", kept).code == 2
    assert kept.read_text() == "the last result"


def test_a_tested_cycle_is_not_taken_for_the_load_that_shares_its_name(run, carrier, tmp_path):
    (tmp_path / "test.toml").write_text(
        '[[load]]\nname = "daily"\ncold = "0 C"\nhot = "100 C"\nper_day = 24\n'
    )
    anchored = (
        'fe.energy = "0.3 MPa"\njoint.pad_diameter = "0.5 mm"\ntest = '
        '{ condition = "test.toml", characteristic_cycles = 900 }\n'
    )
    file = carrier(
        ('"srs"', '"darveaux"'),
        ('"lccc"', '"ceramic-bga"'),
        (', area = "3e-4 in2" }', ""),
        ("joint = { height", "joint.height"),
        more=anchored,
    )
    (skipped,) = assembly(run, file)["skipped"]
    assert skipped["reason"].startswith("in its test")


def test_csv_does_not_hide_how_a_log_was_read(run, carrier, root):
    result = run("predict", carrier(), "--log", root / "examples/enclosure.csv", "--format", "csv")
    assert "28 days are taken to repeat 130 times in 10 years" in result.err
