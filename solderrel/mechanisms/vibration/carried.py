"""The parts as the board feels them: where each lies, what it weighs and what strain it bears."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.bodies import body_of
from solderrel.catalog.lookup import Catalog
from solderrel.design.assembly import Assembly, Part, Placement
from solderrel.design.board import Point
from solderrel.design.families import AREA_ARRAYS, chip_words
from solderrel.design.inputs import values_of
from solderrel.design.position import lower_left
from solderrel.errors import InputError
from solderrel.fe.board.rings import contains, nearest_on_board
from solderrel.frozen import frozen
from solderrel.mechanisms.vibration.steinberg import SHOCK_FACTOR, strain_limit
from solderrel.units import MASS, MM


class _Build(NamedTuple):
    """What a body weighs, from its outline alone. All are assumed."""

    density: float
    """Of the box round it. [kg/m3]"""
    height_per_width: float
    tallest: float


_MOULDED_KG_PER_M2 = 3.0
"""From makers' declarations for QFN, BGA, SO and QFP packages, which give 2.0 to 5.7."""
_CERAMIC_PACKAGE = _Build(3800, 0.25, 3.5 * MM)
_WOUND = _Build(5000, 0.6, 25 * MM)
_HOUSED = _Build(1000, 1.0, 12 * MM)
_BUILDS = {
    "resistor": _Build(3800, 0.6, 0.55 * MM),
    "capacitor": _Build(5800, 1.0, 2.5 * MM),
    "inductor": _Build(5000, 1.0, 2.5 * MM),
    "metal-shunt": _Build(8400, 0.3, 1 * MM),
    "tantalum": _Build(3000, 0.7, 4 * MM),
    "aluminium-can": _Build(1400, 1.3, 40 * MM),
    "power-tab": _Build(3500, 0.45, 5 * MM),
    "flip-chip-bga": _Build(3000, 0.1, 3.5 * MM),
    "relay": _Build(1800, 1.0, 25 * MM),
    "through-hole": _Build(1500, 1.0, 20 * MM),
    **dict.fromkeys(("power-inductor", "clip-inductor", "moulded-inductor", "transformer"), _WOUND),
    **dict.fromkeys(("ceramic-bga", "column-array", "lccc"), _CERAMIC_PACKAGE),
    **dict.fromkeys(("connector", "switch", "holder", "housed-part"), _HOUSED),
}
"""By kind, or else by what a chip is, by family or by mounting."""
_UNKNOWN_CONSTANT = 2.25
_CONSTANTS = {
    "through-hole": 1.0,
    **dict.fromkeys(("chip", "indicator-led"), 0.75),
    **dict.fromkeys(("gull-wing", "j-lead", "connector", "switch", "holder"), 1.26),
    **dict.fromkeys(("relay", "transformer"), 1.26),
    **dict.fromkeys(("power-inductor", "metal-shunt", "polymer-fuse"), 1.75),
    **dict.fromkeys(("plastic-bga", "flip-chip-bga", "tape-bga", "micro-bga", "qfn", "lga"), 1.75),
}
"""Steinberg's C. Those of parts on lands, of housed parts and of the unknown are ours."""
_FINE_QUAD_CONSTANT, _FINE_PITCH = 0.75, 0.66 * MM
_NO_CERAMIC = ("metal-shunt", "polymer-fuse")
_UNKNOWN_BODY = (3 * MM, 3 * MM)
_TALLEST_FLAT_PART = 5 * MM
_MOST_CORRECTION = 2.0


@frozen
class CarriedPart:
    """A fitted part."""

    ref: str
    kind: str
    is_placed: bool
    centre: Point
    """From the board's lower left corner."""
    size: Point
    rotation: float
    mass: float
    is_weighed: bool
    is_judged: bool
    """False if it is waived, and counts for its mass alone."""
    constant: float
    fatigue_limit: float
    shock_limit: float
    is_brittle: bool
    """An array or a ceramic chip, for which nobody has stated what strain it bears."""


