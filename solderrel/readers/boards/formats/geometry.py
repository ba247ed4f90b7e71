"""What a footprint's pads show: which are joints, and how those are arranged."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from statistics import median
from typing import Literal

import numpy as np

from solderrel.arrays import Array
from solderrel.frozen import frozen
from solderrel.readers.boards.formats.layout import Box, Pad, bounds, corners
from solderrel.units import MM

Arrangement = Literal["single", "pair", "array", "rows", "ring"]

_LARGEST_VIA = 0.85 * MM
_ALIGNED = 0.06 * MM
_SAMPLED_POINTS = 200
_MOST_COMPARED = 20
_UNNUMBERED = re.compile(r"|PAD\d+")
_FIXING = re.compile(r"|MP\d*|SH\w*|M\d|MECH\d*|NPTH\d*", re.IGNORECASE)
_FIDUCIAL = re.compile(r"(?:FID|FIDUCIAL)[-_]?\d*", re.IGNORECASE)
_MOST_FIDUCIALS = 4
_BALL_NAME = re.compile(r"[A-Z]{1,2}\d{1,2}")


@frozen
class PadPattern:
    """A footprint's surface joints, its exposed centre pads and its plated pins."""

    joints: tuple[Pad, ...]
    exposed: tuple[Pad, ...]
    pins: tuple[Pad, ...]

    @cached_property
    def centres(self) -> Box:
        """The box through the outermost joints' centres."""
        return _box([(pad.x, pad.y) for pad in self.joints])

    @cached_property
    def extent(self) -> Box:
        """The box around all the lands."""
        return _box([point for pad in self.joints + self.exposed for point in corners(pad)])

    @cached_property
    def pitch(self) -> float:
        return usual_spacing(np.array([(pad.x, pad.y) for pad in self.joints]))

    @property
    def neutral_distance(self) -> float:
        return max(math.dist((pad.x, pad.y), self.centres[:2]) for pad in self.joints)

    @cached_property
    def usual_pad(self) -> Pad:
        return sorted(self.joints, key=lambda pad: pad.area)[(len(self.joints) - 1) // 2]

    @property
    def through_hole(self) -> bool:
        """Tell whether every signal goes through a hole, whatever lands lie around them."""
        numbers = {pin.number for pin in self.pins}
        return bool(self.pins) and all(
            pad.number in numbers or _FIXING.fullmatch(pad.number) for pad in self.joints
        )

    @cached_property
    def arrangement(self) -> Arrangement:
        count = len(self.joints)
        if count <= 2:
            return "pair" if count == 2 else "single"
        if self._is_array:
            return "array"
        return "rows" if self.rows_along else "ring"

    @cached_property
    def rows_along(self) -> Literal["x", "y", ""]:
        """The direction of the one or two lines in which all joints lie, if they do."""
        box = self.centres
        on_ends = all(_at_edge(pad.x, pad.width, box.x, box.width) for pad in self.joints)
        on_sides = all(_at_edge(pad.y, pad.height, box.y, box.height) for pad in self.joints)
        if on_ends and on_sides:
            return "y" if self.usual_pad.width >= self.usual_pad.height else "x"
        return "y" if on_ends else "x" if on_sides else ""

    @cached_property
    def lines(self) -> tuple[list[float], list[float]]:
        """For x and for y, the places of the few lines that hold nearly all joints, if any do."""
        return _lines([pad.x for pad in self.joints]), _lines([pad.y for pad in self.joints])

    @property
    def lands_by_side(self) -> list[int]:
        """How many joints lie along each of the four sides, the corners apart."""
        box, sides = self.centres, Counter[tuple[int, bool]]()
        for pad in self.joints:
            on_end = _at_edge(pad.x, pad.width, box.x, box.width)
            if on_end != _at_edge(pad.y, pad.height, box.y, box.height):
                sides[on_end, pad.x > box.x if on_end else pad.y > box.y] += 1
        return [sides[axis, far] for axis in (0, 1) for far in (False, True)]

    @property
    def has_sense_lands(self) -> bool:
        """Tell two large lands and two small ones."""
        areas = sorted(pad.area for pad in self.joints)
        return len(areas) == 4 and areas[2] > 1.5 * areas[1]

    @property
    def has_balls(self) -> bool:
        return 5 * sum(pad.round for pad in self.joints) >= 4 * len(self.joints)

    @property
    def has_ball_names(self) -> bool:
        return all(_BALL_NAME.fullmatch(pad.number) for pad in self.joints)

    @property
    def _is_array(self) -> bool:
        box, pad = self.centres, self.usual_pad
        if len(self.joints) < 4 or min(box.width, box.height) < self.pitch / 2:
            return False
        if self.has_balls:
            return True
        inner = sum(_is_inside(joint, box, self.pitch / 2) for joint in self.joints)
        squarish = max(pad.width, pad.height) <= 1.3 * min(pad.width, pad.height)
        return squarish and 10 * inner >= len(self.joints)


@lru_cache(maxsize=256)
def pattern_of(pads: tuple[Pad, ...]) -> PadPattern:
    """Sort pads into joints, exposed pads and pins. Vias and fiducials are none of these."""
    lands = _without_fiducials(_merged([pad for pad in pads if pad.kind == "land"]))
    numbers = Counter(pad.number for pad in lands)
    largest = sorted(lands, key=lambda pad: -pad.area)[:_MOST_COMPARED]
    pins = tuple(pad for pad in pads if pad.kind == "hole" and not _is_via(pad, largest, numbers))
    if len(lands) < 3:
        return PadPattern(tuple(lands), (), pins)
    box = _box([(pad.x, pad.y) for pad in lands])
    usual_area = median(pad.area for pad in lands)
    margin = 0.15 * min(box.width, box.height) + _ALIGNED
    exposed = {
        pad: None
        for pad in lands
        if _is_inside(pad, box, margin)
        and (pad.area > 1.5 * usual_area or (1 < numbers[pad.number] < len(lands) / 2))
        and not (pad.round and pad.area <= 1.5 * usual_area)
    }
    return PadPattern(tuple(pad for pad in lands if pad not in exposed), tuple(exposed), pins)


def usual_spacing(points: Array) -> float:
    """Return the median distance from a point to its nearest neighbour, or 0 if it has none."""
    places = points[:, 0] + 1j * points[:, 1]
    nearest = []
    for place in places[:: max(1, len(places) // _SAMPLED_POINTS)]:
        distances = np.abs(places - place)
        if (apart := distances[distances > 1e-9]).size:
            nearest.append(float(apart.min()))
    return sorted(nearest)[(len(nearest) - 1) // 2] if nearest else 0.0


def _lines(positions: list[float]) -> list[float]:
    counts = Counter(round(position / _ALIGNED) for position in positions)
    full = sorted(place for place, count in counts.items() if 6 * count > len(positions))
    holds_all = sum(counts[place] for place in full) >= 0.85 * len(positions)
    return [place * _ALIGNED for place in full] if holds_all else []


def _without_fiducials(lands: list[Pad]) -> list[Pad]:
    """Leave out the marks that some footprints carry: named so, or round, bare and apart."""
    kept = [pad for pad in lands if not _FIDUCIAL.fullmatch(pad.number)] or lands
    pasted = [pad for pad in kept if pad.paste]
    if not 0 < len(kept) - len(pasted) <= _MOST_FIDUCIALS < len(pasted):
        return kept
    field = _box([corner for pad in pasted for corner in corners(pad)])
    return [
        pad
        for pad in kept
        if pad.paste
        or not pad.round
        or _is_inside(pad, field, 0.0)
        or _BALL_NAME.fullmatch(pad.number)
    ]


def _merged(lands: list[Pad]) -> list[Pad]:
    """Make one land of those that overlap: shapes built from several pads take one joint."""
    by_size = sorted(lands, key=lambda pad: -pad.area)
    places = set()
    by_number: dict[str, list[Pad]] = defaultdict(list)
    for rank, pad in enumerate(by_size):
        place = round(pad.x / _ALIGNED), round(pad.y / _ALIGNED)
        # A custom shape's box may enclose its neighbours, which keep their own numbers.
        larger = by_size[: min(rank, _MOST_COMPARED)] if _UNNUMBERED.fullmatch(pad.number) else ()
        if place in places or any(other.covers(pad.x, pad.y) for other in larger):
            continue
        places.add(place)
        pieces = by_number[pad.number]
        for index, other in enumerate(pieces[:_MOST_COMPARED]):
            if _touch(pad, other):
                pieces[index] = other._replace(**_box(corners(pad) + corners(other))._asdict())
                break
        else:
            pieces.append(pad)
    return [pad for pieces in by_number.values() for pad in pieces]


def _touch(first: Pad, second: Pad) -> bool:
    return (
        abs(first.x - second.x) <= (first.width + second.width) / 2 + 1e-6
        and abs(first.y - second.y) <= (first.height + second.height) / 2 + 1e-6
    )


def _is_via(hole: Pad, largest_lands: Sequence[Pad], numbers: Counter[str]) -> bool:
    if max(hole.width, hole.height) <= _LARGEST_VIA and hole.number in numbers:
        return any(pad.area > 3 * hole.area for pad in largest_lands[:1])
    return any(pad.covers(hole.x, hole.y) and pad.area > 4 * hole.area for pad in largest_lands)


def _is_inside(pad: Pad, box: Box, margin: float) -> bool:
    return (
        abs(pad.x - box.x) < box.width / 2 - margin and abs(pad.y - box.y) < box.height / 2 - margin
    )


def _at_edge(position: float, size: float, centre: float, span: float) -> bool:
    return span / 2 - abs(position - centre) <= max(_ALIGNED, size / 3)


def _box(points: list[tuple[float, float]]) -> Box:
    return bounds(points) or Box(0, 0, 0, 0)
