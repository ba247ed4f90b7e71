import pytest
from hypothesis import given
from hypothesis import strategies as st

from solderrel.catalog.constant_sets import power_ductility, stress_ductility
from solderrel.catalog.laws import DUCTILITY_PACKAGES
from solderrel.catalog.lookup import BUILT_IN
from solderrel.physics import engelmaier

SETS = [entry for entry in BUILT_IN.entries("constants") if entry["law"] == "engelmaier-stress"]
LOGARITHMS = [stress_ductility(entry, package) for entry in SETS for package in DUCTILITY_PACKAGES]
DUCTILITIES = list(filter(None, [*LOGARITHMS, *map(power_ductility, SETS)]))


@given(st.sampled_from(DUCTILITIES), st.floats(0.01, 200), st.floats(1.001, 3))
def test_a_gentler_cycle_never_gives_a_shorter_life(ductility, swing, ratio):
    def life(swing):
        return engelmaier.median_cycles(
            damage=1e-4 * swing, ductility=ductility.at(swing), exponent=-0.44
        )

    assert life(swing) >= life(swing * ratio) > 0


@given(st.floats(1, 1e8), st.floats(-0.6, -0.3))
def test_the_damage_for_a_life_gives_back_that_life(cycles, exponent):
    law = {"ductility": 0.65, "exponent": exponent}

    damage = engelmaier.damage_for_median(cycles=cycles, **law)

    assert engelmaier.median_cycles(damage=damage, **law) == pytest.approx(cycles)


def test_matched_parts_are_strained_when_one_runs_hotter():
    mismatch = engelmaier.free_mismatch(board_cte=16, board_swing=10, part_cte=16, part_swing=40)

    assert mismatch == 480
