"""Särkkä 2008: the lives of the stress-dependent Engelmaier model."""

import pytest

from solderrel.catalog.constant_sets import stress_ductility
from solderrel.catalog.laws import DUCTILITY_PACKAGES
from solderrel.catalog.lookup import BUILT_IN
from solderrel.physics import engelmaier
from solderrel.physics.engelmaier import Ductility
from solderrel.stats.weibull import eta_from_median
from solderrel.units import DAYS_PER_YEAR, MINUTE, MM, PPM, ZERO_CELSIUS


def life(row):
    swing = row["delta_T_K"]
    slip = (row["two_LD_mm"] / 2 * MM) * engelmaier.free_mismatch(
        board_cte=row["cte_board_ppm"] * PPM,
        board_swing=swing,
        part_cte=row["cte_part_ppm"] * PPM,
        part_swing=swing,
    )
    joint = {"slip": slip, "height": row["h_mm"] * MM, "factor": row["F"]}
    if row["joint"] == "leaded":
        lead = {"area": row["area_mm2"] * MM**2, "stiffness": row["Kd_N_per_mm"] / MM}
        damage = engelmaier.leaded_damage(**joint, **lead)
    else:
        damage = engelmaier.leadless_damage(**joint)
    median = engelmaier.median_cycles(
        damage=damage,
        ductility=row["two_ef"] or Ductility(row["As"], row["Bs"]).at(swing),
        exponent=engelmaier.fatigue_exponent(
            mean_temperature=row["mean_C"] + ZERO_CELSIUS, dwell=row["dwell_min"] * MINUTE
        ),
    )
    per_unit = 1 if row["unit"] == "cycles" else row["cycles_per_day"] * DAYS_PER_YEAR
    return eta_from_median(median, beta=row["beta"]) / per_unit


def test_all_154_lives_agree_with_an_independent_calculation(published):
    rows = published("sarkka-engelmaier-lives.csv")

    assert len(rows) == 154
    assert list(map(life, rows)) == pytest.approx([row["computed"] for row in rows], rel=1e-4)


def test_the_printed_lives_but_for_the_misprints(published):
    rows = published("sarkka-engelmaier-lives.csv")

    missed = [row for row in rows if abs(life(row) - row["printed"]) > row["tolerance"]]

    assert missed == [row for row in rows if row["status"] != "reproduced"]


def test_the_ductilities_are_those_that_the_tables_use(published):
    rows = published("sarkka-engelmaier-lives.csv")

    used = {Ductility(row["As"], row["Bs"]) for row in rows if row["As"]}

    sets = [entry for entry in BUILT_IN.entries("constants") if entry["law"] == "engelmaier-stress"]
    listed = {stress_ductility(entry, package) for entry in sets for package in DUCTILITY_PACKAGES}

    assert listed - used == {Ductility(0.296, -0.709), None}
