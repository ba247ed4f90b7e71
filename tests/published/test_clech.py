"""Clech 1996. Rows marked derived hold values that were computed apart from this code."""

from dataclasses import replace

import numpy as np
import pytest

from solderrel.design.inline_conditions import inline_load
from solderrel.engine.cycles import Cycles
from solderrel.engine.damage import Damage
from solderrel.physics import hysteresis, leads, stiffness
from solderrel.physics.layer_stack import Layer, bond, side_by_side
from solderrel.physics.stiffness import Slab
from solderrel.stats.system import LifeDistribution
from solderrel.stats.weibull import fraction_from_hazard, series_eta
from solderrel.units import INCH, MM, MPA, POUND_FORCE, PPM, PSI, ZERO_CELSIUS

LBF_PER_INCH = POUND_FORCE / INCH
_SCALES = {"in": INCH, "in2": INCH**2, "psi": PSI, "ppm": PPM, "deg": np.pi / 180}


def in_si(text):
    """Read ``h_in=1|2;nu=0.3`` as SI values by bare name."""
    values = {}
    for key, numbers in (pair.split("=") for pair in text.split(";")):
        name, _, unit = key.rpartition("_")
        value = np.array(numbers.split("|"), float).squeeze() * _SCALES.get(unit, 1.0)
        values[name if unit in _SCALES else key] = value
    return values


@pytest.fixture
def cases(published):
    """Each case whose name starts so: its inputs, and its computed values by quantity."""

    def select(file, *starts):
        found = {}
        for row in published(file):
            if row["case"].startswith(starts) and row["status"] != "erratum":
                found.setdefault(row["inputs"], {})[row["quantity"]] = row["computed"]
        assert found
        return [(in_si(inputs), expected) for inputs, expected in found.items()]

    return select


def board_of(given):
    return Slab(given["hb"], given["Ebt"], given["Ebf"], given.get("nu_b", 0.0))


def part_of(given):
    return Slab(given["hc"], given["Ect"], given["Ecf"], given.get("nu_c", 0.0))


def layers_of(given):
    return list(map(Layer, given["h"], given["E"], given["nu"], given["cte"]))


def plate_springs(given, part, board):
    return stiffness.plate_springs(
        part=part, board=board, neutral_distance=given["LD"], pitch=given["P"], height=given["hs"]
    )


def in_pounds(springs):
    found = (springs.part, springs.board, springs.bending, springs.in_series())
    return dict(zip(("K1", "K2", "K3", "K"), np.divide(found, LBF_PER_INCH), strict=True))


def test_the_printed_lccc_stiffness_of_2036_pounds_an_inch(cases):
    [(given, _)] = cases("clech-stiffness.csv", "LCCC84 single")

    found = in_pounds(plate_springs(given, part_of(given), board_of(given)))

    assert found == pytest.approx({"K1": 72012, "K2": 13547, "K3": 2479, "K": 2036}, abs=0.5)


def test_a_mirrored_lccc(cases):
    [(given, expected)] = cases("clech-stiffness.csv", "LCCC84 double")

    springs = plate_springs(given, part_of(given), board_of(given))

    assert springs.in_series(mirrored=True) / LBF_PER_INCH == pytest.approx(expected["K"], rel=1e-6)


def test_a_discrete(cases):
    [(given, _)] = cases("clech-stiffness.csv", "discrete")

    springs = stiffness.beam_springs(
        part=part_of(given),
        board=board_of(given),
        neutral_distance=given["LD"],
        width=given["w"],
        height=given["hs"],
    )

    expected = {"K1": 932400, "K2": 177545.5, "K3": 48801.93, "K": 36770.31}
    assert in_pounds(springs) == pytest.approx(expected, rel=1e-6)
    assert springs.in_series(mirrored=True) / LBF_PER_INCH == pytest.approx(81055.52, rel=1e-6)


def test_leads_from_their_shape(cases):
    for given, expected in cases("clech-stiffness.csv", "straight", "gull-wing", "J-lead"):
        shape = {"height": given["H"], "bend_radius": given.get("R"), "shoulder": given.get("Ls")}
        if "Rj" in given:
            line = leads.j_lead(**shape, foot_radius=given["Rj"])
        elif "psi" in given:
            line = leads.gull_wing(**shape, leg_angle=given["psi"])
        else:
            line = [leads.Segment(0.0, np.pi / 2), leads.Segment(given["H"])]

        along, across = leads.lead_stiffness(
            line, width=given["w"], thickness=given["t"], modulus=given["E"], poisson=given["nu"]
        )
        diagonal = leads.diagonal_stiffness(along=along, across=across, direction=given["theta"])

        found = np.divide((along, across, diagonal), LBF_PER_INCH)
        assert found == pytest.approx([expected[key] for key in ("Kx", "Ky", "K")], rel=1e-4)


