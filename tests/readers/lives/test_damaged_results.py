"""A quick, seeded form of fuzzing: a damaged table gives a sound fit, or is refused."""

import re

import pytest
from damage import edits_of
from hypothesis import given, settings

RESULTS = {
    "lives": (
        "cycles,status,count,last_good,group\n410,F,1,,A\n620,F,2,500,A\n900,S,5,,A\n"
        "700,F,1,,B\n800,F,1,,B\n",
        (),
    ),
    "read-outs": ("cycles,failed,survived\n250,2,18\n500,9,9\n750,5,4\n", ()),
    "resistances": (
        "cycle,temp (C),U1 (ohm),U2 (ohm)\n"
        + "".join(f"{n},-40,{3 if n < 5 else 'OPEN'},3\n" for n in range(11)),
        ("--beta", 6),
    ),
    "events": (
        "chain,cycle,count,duration (us)\nA,300,6,2\nA,310,6,2\nB,400,12,1\n",
        ("--samples", 9, "--survived-cycles", 500),
    ),
}
CASES = {
    "power": "energy (MPa),cycles\n1,900\n2,500\n4,300\n",
    "cracks": "energy (MPa),cycles,crack_length (um)\n"
    + "".join(f"{w},{n // w},{n // 10 - 40}\n" for w in (1, 2, 4) for n in (800, 1600)),
    "cycles": "cold (C),hot (C),per_day,cycles\n-40,125,24,700\n0,100,24,3000\n0,100,96,4400\n"
    "-55,60,48,4500\n60,125,12,4900\n",
}
JUNK = ["", "0", "-1", "1e300", "1e-300", "1e14", "0.001", "nan", "9", '"', ",", "\n", "é", ">5"]
EDITS = edits_of(JUNK)


@pytest.fixture
def damaged(tmp_path):
    def save(text, edits):
        pieces = re.split(r"([,\n])", text)
        for place, junk in edits:
            pieces[2 * place % (len(pieces) - 1)] = junk
        (tmp_path / "test.csv").write_text("".join(pieces), encoding="utf-8")
        return tmp_path / "test.csv"

    return save


@pytest.mark.parametrize("layout", RESULTS)
@settings(max_examples=20)
@given(edits=EDITS)
def test_damaged_results_give_estimates_within_their_bounds(run, damaged, layout, edits):
    text, options = RESULTS[layout]

    result = run("fit", damaged(text, edits), *options, "--format", "json")

    assert result.code in (0, 2), result.err
    for group in result.json["groups"] if result.code == 0 else ():
        if group["eta"]:
            low, high = group["eta_bounds"]
            assert low <= group["eta"] <= (high or group["eta"])
            assert group["b1"] <= group["b10"] <= group["eta"]


@pytest.mark.parametrize("law", CASES)
@settings(max_examples=20)
@given(edits=EDITS)
def test_damaged_cases_give_finite_constants(run, damaged, law, edits):
    result = run("calibrate", damaged(CASES[law], edits), "--format", "json")

    assert result.code in (0, 2), result.err
    if result.code == 0:
        assert None not in [constant["value"] for constant in result.json["constants"]]
