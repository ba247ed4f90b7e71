"""Several problems at once, each in a process of its own."""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager

from solderrel.fe.lands.problem import LandProblem
from solderrel.fe.lands.solution import LandSolution, solve_lands
from solderrel.fe.problem import BallProblem
from solderrel.fe.progress import Progress
from solderrel.fe.solution import Solution, solve

AnyProblem = BallProblem | LandProblem
AnySolution = Solution | LandSolution

_MOST_DEFAULT_JOBS = 4
"""A large array takes over a gigabyte, so a machine with many cores is not filled unasked."""
_THREAD_SETTINGS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


def solve_any(
    problem: AnyProblem, *, estimate_error: bool = False, progress: Progress = lambda done: None
) -> AnySolution:
    """Solve a ball array or a part on lands."""
    if isinstance(problem, LandProblem):
        return solve_lands(problem, estimate_error=estimate_error, progress=progress)
    return solve(problem, estimate_error=estimate_error, progress=progress)


def solve_all(
    problems: Sequence[AnyProblem],
    *,
    jobs: int | None = None,
    progress: Progress = lambda done: None,
) -> dict[AnyProblem, AnySolution]:
    """Solve each distinct problem once, with its estimate of error."""
    distinct = list(dict.fromkeys(problems))
    jobs = min(jobs or min(os.cpu_count() or 1, _MOST_DEFAULT_JOBS), len(distinct))
    solutions: dict[AnyProblem, AnySolution] = {}
    if jobs <= 1:
        for problem in distinct:
            solutions[problem] = solve_any(
                problem,
                estimate_error=True,
                progress=lambda done: progress((len(solutions) + done) / len(distinct)),
            )
        return solutions

    others = set(multiprocessing.active_children())
    context = multiprocessing.get_context("spawn")
    with (
        _one_thread_each(),
        ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as pool,
    ):
        try:
            futures = {pool.submit(solve_any, one, estimate_error=True): one for one in distinct}
            for future in as_completed(futures):
                solutions[futures[future]] = future.result()
                progress(len(solutions) / len(distinct))
        except BaseException:
            # Leaving the pool would wait for every run, even after an interrupt.
            for worker in set(multiprocessing.active_children()) - others:
                worker.terminate()
            raise
    return solutions


@contextmanager
def _one_thread_each() -> Iterator[None]:
    """New processes read these as they start; otherwise each would take every core."""
    added = [name for name in _THREAD_SETTINGS if name not in os.environ]
    os.environ.update(dict.fromkeys(added, "1"))
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]
