"""The sampled probability and ranges, against closed forms and plain Monte Carlo."""

import numpy as np
import pytest
from scipy import integrate, optimize, stats

Z = stats.norm.ppf(0.95)
CHIP = 'ref = "R1"\npackage = "2512"\n'
BGA = 'ref = "U1"\nfamily = "plastic-bga"\nbody = "17 mm"\npitch = "0.8 mm"\njoints = 400\n'
CARRIER = """ref = "U2"
family = "lccc"
model = "engelmaier"
neutral_distance = "4 mm"
cte = "6.5 ppm/K"
"""
TEST = 'test = { condition = "IPC-9701-TC3", characteristic_cycles = %s }\n'


@pytest.fixture
def predict(run, tmp_path):
    def invoke(*parts, years=2, board="", hot="110 C", options=()):
        path = tmp_path / "board.toml"
        path.write_text(
            f'format = 1\nsolder = "SnPb"\n[board]\n{board}\n[target]\nyears = {years}\n'
            f'[[load]]\nname = "day"\ncold = "10 C"\nhot = "{hot}"\nper_day = 1\n'
            + "".join(f"[[part]]\n{part}" for part in parts)
        )
        result = run("predict", path, "--format=json", *options)
        assert result.code in (0, 1, 3), result.err
        return result.json["assemblies"][0]

    return invoke


def chance(assembly):
    return assembly["board"]["probability_of_meeting_target"]


def factors(assembly):
    return list(assembly["parts"][0]["range_factors"].values())


def deviation(part):
    return np.log(part["range_factors"]["high"]) / Z


def codes(assembly):
    return {warning["code"] for warning in assembly["parts"][0]["warnings"]}


@pytest.mark.parametrize("years", [0.2, 1, 4])
def test_one_part_follows_the_lognormal_of_its_range(predict, years):
    assembly = predict(CHIP, years=years)
    (part,) = assembly["parts"]

    expected = stats.norm.cdf(np.log(part["years_to_target"] / years) / deviation(part))

    assert chance(assembly) == pytest.approx(expected, abs=5e-4)
    assert assembly["board"]["years_to_target_range"] == pytest.approx(
        part["years_to_target_range"]
    )


def test_two_families_agree_with_plain_monte_carlo(predict):
    assembly = predict(CHIP, BGA + "quantity = 5\n", years=0.6)
    errors = np.random.default_rng(1).multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 200_000)
    hazard = sum(
        part["quantity"]
        * (0.6 / (part["characteristic_years"] * np.exp(deviation(part) * error))) ** 4
        for part, error in zip(assembly["parts"], errors.T, strict=True)
    )
    years = 0.6 * (-np.log(0.99) / hazard) ** (1 / 4)

    assert chance(assembly) == pytest.approx(np.mean(years >= 0.6), abs=0.015)
    assert list(assembly["board"]["years_to_target_range"].values()) == pytest.approx(
        np.quantile(years, [0.05, 0.95]), rel=0.05
    )


def test_a_tolerance_is_uniform_and_independent_of_the_models_error(predict):
    """Engelmaier's life goes as the joint height to the power -1/c."""
    (part,) = predict(CARRIER + 'joint.height = "0.2 mm"\n')["parts"]
    power = -1 / part["loads"][0]["details"]["exponent"]

    def share_below(factor):
        def at(height):
            return stats.norm.cdf(np.log(factor / (height / 0.2) ** power) / deviation(part))

        return integrate.quad(at, 0.08, 0.32)[0] / 0.24

    ends = [optimize.brentq(lambda x, p=p: share_below(x) - p, 1e-3, 1e3) for p in (0.05, 0.95)]
    assembly = predict(CARRIER + 'joint.height = "0.2 +- 0.12 mm"\n', years=1)

    assert assembly["parts"][0]["years_to_target"] == pytest.approx(part["years_to_target"])
    assert factors(assembly) == pytest.approx(ends, rel=0.06)
    assert chance(assembly) == pytest.approx(
        1 - share_below(1 / part["years_to_target"]), abs=0.015
    )


def test_conservative_passes_exactly_when_the_chance_is_95_percent(predict):
    parts = CHIP, BGA + 'die = "6..12 mm"\n'
    low = predict(*parts)["board"]["years_to_target_range"]["low"]
    under, over = (predict(*parts, years=low * k, options=["--conservative"]) for k in (0.98, 1.02))

    assert (under["verdict"], over["verdict"]) == ("pass", "fail")
    assert chance(under) >= 0.95 > chance(over)
    assert predict(*parts, years=low * 1.02)["verdict"] == "pass"


