import csv
import io

import numpy as np
import pytest
from results import codes

from solderrel.commands.fit.analysis import fit_life_test
from solderrel.commands.fit.readers.columns import Given
from solderrel.commands.fit.readers.layouts import read_life_test

FAILURES = (410, 620, 790, 930)
CLEAN = "cycles,status,count\n" + "".join(f"{n},failed,1\n" for n in FAILURES)
CLEAN += "1000,survived,116\n"
INTERVALS = "cycles,status,count,last_good\n250,failed,2,0\n500,failed,9,250\n750,failed,5,500\n"
INTERVALS += "750,survived,4,\n"


@pytest.fixture
def fit(run, tmp_path):
    def invoke(text, *options):
        path = tmp_path / "test.csv"
        path.write_text(text, encoding="utf-8")
        return run("fit", path, *options)

    return invoke


@pytest.fixture
def fitted(fit):
    def invoke(text, *options):
        result = fit(text, *options, "--format", "json")
        assert result.code == 0, result.err
        return result.json

    return invoke


def rows(header, failed, survived):
    return header + "\n" + "".join(failed.format(n) + "\n" for n in FAILURES) + survived


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (CLEAN, ()),
        (rows("Number in State;State F or S;State End Time", "1;F;{}", "116;S;1000"), ()),
        (rows("Cycles to Failure,Censored,Qty", "{},0,1", "1000,1,116"), ()),
        (rows("cycles,failed", "{},TRUE", "1000,FALSE\n" * 116), ()),
        (rows("cycles,failed", "{},T", "1000,F\n" * 116), ()),
        (rows("cycles,survived", "{},no", "1000,yes\n" * 116), ()),
        (rows("cycles,count", "{},1", ">1000,100\n1000+,16"), ()),
        (rows("cycles,remark,count", "{},open,1", "1000,OK,116"), ()),
        (rows("cycles,mode,count", "{},bulk,1", "1000,none,116"), ()),
        (rows("start,end,count", "{0},{0},1", "1000,,116"), ()),
        (rows("", "{},F", "1000,S\n" * 116), ()),
        (rows("cycles,status,count", "{},failed,1", ",survived,116"), ("--survived-cycles", 1000)),
        (rows("cycles", "{}", ""), ("--samples", 120, "--survived-cycles", 1000)),
        (rows("cycles,censor,count", "{},0,1", "1000,1,116"), ("--failed-mark", 0)),
        (
            rows("Zyklen;Befund;Anzahl", "{};Ausfall;1", "1000;i.O.;116"),
            (
                *("--column", "cycles=Zyklen", "--column", "status=befund"),
                *("--column", "count=3", "--failed-mark", "ausfall"),
            ),
        ),
    ],
)
def test_every_layout_of_one_test_gives_its_fit(fitted, text, options):
    (group,) = fitted(text, *options)["groups"]

    assert (group["failures"], group["suspensions"]) == (4, 116)
    assert group["beta"] == pytest.approx(2.4058, abs=5e-5)
    assert (group["eta"], group["b1"]) == pytest.approx((4080.4, 603.0), abs=0.05)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("cycles,failed\n250,2\n500,9\n750,5", ("--samples", 20)),
        ("cycles,failed\n750,5\n250,2\n500,9", ("--samples", 20)),
        ("cycles,cumulative failures\n0,0\n250,2\n500,11\n750,16", ("--samples", 20)),
        ("cycles,bad\n250,2\n500,11\n750,16", ("--samples", 20, "--column", "total_failures=bad")),
        ("cycles,failed,sample size\n250,2,20\n500,9,20\n750,5,20", ()),
        ("cycles,failed,at risk\n250,2,20\n500,9,18\n750,5,9", ()),
        ("cycles,failed,survived\n250,2,18\n500,9,9\n750,5,4", ()),
        ("cycles,failed,suspended\n250,2,0\n500,9,0\n750,5,4", ()),
        (
            "cycles,status,count\n250,F,2\n500,F,9\n750,F,5\n750,S,4",
            ("--read-out-every", 250),
        ),
    ],
)
def test_every_layout_of_read_outs_gives_the_fit_of_the_intervals(fitted, text, options):
    assert fitted(text, *options)["groups"] == fitted(INTERVALS)["groups"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("cycles,failed\n250,2\n500,9\n750,5", (), "Add --samples N (16 or more)"),
        ("cycles,failed\n250,2\n500,9\n750,5", ("--samples", 10), "more than the 10 samples"),
        ("cycles,failed\n250,2\n500,5\n750,9", ("--samples", 20), "total_failures=failed"),
        ("cycles,failed,tested\n250,2,20\n500,5,20\n750,9,20", (), "samples=tested"),
        ("cycles,total failures\n250,5\n500,2", ("--samples", 9), "less than the total"),
        ("cycles,censor\n410,0\n620,1", (), "--failed-mark"),
        ("cycles,flag\n410,0\n620,1\n700,1", (), "--column status=flag"),
        ("cycles,status\n410,failed\n620,fialed", (), 'line 3, column "status"'),
        ("cycles,status\n410,failed\n620,", (), 'line 3, column "status"'),
        ("cycles,status\n410,\n620,", (), '"status" is empty'),
        ("cycles\n410\n620\n1000\n1000\n1000", (), "Write them as >1000"),
        ("cycles,count\n410,1\n620,1\n1000,30", (), "30 units share the last time"),
        ("cycles,status\n-410,failed", (), "not a possible age"),
        ("cycles,status\n0,failed\n9,failed", (), "before the test began"),
        ("cycles,status\n>410,failed", (), "survivor's age"),
        ("cycles,status,count\n410,failed,1.5", (), "not a number of units"),
        ("cycles,status,count\n410,failed,0", (), "no unit that ran"),
        ("cycles,status,last_good\n410,failed,500", (), "later than"),
        ("cycles,status\n", (), "no rows"),
        ("a,b\n1,2\n3,4", (), "--column cycles="),
        ("cycles\n410\n620", ("--samples", 30), "--survived-cycles"),
        ("cycles,status,count\n500,failed,1\n500,survived,31", (), "Give --beta"),
        ("cycles,x\n" + "".join(f"{n},3.{n}\n" for n in range(1, 30)), (), "like a log"),
        (INTERVALS, ("--method", "rank-regression"), "needs exact failures"),
        (CLEAN, ("--max-rise", "10 %"), "has no meaning"),
        (CLEAN, ("--column", "cylces=cycles"), 'Did you mean "cycles"'),
        (CLEAN, ("--confidence", "0.9 %"), "--confidence"),
        (CLEAN, ("--mode", "pad"), "no column of failure modes"),
    ],
)
def test_doubtful_input_is_refused_with_its_fix(fit, text, options, message):
    result = fit(text, *options)

    assert (result.code, result.out) == (2, "")
    assert message in result.text


