"""What was read from a board: every footprint, as a part to assess or as skipped."""

import math
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.inputs import Input
from solderrel.notices import Notice
from solderrel.units import LENGTH


@dataclass(frozen=True)
class BoardFacts:
    """None stands for what the files do not say."""

    thickness_mm: float | None
    copper_layers: int | None
    stack_up: bool


@dataclass(frozen=True)
class ListedPart:
    ref: str
    family: str | None
    package: str | None
    joints: int | None
    pitch_mm: float | None
    neutral_distance_mm: float | None
    body_mm: tuple[float, ...] | None
    body_source: str | None
    pad_diameter_mm: float | None
    chip_type: str | None
    footprint: str
    side: str | None
    mirrored: bool
    warnings: tuple[Notice, ...]


@dataclass(frozen=True)
class Inventory:
    name: str
    source: str
    footprints: int
    board: BoardFacts
    parts: tuple[ListedPart, ...]
    skipped: tuple[Skipped, ...]
    warnings: tuple[Notice, ...]
    files: tuple[Path, ...] = field(repr=False)
    """The board's own files; none if it was read through an assembly file."""
    bom: Path | None = field(repr=False)


def inventory(
    assembly: Assembly, catalog: Catalog, files: tuple[Path, ...] = (), bom: Path | None = None
) -> Inventory:
    """List an assembly as it was read, with nothing filled in by rule."""
    board = assembly.board.inputs
    return Inventory(
        name=assembly.name,
        source=assembly.source,
        footprints=len(assembly.parts) + len(assembly.skipped),
        board=BoardFacts(
            _millimetres(_value(board.get("thickness"))),
            _value(board.get("copper_layers")),
            "layers" in board,
        ),
        parts=tuple(_listed(part, catalog) for part in assembly.parts),
        skipped=assembly.skipped,
        warnings=assembly.notices,
        files=files,
        bom=bom,
    )


def _listed(part: Part, catalog: Catalog) -> ListedPart:
    package = _value(part.inputs.get("package"))
    inputs = catalog.described(part.inputs)
    pitch, distance = _value(inputs.get("pitch")), _value(inputs.get("neutral_distance"))
    # The life of a chip or a tab follows from its body, so its inputs lack what its pads measure.
    if part.joint_positions and (not distance or _value(inputs.get("family")) in ("chip", "led")):
        first, *others = part.joint_positions
        pitch = min((math.dist(first, other) for other in others), default=None)
        distance = max(math.hypot(*position) for position in part.joint_positions)
    body = inputs.get("body")
    # A size code gives a body, and may itself have come from the name or the pads.
    sized_by = part.inputs.get("body") or part.inputs.get("package")
    return ListedPart(
        ref=part.ref,
        family=_value(inputs.get("family")),
        package=package,
        joints=_value(inputs.get("joints")),
        pitch_mm=_millimetres(pitch),
        neutral_distance_mm=_millimetres(distance),
        body_mm=tuple(map(LENGTH.shown, body.value)) if body else None,
        body_source=_source(sized_by) if body and sized_by else None,
        pad_diameter_mm=_millimetres(_value(inputs.get("joint.board_pad_diameter"))),
        chip_type=_value(inputs.get("chip_type")),
        footprint=part.footprint,
        side=part.placement.side if part.placement else None,
        mirrored=bool(_value(inputs.get("mirrored"))),
        warnings=part.notices,
    )


def _source(body: Input) -> str:
    """A board reader's note on a body ends in the word for its source."""
    return body.note.rpartition(" ")[2] if body.origin in ("file", "derived") else body.origin


def _value(given: Input | None) -> Any:
    return None if given is None else given.value


def _millimetres(length: float | None) -> float | None:
    return None if length is None else LENGTH.shown(round(length, 9))
