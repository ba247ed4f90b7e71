"""A table of the board's rise or temperature by x and y, from a camera or a simulation."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array, Mask
from solderrel.design.assembly import Assembly
from solderrel.design.heating import BoardHeat
from solderrel.design.inputs import value_or
from solderrel.design.position import lower_left
from solderrel.errors import InputError, located, quote
from solderrel.formats.paths import beside
from solderrel.formats.tables import TextTable, read_table
from solderrel.formats.temperature_units import temperature_unit
from solderrel.notices import Doubt, Notice
from solderrel.units import LENGTH, MM, TEMPERATURE, TEMPERATURE_DIFFERENCE
from solderrel.words import some_of, trimmed

if TYPE_CHECKING:
    from solderrel.fe.board.mesh import BoardMesh

_RISE = ("rise", "temperature rise", "board rise", "temp rise", "delta t", "dt", "ΔT")
_TEMPERATURE = ("temperature", "temp", "t", "board temperature")
_MOST_POINTS = 20_000
_COLDEST, _HOTTEST = -5.0, 250.0
_MOST_REACH = 0.05
"""How far a map holds beyond its last points, as a share of its size."""
_MOST_OVERSIZE = 8.0


def with_thermal_map(assembly: Assembly, folder: Path) -> Assembly:
    """Return an assembly with the heat of its ``board.thermal_map``, if it names one."""
    board = assembly.board.inputs
    if "thermal_map" not in board:
        if "thermal_map_air" in board:
            cause, fix = "means nothing without thermal_map", "Add the map, or remove it."
            raise InputError(cause, fix, file=assembly.source, place="board, thermal_map_air")
        return assembly
    path = beside(folder, board["thermal_map"].value)
    table = read_table(path, expect=["x", "y", *_RISE, *_TEMPERATURE])
    columns = [table.require(*_with_units(axis, ("mm", "cm", "m", "in", "mil"))) for axis in "xy"]
    points = np.column_stack([_lengths(table, column) for column in columns])
    air = value_or(board, "thermal_map_air", None)
    column, rises = _rises(table, air)
    known = ~np.isnan(rises)
    points, frame, outside = _on_the_board(points[known], assembly, path)
    mesh, rises = _meshed(points, rises[known], path)
    rises = np.maximum(rises, 0.0)
    words = (
        f"The board's rise, {trimmed(rises.min(), 2)} to {trimmed(rises.max(), 3)} K, is "
        f"from {path.name}, with x and y {frame}."
    )
    notices: list[Notice] = [*table.notices, *table.ignored_columns([*columns, column])]
    if outside:
        message = (
            f"{path.name} does not reach {some_of(outside)}, which take the rise at its edge. "
            "Map the whole board, or state their board_rise."
        )
        notices.append(Doubt("thermal-map-partial", message))
    heat = BoardHeat(mesh, rises, words, is_estimate=False)
    return replace(assembly, heat=heat, notices=(*assembly.notices, *notices))


def _with_units(name: str, units: tuple[str, ...]) -> list[str]:
    return [name, *(f"{name} {unit}" for unit in units)]


def _lengths(table: TextTable, column: int) -> Array:
    unit = table.unit(column) or table.header[column][1:].strip(" _-") or "mm"
    numbers = table.numbers(column)
    with located(file=table.path, place=quote(table.header[column])):
        return LENGTH.to_si(numbers, unit)


def _rises(table: TextTable, air: float | None) -> tuple[int, Array]:
    rise, temperature = (
        [each for name in names for each in _with_units(name, ("K", "C", "F"))]
        for names in (_RISE, _TEMPERATURE)
    )
    column = table.find(*rise)
    is_rise = column is not None
    column = table.require(*rise, *temperature) if column is None else column
    heading, numbers = table.header[column], table.numbers(column, blanks=True, small=True)
    unit = temperature_unit(table.unit(column) or heading) or ("K" if is_rise else None)
    if is_rise:
        rises = TEMPERATURE_DIFFERENCE.to_si(numbers, unit or "")
    elif unit and air is not None:
        rises = TEMPERATURE.to_si(numbers, unit) - air
    else:
        raise InputError(
            f"{quote(heading)} holds temperatures, and "
            + ("the air that they were taken in is not stated" if unit else "has no unit"),
            'Head it like "temperature (C)", and add thermal_map_air = "25 C", or so, to [board].',
            file=table.path,
        )
    wild = (rises < _COLDEST) | (rises > _HOTTEST)
    if wild.any():
        row = int(np.argmax(wild))
        cause = f"is a rise of {rises[row]:.4g} K above the air, which is not plausible"
        raise table.error(row, column, cause, "Check the unit, and thermal_map_air.")
    return column, rises


def _on_the_board(points: Array, assembly: Assembly, path: Path) -> tuple[Array, str, list[str]]:
    """Return the points among the placements, how they were read, and the parts that they miss."""
    placed = {part.ref: part.placement for part in assembly.parts if part.placement}
    if not placed or len(points) < 3:
        raise InputError(
            "no part has a place on the board, so the map cannot be read under any"
            if len(points) > 2
            else "has fewer than three points",
            'Give board.file, or each part its at = "75, 50 mm".' if len(points) > 2 else "",
            file=path,
        )
    centres = np.array([(each.x, each.y) for each in placed.values()])
    corner, shape = np.array(lower_left(assembly.board)), assembly.board.shape
    extent = np.array(shape.boundary) if shape else centres
    frames = {
        "from the board's lower left corner": points + corner,
        "as in the board's file": points,
        "as in the board's file, y downwards": points * [1, -1],
    }

    def misfit(frame: str) -> tuple[int, float]:
        ends = (end(frames[frame], axis=0) - end(extent, axis=0) for end in (np.min, np.max))
        return int((~_covers(frames[frame], centres)).sum()), round(np.abs(sum(ends)).sum() / MM)

    frame = min(frames, key=misfit)
    covered = _covers(frames[frame], centres)
    is_oversize = shape and (np.ptp(points, axis=0) > _MOST_OVERSIZE * np.ptp(extent, axis=0)).all()
    if covered.mean() < 0.5 or is_oversize:
        raise InputError(
            f"misses the board: it covers {_span(points)}, and the "
            f"{'board' if shape else 'parts'} {_span(extent - corner)}",
            "Measure x and y from the board's lower left corner, seen from the top, and head "
            'them with their unit, like "x (mm)".',
            file=path,
        )
    stated = {part.ref for part in assembly.parts if "board_rise" in part.inputs}
    missed = [ref for ref, hit in zip(placed, covered, strict=True) if not (hit or ref in stated)]
    return frames[frame], frame, missed


def _covers(points: Array, centres: Array) -> Mask:
    reach = _MOST_REACH * np.ptp(points, axis=0)
    within = (centres >= points.min(axis=0) - reach) & (centres <= points.max(axis=0) + reach)
    return np.asarray(within.all(axis=1))


def _span(points: Array) -> str:
    ends = zip("xy", points.min(axis=0) / MM, points.max(axis=0) / MM, strict=True)
    return " and ".join(f"{axis} = {low:z.4g} to {high:.4g} mm" for axis, low, high in ends)


def _meshed(points: Array, rises: Array, path: Path) -> tuple["BoardMesh", Array]:
    """Join the points into triangles. Where they are very many, each small cell keeps its mean."""
    from solderrel.fe.board.mesher import mesh_points

    size = np.ptp(points, axis=0)
    cell = max(np.sqrt(size.prod() / _MOST_POINTS) * (len(points) > _MOST_POINTS), 1e-3 * MM)
    cells = np.round((points - points.min(axis=0)) / cell) @ [1, 1j]
    owner = np.unique(cells, return_inverse=True)[1]
    x, y, means = (np.bincount(owner, each) / np.bincount(owner) for each in (*points.T, rises))
    mesh = mesh_points(np.column_stack((x, y)))
    if mesh is None:
        raise InputError("its points lie on one line", "Give points over the board.", file=path)
    return mesh, means
