"""From watts or a thermal map to each part's rise."""

import numpy as np
import pytest
from scipy.special import k0

import solderrel
from solderrel.commands.predict.titles import title
from solderrel.commands.predict.verdict_words import validation_sentence
from solderrel.fe.board.conduction import Conduction
from solderrel.fe.board.mesher import mesh_board

DAILY = {"cold": "10 C", "hot": "40 C", "per_day": 1}
FOIL = {"thickness": "70 um", "material": "copper", "coverage": "100 %"}
CORE = {"thickness": "1.5 mm", "material": "FR-4"}


def board(*parts, **keys):
    tables = [{"package": "0603", **part} for part in parts]
    return {"board": {"size": "100 x 60 mm", **keys}, "load": [DAILY], "part": tables}


def rises(table, **options):
    keys = ("temperature_rise", "board_rise")
    return {
        part.ref: tuple(part.inputs[key].value if key in part.inputs else 0 for key in keys)
        for part in solderrel.predict(table, **options).parts
    }


def test_any_board_sheds_all_its_watts():
    outline = [(0, 0), (0.08, 0), (0.08, 0.03), (0.04, 0.03), (0.04, 0.07), (0, 0.07)]
    hole = [(0.01, 0.01), (0.02, 0.01), (0.02, 0.02), (0.01, 0.02)]
    mesh = mesh_board([outline, hole], divisions=15)
    watts = np.random.default_rng(1).random(len(mesh.nodes)) ** 20
    found = Conduction(mesh, conductance=0.02, cooling=7.0).rises(watts)
    area = 0.08 * 0.03 + 0.04 * 0.04 - 0.01**2
    assert np.average(found, weights=mesh.node_areas) == pytest.approx(watts.sum() / (14 * area))


def test_a_small_source_far_from_the_edges_warms_its_neighbours_as_the_bessel_function():
    neighbours = [{"ref": f"R{mm}", "at": f"{100 + mm}, 100 mm"} for mm in (8, 20, 40)]
    source = {"ref": "Q1", "at": "100, 100 mm", "dissipation": "2 W", "thermal_resistance": "9 K/W"}
    table = board(source, *neighbours, size="200 mm", layers=[FOIL, CORE], cooling="30 W/m2K")
    conductance = 390 * 70e-6 + 0.8 * 1.5e-3

    found = rises(table)

    for mm in (8, 20, 40):
        exact = 2 * k0(mm / 1000 / np.sqrt(conductance / 60)) / (2 * np.pi * conductance)
        assert found[f"R{mm}"] == pytest.approx((exact, exact), rel=0.03)
    assert found["Q1"][0] - found["Q1"][1] == pytest.approx(2 * 9)


def test_heat_runs_along_a_metal_strip_as_along_a_fin():
    parts = (
        {"ref": "D1", "at": "1, 10 mm", "dissipation": "0.5 W"},
        {"ref": "R1", "at": "149, 10 mm"},
    )
    reach = np.sqrt((0.95 * 150 + 0.05 * 390) * 1.6e-3 / (2 * 10))
    far_end = 0.5 / (2 * 10 * 0.02 * reach * np.sinh(0.15 / reach))
    found = rises(board(*parts, material="aluminium", size="150 x 20 mm"))
    assert found["R1"][1] == pytest.approx(far_end, rel=0.01)


def test_a_table_of_watts_is_the_same_as_the_keys_and_a_waived_part_still_warms(tmp_path):
    hot = {"ref": "Q1", "at": "30, 30 mm"}
    waived, cool = (
        {"ref": "T1", "at": "60, 30 mm", "waive": "bolted"},
        {"ref": "R1", "at": "64, 30 mm"},
    )
    (tmp_path / "watts.csv").write_text("Ref;Power [mW]\nQ1;500\nT1;1500\n")

    by_table = rises(board(hot, waived, cool), temperature_rises=tmp_path / "watts.csv")

    stated = hot | {"dissipation": "0.5 W"}, waived | {"dissipation": "1.5 W"}
    assert by_table == rises(board(*stated, cool))
    assert by_table["R1"][1] > 2 * rises(board(stated[0], cool))["R1"][1]


def test_a_stated_rise_replaces_the_estimate_and_a_board_rise_alone_warms_the_part():
    hot = {"ref": "Q1", "at": "30, 30 mm", "dissipation": "1 W", "thermal_resistance": "10 K/W"}
    found = rises(board(hot | {"board_rise": "7 K"}, {"ref": "R1", "board_rise": "3 K"}))
    assert found == {"Q1": (17, 7), "R1": (3, 3)}


