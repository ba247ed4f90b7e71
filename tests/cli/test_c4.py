"""The c4 commands. Expected values follow from Goldmann 1969, and were computed apart."""

import math
import shlex

import pytest
from results import codes

MIL = 25.4
PAD = '--chip-pad-radius "2 mil"'
DESIGN_1 = f'{PAD} --land-radius "3 mil" --volume "60 mil3"'
LIFE = f"life {DESIGN_1} --strength-ratio 1.59 --cycles 3400"


@pytest.fixture
def c4(run, root, monkeypatch):
    monkeypatch.chdir(root)
    return lambda line, *more: run("c4", *shlex.split(line), *more)


@pytest.fixture
def result(c4):
    def invoke(line, *more):
        done = c4(line, *more, "--format", "json")
        assert done.code == 0, done.text
        return done.json

    return invoke


@pytest.mark.parametrize(
    "options",
    [
        DESIGN_1,
        '--chip-pad-diameter "101.6 um" --land-size "4 x 9 mil" --volume "60 mil3"',
        f'{PAD} --land-diameter "6 mil" --ball-diameter "4.857180 mil"',
        f'{PAD} --land-size "6 mil" --height "2.525311 mil"',
    ],
)
def test_a_joint_is_the_same_however_it_is_described(result, options):
    shape = result(f"shape {options}")

    found = (shape["height_um"] / MIL, shape["volume_um3"] / MIL**3)
    assert found == pytest.approx((2.525311, 60), rel=1e-6)


def test_shape_warns_of_a_blunt_corner_and_of_bridging(result):
    shape = result(f'shape {PAD} --land-radius "3 mil" --height "2 mil" --pitch "6 mil"')

    angles = (shape["chip_angle_deg"], shape["land_angle_deg"])
    assert angles == pytest.approx((41.634, 94.764), abs=5e-4)
    assert codes(shape) == {"contact-angle", "bridging"}


def test_half_of_the_printed_paste_is_solder(result):
    shape = result(f'shape {DESIGN_1} --stencil "3 mil" --aperture-size "6 mil"')

    assert shape["volume_um3"] / MIL**3 == pytest.approx(60 + 6 * 6 * 3 / 2)
    assert shape["paste"]["area_ratio"] == pytest.approx(0.5)
    assert "area-ratio" in codes(shape)


@pytest.mark.parametrize(
    ("changes", "cycles", "side"),
    [
        (["volume=90 mil3"], 4197.7, "chip"),
        (["land-radius=3.76 mil"], 931.1, "chip"),
        (["land_diameter=4 mil"], 2928.1, "substrate"),
        (["land-radius=2.5 mil", "volume=81 mil3"], 7122.3, "substrate"),
    ],
)
def test_life_of_a_changed_design(result, changes, cycles, side):
    changed = result(LIFE, *(f"--change={change}" for change in changes))["changed"]

    assert (changed["cycles"], changed["breaks_at"]) == (pytest.approx(cycles, abs=0.05), side)


def test_a_larger_chip_and_a_wider_swing_cost_life_by_the_fatigue_exponent(result):
    cycle = '--chip-cte "3 ppm/K" --substrate-cte "7 ppm/K" --swing "100 K"'
    changes = '--change "neutral-distance=1.5 mm" --change "swing=200 K"'

    life = result(f'{LIFE} --neutral-distance "1 mm" {cycle} --fatigue-exponent 2 {changes}')

    assert life["life_ratio"] == pytest.approx(1 / 9)
    assert life["tested"]["slip_um"] == pytest.approx(0.4)
    assert "changed-cycle" in codes(life)


def test_the_optimum_needs_only_a_pad_and_the_strength_ratio(result):
    best = result(f"optimum {PAD} --strength-ratio 1.59")

    assert best["land_radius_um"] / MIL == pytest.approx(2 * math.sqrt(1.59))
    assert best["height_um"] / MIL == pytest.approx(math.sqrt(3 * 0.58 * 4 * 2.59 / 1.42))


def test_the_optimum_and_its_window_on_two_given_pads(result):
    best = result(f'optimum {PAD} --land-radius "2.5 mil"')

    found = (best["height_um"] / MIL, best["volume_um3"] / MIL**3)
    window = [best[f"{end}_volume_um3"] / best["volume_um3"] for end in ("least", "most")]
    assert found == pytest.approx((3.543989, 80.3670), rel=1e-6)
    assert window == pytest.approx([0.65060, 1.58307], abs=5e-6)


