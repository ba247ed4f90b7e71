"""SRS from an assembly file. Expected values are those of tests/published/data/clech-*.csv."""

import math
import tomllib

import pytest

from solderrel.units import INCH, MM, MPA, POUND_FORCE, PSI

PSI_PER_MPA = MPA / PSI
POUNDS_AN_INCH = POUND_FORCE / INCH * MM
CYCLE = {"cold": "0 C", "hot": "100 C", "hot_dwell": "15 min", "per_day": 1}
LCCC = {
    "family": "lccc",
    "model": "srs",
    "neutral_distance": "9 mm",
    "cte": "6.4 ppm/K",
    "joint": {"height": "0.28 mm", "area": "0.2 mm2"},
}


@pytest.fixture
def example(parts_of):
    return lambda name: parts_of(f"examples/srs/{name}.toml")


@pytest.fixture
def varied(one_part, root):
    """Predict a part of an example with some keys changed; None removes a key."""

    def predict(name, number=0, **changes):
        document = tomllib.loads((root / f"examples/srs/{name}.toml").read_text("utf-8"))
        part = document["part"][number] | {"ref": None} | changes
        kept = {key: value for key, value in part.items() if value is not None}
        return one_part(kept, document["load"], board=document["board"])

    return predict


def pounds(part):
    return part.details["stiffness_n_per_mm"] / POUNDS_AN_INCH


def reference_loop(one_part, row, cold_flow):
    part = {
        "family": "lccc",
        "model": "srs",
        "neutral_distance": f"{row['LD_in']} in",
        "cte": f"{row['cte_part_ppm']} ppm/K",
        "stiffness": f"{row['K_lbf_per_in']} lbf/in",
        "critical_joints": row["k"],
        "beta": row["beta"],
        "srs": {"cold_flow": cold_flow, "beta": row["beta"]},
        "joint": {"height": f"{row['hs_in']} in", "area": f"{row['A_in2']} in2"},
        "local": {
            "modulus": f"{row['EL_psi']} psi",
            "thickness": f"{row['hL_in']} in",
            "cte": f"{row['cte_local_ppm']} ppm/K",
        },
    }
    load = {
        "cold": f"{row['Tcold_C']} C",
        "hot": f"{row['Thot_C']} C",
        "hot_dwell": f"{row['dwell_hot_min']} min",
        "cold_dwell": f"{row['dwell_cold_min']} min",
        "per_day": 1,
    }
    board = {
        "cte": f"{row['cte_board_ppm']} ppm/K",
        "modulus": f"{row['Eb_psi']} psi",
        "thickness": f"{row['hb_in']} in",
    }
    return one_part(part, load, board=board)


@pytest.mark.parametrize("case", range(24))
def test_the_reference_loops(one_part, published, case):
    row = published("clech-loops.csv")[case]
    columns = {
        "strain_span": "gamma_max",
        "slope_mpa": "kappa_psi",
        "hot_stress_mpa": "tau_B_psi",
        "hot_relaxed_mpa": "tau_C_psi",
        "cold_stress_mpa": "tau_E_psi",
        "cold_relaxed_mpa": "tau_F_psi",
        "inelastic_strain": "loop_width",
        "global_energy_mpa": "dW_global_psi",
        "local_energy_mpa": "dW_local_psi",
        "joint_cycles": "alpha_joint",
        "part_cycles": "alpha_comp",
    }

    printed, cold = (reference_loop(one_part, row, form) for form in ("hot", "cold"))

    found = {
        column: printed.details[key] * (PSI_PER_MPA if key.endswith("_mpa") else 1)
        for key, column in columns.items()
    }
    assert found == pytest.approx({column: row[column] for column in found}, rel=1e-5)
    assert printed.cycles == pytest.approx(row["alpha_comp"], rel=1e-5)
    assert cold.details["joint_cycles"] == pytest.approx(row["cold_alpha_joint"], rel=1e-5)


