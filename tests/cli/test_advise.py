from functools import reduce

import pytest
import tomli_w

CHIP = {"ref": "R1", "package": "2512", "temperature_rise": "10 K"}
BGA = {"ref": "U1", "family": "plastic-bga", "body": "17 mm", "pitch": "0.8 mm", "mirrored": True}
QFN = {"ref": "U2", "family": "qfn", "body": "7 mm"}
TSOP = {"ref": "U3", "package": "TSOP-32", "lead_frame": "alloy-42"}
TINY = {"ref": "C1", "package": "0201", "chip_type": "capacitor"}
DAY = {"name": "day", "cold": "10 C", "hot": "60 C", "per_day": 1}


@pytest.fixture
def file(tmp_path):
    def write(*parts, years=10, board=None, loads=(DAY,), name="board"):
        document = {"format": 1, "board": board or {}, "load": loads, "part": parts}
        path = tmp_path / f"{name}.toml"
        path.write_text(tomli_w.dumps(document | ({"target": {"years": years}} if years else {})))
        return path

    return write


@pytest.fixture
def advise(run):
    return lambda path, *options: run("advise", path, *options, "--format=json").json


def by_lever(part):
    return {change["lever"]: change for change in part["changes"]}


def edited(part, change):
    """Return a part and its board with a change written in, as a user would."""
    flat = {key: value for key, value in part.items() if key not in change["removed"]}
    table = {}
    for key, value in (flat | change["inputs"]).items():
        *outer, last = key.split(".")
        reduce(lambda inner, name: inner.setdefault(name, {}), outer, table)[last] = value
    return table, table.pop("board", {})


ALL_STATED = {"temperature_rise": "50 K", "board_rise": "38 K", "joint.area": "3 mm2"}
TESTED = {"test.condition": "IPC-9701-TC3", "test.characteristic_cycles": 1500}
APPLIED = [CHIP, BGA, QFN, TSOP, CHIP | ALL_STATED, BGA | TESTED, CHIP | TESTED]
APPLIED += [{"ref": "U2", "family": "qfn"} | TESTED]
APPLIED += [QFN | TESTED | {"test.board_thickness": "2.4 mm", "test.board_material": "FR-4"}]


@pytest.mark.parametrize("part", APPLIED, ids=range(len(APPLIED)))
def test_each_gain_is_what_predict_gives_once_the_change_is_written_in(run, advise, file, part):
    (advice,) = advise(file(edited(part, {"removed": (), "inputs": {}})[0]))["parts"]
    assert len(advice["changes"]) >= 6

    for change in advice["changes"]:
        table, board = edited(part, change)
        load = DAY | {"hot": "50 C"} if change["scope"] == "service" else DAY
        path = file(table, board=board, loads=[load], name="edited")
        years = run("predict", path, "--format=json").json["assemblies"][0]["board"][
            "years_to_target"
        ]

        assert change["years_to_target"] == pytest.approx(years, rel=1e-5), change["lever"]
        assert change["life_factor"] == pytest.approx(years / advice["years_to_target"], rel=1e-5)


def test_advice_states_each_input_that_it_moves(advise, file):
    (part,) = advise(file(CHIP | {"temperature_rise": "50 K", "board_rise": "38 K"}))["parts"]
    cooler = by_lever(part)["cooler-part"]

    assert cooler["inputs"] == {"temperature_rise": "25 K", "board_rise": "19 K"}
    assert "50 to 25 K" in cooler["description"]
    assert "38 to 19 K" in cooler["description"]


def test_an_assumed_expansion_is_to_be_found_out_and_not_changed(run, advise, file):
    assumed, stated = (
        advise(file(CHIP, board=board, years=60))
        for board in ({"material": "FR-4"}, {"cte": "17 ppm/K"})
    )

    assert "laminate" in {step["lever"] for step in stated["plan"]}
    assert "laminate" not in {step["lever"] for step in assumed["plan"]}
    assert "Isola" not in str(assumed)
    assert "board.cte" in {each["key"] for each in assumed["unknowns"]}


