"""What makes a part warmer than the air around it, and how warm the board is."""

from typing import TYPE_CHECKING

from solderrel.arrays import Array
from solderrel.design.inputs import Inputs
from solderrel.frozen import frozen

if TYPE_CHECKING:
    from solderrel.fe.board.mesh import BoardMesh

RISES = ("temperature_rise", "board_rise")
SOURCES_OF_HEAT = (*RISES, "dissipation")
ESTIMATE_ERROR = 0.3
"""Assumed: rises that are worked out from watts may be off by this share, either way."""
LEAST_RISE = 0.05
"""In kelvin. The board's heat gives a site no rise that is less."""
MAP_KEYS = ("thermal_map", "thermal_map_air", "thermal_map_origin")
MAP_CORNERS = {
    "lower-left": (1, 1),
    "upper-left": (1, -1),
    "lower-right": (-1, 1),
    "upper-right": (-1, -1),
}
"""Where a thermal map may start, and the way that its x and y then run."""


def is_heated(inputs: Inputs) -> bool:
    """Return whether a site has a rise or watts, stated or worked out."""
    return any(key in inputs for key in SOURCES_OF_HEAT)


@frozen(eq=False)
class BoardHeat:
    """How far the board stands above the air at full power."""

    mesh: "BoardMesh"
    rises: Array
    """At each node, in kelvin."""
    words: str
    """Where it comes from, as a sentence."""
    is_estimate: bool
    """Worked out from watts, not read from a map."""

    def at(self, points: Array) -> Array:
        """Return the rise at some (point, 2) places, in the coordinates of the placements."""
        return self.mesh.at_points(points) @ self.rises