def test_no_failures_give_a_bound_and_no_fit(fit, fitted):
    """22 parts show 90 % reliability at 90 % confidence."""
    text = "cycles,status,count\n1000,survived,22"
    (group,) = fitted(text, "--beta", 4)["groups"]

    assert (group["eta"], group["beta"]) == (None, None)
    assert group["eta_bounds"] == [pytest.approx(1000 * (22 / 2.302585) ** 0.25), None]
    assert group["no_failures"]["max_failed"] == pytest.approx(0.0994, abs=5e-5)
    assert 1000 < group["b10_bounds"][0] < 1002
    assert "If beta is 8 (assumed" in fit(text).text


def test_units_taken_out_early_do_not_vouch_for_the_full_test(fitted):
    (group,) = fitted("cycles,status,count\n1000,S,22\n200,S,8")["groups"]

    assert (group["no_failures"]["survived_cycles"], group["no_failures"]["samples"]) == (1000, 22)


def test_units_that_leave_between_read_outs_survive_to_the_one_before(fitted):
    on_test = "cycles,failed,samples\n250,2,20\n500,9,15\n750,5,6"
    listed = INTERVALS.replace("750,survived,4,", "750,survived,1,\n250,survived,3,")

    assert fitted(on_test)["groups"] == fitted(listed)["groups"]


def test_one_failure_far_before_the_rest_is_pointed_out(fitted):
    wear_out = "cycles,status\n" + "".join(f"{1000 + 7 * n},F\n" for n in range(40))

    assert "early-failure" in codes(fitted(wear_out + "301,F")["groups"][0])
    assert "early-failure" not in codes(fitted(wear_out)["groups"][0])