@pytest.mark.parametrize("pair", range(9))
def test_castellated_joints_add_two_stages(one_part, published, pair):
    under, fillet = published("clech-castellated.csv")[2 * pair : 2 * pair + 2]
    part = LCCC | {
        "neutral_distance": f"{under['LD_in']} in",
        "pitch": "50 mil",
        "thickness": f"{under['hc_in']} in",
        "modulus": "37e6 psi",
        "poisson": 0.3,
        "critical_joints": 1,
        "life_factor": 1.03,
        "joint": {"height": f"{under['hs_in']} in", "area": f"{under['A_in2']} in2"},
        "fillet": {"height": f"{fillet['hs_in']} in", "area": f"{fillet['A_in2']} in2"},
    }
    board = {"thickness": "62 mil", "modulus": "2.5e6 psi", "poisson": 0.28}

    found = one_part(
        part,
        CYCLE | {"cold": "-55 C", "hot_dwell": "45 min"},
        board=board | {"cte": f"{under['cte_board_ppm']} ppm/K"},
    )

    assert 1.03 * found.details["fillet_stage_cycles"] == pytest.approx(
        fillet["computed"], rel=1e-5
    )
    assert found.cycles == pytest.approx(under["computed"] + fillet["computed"], rel=1e-5)


@pytest.mark.parametrize("case", [0, 5, 9, 15, 16, 17, 18, 19])
def test_the_blind_predictions_of_both_published_models(one_part, published, case):
    row = published("clech-blind.csv")[case]
    part = {
        "family": "lccc",
        "neutral_distance": f"{row['LD_mm']} mm",
        "pitch": f"{row['P_mm']} mm",
        "thickness": f"{row['hc_mm']} mm",
        "modulus": f"{row['Ec_MPa']} MPa",
        "poisson": row["nu_c"],
        "cte": f"{row['cte_part_ppm']} ppm/K",
        "critical_joints": row["k"],
        "joint": {"height": f"{row['hs_mm']} mm", "area": f"{row['A_mm2']} mm2"},
        "engelmaier": {"factor": row["F_engelmaier"]},
    }
    board = {
        "thickness": f"{row['hb_mm']} mm",
        "modulus": f"{row['Eb_MPa']} MPa",
        "poisson": row["nu_b"],
        "cte": f"{row['cte_board_ppm']} ppm/K",
    }
    ends = {"cold": f"{row['Tcold_C']} C", "hot": f"{row['Thot_C']} C"}
    load = CYCLE | ends | {"hot_dwell": f"{row['dwell_min']} min"}

    srs = one_part(part | {"model": "srs", "srs": {"beta": row["beta"]}}, load, board=board)
    classic = one_part(part | {"model": "engelmaier"}, load, board=board)

    if row["metric"] == "N50":
        found = (srs.cycles * math.log(2) ** (1 / row["beta"]), classic.details["median_cycles"])
    else:
        found = (srs.cycles, classic.cycles)
    assert found == pytest.approx((row["computed_srs"], row["computed_engelmaier"]), rel=1e-4)


def test_the_castellated_example_fails_at_its_four_corners(example):
    joint = (65.51501 + 775.6395) / 1.03

    assert example("castellated")["U1"].cycles == pytest.approx(joint / 4 ** (1 / 8), rel=1e-5)


def test_the_tsop_example_fails_along_one_side(example):
    assert example("tsop")["U1"].cycles == pytest.approx(1349.382, rel=1e-5)


def test_the_mirrored_example(example):
    parts = example("mirrored")

    assert [pounds(parts[ref]) for ref in ("alone", "mirrored")] == pytest.approx(
        [2036.448, 6191.203], rel=1e-6
    )
    assert parts["mirrored"].cycles == pytest.approx(97.71959, rel=1e-4)


def test_the_discrete_example(example):
    part = example("discrete")["R1"]

    assert (pounds(part), part.cycles) == pytest.approx((36770.31, 2191.897), rel=2e-5)


def test_the_lead_shapes_example(example):
    parts = example("lead-shapes")

    assert (pounds(parts["QFP"]), pounds(parts["PLCC"])) == pytest.approx(
        (69.739, 265.39), rel=1e-4
    )
    assert parts["QFP"].cycles == pytest.approx(11140.49 * 8 ** (1 / 4 - 1 / 8), rel=1e-4)


def test_bends_taller_than_the_lead_are_refused(varied):
    part = varied("lead-shapes", lead={"height": "10 mil", "bend_radius": "8 mil"})

    assert "taller than lead.height" in part.reason


def test_a_full_array_fails_in_the_ring_under_the_dies_edge(example, varied):
    full = example("plastic-bga")["full"]

    assert full.json["inputs"]["critical_joints"]["value"] == 24
    assert full.json["inputs"]["cte"]["value"] == pytest.approx(4.478469, rel=1e-6)
    assert full.json["inputs"]["local.cte"]["value"] == pytest.approx(6.1206, rel=1e-2)
    assert (pounds(full), full.cycles) == pytest.approx((3903.011, 1341.565), rel=1e-3)
    assert pounds(varied("plastic-bga", srs={"bonded": True})) == pytest.approx(4650.835, rel=1e-3)


