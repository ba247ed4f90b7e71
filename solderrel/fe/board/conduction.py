"""Steady heat flow along a thin board that both faces cool, with insulated edges."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solderrel.arrays import Array
from solderrel.fe.board.mesh import BoardMesh

_SOURCES_AT_ONCE = 200


class Conduction:
    """Solves ``-div(k t grad θ) + 2 h θ = q`` on linear triangles, for the rise θ above the air.

    ``conductance`` is k t [W/K], and ``cooling`` is h [W/(m² K)]. Heat is given in watts at the
    nodes. Each node is cooled over its own area, so the heat balances exactly.
    """

    def __init__(self, mesh: BoardMesh, *, conductance: float, cooling: float) -> None:
        slopes = mesh.gradients
        along = conductance * mesh.areas[:, None, None] * (slopes @ slopes.transpose(0, 2, 1))
        matrix = mesh.assembled(along) + sparse.diags_array(2 * cooling * mesh.node_areas)
        self._factors = splu(sparse.csc_array(matrix), permc_spec="MMD_AT_PLUS_A")

    def rises(self, watts: Array) -> Array:
        """Return the rise at each node."""
        return self._factors.solve(watts)

    def own_resistances(self, sources: sparse.csr_array) -> Array:
        """Return each source's mean rise for a watt of its own; a row spreads it over the nodes."""
        found = [np.empty(0)]
        for start in range(0, sources.shape[0], _SOURCES_AT_ONCE):
            spread = sources[start : start + _SOURCES_AT_ONCE].toarray().T
            found.append((spread * self.rises(spread)).sum(axis=0))
        return np.concatenate(found)
