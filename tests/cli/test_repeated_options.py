import pytest


@pytest.mark.parametrize(
    "words",
    [
        ("predict", "a.toml", "--temperature-rises", "a.csv", "--temperature-rises=b.csv"),
        ("import", "place.csv", "--bom", "top.csv", "--bom", "bottom.csv"),
        ("accel", "--test", "TC3", "--field", "0..60 C, 1/day", "--field", "20..30 C, 1/day"),
        ("c4", "torque", "lots.csv", "--pads", "a.csv", "--pads", "b.csv"),
    ],
)
def test_a_second_input_is_refused(run, words):
    result = run(*words)
    assert (result.code, "is given more than once, but takes one" in result.text) == (2, True)


@pytest.mark.parametrize(("first", "is_said"), [("20", True), ("2", False)])
def test_the_last_setting_counts_and_that_is_said(run, root, first, is_said):
    lamp = root / "examples/power/lamp.toml"
    result = run("predict", lamp, "--years", first, "--years", "2", "--format", "json")
    assert result.json["assemblies"][0]["target"]["years"] == 2
    assert ('only the last, "2", is used' in result.err) == is_said