def test_a_perimeter_array_outlasts_a_full_one_as_the_paper_says(example):
    parts = example("plastic-bga")
    full, perimeter = parts["full"], parts["perimeter"]

    assert perimeter.details["critical_distance_mm"] > full.details["critical_distance_mm"]
    assert perimeter.details["local_energy_mpa"] < full.details["local_energy_mpa"] / 2
    assert perimeter.cycles > full.cycles


def test_a_perimeter_array_with_only_the_dies_layers_asks_for_the_others(varied):
    assert "assumed-geometry" in varied("plastic-bga", 1, outer_layers=None).codes


def test_the_micro_bga_example(example):
    part = example("micro-bga")["U1"]

    found = (part.json["inputs"]["cte"]["value"], pounds(part))
    assert found == pytest.approx((14.42908, 436.0588), rel=1e-4)
    assert part.json["inputs"]["local.cte"]["value"] == pytest.approx(17)
    assert part.json["validation"]["validated"] is False


def test_the_underfill_example(example):
    """The printed R of 6.64 is for a Poisson's ratio of 0.35; the catalog's underfill has less."""
    parts = example("underfill")
    bare, filled = parts["bare"], parts["filled"]
    ratio = filled.details["underfill_ratio"]

    assert ratio == pytest.approx(6.64, rel=0.03)
    assert pounds(filled) == pytest.approx(ratio * 90287.2 / 6.640255, rel=1e-5)
    assert filled.details["strain_span"] == pytest.approx(bare.details["strain_span"] / ratio)
    assert bare.details["joint_cycles"] == pytest.approx(4.7, abs=0.05)
    assert 44 < filled.details["joint_cycles"] < 78
    assert "extension" in filled.codes


def test_the_failure_free_example(example):
    """The reference has 365.25 days in a year, and the product 365."""
    parts = example("failure-free")
    two, three = parts["two-parameter"].json, parts["three-parameter"].json
    damage = 0.01955371 + 5 * 0.1421902 * 365 / 365.25

    assert two["failure_free_years"] is None
    assert three["failure_free_years"] == pytest.approx(3.378899 * 365.25 / 365, rel=1e-5)
    assert two["fraction_failed"] == pytest.approx(1 - math.exp(-(damage**6)), rel=1e-4)
    assert three["fraction_failed"] == pytest.approx(
        1 - math.exp(-((2 * damage - 1) ** 3)), rel=1e-4
    )


@pytest.mark.parametrize(
    ("part", "tests"),
    [
        ({"family": "lccc"}, 3),
        ({"family": "gull-wing"}, 2),
        ({"family": "plastic-bga"}, 9),
        ({"family": "plastic-bga", "underfill": False}, 9),
        ({"family": "plastic-bga", "underfill": True}, 0),
        ({"family": "j-lead"}, 0),
        ({"family": "qfn"}, 0),
    ],
)
def test_validation_counts_the_familys_tests_that_the_fit_did_not_see(one_part, part, tests):
    validation = one_part(LCCC | part, CYCLE).json["validation"]

    assert (validation["tests"], validation["validated"]) == (tests, tests > 0)


def test_the_papers_band_holds_only_for_a_described_part(one_part):
    described = one_part(LCCC, CYCLE)
    by_rule = one_part({"family": "lccc", "model": "srs", "body": "12 mm"}, CYCLE)

    assert described.band == pytest.approx((0.434, 2.7))
    assert by_rule.band[0] < 0.434
    assert "assumed-geometry" in by_rule.codes


def test_lead_free_solder_and_heat_beyond_150_c_are_refused(one_part):
    assert "no constants for SAC305" in one_part(LCCC, CYCLE, solder="SAC305").reason
    assert "above 150 C" in one_part(LCCC, CYCLE | {"hot": "151 C"}).reason


@pytest.mark.parametrize(
    ("change", "codes"),
    [
        ({"cold": "-55 C", "hot": "125 C", "hot_dwell": "50 min"}, set()),
        ({"hot": "150 C"}, {"optimistic", "above-tg"}),
        ({"cold": "-65 C"}, {"outside-range"}),
        ({"cold": "70 C"}, {"outside-range"}),
        ({"hot_dwell": "6 h"}, {"outside-range"}),
    ],
)
def test_cycles_beyond_the_calibration_are_flagged(one_part, change, codes):
    assert one_part(LCCC, CYCLE | change).codes - {"recalled"} == codes


