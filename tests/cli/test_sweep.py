import csv
import io

import pytest

HEAD = """format = 1
solder = "{solder}"
[board]
thickness = "{thickness}"
[target]
years = 6
[[load]]
name = "day"
cold = "{cold}"
hot = "{hot}"
per_day = {per_day}
"""
SHIPPING = '[[load]]\nname = "ship"\ncold = "-40 C"\nhot = "70 C"\nhot_dwell = "2 h"\ncount = 20\n'
BGA = """[[part]]
ref = "U1"
family = "plastic-bga"
body = "{body}"
pitch = "0.8 mm"
die = "{die}"
beta = {beta}
"""
CHIPS = """[[part]]
ref = "=R1"
package = "{package}"
quantity = 3
[[part]]
ref = "R2"
package = "1206"
[[part]]
ref = "R3"
package = "1206"
"""
AS_IT_IS = {
    "solder": "SAC305",
    "thickness": "1.6 mm",
    "cold": "10 C",
    "hot": "60 C",
    "per_day": 1,
    "body": "17 mm",
    "die": "10 x 5 mm",
    "beta": 4,
    "package": "2512",
}
BOARD = HEAD + BGA + CHIPS


@pytest.fixture
def file(tmp_path):
    def write(text=BOARD, **changes):
        path = tmp_path / "board.toml"
        path.write_text(text.format(**AS_IT_IS | changes))
        return path

    return write


@pytest.fixture
def sweep(run):
    def invoke(path, *axes, more=(), output="json"):
        options = [word for axis in axes for word in ("--vary", axis)]
        return run("sweep", path, *options, *more, "--format", output)

    return invoke


def predicted(run, path, ref=None, *options):
    assembly = run("predict", path, "--format=json", *options).json["assemblies"][0]
    return next((part for part in assembly["parts"] if part["ref"] == ref), assembly["board"])


@pytest.mark.parametrize(
    ("axis", "ref", "edit"),
    [
        ("board.thickness=0.8..2.4 mm", None, {"thickness": "2.4 mm"}),
        ("load.hot=40, 85 C", None, {"hot": "85 C"}),
        ("load.swing=20..70 K", None, {"cold": "0 C", "hot": "70 C"}),
        ("load.swing_factor=1..1.4", None, {"cold": "0 C", "hot": "70 C"}),
        ("mean=20..50 C", None, {"cold": "25 C", "hot": "75 C"}),
        ("load.shift=-5, 27 F", None, {"cold": "25 C", "hot": "75 C"}),
        ("load.per_day=1..6", None, {"per_day": 6}),
        ("solder=SAC305,SnPb", None, {"solder": "SnPb"}),
        ("die=6..14 mm", "U1", {"die": "14 x 7 mm"}),
        ("die=4 x 4, 9 x 8 mm", "U1", {"die": "9 x 8 mm"}),
        ("body=12..31 mm", "U1", {"body": "31 mm"}),
        ("beta=2..7", "U1", {"beta": 7}),
        ("package=2512, 0603", "=R1", {"package": "0603"}),
    ],
)
def test_a_point_is_what_predict_gives_for_the_edited_file(run, sweep, file, axis, ref, edit):
    point = sweep(file(), axis, more=["--part", ref] if ref else []).json["points"][-1]
    expected = predicted(run, file(**edit), ref)

    assert point["years_to_target"] == pytest.approx(expected["years_to_target"], rel=1e-9)
    assert point["fraction_failed"] == pytest.approx(expected["fraction_failed"], rel=1e-9)


def test_two_ends_of_a_cycle_fix_it_and_other_loads_stay(run, sweep, file):
    text = HEAD + SHIPPING + BGA + CHIPS
    result = sweep(file(text), "load.swing=30, 70 K", "load.cold=-5, 20 C", more=["--load", "day"])
    expected = predicted(run, file(text, cold="20 C", hot="90 C"))

    assert result.json["points"][-1]["years_to_target"] == pytest.approx(
        expected["years_to_target"]
    )


@pytest.mark.parametrize("options", [(), ("--conservative",)])
def test_the_limit_is_where_predict_just_meets_the_target(run, sweep, file, options):
    more = ["--part", "U1", "--years", "3" if options else "15", *options]
    (limit,) = sweep(file(die="8 mm"), "die=2..16 mm", more=more).json["limits"]
    part = predicted(run, file(die=f"{limit['value']} mm"), "U1")
    judged = part["years_to_target_range"]["low"] if options else part["years_to_target"]

    assert limit["bound"] == "at-most"
    if options:
        assert judged == pytest.approx(3, rel=1e-5)
    else:
        # A pass needs the life and an even chance, so the limit is where the first runs out.
        board = predicted(run, file(HEAD + BGA, die=f"{limit['value']} mm"), None, "--years", "15")
        chance = board["probability_of_meeting_target"]
        assert min(judged / 15, chance / 0.5) == pytest.approx(1, abs=0.005)


def test_the_range_of_the_board_as_it_is_is_that_of_predict(run, sweep, file):
    path = file(thickness="1.6 mm +- 40 %", hot="60 C +- 10 K")
    point = sweep(path, "load.per_day=1, 2").json["points"][0]

    assert point["years_to_target_range"] == pytest.approx(
        predicted(run, path)["years_to_target_range"]
    )


