"""``solderrel c4``"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from solderrel.cli.option_values import measured
from solderrel.cli.output import FormatOption, OutputOption, PlotOption, emit
from solderrel.cli.sheet_option import with_sheet_option
from solderrel.commands.c4 import options
from solderrel.commands.c4 import view as views
from solderrel.commands.c4.assumptions import exponents
from solderrel.commands.c4.joint import JOINT_VOLUME
from solderrel.commands.c4.life import relative_life, thermal_mismatch
from solderrel.commands.c4.optimum import RETAINED_LIFE, optimum
from solderrel.commands.c4.options import HARDENING, LAW, SOLDER, Number
from solderrel.commands.c4.shape import reflow
from solderrel.commands.c4.torque import reduce_torque_tests
from solderrel.commands.c4.torque_file import read_pad_distances, read_torque_lots
from solderrel.design.kinds import Quantity
from solderrel.errors import InputError, located
from solderrel.units import FRACTION, NUMBER

command = typer.Typer(
    no_args_is_help=True, help="Shape, relative life and optimum of a flip-chip joint."
)


@command.command("shape")
def shape_command(
    context: typer.Context,
    chip_pad_radius: options.ChipPadRadius = None,
    chip_pad_diameter: options.ChipPadDiameter = None,
    land_radius: options.LandRadius = None,
    land_diameter: options.LandDiameter = None,
    land_size: options.LandSize = None,
    land_height: options.LandHeight = None,
    pitch: options.Pitch = None,
    volume: options.Volume = None,
    height: options.Height = None,
    ball_diameter: options.BallDiameter = None,
    stencil: options.Stencil = None,
    aperture_diameter: options.ApertureDiameter = None,
    aperture_size: options.ApertureSize = None,
    deposit: options.Deposit = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Height, width and contact angles of a joint, from its two pads and its solder."""
    printing = options.printing(context.params)
    result = reflow(options.joint(context.params), printing=printing, pitch=pitch)
    emit(views.shape_report(result), output_format, output, plot)


@command.command("life")
def life_command(
    context: typer.Context,
    strength_ratio: Annotated[float, options.STRENGTH_RATIO],
    change: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME=VALUE",
            help='What differs in the new design, by its option\'s name: "volume=90 mil3". '
            "May be repeated.",
        ),
    ] = None,
    cycles: Annotated[
        Number, measured(Quantity(NUMBER, 1, 1e9), "N", "The tested design's life, such as N50.")
    ] = None,
    chip_pad_radius: options.ChipPadRadius = None,
    chip_pad_diameter: options.ChipPadDiameter = None,
    land_radius: options.LandRadius = None,
    land_diameter: options.LandDiameter = None,
    land_size: options.LandSize = None,
    volume: options.Volume = None,
    height: options.Height = None,
    ball_diameter: options.BallDiameter = None,
    neutral_distance: options.NeutralDistance = None,
    chip_cte: options.ChipCte = None,
    substrate_cte: options.SubstrateCte = None,
    swing: options.Swing = None,
    chip_swing: options.ChipSwing = None,
    hardening_exponent: options.HardeningExponent = None,
    crack_hardening_exponent: Annotated[
        Number, measured(HARDENING, "NUMBER", "That of more brittle solder at the crack.", LAW)
    ] = None,
    fatigue_exponent: options.FatigueExponent = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Life of a changed design relative to a tested one, and the side that breaks.

    The options describe the tested design; each --change alters one of them.
    """
    before = context.params
    after = options.changed(before, change or ())
    result = relative_life(
        tested=options.joint(before),
        changed=options.joint(after),
        tested_movement=options.movement(before),
        changed_movement=options.movement(after),
        strength_ratio=strength_ratio,
        exponents=exponents(hardening=hardening_exponent, fatigue=fatigue_exponent),
        crack_hardening=crack_hardening_exponent,
        cycles=cycles,
    )
    emit(views.life_report(result), output_format, output, plot)


@command.command("optimum")
def optimum_command(
    context: typer.Context,
    strength_ratio: Annotated[Number, options.STRENGTH_RATIO] = None,
    chip_pad_radius: options.ChipPadRadius = None,
    chip_pad_diameter: options.ChipPadDiameter = None,
    land_radius: options.LandRadius = None,
    land_diameter: options.LandDiameter = None,
    land_size: options.LandSize = None,
    land_height: options.LandHeight = None,
    pitch: options.Pitch = None,
    volume: Annotated[
        Number, measured(JOINT_VOLUME, "VOLUME", "Today's volume, to show the gain.", SOLDER)
    ] = None,
    retained_life: Annotated[
        Number,
        measured(
            Quantity(FRACTION, 10, 99.9),
            "PERCENT",
            "The share of the best life that the volume window keeps; else 90 %.",
            SOLDER,
        ),
    ] = None,
    hardening_exponent: options.HardeningExponent = None,
    plastic_hardening_exponent: Annotated[
        Number,
        measured(
            Quantity(NUMBER, 0.1, 1), "NUMBER", "Or design for any exponent from this to 1.", LAW
        ),
    ] = None,
    fatigue_exponent: options.FatigueExponent = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """The land, height and volume of longest life, and how far the volume may stray.

    Give one pad and the strength ratio to size the other, or give both pads.
    """
    if hardening_exponent and plastic_hardening_exponent:
        raise InputError(
            "--plastic-hardening-exponent sets the hardening exponent",
            "Leave out it or --hardening-exponent.",
        )
    result = optimum(
        chip_radius=options.chip_radius(context.params),
        land_radius=options.land_radius(context.params),
        strength_ratio=strength_ratio,
        land_height=land_height or 0.0,
        hardening=hardening_exponent,
        plastic_hardening=plastic_hardening_exponent,
        fatigue=fatigue_exponent,
        retained=retained_life or RETAINED_LIFE,
        current_volume=volume,
        pitch=pitch,
    )
    emit(views.optimum_report(result), output_format, output, plot)


@command.command("torque")
@with_sheet_option
def torque_command(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A table with a row for each lot.")],
    pads: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A table of each pad's x and y.")
    ] = None,
    hardening_exponent: Annotated[
        Number, measured(HARDENING, "NUMBER", "Take it as known; else it is fitted, or 0.35.")
    ] = None,
    chip_cte: options.ChipCte = None,
    substrate_cte: options.SubstrateCte = None,
    swing: options.Swing = None,
    output_format: FormatOption = None,
    output: OutputOption = None,
    plot: PlotOption = None,
) -> None:
    """Reduce torque tests: rank the lots, fit the solder's law, find the strength ratio.

    Columns, each with its unit in brackets: lot; load (on one joint) or moment; and as known
    twist, chip_pad_radius, land_radius, volume, mean_distance, joints, chip_fractures.
    """
    mismatch = thermal_mismatch(options.movement(context.params))
    lots, unread = read_torque_lots(file)
    distances, unread_of_pads = read_pad_distances(pads) if pads else (None, ())
    with located(file=file):
        result = reduce_torque_tests(
            lots, pad_distances=distances, hardening=hardening_exponent, thermal_mismatch=mismatch
        )
    result = replace(result, warnings=(*unread, *unread_of_pads, *result.warnings))
    emit(views.torque_report(result), output_format, output, plot)
