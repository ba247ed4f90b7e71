"""Triangles that cover a board, and the weights that read a field on them."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from solderrel.arrays import Array, Indices
from solderrel.fe.board.rings import cross, turned
from solderrel.frozen import frozen

_SAMPLE_SPACING = 1e-3
_FEWEST_SAMPLES, _MOST_SAMPLES = 2, 12


@frozen(eq=False)
class BoardMesh:
    nodes: Array
    """(node, 2), in metres."""
    triangles: Indices
    """(triangle, 3), anticlockwise."""
    edges: Indices
    """(edge, 2): the sides of triangles that lie on the outline or on a cut-out."""

    @cached_property
    def areas(self) -> Array:
        first, second, third = self.nodes[self.triangles.T]
        return cross(second - first, third - first) / 2

    @cached_property
    def node_areas(self) -> Array:
        """A third of each triangle's area, gathered at each of its corners."""
        return np.bincount(self.triangles.ravel(), np.repeat(self.areas / 3, 3)).astype(float)

    @cached_property
    def gradients(self) -> Array:
        """(triangle, corner, 2): the gradient of the linear function that is 1 at that corner."""
        corners = self.nodes[self.triangles]
        facing = corners[:, [2, 0, 1]] - corners[:, [1, 2, 0]]
        return facing[..., ::-1] * [-1, 1] / (2 * self.areas[:, None, None])

    @cached_property
    def pieces(self) -> Indices:
        """For each node, the number of the connected piece that it belongs to."""
        joined = self.assembled(np.ones((len(self.triangles), 3, 3)))
        return connected_components(joined, directed=False)[1].astype(np.intp)

    def assembled(self, matrices: Array) -> sparse.csc_array:
        """Add up a matrix for each triangle, whose unknowns run corner by corner."""
        width = matrices.shape[1]
        per_node = width // 3
        unknowns = (per_node * self.triangles[..., None] + np.arange(per_node)).reshape(-1, width)
        rows, columns = np.repeat(unknowns, width, axis=1), np.tile(unknowns, width)
        size = per_node * len(self.nodes)
        entries = (matrices.ravel(), (rows.ravel(), columns.ravel()))
        return sparse.coo_array(entries, shape=(size, size)).tocsc()

    def at_points(self, points: Array) -> sparse.csr_array:
        """Return the (point, node) weights that interpolate a field given at the nodes.

        A point off the board takes the value at the edge nearby.
        """
        triangles, weights = self._located(points, candidates=4)
        missed = weights.min(axis=1) < -1e-9
        if missed.any():
            triangles[missed], weights[missed] = self._located(points[missed], candidates=40)
        weights = np.maximum(weights, 0)
        weights /= weights.sum(axis=1, keepdims=True)
        rows = np.repeat(np.arange(len(points)), 3)
        entries = (weights.ravel(), (rows, self.triangles[triangles].ravel()))
        return sparse.csr_array(entries, shape=(len(points), len(self.nodes)))

    def over_rectangles(self, centres: Array, sizes: Array, rotations: Array) -> sparse.csr_array:
        """Return the (rectangle, node) weights that average a field over each rectangle.

        Each row adds up to 1, so the transpose spreads a mass or a heat flow over the same area.
        Rotations are in radians, anticlockwise.
        """
        counts = np.ceil(sizes / _SAMPLE_SPACING).clip(_FEWEST_SAMPLES, _MOST_SAMPLES).astype(int)
        samples = counts.prod(axis=1)
        owner = np.repeat(np.arange(len(centres)), samples)
        rank = np.arange(len(owner)) - (np.cumsum(samples) - samples)[owner]
        cells = np.column_stack(np.divmod(rank, counts[owner, 1]))
        offsets = ((cells + 0.5) / counts[owner] - 0.5) * sizes[owner]
        points = centres[owner] + turned(offsets, rotations[owner])
        means = (1 / samples[owner], (owner, np.arange(len(owner))))
        return sparse.csr_array(means, shape=(len(centres), len(owner))) @ self.at_points(points)

    @cached_property
    def _centroids(self) -> Array:
        return self.nodes[self.triangles].mean(axis=1)

    def _located(self, points: Array, candidates: int) -> tuple[Indices, Array]:
        """Return the nearby triangle that best holds each point, and its area coordinates."""
        ranks = list(range(1, min(candidates, len(self.triangles)) + 1))
        near = np.asarray(KDTree(self._centroids).query(points, ranks)[1], dtype=np.intp)
        offsets = points[:, None] - self._centroids[near]
        weights = 1 / 3 + np.einsum("ptcd,ptd->ptc", self.gradients[near], offsets)
        best = np.arange(len(points)), weights.min(axis=2).argmax(axis=1)
        return near[best], weights[best]
