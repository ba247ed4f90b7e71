import gzip
import re
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sample_log import CELSIUS, CLEAN, LINES, STAMPS, START, STEP, assert_whole, codes, log_text

from solderrel.engine.counting.log_profile import analyse_log
from solderrel.errors import InputError
from solderrel.formats import text as text_format
from solderrel.readers.logs import rows as log_rows


@pytest.mark.parametrize(
    "stamp",
    [
        "{t:%Y-%m-%dT%H:%M:%S}Z",
        "{t:%Y-%m-%d %H:%M:%S.%f}+00:00",
        "{t:%Y/%m/%d %H:%M}",
        "{t:%d/%m/%Y %H:%M}",
        "{t:%m/%d/%Y %H:%M}",
        "{t.month}/{t.day}/{t:%y} {hour}:{t:%M:%S %p}",
        "{t.day}/{t.month}/{t:%y} {hour}:{t:%M}\u202f{t:%p}",
        "{t:%y-%m-%d %H:%M}",
        "{t:%d.%m.%Y %H.%M.%S}",
        "{t:%d/%m/%Y-%H:%M:%S}",
        "{t:%d-%b-%y %H:%M}",
        '"{t:%B %d, %Y %I:%M %p}"',
        '"{t:%a, %d %b %Y %H:%M:%S} GMT"',
        "{t:%a %b %d %H:%M:%S} CET {t:%Y}",
        "{t:%H:%M %d.%m.%Y}",
        "{t:%Y%m%d:%H%M}",
        "{t:%Y%m%d%H%M%S}",
        "{unix:.0f}",
        "{unix:.0f}000",
        "{serial:.8f}",
    ],
)
def test_time_stamps_in_any_spelling(read, stamp):
    log = read(log_text("Time,Temp (C)", stamp + ",{c}"))
    assert_whole(log)
    assert log.first_sample == "2024-02-01T09:30:00"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Datum;Uhrzeit;Temperatur [°C];Feuchte [%]", "{t:%d.%m.%Y;%H:%M};{d};{n}"),
        ("Date,Time,,Temp C", "{t:%m/%d/%Y,%I:%M,%p},{c}"),
        ("Date,Time,Temp C", "{t:%Y-%m-%d} 00:00:00,{t:%H:%M:%S},{c}"),
        ("Year,Month,Day,Hour,Minute,Temperature C", "{t:%Y,%m,%d,%H,%M},{c}"),
        ("Time,TempC", "{t:%H:%M:%S},{c}"),
        ("Elapsed,temp_c", "{clock},{c}"),
        ("time_s,temp_f", "{s},{f:.2f}"),
        ("Time (s);T (K)", "{s:,};{k:.2f}"),
        ("hours,degC", "{h},{c}"),
        ("Temperature [°C],t [h]", "{c},{h}"),
        ('#,Time,"Temp, (*F)","DewPt, (*F)",RH %', "{n},{t},{f:.2f},{n},50"),
        ("Time,Setpoint (C),Chamber (C)", "{t},{n},{c}"),
        ("Time,Unit,Value", "{t},F,{f:.2f}"),
        ("Time,Reading", "{t},{f:.2f} °F"),
        ("Serial,12\nUnit: Fahrenheit\nStart,2024-02-01\n\nTime,Value", "{t},{f:.2f}"),
        (
            '"TOA5","CR1000"\n"TIMESTAMP","RECORD","AirT"\n"TS","RN","Deg C"\n"","","Avg"',
            '"{t}",{n},{c}',
        ),
        ("Time,Temperature\ns,°F", "{s},{f:.2f}"),
        ("# a note\n# time temperature (C)", "{t}   {c}"),
        ("Date Time Temp(C)", " {t} {c} "),
        ("Time\tTemp ℃\tNote", '{t}\t{c:e}\t5" fan'),
        ("Timestamp for sample frequency every 30 min min, Temperature_Fahrenheit", "{t},{f:.2f}"),
        (
            "Vendor,GRAPHTEC\nCH,Signal name,Input,Range,Filter,Span\nData\n"
            "Number,Date&Time,ms,CH1,AlarmOut\nNO.,Time,ms,degF,A1234",
            "{n},{t:%Y/%m/%d %H:%M:%S},0,{f:+8.2f},LLLL",
        ),
        ("Name:,Data\nScan,Time,101 (C),Alarm 101", "{n},{t:%m/%d/%Y %H:%M:%S}:000,{c},0"),
        ("Date\tTime\tValue\tUnit", "{t:%Y/%m/%d\t%H:%M:%S}\t{f:09.2f}\tK Type F"),
        ("station,valid,tmpf", "DSM,{t},{f:.2f}"),
        ("", "{t},temp={c}'C"),
        ("序号,时间,温度(℃),湿度(%RH)", "{n},{t.year}年{t:%m}月{t:%d}日 {t:%H:%M},{c},50"),
        ("date,time,Temp (C)", "{t:%Y%m%d},{t:%H%M%S},{c}"),
        ("date,hour,Temp (C)", "{t:%Y-%m-%d},{t.hour}{t:%M},{c}"),
        ("date,elapsed (s),Temp (C)", "{t:%Y-%m-%d},{s},{c}"),
        ("Elapsed,Temp (C)", "{t.day} days {t:%H:%M:%S},{c}"),
        ("Elapsed,Temp (C)", "{t.day}.{t:%H:%M:%S},{c}"),
        ("_start,_time,Battery temp (C),DPT (C)", "2024-01-01T08:00:00Z,{t},{c},{n}"),
        ("sep=,\nNote,Time,Temp (C)", '"a, b",{t},"{d}",,'),
    ],
)
def test_layouts_and_units(read, header, row):
    log = read(log_text(header, row))
    assert_whole(log)
    assert (log.unit_origin, log.rows_dropped) == ("file", 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("end", ["\r\n", "\r"])
def test_encodings_and_line_ends_across_blocks(read, monkeypatch, encoding, end):
    monkeypatch.setattr(text_format, "MEGABYTE", 301)
    content = log_text("Time,Temp °F", "{t},{f:.2f}").replace("\n", end) + f"{START},ERR"
    log = read(gzip.compress(content.encode(encoding)))
    assert_whole(log)
    assert "line 102" in log.notices[0].message


@pytest.mark.parametrize(("value", "unit"), [("{c}", "C"), ("{k:.2f}", "K")])
def test_an_unstated_unit_is_assumed_aloud(read, value, unit):
    log = read(log_text("", "{t}," + value))
    assert_whole(log)
    assert (log.unit, log.unit_origin, codes(log)) == (unit, "default", {"log-unit"})


@pytest.mark.parametrize(
    ("header", "row", "values", "sign"),
    [
        ("Time,Temp", "{t},{f:.0f}", CELSIUS + 60, "reach 203"),
        ("Time,Temp", "{t},{f:.0f}", CELSIUS + 90, "reach 257"),
        ("Time,Temp,Dew point (F)", "{t},{f:.0f},40", CELSIUS, "Dew point"),
        ("Time,Temp", "{t},{f:.2f}", CELSIUS, "step by 1.8"),
    ],
)
def test_readings_that_look_like_fahrenheit_need_the_unit(read, header, row, values, sign):
    content = log_text(header, row, values=values)
    with pytest.raises(InputError, match=f"{sign}.*--unit F"):
        read(content)
    assert read(content, unit="F").temperatures - 273.15 == pytest.approx(values, abs=0.3)


@pytest.mark.parametrize("heading", ["temp_ref", "Temp rack", "Temp sensor F", "Temp, type K"])
def test_a_last_letter_is_not_always_a_unit(read, heading):
    assert_whole(read(log_text(f"Time,{heading}", "{t},{c}")))


def test_a_date_packed_with_its_hour_is_no_unix_time(read):
    hours = [datetime(2024, 2, 1) + timedelta(hours=n) for n in range(100)]
    log = read(log_text("time,Temp (C)", "{t:%Y%m%d%H},{c}", hours))
    assert (log.first_sample, log.times[-1]) == ("2024-02-01T00:00:00", 99 * 3600)


def test_columns_that_were_passed_over_are_named(read):
    log = read(log_text("Time,Ambient (C),Heatsink,RH", "{t},{c},{n},{n}"))
    assert 'column "Heatsink".' in log.notices[0].message


@pytest.mark.parametrize("negative", [r"(\1)", r"\1-", r"−\1"])
def test_negative_numbers_as_spreadsheets_write_them(read, negative):
    assert_whole(read(re.sub(r"(?<=,)-([\d.]+)", negative, CLEAN)))


def test_options_settle_what_the_file_leaves_open(read):
    assert_whole(
        read(log_text("Time,a,b", "{h},{n},{f:.2f}"), column="b", unit="°F", time_unit="h")
    )
    assert_whole(read(log_text("Temp", "{d}"), interval=STEP))
    assert_whole(read(log_text("", "{t},{n},{c}"), column="3"))


def test_a_unit_that_changes_from_row_to_row(read):
    in_c, in_f = (log_text("Time,Unit,Value", row) for row in ("{t},C,{c}", "{t},F,{f:.2f}"))
    assert_whole(read("\n".join(in_c.splitlines()[:50] + in_f.splitlines()[50:])))


def test_daily_dates_that_fit_both_orders_need_the_option(read):
    days = [datetime(2024, 3, day, hour) for day in (1, 5, 9) for hour in (8, 9, 10)]
    content = log_text("Time,Temp", "{t:%d/%m/%Y %H:%M},{c}", days)
    with pytest.raises(InputError, match="--date-order dmy or mdy"):
        read(content)
    assert read(content, date_order="dmy").times[-1] == 8 * 86400 + 7200
    assert read(content.replace("Time", "Time (dd/mm/yyyy)")).date_order == "dmy"


@pytest.mark.parametrize(
    "cell", ["", " ", "ERR", "NaN", "---", "-270.0", "-127", "-99.9", "9999", "9.9e37", "85.0"]
)
@pytest.mark.parametrize("line", [1, 30])
def test_event_rows_and_error_codes_are_dropped_and_counted(read, cell, line):
    event = f"{STAMPS[line - 1] - timedelta(minutes=1)},{cell}\n"
    log = read("".join([*LINES[:line], event, *LINES[line:]]))
    assert_whole(log)
    assert log.rows_dropped == 1
    assert f"line {line + 1}" in log.notices[0].message


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (LINES[:1] + LINES[:0:-1], "log-reversed"),
        (LINES[:60] + LINES[50:], "log-sorted"),
        (LINES[:1] + LINES[51:] + LINES[1:51], "log-sorted"),
        (LINES[:1] + sorted(LINES[1:], key=lambda line: float(line.split(",")[1])), "log-sorted"),
        ([*LINES[:32], LINES[33], LINES[32], *LINES[34:]], "log-sorted"),
        (LINES[:40] + LINES[39:], "log-rows-dropped"),
        ([*LINES, "Average,12.5\n", "End of data\n"], "log-rows-dropped"),
    ],
    ids=["newest first", "overlap", "pieces", "by temperature", "swap", "repeat", "footer"],
)
def test_rows_are_put_in_order(read, lines, code):
    log = read("".join(lines))
    assert_whole(log)
    assert code in codes(log)


