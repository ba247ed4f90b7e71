"""Rows of life data that are no units, or are not all of one test."""

import pytest

LIVES = (1520, 1810, 2050, 2290, 2480, 2950)
"""Their mean is 2183.3, their sum 13100 and their standard deviation 506.8."""
NUMBERED = "Unit,Cycles\n" + "".join(f"U{n},{life}\n" for n, life in enumerate(LIVES, 1))
BARE = "Cycles\n" + "".join(f"{life}\n" for life in LIVES)


@pytest.fixture
def fit(run, tmp_path):
    def fitted(text):
        (tmp_path / "lives.csv").write_text(text, "utf-8")
        return run("fit", tmp_path / "lives.csv", "--format", "json")

    return fitted


def codes(result):
    return {warning["code"] for warning in result.json["warnings"]}


def in_two(heading, first, second):
    rows = [f"{first},{life}\n" for life in LIVES] + [f"{second},{life // 3}\n" for life in LIVES]
    return f"{heading},Cycles\n" + "".join(rows)


@pytest.mark.parametrize(
    "text",
    [
        *(NUMBERED + rows for rows in ("B10,1500\n", "95% CI,400\n", ",2183\n,507\n")),
        *(BARE + rows for rows in ("2183\n", "13100\n", "Mean\n2183\n", "\n2183.3\n506.8\n")),
    ],
)
def test_a_summary_is_no_unit(text, fit):
    result = fit(text)
    assert (result.json["groups"][0]["failures"], "ignored" in codes(result)) == (6, True)


@pytest.mark.parametrize("text", [NUMBERED + "U7,2183\n", BARE + "2200\n", NUMBERED + "V1,900\n"])
def test_a_last_unit_is_kept(text, fit):
    assert fit(text).json["groups"][0]["failures"] == 7


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (NUMBERED + "U7-U32,>3000\n", "stands for several units"),
        (NUMBERED + "remaining 26,>3000\n", "stands for several units"),
        ("Cycles,Remark\n1520,\n1810,\n3000,still running\n", "may mark survivors"),
        ("Cycles,Fail/SS\n500,0/32\n1000,1/32\n1500,5/32\n", "failures out of those tested"),
        ("Unit,Cycles\n1,951\n2,1.521\n3,1.811\n", "thousands"),
    ],
)
def test_rows_that_would_be_miscounted_are_refused(text, message, fit):
    result = fit(text)
    assert (result.code, message in result.text) == (2, True)


def test_each_test_cycle_is_fitted_apart_under_any_heading(fit):
    groups = fit(in_two("Chamber", "0/100", "-40/125")).json["groups"]
    assert groups[0]["eta"] == pytest.approx(3 * groups[1]["eta"], rel=1e-3)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (in_two("Thickness", 1.6, 2.4), "pooled-groups"),
        (BARE + "Cycles\n500\n600\n720\n", "pooled-groups"),
        (NUMBERED + NUMBERED, "repeated-unit"),
        ("Side,Cycles\n" + "".join(f"{'ab'[n % 2]},{x}\n" for n, x in enumerate(LIVES)), None),
    ],
)
def test_rows_that_are_not_one_set_of_units_are_warned_of(text, code, fit):
    assert codes(fit(text)) & {"pooled-groups", "repeated-unit"} == {code} - {None}
