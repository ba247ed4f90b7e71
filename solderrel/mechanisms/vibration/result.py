"""What a run of vibration and shock gives. Field names are the keys of its JSON."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from solderrel.design.inputs import Origin, ShownInput
from solderrel.frozen import frozen
from solderrel.notices import Notice

if TYPE_CHECKING:
    from solderrel.mechanisms.vibration.loads import Shaking
    from solderrel.mechanisms.vibration.margins import Margins
    from solderrel.mechanisms.vibration.structure import Structure


@frozen
class ShownSupport:
    kind: str
    ref: str | None
    edge: str | None
    x_mm: float | None
    y_mm: float | None
    head_mm: float | None
    origin: Origin


@frozen
class ShownShaking:
    name: str
    kind: str
    level_g: float
    """The RMS if random, and otherwise the highest peak."""
    band_hz: tuple[float, float] | None
    duration_s: float


@frozen
class LoadMargin:
    name: str
    strain: float
    """The RMS if random, and otherwise the peak."""
    margin: float


@frozen
class PartMargin:
    ref: str
    margin: float
    loads: tuple[LoadMargin, ...]
    screws: str | None
    """Which way of holding the screws is the worse for it."""
    kind: str
    x_mm: float
    y_mm: float
    steinberg_constant: float
    fatigue_limit: float
    shock_limit: float


@frozen
class PartMass:
    ref: str
    kind: str
    mass_g: float
    guessed: bool


@frozen
class Remedy:
    change: Literal["thickness", "screw"]
    margin: float
    weakest: str
    first_mode_hz: float
    thickness_mm: float | None = None
    x_mm: float | None = None
    y_mm: float | None = None
    in_the_way: tuple[str, ...] = ()


@frozen(eq=False)
class VibrationWorking:
    """The working, for pictures and for trying changes."""

    structure: Structure
    loads: Sequence[Shaking]
    margins: Margins | None


@dataclass(frozen=True, repr=False)
class Vibration:
    margin: float | None
    """The least of any part; None with no load, or no part to judge."""
    modes_hz: tuple[float, ...]
    """With any screws clamped."""
    pinned_modes_hz: tuple[float, ...] | None
    supports: tuple[ShownSupport, ...]
    loads: tuple[ShownShaking, ...]
    parts: tuple[PartMargin, ...]
    """The least margin first."""
    board: dict[str, ShownInput]
    mass_g: float
    masses: tuple[PartMass, ...]
    """The heaviest first."""
    notices: tuple[Notice, ...] = field(repr=False)
    study: VibrationWorking = field(repr=False, compare=False)

    def __repr__(self) -> str:
        return f"<Vibration: {self.in_brief}>"

    @property
    def in_brief(self) -> str:
        weakest = f", least margin {self.margin:.3g} at {self.parts[0].ref}" if self.parts else ""
        return f"first mode {self.modes_hz[0]:.0f} Hz{weakest}"
