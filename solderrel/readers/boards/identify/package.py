"""What a footprint turns out to be: a package that a model can assess, or something to skip."""

from typing import Literal

from solderrel.catalog.entries import Entry
from solderrel.catalog.part_kinds import family_of
from solderrel.design.assembly import SkipKind
from solderrel.frozen import frozen
from solderrel.readers.boards.formats.layout import Point

BodySource = Literal["outline", "name", "pads"]


@frozen
class Package:
    """The kind and the sizes that a footprint is taken to have.

    In metres. None stands for what neither the pads nor the names tell.
    """

    kind: Entry | None = None
    name: str = ""
    """What an engineer would call it; for a chip, its inch size."""
    joints: int | None = None
    pitch: float | None = None
    neutral_distance: float | None = None
    body: Point | None = None
    """Along the footprint's x and y; a chip's length and width."""
    upright: bool = False
    """A chip whose length lies along y."""
    body_source: BodySource = "name"
    pad: Point | None = None
    """The usual land's sides, the longer first."""
    pad_diameter: float | None = None
    """Of the round land of the same area, for an array."""
    mask_defined: bool = False
    sides: int | None = None
    exposed_pad: bool | None = None
    joint_positions: tuple[Point, ...] = ()
    centre: Point = (0.0, 0.0)
    """Of the joints, in the footprint's frame."""

    @property
    def family(self) -> str:
        return family_of(self.kind) if self.kind else ""


@frozen
class Skip:
    kind: SkipKind
    reason: str
