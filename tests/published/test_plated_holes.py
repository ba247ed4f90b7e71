"""The barrel's equations against another author's program, and against a separate calculation."""

import csv
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solderrel.mechanisms.plated_holes import barrel
from solderrel.units import MM, MPA, PPM, ZERO_CELSIUS

_LINES = (Path(__file__).parent / "data/plated-holes-checks.csv").read_text("utf-8").splitlines()
CHECKS = {row["case"]: row for row in csv.DictReader(_LINES[1:])}


@pytest.mark.parametrize("case", CHECKS)
def test_each_step_gives_its_check_value(case):
    row = {key: float(text) for key, text in CHECKS[case].items() if key not in ("case", "source")}

    mismatch = barrel.free_mismatch(
        cold=row["t_low_c"] + ZERO_CELSIUS,
        hot=row["t_high_c"] + ZERO_CELSIUS,
        cte_below=row["cte_z_below_ppm"] * PPM,
        cte_above=row["cte_z_above_ppm"] * PPM,
        tg=row["tg_c"] + ZERO_CELSIUS,
    )
    spring = barrel.laminate_spring(
        length=row["length_mm"] * MM,
        drill=row["drill_mm"] * MM,
        plating=row["plating_mm"] * MM,
        modulus=row["modulus_z_mpa"] * MPA,
    )
    strain = barrel.barrel_strain(mismatch=mismatch, spring=spring)
    effective = barrel.effective_strain(strain=strain, quality=row["kq"], distribution=row["kd"])
    life = barrel.mean_life(strain=effective, ductility=row["ductility"])

    found = [mismatch, spring * (mismatch - strain) / MPA, strain, effective, life]
    columns = ("free_mismatch", "stress_mpa", "mean_strain", "effective_strain", "mean_cycles")
    assert found == pytest.approx([row[column] for column in columns], rel=1e-5)


@given(mismatch=st.floats(1e-5, 0.1), spring=st.floats(1e9, 1e13))
def test_the_laminates_pull_is_the_stress_of_bilinear_copper(mismatch, spring):
    strain = barrel.barrel_strain(mismatch=mismatch, spring=spring)

    elastic = min(strain, barrel.COPPER_YIELD_STRENGTH / barrel.COPPER_MODULUS)
    stress = barrel.COPPER_MODULUS * elastic + barrel.COPPER_TANGENT_MODULUS * (strain - elastic)
    assert spring * (mismatch - strain) == pytest.approx(stress, rel=1e-6)


@given(ends=st.lists(st.floats(220, 520), min_size=3, max_size=3))
def test_the_mismatch_of_two_steps_adds_up_across_the_glass_transition(ends):
    def between(cold, hot):
        return barrel.free_mismatch(cold=cold, hot=hot, cte_below=7e-5, cte_above=3e-4, tg=413)

    low, middle, high = sorted(ends)
    assert between(low, middle) + between(middle, high) == pytest.approx(between(low, high))


@given(log_cycles=st.floats(0, 15), ductility=st.floats(0.02, 1))
def test_life_is_the_inverse_of_the_strain_for_it(log_cycles, ductility):
    strain = barrel.strain_for_life(cycles=10**log_cycles, ductility=ductility)

    assert barrel.mean_life(strain=strain, ductility=ductility) == pytest.approx(10**log_cycles)


def test_no_strain_gives_an_endless_life():
    assert barrel.mean_life(strain=0.0, ductility=0.3) == np.inf