def test_a_joint_smaller_than_any_in_the_paper_is_flagged(one_part):
    small = LCCC | {"joint": {"height": "0.28 mm", "area": "0.08 mm2"}}

    assert "small-joint" in one_part(small, CYCLE).codes


def test_a_powered_part_on_a_matched_board_is_strained(one_part):
    part = LCCC | {"cte": "16 ppm/K", "temperature_rise": "30 K", "board_rise": "10 K"}

    found = one_part(part, CYCLE | {"hot": "40 C"}, board={"cte": "16 ppm/K"})

    assert found.details["strain_span"] == pytest.approx(9 * 16e-6 * 20 / 0.28)
    local_mismatch = abs(found.details["local_cte_ppm_per_k"] - 24) * 1e-6
    assert found.details["local_strain_span"] == pytest.approx(math.sqrt(3) * local_mismatch * 60)
    assert "extension" in found.codes


@pytest.mark.parametrize(("family", "share"), [("qfn", 1), ("plastic-bga", 1 / 3)])
def test_more_paste_raises_the_joint(one_part, family, share):
    joint = {"standoff": "0.1 mm", "paste_change": "10 %"}

    found = one_part(LCCC | {"family": family, "joint": joint}, CYCLE)

    assert found.details["height_mm"] == pytest.approx(0.1 * (1 + 0.1 * share) ** (1 / 3))


def test_beyond_the_die_a_perimeter_array_expands_as_its_outer_layers(varied):
    uniform = [{"thickness": "1 mm", "modulus": "20 GPa", "poisson": 0.3, "cte": "15 ppm/K"}]
    die_corner = 0.3946 * 25.4 / math.sqrt(2)

    part = varied("plastic-bga", 1, outer_layers=uniform)

    distance, inputs = part.details["critical_distance_mm"], part.json["inputs"]
    growth = 4.478469 * die_corner + 15 * (distance - die_corner)
    assert inputs["cte"]["value"] * distance == pytest.approx(growth, rel=1e-6)
    assert inputs["local.thickness"]["value"] == pytest.approx(1 + 0.0254), "with its copper pad"


def test_a_chip_is_strained_between_its_joints_centres_and_has_a_fillet(varied):
    part = varied("discrete", neutral_distance=None, joint={"length": "16 mil"})

    assert part.details["critical_distance_mm"] == pytest.approx(55 * 0.0254)
    assert part.details["joint_cycles"] == pytest.approx(
        part.details["stage_cycles"] + part.details["fillet_stage_cycles"]
    )


def test_a_j_lead_is_what_lies_above_its_joint(example):
    inputs = example("lead-shapes")["PLCC"].json["inputs"]

    found = (inputs["local.cte"]["value"], inputs["local.thickness"]["value"])
    assert found == pytest.approx((17, 0.254))


@pytest.mark.parametrize(("cte", "flagged"), [("28 ppm/K", False), ("60 ppm/K", True)])
def test_an_underfill_that_does_not_expand_like_solder_is_flagged(one_part, cte, flagged):
    part = LCCC | {"family": "flip-chip", "underfill": True, "underfill_cte": cte}

    assert ("outside-range" in one_part(part, CYCLE).codes) is flagged


def test_the_life_of_a_part_takes_the_chambers_beta_and_not_the_fields(one_part):
    part = {"family": "lccc", "body": "10 mm", "model": "srs", "critical_joints": 16}
    load = {"cold": "0 C", "hot": "100 C", "per_day": 24}
    usual, scattered = (one_part(part | {"beta": beta}, load) for beta in (4, 2))

    assert scattered.cycles == usual.cycles == pytest.approx(usual.details["joint_cycles"] / 2**0.5)
    stated = one_part(part | {"srs": {"beta": 4}}, load)
    assert stated.cycles == pytest.approx(usual.details["joint_cycles"] / 2)


@pytest.mark.parametrize("family", ["plastic-bga", "qfn", "ceramic-bga"])
def test_moulded_parts_are_flagged(one_part, family):
    load = {"cold": "0 C", "hot": "100 C", "per_day": 24}
    codes = one_part({"family": family, "body": "10 mm", "model": "srs"}, load).codes
    assert ("pessimistic" in codes) == (family != "ceramic-bga")
