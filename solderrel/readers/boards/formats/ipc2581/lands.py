"""The lands as IPC-2581's copper layers draw them.

These go before the package's pins, which Altium gives the box of their mask openings.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from xml.etree.ElementTree import Element

from solderrel.readers.boards.formats.figures import Figure
from solderrel.readers.boards.formats.ipc2581.layers import CONDUCTORS, SIDES, drawn_pads
from solderrel.readers.boards.formats.ipc2581.shapes import Shapes
from solderrel.readers.boards.formats.layout import Footprint, Pad, Side, upright_size
from solderrel.units import MM

_SAME_PLACE = 0.02 * MM
_MOST_OF_ONE_PIN = 100


class Lands:
    """The outer copper of each component's pins."""

    def __init__(self, step: Element, layers: Mapping[str, Element], shapes: Shapes) -> None:
        self.of_pin: dict[tuple[str, str], list[tuple[Side, Figure]]] = defaultdict(list)
        for pad, layer in drawn_pads(step, layers):
            pin, side = pad.find("PinRef"), SIDES.get(layer.get("side", ""))
            if pin is not None and side and layer.get("layerFunction") in CONDUCTORS:
                found = self.of_pin[pin.get("componentRef", ""), pin.get("pin", "")]
                if len(found) < _MOST_OF_ONE_PIN and (figure := shapes.placed(pad)):
                    found.append((side, figure))

    def under(self, footprint: Footprint, listed_as: str) -> Footprint:
        if not (self.of_pin and footprint.pads):
            return footprint
        pads = (self._drawn(pad, footprint, listed_as) for pad in footprint.pads)
        return replace(footprint, pads=tuple(pads))

    def _drawn(self, pad: Pad, footprint: Footprint, listed_as: str) -> Pad:
        place = footprint.on_board(pad.x, pad.y)
        by_side = {
            side: figure
            for side, figure in self.of_pin.get((listed_as, pad.number), ())
            if math.dist(figure[:2], place) <= _SAME_PLACE and figure.area > 0
        }
        figure = by_side.get(footprint.side) or next(iter(by_side.values()), None)
        if figure is None:
            return pad
        width, height = upright_size(figure.width, figure.height, figure.angle - footprint.rotation)
        is_far = pad.kind == "land" and footprint.side not in by_side
        return pad._replace(width=width, height=height, round=figure.round, far_side=is_far)
