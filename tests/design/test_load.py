import pytest

from solderrel.design.inline_conditions import inline_load, is_inline
from solderrel.design.load import LOAD, load_table, make_load
from solderrel.errors import InputError


def typed(**keys):
    return make_load(LOAD.read({"cold": "20 C", "hot": "80 C"} | keys), name="load")


def test_an_inline_condition_dwells_a_quarter_of_its_period_and_ramps_the_rest():
    load = inline_load("-40..125 C, 24/day")
    assert (load.cold, load.hot) == pytest.approx((233.15, 398.15))
    assert (load.hot_dwell, load.cold_dwell, load.ramp, load.per_day) == (900, 900, 900, 24)


@pytest.mark.parametrize(
    "text",
    [
        "-40 to 125 °C, 1 per hour",
        "−40/125 C; 24 cycles a day",
        "-40..257 F, 24/day",
        "-40-125 C, 24/day",
        "−40 °C – +125 °C, 8760/year",
        "-40~125℃; 24/day",
    ],
)
def test_other_spellings_give_the_same_cycle(text):
    assert is_inline(text)
    load = inline_load(text)
    assert (load.cold, load.hot, load.per_day) == pytest.approx((233.15, 398.15, 24))


def test_a_typed_load_ramps_at_ten_kelvin_a_minute_however_often_it_comes():
    loads = [typed(hot_dwell="15 min", per_day=often) for often in (1, 24)]
    assert [load.ramp for load in loads] == pytest.approx([360, 360])


def test_a_share_of_a_cycle_a_day_is_no_count_of_thousands():
    assert inline_load("0..60 C, 1.429/day").per_day == pytest.approx(10 / 7, rel=1e-3)


def test_a_load_may_fill_the_day_but_no_more():
    assert typed(hot_dwell="12 h", per_day=1).cold_dwell == 12 * 3600
    with pytest.raises(InputError, match="26 hours a day"):
        typed(hot_dwell="12 h", ramp="1 h", per_day=1)


def test_a_load_is_written_as_it_is_read():
    load = typed(hot_dwell="7 min", cold_dwell="2 h", ramp="90 s", count=2.5, power="on")
    assert make_load(LOAD.read(load_table(load)), name="other") == load


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0..60 C, 1.000/year", "may mark thousands"),
        ("0..60 C, 1.440/day", "may mark thousands"),
        ("0..60 C, 2.555 cycles per year", "may mark thousands"),
        ("-40 -10 C, 1/day", "may be a minus sign"),
        ("0-60, 1/day", "has no unit"),
    ],
)
def test_a_condition_that_may_be_read_two_ways_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        inline_load(text)


@pytest.mark.parametrize("ends", ["-40..-20 C", "-40...-20C", "-40 to -20 C", "-40/-20 C"])
def test_a_cycle_wholly_below_zero_keeps_both_signs(ends):
    load = inline_load(f"{ends}, 1/day")
    assert (load.cold, load.hot) == pytest.approx((233.15, 253.15))
