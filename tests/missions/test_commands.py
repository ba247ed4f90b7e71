"""Each command under a mission gives what predict gives for the file so changed."""

import math

import pytest

import solderrel
from solderrel.formats.toml import toml_text

BOX = {"rise": "6 K", "sun_rise": "16 K"}
TEST = {"condition": "TC3", "characteristic_cycles": 900}


@pytest.fixture
def mission(weather):
    def table(watts=0.6, box=BOX, power="07:00..19:00", part=(), **board):
        hot = {"ref": "R1", "package": "2512", "at": "20, 20 mm", "dissipation": f"{watts} W"}
        return {
            "board": {"size": "40 mm", **board},
            "target": {"years": 30},
            "phase": [
                {"name": "storage", "years": 2, "env": "10..30 C, 1/day", "power": "off"},
                {"name": "service", "log": weather, "power": power, "enclosure": box},
            ],
            "part": [hot | dict(part), {"ref": "R2", "package": "1206", "at": "28, 20 mm"}],
        }

    return table


def years(table, ref=None):
    result = solderrel.predict(table)
    if ref is None:
        return result.board.years_to_target
    return next(part.years_to_target for part in result.parts if part.ref == ref)


def swept(table, vary, **options):
    points = solderrel.as_dict(solderrel.sweep(table | {"target": {}}, vary=vary, **options))
    return [point["years_to_target"] for point in points["points"]]


def test_a_sweep_of_the_box_the_power_the_cooling_or_the_watts(mission):
    now = years(mission())
    for vary, other in (
        ("sun_rise=16, 30 K", mission(box=BOX | {"sun_rise": "30 K"})),
        ("power=07:00..19:00, sun", mission(power="sun")),
        ("board.cooling=10, 25 W/m2K", mission(cooling="25 W/m2K")),
    ):
        assert swept(mission(), vary) == pytest.approx([now, years(other)])
    by_watts = [years(mission(watts), "R1") for watts in (0.2, 0.6)]
    assert swept(mission(), "dissipation=0.2, 0.6 W", part="R1") == pytest.approx(by_watts, 0.01)


def test_a_sweep_of_the_air_reaches_each_part_s_own_history(mission, write_log, air_at, sun_at):
    hours = range(14 * 24)
    warmer = mission()
    warmer["phase"][0]["env"] = "25..45 C, 1/day"
    warmer["phase"][1]["log"] = write_log(hours, air=air_at(hours) + 15, sun=sun_at(hours))
    expected = [years(mission()), years(warmer)]
    assert swept(mission(), "load.shift=0, 15 K") == pytest.approx(expected, rel=0.01)
    with pytest.raises(solderrel.InputError, match="no one load"):
        swept(mission(), "load.hot=40, 50 C", load="log 1")


def test_a_sweep_says_why_a_hotter_part_lives_longer(mission):
    held = mission(part={"board_rise": "30 K", "model": "engelmaier"})
    result = solderrel.sweep(held, vary="temperature_rise=30..60 K", points=3, part="R1")
    assert "hotter-lives-longer" in {each.code for each in result.warnings}
    result = solderrel.sweep(mission(), vary="dissipation=0.3..0.9 W", points=3, part="R1")
    assert "hotter-lives-longer" not in {each.code for each in result.warnings}


def test_advice_halves_the_watts_shades_the_box_and_keeps_it_powered(mission):
    (part,) = solderrel.advise(mission(), part="R1").parts
    gains = {gain.lever: gain for gain in part.changes}
    for lever, changed in (
        ("cooler-part", mission(0.3)),
        ("half-power", mission(0.3, BOX | {"rise": "3 K"})),
        ("shade", mission(box=BOX | {"sun_rise": "8 K"})),
        ("stay-powered", mission(power="on")),
    ):
        assert gains[lever].years_to_target == pytest.approx(years(changed, "R1"), rel=0.01)
    halved = years(mission(0.3, BOX | {"rise": "3 K"}))
    assert gains["half-power"].board_years_to_target == pytest.approx(halved, rel=0.01)
    assert gains["shade"].inputs == {"phase.enclosure.sun_rise": "8 K"}


def test_advice_spreads_the_heat_again_over_the_changed_board(mission):
    (part,) = solderrel.advise(mission(), part="R1").parts
    gains = {gain.lever: gain for gain in part.changes}
    for lever, changed in (
        ("cooler-part", mission(0.3)),
        ("board-thickness", mission(thickness="1.2 mm")),
        ("smaller-chip", mission(part={"package": "2010"})),
        ("two-for-one", mission(0.3, part={"package": "1210", "quantity": 2})),
    ):
        assert gains[lever].board_years_to_target == pytest.approx(years(changed), rel=0.003)


def test_a_smaller_swing_leaves_the_box_s_own_rise(mission):
    def switched(hot):
        phase = {"env": f"10..{hot} C, 1/day", "power": "switched", "enclosure": {"rise": "20 K"}}
        return mission() | {"phase": [phase]}

    (part,) = solderrel.advise(switched(40), part="R1").parts
    (gain,) = (each for each in part.changes if each.lever == "smaller-swing")

    assert gain.board_years_to_target == pytest.approx(years(switched(34)))


def test_explain_and_profile_show_the_part_s_own_cycles(run, mission, tmp_path):
    file = tmp_path / "board.toml"
    file.write_text(toml_text(mission()))
    explained = run("explain", file, "--part", "R1", "--format", "json").json
    history = run("profile", file, "--format", "json", "--plot", tmp_path / "history.svg").json

    working = explained["working"]
    to_end = 2 + (1 - working["damage_before_last_phase"]) / working["damage_per_year"]
    assert explained["part"]["characteristic_years"] == pytest.approx(to_end)
    assert history["part"] == "R1"
    hottest = max(load["hot_c"] for load in explained["loads"])
    assert history["max_c"] == pytest.approx(hottest, abs=1)
    assert sum(each["damage_share"] for each in history["ranges"]) == pytest.approx(1)
    assert "in the box" in (tmp_path / "history.svg").read_text(encoding="utf-8")


def test_the_report_holds_the_mission_the_heat_and_the_history(run, mission, tmp_path):
    (tmp_path / "board.toml").write_text(toml_text(mission()))
    page = run("predict", tmp_path / "board.toml", "--format", "html").out
    for words in ("powered daily from 07:00 to 19:00", "R1 0.6 W", "R1 under weather.csv"):
        assert words in page


def test_accel_and_qualify_count_the_mission_as_predict_does(run, mission, tmp_path):
    table = mission(part={"test": TEST})
    table["part"][1]["waive"] = "not asked about"
    (tmp_path / "board.toml").write_text(toml_text(table))
    (part,) = solderrel.predict(table).parts
    damage = (-math.log1p(-part.fraction_failed)) ** (1 / part.beta)

    accel = run("accel", tmp_path / "board.toml", "--format", "json").json

    days_of_test = damage * 900 / 24
    assert accel["time_factor"] == pytest.approx(30 * 365 / days_of_test)