def test_groups_that_differ_no_more_than_chance_are_not_said_to_differ(fitted):
    comparison = fitted(rows("cycles,leg", "{},A", "500,B\n700,B\n950,B\n1200,B"))["comparison"]

    assert 0.2 < comparison["p_value"] < 0.8
    assert not comparison["differ"]


def test_the_plotted_line_of_three_parameters_passes_through_the_estimates(tmp_path):
    lives = 500 + 1000 * np.random.default_rng(3).weibull(2.2, 40)
    (tmp_path / "test.csv").write_text("cycles\n" + "\n".join(map(str, lives)))

    test = read_life_test(tmp_path / "test.csv", Given())
    (group,) = fit_life_test(test, method="three-parameter").groups

    assert group.failure_free > 300
    expected = [group.failure_free, group.b10, group.eta]
    assert group.line(np.array([0, 0.1, 1 - np.exp(-1)])) == pytest.approx(expected)


def test_two_failures_give_wide_bounds_and_a_warning(fitted):
    (group,) = fitted("cycles,status,count\n700,F,1\n900,F,1\n1000,S,30")["groups"]

    assert group["beta_bounds"][1] > 8 * group["beta_bounds"][0]
    assert "too-few-failures" in codes(group)


def test_read_outs_typed_as_exact_times_are_pointed_out(fitted):
    assert "read-outs" in codes(fitted("cycles,status\n250,F\n500,F\n500,F\n750,F"))
    assert "read-outs" not in codes(fitted(CLEAN))


def test_cycles_that_look_like_thousands_are_pointed_out(fitted):
    lives = ",status\n1.49,F\n2.3,F\n2.75,F"

    assert "fractional-cycles" in codes(fitted("cycles" + lives))
    assert "fractional-cycles" not in codes(fitted("kilocycles" + lives))


def test_other_modes_count_as_survivors(fitted):
    text = rows("cycles,status,mode,count", "{},F,Bulk,1", "1000,F,pad,16\n1000,S,,100")

    assert fitted(text, "--mode", "bulk")["groups"] == fitted(CLEAN)["groups"]
    assert "several-modes" in codes(fitted(text))


def test_groups_side_by_side_equal_groups_in_a_column(fitted):
    wide = fitted(
        "A,B\n410,900\n620,1500\n790,>2000\n930,", *("--column", "cycles=A", "--column", "cycles=B")
    )
    long = fitted(rows("cycles,leg", "{},A", "900,B\n1500,b\n>2000,B"))

    assert wide["groups"] == long["groups"]
    assert wide["comparison"]["differ"]


def test_rank_regression_and_three_parameters_are_named(fit, root):
    text = (root / "examples/fit/two-alloys.csv").read_text()

    assert "by rank regression" in fit(text, "--method", "rank-regression").text
    assert "This is the two-parameter fit" in fit(INTERVALS, "--method", "three-parameter").text


def test_names_stay_text_in_the_table_the_csv_and_the_plot(fit, tmp_path):
    text = rows("cycles,group", "{},=1+1", "900,_[red]$x^$\n1500,_[red]$x^$\n>900,none\n")
    plot = tmp_path / "plot.svg"

    shown = fit(text, "--plot", plot)
    first, *_ = csv.DictReader(io.StringIO(fit(text, "--format", "csv").out))

    assert "_[red]$x^$: 2 failed" in shown.out
    assert first["name"] == "'=1+1"
    assert float(first["eta"]) == pytest.approx(760, abs=0.5)
    assert "_[red]$x^$" in plot.read_text(encoding="utf-8")


def yang_example(cycle):
    """The cold readings of Yang et al. 2022, section 5.2."""
    return 3 if cycle < 236 else 20 if cycle < 253 else 300 if cycle < 343 else 50_000


def lives(result):
    return {each["chain"]: (each["status"], each["cycles"]) for each in result["chains"]}


def test_drift_is_judged_in_each_dwell_so_that_a_crack_which_closes_hot_is_found(fitted):
    text = "chain,cycle,temperature,resistance\n" + "".join(
        f"A,{n},-55,{yang_example(n)}\nA,{n},100,5\nB,{n},-55,3\nB,{n},100,5\n"
        for n in range(1, 344)
    )

    assert lives(fitted(text, "--beta", 8)) == {"A": ("failed", 236), "B": ("survived", 343)}