def test_the_optimum_on_a_raised_land_and_for_an_unknown_exponent(result):
    pads = f'optimum {PAD} --land-radius "3 mil"'

    raised = result(f'{pads} --land-height "15 um" --hardening-exponent 0.6')
    unknown = result(f"{pads} --plastic-hardening-exponent 0.35 --fatigue-exponent 2")

    assert raised["volume_um3"] / MIL**3 == pytest.approx(104.868, abs=5e-4)
    assert unknown["hardening_exponent"] == pytest.approx(0.576733, abs=5e-7)
    assert unknown["retained_life_at_extremes"] == pytest.approx(0.8208, abs=5e-5)


def test_torque_tests_on_two_lands_give_the_strength_ratio(result):
    found = result("torque examples/c4/lands.csv")

    assert found["strength_ratio"] == pytest.approx(1.593137, abs=5e-7)
    assert found["balanced_land_radius_um"] / MIL == pytest.approx(2.524391, abs=5e-7)


def test_torque_tests_rank_the_pastes_of_table_1(result):
    lots = result("torque examples/c4/pastes.csv")["lots"]

    assert [lot["rank"] for lot in lots] == [1, 2, 3]
    assert [lot["relative_stiffness"] for lot in lots] == pytest.approx(
        [1, 1.1231, 1.1342], abs=5e-5
    )


def test_torque_recovers_a_known_law_from_moments_and_pad_positions(result, tmp_path):
    rows = ["lot,twist (rad),moment (gf mil),chip_pad_radius (mil),land_radius (mil),volume (mil3)"]
    for twist, volume, height in ((0.02, 60, 2.525311), (0.04, 90, 3.399774), (0.05, 60, 2.525311)):
        load = 2 * volume / height * (twist * 30 / height) ** 0.4
        rows.append(f"at {twist},{twist},{load * 4 * 30:.6f},2,3,{volume}")
    (tmp_path / "lots.csv").write_text("\n".join(rows))
    (tmp_path / "pads.csv").write_text("x (mil),y (mil)\n0,0\n36,0\n0,48\n36,48\n")

    found = result("torque", tmp_path / "lots.csv", "--pads", tmp_path / "pads.csv")

    assert found["hardening_exponent"] == pytest.approx(0.4, rel=1e-5)
    assert found["strength_coefficient_mpa"] == pytest.approx(2 * 15.20034, rel=1e-5)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f'shape {PAD} --land-radius "3 mil"', "amount of solder is not given"),
        (f'shape {DESIGN_1} --height "2 mil"', "say the same thing"),
        ('shape --chip-pad-radius 2 --land-radius "3 mil"', "--chip-pad-radius: 2 has no unit"),
        (f'{LIFE} --change "volum=90 mil3"', 'Did you mean "volume"'),
        (f'{LIFE} --change "swing=100 K"', "has no --swing"),
        (f"optimum {PAD}", "needs both pads, or one pad and the strength ratio"),
        (
            f'optimum {PAD} --land-radius "3 mil" --land-height "30 um" --hardening-exponent 0.4',
            "no volume is an optimum",
        ),
        ("torque examples/own-fe/elements.csv", 'has no column "lot"'),
    ],
)
def test_bad_input_names_its_cause(c4, line, words):
    done = c4(line)

    assert done.code == 2
    assert words in done.text


@pytest.mark.parametrize(
    ("line", "words", "drawn"),
    [
        (f"shape {DESIGN_1}", "64.14 µm (2.525 mil)", "64.1 µm high"),
        (f'{LIFE} --change "volume=90 mil3"', "1.23 times as long", "86.4 µm high"),
        (f'optimum {PAD} --land-radius "2.5 mil"', "(80.37 mil³)", "Keeps 90 %"),
        ("torque examples/c4/pastes.csv", "0.350 (assumed)", "paste B"),
    ],
)
def test_each_command_prints_within_80_columns_and_draws(c4, tmp_path, line, words, drawn):
    done = c4(line, "--plot", tmp_path / "plot.svg")

    assert words in done.text
    assert max(map(len, done.out.splitlines())) <= 80
    assert drawn in (tmp_path / "plot.svg").read_text("utf-8")
