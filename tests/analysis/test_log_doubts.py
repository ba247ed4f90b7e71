"""A log that hides cycles or peaks raises a doubt, and a sound one never does."""

from pathlib import Path

import numpy as np
import pytest

from solderrel.design.temperature_log import TemperatureLog
from solderrel.engine.counting.log_profile import analyse_log
from solderrel.notices import Doubt
from solderrel.readers.conditions import read_profile
from solderrel.readers.log import read_log


def doubts(hours, celsius, resolution=0.1):
    kept = ~np.isnan(celsius)
    kelvin = np.round(celsius[kept] / resolution) * resolution + 273.15
    times = 3600.0 * (hours[kept] - hours[kept][0])
    log = TemperatureLog(Path("log"), times, kelvin, "T", "C", "file", None, None, None, 0, ())
    return {doubt.code for doubt in analyse_log(log).doubts}


def days(step, count=20):
    return np.arange(0, 24 * count, step)


def daily(hours, cold, hot):
    return cold + (hot - cold) * (1 - np.cos(2 * np.pi * hours / 24)) / 2


def noise(hours, size):
    return np.random.default_rng(1).normal(0, size, hours.size)


def programme(hours, *corners):
    at, celsius = zip(*corners, strict=True)
    return np.interp(hours % at[-1], at, celsius)


def lagging(hours, celsius, lag):
    followed = celsius.astype(float)
    for n in range(1, hours.size):
        followed[n] += (followed[n - 1] - celsius[n]) * np.exp(-(hours[1] - hours[0]) / lag)
    return followed


def chamber(hours, cold=-40, hot=125):
    return programme(hours, (0, cold), (4, cold), (12, hot), (16, hot), (24, cold))


def shift(hours, off=20, on=85):
    return np.where((hours % 24 >= 8) & (hours % 24 < 18), on, off)


