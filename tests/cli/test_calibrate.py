import math
import tomllib

import numpy as np
import pytest
from scipy import optimize, stats

PSI_IN_MPA = 0.006894757293
CHAMBER = """
[[load]]
name = "chamber"
cold = "-55 C"
hot = "100 C"
hot_dwell = "15 min"
ramp = "15 min"
per_day = 24
"""


def table(header, rows):
    return header + "\n" + "".join(",".join(map(str, row)) + "\n" for row in rows)


def darveaux_life(energy, pad, k=(30000, -1.4, 2e-6, 0.9)):
    psi = energy / PSI_IN_MPA
    return k[0] * psi ** k[1] + pad / 25.4 / (k[2] * psi ** k[3])


def landzberg_life(cold, hot, per_day):
    return 4e4 * (hot - cold) ** -2.3 * per_day**0.2 * math.exp(1800 / (hot + 273.15))


CYCLES = [(-40, 125, 24), (0, 100, 24), (0, 100, 96), (-55, 60, 48), (60, 125, 12)]
LANDZBERG = table("cold (C),hot (C),per_day,cycles", [(*c, landzberg_life(*c)) for c in CYCLES])
DESIGNS = [(energy, pad) for energy in (0.05, 0.15, 0.5, 1.2) for pad in (0.25, 0.7)]
DARVEAUX = table(
    "energy (MPa),pad_diameter (mm),cycles", [(*d, darveaux_life(*d)) for d in DESIGNS]
)


@pytest.fixture
def fitted(run, write):
    def invoke(text, *options, name="own.csv"):
        result = run("calibrate", write(name, text), *options, "--format", "json")
        assert result.code == 0, result.err
        return result.json

    return invoke


@pytest.fixture
def library(run, write, tmp_path):
    def invoke(text, *options, name="own.csv"):
        result = run("calibrate", write(name, text), *options, "--output", tmp_path / "lab.toml")
        assert result.code == 0, result.err
        return tmp_path / "lab.toml"

    return invoke


@pytest.fixture
def predicted(run, write):
    """Each part's cycles in the chamber, and the text of its inputs and warnings."""

    def invoke(parts, *options, solder="SnPb"):
        path = write("board.toml", f'solder = "{solder}"\n{CHAMBER}{parts}')
        result = run("predict", path, *options, "--format", "json")
        assert result.code == 0, result.text
        found = {part["ref"]: part for part in result.json["assemblies"][0]["parts"]}
        return {ref: part["loads"][0]["characteristic_cycles"] for ref, part in found.items()}, str(
            found
        )

    return invoke


def values(fit):
    return {constant["name"]: constant["value"] for constant in fit["constants"]}


def part(ref, **keys):
    return f'\n[[part]]\nref = "{ref}"\n' + "".join(
        f"{key} = {text}\n" for key, text in keys.items()
    )


BGA = part(
    "U1",
    family='"ceramic-bga"',
    model='"darveaux"',
    fe='{ energy = "0.3 MPa" }',
    joint='{ pad_diameter = "0.5 mm" }',
)


def test_a_power_law_reaches_predict_and_is_named_there(library, predicted):
    path = library(
        table("energy (MPa),cycles", [(1, 4000), (4, 1000), (16, 250)]), "--solder", "SAC305"
    )
    chip = part("U1", family='"wlcsp"', model='"hsieh-wlcsp"', fe='{ energy = "2 MPa" }')

    lives, origins = predicted(chip, "--library", path, solder="SAC305")

    assert lives == {"U1": pytest.approx(2000)}
    assert "own.csv" in origins
    assert "lab.toml" in origins


def test_one_tested_design_carries_to_another_by_a_given_exponent(library, predicted):
    path = library("creep_strain,cycles\n0.1,900", "--fix", "exponent=0.6591")
    chip = part("U1", family='"wlcsp"', model='"hsieh-wlcsp"', fe="{ creep_strain = 0.05 }")

    lives, _ = predicted(chip, "--library", path, solder="SAC305")

    assert lives == {"U1": pytest.approx(900 * 2**0.6591)}


