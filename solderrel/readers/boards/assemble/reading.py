"""From board files and their overrides to an assembly in which every footprint is accounted for."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from solderrel.catalog.lookup import BUILT_IN
from solderrel.design.assembly import Assembly, Skipped
from solderrel.design.families import AREA_ARRAYS
from solderrel.design.inputs import Input, Inputs
from solderrel.design.overrides import with_inputs
from solderrel.errors import InputError, located
from solderrel.notices import Notice, Topic
from solderrel.readers.boards.assemble import overrides as corrections
from solderrel.readers.boards.assemble.bare_board import bare_board
from solderrel.readers.boards.assemble.bills import bill_notices, with_billed_packages
from solderrel.readers.boards.assemble.mirrors import mirrored_partners
from solderrel.readers.boards.assemble.panels import Naming, name_footprints, repeats
from solderrel.readers.boards.assemble.parts import BoardPart, entry_of
from solderrel.readers.boards.formats.fitted import with_unfitted_values
from solderrel.readers.boards.formats.layout import Footprint, Layout
from solderrel.readers.boards.formats.references import natural_order
from solderrel.readers.boards.formats.registry import read_layout
from solderrel.readers.boards.identify.classify import Verdict, classify
from solderrel.readers.boards.identify.package import Skip
from solderrel.readers.boards.identify.subject import describing_fields
from solderrel.units import MM

_STIFF_FAMILIES = (*AREA_ARRAYS, "qfn", "lccc")
_SMALLEST_MIRRORED = 3 * MM
_UNASSESSED = Notice(
    "unassessed-parts",
    "The board cannot pass until an assembly file waives or describes each part that is not "
    'assessed. "solderrel import BOARD --output assembly.toml" starts one, with the waivers.',
    topic=Topic.OTHER_PARTS,
)


def read_board(
    files: Sequence[Path],
    bom: Path | None = None,
    overrides: Sequence[corrections.Override] = (),
    stated: Inputs | None = None,
    variant: str | None = None,
) -> Assembly:
    """Return a board's assembly, without loads. ``stated`` is the user's ``[board]`` table."""
    if not files:
        raise InputError("names no file", "Give the board's file.", place="board, file")
    assembly = assembly_of(read_layout(files, bom, variant), files[0], overrides, stated or {})
    return replace(assembly, board=replace(assembly.board, bom=bom))


def assembly_of(
    layout: Layout, path: Path, overrides: Sequence[corrections.Override], stated: Inputs
) -> Assembly:
    """Do as `read_board` with a layout that is already read."""
    may_be_panel = "panel" not in stated or stated["panel"].value
    with located(file=path):
        board, board_notices = bare_board(layout, {k: v for k, v in stated.items() if k != "panel"})
    footprints, value_notices = with_unfitted_values(layout.footprints)
    naming = name_footprints(footprints, may_be_panel=may_be_panel)
    unplaced = [footprint.ref for footprint in layout.unplaced]
    entries, override_notices = corrections.apply(_entries(footprints, naming), overrides, unplaced)
    entries = sorted(_with_mirrors(entries), key=lambda entry: natural_order(entry.part.ref))
    parts = tuple(entry.part for entry in entries if not entry.skip)
    settled = {
        ref.lower() for each in overrides if each.add or each.leaves_out for ref in each.refs
    }
    notices = [
        *_placement_notices(layout),
        *(_panel_notices(footprints, naming) if may_be_panel else ()),
        *bill_notices(entries, layout.unplaced, settled),
        *value_notices,
        *_file_notices(layout, stated),
    ]
    if any(entry.skip and entry.skip.kind == "unassessed" for entry in entries):
        override_notices.append(_UNASSESSED)
    return Assembly(
        name=Path((path.name or path.resolve().name).removesuffix(".gz")).stem,
        source=str(path),
        board=board,
        parts=parts,
        skipped=tuple(
            Skipped(
                entry.part.ref,
                entry.skip.kind,
                entry.skip.reason,
                None if entry.is_copy else entry.part.placement,
                entry.is_copy,
                None if entry.is_copy else entry.part,
            )
            for entry in entries
            if entry.skip
        ),
        notices=(*notices, *board_notices, *override_notices),
    )


def _entries(footprints: Sequence[Footprint], naming: Naming) -> list[BoardPart]:
    copy = Skip("waived", f"a copy on another of the panel's {naming.boards} boards")
    masks_shown = any(pad.mask for footprint in footprints for pad in footprint.pads or ())
    verdicts: dict[object, Verdict] = {}
    entries = []
    for number, (ref, footprint) in enumerate(zip(naming.refs, footprints, strict=True)):
        letters, fields = re.sub(r"\d+", "0", footprint.ref), describing_fields(footprint)
        alike = replace(footprint, ref=letters, fields=fields, x=0, y=0, rotation=0)
        if (verdict := verdicts.get(alike)) is None:
            verdict = with_billed_packages(footprint, classify(footprint, masks_shown=masks_shown))
            verdicts[alike] = verdict
        entry = entry_of(ref, footprint, verdict)
        entries.append(
            replace(entry, skip=copy, is_copy=True) if number in naming.copies else entry
        )
    return entries


def _with_mirrors(entries: Sequence[BoardPart]) -> Iterator[BoardPart]:
    placements = {
        part.ref: part.placement
        for part in (entry.part for entry in entries if _stiffens_board(entry))
        if part.placement and min(part.placement.size or (0,)) >= _SMALLEST_MIRRORED
    }
    partners = mirrored_partners(placements)
    for entry in entries:
        part = entry.part
        if part.ref in partners and "mirrored" not in part.inputs:
            found = {"mirrored": Input(True, "file", f"back to back with {partners[part.ref]}")}
            yield replace(entry, part=with_inputs(part, found))
        else:
            yield entry


def _stiffens_board(entry: BoardPart) -> bool:
    """A waived package is still there."""
    if entry.is_copy or (entry.skip and entry.skip.kind != "waived"):
        return False
    family = BUILT_IN.described(entry.part.inputs).get("family")
    return family is not None and family.value in _STIFF_FAMILIES


def _placement_notices(layout: Layout) -> Iterator[Notice]:
    if all(footprint.pads is None for footprint in layout.footprints):
        yield Notice(
            "placement-only",
            "A placement file cannot show what it omits, and exports often leave parts out: check "
            "that your largest packages are listed. Packages were told from names alone.",
        )
        if len(sides := {footprint.side for footprint in layout.footprints}) == 1:
            yield Notice(
                "one-side",
                f"Only the {sides.pop()} side is placed. If the other has parts too, give both "
                "files in board.file.",
            )


def _panel_notices(footprints: Sequence[Footprint], naming: Naming) -> Iterator[Notice]:
    if naming.boards > 1:
        yield Notice(
            "panel",
            f"The file is a panel of {naming.boards} boards. The result is for one. If it is a "
            "single board with like channels, set board.panel = false.",
        )
    elif (times := repeats(footprints)) > 1:
        yield Notice(
            "may-be-panel",
            f"Every part occurs {times} times over, as on a panel. The result is for all of them "
            "together; if this is a panel, give the file of one board.",
        )


def _file_notices(layout: Layout, stated: Inputs) -> Iterator[Notice]:
    settled = Topic.NO_THICKNESS if {"thickness", "layers"} & stated.keys() else None
    yield from (notice for notice in layout.notices if notice.topic is not settled)
