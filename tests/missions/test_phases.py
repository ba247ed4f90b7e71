"""Damage through phases in order, and missions in files, options and the catalog."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import solderrel
from solderrel.catalog.lookup import BUILT_IN
from solderrel.stats.system import EarlierPhase, LifeDistribution

HARSH, MILD = "0..90 C, 4/day", "10..60 C, 2/day"
WARM = {"temperature_rise": "30 K", "board_rise": "25 K"}


def times(prediction):
    (part,), board = prediction.parts, prediction.board
    ends = (part.years_to_target_range, board.years_to_target_range)
    central = [part.characteristic_years, part.years_to_target, board.years_to_target]
    return np.array([*central, *(end for each in ends for end in (each.low, each.high))])


def codes(notices):
    return {each.code for each in notices}


def test_two_years_with_no_damage_make_every_time_two_years_longer(resistor):
    still = {"name": "storage", "years": 2, "env": "20..20 C, 1/day", "power": "off"}
    stored, fresh = resistor(still, {"env": MILD}, years=7), resistor(env=MILD, years=5)
    assert times(stored) == pytest.approx(times(fresh) + 2)
    assert stored.board.fraction_failed == pytest.approx(fresh.board.fraction_failed)
    assert stored.board.probability_of_meeting_target == fresh.board.probability_of_meeting_target
    assert [(each.name, each.years, each.damage_share) for each in stored.phases] == [
        ("storage", 2, 0),
        ("phase 2", None, 1),
    ]


def test_damage_grows_at_each_phase_s_own_rate(resistor):
    harsh, mild = (1 / resistor(env=each).parts[0].characteristic_years for each in (HARSH, MILD))
    first = 0.25 / harsh

    mission = resistor({"years": first, "env": HARSH}, {"env": MILD}, years=first + 3)

    assert mission.parts[0].characteristic_years == pytest.approx(first + 0.75 / mild)
    assert mission.phases[0].damage_share == pytest.approx(0.25 / (0.25 + 3 * mild))
    assert mission.board.fraction_failed == pytest.approx(1 - np.exp(-((0.25 + 3 * mild) ** 4)))
    failing_early = resistor({"years": 8 * first, "env": HARSH}, {"env": MILD})
    assert times(failing_early)[:3] == pytest.approx(times(resistor(env=HARSH))[:3])


def test_loads_outside_any_phase_act_throughout_and_a_count_comes_as_its_phase_begins(resistor):
    cycle = {"cold": "0 C", "hot": "90 C", "hot_dwell": "1 h"}
    daily = resistor(more={"load": [cycle | {"per_day": 1}]}).parts[0]
    cycles = daily.loads[0].characteristic_cycles
    phases = {"years": 0.5, "env": "20..20 C, 1/day"}, {"load": [cycle | {"count": cycles / 2}]}

    def failed(years):
        return resistor(*phases, more={"load": [cycle | {"per_day": 1}]}, years=years)

    for years, spent in ((0.4, 0), (0.6, 0.5)):
        damage = spent + years / daily.characteristic_years
        assert failed(years).board.fraction_failed == pytest.approx(1 - np.exp(-(damage**4)))


@given(st.lists(st.tuples(*[st.floats(0.01, 2)] * 2), max_size=4), st.floats(0.01, 12))
def test_the_time_to_a_damage_undoes_the_damage_at_a_time(phases, time):
    earlier = tuple(EarlierPhase(length, np.array([rate]), np.zeros(1)) for length, rate in phases)
    wear = LifeDistribution(np.array([0.3]), 4.0, 0.1, earlier=earlier)
    assert wear.time_to_damage(wear.damage_at(time)) == pytest.approx(time)


@pytest.mark.parametrize(
    ("power", "same"), [("on", "18..68 C, 2/day"), ("switched", "10..68 C, 2/day"), ("off", MILD)]
)
def test_the_box_warms_a_stated_cycle_wherever_the_power_is_on(resistor, power, same):
    boxed = resistor({"env": MILD, "power": power, "enclosure": {"rise": "8 K"}})
    assert times(boxed) == pytest.approx(times(resistor(env=same)))
    assert times(resistor(env=MILD, power=power, enclosure_rise="8 K")) == pytest.approx(
        times(boxed)
    )


def test_a_target_that_leaves_part_of_the_mission_unjudged_cannot_pass(resistor):
    storage = {"years": 10, "env": "20..25 C, 1/day"}
    unreached = resistor(storage, {"env": HARSH}, years=10)
    assert (unreached.verdict, codes(unreached.doubts)) == ("incomplete", {"phase-not-reached"})
    cut_short = resistor(storage, {"env": MILD, "years": 10}, years=10.1)
    assert codes(cut_short.doubts) == {"phases-beyond-target"}
    assert "last-phase-runs-on" in codes(
        resistor(storage, {"env": MILD, "years": 1}, years=12).warnings
    )


def test_a_log_s_doubts_stay_with_its_phase(resistor, write_log, weather):
    flat = write_log(np.arange(72), air=20)
    assert not resistor({"years": 1, "log": flat}, {"log": weather}, years=5).doubts
    phases = {"years": 1, "log": weather}, {"name": "service", "log": flat}
    (doubt,) = resistor(*phases, years=5).doubts
    assert (doubt.code, doubt.message[:13]) == ("log-flat", 'In "service":')
    replaced = resistor(*phases, years=1, env=MILD)
    assert not replaced.doubts
    assert "phases-replaced" in codes(replaced.warnings)
    assert codes(resistor(log=flat, power="7..19", years=5).doubts) == {"nothing-heated"}


def test_a_profile_file_holds_phases_and_profile_writes_one(run, resistor, weather, tmp_path):
    stored = tmp_path / "kept" / "box.toml"
    stored.parent.mkdir()
    options = ("--power", "19:00..06:00", "--enclosure-rise", "6 K", "--sun-rise", "12 K")
    assert run("profile", weather, *options, "--output", stored).code == 0
    phase = {"log": weather, "power": "19:00..06:00"}
    phase["enclosure"] = {"rise": "6 K", "sun_rise": "12 K"}
    assert times(resistor(profile=stored, part=WARM)) == pytest.approx(
        times(resistor(phase, part=WARM))
    )


@pytest.mark.parametrize("name", [entry.name for entry in BUILT_IN.entries("mission")])
def test_a_catalog_mission_can_be_written_out_to_edit(run, resistor, tmp_path, name):
    assert "Assumed:" in run("catalog", name).text
    run("catalog", name, "--output", tmp_path / "own.toml")
    listed, own = resistor(env=name, part=WARM), resistor(profile=tmp_path / "own.toml", part=WARM)
    assert len(listed.phases) == 2
    assert times(own) == pytest.approx(times(listed))


def test_the_aec_conditions_have_their_extremes_and_loose_parts_are_no_evidence(resistor):
    for name, ends in (
        ("AEC-Q100-grade-0", (-55, 150)),
        ("AEC-Q100-grade-2", (-55, 125)),
        ("AEC-Q200", (-55, 125)),
        ("AEC-Q200-magnetics", (-40, 125)),
    ):
        (load,) = resistor(env=name).loads
        assert (load.cold_c, load.hot_c, load.power) == (*ends, "off")
    test = {"condition": "AEC-Q100-grade-1", "survived_cycles": 1000, "samples": 77}
    assert "test-standard" in codes(resistor(env=MILD, part={"test": test}, years=1).doubts)


@pytest.mark.parametrize(
    ("phases", "words"),
    [
        ([{"env": MILD}, {"env": HARSH}], "phase 1: has no length"),
        ([{"years": 0, "env": MILD}, {"env": HARSH}], "years: .* not plausible"),
        ([{"name": "a", "years": 1, "env": MILD}, {"name": "a", "env": MILD}], "two phases"),
        ([{"power": "on"}], "does not say what"),
        ([{"env": MILD, "column": "Air"}], "means nothing without log"),
        ([{"env": "car-cabin"}], "has phases"),
        ([{"env": MILD, "power": "07:00..19:00"}], "needs the clock"),
        ([{"env": MILD, "enclosure": {"sun_rise": "9 K"}}], "irradiance"),
        ([{"log": "plain.csv", "power": "sun"}], "plain.csv: has no irradiance"),
        ([{"log": "plain.csv", "enclosure": {"sun_rise": "9 K"}}], "has no irradiance"),
        ([{"log": "kilowatts.csv", "power": "sun"}], "no irradiance in W/m2"),
        ([{"log": "elapsed.csv", "power": "07:00..19:00"}], "needs a clock"),
        ([{"log": "brief.csv", "power": "07:00..19:00"}], "needs a day"),
        ([{"log": "plain.csv", "power": "switched"}], "does not say when"),
        ([{"log": "plain.csv", "power": "07:00..25:00"}], "no span of the day"),
        ([{"log": "plain.csv", "power": "7:00..7:00"}], "ends as it starts"),
        ([{"log": "plain.csv", "power": "weekdays"}], "does not say when"),
        ([{"log": "plain.csv", "power": {"column": "amps"}}], "full = 12"),
        ([{"log": "plain.csv", "power": {"column": "volts"}}], 'no column "volts"'),
        ([{"log": "plain.csv", "enclosure": {"rise": 8}}], "enclosure.rise"),
        ([{"log": "absent.csv"}], "absent.csv"),
    ],
)
def test_a_bad_mission_gets_its_cause(
    resistor, write_log, air_at, sun_at, monkeypatch, tmp_path, phases, words
):
    monkeypatch.chdir(tmp_path)
    hours = np.arange(48)
    write_log(hours, "plain.csv", air=air_at(hours), amps=12 * (hours % 2))
    write_log(hours, "kilowatts.csv", air=air_at(hours), sun=sun_at(hours) / 1000)
    write_log(hours, "elapsed.csv", dated=False, air=air_at(hours))
    write_log(hours[:9], "brief.csv", air=air_at(hours[:9]))
    with pytest.raises(solderrel.InputError, match=words):
        resistor(*phases, part=WARM)


def test_a_part_s_own_column_is_never_passed_over(resistor, weather, tmp_path):
    logged = {"log_column": "Shunt"}
    assert codes(resistor(env=MILD, part=logged, years=1).doubts) == {"nothing-heated"}
    with pytest.raises(solderrel.InputError, match='log_column of R1: has no column "Shunt"'):
        resistor(log=weather, part=logged)
    (tmp_path / "rises.csv").write_text("ref,rise (K)\nR1,9\n")
    with pytest.raises(solderrel.InputError, match="has a log_column"):
        resistor(env=MILD, part=logged, temperature_rises=tmp_path / "rises.csv")


def test_the_worst_load_is_of_the_phase_that_does_most_damage(resistor, weather):
    storage = {"name": "storage", "years": 4, "env": "10..45 C, 1/day", "power": "off"}
    service = {"name": "service", "log": weather, "power": "07:00..19:00"}
    (part,) = resistor(storage, service, part=WARM, years=10).parts
    assert part.phase_shares[0] < 0.5
    assert max(part.loads, key=lambda load: load.damage_share).name.startswith("storage")
    assert part.worst_load.name.startswith("service")
