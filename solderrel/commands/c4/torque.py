"""What do torque tests say about the solder, the lots and the two interfaces?"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import field, replace
from statistics import fmean

import numpy as np

from solderrel.arrays import Array
from solderrel.commands.c4 import assumptions as c4_assumptions
from solderrel.commands.c4 import goldmann, torque_test
from solderrel.commands.c4.goldmann import Pads
from solderrel.commands.c4.joint import TorqueLot
from solderrel.errors import InputError, quote
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.stats.regression import LeastSquares
from solderrel.units import MICRON, MPA

LEAST_LOTS_TO_FIT = 3
_MIXED_FRACTURES = (0.1, 0.9)
_LEAST_LOG_SPAN = 1e-6
_BALANCE_SLACK = 1e-9


@frozen(kw_only=True)
class LotResult:
    name: str
    twist_deg: float | None
    load_n: float
    rank: int | None
    """By twist: 1 is expected to last longest."""
    mean_strain: float | None
    mean_stress_mpa: float | None
    relative_stiffness: float | None
    """Of the solder, over that of the first lot with a twist."""
    residual: float | None
    """Measured load over the line's, less 1: positive is stiffer solder."""
    chip_strength_mpa: float | None
    substrate_strength_mpa: float | None


@frozen(kw_only=True)
class TorqueResult:
    hardening_exponent: float
    hardening_origin: str
    """``user``, ``derived`` (fitted) or ``default``."""
    hardening_standard_error: float | None
    strength_coefficient_mpa: float | None
    """A in ``stress = A * strain**exponent``; known where the lots have dimensions."""
    mean_distance_um: float | None
    """From the pad positions, if they were given."""
    thermal_twist_deg: float | None
    chip_strength_mpa: float | None
    substrate_strength_mpa: float | None
    strength_ratio: float | None
    balanced_land_radius_um: float | None
    """Known where the lots share one chip pad."""
    lots: tuple[LotResult, ...]
    warnings: tuple[Notice, ...]
    line: "TorqueCurve" = field(repr=False)


@frozen
class TorqueCurve:
    """The twisted lots as points of eq 4, or as twist [rad] and load [N] without dimensions."""

    names: tuple[str, ...]
    strains: Array
    stresses: Array
    has_dimensions: bool

    def coefficient(self, hardening: float) -> float:
        return float(np.exp(np.mean(np.log(self.stresses / self.strains**hardening))))


def reduce_torque_tests(
    lots: Sequence[TorqueLot],
    *,
    pad_distances: Array | None = None,
    hardening: float | None = None,
    thermal_mismatch: float | None = None,
) -> TorqueResult:
    """Fit the solder's law, rank the lots and find K (Goldmann 1969, eqs 3, 4 and 9).

    ``pad_distances`` [m] are from the neutral point, and hold for every lot.
    """
    warnings: list[Notice] = []
    origin, error = "user", None
    if hardening is None:
        # The pads' weighting scales every lot alike, so it cannot move the slope.
        hardening = c4_assumptions.FRACTURE_HARDENING
        slope, error = _slope(_line(_completed(lots, pad_distances, hardening)), warnings)
        hardening, origin = (hardening, "default") if slope is None else (slope, "derived")
    lots = _completed(lots, pad_distances, hardening)
    line = _line(lots)
    if line.names and origin == "default":
        warnings.append(c4_assumptions.assumed_solder(f"the hardening exponent {hardening}"))
    if len(line.names) > 1 and not line.has_dimensions:
        warnings.append(
            Notice("alike-lots", "Some dimensions are missing, so all lots are taken as alike.")
        )
    results = tuple(_lot_result(lot, lots, line, hardening) for lot in lots)
    chip = _mean([result.chip_strength_mpa for result in results])
    substrate = _mean([result.substrate_strength_mpa for result in results])
    ratio = _strength_ratio(lots, chip, substrate, warnings)
    chip_radius, *other_radii = {lot.chip_pad_radius for lot in lots} - {None} or {None}
    balanced = None
    if ratio and chip_radius and not other_radii:
        balanced = chip_radius * goldmann.balanced_radius_ratio(ratio) / MICRON
    distance = None if pad_distances is None else lots[0].mean_distance
    return TorqueResult(
        hardening_exponent=hardening,
        hardening_origin=origin,
        hardening_standard_error=error,
        strength_coefficient_mpa=line.coefficient(hardening) / MPA if line.has_dimensions else None,
        mean_distance_um=distance and distance / MICRON,
        thermal_twist_deg=thermal_mismatch and math.degrees(thermal_mismatch),
        chip_strength_mpa=chip,
        substrate_strength_mpa=substrate,
        strength_ratio=ratio,
        balanced_land_radius_um=balanced,
        lots=results,
        warnings=(*warnings, *_mixed_fracture_warnings(lots)),
        line=line,
    )


def _completed(
    lots: Sequence[TorqueLot], pad_distances: Array | None, hardening: float
) -> list[TorqueLot]:
    """Return the lots with the pads' distance, and with a load in place of a moment."""
    if pad_distances is not None:
        if any(lot.mean_distance or lot.joints for lot in lots):
            raise InputError(
                "the lots give joints or mean_distance, and so do the pad positions",
                "Leave out those columns, or --pads.",
            )
        distance = torque_test.effective_distance(pad_distances, hardening)
        lots = [replace(lot, mean_distance=distance, joints=len(pad_distances)) for lot in lots]
    return [replace(lot, load=_load(lot)) for lot in lots]


