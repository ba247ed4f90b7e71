"""Plated holes from file to verdict. Lives in cycles are those of plated-holes-checks.csv."""

import json
import math
from xml.etree import ElementTree

import pytest

import solderrel

CHAMBER, FIELD, REFLOW = 256.524, 7691.46, 15.8742
HIGH_TG_CHAMBER, HIGH_TG_FIELD, HIGH_TG_REFLOW = 1283.79, 244655, 56.5584
MEAN_OVER_ETA = math.gamma(1.2)
LEFT = 1 - 2 / REFLOW
BOARD = """(kicad_pcb (version 20221018) (general (thickness 1.6))
(layers (0 "F.Cu" signal) (1 "In1.Cu" signal) (2 "In2.Cu" signal) (31 "B.Cu" signal))
(gr_rect (start 0 0) (end 80 40) (layer "Edge.Cuts"))
(footprint "Resistor_SMD:R_0402_1005Metric" (layer "F.Cu") (at 10 20)
  (fp_text reference "R1" (at 0 0) (layer "F.SilkS"))
  (pad "1" smd rect (at -0.5 0) (size 0.54 0.64) (layers "F.Cu" "F.Paste" "F.Mask"))
  (pad "2" smd rect (at 0.5 0) (size 0.54 0.64) (layers "F.Cu" "F.Paste" "F.Mask")))
(via (at 70 10) (size 0.6) (drill 0.3) (layers "F.Cu" "B.Cu"))
(via (at 70 20) (size 0.6) (drill 0.3) (layers "F.Cu" "B.Cu"))
(via (at 11 21) (size 1.4) (drill 1) (layers "F.Cu" "B.Cu"))
(via blind (at 60 30) (size 0.6) (drill 0.3) (layers "F.Cu" "In2.Cu"))
(via micro (at 50 30) (size 0.3) (drill 0.1) (layers "F.Cu" "In1.Cu")))
"""


def load(cold, hot, **more):
    return {"cold": f"{cold} C", "hot": f"{hot} C", "per_day": 1} | more


def assembly(cold=20, hot=70, board=None, **holes):
    table = {"drill": "0.3 mm"} | holes
    return {"board": board or {}, "load": [load(cold, hot)], "holes": table}


def holes_of(*arguments, **keywords):
    return solderrel.predict(assembly(*arguments, **keywords)).holes[0]


def codes(notices):
    return [notice.code for notice in notices]


@pytest.fixture
def board(tmp_path):
    (tmp_path / "card.kicad_pcb").write_text(BOARD, "utf-8")
    return tmp_path / "card.kicad_pcb"


@pytest.mark.parametrize(
    ("cold", "hot", "laminate", "mean", "in_reflow"),
    [
        (-40, 125, {}, CHAMBER, REFLOW),
        (-55, 150, {}, 107.64, REFLOW),
        (20, 70, {"material": "370HR"}, HIGH_TG_FIELD, HIGH_TG_REFLOW),
        (
            -40,
            125,
            {"cte_z": "45 ppm/K", "cte_z_above_tg": "230 ppm/K", "tg": "180 C"},
            HIGH_TG_CHAMBER,
            HIGH_TG_REFLOW,
        ),
    ],
)
def test_years_follow_from_the_mean_life_less_two_reflows(cold, hot, laminate, mean, in_reflow):
    holes = holes_of(cold, hot, laminate)

    assert holes.loads[0].mean_cycles == pytest.approx(mean, rel=1e-5)
    years = mean * (1 - 2 / in_reflow) / MEAN_OVER_ETA / 365
    assert holes.characteristic_years == pytest.approx(years, rel=1e-5)


@pytest.mark.parametrize(
    ("stated", "mean"),
    [({"quality": "Poor"}, 68.5685), ({"quality": 8.7}, 459.639), ({"plating": "12 um"}, 250.748)],
)
def test_the_tables_keys_reach_the_model(stated, mean):
    assert holes_of(-40, 125, **stated).loads[0].mean_cycles == pytest.approx(mean, rel=1e-5)


def test_without_a_coupon_the_life_is_an_order_of_magnitude():
    holes = holes_of()

    assert not holes.validation.validated
    assert holes.range_factors.low <= 0.1
    assert holes.range_factors.high >= 10


def test_loads_add_by_miners_rule():
    both = assembly(reflows=0) | {"load": [load(20, 70), load(-40, 125, per_day=0.1)]}

    yearly = 365 / FIELD + 36.5 / CHAMBER
    expected = 1 / yearly / MEAN_OVER_ETA
    assert solderrel.predict(both).holes[0].characteristic_years == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize("hot", [20, 70])
