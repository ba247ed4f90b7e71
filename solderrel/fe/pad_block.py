"""The block of package or board behind one pad, finely meshed and condensed to the pad's face.

Its sides are clamped to a uniform state of the plate. The clamp's motion is all that the joint
needs to know about the rest of the assembly.
"""

import numpy as np
from scipy import sparse

from solderrel.arrays import Array
from solderrel.fe.condensation import flexibility
from solderrel.fe.elements import elastic_system, in_plane_stretches
from solderrel.fe.materials import IN_PLANE, Elastic
from solderrel.fe.mesh import block_depths, disc, pad_section
from solderrel.fe.problem import BallProblem, LayeredPlate, Resolution, Stack
from solderrel.frozen import frozen

PACKAGE_SIDE, BOARD_SIDE = 1, -1
"""The sign of z on each side of the joints."""


@frozen
class PadBlock:
    stiffness: Array
    """Of the pad's face, with the clamp at rest."""
    free_motion: Array
    """Of the bare face: per kelvin, and per unit strain xx, yy and xy of the plate."""


def face_height(problem: BallProblem, plate: LayeredPlate, side: int) -> float:
    """Return z of a plate's face under its films."""
    return side * (problem.height / 2 + plate.film_thickness)


def uniform_states(points: Array, stack: Stack, side: int) -> Array:
    """Return displacements (unknown, 4) of a stack that is flat and free to thicken.

    The first column is one kelvin, expanding in the plane as the first layer would; the others
    are unit strains xx, yy and xy. ``points`` have z = 0 on the stack's face.
    """
    in_plane = np.column_stack([stack[0][1].expansion[IN_PLANE], np.eye(3)])
    states = in_plane_stretches(points) @ in_plane
    start = 0.0
    for thickness, material in stack:
        row = material.stiffness[2]
        thickening = -row[IN_PLANE] @ in_plane / row[2]
        thickening[0] += row @ material.expansion / row[2]
        depth = np.clip(side * points[:, 2] - start, 0, thickness)
        states[:, 2] += side * np.outer(depth, thickening)
        start += thickness
    return states.reshape(-1, 4)


def condense_pad_block(
    plate: LayeredPlate, stack: Stack, *, side: int, cell: float, resolution: Resolution
) -> PadBlock:
    radius = plate.pad_diameter / 2
    pad, section = disc(radius, resolution), pad_section(radius, cell, resolution)
    thicknesses = np.array([thickness for thickness, _ in stack])
    depths = block_depths(thicknesses, radius, resolution)
    film_depths = -np.cumsum([film.thickness for film in reversed(plate.films)])[::-1]
    mesh = section.extruded(side * np.concatenate([film_depths, depths]))

    layer_numbers = np.searchsorted(np.cumsum(thicknesses), (depths[1:] + depths[:-1]) / 2)
    levels: list[tuple[Elastic, Elastic | None]] = [
        *((film.on_pad, film.around_pad) for film in plate.films),
        *((stack[number][1], stack[number][1]) for number in layer_numbers),
    ]
    materials = list(dict.fromkeys(material for level in levels for material in level if material))
    numbers = np.array([[materials.index(one) if one else -1 for one in pair] for pair in levels])
    around_pad = np.arange(len(section.quads)) >= len(pad.quads)
    stiffness, heating = elastic_system(mesh, materials, numbers[:, around_pad.astype(int)].ravel())

    inner = (stiffness.diagonal() > 0).reshape(len(levels) + 1, -1, 3)
    inner[:, section.rim, :2] = False
    inner[len(plate.films) :, section.rim] = False
    inner[0, : len(pad.points)] = False
    if plate.held:
        inner[-1] = False
    numbering = np.arange(inner.size).reshape(inner.shape)
    slices = [level[free] for level, free in zip(numbering[::-1], inner[::-1], strict=True)]

    clamp = uniform_states(mesh.nodes, stack, side)
    unbalanced = -(stiffness @ clamp)
    unbalanced[:, 0] += heating
    face = 3 * len(pad.points)
    loads = sparse.csr_array(sparse.hstack([sparse.csr_array(unbalanced), stiffness[:, :face]]))
    relieved = flexibility(stiffness, slices, loads)
    condensed = stiffness[:face, :face].toarray() - relieved[4:, 4:]
    face_force = unbalanced[:face] - relieved[4:, :4]
    return PadBlock(condensed, clamp[:face] + np.linalg.solve(condensed, face_force))
