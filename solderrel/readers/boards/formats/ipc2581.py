"""IPC-2581, revisions B and C.

A component places a package, whose pins carry the pad shapes. A transform rotates
anticlockwise and then mirrors x. Each dictionary of shapes has units of its own.
"""

import math
import re
from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple
from xml.etree.ElementTree import Element

from solderrel.design.board import StackLayer
from solderrel.errors import InputError, quote
from solderrel.formats.xml import parse_xml
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Box, Footprint, Layout, Pad, Point
from solderrel.readers.boards.formats.source import Source
from solderrel.units import INCH, MICRON, MM

_ROOT = re.compile(r"<(?:\w+:)?IPC-2581[\s>]")
_UNUSED = frozenset(
    {"LayerFeature", "PadStack", "PadStackDef", "LogicalNet", "PhyNetGroup", "SilkScreen"}
    | {"Marking", "DictionaryFont", "Avl", "Route"}
)
_UNITS = {"MILLIMETER": MM, "MM": MM, "MICRON": MICRON, "INCH": INCH}
_CONDUCTORS = frozenset({"CONDUCTOR", "CONDFOIL", "CONDFILM", "SIGNAL", "PLANE", "MIXED"})
_TRUE = ("true", "1")
_KICAD_SUFFIX = re.compile(r"_\d+$")
_KICAD_NON_PIN = re.compile(r"(?:PAD|NPTH)\d+")
_KICAD_NOTE = (
    "kicad-export",
    "KiCad's export keeps one pad of each number, so a tab or a centre pad may be missing. "
    "Give the .kicad_pcb file if you have it.",
)
_MOST_FIELDS = 100

Fields = tuple[tuple[str, str], ...]


class _Shape(NamedTuple):
    box: Box
    round: bool = False


class _Line(NamedTuple):
    """What the bill of materials says of a component."""

    populated: bool = True
    description: str = ""
    fields: Fields = ()


class _Package(NamedTuple):
    pads: tuple[Pad, ...]
    body: Box | None


@dataclass(frozen=True)
class _Design:
    """What the components of every step refer to."""

    scale: float
    shapes: Mapping[str, _Shape | None]
    layers: Mapping[str, Element]
    bom: Mapping[str, _Line]
    by_kicad: bool
    """KiCad numbers its names to make them unique, and lists paste apertures as pins."""


