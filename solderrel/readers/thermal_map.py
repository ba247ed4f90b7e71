"""A thermal map from a camera or a simulation, laid on the board."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.design.assembly import Assembly, Part
from solderrel.design.heating import MAP_CORNERS, MAP_KEYS, BoardHeat
from solderrel.design.inputs import value_or, values_of
from solderrel.design.position import lower_left
from solderrel.errors import InputError, located
from solderrel.formats.paths import beside
from solderrel.frozen import frozen
from solderrel.notices import Doubt, Notice
from solderrel.readers.thermal_map_table import MapReadings, read_map
from solderrel.units import MICRON, MM
from solderrel.words import some_of, trimmed

if TYPE_CHECKING:
    from solderrel.fe.board.mesh import BoardMesh

_MOST_POINTS = 20_000
_MOST_REACH = 0.05
"""How far a map holds beyond its last points, as a share of its size."""
_MOST_OVERSIZE = 8.0
_MOST_OVERSIZE_WITH_NO_UNIT = 2.5
_MOST_STRETCH = 1.1
"""Of a picture that is cropped to the board."""
_TELLING_GAIN = 0.25
"""A mirror image fits better if the parts gain this share of the map's range in it."""
_LEAST_RANGE = 3.0
_MIRRORS = {"top to bottom": (1, -1), "left to right": (-1, 1), "both ways": (-1, -1)}
_USUAL_FRAME = "from the board's lower left corner"
_STATE_ORIGIN = (
    "State the corner that it starts from, seen from the top: board.thermal_map_origin = "
    '"upper left" for most cameras, or "lower left".'
)


@frozen(eq=False)
class _Box:
    """Round the board, or else round its parts, in the coordinates of the placements."""

    low: Array
    high: Array
    is_outline: bool

    @property
    def size(self) -> Array:
        return self.high - self.low

    @property
    def middle(self) -> Array:
        return (self.low + self.high) / 2


def with_thermal_map(assembly: Assembly, folder: Path) -> Assembly:
    """Return an assembly with the heat of its ``board.thermal_map``."""
    stated = values_of(assembly.board.inputs)
    if "thermal_map" not in stated:
        key = next(key for key in MAP_KEYS if key in stated)
        cause, fix = "means nothing without thermal_map", "Add the map, or remove it."
        raise InputError(cause, fix, file=assembly.source, place=f"board, {key}")
    path, origin = beside(folder, stated["thermal_map"]), stated.get("thermal_map_origin")
    readings = read_map(path, stated.get("thermal_map_air"))
    known = ~np.isnan(readings.rises)
    with located(file=path):
        box = _box(assembly)
        frame, points = _laid(readings, assembly, box, origin)
        mesh, rises = _meshed(points[known], np.maximum(readings.rises[known], 0.0))
    how = "a picture from edge to edge that starts" if readings.is_grid else "with x and y"
    words = (
        f"The board's rise, {trimmed(rises.min(), 2)} to {trimmed(rises.max(), 3)} K, is "
        f"from {path.name}, {how} {frame}."
    )
    heat = BoardHeat(mesh, rises, words, is_estimate=False)
    # Numbers that fit only some other frame come from a layout's own axes, not from a picture.
    may_be_mirrored = not origin and frame == _USUAL_FRAME
    notices = (
        *readings.notices,
        *_unreached(assembly, points, known, path.name),
        *_in_pixels(readings, box, path.name),
        *(_if_mirrored(assembly, heat, box, path.name) if may_be_mirrored else ()),
    )
    return replace(assembly, heat=heat, notices=(*assembly.notices, *notices))


def _box(assembly: Assembly) -> _Box:
    if not any(part.placement for part in assembly.parts):
        raise InputError(
            "no part has a place on the board, so the map cannot be read under any",
            'Give board.file, or each part its at = "75, 50 mm".',
        )
    shape = assembly.board.shape
    extent = np.array(shape.boundary) if shape else _centres(assembly.parts)
    return _Box(extent.min(axis=0), extent.max(axis=0), is_outline=bool(shape))


