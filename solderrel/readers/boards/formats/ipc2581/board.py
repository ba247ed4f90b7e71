"""An IPC-2581 file as one board, with a variant for each of its bills of materials."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from solderrel.errors import InputError, quote
from solderrel.formats.xml import parse_xml
from solderrel.notices import Notice
from solderrel.readers.boards.formats.ipc2581.components import (
    BillLine,
    IpcComponent,
    Library,
    read_bill,
)
from solderrel.readers.boards.formats.ipc2581.lands import Lands
from solderrel.readers.boards.formats.ipc2581.layers import (
    COATS,
    CONDUCTORS,
    SIDES,
    read_coats,
    read_holes,
    read_stackup,
)
from solderrel.readers.boards.formats.ipc2581.shapes import Shapes
from solderrel.readers.boards.formats.layout import Layout, Variant, check_count
from solderrel.readers.boards.formats.openings import with_board_layers
from solderrel.readers.boards.formats.source import Source
from solderrel.readers.boards.formats.variants import MAX_VARIANTS

_ROOT = re.compile(r"<(?:\w+:)?IPC-2581[\s>]")
_UNUSED = frozenset(
    {"PadStackDef", "LogicalNet", "PhyNetGroup", "SilkScreen", "Marking", "DictionaryFont"}
    | {"Avl", "Route", "ColorRef", "LineDesc", "LineDescRef", "FillDesc", "FillDescRef"}
)
_KICAD_NOTE = Notice(
    "kicad-export",
    "KiCad's export keeps one pad of each number, so a tab or a centre pad may be missing. "
    "Give the .kicad_pcb file if you have it.",
)

Bill = Mapping[str, BillLine]


def recognises(source: Source) -> bool:
    return bool(_ROOT.search(source.start))


def read(source: Source) -> Layout:
    root = parse_xml(source.text, skips=_Skipper())
    header = root.find(".//CadHeader")
    if header is None:
        raise InputError("holds no design data", "Export it in the assembly or full mode.")
    shapes = Shapes.of(root, header)
    layers = {layer.get("name", ""): layer for layer in root.iter("Layer")}
    packages = {package.get("name", ""): package for package in root.iter("Package")}
    by_kicad = any(tool.get("name") == "KiCad" for tool in root.iter("SoftwarePackage"))
    step = _board_step(root)
    stackup = read_stackup(root, layers, shapes)
    # Without a stack-up, the list of layers holds only those that were exported.
    copper = [name for name, layer in stackup.layers.items() if layer.copper]
    listed = [name for name, layer in layers.items() if layer.get("layerFunction") in CONDUCTORS]
    holes = read_holes(step, layers, copper or listed, shapes)
    components = list(Library(shapes, layers, packages, by_kicad).components(step))
    lands = Lands(step, layers, shapes)
    completed = with_board_layers(
        (lands.under(each.footprint, each.listed_as) for each in components),
        read_coats(step, layers, shapes),
        holes,
    )
    components = [
        component._replace(footprint=footprint)
        for component, footprint in zip(components, completed, strict=True)
    ]
    default, bills = _bills(root)
    return Layout(
        format="IPC-2581",
        footprints=tuple(
            each.under(default.get(each.listed_as, BillLine())) for each in components
        ),
        thickness=stackup.thickness,
        flex=len(root.findall(".//Stackup")) > 1 or step.find("BendArea") is not None,
        copper_layers=len(copper) or None,
        stack=tuple(stackup.layers.values()),
        edges=tuple(shapes.lines(step.findall("Profile/*"))),
        holes=holes,
        variants=tuple(_variant(name, bill, default, components) for name, bill in bills.items()),
        notices=(_KICAD_NOTE,) if by_kicad else (),
    )


class _Skipper:
    """Leaves out all artwork but drills, mask, paste and the outer lands: most of a file."""

    def __init__(self) -> None:
        self.layers: dict[str, Mapping[str, str]] = {}
        self.in_coat = self.in_copper = False

    def __call__(self, name: str, attributes: Mapping[str, str]) -> bool:
        if name == "Layer":
            self.layers[attributes.get("name", "")] = attributes
        elif name in ("LayerFeature", "LayerPad"):
            layer = self.layers.get(attributes.get("layerRef", ""), {})
            function = layer.get("layerFunction")
            self.in_coat = function in COATS
            self.in_copper = function in CONDUCTORS and layer.get("side") in SIDES
            return not (self.in_coat or self.in_copper or function in ("DRILL", "ROUT"))
        elif name == "Set":
            return self.in_copper and attributes.get("padUsage") == "VIA"
        return name in _UNUSED or (name == "Features" and not self.in_coat)


def _board_step(root: Element) -> Element:
    steps = [step for step in root.iter("Step") if step.find("Component") is not None]
    # A panel's step holds only fiducials and repeats of the board's.
    boards = [step for step in steps if step.find("StepRepeat") is None] or steps
    if len(boards) > 1:
        names = ", ".join(quote(step.get("name")) for step in boards[:5])
        raise InputError(f"holds several boards: {names}", "Export one board to each file.")
    return boards[0] if boards else Element("Step")


def _bills(root: Element) -> tuple[Bill, dict[str, Bill]]:
    """Return the default assembly, with every part that any bill fits, and the variants' bills.

    Bills that share no component are parts of one assembly, and no variants.
    """
    elements = root.findall(".//Bom") or [root]
    check_count(len(elements), MAX_VARIANTS, "bills of materials")
    bills: dict[str, Bill] = {}
    for number, element in enumerate(elements, 1):
        name = element.get("name", "")
        bills[name if name and name not in bills else f"{name}#{number}"] = dict(read_bill(element))
    default: dict[str, BillLine] = {}
    for bill in bills.values():
        for ref, line in bill.items():
            if ref not in default or (line.populated and not default[ref].populated):
                default[ref] = line
    listings = Counter(ref for bill in bills.values() for ref in bill)
    return default, bills if max(listings.values(), default=0) > 1 else {}


def _variant(name: str, bill: Bill, default: Bill, components: Sequence[IpcComponent]) -> Variant:
    """A part that only other bills list is left off."""
    changes = {}
    for index, component in enumerate(components):
        if usual := default.get(component.listed_as):
            line = bill.get(component.listed_as, usual._replace(populated=False))
            if line != usual:
                changes[index] = component.under(line)
    return Variant(name, changes)
