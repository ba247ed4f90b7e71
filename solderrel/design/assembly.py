"""An assembly: its parts, its board, the loads on it and the target that it must meet."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeAlias

from solderrel.design.board import Board
from solderrel.design.board import Point as Point
from solderrel.design.heating import BoardHeat
from solderrel.design.inputs import Input, Inputs, values_of
from solderrel.design.kinds import Exact, Texts
from solderrel.design.load import Load
from solderrel.design.mission import Phase
from solderrel.design.sections import Key, Section
from solderrel.errors import InputError, quote, suggest
from solderrel.frozen import frozen
from solderrel.notices import Notice
from solderrel.units import CYCLES, FRACTION, YEARS
from solderrel.words import brief_repr, some_of

MAX_PARTS = 100_000
MAX_DESIGNS = 20_000
"""Parts that differ in their inputs."""
DEFAULT_SOLDER = Input("SAC305", "default")
DEFAULT_MAX_FAILED = Input(0.01, "default")
DEFAULT_YEARS = 10.0
"""The span over which damage and rates are shown where no target gives one."""
EVEN_CHANCE = 0.5
_ANY_CHANCE = 1e-3
CONSERVATIVE_CHANCE = 0.95
"""That of the low end of a 90 % range."""

SkipKind: TypeAlias = Literal[
    "not-fitted", "no-joint", "through-hole", "waived", "unassessed", "not-covered"
]
"""``not-covered`` is no footprint, but what a mechanism has no model for, such as microvias."""

_Exact = partial(Exact, refusal="a target has no tolerance")
TARGET = Section(
    {
        "years": Key(_Exact(YEARS, 1e-3, 1000), "The service life."),
        "cycles": Key(_Exact(CYCLES, 1, 1e9), "Or that life in cycles, under one repeating load."),
        "max_failed": Key(
            _Exact(FRACTION, 1e-7, 99.99), "The share of boards that may fail in it."
        ),
        "chance": Key(
            _Exact(FRACTION, 50, 99.5), "The chance of meeting the target that a pass must have."
        ),
        "accept": Key(Texts(), "The codes of the doubts that you overrule."),
    }
)


@frozen
class Placement:
    """Where a part sits, seen from the top: metres, y upwards, and radians anticlockwise."""

    x: float
    y: float
    side: Literal["top", "bottom"] = "top"
    rotation: float = 0.0
    size: Point | None = None
    """Its outline along x and y before the rotation."""
    height: float | None = None
    """Above the board, as its file gives it; often a dummy."""


@frozen
class Reading:
    """A part's whole inputs if it were of another kind."""

    kind: str
    inputs: Inputs


@frozen
class Part:
    """One component of an assembly, or another site that can fail, such as a group of holes.

    Only ``inputs`` bear on the fast models, so parts with equal inputs are computed once.
    """

    ref: str
    inputs: Inputs
    footprint: str = ""
    placement: Placement | None = None
    joint_positions: tuple[Point, ...] = ()
    """From the centre of the joints, in metres, where a board file gives them."""
    notices: tuple[Notice, ...] = ()
    label: str = ""
    """What an engineer calls it, where its family is only a stand-in: ``crystal``."""
    evidence: tuple[str, ...] = ()
    """What in the board's files speaks for its ``kind``, the weightiest first."""
    other_readings: tuple[Reading, ...] = ()
    """The other kinds that this evidence leaves open."""
    body_source: str = ""
    """Where a board's files gave its size: ``outline``, ``name`` or ``pads``."""
    value: str = ""
    part_number: str = ""
    ohms: float | None = None
    """Its value, where that is known to be a resistance."""


@frozen
class Skipped:
    """A footprint or part that has no life in the result, and why."""

    ref: str
    kind: SkipKind
    reason: str
    placement: Placement | None = field(default=None, repr=False)
    is_copy: bool = field(default=False, repr=False)
    """On one of a panel's further boards."""
    part: Part | None = field(default=None, repr=False)
    """All that is known of it, where a board file or a kind tells anything."""


