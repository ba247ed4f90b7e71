import numpy as np
import pytest

from solderrel.physics.daisy_chain import ChainFailure, drift_rule, dwells, event_rule


@pytest.mark.parametrize(("tenth", "failure"), [(330, 1), (331, None)])
def test_ten_events_must_come_within_a_further_tenth_of_the_cycles(tenth, failure):
    events = np.array([100, *range(300, 309), tenth])

    assert event_rule(events, last_cycle=1000) == ChainFailure(failure)


def test_events_may_share_a_cycle():
    assert event_rule(np.full(10, 40), last_cycle=40).failure == 0


def test_events_too_near_the_end_of_the_log_are_unconfirmed():
    assert event_rule(np.array([100, 950, 960]), last_cycle=1000) == ChainFailure(None, 1)
    assert event_rule(np.array([]), last_cycle=1000) == ChainFailure()


def test_drift_takes_five_high_readings_in_a_row():
    readings = np.array([3, 3.7, 3.7, 3.7, 3.7, 3.5, 3.7, 4, 5, 20, 300])

    assert drift_rule(readings, initial=3) == ChainFailure(6)
    assert drift_rule(readings[:-1], initial=3) == ChainFailure(None, 6)
    assert drift_rule(readings[:3], initial=3) == ChainFailure(None, 1)


def test_a_rise_of_exactly_a_fifth_is_no_drift():
    assert drift_rule(np.full(9, 3.6), initial=3) == ChainFailure()


def test_dwells_are_told_apart_and_ramps_dropped():
    settled = dwells(np.array([233, 398, 235, 396, 298.0]))
    ramp = np.array([233, 233, *range(245, 390, 4), 398, 398.0])

    assert [each.tolist() for each in settled] == [[0, 2], [4], [1, 3]]
    assert [ramp[each].tolist() for each in dwells(ramp)] == [[233, 233], [389, 398, 398]]
