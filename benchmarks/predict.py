"""``predict``: its start, and how it grows with parts and with files."""

import random
from pathlib import Path
from tempfile import TemporaryDirectory

from harness import SOLDERREL, Figure, against, against_imports

GROWTH = 12
"""Ten times the work may take this many times as long."""


def assembly(parts: int, loads: int, seed: int = 0) -> str:
    """Return an assembly file whose parts all differ."""
    draw = random.Random(seed)
    tables = ["format = 1\n[target]\nyears = 10\n"]
    tables += [
        f'[[load]]\ncold = "{20 - 3 * load} C"\nhot = "{50 + 4 * load} C"\n'
        f'hot_dwell = "30 min"\nper_day = {1 / (1 + load) ** 2}\n'
        for load in range(loads)
    ]
    for part in range(parts):
        body = draw.uniform(9, 27)
        described = [
            f'family = "plastic-bga"\nbody = "{body} mm"\npitch = "1 mm"\njoints = '
            f"{int(body - 1) ** 2}",
            f'family = "chip"\nbody = "{body / 5} x {body / 10} mm"',
            f'family = "qfn"\nbody = "{body / 3} mm"\npitch = "0.5 mm"\njoints = '
            f"{4 * int(body / 1.5 - 2)}",
            f'family = "gull-wing"\nbody = "{body} mm"\npitch = "0.5 mm"\njoints = '
            f"{4 * int(body * 1.7)}",
        ][(part + seed) % 4]
        tables.append(f'[[part]]\nref = "U{part}"\n{described}\n')
    return "\n".join(tables)


def measure() -> list[Figure]:
    with TemporaryDirectory() as name:

        def written(stem: str, text: str) -> Path:
            file = Path(name, f"{stem}.toml")
            file.write_text(text, encoding="utf-8")
            return file

        predict = (*SOLDERREL, "predict")
        files = [written(f"file-{seed}", assembly(1, 1, seed)) for seed in range(1000)]
        few, many = ((*predict, written(f"{parts}", assembly(parts, 10))) for parts in (500, 5000))
        in_json = [(*each, "--format", "json") for each in (many, few)]
        batch = (*predict, *files)
        return [
            against_imports("`predict` on one part", (*predict, files[0]), at_most=1.8),
            against(
                "`predict` on 5,000 distinct parts under 10 loads",
                many,
                few,
                "as long as 500",
                at_most=GROWTH,
            ),
            against("The same, written as JSON", *in_json, "as long as 500", at_most=GROWTH),
            against_imports("`predict` on 1,000 files of one part", batch, at_most=40),
            against("The same", batch, (*predict, *files[:100]), "as long as 100", at_most=GROWTH),
        ]
