"""A thin plate of discrete Kirchhoff triangles.

Each node has three unknowns: the deflection w, and its slopes along x and y. The slopes vary
quadratically over a triangle, and those at the middle of a side follow from a cubic w along it.
Curvatures are in the order xx, yy and twice xy.

References
----------
.. [1] J.-L. Batoz, K.-J. Bathe and L.-W. Ho, Int. J. Numer. Methods Eng. 15, 1771 (1980).
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from solderrel.arrays import Array, Mask
from solderrel.fe.board.mesh import BoardMesh
from solderrel.frozen import frozen

DEFLECTION, SLOPE_X, SLOPE_Y = range(3)


def bending_rigidity(
    *, thickness: float, modulus: float, poisson: float, shear_modulus: float
) -> Array:
    """Return the 3 x 3 matrix from curvatures to moments of a plate that is alike along x and y.

    Parameters
    ----------
    thickness
        [m]
    modulus, poisson
        In bending, along either axis. [Pa], [-]
    shear_modulus
        In the plane. A woven laminate's is far below an isotropic solid's. [Pa]
    """
    direct = modulus / (1 - poisson**2)
    across = poisson * direct
    moduli = np.array([[direct, across, 0], [across, direct, 0], [0, 0, shear_modulus]])
    return thickness**3 / 12 * moduli


@frozen(eq=False)
class BoardPlate:
    mesh: BoardMesh
    rigidity: Array
    """From `bending_rigidity`. [N m]"""

    @cached_property
    def stiffness(self) -> sparse.csc_array:
        # Curvature is linear over a triangle, so the middles of its sides integrate exactly.
        middles = (self._corner_curvatures + np.roll(self._corner_curvatures, 1, axis=1)) / 2
        moments = (self.rigidity @ middles).reshape(-1, 9, 9)
        matrices = middles.reshape(-1, 9, 9).mT @ moments
        return self.mesh.assembled(matrices * self.mesh.areas[:, None, None] / 3)

    def curvatures(self, shapes: Array, held: Mask) -> Array:
        """Return (node, 3, shape) curvatures of (node, 3, shape) unknowns.

        Each is the mean by area over the triangles at that node. Those that ``held`` clamps
        wholly are left out: they would halve the curvature at the rim of a screw.
        """
        triangles = self.mesh.triangles
        at_corners = self._corner_curvatures.reshape(-1, 9, 9) @ shapes[triangles].reshape(
            len(triangles), 9, -1
        )
        weights = np.repeat(self.mesh.areas * ~held[triangles].all(axis=(1, 2)), 3)
        nodes = triangles.ravel()
        weights /= np.maximum(np.bincount(nodes, weights), 1e-300)[nodes]
        means = sparse.csr_array((weights, (nodes, np.arange(len(nodes)))))
        return np.asarray(means @ at_corners.reshape(len(nodes), -1)).reshape(shapes.shape)

    @cached_property
    def _corner_curvatures(self) -> Array:
        """(triangle, corner, curvature, unknown of the triangle)."""
        corners, gradients = self.mesh.nodes[self.mesh.triangles], self.mesh.gradients
        at_corner = np.eye(9).reshape(3, 3, 9)[:, SLOPE_X:]
        at_middle = [_middle_slopes(corners, side) for side in range(3)]
        curvatures = np.empty((len(corners), 3, 3, 9))
        for here in range(3):
            ahead, behind = (here + 1) % 3, (here + 2) % 3
            # The rate of a quadratic at one end of a side, over the whole of that side.
            forwards = 4 * at_middle[here] - 3 * at_corner[here] - at_corner[ahead]
            backwards = 4 * at_middle[behind] - 3 * at_corner[here] - at_corner[behind]
            along_x, along_y = (
                gradients[:, ahead, axis, None, None] * forwards
                + gradients[:, behind, axis, None, None] * backwards
                for axis in range(2)
            )
            twist = along_y[:, 0] + along_x[:, 1]
            curvatures[:, here] = np.stack([along_x[:, 0], along_y[:, 1], twist], axis=1)
        return curvatures


def _middle_slopes(corners: Array, start: int) -> Array:
    """Return (triangle, 2, unknown): both slopes halfway from a corner to the next."""
    end = (start + 1) % 3
    side = corners[:, end] - corners[:, start]
    length = np.linalg.norm(side, axis=1, keepdims=True)
    tangent = side / length
    slopes = np.zeros((len(corners), 2, 3, 3))
    slopes[:, :, end, DEFLECTION] = 1.5 * tangent / length
    slopes[:, :, start, DEFLECTION] = -1.5 * tangent / length
    from_an_end = np.eye(2) / 2 - 0.75 * tangent[:, :, None] * tangent[:, None]
    slopes[:, :, start, SLOPE_X:] = slopes[:, :, end, SLOPE_X:] = from_an_end
    return slopes.reshape(-1, 2, 9)
