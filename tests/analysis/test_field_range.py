"""Below the tested swings: one draw over the laws for every part, and a level for each family."""

import numpy as np
import pytest
import tomli_w
from scipy import optimize, stats

import solderrel
from solderrel.catalog.lookup import BUILT_IN
from solderrel.engine.cycles import Cycles
from solderrel.engine.error_bands import LifeError
from solderrel.mechanisms.thermal_fatigue.field_laws import rival_factors

CHIP = {"ref": "R1", "package": "2512"}
BGA = {"ref": "U1", "family": "plastic-bga", "body": "17 mm", "pitch": "1 mm", "joints": 256}
DAY = {"name": "day", "cold": "25 C", "hot": "45 C", "hot_dwell": "8 h", "ramp": "4 h"}
DAY |= {"per_day": 1}
CHAMBER = {"cold": "-40 C", "hot": "125 C", "hot_dwell": "15 min", "ramp": "15 min", "per_day": 24}
RIPPLE = {"cold": "32.5 C", "hot": "37.5 C", "hot_dwell": "1 min", "ramp": "1 min", "per_day": 360}
TEST = {"condition": "-40..125 C, 24/day", "characteristic_cycles": 1500}


@pytest.fixture
def predict(run, tmp_path):
    def invoke(parts, loads, *options, solder="SAC305"):
        path = tmp_path / "board.toml"
        path.write_text(tomli_w.dumps({"solder": solder, "load": loads, "part": parts}), "utf-8")
        return run("predict", path, "--format=json", *options).json["assemblies"][0]

    return invoke


def width(part):
    return part["range_factors"]["high"] / part["range_factors"]["low"]


@pytest.mark.parametrize("share", [0.05, 0.2, 0.5, 0.95])
@pytest.mark.parametrize("level", [1.3, 4.0])
def test_a_quantile_is_that_of_a_mixture_of_lognormals(share, level):
    laws = np.array([0.4, 0.9, 1.0, 1.2, 1.5, 9.0])
    normals = stats.norm(np.log(laws), np.log(level) / stats.norm.ppf(0.95))
    expected = optimize.brentq(lambda x: normals.cdf(x).mean() - share, -9, 9)

    found = LifeError(1 / level, level, laws).quantile(share)

    assert found == pytest.approx(np.exp(expected), rel=3e-3)


def test_the_most_hopeful_law_for_sac_is_pans(predict):
    mild = DAY | {"cold": "20 C", "hot": "60 C"}
    chamber, field = predict([CHIP], [CHAMBER, mild])["parts"][0]["loads"]
    pan = (165 / 40) ** 2.65 * (15 / 480) ** 0.136 * np.exp(2185 * (1 / 333.15 - 1 / 398.15))

    by_law = field["characteristic_cycles"] * field["details"]["most_law_factor"]

    assert by_law == pytest.approx(pan * chamber["characteristic_cycles"])
    assert chamber["details"]["least_law_factor"] == chamber["details"]["most_law_factor"] == 1


def test_a_rival_law_times_a_lopsided_cycle_as_that_law_does_by_name():
    brief = {"cold": "20 C", "hot": "60 C", "hot_dwell": "10 min", "cold_dwell": "23 h"}
    brief |= {"ramp": "25 min", "per_day": 1}
    cycles = Cycles.of(solderrel.load_assembly({"load": [brief], "part": [CHIP]}).loads)
    classic = (165 / 40) ** 1.9 / 24 ** (1 / 3) * np.exp(1414 * (1 / 333.15 - 1 / 398.15))

    factors = rival_factors(BUILT_IN.entry("solder", "SAC305"), cycles, np.full((1, 1), classic))

    assert factors[0, 0, 3] == pytest.approx(1.0)


def test_the_most_cautious_law_follows_srs(predict):
    parts = [CHIP, CHIP | {"ref": "R2", "package": "0805", "model": "srs"}]
    found = {
        each["ref"]: each["loads"]
        for each in predict(parts, [CHAMBER, DAY], solder="SnPb")["parts"]
    }
    own, srs = (
        found[ref][1]["characteristic_cycles"] / found[ref][0]["characteristic_cycles"]
        for ref in ("R1", "R2")
    )

    assert 1 / 1.5 < own * found["R1"][1]["details"]["least_law_factor"] / srs < 1.5


