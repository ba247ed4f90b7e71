import csv
import io
import math
import subprocess
import sys

import pytest
from results import codes

TELECOM = ("--env", "installed-telecom")
BGA = ("--family", "plastic-bga", "--characteristic-cycles", 1000)
PART = """
[[part]]
ref = "U1"
family = "plastic-bga"
body = "17 mm"
pitch = "1 mm"
joints = 256
test = { condition = "TC3", characteristic_cycles = 1000 }
"""
HEAD = 'format = 1\n[board]\nthickness = "2.35 mm"\n'


@pytest.fixture
def row(run):
    return lambda *options: run("iFIT", *options, "--format", "json").json["rows"][0]


@pytest.fixture
def board(run, tmp_path):
    def of(text, *options):
        (tmp_path / "card.toml").write_text(text, "utf-8")
        return run("iFIT", tmp_path / "card.toml", *(options or (*TELECOM, "--format", "json")))

    return of


@pytest.mark.parametrize("name", ["iFIT", "ifit"])
def test_the_table_needs_no_file_and_fits_80_columns(run, name):
    result = run(name, *TELECOM)

    assert result.code == 0
    assert "plastic-bga 1000 10.3 40.2 1,090 13,800 40,200 58.6 %" in result.text
    assert "cu-leaded 1000 366 1.70 5.11 11.9 17.0 0.075 %" in result.text
    assert "never been checked against field returns" in result.text
    assert max(map(len, result.out.splitlines())) <= 80


def test_csv_holds_all_30_rows_with_the_fractions_of_each_year(run):
    rows = list(csv.DictReader(io.StringIO(run("iFIT", *TELECOM, "--format", "csv").out)))

    assert len(rows) == 30
    assert float(rows[3]["hazard_fit_1y"]) == pytest.approx(40.228, abs=1e-3)
    assert float(rows[3]["fraction_failed_10y"]) == pytest.approx(0.5856, abs=1e-4)


def test_it_starts_without_scipy_or_matplotlib():
    program = (
        "import sys; from solderrel.cli.app import run; run(['iFIT', '--env', "
        "'installed-telecom']);"
        "sys.exit('scipy' in sys.modules or 'matplotlib' in sys.modules)"
    )

    result = subprocess.run([sys.executable, "-c", program], capture_output=True, check=False)

    assert result.returncode == 0
    assert b"plastic-bga" in result.stdout


def test_the_factors_multiply_to_the_life(row):
    found = row(*BGA, "--env", "desktop-pc", "--extra", "40..50 C, 12/day", "--test", "TC1",
                "--test-board-thickness", "0.8 mm", "--board-thickness", "3.2 mm")  # fmt: skip

    chain, life = found["chain"], found["characteristic_years"]
    severity = chain["test_cycle_severity"] * chain["test_board_severity"]
    factors = chain["environment_factor"] * chain["design_factor"] * chain["board_factor"]
    assert 1000 * severity == pytest.approx(chain["reference_cycles"])
    assert chain["reference_years"] * factors == pytest.approx(life)
    assert chain["cycles_factor"] == pytest.approx(life * 365 * 14 / 1000)
    assert chain["time_factor"] == pytest.approx(life * 365 / (1000 / 48))
    assert chain["test_board_severity"] == pytest.approx((0.8 / 2.35) ** (1 / 6))
    assert chain["board_factor"] == pytest.approx((2.35 / 3.2) ** (1 / 6))
    assert "board-thickness" in codes(found)


def test_the_mean_rate_leaves_as_many_survivors(row):
    found = row(*BGA, *TELECOM, "--years", 5)

    assert found["mean_fit"] == pytest.approx((5 / 10.3218) ** 4 / 5 * 114_155, rel=1e-4)
    assert math.exp(-5 * 8760 / found["mtbf_hours"]) == pytest.approx(
        1 - found["fraction_failed"][-1]
    )
    assert found["b1_years"] == pytest.approx(0.31662 * 10.3218, rel=1e-4)


def test_the_range_moves_the_life_by_its_factors(row):
    found = row(*BGA, *TELECOM)

    low, high = found["range_factors"].values()
    assert low < 1 < high
    assert found["mean_fit_range"] == pytest.approx(
        {"low": found["mean_fit"] / high**4, "high": found["mean_fit"] / low**4}
    )


