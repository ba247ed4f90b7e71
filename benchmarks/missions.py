"""A real board whose every part has its own rise, under a year of weather and of minutes."""

import tempfile
from pathlib import Path

import numpy as np
from boards import GLASGOW
from harness import ROOT, SOLDERREL, Figure, against_imports
from logs import MINUTES_IN_A_YEAR, write_log

WEATHER = ROOT.parent / "shared/inputs/logs/tmy3-greensboro.csv.gz"
_BOX = ("--power", "07:00..19:00", "--enclosure-rise", "8 K")
_MOST_MEGABYTES = 500


def write_rises(path: Path) -> Path:
    """Give each part a rise of 5 to 60 K, and its board half to all of that."""
    import solderrel

    parts, random = solderrel.load_assembly(GLASGOW).parts, np.random.default_rng(1)
    rises = random.uniform(5, 60, len(parts))
    boards = rises * random.uniform(0.5, 1, len(parts))
    rows = map("{},{:.2f},{:.2f}\n".format, (part.ref for part in parts), rises, boards)
    path.write_text("ref,rise (K),board rise (K)\n" + "".join(rows), encoding="utf-8")
    return path


def measure() -> list[Figure]:
    if not (GLASGOW.exists() and WEATHER.exists()):
        return []
    predict = (*SOLDERREL, "predict", GLASGOW, "--years", "10")
    with tempfile.TemporaryDirectory() as folder:
        minutes = write_log(Path(folder, "minutes.csv"), MINUTES_IN_A_YEAR)
        unheated = against_imports(
            "predict: Glasgow, a year of minutes", (*predict, "--log", minutes), 3.5, repeats=3
        )
        heated = (*predict, "--temperature-rises", write_rises(Path(folder, "rises.csv")), *_BOX)
        name = "predict: Glasgow, each part at its own rise"
        hourly = against_imports(
            f"{name}, a year of weather",
            (*heated, "--log", WEATHER, "--sun-rise", "20 K"),
            8,
            repeats=3,
        )
        fine = against_imports(
            f"{name}, a year of minutes", (*heated, "--log", minutes), 20, repeats=2
        )
    memory = Figure(
        f"{name}, a year of minutes: memory against {_MOST_MEGABYTES} MB",
        (fine.peak_megabytes or 0.0) / _MOST_MEGABYTES,
        at_most=1,
        peak_megabytes=fine.peak_megabytes,
    )
    return [unheated, hourly, fine, memory]
