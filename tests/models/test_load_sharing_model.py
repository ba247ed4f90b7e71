"""The trends that any sound model of solder fatigue must have, and the extensions."""

from dataclasses import replace

import numpy as np
import pytest

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.families import BALL_ARRAYS, DIE_SIZED, FAMILIES, LEADED, TWO_TERMINAL
from solderrel.design.inline_conditions import inline_load
from solderrel.design.inputs import Input
from solderrel.design.keys import KEYS
from solderrel.engine.cycles import Cycles
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.model import MODEL
from solderrel.mechanisms.thermal_fatigue.runner import run_model
from solderrel.units import MM, PPM

CASES = 150
CHAMBER = "-40..125 C, 24/day"
WITH_DIE = ("plastic-bga", "tape-bga", "lga", "flip-chip-bga", "qfn", *LEADED)
BGA = {"family": "plastic-bga", "body": "17 mm", "pitch": "1 mm", "die": "10 mm"}


def random_cases(family):
    """Swings of 0.1 to 200 K, and dwells from a second to four months."""
    random = np.random.default_rng(FAMILIES.index(family))

    def between(low, high):
        return np.exp(random.uniform(np.log(low), np.log(high), CASES))

    small = family in (*DIE_SIZED, "qfn")
    body = between(*((0.4, 6.4) if family in TWO_TERMINAL else (2, 10) if small else (6, 45)))
    swing = between(0.1, 200)
    hot = random.uniform(np.maximum(200 + swing, 273), 435)
    return {
        "body": body,
        "pitch": between(0.3, 0.5) if small else between(0.5, 1.27),
        "die": body * between(0.2, 0.8),
        "thickness": between(0.5, 3.5),
        "cte": between(18, 22),
        "hot": hot,
        "cold": hot - swing,
        "dwell": between(1, 1e7),
        "ramp": between(1, 1e5),
    }


def lives(family, solder, cases):
    inputs = {
        "model": "load-sharing",
        "family": family,
        "solder": solder,
        "body": np.outer(cases["body"], [1, 0.5 if family == "chip" else 1]) * MM,
        "board.thickness": cases["thickness"] * MM,
        "board.cte": cases["cte"] * PPM,
    }
    if family not in TWO_TERMINAL:
        inputs["pitch"] = cases["pitch"] * MM
    if family in WITH_DIE:
        inputs |= {"die": np.outer(cases["die"], [1, 1]) * MM, "cavity_down": False}
    cold, hot, dwell, ramp = (cases[key][:, None] for key in ("cold", "hot", "dwell", "ramp"))
    cycles = replace(
        Cycles.of([inline_load(CHAMBER)]),
        **dict.fromkeys(("board_cold", "part_cold"), cold),
        **dict.fromkeys(("board_hot", "part_hot"), hot),
        hot_dwell=dwell,
        ramp=ramp,
    )
    found = np.full(CASES, np.nan)
    stated = {key: Input(value) for key, value in inputs.items()}
    for outcome in run_model(MODEL, stated, cycles, BUILT_IN, CASES):
        found[outcome.cases] = outcome.spread(outcome.lives.cycles)[:, 0]
    return found


def assess(keys, condition=CHAMBER):
    keys = {"solder": "SAC305", "board.thickness": "1.6 mm", "model": "load-sharing"} | keys
    inputs = {key: KEYS[key].kind.read(text) for key, text in keys.items() if text is not None}
    (outcome,) = run_model(MODEL, inputs, Cycles.of([inline_load(condition)]), BUILT_IN)
    return outcome


def gain(part, change, condition=CHAMBER):
    changed, base = (assess(keys, condition).lives.cycles.item() for keys in (part | change, part))
    return changed / base


def width(keys, condition=CHAMBER):
    low, high = assess(keys, condition).lives.error.ends()
    return np.sqrt(np.ravel(high / low)[0])


@pytest.mark.parametrize("solder", ["SAC305", "SnPb"])
@pytest.mark.parametrize("family", FAMILIES)
def test_life_falls_with_every_harm(family, solder):
    cases = random_cases(family)
    base = lives(family, solder, cases)
    assert np.isfinite(base).all()
    swing = cases["hot"] - cases["cold"]
    harms = {
        "swing": {"hot": cases["hot"] + swing / 50, "cold": cases["cold"] - swing / 50},
        "hot end": {"hot": cases["hot"] + swing / 30},
        "mean": {"hot": cases["hot"] + 3, "cold": cases["cold"] + 3},
        "dwell": {"dwell": cases["dwell"] * 1.3},
        "board thickness": {"thickness": cases["thickness"] * 1.1},
        "mismatch": {"cte": cases["cte"] + 0.5},
    }
    if family in WITH_DIE:
        harms["die"] = {"die": cases["die"] * 1.1}
    else:
        harms["size"] = {"body": cases["body"] * 1.1}
    for name, change in harms.items():
        ratios = lives(family, solder, cases | change) / base
        # The nodes move with the die. On a thin board, a flip chip's warpage stretches its face
        # towards the board's expansion, so there a larger die can help.
        most = 1 + 1e-9 if name != "die" else 1.04 if family == "flip-chip-bga" else 1.001
        assert ratios.max() <= most, name
        assert np.median(ratios) < 1 or family == "micro-bga", name


