"""Run the benchmarks, or the named ones, and print their table. Exit 1 if a target is missed.

python benchmarks/run.py [NAME...]
"""

import compileall
import os
import resource
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path

from harness import Figure, rounded

import solderrel

BENCHMARKS = (
    *("predict", "ifit", "boards", "missions", "odb", "logs", "vibration", "fe_speed", "fe_lands"),
    *("sweep", "hysteresis_loop", "load_sharing", "weibull_fit", "limits"),
)
SCORES = ("identification", "mission_ladder")
"""These measure accuracy, not speed, and run only when named."""


def figures_of(name: str) -> list[Figure]:
    """Measure one benchmark. A timed function gets the peak memory of this whole process."""
    figures = import_module(name).measure()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [
        replace(each, megabytes=each.megabytes or peak) if each.seconds else each
        for each in figures
    ]


def row(figure: Figure) -> str:
    bounds = (
        ("at least {:g}", figure.at_least),
        ("at most {:g}", figure.at_most),
        ("{:,.0f} MB", figure.most_megabytes),
    )
    target = ", and ".join(words.format(bound) for words, bound in bounds if bound is not None)
    cells = (
        figure.run,
        rounded(figure.seconds) if figure.seconds else "",
        f"{figure.megabytes:,.0f}" if figure.megabytes else "",
        f"{rounded(figure.value, 3)} {figure.meaning}",
        (target or "none") + ("" if figure.met else ": **missed**"),
    )
    return f"| {' | '.join(cells)} |"


def main() -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # An editable install may have no bytecode yet, which every user's install has.
    compileall.compile_dir(Path(solderrel.__file__).parent, quiet=1)
    wanted, known = sys.argv[1:] or BENCHMARKS, (*BENCHMARKS, *SCORES)
    if unknown := set(wanted) - set(known):
        sys.exit(f"No benchmark {', '.join(unknown)}. Choose from: {', '.join(known)}.")
    print("| What was run | Seconds | MB | Result | Target |\n|---|--:|--:|---|---|")
    met = True
    for name in wanted:
        with ProcessPoolExecutor(1, get_context("spawn")) as fresh_process:
            for figure in fresh_process.submit(figures_of, name).result():
                print(row(figure), flush=True)
                met &= figure.met
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
