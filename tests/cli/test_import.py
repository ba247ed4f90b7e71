import csv
import shutil

import pytest

LOAD = ("--env", "20..65 C, 1/day")


@pytest.fixture
def sensor(root, tmp_path):
    return shutil.copy(root / "examples/sensor.kicad_pcb", tmp_path)


def test_alike_parts_share_a_row_and_the_counts_add_up(sensor, run):
    text = run("import", sensor).text
    assert "25: 20 to assess, 1 not fitted, 1 through-hole, 3 without joints" in text
    assert "ceramic-capacitor C3 and 5 more" in text


def test_csv_has_a_row_for_every_footprint(sensor, run):
    rows = list(csv.DictReader(run("import", sensor, "--format", "csv").out.splitlines()))
    assert len({row["ref"] for row in rows}) == 25


def test_the_starting_file_predicts_as_the_board_does(sensor, tmp_path, run):
    start = tmp_path / "elsewhere" / "assembly.toml"
    start.parent.mkdir()
    assert run("import", sensor, "--output", start).code == 0
    direct, indirect = (
        run("predict", path, *LOAD, "--format", "json").json["assemblies"][0]
        for path in (sensor, start)
    )
    assert len(direct["parts"]) == 20
    assert indirect["parts"] == direct["parts"]


def test_a_board_with_no_assessed_part_never_passes(tmp_path, run):
    board = tmp_path / "holes.csv"
    board.write_text("Ref,Package,X,Y\nTP1,TestPoint,1,1\nU1,DIP-8,5,5\n")
    result = run("predict", board, *LOAD, "--years", "1", "--format", "json")
    assert (result.code, result.json["assemblies"][0]["verdict"]) == (3, "incomplete")


def test_a_starting_file_never_replaces_one_that_was_edited(run, tmp_path):
    board, assembly = tmp_path / "p.csv", tmp_path / "assembly.toml"
    board.write_text("Ref,Package,X,Y\nR1,0603,1,1\n")
    assert [run("import", board, "--output", assembly).code for _ in range(2)] == [0, 0]
    edited = assembly.read_text().replace("# thickness", "thickness")
    assembly.write_text(edited)
    assert run("import", board, "--output", assembly).code == 2
    assert assembly.read_text() == edited
