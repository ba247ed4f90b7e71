"""What every picture of a board shares: its extent, its edge, and its parts' shapes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.design.assembly import Placement
from solderrel.design.board import Board
from solderrel.design.position import lower_left
from solderrel.fe.board.rings import rectangle
from solderrel.units import MM

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_UNKNOWN_SIZE = (1.5 * MM, 1.5 * MM)


def corners(placement: Placement) -> Array:
    size = placement.size or _UNKNOWN_SIZE
    return rectangle((placement.x, placement.y), size, placement.rotation)


def extent(board: Board, placements: Iterable[Placement | None]) -> tuple[Array, Array]:
    """Return the corners of a box round the outline and those parts."""
    shapes = (corners(placement) for placement in placements if placement)
    everything = np.vstack([*map(np.array, board.outline), *shapes])
    low = everything.min(axis=0)
    return low, np.maximum(everything.max(axis=0), low + MM)


def origin(board: Board, low: Array) -> Array:
    """Return where places run from: the outline's lower left corner, as in an assembly file."""
    return np.array(lower_left(board)) if board.outline else low


def draw_edge(board: Board, side: str, low: Array, high: Array, axes: Axes) -> None:
    """Draw one side's outline, on axes in millimetres from the `origin`."""
    from matplotlib.collections import LineCollection

    zero = origin(board, low)
    outline = [(np.array(line) - zero) / MM for line in board.outline]
    axes.add_collection(LineCollection(outline, colors="black", linewidths=0.9))
    margin = 0.05 * max(high - low)
    across, up = np.column_stack([low - margin - zero, high + margin - zero]) / MM
    axes.set(xlim=across, ylim=up, aspect="equal")
    axes.set(xlabel="x, mm", ylabel="y, mm")
    axes.set_title("Top" if side == "top" else "Bottom, seen through the board", loc="left")
    axes.grid(visible=False)
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
