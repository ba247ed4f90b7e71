"""Logs that were joined, packed, padded or kept in a workbook."""

import re
from datetime import timedelta

import numpy as np
import pytest
from sample_log import CELSIUS, CLEAN, STAMPS, assert_whole, codes, log_text
from workbooks import workbook, zipped

from solderrel.engine.counting.log_profile import analyse_log
from solderrel.errors import InputError
from solderrel.formats import text as text_format
from solderrel.formats.sheet_choice import choosing_sheets
from solderrel.notices import Doubt


def joined(first, second, at=30):
    """Join the start of one export, given as its head and row pattern, to the rest of another."""
    return log_text(*first, STAMPS[:at]) + log_text(*second, STAMPS[at:], CELSIUS[at:])


IN_CELSIUS = ("Time,Temp (C),RH (%)", "{t},{c},40")


@pytest.mark.parametrize("at", [10, 80])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        (IN_CELSIUS, ("Time,RH (%),Temp (C)", "{t},40,{c}")),
        (IN_CELSIUS, ("Temp (C),RH (%),Time", "{c},40,{t}")),
        (IN_CELSIUS, ("Time,Temp (°F),RH (%)", "{t},{f:.2f},40")),
        (IN_CELSIUS, ("Logger 2\nTimestamp,Volts,Humidity,temperature_f", "{t},3,40,{f:.2f}")),
        (("Time,Temp (F)", "{t},{f:.2f}"), IN_CELSIUS),
        (("Time,Temp\n,[F]", "{t},{f:.2f}"), ("Time,Temp\n,[°C]", "{t},{c}")),
        (("Unit: C\nTime,Temp", "{t},{c}"), ("Unit: F\nTime,Temp", "{t},{f:.2f}")),
        (("# Time,Temp (C)", "{t},{c}"), ("# Time,Temp (K)", "{t},{k:.2f}")),
        (("Time  Temp (C)", "{t}  {c}"), ("Time  Temp (F)", "{t}  {f:.2f}")),
    ],
    ids=range(9),
)
def test_each_of_two_joined_exports_is_read_by_its_own_header(read, first, second, at):
    assert_whole(read(joined(first, second, at)))


def test_a_second_header_is_found_at_any_place_in_a_block(read, monkeypatch):
    content = joined(IN_CELSIUS, ("Time,RH (%),Temp (F)", "{t},40,{f:.2f}"), 80)
    start = content.index("Time,RH")
    for size in range(start - 10, start + 150, 13):
        monkeypatch.setattr(text_format, "MEGABYTE", size)
        assert_whole(read(content))


@pytest.mark.parametrize(
    ("first", "second", "message"),
    [
        (("Time,Temp", "{t},{c}"), ("Time,Temp (F)", "{t},{f}"), "only one .* names its unit"),
        (("Time (s),T (C)", "{s},{c}"), ("Time (h),T (C)", "{h},{c}"), 'with "Time .h." for'),
        (IN_CELSIUS, ("Time,Volts,RH (%)", "{t},3,40"), 'no column "Temp'),
    ],
)
def test_a_second_header_that_leaves_the_reading_open_is_refused(read, first, second, message):
    with pytest.raises(InputError, match=f"line 32: .*{message}"):
        read(joined(first, second))


def test_the_unit_that_is_asked_for_holds_where_a_joined_log_names_none(read):
    assert_whole(read(joined(("Time,Temp", "{t},{f:.2f}"), IN_CELSIUS), unit="F"))


def once_a_day(text):
    seen = set()

    def first_only(date):
        return "" if date[0] in seen else seen.add(date[0]) or date[0]

    return re.sub(r"2024-\d\d-\d\d", first_only, text)


IN_TWO_COLUMNS = log_text("Date,Time,Temp (C)", "{t:%Y-%m-%d,%H:%M},{c}")