@pytest.mark.parametrize(("day", "shift"), [((2024, 3, 31), 1), ((2024, 10, 27), -1)])
@pytest.mark.parametrize("step", [600, 1800, 3600])
def test_a_clock_change_is_taken_out(read, day, shift, step):
    true = [datetime(*day, 2) + timedelta(seconds=step * (n - 30)) for n in range(100)]
    local = [t + timedelta(hours=shift * (n >= 30)) for n, t in enumerate(true)]
    log = read(log_text("Time,Temp (C)", "{t},{c}", local))
    assert log.times.tolist() == list(range(0, 100 * step, step))
    assert codes(log) == {"log-clock-change"}


def test_offsets_in_the_stamps_are_applied(read):
    summer = log_text("", "{t}+02:00,{c}", [t + timedelta(hours=2) for t in STAMPS]).splitlines()
    assert_whole(read("\n".join(LINES[:50] + summer[50:])))


def test_stamps_that_lost_their_seconds_are_spread(read):
    stamps = [START + timedelta(seconds=15 * n) for n in range(100)]
    log = read(log_text("Time,Temp (C)", "{t:%Y-%m-%d %H:%M},{c}", stamps))
    assert log.times.tolist() == list(range(0, 1500, 15))


def test_a_spike_is_kept_but_named(read):
    log = read(CLEAN.replace(LINES[20], f"{STAMPS[19]},70\n"))
    assert log.temperatures.max() == pytest.approx(343.15)
    assert "70 C at line 21" in log.notices[0].message


