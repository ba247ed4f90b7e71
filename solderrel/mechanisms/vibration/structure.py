"""A board with its parts on its supports, and its modes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from functools import cached_property
from typing import Self

import numpy as np
from scipy import sparse

from solderrel.arrays import Array, Mask
from solderrel.design.inputs import Input, Inputs
from solderrel.errors import InputError
from solderrel.fe.board.mesh import BoardMesh
from solderrel.fe.board.mesher import Circle, mesh_board
from solderrel.fe.board.modes import Modes, natural_modes
from solderrel.fe.board.plate import BoardPlate, bending_rigidity
from solderrel.fe.board.rings import nearest_on_board
from solderrel.frozen import frozen
from solderrel.mechanisms.vibration.carried import CarriedPart
from solderrel.mechanisms.vibration.response import Oscillators
from solderrel.mechanisms.vibration.supports import (
    Mounting,
    Support,
    can_move_rigidly,
    held_unknowns,
)

FEWEST_MODES = 20
MAX_MODES = 200
_REACH = 1.5
"""Modes are kept up to this many times the loads' top frequency."""


@frozen(eq=False)
class HeldBoard:
    """The modes under one way of holding the screws."""

    modes: Modes
    oscillators: Oscillators
    surface_strains: Array
    """(node, 3, mode)."""
    part_strains: Array
    """(site, 3, mode): the mean under each judged part."""


@frozen(eq=False)
class Structure:
    """A board as a plate on its supports, with the parts that it carries.

    Lengths run from the board's lower left corner.
    """

    rings: Sequence[Array]
    inputs: Inputs
    supports: Sequence[Support]
    parts: Sequence[CarriedPart]
    top_frequency: float
    spread_mass: float = 0.0
    """What a weighing found beyond the laminate and the parts. [kg]"""
    tuning: Mapping[Mounting, float] = field(default_factory=dict)
    """Factors on the frequencies, from a measured first mode."""
    meshed: BoardMesh | None = None

    @cached_property
    def sites(self) -> list[CarriedPart]:
        """The parts that get a margin."""
        return [part for part in self.placed if part.is_judged]

    @cached_property
    def placed(self) -> list[CarriedPart]:
        return [part for part in self.parts if part.is_placed]

    @cached_property
    def mesh(self) -> BoardMesh:
        if self.meshed:
            return self.meshed
        points = [np.array(each.point) for each in self.supports if each.point]
        heads = [
            Circle(*each.point, each.head / 2) for each in self.supports if each.point and each.head
        ]
        # A hole that the outline draws under a screw's head is filled, as a drilled one is.
        outline, *cut_outs = self.rings
        rings = [outline, *(ring for ring in cut_outs if not _is_under(ring, heads))]
        on_board = [nearest_on_board(rings, point) for point in points]
        return mesh_board(rings, circles=heads, points=on_board)

    @cached_property
    def masses(self) -> Array:
        """At each node. Parts that have no place are spread evenly. [kg]"""
        areas = self.mesh.node_areas
        unplaced = sum(part.mass for part in self.parts if not part.is_placed)
        laminate = self.inputs["density"].value * self.inputs["thickness"].value
        on_parts = np.array([part.mass for part in self.placed]) @ self._under_placed
        return areas * (laminate + (self.spread_mass + unplaced) / areas.sum()) + on_parts

    @cached_property
    def mountings(self) -> dict[Mounting, HeldBoard]:
        """Clamped first. Pinned too if there are screws, and they would hold the board as pins."""
        ways: list[Mounting] = ["clamped", "pinned"] if self.has_screws else ["clamped"]
        held = {way: held_unknowns(self.mesh, self.supports, way) for way in ways}
        if can_move_rigidly(self.mesh, held["clamped"]):
            what = "a loose piece of the board" if self.mesh.pieces.any() else "the board"
            raise InputError(
                f"on these supports {what} can move rigidly",
                "Hold it by a screw, a clamped edge, two supported edges, or three pins that are "
                "not in one line.",
            )
        if held["clamped"][:, 0].mean() > 0.9:
            raise InputError("the screws' heads cover the whole board", "Check each head.")
        return {
            way: self._mounted(self._modes(held[way], self.tuning.get(way, 1.0)))
            for way in ways
            if not can_move_rigidly(self.mesh, held[way])
        }

    @property
    def has_screws(self) -> bool:
        return any(support.kind == "screw" for support in self.supports)

    def tuned_to(self, first_mode: float) -> Self:
        """Return the board with its stiffness scaled, in each mounting, to a first frequency."""
        tuning = {
            way: first_mode / float(mounted.modes.frequencies[0])
            for way, mounted in self.mountings.items()
        }
        return replace(self, tuning=tuning, meshed=self.mesh)

    def with_thickness(self, thickness: float) -> Self:
        inputs = {**self.inputs, "thickness": Input(thickness)}
        return replace(self, inputs=inputs, meshed=self.mesh)

    def with_support(self, support: Support) -> Self:
        return replace(self, supports=(*self.supports, support), meshed=None)

    @cached_property
    def _plate(self) -> BoardPlate:
        rigidity = bending_rigidity(
            thickness=self.inputs["thickness"].value,
            modulus=self.inputs["flexural_modulus"].value,
            poisson=self.inputs["poisson"].value,
            shear_modulus=self.inputs["in_plane_shear_modulus"].value,
        )
        return BoardPlate(self.mesh, rigidity)

    @cached_property
    def _under_placed(self) -> sparse.csr_array:
        return self.mesh.over_rectangles(
            np.reshape([part.centre for part in self.placed], (-1, 2)),
            np.reshape([part.size for part in self.placed], (-1, 2)),
            np.array([part.rotation for part in self.placed]),
        )

    def _modes(self, held: Mask, tuning: float) -> Modes:
        highest = _REACH * self.top_frequency / tuning
        # A plate's modes lie evenly, at a spacing that its area, mass and rigidity set.
        softness = self.mesh.areas.sum() * self.masses.sum() / self._plate.rigidity[0, 0]
        count = max(FEWEST_MODES, math.ceil(0.55 * math.sqrt(softness) * highest) + 5)
        while True:
            modes = natural_modes(self._plate, self.masses, held, min(count, MAX_MODES))
            if modes.frequencies[-1] >= highest or count >= MAX_MODES:
                return replace(modes, frequencies=tuning * modes.frequencies)
            count = math.ceil(1.2 * count * highest / modes.frequencies[-1])

    def _mounted(self, modes: Modes) -> HeldBoard:
        strains = modes.curvatures * self.inputs["thickness"].value / 2
        judged = [part.is_judged for part in self.placed]
        under = self._under_placed @ strains.reshape(len(strains), -1)
        return HeldBoard(
            modes,
            Oscillators(modes.frequencies, modes.participations, self.inputs["damping"].value),
            strains,
            under.reshape(len(judged), *strains.shape[1:])[np.array(judged, dtype=bool)],
        )


def _is_under(ring: Array, heads: Sequence[Circle]) -> bool:
    return any(np.linalg.norm(ring - head[:2], axis=1).max() < head.radius for head in heads)
