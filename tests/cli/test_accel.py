import math

import pytest

PITFALL = ("--test", "-40..125 C, 24/day", "--field", "25..65 C, 2/day")
CARD = "examples/vendor-test/line-card.toml"
PEAKS = 1 / 338.15 - 1 / 398.15


@pytest.fixture
def factors(run):
    def of(*options):
        result = run("accel", *options, "--format", "json").json
        return {factor["model"]: factor for factor in result["factors"]}

    return of


def test_a_slower_cycle_does_more_damage(factors, run):
    """With the frequency term upside down, the factor would be 63.49."""
    classic = factors(*PITFALL)["norris-landzberg"]

    assert classic["cycles_factor"] == pytest.approx(12.113, abs=5e-4)
    assert classic["time_factor"] == pytest.approx(145.4, abs=0.05)
    assert "Law cycles time" in run("accel", *PITFALL).text


@pytest.mark.parametrize(
    ("name", "n", "m", "theta"),
    [
        ("norris-landzberg-vasudevan", 1.9, 0.33, 1414),
        ("norris-landzberg-pan", 2.65, 0.136, 2185),
        ("norris-landzberg-lall", 2.3, 0.3, 0.4 / 8.617333e-5),
        ("norris-landzberg-dauksher", 1.75, 0.25, 1600),
        ("coffin-manson", 1.9, 0, 0),
    ],
)
def test_each_set_of_constants_by_hand(factors, name, n, m, theta):
    expected = (165 / 40) ** n * (2 / 24) ** m * math.exp(theta * PEAKS)

    assert factors(*PITFALL)[name]["cycles_factor"] == pytest.approx(expected, rel=1e-5)


def test_pan_counts_the_hot_dwell_and_the_others_the_cycle(factors):
    usual = factors(*PITFALL)

    longer = factors(*PITFALL[:3], "25..65 C, 2/day, hot dwell 6 h, cold dwell 3 h")

    def ratio(name):
        return longer[name]["cycles_factor"] / usual[name]["cycles_factor"]

    assert ratio("norris-landzberg-pan") == pytest.approx(2**-0.136)
    assert ratio("norris-landzberg") == pytest.approx(1)


def test_engelmaier_by_hand(factors):
    """The exponents c of the two cycles are -0.411492 and -0.449884."""
    k = 1.095957
    damage = 0.65 * (2 * 3000 / k) ** -0.411492 * 40 / 165
    expected = k / 2 * (damage / 0.65) ** (-1 / 0.449884) / 3000

    found = factors(*PITFALL, "--characteristic-cycles", 3000)["engelmaier"]

    assert found["cycles_factor"] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("field", "factor"),
    [("TC1", 3.08095), ("TC1-60min", 2.49976), ("TC4", 0.883034), ("TC3-30min", 1.24211)],
)
def test_the_stress_dependent_form_of_sarkka_eq_35(factors, field, factor):
    found = factors("--test", "TC3", "--field", field)["norris-landzberg-stress"]

    assert found["cycles_factor"] == pytest.approx(factor, rel=1e-5)


def test_a_condition_against_itself_is_one(factors):
    for factor in factors("--test", "TC4", "--field", "TC4").values():
        assert [factor["cycles_factor"], factor["time_factor"]] == pytest.approx([1, 1])


def test_fahrenheit_gives_the_same_factors(factors):
    found = factors("--test", "-40..257 F, 24/day", "--field", "77..149 F, 2/day")

    assert found["norris-landzberg"]["cycles_factor"] == pytest.approx(12.113, abs=5e-4)


def test_several_loads_add_by_miners_rule(factors, tmp_path):
    profile = tmp_path / "mix.toml"
    load = '[[load]]\ncold = "20 C"\nhot = "{} C"\nper_day = {}\n'
    profile.write_text("format = 1\n" + load.format(60, 1) + load.format(40, 4))
    test_cycles_a_day = (40 / 165) ** 1.9 + 4 * (20 / 165) ** 1.9

    found = factors("--test", "TC3", "--field", profile)["coffin-manson"]

    assert found["cycles_factor"] == pytest.approx(5 / test_cycles_a_day)
    assert found["time_factor"] == pytest.approx(24 / test_cycles_a_day)


