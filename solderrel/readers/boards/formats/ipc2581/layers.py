"""IPC-2581's layers: the stack-up, the holes, and the openings in mask and paste."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

from solderrel.design.board import StackLayer
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.figures import Figure
from solderrel.readers.boards.formats.ipc2581.shapes import Shapes, first
from solderrel.readers.boards.formats.layout import Hole, Side
from solderrel.readers.boards.formats.openings import Coat

COATS: dict[str, Coat] = {"SOLDERMASK": "mask", "SOLDERPASTE": "paste", "PASTEMASK": "paste"}
CONDUCTORS = frozenset({"CONDUCTOR", "CONDFOIL", "CONDFILM", "SIGNAL", "PLANE", "MIXED"})
SIDES: dict[str, Side] = {"TOP": "top", "BOTTOM": "bottom"}
_PASTE = re.compile(r"paste", re.IGNORECASE)
_COATING = re.compile(
    r"paste|mask|resist|coat|silk|legend|overlay|coverlay|finish|\bair\b", re.IGNORECASE
)
"""Allegro gives these the function of a dielectric or a conductor."""


class Stackup(NamedTuple):
    layers: Mapping[str, StackLayer]
    thickness: float | None = None


def read_stackup(root: Element, layers: Mapping[str, Element], shapes: Shapes) -> Stackup:
    """Return the stack-up with the most copper: that of a rigid-flex board's main zone."""
    materials = {
        spec.get("name", ""): text.get("text", "")
        for spec in root.iterfind(".//CadHeader/Spec")
        for text in spec.findall("General[@type='MATERIAL']/Property")[:1]
    }
    return max(
        (_stackup(each, layers, materials, shapes) for each in root.iter("Stackup")),
        key=lambda stackup: sum(layer.copper for layer in stackup.layers.values()),
        default=Stackup({}),
    )


def _stackup(
    stackup: Element, layers: Mapping[str, Element], materials: Mapping[str, str], shapes: Shapes
) -> Stackup:
    entries = list(stackup.iter("StackupLayer"))
    if all(entry.get("sequence") for entry in entries):
        entries.sort(key=lambda entry: layout.number(entry.get("sequence", "")))
    found: dict[str, StackLayer] = {}
    paste = listed = 0.0
    for entry in entries:
        name = entry.get("layerOrGroupRef", "")
        function = layers.get(name, entry).get("layerFunction", "")
        specs = (*entry.findall("SpecRef"), *layers.get(name, entry).findall("SpecRef"))
        material = next(filter(None, (materials.get(spec.get("id", "")) for spec in specs)), "")
        thickness = shapes.length(entry, "thickness")
        described = f"{function} {name} {material}"
        listed += thickness
        paste += thickness if _PASTE.search(described) else 0.0
        if (function in CONDUCTORS or function.startswith("DIEL")) and not _COATING.search(
            described
        ):
            found[name] = StackLayer(function in CONDUCTORS, thickness, material)
    if any(layer.copper and layer.thickness > 0 for layer in found.values()):
        found = {name: layer for name, layer in found.items() if layer.thickness > 0}
    overall = shapes.length(stackup, "overallThickness")
    # The overall figure includes the paste where it is nearer to the sum of all layers.
    if abs(overall - listed) < paste / 2:
        overall -= paste
    return Stackup(found, overall or sum(layer.thickness for layer in found.values()) or None)


def drawn_pads(step: Element, layers: Mapping[str, Element]) -> Iterator[tuple[Element, Element]]:
    """Yield each pad or other shape of the artwork, with its layer."""
    for pad in step.iterfind("PadStack/LayerPad"):
        yield pad, layers.get(pad.get("layerRef", ""), pad)
    for features in step.iterfind("LayerFeature"):
        layer = layers.get(features.get("layerRef", ""), features)
        for pad in (*features.iterfind("Set/Pad"), *features.iterfind("Set/Features")):
            yield pad, layer


def read_coats(
    step: Element, layers: Mapping[str, Element], shapes: Shapes
) -> dict[tuple[Coat, Side], list[Figure]]:
    """Return the openings of the outer mask and paste layers."""
    coats: dict[tuple[Coat, Side], dict[Figure, None]] = defaultdict(dict)
    for pad, layer in drawn_pads(step, layers):
        coat, side = COATS.get(layer.get("layerFunction", "")), SIDES.get(layer.get("side", ""))
        if coat and side and (figure := shapes.placed(pad)):
            coats[coat, side][figure] = None
    return {key: list(figures) for key, figures in coats.items()}


def read_holes(
    step: Element, layers: Mapping[str, Element], copper: list[str], shapes: Shapes
) -> tuple[Hole, ...]:
    """Altium writes a hole in its pad stack, with its span, and again on a drill layer."""
    numbers = {name: number for number, name in enumerate(copper)}
    stacked = [
        _hole(hole, first(hole, "Span"), numbers, shapes)._replace(
            ref=first(stack, "LayerPad/PinRef").get("componentRef", "")
        )
        for stack in step.iterfind("PadStack")
        for hole in stack.iterfind("LayerHole")
    ]
    drilled = list(_drilled(step, layers, numbers, shapes))
    slots = {_place(hole) for hole in drilled if hole.slot_length}
    stacked = [hole for hole in stacked if _place(hole) not in slots]
    known = set(map(_place, stacked))
    holes = stacked + [hole for hole in drilled if _place(hole) not in known]
    layout.check_count(len(holes), layout.MAX_HOLES, "holes")
    return tuple(hole for hole in holes if hole.diameter > 0)


def _place(hole: Hole) -> tuple[float, float]:
    return round(hole.x, 5), round(hole.y, 5)


def _drilled(
    step: Element, layers: Mapping[str, Element], numbers: Mapping[str, int], shapes: Shapes
) -> Iterator[Hole]:
    seen = set()
    for features in step.iterfind("LayerFeature"):
        span = first(layers.get(features.get("layerRef", ""), features), "Span")
        for group in features.iterfind("Set"):
            for element in (*group.iterfind("Hole"), *group.iterfind("SlotCavity")):
                hole = _hole(element, span, numbers, shapes)
                # A slot may be repeated on every layer that it cuts.
                if hole not in seen:
                    seen.add(hole)
                    yield hole._replace(ref=group.get("componentRef", ""))


def _hole(element: Element, span: Element, numbers: Mapping[str, int], shapes: Shapes) -> Hole:
    upper, lower = sorted(
        (numbers.get(span.get("fromLayer", ""), 0), numbers.get(span.get("toLayer", ""), -1))
    )
    is_through = upper < 0 or (upper, lower) == (0, len(numbers) - 1)
    hole = Hole(
        *shapes.location(element),
        shapes.length(element, "diameter"),
        plated=element.get("platingStatus") != "NONPLATED",
        layers=None if is_through else (upper, lower),
    )
    if element.tag == "SlotCavity" and (slot := shapes.placed(element)):
        width, length = sorted((slot.width, slot.height))
        return hole._replace(x=slot.x, y=slot.y, diameter=width, slot_length=length)
    return hole
