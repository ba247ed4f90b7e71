"""KiCad 5 to 10 boards (dev-docs.kicad.org, "Board File Format")."""

import re
from collections import defaultdict
from collections.abc import Iterator

from solderrel.design.board import StackLayer
from solderrel.formats.sexpr import Node, child, children, items, word, words
from solderrel.notices import Notice
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.kicad import shapes
from solderrel.readers.boards.formats.kicad.footprints import PadRules, read_footprint
from solderrel.readers.boards.formats.layout import Footprint, Hole, Layout, Variant
from solderrel.readers.boards.formats.source import Source
from solderrel.readers.boards.formats.variants import MAX_VARIANTS
from solderrel.units import MM

_START = re.compile(r"\s*\(\s*kicad_pcb\b")
_ON_LAYER = r'(?=[^"A-Z]*+"[FB]\.(?:{})")'
"""Looks ahead to the layer of a shape, which is its first text."""
_UNUSED = frozenset(
    {"segment", "zone", "net", "generated", "group", "dimension", "image", "gr_text"}
    | {"embedded_files", "effects", "render_cache", "uuid", "tstamp", "path", "pinfunction"}
    | {"pintype", "teardrops", "hide", "fill", "xyz", "sheetname", "sheetfile", "fp_text user"}
    | {"fp_line" + _ON_LAYER.format("SilkS"), "stroke" + _ON_LAYER.format("Fab|CrtYd|SilkS")}
)
_COPPER_TYPES = frozenset({"signal", "power", "mixed", "jumper"})
_INNER_LAYER = re.compile(r"In(\d{1,2})\.Cu")
_DEFAULT_THICKNESS = 1.6 * MM
_DEFAULT_VIA_DRILL = 0.4 * MM
_NEWEST_VERSION = 20260206
"""That of KiCad 10."""
_NEWER_NOTE = Notice(
    "newer-format",
    "The file is from a KiCad newer than 10, whose changes may be misread. Check the parts and "
    'their places with "solderrel import --plot".',
)


def recognises(source: Source) -> bool:
    return bool(_START.match(source.text))


def read(source: Source) -> Layout:
    layout.check_count(source.text.count("(pad "), layout.MAX_PADS, "pads")
    footprints = source.text.count('(footprint "') + source.text.count("(module ")
    layout.check_count(footprints, layout.MAX_FOOTPRINTS, "footprints")
    board = _Board()
    # Some releases leave out this bracket, and KiCad still opens what they wrote.
    text = source.text.replace(")filter_ratio ", ")(filter_ratio ")
    for item in items(text, skip=_UNUSED):
        board.add(item)
    stack = _stack(child(board.sections["setup"], "stackup"))
    thickness = shapes.size(child(board.sections["general"], "thickness"))
    version = word(board.sections["version"])[:12]
    is_newer = version.isdecimal() and int(version) > _NEWEST_VERSION
    return Layout(
        format="KiCad board",
        footprints=tuple(board.footprints),
        thickness=thickness,
        default_of="KiCad" if not stack and thickness == _DEFAULT_THICKNESS else "",
        copper_layers=len(board.rules.copper) or None,
        stack=stack,
        edges=tuple(board.edges.lines),
        holes=tuple(board.holes),
        variants=tuple(board.variants()),
        notices=(_NEWER_NOTE,) if is_newer else (),
    )


