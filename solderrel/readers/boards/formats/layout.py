"""What every board reader gives: footprints and pads, in metres, seen from the top with y up."""

import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Literal, NamedTuple

from solderrel.design.board import Point as Point
from solderrel.design.board import StackLayer
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.notices import Notice, Topic

MAX_FOOTPRINTS = 50_000
MAX_PADS_IN_FOOTPRINT = 20_000
MAX_PADS = 500_000
MAX_HOLES = 500_000
MAX_POINTS_IN_DRAWING = 500_000
MAX_COORDINATE = 100.0
LONGEST_TEXT = 300
_LEAST_MASK_OVERLAP = 5e-6
"""Less than this is rounding in the file."""
NO_THICKNESS = Notice(
    "default-thickness",
    "The file gives no thickness, so a usual one is assumed. Set board.thickness.",
    Topic.NO_THICKNESS,
)

Side = Literal["top", "bottom"]
Mount = Literal["", "surface", "through-hole", "press-fit", "socketed", "wire-bonded", "embedded"]
Line = tuple[Point, ...]
Fields = tuple[tuple[str, str], ...]


class Pad(NamedTuple):
    """Copper in a footprint's own frame, before the footprint is rotated.

    A ``land`` takes solder on the surface, a ``hole`` is plated through, and a ``contact`` is
    bare or masked copper that takes none. Paste apertures and unplated holes are not pads.
    """

    number: str
    x: float
    y: float
    width: float
    height: float
    kind: Literal["land", "hole", "contact"] = "land"
    round: bool = False
    mask: Point | None = None
    """The sides of its opening in the solder mask, where the file shows one."""
    paste: float | None = None
    """The area of its openings in the stencil: zero for none, None if the file does not say."""
    drill: float = 0.0
    """The diameter of a plated hole, where the file gives it."""
    far_side: bool = False
    """On the other face of the board than its footprint, as half of an edge connector's are."""

    @property
    def area(self) -> float:
        return self.width * self.height * (math.pi / 4 if self.round else 1)

    @property
    def mask_defined(self) -> bool:
        """Tell whether the mask covers the copper's rim, so that its opening is the land."""
        return self.mask is not None and (
            self.mask[0] < self.width - _LEAST_MASK_OVERLAP
            and self.mask[1] < self.height - _LEAST_MASK_OVERLAP
        )

    @property
    def wetted(self) -> Point:
        """The sides of the copper that the mask leaves bare."""
        width, height = self.mask or (self.width, self.height)
        return min(width, self.width), min(height, self.height)

    def covers(self, x: float, y: float) -> bool:
        return abs(x - self.x) <= self.width / 2 and abs(y - self.y) <= self.height / 2


class Box(NamedTuple):
    """A rectangle, by its centre and sides."""

    x: float
    y: float
    width: float
    height: float


@frozen
class Footprint:
    """One placed footprint. ``pads`` is None where the format does not hold them."""

    ref: str
    name: str
    x: float
    y: float
    side: Side = "top"
    rotation: float = 0.0
    """Anticlockwise, seen from the top [rad]."""
    value: str = ""
    description: str = ""
    pads: tuple[Pad, ...] | None = None
    body: Box | None = None
    """The outline on the fabrication or assembly drawing, in the footprint's own frame."""
    pasted: bool = True
    """False if the file shows that no land gets solder paste."""
    in_bom: bool = True
    """False if the layout marks it as no part to be bought."""
    through_hole: bool = False
    """True if a file without pads says that it is not surface-mounted."""
    missing_from_bom: bool = False
    billed: tuple[tuple[str, str], ...] = ()
    """The package's name and the value on each line of the bill of materials that lists it."""
    not_fitted: str = ""
    """How the file says that the part is left off, if it does."""
    part_number: str = ""
    fields: Fields = ()
    """The file's other properties of the part, by their own names."""
    height: float | None = None
    """Above the board. Libraries often hold a dummy here."""
    mount: Mount = ""
    """How the file says that the part is attached. Its pads are the surer sign of a hole."""
    drawing: tuple[Line, ...] = ()
    """The lines that ``body`` is the box of. They may show leads, or a round can."""
    outline: Box | None = None
    """A courtyard or package outline: the body in some libraries, and more in others."""
    model: str = ""
    """The name of its three-dimensional model."""

    def on_board(self, x: float, y: float) -> Point:
        """Return where a point of the footprint lies on the board."""
        turned_x, turned_y = rotate(x, y, self.rotation)
        return self.x + turned_x, self.y + turned_y


