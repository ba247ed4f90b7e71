import csv
import inspect
import math
import tomllib

import numpy as np
import pytest

import solderrel

SHAKEN = {"vibration": "navmat-p9492", "duration": "10 min", "support": ["clamped left"]}
CALLS = [
    ("sweep", "controller.toml", {"vary": ["board.thickness=1..2 mm"], "points": 3}),
    ("advise", "controller.toml", {"part": "R1", "cracked_after": "14 months"}),
    ("qualify", "vendor-test/line-card.toml", {"part": "U2", "law": "ifit", "days": 60}),
    ("accel", "vendor-test/line-card.toml", {"part": "U1", "env": ["desktop-pc"]}),
    ("vibrate", "sensor.kicad_pcb", SHAKEN),
    ("fit", "fit/two-alloys.csv", {"confidence": "95 %", "beta": 3}),
]


def options_of(keywords):
    return [
        f"--{name.replace('_', '-')}={each}"
        for name, value in keywords.items()
        for each in (value if isinstance(value, list) else [value])
    ]


def test_python_gives_the_result_of_the_command(run, root):
    board, log = root / "examples/sensor.kicad_pcb", root / "examples/enclosure.csv"
    result = solderrel.predict(
        solderrel.load_assembly(board), log=log, years=12, max_failed="0.1 %", solder="snpb"
    )
    printed = run(
        *("predict", board, "--log", log, "--years", 12, "--max-failed", "0.1 %"),
        *("--solder", "SnPb", "--format", "json"),
    )
    assert isinstance(result, solderrel.Prediction)
    assert [solderrel.as_dict(result)] == printed.json["assemblies"]
    assert max(len(repr(each)) for each in (result, result.parts[0], result.assembly)) < 500


@pytest.mark.parametrize(("name", "file", "keywords"), CALLS, ids=[call[0] for call in CALLS])
def test_each_function_has_its_commands_keys_as_attributes(run, root, name, file, keywords):
    path = root / "examples" / file
    result = getattr(solderrel, name)(path, **keywords)
    printed = run(name, path, *options_of(keywords), "--format=json").json
    del printed["format"], printed["version"]

    assert solderrel.as_dict(result) == printed
    assert all(hasattr(result, key) for key in printed)
    assert len(repr(result)) < 600


@pytest.mark.parametrize("name", ["predict", *(call[0] for call in CALLS)])
def test_each_option_that_changes_the_result_is_a_keyword(run, name):
    from generate import commands

    command = dict(commands())[name]
    options = {each.name for each in command.params if each.opts[0].startswith("-")}
    keywords = set(inspect.signature(getattr(solderrel, name)).parameters)

    assert options - keywords <= {"output_format", "output", "plot", "top", "verbose"}


def test_a_library_stays_with_the_assembly(carrier, tmp_path):
    library = tmp_path / "own.toml"
    library.write_text('[material.FR-4]\nmodulus = "20 GPa"\npoisson = 0.2\ncte = "12 ppm/K"\n')
    assembly = solderrel.load_assembly(carrier(('cte = "16 ppm/K"\n', "")), library=library)
    (part,) = solderrel.predict(assembly, env="desktop-pc").parts
    assert part.inputs["board.cte"].value == 12


def test_a_dictionary_is_read_as_its_file_is(carrier):
    table = tomllib.loads(carrier().read_text())
    table["part"][0]["critical_joints"] = np.int64(8)

    assert solderrel.predict(table).board == solderrel.predict(carrier()).board
    assert "format" in table


def test_a_dictionary_may_hold_a_date_and_is_told_of_a_value_of_no_use(carrier):
    table = tomllib.loads(carrier().read_text() + "\n[report]\ndate = 2026-03-02")
    assert solderrel.predict(table).board == solderrel.predict(carrier()).board

    with pytest.raises(solderrel.InputError, match="thickness"):
        solderrel.predict(table | {"board": {"thickness": object()}})