def test_beta_changes_the_statistics_and_not_the_life(row):
    found = row(*BGA, *TELECOM, "--beta", 8)

    assert found["characteristic_years"] == pytest.approx(10.3218, abs=1e-4)
    assert found["fraction_failed"][2] == pytest.approx((3 / 10.3218) ** 8, rel=1e-3)


@pytest.mark.parametrize(("family", "test"), [("qfn", "TC3"), ("gull-wing", "TC1")])
def test_a_field_like_the_test_gives_the_tested_life(row, family, test):
    found = row("--family", family, "--characteristic-cycles", 1000, "--test", test, "--env", test)

    assert found["chain"]["loads"][0]["characteristic_cycles"] == pytest.approx(1000)


def test_unequal_dwells_count_by_their_mean(row):
    found = row(*BGA, "--env", "17.5..62.5 C, 1/day, hot dwell 4 h, cold dwell 20 h")

    assert found["characteristic_years"] == pytest.approx(10.3218, abs=1e-4)


def test_a_single_sided_board_has_one_outer_foil(row):
    copper = 0.035 / 2.35
    severity = ((15 + 65 * copper) / 22.4681) ** 0.25 * ((16 + 2 * copper) / 16.2298) ** 2.5

    found = row(*BGA, *TELECOM, "--board-copper-layers", 1)

    assert found["chain"]["board_factor"] == pytest.approx(1 / severity, rel=1e-5)


def test_tin_lead_takes_its_own_constants(row):
    """By hand, from 2 eps_f = 0.299 ln(dT) - 0.816, and the exponents of the two cycles."""
    k, ductility = 1.095957, lambda swing: 0.299 * math.log(swing) - 0.816
    damage = ductility(165) * (2000 / k) ** -0.411492 * 45 / 165
    years = k / 2 * (damage / ductility(45)) ** (-1 / 0.458945) / 365

    found = row(*BGA, *TELECOM, "--solder", "SnPb")

    assert found["characteristic_years"] == pytest.approx(years, rel=1e-4)


def test_a_gentler_cycle_never_shortens_a_tin_lead_life(row):
    rows = [
        row(*BGA, "--solder", "SnPb", "--env", f"{45 - swing / 2}..{45 + swing / 2} C, 1/day")
        for swing in (60, 42, 30, 16, 5)
    ]

    lives = [each["characteristic_years"] for each in rows]
    assert lives == sorted(lives)
    assert {"ductility-held", "pessimistic"} <= codes(rows[-1])


def test_cycles_spent_once_use_up_their_share_of_the_life(row, tmp_path):
    burn_in = tmp_path / "burn-in.toml"
    burn_in.write_text(
        'format = 1\n[[load]]\ncold = "-40 C"\nhot = "125 C"\nhot_dwell = "15 min"\ncount = 250'
    )

    found = row(*BGA, *TELECOM, "--extra", burn_in)

    assert found["characteristic_years"] == pytest.approx(0.75 * 10.3218, rel=1e-4)


def test_a_first_failure_is_never_taken_for_eta(run):
    options = (*TELECOM, "--family", "qfn", "--first-failure-cycles", 1000, "--samples", 32)

    (found,) = run("iFIT", *options, "--format", "json").json["rows"]
    text = run("iFIT", *options).text

    assert found["is_bound"]
    assert found["test_cycles"] == pytest.approx(1000 * (32 / math.log(10)) ** (1 / 8))
    assert "beta 8, assumed" in text
    assert "The result is a bound" in text
    assert "give --test-board-thickness and --board-thickness" in text


def test_a_recalled_environment_is_labelled(run):
    assert "recalled, not verified" in run("iFIT", "--env", "ipc-under-bonnet").text


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ((), "Add --env installed-telecom"),
        ((*TELECOM, "--survived-cycles", 1000), "Add --samples"),
        ((*TELECOM, *BGA, "--survived-cycles", 1000), "exclude each other"),
        ((*TELECOM, "--samples", 32), "--samples needs a test result"),
        ((*TELECOM, "--solder", "SAC105"), "no constants"),
        ((*TELECOM, "--board-thickness", "1.6"), "--board-thickness: 1.6 has no unit"),
        ((*TELECOM, "--max-failed", "1 %"), "solderrel qualify"),
        ((*TELECOM, "--test", "ipc-industrial"), "A test has one cycle"),
        ((*TELECOM, "--test", "20..20 C, 24/day"), "no temperature swing"),
        (("--env", "20..20 C, 1/day"), "no repeating temperature swing"),
        (("--env", "20..220 C, 1/day"), "melts at 217 C"),
        (("card.toml", "--family", "qfn"), "cannot be used with a file"),
    ],
)
def test_bad_input_is_refused_with_its_remedy(run, options, message):
    result = run("iFIT", *options)

    assert (result.code, result.out) == (2, "")
    assert message in result.text


