"""A real board whose every part has its own rise, under a year of weather and of minutes."""

import tempfile
from pathlib import Path

import numpy as np
from boards import GLASGOW, WEATHER
from harness import SOLDERREL, Figure, against_imports
from logs import MINUTES_IN_A_YEAR, write_log

_BOX = ("--power", "07:00..19:00", "--enclosure-rise", "8 K")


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
    with tempfile.TemporaryDirectory() as folder:
        minutes = write_log(Path(folder, "minutes.csv"), MINUTES_IN_A_YEAR)
        rises = "--temperature-rises", write_rises(Path(folder, "rises.csv"))
        predict = (*SOLDERREL, "predict", GLASGOW, "--years", "10", *rises, *_BOX)
        return [
            against_imports(
                "`predict` on Glasgow, each part at its own rise, under a year of weather",
                (*predict, "--log", WEATHER, "--sun-rise", "20 K"),
                at_most=8,
            ),
            against_imports(
                "The same, under a year of minutes",
                (*predict, "--log", minutes),
                at_most=20,
                most_megabytes=500,
            ),
        ]
