"""The options that describe a flip-chip joint, and the design objects that they make."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Annotated, Any, TypeAlias

from solderrel.cli.option_values import exact_value, flag, measured, option_named
from solderrel.commands.c4.goldmann import Pads
from solderrel.commands.c4.joint import (
    JOINT_LENGTH,
    JOINT_VOLUME,
    FlipChipJoint,
    Movement,
    Printing,
)
from solderrel.design.keys import CTE
from solderrel.design.kinds import Quantity, Size
from solderrel.errors import InputError, quote, suggest
from solderrel.physics import joint_shape
from solderrel.units import LENGTH, NUMBER, TEMPERATURE_DIFFERENCE

Values: TypeAlias = Mapping[str, Any]
"""A command's parameters by name, in SI; one that was not given is None or absent."""

PADS, SOLDER, PASTE, CYCLE, LAW = "Pads", "Solder", "Paste", "Chip and cycle", "Solder's law"
_SIDES = Size(least=JOINT_LENGTH.least, most=JOINT_LENGTH.most)
_DISTANCE = Quantity(LENGTH, 0.02, 200)
_SWING = Quantity(TEMPERATURE_DIFFERENCE, 0, 500)
HARDENING = Quantity(NUMBER, 0.05, 1)

_CHIP_PAD = {"chip_pad_radius": JOINT_LENGTH, "chip_pad_diameter": JOINT_LENGTH}
_LAND = {"land_radius": JOINT_LENGTH, "land_diameter": JOINT_LENGTH, "land_size": _SIDES}
_AMOUNT = {"volume": JOINT_VOLUME, "height": JOINT_LENGTH, "ball_diameter": JOINT_LENGTH}
_MOVEMENT = {
    "neutral_distance": _DISTANCE,
    "chip_cte": CTE,
    "substrate_cte": CTE,
    "swing": _SWING,
    "chip_swing": _SWING,
}
_CHANGEABLE = _CHIP_PAD | _LAND | _AMOUNT | _MOVEMENT

Number: TypeAlias = float | None
Sides: TypeAlias = Any


def _length(text: str, panel: str | None) -> Any:
    return measured(JOINT_LENGTH, "LENGTH", text, panel)


ChipPadRadius = Annotated[Number, _length("Radius of the pad on the chip.", PADS)]
ChipPadDiameter = Annotated[Number, _length("Or its diameter.", PADS)]
LandRadius = Annotated[Number, _length("Radius of the land on the substrate.", PADS)]
LandDiameter = Annotated[Number, _length("Or its diameter.", PADS)]
LandSize = Annotated[Sides, measured(_SIDES, "SIZE", 'Or its sides: "6 x 6 mil".', PADS)]
LandHeight = Annotated[
    Number, measured(Quantity(LENGTH, 0, 1), "LENGTH", "How far the land stands proud.", PADS)
]
Pitch = Annotated[Number, _length("Warn if joints this far apart would touch.", PADS)]
Volume = Annotated[Number, measured(JOINT_VOLUME, "VOLUME", 'Solder volume: "60 mil3".', SOLDER)]
Height = Annotated[Number, _length("Or the joint's height above the land.", SOLDER)]
BallDiameter = Annotated[Number, _length("Or the ball's diameter before reflow.", SOLDER)]
Stencil = Annotated[Number, _length("Stencil thickness, to add the paste's metal.", PASTE)]
ApertureDiameter = Annotated[Number, _length("Diameter of a round aperture.", PASTE)]
ApertureSize = Annotated[Sides, measured(_SIDES, "SIZE", "Or a rectangle's sides.", PASTE)]
Deposit = Annotated[
    Number, measured(JOINT_VOLUME, "VOLUME", "Measured paste; else the aperture's volume.", PASTE)
]
NeutralDistance = Annotated[
    Number, measured(_DISTANCE, "LENGTH", "From the chip's centre to the farthest joint.", CYCLE)
]
ChipCte = Annotated[Number, measured(CTE, "CTE", 'Expansion of the chip: "2.8 ppm/K".', CYCLE)]
SubstrateCte = Annotated[Number, measured(CTE, "CTE", "Expansion of the substrate.", CYCLE)]
Swing = Annotated[Number, measured(_SWING, "KELVIN", 'Temperature swing: "150 K".', CYCLE)]
ChipSwing = Annotated[Number, measured(_SWING, "KELVIN", "The chip's swing, if it differs.", CYCLE)]
STRENGTH_RATIO = measured(
    Quantity(NUMBER, 0.05, 20), "NUMBER", "K: strength of the chip interface over the substrate's."
)
HardeningExponent = Annotated[
    Number, measured(HARDENING, "NUMBER", "Stress goes as strain to this; else 0.58.", LAW)
]
FatigueExponent = Annotated[
    Number, measured(Quantity(NUMBER, 0.5, 4), "NUMBER", "Coffin-Manson's; else 1.9.", LAW)
]


