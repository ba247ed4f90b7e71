"""A part's own test, redundancy and constant rate, as `predict` gives them."""

import math

import pytest

from solderrel.engine.error_bands import range_factors
from solderrel.mechanisms.thermal_fatigue.field_laws import carried_range, extrapolation_error

BGA = 'family = "plastic-bga"\nbody = "17 mm"\npitch = "1 mm"\njoints = 256\n'
LCCC = 'family = "lccc"\nbody = "11 mm"\npitch = "1.27 mm"\njoints = 28\n'
ETA = "characteristic_cycles = 2400"
TC3 = "IPC-9701-TC3"
STACK_UP = """layers = [
    { thickness = "0.035 mm", material = "copper" },
    { thickness = "2.33 mm", material = "FR-4" },
    { thickness = "0.035 mm", material = "copper" },
]"""


@pytest.fixture
def predict(run, tmp_path):
    def of(part=BGA, test=ETA, *options, board="", env=TC3, model="load-sharing", raw=False):
        path = tmp_path / "card.toml"
        anchor = f'test = {{ condition = "{TC3}", {test} }}' if test else ""
        path.write_text(
            f'format = 1\nsolder = "SnPb"\n[board]\n{board}\n[[part]]\nref = "U1"\n{part}\n{anchor}'
        )
        shown = () if raw else ("--format", "json")
        result = run("predict", path, "--env", env, "--model", model, *shown, *options)
        return result if raw else result.json["assemblies"][0]

    return of


def cycles(assembly):
    return assembly["parts"][0]["loads"][0]["characteristic_cycles"]


def codes(assembly):
    return [warning["code"] for warning in assembly["parts"][0]["warnings"]]


@pytest.mark.parametrize("model", ["load-sharing", "srs", "engelmaier", "engelmaier-stress"])
def test_any_model_gives_the_tested_life_in_the_test_and_its_own_ratio_beyond(predict, model):
    def life(test, env):
        return cycles(predict(LCCC, test, env=env, model=model))

    own_ratio = life("", "installed-telecom") / life("", TC3)

    assert life(ETA, TC3) == pytest.approx(2400)
    assert life(ETA, "installed-telecom") == pytest.approx(2400 * own_ratio)


@pytest.mark.parametrize("form", ["first_failure_cycles", "survived_cycles"])
@pytest.mark.parametrize(
    ("more", "beta", "confidence"), [("", 8, 0.9), (', beta = 5, confidence = "60 %"', 5, 0.6)]
)
def test_a_first_failure_or_a_pass_becomes_a_bound(predict, form, more, beta, confidence):
    eta = cycles(predict(BGA, f"{form} = 1000, samples = 32{more}"))

    chance_that_all_reach_it = math.exp(-32 * (1000 / eta) ** beta)
    assert chance_that_all_reach_it == pytest.approx(1 - confidence)


def test_the_output_says_what_the_anchor_is_and_what_it_assumes(predict):
    text = predict(BGA, "first_failure_cycles = 1000, samples = 32", raw=True).text

    assert "Anchored on a test with a first failure at 1,000 cycles among 32 parts" in text
    assert "(90 % confidence; beta 8, assumed)" in text
    assert "state test.board_thickness" in text


@pytest.mark.parametrize(
    ("test", "message"),
    [
        ("first_failure_cycles = 1000", "Add samples"),
        ("survived_cycles = 1000", "Add samples"),
        ("beta = 6", "exactly one result"),
        (f"{ETA}, survived_cycles = 1000, samples = 5", "exactly one result"),
    ],
)
def test_an_incomplete_result_is_refused(predict, test, message):
    result = predict(BGA, test, raw=True)

    assert result.code == 2
    assert message in result.text


@pytest.mark.parametrize(
    "board", ['thickness = "2.4 mm"', 'thickness = "2.4 mm"\ncopper_layers = 12']
)
def test_a_model_blind_to_thickness_takes_the_power_of_one_sixth(predict, board):
    result = predict(BGA, f'{ETA}, board_thickness = "0.8 mm"', board=board, model="engelmaier")

    assert cycles(result) == pytest.approx(2400 / 3 ** (1 / 6))
    assert "anchor-board" in codes(result)


@pytest.mark.parametrize("model", ["load-sharing", "srs"])
def test_a_model_that_sees_thickness_carries_the_test_itself(predict, model):
    thin, thick = (
        cycles(
            predict(LCCC, "", board=f'thickness = "{size}"\ncopper_layers = {layers}', model=model)
        )
        for size, layers in (("0.8 mm", 4), ("2.4 mm", 12))
    )

    board = 'thickness = "2.4 mm"\ncopper_layers = 12'
    anchored = predict(LCCC, f'{ETA}, board_thickness = "0.8 mm"', board=board, model=model)

    assert cycles(anchored) == pytest.approx(2400 * thick / thin)


def test_the_test_board_counts_where_the_product_has_a_stack_up(predict):
    def life(thickness):
        test = f'{ETA}, board_thickness = "{thickness}"'
        return cycles(predict(LCCC, test, board=STACK_UP, model="srs"))

    assert life("2.4 mm") == pytest.approx(2400)
    assert life("0.8 mm") < 0.95 * 2400


def test_a_test_on_another_material_keeps_the_product_thickness(predict):
    on_fr4 = cycles(predict(LCCC, "", board='thickness = "2.4 mm"', model="srs"))
    as_built = cycles(predict(LCCC, "", board=STACK_UP, model="srs"))

    anchored = predict(LCCC, f'{ETA}, board_material = "FR-4"', board=STACK_UP, model="srs")

    assert cycles(anchored) == pytest.approx(2400 * as_built / on_fr4)


