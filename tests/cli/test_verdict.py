"""The verdict turns where the life meets the target, in every command that gives one."""

import math
import re

import pytest

from solderrel.render.uncertainty_words import chance_words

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


@pytest.fixture
def judged(run):
    def predict(*arguments):
        done = run("predict", *arguments, "--format", "json")
        (result,) = done.json["assemblies"]
        return result | {"code": done.code, "text": run("predict", *arguments).text}

    return predict


def chance_of(result):
    return result["board"]["probability_of_meeting_target"]


@pytest.fixture
def many_kinds(tmp_path):
    """Several errors add more failures than they take away, so the chance lags the centre."""
    packages = ("QFN-48", "2512", "LQFP-100")
    parts = (f'[[part]]\nref = "U{n}"\npackage = "{name}"\n' for n, name in enumerate(packages))
    (tmp_path / "many.toml").write_text(TESTED_QFN.partition("[[part]]")[0] + "".join(parts))
    return tmp_path / "many.toml"


def test_the_verdict_follows_the_central_life_and_the_chance(judged, many_kinds):
    life = judged(many_kinds)["board"]["years_to_target"]
    seen = set()
    for share in (0.05, 0.6, 0.999, 1.05, 8):
        result = judged(many_kinds, "--years", share * life)
        chance = chance_of(result)
        if share > 1:
            row = ("fail", 1, "MARGINAL FAIL") if chance > 0.2 else ("fail", 1, "FAIL")
        elif chance < 0.5:
            row = ("incomplete", 3, "CANNOT TELL")
        else:
            row = ("pass", 0, "PASS") if chance >= 0.8 else ("pass", 0, "MARGINAL PASS")
        verdict, code, headline = row
        seen.add(headline)

        assert (result["verdict"], result["code"]) == (verdict, code)
        assert result["certainty"] == ("clear" if headline in ("PASS", "FAIL") else "marginal")
        assert re.search(rf"(?<!MARGINAL )\b{headline}:", result["text"])
    assert len(seen) == 5


def test_without_a_target_there_is_no_certainty(judged, many_kinds):
    result = judged(many_kinds)
    assert (result["verdict"], result["certainty"], result["code"]) == ("no-target", None, 0)


def test_a_demanded_chance_is_met_or_the_board_fails(judged, carrier):
    years = ["--years", 0.7 * judged(carrier())["board"]["years_to_target"]]
    chance = 100 * chance_of(judged(carrier(), *years))
    less, more = (judged(carrier(), *years, f"--chance={chance + by} %") for by in (-2, 2))

    assert (less["code"], more["code"]) == (0, 1)
    assert judged(carrier(), *years, "--conservative")["target"]["chance"] == 0.95


@pytest.fixture
def clipped_log(tmp_path):
    hours = range(24 * 30)
    rows = (f"{h},{min(30 + 30 * math.sin(2 * math.pi * h / 24.3), 40):.2f}\n" for h in hours)
    (tmp_path / "log.csv").write_text("time (h),temperature (C)\n" + "".join(rows))
    return "--log", tmp_path / "log.csv"


def test_a_doubt_stops_a_pass_until_it_is_accepted(judged, carrier, clipped_log):
    doubted = judged(carrier(), *clipped_log, "--years", 0.1)
    (doubt,) = doubted["doubts"]
    accepted = judged(carrier(), *clipped_log, "--years", 0.1, "--accept", doubt["code"])

    assert (doubted["verdict"], doubted["certainty"], doubted["code"]) == ("incomplete", "clear", 3)
    assert (accepted["verdict"], accepted["doubts"], accepted["code"]) == ("pass", [], 0)
    assert accepted["accepted_doubts"] == [doubt]
    assert "PASS, 1 doubt accepted" in accepted["text"]


def test_a_doubt_never_softens_a_fail(judged, carrier, clipped_log):
    result = judged(carrier(), *clipped_log, "--years", 900)
    assert (result["verdict"], result["code"], bool(result["doubts"])) == ("fail", 1, True)


def test_a_sweep_on_a_doubtful_log_is_incomplete(run, carrier, clipped_log):
    done = run("sweep", carrier(), *clipped_log, "--vary=board.cte=12..18 ppm/K", "--format=json")
    assert (done.code, len(done.json["doubts"])) == (3, 1)


def test_the_headline_names_its_scope(judged, carrier):
    waived = '[[part]]\nref = "U2"\nwaive = "socketed"\n'
    potted = carrier(("[target]", "potting = true\n[target]"), more=waived)

    assert "PASS, 1 part waived, potting not included" in judged(potted, "--years", 0.1)["text"]


