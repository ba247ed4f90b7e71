"""A part's history against records summed by hand, and against what must hold exactly."""

import csv
import gzip
from dataclasses import replace

import numpy as np
import pytest
import rainflow

import solderrel
from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.load import Load
from solderrel.engine.cycles import Cycles
from solderrel.physics.thermal_lag import first_order_lag
from solderrel.stats.cycle_timing import time_cycles

RISES = {"temperature_rise": "40 K", "board_rise": "30 K"}
EQUAL = {"temperature_rise": "33 K", "board_rise": "33 K"}
HEAT = (*RISES, "log_column")
FINE = np.arange(0, 14 * 24, 1 / 30)


def life(prediction):
    return prediction.parts[0].characteristic_years


def stepped(drive, step, lag):
    """Follow a drive in small steps, twice round so that the record repeats."""
    state, share, states = 0.0, 1 - np.exp(-step / lag), []
    for value in [*drive.tolist()] * 2:
        state += share * (value - state)
        states.append(state)
    return np.array(states[len(drive) :])


def hourly(function):
    """What a log of whole hours holds, at every two minutes."""
    hours = np.arange(14 * 24)
    return np.interp(FINE, hours, function(hours), period=14 * 24)


def years_by_each_cycle(part, times, board, body):
    """Count a repeating record with another program, and judge every cycle alone."""
    joint = (board + body) / 2
    order = np.r_[np.argmax(joint) : joint.size, : np.argmax(joint) + 1]
    clock, joint = np.arange(order.size) * (times[1] - times[0]), joint[order]
    found = [each for each in rainflow.extract_cycles(joint) if each[0] > 0.01]
    _, _, counts, first, second = map(np.array, zip(*found, strict=True))
    falls = joint[first] > joint[second]
    hot, cold = np.where(falls, first, second), np.where(falls, second, first)
    timing = time_cycles(clock, joint, hot=hot, cold=cold, closed=True)
    spans = zip(timing.hot_dwell, timing.cold_dwell, timing.ramp, strict=True)
    ends = {
        f"{name}_{end}": values[order][samples][None] + 273.15
        for name, values in (("board", board), ("part", body))
        for end, samples in (("cold", cold), ("hot", hot))
    }
    cycles = replace(Cycles.of([Load("", 0, 0, *each) for each in spans]), **ends)
    unheated = {key: value for key, value in part.design.inputs.items() if key not in HEAT}
    (outcome,) = part.design.mechanism.lives(unheated, cycles, BUILT_IN, 1, None)
    return clock[-1] / (365 * 86400) / (counts / outcome.lives.cycles).sum()


def test_unpowered_and_always_on_are_the_plain_log_exactly(resistor, weather):
    assert life(resistor({"log": weather, "power": "off"}, part=RISES)) == life(
        resistor(log=weather)
    )
    assert life(resistor({"log": weather, "power": "on"}, part=RISES)) == life(
        resistor(log=weather, part=RISES)
    )


@pytest.mark.parametrize(
    ("power", "is_on"),
    [
        ("07:00..19:00", lambda hour: (hour >= 7) & (hour < 19)),
        ("19:00..06:00", lambda hour: (hour >= 19) | (hour < 6)),
        (["6:30-8:00", "5 pm to 10 pm"], lambda h: ((h >= 6.5) & (h < 8)) | ((h >= 17) & (h < 22))),
    ],
)
def test_a_schedule_agrees_with_the_record_summed_by_hand(
    resistor, weather, write_log, air_at, sun_at, power, is_on
):
    heat = (8 + 33) * is_on((FINE + 1e-6) % 24) + 20 * hourly(sun_at) / 1000
    summed = write_log(FINE, air=hourly(air_at) + stepped(heat, 2, 20))
    box = {"rise": "8 K", "sun_rise": "20 K", "lag": "20 min"}

    mission = resistor({"log": weather, "power": power, "enclosure": box}, part=EQUAL)

    assert life(mission) == pytest.approx(life(resistor(log=summed)), rel=0.03)
    options = {"enclosure_rise": "8 K", "sun_rise": "20 K", "lag": "20 min"}
    assert life(resistor(log=weather, power=power, part=EQUAL, **options)) == life(mission)