def test_true_readings_of_85_and_minus_99_are_no_error_codes(read):
    assert read(log_text("Time,T", "{t},{c}", values=[20, 85] * 50)).rows_dropped == 0
    assert read(log_text("Time,T", "{t},{c}", values=np.arange(-110, -10))).rows_dropped == 0


def typical_year():
    hours = [datetime(2001, 1, 1) + timedelta(hours=n) for n in range(8760)]
    return [(1980 + t.month * 7 % 20, t.month, t.day, t.hour + 1) for t in hours]


def test_tmy3_months_from_different_years_stay_in_order(read):
    head = '1,"SOMEWHERE",NC,-5.0\nDate (MM/DD/YYYY),Time (HH:MM),'
    head += "Dry-bulb (C),Dry-bulb source,Dew-point (C)\n"
    rows = (f"{m:02}/{d:02}/{y},{h:02}:00,{m + h},A,1\n" for y, m, d, h in typical_year())
    log = read(head + "".join(rows).replace(",36,", ",-9900,", 1))
    assert (log.times[-1], log.rows_dropped, log.column) == (8759 * 3600, 1, "Dry-bulb (C)")
    assert "log-weather" in codes(log)


def test_epw_has_its_own_missing_value_and_records_per_hour(read):
    head = (
        "LOCATION,x,-,-,-,0,45,8,1,250\nDESIGN CONDITIONS,0\nDATA PERIODS,1,2,Data,Sunday,1/1,1/3\n"
    )
    log = read(log_text(head[:-1], "1999,1,1,1,0,?9,{c},5,80") + "1999,1,1,1,0,?9,99.9,5,80")
    assert_whole(log)
    assert (log.rows_dropped, "log-weather" in codes(log)) == (1, True)


