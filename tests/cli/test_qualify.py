"""Särkkä's method, which `--law ifit` gives. The default law is in test_test_to_field.py."""

import math

import pytest

TARGET = ("--env", "installed-telecom", "--years", 10)
IFIT = ("--law", "ifit")


def eta_for(years):
    """Return the TC3 life of a plastic BGA with that field life: 1000 cycles give 10.3218 years."""
    return 1000 * (years / 10.3218) ** (0.458945 / 0.411492)


NEEDED = eta_for(10 / (-math.log(0.99)) ** (1 / 8))


@pytest.fixture
def qualify(run):
    return lambda *options: run("qualify", *options, "--law", "ifit", "--format", "json")


def test_the_needed_life_inverts_the_chain(qualify):
    result = qualify(*TARGET)

    assert (result.code, result.json["verdict"]) == (0, "no-result")
    assert result.json["needed_test_cycles"] == pytest.approx(NEEDED, rel=1e-4)


@pytest.mark.parametrize("shapes", [(), ("--beta", 2), ("--beta", 4, "--test-beta", 12)])
def test_22_parts_show_90_percent_at_90_percent_in_one_life(qualify, shapes):
    plan = qualify(*TARGET, "--max-failed", "10 %", "--confidence", "90 %", *shapes).json["plan"]

    assert [(run["failures"], run["samples"]) for run in plan["one_life"]] == [
        (0, 22), (1, 38), (2, 52),
    ]  # fmt: skip


def test_the_plan_follows_the_success_run_formula(qualify):
    plan = qualify(*TARGET, "--samples", 12, "--days", 60, "--failures", 0).json["plan"]

    for run in plan["by_samples"]:
        assert run["cycles"] == math.ceil(NEEDED * (math.log(10) / run["samples"]) ** (1 / 8))
        assert run["days"] == math.ceil(run["cycles"] / 24)
    assert 12 in [run["samples"] for run in plan["by_samples"]]
    samples = math.ceil(math.log(10) * (NEEDED / 1440) ** 8)
    assert plan["by_deadline"] == [{"samples": samples, "failures": 0, "cycles": 1440, "days": 60}]


def test_a_deadline_that_is_too_near_is_said_in_words(run):
    assert "no test of up to a million samples" in run("qualify", *TARGET, "--days", 2).text


@pytest.mark.parametrize("ramp", ["10 K/min", "18 F/min", "16.5 min", "600 C/h"])
def test_ramps_and_dwells_take_time(qualify, ramp):
    plan = qualify(*TARGET, "--test", f"-40..125 C, dwell 10 min, ramp {ramp}").json["plan"]

    for run in plan["by_samples"]:
        assert run["days"] == math.ceil(run["cycles"] * 2 * (10 + 16.5) / 1440)


def test_a_cycle_too_fast_for_a_chamber_is_flagged(run):
    assert "check that your chamber" in run("qualify", *TARGET, "--test", "TC3-30min").text


def test_passing_the_planned_test_is_a_yes_and_one_cycle_less_is_not(qualify):
    plan = qualify(*TARGET).json["plan"]
    run = next(each for each in plan["by_samples"] if each["samples"] == 32)

    codes = [
        qualify(*TARGET, "--samples", 32, "--survived-cycles", run["cycles"] - less).code
        for less in (0, 1)
    ]

    assert codes == [0, 3]


FIRST_FAILURE_FOR_YES = NEEDED * (-math.log(0.1) / 32) ** (1 / 8)
FIRST_FAILURE_FOR_NO = NEEDED * (-math.log(0.9) / 32) ** (1 / 8)


@pytest.mark.parametrize(
    ("form", "cycles", "verdict", "code"),
    [
        ("--characteristic-cycles", NEEDED * 1.001, "yes", 0),
        ("--characteristic-cycles", NEEDED * 0.999, "no", 1),
        ("--survived-cycles", 10, "cannot-tell", 3),
        ("--first-failure-cycles", FIRST_FAILURE_FOR_YES * 1.001, "yes", 0),
        ("--first-failure-cycles", FIRST_FAILURE_FOR_YES * 0.999, "cannot-tell", 3),
        ("--first-failure-cycles", FIRST_FAILURE_FOR_NO * 1.001, "cannot-tell", 3),
        ("--first-failure-cycles", FIRST_FAILURE_FOR_NO * 0.999, "no", 1),
    ],
)
def test_the_answer_and_its_exit_code(qualify, form, cycles, verdict, code):
    result = qualify(*TARGET, form, cycles, "--samples", 32)

    assert (result.json["verdict"], result.code) == (verdict, code)