def _laid(
    readings: MapReadings, assembly: Assembly, box: _Box, origin: str | None
) -> tuple[str, Array]:
    """Return how the map lies on the board, and its points among the placements."""
    if not box.is_outline and (readings.is_grid or origin not in (None, "lower-left")):
        raise InputError("needs the board's corners", 'Add size = "150 x 100 mm" to [board].')
    points = _stretched(readings.points, box, origin) if readings.is_grid else readings.points
    corner, centres = np.array(lower_left(assembly.board)), _centres(assembly.parts)
    frames = _frames(points, corner, box, origin, has_file=any(p.footprint for p in assembly.parts))

    def misfit(frame: str) -> tuple[int, float]:
        off_centre = frames[frame].min(axis=0) + frames[frame].max(axis=0) - 2 * box.middle
        return int((~_covers(frames[frame], centres)).sum()), round(np.abs(off_centre).sum() / MM)

    frame = min(frames, key=misfit)
    is_oversize = box.is_outline and (np.ptp(points, axis=0) > _MOST_OVERSIZE * box.size).all()
    if _covers(frames[frame], centres).mean() < 0.5 or is_oversize:
        extent = np.array([box.low, box.high]) - corner
        raise InputError(
            f"misses the board: it covers {_span(points)}, and the "
            f"{'board' if box.is_outline else 'parts'} {_span(extent)}",
            f"Measure x and y from the board's {_in_words(origin or 'lower-left')} corner, seen "
            'from the top, and head them with their unit, like "x (mm)".',
        )
    return frame, frames[frame]


def _frames(
    points: Array, corner: Array, box: _Box, origin: str | None, *, has_file: bool
) -> dict[str, Array]:
    """Return the ways in which the map may lie. Of those that fit equally, the first is taken."""
    if origin:
        inwards = np.array(MAP_CORNERS[origin])
        start = np.where(inwards > 0, corner, box.high)
        # An axis that points away from the board gives negative numbers on it.
        signs = np.where(points.mean(axis=0) < 0, -1, 1)
        return {f"from the board's {_in_words(origin)} corner": start + points * signs * inwards}
    frames = {_USUAL_FRAME: points + corner}
    if box.is_outline and (points.min(axis=0) < -box.size / 3).all():
        frames["from the board's centre"] = points + box.middle
    elif box.is_outline and points[:, 1].mean() < 0:
        frames["from the board's upper left corner"] = points + np.array([corner[0], box.high[1]])
    if has_file:
        frames["as in the board's file"] = points
        frames["as in the board's file, y downwards"] = points * [1, -1]
    return frames


def _in_words(corner: str) -> str:
    return corner.replace("-", " ")


def _stretched(cells: Array, box: _Box, origin: str | None) -> Array:
    """Return the middles of a picture's cells, as distances from the corner that it starts at."""
    pixels, (width, height) = cells.max(axis=0) + 0.5, box.size / MM
    pitch = box.size / pixels
    if pitch.max() > _MOST_STRETCH * pitch.min():
        raise InputError(
            f"is a picture of {pixels[0]:g} by {pixels[1]:g} points, which is not the shape of "
            f"the board, {trimmed(width, 4)} by {trimmed(height, 4)} mm",
            "Crop it to the board's edges, with its rows running from left to right.",
        )
    if not origin:
        raise InputError(
            "is a grid with no x and y, so its place on the board is not known",
            f"Crop it to the board's edges. {_STATE_ORIGIN}",
        )
    return cells * pitch


def _centres(parts: Sequence[Part]) -> Array:
    return np.array([(p.placement.x, p.placement.y) for p in parts if p.placement])


def _covers(points: Array, centres: Array) -> Mask:
    reach = _MOST_REACH * np.ptp(points, axis=0)
    within = (centres >= points.min(axis=0) - reach) & (centres <= points.max(axis=0) + reach)
    return np.asarray(within.all(axis=1))


def _span(points: Array) -> str:
    ends = zip("xy", points.min(axis=0) / MM, points.max(axis=0) / MM, strict=True)
    return " and ".join(f"{axis} = {low:z.4g} to {high:.4g} mm" for axis, low, high in ends)


