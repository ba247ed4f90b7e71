"""The views of what was read from a board."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from solderrel.commands.import_board.analysis import Inventory, ListedPart
from solderrel.commands.import_board.starting_file import starting_file
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Row, Table
from solderrel.render.json_format import plain
from solderrel.render.skip_words import SKIP_ORDER, skip_label, skip_tally
from solderrel.words import MISSING, count, number, some_of


def report(result: Inventory, folder: Path) -> Report:
    """Return the views. The assembly file names the board relative to ``folder``."""
    return Report(
        title=result.name,
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _rows(result),
        own_formats={"toml": lambda: starting_file(result, folder)} if result.files else {},
    )


def _blocks(result: Inventory) -> Iterator[Block]:
    board = result.board
    tally = [f"{len(result.parts):,} to assess", *skip_tally(result.skipped)]
    thickness = f"{board.thickness_mm:g} mm" if board.thickness_mm else "thickness not stated"
    copper = count(board.copper_layers, "copper layer") if board.copper_layers else ""
    stack = "with a stack-up" if board.stack_up else "no stack-up"
    yield Facts(
        [
            ("Board", ", ".join(filter(None, (thickness, copper, stack)))),
            ("Footprints", f"{result.footprints:,}: {', '.join(tally)}"),
        ]
    )
    if result.parts:
        yield from _parts(result)
    if result.skipped:
        yield from _skipped(result)
    if result.warnings:
        yield Heading("Warnings")
        yield Bullets([notice.message for notice in result.warnings], "warning")


def _parts(result: Inventory) -> Iterator[Block]:
    groups: dict[ListedPart, list[str]] = defaultdict(list)
    for part in result.parts:
        alike = replace(part, ref="", footprint="", side=None)
        groups[alike].append(part.ref)
    largest_first = sorted(groups, key=lambda part: -max(part.body_mm or (part.joints or 0,)))
    yield Heading("Parts to assess")
    yield Table(
        [
            *("Parts", "Package", "Family"),
            *map(Column, ("Joints", "Pitch\nmm", "Body\nmm")),
            "Body\nfrom",
        ],
        [_row(part, groups[part]) for part in largest_first],
    )
    caveats: dict[str, list[str]] = defaultdict(list)
    for part in result.parts:
        for notice in part.warnings:
            caveats[notice.message].append(part.ref)
        if part.mirrored:
            caveats["It sits back to back with another package."].append(part.ref)
    if caveats:
        yield Bullets([f"{some_of(refs, 4)}: {text}" for text, refs in caveats.items()], "quiet")


def _row(part: ListedPart, refs: list[str]) -> Row:
    return Row(
        [
            some_of(refs, 2),
            part.package or MISSING,
            part.chip_type or part.family or MISSING,
            str(part.joints or MISSING),
            number(part.pitch_mm),
            "x".join(f"{side:.3g}" for side in part.body_mm) if part.body_mm else MISSING,
            part.body_source or MISSING,
        ]
    )


def _skipped(result: Inventory) -> Iterator[Block]:
    groups: dict[tuple[str, str], list[str]] = defaultdict(list)
    for skipped in sorted(result.skipped, key=lambda each: SKIP_ORDER.index(skip_label(each))):
        groups[skip_label(skipped), skipped.reason].append(skipped.ref)
    yield Heading("Skipped")
    yield Table(
        ["Parts", "Kind", "Reason"],
        [
            Row([some_of(refs, 4), kind, reason], "warning" if kind == "unassessed" else "plain")
            for (kind, reason), refs in groups.items()
        ],
    )


def _rows(result: Inventory) -> Iterator[dict[str, object]]:
    for part in result.parts:
        length, width = part.body_mm or (None, None)
        row = {key: value for key, value in plain(part).items() if key != "body_mm"}
        yield row | {
            "warnings": " ".join(notice.code for notice in part.warnings),
            "body_length_mm": length,
            "body_width_mm": width,
            "kind": "assessed",
            "reason": None,
        }
    yield from map(plain, result.skipped)
