"""predict, qualify, accel and iFIT carry a test by one function, and never disagree."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solderrel.design.families import FAMILIES

DAILY = ("--env", "20..60 C, 1/day")
TC3_TO_DAILY = (165 / 40) ** 1.9 * (1 / 24) ** (1 / 3) * math.exp(1414 * (1 / 333.15 - 1 / 398.15))
"""By Norris and Landzberg's own constants."""
ONE_PER_CENT = (-math.log(0.99)) ** (1 / 4)
"""Of the characteristic life, at beta 4."""
QFN = 'package = "QFN-48"'
IN_TC3 = 'condition = "IPC-9701-TC3", characteristic_cycles = 2500'


@pytest.fixture
def card(tmp_path):
    def write(part=QFN, test=IN_TC3, *, years=15, hot=60, more=""):
        path = tmp_path / "card.toml"
        tested = f"test = {{ {test} }}" if test else ""
        path.write_text(
            f'format = 1\n[target]\nyears = {years}\n[[load]]\nname = "daily"\ncold = "20 C"\n'
            f'hot = "{hot} C"\nper_day = 1\n[[part]]\nref = "U1"\n{part}\n{tested}\n{more}',
            encoding="utf-8",
        )
        return path

    return write


@pytest.fixture
def ask(run):
    def answer(command, *options):
        result = run(command, *options, "--format", "json")
        assert result.code != 2, result.text
        found = result.json["assemblies"][0] if command == "predict" else result.json
        return found | {"code": result.code}

    return answer


def codes(notices):
    return [notice["code"] for notice in notices]


RESULTS = st.sampled_from(
    [
        "characteristic_cycles = {}",
        "first_failure_cycles = {}, samples = 32",
        "survived_cycles = {}, samples = 22",
    ]
)


@settings(max_examples=15)
@given(
    family=st.sampled_from(FAMILIES),
    keys=st.sampled_from(
        ["", "quantity = 12", "intrinsic_fit = 40", 'temperature_rise = "15 K"', "beta = 6"]
    ),
    condition=st.sampled_from(["TC1", "TC3", "TC4"]),
    result=RESULTS,
    cycles=st.integers(200, 6000),
    hot=st.integers(40, 90),
    life_share=st.floats(0.2, 1.5),
)
def test_no_two_commands_give_a_pass_and_a_fail(
    ask, card, family, keys, condition, result, cycles, hot, life_share
):
    """The target lies near the life that the classic law gives, where the others part."""
    part, test = (
        f'family = "{family}"\n{keys}',
        f'condition = "{condition}", {result.format(cycles)}',
    )
    life = cycles * TC3_TO_DAILY * (40 / (hot - 20)) ** 2 * ONE_PER_CENT / 365
    path = card(part, test, hot=hot, years=round(min(life * life_share, 25), 3))

    exits = {command: ask(command, path)["code"] for command in ("predict", "qualify", "iFIT")}

    assert not {0, 1} <= set(exits.values()), exits
    assert (exits["predict"] == 0) == (exits["qualify"] == 0)
    if "survived" in result:
        assert 1 not in exits.values()


@pytest.mark.parametrize("package", ["QFN-48", "LQFP-100"])
@pytest.mark.parametrize("law", [(), ("--law", "ifit"), ("--law", "norris-landzberg-pan")])
def test_the_commands_give_one_life_and_name_its_law(ask, card, package, law):
    path = card(f'package = "{package}"')

    predicted, qualified, compared = (ask(x, path, *law) for x in ("predict", "qualify", "accel"))

    life = predicted["parts"][0]["characteristic_years"]
    assert qualified["characteristic_years"] == pytest.approx(life)
    assert compared["cycles_factor"] * 2500 / 365 == pytest.approx(life)
    name = law[1] if law else "load-sharing"
    assert {each["law"] for each in (predicted, predicted["parts"][0], qualified, compared)} == {
        name
    }
    assert name in [factor["model"] for factor in compared["factors"]]


def test_the_classic_law_by_hand(ask, card):
    (part,) = ask("predict", card(), "--law", "norris-landzberg")["parts"]

    assert part["characteristic_years"] == pytest.approx(2500 * TC3_TO_DAILY / 365)
    assert part["beta"] == 4


def test_the_law_ifit_brings_its_betas(ask, card):
    path = card('package = "LQFP-100"')

    assert ask("predict", path, "--law", "ifit")["parts"][0]["beta"] == 2
    assert [ask("qualify", path, *law)["beta"] for law in ((), ("--law", "iFIT"))] == [4, 8]
    assert ask("qualify", path, "--test-beta", 12)["beta"] == 4