def test_a_barrel_that_reflow_uses_up_fails_under_any_load(hot):
    result = solderrel.predict(assembly(20, hot, reflows=16), years=1)

    assert (result.verdict, result.holes[0].characteristic_years) == ("fail", 0)
    assert "cracks-in-assembly" in codes(result.holes[0].warnings)


def test_a_laminate_that_expands_as_copper_does_never_cracks_a_barrel():
    assert holes_of(board={"cte_z": "18 ppm/K"}).characteristic_years > 1e20


def test_a_coupon_that_lasts_as_superior_plating_does_gives_that_quality():
    test = {"condition": "-40..125 C, 24/day", "mean_cycles": 459.639}

    anchored, stated = holes_of(test=test), holes_of(quality="superior")

    assert anchored.inputs["holes.quality"].value == pytest.approx(8.7, rel=1e-5)
    assert anchored.characteristic_years == pytest.approx(stated.characteristic_years, rel=1e-4)
    assert anchored.validation.validated
    assert anchored.range_factors.low > stated.range_factors.low


def test_a_product_made_and_cycled_as_its_coupons_has_their_life():
    test = {"condition": "-40..125 C, 24/day", "characteristic_cycles": 300, "reflows": 3}

    holes = holes_of(-40, 125, reflows=3, test=test)

    assert holes.loads[0].characteristic_cycles == pytest.approx(300)


def test_a_coupon_of_another_laminate_gives_only_its_plating():
    test = {"condition": "-40..125 C, 24/day", "mean_cycles": HIGH_TG_CHAMBER}
    test["differences"] = {"board": {"material": "370HR"}}

    assert holes_of(test=test).loads[0].mean_cycles == pytest.approx(FIELD, rel=1e-4)


@pytest.mark.parametrize(
    ("more", "code", "validated"),
    [
        ({"mean_cycles": 5000}, "coupon-quality", True),
        ({"condition": "25..170 C, 24/day", "mean_cycles": 800}, "coupon-quality", False),
        ({"differences": {"board": {"material": "370HR"}}}, "coupon-holes", False),
        ({"method": "IST"}, "coupon-method", True),
        ({"drill": "0.5 mm"}, "coupon-holes", False),
        ({"board_thickness": "1 mm"}, "coupon-holes", False),
    ],
)
def test_a_coupon_that_says_less_than_it_seems_to_is_named(more, code, validated):
    holes = holes_of(test={"condition": "-40..125 C, 24/day", "mean_cycles": 300} | more)

    assert code in codes(holes.warnings)
    assert holes.validation.validated == validated


def test_coupons_that_outlast_their_stated_glass_transition_are_a_doubt():
    test = {"condition": "25..170 C, 24/day", "mean_cycles": 800}

    standard, high_tg = (
        solderrel.predict(assembly(board={"material": name}, test=test), years=5)
        for name in ("FR-4", "370HR")
    )

    assert (standard.verdict, codes(standard.doubts)) == ("incomplete", ["coupon-tg"])
    assert high_tg.verdict == "pass"
    assert "unused-input" not in codes(high_tg.holes[0].warnings)


def test_coupons_that_all_survived_a_short_test_fail_no_board():
    test = {"condition": "-40..125 C, 24/day", "survived_cycles": 50, "samples": 6}

    result = solderrel.predict(assembly(board={"material": "FR-4"}, test=test), years=10)

    assert (result.verdict, codes(result.doubts)) == ("incomplete", ["test-too-short"])


@pytest.mark.parametrize(
    ("laminate", "years", "verdict", "doubts"),
    [
        ({}, 1, "pass", []),
        ({}, 20, "fail", ["unknown-laminate"]),
        ({}, 900, "fail", []),
        ({"material": "FR-4"}, 20, "fail", []),
        ({"cte_z": "70 ppm/K"}, 20, "fail", []),
        ({"material": "370HR"}, 20, "pass", []),
    ],
)
def test_an_unknown_laminate_is_a_doubt_where_it_decides(laminate, years, verdict, doubts):
    """1 % have failed after 8 years in standard FR-4, and after 280 in high-Tg."""
    result = solderrel.predict(assembly(board=laminate), years=years)

    assert (result.verdict, codes(result.doubts)) == (verdict, doubts)


@pytest.mark.parametrize("laminate", [{}, {"cte_z": "70 ppm/K"}])
def test_coupons_tested_above_an_assumed_glass_transition_earn_no_pass_by_it(laminate):
    """Standard FR-4 makes 170 C look harsh, and so the plating far better than it may be."""
    test = {"condition": "25..170 C, 24/day", "mean_cycles": 150}

    result = solderrel.predict(assembly(-20, 70, laminate, test=test), years=2)

    assert (result.verdict, codes(result.doubts)) == ("incomplete", ["unknown-laminate"])


