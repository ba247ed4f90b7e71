"""One small log, to be written in any way and compared with what is read."""

from datetime import UTC, datetime, timedelta

import numpy as np
import pytest

START = datetime(2024, 2, 1, 9, 30)
STEP = 1800
CELSIUS = np.round(10 + 25 * np.sin(np.arange(100) / 7), 1)
STAMPS = [START + timedelta(seconds=STEP * n) for n in range(100)]


def log_text(header, row, stamps=STAMPS, values=CELSIUS):
    """Fill a row's pattern: t is the time, c, f and k the temperature, and d it with a comma."""
    rows = (
        row.format(
            t=t, c=c, f=c * 1.8 + 32, k=c + 273.15, d=str(c).replace(".", ","), n=n, s=n * STEP,
            h=n / 2, unix=t.replace(tzinfo=UTC).timestamp(), hour=t.hour % 12 or 12,
            serial=(t - datetime(1899, 12, 30)) / timedelta(days=1),
            clock=f"{n // 2}:{n % 2 * 30:02}:00",
        )
        for n, (t, c) in enumerate(zip(stamps, values, strict=False))
    )  # fmt: skip
    return "\n".join([header, *rows]) + "\n"


CLEAN = log_text("Time,Temp (C)", "{t},{c}")
LINES = CLEAN.splitlines(keepends=True)


def assert_whole(log):
    assert log.temperatures - 273.15 == pytest.approx(CELSIUS, abs=1e-6)
    assert log.times == pytest.approx(STEP * np.arange(100))


def codes(log):
    return {notice.code for notice in log.notices}
