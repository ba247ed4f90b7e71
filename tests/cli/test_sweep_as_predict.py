"""A value that is swept, or given as an option, counts as it would in the file."""

import pytest

import solderrel

PLACEMENTS = "Designator,Comment,Footprint,Mid X,Mid Y,Layer\nR1,10m,2512,10mm,10mm,Top\n"


def cycled(hot=30, **tables):
    load = {"cold": "10 C", "hot": f"{hot} C", "per_day": 1}
    return {"target": {"years": 10}, "load": [load], **tables}


def qfn_with_test(**test):
    test |= {"condition": "IPC-9701-TC3", "characteristic_cycles": 1500}
    return {"part": [{"ref": "U1", "package": "QFN-48", "test": test}]}


def codes(notices):
    return [notice.code for notice in notices]


@pytest.fixture
def sensor(root):
    def with_board(**keys):
        board = {"file": str(root / "examples/sensor.kicad_pcb"), **keys}
        return cycled(board=board, part=[{"ref": "U1", "dissipation": "0.3 W"}])

    return with_board


@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("material", ["polyimide", "aluminium"]),
        ("thickness", ["0.8 mm", "2.4 mm"]),
        ("copper_layers", ["2", "8"]),
    ],
)
def test_a_files_stack_up_gives_way_to_a_swept_value(sensor, key, values):
    swept = solderrel.sweep(sensor(), vary=f"board.{key}={', '.join(values)}")

    typed = [solderrel.predict(sensor(**{key: value})).board.years_to_target for value in values]
    assert [point.years_to_target for point in swept.points] == pytest.approx(typed, rel=1e-6)
    assert "held" not in codes(swept.warnings)


def test_a_footprints_sizes_give_way_to_a_swept_package(sensor):
    board, names = sensor(), ("QFN-16", "QFN-64")

    swept = solderrel.sweep(board, part="U2", vary=f"package={', '.join(names)}")

    typed = [
        solderrel.predict(board | {"part": [*board["part"], {"ref": "U2", "package": name}]})
        for name in names
    ]
    lives = [part.years_to_target for each in typed for part in each.parts if part.ref == "U2"]
    assert [point.years_to_target for point in swept.points] == pytest.approx(lives, rel=1e-6)


@pytest.mark.parametrize(("key", "value"), [("thickness", "0.8 mm"), ("copper_layers", "8")])
def test_an_option_of_the_board_counts_as_its_key(sensor, key, value):
    by_option = solderrel.predict(sensor(), **{f"board_{key}": value})

    typed = solderrel.predict(sensor(**{key: value}))
    assert by_option.board.years_to_target == pytest.approx(typed.board.years_to_target, rel=1e-9)


@pytest.mark.parametrize("power", ["switched", "on"])
def test_a_swept_load_is_the_air_outside_the_box(power):
    tables, box = {"part": [{"ref": "R1", "package": "2512"}]}, {"enclosure_rise": "10 K"}

    swept = solderrel.sweep(cycled(40, **tables), vary="load.hot=40, 60 C", power=power, **box)

    typed = [solderrel.predict(cycled(hot, **tables), power=power, **box) for hot in (40, 60)]
    assert swept.axes[0].present == 40
    assert [point.years_to_target for point in swept.points] == pytest.approx(
        [each.board.years_to_target for each in typed], rel=1e-3
    )


def test_a_swept_solder_that_was_not_tested_must_pass_either_way():
    board = cycled(solder="SnPb", **qfn_with_test())

    swept = solderrel.sweep(board, vary=["load.hot=20..150 C", "solder=SnPb, SAC305"])

    verdicts = [
        solderrel.predict(board | cycled(swept.limits[1].value + step), solder="SAC305").verdict
        for step in (-0.1, 0.1)
    ]
    assert verdicts == ["pass", "incomplete"]


def test_a_loaded_dictionary_says_why_it_takes_no_variant(sensor):
    with pytest.raises(solderrel.InputError, match="already loaded"):
        solderrel.predict(solderrel.load_assembly(sensor()), variant="Full")


def test_a_slip_of_unit_in_an_option_is_a_doubt():
    result = solderrel.predict(cycled(**qfn_with_test()), board_thickness="1.6 mil")

    assert (result.verdict, codes(result.doubts)) == ("incomplete", ["unusual-value"])


def test_a_metal_core_outlasts_a_stated_thickness(root, write):
    text = (root / "examples/sensor.kicad_pcb").read_text()
    board = write("ims.kicad_pcb", text.replace('1.04) (material "FR4")', '1.04) (material "Al")'))

    kept, named = (
        solderrel.predict(cycled(board={"file": str(board), "thickness": "1.5 mm", **more}))
        for more in ({}, {"material": "aluminium"})
    )

    assert kept.board.years_to_target == pytest.approx(named.board.years_to_target)


@pytest.mark.parametrize("code", ["test-shape-decides", "test-solder-decides", "uncertain-kind"])
def test_the_limit_is_where_predict_stops_passing(write, code):
    tables = {
        "test-shape-decides": qfn_with_test(beta=2.5),
        "test-solder-decides": qfn_with_test(solder="SnPb"),
        "uncertain-kind": {
            "board": {"file": str(write("parts.csv", PLACEMENTS)), "material": "alumina"}
        },
    }[code]

    swept = solderrel.sweep(cycled(**tables), vary="load.hot=20..150 C")
    overruled = solderrel.sweep(cycled(**tables), vary="load.hot=20..150 C", accept=code)

    (limit,) = swept.limits
    below, above = (solderrel.predict(cycled(limit.value + step, **tables)) for step in (-0.1, 0.1))
    assert (below.verdict, above.verdict, codes(above.doubts)) == ("pass", "incomplete", [code])
    assert code in codes(swept.warnings)
    assert not swept.doubts
    assert overruled.limits[0].value > limit.value + 0.1


def test_a_slip_of_unit_in_the_values_is_a_doubt():
    board = cycled(**qfn_with_test())

    slipped = solderrel.sweep(board, vary="board.thickness=0.8..2.4 mil")
    sound = solderrel.sweep(board, vary="board.thickness=0.8..2.4 mm")

    assert (set(codes(slipped.doubts)), sound.doubts) == ({"unusual-value"}, ())


@pytest.mark.parametrize(
    ("level", "vary", "doubts"),
    [
        (2, "load.hot=20, 30 C", []),
        (2000, "load.hot=20, 30 C", ["not-swept"]),
        (2, "board.thickness=0.8, 1.6 mm", ["not-swept"]),
    ],
)
def test_a_margin_that_fails_or_moves_is_a_doubt(level, vary, doubts):
    board = cycled(
        board={"size": "80 x 50 mm"},
        part=[{"ref": "U1", "package": "QFN-48", "at": "40, 25 mm"}],
        support=[{"edge": "left"}, {"edge": "right"}],
        shock=[{"pulse": f"half-sine, {level} g, 6 ms"}],
    )

    swept = solderrel.sweep(board, vary=vary)

    assert [code for code in codes(swept.doubts) if code == "not-swept"] == doubts
    assert (solderrel.predict(board).verdict == "pass") == (level == 2)