def test_four_constants_are_recovered_and_reach_predict(fitted, library, predicted):
    lives, origins = predicted(BGA, "--library", library(DARVEAUX, "--method", "all"))

    found = values(fitted(DARVEAUX, "--method", "all"))
    assert found == pytest.approx({"k1": 30000, "k2": -1.4, "k3": 2e-6, "k4": 0.9}, rel=1e-6)
    assert lives == {"U1": pytest.approx(darveaux_life(0.3, 0.5), rel=1e-6)}
    assert "own.csv" in origins


@pytest.mark.parametrize("start", ["yang-2022", "darveaux-2000-25um"])
def test_a_set_scaled_to_one_test_predicts_that_test(library, predicted, start):
    path = library("energy (MPa),pad (mm),cycles\n0.3,0.5,2500", "--constants", start)

    assert predicted(BGA, "--library", path)[0] == {"U1": pytest.approx(2500)}


def test_lives_as_a_set_predicts_them_need_no_scale(fitted, predicted):
    """Darveaux's own sets are of one joint, so the part's share must be carried over."""
    lives, _ = predicted(BGA + 'constants = "darveaux-2000-25um"')
    text = f"energy (MPa),pad (mm),cycles\n0.3,0.5,{lives['U1']}"

    assert values(fitted(text, "--constants", "darveaux-2000-25um"))["scale"] == pytest.approx(1)


def test_a_power_laws_bounds_and_range_agree_with_scipys_line(fitted):
    energy, lives = np.array([1, 2, 3, 9]), np.array([4000, 2300, 1300, 520])
    line, t = stats.linregress(np.log(energy), np.log(lives)), stats.t.ppf(0.95, 2)
    spread = np.log(energy) - np.log(energy).mean()
    farthest = line.stderr * np.sqrt(1.25 * (spread @ spread) + spread[-1] ** 2)

    fit = fitted(table("energy (MPa),cycles", zip(energy, lives, strict=True)))

    sides = np.array([-t, t])
    assert fit["constants"][1]["bounds"] == pytest.approx(-line.slope + sides * line.stderr)
    factors = fit["library"]["own"]["range_factors"]
    assert factors == pytest.approx(np.exp(sides * farthest), rel=5e-3)


def test_crack_lengths_give_back_the_constants_that_made_them(fitted):
    rows = []
    for energy in (0.1, 0.25, 0.6):
        rows += [(energy, darveaux_life(energy, length), length, 0.5) for length in (0.1, 0.2, 0.4)]
        # A section before the crack starts, and one long after it has crossed the pad.
        rows += [(energy, 1, 0, 0.5), (energy, 99_000, 0.5, 0.5)]

    fit = fitted(table("energy_MPa,cycles,crack_length_mm,pad_diameter_mm", rows))

    assert fit["rows"][0]["fitted"] == pytest.approx(darveaux_life(0.1, 0.4))
    assert values(fit) == pytest.approx({"k1": 30000, "k2": -1.4, "k3": 2e-6, "k4": 0.9}, rel=1e-6)


def test_the_errors_of_the_two_factors_agree_with_scipys_curve_fit(fitted):
    energy, pad = np.transpose(DESIGNS)
    lives = darveaux_life(energy, pad, (20000, -0.9789, 4e-6, 0.8111))
    lives *= np.random.default_rng(1).lognormal(0, 0.05, len(lives))

    def law(rows, k1, k3):
        return darveaux_life(*rows, (k1, -0.9789, k3, 0.8111))

    def solve(rows):
        return optimize.curve_fit(
            law, (energy[rows], pad[rows]), lives[rows], (2e4, 4e-6), lives[rows]
        )

    best, covariance = solve(slice(None))
    text = table("energy (MPa),pad (mm),cycles", zip(energy, pad, lives, strict=True))
    fit = fitted(text, "--method", "factors")

    k1, _, k3, _ = fit["constants"]
    assert [k1["value"], k3["value"]] == pytest.approx(best, rel=1e-5)
    errors = [k1["standard_error"], k3["standard_error"]]
    assert errors == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-3)
    without_first = law(DESIGNS[0], *solve(slice(1, None))[0])
    assert fit["rows"][0]["left_out"] == pytest.approx(without_first, rel=1e-5)


