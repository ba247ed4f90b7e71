"""Meshes of eight-node hexahedra: the joint, the block under its pad, and a plate's grid."""

from typing import Self

import numpy as np
from scipy.optimize import brentq

from solderrel.arrays import Array, Indices, Mask
from solderrel.fe.problem import BallProblem, Resolution
from solderrel.frozen import frozen
from solderrel.physics.joint_shape import radius_at

CORNERS = np.array(
    [[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))], float
)
"""The nodes of a hexahedron in its own coordinates, in the order that VTK also uses."""


@frozen
class Mesh:
    nodes: Array
    elements: Indices

    @property
    def unknowns(self) -> Indices:
        """The 24 displacement numbers of each element."""
        return (3 * self.elements[:, :, None] + np.arange(3)).reshape(len(self.elements), 24)

    def part(self, chosen: Mask) -> Self:
        """Return some of the elements, with their own nodes alone."""
        nodes, numbers = np.unique(self.elements[chosen], return_inverse=True)
        return type(self)(self.nodes[nodes], numbers.reshape(-1, 8))

    def with_image(self, axis: int) -> Self:
        """Return these elements, then their mirror images in the plane where a coordinate is 0."""
        image = self.nodes * np.where(np.arange(3) == axis, -1, 1) + 0.0
        nodes, numbers = np.unique(np.vstack([self.nodes, image]), axis=0, return_inverse=True)
        turned = self.elements[:, [4, 5, 6, 7, 0, 1, 2, 3]] + len(self.nodes)
        return type(self)(nodes, numbers[np.vstack([self.elements, turned])])


@frozen
class CrossSection:
    """A plane mesh of quadrilaterals, with the nodes of its rim in anticlockwise order."""

    points: Array
    quads: Indices
    rim: Indices

    def grown_to(self, outline: Array, fractions: Array) -> Self:
        """Return this section with rings added, at fractions of the way from rim to outline."""
        points, quads, rim = self.points, self.quads, self.rim
        start = points[rim]
        for fraction in fractions:
            ring = len(points) + np.arange(len(rim))
            points = np.vstack([points, start + fraction * (outline - start)])
            added = np.column_stack([rim, ring, np.roll(ring, -1), np.roll(rim, -1)])
            quads, rim = np.vstack([quads, added]), ring
        return type(self)(points, quads, rim)

    def extruded(self, heights: Array, scales: Array | float = 1.0) -> Mesh:
        """Stack scaled copies at rising or falling heights. Nodes are numbered level by level."""
        count = len(self.points)
        nodes = np.empty((len(heights), count, 3))
        nodes[..., :2] = np.reshape(scales, (-1, 1, 1)) * self.points
        nodes[..., 2] = heights[:, None]
        near = self.quads + count * np.arange(len(heights) - 1)[:, None, None]
        faces = (near, near + count) if heights[1] > heights[0] else (near + count, near)
        return Mesh(nodes.reshape(-1, 3), np.concatenate(faces, axis=2).reshape(-1, 8))


def graded(count: int, growth: float) -> Array:
    """Return the ends of ``count`` intervals that fill 0 to 1, each ``growth`` times the last."""
    ends = np.concatenate([[0.0], np.cumsum(growth ** np.arange(count, dtype=float))])
    return ends / ends[-1]


def disc(radius: float, resolution: Resolution) -> CrossSection:
    """Return an O-grid with the area of a circle: a rounded square core, and rings round it."""
    divisions = resolution.core_divisions
    ticks = np.linspace(-1, 1, divisions + 1)
    square = np.stack(np.meshgrid(ticks, ticks, indexing="ij"), axis=-1).reshape(-1, 2)
    number = np.arange(len(square)).reshape(divisions + 1, -1)
    quads = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1)
    rim = np.concatenate([number[-1, :-1], number[:0:-1, -1], number[0, :0:-1], number[:-1, 0]])

    sector = 2 * np.pi / len(rim)
    reach = radius * np.sqrt(sector / np.sin(sector))
    angles = sector * np.arange(len(rim)) - np.pi / 4
    core = 0.5 * reach * square * (1 + 0.25 * square**2 * (1 - square[:, ::-1] ** 2))
    rings = resolution.solder_rings
    return CrossSection(core, quads.reshape(-1, 4), rim).grown_to(
        reach * np.column_stack([np.cos(angles), np.sin(angles)]),
        graded(rings, 0.6 ** (2 / rings))[1:],
    )


