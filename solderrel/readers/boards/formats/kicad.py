"""KiCad 5 to 9 boards (dev-docs.kicad.org, "Board File Format").

Lengths are millimetres and y points down. A footprint's contents are stored unrotated, and
already mirrored if it is on the bottom; but a pad's angle includes the footprint's own.
"""

import math
import re
from collections import defaultdict
from collections.abc import Mapping
from itertools import takewhile

from solderrel.design.board import StackLayer
from solderrel.errors import InputError
from solderrel.formats.sexpr import Node, child, children, items, word, words
from solderrel.readers.boards.formats import layout
from solderrel.readers.boards.formats.fitted import not_fitted_reason
from solderrel.readers.boards.formats.layout import Footprint, Layout, Pad, Point
from solderrel.readers.boards.formats.source import Source
from solderrel.units import MM

_START = re.compile(r"\s*\(\s*kicad_pcb\b")
_UNUSED = frozenset(
    {"segment", "via", "zone", "net", "net_class", "generated", "group", "dimension", "image"}
    | {"gr_text", "embedded_files", "model", "effects", "render_cache", "stroke", "uuid"}
    | {"tstamp", "path", "pinfunction", "pintype", "teardrops"}
)
_SHAPES = ("line", "rect", "poly", "circle", "arc", "curve")
_BOARD_SHAPES = tuple(f"gr_{shape}" for shape in _SHAPES)
_FOOTPRINT_SHAPES = tuple(f"fp_{shape}" for shape in _SHAPES)
_COPPER_TYPES = frozenset({"signal", "power", "mixed", "jumper"})
_DEFAULT_THICKNESS = 1.6 * MM


def recognises(source: Source) -> bool:
    return bool(_START.match(source.text))


def read(source: Source) -> Layout:
    sections: dict[str, Node] = {}
    copper: dict[str, str] = {}
    footprints: list[Footprint] = []
    edges = layout.Drawing()
    layout.check_count(source.text.count("(pad "), layout.MAX_PADS, "pads")
    # Some releases leave out this bracket, and KiCad still opens what they wrote.
    text = source.text.replace(")filter_ratio ", ")(filter_ratio ")
    for item in items(text, skip=_UNUSED):
        name = item[0] if item else ""
        if name in ("footprint", "module"):
            footprints.append(_footprint(item, copper))
            layout.check_count(len(footprints), layout.MAX_FOOTPRINTS, "footprints")
        elif name in _BOARD_SHAPES and word(child(item, "layer")) == "Edge.Cuts":
            edges.add(_points(item))
        elif name == "layers":
            copper = _copper_layers(item)
        elif name in ("general", "setup"):
            sections[name] = item
    stack = _stack(child(sections.get("setup", []), "stackup"))
    stated = word(child(sections.get("general", []), "thickness"))
    thickness = layout.length(stated, MM) if stated else None
    notes = []
    if not stack and thickness == _DEFAULT_THICKNESS:
        message = "1.6 mm is also KiCad's default thickness, so it may never have been set."
        notes.append(("default-thickness", f"{message} If it is wrong, set board.thickness."))
    return Layout(
        format="KiCad board",
        footprints=tuple(footprints),
        thickness=thickness,
        copper_layers=len(copper) or None,
        stack=stack,
        edges=tuple(edges.lines),
        notes=tuple(notes),
    )


