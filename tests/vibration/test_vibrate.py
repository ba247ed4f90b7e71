"""``solderrel vibrate``, its Python function, and vibration within ``predict``."""

import json
import shlex

import pytest

import solderrel
from solderrel import as_dict, vibrate

NAVMAT = ("--vibration", "navmat-p9492", "--duration", "10 min")
MILD_SERVICE = '[target]\nyears = 1\n[[load]]\ncold = "20 C"\nhot = "30 C"\nper_day = 1'


def flat(level):
    return f'[[vibration]]\nprofile = "20..2000 Hz, {level} g2/Hz"\nduration = "1 h"'


def test_a_board_file_needs_nothing_typed(run, root, tmp_path):
    picture = tmp_path / "board.svg"
    result = run("vibrate", root / "examples/sensor.kicad_pcb", *NAVMAT, "--plot", picture)

    assert "Screws in the mounting holes: H1 at 3.5, 32.5 mm; H2 at 48.5, 3.5 mm" in result.text
    assert "Heaviest guesses:" in result.text
    assert "Add a screw at" in result.text
    # Two screws leave the board free to tilt if they do not grip.
    assert (result.code, "screws-in-line" in result.text) == (3, True)
    for title in ("Board strain under navmat-p9492", "Mode shapes", "against the random spectrum"):
        assert title in picture.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("level", "code", "verdict"), [(0.01, 0, "pass"), (0.1, 3, "incomplete"), (3, 1, "fail")]
)
def test_the_margin_gives_the_verdict_and_predict_takes_the_worst(run, card, level, code, verdict):
    """By Miles' equation the margins are about 3.9, 1.2 and 0.22."""
    path = card(flat(level), MILD_SERVICE)

    alone = run("vibrate", path, "--format", "json")
    whole = run("predict", path, "--format", "json")

    (prediction,) = whole.json["assemblies"]
    assert (alone.code, alone.json["verdict"]) == (code, verdict)
    assert (whole.code, prediction["verdict"]) == (code, verdict)
    assert prediction["vibration"]["parts"] == alone.json["parts"]
    assert "unused-input" not in whole.out


def test_a_good_margin_does_not_soften_a_short_life(run, card):
    assert run("predict", card(flat(0.01)), "--env", "-55..125 C, 24/day", "--years", 10).code == 1


def test_every_view_of_a_prediction_shows_vibration(run, card):
    path = card(flat(3), MILD_SERVICE)

    assert "FAIL" in run("predict", path).text
    assert 'name="vibration"' in run("predict", path, "--format", "junit").out
    assert "least margin in vibration" in run("predict", path, "--format", "csv").out
    page = run("predict", path, "--format", "html").out
    assert all(words in page for words in ("Left edge supported", "Mode shapes", "Add a screw"))
    swept = run("sweep", path, "--vary", "board.cte=15, 17 ppm/K")
    assert (swept.code, "vibration would pass at no point" in swept.text) == (3, True)
    assert "Doubts remain" in swept.text


def test_supports_alone_give_the_modes_and_leave_a_prediction_as_it_was(run, card):
    path = card(MILD_SERVICE)

    modes = run("vibrate", path, "--format", "json")

    assert (modes.code, modes.json["verdict"], len(modes.json["modes_hz"])) == (0, "no-target", 20)
    assert run("predict", path).code == 0


def test_the_python_function_takes_the_options_and_gives_the_keys(run, card):
    path, edges = card(held="none"), ["supported left", "clamped right"]
    options = [word for edge in edges for word in ("--support", edge)]

    result = vibrate(path, shock="iso-16750-3-shock-body", support=edges, damping=0.05)
    printed = run(
        *("vibrate", path, "--shock", "iso-16750-3-shock-body", "--damping", "5 %"),
        *(*options, "--format", "json"),
    ).json

    assert json.loads(json.dumps(as_dict(result))).items() <= printed.items()
    assert all(hasattr(result, key) for key in printed.keys() - {"format", "version"})
    assert "recalled, not verified" in result.warnings[0].message
    assert len(repr(result)) < 100


def test_a_part_with_no_place_stops_a_pass_until_that_is_accepted(run, card):
    path = card('[[part]]\nref = "R1"\npackage = "0603"', flat(0.01))

    result = run("vibrate", path)

    assert (result.code, "no margin in vibration: R1" in result.text) == (3, True)
    assert run("vibrate", path, "--accept", "unplaced-parts").code == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "no mounting holes, so its supports are not known. Give each support"),
        ("--support 'screw at 160, 5 mm'", "160, 5 mm is off the board"),
        ("--support 'supported left'", "can move rigidly"),
        ("--support 'pin at 5, 5 mm' --support 'pin at 90, 5 mm'", "can move rigidly"),
        ("--support 'pin H9'", '"H9" is no hole or placed part'),
        ("--support 'screw left'", '"screw" is not for an edge'),
        ("--vibration navmat-p9492", "has no duration"),
        ("--vibration navmat-p9492 --duration '1..2 h'", "is a range"),
        ("--vibration navmat --duration '1 h'", 'Did you mean "navmat-p9492"'),
        ("--vibration '80 Hz, 1 g2/Hz; 20 Hz, 1 g2/Hz' --duration '1 h'", "out of order"),
        ("--vibration '20..2000 Hz, 0.04' --duration '1 h'", "its levels have no unit"),
        ("--shock '100 g'", "shock"),
        ("--support 'clamped left' --mass '5 g'", "far less than the bare board"),
    ],
)
def test_bad_input_gets_its_cause(run, card, options, message):
    result = run("vibrate", card(held="none"), *shlex.split(options))
    assert (result.code, message in result.text) == (2, True), result.text


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ('(gr_line (start 100 60) (end 152 60) (layer "Edge.Cuts"))', "closed outline"),
        (
            '(gr_rect (start 100 60) (end 152 96) (layer "Edge.Cuts"))'
            '(gr_rect (start 160 60) (end 200 96) (layer "Edge.Cuts"))',
            "loose piece at 80, 18 mm",
        ),
        (
            '(gr_rect (start 100 60) (end 152 96) (layer "Edge.Cuts"))'
            '(gr_rect (start 120 61) (end 130 66) (layer "Edge.Cuts"))'
            '(gr_rect (start 122 62) (end 128 65) (layer "Edge.Cuts"))',
            "a loose piece of the board can move",
        ),
    ],
    ids=["open", "loose piece", "island"],
)
def test_an_outline_that_is_no_single_board_is_refused(run, root, tmp_path, edges, message):
    text = (root / "examples/sensor.kicad_pcb").read_text(encoding="utf-8")
    drawn = '(gr_rect (start 100 60) (end 152 96) (layer "Edge.Cuts"))'
    (tmp_path / "board.kicad_pcb").write_text(text.replace(drawn, edges), encoding="utf-8")

    result = run("vibrate", tmp_path / "board.kicad_pcb", *NAVMAT)

    assert (result.code, message in result.text) == (2, True), result.text