def test_ifit_cannot_tell_where_the_laws_disagree(ask, run, card):
    predicted, disputed = ask("predict", card()), ask("iFIT", card())
    overruled = ask("iFIT", card(), "--accept", "laws-disagree")

    assert (predicted["verdict"], ask("qualify", card())["verdict"]) == ("pass", "yes")
    assert (disputed["verdict"], disputed["code"]) == ("incomplete", 3)
    assert codes(disputed["doubts"]) == ["laws-disagree"]
    assert disputed["rows"][0]["default_characteristic_years"] == pytest.approx(
        predicted["parts"][0]["characteristic_years"]
    )
    assert (overruled["verdict"], overruled["code"]) == ("fail", 1)
    assert "CANNOT TELL" in run("iFIT", card()).text


def test_ifit_does_not_pass_the_leaded_part_that_predict_fails(ask, card):
    path = card('package = "LQFP-100"', years=60)

    assert [ask(command, path)["verdict"] for command in ("predict", "iFIT")] == [
        "fail",
        "incomplete",
    ]


def test_ifit_passes_what_both_laws_pass(ask, root):
    assert ask("iFIT", root / "examples/vendor-test/line-card.toml", "--years", 5)["code"] == 0


def test_the_table_ends_with_how_to_read_it(run):
    text = run("iFIT", "--env", "installed-telecom").text

    assert text.endswith("as many fail in 10.3 years in this field, and 58.6 % in 10 years.")


@pytest.mark.parametrize("family", ["gull-wing", "qfn", "chip", "plastic-bga"])
def test_no_plan_is_shorter_than_the_classic_constants_need(ask, family):
    plan = ask("qualify", "--family", family, *DAILY, "--years", 15)["plan"]

    needed = 15 * 365 / ONE_PER_CENT / TC3_TO_DAILY
    for each in (run for run in plan["by_samples"] if not run["failures"]):
        assert each["cycles"] >= needed * (math.log(10) / each["samples"]) ** (1 / 8) * (1 - 1e-9)


def test_a_law_that_is_asked_for_sizes_the_plan_alone(ask):
    result = ask("qualify", *DAILY, "--years", 15, "--law", "norris-landzberg-pan")

    assert result["plan"]["law"] == "norris-landzberg-pan"
    assert result["needed_test_cycles"] < 15 * 365 / ONE_PER_CENT / TC3_TO_DAILY / 5


@pytest.mark.parametrize("law", [(), ("--law", "ifit")])
def test_the_cycles_still_needed_are_just_enough(ask, law):
    part = ("--package", "QFN-48", *DAILY, "--years", 15, "--samples", 22, *law)
    (doubt,) = ask("qualify", *part, "--survived-cycles", 300)["doubts"]
    needed = int(doubt["message"].partition("must survive ")[2].split()[0].replace(",", ""))

    exits = [ask("qualify", *part, "--survived-cycles", needed - less)["code"] for less in (0, 2)]

    assert exits == [0, 3]


def test_a_self_heated_part_needs_a_longer_test(ask, card, tmp_path):
    rises = tmp_path / "rises.csv"
    rises.write_text("ref,rise (K)\nU1,30\n")
    cool, hot = (
        ask("qualify", card(test=""), *more) for more in ((), ("--temperature-rises", rises))
    )
    needed = hot["needed_test_cycles"]

    assert needed > 1.5 * cool["needed_test_cycles"]
    tested = ("--temperature-rises", rises, "--characteristic-cycles", needed * 1.001)
    assert ask("predict", card(test=""), *tested)["verdict"] == "pass"


@pytest.mark.parametrize("law", [(), ("--law", "ifit"), ("--law", "norris-landzberg")])
def test_a_mission_of_phases_is_carried_as_predict_carries_it(ask, tmp_path, law):
    path = tmp_path / "mission.toml"
    path.write_text(
        'format = 1\n[target]\nyears = 10\n[[phase]]\nyears = 4\nenv = "0..80 C, 1/day"\n'
        f'[[phase]]\nenv = "20..50 C, 2/day"\n[[part]]\nref = "U1"\n{QFN}\ntest = {{ {IN_TC3} }}'
    )

    predicted, qualified, compared = (
        ask(command, path, *law, *more)
        for command, more in (("predict", ()), ("qualify", ("--beta", 4)), ("accel", ()))
    )

    failed = predicted["board"]["fraction_failed"]
    assert qualified["fraction_failed"] == pytest.approx(failed)
    damage = (4 * 365 + 6 * 730) / compared["cycles_factor"] / 2500
    assert 1 - math.exp(-(damage**4)) == pytest.approx(failed)


