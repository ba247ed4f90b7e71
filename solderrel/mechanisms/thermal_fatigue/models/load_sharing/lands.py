"""What the strip misses in a joint on a flat land, as a factor on life fitted to finite elements.

The strip knows one joint height, and nothing across a land's width. The factor is a product of
powers of a part's measures. It is 1 for a usual part of each family, so it moves ratios of life
and no level.
"""

import tomllib
from collections.abc import Callable, Mapping
from functools import cache, partial
from pathlib import Path

import numpy as np

from solderrel.arrays import Array, Mask, Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.board import has_rigid_board
from solderrel.catalog.rules.joints import standoff
from solderrel.catalog.rules.outline import half_diagonal
from solderrel.catalog.rules.typical import has_tab, has_typical
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.geometry import Body, JointSize, Strip
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.solder import SolderProperties
from solderrel.units import GPA, MM, PPM

FILE = Path(__file__).with_name("lands.toml")
_MOST_GAIN, _MOST_MOULDED_GAIN = 3.0, 2.0
"""Assumed. The energy of a nearly elastic joint, as under a moulded body, can fall tenfold. The
measured lives of moulded ball arrays rise far less than their energy falls."""
_UNLIKE = 1.5
"""A measure this many times beyond the simulated ones is not checked by them."""
_LEAST_CLEARANCE = 0.1
_CHIP_MODULI = (120 * GPA, 320 * GPA)


@frozen
class LandGeometry:
    """Parts, and the geometry that the strip gives them."""

    parts: PartBatch
    joint: JointSize
    body: Body
    strip: Strip

    @property
    def group(self) -> str:
        """Their family, with the QFNs parted by what they are soldered on."""
        if self.parts.family == "lga" and not self.body.has_die:
            return "solid-lga"
        if self.parts.family != "qfn":
            return self.parts.family
        if has_tab(self.parts):
            return "tab" if self.body.has_die else "solid-tab"
        return "qfn" if np.ndim(self.strip.can_fail) else "qfn-without-pad"


@frozen
class Power:
    """Beyond the simulated parts, a measure counts as the nearest of them."""

    exponent: float
    least: float
    most: float


@frozen
class Correction:
    scale: float
    tin_lead_power: float
    """Of the whole factor. Tin-lead creeps at any stress, so its energy follows a design less."""
    powers: Mapping[str, Power]
    """By the name of the measure."""


@frozen
class LandFactor:
    is_applied: bool
    on_life: Array
    """By case."""
    is_checked: Mask
    """Where finite elements were run on parts and boards like these."""


@cache
def shipped_corrections() -> dict[str, Correction]:
    """Return the corrections, by `Shape.group`."""
    groups = tomllib.loads(FILE.read_text(encoding="utf-8"))
    return {
        group: Correction(
            table.pop("scale"),
            table.pop("tin_lead_power"),
            {name: Power(**each) for name, each in table.items()},
        )
        for group, table in groups.items()
    }


def land_factor(shape: LandGeometry, solder: SolderProperties) -> LandFactor:
    """Return the factor on life. It is 1 for balls, leads and lands that have no correction."""
    correction = shipped_corrections().get(shape.group)
    if correction is None:
        return LandFactor(False, np.ones((1, 1)), np.zeros((1, 1), bool))
    factor, is_checked = np.full((1, 1), correction.scale), ~has_rigid_board(shape.parts)
    for name, term in correction.powers.items():
        measure = MEASURES[name](shape)
        factor = factor * np.clip(measure, term.least, term.most) ** term.exponent
        is_near = (measure > term.least / _UNLIKE) & (measure < term.most * _UNLIKE)
        is_checked = is_checked & is_near
    power = 1.0 if solder.has_sac_creep else correction.tin_lead_power
    # An LGA's powers follow its energy only to within a factor of 2.
    is_checked = is_checked & (shape.parts.family != "lga")
    return LandFactor(True, np.minimum(factor**power, most_gain(shape)), is_checked)


def most_gain(shape: LandGeometry) -> float:
    """Return the largest factor on life."""
    return _MOST_MOULDED_GAIN if shape.parts.family in ("qfn", "lga") else _MOST_GAIN


def _bending_thickness(shape: LandGeometry) -> Real:
    """Return the board's thickness. Between mirrored parts it cannot bend, however thin it is."""
    return np.inf if shape.parts.switched_on("mirrored") else shape.parts.number("board.thickness")


def _crack_over_land(shape: LandGeometry) -> Array:
    """Return the way of a crack, under the land and through a straight fillet, over the land."""
    number = shape.parts.number
    height = np.minimum(number("fillet.height"), shape.body.inner.thickness)
    throat = np.sqrt(2) / (1 / height + 1 / number("fillet.length"))
    return 1 + throat / number("joint.length")


def _crack_by_stiffness(shape: LandGeometry) -> Array:
    """Return that way as it counts for a chip: a fillet relieves a stiff body more than a soft."""
    softest, stiffest = _CHIP_MODULI
    stiffness = np.clip(shape.body.inner.modulus, softest, stiffest) / stiffest
    return _crack_over_land(shape) ** stiffness


def _clear_of_die(shape: LandGeometry) -> Array:
    """Return the share of the neutral distance that lies outside the die."""
    return np.maximum(1 - shape.body.die_distance / shape.strip.end, _LEAST_CLEARANCE)


def _discrete(shape: LandGeometry) -> float:
    """Return 2 for a diode or a power part, whose frame and mould differ from a QFN's, else 1."""
    return 2.0 if has_typical(shape.parts, "die") else 1.0


def _over_body(key: str, shape: LandGeometry) -> Array:
    return half_diagonal(shape.parts, key) / half_diagonal(shape.parts, "body")


MEASURES: dict[str, Callable[[LandGeometry], Real]] = {
    "standoff_mm": lambda shape: standoff(shape.parts) / MM,
    "distance_mm": lambda shape: shape.strip.end / MM,
    "joints": lambda shape: shape.parts.number("joints"),
    "land_length_mm": lambda shape: shape.parts.number("joint.length") / MM,
    "land_over_distance": lambda shape: shape.parts.number("joint.length") / shape.strip.end,
    "fillet_length_mm": lambda shape: shape.parts.number("fillet.length") / MM,
    "land_area_mm2": lambda shape: shape.joint.area / MM**2,
    "crack_over_land": _crack_over_land,
    "crack_by_stiffness": _crack_by_stiffness,
    "thickness_mm": lambda shape: shape.body.inner.thickness / MM,
    "modulus_gpa": lambda shape: shape.body.inner.modulus / GPA,
    "cte_ppm_per_k": lambda shape: shape.body.inner.mean_cte / PPM,
    "discrete": _discrete,
    "sides": lambda shape: shape.parts.number("sides"),
    "die_thickness_mm": lambda shape: shape.body.die_thickness / MM,
    "frame_thickness_mm": lambda shape: shape.body.bottom_thickness / MM,
    "clear_of_die": _clear_of_die,
    "die_over_body": partial(_over_body, "die"),
    "pad_over_body": partial(_over_body, "exposed_pad_size"),
    "board_thickness_mm": lambda shape: _bending_thickness(shape) / MM,
    "board_modulus_gpa": lambda shape: shape.parts.number("board.modulus") / GPA,
    "board_cte_ppm_per_k": lambda shape: shape.parts.number("board.cte") / PPM,
}