@pytest.mark.parametrize(
    ("hot", "laminate", "is_warned"),
    [
        (140, {}, False),
        (150, {}, True),
        (150, {"material": "370HR"}, False),
        (125, {"tg": "120 C"}, True),
        (150, {"material": "alumina"}, False),
    ],
)
def test_solder_joints_are_warned_of_the_glass_transition(hot, laminate, is_warned):
    card = {"board": laminate, "load": [load(0, hot)], "part": [{"ref": "R1", "package": "0603"}]}

    warned = codes(solderrel.predict(card).parts[0].warnings)

    assert ("above-tg" in warned, "unused-input" in warned) == (is_warned, False)


def test_a_test_carried_by_a_law_is_warned_of_the_glass_transition_too():
    test = {"test": "IPC-9701-TC3", "characteristic_cycles": 1000, "law": "norris-landzberg"}

    result = solderrel.predict(package="0603", env="20..150 C, 1/day", **test)

    assert "above-tg" in codes(result.parts[0].warnings)


@pytest.mark.parametrize(
    ("stated", "words"),
    [
        ({"quality": "fine"}, "Choose from: poor"),
        ({"plating": "25 mm"}, "not plausible"),
        ({"test": {"mean_cycles": 300}}, "needs its condition"),
        ({"test": {"method": "ist"}}, "needs its condition"),
        ({"test": {"condition": "IPC-9701-TC3"}}, "exactly one result"),
        ({"test": {"condition": "TC99", "mean_cycles": 3}}, "holes, test.condition"),
        ({"test": {"differences": {"board": {"material": "wood"}}}}, "no material"),
    ],
)
def test_a_faulty_table_is_refused(stated, words):
    with pytest.raises(solderrel.InputError, match=words):
        holes_of(**stated)


@pytest.mark.parametrize(
    "card",
    [
        assembly(plating="0.15 mm"),
        assembly(board={"material": "alumina"}),
        assembly() | {"holes": {}, "part": [{"ref": "R1", "package": "0402"}]},
    ],
)
def test_holes_that_are_asked_for_and_have_no_life_earn_no_pass(card):
    result = solderrel.predict(card, years=0.1)

    assert (result.verdict, result.holes) == ("incomplete", ())


def test_holes_count_only_when_asked_for(run, board):
    result = run("predict", board, "--env", "20..70 C, 1/day", "--years", 10, "--format", "json")

    assert result.code == 0
    assert "holes" not in result.json["assemblies"][0]


def test_a_boards_groups_count_as_one_item_and_microvias_are_listed(board):
    alone, result = (
        solderrel.predict(board, env="20..70 C, 1/day", years=10, holes=holes)
        for holes in (False, True)
    )

    found = [(each.ref, each.count, each.length_mm) for each in result.holes]
    blind = ("blind-0.3", 1, pytest.approx(1.6 * 2 / 3, abs=1e-3))
    assert found == [("hole-0.3", 2, 1.6), blind, ("hole-1", 1, 1.6)]
    hazard = (3650 * MEAN_OVER_ETA / FIELD / LEFT) ** 5
    surviving = math.exp(-hazard) * (1 - alone.board.fraction_failed)
    assert result.board.fraction_failed == pytest.approx(1 - surviving, rel=1e-4)
    assert [(each.ref, each.kind) for each in result.skipped] == [("microvias", "not-covered")]
    assert result.headline.endswith("FAIL, microvias not covered")


def test_holes_by_a_warm_part_take_the_boards_rise_there(board):
    card = {"board": {"file": str(board)}, "load": [load(20, 70)], "holes": {}}
    part = {"ref": "R1", "temperature_rise": "70 K", "board_rise": "30 K"}

    warm = solderrel.predict(card | {"part": [part]}).holes
    as_warm = solderrel.predict(card | {"load": [load(20, 100)]}).holes

    assert (warm[0].ref, warm[1].ref) == ("hole-1", "hole-0.3")
    assert warm[0].loads[0].mean_cycles == pytest.approx(as_warm[2].loads[0].mean_cycles)
    assert warm[1].loads[0].mean_cycles == pytest.approx(FIELD, rel=1e-5)


