"""Vibration and shock from end to end: an assembly in, modes and margins out."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TypeVar

import numpy as np

from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly
from solderrel.design.inputs import Inputs
from solderrel.design.keys import BOARD
from solderrel.design.position import POSITION
from solderrel.design.shaking import Pulse
from solderrel.engine.mechanism import Finding
from solderrel.errors import InputError, Problem, located
from solderrel.fe.board.rings import ring_area
from solderrel.mechanisms.vibration.carried import carried_parts, weighed
from solderrel.mechanisms.vibration.cautions import board_cautions, load_cautions
from solderrel.mechanisms.vibration.keys import RESTS_ON
from solderrel.mechanisms.vibration.laminate import loose_piece, outline_rings, plate_inputs
from solderrel.mechanisms.vibration.loads import Shaking, shock_of, vibration_of
from solderrel.mechanisms.vibration.margins import UNDECIDED, Margins
from solderrel.mechanisms.vibration.result import (
    LoadMargin,
    PartMargin,
    PartMass,
    ShownShaking,
    ShownSupport,
    Vibration,
    VibrationWorking,
)
from solderrel.mechanisms.vibration.structure import Structure
from solderrel.mechanisms.vibration.supports import Support, mounting_screws, supports_of
from solderrel.notices import Notice
from solderrel.units import ACCELERATION, LENGTH, MASS
from solderrel.words import count, number

_Read = TypeVar("_Read")


def solve(
    assembly: Assembly,
    catalog: Catalog,
    *,
    loads: Sequence[Shaking] = (),
    supports: Sequence[Support] = (),
) -> Vibration:
    """Solve a board's modes, and each part's margin. What is given replaces the file's own."""
    replaced = list(_replaced(assembly, has_loads=bool(loads), has_supports=bool(supports)))
    with located(file=assembly.source):
        loads = loads or _stated_loads(assembly, catalog)
        structure = _structure(assembly, catalog, loads, supports)
        mountings = structure.mountings
    margins = Margins.of(structure, loads) if loads and structure.sites else None
    notices = [
        *replaced,
        *(notice for load in loads for notice in load.notices),
        *board_cautions(assembly, structure),
        *(load_cautions(structure, loads, margins) if margins else ()),
    ]
    modes = {way: tuple(mounted.modes.frequencies.tolist()) for way, mounted in mountings.items()}
    masses = (
        PartMass(part.ref, part.kind, MASS.shown(part.mass), not part.is_weighed)
        for part in structure.parts
    )
    return Vibration(
        margin=margins.least if margins else None,
        modes_hz=modes["clamped"],
        pinned_modes_hz=modes.get("pinned"),
        supports=tuple(map(_shown_support, structure.supports)),
        loads=tuple(map(_shown_load, loads)),
        parts=tuple(_ranked_parts(structure, loads, margins)) if margins else (),
        board={key: BOARD.keys[key].show(given) for key, given in structure.inputs.items()},
        mass_g=MASS.shown(float(structure.masses.sum())),
        masses=tuple(sorted(masses, key=lambda part: -part.mass_g)),
        notices=tuple(dict.fromkeys(notices)),
        study=VibrationWorking(structure, loads, margins),
    )


def finding_of(result: Vibration) -> Finding:
    """Return a result as the engine judges it. With no margin it can tell nothing."""
    low, high = UNDECIDED
    subject = " and ".join(
        dict.fromkeys("shock" if load.kind == "shock" else "vibration" for load in result.loads)
    )
    margin, summary = (low + high) / 2, f"No part has a place, so none has a margin in {subject}."
    if result.margin is not None:
        margin = result.margin
        summary = (
            f"The least margin in {subject} is {number(margin)}, at {result.parts[0].ref} "
            f"(over {high:g} passes, under {low:g} fails)."
        )
    return Finding(subject, margin, UNDECIDED, summary, result, result.notices, "vibrate", RESTS_ON)