@pytest.mark.parametrize(
    "content",
    [
        once_a_day(IN_TWO_COLUMNS),
        re.sub(r"2024-02-0[2-9]", "", once_a_day(IN_TWO_COLUMNS)),
        log_text("Time,Temp (C)", "{t},{c:=+8.1f}"),
        log_text("Time,Temperature (°C)", "{t},{d}"),
        log_text("name,time,entity,value", "°F,{t},shed,{f:.2f}"),
        "Max: 95.0 °F\n" + log_text("Time,Temp", "{t},{f:.2f}"),
        "High alarm: 150 °F\nUnit: °C\n" + log_text("Time,Temp", "{t},{c}"),
    ],
    ids=["a date a day", "one date", "padded sign", "commas", "series", "summary", "alarm"],
)
def test_a_log_as_a_logger_writes_it(read, content):
    assert_whole(read(content))


def test_a_zipped_log(read):
    assert_whole(read(zipped({"logs/log.csv": CLEAN.encode("utf-16")})))


def test_what_lies_beside_a_zipped_log_is_named_and_a_second_log_refused(read):
    log = read(zipped({"README.txt": "Hello", "d/.DS_Store": "\0", "d/log.csv": CLEAN}))
    assert_whole(log)
    assert any('file "README.txt"' in notice.message for notice in log.notices)
    with pytest.raises(InputError, match=r'several files: "a\.csv".*"b\.csv"'):
        read(zipped({"a.csv": CLEAN, "b.csv": CLEAN}))


@pytest.mark.parametrize("word", ["OVER", "+OVER", ">30", "Over range", "+++++", "Hi"])
def test_a_reading_out_of_range_is_a_doubt(read, word):
    log = read(CLEAN.replace(",35.0\n", f",{word}\n"))
    assert [each.code for each in log.notices if isinstance(each, Doubt)] == ["log-out-of-range"]


def test_daily_pulses_to_85_are_no_restarts_of_the_sensor(read):
    log = read(log_text("Time,T (C)", "{t},{c}", values=([20] * 23 + [85]) * 4))
    assert (log.rows_dropped, np.count_nonzero(log.temperatures > 350)) == (0, 4)


def test_a_sensor_that_died_leaves_a_log_of_gaps(read):
    log = read(log_text("Time,T (C)", "{t},{c}", values=[*CELSIUS[:40], *[-127] * 60]))
    assert "log-mostly-gaps" in {doubt.code for doubt in analyse_log(log).doubts}


def test_columns_that_are_not_read_are_named(read):
    (notice,) = read(log_text("#,Time,Temp (C),RH (%),Note", "{n},{t},{c},40,ok")).notices
    assert notice.message == 'Ignored in log.csv: column "RH (%)".'


def test_epw_has_its_missing_value_whichever_way_its_column_is_chosen(read):
    content = log_text("DATA PERIODS,1,2,Data", "1999,1,1,1,0,?9,{c},5") + "1999,1,1,1,0,?9,99.9,5"
    assert_whole(read(content, column="7"))


def sheet(stamps, values, heading="Time"):
    cells = {"A1": heading, "B1": "Temp (C)"}
    for row, (stamp, value) in enumerate(zip(stamps, values, strict=False), 2):
        cells |= {f"A{row}": stamp if isinstance(stamp, tuple) else str(stamp), f"B{row}": value}
    return cells


def test_sheets_that_follow_one_another_are_joined(read):
    log = read(
        workbook(sheet(STAMPS[95:], CELSIUS[95:]), {"A1": "Notes"}, sheet(STAMPS[:95], CELSIUS))
    )
    assert_whole(log)
    assert {"log-sheets-joined", "ignored"} <= codes(log)


@pytest.mark.parametrize("later", [0, 60])
def test_sheets_of_several_sensors_need_the_option(read, later):
    others = [stamp + timedelta(seconds=later) for stamp in STAMPS]
    content = workbook(sheet(STAMPS, CELSIUS), sheet(others, CELSIUS + 1))
    with pytest.raises(InputError, match='--sheet "S1"'):
        read(content)
    with choosing_sheets(["S1"]):
        assert_whole(read(content))


@pytest.mark.parametrize(
    ("heading", "style", "step"),
    [
        ("Time (mm:ss)", "mm:ss", 30),
        ("Elapsed (mm:ss)", "[mm]:ss", 30),
        ("Time", "h:mm", 1800),
        ("Time", "[h]:mm:ss.00", 0.25),
    ],
)
def test_a_cell_that_is_a_true_time_keeps_its_value(read, heading, style, step):
    times = [(n * step / 86400, style) for n in range(100)]
    log = read(workbook(sheet(times, CELSIUS, heading)))
    assert log.times == pytest.approx(step * np.arange(100))