def _load(lot: TorqueLot) -> float:
    if lot.load:
        return lot.load
    if lot.moment and lot.joints and lot.mean_distance:
        return lot.moment / (lot.joints * lot.mean_distance)
    raise InputError(
        f"lot {quote(lot.name)} has no load, and none follows from a moment",
        "Give its load, or its moment with --pads or the columns joints and mean_distance.",
    )


def _strain_and_stress(lot: TorqueLot) -> tuple[float, float] | None:
    if not (
        lot.twist and lot.mean_distance and lot.chip_pad_radius and lot.land_radius and lot.volume
    ):
        return None
    height = Pads(chip_radius=lot.chip_pad_radius, land_radius=lot.land_radius).height(lot.volume)
    return (
        float(torque_test.mean_strain(twist=lot.twist, distance=lot.mean_distance, height=height)),
        float(torque_test.mean_stress(load=_load(lot), height=height, volume=lot.volume)),
    )


def _line(lots: Sequence[TorqueLot]) -> TorqueCurve:
    twisted = [lot for lot in lots if lot.twist]
    scaled = [_strain_and_stress(lot) for lot in twisted]
    has_dimensions = bool(scaled) and all(scaled)
    points = scaled if has_dimensions else [(lot.twist, lot.load) for lot in twisted]
    strains, stresses = np.array(points, float).reshape(-1, 2).T
    return TorqueCurve(tuple(lot.name for lot in twisted), strains, stresses, has_dimensions)


def _slope(line: TorqueCurve, warnings: list[Notice]) -> tuple[float | None, float | None]:
    """Return the fitted exponent and its standard error, unless the lots cannot give one."""
    if len(line.names) < LEAST_LOTS_TO_FIT or np.ptp(np.log(line.strains)) < _LEAST_LOG_SPAN:
        return None, None
    fit = LeastSquares(np.vander(np.log(line.strains), 2), np.log(line.stresses))
    slope, error = float(fit.coefficients[0]), float(fit.standard_errors[0])
    if not error < slope <= 1:
        warnings.append(
            Notice(
                "no-fit",
                f"The lots' slope, {slope:.2f} ± {error:.2f}, sets no hardening exponent between "
                "0 and 1: their solders differ, or they scatter too much.",
            )
        )
        return None, None
    return slope, error


def _lot_result(
    lot: TorqueLot, lots: Sequence[TorqueLot], line: TorqueCurve, hardening: float
) -> LotResult:
    rank = stiffness = residual = None
    if lot.twist:
        rank = 1 + sum((other.twist or 0) > lot.twist for other in lots)
        stiffnesses = line.stresses / line.strains**hardening
        own = float(stiffnesses[line.names.index(lot.name)])
        stiffness, residual = own / float(stiffnesses[0]), own / line.coefficient(hardening) - 1
    strain, stress = _strain_and_stress(lot) or (None, None)
    at_chip, at_substrate = _sides(lot)

    def strength(radius: float | None) -> float | None:
        return (
            radius and float(torque_test.interface_strength(load=_load(lot), radius=radius)) / MPA
        )

    return LotResult(
        name=lot.name,
        twist_deg=lot.twist and math.degrees(lot.twist),
        load_n=_load(lot),
        rank=rank,
        mean_strain=strain,
        mean_stress_mpa=stress and stress / MPA,
        relative_stiffness=stiffness,
        residual=residual,
        chip_strength_mpa=strength(lot.chip_pad_radius) if at_chip else None,
        substrate_strength_mpa=strength(lot.land_radius) if at_substrate else None,
    )


def _sides(lot: TorqueLot) -> tuple[bool, bool]:
    """Say whether a lot measures the chip's side, and the substrate's. An even split does both."""
    if lot.chip_fractures is None:
        return False, False
    return lot.chip_fractures >= 0.5, lot.chip_fractures <= 0.5


def _mean(values: Sequence[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None


def _strength_ratio(
    lots: Sequence[TorqueLot], chip: float | None, substrate: float | None, warnings: list[Notice]
) -> float | None:
    if not (chip and substrate):
        if any(lot.chip_fractures is not None for lot in lots):
            warnings.append(
                Notice(
                    "no-strength-ratio",
                    "The strength ratio needs a lot that broke at the chip and one that broke at "
                    "the substrate, each with its pad radii.",
                )
            )
        return None
    balanced = goldmann.balanced_radius_ratio(chip / substrate)
    for lot in lots:
        at_chip, at_substrate = _sides(lot)
        if lot.land_radius and lot.chip_pad_radius and at_chip != at_substrate:
            excess = lot.land_radius / lot.chip_pad_radius / balanced - 1
            if (-excess if at_chip else excess) > _BALANCE_SLACK:
                warnings.append(
                    Notice(
                        "no-strength-ratio",
                        f"Lot {quote(lot.name)} broke at the side that these strengths make the "
                        "stronger, so they give no ratio. Test lands further apart in size.",
                    )
                )
                return None
    warnings.extend(c4_assumptions.strength_ratio_warnings(chip / substrate))
    return chip / substrate


def _mixed_fracture_warnings(lots: Sequence[TorqueLot]) -> Iterator[Notice]:
    low, high = _MIXED_FRACTURES
    for lot in lots:
        if lot.chip_fractures is not None and low < lot.chip_fractures < high:
            yield Notice(
                "mixed-fractures",
                f"Lot {quote(lot.name)} broke at both sides, so its load understates the "
                "strength of either.",
            )