def test_brief_opens_fail_a_chain_before_its_resistance_drifts(fitted):
    text = "chain,cycle,resistance\n" + "".join(
        f"A,{n},{'OPEN' if n >= 200 and n % 2 == 0 else 3 if n < 240 else 9}\n"
        for n in range(1, 260)
    )

    (chain,) = fitted(text, "--beta", 8)["chains"]

    assert (chain["cycles"], chain["rule"], chain["drift_cycles"]) == (200, "event", 240)


def test_a_wide_log_with_units_opens_and_read_outs(fitted):
    text = "cycle,U1 (mohm),U2 (kohm),U3 (ohm)\n" + "".join(
        f"{n},{3000 if n < 600 else 'OPEN'},{0.003 if n < 700 else 9.9e37},OL\n"
        for n in range(0, 1200, 100)
    )

    result = fitted(text, "--beta", 8)

    assert lives(result) == {"U1": ("failed", 600), "U2": ("failed", 700), "U3": ("excluded", 0)}
    assert [each["last_good"] for each in result["chains"]] == [500, 600, None]
    assert [each["initial_ohms"] for each in result["chains"][:2]] == pytest.approx([3, 3])


def test_the_baseline_and_the_rise_can_be_given(fitted):
    readings = enumerate([3, 3.7, 3.7, 3.7, 3.7, 3.5, 3.7, 4, 5, 20, 300], start=1)
    text = "chain,cycle,resistance\n" + "".join(f"A,{n},{ohms}\n" for n, ohms in readings)
    options = ("--initial-ohms", 3, "--beta", 8)

    assert lives(fitted(text, *options)) == {"A": ("failed", 7)}
    assert lives(fitted(text, *options, "--max-rise", "10 %")) == {"A": ("failed", 2)}
    assert {"unsteady-baseline", "unconfirmed-failure"} <= codes(fitted(text))


def test_an_event_log_needs_the_chains_that_had_no_event(fit, fitted):
    events = [100, *range(300, 309)]
    text = "channel,cycle,duration (us)\n" + "".join(
        f"{chain},{n},{length}\n"
        for chain, tenth, length in [("A", 330, 1), ("B", 331, 5), ("C", 330, 0.2)]
        for n in [*events, tenth]
    )

    result = fitted(text, "--samples", 32, "--survived-cycles", 500)

    assert lives(result) == {"A": ("failed", 300), "B": ("survived", 500), "C": ("survived", 500)}
    assert result["groups"][0]["suspensions"] == 31
    assert "Add --samples" in fit(text).text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("".join(f"{n}\t{n * n}\n" for n in range(11)), "from exactly 0 to 100"),
        ("cycle,resistance\n" + "".join(f"{n},{n * n}\n" for n in range(11)), "false failure"),
        ("cycle,resistance\n1,0\n2,0.1\n3,0.3", "starts at zero"),
        ("cycle,resistance (%)\n1,1\n2,5", "not in ohms"),
        ("cycle,resistance\n1,3\n2,-3", "negative resistance"),
        ("cycle,resistance\n1,3\n3,3\n2,3", 'line 4, column "cycle"'),
        ("cycle,resistance\n1,3000\n2,3000", "no reading below 1000 ohm"),
    ],
)
def test_a_log_that_the_rules_cannot_judge_is_refused(fit, text, message):
    result = fit(text)

    assert result.code == 2
    assert message in result.text


@pytest.mark.parametrize(
    ("name", "prefix", "options"),
    [
        ("generator-fans", "", ()),
        ("turbine-wheels", "", ()),
        ("part-cracks", "", ("--samples", 167)),
        ("bearing-cage", "", ()),
        ("shock-absorbers", "", ()),
        ("shock-absorbers", "mode1_", ("--mode", "Mode1")),
        ("shock-absorbers", "mode2_", ("--mode", "Mode2")),
        ("alloy-t7987", "", ()),
    ],
)
def test_textbook_sets_give_their_known_fits(run, shared, name, prefix, options):
    with (shared / "inputs/truth.csv").open(encoding="utf-8") as file:
        truth = {
            row["quantity"]: row["value"]
            for row in csv.DictReader(file)
            if row["file"] == f"lives/{name}.csv"
        }

    result = run("fit", shared / f"inputs/lives/{name}.csv", *options, "--format", "json")

    (group,) = result.json["groups"]
    group["units"] = group["failures"] + group["suspensions"]
    for key in ("units", "failures", "eta", "beta", "b10", "log_likelihood"):
        assert group[key] == pytest.approx(float(truth[prefix + key]), rel=5e-5), key
    assert ("poor-tail" in codes(group)) == (name == "alloy-t7987")


