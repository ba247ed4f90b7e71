"""A likely slip of unit or point is a doubt, and a real design raises none."""

import pytest

import solderrel
from solderrel.notices import Doubt
from solderrel.readers.conditions import read_profile

CHIP = '[[part]]\nref = "R1"\npackage = "2512"\n'
ARRAY = '[[part]]\nref = "U1"\nfamily = "plastic-bga"\nbody = "17 mm"\npitch = "0.8 mm"\n'
LOAD = '[[load]]\ncold = "0 C"\nhot = "60 C"\nhot_dwell = "10 min"\n'
LAMINATE = '[material.Ours]\npoisson = 0.2\ncte = "16 ppm/K"\nmodulus = '


@pytest.fixture
def doubts(tmp_path):
    def doubts(text, library=None):
        (tmp_path / "a.toml").write_text(text)
        (tmp_path / "own.toml").write_text(library or "")
        own = {"library": tmp_path / "own.toml"} if library else {}
        notices = solderrel.load_assembly(tmp_path / "a.toml", **own).notices
        return " ".join(notice.message for notice in notices if isinstance(notice, Doubt))

    return doubts


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (CHIP + 'joint.standoff = "2 mm"', "R1: joint.standoff is 2 mm"),
        (ARRAY + 'joint.standoff = "1 mm"', "where pitch is 0.8 mm"),
        (ARRAY + 'die = "0.35 mm"', "die is 0.35 mm"),
        ('board.thickness = "1.6 mil"\n' + CHIP, "board.thickness is 0.04"),
        ('board.thickness = "0.062 mm"\n' + CHIP, "0.1 to 8 mm is usual"),
        ('board.modulus = "22.000 MPa"\n' + CHIP, "Write 22000 or 22.0000"),
        ('board.modulus = "22 MPa"\n' + CHIP, "1 to 500 GPa is usual"),
        (CHIP + LOAD + "count = 1.000", "Write 1000 or 1.0000"),
        (CHIP + 'body = "0.25 x 0.125 mm"', "where 2512 is 6.3"),
        ('board.layers = [{ material = "FR-4", thickness = "1.5 mil" }]\n' + CHIP, "0.1 to 8 mm"),
        (
            'board.layers = [{ material = "FR-4", thickness = "1.5 mm", modulus = "22 MPa" }]\n'
            + CHIP,
            "In board.layers, modulus is",
        ),
    ],
)
def test_a_likely_slip_is_named(doubts, text, said):
    assert said in doubts(text)


@pytest.mark.parametrize(
    "text",
    [
        CHIP + 'joint.standoff = "2 mil"',
        ARRAY.replace("plastic-bga", "column-array") + 'joint.standoff = "2.2 mm"',
        'board = { thickness = "1.600 mm", modulus = "22.000 GPa" }\n' + CHIP,
        CHIP + LOAD + "per_day = 1.125",
    ],
)
def test_a_real_value_is_not(doubts, text):
    assert not doubts(text)


def test_a_library_is_checked_where_it_is_used(doubts):
    ours = 'board.material = "Ours"\n' + CHIP
    assert "Write 22000" in doubts(ours, LAMINATE + '{ value = "22.000 MPa", source = "sheet" }')
    assert not doubts(ours, LAMINATE + '"22 GPa"')
    assert not doubts(CHIP, LAMINATE + '"22.000 MPa"')
    tall = '[package.2512]\nfamily = "chip"\nbody = "6.3 x 3.2 mm"\njoint.standoff = "2 mm"'
    assert "R1: joint.standoff" in doubts(CHIP, tall)


def test_a_profile_file_is_checked(tmp_path):
    (tmp_path / "p.toml").write_text(LOAD + "count = 2.000")
    assert [doubt.code for doubt in read_profile(tmp_path / "p.toml").notices] == ["unusual-value"]


def test_the_doubt_stops_a_pass_until_it_is_accepted(run, tmp_path):
    (tmp_path / "a.toml").write_text(CHIP + 'joint.standoff = "2 mm"')
    command = ("predict", tmp_path / "a.toml", "--env", "20..30 C, 1/day", "--years", 1)
    assert run(*command).code == 3
    assert run(*command, "--accept", "unusual-value").code == 0


def test_an_option_is_doubted_as_its_key_is():
    result = solderrel.predict(package="2512", env="0..60 C, 1/day", years=1, beta=40)
    assert (result.verdict, [each.code for each in result.doubts]) == (
        "incomplete",
        ["unusual-value"],
    )


@pytest.mark.parametrize(("unit", "is_doubted"), [("", True), (" (mm)", False)])
def test_positions_that_fill_only_a_corner_of_the_board(doubts, tmp_path, unit, is_doubted):
    """Parts 50 apart are taken to be in mils, which would put all of them beside one support."""
    rows = "R1,2512,25,25\nR2,2512,75,50\nR3,2512,125,75\n"
    (tmp_path / "p.csv").write_text(f"Ref,Package,X{unit},Y{unit}\n{rows}")
    said = doubts('[board]\nfile = "p.csv"\nsize = "150 x 100 mm"')
    assert ("span only 2.5 mm" in said, bool(said)) == (is_doubted, is_doubted)


@pytest.mark.parametrize(("share", "code"), [("99 %", 3), ("63.2 %", 0)])
def test_a_reliability_typed_as_the_share_that_may_fail_is_no_pass(run, tmp_path, share, code):
    (tmp_path / "a.toml").write_text(CHIP)
    target = ("--env", "20..40 C, 1/day", "--years", 1, "--max-failed", share)
    assert run("predict", tmp_path / "a.toml", *target).code == code
