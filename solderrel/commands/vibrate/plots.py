"""The strain map, the mode shapes, and the modes against the spectra."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from solderrel.arrays import Array
from solderrel.design.shaking import Spectrum
from solderrel.fe.board.rings import rectangle
from solderrel.mechanisms.vibration.loads import Shaking
from solderrel.mechanisms.vibration.response import Oscillators, respond
from solderrel.mechanisms.vibration.result import Remedy, Vibration
from solderrel.mechanisms.vibration.structure import HeldBoard, Structure
from solderrel.mechanisms.vibration.supports import Mounting, held_edge
from solderrel.render.document import Plot
from solderrel.render.plots.style import (
    BLUE,
    DAMAGE_COLOURS,
    GREEN,
    GREY,
    VERMILION,
    label,
    plain_log_ticks,
)
from solderrel.units import ACCELERATION, MICROSTRAIN, MM
from solderrel.words import number

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure
    from matplotlib.tri import Triangulation

_NAMED_PARTS = 6
_DRAWN_MODES = 3
_LARGEST_MAP_INCHES = np.array([5.8, 4.6])
_MARKER_INCHES = np.array([(-0.06, -0.06), (0.06, 0.06)])
_MODE_COLOURS = {"clamped": BLUE, "pinned": VERMILION}


def plots(result: Vibration, changes: Sequence[Remedy] = ()) -> list[Plot]:
    structure, loads = result.study.structure, result.study.loads
    width, height = structure.rings[0].max(axis=0)
    rows = len(structure.mountings)
    shapes_inches = rows * (min(2.3 * height / width, 2.3) + 0.45) + 0.35
    drawn = [Plot("Mode shapes", partial(_draw_shapes, structure), shapes_inches)]
    if margins := result.study.margins:
        mounting, site = margins.weakest
        way, load = (
            list(structure.mountings)[mounting],
            loads[int(margins.by_load[mounting, :, site].argmin())],
        )
        screws = f", screws {way}" if structure.has_screws else ""
        draw = partial(_draw_strain, result, way, load, changes)
        inches = max(height / MM * _inches_per_mm(structure) + 1.6, 3.2)
        drawn.insert(0, Plot(f"Board strain under {load.name[:40]}{screws}", draw, inches))
    for kinds in (("random",), ("sine", "sweep"), ("shock",)):
        if alike := [load for load in loads if load.kind in kinds]:
            title = f"The modes against the {'shock' if 'shock' in kinds else kinds[0]} spectrum"
            drawn.append(Plot(title, partial(_draw_spectra, structure, alike), 2.9))
    return drawn


def _inches_per_mm(structure: Structure) -> float:
    return float((_LARGEST_MAP_INCHES / (1.08 * structure.rings[0].max(axis=0) / MM)).min())


def _draw_strain(
    result: Vibration, way: Mounting, load: Shaking, changes: Sequence[Remedy], panel: SubFigure
) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.ticker import MaxNLocator

    from solderrel.render.plots.labels import name_parts

    structure = result.study.structure
    mounted, axes = structure.mountings[way], panel.subplots()
    strains = respond(load, mounted.oscillators, mounted.surface_strains).strain / MICROSTRAIN
    # The strain at a support has no bound, and would wash out the rest.
    top = np.quantile(strains, 0.98, weights=structure.mesh.node_areas, method="inverted_cdf")
    levels = MaxNLocator(10).tick_values(0, max(top, 1e-6))
    field = axes.tricontourf(
        _triangles(structure), strains, levels, cmap=DAMAGE_COLOURS, extend="max"
    )
    scale = _inches_per_mm(structure)
    inch = 1 / (scale * structure.rings[0][:, 0].max() / MM)
    bar = panel.colorbar(field, cax=axes.inset_axes((1 + 0.1 * inch, 0, 0.13 * inch, 1)))
    bar.set_label(f"{'RMS' if load.kind == 'random' else 'Peak'} strain, µε")
    weakest = {part.ref: part.margin for part in result.parts[:_NAMED_PARTS]}
    outlines = {
        part.ref: rectangle(part.centre, part.size, part.rotation) / MM for part in structure.placed
    }
    for refs, colour, line in ((outlines, GREY, 0.3), (weakest, "black", 1.2)):
        shapes = [outlines[ref] for ref in refs]
        axes.add_collection(
            PolyCollection(shapes, facecolors="none", edgecolors=colour, linewidths=line)
        )
    _draw_board(structure, axes, marker_size=7)
    screws = [(each.x_mm, each.y_mm) for each in changes if each.change == "screw"]
    if screws:
        axes.plot(
            *zip(*screws, strict=True), "P", color=GREEN, mec="white", ms=10, label="one more screw"
        )
    supports = [(each.x_mm, each.y_mm) for each in result.supports if not each.edge]
    markers = [np.array(point) + _MARKER_INCHES / scale for point in (*supports, *screws)]
    named = {f"{ref} {number(margin, 2)}": outlines[ref] for ref, margin in weakest.items()}
    name_parts(axes, named, marks=markers)
    axes.plot(
        [], [], "s", color="black", mfc="none", label="weakest parts, with their least margins"
    )
    axes.set(xlabel="x, mm", ylabel="y, mm")
    panel.legend(loc="outside lower center", ncols=3, frameon=False, borderpad=0.8)


def _draw_shapes(structure: Structure, panel: SubFigure) -> None:
    grid = panel.subplots(len(structure.mountings), _DRAWN_MODES, squeeze=False)
    triangles = _triangles(structure)
    for row, (way, mounted) in zip(grid, structure.mountings.items(), strict=True):
        for mode, axes in enumerate(row):
            shape = mounted.modes.deflections[:, mode]
            shape = shape / shape[np.abs(shape).argmax()]
            axes.tricontourf(triangles, shape, np.linspace(-1.001, 1.001, 14), cmap="RdBu_r")
            _draw_board(structure, axes, marker_size=4)
            screws = f", {way}" if structure.has_screws else ""
            axes.set_title(f"Mode {mode + 1}: {number(mounted.modes.frequencies[mode])} Hz{screws}")
            axes.set_axis_off()


def _draw_spectra(structure: Structure, loads: Sequence[Shaking], panel: SubFigure) -> None:
    axes = panel.subplots()
    first_modes = [mounted.modes.frequencies[0] for mounted in structure.mountings.values()]
    ends = [min(first_modes), 1.5 * max(first_modes)]
    for load, style in zip(loads, ("-", "--", "-.", ":") * len(loads), strict=False):
        frequencies, levels = _curve(load, structure)
        marker = "o" if len(levels) == 1 else ""
        axes.loglog(frequencies, levels, style + marker, color="black", label=label(load.name[:40]))
        ends += [frequencies[0], frequencies[-1]]
    axes.set_xlim(min(ends) / 1.3, 1.3 * max(ends))
    low, high = axes.get_ylim()
    axes.set_ylim(max(min(low, high / 10), high / 1e6), 1.3 * high)
    for way, mounted in structure.mountings.items():
        axes.vlines(
            mounted.modes.frequencies,
            0,
            0.08 + 0.9 * _driven_shares(structure, mounted),
            transform=axes.get_xaxis_transform(),
            color=_MODE_COLOURS[way],
            label=f"modes, screws {way}" if structure.has_screws else "modes",
        )
    level = {"random": "Density, g²/Hz", "shock": "Shock response, g"}.get(loads[0].kind, "Peak, g")
    axes.set(xlabel="Frequency, Hz. A taller line is a mode that moves more mass.", ylabel=level)
    plain_log_ticks(axes.xaxis)
    plain_log_ticks(axes.yaxis)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _curve(load: Shaking, structure: Structure) -> tuple[Array, Array]:
    """Return a spectrum, or the peak acceleration that a pulse gives an oscillator, in g."""
    motion = load.motion
    if isinstance(motion, Spectrum):
        return np.array(motion.frequencies), motion.dimension.from_si(np.array(motion.levels))
    frequencies = np.geomspace(0.1, 10, 60) / motion.duration
    damping = structure.inputs["damping"].value
    peaks = [
        np.abs(Oscillators(np.array([each]), np.ones(1), damping).history(motion)).max()
        for each in frequencies
    ]
    return frequencies, ACCELERATION.from_si((2 * math.pi * frequencies) ** 2 * peaks)


def _driven_shares(structure: Structure, mounted: HeldBoard) -> Array:
    return mounted.modes.participations**2 / structure.masses.sum()


def _draw_board(structure: Structure, axes: Axes, marker_size: float) -> None:
    from matplotlib.collections import PolyCollection

    rings = [ring / MM for ring in structure.rings]
    axes.add_collection(
        PolyCollection(rings, facecolors="none", edgecolors="black", linewidths=0.9)
    )
    places = [np.array([each.point]) for each in structure.supports if each.point]
    x, y = np.vstack([np.empty((0, 2)), *places]).T / MM
    axes.plot(x, y, "o", color=BLUE, mec="white", ms=marker_size, label="supports")
    for edge in (each.edge for each in structure.supports if each.edge):
        x, y = structure.mesh.nodes[held_edge(structure.mesh, edge)[0]].T / MM
        axes.plot(x, y, "s", color=BLUE, ms=marker_size / 2)
    width, height = rings[0].max(axis=0)
    margin = 0.04 * max(width, height)
    axes.set(xlim=(-margin, width + margin), ylim=(-margin, height + margin), aspect="equal")
    axes.grid(visible=False)


def _triangles(structure: Structure) -> Triangulation:
    from matplotlib.tri import Triangulation

    x, y = structure.mesh.nodes.T / MM
    return Triangulation(x, y, structure.mesh.triangles)
