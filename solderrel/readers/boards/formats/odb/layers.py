"""ODB++'s layers: the stack-up, the holes, and the openings in mask and paste."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

from solderrel.design.board import StackLayer
from solderrel.frozen import frozen
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import Figure
from solderrel.readers.boards.formats.layout import Hole, Side
from solderrel.readers.boards.formats.odb.features import Features
from solderrel.readers.boards.formats.odb.job import Attributes, File, Job
from solderrel.readers.boards.formats.openings import Coat
from solderrel.units import MICRON, MM

MAX_LAYERS = 2000
_COPPER = ("SIGNAL", "POWER_GROUND", "MIXED")
_COATS: dict[str, Coat] = {"SOLDER_MASK": "mask", "SOLDER_PASTE": "paste"}
_FLEX = re.compile(r"FLEX|COVERLAY|STIFFENER|BEND")
_BACK_DRILL = re.compile(r"back.?drill", re.IGNORECASE)
_UNPLATED_NAME = re.compile(r"non?[\W_]?plated|unplated|npth")
_UNPLATED = "1"
_FINEST_OPENING = 0.18 * MM
"""A finer line is lettering, not the opening of an oval land."""
_OUNCE = 35 * MICRON
"""The thickness of an ounce of copper on a square foot."""


class JobLayer(NamedTuple):
    name: str
    kind: str
    settings: Mapping[str, str]

    @property
    def subtype(self) -> str:
        return self.settings.get("add_type", "").upper()


def board_layers(matrix: File) -> list[JobLayer]:
    """Return the layers that are part of the board, from the top down."""
    rows = matrix.blocks("LAYER")
    layout.check_count(len(rows), MAX_LAYERS, "layers")
    rows.sort(key=lambda row: layout.number(row.get("row") or "0"))
    return [
        JobLayer(row.get("name", "").lower(), row.get("type", "").upper(), row)
        for row in rows
        if row.get("context", "BOARD").upper() == "BOARD"
    ]


@frozen
class Layers:
    """The layers of one step, whose folder is ``step``."""

    job: Job
    step: str
    rows: list[JobLayer]

    @cached_property
    def copper(self) -> list[int]:
        """The rows of the copper layers."""
        return [row for row, layer in enumerate(self.rows) if layer.kind in _COPPER]

    @cached_property
    def features(self) -> Features:
        return Features(self.job)

    @property
    def has_flex(self) -> bool:
        return any(_FLEX.search(layer.subtype) for layer in self.rows)

    def stack(self) -> tuple[StackLayer, ...]:
        """Without rows of its own, a dielectric stands on the copper layer above it."""
        rows = self.rows[self.copper[0] : self.copper[-1] + 1] if self.copper else []
        has_dielectrics = any(layer.kind == "DIELECTRIC" for layer in rows)
        stack = []
        for layer in (layer for layer in rows if layer.kind in (*_COPPER, "DIELECTRIC")):
            with self.job.reading(name := f"{self.step}/layers/{layer.name}/attrlist"):
                file = self.job.file(name)
                stated = file.settings()
                if layer.kind in _COPPER:
                    unit = MICRON if file.scale == MM else _OUNCE
                    weight = stated.get(".copper_weight") or "0"
                    stack.append(StackLayer(True, layout.length(weight, unit)))
                if layer.kind == "DIELECTRIC" or not (has_dielectrics or layer is rows[-1]):
                    thickness = file.length(stated.get(".layer_dielectric") or "0")
                    material = layer.settings.get("dielectric_name", "")[: layout.LONGEST_TEXT]
                    stack.append(StackLayer(False, thickness, material))
        return tuple(stack)

    def coats(self) -> dict[tuple[Coat, Side], list[Figure]]:
        """Return the openings of the mask and paste layers outside the copper."""
        found: dict[tuple[Coat, Side], dict[Figure, None]] = {}
        for row, layer in enumerate(self.rows):
            is_outer = self.copper and not self.copper[0] < row < self.copper[-1]
            is_positive = layer.settings.get("polarity", "").upper() != "NEGATIVE"
            if layer.kind in _COATS and is_outer and is_positive:
                side: Side = "top" if row < self.copper[0] else "bottom"
                with self.job.reading(name := f"{self.step}/layers/{layer.name}/features"):
                    drawn = self.features.of(self.job.file(name), finest=_FINEST_OPENING)
                    figures = (each.figure for each in drawn)
                    found.setdefault((_COATS[layer.kind], side), {}).update(dict.fromkeys(figures))
        return {key: list(figures) for key, figures in found.items()}

    def holes(self) -> tuple[Hole, ...]:
        """A back drill only widens a hole that another layer has."""
        holes: dict[Hole, None] = {}
        for layer in self.rows:
            if layer.kind == "DRILL" and not _BACK_DRILL.search(f"{layer.subtype} {layer.name}"):
                with self.job.reading(name := f"{self.step}/layers/{layer.name}/features"):
                    holes.update(dict.fromkeys(self._holes(layer, self.job.file(name))))
        return tuple(holes)

    def _holes(self, layer: JobLayer, file: File) -> Iterator[Hole]:
        attributes, span = Attributes(file), self._span(layer)
        unplated = self._unplated_sizes(layer)
        is_named_unplated = bool(_UNPLATED_NAME.search(layer.name))
        for figure, record in self.features.of(file):
            width, length = sorted((figure.width, figure.height))
            if kind := attributes.of(record).get(".drill"):
                plated = kind != _UNPLATED
            else:
                plated = not (is_named_unplated or round(width, 5) in unplated)
            if width > 0:
                slot = length if length > width + MICRON else 0.0
                yield Hole(figure.x, figure.y, width, plated, span, slot_length=slot)

    def _unplated_sizes(self, layer: JobLayer) -> set[float]:
        """Return the diameters that the table of tools has only as unplated."""
        tools = self.job.file(f"{self.step}/layers/{layer.name}/tools")
        sizes: dict[bool, set[float]] = {True: set(), False: set()}
        for tool in tools.blocks("TOOLS"):
            size = tool.get("finish_size") or tool.get("drill_size") or "0"
            diameter = round(layout.length(size, tools.scale / 1000), 5)
            sizes[tool.get("type", "").upper() == "NON_PLATED"].add(diameter)
        return sizes[True] - sizes[False]

    def _span(self, layer: JobLayer) -> tuple[int, int] | None:
        rows = {each.name: row for row, each in enumerate(self.rows)}
        first, last = sorted(
            rows.get(layer.settings.get(key, "").lower(), otherwise)
            for key, otherwise in (("start_name", 0), ("end_name", len(self.rows)))
        )
        reached = [number for number, row in enumerate(self.copper) if first <= row <= last]
        return (reached[0], reached[-1]) if 0 < len(reached) < len(self.copper) else None
