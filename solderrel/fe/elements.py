"""Element matrices of eight-node hexahedra with 2 × 2 × 2 Gauss points, and their assembly."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from solderrel.arrays import Array, Indices, Real
from solderrel.fe.materials import Elastic
from solderrel.fe.mesh import CORNERS, Mesh
from solderrel.frozen import frozen

GAUSS_POINTS = CORNERS / np.sqrt(3)

DEVIATOR = np.vstack(
    [
        np.array([1, -1, 0, 0, 0, 0]) / np.sqrt(2),
        np.array([-1, -1, 2, 0, 0, 0]) / np.sqrt(6),
        np.eye(6)[3:] / np.sqrt(2),
    ]
)
"""From a strain to five orthonormal deviatoric components. The last two are the z shears."""

_STRAIN_AXES = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))


@frozen
class SolderElements:
    """The solder's geometry, with shear apart from the change of volume, which stays elastic."""

    deviatoric: Array
    """Deviatoric strain per displacement: element, point, 5, 24."""
    volumes: Array
    """Of each element's points."""
    bulk_stiffness: sparse.csr_array
    """Per unit bulk modulus."""
    swelling_force: Array
    """Per unit bulk modulus and unit thermal strain."""


def solder_elements(mesh: Mesh, *, mean_dilatation: bool, copies: Real = 1.0) -> SolderElements:
    """Creep keeps volume, which locks plain hexahedra; mean dilatation (B-bar) frees them.

    ``copies`` is how many elements each stands for, by symmetry.
    """
    gradients, volumes = _gradients(mesh.nodes[mesh.elements])
    volumes = volumes * np.reshape(copies, (-1, 1))
    strains = _strain_matrices(gradients)
    dilatation = strains[:, :, :3].sum(axis=2)
    if mean_dilatation:
        mean = np.einsum("ep,epu->eu", volumes, dilatation) / volumes.sum(axis=1)[:, None]
        dilatation = np.broadcast_to(mean[:, None], dilatation.shape)
    weighted = dilatation * volumes[..., None]
    return SolderElements(
        DEVIATOR @ strains,
        volumes,
        assemble_matrix(weighted.mT @ dilatation, mesh),
        assemble_vector(3 * weighted.sum(axis=1), mesh.unknowns, mesh.nodes.size),
    )


def gauss_positions(mesh: Mesh) -> Array:
    """Return where the Gauss points lie: element, point, axis."""
    return (1 + GAUSS_POINTS[:, None] * CORNERS).prod(axis=2) / 8 @ mesh.nodes[mesh.elements]


def elastic_system(
    mesh: Mesh, materials: Sequence[Elastic], material_numbers: Indices
) -> tuple[sparse.csr_array, Array]:
    """Return the stiffness and the force per kelvin. An element numbered -1 is air.

    Elements carry Wilson's nine incompatible modes, so that one through the thickness bends
    correctly, with Taylor's correction, so that distorted ones pass the patch test.
    """
    solid = material_numbers >= 0
    mesh, material_numbers = Mesh(mesh.nodes, mesh.elements[solid]), material_numbers[solid]
    corners = mesh.nodes[mesh.elements]
    shapes = (corners - corners[:, :1]).reshape(-1, 24)
    likeness = np.column_stack([np.rint(1e9 * shapes / np.abs(shapes).max()), material_numbers])
    rows = np.ascontiguousarray(likeness.astype(np.int64)).view("V200").ravel()
    _, distinct, kind = np.unique(rows, return_index=True, return_inverse=True)

    chosen = material_numbers[distinct]
    stiffness, force = _elastic_elements(
        corners[distinct],
        np.array([material.stiffness for material in materials])[chosen],
        np.array([material.expansion for material in materials])[chosen],
    )
    return (
        assemble_matrix(stiffness[kind], mesh),
        assemble_vector(force[kind], mesh.unknowns, mesh.nodes.size),
    )


def assemble_matrix(matrices: Array, mesh: Mesh) -> sparse.csr_array:
    unknowns = mesh.unknowns.astype(np.int32)
    rows, columns = np.repeat(unknowns, 24, axis=1).ravel(), np.tile(unknowns, 24).ravel()
    size = mesh.nodes.size
    return sparse.coo_array((matrices.ravel(), (rows, columns)), shape=(size, size)).tocsr()


def assemble_vector(vectors: Array, places: Indices, size: int) -> Array:
    return np.asarray(np.bincount(places.ravel(), vectors.ravel(), size), float)


def rigid_motions(points: Array) -> Array:
    """Return displacements (point, 3, 6) for unit shifts along, and turns about, x, y and z."""
    shifts = np.broadcast_to(np.eye(3), (len(points), 3, 3))
    turns = np.cross(np.eye(3), points[:, None]).mT
    return np.concatenate([shifts, turns], axis=2)


def in_plane_stretches(points: Array) -> Array:
    """Return displacements (point, 3, 3) for unit strains xx, yy and xy."""
    stretches = np.zeros((len(points), 3, 3))
    stretches[:, 0, 0], stretches[:, 1, 1] = points[:, 0], points[:, 1]
    stretches[:, :2, 2] = points[:, 1::-1] / 2
    return stretches


def _elastic_elements(corners: Array, stiffness: Array, expansion: Array) -> tuple[Array, Array]:
    gradients, volumes = _gradients(corners)
    centre = corners.mT @ _shape_slopes(np.zeros((1, 3)))[0]
    bubble_slopes = -2 * GAUSS_POINTS[:, :, None] * np.eye(3)
    correction = np.linalg.det(centre)[:, None] / volumes
    bubbles = bubble_slopes @ np.linalg.inv(centre)[:, None] * correction[..., None, None]

    strains = _strain_matrices(np.concatenate([gradients, bubbles], axis=2))
    stresses = stiffness[:, None] @ strains * volumes[..., None, None]
    full = strains.reshape(-1, 48, 33).mT @ stresses.reshape(-1, 48, 33)
    coupling = full[:, 24:, :24]
    condensed = full[:, :24, :24] - coupling.mT @ np.linalg.solve(full[:, 24:, 24:], coupling)
    # The bubbles' strain integrates to zero, so uniform expansion does no work on them.
    return condensed, np.einsum("epsu,es->eu", stresses[..., :24], expansion)


def _shape_slopes(points: Array) -> Array:
    """Return the slopes (point, node, axis) of the shape functions in the element's coordinates."""
    factors = 1 + points[:, None] * CORNERS
    return CORNERS * factors.prod(axis=2, keepdims=True) / factors / 8


def _gradients(corners: Array) -> tuple[Array, Array]:
    """Return shape-function gradients (element, point, node, axis) and the points' volumes."""
    slopes = _shape_slopes(GAUSS_POINTS)
    jacobians = corners.mT[:, None] @ slopes
    volumes = np.linalg.det(jacobians)
    if volumes.min() <= 0:
        raise ValueError("the mesh has an element that is inside out")
    return slopes @ np.linalg.inv(jacobians), volumes


def _strain_matrices(gradients: Array) -> Array:
    elements, points, nodes, _ = gradients.shape
    matrices = np.zeros((elements, points, 6, nodes, 3))
    for component, (first, second) in enumerate(_STRAIN_AXES):
        matrices[:, :, component, :, first] = gradients[..., second]
        matrices[:, :, component, :, second] = gradients[..., first]
    return matrices.reshape(elements, points, 6, 3 * nodes)