def test_mirrored_mounting_is_not_in_a_test_unless_stated(predict):
    mirrored = f"{BGA}mirrored = true"

    assert cycles(predict(mirrored)) < 0.9 * 2400
    assert cycles(predict(mirrored, f"{ETA}, mirrored = true")) == pytest.approx(2400)


def test_underfill_is_in_a_test_unless_denied(predict):
    filled = f"{BGA}underfill = true"
    gain = cycles(predict(filled, "")) / cycles(predict(BGA, ""))

    assumed = predict(filled)

    assert cycles(assumed) == pytest.approx(2400)
    assert "anchor-mounting" in codes(assumed)
    assert cycles(predict(filled, f"{ETA}, underfill = false")) == pytest.approx(2400 * gain)


def test_a_test_stays_with_its_solder_when_the_product_changes(predict):
    def life(test, *options):
        return predict(BGA, test, *options, model="engelmaier-stress")

    gain = cycles(life("", "--solder", "SAC305")) / cycles(life(""))

    changed = life(ETA, "--solder", "SAC305")

    assert cycles(changed) == pytest.approx(2400 * gain)
    assert "anchor-solder" in codes(changed)


def test_a_test_overrides_a_life_factor_and_says_so(predict):
    result = predict(f"{BGA}life_factor = 3")

    assert cycles(result) == pytest.approx(2400)
    assert "anchor-overrides" in codes(result)


def test_the_range_widens_with_the_distance_from_the_test(predict):
    highs = [
        predict(env=env, model="engelmaier")["parts"][0]["range_factors"]["high"]
        for env in (TC3, "TC1", "installed-telecom", "20..30 C, 1/day")
    ]

    assert 1 < highs[0] < highs[1] < highs[2] < highs[3]
    assert "assumed-geometry" not in codes(predict(model="engelmaier"))


def test_a_test_does_not_remove_the_error_of_going_to_gentle_swings():
    _, unanchored = range_factors(extrapolation_error(20.0))

    low, high = carried_range(life_ratio=3.0, swing=20.0, test_swing=165.0)

    assert 1 / low == pytest.approx(high)
    assert high > unanchored


ONE_PART = math.exp(-((24 * 365 * 0.2 / 2400) ** 4))
ONE_OF_FOUR_JOINTS = ONE_PART**0.25
INTRINSIC = math.exp(-5000e-9 * 8760 * 0.2)


@pytest.mark.parametrize(
    ("keys", "survives"),
    [
        ("", ONE_PART),
        ("quantity = 3", ONE_PART**3),
        ("quantity = 2\nredundancy.parts_needed = 1", 1 - (1 - ONE_PART) ** 2),
        ("quantity = 3\nredundancy.parts_needed = 2", 3 * ONE_PART**2 - 2 * ONE_PART**3),
        ("redundancy = { joints = 4, joints_needed = 4 }", ONE_PART),
        ("redundancy = { joints = 4, joints_needed = 1 }", 1 - (1 - ONE_OF_FOUR_JOINTS) ** 4),
        ("quantity = 2\nintrinsic_fit = 5000", (ONE_PART * INTRINSIC) ** 2),
        (
            "quantity = 2\nintrinsic_fit = 5000\nredundancy.parts_needed = 1",
            1 - (1 - ONE_PART * INTRINSIC) ** 2,
        ),
        (
            "intrinsic_fit = 5000\nredundancy = { joints = 4, joints_needed = 1 }",
            (1 - (1 - ONE_OF_FOUR_JOINTS) ** 4) * INTRINSIC,
        ),
    ],
)
def test_redundancy_and_a_constant_rate_enter_the_board_sum(predict, keys, survives):
    limit = f"{100 * (1 - survives):.12f} %"

    board = predict(BGA + keys, ETA, "--years", 0.2, "--max-failed", limit)["board"]

    assert board["fraction_failed"] == pytest.approx(1 - survives)
    assert board["years_to_target"] == pytest.approx(0.2)


def test_a_test_that_scatters_more_than_the_field_is_flagged(predict):
    assert "test-scatters-more" in codes(predict(BGA, f"{ETA}, beta = 2.5"))
    assert "test-scatters-more" not in codes(predict(BGA, f"{ETA}, beta = 9"))


@pytest.mark.parametrize("example", ["own-fe/darveaux", "own-fe/wlcsp", "ceramic-bga"])
def test_a_model_of_one_cycle_is_anchored_in_that_cycle_alone(run, root, tmp_path, example):
    def first_part_tested_in(condition):
        text = (root / f"examples/{example}.toml").read_text("utf-8")
        anchor = f'ref = "U1"\ntest = {{ condition = "{condition}", {ETA} }}'
        (tmp_path / "card.toml").write_text(text.replace('ref = "U1"', anchor), "utf-8")
        (result,) = run("predict", tmp_path / "card.toml", "--format", "json").json["assemblies"]
        return result | {"parts": [part for part in result["parts"] if part["ref"] == "U1"]}

    own, other = first_part_tested_in("chamber"), first_part_tested_in("0..100 C, 48/day")

    assert cycles(own) == pytest.approx(2400)
    assert "anchored" in codes(own)
    assert not {"single-failures", "fe-procedure"} & set(codes(own))
    assert not other["parts"]
    assert other["skipped"][0]["reason"].startswith("in its test,")
