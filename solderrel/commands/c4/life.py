"""How long does a flip-chip joint last, relative to one that was tested?"""

import math
from collections.abc import Iterator

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.commands.c4 import goldmann
from solderrel.commands.c4.assumptions import Exponents, strength_ratio_warnings
from solderrel.commands.c4.goldmann import Pads
from solderrel.commands.c4.joint import FlipChipJoint, Movement
from solderrel.commands.c4.shape import JointShape, shape_of, shape_warnings
from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.physics.engelmaier import free_mismatch
from solderrel.units import MICRON

_EVEN_SPLIT = 0.005
"""Radii this close to balance, as when typed to three digits, break at both sides."""
_SWEEP_POINTS = 81
_LAND_SPAN = 2.0
_VOLUME_SPAN = 5.0


@frozen(kw_only=True)
class JointLife(JointShape):
    """``breaks_at`` is ``chip``, ``substrate`` or ``both``."""

    breaks_at: str
    neutral_distance_um: float | None
    slip_um: float | None
    mean_strain: float | None
    cycles: float | None


@frozen
class SweepPoint:
    land_radius_um: float
    volume_um3: float
    life_ratio: float


@frozen(kw_only=True)
class RelativeLife:
    """Every ratio is to the tested design; each sweep varies one input of the changed one."""

    life_ratio: float
    tested: JointLife
    changed: JointLife
    best_land_radius_um: float
    best_land_life_ratio: float
    strength_ratio: float
    hardening_exponent: float
    crack_hardening_exponent: float
    fatigue_exponent: float
    land_sweep: tuple[SweepPoint, ...]
    volume_sweep: tuple[SweepPoint, ...]
    warnings: tuple[Notice, ...]


def relative_life(
    *,
    tested: FlipChipJoint,
    changed: FlipChipJoint,
    tested_movement: Movement,
    changed_movement: Movement,
    strength_ratio: float,
    exponents: Exponents,
    crack_hardening: float | None = None,
    cycles: float | None = None,
) -> RelativeLife:
    """Compare two designs of one solder and process (Goldmann 1969, eq 2)."""
    if crack_hardening is not None and crack_hardening < exponents.hardening:
        raise InputError(
            "the hardening exponent at the crack is below that of the bulk solder",
            "Give one at least as large, or leave it out.",
        )
    solder = {"strength_ratio": strength_ratio, "hardening": exponents.hardening}
    tested_merit = goldmann.merit(tested.pads, volume=tested.volume, **solder)
    slip_ratio = _slip(changed_movement) / _slip(tested_movement)
    chip_radius, land_radius = float(changed.pads.chip_radius), float(changed.pads.land_radius)

    def ratio(land: Real, volume: Real) -> Array:
        pads = Pads(chip_radius=chip_radius, land_radius=land)
        return goldmann.life_ratio(
            merit_ratio=goldmann.merit(pads, volume=volume, **solder) / tested_merit,
            slip_ratio=slip_ratio,
            hardening=exponents.hardening,
            fatigue=exponents.fatigue,
            crack_hardening=crack_hardening,
        )

    def sweep(lands: Real, volumes: Real) -> tuple[SweepPoint, ...]:
        columns = np.broadcast_arrays(lands / MICRON, volumes / MICRON**3, ratio(lands, volumes))
        return tuple(SweepPoint(*point) for point in np.transpose(columns).tolist())

    life_ratio = float(ratio(land_radius, changed.volume))
    best_land = goldmann.best_land_radius(chip_radius=chip_radius, volume=changed.volume, **solder)
    before = _design(tested, tested_movement, strength_ratio, cycles)
    after = _design(changed, changed_movement, strength_ratio, cycles and cycles * life_ratio)
    return RelativeLife(
        life_ratio=life_ratio,
        tested=before,
        changed=after,
        best_land_radius_um=best_land / MICRON,
        best_land_life_ratio=float(ratio(best_land, changed.volume)),
        strength_ratio=strength_ratio,
        hardening_exponent=exponents.hardening,
        crack_hardening_exponent=crack_hardening or exponents.hardening,
        fatigue_exponent=exponents.fatigue,
        land_sweep=sweep(_around((land_radius, best_land), _LAND_SPAN), changed.volume),
        volume_sweep=sweep(land_radius, _around((changed.volume,), _VOLUME_SPAN)),
        warnings=(
            *exponents.warnings,
            *strength_ratio_warnings(strength_ratio),
            *_design_warnings(before, after),
            *_cycle_warnings(tested_movement, changed_movement),
        ),
    )


def thermal_mismatch(movement: Movement) -> float | None:
    """Return the difference in free strain over a cycle, if what it needs is known."""
    if movement.chip_cte is None or movement.substrate_cte is None or movement.swing is None:
        return None
    mismatch = free_mismatch(
        board_cte=movement.substrate_cte,
        board_swing=movement.swing,
        part_cte=movement.chip_cte,
        part_swing=movement.swing if movement.chip_swing is None else movement.chip_swing,
    )
    if mismatch <= 1e-9 * abs(movement.substrate_cte * movement.swing):
        raise InputError(
            "chip and substrate expand alike, and this method sees no other cause of fatigue",
            "Check both expansion coefficients and the swing.",
        )
    return float(mismatch)


def _slip(movement: Movement) -> float:
    """An unknown factor is the same in both designs, and cancels in their ratio."""
    return (movement.neutral_distance or 1.0) * (thermal_mismatch(movement) or 1.0)


def _design(
    joint: FlipChipJoint, movement: Movement, strength_ratio: float, cycles: float | None
) -> JointLife:
    shape = shape_of(joint)
    balanced = shape.chip_pad_radius_um * goldmann.balanced_radius_ratio(strength_ratio)
    weaker = "chip" if shape.land_radius_um > balanced else "substrate"
    even = math.isclose(shape.land_radius_um, balanced, rel_tol=_EVEN_SPLIT)
    distance = movement.neutral_distance
    slip = _slip(movement) if distance and thermal_mismatch(movement) else None
    return JointLife(
        **vars(shape),
        breaks_at="both" if even else weaker,
        neutral_distance_um=distance and distance / MICRON,
        slip_um=slip and slip / MICRON,
        mean_strain=slip and slip / joint.height,
        cycles=cycles,
    )


def _around(values: tuple[float, ...], span: float) -> Array:
    """Return a sweep that passes through some values, so that it keeps the peak's corner."""
    steps = np.geomspace(min(values) / span, max(values) * span, _SWEEP_POINTS - 1)
    return np.union1d(steps, values)


def _design_warnings(tested: JointLife, changed: JointLife) -> Iterator[Notice]:
    designs = {"Tested": tested} | ({} if changed.joint == tested.joint else {"Changed": changed})
    for name, design in designs.items():
        for warning in shape_warnings(design):
            yield Notice(warning.code, f"{name} design: {warning.message}")


def _cycle_warnings(tested: Movement, changed: Movement) -> Iterator[Notice]:
    if (tested.swing, tested.chip_swing) != (changed.swing, changed.chip_swing):
        yield Notice(
            "changed-cycle",
            "The ratio counts the change of slip alone, not that of creep with temperature and "
            'dwell. Carry a life to another cycle with "solderrel accel" instead.',
        )