@pytest.mark.parametrize(
    ("header", "row", "more"),
    [
        ("x,y,rise", lambda x, y, rise: f"{x},{y},{rise}", {}),
        ("X (m);Y (m);dT (F)", lambda x, y, rise: f"{x / 1000};{y / 1000};{1.8 * rise}", {}),
        (
            "x_mm,y_mm,Temperature (°C)",
            lambda x, y, rise: f"{x},{y},{22 + rise}",
            {"thermal_map_air": "22 C"},
        ),
    ],
)
def test_a_thermal_map_gives_the_rise_under_each_part(tmp_path, header, row, more):
    rows = [row(x, y, 5 + x / 5 + y / 10) for x in range(0, 101, 20) for y in range(0, 61, 20)]
    (tmp_path / "map.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
    hot = {"ref": "Q1", "at": "75, 10 mm", "dissipation": "1 W", "thermal_resistance": "10 K/W"}
    table = board(hot, {"ref": "R1", "at": "12, 46 mm"}, thermal_map=tmp_path / "map.csv", **more)
    assert rises(table) == {"Q1": pytest.approx((31, 21)), "R1": pytest.approx((12, 12))}


def mapped(tmp_path, text, *places):
    (tmp_path / "map.csv").write_text(text)
    parts = [{"ref": f"R{n}", "at": at} for n, at in enumerate(places or ["50, 30 mm"], 1)]
    return board(*parts, thermal_map=tmp_path / "map.csv")


def test_parts_beyond_the_map_keep_the_board_from_passing(tmp_path):
    text = "x,y,rise\n0,0,1\n50,0,1\n50,60,1\n0,60,1\n"
    result = solderrel.predict(mapped(tmp_path, text, "9, 9 mm", "90, 9 mm"), years=1)
    assert [(each.code, "R2" in each.message) for each in result.doubts] == [
        ("thermal-map-partial", True)
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,rise\n200,200,1\n300,200,1\n300,260,9\n", "misses the board"),
        ("x,y,rise\n0,0,1\n0.1,0,1\n0.1,0.06,9\n0,0.06,9\n", "misses the board"),
        ("x,y,rise\n0,0,1\n3937,0,1\n3937,2362,9\n0,2362,9\n", "misses the board"),
        ("x,y,rise\n0,0,1\n50,30,1\n100,60,9\n", "on one line"),
        ("x,y,temperature (C)\n0,0,30\n100,0,30\n100,60,40\n", "thermal_map_air"),
        ("x,y,rise\n0,0,300\n100,0,310\n100,60,320\n", "line 2.*not plausible"),
        ("x,y,rise\n0,0,-4\n100,0,-3\n100,60,9\n", "colder than the air"),
        ("x,y,z,rise\n0,0,0,1\n100,0,0,1\n100,60,30,9\n", "not all on the board"),
        ("a,b,rise\n0,0,1\n100,0,1\n100,60,9\n", 'no column "x"'),
    ],
)
def test_a_bad_map_gets_its_cause(tmp_path, text, words):
    with pytest.raises(solderrel.InputError, match=words):
        solderrel.predict(mapped(tmp_path, text))


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (board({"ref": "R1", "at": "9, 9 mm", "dissipation": "30 W"}), "R1 reaches.*melts.*30 W"),
        (board({"ref": "R1", "dissipation": "1 W"}), "needs its place"),
        (board({"ref": "R1", "at": "9, 9 mm", "dissipation": "1 W"}) | {"board": {}}, "outline"),
        (board({"ref": "R1", "thermal_resistance": "9 K/W"}), "without dissipation"),
    ],
)
def test_bad_watts_get_their_cause(table, words):
    with pytest.raises(solderrel.InputError, match=words):
        solderrel.predict(table)


def test_rises_from_watts_give_the_same_life_as_stated_ones_but_a_wider_range():
    def predicted(**heat):
        table = board({"ref": "R1", "package": "2512", "at": "50, 30 mm", **heat})
        table["load"] = [{"cold": "20 C", "hot": "20 C", "per_day": 1}]
        return solderrel.predict(table, years=10)

    estimated = predicted(dissipation="1 W")
    inputs = estimated.parts[0].inputs
    stated = predicted(
        **{key: f"{inputs[key].value} K" for key in ("temperature_rise", "board_rise")}
    )
    assert estimated.board.years_to_target == pytest.approx(stated.board.years_to_target, rel=1e-3)
    wide, narrow = (each.board.years_to_target_range for each in (estimated, stated))
    assert wide.low < 0.99 * narrow.low
    assert wide.high > narrow.high


def test_a_report_with_plated_holes_is_not_titled_for_joints_alone():
    table = board({"ref": "R1"})
    assert title(solderrel.predict(table)).startswith("Solder-joint life")
    table["holes"] = {"drill": "0.3 mm"}
    assert title(solderrel.predict(table)).startswith("Board reliability")


def test_every_part_of_a_quantity_warms_the_board():
    part = {"ref": "R1", "at": "50, 30 mm", "dissipation": "0.1 W"}
    one, seven = (rises(board(part | {"quantity": n}))["R1"][1] for n in (1, 7))
    assert seven - one == pytest.approx(6 * 0.1 / (2 * 10 * 0.1 * 0.06), abs=0.05)


def test_cooling_with_no_watts_is_said_to_be_unused():
    result = solderrel.predict(board({"ref": "R1"}, cooling="50 W/m2K"))
    assert sum("cooling is not used" in each.message for each in result.warnings) == 1


def test_no_test_is_claimed_for_an_unpowered_part_in_steady_air():
    table = board({"ref": "R1", "temperature_rise": "30 K"})
    del table["load"]
    table["phase"] = [{"env": "20..20 C, 1/day", "power": "off"}]
    assert "no damage" in validation_sentence(solderrel.predict(table, years=10))
