"""The history of a box or a part: the mission, its cycles, and the file that keeps the mission."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from pathlib import Path

from solderrel.commands.profile.history import HistoryProfile
from solderrel.commands.profile.history_plots import plots
from solderrel.commands.profile.view import (
    BY_THE_REFERENCE_MODEL,
    load_blocks,
    ranges_table,
    warning_blocks,
)
from solderrel.design.inputs import Inputs
from solderrel.design.mission import PHASE
from solderrel.errors import InputError
from solderrel.formats.toml import toml_text
from solderrel.render.document import Block, Bullets, Facts, Heading, Report, Text


def history_report(result: HistoryProfile, stored: str | None) -> Report:
    """``stored`` is the mission as a profile file, where options gave it."""

    def profile_file() -> str:
        if stored is None:
            fix = "Keep the mission's [[phase]] tables, which give each part its own."
            raise InputError("a profile file cannot hold the cycles of one part", fix)
        return stored

    return Report(
        title=_title(result),
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: map(asdict, result.loads),
        plots=lambda: plots(result),
        own_formats={"toml": profile_file},
    )


def phase_file(log: Path, folder: Path, reading: Mapping[str, str | None], heating: Inputs) -> str:
    """Return a profile file of one phase. It names the log, as each part is counted on that."""
    table = {"log": Path(os.path.relpath(log, folder)).as_posix()}
    table |= {key: text for key, text in reading.items() if text}
    stated = table | PHASE.write(heating)
    return toml_text({"name": log.name, "phase": [stated]})


def _title(result: HistoryProfile) -> str:
    return f"{result.part or 'The air in the box'} under {result.log.path.name}"


def _blocks(result: HistoryProfile) -> Iterator[Block]:
    yield Heading(_title(result))
    yield Bullets(result.mission)
    where = ", halfway between the part and the board" if result.part else ""
    yield Facts(
        [
            ("Range", f"{result.min_c:z.1f} to {result.max_c:z.1f} °C{where}"),
            ("Cycles", f"{result.cycles:,.10g} by rainflow (ASTM E1049)"),
        ]
    )
    yield from warning_blocks(result)
    if not result.loads:
        return
    yield Heading("Which cycles do the damage")
    yield ranges_table(result)
    own = f"Damage is by {result.model}, the model of {result.part}."
    yield Text(own if result.model else BY_THE_REFERENCE_MODEL, "quiet")
    yield from load_blocks(result)