class _Board:
    """Gathers the file's items. Its layers and set-up come before what is placed."""

    def __init__(self) -> None:
        self.sections: dict[str, Node] = defaultdict(list)
        self.rules = PadRules({})
        self.via_drill = _DEFAULT_VIA_DRILL
        self.footprints: list[Footprint] = []
        self.holes: list[Hole] = []
        self.edges = layout.Drawing()
        self.changes: dict[str, dict[int, Footprint]] = defaultdict(dict)

    def add(self, item: Node) -> None:
        name = item[0] if item else ""
        if name in ("footprint", "module"):
            self._add_footprint(item)
        elif name == "via":
            self.holes.append(self._via(item))
        elif name in shapes.BOARD_SHAPES and word(child(item, "layer")) == "Edge.Cuts":
            self.edges.add(shapes.path(item))
        elif name == "layers":
            self.rules = self.rules._replace(copper=_copper_layers(item))
        elif name == "net_class" and word(item) == "Default":
            self.via_drill = shapes.size(child(item, "via_drill")) or self.via_drill
        elif name in ("version", "general", "setup", "variants"):
            self.sections[name] = item
            if name == "setup":
                self.rules = self.rules.under(item)
        layout.check_count(len(self.holes), layout.MAX_HOLES, "holes")

    def variants(self) -> Iterator[Variant]:
        """KiCad does not tell a variant's names apart by their case."""
        listed = children(self.sections["variants"], "variant")
        names = {
            name.casefold(): name
            for name in (*(word(child(each, "name")) for each in listed), *self.changes)[::-1]
        }
        layout.check_count(len(names), MAX_VARIANTS, "variants")
        for name in sorted(names.values()):
            alike = (
                each for key, each in self.changes.items() if key.casefold() == name.casefold()
            )
            yield Variant(name, {index: new for each in alike for index, new in each.items()})

    def _add_footprint(self, item: Node) -> None:
        placed = read_footprint(item, self.rules)
        for name, changed in placed.variants.items():
            self.changes[name][len(self.footprints)] = changed
        self.footprints.append(placed.footprint)
        layout.check_count(len(self.footprints), layout.MAX_FOOTPRINTS, "footprints")
        self.holes += placed.holes
        for line in placed.edges:
            self.edges.add(line)

    def _via(self, via: Node) -> Hole:
        kinds = {"blind", "buried", "micro"}.intersection(words(via))
        first, last = map(self._layer_number, [*words(child(via, "layers")), "F.Cu", "B.Cu"][:2])
        return Hole(
            *shapes.point(child(via, "at")),
            shapes.size(child(via, "drill")) or self.via_drill,
            layers=(first, last) if kinds else None,
            micro="micro" in kinds,
        )

    def _layer_number(self, name: str) -> int:
        standard = self.rules.copper.get(name, name)
        if inner := _INNER_LAYER.fullmatch(standard):
            return int(inner[1])
        return max(len(self.rules.copper) - 1, 1) if standard == "B.Cu" else 0


def _copper_layers(table: Node) -> dict[str, str]:
    """Map each copper layer's name to its standard one: KiCad 5 lets the user rename them."""
    rows = [row for row in table if type(row) is list and word(row, 1) in _COPPER_TYPES]
    outer = {"0": "F.Cu", "31": "B.Cu"}
    return {
        word(row): word(row)
        if word(row) in outer.values() or _INNER_LAYER.fullmatch(word(row))
        else outer.get(str(row[0]), f"In{row[0]}.Cu")
        for row in rows
    }


def _stack(stackup: Node) -> tuple[StackLayer, ...]:
    layers: list[StackLayer] = []
    for layer in children(stackup, "layer"):
        kind = word(child(layer, "type")).lower()
        if kind in ("copper", "core", "prepreg") or word(layer).startswith("dielectric"):
            for material, size in _sublayers(layer).items():
                layers.append(StackLayer(kind == "copper", size, material))
    return tuple(layers)


def _sublayers(layer: Node) -> dict[str, float]:
    """Return the thickness of each material. A sublayer that names none is of the one before."""
    sizes: list[float] = []
    materials = [word(child(layer, "material"))]
    for item in children(layer, "thickness", "material"):
        if item[0] == "thickness":
            sizes.append(layout.length(word(item), MM))
            materials.append(materials[-1])
        else:
            materials[-1] = word(item)
    totals: dict[str, float] = defaultdict(float)
    for material, size in zip(materials[1:], sizes, strict=True):
        totals[material] += size
    return totals