def chip_radius(values: Values) -> float | None:
    name, value = _one_of(values, _CHIP_PAD)
    return value / 2 if name == "chip_pad_diameter" else value


def land_radius(values: Values) -> float | None:
    name, value = _one_of(values, _LAND)
    if name == "land_size":
        return float(joint_shape.land_radius(length=value[0], width=value[1]))
    return value / 2 if name == "land_diameter" else value


def joint(values: Values) -> FlipChipJoint:
    """Return the joint that the options describe. With printed paste it needs no ball."""
    chip, land = chip_radius(values), land_radius(values)
    if chip is None or land is None:
        raise _missing("land" if chip else "chip pad", _LAND if chip else _CHIP_PAD)
    pads = Pads(chip_radius=chip, land_radius=land, land_height=values.get("land_height") or 0.0)
    name, value = _one_of(values, _AMOUNT)
    printed = values.get("stencil") is not None
    if name == "height" and printed:
        raise InputError("--height already counts the paste", "Leave out one of the two.")
    if name == "height":
        return FlipChipJoint(pads, float(pads.volume(value)))
    if name == "ball_diameter":
        return FlipChipJoint(pads, float(joint_shape.ball_volume(value)))
    if value is None and not printed:
        raise _missing("amount of solder", _AMOUNT)
    return FlipChipJoint(pads, value or 0.0)


def printing(values: Values) -> Printing | None:
    name, size = _one_of(values, ("aperture_diameter", "aperture_size"))
    stencil, deposit = values["stencil"], values["deposit"]
    if not (name or stencil or deposit):
        return None
    if not (name and stencil):
        raise InputError(
            "paste needs a stencil and an aperture",
            "Give --stencil, and --aperture-diameter or --aperture-size.",
        )
    if name == "aperture_diameter":
        area, perimeter = math.pi * size**2 / 4, math.pi * size
    else:
        area, perimeter = math.prod(size), 2 * sum(size)
    return Printing(area=area, perimeter=perimeter, stencil=stencil, deposit=deposit)


def movement(values: Values) -> Movement:
    needed = ("chip_cte", "substrate_cte", "swing")
    missing = [name for name in needed if values.get(name) is None]
    if missing and any(values.get(name) is not None for name in (*needed, "chip_swing")):
        raise InputError("the cycle is half stated", f"Add {' and '.join(map(flag, missing))}.")
    return Movement(**{field.name: values.get(field.name) for field in fields(Movement)})


def changed(values: Values, changes: Sequence[str]) -> Values:
    """Return the options with each ``NAME=VALUE`` in place of what said the same before."""
    with option_named("--change"):
        pairs = [_change(text) for text in changes]
        new = dict(pairs)
        if len(new) < len(pairs):
            raise InputError("changes one thing twice", "Give each name once.")
        for name in new.keys() & _MOVEMENT.keys():
            before = "swing" if name == "chip_swing" else name
            if values[before] is None:
                raise InputError(f"the tested design has no {flag(before)}", "Give that too.")
    groups = (group for group in (_CHIP_PAD, _LAND, _AMOUNT) if group.keys() & new.keys())
    return {**values, **{name: None for group in groups for name in group}, **new}


def _change(text: str) -> tuple[str, Any]:
    words, equals, value = text.partition("=")
    name = words.strip().lower().lstrip("-").replace("-", "_")
    if not equals:
        raise InputError(f"{quote(text)} is no change", 'Write it like "volume=90 mil3".')
    if name not in _CHANGEABLE:
        names = [each.replace("_", "-") for each in _CHANGEABLE]
        raise InputError(f"{quote(words)} cannot be changed", suggest(words, names))
    return name, exact_value(value, _CHANGEABLE[name])


def _one_of(values: Values, names: Mapping[str, Any] | Sequence[str]) -> tuple[str, Any]:
    given = [name for name in names if values.get(name) is not None]
    if len(given) > 1:
        raise InputError(f"{' and '.join(map(flag, given))} say the same thing", "Give one.")
    return (given[0], values[given[0]]) if given else ("", None)


def _missing(what: str, names: Mapping[str, Any]) -> InputError:
    return InputError(f"the {what} is not given", f"Add {' or '.join(map(flag, names))}.")