@pytest.mark.parametrize(("years", "is_offered"), [(1, False), (900, True)])
def test_the_smallest_size_is_offered_only_for_a_part_that_misses(advise, file, years, is_offered):
    (part,) = advise(file({"ref": "R1", "package": "0402"}, years=years))["parts"]
    assert ("0201" in str(part["changes"])) == is_offered


def test_a_metal_strip_is_offered_for_a_shunt_and_no_other_resistor(advise, tmp_path):
    rows = ["R1,0R4 thick film,R_2512,10,10,0,top", "R2,10k,R_2010,30,10,0,top"]
    (tmp_path / "pos.csv").write_text("\n".join(["Ref,Val,Package,PosX,PosY,Rot,Side", *rows]))
    options = "--env", "0..70 C, 1/day", "--years", 15
    advice = advise(tmp_path / "pos.csv", *options)
    shunt, other = map(by_lever, advice["parts"])

    assert shunt["metal-strip"]["life_factor"] > 2
    assert advice["plan"][0]["lever"] == "metal-strip"
    assert "metal-strip" not in other


def test_a_fuse_is_not_offered_a_metal_strip(advise, file):
    (part,) = advise(file({"ref": "F1", "kind": "chip-fuse", "package": "1206"}))["parts"]
    assert "metal-strip" not in by_lever(part)


def test_known_remedies_gain_life_and_are_ranked(advise, file):
    chip, bga, tsop = (
        advise(file(CHIP, BGA, TSOP), "--part", ref)["parts"][0] for ref in ("R1", "U1", "U3")
    )
    remedies = [
        (chip, ["smaller-chip", "two-for-one", "wide-terminals", "stand-off", "cooler-part"]),
        (chip, ["paste", "board-thickness", "laminate", "smaller-swing"]),
        (bga, ["mirrored", "pads", "stand-off", "laminate"]),
        (tsop, ["lead-frame"]),
    ]

    for part, levers in remedies:
        gains = [change["life_factor"] for change in part["changes"]]
        assert gains == sorted(gains, reverse=True)
        assert all(by_lever(part)[lever]["life_factor"] > 1 for lever in levers)


def test_a_lever_that_the_model_cannot_see_gets_no_number(advise, file):
    """Engelmaier's leadless form has no stiffness and no joint area."""
    (part,) = advise(file(BGA), "--model", "engelmaier")["parts"]
    unseen = {each["lever"] for each in part["not_modelled"]}

    assert unseen >= {"board-thickness", "pads", "underfill", "mirrored"}
    assert not unseen & by_lever(part).keys()


def test_an_alloy_that_the_model_refuses_is_listed_with_the_reason(advise, file):
    (part,) = advise(file(CHIP), "--model", "srs", "--solder", "SnPb")["parts"]

    assert {"lever": "alloy", "reason": "srs has no constants for SAC305"}.items() <= next(
        each for each in part["not_modelled"] if each["lever"] == "alloy"
    ).items()


def test_no_alloy_is_given_a_gain(advise, file):
    (part,) = advise(file(CHIP), "--solder", "SnPb")["parts"]

    assert "alloy" not in by_lever(part)
    assert any("rank alloys" in each["reason"] for each in part["not_modelled"])


def test_a_test_sets_the_level_but_leaves_the_gains(advise, file):
    test = {"test": {"condition": "day", "characteristic_cycles": 365}}
    plain, anchored = (advise(file(BGA | more, name="a"))["parts"][0] for more in ({}, test))
    gains = {lever: change["life_factor"] for lever, change in by_lever(plain).items()}

    assert anchored["anchored"]
    assert {k: each["life_factor"] for k, each in by_lever(anchored).items()} == pytest.approx(
        gains
    )
    assert anchored["years_to_target"] < plain["years_to_target"] / 5