def test_a_surrogate_reaches_predict_for_its_own_cycle_alone(library, predicted, run, write):
    sizes = [(1, 20), (1, 30), (1.27, 20), (1.27, 35)]
    text = table("pitch (mm),body (mm),energy (MPa)", [(p, b, 0.01 * p**2 * b) for p, b in sizes])
    path = library(text, "--condition", "-55..100 C, 24/day", "--solder", "SnPb")
    bga = part(
        "U1",
        family='"ceramic-bga"',
        model='"yang-cbga"',
        pitch='"1.1 mm"',
        body='"25 mm"',
        joint='{ ball_diameter = "0.7 mm", pad_diameter = "0.6 mm" }',
    )

    lives, origins = predicted(bga, "--library", path)
    elsewhere = run(
        "predict",
        write("b.toml", f'solder = "SnPb"\n{bga}'),
        "--library",
        path,
        "--env",
        "0..100 C, 24/day",
    )

    expected = darveaux_life(0.01 * 1.1**2 * 25, 0.6, (17400, -0.9789, 1.112e-5, 0.8111))
    assert lives == {"U1": pytest.approx(expected, rel=1e-6)}
    assert "own.csv" in origins
    assert elsewhere.code == 3


def test_a_surrogate_takes_any_predictor_but_then_has_no_library(fitted, run, write):
    text = table("dwell,energy (MPa)", [(dwell, 0.2 * dwell**0.25) for dwell in (5, 15, 60)])
    options = ("--column", "dwell=dwell")

    assert values(fitted(text, *options)) == pytest.approx({"factor": 0.2, "dwell": 0.25})
    assert run("calibrate", write("a.csv", text), *options, "--format", "toml").code == 2


def test_norris_landzberg_constants_reach_accel_and_are_named_there(library, run):
    path = library(LANDZBERG, "--name", "our-bga", "--solder", "SAC305")

    conditions = ("--test", "-40..125 C, 24/day", "--field", "25..65 C, 2/day")
    result = run("accel", *conditions, "--library", path, "--format", "json")

    (own,) = (factor for factor in result.json["factors"] if factor["model"] == "our-bga")
    expected = landzberg_life(25, 65, 2) / landzberg_life(-40, 125, 24)
    assert own["cycles_factor"] == pytest.approx(expected, rel=1e-6)
    assert "own.csv" in str(own)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("cold (F),hot (F),per_day,cycles", lambda c, h, f: (1.8 * c + 32, 1.8 * h + 32, f)),
        ("Range (F),Peak (K),frequency,eta", lambda c, h, f: (1.8 * (h - c), h + 273.15, f / 24)),
        ("t_min_c,t_max_c,cycle_min,life_cycles", lambda c, h, f: (c, h, 1440 / f)),
        ("cold,hot,period,cycles", lambda c, h, f: (f"{c} °C", f"{h} C", f"{24 / f} h")),
    ],
)
def test_every_spelling_of_the_cycles_gives_the_same_constants(fitted, header, row):
    fit = fitted(table(header, [(*row(*cycle), landzberg_life(*cycle)) for cycle in CYCLES]))

    assert list(values(fit).values()) == pytest.approx([2.3, 0.2, 1800])


def test_designs_share_the_constants_and_keep_their_own_lives(fitted):
    rows = [("A", *cycle, landzberg_life(*cycle)) for cycle in CYCLES[:3]]
    rows += [("B", *cycle, 7 * landzberg_life(*cycle)) for cycle in CYCLES[1:]]

    fit = fitted(table("design,cold (C),hot (C),per_day,cycles", rows))

    assert list(values(fit).values()) == pytest.approx([2.3, 0.2, 1800])