def test_a_file_sums_its_parts(board):
    second = PART.replace("U1", "U2").replace("plastic-bga", "ceramic-bga")

    result = board(f"{HEAD}{PART}quantity = 3\n{second}intrinsic_fit = 20").json

    first, second = result["rows"]
    assert result["environment"] == "installed-telecom"
    assert [first["hazard_fit"][0], second["hazard_fit"][0]] == pytest.approx(
        [40.2, 34.9], abs=0.05
    )
    assert result["board"]["hazard_fit"][0] == pytest.approx(3 * 40.228 + 34.9, abs=0.05)
    assert first["board_share"] + second["board_share"] == pytest.approx(1)


def test_a_file_gives_what_the_options_give(board, row):
    tested = PART.replace("1000 }", '1000, board_thickness = "0.8 mm", board_copper_layers = 4 }')

    (found,) = board(f"{HEAD}copper_layers = 14{tested}").json["rows"]

    expected = row(*BGA, *TELECOM, "--test-board-thickness", "0.8 mm",
                   "--test-board-copper-layers", 4, "--board-copper-layers", 14)  # fmt: skip
    assert found["characteristic_years"] == pytest.approx(expected["characteristic_years"])


def test_a_test_on_another_laminate_is_carried_by_the_board_factor(board, tmp_path):
    library = tmp_path / "boards.toml"
    library.write_text(
        'format = 1\n[material.coupon]\nsource = "ours"\nmodulus = "20 GPa"\npoisson = 0.2\n'
        'cte = "15 ppm/K"'
    )
    part = PART.replace("1000 }", '1000, board_material = "coupon" }')
    product = f'{HEAD}cte = "18 ppm/K"\nmodulus = "25 GPa"'
    options = (*TELECOM, "--library", library, "--format", "json")

    (found,) = board(product + part, *options).json["rows"]
    (matched,) = board(f'{product}{part}cte = "16 ppm/K"', *options).json["rows"]

    carried = found["chain"]["test_board_severity"] * found["chain"]["board_factor"]
    assert carried == pytest.approx((20 / 25) ** 0.25 * (15 / 18) ** 2.5)
    assert "board-expansion" in codes(found)
    assert matched["chain"] is None


@pytest.mark.parametrize(
    "part",
    [
        PART.partition("test =")[0],
        f"{PART}mirrored = true",
        f'{PART}temperature_rise = "20 K"',
        PART.replace("1000 }", '1000, solder = "SnPb" }'),
        PART.replace("plastic-bga", "gull-wing").replace("256", "64") + 'lead_frame = "alloy-42"',
    ],
)
def test_a_part_beyond_the_chain_takes_the_life_of_predict(board, run, tmp_path, part):
    (found,) = board(HEAD + part).json["rows"]

    predicted = run("predict", tmp_path / "card.toml", *TELECOM, "--format", "json").json
    assert found["chain"] is None
    assert "no-chain" in codes(found)
    assert found["characteristic_years"] == pytest.approx(
        predicted["assemblies"][0]["parts"][0]["characteristic_years"]
    )


def test_the_exit_code_is_the_verdict(board):
    unassessed = '[[part]]\nref = "U2"\nfamily = "qfn"\n'

    assert board(HEAD + PART, *TELECOM, "--years", 2).code == 0
    assert board(HEAD + PART, *TELECOM, "--years", 12).code == 1
    incomplete = board(HEAD + PART + unassessed, *TELECOM, "--years", 2)
    assert incomplete.code == 3
    assert "missing from the sum - U2" in incomplete.text


@pytest.mark.parametrize("options", [TELECOM, (*TELECOM, *BGA)])
def test_it_draws(run, tmp_path, options):
    run("iFIT", *options, "--plot", tmp_path / "rates.svg")

    assert "Years in service" in (tmp_path / "rates.svg").read_text("utf-8")