def _meshed(points: Array, rises: Array) -> tuple["BoardMesh", Array]:
    """Join the points into triangles.

    Of readings at one place, as on both faces or at several times, the hottest counts. Where the
    places are very many, each small cell keeps their mean.
    """
    from solderrel.fe.board.mesher import mesh_points

    hottest_first = np.argsort(-rises, kind="stable")
    places = np.round(points[hottest_first] / MICRON) @ [1, 1j]
    kept = hottest_first[np.unique(places, return_index=True)[1]]
    points, rises = points[kept], rises[kept]
    size = np.ptp(points, axis=0)
    cell = max(np.sqrt(size.prod() / _MOST_POINTS) * (len(points) > _MOST_POINTS), MICRON)
    cells = np.round((points - points.min(axis=0)) / cell) @ [1, 1j]
    owner = np.unique(cells, return_inverse=True)[1]
    x, y, means = (np.bincount(owner, each) / np.bincount(owner) for each in (*points.T, rises))
    mesh = mesh_points(np.column_stack((x, y)))
    if mesh is None:
        raise InputError("its points lie on one line", "Give points over the board.")
    return mesh, means


def _unreached(assembly: Assembly, points: Array, known: Mask, name: str) -> Iterator[Doubt]:
    """Name the parts beyond the map, or where its cells are empty."""
    from scipy.spatial import KDTree

    centres = _centres(assembly.parts)
    is_read = _covers(points[known], centres)
    if not known.all():
        is_read &= known[KDTree(points).query(centres)[1]]
    placed = zip((part for part in assembly.parts if part.placement), is_read, strict=True)
    if missed := [part.ref for part, read in placed if not (read or "board_rise" in part.inputs)]:
        yield Doubt(
            "thermal-map-partial",
            f"{name} has no reading at {some_of(missed)}, so the nearest ones are taken. Map the "
            "whole board, or state their board_rise.",
        )


def _in_pixels(readings: MapReadings, box: _Box, name: str) -> Iterator[Doubt]:
    """Numbers with no unit are taken for millimetres, but may count a camera's pixels."""
    if readings.is_grid or readings.has_length_unit or not box.is_outline:
        return
    oversize = np.ptp(readings.points, axis=0) / box.size
    steps = np.concatenate([np.diff(np.unique(axis)) for axis in readings.points.T])
    most = _MOST_STRETCH if np.allclose(steps, MM) else _MOST_OVERSIZE_WITH_NO_UNIT
    if oversize.max() > most:
        yield Doubt(
            "thermal-map-place",
            f"x and y of {name} have no unit, and as millimetres they span "
            f"{trimmed(oversize.max(), 2)} times the board. If they are pixels, convert them; if "
            'not, head them "x (mm)" and "y (mm)".',
        )


def _if_mirrored(assembly: Assembly, heat: BoardHeat, box: _Box, name: str) -> Iterator[Notice]:
    """A mirror image fits a board as well as the map does: only its hot parts tell them apart."""
    if np.ptp(heat.rises) < _LEAST_RANGE:
        return
    parts = [part for part in assembly.fitted_parts if part.placement]
    found = f"By {name}, the board is warmest under {parts[heat.at(_centres(parts)).argmax()].ref}."
    if box.is_outline and (mirror := _better_mirror(parts, heat, box)):
        message = f"{found} Mirrored {mirror}, the map fits the parts better. {_STATE_ORIGIN}"
        yield Doubt("thermal-map-place", message)
    else:
        message = f"{found} If that is wrong, the map is mirrored. {_STATE_ORIGIN}"
        yield Notice("thermal-map-origin", message)


def _better_mirror(parts: Sequence[Part], heat: BoardHeat, box: _Box) -> str | None:
    """Return a mirror that warms the heated parts; with none, that puts a hot spot on a part."""
    centres, span = _centres(parts), np.ptp(heat.rises)
    images = [(1, 1), *_MIRRORS.values()]
    rises = np.array([heat.at(box.middle + (centres - box.middle) * each) for each in images])
    watts, stated = (
        np.array([value_or(part.inputs, key, 0.0) for part in parts])
        for key in ("dissipation", "temperature_rise")
    )
    peak = heat.mesh.nodes[heat.rises > heat.rises.max() - _MOST_REACH * span]
    if watts.any() or stated.any():
        fits = np.average(rises, axis=1, weights=watts if watts.any() else stated)
    elif (np.abs(peak - box.middle) < (0.5 - _MOST_REACH) * box.size).all():
        fits = rises.max(axis=1)
    else:
        return None
    gains = fits[1:] - fits[0]
    return list(_MIRRORS)[gains.argmax()] if gains.max() > _TELLING_GAIN * span else None
