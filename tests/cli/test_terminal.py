"""The terminal shows what is particular to a run, in an engineer's words."""

import re

import pytest

PRIVATE = r"the latter|log \d|days hot|a stretch of \d|\w \+\d|lccc|the chain|the thesis|is not yes"


def test_a_real_board_under_a_year_of_weather_takes_one_screen(run, shared):
    board = shared / "inputs/boards/glasgow-revc3.kicad_pcb.gz"
    log = shared / "inputs/logs/tmy3-greensboro.csv.gz"

    assert len(run("predict", board, "--log", log, "--years", 10).out.splitlines()) <= 40


@pytest.mark.parametrize("command", ["predict -v", "advise", "explain --part Y1"])
def test_no_private_words(run, root, command):
    board, log = root / "examples/sensor.kicad_pcb", root / "examples/enclosure.csv"
    shown = run(*command.split(), board, "--log", log, "--years", 60)

    assert shown.code in (0, 1)
    # The inputs are listed as they are typed.
    assert not re.search(PRIVATE, re.sub(r"family +lccc", "", shown.text))


def test_standing_caveats_are_one_line_unless_asked_for(run, carrier):
    brief, verbose = (run("predict", carrier(), *more).text for more in ([], ["--verbose"]))

    assert "--verbose" in brief
    assert "checked against returns" not in brief
    assert "checked against returns" in verbose


def test_doubts_come_before_the_table(run, carrier):
    text = run(
        "predict", carrier(more='[[part]]\nref = "R1"\npackage = "0603"\nsolder = "SnBi"')
    ).out
    assert text.index("unassessed-parts") < text.index("-----")


def test_a_life_beyond_a_century_is_not_spelt_out(run, carrier):
    mild = carrier(), "--env", "20..25 C, 1/day"
    (part,) = run("predict", *mild, "--format=json").json["assemblies"][0]["parts"]

    assert part["years_to_target"] > 100
    assert "It takes over 100 years" in run("predict", *mild).text


@pytest.mark.parametrize(("share", "code"), [(0.99, 0), (1.01, 1)])
def test_a_test_condition_is_judged_and_shown_in_cycles(run, carrier, share, code):
    tested = carrier(), "--env", "IPC-9701-TC1"
    (part,) = run("predict", *tested, "--format=json").json["assemblies"][0]["parts"]
    cycles = part["loads"][0]["characteristic_cycles"] * 0.01005 ** (1 / 4)
    judged = run("predict", *tested, "--target-cycles", share * cycles)

    assert (judged.code == 1) == bool(code)
    assert f"It takes {cycles:.3g} cycles" in judged.text
    assert "years" not in judged.text.lower()


def test_a_target_in_cycles_needs_one_load_and_no_years(run, carrier):
    two_loads = run("predict", carrier(), "--target-cycles=9", "--env=TC1", "--env=TC3")
    both = run("predict", carrier(), "--target-cycles=9", "--years=1")

    assert (two_loads.code, both.code) == (2, 2)
    assert "needs one cycle" in two_loads.text
    assert "in years and in cycles" in both.text


def test_a_life_from_a_test_with_no_failure_is_worded_as_a_bound(run):
    field = ("--package", "QFN-48", "--env", "20..70 C, 1/day", "--years", 10)
    bound = run("predict", *field, "--survived-cycles", 500, "--samples", 32).out
    measured = run("predict", *field, "--characteristic-cycles", 700).out

    for words in ("Up to", "It takes at least"):
        assert words in " ".join(bound.split())
        assert words not in " ".join(measured.split())