def test_a_test_with_no_failure_cannot_fail_a_part(judged, tested_qfn):
    def after(cycles):
        survived = f"survived_cycles = {cycles}, samples = 32"
        tested_qfn.write_text(TESTED_QFN.replace("characteristic_cycles = 2500", survived))
        return judged(tested_qfn, "--years", 15)

    short = after(50)
    needed = int(re.search(r"survive ([\d,]+) cycles", short["text"])[1].replace(",", ""))

    assert (short["verdict"], short["code"]) == ("incomplete", 3)
    assert "CANNOT TELL" in short["text"]
    assert [after(round(needed * share))["code"] for share in (0.98, 1.0)] == [3, 0]


def test_repeated_loads_add_up_and_say_what_they_replace(judged, carrier, clipped_log):
    loads = [("--env", "0..70 C, 1/day"), ("--env", "desktop-pc"), clipped_log]
    rates = [1 / judged(carrier(), *each)["parts"][0]["characteristic_years"] for each in loads]
    together = judged(carrier(), *(word for each in loads for word in each))

    assert 1 / together["parts"][0]["characteristic_years"] == pytest.approx(sum(rates))
    assert 'load "daily" is replaced' in together["text"]


def test_a_second_log_is_refused_with_the_remedy(run, carrier, clipped_log):
    done = run("predict", carrier(), *clipped_log, *clipped_log)
    assert done.code == 2
    assert "--profile" in done.err


@pytest.mark.parametrize("beta", [2, 8])
def test_beta_sets_the_fraction_failed_by_weibulls_law(judged, tested_qfn, beta):
    (part,) = judged(tested_qfn, "--years", 15, "--beta", beta)["parts"]
    expected = -math.expm1(-((15 / part["characteristic_years"]) ** beta))

    assert part["fraction_failed"] == pytest.approx(expected)


def test_beta_is_ranked_by_what_it_does_to_the_life(run, tested_qfn):
    """The test cancels the part's own unknowns, but not the product's board, which it never saw."""

    def ranked():
        found = run("advise", tested_qfn, "--years", 15, "--format=json").json["unknowns"]
        return {each["key"]: (each["life_factor_low"], each["life_factor_high"]) for each in found}

    factors = ranked()
    by_weibull = [one_per_cent_life(1, beta) / one_per_cent_life(1) for beta in (3, 8)]
    spans = [high / low for low, high in factors.values()]

    assert factors["beta"] == pytest.approx(by_weibull)
    assert spans == sorted(spans, reverse=True)
    assert all(key.startswith("board.") for key in list(factors)[: list(factors).index("beta")])
    board = '\n[board]\nthickness = "1.6 mm"\ncte = "17 ppm/K"\n'
    tested_qfn.write_text(TESTED_QFN + board, encoding="utf-8")
    assert next(iter(ranked())) == "beta"


@pytest.mark.parametrize(("chance", "words"), [(0.497, "49 %"), (0.5, "50 %"), (0.949, "94 %")])
def test_a_chance_just_short_of_a_bound_never_reads_as_that_bound(chance, words):
    assert chance_words(chance) == words


def test_a_sweep_at_the_files_own_value_is_the_prediction(run, judged, many_kinds):
    board = judged(many_kinds, "--years", 5)["board"]
    varied = "--vary=load.hot=60, 70 C", "--years=5", "--format=json"
    point = run("sweep", many_kinds, *varied).json["points"][0]

    for key in ("years_to_target", "years_to_target_range", "fraction_failed"):
        assert point[key] == pytest.approx(board[key])


def test_a_unit_that_contradicts_the_log_is_a_doubt(judged, carrier, root):
    log = "--log", root / "examples/enclosure.csv", "--years", 0.01
    as_stated, overruled = (judged(carrier(), *log, "--unit", unit) for unit in "CF")

    assert (as_stated["code"], overruled["code"]) == (0, 3)
    assert "log-unit" in [doubt["code"] for doubt in overruled["doubts"]]


@pytest.mark.parametrize("law", ["ifit", "norris-landzberg"])
def test_a_law_with_no_test_to_carry_is_said_to_be_idle(judged, carrier, law):
    assert judged(carrier(), "--law", law)["text"].count("No part states a test") == 1


@pytest.mark.parametrize(("ref", "parts"), [("R1:R20", 20), ("R1:R2:R9", 3), ("R1:C20", 2)])
def test_a_range_as_a_spreadsheet_writes_it_counts_every_part(judged, carrier, ref, parts):
    assert judged(carrier(('"U1"', f'"{ref}"')))["parts"][0]["quantity"] == parts


def test_an_expansion_through_the_board_is_said_to_need_holes(judged, carrier):
    stated = carrier(("[target]", 'cte_z = "45 ppm/K"\n[target]'))
    assert "Only plated holes use board.cte_z" in judged(stated)["text"]