def pad_section(pad_radius: float, side: float, resolution: Resolution) -> CrossSection:
    """Return a pad's disc, grown out to a square. The disc's nodes and quads come first."""
    divisions = resolution.core_divisions
    along = np.linspace(-1, 1, divisions + 1)[:-1]
    edge = 1 + 1j * along
    outline = np.concatenate([edge * 1j**turn for turn in range(4)]) * side / 2
    return disc(pad_radius, resolution).grown_to(
        np.column_stack([outline.real, outline.imag]), graded(resolution.block_rings, 2.0)[1:]
    )


def joint_mesh(problem: BallProblem, resolution: Resolution) -> Mesh:
    """Return the solder, centred on the origin and numbered from the board upwards."""
    height, layer = problem.height, problem.averaging_layer
    in_layer = np.linspace(0, layer, resolution.layer_elements + 1)[:-1]
    even = np.linspace(0, 1, resolution.middle_elements + 1)
    finer_at_ends = (even + np.sin(np.pi * even / 2) ** 2) / 2
    middle = layer + (height - 2 * layer) * finer_at_ends
    levels = np.concatenate([in_layer, middle, height - in_layer[::-1]])
    radii = radius_at(levels, height=height, **problem.pad_radii)
    return disc(1.0, resolution).extruded(levels - height / 2, radii)


def block_depths(thicknesses: Array, pad_radius: float, resolution: Resolution) -> Array:
    """Return levels through a stack, fine near the pad, with one on every interface."""
    interfaces = np.concatenate([[0.0], np.cumsum(thicknesses)])
    total, count = interfaces[-1], resolution.block_elements
    first = min(0.1 * pad_radius / total, 0.99 / count)
    growth = brentq(lambda trial: graded(count, trial)[1] - first, 1.0, 1e3)
    levels = total * graded(count, growth)
    clearance = np.abs(levels[1:, None] - interfaces).min(axis=1)
    return np.union1d(interfaces, levels[1:][clearance > 0.3 * np.diff(levels)])


def grid_mesh(x: Array, y: Array, z: Array) -> Mesh:
    """Return a box of bricks, with z counting fastest and x slowest. z may rise or fall."""
    nodes = np.stack(np.meshgrid(x, y, z, indexing="ij"), axis=-1).reshape(-1, 3)
    number = np.arange(len(nodes)).reshape(len(x), len(y), len(z))
    is_upper = CORNERS * [1, 1, np.sign(z[1] - z[0])] > 0
    ends = (slice(None, -1), slice(1, None))
    corners = [number[tuple(ends[int(upper)] for upper in corner)] for corner in is_upper]
    return Mesh(nodes, np.stack(corners, axis=-1).reshape(-1, 8))


def section_through_axis(mesh: Mesh, values: Array, angle: float) -> tuple[Array, Array]:
    """Return outlines (cell, 4, 2) in an upright cut through a joint, and the value in each.

    The cut follows the mesh's own lines: the axis or diagonal that is nearest to ``angle``.
    """
    angle = np.pi / 4 * np.round(angle / (np.pi / 4))
    corners = mesh.nodes[mesh.elements]
    along = corners[..., :2] @ [np.cos(angle), np.sin(angle)]
    across = corners[..., :2] @ [-np.sin(angle), np.cos(angle)]
    in_plane = np.abs(across) < 1e-6 * np.abs(across).max()
    # Where the cut runs between two elements, the one on its left stands for both.
    cut = (in_plane.sum(axis=1) == 4) & (across.mean(axis=1) > -1e-6 * np.abs(across).max())
    points = np.stack([along, corners[..., 2]], axis=-1)[cut][in_plane[cut]].reshape(-1, 4, 2)
    return points[:, [0, 1, 3, 2]], values[cut]


def section_along(mesh: Mesh, values: Array, axis: int) -> tuple[Array, Array]:
    """Return outlines (cell, 4, 2) and values of the upright row along x or y that has the most."""
    corners = mesh.nodes[mesh.elements]
    across = corners[..., 1 - axis]
    _, rows = np.unique(across.min(axis=1).round(9), return_inverse=True)
    cut = rows == np.bincount(rows, values).argmax()
    near = across[cut] < across[cut].mean(axis=1, keepdims=True)
    points = corners[cut][near].reshape(-1, 4, 3)[..., [axis, 2]]
    offsets = points - points.mean(axis=1, keepdims=True)
    order = np.arctan2(offsets[..., 1], offsets[..., 0]).argsort(axis=1)
    return np.take_along_axis(points, order[..., None], axis=1), values[cut]