def test_a_tolerance_that_the_models_error_holds_is_not_counted_again(predict):
    plain, held, wide = (
        predict(BGA, board=f'cte = "{cte} ppm/K"') for cte in ("17", "17 +- 0.8", "17 +- 3")
    )

    assert factors(held) == pytest.approx(factors(plain))
    assert chance(held) == chance(plain)
    assert factors(wide)[0] < 0.95 * factors(plain)[0]


def test_a_range_on_the_die_replaces_the_allowance_for_a_missing_one(predict):
    known, ranged, missing = (
        factors(predict(BGA + die))[1] for die in ('die = "10 mm"\n', 'die = "9..11 mm"\n', "")
    )

    assert known <= ranged < missing


@pytest.mark.parametrize(
    ("part", "plain", "loose"),
    [
        (CHIP + 'temperature_rise = "%s K"\n', "30", "0..60"),
        (BGA + 'die = "%s"\n', "10 x 8 mm", "10 x 8 mm +- 50 %"),
        (CHIP + 'layers = [{ material = "alumina", thickness = "%s mm" }]\n', "1", "0.05..1.95"),
        (CHIP + TEST % '"%s"', "1000", "300..1700"),
        (CHIP + 'beta = "%s"\n', "4", "1..7"),
    ],
    ids=["rise", "size", "layer", "test", "beta"],
)
def test_any_input_may_carry_a_tolerance(predict, part, plain, loose):
    before, after = (predict(part % value)["parts"][0] for value in (plain, loose))

    def width(life):
        return life["years_to_target_range"]["high"] / life["years_to_target_range"]["low"]

    assert after["years_to_target"] == pytest.approx(before["years_to_target"])
    assert width(after) > 1.03 * width(before)


def test_a_board_of_one_part_has_that_part_s_range(predict):
    result = predict(CHIP + 'joint.standoff = "50 um, assumed 10..52 um"\n')

    (part,) = result["parts"]
    assert result["board"]["years_to_target_range"] == pytest.approx(part["years_to_target_range"])


def test_a_load_may_carry_a_tolerance_even_one_that_leaves_no_swing(predict):
    plain, loose = predict(CHIP, hot="40 C"), predict(CHIP, hot="40 C +- 35 K")

    assert factors(loose)[0] < 0.8 * factors(plain)[0]
    assert codes(loose) >= {"tolerances"}
    assert "tolerance-not-sampled" not in codes(loose)
    assert (loose["top_unknown"]["key"], loose["top_unknown"]["load"]) == ("load.hot", "day")


def test_what_is_unknown_of_a_tested_part_was_the_same_in_its_test(predict):
    tested = CHIP + TEST % 1000

    assert factors(predict(tested + 'life_factor = "0.2..5"\n')) == pytest.approx(
        factors(predict(tested))
    )


def test_a_tolerance_that_reaches_past_the_model_is_reported(predict):
    assembly = predict(BGA, hot="160 C +- 30 K")

    assert "tolerance-not-sampled" in codes(assembly)


def test_the_order_of_the_parts_changes_nothing(predict):
    parts = CHIP, BGA + 'die = "6..12 mm"\n'

    assert chance(predict(*parts, years=4)) == chance(predict(*parts[::-1], years=4))


def test_the_top_unknown_narrows_the_range_by_what_it_promises(predict):
    board, part = 'thickness = "1.6 mm"\ncte = "17 ppm/K"', BGA + "beta = 4\n"
    part += 'joint = { ball_diameter = "0.45 mm", pad_diameter = "0.4 mm", standoff = "0.3 mm" }\n'
    before = predict(part, board=board)
    unknown = before["top_unknown"]
    after = predict(part + f'die = "{unknown["value"]} mm"\n', board=board)
    (old_low, old_high), (low, high) = factors(before), factors(after)

    assert (unknown["key"], unknown["refs"]) == ("die", ["U1"])
    assert 1 - (high / low) / (old_high / old_low) == pytest.approx(unknown["range_narrowing"])
    assert (after["top_unknown"] or {}).get("key") != "die"


def test_parts_that_are_sampled_together_get_what_each_gets_alone(run, tmp_path):
    head = '[board]\ncte = "11..23 ppm/K"\n[[load]]\ncold = "0 C"\nhot = "40..90 C"\nper_day = 1\n'

    def ranges(*sides):
        parts = (f'[[part]]\nref = "U{n}"\nfamily = "qfn"\nbody = "{n} mm"\n' for n in sides)
        (tmp_path / "a.toml").write_text(head + "".join(parts))
        (assembly,) = run("predict", tmp_path / "a.toml", "--format=json").json["assemblies"]
        return {part["ref"]: part["range_factors"] for part in assembly["parts"]}

    together = ranges(4, 9)
    assert together["U4"] == pytest.approx(ranges(4)["U4"])
    assert together["U9"] == pytest.approx(ranges(9)["U9"])