def carried_parts(
    assembly: Assembly, catalog: Catalog, rings: Sequence[Array], span: float
) -> list[CarriedPart]:
    """Return every fitted part, also those that have no life in temperature cycles."""
    fitted = list(_fitted(assembly))
    centres = _centres([part.placement for part, _ in fitted], assembly, rings)
    carried = []
    for (part, mounting), centre in zip(fitted, centres, strict=True):
        known = values_of(catalog.described(part.inputs))
        body = (part.placement and part.placement.size) or known.get("body")
        body = body or body_of(part.inputs, catalog)
        sides = body if body and min(body) > 0 else _UNKNOWN_BODY
        family = known.get("family", "")
        chip_type = known.get("chip_type", "resistor") if family == "chip" else ""
        kind = catalog.entry("kind", known["kind"]).name if "kind" in known else ""
        chip = chip_type and chip_words(known.get("package", ""), chip_type)
        constant = known.get("steinberg_constant") or _constant(known, (mounting, kind, family))
        limit = strain_limit(constant=constant, length=max(sides), span=span)
        height = part.placement.height if part.placement else None
        guess = _guessed_mass(sides, height, (kind, chip_type, family, mounting))
        carried.append(
            CarriedPart(
                ref=part.ref,
                kind=part.label or chip or kind or family or mounting,
                is_placed=centre is not None,
                centre=centre or (0.0, 0.0),
                size=sides,
                rotation=part.placement.rotation if part.placement else 0.0,
                mass=known.get("mass", guess) * known.get("quantity", 1),
                is_weighed="mass" in known,
                is_judged=mounting != "waived",
                constant=constant,
                fatigue_limit=limit,
                shock_limit=known.get("strain_limit", SHOCK_FACTOR * limit),
                is_brittle=family in (*AREA_ARRAYS, "chip")
                and kind not in _NO_CERAMIC
                and "strain_limit" not in known,
            )
        )
    return carried


def weighed(
    parts: Sequence[CarriedPart], bare: float, total: float
) -> tuple[list[CarriedPart], float]:
    """Correct the guessed masses towards a weighed total. Return them, and what is left over."""
    stated = sum(part.mass for part in parts if part.is_weighed)
    guessed = sum(part.mass for part in parts) - stated
    if total < stated + bare / _MOST_CORRECTION:
        raise InputError(
            f"{MASS.format(total)} is far less than the bare board ({MASS.format(bare, 3)}) and "
            f"the stated parts ({MASS.format(stated, 3)}) weigh",
            "Give the mass of the whole assembly, and check the board's size and thickness.",
            place="board, mass",
        )
    factor = min(max(total - bare - stated, 0) / guessed, _MOST_CORRECTION) if guessed else 1.0
    corrected = [
        part if part.is_weighed else replace(part, mass=part.mass * factor) for part in parts
    ]
    return corrected, total - bare - stated - factor * guessed


def _fitted(assembly: Assembly) -> Iterator[tuple[Part, str]]:
    """Yield each part with why it was skipped, if it was."""
    yield from ((part, "") for part in assembly.parts)
    for each in assembly.skipped:
        part = each.part or Part(each.ref, {}, placement=each.placement)
        if each.is_copy or each.kind == "not-fitted":
            continue
        if each.kind != "no-joint":
            yield part, each.kind
        elif "mass" in part.inputs:
            yield part, "waived"


def _centres(
    placements: Sequence[Placement | None], assembly: Assembly, rings: Sequence[Array]
) -> Iterator[Point | None]:
    """Yield None for a part with no place. One may overhang the board, but not lie clear of it."""
    centres = np.reshape([(each.x, each.y) if each else (0, 0) for each in placements], (-1, 2))
    centres = centres - np.array(lower_left(assembly.board))
    for placement, centre, inside in zip(
        placements, centres, contains(rings, centres), strict=True
    ):
        gap = 0.0 if inside else math.dist(nearest_on_board(rings, centre), centre)
        is_near = placement and gap <= max(placement.size or _UNKNOWN_BODY) / 2
        yield (float(centre[0]), float(centre[1])) if is_near else None


def _constant(known: Mapping[str, Any], names: Sequence[str]) -> float:
    is_quad = known.get("family") == "gull-wing" and known.get("sides") == 4
    if is_quad and known.get("pitch", math.inf) < _FINE_PITCH:
        return _FINE_QUAD_CONSTANT
    return next((_CONSTANTS[name] for name in names if name in _CONSTANTS), _UNKNOWN_CONSTANT)


def _guessed_mass(sides: Point, height: float | None, names: Sequence[str]) -> float:
    area = sides[0] * sides[1]
    build = next((_BUILDS[name] for name in names if name in _BUILDS), None)
    if build is None:
        return area * _MOULDED_KG_PER_M2
    usual = min(build.height_per_width * min(sides), build.tallest)
    # Libraries often hold a dummy height, so a file's can only make a bulky part heavier.
    is_taller = height and usual < height < 4 * max(sides) and build.tallest > _TALLEST_FLAT_PART
    return area * build.density * (height if height and is_taller else usual)