@frozen
class Target:
    """At most ``max_failed`` of boards in ``years``. With no years there is no verdict."""

    years: float | None = None
    max_failed: Input = DEFAULT_MAX_FAILED
    chance: float | None = None
    accept: tuple[str, ...] = ()
    cycles: float | None = None
    """Where it was stated so. The years follow once the load is known."""
    least_chance: float = EVEN_CHANCE
    """Below it, and with no chance demanded, lives that meet the target cannot tell."""

    def by_central_lives(self) -> "Target":
        """Return the target as Särkkä judges it: whatever the chance, unless one is demanded."""
        return replace(self, least_chance=_ANY_CHANCE)

    def with_stated(self, stated: Inputs) -> "Target":
        """Return the target with any keys of `TARGET` set. Accepted doubts add up."""
        given = values_of(stated)
        if "years" in given and "cycles" in given:
            raise InputError("the target is given in years and in cycles", "Keep one.")
        return Target(
            given.get("years", self.years),
            stated.get("max_failed", self.max_failed),
            given.get("chance", self.chance),
            tuple(dict.fromkeys((*self.accept, *given.get("accept", ())))),
            None if "years" in given else given.get("cycles", self.cycles),
        )


@dataclass(frozen=True)
class Assembly:
    """A board with its parts, the loads on it and its target."""

    name: str
    source: str = ""
    """The file that it was read from."""
    citation: str = ""
    solder: Input = DEFAULT_SOLDER
    board: Board = field(default_factory=Board)
    parts: tuple[Part, ...] = ()
    skipped: tuple[Skipped, ...] = ()
    loads: tuple[Load, ...] = ()
    """Those of every phase, as the air in the box has them, and those that act throughout."""
    has_profile: bool = False
    """Whether the loads came from outside the file. Only then may there be none: a flat log."""
    target: Target = field(default_factory=Target)
    notices: tuple[Notice, ...] = ()
    libraries: tuple[Path, ...] = ()
    """The library files that its names refer to, where no command line gives them."""
    tables: Mapping[str, Any] = field(default_factory=dict)
    """The mechanisms' own tables, as read. A mechanism counts if one of its tables is here."""
    title_block: Mapping[str, str] = field(default_factory=dict)
    """The keys of ``[report]``."""

    __repr__ = brief_repr
    phases: tuple[Phase, ...] = field(default=(), repr=False, compare=False)
    heat: BoardHeat | None = field(default=None, repr=False, compare=False)

    @property
    def only_cycle(self) -> Load | None:
        """The load, if there is just one and it repeats."""
        return self.loads[0] if len(self.loads) == 1 and self.loads[0].per_day else None

    @property
    def fitted_parts(self) -> tuple[Part, ...]:
        """Its parts, and those that are on the board but not assessed: these give heat too."""
        skipped = (each.part for each in self.skipped if each.part and each.kind != "not-fitted")
        return (*self.parts, *skipped)

    @property
    def has_spread_watts(self) -> bool:
        """Whether rises were worked out from watts, and so follow a change of board or parts."""
        return bool(self.heat and self.heat.is_estimate)

    def with_notices(self, *notices: Notice) -> "Assembly":
        """Return the assembly with more notices after its own."""
        return replace(self, notices=(*self.notices, *notices))

    def part(self, ref: str | None) -> Part:
        """Return the part of that reference, or the only part if none is named."""
        refs = [part.ref for part in self.parts]
        listed = f"Choose from: {some_of(refs, 12)}."
        if ref is None:
            if len(refs) == 1:
                return self.parts[0]
            raise InputError(
                f"has {len(refs)} parts", f"Name one with --part. {listed}", file=self.source
            )
        matches = [part for part in self.parts if part.ref == ref] or [
            part for part in self.parts if part.ref.lower() == ref.lower()
        ]
        if len(matches) == 1:
            return matches[0]
        for skipped in self.skipped:
            if skipped.ref == ref:
                raise InputError(f"{ref} was skipped ({skipped.reason})", listed, file=self.source)
        raise InputError(
            f"has no part {quote(ref)}", suggest(ref, refs, otherwise=listed), file=self.source
        )