SOUND = {
    "sine": lambda h: daily(h, 25, 85),
    "noisy sine": lambda h: daily(h, -40, 30) + noise(h, 0.5),
    "square wave": lambda h: shift(h) * 1.0,
    "working week": lambda h: np.where(h // 24 % 7 < 5, shift(h), 20.0),
    "quick cycles on weekdays": lambda h: np.where((h // 24 % 7 < 5) & (h % 4 < 2), shift(h), 20.0),
    "chamber": chamber,
    "chamber that starts on a ramp": lambda h: chamber(h * 0.05 + 4),
    "chamber to 85": lambda h: chamber(h, hot=85),
    "noisy chamber": lambda h: chamber(h) + noise(h, 0.3),
    "lagging chamber": lambda h: lagging(h, chamber(h), 0.4),
    "chamber with a pause": lambda h: programme(
        h, (0, -40), (3, -40), (6, 25), (10, 25), (15, 125), (18, 125), (24, -40)
    ),
    "thermostat": lambda h: lagging(h, shift(h, 5, 70), 1.0),
    "heated room": lambda h: np.maximum(daily(h, 5, 40), 18),
    "heater on a ramp": lambda h: programme(h, (0, 10), (6, 60), (16, 60), (24, 10)),
    "room with night setback": lambda h: np.minimum(lagging(h, shift(h, 12, 35), 2.0), 21),
    "sun on a constant room": lambda h: 25 + 40 * np.maximum(np.sin(h * np.pi / 12), 0),
    "noisy chamber to 85": lambda h: chamber(h, hot=85) + noise(h, 0.2),
    "left in a room": lambda h: np.where(h < 100, daily(h, 20, 70), daily(h, 20, 21)),
    "one outage": lambda h: np.where((h > 100) & (h < 160), np.nan, daily(h, 0, 60)),
    "lost rows": lambda h: np.where(noise(h, 1) > 1.6, np.nan, daily(h, 0, 60)),
}
DOUBTFUL = [
    ("log-clipped", lambda h: np.minimum(daily(h, 50, 110), 85)),
    ("log-clipped", lambda h: np.minimum(daily(h, 0, 60) + noise(h, 0.3), 50)),
    ("log-clipped", lambda h: np.maximum(daily(h, -35, 20), -20)),
    ("log-clipped", lambda h: np.clip(daily(h, -55, 100), -40, 85)),
    ("log-clipped", lambda h: np.minimum(lagging(h, chamber(h), 0.5) + noise(h, 1), 100)),
    ("log-clipped", lambda h: np.minimum(daily(h, -15, 45), 25)),
    ("log-clipped", lambda h: np.maximum(daily(h, -10, 60) + noise(h, 1.5), 20)),
    ("log-clipped", lambda h: np.minimum(daily(h, 20, 130), 85) + noise(h, 0.3)),
    ("log-stuck", lambda h: np.where(h > 60, 22 + noise(h, 0.15), daily(h, 0, 60))),
    ("log-stuck", lambda h: np.where((h > 60) & (h < 408), (408 - h) / 5.8, daily(h, 0, 60))),
    ("log-peaks-missing", lambda h: np.where(h % 24 >= 7, lagging(h, shift(h), 2), np.nan)),
    ("log-coarse", lambda h: np.where((h < 48) | (h % 12 == 6), daily(h, 0, 60), np.nan)),
    ("log-stuck", lambda h: np.where(h > 48, 0, daily(h, 0, 60))),
    ("log-stuck", lambda h: np.where((h > 100) & (h < 250), 23.4, daily(h, 0, 60))),
    ("log-stuck", lambda h: np.where(h > 72, 20.0, shift(h))),
    ("log-peaks-missing", lambda h: np.where(daily(h, 0, 60) > 45, np.nan, daily(h, 0, 60))),
    ("log-peaks-missing", lambda h: np.where(h % 24 < 7, np.nan, daily(h - 3, 0, 60))),
    ("log-mostly-gaps", lambda h: np.where(shift(h) > 20, daily(h, 0, 60), np.nan)),
    ("log-mostly-gaps", lambda h: np.where((h > 48) & (h < 430), np.nan, daily(h, 0, 60))),
    ("log-coarse", lambda h: np.where(np.isclose((h + 0.01) % 24, 0.01), h / 24 % 7, np.nan)),
    ("log-small-swing", lambda h: daily(h, 20, 23)),
    ("log-flat", lambda h: daily(h, 20, 20)),
]
SAMPLINGS = [(1.0, 0.1), (0.25, 0.5), (0.125, 1.0)]


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_log_raises_no_doubt(name):
    for step, resolution in SAMPLINGS:
        assert doubts(days(step), SOUND[name](days(step)), resolution) == set(), (step, resolution)


@pytest.mark.parametrize(("code", "record"), DOUBTFUL, ids=range(len(DOUBTFUL)))
def test_a_log_that_hides_damage_raises_a_doubt(code, record):
    for step, resolution in SAMPLINGS:
        assert code in doubts(days(step), record(days(step)), resolution), (step, resolution)


def test_of_the_real_logs_only_two_raise_a_doubt(shared):
    found = {}
    for path in sorted((shared / "inputs/logs").iterdir()):
        log = read_log(path, column="dut_temp" if "chamber" in path.name else None)
        for doubt in analyse_log(log).doubts:
            found[path.name] = doubt.code
    assert found == {
        "hobo-u23-fahrenheit.csv": "log-small-swing",
        "ibutton-ds1921g.csv": "log-clipped",
    }


def test_a_doubt_is_stored_with_the_profile(run, tmp_path):
    log, stored = tmp_path / "log.csv", tmp_path / "profile.toml"
    rows = (f"{hour},{min(daily(hour, 50, 110), 85):.1f}\n" for hour in range(96))
    log.write_text("hours,Temp (C)\n" + "".join(rows))
    assert "--accept" in run("profile", log).text
    (shown,) = run("profile", log, "--format", "json").json["doubts"]
    run("profile", log, "-o", stored)
    assert read_profile(stored).notices == (Doubt("log-clipped", shown["message"]),)


def test_one_glitch_above_the_clip_does_not_hide_it():
    hours = days(0.25)
    celsius = np.minimum(daily(hours, 40, 100), 85)
    celsius[700] = 85.5
    assert doubts(hours, celsius) == {"log-clipped"}


def test_a_sensor_stuck_at_the_lowest_reading_is_not_also_clipped():
    hours = days(1)
    assert doubts(hours, np.where(hours < 48, daily(hours, 0, 60), 0)) == {"log-stuck"}


@pytest.mark.parametrize(("level", "until"), [(21.3, 480), (21.3, 400), (0.0, 480)])
def test_a_stuck_sensor_whose_last_digit_flickers_raises_a_doubt(level, until):
    hours = days(0.25)
    flicker = level + 0.1 * np.sign(np.round(noise(hours, 1)))
    record = np.where((hours > 50) & (hours < until), flicker, daily(hours, 0, 60))
    assert doubts(hours, record) == {"log-stuck"}


def test_a_long_hold_under_a_controller_is_not_stuck():
    hours = days(0.25)
    record = np.where((hours > 60) & (hours < 420), 60, daily(hours, 0, 60))
    assert doubts(hours, record + 0.1 * np.sign(np.round(noise(hours, 1)))) == set()


@pytest.mark.parametrize(("level", "found"), [(45, set()), (85, {"log-clipped"})])
def test_a_noisy_ceiling_is_a_doubt_only_where_no_controller_is_likely(level, found):
    hours = days(0.25)
    record = np.minimum(daily(hours, level - 35, level + 25), level) + noise(hours, 0.2)
    assert doubts(hours, record) == found