def test_layer_stacks(cases):
    for given, expected in cases("clech-packages.csv", "PBGA die", "PBGA local", "bimetal"):
        plate, local = bond(layers_of(given)), side_by_side(layers_of(given))

        found = {
            "cte_global": plate.bottom_cte / PPM,
            "cte_mean": plate.mean_cte / PPM,
            "z_n": plate.neutral_height / INCH,
            "curvature": plate.curvature / PPM * INCH,
            "nu_c": plate.poisson,
            "Ect": plate.modulus / PSI,
            "Ecf_printed": plate.flexural_modulus(bonded=False) / PSI,
            "Ecf_bonded": plate.flexural_modulus(bonded=True) / PSI,
            "cte_local": local.cte / PPM,
            "EL": local.modulus / PSI,
            "hL": local.thickness / INCH,
        }

        assert {key: float(found[key]) for key in expected} == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(("bonded", "key"), [(False, "K_printed"), (True, "K_bonded")])
def test_a_plastic_bga_on_its_board(cases, bonded, key):
    [(given, expected)] = cases("clech-packages.csv", "PBGA on board")
    plate = bond(layers_of(given))
    flexural = plate.flexural_modulus(bonded=bonded)

    part = Slab(plate.thickness, plate.modulus, flexural, plate.poisson)

    found = in_pounds(plate_springs(given, part, board_of(given)))["K"]
    assert found == pytest.approx(expected[key], rel=1e-6)


def test_micro_bgas(cases):
    for given, expected in cases("clech-packages.csv", "micro-BGA"):
        springs, cte = stiffness.compliant_layer_springs(
            tape=Layer(given["ht"], given["Et"], given["nu_t"], given["cte_t"]),
            elastomer=Layer(given["he"], 0.0, 0.0, 0.0, given["Ge"]),
            die=Layer(given["hd"], given["Ed"], given["nu_d"], given["cte_d"]),
            board=board_of(given),
            neutral_distance=given["LD"],
            pitch=given["P"],
            height=given["hs"],
        )

        found = {"cte_global": cte / PPM, "K": in_pounds(springs)["K"]}
        assert found == pytest.approx(expected, rel=1e-5)


def test_underfills(cases):
    for given, expected in cases("clech-packages.csv", "underfill"):
        die = Slab(given["hc"], given["Ec"], given["Ec"], given["nu_c"])
        board = Slab(given["hb"], given["Eb"], given["Eb"], given["nu_b"])
        bare = plate_springs(given, die, board).in_series()

        ratio = stiffness.underfill_ratio(
            stiffness=bare,
            underfill=Layer(given["hs"], given["Eu"], given["nu_u"], 0.0),
            part=die,
            board=board,
            neutral_distance=given["LD"],
            pitch=given["P"],
        )

        assert {"R": ratio, "KU": ratio * bare / LBF_PER_INCH} == pytest.approx(expected, rel=1e-5)


def test_the_solders_constants(cases):
    for given, expected in cases("clech-life.csv", "solder"):
        temperature = given["T_C"] + ZERO_CELSIUS

        found = {
            "tauP": hysteresis.flow_stress(temperature) / PSI,
            "E": hysteresis.solder_modulus(temperature) / PSI,
            "creep_A": hysteresis.creep_coefficient(temperature) * PSI**3,
        }

        assert found == pytest.approx(expected, rel=1e-6, abs=0)


def test_the_fatigue_law_and_its_band():
    centre = hysteresis.joint_cycles(energy=10 * PSI, area=5e-4 * INCH**2)

    assert centre == pytest.approx(3088.691, rel=1e-6)
    band = centre * np.array(hysteresis.CORRELATION_BAND)
    assert band == pytest.approx([1340.492, 8339.466], rel=1e-6)
    assert hysteresis.joint_cycles(energy=MPA, area=MM**2) == pytest.approx(663.711, rel=1e-6)


def test_the_tsops_from_joint_to_part(cases):
    for given, expected in cases("clech-life.csv", "TSOP Alloy", "TSOP copper"):
        joint = expected.get("alpha_joint") or hysteresis.joint_cycles(
            energy=expected["dW_implied"] * PSI, area=given["A"]
        )

        part = series_eta(joint, count=given["k"], beta=given["beta"])

        assert part == pytest.approx(given["alpha_comp"], rel=1e-6)


def test_miners_rule_with_two_and_three_parameters(cases):
    """The reference counts 365.25 days to the year."""
    [(given, expected)] = cases("clech-life.csv", "Miner")
    any_load, leap = inline_load("0..50 C, 1/day"), 365.25 / 365
    counts = ((0, given["n_fixed"]), (leap, 0), (4 * leap, 0))
    cycles = Cycles.of([replace(any_load, per_day=daily, count=once) for daily, once in counts])
    damage = Damage.under(cycles, np.array([given[f"alpha_{x}"] for x in ("fixed", "A", "B")]))
    initial, rate = damage.initial.item(), damage.rate.item()
    two = LifeDistribution(np.array([rate]), given["beta"], initial)
    three = LifeDistribution(np.array([rate]), given["beta3"], initial, given["r"])

    found = {
        "D0": initial,
        "d": rate,
        "years_to_F_0.01": two.board_time_to(0.01),
        "years_to_F_0.632": two.time_to_damage(1.0)[0],
        "F_2P_at_5_years": fraction_from_hazard(two.board_hazard(5.0)),
        "failure_free_years": three.time_to_damage(three.failure_free)[0],
        "F_3P_at_5_years": fraction_from_hazard(three.board_hazard(5.0)),
    }

    assert {key: float(value) for key, value in found.items()} == pytest.approx(expected, rel=1e-5)