def test_a_scale_factor_reaches_only_the_tested_model_family_and_solder(fitted, library, predicted):
    def chips(*measured):
        sizes = zip(("2512", "2010", "1206"), measured, strict=True)
        return "".join(
            part(size, package=f'"{size}"', model='"srs"', measured_cycles=n) for size, n in sizes
        )

    others = part(
        "U1", family='"lccc"', body='"12 mm"', pitch='"1.27 mm"', joints=28, model='"srs"'
    )
    others += part("R9", package='"2512"', model='"engelmaier"')
    before, _ = predicted(chips(1, 1, 1) + others)
    ratios = {"2512": 1.0, "2010": 2.0, "1206": 4.0}
    tested = f'solder = "SnPb"\n{CHAMBER}' + chips(*(before[ref] * ratios[ref] for ref in ratios))

    path = library(tested, name="tested.toml")
    after, origins = predicted(chips(1, 1, 1) + others, "--library", path)
    again = fitted(tested, "--library", path, name="tested.toml")

    assert {ref: after[ref] / before[ref] for ref in before} == pytest.approx(
        dict.fromkeys(ratios, 2) | {"U1": 1, "R9": 1}
    )
    assert "tested.toml" in origins
    assert tomllib.loads(path.read_text())["constants"]["tested"]["solder"] == "SnPb"
    margin = stats.t.ppf(0.95, 2) * math.log(2) / math.sqrt(3)
    assert again["constants"][0]["bounds"] == pytest.approx(2 * np.exp([-margin, margin]))
    assert again["leave_one_out"]["worst"] == pytest.approx(math.sqrt(8) - 1)


def test_a_table_of_tests_scales_the_default_model_to_their_geometric_mean(
    fitted, library, predicted
):
    header = "id,family,package,alloy,t_min_c,t_max_c,dwell_min,ramp_min,life_cycles,life_kind"
    tests = [("a", 500, "eta"), ("b", 2000, "eta"), ("c", 9000, "no_failure"), ("d", "x", "eta")]
    text = table(header, [(n, "chip", 2512, "SnPb", -55, 100, 15, 15, *rest) for n, *rest in tests])

    vendor = '{ condition = "0..100 C, 24/day", characteristic_cycles = 3000 }'
    anchored = part("R1", package='"2512"', test=vendor)

    lives, origins = predicted(part("R1", package='"2512"'), "--library", library(text))

    assert lives == {"R1": pytest.approx(1000)}
    assert "own.csv" in origins
    assert "own.csv" not in predicted(anchored, "--library", library(text))[1]
    assert {row["id"] for row in fitted(text)["skipped"]} == {"c", "d"}
    assert "d was not used" in library(text).read_text()


def test_two_rows_give_a_law_but_no_bounds(fitted):
    fit = fitted("energy (psi),cycles\n100,800\n150,500")

    assert (fit["r_squared"], fit["leave_one_out"], fit["constants"][1]["bounds"]) == (None,) * 3
    assert {"unchecked", "narrow-range"} <= {each["code"] for each in fit["warnings"]}


