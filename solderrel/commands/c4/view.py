"""The views of a flip-chip joint's shape, relative life, optimum and torque tests."""

from collections.abc import Iterator
from typing import Any

from solderrel.commands.c4 import plots as c4_plots
from solderrel.commands.c4.life import RelativeLife
from solderrel.commands.c4.optimum import Optimum
from solderrel.commands.c4.shape import JointShape, ShapeResult
from solderrel.commands.c4.torque import TorqueResult
from solderrel.render.document import Block, Column, Facts, Heading, Report, Table, Text
from solderrel.render.json_format import plain
from solderrel.render.verdict_blocks import warning_bullets
from solderrel.units import MICRON, MIL
from solderrel.words import MISSING, number, percent, stated_percent

_SOURCE = "Goldmann 1969"
_SIDES = {"chip": "chip", "substrate": "substrate", "both": "either side"}
_ORIGINS = {"user": "as given", "derived": "fitted", "default": "assumed"}


def shape_report(result: ShapeResult) -> Report:
    title = f"Joint shape ({_SOURCE})"
    return Report(
        title=title,
        data=result,
        blocks=lambda: (Heading(title), *_shape_blocks(result)),
        rows=lambda: [_scalars(result) | (_scalars(result.paste) if result.paste else {})],
        plots=lambda: [c4_plots.outlines("Joint shape", {"Solder": result})],
    )


def life_report(result: RelativeLife) -> Report:
    title = f"Life relative to a tested design ({_SOURCE})"
    designs = {"Tested": result.tested, "Changed": result.changed}
    return Report(
        title=title,
        data=result,
        blocks=lambda: (Heading(title), *_life_blocks(result)),
        rows=lambda: _life_rows(result),
        plots=lambda: [c4_plots.outlines("Joint shapes", designs), c4_plots.life_sweeps(result)],
    )


def optimum_report(result: Optimum) -> Report:
    title = f"Joint of longest life ({_SOURCE})"
    return Report(
        title=title,
        data=result,
        blocks=lambda: (Heading(title), *_optimum_blocks(result)),
        rows=lambda: [_scalars(result)],
        plots=lambda: [
            c4_plots.outlines("Joint of longest life", {"Solder": result}),
            c4_plots.volume_window(result),
        ],
    )


def torque_report(result: TorqueResult) -> Report:
    title = f"Torque tests ({_SOURCE})"
    return Report(
        title=title,
        data=result,
        blocks=lambda: (Heading(title), *_torque_blocks(result)),
        rows=lambda: map(_scalars, result.lots),
        plots=lambda: c4_plots.torque_plots(result),
    )


def _shape_blocks(result: ShapeResult) -> Iterator[Block]:
    yield Facts(list(_dimensions(result)))
    if paste := result.paste:
        efficiency = paste.transfer_efficiency
        yield Heading("Paste")
        yield Facts(
            [
                ("Metal, counted above", _volume(paste.metal_um3)),
                ("Area ratio", number(paste.area_ratio)),
                ("Transfer efficiency", percent(efficiency) if efficiency else "100 % (assumed)"),
            ]
        )
    yield warning_bullets(result.warnings)


def _dimensions(shape: JointShape) -> Iterator[tuple[str, str]]:
    yield "Chip pad radius", _length(shape.chip_pad_radius_um)
    yield "Land radius", _length(shape.land_radius_um)
    if shape.land_height_um:
        yield "Land height", _length(shape.land_height_um)
    yield "Height above the land", _length(shape.height_um)
    yield "Volume", _volume(shape.volume_um3)
    yield "Ball of that volume", f"{_length(shape.ball_diameter_um)} across"
    yield "Widest diameter", _length(shape.widest_diameter_um)
    yield "Sphere radius", _length(shape.sphere_radius_um)
    angles = f"{shape.chip_angle_deg:.1f} deg at the chip, {shape.land_angle_deg:.1f} at the land"
    yield "Angles outside the solder", angles


def _life_blocks(result: RelativeLife) -> Iterator[Block]:
    tested, changed = result.tested, result.changed
    cycles = f": {number(changed.cycles, 4)} cycles" if changed.cycles else ""
    yield Text(f"The changed design lasts {number(result.life_ratio)} times as long{cycles}.")
    lines = {
        "Chip pad radius, µm": "chip_pad_radius_um",
        "Land radius, µm": "land_radius_um",
        "Volume, µm³": "volume_um3",
        "Height, µm": "height_um",
        "Neutral distance, µm": "neutral_distance_um",
        "Slip, µm": "slip_um",
        "Mean shear strain": "mean_strain",
        "Cycles": "cycles",
    }
    rows = [
        [label, *(number(getattr(design, key), 4) for design in (tested, changed))]
        for label, key in lines.items()
        if getattr(tested, key) is not None
    ]
    rows.append(["Breaks at", _SIDES[tested.breaks_at], _SIDES[changed.breaks_at]])
    yield Table(["", Column("Tested"), Column("Changed")], rows)
    yield Text(
        f"With the changed design's volume, the best land radius is "
        f"{_length(result.best_land_radius_um)}: {number(result.best_land_life_ratio)} times the "
        "tested life."
    )
    yield Text(
        "The ratio holds for one solder, process and cycle, without underfill. Cycles are the "
        "same statistic as the tested life, such as the median.",
        "quiet",
    )
    yield warning_bullets(result.warnings)