@pytest.mark.parametrize("fraction", ["", ".0"])
def test_minutes_and_seconds_as_text(read, fraction):
    rows = "".join(f"{n // 2}:{n % 2 * 30:02}{fraction},{c}\n" for n, c in enumerate(CELSIUS))
    assert read("Time (mm:ss),Temp (C)\n" + rows).times[-1] == 99 * 30


def test_the_option_picks_a_sheet_or_names_the_nearest(run, tmp_path):
    path = tmp_path / "log.xlsx"
    path.write_bytes(workbook(sheet(STAMPS[:60], CELSIUS), sheet(STAMPS[60:], CELSIUS[60:])))
    assert run("profile", path, "--sheet", "s2", "--format", "json").json["samples"] == 40
    mistyped = run("profile", path, "--sheet", "S22")
    assert (mistyped.code, mistyped.out) == (2, "")
    assert 'no sheet "S22". Did you mean "S2"?' in mistyped.text


@pytest.mark.parametrize("at", [10, 80])
@pytest.mark.parametrize(("first", "second"), [",;", ",\t", ";,", "\t;", "; ", " ,"])
@pytest.mark.parametrize("has_header", [True, False])
def test_an_export_with_another_separator_is_not_lost(read, first, second, has_header, at):
    def export(mark, header=True):
        return f"Time{mark}Temp(C)" if header else "", "{t}" + mark + "{c}"

    with pytest.raises(InputError, match="joins two tables: the cells stand between"):
        read(joined(export(first), export(second, has_header), at))


@pytest.mark.parametrize("header", ["Time,Humidity (%RH)", "Timestamp,Volts", ",°F"])
def test_other_numbers_under_a_second_header_are_not_read_as_before(read, header):
    with pytest.raises(InputError, match="line 32: starts a second table"):
        read(joined(("Time,Temp (C)", "{t},{c}"), (header, "{t},{f:.1f}")))


def hourly(readings, heading="Temp (C)"):
    return f"Time (h),{heading}\n" + "".join(f"{n},{each}\n" for n, each in enumerate(readings))


def doubts_of(log):
    return [notice.code for notice in log.notices if isinstance(notice, Doubt)]


HOURS = np.arange(240)
DAYS = np.round(20 + 8 * np.sin(HOURS * np.pi / 12), 1)


@pytest.mark.parametrize("heading", ["Temp (C)", "Temp (F)"])
@pytest.mark.parametrize("in_fahrenheit", [HOURS > 100, HOURS < 60, abs(HOURS - 120) < 50])
def test_a_change_of_unit_under_one_header_is_a_doubt(read, heading, in_fahrenheit):
    readings = np.where(in_fahrenheit, DAYS * 1.8 + 32, DAYS).round(2)
    assert doubts_of(read(hourly(readings, heading))) == ["log-unit"]


@pytest.mark.parametrize(
    "readings",
    [DAYS + 48 * (HOURS >= 120), np.where(HOURS < 120, 20, 68), 20 + 48 * (HOURS % 24 > 12)],
)
def test_a_true_leap_from_20_to_68_is_no_change_of_unit(read, readings):
    assert doubts_of(read(hourly(readings.round(1)))) == []


@pytest.mark.parametrize("mark", ["*", "!", " H", " °C (high)", " ALARM"])
def test_a_reading_with_an_alarm_mark_is_kept(read, mark):
    log = read(hourly([f"71.5{mark}" if n == 30 else each for n, each in enumerate(DAYS)]))
    assert log.temperatures.max() == pytest.approx(273.15 + 71.5)


@pytest.mark.parametrize(("other", "doubts"), [("PCB", 1), ("Max", 1), ("Light", 0)])
def test_a_hotter_column_of_the_product_is_not_passed_over(read, other, doubts):
    text = hourly([f"{each},{2 * each:.1f}" for each in DAYS], f"Air (C),{other}")
    assert doubts_of(read(text)) == ["ignored-input"] * doubts
    assert doubts_of(read(text, column="Air")) == []
