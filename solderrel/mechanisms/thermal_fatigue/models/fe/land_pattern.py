"""Where a part's lands lie, in the quarter that is meshed."""

from collections.abc import Sequence

import numpy as np

from solderrel.catalog.batch import PartBatch, assumed
from solderrel.catalog.rules.outline import chip_sides, is_two_sided
from solderrel.catalog.rules.typical import has_tab
from solderrel.design.assembly import Point
from solderrel.design.families import TWO_TERMINAL
from solderrel.fe.lands.problem import Fillet, Land, Span, centred
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.fe.ball_map import ball_map
from solderrel.mechanisms.thermal_fatigue.models.fe.materials import body_around, scalar, sides_of
from solderrel.units import MICRON, MM
from solderrel.words import count

_LEAST_FILLET = 10 * MICRON
_CORNER_GAP = 0.05 * MM
_SAME_PLACE = 20 * MICRON


@frozen
class LandPattern:
    body: Point
    lands: tuple[Land, ...]


def land_pattern(parts: PartBatch, positions: Sequence[Point]) -> LandPattern:
    if parts.family == "lga":
        return _array(parts, positions)
    if parts.family in TWO_TERMINAL:
        return _two_terminals(parts)
    if has_tab(parts):
        x, y = sides_of(parts, "tab")
        return LandPattern(body_around(parts, np.array([x, y])), (Land(centred(x), centred(y)),))
    return _perimeter(parts)


def _two_terminals(parts: PartBatch) -> LandPattern:
    length, width = map(scalar, chip_sides(parts))
    terminal, wetted = (scalar(parts.number(f"joint.{key}")) for key in ("length", "width"))
    # A ceramic LED has its pads underneath.
    has_fillet = parts.family == "chip" or parts.given("fillet.height")
    end = (length / 2 - terminal, length / 2)
    land = Land(end, centred(min(wetted, width)), _fillet(parts) if has_fillet else None)
    return LandPattern((length, width), (land,))


def _perimeter(parts: PartBatch) -> LandPattern:
    body = sides_of(parts, "body")
    length = scalar(parts.number("joint.length"))
    rows = _rows(parts, body, length)
    pitch, width = (scalar(parts.number(key)) for key in ("pitch", "joint.width"))
    if min(rows) and not parts.given("joint.length"):
        # Where two rows would meet at a corner, an assumed land gives way.
        room = max((body[1 - axis] - (rows[axis] - 1) * pitch - width) / 2 for axis in (0, 1))
        length = min(length, max(room - _CORNER_GAP, length / 3))

    lands = []
    for axis, number in enumerate(rows):
        end = (body[axis] / 2 - length, body[axis] / 2)
        places = pitch * (np.arange(number) - (number - 1) / 2)
        row = [Land(end, _about(at, width), _fillet(parts)) for at in places[places >= 0].tolist()]
        lands += [land.swapped for land in row] if axis else row
    if parts.family == "qfn":
        parts.fill("exposed_pad", assumed(True))
        if parts.value("exposed_pad") and (parts.given("exposed_pad_size") or sum(rows) > 2):
            x, y = sides_of(parts, "exposed_pad_size")
            lands.append(Land(centred(x), centred(y), can_fail=False))
    return LandPattern(body, tuple(lands))


def _rows(parts: PartBatch, body: Point, length: float) -> tuple[int, int]:
    """Return the lands at each end of x and of y, and spread them if no pitch is stated."""
    joints = round(scalar(parts.number("joints")))
    pairs = (joints + 1) // 2
    if is_two_sided(parts):
        along = int(body[1] > body[0]) if pairs > 2 else int(body[1] <= body[0])
        room = [body[1] * (along == 1), body[0] * (along == 0)]
    else:
        room = [max(side - 2 * length, length) for side in reversed(body)]

    if parts.given("joints"):
        parts.fill("pitch", assumed(sum(room) / pairs, "the joints, spread along the sides"))
        first = round(pairs * room[0] / sum(room))
        rows = first, pairs - first
    else:
        pitch = scalar(parts.number("pitch"))
        first, second = (max(int(side / pitch + 0.499), side > 0) for side in room)
        rows = first, second
    if 2 * sum(rows) != joints or scalar(parts.number("sides")) % 2:
        sides = 2 * np.count_nonzero(rows)
        parts.warn(
            "assumed-land-map",
            f"It is meshed with {count(2 * sum(rows), 'land')}, evenly on {sides} sides.",
        )
    return rows


def _array(parts: PartBatch, positions: Sequence[Point]) -> LandPattern:
    """Each pad is a square of its area. The quarter with the farthest one stands for all four."""
    side = float(np.sqrt(scalar(parts.number("joint.area"))))
    points = np.array(ball_map(parts, positions))
    points = np.rint(points / MICRON) * MICRON * (np.abs(points) > _SAME_PLACE)
    farthest = points[np.hypot(*points.T).argmax()]
    quarter = np.unique(np.abs(points[(points * farthest >= 0).all(axis=1)]), axis=0)
    meshed = int((2 ** np.count_nonzero(quarter, axis=1)).sum())
    strays = np.abs(np.abs(points)[:, None] - quarter).max(axis=2).min(axis=1) > _SAME_PLACE
    if meshed != len(points) or strays.any():
        parts.warn(
            "symmetry-imposed",
            "Its lands are not symmetric, so the quarter with the farthest one was mirrored: "
            f"{count(meshed, 'land')} stand for its {len(points)}.",
        )
    lands = tuple(Land(_about(x, side), _about(y, side)) for x, y in quarter.tolist())
    return LandPattern(body_around(parts, 2 * quarter.max(axis=0) + side), lands)


def _fillet(parts: PartBatch) -> Fillet | None:
    length, height = (scalar(parts.number(f"fillet.{key}")) for key in ("length", "height"))
    if length < _LEAST_FILLET:
        return None
    side = scalar(parts.number("substrate_thickness" if parts.family == "qfn" else "thickness"))
    parts.warn(
        "unused-input",
        "The fillet is higher than the metal or ceramic that it wets, and is meshed to its top.",
        parts.given("fillet.height") and height > 1.001 * side,
    )
    return Fillet(axis=0, length=length, height=min(height, side) if height >= _LEAST_FILLET else 0)


def _about(centre: float, width: float) -> Span:
    return centre - width / 2, centre + width / 2
