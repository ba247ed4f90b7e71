"""Which pads and solder volume give a flip-chip joint its longest life?"""

from collections.abc import Iterator
from dataclasses import field, replace

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.commands.c4 import assumptions as c4_assumptions
from solderrel.commands.c4 import goldmann
from solderrel.commands.c4.goldmann import Pads
from solderrel.commands.c4.joint import FlipChipJoint
from solderrel.commands.c4.shape import JointShape, shape_of, shape_warnings
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import MICRON

RETAINED_LIFE = 0.9
_CURVE_POINTS = 120
_CURVE_MARGIN = 1.6
_LEAST_HARDENING_ON_FLAT_LAND = 0.5


@frozen(kw_only=True)
class Optimum(JointShape):
    """The best joint for its pads. A gain is the factor on life that it would bring."""

    land_side_um: float
    """Of a square land."""
    retained_life: float
    least_volume_um3: float | None
    most_volume_um3: float
    current_volume_um3: float | None
    volume_gain: float | None
    balanced_land_radius_um: float | None
    """Where both pads were given: the land that would make their interfaces equally strong."""
    balanced_land_gain: float | None
    """Over the best joint on the given pads, with the volume that suits the new land."""
    strength_ratio: float | None
    hardening_exponent: float
    fatigue_exponent: float
    retained_life_at_extremes: float | None
    """Where the hardening exponent is a design value: what is left if it is at either end."""
    warnings: tuple[Notice, ...]
    curve_volumes_um3: Array = field(repr=False)
    curve_lives: Array = field(repr=False)


def optimum(
    *,
    chip_radius: float | None,
    land_radius: float | None,
    strength_ratio: float | None,
    land_height: float = 0.0,
    hardening: float | None = None,
    plastic_hardening: float | None = None,
    fatigue: float | None = None,
    retained: float = RETAINED_LIFE,
    current_volume: float | None = None,
    pitch: float | None = None,
) -> Optimum:
    """Balance the pad that is not given, then find the volume (Goldmann 1969, eqs 7 to 16)."""
    if plastic_hardening is not None:
        hardening = goldmann.design_hardening(plastic_hardening)
    exponents = c4_assumptions.exponents(hardening=hardening, fatigue=fatigue)
    hardening, fatigue = exponents.hardening, exponents.fatigue
    pads = replace(_pads(chip_radius, land_radius, strength_ratio), land_height=land_height)
    best = _best_joint(pads, hardening)
    if best is None:
        raise InputError(
            "the land is so high that no volume is an optimum",
            "Give a lower land, or a larger hardening exponent.",
        )

    def life(other: Pads, volume: Real) -> Array:
        solder = {"strength_ratio": strength_ratio or 1.0, "hardening": hardening}
        merit_ratio = goldmann.merit(other, volume=volume, **solder) / goldmann.merit(
            pads, volume=best.volume, **solder
        )
        return goldmann.life_ratio(merit_ratio=merit_ratio, hardening=hardening, fatigue=fatigue)

    balanced = None
    if chip_radius and land_radius and strength_ratio:
        balanced_pads = replace(_pads(chip_radius, None, strength_ratio), land_height=land_height)
        balanced = _best_joint(balanced_pads, hardening)
    current = None if current_volume is None else shape_of(FlipChipJoint(pads, current_volume))
    least, most = goldmann.volume_window(
        pads, retained=retained, hardening=hardening, fatigue=fatigue
    )
    shown = (least or best.volume, most, current_volume or most)
    volumes = np.geomspace(min(shown) / _CURVE_MARGIN, max(shown) * _CURVE_MARGIN, _CURVE_POINTS)
    volumes = volumes[pads.height(volumes) > 0]
    shape = shape_of(best)
    return Optimum(
        **vars(shape),
        land_side_um=2 * shape.land_radius_um,
        retained_life=retained,
        least_volume_um3=least and least / MICRON**3,
        most_volume_um3=most / MICRON**3,
        current_volume_um3=current.volume_um3 if current else None,
        volume_gain=1 / float(life(pads, current.joint.volume)) if current else None,
        balanced_land_radius_um=float(balanced.pads.land_radius) / MICRON if balanced else None,
        balanced_land_gain=float(life(balanced.pads, balanced.volume)) if balanced else None,
        strength_ratio=strength_ratio,
        hardening_exponent=hardening,
        fatigue_exponent=fatigue,
        retained_life_at_extremes=plastic_hardening
        and goldmann.retained_at_extremes(hardening=hardening, fatigue=fatigue),
        warnings=(
            *exponents.warnings,
            *(c4_assumptions.strength_ratio_warnings(strength_ratio) if strength_ratio else ()),
            *shape_warnings(shape, pitch),
            *_land_warnings(land_height, hardening),
        ),
        curve_volumes_um3=volumes / MICRON**3,
        curve_lives=life(pads, volumes),
    )


def _pads(chip: float | None, land: float | None, strength_ratio: float | None) -> Pads:
    if chip and land:
        return Pads(chip_radius=chip, land_radius=land)
    if strength_ratio and chip:
        land = chip * goldmann.balanced_radius_ratio(strength_ratio)
    elif strength_ratio and land:
        chip = land / goldmann.balanced_radius_ratio(strength_ratio)
    else:
        raise InputError(
            "the optimum needs both pads, or one pad and the strength ratio",
            'Give, for example, --chip-pad-radius "2 mil" --strength-ratio 1.59. '
            '"solderrel c4 torque" measures the ratio.',
        )
    return Pads(chip_radius=chip, land_radius=land)


def _best_joint(pads: Pads, hardening: float) -> FlipChipJoint | None:
    height = goldmann.best_height(pads, hardening)
    return None if height is None else FlipChipJoint(pads, float(pads.volume(height)))


def _land_warnings(land_height: float, hardening: float) -> Iterator[Notice]:
    if not land_height and hardening < _LEAST_HARDENING_ON_FLAT_LAND:
        yield Notice(
            "land-height",
            f"With a hardening exponent below {_LEAST_HARDENING_ON_FLAT_LAND}, the land's height "
            "moves the optimum a lot, and none was given.",
        )
