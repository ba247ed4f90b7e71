import csv
import tomllib

import pytest

from solderrel.design.load import LOAD, make_load


@pytest.fixture
def profile(run, tmp_path):
    def profile(temperatures, *options, hours=None):
        path = tmp_path / "log.csv"
        rows = (f"{h},{t}" for h, t in zip(hours or range(10_000), temperatures, strict=False))
        path.write_text("\n".join(["hours,Temp (C)", *rows]))
        return run("profile", path, *options)

    return profile


def test_the_ends_of_a_log_and_its_dwells_count(profile):
    result = profile([85, 85, 20, 20, 20, 85, 85, 85, 20, 20, 85], "--format", "json").json
    assert (result["cycles"], result["largest_range_k"], result["samples"]) == (2, 65, 11)
    assert {load["range_k"] for load in result["loads"]} == {65}
    assert sum(load["per_day"] for load in result["loads"]) == pytest.approx(2 * 24 / 11)


DAY = [30, 70, 45, 90, 10, 30]


@pytest.mark.parametrize("hours", [[0, 4, 8, 12, 16, 20], [0, 5, 9, 14, 20, 24]])
def test_a_repeating_day_closes_its_residue(profile, hours):
    result = profile(DAY, "--format", "json", "--years", 20, hours=hours).json
    loads = [(load["range_k"], load["per_day"]) for load in result["loads"]]
    assert loads == [pytest.approx((80, 1)), pytest.approx((25, 1))]
    assert result["sum_count_range_squared_k2"] == pytest.approx(7025)
    assert (result["convention"], result["cycles"], result["stretch"]) == ("repeating", 2.5, 7300)
    assert "taken to repeat" in profile(DAY).text


def test_a_day_that_happens_once_keeps_its_half_cycles(profile):
    result = profile(DAY, "--once", "--format", "json").json
    counts = {round(load["range_k"], 6): load["count"] for load in result["loads"]}
    assert counts == pytest.approx({25: 1, 60: 0.5, 80: 0.5, 20: 0.5})
    assert result["sum_count_range_squared_k2"] == pytest.approx(5825)
    assert "happen once" in profile(DAY, "--once").text


def test_a_flat_log_does_no_damage_and_says_so(profile, tmp_path):
    shown = profile([23.5] * 5, "--plot", tmp_path / "flat.svg")
    assert shown.code == 0
    assert "no cycles and does no damage" in shown.text
    result = profile([23.5] * 5, "--format", "json").json
    assert (result["cycles"], result["loads"], result["ranges"]) == (0, [], [])


@pytest.mark.parametrize("temperatures", [[18, 25, 40, 62], [18, 62]])
def test_a_rise_alone_is_half_a_cycle(profile, temperatures):
    result = profile(temperatures, "--once", "--format", "json").json
    (load,) = result["loads"]
    assert (result["cycles"], load["count"], load["range_k"]) == pytest.approx((0.5, 0.5, 44))


@pytest.mark.parametrize("temperatures", [[18], []])
def test_fewer_than_two_samples_are_an_error_that_names_the_file(profile, temperatures):
    result = profile(temperatures)
    assert result.code == 2
    assert "log.csv" in result.err


def test_a_gap_is_reported_and_does_not_dilute_the_cycles(profile):
    day = [20] * 12 + [60] * 12
    result = profile(day * 4, "--format", "json", hours=[*range(48), *range(240, 288)]).json
    assert result["gaps"] == [{"start_days": pytest.approx(47 / 24), "hours": 193}]
    assert result["period_days"] == 4
    (load,) = result["loads"]
    assert (load["per_day"], load["hot_dwell_min"], load["ramp_min"]) == pytest.approx((1, 660, 60))


def test_the_long_steps_of_a_typed_profile_are_no_gaps(profile):
    hours = [0, 0.2, 0.4, 0.6, 0.8, 1, 9, 9.2, 9.4, 9.6, 9.8, 10, 24]
    temperatures = [20, 30, 40, 50, 60, 70, 70, 60, 50, 40, 30, 20, 20]
    (load,) = profile(temperatures, "--format", "json", hours=hours).json["loads"]
    assert (load["per_day"], load["hot_dwell_min"]) == pytest.approx((1, 480))


@pytest.mark.parametrize("temperatures", [DAY, [20, 80] * 7, [n * n % 37 for n in range(500)]])
def test_the_profile_file_holds_the_same_loads(profile, tmp_path, temperatures):
    assert profile(temperatures, "--output", tmp_path / "p.toml").code == 0
    tables = tomllib.loads((tmp_path / "p.toml").read_text(encoding="utf-8"))["load"]
    shown = profile(temperatures, "--format", "json").json["loads"]
    for table, expected in zip(tables, shown, strict=True):
        load = make_load(LOAD.read(table), name="")
        assert (load.swing, load.hot_dwell / 60, load.per_day) == pytest.approx(
            (expected["range_k"], expected["hot_dwell_min"], expected["per_day"]), rel=1e-5
        )
        assert load.power == "on"


def test_cycles_of_seconds_are_flagged(profile):
    def flagged(seconds):
        hours = [n * seconds / 3600 for n in range(40)]
        return "cycles of seconds" in profile([20, 20, 60, 60] * 10, hours=hours).text

    assert (flagged(5), flagged(600)) == (True, False)


def test_a_log_too_large_for_the_memory_is_no_crash(profile, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr("solderrel.engine.counting.log_profile.analyse_log", exhausted)
    result = profile(DAY)
    assert (result.code, "log.csv: needs more memory" in result.text) == (2, True)


def test_the_example_fits_80_columns_and_is_drawn(run, root, tmp_path):
    result = run("profile", root / "examples/enclosure.csv", "--plot", tmp_path / "log.svg")
    assert max(map(len, result.out.splitlines())) <= 80
    assert "28 days are taken to repeat 130 times in 10 years" in result.text
    assert "Range, K" in (tmp_path / "log.svg").read_text(encoding="utf-8")


def test_real_logs_agree_with_an_independent_reading(run, shared):
    truths = {}
    with (shared / "inputs/truth.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            if row["file"].startswith("logs/"):
                truths.setdefault(row["file"], {})[row["quantity"]] = row["value"]
    assert len(truths) == 9
    for name, truth in truths.items():
        command = ["profile", shared / "inputs" / name, "--once", "--format", "json"]
        if "chamber" in name:
            assert "--column" in run(*command).err
            command += ["--column", "dut_temp"]
        result = run(*command).json
        result["rainflow_cycles"] = result["cycles"]
        result["sum_n_range_squared_k2"] = result["sum_count_range_squared_k2"]
        large = (each["cycles"] for each in result["ranges"] if each["from_k"] >= 5)
        result["rainflow_cycles_ge_5k"] = sum(large)
        column = truth.pop("temperature_column").replace("field 7 (dry bulb)", "Dry bulb")
        assert result["column"].startswith(column)
        assert result["first_sample"] == truth.pop("first_sample", None)
        for key, printed in truth.items():
            half_digit = 0.51 * 10 ** -len(printed.partition(".")[2])
            assert result[key] == pytest.approx(float(printed), abs=half_digit), (name, key)