@pytest.mark.parametrize(("per_day", "ramp", "minutes"), [(0.01, "", 1440), (1, "30 min", 180)])
def test_a_rare_cycle_is_not_a_slow_one(factors, tmp_path, per_day, ramp, minutes):
    profile = tmp_path / "rare.toml"
    profile.write_text(
        'format = 1\n[[load]]\ncold = "-40 C"\nhot = "125 C"\nhot_dwell = "1 h"\nper_day = '
        f"{per_day}\n" + f'ramp = "{ramp}"' * bool(ramp)
    )

    found = factors("--test", "TC3", "--field", profile)["norris-landzberg"]

    assert found["cycles_factor"] == pytest.approx((60 / minutes) ** (1 / 3))


@pytest.mark.parametrize(
    ("solder", "left_out"), [("SAC305", "norris-landzberg"), ("SnPb", "norris-landzberg-pan")]
)
def test_constants_of_another_solder_stay_out_of_the_spread(run, solder, left_out):
    result = run("accel", *PITFALL, "--solder", solder, "--format", "json").json

    suited = {f["model"]: f["cycles_factor"] for f in result["factors"] if f["suits_solder"]}
    assert left_out not in suited
    assert result["spread"]["ratio"] == pytest.approx(max(suited.values()) / min(suited.values()))


def test_a_solder_without_constants_and_recalled_ones_are_named(run):
    text = run("accel", *PITFALL, "--solder", "SnBi").text

    assert "No law was fitted to SnBi" in text
    assert "1600 K (recalled, not verified)" in text


def test_a_part_adds_the_ratio_of_its_life_model(factors, run, root):
    def cycles(env):
        result = run("predict", root / CARD, "--env", env, "--format", "json").json
        (part,) = (each for each in result["assemblies"][0]["parts"] if each["ref"] == "R1")
        return part["loads"][0]["characteristic_cycles"]

    found = factors(root / CARD, "--part", "R1", "--test", "TC3", "--field", "desktop-pc")

    assert found["load-sharing"]["cycles_factor"] == pytest.approx(
        cycles("desktop-pc") / cycles("TC3")
    )
    assert found["engelmaier"]["recalled"]


def test_a_library_set_holds_for_its_own_family_alone(factors, tmp_path):
    library = tmp_path / "ours.toml"
    library.write_text(
        'format = 1\n[constants.ours]\nlaw = "norris-landzberg"\nfamily = "qfn"\nsource = "us"\n'
        'range_exponent = 2\nfrequency_exponent = 0\nactivation_temperature = "0 K"'
    )

    found = factors(*PITFALL, "--library", library, "--family", "qfn")

    assert found["ours"]["cycles_factor"] == pytest.approx((165 / 40) ** 2)
    assert "ours" not in factors(*PITFALL, "--library", library)


def test_it_needs_a_field(run):
    result = run("accel", "--test", "TC3")

    assert result.code == 2
    assert "Add --env" in result.text


def test_it_writes_csv_and_draws(run, tmp_path):
    result = run("accel", *PITFALL, "--format", "csv", "--plot", tmp_path / "laws.svg")

    assert result.out.startswith("model,cycles_factor,time_factor,")
    assert "coffin-manson" in (tmp_path / "laws.svg").read_text("utf-8")


def test_a_files_part_brings_its_test_and_gives_the_factor_of_predict(run, root):
    card = root / "examples/vendor-test/line-card.toml"

    def years(entries):
        return next(each["characteristic_years"] for each in entries if each["ref"] == "U1")

    factors = run("accel", card, "--part", "U1", "--format", "json").json["factors"]
    by_law = {each["model"]: 4200 * each["cycles_factor"] / 365 for each in factors}
    (predicted,) = run("predict", card, "--format", "json").json["assemblies"]

    # The test board is 2 % thinner than the product's, which accel leaves out.
    assert years(predicted["parts"]) == pytest.approx(by_law["load-sharing"], rel=0.01)


def test_a_test_that_states_a_count_runs_back_to_back(run, tmp_path):
    (tmp_path / "test.toml").write_text(
        'format = 1\n[[load]]\ncold = "-40 C"\nhot = "125 C"\nhot_dwell = "15 min"\n'
        'ramp = "15 min"\ncount = 1000\n'
    )

    counted, hourly = (
        run("accel", "--test", test, "--field", "desktop-pc", "--format", "json").json["factors"]
        for test in (tmp_path / "test.toml", "TC3")
    )

    assert [each["time_factor"] for each in counted] == pytest.approx(
        [each["time_factor"] for each in hourly]
    )