def recognises(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


def read(source: Source) -> Layout:
    root = parse_xml(source.text, skip=_UNUSED)
    header = root.find(".//CadHeader")
    if header is None:
        raise InputError("holds no design data", "Export it in the assembly or full mode.")
    scale = _scale(header)
    design = _Design(
        scale=scale,
        shapes={
            entry.get("id", ""): _shape(entry, _scale(dictionary, scale), {})
            for kind in ("DictionaryStandard", "DictionaryUser")
            for dictionary in root.iter(kind)
            for entry in dictionary
        },
        layers={layer.get("name", ""): layer for layer in root.iter("Layer")},
        bom=dict(_bom(root)),
        by_kicad=any(tool.get("name") == "KiCad" for tool in root.iter("SoftwarePackage")),
    )
    steps = [step for step in root.iter("Step") if step.find("Component") is not None]
    # A panel's step holds only fiducials and repeats of the board's.
    boards = [step for step in steps if step.find("StepRepeat") is None] or steps
    if len(boards) > 1:
        names = ", ".join(quote(step.get("name")) for step in boards[:5])
        raise InputError(f"holds several boards: {names}", "Export one board to each file.")
    stackup = root.find(".//Stackup")
    stack = () if stackup is None else _stack(stackup, header, design)
    overall = 0.0 if stackup is None else _length(stackup, "overallThickness", scale)
    return Layout(
        format="IPC-2581",
        footprints=tuple(part for step in boards for part in _footprints(step, root, design)),
        thickness=overall or sum(layer.thickness for layer in stack) or None,
        # Without a stack-up, the list of layers holds only those that were exported.
        copper_layers=sum(layer.copper for layer in stack) or None,
        stack=stack,
        edges=tuple(
            _drawing((p for step in boards for p in step.findall("Profile/*")), scale).lines
        ),
        notes=(_KICAD_NOTE,) if design.by_kicad else (),
    )


def _scale(element: Element, otherwise: float | None = None) -> float:
    units = element.get("units", "")
    scale = _UNITS.get(units.upper()) if units else otherwise
    if scale is None:
        raise InputError(
            f"{quote(units)} is not a known unit",
            "Export in MILLIMETER, MICRON or INCH.",
            place=element.tag,
        )
    return scale


def _stack(stackup: Element, header: Element, design: _Design) -> tuple[StackLayer, ...]:
    materials = {
        spec.get("name"): text.get("text", "")
        for spec in header.findall("Spec")
        for text in spec.findall("General[@type='MATERIAL']/Property")[:1]
    }
    entries = list(stackup.iter("StackupLayer"))
    if all(entry.get("sequence") for entry in entries):
        entries.sort(key=lambda entry: layout.number(entry.get("sequence", "")))
    layers: dict[str, StackLayer] = {}
    for entry in entries:
        name = entry.get("layerOrGroupRef", "")
        function = design.layers.get(name, entry).get("layerFunction", "")
        if function in _CONDUCTORS or function.startswith("DIEL"):
            named = (materials.get(spec.get("id")) for spec in entry.findall("SpecRef"))
            layers[name] = StackLayer(
                copper=function in _CONDUCTORS,
                thickness=_length(entry, "thickness", design.scale),
                material=next(filter(None, named), ""),
            )
    return tuple(layers.values())


def _footprints(step: Element, root: Element, design: _Design) -> Iterator[Footprint]:
    components = step.findall("Component")
    layout.check_count(len(components), layout.MAX_FOOTPRINTS, "components")
    definitions = {package.get("name", ""): package for package in root.iter("Package")}
    refs = {component.get("refDes", "") for component in components}
    packages: dict[tuple[str, bool], _Package] = {}
    for component in components:
        ref, name = component.get("refDes", ""), component.get("packageRef", "")
        transform = _first(component, "Xform")
        mirrored = transform.get("mirror") in _TRUE
        try:
            if name in definitions and (name, mirrored) not in packages:
                packages[name, mirrored] = _package(definitions[name], design, mirrored)
            x, y = _location(component, design.scale)
            rotation = layout.angle(transform.get("rotation", "0"))
        except InputError as error:
            raise error.at(place=f"component {ref or name}") from None
        package = packages.get((name, mirrored))
        layer = design.layers.get(component.get("layerRef", ""), transform)
        side = layer.get("side", "")
        line = design.bom.get(ref, _Line())
        fields = _fields(list(component)) + line.fields
        part = component.get("part", "")[: layout.LONGEST_TEXT]
        if design.by_kicad:
            name, ref = _KICAD_SUFFIX.sub("", name), _kicad_ref(ref, refs)
        value = next((text for field, text in fields if field.lower() == "value"), "")
        yield Footprint(
            ref=ref[: layout.LONGEST_TEXT],
            name=name[: layout.LONGEST_TEXT],
            x=x,
            y=y,
            side="bottom" if side == "BOTTOM" or (mirrored and side != "TOP") else "top",
            rotation=-rotation if mirrored else rotation,
            value=value,
            description=f"{part} {line.description}".strip()[: layout.LONGEST_TEXT],
            pads=package.pads if package and (package.pads or design.by_kicad) else None,
            body=package.body if package else None,
            not_fitted="the bill of materials says not to populate it"
            if not line.populated
            else not_fitted_reason(value=value or part, name=name, fields=fields),
        )


def _kicad_ref(ref: str, refs: Container[str]) -> str:
    """C1 becomes C1_1 where a ball is named C1."""
    bare = ref.removesuffix("_1")
    return ref if bare in refs else bare


def _bom(root: Element) -> Iterator[tuple[str, _Line]]:
    for item in root.iter("BomItem"):
        refs = item.findall("RefDes")
        fields = _fields(item.findall("Characteristics/Textual"), "textualCharacteristic")
        # Parts that share a line share their value, but its other fields may be only the first's.
        if len(refs) > 1:
            fields = tuple(field for field in fields if field[0].lower() == "value")
        description = item.get("description", "")[: layout.LONGEST_TEXT]
        for ref in refs:
            populated = ref.get("populate") not in ("false", "0")
            yield ref.get("name", ""), _Line(populated, description, fields)


def _fields(elements: list[Element], prefix: str = "") -> Fields:
    name, value = (f"{prefix}Name", f"{prefix}Value") if prefix else ("name", "value")
    return tuple(
        (element.attrib[name], element.get(value, "")[: layout.LONGEST_TEXT])
        for element in elements[:_MOST_FIELDS]
        if element.get(name)
    )


def _package(package: Element, design: _Design, mirrored: bool) -> _Package:
    pins = package.findall("Pin")
    layout.check_count(len(pins), layout.MAX_PADS_IN_FOOTPRINT, "pins")
    if design.by_kicad:
        pins = [pin for pin in pins if not _KICAD_NON_PIN.fullmatch(pin.get("number", ""))]
    lands = {_first(pad, "PinRef").get("pin"): pad for pad in package.findall("LandPattern/Pad")}
    pads = [_pad(pin, lands.get(pin.get("number", ""), pin), design) for pin in pins]
    # The package's own outline is its keep-out; the assembly drawing shows the body.
    drawn = package.findall("AssemblyDrawing/Outline/Polygon")
    body = layout.bounds(_drawing(drawn, design.scale).points)
    if mirrored:
        pads = [pad._replace(x=-pad.x) for pad in pads]
        body = body._replace(x=-body.x) if body else None
    return _Package(tuple(pads), body)


def _pad(pin: Element, land: Element, design: _Design) -> Pad:
    x, y = _location(pin, design.scale)
    drawn = land if _shape(land, design.scale, design.shapes) else pin
    box, is_round = _shape(drawn, design.scale, design.shapes) or _Shape(Box(0, 0, 0, 0))
    turn = layout.angle(_first(drawn, "Xform").get("rotation", "0"))
    shift_x, shift_y = layout.rotate(box.x, box.y, turn)
    return Pad(
        pin.get("number", ""),
        x + shift_x,
        y + shift_y,
        *layout.upright_size(box.width, box.height, turn),
        kind="hole" if pin.get("type") in ("THRU", "BLIND") else "land",
        round=is_round,
    )


def _shape(holder: Element, scale: float, known: Mapping[str, _Shape | None]) -> _Shape | None:
    """Return the extent of the primitive that an element holds or refers to."""
    for shape in holder:
        if shape.tag.endswith("PrimitiveRef"):
            return known.get(shape.get("id", ""))
        if "width" in shape.attrib and "height" in shape.attrib:
            width, height = _length(shape, "width", scale), _length(shape, "height", scale)
            is_round = shape.tag in ("Oval", "Ellipse") and width == height
            return _Shape(Box(0, 0, abs(width), abs(height)), is_round)
        for key in ("diameter", "outerDiameter", "length"):
            if key in shape.attrib:
                across = abs(_length(shape, key, scale))
                return _Shape(Box(0, 0, across, across), True)
        points = _drawing(shape.iter("Polygon"), scale).points
        if shape.tag == "RectCorner":
            points = [
                _point(shape, scale, f"{end}X", f"{end}Y") for end in ("lowerLeft", "upperRight")
            ]
        if box := layout.bounds(points):
            return _Shape(box)
    return None


def _drawing(polygons: Iterable[Element], scale: float) -> layout.Drawing:
    return layout.Drawing(_path(polygon, scale) for polygon in polygons)


def _path(polygon: Element, scale: float) -> tuple[Point, ...]:
    points: list[Point] = []
    for step in polygon.iter():
        if step.tag == "PolyStepCurve" and points:
            centre = _point(step, scale, "centerX", "centerY")
            start, end = (
                math.atan2(y - centre[1], x - centre[0])
                for x, y in (points[-1], _point(step, scale))
            )
            circle = -math.tau if step.get("clockwise", "true") in _TRUE else math.tau
            points += layout.arc(points[-1], centre, (end - start) % circle or circle)[1:]
            layout.check_count(len(points), layout.MAX_POINTS_IN_DRAWING, "points in one drawing")
        elif step.tag in ("PolyBegin", "PolyStepSegment"):
            points.append(_point(step, scale))
    return tuple(points)


def _location(element: Element, scale: float) -> Point:
    location = element.find("Location")
    return _point(element if location is None else location, scale)


def _first(element: Element, tag: str) -> Element:
    found = element.find(tag)
    return Element(tag) if found is None else found


def _point(element: Element, scale: float, x: str = "x", y: str = "y") -> Point:
    return _length(element, x, scale), _length(element, y, scale)


def _length(element: Element, attribute: str, scale: float) -> float:
    return layout.length(element.get(attribute, "0"), scale)