def test_32_survivors_do_not_show_one_in_a_thousand(qualify):
    result = qualify("--env", "installed-telecom", "--survived-cycles", 1000, "--samples", 32,
                     "--require", "failure-free=1000 cycles")  # fmt: skip

    assert result.json["verdict"] == "cannot-tell"
    failed = -math.expm1(-((1000 / result.json["test_cycles"]) ** 8))
    assert failed == pytest.approx(1 - 0.1 ** (1 / 32))


@pytest.mark.parametrize(
    ("name", "met", "missed"),
    [
        ("characteristic", "1000", "1020"),
        ("b0.1", "4.38", "4.39"),
        ("b1", "5.85 y", "5.86 years"),
        ("b50", "9.93", "9.94"),
        ("warranty", "48 ppm", "47.9 ppm"),
        ("fit", "5.48", "5.49"),
    ],
)
def test_each_measure_can_be_required(qualify, name, met, missed):
    """Särkkä 2008, Table 34, for a field life of 10.4 years."""
    part = ("--env", "installed-telecom", "--characteristic-cycles", eta_for(10.4))

    codes = [qualify(*part, "--require", f"{name}={value}").code for value in (met, missed)]

    assert codes == [0, 1]


def test_the_hardest_target_decides(qualify):
    result = qualify(*TARGET, "--require", "b50=30").json

    assert result["needed_test_cycles"] == pytest.approx(
        eta_for(30 / math.log(2) ** (1 / 8)), rel=1e-4
    )


def test_it_shows_how_much_beta_and_the_model_matter(qualify):
    alternatives = qualify(*TARGET).json["alternatives"]

    needed = {(each["model"], each["beta"]): each["needed_test_cycles"] for each in alternatives}
    assert needed["iFIT", 4] == pytest.approx(eta_for(31.5831), rel=1e-4)
    field_cycles = 3650 / (-math.log(0.99)) ** (1 / 8)
    assert needed["coffin-manson", 8] == pytest.approx(field_cycles * (45 / 165) ** 1.9)
    assert ("norris-landzberg", 8) not in needed


def test_another_law_also_carries_the_boards(qualify):
    def needed(*boards):
        found = qualify(*TARGET, *boards).json["alternatives"]
        return next(
            each["needed_test_cycles"] for each in found if each["model"] == "coffin-manson"
        )

    thin = needed("--test-board-thickness", "0.8 mm", "--board-thickness", "2.4 mm")

    assert thin == pytest.approx(needed() * 3 ** (1 / 6))


