"""A board's plated holes, grouped by drill and span, each group as warm as its warmest hole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.catalog.batch import assumed, derived
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part, Placement, Skipped
from solderrel.design.board import Drill, Span
from solderrel.design.heating import LEAST_RISE, RISES, is_heated
from solderrel.design.inputs import Input, Inputs
from solderrel.engine.heating import rise_of
from solderrel.errors import InputError
from solderrel.fe.board.rings import turned
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice, Topic
from solderrel.units import MM
from solderrel.words import count, plural, some_of

MOST_GROUPS = 500
_BESIDE_A_PART = 2 * MM
"""Assumed: a hole this near a part's outline is as warm as the board under the part."""
_PREFIXES = {"through": "hole", "blind": "blind", "buried": "buried"}


@frozen
class HoleGroup(Part):
    span: Span = "through"
    count: int | None = None
    """Unknown where the drill was typed."""


def hole_groups(assembly: Assembly, catalog: Catalog) -> list[HoleGroup]:
    """Return the groups, the narrowest first."""
    stated = {f"holes.{key}": given for key, given in assembly.tables["holes"].items()}
    alike: dict[tuple[float, Span, float], list[Drill]] = {}
    for hole in assembly.board.drills:
        if hole.plated and hole.span != "micro" and not hole.slot_length:
            size = round(hole.diameter / MM, 3), hole.span, round(hole.depth, 3)
            alike.setdefault(size, []).append(hole)
    if len(alike) > MOST_GROUPS:
        cause = f"has {len(alike):,} sizes of plated hole, and the limit is {MOST_GROUPS}"
        raise InputError(cause, "Check the board's file.", file=assembly.source)
    drills = {key: Input(key[0] * MM, "file") for key in alike}
    if typed := stated.get("holes.drill"):
        drills[round(typed.value / MM, 3), "through", 1.0] = typed
    if "holes.test.condition" in stated and drills:
        narrowest = drills[min(drills)].value
        stated.setdefault("holes.test.drill", assumed(narrowest, "the board's smallest"))
    warm = _warm_parts(assembly, catalog) if drills else []
    groups, names = [], Counter[str]()
    for key in sorted(drills, key=lambda key: (key[0], -key[2], key[1])):
        (millimetres, span, _), holes = key, alike.get(key, [])
        name = f"{_PREFIXES[span]}-{millimetres:g}"
        names[name] += 1
        inputs = {**stated, "holes.drill": drills[key], **_warmth(assembly, holes, warm)}
        if span != "through":
            inputs["holes.depth"] = Input(
                max(hole.depth for hole in holes), "file", "from the layers that it joins"
            )
        noun = "plated hole" if span == "through" else f"{span} via"
        groups.append(
            HoleGroup(
                ref=name if names[name] == 1 else f"{name}-{names[name]}",
                inputs=inputs,
                label=count(len(holes), noun) if holes else plural(2, noun),
                span=span,
                count=len(holes) or None,
            )
        )
    return groups


def not_covered(assembly: Assembly) -> Iterator[Skipped]:
    """Yield the microvias, if the board has any."""
    drills = [hole.diameter for hole in assembly.board.drills if hole.span == "micro"]
    if drills:
        sizes = [f"{each:g}" for each in sorted({round(each / MM, 3) for each in drills})]
        yield Skipped(
            "microvias",
            "not-covered",
            f"{len(drills):,} of {some_of(sizes)} mm, which mostly part from the pad beneath "
            "them; only a coupon test shows that",
        )


def group_notices(assembly: Assembly, *, has_groups: bool) -> Iterator[Notice]:
    """Say which holes have no life, other than the microvias."""
    plated = [hole for hole in assembly.board.drills if hole.plated]
    if slots := sum(hole.slot_length > 0 for hole in plated):
        message = f"The barrel model is of round holes, and leaves out {count(slots, 'slot')}."
        yield Notice("slots", message, Topic.HOW_READ)
    if not (has_groups or any(hole.span == "micro" for hole in plated)):
        yield Doubt(
            "no-holes",
            "Plated holes are asked for, but the files show none. Give a board file that has its "
            'drills, or add the smallest to [holes], as in drill = "0.3 mm".',
        )


def _warm_parts(assembly: Assembly, catalog: Catalog) -> list[tuple[Part, float]]:
    """Return the parts whose rises the board's own map of heat does not hold, warmest first."""
    board = assembly.board.site_inputs
    found = []
    for part in assembly.fitted_parts:
        own = (part.inputs[key].origin != "derived" for key in RISES if key in part.inputs)
        if is_heated(part.inputs) and (any(own) or "log_column" in part.inputs):
            inputs = {**board, **catalog.described(part.inputs)}
            rise = rise_of(inputs, catalog, "board_rise") or rise_of(inputs, catalog)
            found.append((part, rise))
    return sorted(found, key=lambda pair: -pair[1])


def _warmth(
    assembly: Assembly, holes: Sequence[Drill], warm: Sequence[tuple[Part, float]]
) -> Inputs:
    """Return the inputs of the warmest hole. One with no known place may be anywhere."""
    points = np.reshape([hole[:2] for hole in holes], (-1, 2))
    spread = 0.0
    if heat := assembly.heat:
        spread = float(np.max(heat.at(points) if holes else heat.rises))
    for part, rise in warm:
        is_placed = bool(holes) and part.placement is not None
        if rise > spread and (not is_placed or _are_near(points, part.placement).any()):
            where = "has holes" if is_placed else "may have holes"
            inputs = {"board_rise": derived(rise, f"that under {part.ref}, which {where} by it")}
            if "log_column" in part.inputs:
                # The board there follows the part's own record, not the power's schedule.
                inputs |= {
                    key: replace(part.inputs[key], origin="derived", note=f"that of {part.ref}")
                    for key in ("log_column", "temperature_rise")
                    if key in part.inputs
                }
            return inputs
    if spread < LEAST_RISE:
        return {}
    where = "its warmest hole" if holes else "the board's warmest place"
    return {"board_rise": derived(spread, f"the board's heat at {where}")}


def _are_near(points: Array, place: Placement | None) -> Mask:
    assert place is not None
    offsets = turned(points - (place.x, place.y), -place.rotation)
    reach = np.divide(place.size or (0.0, 0.0), 2) + _BESIDE_A_PART
    return np.all(np.abs(offsets) <= reach, axis=1)