def test_a_chip_is_named_by_its_size_and_type_as_in_a_prediction(root):
    result = vibrate(root / "examples/sensor.kicad_pcb", shock="half-sine, 100 g, 6 ms")

    kinds = {part.ref: part.kind for part in result.parts}
    assert (kinds["R1"], kinds["C1"]) == ("2512 resistor", "1206 capacitor")


def test_glasgow_has_the_supports_and_first_mode_of_an_independent_program(shared):
    """That program, with rougher masses, found 815 Hz."""
    result = vibrate(shared / "inputs/boards/glasgow-revc3.kicad_pcb.gz", support="holes")

    assert sorted(each.ref for each in result.supports) == ["MK1", "MK2", "MK3", "MK4"]
    assert result.modes_hz[0] == pytest.approx(815, rel=0.1)
    assert (result.masses[0].kind, result.masses[0].guessed) == ("connector", True)


@pytest.mark.parametrize(("stored_as", "gate"), [("json", "part"), ("baseline", "board")])
def test_a_gate_sees_a_margin_that_got_worse(run, card, tmp_path, stored_as, gate):
    """A margin goes with the root of the spectral density: to 0.95 and to 0.71 of what it was."""
    old = tmp_path / "old.json"
    old.write_text(run("predict", card(flat(0.001), MILD_SERVICE), "--format", stored_as).out)

    def gated(*tables):
        return run("predict", card(*tables, MILD_SERVICE), "--baseline", old, "--gate", gate)

    assert gated(flat(0.0011)).code == 0
    worse = gated(flat(0.002))
    assert worse.code == 1
    assert "WORSE than the baseline: the least margin in vibration lost more" in worse.text
    assert "Only the baseline has a margin in vibration" in gated().text


@pytest.mark.parametrize(
    "options",
    [
        ("--shock", "half-sine, 1.500 g, 0.5 ms"),
        ("--vibration", "navmat-p9492", "--duration", "1.000 h"),
        ("--vibration", "1.000 Hz, 5 g", "--duration", "1 h"),
    ],
)
def test_a_point_that_may_mark_thousands_is_refused(run, card, options):
    result = run("vibrate", card(), *options)
    assert (result.code, "may mark thousands" in result.text) == (2, True)


@pytest.mark.parametrize(
    "options",
    [(*NAVMAT, "--damping", "25 %"), ("--vibration", "20..2000 Hz, 0.04 g", "--duration", "1 h")],
)
def test_a_q_typed_as_damping_or_a_density_typed_in_g_is_no_pass(run, card, options):
    result = run("vibrate", card(), *options, "--format", "json")
    assert (result.code, [each["code"] for each in result.json["doubts"]]) == (3, ["unusual-value"])


def test_kilohertz_read_as_hertz_are_no_pass(run, card, tmp_path):
    (tmp_path / "psd.csv").write_text("Frequency,PSD (g2/Hz)\n0.02,0.04\n2,0.04\n")
    options = ("--vibration", tmp_path / "psd.csv", "--duration", "1 h", "--format", "json")
    result = run("vibrate", card(), *options)
    assert (result.code, [each["code"] for each in result.json["doubts"]]) == (3, ["unusual-value"])


def test_a_spectrum_may_end_with_its_overall_level_but_not_be_a_response(run, card, tmp_path):
    table = tmp_path / "levels.csv"
    table.write_text("Hz,Grms^2/Hz\n20,0.01\n120,0.01\nOverall,1 Grms\n")
    options = ("--vibration", table, "--duration", "1 h", "--format", "json")
    assert run("vibrate", card(), *options).json["loads"][0]["level_g"] == pytest.approx(1)
    table.write_text("Hz,SRS (g)\n100,20\n1000,1000\n")
    assert run("vibrate", card(), *options).code == 2


def test_options_say_what_they_replace_of_the_file(run, card):
    options = ("--shock", "half-sine, 10 g, 6 ms", "--support", "clamped left")
    result = run("vibrate", card(flat(3)), *options)
    assert "The options replace the file's 1 vibration and 4 supports." in result.text


def test_supports_and_damping_with_no_load_are_said_to_count_for_nothing():
    table = {
        "board": {"size": "100 x 60 mm", "damping": "3 %"},
        "part": [{"ref": "R1", "package": "0603"}],
        "support": [{"edge": "left"}],
    }
    result = solderrel.predict(table, env="10..30 C, 1/day")
    assert any("use board.damping, [[support]]" in each.message for each in result.warnings)
