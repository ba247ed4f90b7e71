"""Which of an ODB++ job's steps is the board. The others are panels of it, or coupons."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from solderrel.errors import InputError, quote
from solderrel.notices import Notice
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.odb.job import EXPORT_AGAIN, File, Job
from solderrel.words import some_of

MAX_STEPS = 200
_DEEPEST_PANEL = 4
_COMPONENT = re.compile(r"\nCMP(?: +\S+){5} +([^\s;]+)")
SIDES: dict[str, layout.Side] = {"comp_+_top": "top", "comp_+_bot": "bottom"}


class JobStep(NamedTuple):
    name: str
    refs: list[str]
    repeats: dict[str, int]
    """How often it holds each other step."""

    @property
    def folder(self) -> str:
        return f"steps/{self.name}"


def board_step(job: Job, matrix: File) -> tuple[JobStep, list[Notice]]:
    """Return the board, and a note if the job has a panel of it."""
    names = dict.fromkeys(block.get("name", "").lower() for block in matrix.blocks("STEP"))
    layout.check_count(len(names), MAX_STEPS, "steps")
    if not names:
        raise InputError("lists no board", EXPORT_AGAIN, place="matrix/matrix")
    steps = {name: _step(job, name) for name in names}
    assembled = {name: step for name, step in steps.items() if step.refs}
    if not assembled:
        raise InputError(
            "is an ODB++ job with no components, as is made for a bare board",
            "Export it again with the component layers and the netlist, or give a placement file.",
        )
    held = {name: _held(step, steps) for name, step in steps.items()}
    boards = [step for name, step in assembled.items() if not held[name].keys() & assembled.keys()]
    # A board house keeps the customer's step beside the one that it edits.
    if not boards or len({tuple(sorted(step.refs)) for step in boards}) > 1:
        listed = some_of([quote(step.name) for step in boards or assembled.values()], 5)
        raise InputError(f"holds several boards: {listed}", "Export one board to each job.")
    copies = {step.name: max(each.get(step.name, 0) for each in held.values()) for step in boards}
    board = max(boards, key=lambda step: copies[step.name])
    others = [ref for name, step in steps.items() if board.name in held[name] for ref in step.refs]
    notes = []
    if copies[board.name] > 1 or others:
        message = f"The job has a panel of {copies[board.name]} boards. The result is for one"
        rest = f", without the panel's own components ({some_of(others, 6)})" if others else ""
        notes.append(Notice("panel", f"{message}{rest}."))
    if len(boards) > 1:
        listed = some_of([quote(step.name) for step in boards], 5)
        message = f"The steps {listed} place the same parts. {quote(board.name)} was read."
        notes.append(Notice("odb-steps", message))
    return board, notes


def _step(job: Job, name: str) -> JobStep:
    files = (job.file(f"steps/{name}/layers/{layer}/components") for layer in SIDES)
    repeats: dict[str, int] = {}
    with job.reading(header := f"steps/{name}/stephdr"):
        for block in job.file(header).blocks("STEP-REPEAT"):
            across, up = (int(layout.number(block.get(key) or "1")) for key in ("nx", "ny"))
            inner = block.get("name", "").lower()
            repeats[inner] = repeats.get(inner, 0) + across * up
    return JobStep(name, [ref for file in files for ref in _COMPONENT.findall(file.text)], repeats)


def _held(step: JobStep, steps: Mapping[str, JobStep]) -> dict[str, int]:
    """Count the copies of each step in a panel, which may be one of smaller panels."""
    total: dict[str, int] = {}
    level = {step.name: 1}
    for _ in range(_DEEPEST_PANEL):
        outer, level = level, {}
        for name, times in outer.items():
            for inner in steps[name].repeats.keys() & steps.keys():
                level[inner] = level.get(inner, 0) + times * steps[name].repeats[inner]
        total |= {name: total.get(name, 0) + times for name, times in level.items()}
    return total