@pytest.mark.parametrize("family", FAMILIES)
def test_life_is_continuous_in_swing_and_dwell(family):
    """Over a fine ladder, no step is steeper than a power of 5 in swing or 1 in time."""
    one = {key: np.full(CASES, values[0]) for key, values in random_cases(family).items()}
    swings, times = np.geomspace(0.1, 200, CASES), np.geomspace(1, 1e7, CASES)
    one |= {"hot": np.full(CASES, 400.0), "cold": np.full(CASES, 300.0)}
    for change, ladder, steepest in (
        ({"cold": 400 - swings}, swings, 5),
        ({"dwell": times, "ramp": times}, times, 1),
    ):
        slopes = np.diff(np.log(lives(family, "SAC305", one | change))) / np.diff(np.log(ladder))
        assert np.all((slopes < 0) & (slopes > -steepest))
        assert np.abs(np.diff(slopes)).max() < 0.6


def test_a_cycle_of_no_duration_has_a_finite_life():
    load = replace(inline_load(CHAMBER), hot_dwell=0.0, ramp=0.0)
    (outcome,) = run_model(MODEL, assess(BGA).parts.inputs, Cycles.of([load]), BUILT_IN)
    assert np.isfinite(outcome.lives.cycles).all()


@pytest.mark.parametrize("family", [each for each in BALL_ARRAYS if each != "micro-bga"])
def test_larger_pads_and_taller_balls_last_longer(family):
    part = {"family": family, "body": "6 mm", "pitch": "0.5 mm", "joint.ball_diameter": "0.3 mm"}
    assert gain(part, {"joint.pad_diameter": "0.2 mm"}) < 1
    assert gain(part | {"joint.standoff": "0.18 mm"}, {"joint.standoff": "0.22 mm"}) > 1


@pytest.mark.parametrize(
    "part", [{"family": "chip", "body": "3 x 1.5 mm"}, {"family": "qfn", "body": "7 mm"}]
)
def test_more_paste_and_stand_off_help_a_land(part):
    assert gain(part, {"joint.paste_change": "10 %"}) > 1
    assert gain(part, {"joint.standoff": "0.1 mm"}) > 1


