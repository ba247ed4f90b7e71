"""Pictures of flip-chip joints."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from solderrel.commands.c4.life import RelativeLife
from solderrel.commands.c4.optimum import Optimum
from solderrel.commands.c4.shape import JointShape, outline
from solderrel.commands.c4.torque import TorqueResult
from solderrel.render.document import Plot
from solderrel.render.plots.style import (
    BLUE,
    GREY,
    ORANGE,
    SKY,
    TARGET_LINE,
    VERMILION,
    label,
    plain_log_ticks,
)
from solderrel.units import MPA
from solderrel.words import stated_percent

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import SubFigure

_MILLION = 1e6
_VOLUME_AXIS = "Solder volume, million µm³"
_MOST_NAMED_LOTS = 20


def outlines(title: str, shapes: Mapping[str, JointShape]) -> Plot:
    """Draw sections through joints, side by side and to one scale."""

    def draw(panel: SubFigure) -> None:
        row = panel.subplots(1, len(shapes), squeeze=False)[0]
        reach = 0.65 * max(shape.widest_diameter_um for shape in shapes.values())
        top = max(shape.height_um + shape.land_height_um for shape in shapes.values())
        plate = 0.06 * max(top, reach)
        for axes, (name, shape) in zip(row, shapes.items(), strict=True):
            _section(axes, shape, plate)
            axes.set(xlim=(-reach, reach), ylim=(-3 * plate, top + 3 * plate), aspect="equal")
            axes.set(xlabel="From the axis, µm", ylabel="Above the substrate, µm")
            if len(shapes) > 1:
                axes.set_title(name)

    return Plot(title, draw, 3.6 if len(shapes) == 1 else 3.0)


def life_sweeps(result: RelativeLife) -> Plot:
    def draw(panel: SubFigure) -> None:
        by_land, by_volume = panel.subplots(1, 2, sharey=True)
        for axes, points, key, unit, name in (
            (by_land, result.land_sweep, "land_radius_um", 1.0, "Land radius, µm"),
            (by_volume, result.volume_sweep, "volume_um3", _MILLION, _VOLUME_AXIS),
        ):
            values = [getattr(point, key) / unit for point in points]
            axes.plot(values, [point.life_ratio for point in points], color=BLUE)
            own = getattr(result.changed, key) / unit
            axes.plot(own, result.life_ratio, "o", color=VERMILION, label="Changed design")
            axes.axhline(1, label="Tested life", **TARGET_LINE)
            axes.set_xlabel(name)
        by_land.set_ylabel("Life over the tested design's")
        by_land.set_ylim(bottom=0)
        by_volume.legend()

    return Plot("Life against land and volume", draw, 3.4)


def volume_window(result: Optimum) -> Plot:
    def draw(panel: SubFigure) -> None:
        axes = panel.subplots()
        volumes = result.curve_volumes_um3 / _MILLION
        least = result.least_volume_um3 / _MILLION if result.least_volume_um3 else volumes[0]
        window = f"Keeps {stated_percent(result.retained_life)} of the best life"
        axes.axvspan(least, result.most_volume_um3 / _MILLION, color=SKY, alpha=0.25, label=window)
        axes.plot(volumes, 100 * result.curve_lives, color=BLUE)
        axes.plot(result.volume_um3 / _MILLION, 100, "o", color=BLUE, label="Optimum")
        if result.current_volume_um3 and result.volume_gain:
            today = result.current_volume_um3 / _MILLION, 100 / result.volume_gain
            axes.plot(*today, "s", color=VERMILION, label="Today")
        axes.set(xlabel=_VOLUME_AXIS, ylabel="Life, % of the best", ylim=(0, 110))
        axes.legend(loc="lower right")

    return Plot("Life against solder volume", draw, 3.2)


def torque_plots(result: TorqueResult) -> Iterator[Plot]:
    line, hardening = result.line, result.hardening_exponent

    def draw(panel: SubFigure) -> None:
        axes = panel.subplots()
        x_unit, y_unit = (1.0, MPA) if line.has_dimensions else (np.radians(1.0), 1.0)
        ends = np.array([line.strains.min() / 1.2, line.strains.max() * 1.2])
        law = line.coefficient(hardening) * ends**hardening
        axes.loglog(ends / x_unit, law / y_unit, color=GREY, label=f"Slope {hardening:.3g}")
        points = line.strains / x_unit, line.stresses / y_unit
        axes.plot(*points, "o", color=BLUE, label="Lots")
        if len(line.names) <= _MOST_NAMED_LOTS:
            for name, x, y in zip(line.names, *points, strict=True):
                axes.annotate(label(name[:30]), (x, y), (5, -10), textcoords="offset points")
        if line.has_dimensions:
            axes.set(xlabel="Mean shear strain at the peak", ylabel="Mean shear stress, MPa")
        else:
            axes.set(xlabel="Twist at the peak, deg", ylabel="Peak load on a joint, N")
        plain_log_ticks(axes.xaxis)
        plain_log_ticks(axes.yaxis)
        axes.legend()

    if line.names:
        yield Plot("Peak load against twist", draw)


def _section(axes: Axes, shape: JointShape, plate: float) -> None:
    levels, radii = outline(shape)
    chip, land = shape.chip_pad_radius_um, shape.land_radius_um
    axes.fill_betweenx(levels, -radii, radii, facecolor="#d9d9d9", edgecolor=GREY)
    axes.fill_between([-chip, chip], levels[-1], levels[-1] + plate, color=ORANGE)
    axes.fill_between([-land, land], -plate, shape.land_height_um, color=ORANGE)
    for text, level in (
        (f"chip pad, {shape.chip_angle_deg:.0f}° at its edge", levels[-1] + 2 * plate),
        (f"{shape.height_um:.3g} µm high", (levels[-1] + shape.land_height_um) / 2),
        (f"land, {shape.land_angle_deg:.0f}° at its edge", -2 * plate),
    ):
        axes.text(0, level, text, ha="center", va="center", fontsize=8)
    axes.grid(False)
