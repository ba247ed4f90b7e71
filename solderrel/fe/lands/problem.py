"""A part on lands, in SI. x and y run from its centre, and it is its own mirror image in both."""

from dataclasses import astuple, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from solderrel.arrays import Array
from solderrel.errors import InputError
from solderrel.fe.materials import CreepingSolder, Elastic
from solderrel.fe.problem import Cycled, Trapezoid, fingerprint_of
from solderrel.frozen import frozen
from solderrel.units import HOUR, MICRON, MM

Span = tuple[float, float]

_LEAST_GAP = 10 * MICRON
_LONG_DWELL = 2 * HOUR
_USUAL_LAND = (0.5 * MM, 0.25 * MM)
"""The length and width for which a resolution's sizes are stated."""


def centred(length: float) -> Span:
    return -length / 2, length / 2


@frozen
class MaterialBlock:
    """A box of one material. Its depth runs from the solder into the board or the body."""

    material: Elastic
    x: Span
    y: Span
    depth: Span

    @property
    def swapped(self) -> Self:
        return replace(self, x=self.y, y=self.x)


@frozen(kw_only=True)
class Fillet:
    """The solder beyond a land's outer end, where the land is at the body's edge."""

    axis: int
    """Along which it points away from the centre: 0 for x, 1 for y."""
    length: float
    height: float
    """How far it wets the body's side; 0 leaves a flat toe as thick as the stand-off."""
    sag: float = 0.25
    """How hollow its surface is: 0 is straight, and 1 pulls it towards the body's corner."""

    def heights(self, reach: Array) -> Array:
        """Return its surface over the body's underside, at distances from the body's side.

        The surface is a quadratic Bézier curve.
        """
        along = np.linspace(1, 0, 201)
        bulge = along * (1 - along) * (1 - self.sag)
        outwards, upwards = (1 - along) ** 2 + bulge, along**2 + bulge
        return self.height * np.interp(reach, self.length * outwards, upwards)

    @property
    def throat(self) -> float:
        """The way from the body's lower edge to the surface, at 45 degrees."""
        reach = np.linspace(0, self.length, 201)
        return float(np.sqrt(2) * np.interp(0.0, reach - self.heights(reach), reach))


@frozen
class Land:
    """The rectangle under the body that one joint wets."""

    x: Span
    y: Span
    fillet: Fillet | None = None
    can_fail: bool = True
    """A centre pad carries load, but its cracks open no circuit."""

    @property
    def centre(self) -> tuple[float, float]:
        return sum(self.x) / 2, sum(self.y) / 2

    @property
    def axis(self) -> int:
        """Along which it cracks: towards its fillet, or with none, the shorter way across."""
        if self.fillet:
            return self.fillet.axis
        return int(np.ptp(self.y) < np.ptp(self.x) - _LEAST_GAP)

    @property
    def crack_lengths(self) -> tuple[float, float]:
        """The way of a crack under the land, and then through its fillet."""
        start, end = (self.x, self.y)[self.axis]
        return end - start, self.fillet.throat if self.fillet else 0.0

    @property
    def images(self) -> list[tuple[Span, Span]]:
        """Its rectangle in every quarter of the part."""
        xs, ys = (dict.fromkeys([span, (-span[1], -span[0])]) for span in (self.x, self.y))
        return list(product(xs, ys))

    @property
    def pad(self) -> tuple[Span, Span]:
        """What it wets on the board."""
        spans = [self.x, self.y]
        if self.fillet:
            start, end = spans[self.fillet.axis]
            spans[self.fillet.axis] = (start, end + self.fillet.length)
        return spans[0], spans[1]

    @property
    def swapped(self) -> Self:
        """Its mirror image in the diagonal."""
        fillet = self.fillet and replace(self.fillet, axis=1 - self.fillet.axis)
        return replace(self, x=self.y, y=self.x, fillet=fillet)


@frozen(kw_only=True)
class LandProblem(Cycled):
    """Lands are those whose centres have no negative coordinate. Of two blocks the later counts."""

    lands: tuple[Land, ...]
    standoff: float
    body: tuple[MaterialBlock, ...]
    board: tuple[MaterialBlock, ...]
    solder: CreepingSolder
    cycle: Trapezoid
    die: tuple[float, float] | None = None
    """Its size, to be drawn. What is solved is the body's blocks."""

    def __post_init__(self) -> None:
        pads = np.array([land.pad for land in self.lands])
        low, high = pads[..., 0], pads[..., 1]
        touching = ((low[:, None] < high + _LEAST_GAP) & (high[:, None] > low - _LEAST_GAP)).all(-1)
        meets_image = (low < _LEAST_GAP / 2) & ~np.isclose(low, -high, atol=_LEAST_GAP / 100)
        if touching.sum() > len(pads) or meets_image.any():
            raise InputError(
                "its lands would touch each other",
                "Check the pitch, joint.length, joint.width and any exposed_pad_size.",
            )
        reach = np.max([(land.x[1], land.y[1]) for land in self.lands], axis=0)
        if (reach > np.array(self.body_size) / 2 * (1 + 1e-9)).any():
            raise InputError(
                "its lands do not fit under the body",
                "Check the body, the pitch, the number of joints and their size.",
            )

    @property
    def body_size(self) -> tuple[float, float]:
        x, y = 2 * np.max([(block.x[1], block.y[1]) for block in self.body], axis=0)
        return float(x), float(y)

    @cached_property
    def has_diagonal_mirror(self) -> bool:
        groups = (self.lands, self.body, self.board)
        expands_alike = all(
            block.material.cte[0] == block.material.cte[1] for block in self.body + self.board
        )
        return expands_alike and all({one.swapped for one in all_} == set(all_) for all_ in groups)

    @property
    def fingerprint(self) -> str:
        """A name that changes with any value here or in the usual resolution, but not rounding."""
        return fingerprint_of([astuple(replace(self, die=None)), astuple(LandResolution())])


@frozen(kw_only=True)
class LandResolution:
    """How finely to solve. A life law holds only for the resolution it was fitted with."""

    fine_size: float = 35 * MICRON
    """Of the elements at the edges of the worst joint."""
    coarse_size: float = 0.2 * MM
    """Of those at the edges of the others."""
    growth: float = 2.5
    gap_elements: int = 2
    """Through the worst joint's stand-off: an even number."""
    mean_dilatation: bool = True
    ramp_steps: int = 10
    dwell_steps: int = 6
    second_order: bool = True
    most_cycles: int = 30
    use_symmetry: bool = True

    def timed_for(self, cycle: Trapezoid) -> Self:
        """Return more steps for a dwell of hours, as stress relaxes early in it."""
        is_long = max(cycle.hot_dwell, cycle.cold_dwell) > _LONG_DWELL
        return replace(self, dwell_steps=self.dwell_steps + 2 * is_long)

    def suited_to(self, problem: LandProblem) -> Self:
        """Return finer elements for a short land, and coarser ones for wide lands."""
        land = next(land for land in problem.lands if land.can_fail)
        length, width = land.crack_lengths[0], np.ptp([land.x, land.y], axis=1).min()
        return replace(
            self,
            fine_size=self.fine_size * min(length / _USUAL_LAND[0], 1.0),
            coarse_size=self.coarse_size * float(np.clip(width / _USUAL_LAND[1], 1.0, 3.0)),
        )
