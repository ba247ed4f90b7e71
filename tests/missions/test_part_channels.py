"""A part whose own temperature is a column of the log."""

import numpy as np
import pytest

import solderrel

HOURS = np.arange(0, 24 * 12, 1 / 6)
IS_ON = (HOURS % 24 > 7) & (HOURS % 24 <= 19)
OWN = {"log_column": "Shunt"}


@pytest.fixture
def logged(write_log, air_at):
    """A phase whose column is some function of the air, and of a part that stands 40 K above."""

    def phase(column=lambda air, part: part, heading="Shunt (C)"):
        air = air_at(HOURS)
        columns = {heading: column(air, air + 40 * IS_ON)}
        return {"log": write_log(HOURS, air=air, **columns), "column": "Air"}

    return phase


@pytest.mark.parametrize(
    ("column", "code"),
    [
        (lambda air, part: np.minimum(part, 40), "log-clipped"),
        (lambda air, part: np.where(HOURS > 60, 55.2, part), "log-stuck"),
        (lambda air, part: 0 * air + 30, "log-flat"),
        (lambda air, part: part - air, "log-column-cold"),
        (lambda air, part: np.where(HOURS == 84, 150, part), "log-column-peak"),
    ],
)
def test_a_faulty_column_is_a_doubt(logged, resistor, column, code):
    result = resistor(logged(column), part=OWN | {"board_rise": "10 K"}, years=1)
    assert code in [each.code for each in result.doubts if "Shunt" in each.message]


def test_a_current_is_not_read_as_degrees(logged, resistor):
    with pytest.raises(solderrel.InputError, match="holds no temperatures"):
        resistor(logged(lambda air, part: 20.0 * IS_ON, "Shunt (A)"), part=OWN)


def test_the_board_s_rise_counts_from_the_air_in_the_box(logged, resistor):
    """The box adds 15 K and the board 25 K, so the board is exactly as warm as the part."""
    phase, part = logged(), OWN | {"board_rise": "25 K"}
    box = {"power": "07:05..19:05", "enclosure": {"rise": "15 K", "lag": "0 min"}}
    alike = resistor(phase | {"column": "Shunt"}).board.years_to_target

    in_file = resistor(phase | box, part=part, years=1)
    by_options = resistor(phase, part=part, power="07:05..19:05", enclosure_rise="15 K", lag="0 s")

    assert not in_file.doubts
    assert in_file.board.years_to_target == pytest.approx(alike, rel=0.03)
    assert by_options.board.years_to_target == pytest.approx(alike, rel=0.03)
