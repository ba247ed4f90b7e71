"""The views of what was read from a board."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from solderrel.commands.import_board.analysis import Inventory, ListedPart
from solderrel.commands.import_board.holes import ListedHoles
from solderrel.commands.import_board.plots import board_plots
from solderrel.commands.import_board.starting_file import starting_file
from solderrel.render.document import Block, Bullets, Column, Facts, Heading, Report, Row, Table
from solderrel.render.json_format import plain
from solderrel.render.skip_words import SKIP_ORDER, skip_label, skip_tally
from solderrel.render.verdict_blocks import warning_bullets
from solderrel.words import MISSING, count, number, some_of, trimmed


def report(result: Inventory, folder: Path) -> Report:
    """Return the views. The assembly file names the board relative to ``folder``."""
    return Report(
        title=result.name,
        data=result,
        blocks=lambda: _blocks(result),
        rows=lambda: _rows(result),
        plots=lambda: board_plots(result),
        own_formats={"toml": lambda: starting_file(result, folder)} if result.files else {},
    )


def _blocks(result: Inventory) -> Iterator[Block]:
    board = result.board
    tally = [f"{len(result.parts):,} to assess", *skip_tally(result.skipped)]
    thickness = f"{board.thickness_mm:.4g} mm" if board.thickness_mm else "thickness not stated"
    copper = count(board.copper_layers, "copper layer") if board.copper_layers else ""
    stack = "with a stack-up" if board.stack_up else "no stack-up"
    facts = {
        "Board": ", ".join(filter(None, (thickness, copper, stack))),
        "Outline": _outline(result),
        "Mounting holes": _mounting_holes(result),
        "Footprints": f"{result.footprints:,}: {', '.join(tally)}",
    }
    yield Facts([(name, text) for name, text in facts.items() if text])
    if result.parts:
        yield from _parts(result)
        yield from _evidence(result)
    if result.skipped:
        yield from _skipped(result)
    if result.holes or result.slots:
        yield from _holes(result)
    if result.warnings:
        yield Heading("Warnings")
        yield warning_bullets(result.warnings)


def _outline(result: Inventory) -> str:
    size, cutouts, board = result.board.size_mm, result.board.cutouts, result.assembly.board
    if size is None:
        return f"none: {board.no_shape_reason}" if board.outline else ""
    sides = " x ".join(trimmed(side, 4) for side in size)
    return f"{sides} mm, {count(cutouts, 'cut-out')}" if cutouts else f"{sides} mm"


def _mounting_holes(result: Inventory) -> str:
    sizes = Counter(trimmed(hole.drill_mm, 3) for hole in result.mounting_holes)
    return ", ".join(f"{times} of {size} mm" for size, times in sizes.items())


def _holes(result: Inventory) -> Iterator[Block]:
    groups: dict[tuple[str, str], list[ListedHoles]] = defaultdict(list)
    for shape, listed in (("", result.holes), (" slot", result.slots)):
        for holes in listed:
            groups[("plated" if holes.plated else "unplated") + shape, holes.span].append(holes)
    yield Heading("Holes")
    yield Table(
        ["Kind", "Span", Column("Count"), "Drill in mm (count)"],
        [
            [
                *names,
                f"{sum(holes.count for holes in sizes):,}",
                some_of([f"{trimmed(holes.drill_mm, 3)} ({holes.count:,})" for holes in sizes], 20),
            ]
            for names, sizes in groups.items()
        ],
    )


def _parts(result: Inventory) -> Iterator[Block]:
    groups: dict[ListedPart, list[str]] = defaultdict(list)
    for part in result.parts:
        alike = replace(part, ref="", footprint="", side=None, evidence=())
        groups[alike].append(part.ref)
    largest_first = sorted(groups, key=lambda part: -max(part.body_mm or (part.joints or 0,)))
    yield Heading("Parts to assess")
    yield Table(
        [
            *("Kind", "Parts", "Package"),
            *map(Column, ("Joints", "Pitch\nmm", "Body\nmm")),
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


def _evidence(result: Inventory) -> Iterator[Block]:
    by_kind: dict[str, list[ListedPart]] = defaultdict(list)
    for part in result.parts:
        if part.part_kind and part.evidence:
            by_kind[part.part_kind].append(part)
    weakest = {kind: min(parts, key=lambda p: len(p.evidence)) for kind, parts in by_kind.items()}
    if weakest:
        yield Heading("Evidence, for the part of each kind that has least")
        yield Table(
            ["Kind", "Part", "Told by"],
            [[kind, part.ref, "; ".join(part.evidence)] for kind, part in sorted(weakest.items())],
        )


def _row(part: ListedPart, refs: list[str]) -> Row:
    body = "x".join(f"{side:.3g}" for side in part.body_mm or ())
    return Row(
        [
            part.part_kind or part.family or MISSING,
            some_of(refs, 1),
            part.package or MISSING,
            str(part.joints or MISSING),
            number(part.pitch_mm),
            f"~{body}" if part.body_source == "pads" else body or MISSING,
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
        row = plain(part)
        del row["body_mm"]
        identified = {
            "part_kind": row.pop("part_kind"),
            "evidence": "; ".join(row.pop("evidence")),
            "other_kinds": " ".join(row.pop("other_kinds")),
        }
        yield row | {
            "warnings": " ".join(notice.code for notice in part.warnings),
            "body_length_mm": length,
            "body_width_mm": width,
            "kind": "assessed",
            "reason": None,
            **identified,
        }
    yield from map(plain, result.skipped)