def test_a_sweep_of_the_cooling_moves_the_heat_at_the_holes(board):
    card = {"load": [load(20, 70)], "holes": {}, "part": [{"ref": "R1", "dissipation": "0.3 W"}]}
    card["board"] = {"file": str(board), "cooling": "30 W/m2K"}

    swept = solderrel.sweep(card, part="hole-1", vary="board.cooling=5, 10 W/m2K")
    card["board"]["cooling"] = "5 W/m2K"

    expected = solderrel.predict(card).holes[0]
    assert expected.ref == "hole-1"
    assert swept.points[0].years_to_target == pytest.approx(expected.years_to_target)


@pytest.mark.parametrize(
    ("vary", "means", "is_warned"),
    [
        ("board.thickness=0.8, 3.2 mm", (283.918, 248.332), True),
        ("holes.plating=12, 35 um", (250.748, 260.702), True),
        ("holes.drill=0.2, 1 mm", (253.015, 270.907), True),
        ("board.cte_z=50, 60 ppm/K", (812.969, 416.648), False),
        ("holes.quality=poor, superior", (68.5685, 459.639), False),
    ],
)
def test_a_sweep_follows_the_model_and_says_what_it_hardly_sees(vary, means, is_warned):
    swept = solderrel.sweep(assembly(-40, 125, reflows=0), vary=vary)

    years = [mean / MEAN_OVER_ETA / 365 for mean in means]
    assert [point.characteristic_years for point in swept.points] == pytest.approx(years, 1e-5)
    assert ("hardly-seen" in codes(swept.warnings)) == is_warned


def test_a_sweep_of_the_coupons_life_moves_the_anchor_and_one_of_the_laminate_does_not():
    test = {"condition": "-40..125 C, 24/day", "mean_cycles": CHAMBER}
    card = assembly(-40, 125, reflows=0, test=test)

    for vary, means in (
        ("holes.test.mean_cycles=100, 400", (100, 400)),
        ("board.cte_z=50, 60 ppm/K", (812.969, 416.648)),
    ):
        found = [point.characteristic_years for point in solderrel.sweep(card, vary=vary).points]
        assert found == pytest.approx([mean / MEAN_OVER_ETA / 365 for mean in means], 1e-4)


def test_advice_is_given_once_for_all_groups_and_puts_no_figure_on_drill_or_plating(board):
    advice = solderrel.advise(board, env="20..70 C, 1/day", years=10, holes=True)

    (holes,) = [each for each in advice.parts if each.model == "ipc-tr-579"]
    gain = HIGH_TG_FIELD * (1 - 2 / HIGH_TG_REFLOW) / (FIELD * LEFT)
    assert holes.changes[0].life_factor == pytest.approx(gain, rel=1e-4)
    assert [each.lever for each in holes.not_modelled] == ["plating", "drill"]
    assert [(step.lever, step.meets_target) for step in advice.plan] == [("better-laminate", True)]


@pytest.mark.parametrize("kind", ["json", "baseline"])
def test_a_baseline_catches_holes_that_got_worse(run, board, tmp_path, kind):
    card, stored = tmp_path / "card.toml", tmp_path / "stored.json"
    text = f'format = 1\nboard.file = "{board.name}"\n[holes]\n'
    loads = ("--env", "20..70 C, 1/day")
    card.write_text(text, "utf-8")
    run("predict", card, *loads, "--format", kind, "--output", stored)
    assert run("predict", card, *loads, "--baseline", stored).code == 0

    card.write_text(text + 'quality = "poor"', "utf-8")
    result = run("predict", card, *loads, "--baseline", stored, "--format", "json")

    worse = result.json["assemblies"][0]["baseline"]["worse"]
    assert result.code == 1
    assert {each["ref"] for each in worse} == {"hole-0.3", "hole-1", "blind-0.3"}
    assert [each["key"] for each in worse[0]["inputs"]] == ["holes.quality"]


def test_every_view_shows_the_groups(run, board, tmp_path):
    words = (board, "--env", "20..70 C, 1/day", "--years", 10, "--holes")

    junit = ElementTree.fromstring(run("predict", *words, "--format", "junit").out)
    outcomes = {case.get("name"): case[0].tag for case in junit.iter("testcase")}
    assert (outcomes["hole-0.3"], outcomes["microvias"]) == ("failure", "skipped")
    assert ",hole-0.3,assessed,plated-hole," in run("predict", *words, "--format", "csv").out
    assert "2 plated holes" in run("predict", *words).text
    run("predict", *words, "--output", tmp_path / "report.html")
    assert "Effective strain" in (tmp_path / "report.html").read_text("utf-8")
    explained = json.loads(run("explain", *words, "--part", "hole-0.3", "--format", "json").out)
    steps = {step["key"]: step["values"][0] for step in explained["working"]["steps"]}
    assert steps["barrel_stress_mpa"] == pytest.approx(172.604, rel=1e-5)
