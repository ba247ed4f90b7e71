"""A whole board under a year of temperatures, from the files to the report."""

import math
import re
import tempfile
from pathlib import Path

from harness import ROOT, SOLDERREL, Figure, against, against_imports
from logs import MINUTES_IN_A_YEAR, write_log

GLASGOW = ROOT.parent / "shared/inputs/boards/glasgow-revc3.kicad_pcb.gz"
"""The Glasgow revC3 board. Without it, a board of the same size is made from the example."""
WEATHER = ROOT.parent / "shared/inputs/logs/tmy3-greensboro.csv.gz"
"""Greensboro's typical year (NREL, TMY3). Without it, made-up hours stand in."""
_FOOTPRINTS = 272
_BYTES_FOR_EACH = 14_000
_TRACK = '(segment (start 10 10) (end 12.5 10) (width 0.2) (layer "F.Cu") (net 1))\n'


def write_board(path: Path, footprints: int) -> Path:
    """Repeat the example's footprints under new references, and fill the file with tracks."""
    example = (ROOT / "examples/sensor.kicad_pcb").read_text(encoding="utf-8").rstrip()
    head, *samples = re.split(r"(?=\(footprint )", example.removesuffix(")"))
    with path.open("w", encoding="utf-8") as file:
        file.write(head)
        for number in range(footprints):
            sample = samples[number % len(samples)]
            file.write(re.sub(r'("Reference" "[A-Z]+)\d+', rf"\g<1>{number + 1}", sample))
            file.write(_TRACK * math.ceil((_BYTES_FOR_EACH - len(sample)) / len(_TRACK)))
        file.write(")")
    return path


def measure() -> list[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = write_board(folder / "small.kicad_pcb", _FOOTPRINTS)
        large = write_board(folder / "large.kicad_pcb", 10 * _FOOTPRINTS)
        minutes = write_log(folder / "minutes.csv", MINUTES_IN_A_YEAR)
        title, board = ("Glasgow", GLASGOW) if GLASGOW.exists() else ("a made-up board", small)
        hours = WEATHER if WEATHER.exists() else write_log(folder / "hours.csv", 8760, step=60)
        predict = (*SOLDERREL, "predict", board, "--years", "10", "--log")
        return [
            against_imports(
                f"`predict` on {title} under a year of minutes",
                (*predict, minutes),
                at_most=3.5,
                most_megabytes=500,
            ),
            against_imports(
                f"The HTML report of {title} under a year of weather",
                (*predict, hours, "--output", folder / "report.html"),
                at_most=10,
            ),
            against(
                f"`import` of a KiCad board of {10 * _FOOTPRINTS:,} footprints",
                (*SOLDERREL, "import", large),
                (*SOLDERREL, "import", small),
                f"as long as {_FOOTPRINTS}",
                at_most=12,
            ),
        ]
