"""Timing helpers. Every figure is a ratio to a baseline measured in the same run.

Times are processor times, and a command takes turns with its baseline, so that other work on the
machine slows both alike.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean

ROOT = Path(__file__).parent.parent
SOLDERREL = (sys.executable, "-m", "solderrel")
IMPORTS = (sys.executable, "-c", "import numpy, pydantic.main, typer, rich.table")
_ENOUGH_SECONDS = 9.0
_MOST_BASELINES_IN_A_TURN = 4

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Figure:
    """What was run, what that cost, and a value with the bounds that it should keep."""

    run: str
    value: float
    meaning: str
    """The words that follow the value, such as "times the imports"."""
    at_least: float | None = None
    at_most: float | None = None
    seconds: float | None = None
    megabytes: float | None = None
    most_megabytes: float | None = None

    @property
    def met(self) -> bool:
        return (
            (self.at_least is None or self.value >= self.at_least)
            and (self.at_most is None or self.value <= self.at_most)
            and (self.most_megabytes is None or self.megabytes <= self.most_megabytes)
        )


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float
    messages: str


def rounded(value: float, digits: int = 2) -> str:
    return f"{float(f'{value:.{digits}g}'):,.10g}"


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """Return the shortest processor time of several calls."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def cost_of(command: Command, codes: Sequence[int] = (0, 1, 3)) -> Cost:
    """Run a command once. It must end with one of the codes; the usual ones are verdicts."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, cwd=ROOT)
    with process.stderr:
        messages = process.stderr.read().decode()
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in codes:
        raise RuntimeError(f"{command[:6]} ended with {process.returncode}: {messages}")
    seconds = usage.ru_utime + usage.ru_stime
    return Cost(seconds, usage.ru_maxrss / 1024, messages)


def against(run: str, command: Command, baseline: Command, words: str, **targets: float) -> Figure:
    """Time a command as a multiple of another: the means over some seconds of turns."""
    own, others = [], [cost_of(baseline)]
    while sum(cost.seconds for cost in own + others) < _ENOUGH_SECONDS or not own:
        own.append(cost_of(command))
        # A machine's speed wanders, and one short run would catch only a moment of it.
        repeats = min(int(own[-1].seconds / others[-1].seconds / 2) or 1, _MOST_BASELINES_IN_A_TURN)
        others += [cost_of(baseline) for _ in range(repeats)]
    seconds, other = (fmean(cost.seconds for cost in costs) for costs in (own, others))
    figure = Figure(run, seconds / other, f"times {words} ({rounded(other)} s)", **targets)
    return replace(figure, seconds=seconds, megabytes=max(cost.megabytes for cost in own))


def against_imports(run: str, command: Command, **targets: float) -> Figure:
    """Time a command as a multiple of starting Python and importing the program's libraries."""
    return against(run, command, IMPORTS, "the imports", **targets)


def faster_than(run: str, seconds: float, peer: str, theirs: float, **targets: float) -> Figure:
    """Return how many times as fast as a peer something ran."""
    meaning = f"times as fast as {peer} ({rounded(theirs)} s)"
    return Figure(run, theirs / seconds, meaning, seconds=seconds, **targets)