@pytest.mark.parametrize("options", [(), ("--column", "cycles=1", "--column", "resistance=3")])
def test_a_real_log_of_scaled_resistance_is_refused(run, shared, options):
    result = run("fit", shared / "inputs/lives/resistance-drift-shock-board1.lvm", *options)

    assert result.code == 2
    assert "column 3 runs from exactly 0 to 100" in result.text


@pytest.mark.parametrize("options", [(), ("--column", "cycles=A", "--column", "cycles=B")])
def test_survivors_written_in_words_are_never_dropped(run, tmp_path, options):
    rows = "1200,900\n1450,1100\n1610,1500\nNo fail,DNF\n"
    path = tmp_path / "lives.csv"
    path.write_text(("A,B\n" if options else "cycles,note\n") + rows)

    refused = run("fit", path, *options)
    fitted = run("fit", path, *options, "--survived-cycles", 2000, "--format", "json")

    assert refused.code == 2
    assert "--survived-cycles" in refused.text
    assert {(each["failures"], each["suspensions"]) for each in fitted.json["groups"]} == {(3, 1)}


LIVES = (950, 1200, 1450, 1600, 1850, 2100)
UNITS = "unit,cycles\n" + "".join(f"B{n},{life}\n" for n, life in enumerate(LIVES, 1))
UNITS += "B7,>2500\nB8,>2500\nB9,>2500\n"


@pytest.mark.parametrize(
    "summary",
    [
        "Average,1525",
        "Mean life:,1525\nStd. dev.,420",
        "Weibull eta,2308\nB10,900",
        ",1525",
        "Total,9150",
        "Ø,1525",
        "Requirement,1000\nEnd of test,2500",
    ],
)
def test_a_summary_row_is_no_unit(fitted, summary):
    """The values are from a separate maximum-likelihood fit."""
    result = fitted(UNITS + summary)
    (group,) = result["groups"]
    assert (group["failures"], group["eta"]) == (6, pytest.approx(2308, abs=0.5))
    assert any("11 (" in warning["message"] for warning in result["warnings"])


def test_a_remark_such_as_total_open_describes_a_unit(fitted):
    remarks = ("total open", "corner", "", "max strain corner", "corner", "")
    rows = "".join(f"{remark},{life}\n" for remark, life in zip(remarks, LIVES, strict=True))
    (group,) = fitted(f"Notes,cycles\n{rows}Average,1525\n")["groups"]
    assert group["failures"] == 6


def test_a_group_may_be_called_max(fitted):
    text = "leg,cycles\n" + "".join(f"{leg},{n}\n" for leg in ("Min", "Max") for n in LIVES)
    assert [group["failures"] for group in fitted(text)["groups"]] == [6, 6]


@pytest.mark.parametrize(("start", "none"), [("Start", "*"), ("lower", "NA"), ("from", "")])
def test_a_missing_start_is_left_censored(fitted, start, none):
    """The values are from a separate maximum-likelihood fit."""
    text = f"{start},End,Frequency\n{none},500,9\n500,750,6\n750,1000,5\n1000,1250,4\n"
    (group,) = fitted(f"{text}1250,1500,3\n1500,{none},5")["groups"]
    assert (group["eta"], group["beta"]) == pytest.approx((1011.3, 1.5674), rel=1e-4)


@pytest.mark.parametrize("heading", ["Temperature", "ΔT (K)", "T_max", "Stress level"])
def test_each_level_of_stress_has_its_own_fit(fitted, heading):
    """The values are from a separate maximum-likelihood fit."""
    lives = {100: (2900, 3300, 3600, 3800, 4100, 4500), 150: (800, 930, 1010, 1090, 1180, 1300)}
    text = f"Cycles,Status,{heading}\n"
    text += "".join(f"{n},failed,{level}\n" for level in lives for n in lives[level])
    etas = {group["name"]: group["eta"] for group in fitted(text)["groups"]}
    assert etas == pytest.approx({"100": 3927, "150": 1121.8}, rel=2e-4)
    pooled = fitted(text, "--column", "group=")
    assert len(pooled["groups"]) == 1
    assert any(heading in warning["message"] for warning in pooled["warnings"])