def test_a_yes_that_rests_on_beta_says_so(run):
    result = run("qualify", *TARGET, "--characteristic-cycles", 2000, *IFIT)

    assert result.code == 0
    assert "beta 8 (default) in the field" in result.text
    assert result.text.endswith("At beta 4, which iFIT takes for the field, the test falls short.")
    assert max(map(len, result.out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "neither a test result"),
        (("--max-failed", "1 %"), "Add --years"),
        (("--years", 10, "--beta", 1), "no wear-out"),
        (("--years", 10, "--confidence", 90), 'Write it like "90 %"'),
        (("--require", "b1"), "has no value"),
        (("--require", "b2=5"), "Choose from"),
        (("--require", "b1=5", "--require", "b1=6"), "twice"),
        (("--years", 10, "--test", "0..100 C, dwell 5 min"), "ramp 10 K/min"),
        (("--years", 10, "--test", "0..100 C, dwell 5 min, ramp 0 K/min"), "never ends"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(run, options, message):
    result = run("qualify", "--env", "installed-telecom", *options)

    assert result.code == 2
    assert message in result.text


def test_it_writes_csv_and_draws(run, tmp_path):
    result = run("qualify", *TARGET, "--characteristic-cycles", 3000, "--days", 60,
                 "--format", "csv", "--plot", tmp_path / "plan.svg")  # fmt: skip

    kinds = {line.partition(",")[0] for line in result.out.splitlines()}
    assert kinds == {"kind", "measure", "one_life", "by_deadline", "by_samples", "alternative"}
    assert "Days in the chamber" in (tmp_path / "plan.svg").read_text("utf-8")


CARD = "examples/vendor-test/line-card.toml"
U2 = (
    "--family", "qfn", "--first-failure-cycles", 2600, "--samples", 32, "--years", 7,
    "--test-board-thickness", "1.6 mm", "--board-thickness", "2.4 mm", "--env", "20..60 C, 1/day",
)  # fmt: skip


def test_a_files_part_gets_the_answer_of_the_same_options_and_of_ifit(qualify, run, root):
    from_file, typed = qualify(root / CARD, "--part", "U2").json, qualify(*U2).json
    rows = run("iFIT", root / CARD, "--format", "json").json["rows"]

    for key in ("characteristic_years", "fraction_failed", "needed_test_cycles"):
        assert from_file[key] == pytest.approx(typed[key])
    (row,) = (row for row in rows if row["ref"] == "U2")
    assert row["characteristic_years"] == pytest.approx(typed["characteristic_years"])


@pytest.mark.parametrize(
    ("ref", "options", "share"),
    [
        ("R1", (), 0.000167),  # 60 in series: 1 - 0.99^(1/60), rounded down
        ("Y1", (), 0.1),  # both of two must fail: the root of 1 %
        ("R1", ("--max-failed", "2 %"), 0.02),
    ],
)
def test_a_boards_target_is_shared_among_a_parts_quantity(qualify, root, ref, options, share):
    plan = qualify(root / CARD, "--part", ref, *options).json["plan"]

    assert 1 - plan["reliability"] == pytest.approx(share)


def test_options_replace_the_files_result_or_its_whole_test(qualify, root):
    part = (root / CARD, "--part", "U2")
    other_result = qualify(*part, "--characteristic-cycles", 500).json
    other_test = qualify(*part, "--test", "0..100 C, 24/day").json

    assert (other_result["test_cycles"], other_result["verdict"]) == (500, "no")
    assert other_result["chain"]["test_board_severity"] == pytest.approx((1.6 / 2.35) ** (1 / 6))
    assert other_test["verdict"] == "no-result"
    assert other_test["chain"]["test_board_severity"] == pytest.approx((2.4 / 2.35) ** (1 / 6))


def test_a_part_that_the_chain_cannot_carry_is_refused(run, root):
    result = run("qualify", root / CARD, "--part", "U2", "--solder", "SnPb", *IFIT)

    assert result.code == 2
    assert "same solder in test and product" in result.text


def test_the_field_scatters_no_less_than_the_test_unless_told_to(qualify, run):
    given = (*TARGET, "--characteristic-cycles", 3000, "--test-beta", 3)
    unstated, stated = qualify(*given).json, qualify(*given, "--beta", 8).json
    (row,) = run("iFIT", *given, "--family", "qfn", "--format", "json").json["rows"]

    assert (unstated["beta"], unstated["verdict"], stated["verdict"]) == (3, "no", "yes")
    for warned in (stated, row):
        assert "test-scatters-more" in [warning["code"] for warning in warned["warnings"]]


def test_a_yes_that_most_laws_deny_cannot_be_told(qualify, run):
    """The chain makes 100 cycles of a leaded part worth over 40 years."""
    leaded = ("--family", "gull-wing", "--env", "installed-telecom", "--years", 25)
    result = qualify(*leaded, "--survived-cycles", 100, "--samples", 3)

    assert (result.code, result.json["verdict"]) == (3, "cannot-tell")
    assert qualify(*leaded, "--survived-cycles", 3000, "--samples", 32).json["verdict"] == "yes"
    assert "among the most hopeful laws" in run("qualify", *leaded, *IFIT).text
    assert "hopeful" not in run("qualify", *TARGET, *IFIT).text


def test_a_no_gives_the_least_share_that_fails(run):
    longest = 1000 * (32 / -math.log(0.9)) ** (1 / 8)
    years = 10.3218 * (longest / 1000) ** (0.411492 / 0.458945)
    least = 100 * -math.expm1(-((15 / years) ** 8))

    result = run("qualify", "--env", "installed-telecom", "--years", 15,
                 "--first-failure-cycles", 1000, "--samples", 32, *IFIT)  # fmt: skip

    assert f"NO: At 90 % confidence, at least {least:.1f} % of parts fail" in result.text