@pytest.mark.parametrize(
    ("more", "options", "seen", "unit"),
    [
        ({}, ["--cracked-after", "14 months"], 14, "months"),
        ({}, ["--cracked-after", "800 Cycles"], 800, "cycles"),
        ({"measured_cycles": 650}, [], 650, "cycles"),
    ],
)
def test_gains_scale_an_observed_failure(advise, file, more, options, seen, unit):
    (part,) = advise(file(CHIP | more), *options)["parts"]

    assert (part["observed"]["value"], part["observed"]["unit"]) == (seen, unit)
    assert all(
        change["observed"] == pytest.approx(seen * change["life_factor"])
        for change in part["changes"]
    )


def test_a_crack_far_sooner_than_the_model_allows_is_called_out(run, file):
    early, late = (run("advise", file(CHIP), "--cracked-after", t) for t in ("2 days", "9 years"))

    assert "does not explain the crack" in early.text
    assert "does not explain the crack" not in late.text


def test_it_advises_on_the_parts_at_risk_or_else_the_weakest(advise, file):
    def refs(years, *options):
        advice = advise(file(TINY, CHIP, QFN, years=years), *options)
        return [(part["refs"], part["standing"]) for part in advice["parts"]]

    assert refs(10)[0] == (["R1"], "misses")
    assert refs(0.01) == [(["R1"], "clear")]
    assert refs(None, "--top", "2") == [(["R1"], "no-target"), (["U2"], "no-target")]


def test_a_change_of_the_board_reaches_every_part(run, advise, file):
    change = by_lever(advise(file(CHIP, BGA, QFN))["parts"][0])["board-thickness"]
    thin = file(CHIP, BGA, QFN, board={"thickness": change["inputs"]["board.thickness"]})
    board = run("predict", thin, "--format=json").json["assemblies"][0]["board"]

    assert change["board_years_to_target"] == pytest.approx(board["years_to_target"])


def test_the_plan_climbs_to_the_target_and_stops(run, file):
    now = run("predict", file(CHIP, BGA), "--format=json").json["assemblies"][0]["board"]
    target = 1.3 * now["years_to_target"]
    result = run("advise", file(CHIP, BGA, years=target), "--format=json")
    *earlier, last = [step["meets_target"] for step in result.json["plan"]]
    years = [step["board_years_to_target"] for step in result.json["plan"]]

    assert result.code == 1
    assert years == sorted(years)
    assert (any(earlier), last) == (False, True)
    assert years[-1] >= target
    assert not {"alloy", "smaller-swing"} & {step["lever"] for step in result.json["plan"]}


def test_the_plan_makes_one_step_of_the_same_change_to_several_parts(run, advise, file):
    def chips(**more):
        sizes = {"R1": "2512", "R2": "2010", "R3": "1206"}
        return [{"ref": ref, "package": size, **more} for ref, size in sizes.items()]

    plan = advise(file(*chips(), years=300))["plan"]
    (step,) = (each for each in plan if each["lever"] == "stand-off")

    assert sorted(step["refs"]) == ["R1", "R2", "R3"]
    assert step is plan[0]
    lifted = file(*chips(joint={"standoff": step["description"].partition(" to ")[2]}))
    board = run("predict", lifted, "--format=json").json["assemblies"][0]["board"]
    assert step["board_years_to_target"] == pytest.approx(board["years_to_target"])


def test_a_part_used_up_by_one_time_loads_still_gets_gains(advise, file):
    screen = {
        "name": "screen",
        "cold": "-55 C",
        "hot": "125 C",
        "hot_dwell": "15 min",
        "count": 900,
    }
    advice = advise(file(CHIP, loads=[DAY, screen]))

    assert advice["board_years_to_target"] == 0
    assert by_lever(advice["parts"][0])["smaller-chip"]["life_factor"] > 1
    assert advice["plan"]