def test_all_parts_share_the_law(run, tmp_path):
    from solderrel import load_assembly, predict

    path = tmp_path / "board.toml"
    document = {"target": {"years": 10}, "load": [DAY], "part": [CHIP, BGA | {"quantity": 50}]}
    path.write_text(tomli_w.dumps(document), "utf-8")
    prediction = predict(load_assembly(path))
    board, random = prediction.assessment, np.random.default_rng(1)
    error, rates = board.uncertainty.error, board.damage.rate[0]
    scores = random.multivariate_normal([0, 0], [[1, 0.5], [0.5, 1]], 200_000)
    by_law = error.rivals[0].T[random.integers(6, size=len(scores))]
    factors = by_law * error.high[0] ** (scores / stats.norm.ppf(0.95))
    years = (-np.log(0.99) / ((rates / factors) ** 4 @ [1, 50])) ** 0.25

    ends = prediction.board.years_to_target_range
    assert (ends.low, ends.high) == pytest.approx(np.quantile(years, [0.05, 0.95]), rel=0.06)
    chance = prediction.board.probability_of_meeting_target
    assert chance == pytest.approx(np.mean(years > 10), abs=0.015)


@pytest.mark.parametrize("solder", ["SAC305", "SnPb"])
@pytest.mark.parametrize("test", [{}, {"test": TEST}], ids=["untested", "tested"])
def test_sensor_noise_hardly_widens_a_range(run, tmp_path, solder, test):
    path, log = tmp_path / "board.toml", tmp_path / "log.csv"
    path.write_text(tomli_w.dumps({"solder": solder, "part": [CHIP | test]}), "utf-8")
    minutes = np.arange(0, 30 * 1440, 5)

    def part(noise):
        values = 35 + 10 * np.sin(minutes * np.pi / 720)
        values += np.random.default_rng(2).normal(0, noise, len(minutes))
        rows = np.c_[minutes, values]
        np.savetxt(log, rows, "%.3f", ",", header="time (min),temperature (C)", comments="")
        result = run("predict", path, "--log", log, "--format=json")
        return result.json["assemblies"][0]["parts"][0]

    clean, noisy = part(0.0), part(0.5)

    assert width(noisy) < 1.25 * width(clean)
    assert noisy["range_factors"]["low"] > clean["range_factors"]["low"] / 1.25


@pytest.mark.parametrize("part", [CHIP, BGA], ids=["chip", "bga"])
def test_the_exponent_of_the_swing_has_no_kink(predict, part):
    swings = np.array([90, 99, 101, 110])
    loads = [
        CHAMBER | {"cold": f"{50 - each / 2} C", "hot": f"{50 + each / 2} C"} for each in swings
    ]
    lives = [load["characteristic_cycles"] for load in predict([part], loads)["parts"][0]["loads"]]

    below, _, above = np.diff(np.log(lives)) / np.diff(np.log(swings))

    assert above == pytest.approx(below, abs=0.1)


@pytest.mark.parametrize(("solder", "least"), [("SAC305", 11_000), ("SnPb", 495)])
def test_a_ripple_does_no_less_damage_than_finite_elements_find(predict, solder, least):
    """By benchmarks/ripples.py: ripples that do a day's damage, by energy or by creep strain."""
    part = {"ref": "U1", "family": "ceramic-bga", "body": "8 mm", "pitch": "0.8 mm", "joints": 64}
    day, ripple = predict([part], [DAY, RIPPLE], solder=solder)["parts"][0]["loads"]

    assert least / 10 < ripple["characteristic_cycles"] / day["characteristic_cycles"] < least


def test_a_test_narrows_a_range_by_what_was_promised(predict):
    untested = predict([CHIP], [DAY])
    in_chamber = predict([CHIP], [CHAMBER])["parts"][0]["loads"][0]["characteristic_cycles"]
    tested = predict([CHIP | {"test": TEST | {"characteristic_cycles": in_chamber}}], [DAY])

    promised = untested["if_tested"]["tested_years_to_target_range"]

    assert tested["parts"][0]["years_to_target_range"] == pytest.approx(promised, rel=0.05)
    assert width(tested["parts"][0]) < width(untested["parts"][0]) / 2
    assert tested["if_tested"] is None
