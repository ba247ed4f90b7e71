"""No output replaces a file that the user needs."""

from pathlib import Path

import pytest

LOG = "hours,Temp (C)\n" + "".join(f"{n},{20 + n % 4 * 10}\n" for n in range(9))


@pytest.fixture
def keeps(run, carrier, monkeypatch):
    """Run a line, and check that it is refused and that the folder stays as it was."""
    monkeypatch.chdir(carrier().parent)
    Path("log.csv").write_text(LOG)
    Path("victim.csv").write_text("Designator,Mid X,Mid Y\nR1,1,2\n")

    def keeps(line, message):
        before = {path: path.read_bytes() for path in Path().iterdir()}
        result = run(*line.split())
        assert result.code == 2
        assert message in result.text
        assert {path: path.read_bytes() for path in Path().iterdir()} == before

    return keeps


@pytest.mark.parametrize(
    "text",
    [
        '[board]\nfile = "victim.csv"\nthicknes = "1.6 mm"',
        "[board\nfile = ['a.csv', '.\\victim.csv']",
        "format = 1\n[board]\nbom = victim.csv",
        'format = 2\nlog = "victim.csv"',
        "[board]\nfile: victim.csv",
        "[board]\nfile = [top.csv, victim.csv]",
        "[board]\nfile = „victim.csv“",
    ],
    ids=["unknown key", "not TOML", "no quotes", "later format", "colon", "list", "low quotes"],
)
def test_a_file_that_an_invalid_input_names(keeps, text):
    Path("typo.toml").write_text(text)
    keeps("predict typo.toml card.toml -o victim.csv", "is an input that typo.toml names")


def test_an_input_by_another_name(keeps):
    Path("link.csv").hardlink_to("log.csv")
    keeps("profile log.csv --output=link.csv", "is an input")


def test_another_output_of_the_run(keeps):
    keeps("profile log.csv --format json -o new.svg --plot ./new.svg", "is named twice")


@pytest.mark.parametrize(
    "line",
    [
        "profile log.csv -o card.toml",
        "profile log.csv --format json -o card.toml",
        "schema -o card.toml",
        "calibrate {}/examples/calibrate/twelve-cycles.csv -o card.toml",
    ],
)
def test_a_toml_file_of_another_kind(keeps, root, line):
    keeps(line.format(root), "is an assembly file")


def test_the_toml_file_of_another_program(keeps):
    Path("pyproject.toml").write_text('[project]\nname = "mine"')
    keeps("profile log.csv -o pyproject.toml", "is a TOML file")


@pytest.mark.parametrize("options", ["-o out.toml", "-o out.json", "--format json -o out.toml"])
@pytest.mark.usefixtures("keeps")
def test_an_earlier_result_is_replaced(run, options):
    assert [run("profile", "log.csv", *options.split()).code for _ in range(2)] == [0, 0]


def test_a_file_that_an_input_seeks_in_the_wrong_folder(run, keeps, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere") / "a.toml"
    elsewhere.write_text('[board]\nfile = "victim.csv"')
    keeps(f"predict {elsewhere} card.toml -o victim.csv", "is an input that")


def test_a_mission_does_not_replace_an_assembly(keeps):
    keeps("catalog car-cabin -o card.toml", "is an assembly file")