def test_unknowns_leave_out_what_is_stated_and_start_with_that_of_predict(run, advise, file):
    path = file(BGA, board={"cte": "16 ppm/K"})
    unknowns = advise(path)["unknowns"]
    effects = [each["life_factor_high"] / each["life_factor_low"] for each in unknowns]

    assert unknowns[0] == run("predict", path, "--format=json").json["assemblies"][0]["top_unknown"]
    assert effects == sorted(effects, reverse=True)
    assert {"die", "board.thickness"} <= {each["key"] for each in unknowns}
    assert not {"board.cte", "body"} & {each["key"] for each in unknowns}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--cracked-after", "14 months"], "Name one with --part"),
        (["--part", "R1", "--cracked-after", "14"], "no number with a unit"),
        (["--part", "R1", "--cracked-after", "14 mm"], "no unit of time"),
        (["--part", "R1", "--cracked-after", "0 days"], "not above zero"),
        (["--part", "R9"], "has no part"),
        (["--part", "R1", "--model", "srs"], "no constants for SAC305"),
    ],
)
def test_bad_input_is_refused_with_its_cause(run, file, options, message):
    result = run("advise", file(CHIP, BGA), *options)

    assert result.code == 2
    assert message in result.text


def test_a_reference_stays_text_in_every_view(run, file, tmp_path):
    path = file(CHIP | {"ref": "=[red]<b>$a$"})
    table = run("advise", path, "--plot", tmp_path / "plot.svg").out

    assert "=[red]<b>$a$" in table
    assert max(map(len, table.splitlines())) <= 80
    assert "=[red]&lt;b&gt;$a$" in (tmp_path / "plot.svg").read_text()
    assert "\nchange,'=[red]" in run("advise", path, "--format=csv").out
    assert "<b>$" not in run("advise", path, "--format=html").out


def test_loads_that_do_no_damage_need_no_advice(run, file):
    result = run("advise", file(QFN, loads=[DAY | {"hot": "10 C"}]))

    assert result.code == 0
    assert "nothing to change" in result.text


def test_a_board_of_many_equal_risks_gets_a_plan_and_the_boards_own_unknowns(advise, file):
    parts = [QFN | {"ref": f"U{n}", "body": f"{7 + n / 1000} mm"} for n in range(80)]
    many, one = (advise(file(*some, years=100), "--top", "1") for some in (parts, parts[:1]))

    def expansion(advice):
        return next(each for each in advice["unknowns"] if each["key"] == "board.cte")

    assert many["plan"][0]["refs"] == []
    assert expansion(many)["life_factor_low"] == pytest.approx(
        expansion(one)["life_factor_low"], rel=0.02
    )


def test_finite_elements_are_refused_before_any_is_run(run, file):
    result = run("advise", file(CHIP, BGA | {"model": "fe"}))
    assert result.code == 2
    assert "--model load-sharing" in result.text


def test_a_life_beyond_the_target_that_does_not_meet_it_is_explained(run, tmp_path):
    file = tmp_path / "chip.toml"
    file.write_text('format = 1\n[[part]]\nref = "R1"\npackage = "2512"\n')
    case = (file, "--env", "20..60 C, 1/day")
    life = run("predict", *case, "--format", "json").json["assemblies"][0]["board"]
    years = 0.8 * life["years_to_target"]
    advice = run("advise", *case, "--years", years, "--chance", "90 %")
    assert "only with a chance of 90 % or more" in advice.text
    assert "only with a chance" not in run("advise", *case, "--years", 60 * years).text


def test_a_change_of_the_board_names_what_another_part_was_tested_on(run, advise, file):
    tested = edited(BGA | TESTED, {"removed": (), "inputs": {}})[0]
    advice = advise(file(CHIP, tested, board={"thickness": "2.4 mm"}), "--part", CHIP["ref"])
    (thinner,) = (
        each for each in advice["parts"][0]["changes"] if "board.thickness" in each["inputs"]
    )
    edit = f"Also give the test.differences of {BGA['ref']}: board.thickness 2.4 mm."
    assert edit in thinner["caveats"]

    tested["test"]["differences"] = {"board": {"thickness": "2.4 mm"}}
    path = file(CHIP, tested, board={"thickness": thinner["inputs"]["board.thickness"]}, name="new")
    board = run("predict", path, "--format=json").json["assemblies"][0]["board"]
    assert thinner["board_years_to_target"] == pytest.approx(board["years_to_target"], rel=1e-5)