def test_conditions_in_a_list_add_up(carrier):
    conditions = ["0..60 C, 1/day", "20..40 C, 5/day"]
    first, second, both = (
        solderrel.predict(carrier(), env=env).parts[0].characteristic_years
        for env in (*conditions, conditions)
    )
    assert 1 / both == pytest.approx(1 / first + 1 / second)


def test_a_log_of_arrays_is_read_as_its_file_is(carrier, tmp_path):
    hours = np.arange(24 * 20.0)
    celsius = np.round(30 + 20 * np.sin(2 * math.pi * hours / 24), 3)
    with (tmp_path / "log.csv").open("w", newline="") as file:
        rows = zip(hours.tolist(), celsius.tolist(), strict=True)
        csv.writer(file).writerows([("time (h)", "temperature (C)"), *rows])
    elapsed = hours.astype("timedelta64[h]")
    expected = solderrel.predict(carrier(), log=tmp_path / "log.csv").board.years_to_target

    for keywords in (
        {"log": (hours, celsius), "time_unit": "h"},
        {"log": (np.datetime64("2026-03-01") + elapsed, list(celsius))},
        {"log": (elapsed, celsius * 1.8 + 32), "unit": "F"},
        {"log": {"time (min)": 60 * hours, "board (K)": celsius + 273.15}},
        {"log": celsius, "interval": "1 h"},
    ):
        result = solderrel.predict(carrier(), **keywords)
        assert result.board.years_to_target == pytest.approx(expected, rel=1e-3), keywords.keys()


def test_lives_may_be_given_as_columns():
    """With the shape known, eta is the root of the sum of powers over the failures."""
    cycles = np.array([900.0, 1250.0, 1400.0, 2000.0])
    status = ["failed", "failed", "failed", "survived"]
    (group,) = solderrel.fit({"cycles": cycles, "status": status}, beta=4).groups

    assert group.eta == pytest.approx((np.sum(cycles**4) / 3) ** 0.25)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"max_failed": "1"}, r'max_failed: .*"1 %"'),
        ({"years": [5, 10]}, "years: takes one value"),
        ({"column": "T1"}, "Add log"),
        ({"log": ([1, 2, 3], [20, 30])}, "differ in length"),
    ],
)
def test_bad_input_is_an_input_error_that_names_the_keyword(carrier, keywords, message):
    with pytest.raises(solderrel.InputError, match=message):
        solderrel.predict(solderrel.load_assembly(carrier()), **keywords)


def test_a_keyword_is_checked_as_its_option_is(carrier):
    with pytest.raises(TypeError, match="yeras"):
        solderrel.predict(carrier(), yeras=10)
    with pytest.raises(solderrel.InputError, match="top: "):
        solderrel.advise(carrier(), top=-1)
    with pytest.raises(solderrel.InputError, match="vary: is missing"):
        solderrel.sweep(carrier())


ONE_CHIP = {"part": [{"ref": "R1", "package": "2512"}]}


def test_rises_may_be_a_dictionary():
    heated = {"part": [{**ONE_CHIP["part"][0], "temperature_rise": "40 K"}]}
    given = solderrel.predict(ONE_CHIP, env="TC3", temperature_rises={"R1": 40})
    assert given.board == solderrel.predict(heated, env="TC3").board


@pytest.mark.parametrize(
    ("assembly", "options", "message"),
    [
        ([ONE_CHIP], {}, "of the type list"),
        (ONE_CHIP, {"variant": "Full"}, "means nothing without file"),
        (ONE_CHIP, {"conservative": "no"}, "True or False"),
        (ONE_CHIP, {"profile": {"cold": "0 C"}}, "not a dictionary"),
    ],
)
def test_an_argument_of_the_wrong_sort_is_named(assembly, options, message):
    with pytest.raises(solderrel.InputError, match=message):
        solderrel.predict(assembly, env="TC3", **options)