def test_a_whole_board_needs_the_test_of_its_least_accelerated_part(ask, card):
    others = '[[part]]\nref = "U2"\npackage = "BGA-256"\ntemperature_rise = "30 K"\n'
    path = card(more=others + '[[part]]\nref = "R1"\npackage = "2512"\n')
    test = ("--test", "TC3")
    needs = {
        ref: ask("qualify", path, "--part", ref, *test)["needed_test_cycles"]
        for ref in ("U1", "U2", "R1")
    }

    board = ask("qualify", path, *test)

    assert (board["is_board"], board["ref"], board["verdict"]) == (True, "U2", "no-result")
    assert board["needed_test_cycles"] == pytest.approx(max(needs.values()))
    run = next(each for each in board["plan"]["by_samples"] if not each["failures"])
    passed = ("--survived-cycles", run["cycles"], "--samples", run["samples"])
    assert ask("qualify", path, *test, *passed)["verdict"] == "yes"


def test_a_cool_part_on_a_warm_board_raises_no_doubt_about_the_power(ask, card, root):
    path = card(years=1, more='[[part]]\nref = "U2"\npackage = "2512"\ntemperature_rise = "30 K"')
    mission = ("--log", root / "examples/enclosure.csv", "--power", "07:00..19:00")

    assert "nothing-heated" not in codes(ask("qualify", path, "--part", "U1", *mission)["doubts"])
    assert "nothing-heated" in codes(ask("qualify", card(), *mission)["doubts"])


def test_a_part_with_no_life_keeps_a_board_from_a_yes(ask, card):
    path = card(more='[[part]]\nref = "U2"\npackage = "QFN-16"\nmodel = "hsieh-wlcsp"\n')
    tested = (path, "--characteristic-cycles", 9000)

    doubted = ask("qualify", *tested)

    assert (doubted["verdict"], codes(doubted["doubts"])) == ("cannot-tell", ["unassessed-parts"])
    assert ask("qualify", *tested, "--accept", "unassessed-parts")["verdict"] == "yes"


@pytest.mark.parametrize("command", ["qualify", "iFIT"])
def test_a_doubt_about_the_loads_stops_a_pass(ask, card, tmp_path, command):
    profile = tmp_path / "clipped.toml"
    profile.write_text(
        'format = 1\n[[doubt]]\ncode = "log-clipped"\nmessage = "Log again."\n'
        '[[load]]\ncold = "20 C"\nhot = "60 C"\nper_day = 1\n'
    )
    options = (card(years=2), "--profile", profile)

    assert ask(command, *options)["code"] == 3
    assert ask(command, *options, "--accept", "log-clipped")["code"] == 0


def test_a_demanded_chance_lengthens_the_test_and_decides(ask, card):
    plain, sure = (ask("qualify", card(), *more) for more in ((), ("--chance", "99 %")))
    needed = next(each["needed_test_cycles"] for each in sure["measures"] if each["required"])

    assert (plain["verdict"], sure["verdict"]) == ("yes", "no")
    assert plain["certainty"] == ask("predict", card())["certainty"]
    just = ask("predict", card(), "--characteristic-cycles", needed * 1.001)
    assert just["board"]["probability_of_meeting_target"] == pytest.approx(0.99, abs=0.002)
    assert ask("iFIT", card(years=5), "--chance", "99.5 %")["code"] != 0


@pytest.mark.parametrize("command", ["predict", "qualify", "accel", "iFIT"])
def test_options_describe_a_part_as_a_file_does(ask, card, command):
    boards = ("--board-thickness", "2 mm", "--test-board-thickness", "1 mm")
    options = ("--package", "QFN-48", "--test", "TC3", "--characteristic-cycles", 2500, *DAILY)
    path = card(test=f'{IN_TC3}, board_thickness = "1 mm"', more='[board]\nthickness = "2 mm"')

    def life(result):
        (part,) = result.get("parts") or result.get("rows") or [result]
        return part.get("characteristic_years") or part["cycles_factor"]

    assert life(ask(command, *options, *boards)) == pytest.approx(life(ask(command, path, *DAILY)))


def test_a_law_does_not_carry_a_test_of_another_build(ask, run, card):
    path = card(test=f'{IN_TC3}, differences = {{ body = "3 mm" }}')

    (row,), (part,) = ask("iFIT", path)["rows"], ask("predict", path)["parts"]
    refused = run("qualify", path, "--law", "ifit")

    assert (row["chain"], "no-chain" in codes(row["warnings"])) == (None, True)
    assert row["characteristic_years"] == pytest.approx(part["characteristic_years"])
    assert (refused.code, "test.differences" in refused.text) == (2, True)