def test_a_limit_may_be_a_least_value_or_lie_beyond_the_values(sweep, file):
    rising = sweep(file(), "load.cold=-40..55 C").json["limits"]
    beyond = sweep(file(), "load.swing=2..4 K", "load.per_day=1, 500000").json["limits"]

    assert [limit["bound"] for limit in rising] == ["at-least"]
    assert [(limit["bound"], limit["value"]) for limit in beyond] == [
        ("all-meet", None),
        ("none-meet", None),
    ]


def test_a_variant_of_a_tested_part_keeps_the_anchor_of_the_original(sweep, file):
    test = 'test = {{ condition = "day", characteristic_cycles = 5000 }}\n'
    anchored = sweep(file(HEAD + BGA + test), "die=10, 14 mm").json["points"]
    plain = sweep(file(HEAD + BGA), "die=10, 14 mm").json["points"]
    ratio = plain[1]["characteristic_cycles"] / plain[0]["characteristic_cycles"]

    assert ratio < 0.95
    assert [each["characteristic_cycles"] for each in anchored] == pytest.approx(
        [5000, 5000 * ratio]
    )


@pytest.mark.parametrize(
    ("axis", "reason"),
    [
        ("die=8, 20 mm", "die is larger than body"),
        ("load.hot=60, 230 C", "melt"),
        ("load.cold=10, 70 C", "hot is below cold"),
        ("load.hot_dwell=1, 30 h", "more than 24 hours"),
    ],
)
def test_an_impossible_point_gets_a_reason_and_no_number(sweep, file, axis, reason):
    result = sweep(file(HEAD + BGA), axis).json
    sound, impossible = result["points"]

    assert sound["reason"] is None
    assert reason in impossible["reason"]
    assert (impossible["years_to_target"], impossible["meets_target"]) == (None, None)
    assert all(limit["value"] is None for limit in result["limits"])


def test_an_input_that_the_model_ignores_is_not_shown_as_harmless(sweep, file):
    ignored = sweep(file(), "board.thickness=1..3 mm", more=["--model", "engelmaier"])
    alike = sweep(file(), "solder=SnPb, SAC305, SAC387", output="table")

    assert ignored.code == 2
    assert "board.thickness is not modelled" in ignored.text
    assert "does not tell SAC305 from SAC387" in alike.text


def test_a_part_that_cannot_be_assessed_is_named_and_sets_the_exit_code(sweep, file):
    result = sweep(file(BOARD + 'solder = "SnBi"\n'), "load.swing=20..70 K")

    assert result.code == 3
    assert [each["ref"] for each in result.json["skipped"]] == ["R3"]


@pytest.mark.parametrize(
    ("axes", "more", "message"),
    [
        (["board.thicknes=1..2 mm"], [], 'Did you mean "board.thickness"'),
        (["board.thickness"], [], "has no values"),
        (["board.thickness=1..2"], [], "has no unit"),
        (["board.thickness=1..2 m"], [], "not plausible"),
        (["board.thickness=1,6 mm"], [], "may part two values or mark decimals"),
        (["board.thickness=1.6 mm"], [], "only one value"),
        (["die=4..8 mm"], [], "Name one with --part"),
        (["solder=SnPb, SAC35"], [], 'Did you mean "SAC305"'),
        (["load.count=1..5"], [], "has no count"),
        (["load.hot=50..60 C"], ["--load", "dya"], 'Did you mean "day"'),
        (["load.swing=1..9 K", "load.swing_factor=1..2"], [], "set the same thing"),
        (["load.swing=1..9 K"] * 2, [], "two that differ"),
        (["load.hot=300..350 C"], [], "no point can be assessed"),
        (["load.swing=1..9 K"], ["--points", "1" + "0" * 12], "100,000"),
        (["load.swing=1..9 K", "load.mean=1..9 C"], ["--points", "317"], "100,000"),
        (["load.swing=1..9 K"], ["--model", "fe", "--points", "40"], "more than the 30"),
    ],
)
def test_bad_input_is_refused_with_its_cause(sweep, file, axes, more, message):
    result = sweep(file(), *axes, more=more)

    assert result.code == 2
    assert message in result.text


def test_csv_has_every_point_with_units_and_keeps_references_text(sweep, file):
    axes = "board.cte=14..18 ppm/K", "load.swing=20..70 K"
    result = sweep(file(), *axes, more=["--points", "3", "--points", "40"], output="csv")
    rows = list(csv.DictReader(io.StringIO(result.out)))

    assert len(rows) == 120
    assert (rows[-1]["board_cte_ppm_per_k"], rows[-1]["load_swing_k"]) == ("18.0", "70.0")
    assert "'=R1" in {row["weakest"] for row in rows}


@pytest.mark.parametrize(
    ("axes", "words"),
    [
        (["load.swing=0..90 K"], "limit, "),
        (["load.swing=0..500 K", "load.mean=10..60 C"], "not assessed"),
        (["solder=SnPb, SAC305"], "90 % range"),
    ],
)
def test_plots_mark_the_target_and_tables_fit_80_columns(sweep, file, tmp_path, axes, words):
    result = sweep(file(), *axes, more=["--plot", tmp_path / "plot.svg"], output="table")
    picture = (tmp_path / "plot.svg").read_text()

    assert max(map(len, result.out.splitlines())) <= 80
    assert "target, 6 years" in picture
    assert words in picture
