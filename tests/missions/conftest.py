import numpy as np
import pytest

import solderrel


@pytest.fixture
def write_log(tmp_path):
    """Write columns at some hours after the midnight of 1 June, dated or as elapsed time."""

    def write(hours, name="log.csv", dated=True, **columns):
        seconds = np.round(np.asarray(hours) * 3600).astype(int)
        times = (np.datetime64("2024-06-01T00:00:00") + seconds).astype(str) if dated else seconds
        headings = {"air": "Air (C)", "sun": "GHI (W/m2)"}
        header = ["Time" if dated else "Time (s)", *(headings.get(key, key) for key in columns)]
        cells = [np.broadcast_to(each, seconds.shape).round(4) for each in columns.values()]
        rows = (",".join(map(str, row)) for row in zip(times, *cells, strict=True))
        (tmp_path / name).write_text("\n".join([",".join(header), *rows]), encoding="utf-8")
        return str(tmp_path / name)

    return write


@pytest.fixture
def air_at():
    """A made-up air temperature, by the hour: days, and weather that changes over a fortnight."""

    def at(hours):
        turn = 2 * np.pi * np.asarray(hours) / 24
        return 15 - 6 * np.cos(turn - 0.8) + 5 * np.sin(turn / 7) + 3 * np.sin(turn * 3 / 14)

    return at


@pytest.fixture
def sun_at():
    def at(hours):
        turn = 2 * np.pi * np.asarray(hours) / 24
        return np.maximum(-np.cos(turn), 0) * (750 + 200 * np.sin(turn / 3.5))

    return at


@pytest.fixture
def weather(write_log, air_at, sun_at):
    hours = np.arange(14 * 24)
    return write_log(hours, "weather.csv", air=air_at(hours), sun=sun_at(hours))


@pytest.fixture
def resistor():
    """Predict a 2512 with some keys under some phases or options."""

    def predicted(*phases, part=(), more=(), **options):
        table = {"part": [{"ref": "R1", "package": "2512", **dict(part)}], **dict(more)}
        return solderrel.predict(table | ({"phase": list(phases)} if phases else {}), **options)

    return predicted