def test_a_tolerance_on_the_board_reaches_a_law(ask, card):
    def low_end(thickness):
        path = card(
            test=f'{IN_TC3}, board_thickness = "1.6 mm"', more=f'[board]\nthickness = "{thickness}"'
        )
        return ask("predict", path, "--law", "ifit")["parts"][0]["range_factors"]["low"]

    assert low_end("1.6 ± 0.8 mm") <= low_end("1.6 mm")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("predict", *DAILY), "Give an assembly or board file, or --package"),
        (("predict", "--package", "QFN-48", *DAILY, "--test", "TC3"), "has no result"),
        (("qualify", *DAILY, "--years", 5, "--law", "norris"), "is not a law"),
        (("qualify", "--package", "0603", "--family", "qfn", *DAILY), "exclude each other"),
        (("accel", *DAILY, "--test", "20..260 C, 24/day"), "melts at 217 C"),
        (("accel", "--env", "20..20 C, 1/day"), "no repeating temperature swing"),
        (("qualify", "--env", "20..20 C, 1/day", "--years", 5), "no repeating temperature swing"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(run, options, message):
    result = run(*options)

    assert (result.code, message in result.text) == (2, True), result.text


@pytest.mark.parametrize(
    ("part", "test", "more", "code"),
    [
        (QFN, "beta = 2.5", "", "test-shape-decides"),
        ('family = "lccc"', 'solder = "SnPb"', "", "test-solder-decides"),
        (QFN, "beta = 9", '[board]\nmaterial = "aluminium"', "test-board-decides"),
    ],
)
def test_a_pass_that_hangs_on_an_assumption_about_the_test_is_in_doubt(
    ask, card, part, test, more, code
):
    path = card(part, f"{IN_TC3}, {test}", more=more)
    # Far enough within the life for an even chance, so that the doubt alone decides.
    near = "--years", ask("predict", path)["board"]["years_to_target"] / 1.35

    for command in ("predict", "qualify"):
        doubted = ask(command, path, *near)
        assert (doubted["code"], codes(doubted["doubts"])) == (3, [code])
        assert ask(command, path, *near, "--accept", code)["code"] == 0
        assert ask(command, path, "--years", near[1] / 50)["code"] == 0


def test_ifit_passes_nothing_that_predict_doubts(ask, card):
    """With leads, iFIT's own shape is below the test's, so it has no such doubt itself."""
    path = card('package = "LQFP-100"', f"{IN_TC3}, beta = 2.5")
    near = "--years", ask("predict", path)["board"]["years_to_target"] / 1.2

    assert codes(ask("iFIT", path, *near)["doubts"]) == ["test-shape-decides"]


def test_whole_metal_boards_are_their_own_test_board(ask, card):
    more = '[[part]]\nref = "R1"\npackage = "2512"\n[board]\nmaterial = "aluminium"'
    path = card(test="", more=more)
    needed = ask("qualify", path)["needed_test_cycles"]

    assert ask("qualify", path, "--characteristic-cycles", 1.01 * needed)["verdict"] == "yes"


def test_a_test_in_another_solder_validates_nothing_and_widens_the_range(ask, card):
    same, other = (
        ask("predict", card(test=f'{IN_TC3}, solder = "{name}"'))["parts"][0]
        for name in ("SAC405", "SnPb")
    )

    assert [each["validation"]["validated"] for each in (same, other)] == [True, False]
    assert other["range_factors"]["low"] < 0.85 * same["range_factors"]["low"]


@pytest.mark.parametrize(("cycles", "is_flagged"), [(3000, False), (300_000, True)])
def test_a_test_life_far_beyond_the_model_s_is_called_out(ask, cycles, is_flagged):
    found = ask("predict", "--package", "2512", *DAILY, "--characteristic-cycles", cycles)

    assert ("anchor-far" in codes(found["parts"][0]["warnings"])) == is_flagged


def test_a_joint_near_its_melting_point_is_called_out(run):
    test = ("--solder", "SnBi", "--test", "TC1", "--characteristic-cycles", 2000)
    hot, warm = (
        run("predict", "--package", "BGA-256", *test, "--env", f"20..{peak} C, 1/day").text
        for peak in (125, 85)
    )

    assert ("of melting" in hot, "of melting" in warm) == (True, False)
