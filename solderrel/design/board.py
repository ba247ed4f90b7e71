"""The bare board: its inputs, and the shape, layers and holes that its file shows.

Lengths are metres, in the coordinates of the parts' placements: seen from the top, y upwards.
"""

from dataclasses import field, replace
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from solderrel.arrays import Array
from solderrel.design.inputs import Input, Inputs, under
from solderrel.frozen import frozen
from solderrel.units import MM

Point: TypeAlias = tuple[float, float]
Ring: TypeAlias = tuple[Point, ...]
"""A closed polygon. Its first point is not repeated at the end."""
Span: TypeAlias = Literal["through", "blind", "buried", "micro"]
DEFAULT_MATERIAL = "FR-4"
THICKEST_FOIL = 0.5 * MM
"""A thicker layer of copper is a core."""


class BoardShape(NamedTuple):
    """The board's closed outline, with arcs as short chords. Every ring runs anticlockwise."""

    boundary: Ring
    cutouts: tuple[Ring, ...] = ()
    loose: tuple[Ring, ...] = ()
    """Closed figures beside the board, with few footprints or none: a coupon, a tab or a logo."""

    @property
    def rings(self) -> list[Array]:
        """The boundary, and then the cut-outs."""
        return [np.array(ring) for ring in (self.boundary, *self.cutouts)]


class StackLayer(NamedTuple):
    """A layer of the bare board. ``material`` is the file's own word for a dielectric."""

    copper: bool
    thickness: float
    material: str = ""


class Drill(NamedTuple):
    """One hole or slot."""

    x: float
    y: float
    diameter: float
    """As the file gives it, which is usually the finished hole. For a slot, its width."""
    plated: bool = True
    span: Span = "through"
    depth: float = 1.0
    """The share of the board's thickness that it passes through."""
    slot_length: float = 0.0
    """From end to end; zero for a round hole."""
    ref: str = ""
    """The footprint that it belongs to, where the file says."""

    def length(self, board_thickness: float) -> float:
        """Return the barrel's length in a board of that thickness."""
        return self.depth * board_thickness


class MountingHole(NamedTuple):
    """A hole that can take a screw. ``ref`` is empty if it is no footprint's."""

    x: float
    y: float
    diameter: float
    ref: str = ""


@frozen
class Board:
    """The bare board: what is stated of it, and what its file shows."""

    inputs: Inputs = field(default_factory=dict)
    outline: tuple[tuple[Point, ...], ...] = ()
    """The edge's lines as the file draws them, whether or not they close."""
    shape: BoardShape | None = field(default=None, repr=False)
    no_shape_reason: str = field(default="no board file is given", repr=False)
    """Why ``shape`` is None, as a clause; empty if it is not."""
    stack: tuple[StackLayer, ...] = field(default=(), repr=False)
    """The file's layers, from the top down. ``inputs`` holds those that the models use."""
    drills: tuple[Drill, ...] = field(default=(), repr=False)
    mounting_holes: tuple[MountingHole, ...] = field(default=(), repr=False)
    is_rigid_flex: bool = field(default=False, repr=False)
    variants: tuple[str, ...] = field(default=(), repr=False)
    """The names of the ways to assemble it that its file defines."""
    variant: str | None = field(default=None, repr=False)
    """The one that is chosen."""
    bom: Path | None = field(default=None, repr=False)
    """The bill of materials that its file was read with."""

    @property
    def site_inputs(self) -> Inputs:
        """Its inputs as a site holds them: ``board.thickness``."""
        return {f"board.{key}": given for key, given in self.inputs.items()}

    def with_stated(self, stated: Inputs) -> "Board":
        """Return the board as if some keys, such as ``board.thickness``, stood in its table."""
        return replace(self, inputs=under("board", restated(self.site_inputs, stated)))


def restated(inputs: Inputs, stated: Inputs) -> dict[str, Input]:
    """Return a site's inputs with some stated anew. The stack-up of a board file gives way.

    A material takes the place of its laminate. A thickness or a count of layers describes another
    board than it does, so only the material of its core is kept.
    """
    found = dict(inputs)
    stack_up = found.get("board.layers")
    layers = list(map(dict, stack_up.value)) if stack_up and stack_up.origin == "file" else []
    cores = [layer for layer in layers if not _is_foil(layer)]
    if not (stack_up and cores):
        return found | dict(stated)
    if stated.keys() & {"board.thickness", "board.copper_layers"}:
        del found["board.layers"]
        core = max(cores, key=lambda layer: layer["thickness"].value)["material"]
        if core.value != DEFAULT_MATERIAL:
            found.setdefault("board.material", core)
    elif "board.material" in stated:
        for layer in cores:
            layer["material"] = stated["board.material"]
        tables = tuple(tuple(layer.items()) for layer in layers)
        found["board.layers"] = replace(stack_up, value=tables)
    return found | dict(stated)


def _is_foil(layer: Inputs) -> bool:
    return layer["material"].value == "copper" and layer["thickness"].value < THICKEST_FOIL