def _replaced(assembly: Assembly, *, has_loads: bool, has_supports: bool) -> Iterator[Notice]:
    names = [*(("vibration", "shock") if has_loads else ()), *(["support"] if has_supports else ())]
    tables = {name: assembly.tables.get(name, ()) for name in names}
    if gone := [count(len(each), name) for name, each in tables.items() if each]:
        yield Notice("loads-replaced", f"The options replace the file's {' and '.join(gone)}.")


def _stated_loads(assembly: Assembly, catalog: Catalog) -> list[Shaking]:
    folder = Path(assembly.source).parent
    return [
        *_each(assembly, "vibration", lambda table: vibration_of(table, catalog, folder)),
        *_each(assembly, "shock", lambda table: shock_of(table, catalog)),
    ]


def _each(assembly: Assembly, name: str, read: Callable[[Inputs], _Read]) -> list[_Read]:
    """Read the tables of one name, or raise an error that lists all their faults."""
    found, problems = [], list[Problem]()
    for position, table in enumerate(assembly.tables.get(name, ()), 1):
        try:
            found.append(read(table))
        except InputError as error:
            problems += (
                each
                if each.file
                else replace(each, place=f"{name} {position} {each.place}".strip())
                for each in error.problems
            )
    if problems:
        raise InputError.of(problems)
    return found


def _structure(
    assembly: Assembly, catalog: Catalog, loads: Sequence[Shaking], supports: Sequence[Support]
) -> Structure:
    rings, inputs = outline_rings(assembly.board), plate_inputs(assembly.board, catalog)
    if (cause := loose_piece(assembly.board)) and "loose-piece" not in assembly.target.accept:
        raise InputError(cause, "Join it to the board, or leave it out with --accept loose-piece.")
    if not supports:
        stated = _each(assembly, "support", lambda table: supports_of(table, assembly))
        supports = list(chain.from_iterable(stated)) or mounting_screws(assembly)
    parts, spread = carried_parts(assembly, catalog, rings, inputs["steinberg_span"].value), 0.0
    if "mass" in inputs:
        area = ring_area(rings[0]) - sum(map(ring_area, rings[1:]))
        bare = area * inputs["thickness"].value * inputs["density"].value
        parts, spread = weighed(parts, bare, inputs["mass"].value)
    top = max((load.top_frequency for load in loads), default=0.0)
    structure = Structure(rings, inputs, supports, parts, top, spread)
    return structure.tuned_to(inputs["first_mode"].value) if "first_mode" in inputs else structure


def _ranked_parts(
    structure: Structure, loads: Sequence[Shaking], margins: Margins
) -> Iterator[PartMargin]:
    ways = list(structure.mountings)
    worse = margins.by_load.argmin(axis=0)[None]
    strains, by_load = (
        np.take_along_axis(values, worse, axis=0)[0].T.tolist()
        for values in (margins.strains, margins.by_load)
    )
    least = margins.combined.min(axis=0)
    for place in np.argsort(least, kind="stable").tolist():
        site = structure.sites[place]
        x_mm, y_mm = POSITION.shown(site.centre)
        yield PartMargin(
            ref=site.ref,
            margin=float(least[place]),
            loads=tuple(
                map(LoadMargin, (load.name for load in loads), strains[place], by_load[place])
            ),
            screws=ways[margins.combined[:, place].argmin()] if structure.has_screws else None,
            kind=site.kind,
            x_mm=x_mm,
            y_mm=y_mm,
            steinberg_constant=site.constant,
            fatigue_limit=site.fatigue_limit,
            shock_limit=site.shock_limit,
        )


def _shown_support(support: Support) -> ShownSupport:
    x_mm, y_mm = POSITION.shown(support.point) if support.point else (None, None)
    head_mm = LENGTH.shown(support.head) or None
    return ShownSupport(
        support.kind, support.ref or None, support.edge, x_mm, y_mm, head_mm, support.origin
    )


def _shown_load(load: Shaking) -> ShownShaking:
    motion = load.motion
    if isinstance(motion, Pulse):
        level, band, duration = motion.peak, None, motion.duration
    else:
        level = motion.rms if motion.is_random else max(motion.levels)
        band, duration = (motion.frequencies[0], motion.frequencies[-1]), load.duration
    return ShownShaking(load.name, load.kind, ACCELERATION.shown(level), band, duration)
