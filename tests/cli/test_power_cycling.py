import pytest
from hypothesis import given
from hypothesis import strategies as st

from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.notices import Doubt
from solderrel.readers.temperature_rises import with_temperature_rises

DAILY = '[[load]]\nname = "daily"\ncold = "10 C"\nhot = "30 C"\nper_day = 1\npower = "off"\n'
SWITCHING = '[[load]]\nname = "switching"\ncold = "20 C"\nhot = "20 C"\nper_day = 4\n'
RISE = 'temperature_rise = "50 K"\n'


@pytest.fixture
def predict(run, tmp_path):
    """Predict for one resistor on a board of 16 ppm/K, in tin-lead, which every model takes."""

    def predict(loads, keys, *options):
        path = tmp_path / "board.toml"
        part = f'[[part]]\nref = "R1"\npackage = "2512"\n{keys}'
        path.write_text(f'solder = "SnPb"\n[board]\ncte = "16 ppm/K"\n{loads}{part}')
        (assembly,) = run("predict", path, "--format", "json", *options).json["assemblies"]
        return assembly

    return predict


def years(assembly):
    return assembly["parts"][0]["characteristic_years"]


def codes(assembly):
    return {each["code"] for each in assembly["warnings"] + assembly["parts"][0]["warnings"]}


@pytest.mark.parametrize("model", ["load-sharing", "srs", "engelmaier", "engelmaier-stress"])
@pytest.mark.parametrize("board_rise", ["", 'board_rise = "50 K"'])
def test_matched_expansion_never_gives_endless_life(predict, model, board_rise):
    result = predict(SWITCHING, f'cte = "16 ppm/K"\n{RISE}{board_rise}', "--model", model)
    if board_rise and model.startswith("engelmaier"):
        assert (result["verdict"], result["parts"]) == ("incomplete", [])
    else:
        assert 0 < years(result) < 500


def test_part_and_board_expand_each_by_its_own_temperature(predict):
    keys = f'cte = "7 ppm/K"\n{RISE}board_rise = "30 K"'
    (load,) = predict(SWITCHING, keys, "--model", "engelmaier")["parts"][0]["loads"]
    assert load["details"]["mismatch"] == pytest.approx(16e-6 * 30 - 7e-6 * 50)


def test_switching_is_a_load_of_its_own_and_adds_to_the_daily_cycle(predict):
    daily, switching = (years(predict(load, RISE)) for load in (DAILY, SWITCHING))
    assert daily == pytest.approx(years(predict(DAILY, "")))
    assert 1 / years(predict(DAILY + SWITCHING, RISE)) == pytest.approx(1 / daily + 1 / switching)


@pytest.mark.parametrize(("power", "cold"), [("switched", "10 C"), ("on", "60 C")])
def test_a_rise_of_part_and_board_alike_adds_to_the_ambient(predict, power, cold):
    timed = DAILY + 'ramp = "1 h"\n'
    heated = predict(timed.replace("off", power), RISE + 'board_rise = "50 K"')
    ambient = predict(timed.replace("10 C", cold).replace("30 C", "80 C"), "")
    assert years(heated) == pytest.approx(years(ambient))


def test_a_chamber_test_that_anchors_a_part_is_not_heated(predict):
    test = 'test = { condition = "-40..125 C, 24/day", characteristic_cycles = 900 }\n'
    assert years(predict(DAILY, RISE + test)) == pytest.approx(years(predict(DAILY, test)))


@pytest.mark.parametrize(("dwell", "flagged"), [("10 s", True), ("30 min", False)])
def test_cycles_of_seconds_are_flagged(predict, dwell, flagged):
    result = predict(f'{SWITCHING}hot_dwell = "{dwell}"\n', RISE)
    assert ("short-cycle" in codes(result)) == flagged


def test_switching_without_rises_and_rises_without_switching_are_named(predict, root):
    assert "idle-load" in codes(predict(DAILY + SWITCHING, ""))
    assert "never-switched" in codes(predict(DAILY, RISE))
    assert "never-switched" in codes(predict("", RISE, "--log", root / "examples/enclosure.csv"))
    assert not {"idle-load", "never-switched"} & codes(predict(DAILY + SWITCHING, RISE))


@pytest.fixture
def lamp(run, root, tmp_path):
    def lamp(table):
        path = tmp_path / "rises.csv"
        path.write_text(table, encoding="utf-8")
        assembly = root / "examples/power/lamp.toml"
        return run("predict", assembly, "--temperature-rises", path, "--format", "json")

    return lamp


