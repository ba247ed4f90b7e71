"""Where a part's balls lie: as a board file gives them, or else as its rows and count suggest."""

from collections.abc import Sequence

import numpy as np

from solderrel.arrays import Array
from solderrel.catalog.batch import PartBatch
from solderrel.design.assembly import Point
from solderrel.fe.problem import check_joint_count

_NEARLY_FULL = 0.9


def ball_map(parts: PartBatch, positions: Sequence[Point] = ()) -> tuple[Point, ...]:
    """Return the joints from their centre, with x along the body's first side."""
    points = _as_placed(parts, np.array(positions)) if positions else _assumed(parts)
    return tuple((x, y) for x, y in points.tolist())


def _as_placed(parts: PartBatch, points: Array) -> Array:
    check_joint_count(len(points))
    points = points - (points.min(axis=0) + points.max(axis=0)) / 2
    body, span = np.ravel(parts.sides("body")), np.ptp(points, axis=0)
    is_turned = (span > body).any() and (span[::-1] <= body).all()
    return points[:, ::-1] if is_turned else points


def _assumed(parts: PartBatch) -> Array:
    """Fill a grid from its rim inwards. A grid that is nearly full lacks its corners instead."""
    count, pitch = round(parts.number("joints").item()), parts.number("pitch").item()
    check_joint_count(count)
    rows = np.ravel(parts.sides("rows"))
    if parts.given("neutral_distance"):
        rows = 1 + (rows - 1) * 2 * parts.number("neutral_distance").item() / (
            pitch * np.hypot(*(rows - 1))
        )
    rows = np.maximum(np.rint(rows), 2).astype(int)
    room = np.floor(np.ravel(parts.sides("body")) / pitch + 1e-6)
    while rows.prod() < count and (rows < room).any() and not parts.given("neutral_distance"):
        rows += room - rows == (room - rows).max()
    check_joint_count(max(int(2 * rows.sum() - 4), count))

    steps = np.stack(np.meshgrid(*map(np.arange, rows), indexing="ij"), axis=-1).reshape(-1, 2)
    offsets = steps - (rows - 1) / 2
    from_rim = ((rows - 1) / 2 - np.abs(offsets)).min(axis=1)
    from_centre = np.hypot(*offsets.T).round(9)
    nearly_full = count >= _NEARLY_FULL * len(offsets) and len(offsets) - count <= 12
    # Mirror images rank alike, so they stay or go together.
    rank = from_centre if nearly_full else from_rim - from_centre / (1 + from_centre.max())
    _, group, sizes = np.unique(rank, return_inverse=True, return_counts=True)
    kept = group <= np.abs(np.cumsum(sizes) - count).argmin()

    if count != len(offsets):
        layout = "without its corners" if nearly_full else "filled from the rim inwards"
        parts.warn(
            "assumed-ball-map",
            f"The ball map is assumed: {kept.sum()} joints on a {rows[0]} x {rows[1]} grid"
            f"{'' if kept.all() else ', ' + layout}. From a board file, simulate takes the "
            "real one.",
        )
    return pitch * offsets[kept]