def one_cold_end(hot):
    return 0, hot, 24 + hot % 7, landzberg_life(0, hot, 24 + hot % 7)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("energy (MPa),cycles\n1,900", (), "--fix exponent=VALUE"),
        ("energy (MPa),cycles\n1,900\n2,1800\n4,3500", (), "more damage gives a longer life"),
        ("energy (MPa),cycles\n1,900\n2,2000\n3,500\n4,1100", (), "not determined"),
        ("energy,cycles\n1,900\n2,500", (), 'like "energy (MPa)"'),
        ("energy (mm),cycles\n1,900\n2,500", (), "not a unit of stress"),
        ("energy (MPa),cycles\n1,900\n0,500", (), 'line 3, column "energy (MPa)"'),
        ("creep_strain,cycles\n7,900\n12,500", (), "not plausible"),
        ("energy (MPa),cycles,status\n1,900,survived\n2,500,failed", (), "is no life"),
        ("energy (MPa),cycles,life_kind\n1,900,eta\n2,500,single", (), "eta in every row"),
        ("energy (MPa),cycles\n1,900\n2,500", ("--method", "all"), "--method has no meaning"),
        ("energy (MPa),cycles\n1,900\n2,500", ("--fix", "exponnet=1"), 'mean "exponent"'),
        ("energy (MPa),cycles\n1,900\n1.01,500", (), "unusable fit"),
        (
            "family,alloy,t_min_c,t_max_c,life_cycles,life_kind\nqfn,SnPb,0,100,900,no_failure",
            (),
            "no failed test",
        ),
        ("a,b\n1,2\n3,4", (), "no columns that fit a law"),
        (
            "energy (MPa),pad (mm),cycles\n.1,.5,900\n.2,.5,400",
            ("--method", "factors"),
            "3 are needed",
        ),
        (
            "energy (MPa),pad (mm),cycles\n.1,.5,9000\n.2,.5,2000\n.4,.5,500",
            ("--method", "factors"),
            "drives the crack growth term to zero",
        ),
        (DARVEAUX.replace(",0.25,", ",0.7,"), ("--method", "all"), "one pad_diameter only"),
        (DARVEAUX, ("--constants", "hsieh-energy"), "no Darveaux constants"),
        (
            table(
                "pitch (mm),ball (mm),energy (MPa)", [(p, p / 2, p) for p in (0.5, 0.8, 1, 1.27)]
            ),
            (),
            "pitch and ball_diameter change together",
        ),
        (
            table("cold (C),hot (C),per_day,cycles", map(one_cold_end, (80, 90, 100, 110, 125))),
            (),
            "the swing and the hot end change together",
        ),
        (
            table("cold (C),hot (C),per_day,cycles", [(c, h, 24, 900) for c, h, _ in CYCLES]),
            (),
            "--fix frequency_exponent=VALUE",
        ),
        (LANDZBERG.replace("-40,125", "125,-40"), (), "hot is not above cold"),
        ("\n".join(LANDZBERG.split("\n")[:4]), (), "too few rows"),
    ],
)
def test_a_fit_that_the_data_cannot_determine_is_refused(run, write, text, options, message):
    path = write("own.csv", text)

    result = run("calibrate", path, *options, "--output", path.with_name("lab.toml"))

    assert result.code == 2
    assert message in result.text
    assert not path.with_name("lab.toml").exists()


def test_fixing_two_constants_leaves_two_tests_enough(fitted):
    fixed = ("--fix", "frequency_exponent=0.2", "--fix", "activation_temperature=1800 K")

    fit = fitted("\n".join(LANDZBERG.split("\n")[:3]), *fixed)

    assert values(fit)["range_exponent"] == pytest.approx(2.3)


def test_a_factor_from_resistors_leaves_capacitors_alone(run, root, tmp_path):
    ours, card = tmp_path / "ours.toml", tmp_path / "card.toml"
    run("calibrate", root / "examples/calibrate/resistors.toml", "--output", ours)
    card.write_text(
        'format = 1\n[[part]]\nref = "R1"\npackage = "1206"\n'
        '[[part]]\nref = "C1"\npackage = "1206"\nchip_type = "capacitor"\n'
    )

    result = run("predict", card, "--env", "TC3", "--library", ours, "--format", "json")

    parts = result.json["assemblies"][0]["parts"]
    assert {part["ref"]: "life_factor" in part["inputs"] for part in parts} == {
        "R1": True,
        "C1": False,
    }


@pytest.mark.parametrize(
    ("command", "option", "more"), [("accel", "--field", ()), ("qualify", "--env", ("--years", 5))]
)
def test_fitted_acceleration_constants_warn_beyond_their_tests(
    run, root, tmp_path, command, option, more
):
    ours = tmp_path / "ours.toml"
    run("calibrate", root / "examples/calibrate/twelve-cycles.csv", "--name", "ours", "-o", ours)

    def text(test, field):
        return run(command, "--test", test, option, field, "--library", ours, *more).text

    beyond = text("-25..130 C, 24/day", "20..60 C, 1/day")
    assert "ours was fitted on swings of 50 to 160 K, and is extrapolated to 40 K" in beyond
    assert "hot ends of 30 to 120 C, and is extrapolated to 130 C" in beyond
    assert "extrapolated" not in text("-40..120 C, 24/day", "10..60 C, 1/day")