def _life_rows(result: RelativeLife) -> Iterator[dict[str, Any]]:
    yield {"case": "tested", "life_ratio": 1.0} | _scalars(result.tested)
    yield {"case": "changed", "life_ratio": result.life_ratio} | _scalars(result.changed)
    for case, points in (("land_sweep", result.land_sweep), ("volume_sweep", result.volume_sweep)):
        yield from ({"case": case} | _scalars(point) for point in points)


def _optimum_blocks(result: Optimum) -> Iterator[Block]:
    facts = list(_dimensions(result))
    facts.insert(2, ("Side of a square land", _length(result.land_side_um)))
    yield Facts(facts)
    least = f"from {_volume(result.least_volume_um3)} " if result.least_volume_um3 else "up "
    advice = [
        f"Any volume {least}to {_volume(result.most_volume_um3)} keeps "
        f"{stated_percent(result.retained_life)} of the best life."
    ]
    if result.current_volume_um3:
        advice.append(
            f"It lasts {number(result.volume_gain)} times as long as with today's "
            f"{_volume(result.current_volume_um3)}."
        )
    if result.balanced_land_radius_um:
        advice.append(
            f"A land radius of {_length(result.balanced_land_radius_um)} would balance the two "
            f"interfaces; with its own best volume it lasts {number(result.balanced_land_gain)} "
            "times as long as this joint."
        )
    if result.retained_life_at_extremes:
        advice.append(
            f"It is designed for a hardening exponent of {number(result.hardening_exponent)}. "
            "Fully plastic or fully elastic solder keeps "
            f"{percent(result.retained_life_at_extremes)} of its own best life."
        )
    yield from map(Text, advice)
    yield warning_bullets(result.warnings)


def _torque_blocks(result: TorqueResult) -> Iterator[Block]:
    lots = result.lots
    columns = {
        "Twist\ndeg": [number(lot.twist_deg) for lot in lots],
        "Load on a\njoint, N": [number(lot.load_n) for lot in lots],
        "Rank": [str(lot.rank or MISSING) for lot in lots],
        "Relative\nstiffness": [number(lot.relative_stiffness, 4) for lot in lots],
        "Off the\nline, %": [
            MISSING if lot.residual is None else f"{100 * lot.residual:+z.1f}" for lot in lots
        ],
        "Chip\nMPa": [number(lot.chip_strength_mpa) for lot in lots],
        "Substrate\nMPa": [number(lot.substrate_strength_mpa) for lot in lots],
    }
    known = {title: cells for title, cells in columns.items() if set(cells) != {MISSING}}
    rows = zip((lot.name for lot in lots), *known.values(), strict=True)
    yield Table(["Lot", *map(Column, known)], list(rows))
    yield Facts(list(_torque_facts(result)))
    if result.line.names:
        yield Text(
            "Rank 1 twists furthest, and should last longest if the lots break at the same side "
            "as in cycling. A lot above the line has stiffer solder.",
            "quiet",
        )
    yield warning_bullets(result.warnings)


def _torque_facts(result: TorqueResult) -> Iterator[tuple[str, str]]:
    if result.line.names:
        error = result.hardening_standard_error
        spread = "" if error is None else f", standard error {number(error, 2)}"
        origin = _ORIGINS[result.hardening_origin]
        yield "Hardening exponent", f"{number(result.hardening_exponent)} ({origin}{spread})"
    if result.strength_coefficient_mpa:
        yield "Strength coefficient", f"{number(result.strength_coefficient_mpa)} MPa"
    if result.mean_distance_um:
        yield "Mean pad distance", _length(result.mean_distance_um)
    if result.thermal_twist_deg:
        yield "Twist equal to the cycle", f"{number(result.thermal_twist_deg)} deg"
    if result.strength_ratio:
        yield "Strength ratio", number(result.strength_ratio)
    if result.balanced_land_radius_um:
        yield "Balanced land radius", _length(result.balanced_land_radius_um)


def _length(microns: float) -> str:
    return f"{number(microns, 4)} µm ({number(microns * MICRON / MIL, 4)} mil)"


def _volume(cubic_microns: float) -> str:
    return f"{number(cubic_microns, 4)} µm³ ({number(cubic_microns * (MICRON / MIL) ** 3, 4)} mil³)"


def _scalars(result: object) -> dict[str, Any]:
    return {
        key: value for key, value in plain(result).items() if not isinstance(value, dict | list)
    }
