import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solderrel.engine.counting.log_cycles import count_once, count_repeating

minutes = st.integers(5, 90)


def trapezoids(hot_dwell, cold_dwell, up, down, repeats, shift=0):
    corners = np.cumsum([0, up, hot_dwell, down, cold_dwell])
    times = np.arange(corners[-1] * repeats, dtype=float)
    return times, np.interp((times + shift) % corners[-1], corners, [250, 390, 390, 250, 250])


@given(minutes, minutes, minutes, minutes, st.integers(1, 4), st.integers(0, 300))
def test_trapezoids_give_back_their_dwells_and_ramp(hot, cold, up, down, repeats, shift):
    times, values = trapezoids(hot, cold, up, down, repeats, shift)
    cycles = count_repeating(times, values, times.size).cycles
    assert cycles.count.sum() == repeats
    assert cycles.hot_dwell == pytest.approx(hot)
    assert cycles.cold_dwell == pytest.approx(cold)
    assert cycles.ramp == pytest.approx((up + down) / 2)


def test_noise_neither_breaks_a_dwell_nor_stretches_a_ramp_between_distant_peaks():
    times, values = trapezoids(40, 20, 15, 15, repeats=50)
    values += np.random.default_rng(0).normal(0, 0.3, values.size)
    cycles = count_repeating(times, values, times.size).cycles
    large = cycles.swing > 100
    assert cycles.count[large].sum() == 50
    assert cycles.hot_dwell[large] == pytest.approx(40, rel=0.02)
    assert cycles.ramp[large] == pytest.approx(15, rel=0.03)


def test_a_sine_has_the_dwell_that_its_arc_cosine_gives():
    times = np.arange(3600.0)
    cycles = count_repeating(times, 300 + 20 * np.cos(2 * np.pi * times / 3600), 3600).cycles
    in_band = 3600 * np.arccos(0.8) / np.pi
    ramp = (1800 - in_band) / 0.8
    assert cycles.ramp == pytest.approx(ramp, rel=1e-4)
    assert cycles.hot_dwell == pytest.approx(in_band - 0.2 * ramp, rel=1e-4)


def test_a_half_cycle_dwells_until_the_record_ends():
    times, values = np.array([0.0, 100, 130, 400]), np.array([280.0, 280, 350, 350])
    cycles = count_once(times, values).cycles
    measured = (*cycles.count, *cycles.cold_dwell, *cycles.ramp, *cycles.hot_dwell)
    assert measured == pytest.approx((0.5, 100, 30, 270))