SECOND_SENSOR = log_text("", "{t},{c}", values=CELSIUS + 30)[1:]
PAIRED = "".join(a + b for a, b in zip(LINES[1:], SECOND_SENSOR.splitlines(True), strict=True))
SHIFTED = log_text("", "{t},{c}", [t + timedelta(seconds=900) for t in STAMPS], CELSIUS + 30)
REFUSED = [
    (log_text("Time,Inside (C),Outside (C)", "{t},{c},{n}"), '"Inside .C.", "Outside.*--column'),
    (log_text("Time,in_a,in_b,in_c", "{t},{c},{c},{c}"), "3 columns"),
    (log_text("Time,Temp A,Temp B", "{t},{c},{c}"), '"Temp A", "Temp B"'),
    (log_text("Time,Air temp,Power stage temp", "{t},{c},{c}"), "2 columns"),
    (log_text("Time,Value,Value", "{t},{c},{c}"), "column 2, column 3"),
    (re.sub(r",3[\d.]+", ",3O.1", CLEAN), "line 9: .*cannot be read as numbers"),
    (log_text("Time,Humidity (%)", "{t},{c}"), "no column of temperatures"),
    (log_text("Time,Temp", "{s},{c}"), "no unit.*--time-unit"),
    (log_text("Temp", "{c}"), "--interval"),
    (log_text("Time,Temp,RH", "{t},{d},40"), "line 2: has more cells.*decimal comma"),
    (log_text("Time,Temp", "{t},{c}", values=np.round(abs(CELSIUS - 10) * 1000)), "thousandths"),
    ("High alarm: 150 °F\n" + log_text("Time,Temp", "{t},{c}"), "High alarm.*--unit F or C"),
    ("Limit (°F),99\n" + log_text("Time,Temp", "{t},{c}"), "Limit.*--unit F or C"),
    (log_text("Time,Temp", "{t:%Y-%m-%d %I:%M},{c}"), "AM and PM"),
    (log_text("Time,Temp (C)", "{t},{k}"), "leaves -150 C to 300 C"),
    (log_text("Time,Temp", "{t},-999"), "no plausible temperature"),
    (CLEAN.replace("02-02 10", "02-30 10"), "line 51: holds no real date"),
    (CLEAN.replace("2024-02-02", "Friday"), "line 31: .*time that cannot be read"),
    (CLEAN + SECOND_SENSOR, "line 102: the time steps back"),
    (CLEAN + SHIFTED[1:], "line 102: the time steps back"),
    (LINES[0] + PAIRED, "several sensors"),
    (log_text("Time,Sensor,Temp", "{t},{t:%M}x,{c}"), "several sensors"),
    ("Temperature (C),Hours\n-40,100\n23,2000\n40,6500\n80,800", "histogram"),
    ("Temperature (C),Hours\n85,100\n60,2000\n40,6500", "histogram"),
    ("Hours,Temp C\n100,-40\n2000,23\n6500,40\n800,80", "histogram"),
    ("Temp range (C),Hours\n-40 to 0,100\n0-20,2000\n20-40,6500", "histogram"),
    ("Temperature,Share (%)\n-40,6\n23,20\n40,65\n80,9", "histogram"),
    ("".join(LINES[:2]), "one reading"),
    (LINES[0], "no readings"),
    ("", "empty"),
    ("\0\1\2\3" * 50, "binary"),
    (CLEAN + "1" * 200_000, "too long"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[words for _, words in REFUSED])
def test_what_cannot_be_read_surely_is_refused(read, content, message):
    with pytest.raises(InputError, match=f"log.csv: .*{message}"):
        read(content)


def test_too_many_rows_are_refused(read, monkeypatch):
    monkeypatch.setattr(log_rows, "MAX_LONG_ROWS", 99)
    with pytest.raises(InputError, match="more than 99 rows"):
        read(CLEAN)


def test_endless_empty_lines_are_refused(read, monkeypatch):
    monkeypatch.setattr(log_rows, "MAX_LONG_ROWS", 200)
    with pytest.raises(InputError, match="more than 200 rows"):
        read(CLEAN + "\n" * 400)


def test_a_packed_file_past_the_limit_is_refused_before_its_rows_are_read(read, monkeypatch):
    monkeypatch.setattr("solderrel.readers.log.MAX_LOG_BYTES", 4 * 2**20)
    monkeypatch.setattr(log_rows, "MAX_LONG_ROWS", 200)
    with pytest.raises(InputError, match="more than 4 MB"):
        read(gzip.compress(CLEAN.encode() * 2000, compresslevel=1))


SCRAPS = [*'\n\r,;\t "#.-:/019°', "", "e99", "PM", "Jan", "-999", "Time (s)", "F", "\0"]


@settings(max_examples=150)
@given(
    st.sampled_from(["{t},{c}", "{t:%d/%m/%y;%I:%M %p};{d}", "{t:%H:%M} {c}", "{unix}\t{c}"]),
    st.lists(
        st.tuples(st.integers(0, 200), st.integers(0, 9), st.sampled_from(SCRAPS)), max_size=6
    ),
)
def test_a_damaged_log_gives_finite_loads_or_an_input_error(read, row, edits):
    content = log_text("", row, STAMPS[::9], CELSIUS[::9])
    for place, length, scrap in edits:
        content = content[:place] + scrap + content[place + length :]
    with suppress(InputError):
        log = read(content)
        assert np.all(np.diff(log.times) >= 0)
        for load in analyse_log(log).profile.loads:
            assert 0 < load.swing * load.per_day * load.hot_dwell * load.ramp < np.inf


HOURS = [datetime(2024, 3, 1) + timedelta(hours=n) for n in range(100)]


@pytest.mark.parametrize("stamp", ["{t:%b %d %H:%M:%S}", "{t:%m/%d  %H:%M:%S}"])
def test_the_hour_of_a_stamp_with_no_year_is_not_its_year(read, stamp):
    content = log_text("Time,Temp (C)", stamp + ",{c}", HOURS)
    with pytest.raises(InputError, match="--interval"):
        read(content)
    assert read(content, interval=3600).times[-1] == 99 * 3600


@pytest.mark.parametrize(
    ("header", "row"),
    [("Year,DOY,Hour", "2024,{t:%j},{t.hour}"), ("Day,Hour,Minute", "{t.day},{t.hour},0")],
)
def test_a_day_and_its_hour_in_two_columns(read, header, row):
    log = read(log_text(f"{header},Temp (C)", row + ",{c}", HOURS))
    assert log.times == pytest.approx(3600 * np.arange(100))


def test_an_hour_that_starts_anew_each_day_is_not_sorted_into_one_day(read):
    daily = [30 + 10 * np.sin(n * np.pi / 12) + n / 100 for n in range(100)]
    with pytest.raises(InputError, match="steps back"):
        read(log_text("Hour,Temp (C)", "{t.hour},{c:.2f}", HOURS, daily))


@pytest.mark.parametrize("labels", [("cpu", "ambient"), (1001, 1002)])
def test_sensors_that_take_turns_under_any_heading_are_refused(read, labels):
    rows = (f"{t},{labels[n % 2]},{CELSIUS[n] + 20 * (n % 2):.1f}" for n, t in enumerate(STAMPS))
    with pytest.raises(InputError, match="several sensors"):
        read("\n".join(["Time,Tag,Temp (C)", *rows]))


@pytest.mark.parametrize("heading", ["Temp (0.1 °C)", "temp_c x10", "Temp"])
def test_tenths_of_a_degree_are_refused(read, heading):
    with pytest.raises(InputError, match="must be divided"):
        read(log_text(f"Time,{heading}", "{t},{c:.0f}", values=CELSIUS + 250))


def test_a_dropout_of_several_samples_is_pointed_out(read):
    values = CELSIUS + 40
    values[50:53] = 0
    log = read(log_text("Time,Temp (C)", "{t},{c:.1f}", values=values))
    assert "line 52" in next(each.message for each in log.notices if each.code == "log-spike")


def test_daily_readings_are_said_to_miss_the_daily_swing(read):
    days = [datetime(2024, 3, 1) + timedelta(days=n) for n in range(100)]
    warnings = analyse_log(read(log_text("Time,Temp (C)", "{t},{c}", days))).warnings
    assert any("each day's swing" in each.message for each in warnings)


def test_each_days_low_and_high_are_one_sensor(read):
    rows = (f"{12 * n},{('min', 'max')[n % 2]},{CELSIUS[n] + 20 * (n % 2):.1f}" for n in range(100))
    assert read("\n".join(["Time (h),Kind,Temp (C)", *rows])).times.size == 100
