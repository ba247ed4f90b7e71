import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from solderrel.stats.system import LifeDistribution, redundant_hazard


@pytest.mark.parametrize(
    ("needed", "item", "group"), [(2, 0.34, 0.90352), (8, 0.88, 0.89132), (10, 0.9, 0.9**10)]
)
def test_o_of_10_gives_the_values_of_sarkka_eq_5(needed, item, group):
    hazard = redundant_hazard(np.array(-math.log(item)), needed=needed, total=10)

    assert math.exp(-hazard) == pytest.approx(group, abs=5e-6)


@given(st.integers(1, 1000), st.sampled_from([0, 1, 5, 300, 999_000]), st.floats(-8, 1.2))
def test_redundancy_follows_the_binomial_law(needed, spare, log_hazard):
    hazard, total = 10**log_hazard, needed + spare

    failed = -math.expm1(-redundant_hazard(np.array(hazard), needed=needed, total=total))

    expected = stats.binom.sf(spare, total, -math.expm1(-hazard))
    assert failed == pytest.approx(expected, rel=1e-6, abs=1e-280)


@pytest.mark.parametrize(("needed", "total"), [(1, 1_000_000), (30, 5000), (1000, 1_000_000)])
def test_a_large_group_at_its_tipping_point_keeps_its_digits(needed, total):
    alive = 0.99 * math.log(2) / total if needed == 1 else (needed - 1) / total

    hazard = redundant_hazard(np.array(-math.log(alive)), needed=needed, total=total)

    assert math.exp(-hazard) == pytest.approx(stats.binom.sf(needed - 1, total, alive), rel=1e-8)


@given(st.floats(1e-4, 0.9), st.floats(1, 8), st.floats(0, 0.01), st.booleans())
def test_the_time_to_a_fraction_is_when_that_fraction_has_failed(fraction, beta, constant, spare):
    lives = LifeDistribution(
        rate=np.array([0.1, 0.03]),
        beta=np.array([4.0, beta]),
        constant_rate=np.array([constant, 0.0]),
        quantity=np.array([3.0, 50.0]),
        redundant_parts=((0, 2, 3),) * spare,
    )

    hazard = lives.board_hazard(lives.board_time_to(fraction))

    assert -math.expm1(-hazard) == pytest.approx(fraction, rel=1e-9)


def test_equal_parts_in_series_shorten_the_life_by_a_root_of_their_number():
    lives = LifeDistribution(rate=np.array([0.1]), beta=np.array([4.0]), quantity=np.array([16.0]))

    assert lives.board_time_to(1 - math.exp(-1)) == pytest.approx(5.0)


def test_three_parameters_and_damage_spent_at_the_start():
    lives = LifeDistribution(
        rate=np.array([0.1]), beta=np.array([2.0]), initial_damage=0.2, failure_free=0.5
    )

    assert lives.part_hazard(3.0) == pytest.approx(0)
    assert lives.part_hazard(5.0) == pytest.approx(0.4**2)
    assert lives.part_time_to(-math.expm1(-(0.4**2))) == pytest.approx(5.0)
    assert lives.with_lives_times(2.0).time_to_damage(1.0) == pytest.approx(18.0)


def test_joints_that_back_each_other_up_share_the_parts_hazard():
    lives = LifeDistribution(
        rate=np.array([0.1]), beta=np.array([2.0]), redundant_joints=((0, 1, 4),)
    )

    all_cracked = (-math.expm1(-1 / 4)) ** 4
    assert -np.expm1(-lives.part_hazard(10.0)) == pytest.approx(all_cracked)
