"""What to solve, in SI. x and y run from the package's centre, and z from board to package."""

import hashlib
from dataclasses import astuple
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from solderrel.arrays import Array
from solderrel.errors import InputError
from solderrel.fe.materials import CreepingSolder, Elastic
from solderrel.frozen import frozen
from solderrel.physics.creep import AnandConstants
from solderrel.physics.joint_shape import widest_diameter
from solderrel.units import LENGTH

MOST_JOINTS = 2500
FEWEST_JOINTS = 4
_SLOW_CREEP = 1e-6


@frozen
class Region:
    """A centred rectangle of one material."""

    material: Elastic
    size: tuple[float, float]


@frozen
class PlateLayer:
    """One level of a plate. Where regions overlap the first counts; outside them all is air."""

    thickness: float
    regions: tuple[Region, ...]

    def material_at(self, x: float, y: float) -> Elastic | None:
        for region in self.regions:
            if 2 * abs(x) <= region.size[0] and 2 * abs(y) <= region.size[1]:
                return region.material
        return None


@frozen
class Film:
    """A thin coat on a plate: one material on the pad, and another or air around it."""

    thickness: float
    on_pad: Elastic
    around_pad: Elastic | None = None


Stack = tuple[tuple[float, Elastic], ...]
"""The thickness and material of each layer at one point of a plate, from the joints outwards."""


@frozen(kw_only=True)
class LayeredPlate:
    """The package or the board. Films and layers are listed from the solder outwards."""

    pad_diameter: float
    layers: tuple[PlateLayer, ...]
    films: tuple[Film, ...] = ()
    held: bool = False
    """Whether the face away from the joints is fixed in space."""

    @property
    def size(self) -> tuple[float, float]:
        return self.layers[0].regions[-1].size

    @property
    def film_thickness(self) -> float:
        return sum(film.thickness for film in self.films)

    def stack_at(self, x: float, y: float) -> Stack:
        stack = []
        for layer in self.layers:
            material = layer.material_at(x, y)
            if material is None:
                break
            stack.append((layer.thickness, material))
        return tuple(stack)


@frozen(kw_only=True)
class Trapezoid:
    """A trapezoid of uniform temperature [K]. ``ramp`` is the time [s] of one way."""

    cold: float
    hot: float
    ramp: float
    hot_dwell: float
    cold_dwell: float

    @property
    def middle(self) -> float:
        return (self.cold + self.hot) / 2


class Cycled:
    """Solder in a thermal cycle, whatever its shape."""

    solder: CreepingSolder
    cycle: Trapezoid

    @cached_property
    def start_temperature(self) -> float:
        """Where the assembly is free of stress at first.

        A stable cycle creeps as far back as forth, so it sits nearer the hot end, where solder is
        weak. Starting from the point that balances the two flow stresses saves many cycles.
        A solder that hardens settles sooner if its first heating is a long one.
        """
        if isinstance(self.solder.creep, AnandConstants):
            return self.cycle.middle
        ends = np.array([self.cycle.cold, self.cycle.hot])
        strengths = self.solder.creep.steady_stress(rate=_SLOW_CREEP, temperature=ends)
        return float(np.average(ends, weights=strengths[::-1]))


@frozen(kw_only=True)
class BallProblem(Cycled):
    """A package on a board, joined by equal balls, in a thermal cycle."""

    positions: tuple[tuple[float, float], ...]
    height: float
    averaging_layer: float
    """The thickness of solder at each pad over which energy is averaged."""
    solder: CreepingSolder
    package: LayeredPlate
    board: LayeredPlate
    cycle: Trapezoid

    def __post_init__(self) -> None:
        check_joint_count(len(self.positions))
        if 2 * self.averaging_layer >= self.height:
            raise InputError(
                f"a joint {LENGTH.format(self.height)} high cannot hold two averaging layers",
                "Check the stand-off and the ball diameter.",
            )
        widest_pad = max(self.package.pad_diameter, self.board.pad_diameter)
        if widest_pad > 0.97 * self.cell:
            raise InputError(
                f"pads of {LENGTH.format(widest_pad)} leave no gap between joints "
                f"{LENGTH.format(self.cell)} apart",
                "Check the pitch and the pad diameters.",
            )
        widest_ball = float(widest_diameter(self.height, **self.pad_radii))
        if widest_ball >= self._nearest(norm=2):
            raise InputError(
                f"joints {LENGTH.format(widest_ball)} wide would touch each other",
                "Check the pitch, the ball diameter and the stand-off.",
            )
        reach = 2 * np.abs(self.points).max(axis=0) + widest_pad
        if any((reach > plate.size).any() for plate in (self.package, self.board)):
            raise InputError(
                f"joints that span {LENGTH.format(reach.max())} do not fit under the body",
                "Check the body, the pitch and the number of joints.",
            )

    @cached_property
    def points(self) -> Array:
        return np.array(self.positions)

    @cached_property
    def cell(self) -> float:
        """The side of the largest square that each joint has to itself: a grid's pitch."""
        return self._nearest(norm=np.inf)

    @property
    def fingerprint(self) -> str:
        """A name that changes with any value here or in the usual resolution, but not rounding."""
        return fingerprint_of([astuple(self), astuple(Resolution())])

    @property
    def pad_radii(self) -> dict[str, float]:
        """The keywords of `solderrel.physics.joint_shape`."""
        top, bottom = self.package.pad_diameter / 2, self.board.pad_diameter / 2
        return {"top_radius": top, "bottom_radius": bottom}

    def _nearest(self, norm: float) -> float:
        distances, _ = KDTree(self.points).query(self.points, k=[2], p=norm)
        return float(np.min(distances))


@frozen(kw_only=True)
class Resolution:
    """How finely to solve. A life law holds only for the resolution it was fitted with."""

    core_divisions: int = 4
    solder_rings: int = 2
    layer_elements: int = 4
    middle_elements: int = 5
    block_rings: int = 4
    block_elements: int = 6
    mean_dilatation: bool = True
    snapshots: int = 32
    trained_modes: int = 16
    sample_points: int = 120
    ramp_steps: int = 12
    dwell_steps: int = 12
    second_order: bool = True
    most_cycles: int = 30
    use_symmetry: bool = True


def fingerprint_of(values: object) -> str:
    return hashlib.sha256(_rounded_text(values).encode()).hexdigest()[:12]


def _rounded_text(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"({' '.join(map(_rounded_text, value))})"
    return f"{value + 0.0:.7g}" if isinstance(value, int | float) else str(value)


def check_joint_count(count: int) -> None:
    if not FEWEST_JOINTS <= count <= MOST_JOINTS:
        raise InputError(
            f"finite elements take {FEWEST_JOINTS} to {MOST_JOINTS} joints, and this part has "
            f"{count}",
            'Use "solderrel predict" with its default model.',
        )
