"""What was read from a board: every footprint, as a part to assess or as skipped."""

import math
from dataclasses import field
from pathlib import Path
from typing import Any

from solderrel.catalog.lookup import Catalog
from solderrel.catalog.part_kinds import OF_THE_KIND
from solderrel.commands.import_board.holes import (
    ListedHoles,
    ListedMountingHole,
    listed_holes,
    listed_mounting_holes,
)
from solderrel.design.assembly import Assembly, Part, Skipped
from solderrel.design.board import Board
from solderrel.design.inputs import Input
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.readers.boards.formats.layout import bounds
from solderrel.units import LENGTH, MM


@frozen
class BoardFacts:
    """None stands for what the files do not say."""

    thickness_mm: float | None
    copper_layers: int | None
    stack_up: bool
    size_mm: tuple[float, float] | None
    """Of the box round its closed outline."""
    cutouts: int | None
    variants: tuple[str, ...]
    variant: str | None


@frozen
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
    part_kind: str | None
    evidence: tuple[str, ...]
    other_kinds: tuple[str, ...]


@frozen
class Inventory:
    name: str
    source: str
    footprints: int
    board: BoardFacts
    parts: tuple[ListedPart, ...]
    skipped: tuple[Skipped, ...]
    holes: tuple[ListedHoles, ...]
    slots: tuple[ListedHoles, ...]
    mounting_holes: tuple[ListedMountingHole, ...]
    warnings: tuple[Notice, ...]
    files: tuple[Path, ...] = field(repr=False)
    """The board's own files; none if it was read through an assembly file."""
    assembly: Assembly = field(repr=False)


def inventory(assembly: Assembly, catalog: Catalog, files: tuple[Path, ...] = ()) -> Inventory:
    """List an assembly as it was read, with nothing filled in by rule."""
    board = assembly.board
    return Inventory(
        name=assembly.name,
        source=assembly.source,
        footprints=len(assembly.parts) + len(assembly.skipped),
        board=_board_facts(board),
        parts=tuple(_listed(part, catalog) for part in assembly.parts),
        skipped=assembly.skipped,
        holes=listed_holes(board, slots=False),
        slots=listed_holes(board, slots=True),
        mounting_holes=listed_mounting_holes(board),
        warnings=assembly.notices,
        files=files,
        assembly=assembly,
    )


def _board_facts(board: Board) -> BoardFacts:
    box = bounds(board.shape.boundary) if board.shape else None
    return BoardFacts(
        thickness_mm=_millimetres(_value(board.inputs.get("thickness"))),
        copper_layers=_value(board.inputs.get("copper_layers")),
        stack_up="layers" in board.inputs,
        size_mm=(round(box.width / MM, 3), round(box.height / MM, 3)) if box else None,
        cutouts=len(board.shape.cutouts) if board.shape else None,
        variants=board.variants,
        variant=board.variant,
    )


def _listed(part: Part, catalog: Catalog) -> ListedPart:
    package = _value(part.inputs.get("package"))
    listed, known = catalog.package_of(part.inputs), catalog.described(part.inputs)
    of_the_kind = {key: known[key] for key in OF_THE_KIND if key in known}
    inputs = {**(listed.inputs if listed else {}), **part.inputs, **of_the_kind}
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
        part_kind=_value(inputs.get("kind")),
        evidence=part.evidence,
        other_kinds=tuple(reading.kind for reading in part.other_readings),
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