@pytest.mark.parametrize(("own", "board"), [(50, 38), (12.7, 6.1), (71, 66), (27, 9)])
def test_a_part_that_leads_its_board_agrees_with_judging_each_cycle(
    resistor, weather, air_at, sun_at, own, board
):
    power = hourly(sun_at) / 1000
    under = hourly(air_at) + board * stepped(power, 2, 10)
    rises = {"temperature_rise": f"{own} K", "board_rise": f"{board} K"}

    (part,) = resistor({"log": weather, "power": "sun"}, part=rises).parts

    by_hand = years_by_each_cycle(part, FINE * 3600, under, under + (own - board) * power)
    assert part.characteristic_years == pytest.approx(by_hand, rel=0.03)


CHARGER = """\
[board]
file = "{inputs}/boards/mppt-2420-lc.kicad_pcb"

[[phase]]
log = "{inputs}/logs/tmy3-greensboro.csv.gz"
power = "sun"

[[part]]
ref = "*"
board_rise = "38 K"

[[part]]
ref = ["R6", "R17"]
temperature_rise = "50 K"

[[part]]
ref = ["Q1", "Q2", "Q3", "Q4"]
temperature_rise = "45 K"
"""


def test_the_solar_charger_agrees_with_a_record_summed_by_hand(shared, tmp_path):
    with gzip.open(shared / "inputs/logs/tmy3-greensboro.csv.gz", "rt") as file:
        rows = list(csv.DictReader(file.readlines()[1:]))
    stamps, hours = np.arange(1, 8761), np.arange(0, 8760, 1 / 12)
    air, sun = (
        np.interp(hours, stamps - early, [float(row[key]) for row in rows], period=8760)
        for key, early in (("Dry-bulb (C)", 0), ("GHI (W/m^2)", 0.5))
    )
    power = np.minimum(sun / 1000, 1)
    board = air + 38 * stepped(power, 5, 10)
    (tmp_path / "charger.toml").write_text(CHARGER.format(inputs=(shared / "inputs").as_posix()))

    parts = {part.ref: part for part in solderrel.predict(tmp_path / "charger.toml").parts}

    for ref, rise in (("R6", 50), ("Q1", 45), ("R4", 38)):
        by_hand = years_by_each_cycle(parts[ref], hours * 3600, board, board + (rise - 38) * power)
        assert parts[ref].characteristic_years == pytest.approx(by_hand, rel=0.03)


@pytest.mark.parametrize("days", [1, 2.5, 7])
def test_a_schedule_in_constant_air_is_the_switched_load(resistor, write_log, days):
    steady = write_log(np.arange(5, 5 + days * 24), air=20)
    load = {"cold": "20 C", "hot": "20 C", "hot_dwell": "9 h", "cold_dwell": "15 h", "per_day": 1}
    phase = {"log": steady, "power": "08:00..17:00", "enclosure": {"lag": "0 min"}}

    mission = resistor(phase, part=RISES, years=1)

    assert life(mission) == pytest.approx(life(resistor(part=RISES, more={"load": [load]})), 0.05)
    assert not mission.doubts


@pytest.mark.parametrize("lag", [0.02, 1.6, 40])
def test_a_sine_through_the_lag_loses_the_amplitude_of_a_first_order_system(lag):
    times = np.sort(np.r_[0, np.random.default_rng(1).uniform(0, 10, 3000)])
    turn = 2 * np.pi / 10

    response = first_order_lag(times, np.sin(turn * times), period=10, time_constant=lag)

    exact = np.sin(turn * times - np.arctan(turn * lag)) / np.hypot(1, turn * lag)
    assert response == pytest.approx(exact, abs=1e-4)


def test_a_column_of_power_is_read_as_a_share_in_percent_or_of_a_full_reading(
    resistor, write_log, air_at, sun_at
):
    hours = np.arange(14 * 24)
    sun = sun_at(hours)
    columns = {"load": sun / 1000, "duty (%)": sun / 10, "current": sun / 50}
    log = write_log(hours, air=air_at(hours), sun=sun, **columns)
    following = life(resistor({"log": log, "power": "sun"}, part=RISES))
    for power in ({"column": "load"}, "column: duty", {"column": "current", "full": 20}):
        by_column = resistor({"log": log, "power": power}, part=RISES)
        assert life(by_column) == pytest.approx(following, rel=1e-3)