class Hole(NamedTuple):
    """A hole or slot, where it lies on the board."""

    x: float
    y: float
    diameter: float
    plated: bool = True
    layers: tuple[int, int] | None = None
    """The first and last copper layer that it reaches, from 0 at the top; None if through."""
    micro: bool | None = None
    """Whether it is a microvia, where the format says."""
    slot_length: float = 0.0
    ref: str = ""


class Variant(NamedTuple):
    """A way to assemble the board: the footprints that differ, by their place in the layout."""

    name: str
    footprints: Mapping[int, Footprint]


@frozen
class Layout:
    """A board as its file describes it. None or empty stands for what the file does not say."""

    format: str
    footprints: tuple[Footprint, ...]
    thickness: float | None = None
    default_of: str = ""
    """The program that gives a new board this thickness, if it may never have been set."""
    flex: bool = False
    """Whether it has flexible zones, with other layers than ``stack``."""
    copper_layers: int | None = None
    stack: tuple[StackLayer, ...] = ()
    edges: tuple[Line, ...] = ()
    holes: tuple[Hole, ...] = ()
    variants: tuple[Variant, ...] = ()
    variant: str | None = None
    """The one that ``footprints`` are assembled as."""
    notices: tuple[Notice, ...] = ()
    """What the user should know about this reading, and what was in its files but not used."""
    unplaced: tuple[Footprint, ...] = ()
    """Parts that a bill or a placement table lists as fitted, with no place."""


class Drawing:
    """Gathers lines, up to a limit on their points."""

    def __init__(self, lines: Iterable[Line] = ()) -> None:
        self.lines: list[Line] = []
        self.points: list[Point] = []
        for line in lines:
            self.add(line)

    def add(self, line: Line) -> None:
        if line:
            self.lines.append(line)
            self.points += line
            check_points(len(self.points))


def bounds(points: Iterable[Point]) -> Box | None:
    """Return the smallest upright box around the points."""
    listed = list(points)
    if not listed:
        return None
    xs, ys = zip(*listed, strict=True)
    left, right, low, high = min(xs), max(xs), min(ys), max(ys)
    return Box((left + right) / 2, (low + high) / 2, right - left, high - low)


def corners(shape: Box | Pad) -> list[Point]:
    """Return a rectangle's corners, anticlockwise."""
    return [
        (shape.x + across * shape.width / 2, shape.y + up * shape.height / 2)
        for across, up in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]


def rotate(x: float, y: float, angle: float) -> Point:
    """Turn a point anticlockwise about the origin."""
    cosine, sine = math.cos(angle), math.sin(angle)
    return x * cosine - y * sine, x * sine + y * cosine


def upright_size(width: float, height: float, angle: float) -> Point:
    """Return a turned pad's sides along x and y, to the nearest quarter turn."""
    return (height, width) if round(angle / (math.pi / 2)) % 2 else (width, height)


def arc(start: Point, centre: Point, sweep: float) -> Line:
    """Return points along an arc, anticlockwise for a positive sweep."""
    steps = max(1, min(24, math.ceil(abs(sweep) / (math.pi / 12))))
    x, y = centre
    across, up = start[0] - x, start[1] - y
    turned = [rotate(across, up, sweep * step / steps) for step in range(steps + 1)]
    return tuple([(x + arm_x, y + arm_y) for arm_x, arm_y in turned])


@lru_cache(maxsize=16384)
def length(text: str, scale: float) -> float:
    """Read a coordinate or size that a program wrote, in units of ``scale`` metres."""
    return number(text, MAX_COORDINATE / scale) * scale


def angle(degrees: str) -> float:
    """Read an angle that a program wrote."""
    return math.radians(number(degrees))


def check_count(count: int, limit: int, things: str) -> None:
    """Refuse more of something than any real board has."""
    if count > limit:
        raise InputError(f"holds more than {limit:,} {things}, the limit", "Split the design.")


def check_lines(text: str) -> None:
    """Refuse a list of placements that is longer than any real board's."""
    check_count(text.count("\n"), 2 * MAX_FOOTPRINTS, "lines")


def check_points(count: int) -> None:
    check_count(count, MAX_POINTS_IN_DRAWING, "points in one drawing")


def number(text: str, largest: float = 1e6) -> float:
    """Read a plain number that a program wrote."""
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not abs(value) <= largest:
        raise InputError(
            f"{quote(text)} is not a usable number", "Save the file again from the layout program."
        )
    return value
