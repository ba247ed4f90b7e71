"""Rainflow counting against its peers, and whole logs of up to ten million rows."""

import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import rainflow
from harness import SOLDERREL, Figure, against, best_seconds, faster_than

from solderrel.stats.rainflow import count_cycles

MINUTES_IN_A_YEAR = 525_600
_ROWS_AT_ONCE = 100_000


def noisy_days(minutes: np.ndarray) -> np.ndarray:
    """A daily and a yearly swing with noise, to 0.1 K: over half of the samples are reversals."""
    days = minutes / 1440
    noise = np.random.default_rng(int(minutes[0])).normal(0, 0.3, minutes.size)
    return np.round(30 + 15 * np.sin(2 * np.pi * days) + 10 * np.sin(days / 58.1) + noise, 1)


def write_log(path: Path, rows: int, step: int = 1) -> Path:
    """Write one dated sample every ``step`` minutes."""
    with path.open("w", encoding="utf-8") as file:
        file.write("Time,Temperature (C)\n")
        for start in range(0, rows, _ROWS_AT_ONCE):
            minutes = step * np.arange(start, min(rows, start + _ROWS_AT_ONCE))
            stamps = (np.datetime64("2005-01-01T00:00:00") + 60 * minutes).astype(str).tolist()
            file.writelines(map("{},{}\n".format, stamps, noisy_days(minutes).tolist()))
    return path


def measure() -> list[Figure]:
    # Whole commands go first: a child's peak memory starts from that of its parent.
    return [_long_log(), *_counting()]


def _long_log() -> Figure:
    with tempfile.TemporaryDirectory() as folder:
        large, small = (
            (*SOLDERREL, "profile", write_log(Path(folder, f"{rows}.csv"), rows), "--format=json")
            for rows in (10**7, 10**6)
        )
        run = "`profile` on a log of 10 million rows"
        return against(run, large, small, "as long as a million", at_most=12, most_megabytes=1024)


def _counting() -> list[Figure]:
    values = noisy_days(np.arange(10**7))
    own = best_seconds(lambda: count_cycles(values))
    as_list = values.tolist()  # The package is fastest on a list.
    peer = best_seconds(lambda: rainflow.count_cycles(as_list), repeats=1)
    run = "Counting the cycles in 10 million samples"
    figures = [faster_than(run, own, "the package `rainflow`", peer, at_least=10)]
    if find_spec("pylife"):
        from pylife.stress.rainflow import FourPointDetector, FullRecorder

        peer = best_seconds(lambda: FourPointDetector(FullRecorder()).process(values))
        figures.append(faster_than("The same", own, "pyLife", peer))
    return figures