@pytest.mark.parametrize(
    "change",
    [
        {"cte": "7 ppm/K"},
        {"modulus": "100 GPa"},
        {"substrate_thickness": "0.1 mm"},
        {"local.cte": "5 ppm/K"},
        {"joint.height": "0.2 mm"},
        {"joint.area": "0.05 mm2"},
        {"board.modulus": "40 GPa"},
        {"layers": [{"material": "alumina", "thickness": "1 mm"}]},
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_harsher_stated_value_replaces_the_assumed_one(change):
    assert gain(BGA, change) < 0.97


def test_a_part_keeps_its_share_of_the_warpage():
    """A board too stiff to bend holds the part flat, and a limp one leaves it free."""
    layers = [("laminate", "0.6 mm"), ("silicon", "0.3 mm")]
    part = BGA | {"family": "flip-chip-bga"}
    part |= {"layers": [{"material": name, "thickness": each} for name, each in layers]}

    def face(thickness):
        steps = assess(part | {"board.thickness": thickness}).lives.steps
        return {step.key: np.ravel(step.value)[0] for step in steps}

    stiff, limp = face("20 mm"), face("0.02 mm")
    assert stiff["face_cte_ppm_per_k"] == pytest.approx(stiff["mean_cte_ppm_per_k"], rel=1e-3)
    # Timoshenko's bimetal strip: its curvature, and the neutral plane above the bottom face.
    ratio, moduli = 2, (24 / 0.8) / (131 / 0.72)
    shape = 3 * (1 + ratio) ** 2 + (1 + ratio * moduli) * (ratio**2 + 1 / (ratio * moduli))
    curvature = 6 * (15.5 - 2.8) * PPM * (1 + ratio) ** 2 / (0.9 * MM * shape)
    arm = np.average([0.3, 0.75], weights=[ratio * moduli, 1]) * MM + limp["height_mm"] / 2
    free = limp["mean_cte_ppm_per_k"] + curvature * arm
    assert limp["face_cte_ppm_per_k"] == pytest.approx(free, rel=1e-3)


def test_stating_the_assumed_layers_changes_nothing():
    def layers(*rows):
        return [{"material": name, "thickness": f"{mm} mm"} for name, mm in rows]

    stated = {
        "layers": layers(
            ("laminate", 0.3), ("die-attach", 0.03), ("silicon", 0.28), ("mould", 0.39)
        ),
        "outer_layers": layers(("laminate", 0.3), ("mould", 0.7)),
    }
    assert gain(BGA, stated) == pytest.approx(1)


def test_underfill_saves_a_flip_chip_but_an_unfilled_resin_harms_a_bga():
    assert gain({"family": "flip-chip", "die": "8 mm"}, {"underfill": True}) > 10
    resin = {"underfill": True, "underfill_cte": "65 ppm/K", "underfill_modulus": "3 GPa"}
    assert gain(BGA, resin) < 1


@pytest.mark.parametrize("family", ["plastic-bga", "flip-chip-bga", "ceramic-bga"])
def test_an_underfilled_array_fails_sooner_if_it_is_larger(family):
    part = {"family": family, "body": "17 mm", "pitch": "1 mm", "underfill": True}
    assert gain(part, {"body": "35 mm"}) < 0.95


@pytest.mark.parametrize("part", [BGA, {"family": "flip-chip-bga", "body": "35 mm"}], ids=str)
def test_a_mirrored_bga_loses_what_is_published(part):
    assert 1 / 3 < gain(part, {"mirrored": True}) < 1 / 2


def test_a_warm_part_strains_a_matched_board():
    matched = {"family": "lccc", "body": "20 mm", "board.material": "alumina"}
    evenly = matched | {"temperature_rise": "40 K", "board_rise": "40 K"}
    unevenly = {"temperature_rise": "80 K", "board_rise": "0 K"}
    assert gain(evenly, unevenly, "20..30 C, 1/day") < 0.7


def test_boards_and_bodies_rank_by_their_mismatch():
    resistor = {"family": "chip", "body": "6.3 x 3.2 mm"}
    assert gain(resistor, {"board.material": "aluminium"}) < 0.7
    assert gain(resistor, {"board.material": "alumina"}) > 1.5
    assert gain(BGA, {"board.material": "alumina"}) < 0.7
    assert gain(resistor, {"chip_type": "capacitor"}) > 1


def test_less_silver_gives_less_life():
    ratios = [gain(BGA, {"solder": name}) for name in ("SAC0307", "SAC105", "SAC205", "SAC405")]
    assert ratios == sorted(set(ratios))
    assert ratios[-1] == 1


@pytest.mark.parametrize("solder", ["SnBi", "SnAg", "Pb90Sn10"])
def test_other_alloys_are_refused(solder):
    assert "no constants" in assess(BGA | {"solder": solder}).refusal


@pytest.mark.parametrize("condition", ["-120..20 C, 1/day", "20..180 C, 1/day"])
def test_extreme_temperatures_are_refused(condition):
    assert "-100 to 175 C" in assess(BGA, condition).refusal


@pytest.mark.parametrize(
    "change",
    [
        {"underfill": True},
        {"mirrored": True},
        {"solder": "SAC105"},
        {"board.material": "aluminium"},
        {"cavity_down": True},
        {"temperature_rise": "20 K"},
        {"family": "lga"},
        {"family": "tape-bga"},
        {"die": "15 mm"},
        {"die_thickness": "0.6 mm"},
        {"substrate_thickness": "0.1 mm"},
    ],
    ids=lambda change: next(iter(change)),
)
def test_what_no_test_covers_is_unvalidated_and_less_sure(change):
    assert assess(BGA).lives.validation.validated
    assert not assess(BGA | change).lives.validation.validated
    assert width(BGA | change) > 1.2 * width(BGA)


@pytest.mark.parametrize(
    "change",
    [
        {"die": None},
        {"pitch": None},
        {"board.thickness": None},
        {"body": None, "joints": 256},
        {"board.thickness": "6 mm"},
        {"board.cte": "12 ppm/K"},
        {"body": "4 mm", "die": "2 mm"},
    ],
    ids=str,
)
def test_the_range_widens_with_missing_and_untested_inputs(change):
    assert width(BGA | change) > 1.02 * width(BGA)


@pytest.mark.parametrize(
    "condition", ["20..60 C, 24/day", "-40..125 C, 1/day", "0..150 C, 24/day", "-95..125 C, 24/day"]
)
def test_the_range_widens_away_from_the_tested_cycles(condition):
    assert width(BGA, condition) > 1.02 * width(BGA)


def test_the_steps_let_a_reviewer_redo_the_life():
    result = assess(BGA, "20..65 C, 1/day").lives
    value = {step.key: np.ravel(step.value)[0] for step in result.steps}
    formula = next(step.formula for step in result.steps if step.key == "part_cycles")
    symbols = {"e": "inelastic_strain", "g": "free_strain", "P": "creep_factor", "M": "mild_factor"}
    symbols["R"] = "ripple_factor"
    expression = formula.removeprefix("N = ").replace(" ", "*").replace("^", "**")
    by_hand = eval(expression, {symbol: value[key] for symbol, key in symbols.items()})
    assert by_hand == pytest.approx(result.cycles.item())
    (loop,) = result.loops()
    assert np.ptp(loop.stress) == pytest.approx(value["shear_stress_mpa"])


@pytest.mark.parametrize("die", ["6 mm", "10 mm", "13 mm"])
def test_a_thicker_die_shortens_the_life_of_a_plastic_bga(die):
    """Silicon in the place of mould takes the body's expansion further from the board's."""
    part = {"family": "plastic-bga", "body": "17 mm", "pitch": "1 mm", "joints": 256, "die": die}
    gains = [gain(part, {"die_thickness": f"{each} mm"}) for each in (0.1, 0.2, 0.3, 0.4)]
    assert gains == sorted(gains, reverse=True)