def _copper_layers(table: Node) -> dict[str, str]:
    """Map each copper layer's name to its standard one: KiCad 5 lets the user rename them."""
    rows = [row for row in table if type(row) is list and word(row, 1) in _COPPER_TYPES]
    standard = {"0": "F.Cu", "31": "B.Cu"}
    return {
        word(row): word(row) if word(row) in standard.values() else standard.get(str(row[0]), "")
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


def _footprint(node: Node, copper: Mapping[str, str]) -> Footprint:
    fields = {
        word(text): _text(text)[: layout.LONGEST_TEXT]
        for text in children(node, "fp_text", "property")
        if word(text) != "user"
    }
    ref = fields.pop("Reference", "") or fields.pop("reference", "")
    value = fields.pop("Value", "") or fields.pop("value", "")
    name = word(node)[: layout.LONGEST_TEXT]
    layer = word(child(node, "layer"))
    face = "B" if copper.get(layer, layer) == "B.Cu" else "F"
    flags = words(child(node, "attr"))
    entries = children(node, "pad")
    try:
        layout.check_count(len(entries), layout.MAX_PADS_IN_FOOTPRINT, "pads")
        position = child(node, "at") or ["at", "0", "0"]
        x, y = _point(position)
        rotation = _angle(position)
        pads = [_pad(entry, rotation, copper) for entry in entries]
        drawings = children(node, *_FOOTPRINT_SHAPES)
        body = _body([shape for shape in drawings if word(child(shape, "layer")).endswith(".Fab")])
    except InputError as error:
        raise error.at(place=f"footprint {ref or name}") from None
    layers = [word(child(shape, "layer")) for shape in drawings]
    layers += [layer for entry in entries for layer in words(child(entry, "layers"))]
    described = [word(child(node, key)) for key in ("descr", "tags")]
    return Footprint(
        ref=ref,
        name=name,
        x=x,
        y=y,
        side="bottom" if face == "B" else "top",
        rotation=rotation,
        value=value,
        description=" ".join(described).strip()[: layout.LONGEST_TEXT],
        pads=tuple(pad for pad in pads if pad),
        body=body,
        pasted=any(layer.endswith(".Paste") for layer in layers),
        in_bom=not {"virtual", "exclude_from_bom", "board_only"}.intersection(flags),
        not_fitted="it is flagged Do not populate"
        if "dnp" in flags
        else not_fitted_reason(value=value, name=name, fields=fields.items()),
    )


def _text(node: Node) -> str:
    """KiCad 6 and 7 write the flag ``locked`` before a text that is."""
    head = list(takewhile(lambda item: type(item) is str, node))
    return word(node, 2 if head[2:3] == ["locked"] and len(head) > 3 else 1)


def _pad(node: Node, footprint_rotation: float, copper: Mapping[str, str]) -> Pad | None:
    number, kind, shape = [*words(node), "", "", ""][:3]
    layers = words(child(node, "layers"))
    on_copper = any(layer in copper or layer.endswith(".Cu") for layer in layers)
    if kind == "np_thru_hole" or not on_copper:
        return None
    position, size = child(node, "at"), child(node, "size")
    x, y = _point(position)
    width, height = (abs(side) for side in _point(size))
    turn = _angle(position) - footprint_rotation
    offset = child(child(node, "drill"), "offset")
    box = layout.Box(*(_point(offset) if offset else (0.0, 0.0)), width, height)
    if shape == "custom":
        drawn = children(child(node, "primitives"), *_BOARD_SHAPES)
        points = layout.Drawing(map(_points, drawn)).points
        box = layout.bounds(points + layout.corners(box)) or box
    shift_x, shift_y = layout.rotate(box.x, box.y, turn)
    return Pad(
        number,
        x + shift_x,
        y + shift_y,
        *layout.upright_size(box.width, box.width if shape == "circle" else box.height, turn),
        kind="hole" if kind == "thru_hole" else "land" if kind == "smd" else "contact",
        round=shape == "circle" or (shape == "oval" and width == height),
    )


def _body(shapes: list[Node]) -> layout.Box | None:
    """Box the fabrication outline. A circle smaller than the rest only marks pin 1."""
    boxes = [
        layout.bounds(
            layout.Drawing(_points(s) for s in shapes if (s[0] == "fp_circle") == circles).points
        )
        for circles in (False, True)
    ]
    return max(filter(None, boxes), key=lambda box: box.width * box.height, default=None)


def _points(shape: Node) -> tuple[Point, ...]:
    kind = shape[0][3:]
    if kind in ("poly", "curve"):
        steps = children(child(shape, "pts"), "xy", "arc")
        path = [p for step in steps for p in ([_point(step)] if step[0] == "xy" else _arc(step))]
        return tuple(path + path[:1] if kind == "poly" else path)
    if kind == "arc":
        return _arc(shape)
    start, end = (
        _point(child(shape, "center") or child(shape, "start")),
        _point(child(shape, "end")),
    )
    if kind == "circle":
        return layout.arc(end, start, math.tau)
    if kind == "rect":
        return start, (end[0], start[1]), end, (start[0], end[1]), start
    return start, end


def _arc(shape: Node) -> tuple[Point, ...]:
    start, end = _point(child(shape, "start")), _point(child(shape, "end"))
    if not child(shape, "mid"):
        # KiCad 5 gives the centre as "start", the start as "end", and a clockwise angle.
        return layout.arc(end, start, -layout.angle(word(child(shape, "angle"))))
    mid = _point(child(shape, "mid"))
    to_mid, to_end = (complex(*point) - complex(*start) for point in (mid, end))
    cross = (to_mid.conjugate() * to_end).imag
    if abs(cross) < 1e-15:
        return start, mid, end
    centre = (abs(to_mid) ** 2 * to_end - abs(to_end) ** 2 * to_mid) / (2j * cross)
    turn = (to_end - centre) / -centre
    sweep = math.atan2(turn.imag, turn.real) % math.copysign(math.tau, cross)
    return layout.arc(start, (start[0] + centre.real, start[1] + centre.imag), sweep)


def _point(node: Node) -> Point:
    x, y = [*words(node), "", ""][:2]
    return layout.length(x, MM), -layout.length(y, MM)


def _angle(position: Node) -> float:
    degrees = word(position, 2)
    return 0.0 if degrees in ("", "unlocked") else layout.angle(degrees)