def test_a_part_with_a_column_of_its_own_follows_that(resistor, write_log, air_at, sun_at):
    air = hourly(air_at)
    own = air + 45 * hourly(sun_at) / 1000
    log = write_log(FINE, air=air, **{"Shunt (C)": own})

    (part,) = resistor({"log": log, "column": "Air"}, part={"log_column": "Shunt"}).parts

    # Under a ceramic body the board is taken to have 0.9 of the part's rise.
    by_hand = years_by_each_cycle(part, FINE * 3600, air + 0.9 * (own - air), own)
    assert part.characteristic_years == pytest.approx(by_hand, rel=0.03)
    assert part.inputs["temperature_rise"].value == pytest.approx((own - air).max(), abs=0.01)


def test_many_parts_on_the_ladder_agree_with_counting_each_alone(weather):
    parts = [
        {"ref": f"R{rise}", "package": "2512", "temperature_rise": f"{rise} K"}
        for rise in range(3, 73)
    ]
    phase = [{"log": weather, "power": "07:00..19:00"}]
    together = solderrel.predict({"phase": phase, "part": parts}).parts
    assert [part.ref for part in together] == [part["ref"] for part in reversed(parts)]
    few = solderrel.predict({"phase": phase, "part": parts[::-14]}).parts
    assert [part.characteristic_years for part in together[::14]] == pytest.approx(
        [part.characteristic_years for part in few], rel=0.03
    )


def test_a_gap_in_the_log_keeps_the_schedule_on_its_clock(resistor, write_log):
    hours = np.arange(20 * 24)
    air = 15 - 8 * np.cos(2 * np.pi * (hours - 3) / 24)
    kept = (hours < 5 * 24 + 2) | (hours >= 7 * 24 + 13)
    whole, holed = write_log(hours, air=air), write_log(hours[kept], "holed.csv", air=air[kept])
    lives = [life(resistor(log=log, power="07:00..19:00", part=RISES)) for log in (whole, holed)]
    assert lives[1] == pytest.approx(lives[0], rel=0.04)


def test_an_epw_file_gives_its_sun_at_midday(shared):
    phase = {"log": str(shared / "inputs/logs/pvgis-45n-8e.epw.gz"), "power": "sun"}
    table = {"phase": [phase], "part": [{"ref": "R1", "package": "2512"}]}
    log = solderrel.load_assembly(table).phases[0].log
    # Its twelfth row, the hour to noon, holds 140 W/m2.
    assert (log.time_of_day + log.times[11], log.irradiance[11]) == (12 * 3600, 140)


def test_unstated_power_is_said_with_what_switching_would_give(resistor, weather):
    def said(prediction):
        return [each.message for each in prediction.warnings if each.code == "never-switched"]

    switched = resistor(log=weather, part=RISES, power="07:00..19:00").board.years_to_target

    unstated = resistor(log=weather, part=RISES, years=1.1 * switched)
    (message,) = said(unstated)

    assert '"always on"' in message
    assert unstated.headline.endswith("only if always on")
    assert f"{switched:#.3g} years" in message
    assert not said(resistor(log=weather, part=RISES, power="on"))
    assert not said(resistor(log=weather))


def test_a_column_that_the_mission_reads_is_not_called_ignored(resistor, weather):
    for power, is_ignored in (("on", True), ("sun", False)):
        warnings = resistor(log=weather, part=RISES, power=power).warnings
        assert any("GHI" in each.message for each in warnings) == is_ignored


def test_a_counted_cycle_is_named_by_what_it_is_and_still_answers_to_its_rank(run, write_log, root):
    hours = np.arange(0, 8760, 4)
    seasons = -20 * np.cos(2 * np.pi * hours / 8760) - 6.5 * np.cos(2 * np.pi * hours / 24)
    log = write_log(hours, air=9.5 + seasons)
    names = [load["name"] for load in run("profile", log, "--format", "json").json["loads"]]
    assert "yearly, −17 to 36 °C" in names
    assert len(set(names)) == len(names)
    explain = ("explain", root / "examples/sensor.kicad_pcb", "--part", "R1", "--log", log)
    assert run(*explain, "--load", "log 2").out == run(*explain, "--load", names[1]).out
    assert run(*explain, "--load", "yearly, -17 to 36 C").code == 0
