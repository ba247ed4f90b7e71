"""The strains that ``load-sharing`` finds in a part's worst joint. Its numbers are assumed."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from solderrel.arrays import Array, Real
from solderrel.catalog.batch import PartBatch
from solderrel.catalog.rules.board import has_metal_core, has_rigid_board
from solderrel.catalog.rules.service import underfill_layer
from solderrel.engine.cycles import Cycles
from solderrel.frozen import frozen
from solderrel.mechanisms.thermal_fatigue.models.load_sharing import strip as strip_mechanics
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.geometry import (
    Body,
    JointSize,
    Strip,
    body_of,
    is_underfilled,
    joint_of,
    strip_of,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.lands import (
    LandFactor,
    LandGeometry,
    land_factor,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.solder import (
    SolderProperties,
    solder_of,
)
from solderrel.mechanisms.thermal_fatigue.models.load_sharing.strip import (
    PAD_ON_HALF_SPACE,
    YOUNG_PER_SHEAR,
    Cubic,
)
from solderrel.physics.engelmaier import free_mismatch
from solderrel.physics.layer_stack import EquivalentPlate, Layer
from solderrel.units import GPA, MM, MPA, PPM

_SHORTEST_DWELL = 0.1
_UNDERFILL_REACH = 100 * MM
"""The neutral distance at which an underfill keeps half the hold of a perfect elastic bond. It
relaxes when hot and comes off at the corners, the more so under a large part."""
_LEAST_MISMATCH = 2 * PPM
"""No board matches a part in both directions, and no underfill matches solder both hot and cold."""
_SHEARED_DEPTH = 1.6 * MM
_SECANT_MODULUS = 200 * MPA
"""With which solder takes its share of a free strain from a lead, an underfill or warpage."""
_METAL_CORE_DIELECTRIC = 0.1 * MM / (2 * GPA)
"""Its thickness over its shear modulus."""


@frozen
class Strains:
    """Ranges over a cycle, by case and cycle, and what they came from."""

    joint: JointSize
    body: Body
    strip: Strip
    face_ctes: tuple[Array, Array]
    """Under the die, and outside it."""
    free_slip: Array
    compliance: Array
    """Both at the farthest joint, as `strip_mechanics.shared_stress` takes them."""
    joint_compliance: Real
    solder: SolderProperties
    flow: Array
    stress: Array
    shared: Array
    local: Array
    free: Array
    land: LandFactor
    underfill_axial: Array | None = None


@frozen
class Mounted:
    """A part on its board: all that is the same in any cycle."""

    parts: PartBatch
    alloy: SolderProperties
    joint: JointSize
    body: Body
    strip: Strip

    @classmethod
    def of(cls, parts: PartBatch, die_lag: Real) -> "Mounted":
        alloy = solder_of(parts)
        joint = joint_of(parts)
        body = body_of(parts, joint, die_lag)
        return cls(parts, alloy, joint, body, strip_of(parts, joint, body))

    @cached_property
    def face_ctes(self) -> tuple[Array, Array]:
        """Under the die, and outside it."""
        return self._face_cte(self.body.inner), self._face_cte(self.body.outer)

    @cached_property
    def compliance(self) -> Array:
        """The slip of part and board out to each node, per force and width [m²/N]."""
        inner, outer = self._compliance(self.body.inner), self._compliance(self.body.outer)
        return self.outwards(inner, outer, self.strip.places)

    @cached_property
    def filler(self) -> Layer | None:
        is_filled = is_underfilled(self.parts)
        return underfill_layer(self.parts, self.joint.height) if is_filled else None

    @cached_property
    def land(self) -> LandFactor:
        return land_factor(LandGeometry(self.parts, self.joint, self.body, self.strip), self.alloy)

    def mismatch(self, cte: Real, cycles: Cycles) -> Array:
        between = free_mismatch(
            board_cte=self.parts.number("board.cte"),
            board_swing=cycles.board_swing,
            part_cte=cte,
            part_swing=cycles.part_swing,
        )
        return np.hypot(between, _LEAST_MISMATCH * cycles.swing)

    def outwards(self, inner: Real, outer: Real, place: Array) -> Array:
        """Return the integral, from the centre to a place, of what differs between the zones."""
        within = np.minimum(place, self.body.die_distance)
        return inner * within + outer * (place - within)

    def _face_cte(self, plate: EquivalentPlate) -> Array:
        """Return the expansion of the part where it meets the joints, with its warpage.

        Part and board bend together, so the part keeps its share of their rigidity.
        """
        holding = self._board_rigidity
        if self.parts.switched_on("mirrored"):
            # The board stays flat, but holds the part flat only as far as its joints can.
            bed = _SECANT_MODULUS * self.strip.mean_coverage / self.joint.height
            holding = holding + strip_mechanics.bed_rigidity(
                stiffness=bed, radius=self.body.die_distance
            )
        kept = plate.rigidity / (plate.rigidity + holding)
        return plate.mean_cte - kept * plate.curvature * self._arm(plate)

    def _compliance(self, plate: EquivalentPlate) -> Array:
        """Return the strain of part and board together, per force and width [m/N]."""
        number = self.parts.number
        thickness, lateral = number("board.thickness"), 1 - number("board.poisson")
        board_stretch = lateral / (number("board.modulus") * thickness)
        stretch = 1 / plate.membrane_stiffness
        if self.parts.switched_on("mirrored"):
            # By symmetry the board cannot bend, nor the part with it. Each has half of the board.
            return stretch + 2 * board_stretch
        board_bend = ((thickness + self.joint.height) / 2) ** 2 / self._board_rigidity
        return stretch + self._arm(plate) ** 2 / plate.rigidity + board_stretch + board_bend

    @cached_property
    def foundation(self) -> Array:
        """The shear of part and board through their thickness, per mean stress [m/Pa]."""
        depth = np.minimum(_SHEARED_DEPTH, self.strip.end - self.strip.start)
        return self.body.shear_compliance + depth / (3 * self.parts.number("board.shear_modulus"))

    @cached_property
    def joint_compliance(self) -> Array:
        """The elastic slip of a joint, its pads and its lead, per shear stress [m/Pa]."""
        parts, joint, modulus = self.parts, self.joint, self.alloy.modulus
        compliance = YOUNG_PER_SHEAR * joint.height / modulus + joint.area * joint.lead_compliance
        if not parts.given("board.layers"):
            compliance = compliance + has_metal_core(parts) * _METAL_CORE_DIELECTRIC
        for pad, shear_modulus in (
            (joint.part_pad, self.body.pad_shear_modulus),
            (joint.board_pad, parts.number("board.shear_modulus")),
        ):
            rocking = (joint.height / pad) ** 2 / 2 if joint.is_free_standing else 0.0
            compliance = (
                compliance + joint.area * (PAD_ON_HALF_SPACE + rocking) / shear_modulus / pad
            )
        if joint.is_free_standing:
            return compliance + joint.height**3 / (0.75 * modulus * joint.diameter**2)
        return compliance

    def local_mismatch(self, cycles: Cycles) -> Array:
        """Return the strain between the solder and the pad that holds it back most."""
        on_part = np.abs(self.alloy.cte - self.body.local_cte)
        on_board = np.abs(self.alloy.cte - self.parts.number("board.cte"))
        return np.maximum(on_part, on_board * has_rigid_board(self.parts)) * cycles.swing

    @cached_property
    def _board_rigidity(self) -> Array:
        number = self.parts.number
        bending = number("board.flexural_modulus") * number("board.thickness") ** 3
        return bending / (12 * (1 - number("board.poisson")))

    def _arm(self, plate: EquivalentPlate) -> Array:
        return plate.neutral_height + self.joint.height / 2


def half_period(cycles: Cycles) -> Array:
    """Return the time [s] of the rising ramp and the hot dwell."""
    return np.maximum(cycles.hot_dwell + cycles.ramp, _SHORTEST_DWELL)


def strains_of(parts: PartBatch, cycles: Cycles, die_lag: Real) -> Strains:
    return strains_in(Mounted.of(parts, die_lag), cycles)


def strains_in(mounted: Mounted, cycles: Cycles) -> Strains:
    alloy, joint, body, strip = mounted.alloy, mounted.joint, mounted.body, mounted.strip
    flow = _flow(cycles, alloy)
    inner_mismatch, outer_mismatch = (mounted.mismatch(cte, cycles) for cte in mounted.face_ctes)
    compliance = mounted.compliance
    equivalent = joint.stress_ratio
    own = Cubic(
        mounted.joint_compliance,
        equivalent * joint.creeping_height * strip_mechanics.inelastic_strain(equivalent, flow),
    )
    foundation, filler = mounted.foundation, mounted.filler
    filler_spring = _beside(strip) * filler.shear_modulus / joint.height if filler else 0.0
    carried = Cubic(strip.coverage + filler_spring * own.linear, filler_spring * own.cubic)
    free_slip = mounted.outwards(inner_mismatch, outer_mismatch, strip.places)
    stresses = strip_mechanics.shared_stress(
        free_slip=free_slip,
        compliance=compliance,
        slip=Cubic(
            own.linear + foundation * carried.linear, own.cubic + foundation * carried.cubic
        ),
        force=Cubic(strip.widths * carried.linear, strip.widths * carried.cubic),
    )
    stress = (np.abs(stresses) * strip.can_fail).max(axis=0)
    shared = strip_mechanics.inelastic_strain(equivalent * stress, flow)
    local = strip_mechanics.imposed_inelastic_strain(
        mounted.local_mismatch(cycles), modulus=alloy.modulus, flow=flow
    )
    unbent_mismatch = mounted.mismatch(body.inner.mean_cte, cycles)
    free = mounted.outwards(unbent_mismatch, outer_mismatch, strip.end) / (
        joint.height + _SECANT_MODULUS * joint.area * joint.lead_compliance
    )
    strains = Strains(
        joint=joint,
        body=body,
        strip=strip,
        face_ctes=mounted.face_ctes,
        free_slip=free_slip[-1],
        compliance=compliance[-1],
        joint_compliance=own.linear,
        solder=alloy,
        flow=flow,
        stress=stress,
        shared=shared,
        local=local,
        free=free,
        land=mounted.land,
    )
    if filler is None:
        return strains
    return _with_underfill(strains, mounted, cycles, filler, 1 / filler_spring)


def _with_underfill(
    strains: Strains, mounted: Mounted, cycles: Cycles, filler: Layer, bond: Real
) -> Strains:
    """Add the underfill's lift, and take off the free strain that it holds."""
    alloy, strip, flow = mounted.alloy, strains.strip, strains.flow
    # Held in its plane, underfill expands through its thickness, and stretches the joints.
    mismatch = np.hypot(filler.cte - alloy.cte, _LEAST_MISMATCH) * cycles.swing
    lift = mismatch * (1 + filler.poisson) / (1 - filler.poisson)
    filler_compliance = strip.coverage / (_beside(strip) * filler.modulus)
    in_series = 1 / (1 / alloy.modulus + filler_compliance)
    axial = strip_mechanics.imposed_inelastic_strain(lift, modulus=in_series, flow=flow)
    left = strip_mechanics.bonded_slip_share(
        length=strip.end,
        compliance=strains.compliance / strip.end,
        bond=bond,
        foundation=mounted.foundation,
    )
    free_lift = np.sqrt(3) * lift / (1 + _SECANT_MODULUS * filler_compliance)
    held = (1 - left) / (1 + strip.end / _UNDERFILL_REACH)
    free = np.hypot(strains.free * (1 - held), free_lift)
    return replace(
        strains, shared=np.hypot(strains.shared, axial), free=free, underfill_axial=axial
    )


def _beside(strip: Strip) -> Array:
    """Return the share of the area between the joints."""
    return np.maximum(1 - strip.coverage, 0.05)


def _flow(cycles: Cycles, alloy: SolderProperties) -> Array:
    return alloy.strength * strip_mechanics.flow_range(
        alloy.creep,
        cold=cycles.cold,
        hot=cycles.hot,
        dwell=np.maximum(cycles.hot_dwell, _SHORTEST_DWELL),
        ramp=cycles.ramp,
    )