@pytest.mark.parametrize(
    "table",
    [
        "ref,rise (K),board rise (K)\nD1,37.5,30\nD2,37.5,30",
        'Designator,Note,ΔT [°C],PCB rise [°C]\n"D1, D2",hot,37.5,30',
        "Thermal run\n\nref;temperature_rise;board_rise\nD1 D2;37,5 K;30 °C",
        "ref,rise (K),board rise (K)\nd1 - d2,37.5,30",
        "ref,rise_f,board_rise_f\nD1 D2,67.5,54",
        "ref,rise (K),board rise (K)\nD1 D2,37.5,30\nMax,37.5,30\nMeasured in still air",
        "ref,rise (K),board rise (K)\nD1 D2,37.5 ± 5,54 F\nU1,10,",
    ],
)
def test_a_table_gives_rises_by_reference(lamp, table):
    parts = {part["ref"]: part["inputs"] for part in lamp(table).json["assemblies"][0]["parts"]}
    for ref in ("D1", "D2"):
        rises = [parts[ref][key]["value"] for key in ("temperature_rise", "board_rise")]
        assert rises == pytest.approx([37.5, 30])
    assert "temperature_rise" not in parts["D3"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("ref,rise (K)\nD9,40", 'line 2, column "ref": "D9" is no part'),
        ("ref,rise (K)\nD1,40\nD1,45", "listed twice"),
        ("ref,rise\nD1,40", "has no unit"),
        ("ref,rise (K)\nD1,", "is empty"),
        ("ref,rise (K)\nD1,hot", "not a number"),
        ("ref,rise (K)\nD1,-5", "not plausible"),
        ("ref,rise (K)\nD1,40,5", "more cells"),
        ("ref,temperature (C)\nD1,85", 'no column "temperature rise"'),
        ("ref,rise (K),board (K)\nD1,40,30", 'no column "board rise"'),
        ("ref,rise (K)\n", "lists no part"),
    ],
)
def test_a_faulty_table_is_refused(lamp, table, message):
    result = lamp(table)
    assert result.code == 2
    assert message in " ".join(result.err.split())


@given(st.integers(0, 50), st.integers(0, 4), st.sampled_from([*'\n,; "-.±9FK(', "", "e99"]))
def test_a_damaged_table_gives_a_verdict_or_an_input_error(lamp, place, length, scrap):
    table = "ref,rise (K),board rise (K)\nD1 D2,37.5,30\nU1,9 F,"
    assert lamp(table[:place] + scrap + table[place + length :]).code in (0, 1, 2)


def test_a_log_replaces_the_weather_and_keeps_the_switching(predict, tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("Time (h),Temp (C)\n0,10\n12,30\n24,10\n")
    logged = predict(DAILY + SWITCHING, RISE, "--log", log)
    assert {load["name"] for load in logged["loads"]} == {"daily, 10 to 30 °C", "switching"}
    assert years(logged) < years(predict(SWITCHING, RISE))
    assert len(predict(DAILY + SWITCHING, RISE, "--env", "0..100 C, 24/day")["loads"]) == 1


def test_a_column_or_a_row_of_rises_is_never_ignored_in_silence(tmp_path):
    path = tmp_path / "rises.csv"
    path.write_text("ref,rise (K),max rise (K),power (W)\nR1,4,40,1\nR2,9,9,1\nJ1,5,5,1")
    skipped = (Skipped("R2", "not-fitted", ""), Skipped("J1", "through-hole", ""))
    board = Assembly("board", parts=(Part("R1", {}),), skipped=skipped)
    said = [
        (notice.message.split(": ")[1].partition(".")[0], isinstance(notice, Doubt))
        for notice in with_temperature_rises(board, path).notices
    ]
    assert said == [
        ('column "max rise (K)"', True),
        ('column "power (W)"', False),
        ("reference R2", True),
        ("reference J1", False),
    ]


@pytest.mark.parametrize(
    ("heading", "doubted"), [("full load", True), ("at 2 A (K)", True), ("error (K)", False)]
)
def test_the_rises_of_another_case_are_not_passed_over(lamp, heading, doubted):
    doubts = lamp(f"ref,rise (K),{heading}\nD1,2,4").json["assemblies"][0]["doubts"]
    assert ("ignored-input" in [doubt["code"] for doubt in doubts]) is doubted
