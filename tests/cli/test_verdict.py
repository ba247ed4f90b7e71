"""The verdict turns where the life meets the target, in every command that gives one."""

import math

import pytest

TESTED_QFN = """\
format = 1

[[load]]
name = "daily"
cold = "20 C"
hot = "60 C"
per_day = 1

[[part]]
ref = "U1"
package = "QFN-48"
test = { condition = "IPC-9701-TC3", characteristic_cycles = 2500 }
"""


def one_per_cent_life(characteristic_years, beta=4):
    return characteristic_years * (-math.log(0.99)) ** (1 / beta)


@pytest.fixture
def tested_qfn(tmp_path):
    (tmp_path / "qfn.toml").write_text(TESTED_QFN, encoding="utf-8")
    return tmp_path / "qfn.toml"


@pytest.mark.parametrize(("share", "verdict", "code"), [(0.99, "pass", 0), (1.01, "fail", 1)])
def test_predict_turns_at_the_life(run, carrier, share, verdict, code):
    (result,) = run("predict", carrier(), "--format", "json").json["assemblies"]
    life = one_per_cent_life(result["parts"][0]["characteristic_years"])
    judged = run("predict", carrier(), "--years", share * life, "--format", "json")
    assert (judged.json["assemblies"][0]["verdict"], judged.code) == (verdict, code)


@pytest.mark.parametrize(("share", "passes"), [(0.99, True), (1.01, False)])
def test_ifit_passes_up_to_its_life_and_no_further(run, tested_qfn, share, passes):
    (row,) = run("iFIT", tested_qfn, "--format", "json").json["rows"]
    years = share * one_per_cent_life(row["characteristic_years"])
    judged = run("iFIT", tested_qfn, "--years", years, "--format", "json")
    assert (judged.json["verdict"] == "pass", judged.code == 0) == (passes, passes)
