"""A flip-chip joint on its own, apart from any board, and the lots of a torque test."""

from solderrel.commands.c4.goldmann import Pads
from solderrel.design.kinds import Quantity
from solderrel.frozen import frozen
from solderrel.units import LENGTH, VOLUME

JOINT_LENGTH = Quantity(LENGTH, 5e-4, 10)
JOINT_VOLUME = Quantity(VOLUME, 1e-10, 500)


@frozen
class FlipChipJoint:
    """Two pads and the solder [m³] between them."""

    pads: Pads
    volume: float

    @property
    def height(self) -> float:
        """Above the land. [m]"""
        return float(self.pads.height(self.volume))


@frozen(kw_only=True)
class Printing:
    """A stencil's aperture [m², m], its thickness [m], and the measured deposit [m³] if any."""

    area: float
    perimeter: float
    stencil: float
    deposit: float | None = None


@frozen(kw_only=True)
class Movement:
    """What is known of the slip between chip and substrate in one cycle, in SI."""

    neutral_distance: float | None = None
    chip_cte: float | None = None
    substrate_cte: float | None = None
    swing: float | None = None
    chip_swing: float | None = None
    """Where the chip's swing differs from the substrate's."""


@frozen(kw_only=True)
class TorqueLot:
    """The mean result of alike chips, twisted until they crack, in SI."""

    name: str
    twist: float | None = None
    """At the peak. [rad]"""
    load: float | None = None
    """The peak shear force on each joint. [N]"""
    moment: float | None = None
    """The peak torque on the whole chip. [N m]"""
    joints: float | None = None
    mean_distance: float | None = None
    """Of the joints from the neutral point. [m]"""
    chip_pad_radius: float | None = None
    land_radius: float | None = None
    volume: float | None = None
    chip_fractures: float | None = None
    """The share of the joints that broke at the chip."""
