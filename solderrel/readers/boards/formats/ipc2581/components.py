"""IPC-2581's components. Each places a package, whose pins carry the pad shapes."""

import re
from collections.abc import Container, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

from solderrel.errors import InputError
from solderrel.frozen import frozen
from solderrel.readers.boards.formats import layout, properties
from solderrel.readers.boards.formats.figures import Figure, body_of, flipped
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.ipc2581.shapes import TRUE, Shapes, first
from solderrel.readers.boards.formats.layout import Fields, Footprint, Mount, Pad

_KICAD_SUFFIX = re.compile(r"_\d+$")
_KICAD_NON_PIN = re.compile(r"(?:PAD|NPTH)\d+")
_MOUNTS: dict[str, Mount] = {
    "SMT": "surface",
    "THMT": "through-hole",
    "PRESSFIT": "press-fit",
    "SOCKETED": "socketed",
    "CLAMPED": "socketed",
    "WIRE_BONDED": "wire-bonded",
    "EMBEDDED": "embedded",
}
_PIN_MOUNTS: dict[str, Mount] = {"WIRE_BOND": "wire-bonded", "PRESSFIT": "press-fit"}


class BillLine(NamedTuple):
    """What a bill of materials says of a component."""

    populated: bool = True
    description: str = ""
    fields: Fields = ()


class IpcComponent(NamedTuple):
    """A footprint that a bill has yet to describe."""

    footprint: Footprint
    listed_as: str
    part: str

    def under(self, line: BillLine) -> Footprint:
        fields = properties.kept(self.footprint.fields + line.fields)
        value = properties.value_in(line.fields) or properties.value_in(fields)
        return replace(
            self.footprint,
            value=value,
            description=properties.joined(self.part, line.description),
            part_number=properties.part_number_in(fields),
            fields=fields,
            not_fitted=not_fitted_reason(
                value=value or self.part, name=self.footprint.name, fields=fields
            )
            if line.populated
            else "the bill of materials says not to populate it",
        )


def read_bill(bill: Element) -> Iterator[tuple[str, BillLine]]:
    for item in bill.iter("BomItem"):
        refs = item.findall("RefDes")
        fields = _fields(item.findall("Characteristics/Textual"), "textualCharacteristic")
        # Parts that share a line share their value and number, but its other fields may be only
        # the first's.
        if len(refs) > 1:
            shared = properties.value_in(fields), properties.part_number_in(fields)
            fields = tuple(
                (name, text)
                for name, text in fields
                if text == shared[0] or (text == shared[1] and not not_fitted_reason(value=text))
            )
        description = item.get("description", "")[: layout.LONGEST_TEXT]
        for ref in refs:
            populated = ref.get("populate") not in ("false", "0")
            yield ref.get("name", ""), BillLine(populated, description, fields)


def _fields(elements: list[Element], prefix: str = "") -> Fields:
    name, value = (f"{prefix}Name", f"{prefix}Value") if prefix else ("name", "value")
    return properties.kept(
        (element.attrib[name], element.get(value, "")) for element in elements if element.get(name)
    )


@frozen
class Library:
    """What the components of every step refer to."""

    shapes: Shapes
    layers: Mapping[str, Element]
    packages: Mapping[str, Element]
    by_kicad: bool
    """KiCad numbers its names to make them unique, and lists paste apertures as pins."""

    def components(self, step: Element) -> Iterator[IpcComponent]:
        elements = step.findall("Component")
        layout.check_count(len(elements), layout.MAX_FOOTPRINTS, "components")
        refs = {element.get("refDes", "") for element in elements}
        unplaced: dict[tuple[str, bool], Footprint] = {}
        pads = 0
        for element in elements:
            ref, name = element.get("refDes", ""), element.get("packageRef", "")
            key = name, first(element, "Xform").get("mirror") in TRUE
            try:
                if key not in unplaced:
                    package = self._package(name)
                    unplaced[key] = flipped(package) if key[1] else package
                own_ref = _kicad_ref(ref, refs) if self.by_kicad else ref
                footprint = self._placed(unplaced[key], element, own_ref, mirrored=key[1])
            except InputError as error:
                raise error.at(place=f"component {ref or name}") from None
            pads += len(footprint.pads or ())
            layout.check_count(pads, layout.MAX_PADS, "pads")
            yield IpcComponent(footprint, ref, element.get("part", "")[: layout.LONGEST_TEXT])

    def _placed(self, package: Footprint, element: Element, ref: str, mirrored: bool) -> Footprint:
        x, y = self.shapes.location(element)
        rotation = layout.angle(first(element, "Xform").get("rotation", "0"))
        side = self.layers.get(element.get("layerRef", ""), element).get("side", "")
        return replace(
            package,
            ref=ref[: layout.LONGEST_TEXT],
            x=x,
            y=y,
            side="bottom" if side == "BOTTOM" or (mirrored and side != "TOP") else "top",
            rotation=-rotation if mirrored else rotation,
            fields=_fields(list(element)),
            height=self.shapes.length(element, "height") or package.height,
            mount=package.mount or _MOUNTS.get(element.get("mountType", ""), ""),
        )

    def _package(self, name: str) -> Footprint:
        package = self.packages.get(name, Element("Package"))
        pins = package.findall("Pin")
        layout.check_count(len(pins), layout.MAX_PADS_IN_FOOTPRINT, "pins")
        if self.by_kicad:
            pins = [pin for pin in pins if not _KICAD_NON_PIN.fullmatch(pin.get("number", ""))]
        lands = {first(pad, "PinRef").get("pin"): pad for pad in package.findall("LandPattern/Pad")}
        pads = [self._pad(pin, lands.get(pin.get("number", ""), pin)) for pin in pins]
        # The package's own outline is often its keep-out; the assembly drawing shows the body.
        drawing, outline = (
            tuple(self.shapes.lines(package.findall(path)))
            for path in ("AssemblyDrawing/Outline/Polygon", "Outline/Polygon")
        )
        mounts = {_PIN_MOUNTS.get(pin.get("mountType", ""), "") for pin in pins}
        is_known = pads or (self.by_kicad and name in self.packages)
        return Footprint(
            ref="",
            name=(_KICAD_SUFFIX.sub("", name) if self.by_kicad else name)[: layout.LONGEST_TEXT],
            x=0.0,
            y=0.0,
            pads=tuple(pads) if is_known else None,
            body=body_of(drawing),
            drawing=drawing,
            outline=body_of(outline),
            height=self.shapes.length(package, "height") or None,
            mount=max(mounts, default=""),
        )

    def _pad(self, pin: Element, land: Element) -> Pad:
        drawn = land if self.shapes.held(land) else pin
        figure = self.shapes.transformed(self.shapes.held(drawn) or Figure(0, 0, 0, 0), drawn)
        is_hole = pin.get("type") in ("THRU", "BLIND") or "THROUGH" in pin.get("mountType", "")
        return Pad(
            pin.get("number", ""),
            *figure.placed(*self.shapes.location(pin)).box,
            kind="hole" if is_hole else "land",
            round=figure.round,
        )


def _kicad_ref(ref: str, refs: Container[str]) -> str:
    """C1 becomes C1_1 where a ball is named C1."""
    bare = ref.removesuffix("_1")
    return ref if bare in refs else bare
